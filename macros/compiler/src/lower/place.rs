//! Places and references.
//!
//! A place of slice type is represented by the reference to it: an array, a start and a length.

use ferroshade_syntax::ast::BinaryOp;

use super::{Builder, Flow};
use crate::ir::Mutability::{self, Mutable};
use crate::ir::{
    Builtin, Expr, Local, Module, Op, SLICE_DATA, SLICE_LEN, SLICE_START, Type, TypeId,
};
use crate::typeck::tree::{ExprId, Kind, Site};
use crate::typeck::{Head, Ty};

impl Builder<'_, '_, '_> {
    /// The place that `id` names. Any other expression gives its value, which is put in a variable
    /// if the place is to be `mutable`.
    pub(super) fn place(&mut self, id: ExprId, mutable: Mutability) -> Flow<Expr> {
        let body = self.frame.body.clone();
        match body.exprs[id].kind {
            Kind::Local(local) => Ok(self.frame.slots[local].clone()),
            _ if let Some(part) = body.part(Site::Expr(id)) => Ok(self.frame.slots[part].clone()),
            Kind::Field(base, position) => self.field_of(base, position, mutable),
            Kind::Deref(base) => {
                let (ty, target) = (self.ty(base), self.ty(id));
                let pointer = match ty.head {
                    // Writing through a `&mut` takes `deref_mut` and `index_mut` on the way to it.
                    Head::Ref(_) if self.is_overloaded(base) => self.place(base, mutable)?,
                    Head::Ref(_) => self.value(base)?,
                    _ => {
                        let (path, holder) = (
                            if mutable == Mutable {
                                "ops::DerefMut::deref_mut"
                            } else {
                                "ops::Deref::deref"
                            },
                            self.borrow(base, mutable)?,
                        );
                        self.call_language(path, vec![ty], vec![holder])?
                    }
                };
                Ok(self.dereference(pointer, &target))
            }
            Kind::Index(base, index) => self.index(base, index, id, mutable),
            _ => {
                let first = self.function.locals.len();
                let value = self.value(id)?;
                Ok(if mutable == Mutable {
                    self.own("value", value, first, false)
                } else {
                    self.detach(value)
                })
            }
        }
    }

    /// Whether the way to the place `id` leads through a call of `Deref` or `Index`.
    pub(super) fn is_overloaded(&mut self, id: ExprId) -> bool {
        let (base, is_built_in) = match self.frame.body.exprs[id].kind {
            Kind::Field(base, _) => (base, true),
            Kind::Deref(base) => (base, matches!(self.ty(base).head, Head::Ref(_))),
            Kind::Index(base, index) => (base, self.is_built_in_index(base, index)),
            _ => return false,
        };
        !is_built_in || self.is_overloaded(base)
    }

    fn is_built_in_index(&mut self, base: ExprId, index: ExprId) -> bool {
        matches!(self.ty(base).head, Head::Array | Head::Slice) && self.ty(index) == Ty::USIZE
    }

    /// The place of a field of the expression `base`.
    pub(super) fn field_of(
        &mut self,
        base: ExprId,
        position: u32,
        mutable: Mutability,
    ) -> Flow<Expr> {
        let (whole, ty) = (self.place(base, mutable)?, self.ty(base));
        let is_value = !whole.is_place();
        let part = self.field(whole, &ty, 0, position).0;
        Ok(if is_value { self.detach(part) } else { part })
    }

    /// `value` as a temporary. `{ x }` and `x.clone()` are lowered to `x` itself, but a reference
    /// to them must not see a later change of `x`.
    fn detach(&mut self, value: Expr) -> Expr {
        match value.is_place() {
            true => self.stable("value", value),
            false => value,
        }
    }

    /// A variable that holds `value`. If that is a temporary made since `first`, it is taken over.
    pub(super) fn own(
        &mut self,
        name: &'static str,
        value: Expr,
        first: usize,
        is_stable: bool,
    ) -> Expr {
        match value.op {
            Op::Local(local)
                if local as usize >= first
                    && let Local {
                        is_named: false,
                        is_lent: false,
                        ..
                    } = self.function.locals[local as usize] =>
            {
                let local = &mut self.function.locals[local as usize];
                (local.name, local.is_stable) = (name, is_stable);
                value
            }
            _ => self.spill(name, value, is_stable),
        }
    }

    /// A field of `whole`, and its type.
    pub(super) fn field(
        &mut self,
        whole: Expr,
        ty: &Ty,
        variant: u32,
        position: u32,
    ) -> (Expr, Ty) {
        let Some((ty, member)) = self
            .shared
            .layout(ty, variant)
            .get(position as usize)
            .cloned()
        else {
            return (Expr::UNIT, Ty::ERROR);
        };
        let part = member
            .filter(|_| whole.ty != TypeId::UNIT)
            .map_or(Expr::UNIT, |member| self.module().field(whole, member));
        if ty.head != Head::Slice {
            return (part, ty);
        }
        let mut slice = self.shared.whole_buffer(part);
        if slice.any(&mut |expr| matches!(expr.op, Op::Deref)) {
            slice.args[SLICE_LEN as usize] =
                self.spill("len", slice.args[SLICE_LEN as usize].take(), true);
        }
        (slice, ty)
    }

    fn index(
        &mut self,
        base: ExprId,
        index: ExprId,
        id: ExprId,
        mutable: Mutability,
    ) -> Flow<Expr> {
        let (ty, key) = (self.ty(base), self.ty(index));
        // Generic code calls the trait, whatever its types turn out to be.
        let exprs = &self.frame.body.exprs;
        if exprs[base].ty.head == Head::Array && exprs[index].ty == Ty::USIZE && self.is_path(base)
        {
            // Rust follows the references on the way only once it has the index, which may re-seat them.
            let (whole, mark) = (self.place(base, mutable)?, self.out.len());
            let position = self.value(index)?;
            let later = self.out.split_off(mark);
            let whole = if later.is_empty() {
                whole
            } else {
                self.with_fixed_indices(whole)
            };
            self.out.extend(later);
            let position = self.check_index(&whole, &ty, position, id)?;
            return Ok(self.element(whole, &ty, position));
        }
        let mut both = self.in_order(2, |this, position| {
            if position == 0 {
                this.borrow(base, mutable)
            } else {
                this.value(index)
            }
        })?;
        if key != Ty::USIZE || !matches!(ty.head, Head::Array | Head::Slice) {
            let path = if mutable == Mutable {
                "ops::IndexMut::index_mut"
            } else {
                "ops::Index::index"
            };
            self.visit(id)?;
            let (pointer, element) = (self.call_language(path, vec![ty, key], both)?, self.ty(id));
            return Ok(self.dereference(pointer, &element));
        }
        let whole = self.dereference(both[0].take(), &ty);
        let mut position = self.check_index(&whole, &ty, both[1].take(), id)?;
        // WGSL keeps an index within the array, but knows nothing of a slice of it.
        if ty.head == Head::Slice && !is_whole(self.module(), &whole) && !self.frame.is_library {
            let module = self.module();
            let last = module.binary(
                BinaryOp::Sub,
                module.field(whole.clone(), SLICE_LEN),
                Expr::word(1),
            );
            position = module.builtin(Builtin::Min, vec![position, last], TypeId::U32);
        }
        let is_value = ty.head == Head::Array && !whole.is_place();
        let element = self.element(whole, &ty, position);
        Ok(if is_value {
            self.detach(element)
        } else {
            element
        })
    }

    /// Whether `id` leads from a variable through fields, elements of arrays and references alone.
    fn is_path(&mut self, id: ExprId) -> bool {
        match self.frame.body.exprs[id].kind {
            Kind::Local(_) => true,
            Kind::Field(base, _) => self.is_path(base),
            Kind::Deref(base) => matches!(self.ty(base).head, Head::Ref(_)) && self.is_path(base),
            Kind::Index(base, index) => self.is_built_in_index(base, index) && self.is_path(base),
            _ => false,
        }
    }

    /// Like [`Self::fixed`], but a reference that is held in a variable is still read from there.
    fn with_fixed_indices(&mut self, mut place: Expr) -> Expr {
        match place.op {
            Op::Field(_) | Op::Index | Op::Deref if place.args[0].is_place() => {
                place.args[0] = self.with_fixed_indices(place.args[0].take());
                if let Some(index) = place.args.get_mut(1) {
                    *index = self.stable("index", index.take());
                }
                place
            }
            _ => self.fixed(place),
        }
    }

    /// An element of the array, slice, vector or matrix `whole`.
    pub(super) fn element(&mut self, whole: Expr, ty: &Ty, index: Expr) -> Expr {
        if !matches!(ty.head, Head::Array | Head::Slice) {
            return self.module().index(whole, index);
        }
        let element = self.shared.lower_type(&ty.args[0]);
        if element == TypeId::UNIT || whole.ty == TypeId::UNIT {
            return Expr::zero(element);
        }
        if ty.head == Head::Array {
            return self.module().index(whole, index);
        }
        let array = self.shared.module.types.add(Type::Array(element, None));
        let module = self.module();
        let data = module.build(
            Op::Deref,
            vec![module.field(whole.clone(), SLICE_DATA)],
            array,
        );
        module.index(
            data,
            module.binary(BinaryOp::Add, module.field(whole, SLICE_START), index),
        )
    }

    /// The place that `pointer` refers to, which has the type `target`.
    pub(super) fn dereference(&mut self, pointer: Expr, target: &Ty) -> Expr {
        match self.shared.lower_type(target) {
            _ if self.shared.is_slice(target) => pointer,
            TypeId::UNIT => Expr::UNIT,
            ty => self.module().build(Op::Deref, vec![pointer], ty),
        }
    }

    /// A reference to `place`, which has the type `ty`.
    pub(super) fn address(&mut self, place: Expr, ty: &Ty, mutable: Mutability) -> Expr {
        if self.shared.is_slice(ty) || place.ty == TypeId::UNIT {
            return place;
        }
        self.module()
            .build(Op::Address(mutable), vec![place], TypeId::POINTER)
    }

    /// A reference to `id` that is as good as a [value](Self::value) until the next statement.
    pub(super) fn borrow(&mut self, id: ExprId, mutable: Mutability) -> Flow<Expr> {
        let (place, ty) = (self.place(id, mutable)?, self.ty(id));
        // Rust promotes such a temporary to a constant if it can, so the reference may outlast it.
        if let (Some(local), Mutability::Shared) = (place.root_local(), mutable)
            && !self.is_path(id)
        {
            self.function.locals[local as usize].is_lent = true;
        }
        Ok(self.address(place, &ty, mutable))
    }

    /// The slice of all of the array, of type `ty`, that `pointer` refers to.
    pub(super) fn unsize(&mut self, pointer: Expr, ty: &Ty) -> Expr {
        if let Head::Adt(_) = ty.head {
            return self.unsize_struct(pointer, ty);
        }
        let length = if let Some(Head::Const(length)) = ty.args.get(1).map(|length| length.head) {
            length as u32
        } else {
            0
        };
        slice_of(pointer, Expr::word(length))
    }

    /// The same for the array that the struct `ty` ends in. See [`crate::opt::tails`].
    fn unsize_struct(&mut self, pointer: Expr, ty: &Ty) -> Expr {
        let mut tail = ty.clone();
        while let Head::Adt(_) = tail.head {
            tail = self.shared.field_types(&tail, 0).pop().unwrap_or(Ty::ERROR);
        }
        if self.shared.lower_type(&tail) == TypeId::UNIT {
            let message = "a shader cannot make a slice of an array with no data at the end of a struct; pass the slice on its own";
            self.shared.refuse(self.shared.site, message);
        }
        self.shared.has_tails = true;
        pointer
    }

    /// The array of type `ty` that starts where `source`, of type `from`, does.
    pub(super) fn view(&mut self, mut source: Expr, from: &Ty, ty: &Ty) -> Expr {
        let (ty, mut offset) = (self.shared.lower_type(ty), Expr::word(0));
        if from.head == Head::Slice {
            let (array, module) = (self.shared.lower_type(from), self.module());
            offset = module.binary(
                BinaryOp::Mul,
                module.field(source.clone(), SLICE_START),
                module.width(module.types.part(array, 0)),
            );
            source = module.build(Op::Deref, vec![module.field(source, SLICE_DATA)], array);
        }
        if ty == TypeId::UNIT || source.ty == TypeId::UNIT {
            return Expr::UNIT;
        }
        if !source.is_place() {
            source = self.spill("elements", source, true);
        }
        self.shared.has_views = true;
        self.module().view(source, offset, ty)
    }

    /// `length` elements of `slice` from `start` on.
    pub(super) fn subslice(&mut self, slice: Expr, start: Expr, length: Expr) -> Expr {
        let module = self.module();
        let start = module.binary(
            BinaryOp::Add,
            module.field(slice.clone(), SLICE_START),
            start,
        );
        Expr::new(
            Op::Construct,
            vec![module.field(slice, SLICE_DATA), start, length],
            TypeId::SLICE,
        )
    }
}

