//! FXC orders the unsigned `x + a` and `x + b` by the constants `a` and `b` alone, and to it `x - 1`
//! is `x + 0xffffffff`. So it takes `min(len - 1, len)` for `len`.
//!
//! It does that after inlining and unrolling, when far more is constant than we know to be. So this
//! only asks what each value may be computed from, and hides an operand of a comparison, `min`, `max`
//! or `clamp` if it may hold a sum of something that another operand is computed from too.

use ferroshade_syntax::ast::BinaryOp;
use ferroshade_syntax::name::Map;

use crate::ir::{self, Builtin, Expr, Function, FunctionId, Module, Op, StmtKind, TypeId};
use crate::wgsl::Bodies;

/// A variable, a function's result, a global or the length of one.
type Node = usize;
/// The result of any built-in with effects.
const EFFECTS: Node = 0;

/// Sets of the values that FXC cannot know. Past 128 of them share bits, which only hides more.
#[derive(Clone, Copy, Default, PartialEq)]
struct Sources {
    all: u128,
    /// Those that have gone through an addition or subtraction.
    summed: u128,
}

/// The way from a node to an expression that reads it.
#[derive(Clone, Copy)]
struct Path {
    has_sum: bool,
    /// No comparison, index or rounding lies on it, behind which FXC sees no sum.
    is_clear: bool,
}

const DIRECT: Path = Path {
    has_sum: false,
    is_clear: true,
};

impl Sources {
    fn add(&mut self, other: Sources, path: Path) {
        self.all |= other.all;
        self.summed |= if path.has_sum { other.all } else { 0 };
        self.summed |= if path.is_clear { other.summed } else { 0 };
    }
}

pub struct Origins {
    /// The node of each function's result, which those of its variables follow.
    results: Map<FunctionId, Node>,
    sources: Vec<Sources>,
    unknowns: u32,
}

impl Origins {
    pub fn of(module: &Module, bodies: &Bodies, roots: &[FunctionId]) -> Origins {
        let (mut results, mut count) = (Map::default(), 1 + 2 * module.globals.len());
        for (id, function) in bodies {
            results.insert(*id, count);
            count += 1 + function.locals.len();
        }
        let mut origins = Origins {
            results,
            sources: vec![Sources::default(); count],
            unknowns: 0,
        };
        (0..1 + 2 * module.globals.len()).for_each(|node| origins.unknown(node));
        let mut readers = vec![Vec::new(); count];
        for (id, function) in bodies {
            origins.connect(module, *id, function, &mut readers);
            let params = origins.results[id] + 1..=origins.results[id] + function.params;
            params
                .filter(|_| roots.contains(id))
                .for_each(|node| origins.unknown(node));
        }
        origins.spread(&readers);
        origins
    }

    fn unknown(&mut self, node: Node) {
        self.sources[node].all |= 1 << (self.unknowns % u128::BITS);
        self.unknowns += 1;
    }

    /// Notes in `readers` where each value of the function `id` goes.
    fn connect(
        &mut self,
        module: &Module,
        id: FunctionId,
        function: &Function,
        readers: &mut [Vec<(Node, Path)>],
    ) {
        let (result, mut writes) = (self.results[&id], vec![0; function.locals.len()]);
        let mut flow = |value: &Expr, to: Node| {
            self.reads(module, result, value, DIRECT, &mut |from, path| {
                readers[from].push((to, path))
            })
        };
        let mut written_back = Vec::new();
        ir::each_stmt(&function.body, &mut |stmt| {
            stmt.each_write(&mut |local| writes[local as usize] += 1);
            match &stmt.kind {
                StmtKind::Assign([place, value]) => {
                    flow(value, node(result, place).unwrap_or(EFFECTS))
                }
                StmtKind::Return(value) => flow(value, result),
                _ => {}
            }
            for expr in stmt.exprs() {
                expr.each(&mut |call| {
                    if let Op::Call(callee) | Op::Invoke(callee) = call.op {
                        for (param, arg) in (self.results[&callee] + 1..).zip(&call.args) {
                            flow(arg, param);
                            if let Op::Address(_) = arg.op {
                                written_back
                                    .extend(node(result, &arg.args[0]).map(|to| (param, to)));
                            }
                        }
                    }
                });
            }
        });
        for (param, variable) in written_back {
            readers[param].push((variable, DIRECT));
        }
        // What changes, as a counter does, is unknown even if it is made of constants.
        for (local, writes) in writes.into_iter().enumerate() {
            let is_integer = !module.types.scalar(function.locals[local].ty).is_float();
            if is_integer && writes + usize::from(local < function.params) > 1 {
                self.unknown(result + 1 + local);
            }
        }
    }

