//! Loops.

use ferroshade_syntax::ast::BinaryOp;
use ferroshade_syntax::name::Name;

use super::{Builder, Dest, Flow, Stop, Target};
use crate::ir::Mutability::Mutable;
use crate::ir::{Author, Expr, Label, StmtKind};
use crate::typeck::tree::{ExprId, Kind, LabelId, Pat};
use crate::typeck::{Head, Ty};

impl Builder<'_, '_, '_> {
    /// A loop around what `round` lowers, which is given the labels that leave and repeat it.
    fn repeatedly(&mut self, round: impl FnOnce(&mut Self, Label, Label) -> Flow<()>) -> Flow<()> {
        let (exit, next) = (self.function.label(), self.function.label());
        self.labelled(exit, |this| {
            let outer = std::mem::replace(&mut this.is_in_loop, true);
            let (body, _) = this.nested(|this| round(this, exit, next));
            this.is_in_loop = outer;
            let author = match this.frame.is_library {
                true => Author::Library,
                false => Author::User,
            };
            this.push(StmtKind::Loop(body, author));
            Err(Stop)
        })
    }

    pub(super) fn repeat_while(
        &mut self,
        id: LabelId,
        condition: Option<ExprId>,
        body: ExprId,
        dest: &Dest,
    ) -> Flow<()> {
        self.repeatedly(|this, exit, next| {
            this.with_target(
                Target {
                    id,
                    dest: dest.clone(),
                    exit,
                    next,
                },
                next,
                |this| {
                    if let Some(condition) = condition {
                        let (holds, bindings) = this.condition(condition)?;
                        this.branch(holds, |_| Ok(()), |this| this.jump(exit))?;
                        this.bind_all(bindings);
                    }
                    this.lower_into(body, &Dest::Nowhere)
                },
            )
        })
    }

    /// A loop that counts from `start` while the counter compares by `test` with `end`.
    pub(super) fn count(
        &mut self,
        name: Name,
        start: Expr,
        end: Expr,
        test: BinaryOp,
        body: impl FnOnce(&mut Self, Expr, Label, Label) -> Flow<()>,
    ) {
        let end = self.stable("end", end);
        // It changes only between rounds, when no Rust code can name it.
        let counter = self.spill(name, start, true);
        counter
            .root_local()
            .into_iter()
            .for_each(|local| self.function.locals[local as usize].is_named = true);
        let _ = self.repeatedly(|this, exit, next| {
            let goes_on = this.module().binary(test, counter.clone(), end);
            this.branch(goes_on, |_| Ok(()), |this| this.jump(exit))?;
            body(this, counter.clone(), exit, next)?;
            this.assign(
                counter.clone(),
                this.module()
                    .binary(BinaryOp::Add, counter.clone(), Expr::literal(1, counter.ty)),
            );
            Ok(())
        });
    }

    pub(super) fn for_loop(
        &mut self,
        id: LabelId,
        pat: &Pat,
        source: ExprId,
        body: ExprId,
    ) -> Flow<()> {
        let round = |this: &mut Self, item: Expr, ty: &Ty, exit, next| {
            this.with_target(
                Target {
                    id,
                    dest: Dest::Nowhere,
                    exit,
                    next,
                },
                next,
                |this| {
                    this.bind_irrefutable(pat, item, ty, usize::MAX)?;
                    this.lower_into(body, &Dest::Nowhere)
                },
            )
        };
        let (first, ty) = (self.function.locals.len(), self.ty(source));
        let value = self.value(source)?;
        self.visit(source)?;
        if let Some((start, end, test)) = self.bounds(source, &ty, &value) {
            let name = if let Pat::Bind { local, .. } = pat {
                self.frame.body.locals[*local].name
            } else {
                "i"
            };
            self.count(name, start, end, test, |this, counter, exit, next| {
                round(this, counter, &ty.args[0], exit, next)
            });
            return Ok(());
        }
        let program = &mut *self.shared.program;
        let [iterator_type, item_type] =
            ["iter::IntoIterator::IntoIter", "iter::IntoIterator::Item"].map(|path| {
                let assoc = Ty::new(Head::Assoc(program.language_item(path)), vec![ty.clone()]);
                program.concrete(&assoc, &[])
            });
        let option = Ty::new(
            Head::Adt(program.language_item("option::Option")),
            vec![item_type.clone()],
        );
        let iterator =
            self.call_language("iter::IntoIterator::into_iter", vec![ty], vec![value])?;
        let iterator = self.own("iter", iterator, first, false);
        self.repeatedly(|this, exit, next| {
            let pointer = this.address(iterator, &iterator_type, Mutable);
            let item =
                this.call_language("iter::Iterator::next", vec![iterator_type], vec![pointer])?;
            let item = this.stable("item", item);
            let (is_some, payload) = (
                this.is_variant(&item, &option, 1),
                this.field(item, &option, 1, 0).0,
            );
            this.branch(
                is_some,
                |this| round(this, payload, &item_type, exit, next),
                |this| this.jump(exit),
            )
        })
    }

    /// The bounds of a range of integers that a counter can run through without overflowing.
    fn bounds(&mut self, source: ExprId, ty: &Ty, range: &Expr) -> Option<(Expr, Expr, BinaryOp)> {
        let program = &mut *self.shared.program;
        let [open, closed] = ["ops::Range", "ops::RangeInclusive"]
            .map(|path| Head::Adt(program.language_item(path)));
        let is_fresh = matches!(self.frame.body.exprs[source].kind, Kind::Call(callee, _) if self.frame.body.exprs[callee].ty.head == Head::Item(program.language_item("ops::RangeInclusive::new")));
        if ty.head != open && !(ty.head == closed && is_fresh)
            || !ty.args[0].as_scalar()?.is_integer()
        {
            return None;
        }
        let (start, end) = (
            self.module().field(range.clone(), 0),
            self.module().field(range.clone(), 1),
        );
        let largest = end.ty.as_scalar()?.largest();
        match ty.head == open {
            true => Some((start, end, BinaryOp::Lt)),
            false => (end.bits()? != largest).then_some((start, end, BinaryOp::Le)),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::ir::tests::check;

    #[test]
    fn a_range_needs_no_iterator() {
        check!("lower", Avoids("Option"), |a, b, _| {
            let mut sum = 0;
            for i in a..b {
                if i % 3 == 0 {
                    continue;
                }
                sum += i;
            }
            sum
        });
    }
}
