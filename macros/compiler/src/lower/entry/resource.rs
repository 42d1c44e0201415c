//! Buffers, textures, samplers, workgroup memory and overridable constants.

use ferroshade_syntax::ast::Span;
use ferroshade_syntax::marks::Mark;

use super::{Declared, Flow, Interface};
use crate::ir::{Binding, Expr, GlobalId, Mutability, Op, Space, Stage, Type, TypeId};
use crate::typeck::{Head, Ty};

/// A binding that is yet to get its number.
pub(super) struct Slot {
    global: GlobalId,
    group: u32,
    index: Option<u32>,
    /// The parameter whose bind group it is in.
    owner: Option<Span>,
}

fn space_mark(mark: Mark) -> Option<Mark> {
    matches!(
        mark,
        Mark::Uniform | Mark::Storage | Mark::Workgroup | Mark::Immediate
    )
    .then_some(mark)
}

pub(super) fn is_resource(param: &Declared<'_>) -> bool {
    param.find(space_mark).is_some()
        || matches!(param.ty.head, Head::Ref(_))
            && param
                .attrs
                .iter()
                .all(|attr| matches!(attr.mark, Mark::Binding { .. }))
}

impl<'a> Interface<'_, '_, 'a> {
    /// The argument for `param`, if it is an overridable constant. Its default has the type that is
    /// `written`, which may be generic.
    pub(super) fn overridable(&mut self, param: &Declared<'a>, written: &Ty) -> Option<Flow<Expr>> {
        let attr = param
            .attrs
            .iter()
            .find(|attr| attr.mark == Mark::Overridable)?;
        let Some(scalar) = param.ty.as_scalar() else {
            return Some(Err(self.shared.refuse(param.span, "an overridable constant has to be a number or a `bool`, taken by value; use one for each component, or a `#[uniform]`")));
        };
        if scalar.is_wide() {
            return Some(Err(self.shared.refuse(param.span, "an overridable constant has at most 32 bits; use one for each word, or a `#[uniform]`")));
        }
        let default = attr
            .args
            .first()
            .map(|value| self.constant(value, written))
            .transpose();
        let ty = TypeId::of(if scalar.is_narrow() {
            scalar.word()
        } else {
            scalar
        });
        let (module, id) = (&self.shared.module, self.entry.overrides.len());
        let value = default
            .as_ref()
            .ok()
            .and_then(|default| module.convert(default.clone()?, ty).bits())
            .map(|bits| Expr::literal(bits, ty));
        if value
            .as_ref()
            .and_then(Expr::as_float)
            .is_some_and(|value| !value.is_finite())
        {
            return Some(Err(self.shared.refuse(
                attr.args[0].span,
                "WGSL cannot write an infinite or NaN default; use `f32::MAX`",
            )));
        }
        self.entry
            .overrides
            .push(self.shared.module.globals.len() as GlobalId);
        let global = self.shared.module.add_global(
            param.name,
            ty,
            Space::Override { id, default: value },
            param.span,
        );
        Some(default.map(|_| self.shared.module.convert(global, TypeId::of(scalar))))
    }

    pub(super) fn bind_group(&mut self, param: &Declared<'a>, group: u32) -> Flow<Expr> {
        let is_group = |head| matches!(head, Head::Adt(def) if self.shared.program.adt(def).attrs.iter().any(|attr| attr.mark == Mark::BindGroup));
        let Head::Ref(mutable) = param.ty.head else {
            return Err(self.shared.refuse(
                param.span,
                "a bind group is passed by reference; write `&` before its type",
            ));
        };
        let whole = Declared {
            ty: param.ty.args[0].clone(),
            ..param.clone()
        };
        if !is_group(whole.ty.head) {
            return Err(self.shared.refuse(
                param.span,
                "a `#[group]` parameter has to refer to a struct that is marked `#[bind_group]`",
            ));
        }
        let mut parts = Vec::new();
        for field in self.shared.declared_fields(&whole) {
            parts.push(self.resource(&field, Some((group, param.span)), mutable));
        }
        let parts = parts
            .into_iter()
            .filter(|part| !matches!(part, Ok(part) if part.ty == TypeId::UNIT))
            .collect::<Flow<Vec<Expr>>>()?;
        Ok(match self.shared.lower_type(&whole.ty) {
            TypeId::UNIT => Expr::UNIT,
            ty => Expr::new(Op::Construct, parts, ty).address(Mutability::of(mutable)),
        })
    }

    /// The reference for a parameter, or for a field of the bind group `group`. Unless `may_write`, it
    /// is behind a `&`.
    pub(super) fn resource(
        &mut self,
        declared: &Declared<'a>,
        group: Option<(u32, Span)>,
        may_write: bool,
    ) -> Flow<Expr> {
        let Head::Ref(mutable) = declared.ty.head else {
            let message = format!(
                "`{}` is in GPU memory, so it has to be a reference; write `&{}`",
                declared.name,
                self.shared.program.display(&declared.ty)
            );
            return Err(self.shared.refuse(declared.span, message));
        };
        let target = &declared.ty.args[0];
        let ty = self.shared.lower_type(target);
        let space = self
            .space(declared, ty, mutable, may_write)
            .map_err(|message| self.shared.refuse(declared.span, message))?;
        let id = self.shared.module.globals.len() as GlobalId;
        let pinned = declared.find(|mark| {
            if let Mark::Binding { group, index } = mark {
                Some((group, index))
            } else {
                None
            }
        });
        match (&space, pinned) {
            (Space::Workgroup | Space::Immediate, _) if group.is_some() || pinned.is_some() => {
                return Err(self.shared.refuse(declared.span, "workgroup memory and immediates have no binding; make this a parameter of its own, without `#[binding]`"));
            }
            (Space::Immediate, _) if self.entry.immediate.replace(id).is_some() => {
                return Err(self.shared.refuse(
                    declared.span,
                    "an entry point can have only one `#[immediate]`; put the values in one struct",
                ));
            }
            (Space::Workgroup | Space::Immediate, _) => {}
            (_, Some((Some(_), _))) if group.is_some() => {
                return Err(self.shared.refuse(declared.span, "the group of this field is set by the `#[group]` parameter; write only `#[binding(index = ..)]`"));
            }
            _ => self.bindings.push(Slot {
                global: id,
                group: group.map_or(pinned.and_then(|pinned| pinned.0).unwrap_or(0), |group| {
                    group.0
                }),
                index: pinned.map(|pinned| pinned.1),
                owner: group.map(|group| group.1),
            }),
        }
        let global = self
            .shared
            .module
            .add_global(declared.name, ty, space, declared.span);
        Ok(match ty {
            TypeId::UNIT => Expr::UNIT,
            _ if target.head == Head::Slice => self.shared.whole_buffer(global),
            _ => global.address(Mutability::of(mutable)),
        })
    }