    fn spread(&mut self, readers: &[Vec<(Node, Path)>]) {
        let mut changed: std::collections::VecDeque<Node> = (0..readers.len()).collect();
        let mut is_waiting = vec![true; readers.len()];
        while let Some(from) = changed.pop_front() {
            is_waiting[from] = false;
            for &(to, path) in &readers[from] {
                let (source, before) = (self.sources[from], self.sources[to]);
                self.sources[to].add(source, path);
                if self.sources[to] != before && !std::mem::replace(&mut is_waiting[to], true) {
                    changed.push_back(to);
                }
            }
        }
    }

    /// Calls `visit` on each node that `expr` is computed from, in the function of the node `result`.
    fn reads(
        &self,
        module: &Module,
        result: Node,
        expr: &Expr,
        mut path: Path,
        visit: &mut impl FnMut(Node, Path),
    ) {
        let is_float = |expr: &Expr| module.types.scalar(expr.ty).is_float();
        let blurred = Path {
            is_clear: false,
            ..path
        };
        match expr.op {
            Op::Call(callee) | Op::Invoke(callee) => return visit(self.results[&callee], path),
            Op::Effect(_) => return visit(EFFECTS, path),
            Op::Local(_) | Op::Global(_) => {
                return node(result, expr)
                    .into_iter()
                    .for_each(|it| visit(it, path));
            }
            Op::Builtin(Builtin::ArrayLength) => {
                return visit(
                    node(result, &expr.args[0].args[0]).map_or(EFFECTS, |global| global + 1),
                    path,
                );
            }
            Op::Index => {
                if !matches!(expr.root().op, Op::Global(_)) {
                    self.reads(module, result, &expr.args[1], blurred, visit);
                }
                return self.reads(module, result, &expr.args[0], path, visit);
            }
            Op::Binary(BinaryOp::Add | BinaryOp::Sub) if !is_float(expr) => {
                path.has_sum |= path.is_clear
            }
            Op::Binary(op) if op.is_comparison() => path = blurred,
            Op::Convert if is_float(&expr.args[0]) => path = blurred,
            _ => {}
        }
        for arg in &expr.args {
            self.reads(module, result, arg, path, visit);
        }
    }

    /// Hides the operands of `expr`, in the function `id`, that FXC might put in the wrong order.
    pub fn separate(&self, module: &Module, id: FunctionId, expr: &mut Expr) {
        use BinaryOp::{Ge, Gt, Le, Lt};
        let orders = matches!(
            expr.op,
            Op::Binary(Lt | Le | Gt | Ge)
                | Op::Builtin(Builtin::Min | Builtin::Max | Builtin::Clamp)
        );
        if !orders
            || module.types.scalar(expr.args[0].ty) != TypeId::U32
            || expr.args.iter().filter(|arg| !arg.is_constant()).count() < 2
        {
            return;
        }
        let sources_of = |operand| {
            let mut sources = Sources::default();
            self.reads(
                module,
                self.results[&id],
                operand,
                DIRECT,
                &mut |node, path| sources.add(self.sources[node], path),
            );
            sources
        };
        let mut sources: Vec<Sources> = expr.args.iter().map(sources_of).collect();
        for (position, operand) in expr.args.iter_mut().enumerate() {
            let own = std::mem::take(&mut sources[position]);
            let is_suspect = sources.iter().any(|other| own.summed & other.all != 0);
            // A hidden sum is related to nothing. A variable may be hidden already, and twice is once.
            if !(is_suspect && matches!(operand.op, Op::Binary(BinaryOp::Add | BinaryOp::Sub))) {
                sources[position] = own;
            }
            if is_suspect {
                super::hide(operand);
            }
        }
    }
}

/// The node of the variable or global that `place` is in, in the function of the node `result`.
fn node(result: Node, place: &Expr) -> Option<Node> {
    match place.root().op {
        Op::Local(local) => Some(result + 1 + local as usize),
        Op::Global(global) => Some(1 + 2 * global as usize),
        _ => None,
    }
}
