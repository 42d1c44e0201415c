//! Patterns. Matching has no effect, so a pattern becomes a condition and a list of bindings.

use ferroshade_syntax::ast::BinaryOp;

use super::place::slice_of;
use super::{Builder, Flow};
use crate::ir::Mutability::{self, Mutable};
use crate::ir::{Expr, SLICE_LEN};
use crate::typeck::tree::{Body, ExprId, Kind, LocalId, Pat, Site};
use crate::typeck::{Head, Ty};

/// An or-pattern that binds variables is spelt out, up to this many ways to match.
const MAX_WAYS: usize = 256;

/// The value that each variable of a pattern is to get.
pub(super) type Bindings = Vec<(LocalId, Expr)>;

/// One way for a pattern to match.
#[derive(Clone)]
pub(super) struct Way {
    condition: Expr,
    bindings: Bindings,
}

impl Builder<'_, '_, '_> {
    /// The place that is matched, and its type.
    pub(super) fn scrutinee(&mut self, id: ExprId, pats: &[&Pat]) -> Flow<(Expr, Ty)> {
        let (body, ty) = (self.frame.body.clone(), self.ty(id));
        let is_mutable = pats.iter().any(|pat| body.borrows_mutably(pat));
        let place = self.place(id, Mutability::of(is_mutable))?;
        Ok((self.fixed(place), ty))
    }

    fn ways(&mut self, pat: &Pat, place: &Expr, ty: &Ty) -> Flow<Vec<Way>> {
        let held = self.frame.body.part(Site::pat(pat));
        let held = held.map(|part| self.frame.slots[part].clone());
        let place = held.as_ref().unwrap_or(place);
        let always = Way {
            condition: Expr::boolean(true),
            bindings: Vec::new(),
        };
        let only_if = |condition| {
            vec![Way {
                condition,
                bindings: Vec::new(),
            }]
        };
        Ok(match pat {
            Pat::Wild => vec![always],
            Pat::Bind {
                local,
                by_ref,
                inner,
            } => {
                let is_mutable = self.frame.body.locals[*local].ty.head == Head::Ref(true);
                let value = if *by_ref {
                    self.address(place.clone(), ty, Mutability::of(is_mutable))
                } else {
                    place.clone()
                };
                let mut ways = inner
                    .as_ref()
                    .map_or(Ok(vec![always]), |inner| self.ways(inner, place, ty))?;
                ways.iter_mut()
                    .for_each(|way| way.bindings.push((*local, value.clone())));
                ways
            }
            Pat::Value(value) => {
                self.is_matching = true;
                let value = self.value(*value);
                self.is_matching = false;
                only_if(self.equals_constant(place.clone(), value?, ty)?)
            }
            Pat::Range {
                start,
                end,
                inclusive,
            } => {
                let mut condition = Expr::boolean(true);
                for (bound, op) in [
                    (start, BinaryOp::Ge),
                    (
                        end,
                        if *inclusive {
                            BinaryOp::Le
                        } else {
                            BinaryOp::Lt
                        },
                    ),
                ] {
                    let Some(bound) = bound else { continue };
                    let bound = self.value(*bound)?;
                    condition =
                        self.both(condition, self.module().binary(op, place.clone(), bound));
                }
                only_if(condition)
            }
            Pat::Deref(inner) => {
                let target = self.dereference(place.clone(), &ty.args[0]);
                self.ways(inner, &target, &ty.args[0])?
            }
            Pat::Fields(variant, fields) => {
                let mut ways = only_if(self.is_variant(place, ty, *variant));
                for (position, pat) in fields {
                    let (part, ty) = self.field(place.clone(), ty, *variant, *position);
                    ways = self.and_also(ways, pat, &part, &ty)?;
                }
                ways
            }
            Pat::Slice { front, rest, back } => {
                self.slice_ways(front, rest.as_deref(), back, place, ty)?
            }
            Pat::Or(cases) => {
                let mut ways = Vec::new();
                for case in cases {
                    ways.extend(self.ways(case, place, ty)?);
                }
                if !self.retries_guard && ways.iter().all(|way| way.bindings.is_empty()) {
                    let either = |a, b| self.module().binary(BinaryOp::Or, a, b);
                    ways = only_if(
                        ways.into_iter()
                            .map(|way| way.condition)
                            .fold(Expr::boolean(false), either),
                    );
                }
                ways
            }
        })
    }

    pub(super) fn both(&self, a: Expr, b: Expr) -> Expr {
        self.module().binary(BinaryOp::And, a, b)
    }

    fn and_also(&mut self, mut ways: Vec<Way>, pat: &Pat, place: &Expr, ty: &Ty) -> Flow<Vec<Way>> {
        let others = self.ways(pat, place, ty)?;
        if ways.len() * others.len() > MAX_WAYS {
            let message = format!(
                "this pattern can bind its variables in more than {MAX_WAYS} ways, which is the limit; split it into nested matches"
            );
            return Err(self.shared.refuse(self.shared.site, message));
        }
        if let ([way], [other]) = (ways.as_mut_slice(), others.as_slice()) {
            way.condition = self.both(way.condition.take(), other.condition.clone());
            way.bindings.extend_from_slice(&other.bindings);
            return Ok(ways);
        }
        let combine = |a: &Way, b: &Way| Way {
            condition: self.both(a.condition.clone(), b.condition.clone()),
            bindings: [&a.bindings[..], &b.bindings].concat(),
        };
        Ok(ways
            .iter()
            .flat_map(|a| others.iter().map(move |b| combine(a, b)))
            .collect())
    }

    pub(super) fn is_variant(&mut self, place: &Expr, ty: &Ty, variant: u32) -> Expr {
        match ty.head {
            Head::Adt(def) if self.shared.program.adt(def).variants.len() > 1 => {
                let wanted = self.shared.variant_tag(def, variant);
                self.module()
                    .binary(BinaryOp::Eq, self.tag(place.clone()), wanted)
            }
            _ => Expr::boolean(true),
        }
    }

    fn slice_ways(
        &mut self,
        front: &[Pat],
        rest: Option<&Pat>,
        back: &[Pat],
        place: &Expr,
        ty: &Ty,
    ) -> Flow<Vec<Way>> {
        let fixed = (front.len() + back.len()) as u32;
        let length = match ty.args.get(1).map(|length| length.head) {
            Some(Head::Const(length)) => Expr::word(length as u32),
            _ => self.module().field(place.clone(), SLICE_LEN),
        };
        let condition = self.module().binary(
            if rest.is_some() {
                BinaryOp::Ge
            } else {
                BinaryOp::Eq
            },
            length.clone(),
            Expr::word(fixed),
        );
        let mut ways = vec![Way {
            condition,
            bindings: Vec::new(),
        }];
        let from_end = |this: &Self, count: u32| {
            this.module()
                .binary(BinaryOp::Sub, length.clone(), Expr::word(count))
        };
        for (position, pat) in (0..).zip(front.iter().chain(back)) {
            let index = if (position as usize) < front.len() {
                Expr::word(position)
            } else {
                from_end(self, fixed - position)
            };
            let element = self.element(place.clone(), ty, index);
            ways = self.and_also(ways, pat, &element, &ty.args[0])?;
        }
        let Some(rest @ Pat::Bind { .. }) = rest else {
            return Ok(ways);
        };
        let (start, count) = (front.len() as u32, from_end(self, fixed));
        let (Head::Array, Some(count)) = (ty.head, count.as_word()) else {
            let middle = self.subslice(place.clone(), Expr::word(start), count);
            return self.and_also(ways, rest, &middle, ty);
        };
        let middle_type = Ty::array(ty.args[0].clone(), count.into());
        let whole = slice_of(self.address(place.clone(), ty, Mutable), length);
        let tail = self.subslice(whole, Expr::word(start), Expr::word(count));
        let slice = Ty::new(Head::Slice, vec![ty.args[0].clone()]);
        let middle = self.view(tail, &slice, &middle_type);
        self.and_also(ways, rest, &middle, &middle_type)
    }

    /// Whether `pat` and its guard match, and the bindings that are still to be made if so.
    pub(super) fn test(
        &mut self,
        pat: &Pat,
        guard: Option<ExprId>,
        place: &Expr,
        ty: &Ty,
    ) -> Flow<(Expr, Bindings)> {
        // Rust runs a guard again for each case of an or-pattern that matches, which shows if it
        // has an effect.
        let retries_guard = guard.is_some_and(|guard| !self.only_reads(guard));
        let outer = std::mem::replace(&mut self.retries_guard, retries_guard);
        let ways = self.ways(pat, place, ty);
        self.retries_guard = outer;
        let mut ways = ways?;
        let guarded = |this: &mut Self, way: Way| match guard {
            // A guard sees the variables as views of the matched value.
            Some(guard) => this
                .short_circuit(BinaryOp::And, way.condition, |this| {
                    way.bindings
                        .iter()
                        .for_each(|(local, value)| this.frame.slots[*local] = value.clone());
                    this.condition(guard)
                })
                .map(|(condition, more)| (condition, [way.bindings, more].concat())),
            None => Ok((way.condition, way.bindings)),
        };
        if ways.len() == 1 {
            return guarded(self, ways.remove(0));
        }
        let matched = self.spill("matched", Expr::boolean(false), false);
        // The guard is lowered for each way, and what it binds has to reach the arm from all.
        let mut locals = pat.bindings();
        locals.extend(
            guard
                .iter()
                .flat_map(|&guard| let_bindings(&self.frame.body, guard)),
        );
        let joined = self.join(&locals);
        for way in ways {
            let attempt = |this: &mut Self| {
                let (condition, bindings) = guarded(this, way)?;
                let keep = |this: &mut Self| {
                    this.bind_all(bindings);
                    this.assign(matched.clone(), Expr::boolean(true));
                    Ok(())
                };
                this.branch(condition, keep, |_| Ok(()))
            };
            self.branch(matched.clone(), |_| Ok(()), attempt)?;
        }
        for (local, variable) in self
            .frame
            .joined
            .iter()
            .filter(|known| locals.contains(&known.0))
        {
            self.frame.slots[*local] = variable.clone();
        }
        self.frame.joined.truncate(joined);
        Ok((matched, Vec::new()))
    }

    /// Whether `expr` plainly has no effect.
    fn only_reads(&mut self, expr: ExprId) -> bool {
        match self.frame.body.clone().exprs[expr].kind {
            Kind::Literal(_) | Kind::Local(_) | Kind::Constant(_) | Kind::Param(_) => true,
            Kind::Field(inner, _) | Kind::Cast(inner) => self.only_reads(inner),
            Kind::Deref(inner) if matches!(self.ty(inner).head, Head::Ref(_)) => {
                self.only_reads(inner)
            }
            Kind::Deref(inner) | Kind::Unary(_, inner) => self.is_inert(inner),
            Kind::Binary(_, left, right) | Kind::Index(left, right) => {
                self.is_inert(left) && self.is_inert(right)
            }
            _ => false,
        }
    }

    /// Whether `operand` has no effect, and leads to nothing that an overloaded operator could change.
    fn is_inert(&mut self, operand: ExprId) -> bool {
        let mut ty = self.ty(operand);
        while ty.head == Head::Ref(false) {
            ty = ty.args[0].clone();
        }
        let lowered = self.shared.lower_type(&ty);
        let contents = self.module().types.contents(lowered);
        !contents.pointer && !contents.atomic && self.only_reads(operand)
    }
}

/// The variables that the `let`s of `condition` bind.
fn let_bindings(body: &Body, condition: ExprId) -> Vec<LocalId> {
    match &body.exprs[condition].kind {
        Kind::Let(pat, _) => pat.bindings(),
        Kind::Binary(BinaryOp::And, left, right) => [*left, *right]
            .map(|side| let_bindings(body, side))
            .concat(),
        _ => Vec::new(),
    }
}

#[cfg(test)]
mod tests {
    use crate::ir::tests::check;

    #[test]
    fn a_rest_is_a_view_of_its_array() {
        check!("lower", Adds("view<[u32; 7]>(data"), |a, _, data| {
            let [_, rest @ ..] = data;
            rest[(a % 7) as usize]
        });
    }
}