    /// Where a resource of type `ty` lives, or why it cannot.
    fn space(
        &self,
        declared: &Declared<'a>,
        ty: TypeId,
        mutable: bool,
        may_write: bool,
    ) -> Result<Space, &'static str> {
        let types = &self.shared.module.types;
        let (contents, stage) = (types.contents(ty), self.entry.stage);
        let mark = declared.find(space_mark);
        let problem = match mark {
            None if matches!(types.get(ty), Type::Handle(_)) && !mutable => {
                return Ok(Space::Handle);
            }
            None if let &Type::Array(element, Some(_)) = types.get(ty)
                && matches!(types.get(element), Type::Handle(handle) if handle.is_sampled())
                && !mutable =>
            {
                return Ok(Space::Handle);
            }
            None if contents.handle => {
                "a texture or sampler is bound by `&`: on its own, or in an array `[T; N]` of sampled textures; to keep others together, use a `#[bind_group]` struct"
            }
            None => {
                "say where this lives: write `#[uniform]`, `#[storage]`, `#[workgroup]` or `#[immediate]` before it, or `#[group(n)]` for a bind group"
            }
            _ if contents.handle => {
                "a texture or sampler is not in a buffer; take it as a parameter with no attribute"
            }
            _ if contents.pointer => "GPU memory cannot hold references; store an index instead",
            _ if ty == TypeId::UNIT && declared.ty.args[0].head == Head::Slice => {
                "the elements of this buffer have no size; use a type that holds data"
            }
            _ if contents.size >= 1 << 31 => {
                "this is 2 GiB or more, which no GPU can bind; make it smaller"
            }
            Some(Mark::Storage) if stage == Stage::Vertex && mutable && may_write => {
                "a vertex shader cannot write to a buffer; take `&`, and write in a compute or fragment shader"
            }
            Some(Mark::Storage) => {
                return Ok(Space::Storage {
                    writable: stage != Stage::Vertex && (mutable || contents.atomic),
                });
            }
            _ if contents.runtime_array => {
                "only a `#[storage]` buffer can have a length that is set at run time; use `#[storage]`, or an array `[T; N]`"
            }
            Some(Mark::Workgroup) if stage != Stage::Compute => {
                "only a compute shader has workgroup memory; use a `#[storage]` buffer"
            }
            Some(Mark::Workgroup) => return Ok(Space::Workgroup),
            _ if mutable || contents.atomic => {
                "a uniform or an immediate is read-only; use `#[storage]` to write or to use atomics"
            }
            Some(Mark::Immediate) if contents.array => {
                "an immediate cannot hold an array; use vectors, or a `#[uniform]`"
            }
            Some(Mark::Immediate) => return Ok(Space::Immediate),
            _ => return Ok(Space::Uniform),
        };
        Err(problem)
    }

    /// Numbers the bindings of each group in the order written, around those that are pinned.
    pub(super) fn number_bindings(&mut self) -> Flow<()> {
        let mut outcome = Ok(());
        for (position, slot) in self.bindings.iter().enumerate() {
            let same_group = || {
                self.bindings
                    .iter()
                    .filter(|other| other.group == slot.group)
            };
            let module = &mut self.shared.module;
            let is_taken = |index: u32| {
                same_group().any(|other| {
                    other.index == Some(index)
                        || module.global(other.global).binding
                            == Some(Binding {
                                group: slot.group,
                                index,
                            })
                })
            };
            let index = slot
                .index
                .unwrap_or_else(|| (0..).find(|&index| !is_taken(index)).unwrap_or(0));
            let (name, span, group) = (
                module.global(slot.global).name,
                module.global(slot.global).span,
                slot.group,
            );
            let mut earlier = self.bindings[..position]
                .iter()
                .filter(|other| other.group == group);
            let clash = earlier.find(|other| {
                other.owner != slot.owner || other.index.is_some() && other.index == slot.index
            });
            module.globals[slot.global as usize].binding = Some(Binding { group, index });
            self.entry.bindings.push(slot.global);
            let Some(other) = clash else { continue };
            let other_name = module.global(other.global).name;
            outcome = Err(match (slot.owner.or(other.owner), other.owner == slot.owner) {
                (Some(owner), false) => self.shared.refuse(owner, format!("group {group} is taken by another parameter, and loose resources form group 0; give this bind group another number")),
                _ => self.shared.refuse(span, format!("`{name}` and `{other_name}` are both binding {index} of group {group}; give one another number")),
            });
        }
        outcome
    }
}
