//! `instantiate!`, which has two halves.
//!
//! The module of an instance is made from syntax alone, so that an editor has it too. A hidden macro in
//! the module of the generic entry point passes its [`Shape`] back here.
//!
//! The shader is made by `#[shader]`. Its unit has the call's items and a function for each instance.
//! They come to it in a module called [`UNIT`], which is taken off again.

use ferroshade_syntax::ast::INSTANCE;
use ferroshade_syntax::codec::{Codec, Reader};
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Token, Visibility};

use crate::signature::entry::{Entry, Shape};
use crate::signature::instance::Instance;
use crate::source::invocation;
use crate::unit::encoded;
use crate::{cpu, glue, link};

/// The name of the module that holds the unit of a call.
pub const UNIT: &str = "__ferroshade_instances";

/// Expands `instances! { krate .. }`, and `instances! { "shape" krate instance }`.
pub fn instances(input: TokenStream) -> TokenStream {
    let parser = |input: ParseStream| {
        let shape = input.parse::<Option<syn::LitStr>>()?;
        let krate = input.parse::<TokenTree>()?.into_token_stream();
        let Some(shape) = shape else {
            return call(&krate, input);
        };
        let shape = Shape::decode(&mut Reader::new(&shape.value(), 0));
        let for_cpu = cpu::functions(&krate, shape);
        Ok(glue::instance_module(
            &krate,
            &input.parse()?,
            shape,
            &for_cpu,
        ))
    };
    parser
        .parse2(input)
        .unwrap_or_else(Error::into_compile_error)
}

fn call(krate: &TokenStream, input: ParseStream) -> syn::Result<TokenStream> {
    let (mut items, mut modules) = (TokenStream::new(), TokenStream::new());
    while !input.is_empty() {
        if !Instance::is_next(input) {
            items.extend(item(input)?);
            continue;
        }
        let instance: Instance = input.parse()?;
        if !input.is_empty() {
            input.parse::<Token![;]>()?;
        }
        let Instance {
            name,
            entry,
            arguments,
            ..
        } = &instance;
        let span = Span::call_site().located_at(name.span());
        let function = format_ident!("{INSTANCE}{}", name.unraw(), span = span);
        items.extend(quote!(#[allow(dead_code)] fn #function() { let _ = #entry::<#arguments>; }));
        // rustc gives this name in its error if the path leads to anything else.
        let callback = format_ident!("generic_entry_point", span = span);
        modules.extend(quote!(#entry::#callback! { #krate #instance }));
    }
    if modules.is_empty() {
        let message = "`instantiate!` takes a name and an entry point with its arguments, as in `instantiate!(pub name = kernel::<f32, 64>);`";
        return Err(Error::new(Span::call_site(), message));
    }
    let unit = format_ident!("{UNIT}");
    Ok(quote!(#modules #[#krate::shader(crate = #krate)] mod #unit { #items }))
}

/// The tokens up to where an item may end. `#[shader]` parses them.
fn item(input: ParseStream) -> syn::Result<Vec<TokenTree>> {
    let mut tokens = Vec::new();
    while !input.is_empty() {
        match &*tokens.push_mut(input.parse()?) {
            TokenTree::Ident(word) if word == "mod" => {
                let message = "`instantiate!` cannot hold a module; put it beside the call";
                return Err(Error::new(word.span(), message));
            }
            TokenTree::Punct(end) if end.as_char() == ';' => break,
            TokenTree::Group(body) if body.delimiter() == Delimiter::Brace => break,
            _ => {}
        }
    }
    Ok(tokens)
}

/// The tokens of a marked item, without the module that a call's unit comes in.
pub fn unwrapped(item: TokenStream) -> TokenStream {
    match &Vec::from_iter(item.clone())[..] {
        [.., TokenTree::Ident(name), TokenTree::Group(unit)] if name == UNIT => unit.stream(),
        _ => item,
    }
}

/// The macro, for the module of the generic `entry`, that asks for the module of an instance.
pub fn callback(entry: &Entry) -> TokenStream {
    let shape = encoded(&entry.shape());
    // An editor would take a new name at each keystroke for a change to the whole crate.
    let name = match invocation::is_editor() {
        true => format_ident!("__ferroshade_instance"),
        false => link::fresh(),
    };
    let (exported, visibility) = match entry.item.vis {
        Visibility::Public(_) => (link::EXPORTED(), quote!(pub)),
        _ => (quote!(), quote!(pub(crate))),
    };
    quote! {
        #exported
        macro_rules! #name {
            ($krate:ident $($instance:tt)*) => {
                $krate::__private::instances! { #shape $krate $($instance)* }
            };
        }
        #[doc(hidden)] #[allow(unused_imports)] #visibility use #name as generic_entry_point;
    }
}
