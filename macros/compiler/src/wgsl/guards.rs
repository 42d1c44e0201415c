//! Spells out what the manual promises for a bad index, shift count or divisor.
//!
//! WGSL lets a bad index reach any part of its variable. It defines the other two, but naga leaves
//! shifts to the driver, and on OpenGL indices and divisions too. No guard is added where
//! [`Bounds`] shows it to be needless, and a branch that they show to be dead is dropped.

use ferroshade_syntax::ast::{BinaryOp, Span};
use ferroshade_syntax::name::Map;

use super::bounds::{ANY, Bounds, capacity, tail_offset};
use super::{Bodies, exits, memory};
use crate::ir::{
    self, Block, Builtin, BuiltinValue, Entry, Expr, Function, FunctionId, Module, Op, Role,
    Scalar, Space, Stmt, StmtKind, Type, TypeId,
};

/// Guards `bodies`, and keeps those that `roots` still reach.
pub fn insert(
    module: &mut Module,
    bodies: &mut Bodies,
    roots: &[FunctionId],
    entry: Option<&Entry>,
) {
    let inputs = entry.map(input_bounds).unwrap_or_default();
    let mut arguments = roots.iter().map(|&id| (id, inputs.clone())).collect();
    let (mut kept, mut divisions) = (Vec::new(), Vec::new());
    // Callers go first, so that all that a function can be given is known.
    while let Some((id, mut function)) = bodies.pop() {
        let Some(params) = Map::get(&arguments, &id) else {
            continue;
        };
        Guard {
            bounds: Bounds::new(&function, params),
            module,
            arguments: &mut arguments,
            divisions: &mut divisions,
            is_convergent: function.is_convergent,
        }
        .block(&mut function.body);
        kept.push((id, function));
    }
    bodies.extend(
        divisions
            .iter()
            .map(|&(_, id)| (id, module.functions[id as usize].clone())),
    );
    bodies.extend(kept.into_iter().rev());
}

fn input_bounds(entry: &Entry) -> Vec<u32> {
    let sizes = || {
        entry
            .workgroup_size
            .iter()
            .map(|size| size.as_word().unwrap_or(ANY))
    };
    let bound = |input: &ir::Io| match input.role {
        Role::Builtin(BuiltinValue::LocalInvocationIndex) => {
            sizes().fold(1, u32::saturating_mul).wrapping_sub(1)
        }
        Role::Builtin(BuiltinValue::LocalInvocationId) => sizes().fold(1, u32::max) - 1,
        _ => ANY,
    };
    entry.inputs.iter().map(bound).collect()
}

struct Guard<'g> {
    module: &'g mut Module,
    bounds: Bounds,
    /// For each function that is called, the bounds of its first parameters.
    arguments: &'g mut Map<FunctionId, Vec<u32>>,
    /// The functions that divide signed integers, by operator and type.
    divisions: &'g mut Vec<((BinaryOp, TypeId), FunctionId)>,
    is_convergent: bool,
}

