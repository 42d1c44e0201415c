//! What a type can refer to.
//!
//! A generic parameter is taken to hold no reference to shared memory. A call that would make that
//! false does not go to the twin.

use ferroshade_syntax::vocabulary::TypeIntrinsic;

use super::functions::Functions;
use crate::resolve::{DefId, Origin};
use crate::typeck::{Head, Scalar, Ty};

pub fn is_sequence(ty: &Ty) -> bool {
    matches!(ty.head, Head::Array | Head::Slice)
}

/// Whether rustc's own operators apply. On the CPU, `f16` is a struct.
pub fn is_primitive(ty: &Ty) -> bool {
    ty.as_scalar().is_some_and(|scalar| scalar != Scalar::F16)
}

impl Functions<'_, '_> {
    fn intrinsic(&self, ty: &Ty) -> Option<TypeIntrinsic> {
        let Head::Adt(def) = ty.head else { return None };
        self.program.adt(def).intrinsic
    }

    /// Whether `ty` is the struct or enum of `core` with one of these names.
    pub fn is_core(&self, ty: &Ty, names: &[&str]) -> bool {
        matches!(ty.head, Head::Adt(def) if self.origin(def) == Origin::Core && names.contains(&self.name(def)))
    }

    pub fn is_users(&self, ty: &Ty) -> bool {
        matches!(ty.head, Head::Adt(def) if !self.program.names.is_library(def))
    }

    /// Whether `ty` is made of atomics alone.
    pub fn is_atomic(&self, ty: &Ty) -> bool {
        if is_sequence(ty) {
            self.is_atomic(&ty.args[0])
        } else {
            self.intrinsic(ty) == Some(TypeIntrinsic::Atomic)
        }
    }

    /// Whether a value of type `ty` can hold a reference to a buffer or to workgroup memory.
    pub fn holds(&mut self, ty: &Ty) -> bool {
        match ty.head {
            Head::Scalar(_) | Head::Item(_) | Head::Constructor(..) => false,
            Head::Ref(_) => {
                ty.args[0].head != Head::Str
                    && !matches!(
                        self.intrinsic(&ty.args[0]),
                        Some(TypeIntrinsic::Handle { .. })
                    )
            }
            Head::Closure(..) | Head::Opaque(..) | Head::Assoc(_) => true,
            Head::Adt(def) if self.fields_hold(def) => true,
            _ => ty.args.iter().any(|arg| self.holds(arg)),
        }
    }

    /// Has the associated types in the parameters of the generic entry point `def` count as generic
    /// parameters in its body. They are in GPU memory, which holds no references.
    pub fn take_stored_types_for_plain(&mut self, def: DefId) {
        fn replaced(ty: &Ty, stored: &[Ty]) -> Ty {
            fn is_in(part: &Ty, whole: &Ty) -> bool {
                part == whole || whole.args.iter().any(|arg| is_in(part, arg))
            }
            match ty.head {
                Head::Assoc(_) if stored.iter().any(|it| is_in(ty, it)) => {
                    Ty::plain(Head::Param(0))
                }
                head => Ty::new(head, ty.args.map(|arg| replaced(arg, stored))),
            }
        }
        let signature = self.program.signature(def);
        (self.program).retype(def, |ty| replaced(ty, &signature.inputs));
    }

    /// Whether `ty` is plain data, which no coercion applies to.
    pub fn is_data(&mut self, ty: &Ty) -> bool {
        let is_coerced = |head| {
            matches!(
                head,
                Head::Ref(_) | Head::Item(_) | Head::Constructor(..) | Head::Never
            )
        };
        !self.holds(ty) && !ty.any(&is_coerced)
    }

    fn fields_hold(&mut self, def: DefId) -> bool {
        if let Some(&known) = self.holders.get(&def) {
            return known;
        }
        self.holders.insert(def, false);
        let holds = self.program.adt(def).intrinsic.is_none()
            && self
                .program
                .fields(def)
                .iter()
                .flatten()
                .any(|field| self.holds(field));
        self.holders.insert(def, holds);
        holds
    }

    /// Whether the plain type `ty` is, or contains, an array or a slice.
    pub fn has_elements(&mut self, ty: &Ty) -> bool {
        self.has_part(ty, |_, ty| is_sequence(ty), &mut Vec::new())
    }

    /// Whether some part of `ty` is not known until the unit is linked.
    pub fn has_unlinked(&mut self, ty: &Ty) -> bool {
        self.has_part(ty, |_, ty| ty.is_error(), &mut Vec::new())
    }

    /// Whether the shared memory of the entry point `def` may have an enum with fields in it.
    pub fn shares_payloads(&mut self, def: DefId) -> bool {
        let has_fields = |this: &mut Self, ty: &Ty| match ty.head {
            Head::Adt(def) if this.is_enum(ty) => {
                (this.program.fields(def).iter()).any(|fields| !fields.is_empty())
            }
            head => matches!(head, Head::Assoc(_) | Head::Param(_)),
        };
        let signature = self.program.signature(def);
        signature.inputs.iter().any(|ty| {
            self.is_shared_param(def, ty) && self.has_part(ty, has_fields, &mut Vec::new())
        })
    }

    /// Whether a value of type `ty` may have, in itself, one of the user's that holds a reference. Code
    /// that the compiler does not see may have given that a destructor.
    pub fn may_drop_references(&mut self, ty: &Ty) -> bool {
        match ty.head {
            Head::Ref(_) | Head::Closure(..) | Head::Item(_) | Head::Constructor(..) => false,
            Head::Adt(_) if self.is_users(ty) => self.holds(ty),
            Head::Opaque(def, _) if !self.program.names.is_library(def) => true,
            _ => ty.args.iter().any(|arg| self.may_drop_references(arg)),
        }
    }

    /// Whether `test` holds for `ty`, or for an argument or a field of the user's within it.
    fn has_part(
        &mut self,
        ty: &Ty,
        test: fn(&mut Self, &Ty) -> bool,
        seen: &mut Vec<DefId>,
    ) -> bool {
        let mut parts = ty.args.to_vec();
        if let Head::Adt(def) = ty.head
            && self.is_users(ty)
            && !seen.contains(&def)
        {
            seen.push(def);
            parts.extend(self.program.fields(def).concat());
        }
        test(self, ty) || parts.iter().any(|part| self.has_part(part, test, seen))
    }

    /// The plain data that `ty` refers to, if it is a reference to some or an `Option` of one. Such
    /// a value shows at run time which bytes it stands for.
    pub fn referent(&mut self, ty: &Ty) -> Option<Ty> {
        let reference = if self.is_core(ty, &["Option"]) {
            &ty.args[0]
        } else {
            ty
        };
        let target = reference
            .args
            .first()
            .filter(|_| matches!(reference.head, Head::Ref(_)))?;
        (!self.holds(target)).then(|| target.clone())
    }

    /// The type of a field of a tuple, struct or variant.
    pub fn field_type(&mut self, ty: &Ty, variant: u32, field: u32) -> Ty {
        let fields = self.program.fields_of(ty, variant);
        fields.get(field as usize).cloned().unwrap_or(Ty::ERROR)
    }
}
