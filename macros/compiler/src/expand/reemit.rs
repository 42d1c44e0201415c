//! Gives the user's item back to rustc, without our attributes and with what we generated.
//!
//! It works on tokens, so it also serves code that does not parse, and it leaves function bodies
//! unopened where it can, which saves time.

use ferroshade_syntax::marks;
use ferroshade_syntax::name::Map;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

/// What to change in the item.
#[derive(Default)]
pub struct Edits {
    /// Items to append to each module, by its path. The empty path means beside the marked item.
    pub additions: Map<Vec<String>, TokenStream>,
}

/// The item with `edits` made and our attributes taken off.
pub fn reemit(item: TokenStream, edits: &Edits) -> TokenStream {
    rewrite(item, edits, &mut Vec::new(), true)
}

fn rewrite(
    input: TokenStream,
    edits: &Edits,
    path: &mut Vec<String>,
    is_module: bool,
) -> TokenStream {
    let mut out: Vec<TokenTree> = Vec::new();
    let mut in_function = false;
    for token in input {
        let TokenTree::Group(group) = &token else {
            match &token {
                TokenTree::Ident(ident) if ident == "fn" => in_function = true,
                TokenTree::Punct(punct) if punct.as_char() == ';' => in_function = false,
                _ => {}
            }
            out.push(token);
            continue;
        };
        let inner = match (group.delimiter(), out.as_slice()) {
            (Delimiter::Bracket, [.., TokenTree::Punct(pound)]) if pound.as_char() == '#' => {
                match without_marks(group.stream()) {
                    Some(kept) => kept,
                    None => {
                        out.pop();
                        continue;
                    }
                }
            }
            (Delimiter::Brace, _) if in_function => {
                in_function = false;
                out.push(token);
                continue;
            }
            (Delimiter::Brace, [.., TokenTree::Ident(keyword), TokenTree::Ident(name)])
                if keyword == "mod" =>
            {
                path.push(name.to_string());
                let inner = rewrite(group.stream(), edits, path, true);
                path.pop();
                inner
            }
            _ => rewrite(group.stream(), edits, path, false),
        };
        out.push(regroup(group, inner));
    }
    let mut out: TokenStream = out.into_iter().collect();
    if is_module {
        out.extend(edits.additions.get(path).cloned());
    }
    out
}

/// `group` with other contents.
pub fn regroup(group: &Group, contents: TokenStream) -> TokenTree {
    let mut rebuilt = Group::new(group.delimiter(), contents);
    rebuilt.set_span(group.span());
    rebuilt.into()
}

/// What remains of the inside of an attribute: nothing if it is one of ours.
fn without_marks(attribute: TokenStream) -> Option<TokenStream> {
    let tokens: Vec<TokenTree> = attribute.clone().into_iter().collect();
    match tokens.as_slice() {
        [TokenTree::Ident(name), TokenTree::Group(list)] if name == "cfg_attr" => {
            let list_tokens: Vec<TokenTree> = list.stream().into_iter().collect();
            let is_comma =
                |token: &TokenTree| matches!(token, TokenTree::Punct(p) if p.as_char() == ',');
            let mut parts = list_tokens
                .split(is_comma)
                .map(|part| part.iter().cloned().collect());
            let condition: TokenStream = parts.next()?;
            let kept: Vec<TokenStream> = parts
                .filter(|part| !part.is_empty())
                .filter_map(without_marks)
                .collect();
            let list = regroup(list, quote::quote!(#condition, #(#kept),*));
            (!kept.is_empty()).then(|| quote::quote!(#name #list))
        }
        [
            TokenTree::Ident(_),
            TokenTree::Punct(colon),
            ..,
            TokenTree::Ident(last),
        ] if colon.as_char() == ':' => (last != "shader").then_some(attribute),
        [TokenTree::Ident(_), TokenTree::Punct(colon), ..] if colon.as_char() == ':' => {
            Some(attribute)
        }
        [TokenTree::Ident(name), ..] if marks::intended(&name.to_string()).is_some() => None,
        _ => Some(attribute),
    }
}
