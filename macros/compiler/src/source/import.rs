//! What a call of `import_wgsl!` stands for. The macro and the resolver write it by the same function.

use std::path::{Path, PathBuf};

use ferroshade_import::{Purpose, Source};
use ferroshade_syntax::ast::Tag;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Ident, LitStr, Token, Visibility};

use super::words::Cursor;
use super::{CrateKind, Node};

/// The input of `import_wgsl!`.
pub struct Import {
    /// The path of the `ferroshade` crate, if one is given.
    pub krate: Option<String>,
    attributes: Vec<Attribute>,
    visibility: Visibility,
    name: Ident,
    pub path: LitStr,
}

impl Parse for Import {
    fn parse(input: ParseStream) -> syn::Result<Import> {
        let mut krate = None;
        if input.parse::<Option<Token![crate]>>()?.is_some() {
            input.parse::<Token![=]>()?;
            let path = input.call(syn::Path::parse_mod_style)?;
            krate = Some(path.into_token_stream().to_string());
            input.parse::<Token![,]>()?;
        }
        let (attributes, visibility) = (input.call(Attribute::parse_outer)?, input.parse()?);
        input.parse::<Token![mod]>()?;
        let name = input.parse()?;
        input.parse::<Token![=]>()?;
        let path = input.parse()?;
        input.parse::<Option<Token![;]>>()?;
        Ok(Import {
            krate,
            attributes,
            visibility,
            name,
            path,
        })
    }
}

impl Import {
    /// The module, with these `items` and under this `mark`.
    pub fn module(&self, mark: TokenStream, items: TokenStream) -> TokenStream {
        let (attributes, visibility, name) = (&self.attributes, &self.visibility, &self.name);
        quote!(#(#attributes)* #mark #visibility mod #name { #items })
    }

    /// The marked module, whose `items` reach Ferroshade by the path `krate`.
    pub fn marked(&self, krate: &str, items: &str) -> Result<TokenStream, String> {
        let lex = |text: &str| text.parse::<TokenStream>().map_err(|it| it.to_string());
        let (krate, items) = (lex(krate)?, lex(items)?);
        let mark = quote! {
            #[#krate::shader(crate = #krate)]
            #[allow(dead_code, nonstandard_style, clippy::all, clippy::pedantic, clippy::nursery)]
        };
        Ok(self.module(mark, items))
    }
}

impl Node {
    /// The expansion of this call of `import_wgsl!`, which has these `arguments`. A mistake is the
    /// macro's to report, and leaves the module empty.
    pub(super) fn imported(&'static self, arguments: TokenStream) -> Option<TokenStream> {
        let (import, owner) = (syn::parse2::<Import>(arguments).ok()?, self.within.krate);
        let path = PathBuf::from(import.path.value());
        let path = match path.is_absolute() {
            true => path,
            false => self.folder_of(&import.path.token().to_string())?.join(path),
        };
        let own = format!("::{}", owner.name_for_ferroshade().unwrap_or("ferroshade"));
        let krate = import.krate.as_ref().unwrap_or(&own);
        let is_own = owner.kind == CrateKind::Own;
        let bytes = owner.read(&path).or(is_own.then(Vec::new))?;
        let rust = Source::new("", &bytes).to_rust(krate, Purpose::Import);
        let items = rust.map(|it| it.items).unwrap_or_default();
        import.marked(krate, &items).ok()
    }

    /// The folder of the file in which `literal`, a token of this call, is written. That is where the
    /// macro starts from, so in any doubt there is none, and shaders get the module by linking.
    fn folder_of(&'static self, literal: &str) -> Option<&'static Path> {
        let (mut call, mut texts) = (self, Vec::new());
        while call.within.file.is_expansion() {
            call = call.within.parent?;
            if call.item.tag == Tag::Call
                && let [name] = Cursor::new(call.header()).path()[..]
            {
                texts.extend(call.textual(name));
            }
        }
        texts.push(call);
        texts.retain(|node| node.text.contains(literal));
        let folder = |node: &'static Node| {
            let file = node.within.file;
            file.path.parent().filter(|_| !file.is_expansion())
        };
        let first = folder(texts.first()?);
        first.filter(|_| texts.iter().all(|node| folder(node) == first))
    }
}