impl Guard<'_> {
    fn block(&mut self, block: &mut Block) {
        for mut stmt in std::mem::replace(block, Vec::with_capacity(block.len())) {
            if let Some(mut live) = self.live_arm(&mut stmt) {
                self.block(&mut live);
                block.append(&mut live);
            } else {
                self.statement(&mut stmt);
                block.push(stmt);
            }
        }
    }

    /// The one arm that `stmt` can take. The other stays if the verdict of a check may depend on it:
    /// if it is the only way to somewhere, or if uniformity matters.
    fn live_arm(&self, stmt: &mut Stmt) -> Option<Block> {
        let (StmtKind::If(condition, [then, otherwise]), false) =
            (&mut stmt.kind, self.is_convergent)
        else {
            return None;
        };
        let (live, dead) = match self.bounds.decide(self.module, condition)? {
            true => (then, otherwise),
            false => (otherwise, then),
        };
        let reached = exits::targets(live);
        let is_needless = exits::targets(dead).iter().all(|it| reached.contains(it))
            && (ir::falls_through(live) || !ir::falls_through(dead));
        is_needless.then(|| std::mem::take(live))
    }

    fn statement(&mut self, stmt: &mut Stmt) {
        for expr in stmt.exprs_mut() {
            self.expr(expr);
        }
        self.bounds.pass(self.module, stmt);
        match &mut stmt.kind {
            StmtKind::If(condition, [then, otherwise]) => {
                let before = self.bounds.facts.clone();
                self.bounds.assume(self.module, condition, true);
                self.block(then);
                let after_then = std::mem::replace(&mut self.bounds.facts, before);
                self.bounds.assume(self.module, condition, false);
                self.block(otherwise);
                match (ends_in_jump(then), ends_in_jump(otherwise)) {
                    (true, _) => {}
                    (false, true) => self.bounds.facts = after_then,
                    (false, false) => self.bounds.meet(&after_then),
                }
            }
            StmtKind::Loop(body, _) => {
                self.bounds.forget_writes(body);
                self.block(body);
            }
            StmtKind::Block(_, body) => {
                let before = self.bounds.facts.clone();
                self.block(body);
                self.bounds.facts = before;
                self.bounds.forget_writes(body);
            }
            _ => {}
        }
    }

    fn expr(&mut self, expr: &mut Expr) {
        if let (Op::Binary(op @ (BinaryOp::And | BinaryOp::Or)), [left, right]) =
            (expr.op, expr.args.as_mut_slice())
        {
            self.expr(left);
            let before = self.bounds.facts.clone();
            self.bounds.assume(self.module, left, op == BinaryOp::And);
            self.expr(right);
            self.bounds.facts = before;
            return;
        }
        for arg in &mut expr.args {
            self.expr(arg);
        }
        match expr.op {
            Op::Index => self.index(expr),
            Op::Binary(BinaryOp::Shl | BinaryOp::Shr) => {
                let most = expr.ty.as_scalar().map_or(u32::BITS, Scalar::width) - 1;
                if self.bounds.of(self.module, &expr.args[1]) > most {
                    self.limit(&mut expr.args[1], Op::Binary(BinaryOp::BitAnd), most);
                }
            }
            Op::Binary(op @ (BinaryOp::Div | BinaryOp::Rem)) => self.division(op, expr),
            Op::Call(id) | Op::Invoke(id) => {
                let known = self
                    .arguments
                    .entry(id)
                    .or_insert_with(|| vec![0; expr.args.len()]);
                for (bound, arg) in known.iter_mut().zip(&expr.args) {
                    *bound = self.bounds.of(self.module, arg).max(*bound);
                }
            }
            _ => {}
        }
    }

    /// Replaces `operand` by `op` of it and `number`.
    fn limit(&self, operand: &mut Expr, op: Op, number: u32) {
        let (ty, span) = (operand.ty, operand.span);
        let args = vec![operand.take(), splat(self.module, Expr::word(number), ty)];
        *operand = self.module.build(op, args, ty).at(span);
    }

    fn index(&mut self, element: &mut Expr) {
        if let Some(last) = self.last_index(&element.args[0])
            && self.bounds.of(self.module, &element.args[1]) > last
        {
            self.limit(&mut element.args[1], Op::Builtin(Builtin::Min), last);
        }
    }

    /// The largest index of `whole` that is safe, unless all are.
    ///
    /// The device keeps an access within its buffer, but computes the byte offset in 32 bits. When
    /// that wraps, it finds an element only if the array is all of the buffer and its stride divides 2³².
    fn last_index(&self, whole: &Expr) -> Option<u32> {
        let (module, types) = (&*self.module, &self.module.types);
        if let (Op::Global(id), Type::Array(element, _)) = (whole.root().op, types.get(whole.ty))
            && matches!(
                module.global(id).space,
                Space::Storage { .. } | Space::Uniform
            )
            && !memory::is_raw(module, id)
            && tail_offset(module, whole) == Some(0)
            && types.stride(*element).is_power_of_two()
        {
            return None;
        }
        let count = types.count(whole.ty);
        count
            .unwrap_or_else(|| capacity(module, whole))
            .checked_sub(1)
    }

    fn division(&mut self, op: BinaryOp, expr: &mut Expr) {
        let (ty, divisor) = (expr.ty, &mut expr.args[1]);
        let is_never = |bad: &[u32]| {
            self.module.constant(divisor).is_some_and(|value| {
                !value.any(&mut |part| {
                    part.args.is_empty() && bad.contains(&part.as_word().unwrap_or(0))
                })
            })
        };
        match self.module.types.scalar(ty) {
            TypeId::U32 if !is_never(&[0]) && !self.bounds.is_positive(self.module, divisor) => {
                self.limit(divisor, Op::Builtin(Builtin::Max), 1);
            }
            TypeId::I32 if !is_never(&[0, u32::MAX]) => {
                expr.op = Op::Call(self.signed_division(op, ty));
                for arg in &mut expr.args {
                    *arg = splat(self.module, arg.take(), ty);
                }
            }
            _ => {}
        }
    }

    /// The function for `a op b`, which takes 1 for a `b` that has no quotient.
    fn signed_division(&mut self, op: BinaryOp, ty: TypeId) -> FunctionId {
        if let Some(known) = self.divisions.iter().find(|known| known.0 == (op, ty)) {
            return known.1;
        }
        let mask = self.module.types.with_scalar(ty, TypeId::BOOL);
        let mut function = Function {
            name: if op == BinaryOp::Div {
                "quotient"
            } else {
                "remainder"
            },
            params: 2,
            output: ty,
            ..Function::default()
        };
        let [a, b] = ["a", "b"].map(|name| function.temporary(name, ty));
        let number = |n: i32| {
            splat(
                self.module,
                Expr::literal((n as u32).into(), TypeId::I32),
                ty,
            )
        };
        let test = |op, left, right| Expr::new(Op::Binary(op), vec![left, right], mask);
        let is = |value: &Expr, n| test(BinaryOp::Eq, value.clone(), number(n));
        let overflows = test(BinaryOp::BitAnd, is(&a, i32::MIN), is(&b, -1));
        let is_bad = test(BinaryOp::BitOr, is(&b, 0), overflows);
        let divisor = Expr::new(Op::Builtin(Builtin::Select), vec![b, number(1), is_bad], ty);
        function.body.push(Stmt {
            kind: StmtKind::Return(Expr::new(Op::Binary(op), vec![a, divisor], ty)),
            span: Span::NONE,
        });
        let id = self.module.functions.len() as FunctionId;
        self.module.functions.push(function);
        self.divisions.push(((op, ty), id));
        id
    }
}

/// Looks no deeper than the last statement, which keeps a long `else if` chain linear.
fn ends_in_jump(block: &[Stmt]) -> bool {
    let last = block.last().map(|last| &last.kind);
    matches!(last, Some(StmtKind::Break(_) | StmtKind::Return(_)))
}

/// `value`, in each component if it is a scalar and `ty` a vector.
pub fn splat(module: &Module, value: Expr, ty: TypeId) -> Expr {
    match value.ty == ty {
        true => value,
        false => module.build(Op::Construct, vec![value], ty),
    }
}
