//! Constants as patterns, which Rust compares by their structure and not through `PartialEq`.

use ferroshade_syntax::ast::BinaryOp;

use super::{Builder, Flow};
use crate::ir::{Expr, SLICE_LEN, Scalar, TypeId};
use crate::typeck::{Head, Ty};

/// A longer array is compared in a loop.
const MAX_WRITTEN: u32 = 32;

impl Builder<'_, '_, '_> {
    /// Whether `place`, of type `ty`, matches `constant`.
    pub(super) fn equals_constant(&mut self, place: Expr, constant: Expr, ty: &Ty) -> Flow<Expr> {
        match ty.head {
            Head::Str => {
                self.read_text()?;
                let bytes = Ty::new(Head::Slice, vec![Ty::scalar(Scalar::U8)]);
                self.equals_constant(place, constant, &bytes)
            }
            _ if place.ty.is_scalar() => Ok(self.module().binary(BinaryOp::Eq, place, constant)),
            Head::Ref(_) => {
                let target = &ty.args[0];
                let [place, constant] =
                    [place, constant].map(|side| self.dereference(side, target));
                self.equals_constant(place, constant, target)
            }
            Head::Array => {
                let count = match ty.args[1].head {
                    Head::Const(count) => count as u32,
                    _ => 0,
                };
                self.equal_elements([place, constant], ty, count)
            }
            Head::Slice => {
                let [own, wanted] =
                    [&place, &constant].map(|side| self.module().field(side.clone(), SLICE_LEN));
                let count = wanted.as_word().ok_or_else(|| self.shared.abandon())?;
                let is_as_long = self.module().binary(BinaryOp::Eq, own, wanted);
                let elements = self.equal_elements([place, constant], ty, count)?;
                Ok(self.both(is_as_long, elements))
            }
            Head::Adt(def) if self.shared.is_enum(ty) => {
                // In a loop over an array, the constant's variant changes from round to round.
                let tag = self.tag(constant.clone()).as_word();
                let variants = match tag.and_then(|tag| self.shared.variant_of(def, tag)) {
                    Some(known) => known..known + 1,
                    None => 0..self.shared.program.adt(def).variants.len() as u32,
                };
                let mut any = Expr::boolean(false);
                for variant in variants {
                    let [own, wanted] =
                        [&place, &constant].map(|side| self.is_variant(side, ty, variant));
                    let fields = self.equal_fields([&place, &constant], ty, variant)?;
                    let this = self.both(self.both(own, wanted), fields);
                    any = self.module().binary(BinaryOp::Or, any, this);
                }
                Ok(any)
            }
            _ => self.equal_fields([&place, &constant], ty, 0),
        }
    }

    fn equal_fields(&mut self, sides: [&Expr; 2], ty: &Ty, variant: u32) -> Flow<Expr> {
        let mut all = Expr::boolean(true);
        for position in 0..self.shared.layout(ty, variant).len() as u32 {
            let [(own, ty), (wanted, _)] =
                sides.map(|side| self.field(side.clone(), ty, variant, position));
            let equal = self.equals_constant(own, wanted, &ty)?;
            all = self.both(all, equal);
        }
        Ok(all)
    }

    /// Compares the first `count` elements of two arrays or slices.
    fn equal_elements(&mut self, sides: [Expr; 2], ty: &Ty, count: u32) -> Flow<Expr> {
        let element = self.shared.lower_type(&ty.args[0]);
        let compare = |this: &mut Self, all: Expr, index: Expr| {
            let [own, wanted] = sides
                .clone()
                .map(|side| this.element(side, ty, index.clone()));
            let equal = this.equals_constant(own, wanted, &ty.args[0])?;
            Ok(this.both(all, equal))
        };
        let count = if element == TypeId::UNIT {
            count.min(1)
        } else {
            count
        };
        // The length of a slice in the constant has to be known.
        if count <= MAX_WRITTEN || self.module().types.contents(element).pointer {
            return (0..count).try_fold(Expr::boolean(true), |all, at| {
                compare(self, all, Expr::word(at))
            });
        }
        let same = self.spill("same", Expr::boolean(true), false);
        self.count(
            "i",
            Expr::word(0),
            Expr::word(count),
            BinaryOp::Lt,
            |this, index, _, _| {
                let all = compare(this, same.clone(), index)?;
                this.assign(same.clone(), all);
                Ok(())
            },
        );
        Ok(same)
    }
}

#[cfg(test)]
mod tests {
    use crate::ir::tests::check;

    #[test]
    fn a_long_constant_is_compared_in_a_loop() {
        check!("lower", Adds("same"), |a, b, _| {
            const NONES: [Option<u32>; 40] = [None; 40];
            let mut all = NONES;
            all[a as usize] = b.checked_sub(2);
            u32::from(matches!(all, NONES))
        });
    }
}
