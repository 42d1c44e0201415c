//! The functions that a shader needs, in the order in which WGSL wants them.
//!
//! Much Rust recurses only on paper: `from_seed` calls `seed_from_u64(0)`, or a branch for wider
//! types calls the function for `u64`. So before a cycle is refused, its calls with constant
//! arguments are run at build time.

use ferroshade_syntax::ast::Span;

use super::Lowering;
use crate::error::recursion;
use crate::ir::{self, Expr, FunctionId, Module, Op, Space, TypeId};
use crate::opt::evaluate::Machine;

#[derive(Default)]
struct Walk {
    /// The functions that are finished, each after those that it calls.
    order: Vec<FunctionId>,
    is_seen: Vec<bool>,
    stack: Vec<FunctionId>,
    /// The call that closes each cycle, and its functions from the one that is called.
    cycles: Vec<(Span, Vec<FunctionId>)>,
}

impl Lowering<'_, '_> {
    /// The functions that `roots` reach, each after those that it calls. Reports recursion.
    pub fn reachable(&mut self, roots: &[FunctionId]) -> Vec<FunctionId> {
        loop {
            let walk = self.walk(roots);
            let mut members = walk.cycles.iter().flat_map(|cycle| &cycle.1);
            if members.any(|&id| self.run_constant_calls(id)) {
                continue;
            }
            for (call, cycle) in walk.cycles {
                let function = &mut self.module.functions[cycle[0] as usize];
                function.is_broken = true;
                let message = recursion(function.name);
                self.refuse(call, message);
            }
            return walk.order;
        }
    }

    fn walk(&mut self, roots: &[FunctionId]) -> Walk {
        let mut walk = Walk::default();
        for &root in roots {
            self.reach(root, Span::NONE, &mut walk);
        }
        walk
    }

    fn reach(&mut self, id: FunctionId, call: Span, walk: &mut Walk) {
        walk.is_seen.resize(self.module.functions.len(), false);
        if std::mem::replace(&mut walk.is_seen[id as usize], true) {
            let start = walk.stack.iter().position(|&open| open == id);
            let cycle = start.map(|start| (call, walk.stack[start..].to_vec()));
            return walk.cycles.extend(cycle);
        }
        let (mut calls, mut routines) = (Vec::new(), Vec::new());
        ir::each_expr(&self.module.functions[id as usize].body, &mut |expr| {
            if let Op::Call(callee) | Op::Invoke(callee) = expr.op {
                calls.push((callee, expr.span));
            } else if let Some(path) = ir::routine::of(expr) {
                routines.push(path);
            }
        });
        let routines = routines.into_iter().filter_map(|path| self.routine(path));
        calls.extend(routines.map(|id| (id, Span::NONE)));
        walk.stack.push(id);
        for (callee, span) in calls {
            self.reach(callee, span, walk);
        }
        walk.order.extend(walk.stack.pop());
    }

    pub(super) fn routine(&mut self, path: &'static str) -> Option<FunctionId> {
        if !self.module.routines.contains_key(path) {
            let (def, site) = (self.program.language_item(path), self.site);
            let id = self.lower_plain(def)?;
            self.site = site;
            self.module.routines.insert(path, id);
        }
        self.module.routines.get(path).copied()
    }

    /// Replaces the calls in the function `id` that can be run now. Gives whether it had any.
    fn run_constant_calls(&mut self, id: FunctionId) -> bool {
        let mut function = self.module.functions[id as usize].clone();
        let mut has_changed = false;
        ir::replace_stmts(&mut function.body, &mut |mut stmt, out| {
            let mut run = |expr: &mut Expr| {
                if let Some(value) = result(&self.module, expr) {
                    (*expr, has_changed) = (value, true);
                }
            };
            if !matches!(stmt.kind, ir::StmtKind::Evaluate(_)) {
                stmt.exprs_mut()
                    .iter_mut()
                    .for_each(|it| it.rewrite(&mut run));
            }
            out.push(stmt);
        });
        if has_changed {
            self.finish(&mut function);
            self.module.functions[id as usize] = function;
        }
        has_changed
    }
}

/// What `call` gives, if it is a call whose result the program alone decides.
fn result(module: &Module, call: &Expr) -> Option<Expr> {
    let (Op::Call(id) | Op::Invoke(id)) = call.op else {
        return None;
    };
    let args = call.args.iter().map(|arg| module.constant(arg).cloned());
    let args = args.collect::<Option<_>>()?;
    if call.ty == TypeId::UNIT || !is_closed(module, id, &mut Vec::new()) {
        return None;
    }
    let outcome = Machine::new(module, call.span).evaluate(&module.functions[id as usize], args);
    Some(outcome.ok()?.0)
}

/// Whether the function `id`, and all that it calls, use nothing but their arguments and constants.
fn is_closed(module: &Module, id: FunctionId, seen: &mut Vec<FunctionId>) -> bool {
    // The interpreter gives up if it comes to a panic.
    if seen.contains(&id) || module.routines.get("log::check_fail") == Some(&id) {
        return true;
    }
    seen.push(id);
    let function = &module.functions[id as usize];
    let mut is_so = !function.is_broken;
    ir::each_expr(&function.body, &mut |expr| {
        is_so &= match expr.op {
            Op::Global(global) => matches!(module.global(global).space, Space::Constant(_)),
            Op::Call(callee) | Op::Invoke(callee) => is_closed(module, callee, seen),
            op => !matches!(op, Op::Effect(_)),
        };
    });
    is_so
}
