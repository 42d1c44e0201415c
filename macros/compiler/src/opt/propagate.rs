//! Replaces a variable by the constant or the other variable that it is known to hold.

use crate::ir::{
    Block, Builtin, Expr, Function, Local, LocalId, Module, Op, Stmt, StmtKind, Type, each_stmt,
};

struct Propagator<'m> {
    module: &'m Module,
    locals: &'m mut [Local],
    params: usize,
    /// What each variable holds, and the version that the source had at the time.
    known: Vec<Option<(Expr, u32)>>,
    /// How often each variable has been changed.
    versions: Vec<u32>,
    /// The variables that something was learnt of, in order.
    learnt: Vec<LocalId>,
}

pub fn propagate(module: &Module, function: &mut Function) {
    let count = function.locals.len();
    let (locals, params) = (&mut function.locals, function.params);
    Propagator {
        module,
        locals,
        params,
        known: vec![None; count],
        versions: vec![0; count],
        learnt: Vec::new(),
    }
    .block(&mut function.body);
}

impl Propagator<'_> {
    /// What is learnt in a block holds only there, since its end may be jumped to.
    fn block(&mut self, block: &mut Block) {
        let mark = self.learnt.len();
        for stmt in block {
            self.statement(stmt);
        }
        while self.learnt.len() > mark {
            let local = self.learnt.pop().unwrap_or_default();
            self.known[local as usize] = None;
        }
    }

    fn forget(&mut self, local: LocalId) {
        self.known[local as usize] = None;
        self.versions[local as usize] += 1;
    }

    fn statement(&mut self, stmt: &mut Stmt) {
        match &mut stmt.kind {
            StmtKind::Assign([place, value]) => {
                self.place(place);
                self.value(value);
            }
            StmtKind::Evaluate(value) | StmtKind::Return(value) => self.value(value),
            StmtKind::If(condition, [then, otherwise]) => {
                self.value(condition);
                // A branch that is known not to run must not spoil what is known.
                match condition.bits() {
                    Some(0) => then.clear(),
                    Some(_) => otherwise.clear(),
                    None => {}
                }
                self.block(then);
                return self.block(otherwise);
            }
            StmtKind::Loop(body, _) => {
                each_stmt(body, &mut |stmt| {
                    stmt.each_write(&mut |local| self.forget(local))
                });
                return self.block(body);
            }
            StmtKind::Block(_, body) => return self.block(body),
            _ => return,
        }
        stmt.each_write(&mut |local| self.forget(local));
        if let StmtKind::Assign(
            [
                Expr {
                    op: Op::Local(local),
                    ..
                },
                value,
            ],
        ) = &stmt.kind
        {
            self.learn(*local, value);
        }
    }

    fn learn(&mut self, local: LocalId, value: &Expr) {
        let types = &self.module.types;
        let is_worth_it = match value.op {
            Op::Literal(..) | Op::Undefined => true,
            Op::Local(source) => {
                let target = self.locals[local as usize].clone();
                let source_local = &mut self.locals[source as usize];
                if target.is_named
                    && self.versions[local as usize] == 1
                    && !source_local.is_named
                    && source as usize >= self.params
                {
                    (source_local.name, source_local.is_named) = (target.name, true);
                }
                source != local
            }
            Op::Zero | Op::Construct => {
                matches!(types.get(value.ty), Type::Vector(..)) && value.is_constant()
            }
            Op::Builtin(Builtin::ArrayLength) => !self.locals[local as usize].is_named,
            // Reading from the source is better than copying an array, or naming what has no name.
            Op::Global(_) | Op::Field(_) => {
                (types.contents(value.ty).array || !self.locals[local as usize].is_named)
                    && self.is_fixed(value)
                    && !value.mentions(local)
            }
            _ => false,
        };
        if is_worth_it {
            let version = value
                .root_local()
                .map_or(0, |source| self.versions[source as usize]);
            self.known[local as usize] = Some((value.clone(), version));
            self.learnt.push(local);
        }
    }

    /// Whether `place` is a member of a variable, or of a global that never changes.
    fn is_fixed(&self, place: &Expr) -> bool {
        match place.op {
            Op::Field(_) => self.is_fixed(&place.args[0]),
            Op::Global(id) => !self.module.global(id).space.is_writable(),
            op => matches!(op, Op::Local(_)),
        }
    }

    /// Works on the indices of a place that is written or whose address is taken.
    fn place(&mut self, place: &mut Expr) {
        if let Op::Field(_) | Op::Index = place.op {
            self.place(&mut place.args[0]);
            if let Some(index) = place.args.get_mut(1) {
                self.value(index);
                if let (Some(at), Some(count)) =
                    (index.as_word(), self.module.types.count(place.args[0].ty))
                    && at >= count
                {
                    place.args[1] = Expr::word(count - 1);
                }
            }
        }
    }

    fn value(&mut self, expr: &mut Expr) {
        match expr.op {
            Op::Local(local) => {
                if let Some((value, version)) = &self.known[local as usize]
                    && value
                        .root_local()
                        .is_none_or(|source| self.versions[source as usize] == *version)
                {
                    *expr = value.clone().at(expr.span);
                }
            }
            Op::Literal(..) | Op::Global(_) => {}
            Op::Address(_) => self.place(&mut expr.args[0]),
            _ => {
                let mut args = expr.args.as_mut_slice();
                while let [first, others @ ..] = args {
                    self.value(first);
                    args = others;
                }
                self.module.fold(expr);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::ir::tests::check;

    #[test]
    fn a_known_value_is_put_in() {
        check!("propagate", Adds("* 6u32"), |a, _, _| {
            let mut n = 2;
            n *= 3;
            a * n
        });
    }

    #[test]
    fn a_copy_outlasts_a_change_of_its_source() {
        check!("propagate", Avoids("return 0u32"), |a, b, _| {
            let mut n = a;
            let copy = n;
            for _ in 0..b {
                n += 2;
            }
            n - copy
        });
    }
}
