//! Has rustc evaluate the `cfg` predicates in a shader.
//!
//! The item is emitted again under `#[shader]`, with a pair of `cfg_attr`s for each predicate.
//! rustc expands those first, so the second expansion finds the answers on the item.

use ferroshade_syntax::cfg::{Config, key};
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

const ANSWER: &str = "__ferroshade_cfg";

/// The item with the questions that `config` could not answer, and the answers that it had.
pub fn ask(
    krate: &TokenStream,
    arguments: &TokenStream,
    item: &TokenStream,
    config: &Config,
) -> TokenStream {
    let answer = quote::format_ident!("{ANSWER}");
    let questions = config.unanswered.iter().map(|predicate| {
        let key = key(predicate);
        quote!(#[cfg_attr(#predicate, #answer(#key, true))] #[cfg_attr(not(#predicate), #answer(#key, false))])
    });
    let item = with_answers(item, config);
    quote!(#[#krate::shader(#arguments)] #(#questions)* #item)
}

/// The item with the answers that `config` has, for [`take_answers`] to find.
pub fn with_answers(item: &TokenStream, config: &Config) -> TokenStream {
    let answer = quote::format_ident!("{ANSWER}");
    let open: Vec<String> = config.unanswered.iter().map(key).collect();
    let known = config
        .answers
        .iter()
        .filter(|known| !open.contains(known.0));
    let known = known.map(|(key, holds)| quote!(#[#answer(#key, #holds)]));
    quote!(#(#known)* #item)
}

/// The item without the answers that [`ask`] had rustc put on it, and those answers.
pub fn take_answers(item: TokenStream) -> (TokenStream, Config) {
    let (mut config, mut kept) = (Config::default(), Vec::new());
    for token in item {
        let inside: Vec<TokenTree> = match (&token, kept.last()) {
            (TokenTree::Group(attribute), Some(TokenTree::Punct(pound)))
                if pound.as_char() == '#' =>
            {
                attribute.stream().into_iter().collect()
            }
            _ => Vec::new(),
        };
        match inside.as_slice() {
            [TokenTree::Ident(name), TokenTree::Group(answer)] if name == ANSWER => {
                if let [key, _, holds] = answer.stream().into_iter().collect::<Vec<_>>().as_slice()
                {
                    config
                        .answers
                        .insert(crate::link::text(key), holds.to_string() == "true");
                }
                kept.pop();
            }
            _ => kept.push(token),
        }
    }
    (kept.into_iter().collect(), config)
}
