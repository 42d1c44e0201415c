//! Keeps the tag of an `Option<&T>` that a loop sets in the reference's index, as rustc does with
//! a null pointer. A search for the nearest hit then carries one variable fewer round its loop.

use ferroshade_syntax::ast::BinaryOp;

use crate::ir::{
    Block, Builtin, Expr, Function, LocalId, Module, Op, Stmt, StmtKind, TypeId, each_outer_loop,
    each_stmt, falls_through, replace_stmts,
};

/// The index that stands for `None`. No array is long enough to have it.
const NONE: u32 = u32::MAX;
/// How many statements after the tag the index may be set.
const REACH: usize = 8;

/// A variable that is set to 1 along with `index`, and to 0 without it.
#[derive(Clone, Copy)]
struct Niche {
    tag: LocalId,
    index: LocalId,
}

pub fn merge_tags(module: &Module, function: &mut Function) {
    if !function.locals.iter().any(|local| local.is_index) {
        return;
    }
    let (mut found, locals) = (Vec::new(), &function.locals);
    let mut search = |block: &Block| {
        for (position, stmt) in block.iter().enumerate() {
            let Some((tag, value)) = assignment(stmt) else {
                continue;
            };
            if value.ty == TypeId::U32 && value.bits() == Some(1) && tag as usize >= function.params
            {
                let later = block[position + 1..]
                    .iter()
                    .map_while(assignment)
                    .take(REACH);
                let mut indices = later
                    .map(|set| set.0)
                    .filter(|&local| locals[local as usize].is_index);
                found.extend(indices.next().map(|index| Niche { tag, index }));
            }
        }
    };
    each_outer_loop(&mut function.body, &mut |body| {
        each_stmt(body, &mut |stmt| stmt.blocks().iter().for_each(&mut search))
    });
    for niche in found {
        if niche.tag != niche.index && niche.holds_in(&function.body, false) {
            niche.merge(module, &mut function.body);
        }
    }
}

/// The variable that `stmt` sets as a whole, and its new value.
fn assignment(stmt: &Stmt) -> Option<(LocalId, &Expr)> {
    match &stmt.kind {
        StmtKind::Assign(
            [
                Expr {
                    op: Op::Local(local),
                    ..
                },
                value,
            ],
        ) if !value.has_effect() => Some((*local, value)),
        _ => None,
    }
}

impl Niche {
    /// If `expr` tests the tag, whether it holds for `Some`.
    fn test(self, expr: &Expr) -> Option<bool> {
        let (Op::Binary(op @ (BinaryOp::Eq | BinaryOp::Ne)), [tag, value]) =
            (expr.op, expr.args.as_slice())
        else {
            return None;
        };
        let bits = value
            .bits()
            .filter(|&bits| bits <= 1 && tag.op == Op::Local(self.tag))?;
        Some((op == BinaryOp::Eq) == (bits == 1))
    }

    /// Whether `expr` only tests the tag, and reads the index only if the tag `is_some`.
    fn allows(self, expr: &Expr, is_some: bool) -> bool {
        match expr.op {
            Op::Local(local) => local != self.tag && (is_some || local != self.index),
            Op::Address(_) if expr.args[0].root_local() == Some(self.index) => false,
            _ => self.test(expr).is_some() || expr.args.iter().all(|arg| self.allows(arg, is_some)),
        }
    }

    /// Whether `block` uses the two as an `Option`, given that the tag `is_some` at its start.
    fn holds_in(self, block: &Block, mut is_some: bool) -> bool {
        // The tag has been set to `Some`, and the index is yet to follow.
        let mut is_half_set = false;
        for stmt in block {
            let holds = match assignment(stmt) {
                Some((local, value)) if local == self.tag => {
                    let was_half_set = std::mem::replace(&mut is_half_set, value.bits() == Some(1));
                    is_some = false;
                    !was_half_set && matches!(value.bits(), Some(0 | 1))
                }
                Some((local, value)) if is_half_set => {
                    is_half_set = local != self.index;
                    !value.mentions(self.tag) && !value.mentions(self.index)
                }
                _ => !is_half_set && self.holds_at(stmt, &mut is_some),
            };
            if !holds {
                return false;
            }
        }
        !is_half_set
    }

    /// The same for a statement that is not to set either variable itself.
    fn holds_at(self, stmt: &Stmt, is_some: &mut bool) -> bool {
        let mut sets_index = false;
        stmt.each_write(&mut |local| sets_index |= local == self.index);
        if sets_index || !stmt.exprs().iter().all(|expr| self.allows(expr, *is_some)) {
            return false;
        }
        let keeps_tag = !stmt.writes(self.tag);
        *is_some &= keeps_tag;
        let (StmtKind::If(_, arms), Some(is_for_some)) = (
            &stmt.kind,
            stmt.exprs().first().and_then(|expr| self.test(expr)),
        ) else {
            return stmt
                .blocks()
                .iter()
                .all(|inner| self.holds_in(inner, *is_some));
        };
        let [some, none] = [!is_for_some, is_for_some].map(|arm| &arms[usize::from(arm)]);
        *is_some |= keeps_tag && !falls_through(none);
        self.holds_in(some, true) && self.holds_in(none, false)
    }

    fn merge(self, module: &Module, block: &mut Block) {
        let index = Expr::leaf(Op::Local(self.index), TypeId::U32);
        replace_stmts(block, &mut |mut stmt, out| {
            let value = match assignment(&stmt) {
                Some((local, value)) if local == self.tag && value.bits() == Some(1) => return,
                Some((local, _)) if local == self.tag => Expr::word(NONE),
                // An index that is out of range stays so, and is clamped where it is used.
                Some((local, value)) if local == self.index => module.builtin(
                    Builtin::Min,
                    vec![value.clone(), Expr::word(NONE - 1)],
                    TypeId::U32,
                ),
                _ => {
                    let mut retest = |expr: &mut Expr| {
                        if let Some(is_for_some) = self.test(expr) {
                            let op = if is_for_some {
                                BinaryOp::Ne
                            } else {
                                BinaryOp::Eq
                            };
                            *expr = module
                                .binary(op, index.clone(), Expr::word(NONE))
                                .at(expr.span);
                        }
                    };
                    stmt.exprs_mut()
                        .iter_mut()
                        .for_each(|expr| expr.rewrite(&mut retest));
                    return out.push(stmt);
                }
            };
            out.push(Stmt::assign(index.clone(), value, stmt.span));
        });
    }
}

#[cfg(test)]
mod tests {
    use crate::ir::tests::check;

    #[test]
    fn the_tag_is_kept_in_the_index() {
        check!("niche", Adds("4294967295u32"), |a, _, data| {
            let mut found = None;
            for item in data {
                if *item < a {
                    found = Some(item);
                }
            }
            match found {
                Some(item) => *item,
                None => 99,
            }
        });
    }
}
