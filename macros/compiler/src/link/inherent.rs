//! Has rustc confirm that a type has no inherent method that a unit cannot see.
//!
//! An `impl` outside the marked items could hold one, and rustc would call it where we found the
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
    /// One for each type that the first unit calls a trait's method on, and has a path to.
    pub fn all(names: &mut Resolver<'_>) -> Vec<Absent> {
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
        all.into_iter().map(|(_, absent)| absent).collect()
    }

    /// Code that compiles only if the methods are absent. `locate` finds where each is called.
    pub fn confirmation(&self, locate: impl Fn(u32) -> proc_macro2::Span) -> TokenStream {
        let here = proc_macro2::Span::call_site();
        let (start, path) = (
            self.is_absolute.then(|| quote!(::)),
            self.path.iter().map(|name| ident(name, here)),
        );
        let declared = self.methods.iter().map(|(name, _)| ident(name, here));
        let expected =
            quote!(TheShaderCannotSeeThisInherentMethod_MoveItsImplIntoTheShaderModuleOfItsType);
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
