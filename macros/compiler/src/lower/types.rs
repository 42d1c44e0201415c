//! Which WGSL type stands for each Rust type.

use std::rc::Rc;

use ferroshade_syntax::ast::{Span, Tag};
use ferroshade_syntax::name::{Name, intern};
use ferroshade_syntax::vocabulary::{HandleKind, TypeIntrinsic};

use super::Lowering;
use crate::ir::{Handle, Member, Type, TypeId};
use crate::resolve::DefId;
use crate::typeck::tree::{self, ExprId};
use crate::typeck::{Head, Ty};

const MAX_DEPTH: usize = 256;

/// For each field of a variant, its type, and its position in the lowered type if it has a size.
pub(super) type Layout = Rc<[(Ty, Option<u32>)]>;

/// A variable that a closure uses from outside.
pub(super) struct Capture {
    pub local: usize,
    pub name: Name,
    pub ty: Ty,
    pub by_ref: bool,
    pub is_changed: bool,
    /// Rust's closure holds it by value too.
    pub is_taken: bool,
    /// The field that it is copied from, if it stands for a part of a variable.
    pub source: ExprId,
}

impl Capture {
    /// The type of the closure's field for it.
    pub fn stored(&self) -> Ty {
        if self.by_ref {
            Ty::reference(self.is_changed, self.ty.clone())
        } else {
            self.ty.clone()
        }
    }
}

impl Lowering<'_, '_> {
    /// The lowered form of a concrete type.
    pub(super) fn lower_type(&mut self, ty: &Ty) -> TypeId {
        match ty.head {
            Head::Scalar(scalar) => return TypeId::of(scalar),
            Head::Str if self.is_slice(ty) => {
                return self.module.types.add(Type::Array(TypeId::U8, None));
            }
            Head::Item(_) | Head::Constructor(..) | Head::Never | Head::Str => return TypeId::UNIT,
            Head::Tuple if ty.args.is_empty() => return TypeId::UNIT,
            _ => {}
        }
        if let Some(&known) = self.types.get(ty) {
            return known;
        }
        if self.open_types.is_empty() {
            self.is_endless = false;
        }
        if self.is_endless || self.runs_on(ty) {
            self.is_endless = true;
            return self.unknown_type();
        }
        self.open_types.push(ty.clone());
        let lowered = self.compound(ty);
        self.open_types.pop();
        // With no size, such a type leads no later walk into its fields.
        let lowered = if self.is_endless {
            TypeId::UNIT
        } else {
            lowered
        };
        self.types.insert(ty.clone(), lowered);
        lowered
    }

    /// Whether `ty`, as a part of the open types, makes them endless or too deep. That is reported.
    fn runs_on(&mut self, ty: &Ty) -> bool {
        if self.open_types.contains(ty) {
            let message = format!("`{}` holds itself", self.program.display(ty));
            self.program.errors.doubt(self.site, message);
        } else if self.open_types.len() == MAX_DEPTH {
            let message = format!(
                "this type is past the limit of {MAX_DEPTH} types inside one another; flatten it"
            );
            self.refuse(Span::NONE, message);
        } else if ty.is_too_large() {
            self.refuse(Span::NONE, Ty::too_large());
        } else {
            return false;
        }
        true
    }

    fn unknown_type(&mut self) -> TypeId {
        self.abandon();
        TypeId::UNIT
    }

    fn compound(&mut self, ty: &Ty) -> TypeId {
        match ty.head {
            Head::Ref(_) if self.is_slice(&ty.args[0]) => TypeId::SLICE,
            Head::Ref(_) if self.is_empty(&ty.args[0], &mut Vec::new()) => TypeId::UNIT,
            Head::Ref(_) => TypeId::POINTER,
            Head::Array | Head::Slice => match (
                self.lower_type(&ty.args[0]),
                ty.args.get(1).map(|length| length.head),
            ) {
                (TypeId::UNIT, _) | (_, Some(Head::Const(0))) => TypeId::UNIT,
                (element, Some(Head::Const(length))) => self
                    .module
                    .types
                    .add(Type::Array(element, Some(length as u32))),
                (element, None) => self.module.types.add(Type::Array(element, None)),
                _ => self.unknown_type(),
            },
            Head::Adt(def) if let Some(intrinsic) = self.program.adt(def).intrinsic => {
                self.intrinsic_type(ty, intrinsic)
            }
            Head::Adt(def) if self.is_plain_enum(def) => TypeId::U32,
            Head::Adt(_) | Head::Tuple | Head::Closure(..) => self.structure(ty),
            _ => self.unknown_type(),
        }
    }

