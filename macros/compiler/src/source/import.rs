//! What a call of `import_wgsl!` stands for. The macro and the resolver write it by the same function.

use std::path::{Path, PathBuf};
use std::sync::Mutex;

use ferroshade_import::{Purpose, Source};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Ident, LitStr, Token, Visibility};

use super::{Crate, File, locked};

/// The name, the path as written and the file of each import that a `macro_rules!` has written.
static BY_MACROS: Mutex<Vec<(String, String, PathBuf)>> = Mutex::new(Vec::new());

/// The input of `import_wgsl!`.
pub struct Import {
    /// The path of the `ferroshade` crate, if one is given.
    pub krate: Option<String>,
    attributes: Vec<Attribute>,
    visibility: Visibility,
    pub name: Ident,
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

    /// The expansion of this call, which is in `file`. A mistake is the macro's to report, and leaves
    /// the module empty.
    pub(super) fn expansion(&self, owner: &Crate, file: &File) -> Option<TokenStream> {
        let path = file.path.parent()?.join(self.path.value());
        if file.is_expansion() {
            locked(&BY_MACROS).push((self.name.to_string(), self.path.value(), path.clone()));
        }
        let own = format!("::{}", owner.name_for_ferroshade().unwrap_or("ferroshade"));
        let krate = self.krate.as_ref().unwrap_or(&own);
        let rust = Source::new("", &owner.read(&path)?).to_rust(krate, Purpose::Import);
        self.marked(krate, &rust.map(|it| it.items).unwrap_or_default())
            .ok()
    }
}

impl Crate {
    /// The file that shaders would read for the import `name` of the path `written`, if it is not `own`.
    ///
    /// They start from the outermost macro call, and the macro knows only where the path is written.
    pub fn other_import(&'static self, name: &str, written: &str, own: &Path) -> Option<PathBuf> {
        self.all_files();
        let real = |path: &Path| path.canonicalize().ok();
        let known = locked(&BY_MACROS);
        let mut same = known.iter().filter(|it| it.0 == name && it.1 == written);
        let is_own = same.clone().any(|it| real(&it.2) == real(own));
        let other = same.find(|it| !is_own && it.2.is_file())?;
        Some(other.2.clone())
    }
}
