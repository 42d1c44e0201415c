//! Loads memory that cannot change once, where Rust's references would load it at every use.
//!
//! Some drivers do this themselves. Others repeat each load, with its bounds check.

use ferroshade_syntax::ast::{BinaryOp, Span};
use ferroshade_syntax::name::{Name, intern};

use crate::ir::{
    Block, Builtin, Expr, Function, Module, Op, Space, Stmt, StmtKind, Type, each_expr,
};

/// How many statements a loaded value is kept for.
const REACH: usize = 24;

pub fn reuse(module: &Module, function: &mut Function) {
    let mut reads_globals = false;
    each_expr(&function.body, &mut |expr| {
        reads_globals |= matches!(expr.op, Op::Global(_))
    });
    if !reads_globals {
        return;
    }
    let mut body = std::mem::take(&mut function.body);
    let mut reuser = Reuser { module, function };
    let mut invariants = Vec::new();
    reuser.find_invariants(&body, false, &mut invariants);
    for load in invariants.into_iter().rev() {
        let span = reuser.function.span;
        reuser.keep(load, &mut body, 0, usize::MAX, span);
    }
    reuser.block(&mut body);
    function.body = body;
}

struct Reuser<'r> {
    module: &'r Module,
    function: &'r mut Function,
}

impl Reuser<'_> {
    /// Whether `expr` is a scalar or vector in a read-only buffer, or the length of a buffer.
    fn is_load(&self, expr: &Expr) -> bool {
        let Op::Global(id) = expr.root().op else {
            return matches!(expr.op, Op::Builtin(Builtin::ArrayLength));
        };
        let is_vector = |expr: &Expr| matches!(self.module.types.get(expr.ty), Type::Vector(..));
        (is_vector(expr) || expr.ty.is_scalar() && !expr.args.first().is_some_and(is_vector))
            && matches!(
                self.module.global(id).space,
                Space::Uniform | Space::Storage { writable: false }
            )
            && !expr.any(&mut |part| match part.op {
                Op::Global(id) => self.module.global(id).space.is_writable(),
                op => matches!(op, Op::Call(_)),
            })
    }

    /// Appends the outermost loads that `expr` is sure to make, and that `found` lacks.
    fn find_loads(&self, expr: &Expr, found: &mut Vec<Expr>) {
        if self.is_load(expr) {
            if !found.contains(expr) {
                found.push(expr.clone());
            }
        } else if let Op::Binary(BinaryOp::And | BinaryOp::Or) = expr.op {
            self.find_loads(&expr.args[0], found);
        } else if !matches!(expr.op, Op::Address(_)) {
            expr.args.iter().for_each(|arg| self.find_loads(arg, found));
        }
    }

    /// Finds the loads within loops that have no index. Those are safe to make before any test.
    fn find_invariants(&self, block: &[Stmt], is_in_loop: bool, found: &mut Vec<Expr>) {
        for stmt in block {
            if is_in_loop {
                for expr in stmt.exprs() {
                    self.find_loads(expr, found);
                }
                found.retain(|load| !is_indexed(load));
            }
            let is_in_loop = is_in_loop || matches!(stmt.kind, StmtKind::Loop(..));
            for inner in stmt.blocks() {
                self.find_invariants(inner, is_in_loop, found);
            }
        }
    }

    /// Keeps each element that a statement loads, if that or a later one loads it again.
    fn block(&mut self, block: &mut Block) {
        let mut position = 0;
        while let Some(stmt) = block.get(position) {
            let (mut loads, span) = (Vec::new(), stmt.span);
            for expr in stmt.exprs() {
                self.find_loads(expr, &mut loads);
            }
            loads.retain(is_indexed);
            for load in loads {
                let load = self
                    .whole_struct(&load, &mut block[position..])
                    .unwrap_or(load);
                if count_uses(&mut block[position..], &load) > 1 {
                    self.keep(load, block, position, REACH, span);
                    position += 1;
                }
            }
            for inner in block[position].blocks_mut() {
                self.block(inner);
            }
            position += 1;
        }
    }

    /// The struct that `load` is a field of, if `block` loads every field. One load of it is cheaper.
    fn whole_struct(&self, load: &Expr, block: &mut [Stmt]) -> Option<Expr> {
        let whole = load.args.first()?;
        let Type::Struct { members, .. } = self.module.types.get(whole.ty) else {
            return None;
        };
        (0..members.len() as u32)
            .map(|position| self.module.field(whole.clone(), position))
            .all(|field| self.is_load(&field) && count_uses(block, &field) > 0)
            .then(|| whole.clone())
    }

    /// Puts `load` into a new variable at `position`, and uses that in the statements after it.
    fn keep(&mut self, load: Expr, block: &mut Block, position: usize, reach: usize, span: Span) {
        let kept = self.function.temporary(self.name(&load), load.ty);
        let mut is_used = false;
        each_use(&mut block[position..], reach, &load, &mut |expr| {
            (*expr, is_used) = (kept.clone().at(expr.span), true)
        });
        if is_used {
            block.insert(position, Stmt::assign(kept, load, span));
        }
    }

    fn name(&self, load: &Expr) -> Name {
        let part = |suffix: &str| intern(&format!("{}_{suffix}", self.name(&load.args[0])));
        match load.op {
            Op::Global(id) => self.module.global(id).name,
            Op::Field(position)
                if let Type::Struct { members, .. } = self.module.types.get(load.args[0].ty) =>
            {
                members[position as usize].0
            }
            Op::Address(_) => self.name(&load.args[0]),
            Op::Builtin(_) => part("len"),
            Op::Field(_) | Op::Index => part("item"),
            _ => "value",
        }
    }
}

fn is_indexed(load: &Expr) -> bool {
    load.any(&mut |part| matches!(part.op, Op::Index))
}

fn count_uses(block: &mut [Stmt], load: &Expr) -> u32 {
    let mut count = 0;
    each_use(block, REACH, load, &mut |_| count += 1);
    count
}

/// Visits the copies of `load` in the first `reach` statements of `block`, until one changes a
/// variable that it depends on.
fn each_use(block: &mut [Stmt], reach: usize, load: &Expr, visit: &mut dyn FnMut(&mut Expr)) {
    fn within(expr: &mut Expr, load: &Expr, visit: &mut dyn FnMut(&mut Expr)) {
        if expr == load {
            visit(expr);
        } else if !matches!(expr.op, Op::Address(_)) {
            for arg in &mut expr.args {
                within(arg, load, visit);
            }
        }
    }
    for stmt in block.iter_mut().take(reach) {
        let is_last = load.any(&mut |part| matches!(part.op, Op::Local(id) if stmt.writes(id)));
        // A loop's first statement also runs after its last.
        if is_last && matches!(stmt.kind, StmtKind::Loop(..)) {
            return;
        }
        for expr in stmt.exprs_mut() {
            within(expr, load, visit);
        }
        for inner in stmt.blocks_mut() {
            each_use(inner, reach, load, visit);
        }
        if is_last {
            return;
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::ir::tests::check;

    #[test]
    fn a_load_is_kept_until_its_index_changes() {
        check!("reuse", Removes("data@"), |a, b, data| {
            let mut i = (a & 3) as usize;
            let square = data[i] * data[i];
            i += (b & 3) as usize;
            square + data[i]
        });
    }
}