/// Whether `slice` plainly covers all of its array.
pub(super) fn is_whole(module: &Module, slice: &Expr) -> bool {
    let [data, start, length] = slice.args.as_slice() else {
        return false;
    };
    let array = data
        .args
        .first()
        .filter(|_| matches!(data.op, Op::Address(_)));
    let count = array.and_then(|array| module.types.count(array.ty));
    start.bits() == Some(0)
        && (length.op == Op::Builtin(Builtin::ArrayLength)
            || count.is_some() && count == length.as_word())
}

/// The slice of the first `length` elements of the array that `pointer` refers to.
pub(super) fn slice_of(pointer: Expr, length: Expr) -> Expr {
    let data = if pointer.ty == TypeId::UNIT {
        Expr::leaf(Op::Undefined, TypeId::POINTER)
    } else {
        pointer
    };
    Expr::new(
        Op::Construct,
        vec![data, Expr::word(0), length],
        TypeId::SLICE,
    )
}

impl super::Lowering<'_, '_> {
    /// The slice of all of a run-time array.
    pub(super) fn whole_buffer(&self, array: Expr) -> Expr {
        let data = array.address(Mutable);
        let length = Expr::new(
            Op::Builtin(Builtin::ArrayLength),
            vec![data.clone()],
            TypeId::U32,
        );
        Expr::new(
            Op::Construct,
            vec![data, Expr::word(0), length],
            TypeId::SLICE,
        )
    }
}

#[cfg(test)]
mod tests {
    use crate::ir::tests::check;

    #[test]
    fn a_reference_in_sight_leaves_no_pointer() {
        check!("lower", Avoids("&"), |a, b, _| {
            let mut pair = [a, b];
            let second = &mut pair[1];
            *second += 1;
            pair[0] * pair[1]
        });
    }

    #[test]
    fn a_reference_to_a_copy_does_not_follow_the_original() {
        check!("lower", Adds("var value"), |a, b, _| {
            let mut n = a;
            let copy = &{ n };
            n += b;
            n - copy
        });
    }
}
