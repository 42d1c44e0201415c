//! The entry point of a checked shader, which tells the log who runs, and in the end how that went.

use ferroshade_syntax::ast::BinaryOp;

use super::{Declared, Flow, Interface, Lowering};
use crate::ir::BuiltinValue::{GlobalInvocationId, GlobalInvocationIndex, Position};
use crate::ir::{Expr, Function, FunctionId, Op, Stage, Stmt, StmtKind, TypeId};
use crate::typeck::Ty;

impl Interface<'_, '_, '_> {
    /// If the shader is checked, the three numbers that name an invocation, and one that puts it in order.
    pub(super) fn identity(&mut self) -> Option<Vec<Expr>> {
        if !self.shared.log.is_on || self.entry.stage == Stage::Vertex {
            return None;
        }
        let unused = Declared {
            name: "",
            ty: Ty::UNIT,
            attrs: &[],
            span: self.shared.site,
        };
        let input = |this: &mut Self, value| this.builtin_input(value, &unused, value.name());
        let zero = || Expr::word(0);
        if self.entry.stage == Stage::Fragment {
            let (position, module) = (input(self, Position), &self.shared.module);
            let [x, y] = [0, 1]
                .map(|axis| module.convert(module.field(position.clone(), axis), TypeId::U32));
            let row = module.binary(BinaryOp::Shl, y.clone(), Expr::word(16));
            return Some(vec![
                x.clone(),
                y,
                zero(),
                module.binary(BinaryOp::BitOr, row, x),
            ]);
        }
        let index = input(self, GlobalInvocationIndex);
        // The runtime may fold such a dispatch into rows that the user knows nothing of.
        if self.entry.linear_workgroup.is_some() && self.is_one_row() {
            return Some(vec![index.clone(), zero(), zero(), index]);
        }
        let id = input(self, GlobalInvocationId);
        let axes = (0..3).map(|axis| self.shared.module.field(id.clone(), axis));
        Some(axes.chain([index]).collect())
    }
}

impl Lowering<'_, '_> {
    /// A function that calls `inner`, whose parameters `identity` is expressed in.
    pub(super) fn logged(&mut self, inner: FunctionId, identity: Vec<Expr>) -> Flow<FunctionId> {
        let start = self.log_call("log::check_start", identity);
        let calls = start.zip(self.log_call("log::check_finish", Vec::new()));
        let (start, finish) = calls.ok_or_else(|| self.abandon())?;
        let own = &self.module.functions[inner as usize];
        let mut function = Function {
            locals: own.locals[..own.params].to_vec(),
            body: Vec::new(),
            has_effects: true,
            touches_memory: true,
            inlined: Vec::new(),
            ..own.clone()
        };
        let params = (0..)
            .zip(&function.locals)
            .map(|(at, param)| Expr::leaf(Op::Local(at), param.ty));
        let op = if own.has_effects {
            Op::Invoke(inner)
        } else {
            Op::Call(inner)
        };
        let call = Expr::new(op, params.collect(), own.output);
        let (span, mut kinds) = (own.span, vec![StmtKind::Evaluate(start)]);
        if own.output == TypeId::UNIT {
            kinds.extend(own.has_effects.then_some(StmtKind::Evaluate(call)));
            kinds.push(StmtKind::Evaluate(finish));
        } else {
            let result = function.temporary("result", own.output);
            kinds.push(StmtKind::Assign([result.clone(), call]));
            kinds.extend([StmtKind::Evaluate(finish), StmtKind::Return(result)]);
        }
        function.body = kinds.into_iter().map(|kind| Stmt { kind, span }).collect();
        self.module.functions.push(function);
        Ok(self.module.functions.len() as FunctionId - 1)
    }
}
