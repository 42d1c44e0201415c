//! One function, from its typed body to optimised IR.

use super::{Builder, Dest, Frame, Instance, Lowering};
use crate::ir::{self, Expr, Form, Function, Mutability, Op, Stmt, StmtKind};
use crate::opt::{self, pointers::Places};
use crate::typeck::Ty;
use crate::typeck::tree::ExprId;

/// What is known of a function only once it is lowered, and makes it be lowered again.
#[derive(Default)]
pub(super) struct Lessons {
    /// The functions that wait for other invocations, and are given a reference to one of several
    /// places. A call for each place would part the invocations, so these are inlined.
    pub inlined: Vec<Instance>,
    /// The references in a bind group may be assigned to, so the group needs a variable.
    pub reseats: bool,
}

impl Lowering<'_, '_> {
    /// Lowers the expression `root` of `frame` into `function`, whose parameters `arguments` are
    /// expressed in. Gives it with the places that its pointers have numbers for.
    pub(super) fn lower_function(
        &mut self,
        function: Function,
        frame: Frame,
        root: ExprId,
        arguments: Vec<(Expr, Ty)>,
    ) -> (Function, Places) {
        let (site, failed) = (self.site, std::mem::take(&mut self.failed));
        let mut lessons = Lessons::default();
        let (mut function, places) = loop {
            let (mut function, pending, reseats) =
                self.build(function.clone(), frame.clone(), root, &arguments, &lessons);
            if reseats && !lessons.reseats && arguments.iter().any(|arg| is_lent_value(&arg.0)) {
                lessons.reseats = true;
                continue;
            }
            let places = self.remove_pointers(&mut function);
            let parted = self.specialise_calls(&mut function, &pending);
            if parted.is_empty() || self.failed {
                break (function, places);
            }
            lessons.inlined.extend(parted);
        };
        function.is_broken = self.failed;
        ir::after("specialise", Form::Specialised, &self.module, &function);
        if self.has_views {
            opt::views::remove(&self.module, &mut function);
            ir::after("views", Form::Specialised, &self.module, &function);
        }
        (self.site, self.failed) = (site, self.failed || failed);
        (function, places)
    }

    /// Gives `function` its body. Gives it with what its pending calls call, and [`Builder::reseats`].
    fn build(
        &mut self,
        mut function: Function,
        frame: Frame,
        root: ExprId,
        arguments: &[(Expr, Ty)],
        lessons: &Lessons,
    ) -> (Function, Vec<Instance>, bool) {
        for param in &mut function.locals {
            param.is_stable = !param.is_reference;
        }
        let body = frame.body.clone();
        let mut builder = Builder {
            shared: self,
            function,
            out: Vec::new(),
            frame,
            lessons,
            reseats: false,
            inlining: Vec::new(),
            pending: Vec::new(),
            prologue: Vec::new(),
            is_matching: false,
            size: 0,
            retries_guard: false,
            is_in_loop: false,
            is_hastening: false,
        };
        let mut arguments = arguments.to_vec();
        for (argument, _) in &mut arguments {
            if lessons.reseats && is_lent_value(argument) {
                argument.args[0] = builder.spill("group", argument.args[0].take(), false);
            }
        }
        if body.has_errors {
            builder.shared.abandon();
        } else if builder.bind_params(&body.params, arguments).is_ok() {
            let _ = builder.lower_into(root, &Dest::Return);
        }
        let Builder {
            mut function,
            out,
            pending,
            reseats,
            prologue,
            ..
        } = builder;
        let span = function.span;
        let prologue = prologue
            .into_iter()
            .map(|[variable, value]| Stmt::assign(variable, value, span));
        (function.body, function.is_broken) = (prologue.chain(out).collect(), self.failed);
        ir::after("lower", Form::Lowered, &self.module, &function);
        (function, pending, reseats)
    }

    fn remove_pointers(&mut self, function: &mut Function) -> Places {
        let removed = (!self.failed).then(|| {
            let places = opt::pointers::remove(&mut self.module, function);
            places.map_err(|(span, message)| self.refuse(span, message))
        });
        let Some(Ok(places)) = removed else {
            function.body.clear();
            return Places::default();
        };
        if self.has_tails {
            opt::tails::measure(&self.module, function);
        }
        ir::after("pointers", Form::Resolved, &self.module, function);
        places
    }

    /// Optimises `function` and notes what its callers need to know of it.
    pub(super) fn finish(&self, function: &mut Function) {
        opt::optimise(&self.module, function);
        let (mut writes_params, mut touches_memory, mut is_convergent) = (false, false, false);
        ir::each_stmt(&function.body, &mut |stmt| {
            stmt.each_write(&mut |local| {
                writes_params |= function.locals[local as usize].is_reference
            });
            touches_memory |=
                matches!(&stmt.kind, StmtKind::Assign([place, _]) if place.root_local().is_none());
            if let Some(call) = stmt.effect() {
                touches_memory |= !matches!(call.op, Op::Invoke(id) if !self.module.functions[id as usize].touches_memory);
                is_convergent |= self.module.is_convergent(call);
            }
        });
        function.has_effects = writes_params || touches_memory;
        (function.touches_memory, function.is_convergent) = (touches_memory, is_convergent);
    }
}

/// Whether `argument` is a `&mut` to what has no place, as a bind group has none.
fn is_lent_value(argument: &Expr) -> bool {
    argument.op == Op::Address(Mutability::Mutable) && !argument.args[0].is_place()
}
