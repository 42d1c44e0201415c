//! What an invocation of a checked shader does after it has panicked.
//!
//! It cannot end, since others may wait for it at a barrier. So it goes on, writes no more to buffers
//! and textures, and leaves its loops, which a bad index or a wrapped count could make endless.

use ferroshade_syntax::ast::Span;

use crate::ir::{
    self, Block, Builtin, Expr, Function, FunctionId, Module, Op, Space, Stmt, StmtKind, TypeId,
};

/// The parts of the log that this needs.
pub struct Halt {
    /// Whether the invocation has panicked.
    pub is_stopped: Expr,
    /// A call that gives whether any of its workgroup has, if the shader can ask that.
    pub is_group_stopped: Option<Expr>,
    /// A call that logs the panic.
    pub finish: Expr,
}

impl Halt {
    /// Changes `functions`. Their loops are numbered, and those that are `left` get a way out. Gives the
    /// number of loops.
    pub fn apply(
        &self,
        module: &mut Module,
        functions: &[FunctionId],
        left: &dyn Fn(usize) -> bool,
    ) -> usize {
        let mut loops = 0;
        for &id in functions {
            let mut function = module.functions[id as usize].clone();
            let mut body = std::mem::take(&mut function.body);
            ir::replace_stmts(&mut body, &mut |stmt, out| match &stmt.kind {
                StmtKind::Loop(..) => {
                    loops += 1;
                    out.push(if left(loops - 1) {
                        self.with_exit(module, &mut function, stmt)
                    } else {
                        stmt
                    });
                }
                _ if stmt
                    .effect()
                    .is_some_and(|call| call.op == Op::Effect(Builtin::Discard)) =>
                {
                    let (kind, span) = (StmtKind::Evaluate(self.finish.clone()), stmt.span);
                    out.extend([Stmt { kind, span }, stmt]);
                }
                _ if is_lasting_write(module, &stmt) => {
                    let goes_on = module.not(self.is_stopped.clone());
                    out.push(Stmt::branch(goes_on, vec![stmt], Vec::new(), Span::NONE));
                }
                _ => out.push(stmt),
            });
            // A loop that only `return` ended now has an end of its own.
            if function.output != TypeId::UNIT && ir::falls_through(&body) {
                let kind = StmtKind::Return(Expr::zero(function.output));
                body.push(Stmt {
                    kind,
                    span: Span::NONE,
                });
            }
            module.functions[id as usize] = Function { body, ..function };
        }
        loops
    }

    fn with_exit(&self, module: &Module, function: &mut Function, mut repeated: Stmt) -> Stmt {
        let (stmt, body) = (
            |kind| Stmt {
                kind,
                span: Span::NONE,
            },
            &mut repeated.blocks_mut()[0],
        );
        let waits = ir::any_stmt(body, &mut |it| {
            it.effect().is_some_and(|call| module.is_convergent(call))
        });
        let mut test: Block = Vec::new();
        let is_over = match &self.is_group_stopped {
            Some(call) if waits => {
                let is_over = function.temporary("is_over", TypeId::BOOL);
                test.push(Stmt::assign(is_over.clone(), call.clone(), Span::NONE));
                is_over
            }
            _ => self.is_stopped.clone(),
        };
        let label = function.label();
        test.push(Stmt::branch(
            is_over,
            vec![stmt(StmtKind::Break(label))],
            Vec::new(),
            Span::NONE,
        ));
        body.splice(..0, test);
        stmt(StmtKind::Block(label, vec![repeated]))
    }
}

/// Atomics are not among these: another invocation may be waiting for one.
fn is_lasting_write(module: &Module, stmt: &Stmt) -> bool {
    match &stmt.kind {
        StmtKind::Assign([place, value]) => {
            !value.has_effect()
                && matches!(place.root().op, Op::Global(id) if matches!(module.global(id).space, Space::Storage { .. }))
        }
        StmtKind::Evaluate(call) => call.op == Op::Effect(Builtin::TextureStore),
        _ => false,
    }
}