    /// Whether `ty` lowers to the unit type. It may refer to the types in `open`, which are being
    /// looked at, and then holds a pointer.
    fn is_empty(&mut self, ty: &Ty, open: &mut Vec<Ty>) -> bool {
        let parts = match ty.head {
            _ if open.contains(ty) || open.len() > 64 => return false,
            Head::Ref(_) if self.is_slice(&ty.args[0]) => return false,
            Head::Array if ty.args[1].head == Head::Const(0) => return true,
            Head::Ref(_) | Head::Array | Head::Slice => vec![ty.args[0].clone()],
            Head::Adt(def) if self.is_enum(ty) => return self.program.adt(def).variants.is_empty(),
            Head::Adt(def) if self.program.adt(def).intrinsic.is_some() => {
                return self.lower_type(ty) == TypeId::UNIT;
            }
            Head::Adt(_) | Head::Tuple | Head::Closure(..) => self.field_types(ty, 0),
            head => return !matches!(head, Head::Scalar(_)),
        };
        open.push(ty.clone());
        let is_empty = parts.iter().all(|part| self.is_empty(part, open));
        open.pop();
        is_empty
    }

    fn intrinsic_type(&mut self, ty: &Ty, intrinsic: TypeIntrinsic) -> TypeId {
        let lowered = match intrinsic {
            TypeIntrinsic::Vector | TypeIntrinsic::Matrix => {
                let fields = self.field_types(ty, 0);
                let (count, part) = (fields.len() as u32, self.lower_type(&fields[0]));
                let scalar = self.module.types.scalar(part);
                let is_wgsls = scalar.is_scalar() && !self.module.types.is_emulated(scalar);
                if !is_wgsls || intrinsic == TypeIntrinsic::Matrix && !scalar.is_float() {
                    let message = format!(
                        "WGSL has no `{}`; use an array or a struct",
                        self.program.display(ty)
                    );
                    self.refuse(Span::NONE, message);
                }
                if intrinsic == TypeIntrinsic::Vector {
                    Type::Vector(count, part)
                } else {
                    Type::Matrix(count, part)
                }
            }
            TypeIntrinsic::Transparent => return self.lower_type(&ty.args[0]),
            TypeIntrinsic::Atomic => Type::Atomic(self.lower_type(&ty.args[0])),
            TypeIntrinsic::Handle { kind } => match self.handle(kind, &ty.args) {
                Some(handle) => Type::Handle(handle),
                None => return self.unknown_type(),
            },
            TypeIntrinsic::Sample { .. }
            | TypeIntrinsic::Format { .. }
            | TypeIntrinsic::Access { .. } => Type::Unit,
        };
        self.module.types.add(lowered)
    }

    /// The texture or sampler with these generic arguments, unless rustc refuses them.
    fn handle(&self, kind: HandleKind, args: &[Ty]) -> Option<Handle> {
        let marker = |arg: &Ty| match arg.head {
            Head::Adt(def) => self.program.adt(def).intrinsic,
            Head::Scalar(scalar) => Some(TypeIntrinsic::Sample { scalar }),
            _ => None,
        };
        match args.iter().map(marker).collect::<Option<Vec<_>>>()?[..] {
            [] => Some(Handle::Plain(kind)),
            [TypeIntrinsic::Sample { scalar }] => Some(Handle::Sampled(kind, scalar)),
            [
                TypeIntrinsic::Format { name: format },
                TypeIntrinsic::Access { access },
            ] => Some(Handle::Storage {
                kind,
                format,
                access,
            }),
            _ => None,
        }
    }

