//! Reads one instance in a call of `instantiate!`.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Error, Path, PathArguments, Token, Visibility};

/// `pub name = entry::<arguments>`
pub struct Instance {
    pub docs: Vec<Attribute>,
    pub visibility: Visibility,
    pub name: Ident,
    pub entry: Path,
    pub arguments: TokenStream,
}

fn start(input: ParseStream) -> syn::Result<(Vec<Attribute>, Visibility, Ident)> {
    let start = (
        input.call(Attribute::parse_outer)?,
        input.parse()?,
        input.parse()?,
    );
    input.parse::<Token![=]>()?;
    Ok(start)
}

impl Instance {
    /// Whether `input` goes on with an instance, and not with an item.
    pub fn is_next(input: ParseStream) -> bool {
        start(&input.fork()).is_ok()
    }
}

impl Parse for Instance {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let (docs, visibility, name) = start(input)?;
        if let Some(other) = docs.iter().find(|it| !it.path().is_ident("doc")) {
            let message = "an instance takes no attribute but its documentation; put a `#[cfg]` on the whole call";
            return Err(Error::new_spanned(other, message));
        }
        let mut entry: Path = input.parse()?;
        let last = entry.segments.last_mut();
        let arguments = last.map(|it| std::mem::take(&mut it.arguments));
        let Some(PathArguments::AngleBracketed(arguments)) = arguments else {
            let message = "an instance needs the entry point's arguments, as in `kernel::<f32, 64>`; one that is not generic is used as it is";
            return Err(Error::new_spanned(entry, message));
        };
        Ok(Instance {
            docs,
            visibility,
            name,
            entry,
            arguments: arguments.args.into_token_stream(),
        })
    }
}

impl ToTokens for Instance {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Instance {
            docs,
            visibility,
            name,
            entry,
            arguments,
        } = self;
        tokens.extend(quote!(#(#docs)* #visibility #name = #entry::<#arguments>));
    }
}
