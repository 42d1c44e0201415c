//! References that a cast of a raw pointer makes. Each has to be a place that a shader can name.

use ferroshade_syntax::ast::{BinaryOp, Span};

use super::place::slice_of;
use super::{Builder, Flow, mutability};
use crate::ir::{Expr, Op, Type, TypeId};
use crate::typeck::{Head, Ty};

impl Builder<'_, '_, '_> {
    /// The reference of type `to` to the same address as `pointer`, which has the type `from`.
    pub(super) fn cast_reference(&mut self, pointer: Expr, from: &Ty, to: &Ty) -> Flow<Expr> {
        let [source, target] = [from, to].map(|ty| self.shared.unwrapped(&ty.args[0]));
        let place = self.dereference(pointer, source);
        if (from.head == Head::Ref(true) || to.head == from.head)
            && let Some(place) = self.seen_as(place, source, target)?
        {
            return Ok(self.address(place, target, mutability(to)));
        }
        let [from, to] = [from, to].map(|ty| self.shared.program.display(&ty.args[0]));
        let message = format!(
            "a shader cannot see a `{from}` in place as a `{to}`, since a GPU has no addresses; convert the value, with `transmute`, `to_bits` or `from_le_bytes`"
        );
        Err(self.shared.refuse(Span::NONE, message))
    }

    /// The place of type `to` that starts where `place`, of type `from`, does.
    fn seen_as(&mut self, place: Expr, from: &Ty, to: &Ty) -> Flow<Option<Expr>> {
        // An array that may be an element of another is left out: the pointer may be to all of them.
        let is_whole = match from.head {
            Head::Array => matches!(place.op, Op::Local(_) | Op::Global(_) | Op::Field(_)),
            head => head == Head::Slice,
        };
        if is_whole && self.are_alike(&from.args[0], to) {
            return Ok(Some(self.element(place, from, Expr::word(0))));
        }
        if to.head != Head::Array {
            return Ok(None);
        }
        let (leaf, wanted) = self.innermost(to);
        let (own, held) = match self.components(from, &leaf)? {
            Some(count) => (leaf.clone(), count),
            None => self.innermost(from),
        };
        if !self.are_alike(&own, &leaf) {
            return Ok(None);
        }
        if wanted <= held {
            return Ok(Some(self.view(place, from, to)));
        }
        let Some((array, index)) = self.array_around(place) else {
            return Ok(None);
        };
        let module = self.module();
        let (width, room) = (
            module.width(module.types.part(array.ty, 0)),
            module.types.count(array.ty).map_or(u64::MAX, u64::from),
        );
        // A vector is one element of its array, however many it has itself.
        if width.as_word().map(u64::from) != Some(held) || room.saturating_mul(held) < wanted {
            return Ok(None);
        }
        let offset = module.binary(BinaryOp::Mul, index, width);
        let view = self.view(array, &Ty::UNIT, to);
        Ok(Some(self.module().view(view.clone(), offset, view.ty)))
    }

    /// What the arrays in `ty` hold at last, and how many of those it has room for.
    fn innermost(&self, ty: &Ty) -> (Ty, u64) {
        let ty = self.shared.unwrapped(ty);
        let count = match (ty.head, ty.args.last().map(|last| last.head)) {
            (Head::Array, Some(Head::Const(count))) => count as u64,
            (Head::Slice, _) => u64::MAX,
            _ => return (ty.clone(), 1),
        };
        let (leaf, each) = self.innermost(&ty.args[0]);
        (leaf, count.saturating_mul(each))
    }

    /// How many `scalar`s `ty` is under rustc too, if it is a vector or matrix of them.
    fn components(&mut self, ty: &Ty, scalar: &Ty) -> Flow<Option<u64>> {
        let lowered = self.shared.lower_type(ty);
        let (&Type::Vector(count, _) | &Type::Matrix(count, _)) = self.module().types.get(lowered)
        else {
            return Ok(None);
        };
        let part = self.shared.field_types(ty, 0).swap_remove(0);
        let each = match self.components(&part, scalar)? {
            // A column of three may be padded.
            Some(3) if self.host_layout(&part)?.size != 3 * self.host_layout(scalar)?.size => None,
            None => {
                (part == *scalar && part.as_scalar().is_some() && part != Ty::BOOL).then_some(1)
            }
            rows => rows,
        };
        Ok(each.map(|each| each * u64::from(count)))
    }

    /// The array of which `place` plainly is an element, and its index.
    fn array_around(&self, mut place: Expr) -> Option<(Expr, Expr)> {
        let (Op::Index, [array, index]) = (place.op, place.args.as_mut_slice()) else {
            return None;
        };
        let is_array = matches!(self.module().types.get(array.ty), Type::Array(..));
        (is_array && array.is_place()).then(|| (array.take(), index.take()))
    }

    /// The slice, of type `ty`, of `length` elements from the one that `first` refers to.
    pub(super) fn slice_from(&mut self, first: Expr, length: Expr, ty: &Ty) -> Flow<Expr> {
        let place = self.dereference(first, &ty.args[0].args[0]);
        if place.ty == TypeId::UNIT {
            return Ok(slice_of(place, length));
        }
        let Some((array, index)) = self.array_around(place) else {
            let message = "a shader can make a slice only of a pointer that comes straight from `as_ptr`, since a GPU has no addresses; keep the slice, and take a range of it";
            return Err(self.shared.refuse(Span::NONE, message));
        };
        let all = slice_of(
            self.address(array, &Ty::UNIT, mutability(ty)),
            Expr::word(0),
        );
        Ok(self.subslice(all, index, length))
    }
}