    /// `ty` without the wrappers that are lowered as what they hold.
    pub(super) fn unwrapped<'t>(&self, ty: &'t Ty) -> &'t Ty {
        match ty.head {
            Head::Adt(def)
                if self.program.adt(def).intrinsic == Some(TypeIntrinsic::Transparent) =>
            {
                self.unwrapped(&ty.args[0])
            }
            _ => ty,
        }
    }

    pub(super) fn is_enum(&self, ty: &Ty) -> bool {
        matches!(ty.head, Head::Adt(def) if self.program.names.def(def).item.tag == Tag::Enum)
    }

    /// Whether `def` is an enum whose variants have no fields, and so is just its discriminant.
    pub(super) fn is_plain_enum(&self, def: DefId) -> bool {
        let variants = &self.program.adt(def).variants;
        self.program.names.def(def).item.tag == Tag::Enum
            && !variants.is_empty()
            && variants.iter().all(|variant| variant.fields.is_empty())
    }

    fn structure(&mut self, ty: &Ty) -> TypeId {
        let mut names: Vec<Vec<Name>> = Vec::new();
        let mut members: Vec<Member> = Vec::new();
        let numbered = |name: Name| {
            if name.starts_with(|c: char| c.is_ascii_digit()) {
                intern(&format!("_{name}"))
            } else {
                name
            }
        };
        match ty.head {
            Head::Adt(def) if self.is_enum(ty) => {
                for variant in &self.program.adt(def).variants {
                    let name = |field: Name| {
                        if variant.fields.len() == 1 {
                            variant.ident.name
                        } else {
                            intern(&format!("{}_{field}", variant.ident.name))
                        }
                    };
                    names.push(
                        variant
                            .fields
                            .iter()
                            .map(|field| name(field.ident.name))
                            .collect(),
                    );
                }
                members.extend((!names.is_empty()).then_some(("tag", TypeId::U32)));
            }
            Head::Adt(def) => names.push(
                self.program.adt(def).variants[0]
                    .fields
                    .iter()
                    .map(|field| numbered(field.ident.name))
                    .collect(),
            ),
            Head::Closure(..) => names.push(
                self.captures(ty)
                    .iter()
                    .map(|capture| capture.name)
                    .collect(),
            ),
            _ => names.push(
                (0..ty.args.len())
                    .map(|position| intern(&format!("_{position}")))
                    .collect(),
            ),
        }
        for (variant, names) in names.into_iter().enumerate() {
            for (name, field) in names.into_iter().zip(self.field_types(ty, variant as u32)) {
                members.extend(
                    Some((name, self.lower_type(&field))).filter(|member| member.1 != TypeId::UNIT),
                );
            }
        }
        if members.is_empty() {
            return TypeId::UNIT;
        }
        let is_transient = !matches!(ty.head, Head::Adt(def) if !self.program.names.is_library(def) && !self.is_enum(ty));
        let mut name = self.type_name(ty);
        name.truncate(name.floor_char_boundary(48));
        self.module.types.add(Type::Struct {
            name: intern(&name),
            members,
            is_transient,
        })
    }

    pub(super) fn type_name(&self, ty: &Ty) -> String {
        let own = match ty.head {
            Head::Adt(def) => self.program.names.def(def).item.name,
            Head::Scalar(scalar) => scalar.name(),
            Head::Const(value) => return value.unsigned_abs().to_string(),
            Head::Tuple if ty.args.is_empty() => "Unit",
            Head::Tuple => "Tuple",
            Head::Array => "Array",
            Head::Slice => "Slice",
            Head::Ref(_) => "Ref",
            _ => return "Closure".into(),
        };
        let args = ty
            .args
            .iter()
            .take(4)
            .map(|arg| format!("_{}", self.type_name(arg)));
        std::iter::once(own.to_owned()).chain(args).collect()
    }

    /// What the closure of type `ty` holds. A variable that it does not change is copied, unless
    /// that would copy an array which Rust only borrows, or a reference to the copy could outlive it.
    pub(super) fn captures(&mut self, ty: &Ty) -> Vec<Capture> {
        let Head::Closure(def, id) = ty.head else {
            return Vec::new();
        };
        let Some(body) = self.program.body(def) else {
            return Vec::new();
        };
        let Some(closure) = body.closures.get(id as usize) else {
            return Vec::new();
        };
        let gives_references = self.gives_references(ty, &body, closure);
        let capture = |capture: &tree::Capture| {
            let tree::Capture {
                local,
                is_changed,
                is_taken,
                is_borrowed,
                source,
                ..
            } = *capture;
            let ty = self.program.concrete(&body.locals[local].ty, &ty.args[2..]);
            let lowered = self.lower_type(&ty);
            let by_ref = !closure.moves
                && !is_taken
                && (is_changed
                    || is_borrowed && gives_references
                    || self.module.types.contents(lowered).array);
            Capture {
                local,
                name: body.locals[local].name,
                ty,
                by_ref,
                is_changed,
                is_taken,
                source,
            }
        };
        closure.captures.iter().map(capture).collect()
    }

    /// Whether a reference can get out of `closure`, whose type is `ty`: in its result, or by being stored.
    fn gives_references(&mut self, ty: &Ty, body: &tree::Body, closure: &tree::Closure) -> bool {
        let stores = |this: &mut Self, capture: &tree::Capture| {
            let held = this
                .program
                .concrete(&body.locals[capture.local].ty, &ty.args[2..]);
            capture.is_changed && this.has_pointer(&held) || this.can_store_pointer(&held)
        };
        self.has_pointer(&ty.args[1])
            || self.can_store_pointer(&ty.args[0])
            || closure.captures.iter().any(|capture| stores(self, capture))
    }

    pub(super) fn has_pointer(&mut self, ty: &Ty) -> bool {
        let lowered = self.lower_type(ty);
        self.module.types.contents(lowered).pointer
    }

    /// Whether `ty` holds a `&mut` to something with a reference in it.
    fn can_store_pointer(&mut self, ty: &Ty) -> bool {
        let parts = match ty.head {
            _ if !self.has_pointer(ty) => return false,
            Head::Ref(is_mutable) => return is_mutable && self.has_pointer(&ty.args[0]),
            Head::Array | Head::Slice => vec![ty.args[0].clone()],
            Head::Adt(def) => {
                let variants = 0..self.program.adt(def).variants.len() as u32;
                variants.flat_map(|at| self.field_types(ty, at)).collect()
            }
            _ => self.field_types(ty, 0),
        };
        parts.iter().any(|part| self.can_store_pointer(part))
    }

    /// The concrete types of the fields of a tuple, closure, struct or variant.
    pub(super) fn field_types(&mut self, ty: &Ty, variant: u32) -> Vec<Ty> {
        match ty.head {
            Head::Adt(def) => {
                let fields = self.program.fields(def);
                fields
                    .get(variant as usize)
                    .into_iter()
                    .flatten()
                    .map(|field| self.program.concrete(field, &ty.args))
                    .collect()
            }
            Head::Closure(..) => self.captures(ty).iter().map(Capture::stored).collect(),
            _ => ty.args.to_vec(),
        }
    }

    pub(super) fn layout(&mut self, ty: &Ty, variant: u32) -> Layout {
        let key = (ty.clone(), variant);
        if let Some(known) = self.layouts.get(&key) {
            return known.clone();
        }
        let before = (0..variant).rev().find_map(|earlier| {
            self.layout(ty, earlier)
                .iter()
                .rev()
                .find_map(|field| field.1)
        });
        let mut next = before.map_or(u32::from(self.is_enum(ty)), |last| last + 1);
        let mut fields = Vec::new();
        for field in self.field_types(ty, variant) {
            let has_size = self.lower_type(&field) != TypeId::UNIT;
            fields.push((field, has_size.then_some(next)));
            next += u32::from(has_size);
        }
        self.layouts.entry(key).or_insert(fields.into()).clone()
    }
}
