//! Has rustc confirm that a type has no inherent method that a unit cannot see.
//!
//! A procedural macro could write one, and rustc would call it where we found the
//! method of a trait.

use ferroshade_syntax::ast::Span;
use ferroshade_syntax::name::Name;
use proc_macro2::TokenStream;
use quote::quote;

use super::ident;
use crate::resolve::{DefId, Resolver};

/// The methods that a type is taken not to have.
pub struct Absent {
    /// The module of the unit from which `path` leads to the type.
    pub module: Vec<Name>,
    is_absolute: bool,
    path: Vec<Name>,
    methods: Vec<(Name, Span)>,
}

impl Absent {
    /// One for each type that a trait's method is called on, and that the first unit, or `only` one
    /// of its modules, has a path to.
    pub fn all(names: &mut Resolver<'_>, only: Option<&[Name]>) -> Vec<Absent> {
        let mut all: Vec<(DefId, Absent)> = Vec::new();
        for (ty, method) in std::mem::take(&mut names.trait_calls) {
            if all.iter().all(|known| known.0 != ty)
                && let Some((module, is_absolute, path)) = names.path_to(ty)
            {
                all.push((
                    ty,
                    Absent {
                        module,
                        is_absolute,
                        path,
                        methods: Vec::new(),
                    },
                ));
            }
            if let Some((_, absent)) = all.iter_mut().find(|known| known.0 == ty)
                && absent.methods.iter().all(|known| known.0 != method.name)
            {
                absent.methods.push((method.name, method.span));
            }
        }
        let all = all.into_iter().map(|(_, absent)| absent);
        // A marked module is finished from within, where a path from the crate's root holds too.
        all.filter(|it| {
            only.is_none_or(|only| only == it.module || it.path[0] == "crate" && only.len() < 2)
        })
        .collect()
    }

    /// Code that compiles only if the methods are absent. `locate` finds where each is called.
    pub fn confirmation(&self, locate: impl Fn(u32) -> proc_macro2::Span) -> TokenStream {
        let here = proc_macro2::Span::call_site();
        let (start, path) = (
            self.is_absolute.then(|| quote!(::)),
            self.path.iter().map(|name| ident(name, here)),
        );
        let declared = self.methods.iter().map(|(name, _)| ident(name, here));
        let expected = quote!(
            AShaderCannotSeeThisInherentMethod_CallTheTraitsMethodByItsPathOrWriteThisOneByHand
        );
        let probes = self.methods.iter().map(|(name, span)| {
            let span = here.located_at(locate(span.first));
            let name = ident(name, span);
            quote::quote_spanned!(span=> const _: #expected = <<() as Key>::Type>::#name;)
        });
        // With no other trait in scope, the name means our constant unless the type has its own.
        quote! {
            #[allow(dead_code, unused_imports, nonstandard_style, clippy::all, clippy::pedantic)]
            const _: () = {
                // The result of a function pointer may leave out the type's lifetimes.
                impl probe::Key for () {
                    type Type = <fn(&'static ()) -> &'static #start #(#path)::* as probe::Key>::Type;
                }
                #[no_implicit_prelude]
                mod probe {
                    pub(super) trait Key { type Type: ?::core::marker::Sized; }
                    impl<T: ?::core::marker::Sized> Key for fn(&'static ()) -> &'static T { type Type = T; }
                    struct #expected;
                    trait Absent { #(const #declared: #expected = #expected;)* }
                    impl<T: ?::core::marker::Sized> Absent for T {}
                    #(#probes)*
                }
            };
        }
    }
}
