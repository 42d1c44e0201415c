//! Calls: which function is meant, and whether it is inlined or stays a function.

use std::rc::Rc;

use ferroshade_syntax::ast::Span;
use ferroshade_syntax::name::Name;

use super::{Builder, Dest, Flow, Instance, mutability};
use crate::ir::Mutability::{Mutable, Shared};
use crate::ir::{Expr, Op, SLICE_DATA, SLICE_LEN, SLICE_START, StmtKind, TypeId};
use crate::resolve::Origin;
use crate::typeck::tree::{Body, Callee, ExprId, Kind};
use crate::typeck::{Head, Ty};

/// A library function with at most this many expressions is inlined.
const SMALL: usize = 48;
/// The same for a function that [gains by it](Builder::gains_by_inlining).
const SMALL_IN_LOOP: usize = 128;

impl Builder<'_, '_, '_> {
    pub(super) fn call_expr(
        &mut self,
        callee: ExprId,
        args: &[ExprId],
        id: ExprId,
        dest: &Dest,
    ) -> Flow<()> {
        let ty = self.ty(callee);
        let operand = |this: &mut Self, position: usize| match position {
            0 if matches!(this.frame.body.exprs[callee].kind, Kind::Empty) => Ok(Expr::UNIT),
            0 => match this.frame.body.callees.get(&callee) {
                Some(Callee::Changed) => this.borrow(callee, Mutable),
                Some(Callee::Copied) => {
                    let value = this.value(callee)?;
                    let copy = this.spill("callee", value, false);
                    Ok(this.address(copy, &ty, Mutable))
                }
                None => this.borrow(callee, Shared),
            },
            _ => this.value(args[position - 1]),
        };
        let mut values = self.in_order(args.len() + 1, operand)?;
        let pointer = values.remove(0);
        self.visit(id)?;
        // An error about a method reads best at its name.
        self.visit(callee)?;
        let output = self.ty(id);
        // A library that calls a function which it was given does so for the user.
        let is_given = !matches!(self.frame.body.exprs[callee].kind, Kind::Empty);
        let checks = self.frame.checks || is_given && self.shared.log.is_on;
        self.checking(checks, |this| {
            this.call_value(pointer, &ty, values, output, dest)
        })
    }

    /// Calls what `pointer` refers to, which has the type `ty`.
    fn call_value(
        &mut self,
        pointer: Expr,
        ty: &Ty,
        args: Vec<Expr>,
        output: Ty,
        dest: &Dest,
    ) -> Flow<()> {
        let callee = self.dereference(pointer, ty);
        match ty.head {
            Head::Item(def) => self.call((def, ty.args.clone()), args, output, dest),
            Head::Closure(..) => self.inline_closure(callee, ty, args, dest),
            Head::Ref(_) => self.call_value(callee, &ty.args[0], args, output, dest),
            Head::Constructor(_, variant) => {
                let value = self.construct(&output, variant, args);
                self.store(dest, value)
            }
            _ => Err(self.shared.abandon()),
        }
    }

    /// Calls the function of the core library at `path`.
    pub(super) fn call_language(
        &mut self,
        path: Name,
        generics: Vec<Ty>,
        args: Vec<Expr>,
    ) -> Flow<Expr> {
        let def = self.shared.program.language_item(path);
        let signature = self.shared.program.signature(def);
        let output = self.shared.program.concrete(&signature.output, &generics);
        let ty = self.shared.lower_type(&output);
        self.through_variable(ty, |this, dest| {
            this.call((def, generics.into()), args, output, dest)
        })
    }

    pub(super) fn call(
        &mut self,
        named: Instance,
        mut args: Vec<Expr>,
        output: Ty,
        dest: &Dest,
    ) -> Flow<()> {
        if named.1.iter().any(Ty::is_too_large) {
            return Err(self.shared.refuse(Span::NONE, Ty::too_large()));
        }
        if self.shared.log.is_on
            && let Some(style) = self.shared.program.style(named.0)
        {
            let value = self.dereference(args[0].take(), &named.1[0]);
            self.show(style, value, &named.1[0], args[1].take())?;
            let written = self.construct(&output, 0, vec![Expr::UNIT]);
            return self.store(dest, written);
        }
        let program = &mut *self.shared.program;
        let Some(instance) = program.instance(named.0, &named.1) else {
            if named.0 != program.language_item("clone::Clone::clone") {
                let (name, ty) = (program.display_item(named.0), program.display(&named.1[0]));
                program.errors.doubt(self.shared.site, format!("the shader has no impl that gives `{ty}` its `{name}`; put the impl in the `#[shader]` module of its type or trait"));
                return Err(self.shared.abandon());
            }
            let original = self.dereference(args.remove(0), &output);
            let copy = self.clone_function(original, &output)?;
            return self.store(dest, copy);
        };
        let Some(function) = program.function(instance.0) else {
            program.reach(instance.0, self.shared.site);
            return Err(self.shared.abandon());
        };
        if let Some(intrinsic) = function.intrinsic {
            let value = self.intrinsic(intrinsic, &instance, args, &output)?;
            return self.store(dest, value);
        }
        if !self.frame.is_library
            && program.names.origin(program.names.def(instance.0).scope) == Origin::Prelude
        {
            let name = program.names.def(instance.0).item.name;
            self.shared.wrappers.insert(self.shared.site, name);
        }
        let never_returns = output.head == Head::Never;
        if self.gains_by_inlining(&instance, &output) {
            return self.hasten(instance, args, output, dest);
        }
        match self.outlined_arguments(&instance, &mut args, &output) {
            true => self.call_later(instance, args, &output, dest)?,
            false => self.inline(instance, args, output, dest)?,
        }
        if never_returns { self.panic() } else { Ok(()) }
    }

    /// The clone that the language gives a function or closure: that of each value which it holds.
    fn clone_function(&mut self, original: Expr, ty: &Ty) -> Flow<Expr> {
        let captures = self.shared.captures(ty);
        if captures.is_empty() {
            return Ok(original);
        }
        let original = self.fixed(original);
        let fields = self.in_order(captures.len(), |this, position| {
            let (field, ty) = this.field(original.clone(), ty, 0, position as u32);
            if !captures[position].is_taken {
                return Ok(field);
            }
            let pointer = this.address(field, &ty, Shared);
            this.call_language("clone::Clone::clone", vec![ty], vec![pointer])
        })?;
        Ok(self.construct(ty, 0, fields))
    }

    /// Whether this is a small function of the user's that gives a loop an enum with fields. Inlined,
    /// it branches straight to the code for each variant, and the tag is gone.
    fn gains_by_inlining(&mut self, instance: &Instance, output: &Ty) -> bool {
        let has_fields = matches!(output.head, Head::Adt(def) if self.shared.is_enum(output) && !self.shared.is_plain_enum(def));
        let program = &mut *self.shared.program;
        let is_small = |body: Rc<Body>| {
            let is_loop =
                |kind: &Kind| matches!(kind, Kind::Loop(..) | Kind::For(..) | Kind::Closure);
            body.exprs.len() <= SMALL_IN_LOOP && !body.exprs.iter().any(|expr| is_loop(&expr.kind))
        };
        self.is_in_loop
            && !self.is_hastening
            && has_fields
            && !program.names.is_library(instance.0)
            && program
                .function(instance.0)
                .is_some_and(|function| !function.never_inline && function.attrs.is_empty())
            && program.body(instance.0).is_some_and(is_small)
    }

    fn hasten(&mut self, instance: Instance, args: Vec<Expr>, output: Ty, dest: &Dest) -> Flow<()> {
        let body = self.shared.program.body(instance.0);
        let spans = body
            .iter()
            .flat_map(|body| &body.exprs)
            .map(|expr| expr.span);
        let extent = spans.filter(|span| !span.is_none()).reduce(|a, b| Span {
            first: a.first.min(b.first),
            last: a.last.max(b.last),
        });
        let name = self.shared.function_name(&instance);
        self.function
            .inlined
            .extend(extent.map(|extent| (extent, name)));
        self.is_hastening = true;
        let flow = self.inline(instance, args, output, dest);
        self.is_hastening = false;
        flow
    }

    /// The concrete types of the parameters of a function.
    pub(super) fn input_types(&mut self, (def, generics): &Instance) -> Vec<Ty> {
        let signature = self.shared.program.signature(*def);
        signature
            .inputs
            .iter()
            .map(|input| self.shared.program.concrete(input, generics))
            .collect()
    }

    /// Whether the call stays a call. If so, every pointer among `args` is made an address.
    fn outlined_arguments(&mut self, instance: &Instance, args: &mut [Expr], output: &Ty) -> bool {
        let def = instance.0;

        if self
            .shared
            .program
            .function(def)
            .is_none_or(|function| function.always_inline)
            || self.shared.has_pointer(output)
            || self.lessons.inlined.contains(instance)
        {
            return false;
        }
        let inputs = self.input_types(instance);
        if self.shared.program.names.is_library(def) {
            // Its panics are reported where it is called.
            if self.frame.checks
                && self
                    .shared
                    .program
                    .body(def)
                    .is_some_and(|it| it.has_checks)
            {
                return false;
            }
            let is_abstract = |ty: &Ty| {
                ty.any(&|head| matches!(head, Head::Closure(..) | Head::Item(_) | Head::Ref(true)))
            };
            // `#[inline(never)]` keeps a name in the WGSL, but must not stop constants from folding.
            let keeps_name = self
                .shared
                .program
                .function(def)
                .is_some_and(|function| function.never_inline)
                && !args.iter().all(|arg| self.module().constant(arg).is_some());
            let is_small = |body: Rc<Body>| body.exprs.len() <= SMALL && !keeps_name;
            let takes_handle = |this: &mut Self, ty: &Ty| {
                matches!(ty.head, Head::Ref(_)) && {
                    let target = this.shared.lower_type(&ty.args[0]);
                    this.module().types.contents(target).handle
                }
            };
            if inputs
                .iter()
                .any(|ty| is_abstract(ty) || takes_handle(self, ty))
                || self.shared.program.body(def).is_none_or(is_small)
            {
                return false;
            }
        }
        if !inputs.iter().all(|ty| self.can_pass(ty, 0)) {
            return false;
        }
        for (arg, ty) in args.iter_mut().zip(&inputs) {
            *arg = self.expose(arg.take(), ty);
        }
        true
    }

    /// Whether a function can be specialised on the pointers in a `ty`.
    fn can_pass(&mut self, ty: &Ty, depth: u32) -> bool {
        match ty.head {
            _ if !self.shared.has_pointer(ty) => true,
            _ if depth > 16 || self.shared.is_enum(ty) => false,
            Head::Ref(mutable) => {
                !self.shared.has_pointer(&ty.args[0])
                    || !mutable && self.can_pass(&ty.args[0], depth + 1)
            }
            Head::Array | Head::Slice => false,
            _ => self
                .shared
                .field_types(ty, 0)
                .iter()
                .all(|field| self.can_pass(field, depth + 1)),
        }
    }

    /// `value` as constructors around plain values and addresses.
    fn expose(&mut self, value: Expr, ty: &Ty) -> Expr {
        if !self.module().types.contents(value.ty).pointer {
            return value;
        }
        let ty = self.shared.unwrapped(ty);
        let Head::Ref(_) = ty.head else {
            let mut parts = Vec::new();
            for (ty, member) in self.shared.layout(ty, 0).iter() {
                parts.extend(
                    member
                        .map(|member| self.expose(self.module().field(value.clone(), member), ty)),
                );
            }
            return Expr::new(Op::Construct, parts, value.ty);
        };
        let address = |place: Expr| place.address(mutability(ty));
        if value.ty == TypeId::SLICE {
            let [data, start, length] = [SLICE_DATA, SLICE_START, SLICE_LEN]
                .map(|member| self.module().field(value.clone(), member));
            let array = self.shared.lower_type(&ty.args[0]);
            let data = match data.op {
                _ if array == TypeId::UNIT => Expr::leaf(Op::Undefined, TypeId::POINTER),
                Op::Undefined => data,
                _ => address(self.module().build(Op::Deref, vec![data], array)),
            };
            return Expr::new(Op::Construct, vec![data, start, length], TypeId::SLICE);
        }
        let target = self.dereference(value, &ty.args[0]);
        address(self.expose(target, &ty.args[0]))
    }

    fn call_later(
        &mut self,
        instance: Instance,
        args: Vec<Expr>,
        output: &Ty,
        dest: &Dest,
    ) -> Flow<()> {
        let name = self.shared.program.names.def(instance.0).item.name;
        self.pending.push(instance);
        let call = Expr::new(
            Op::Pending(self.pending.len() as u32 - 1),
            args,
            self.shared.lower_type(output),
        );
        let result = self.make_call(name, call);
        self.store(dest, result)
    }

    /// Makes `call` a statement of its own, and gives its result.
    pub(super) fn make_call(&mut self, name: Name, call: Expr) -> Expr {
        let call = call.at(self.shared.site);
        if call.ty != TypeId::UNIT {
            return self.spill(
                ferroshade_syntax::name::intern(&format!("{name}_result")),
                call,
                true,
            );
        }
        self.push(StmtKind::Evaluate(call));
        Expr::UNIT
    }
}
