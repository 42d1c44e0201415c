//! The traits that give a shader no code: `Copy`, `Send` and their kin, and those of formatting.
//!
//! The libraries do not spell out their impls, and rustc checks them, so a bound on one is taken to
//! hold. Only a choice between methods or impls asks what the shader can see of them.

use ferroshade_syntax::ast::{Span, Tag};
use ferroshade_syntax::name::Name;

use super::infer::Inference;
use super::solve::Outcome;
use super::{Head, Program, Ty};
use crate::resolve::{DefId, Origin};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Marker {
    Sized,
    /// `Send`, `Sync` or `Unpin`, which every concrete type of a shader has.
    Auto,
    Copy,
    Debug,
    /// `Display`, or another trait of formatting.
    Display,
}

impl Program<'_> {
    /// The name of the trait of formatting whose method `def` is, if it is one.
    pub fn style(&self, def: DefId) -> Option<Name> {
        let member = self.names.def(def);
        let of_trait = member.parent.filter(|_| member.item.name == "fmt")?;
        let is_trait = self.names.def(of_trait).item.tag == Tag::Trait;
        (is_trait && self.marker(of_trait).is_some()).then(|| self.names.def(of_trait).item.name)
    }

    /// The marker that the trait `def` is, if it is one.
    pub(super) fn marker(&self, def: DefId) -> Option<Marker> {
        let def = self.names.def(def);
        Some(match def.item.name {
            _ if self.names.origin(def.scope) != Origin::Core => return None,
            "Sized" => Marker::Sized,
            "Send" | "Sync" | "Unpin" => Marker::Auto,
            "Copy" => Marker::Copy,
            "Debug" => Marker::Debug,
            "Display" | "Binary" | "LowerExp" | "LowerHex" | "Octal" | "Pointer" | "UpperExp"
            | "UpperHex" => Marker::Display,
            _ => return None,
        })
    }
}

impl Inference<'_, '_> {
    /// Runs `attempt` with no marker taken for granted.
    pub fn strictly<T>(&mut self, attempt: impl FnOnce(&mut Self) -> T) -> T {
        let before = std::mem::replace(&mut self.is_strict, true);
        let result = attempt(self);
        self.is_strict = before;
        result
    }

    /// Whether a bound in scope gives `ty` the trait `def`.
    pub fn has_bound(&mut self, ty: &Ty, def: DefId) -> bool {
        let (ty, bounds) = (self.deep(ty), self.bounds_on(ty, def, Span::NONE, 0));
        bounds.iter().any(|bound| self.deep(&bound.args()[0]) == ty)
    }

    /// Whether nothing in sight gives `ty` the marker trait `def`, whatever is yet to be inferred.
    pub fn lacks(&mut self, def: DefId, ty: &Ty) -> bool {
        let ty = self.shallow(ty);
        let Some(marker) = self.program.marker(def) else {
            return false;
        };
        let is_in_parts = match (ty.head, marker) {
            (Head::Var(_) | Head::Error | Head::Const(_) | Head::Never, _) => return false,
            (_, Marker::Sized) => return matches!(ty.head, Head::Slice | Head::Str),
            (Head::Scalar(_), _) => return false,
            (Head::Str | Head::Slice, Marker::Copy) => return true,
            (Head::Ref(is_mutable), Marker::Copy) => return is_mutable,
            (Head::Item(_) | Head::Constructor(..) | Head::Closure(..), _) => {
                return !matches!(marker, Marker::Copy | Marker::Auto);
            }
            (Head::Opaque(..), Marker::Auto) => return false,
            _ if ty.any(&is_generic) && self.has_bound(&ty, def) => return false,
            (head, _) if is_generic(head) => false,
            (Head::Tuple | Head::Array | Head::Slice, _) => marker != Marker::Display,
            (Head::Adt(adt), _) if marker != Marker::Auto => match self.derives(adt, def, marker) {
                true => true,
                false => return !self.has_impl(adt, def, &ty),
            },
            _ => true,
        };
        !is_in_parts || ty.args.iter().any(|arg| self.lacks(def, arg))
    }

    /// Whether `adt` has the marker wherever its arguments do.
    fn derives(&self, adt: DefId, def: DefId, marker: Marker) -> bool {
        let (names, declared) = (&self.program.names, self.program.adt(adt));
        let name = names.def(adt).item.name;
        match marker {
            _ if declared.derives.contains(&names.def(def).item.name) => true,
            // The libraries do not spell out the impls that serve the host.
            _ if !names.is_library(adt) || name == "PhantomData" => false,
            Marker::Display => {
                declared.intrinsic.is_some()
                    || matches!(name, "Wrapping" | "Saturating" | "NonZero")
            }
            _ => marker != Marker::Copy,
        }
    }

    fn has_impl(&mut self, adt: DefId, def: DefId, ty: &Ty) -> bool {
        let (names, marker) = (&self.program.names, self.program.marker(def));
        let (name, origin) = (names.def(adt).item.name, names.origin(names.def(adt).scope));
        if names.is_library(adt) {
            let is_tag = self.program.adt(adt).intrinsic.is_none() && origin == Origin::Prelude;
            let is_plain =
                matches!(name, "PhantomData" | "Discriminant") || is_tag && ty.args.is_empty();
            return is_plain && marker != Some(Marker::Display);
        }
        let args = vec![ty.clone()].into();
        self.probe(|this| {
            this.strictly(|this| {
                let found = this.select_impl(def, ty, &args, Span::NONE, 0);
                !matches!(found, Outcome::No) && this.may_hold()
            })
        })
    }
}

fn is_generic(head: Head) -> bool {
    matches!(head, Head::Param(_) | Head::Assoc(_) | Head::Opaque(..))
}
