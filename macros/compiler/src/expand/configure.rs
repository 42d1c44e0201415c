//! Has rustc evaluate the `cfg` predicates in a shader, and compare the hygiene of its variables.
//!
//! The item is emitted again under `#[shader]`, with a pair of `cfg_attr`s for each predicate.
//! rustc expands those first, so the second expansion finds the answers on the item.

use ferroshade_syntax::cfg::{Config, key};
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::quote;

const ANSWER: &str = "__ferroshade_cfg";
const SAME_CONTEXTS: &str = "__ferroshade_contexts";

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

/// The item with the question which of the spans in `contexts` are the same to a variable.
///
/// The variables of a macro have that hygiene too. So for each context the macro writes the variables
/// of those up to it, in that context, and only those that are the same there become their numbers.
pub fn ask_about_hygiene(
    krate: &TokenStream,
    arguments: &TokenStream,
    item: &TokenStream,
    config: &Config,
    contexts: &[Span],
) -> TokenStream {
    let variable = |number: usize, span: Span| Ident::new(&format!("context{number}"), span);
    let declared = (0..contexts.len()).map(|number| variable(number, contexts[number]));
    let rows = (0..contexts.len()).map(|row| {
        let earlier = (0..=row).map(|number| variable(number, contexts[row]));
        quote!([#($#earlier)*])
    });
    let numbers = (0..contexts.len()).map(Literal::usize_unsuffixed);
    let (answer, item) = (
        quote::format_ident!("{SAME_CONTEXTS}"),
        with_answers(item, config),
    );
    quote! {
        macro_rules! #answer {
            (#($#declared:tt)* [$($mark:tt)*] $($item:tt)*) => { $($mark)* #[#answer(#(#rows)*)] $($item)* };
        }
        #answer! { #(#numbers)* [#[#krate::shader(#arguments)]] #item }
    }
}

/// The first number in each row of the answer to [`ask_about_hygiene`].
fn first_numbers(rows: TokenStream) -> Vec<u32> {
    let first = |row: TokenTree| match row {
        TokenTree::Group(row) => row
            .stream()
            .into_iter()
            .find_map(|it| it.to_string().parse().ok()),
        _ => None,
    };
    rows.into_iter().filter_map(first).collect()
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
    config.edition = super::host::edition();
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
            [TokenTree::Ident(name), TokenTree::Group(rows)] if name == SAME_CONTEXTS => {
                config.same_contexts = first_numbers(rows.stream());
                kept.pop();
            }
            _ => kept.push(token),
        }
    }
    (kept.into_iter().collect(), config)
}
