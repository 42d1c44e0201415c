//! The statements that hold no others: assignments, calls, atomics and what involves other invocations.

use naga::{
    AtomicFunction, Barrier, CollectiveOperation, Direction, Expression, Function, GatherMode,
    Handle, Span, Statement, TypeInner,
};

use super::expr::Code;
use super::{Body, is_place};
use crate::names;
use crate::walk::{self, Expr, Root};

impl Body<'_> {
    pub(super) fn simple(&mut self, statement: &Statement, span: Span) {
        let (inputs, unit) = (walk::inputs(statement), self.unit);
        let (name, result) = match *statement {
            Statement::Store { pointer, value } => {
                if !self.ty(pointer).is_atomic_pointer(&unit.module.types) {
                    return self.store(pointer, value, self.is_declaration(statement, span));
                }
                ("atomic_store".into(), None)
            }
            Statement::Call {
                function, result, ..
            } => return self.call(function, &inputs, result),
            Statement::ImageStore { image, .. } => {
                self.prepare(&inputs);
                let call = self.method(image, "store", Vec::new(), &inputs[1..]);
                return self.lines.push(call.text + ";");
            }
            Statement::Atomic { fun, result, .. } => (atomic(fun).into(), result),
            Statement::Kill => ("discard".into(), None),
            Statement::ControlBarrier(Barrier::WORK_GROUP) => ("workgroup_barrier".into(), None),
            Statement::ControlBarrier(Barrier::STORAGE) => ("storage_barrier".into(), None),
            Statement::ControlBarrier(Barrier::TEXTURE) => ("texture_barrier".into(), None),
            Statement::WorkGroupUniformLoad { result, .. } => {
                ("workgroup_uniform_load".into(), Some(result))
            }
            Statement::SubgroupBallot { result, .. } => ("subgroup_ballot".into(), Some(result)),
            Statement::SubgroupGather { mode, result, .. } => (gather(mode).into(), Some(result)),
            Statement::SubgroupCollectiveOperation {
                op,
                collective_op,
                result,
                ..
            } => {
                let scan = match collective_op {
                    CollectiveOperation::Reduce => "",
                    CollectiveOperation::InclusiveScan => "Inclusive",
                    CollectiveOperation::ExclusiveScan => "Exclusive",
                };
                (
                    names::snake_case(&format!("subgroup{scan}{op:?}")),
                    Some(result),
                )
            }
            _ => (unit.unsupported("this extension of wgpu's"), None),
        };
        self.settle();
        self.prepare(&inputs);
        let mut call = self.builtin(&name, &inputs);
        if name == "subgroup_ballot" && inputs.is_empty() {
            call.text.insert_str(call.text.len() - 1, "true");
        }
        let is_atomic = name.starts_with("atomic");
        match result.filter(|&it| self.is_wanted(it)) {
            Some(result) => self.hold(result, call, true),
            None if result.is_some() && !is_atomic => {
                self.lines.push(format!("_ = {};", call.text))
            }
            None => self.lines.push(call.text + ";"),
        }
        // On the CPU, an invocation cannot wait for others in the middle of every expression.
        if !is_atomic {
            self.settle();
        }
    }

    fn is_wanted(&self, result: Expr) -> bool {
        self.uses[result.index()] > 0 || self.name_of(result).is_some()
    }

    fn store(&mut self, pointer: Expr, value: Expr, is_declaration: bool) {
        if is_declaration {
            self.prepare(&[value]);
            return self.declare(pointer, self.expr(value));
        }
        // Rust evaluates the value before the place, and borrows a vector before its index.
        let is_by_trait = self.is_indexed_by_trait(pointer);
        if is_by_trait
            || self
                .effect
                .is_some_and(|call| self.any(pointer, &|it| it == call))
        {
            self.fix(pointer);
        }
        self.prepare(&[pointer, value]);
        let place = self.expr(pointer).text;
        let line = match self.arena[value] {
            Expression::Binary { op, left, right }
                if self.arena[left] == (Expression::Load { pointer })
                    && !is_by_trait
                    && [value, left].iter().all(|it| !self.bound.contains_key(it))
                    && let Some(sign) = self.compound(op, left, right) =>
            {
                format!(
                    "{place} {sign}= {};",
                    self.right_operand(op, left, right).text
                )
            }
            _ => format!("{place} = {};", self.typed(value).text),
        };
        self.lines.push(line);
    }

    /// Whether `place` has an index into a vector or matrix, which is a call of `IndexMut` in Rust.
    fn is_indexed_by_trait(&self, place: Expr) -> bool {
        match self.arena[place] {
            Expression::Access { base, .. } if !self.is_array(base) => true,
            Expression::Access { base, .. } | Expression::AccessIndex { base, .. } => {
                self.is_indexed_by_trait(base)
            }
            _ => false,
        }
    }

    fn call(&mut self, function: Handle<Function>, arguments: &[Expr], result: Option<Expr>) {
        let unit = self.unit;
        let callee = &unit.usages.all[function.index()];
        // Each variable that the function is given, and whether as `&mut`.
        let mut lent = Vec::new();
        for (position, &argument) in (0..).zip(arguments) {
            if let TypeInner::Pointer { .. } | TypeInner::ValuePointer { .. } = self.ty(argument) {
                let is_written = callee.writes.contains(&Root::Argument(position));
                lent.extend(walk::root(self.arena, argument).map(|root| (root, is_written)));
            }
        }
        let pointers = lent.len();
        for &global in &callee.globals {
            lent.push((
                Root::Global(global),
                callee.writes.contains(&Root::Global(global)),
            ));
        }
        self.settle();
        for (position, &(root, is_written)) in lent[..pointers].iter().enumerate() {
            if (lent[position + 1..].iter()).any(|it| it.0 == root && (it.1 || is_written)) {
                unit.refuse("this call reaches one variable in two ways and writes to it, which WGSL forbids; pass a copy");
            }
            // Rust lets no later argument read what an earlier one has borrowed.
            for &argument in arguments.iter().filter(|_| is_written) {
                let may_read = |part| {
                    self.held.contains_key(&part) || walk::root(self.arena, part) == Some(root)
                };
                if is_place(self.ty(argument)) || self.any(argument, &may_read) {
                    self.fix(argument);
                }
            }
        }
        self.count(arguments);
        if callee.has_effect {
            self.fix_waiting();
        }
        let mut texts = Vec::new();
        for (position, &argument) in (0..).zip(arguments) {
            texts.push(match is_place(self.ty(argument)) {
                true => self.borrow(argument, callee.writes.contains(&Root::Argument(position))),
                false => self.typed(argument).text,
            });
        }
        for &(root, is_written) in &lent[pointers..] {
            texts.push(self.borrow_root(root, is_written));
        }
        texts.extend(callee.overrides.iter().map(|&it| unit.override_name(it)));
        let name = unit.module.functions[function].name.as_deref();
        let call = Code::call(&names::ident(name.unwrap_or_default()), &texts);
        match result.filter(|&it| self.is_wanted(it)) {
            Some(result) => self.hold(result, call, callee.has_effect),
            None => self.lines.push(call.text + ";"),
        }
    }
}

