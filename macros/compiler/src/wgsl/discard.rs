//! Keeps the jump that follows a `discard`.
//!
//! naga ends a block at a `discard`, and lavapipe runs the discarded lanes on from where the block
//! would have ended, into code that a `return` was to keep them from. A loop that they cannot leave
//! then cuts short those of the lanes that were kept. Behind a call, the `discard` ends no block.

use super::Bodies;
use crate::ir::{Block, Builtin, Function, FunctionId, Module, Op, Stmt, StmtKind};

pub fn adapt(module: &mut Module, bodies: &mut Bodies) {
    let id = module.functions.len() as FunctionId;
    let mut discard = None;
    for (_, function) in bodies
        .iter_mut()
        .filter(|(_, function)| function.has_effects)
    {
        call_instead(&mut function.body, id, &mut discard);
    }
    if let Some(discard) = discard {
        let function = Function {
            name: "discard_fragment",
            body: vec![discard],
            has_effects: true,
            touches_memory: true,
            ..Function::default()
        };
        module.functions.push(function.clone());
        bodies.insert(0, (id, function));
    }
}

/// Makes each `discard` that is not the last in its block a call of `id`, and keeps one in `found`.
fn call_instead(block: &mut Block, id: FunctionId, found: &mut Option<Stmt>) {
    let last = block.len().saturating_sub(1);
    for (position, stmt) in block.iter_mut().enumerate() {
        if position < last
            && matches!(&stmt.kind, StmtKind::Evaluate(call) if call.op == Op::Effect(Builtin::Discard))
        {
            *found = Some(stmt.clone());
            stmt.exprs_mut()[0].op = Op::Invoke(id);
        }
        for inner in stmt.blocks_mut() {
            call_instead(inner, id, found);
        }
    }
}
