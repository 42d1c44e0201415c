//! Tokens as text and back. Text can be kept between expansions and sent between threads.

use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};

use crate::tokens::regroup;

/// Comments that stand for the ends of an invisible group, each with what the lexer is given instead.
const OPEN: (&str, &str) = ("/*\u{1}*/", "__g (");
const CLOSE: (&str, &str) = ("/*\u{2}*/", "    )");

/// Appends `tokens` to `out`, in a form from which [`lex`] gets them back.
pub fn write(tokens: TokenStream, out: &mut String) {
    for token in tokens {
        match token {
            TokenTree::Group(group) => {
                let (open, close) = match group.delimiter() {
                    Delimiter::Parenthesis => ("(", ")"),
                    Delimiter::Brace => ("{", "}"),
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::None => (OPEN.0, CLOSE.0),
                };
                out.extend([" ", open, " "]);
                write(group.stream(), out);
                out.extend([" ", close]);
            }
            TokenTree::Punct(punct) => {
                out.push(punct.as_char());
                if punct.spacing() == Spacing::Joint {
                    continue;
                }
            }
            other => out.push_str(&other.to_string()),
        }
        out.push(' ');
    }
}

/// The text of a source file as rustc takes it: with no byte-order mark, and with Unix line ends, in
/// literals too.
pub fn as_read(mut file: String) -> String {
    if file.starts_with('\u{feff}') {
        file.remove(0);
    }
    match file.as_bytes().contains(&b'\r') {
        true => file.replace("\r\n", "\n"),
        false => file,
    }
}

/// The tokens of `text`, which is Rust of `edition`. With `at`, they all get that span.
pub fn lex(text: &str, edition: u32, at: Option<Span>) -> Result<TokenStream, String> {
    let has_groups = text.as_bytes().contains(&1);
    let tokens = match has_groups {
        true => (text.replace(OPEN.0, OPEN.1).replace(CLOSE.0, CLOSE.1)).parse(),
        false => text.parse(),
    };
    let tokens = tokens.map_err(|error: proc_macro2::LexError| error.to_string())?;
    Ok(match has_groups || edition < 2018 || at.is_some() {
        true => restore(tokens, edition, at),
        false => tokens,
    })
}

fn restore(tokens: TokenStream, edition: u32, at: Option<Span>) -> TokenStream {
    let (mut out, mut tokens) = (Vec::new(), tokens.into_iter().peekable());
    while let Some(token) = tokens.next() {
        let mut token = match (&token, tokens.peek()) {
            (TokenTree::Group(group), _) => regroup(group, restore(group.stream(), edition, at)),
            (TokenTree::Ident(word), Some(TokenTree::Group(group))) if word == "__g" => {
                let mut inner = Group::new(Delimiter::None, restore(group.stream(), edition, at));
                inner.set_span(group.span());
                tokens.next();
                inner.into()
            }
            (TokenTree::Ident(word), next) if edition < 2018 && is_old_name(word, next) => {
                Ident::new_raw(&word.to_string(), word.span()).into()
            }
            _ => token,
        };
        at.into_iter().for_each(|at| token.set_span(at));
        out.push(token);
    }
    out.into_iter().collect()
}

/// Whether `word` is a name in the 2015 edition, and a keyword to the parser.
fn is_old_name(word: &Ident, next: Option<&TokenTree>) -> bool {
    ["async", "await", "try"].iter().any(|name| word == name)
        || word == "dyn" && !matches!(next, Some(TokenTree::Ident(_)))
}

#[test]
fn invisible_groups_survive() {
    let sum = Group::new(Delimiter::None, "1 + 2".parse().unwrap());
    let mut text = String::new();
    write(quote::quote!(#sum * 'a::<&'b u8>), &mut text);
    let tokens = Vec::from_iter(lex(&text, 2024, None).unwrap());
    assert!(matches!(&tokens[0], TokenTree::Group(it) if it.delimiter() == Delimiter::None));
    assert_eq!(tokens.len(), 12);
}