fn atomic(function: AtomicFunction) -> &'static str {
    match function {
        AtomicFunction::Add => "atomic_add",
        AtomicFunction::Subtract => "atomic_sub",
        AtomicFunction::And => "atomic_and",
        AtomicFunction::ExclusiveOr => "atomic_xor",
        AtomicFunction::InclusiveOr => "atomic_or",
        AtomicFunction::Min => "atomic_min",
        AtomicFunction::Max => "atomic_max",
        AtomicFunction::Exchange { compare: None } => "atomic_exchange",
        AtomicFunction::Exchange { compare: Some(_) } => "atomic_compare_exchange_weak",
    }
}

fn gather(mode: GatherMode) -> &'static str {
    match mode {
        GatherMode::BroadcastFirst => "subgroup_broadcast_first",
        GatherMode::Broadcast(_) => "subgroup_broadcast",
        GatherMode::Shuffle(_) => "subgroup_shuffle",
        GatherMode::ShuffleDown(_) => "subgroup_shuffle_down",
        GatherMode::ShuffleUp(_) => "subgroup_shuffle_up",
        GatherMode::ShuffleXor(_) => "subgroup_shuffle_xor",
        GatherMode::QuadBroadcast(_) => "quad_broadcast",
        GatherMode::QuadSwap(Direction::X) => "quad_swap_x",
        GatherMode::QuadSwap(Direction::Y) => "quad_swap_y",
        GatherMode::QuadSwap(Direction::Diagonal) => "quad_swap_diagonal",
    }
}
