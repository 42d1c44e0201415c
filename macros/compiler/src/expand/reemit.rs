//! Gives the user's item back to rustc, without our attributes and with what we generated.
//!
//! It works on tokens, so it also serves code that does not parse, and it leaves function bodies
//! unopened where it can, which saves time.

use ferroshade_syntax::marks;

use ferroshade_syntax::name::{Name, intern};
use ferroshade_syntax::tokens::{regroup, split_commas};
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};

use super::additions::Additions;
use super::instantiate::unwrapped;

/// The item with `additions` made and our attributes taken off.
pub fn reemit(item: TokenStream, additions: &Additions) -> TokenStream {
    rewrite(unwrapped(item), additions, &mut Vec::new(), true)
}

fn rewrite(
    input: TokenStream,
    additions: &Additions,
    path: &mut Vec<Name>,
    is_module: bool,
) -> TokenStream {
    let mut out: Vec<TokenTree> = Vec::new();
    let mut in_function = false;
    // The names in the workgroup size of the next function; after its parameters, those among them.
    let mut sizes: Vec<Ident> = Vec::new();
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
                if matches!(group.stream().into_iter().next(), Some(TokenTree::Ident(name)) if name == "compute")
                {
                    sizes = names_in(group.stream());
                }
                match without_marks(group.stream()) {
                    Some(kept) => kept,
                    None => {
                        out.pop();
                        continue;
                    }
                }
            }
            (Delimiter::Parenthesis, _) if in_function && !sizes.is_empty() => {
                sizes = parameters_among(group, &sizes);
                rewrite(group.stream(), additions, path, false)
            }
            (Delimiter::Brace, _) if in_function && !sizes.is_empty() => {
                in_function = false;
                with_uses(group, &std::mem::take(&mut sizes))
            }
            (Delimiter::Brace, _) if in_function => {
                in_function = false;
                out.push(token);
                continue;
            }
            (Delimiter::Brace, [.., TokenTree::Ident(keyword), TokenTree::Ident(name)])
                if keyword == "mod" =>
            {
                path.push(intern(name.to_string().trim_start_matches("r#")));
                let inner = rewrite(group.stream(), additions, path, true);
                path.pop();
                inner
            }
            // What we add has `$` of its own, so it cannot go into the rules of a macro.
            (_, [.., TokenTree::Ident(keyword), _, _]) if keyword == "macro_rules" => {
                rewrite(group.stream(), &Additions::default(), path, false)
            }
            _ => rewrite(group.stream(), additions, path, false),
        };
        out.push(regroup(group, inner));
    }
    let mut out: TokenStream = out.into_iter().collect();
    if is_module {
        out.extend(additions.get(path).cloned());
    }
    out
}

fn names_in(tokens: TokenStream) -> Vec<Ident> {
    let names = tokens.into_iter().flat_map(|token| match token {
        TokenTree::Ident(name) => vec![name],
        TokenTree::Group(group) => names_in(group.stream()),
        _ => Vec::new(),
    });
    names.collect()
}

fn parameters_among(parameters: &Group, names: &[Ident]) -> Vec<Ident> {
    let tokens: Vec<TokenTree> = parameters.stream().into_iter().collect();
    let declared = tokens.windows(3).filter_map(|tokens| match tokens {
        // A parameter that may be in a workgroup size follows its `#[overridable]`.
        [
            TokenTree::Group(marks),
            TokenTree::Ident(name),
            TokenTree::Punct(colon),
        ] if colon.as_char() == ':'
            && names.contains(name)
            && names_in(marks.stream())
                .first()
                .is_some_and(|mark| mark == "overridable") =>
        {
            Some(name.clone())
        }
        _ => None,
    });
    declared.collect()
}

/// The statements of `body`, and one that tells rustc that `parameters` are used: by the GPU.
fn with_uses(body: &Group, parameters: &[Ident]) -> TokenStream {
    let tokens: Vec<TokenTree> = body.stream().into_iter().collect();
    let is_inner_attribute = |tokens: &&[TokenTree]| matches!(tokens, [TokenTree::Punct(a), TokenTree::Punct(b), _] if [a.as_char(), b.as_char()] == ['#', '!']);
    let (attributes, rest) =
        tokens.split_at(3 * tokens.chunks(3).take_while(is_inner_attribute).count());
    quote::quote!(#(#attributes)* #(let _ = #parameters;)* #(#rest)*)
}

/// What remains of the inside of an attribute: nothing if it is one of ours.
fn without_marks(attribute: TokenStream) -> Option<TokenStream> {
    let tokens: Vec<TokenTree> = attribute.clone().into_iter().collect();
    match tokens.as_slice() {
        [TokenTree::Ident(name), TokenTree::Group(list)] if name == "cfg_attr" => {
            let mut parts = split_commas(list.stream()).into_iter();
            let condition = parts.next()?;
            let kept: Vec<TokenStream> = parts.filter_map(without_marks).collect();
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
        // The parameters of an entry point are what its bindings make them.
        [TokenTree::Ident(name), ..]
            if name == "compute" || name == "vertex" || name == "fragment" =>
        {
            Some(quote::quote!(allow(
                clippy::trivially_copy_pass_by_ref,
                clippy::needless_pass_by_value,
                clippy::too_many_arguments
            )))
        }
        [TokenTree::Ident(name), ..] if marks::intended(&name.to_string()).is_some() => None,
        _ => Some(attribute),
    }
}
