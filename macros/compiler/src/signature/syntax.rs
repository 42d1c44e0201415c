//! Small questions about, and rewrites of, the user's syntax.

use proc_macro2::{Group, Ident, Literal, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::{Field, GenericParam, Generics, Type};

/// `ty` without the parentheses and invisible groups around it.
pub fn peel(ty: &Type) -> &Type {
    match ty {
        Type::Group(inner) => peel(&inner.elem),
        Type::Paren(inner) => peel(&inner.elem),
        _ => ty,
    }
}

/// Whether `ty` is the single name `name`.
pub fn is_named(ty: &Type, name: &str) -> bool {
    single_name(ty).is_some_and(|own| own == name)
}

/// The name that `ty` consists of, if it is one.
fn single_name(ty: &Type) -> Option<String> {
    match peel(ty) {
        Type::Path(path) if path.qself.is_none() => Some(path.path.get_ident()?.to_string()),
        _ => None,
    }
}

/// Whether `ty` is one of Rust's own scalars, which can be named anywhere and is known to be data.
pub fn is_scalar(ty: &Type) -> bool {
    let name = single_name(ty).unwrap_or_default();
    matches!(&*name, "f32" | "u32" | "i32" | "bool" | "usize" | "isize")
}

/// Whether `ty` is such a scalar or a slice of one.
pub fn is_primitive(ty: &Type) -> bool {
    match peel(ty) {
        Type::Slice(slice) => is_scalar(&slice.elem),
        other => is_scalar(other),
    }
}

/// Whether any token in `tokens`, however deep, passes `test`.
pub fn any_token(tokens: TokenStream, test: &dyn Fn(&TokenTree) -> bool) -> bool {
    tokens.into_iter().any(|token| match &token {
        TokenTree::Group(group) => any_token(group.stream(), test),
        _ => test(&token),
    })
}

/// Whether `ty` holds something that no buffer can, and that an impl might fail to repeat.
pub fn is_never_data(ty: &Type) -> bool {
    let is_mark = |token: &TokenTree| match token {
        TokenTree::Punct(punct) => matches!(punct.as_char(), '&' | '\''),
        TokenTree::Ident(ident) => matches!(&*ident.to_string(), "impl" | "dyn" | "_"),
        _ => false,
    };
    single_name(ty).is_none() && any_token(ty.to_token_stream(), &is_mark)
}

/// `tokens` with every lifetime made `'static`.
pub fn with_static_lifetimes(tokens: &impl ToTokens) -> TokenStream {
    with_lifetimes(tokens, "static")
}

/// `tokens` with every lifetime made the one called `lifetime`.
pub fn with_lifetimes(tokens: &impl ToTokens, lifetime: &str) -> TokenStream {
    let mut after_quote = false;
    let tokens = tokens.to_token_stream().into_iter().map(|token| {
        let is_quote = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '\'');
        match (std::mem::replace(&mut after_quote, is_quote), token) {
            (true, name) => Ident::new(lifetime, name.span()).into(),
            (_, TokenTree::Group(group)) => {
                let inner = with_lifetimes(&group.stream(), lifetime);
                let mut rebuilt = Group::new(group.delimiter(), inner);
                rebuilt.set_span(group.span());
                rebuilt.into()
            }
            (_, token) => token,
        }
    });
    tokens.collect()
}

/// `ty` as it can be written outside a signature: every lifetime, elided or not, is `'static`.
pub fn standalone(krate: &TokenStream, ty: &Type) -> TokenStream {
    if is_primitive(ty) {
        return ty.to_token_stream();
    }
    let ty = with_static_lifetimes(ty);
    quote!(<fn(&'static ()) -> *const #ty as #krate::__private::Returns>::Type)
}

/// `tokens` as a string literal, without the spaces that printing puts between tokens.
pub fn text(tokens: &impl ToTokens) -> Literal {
    let mut text = tokens.to_token_stream().to_string();
    text.retain(|c| !c.is_whitespace());
    Literal::string(&text.replace(',', ", ").replace(';', "; "))
}

/// The name that `field` has in a generated struct; `index` is its position.
pub fn field_name(field: &Field, index: usize) -> Ident {
    let name = field.ident.clone();
    name.unwrap_or_else(|| format_ident!("field{index}"))
}

/// `name` and `suffix` joined, as generated code, about which rustc does not warn.
pub fn suffixed(name: &Ident, suffix: &str) -> Ident {
    let text = format!("{}{suffix}", name.unraw());
    Ident::new(&text, proc_macro2::Span::call_site())
}

/// The type and const parameters of `generics` as an impl declares them, without their defaults.
pub fn declared_params(generics: &Generics) -> Vec<TokenStream> {
    let declared = generics.params.iter().filter_map(|param| match param {
        GenericParam::Lifetime(_) => None,
        GenericParam::Type(param) => {
            let (name, bounds) = (&param.ident, with_static_lifetimes(&param.bounds));
            Some(quote!(#name: #bounds))
        }
        GenericParam::Const(param) => {
            let (name, ty) = (&param.ident, &param.ty);
            Some(quote!(const #name: #ty))
        }
    });
    declared.collect()
}

/// The name of a generic parameter, or `'static` for a lifetime.
pub fn param_name(param: &GenericParam) -> TokenStream {
    match param {
        GenericParam::Lifetime(_) => quote!('static),
        GenericParam::Type(param) => param.ident.to_token_stream(),
        GenericParam::Const(param) => param.ident.to_token_stream(),
    }
}

/// A `where` clause under construction.
#[derive(Clone, Default)]
pub struct Conditions {
    predicates: TokenStream,
}

impl Conditions {
    /// Starts from the user's own `where` clause.
    pub fn of(generics: &Generics) -> Self {
        let predicates = generics.where_clause.iter().flat_map(|c| &c.predicates);
        Self {
            predicates: with_static_lifetimes(&quote!(#(#predicates,)*)),
        }
    }

    /// Requires `ty: bound`. The binder keeps rustc from refusing a condition that is plainly false.
    pub fn require(&mut self, ty: &impl ToTokens, bound: &TokenStream) {
        self.predicates.extend(quote!(for<'__> #ty: #bound,));
    }

    /// Requires that the type parameter `name` borrows nothing.
    pub fn require_static(&mut self, name: &Ident) {
        // At the user's own span, clippy would find bounds in two places.
        let mut name = name.clone();
        name.set_span(proc_macro2::Span::call_site());
        self.require(&name, &quote!('static));
    }
}

impl ToTokens for Conditions {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        if !self.predicates.is_empty() {
            let predicates = &self.predicates;
            tokens.extend(quote!(where #predicates));
        }
    }
}
