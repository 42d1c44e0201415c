//! Checks the rules that every pass may rely on, and so has to keep.

use ferroshade_syntax::ast::BinaryOp;

use super::print::{print_expr, print_type};
use super::{
    Behaviour, Builtin, Expr, Form, Function, Label, Module, Mutability, Op, Stmt, StmtKind, Type,
    TypeId,
};

type Verdict = Result<(), String>;

/// The first rule of `form` that `function` breaks, if it breaks one.
pub fn verify(module: &Module, function: &Function, form: Form) -> Verdict {
    let mut verifier = Verifier {
        module,
        function,
        form,
        labels: Vec::new(),
        loops: 0,
        switches: 0,
    };
    verifier.block(&function.body)?;
    let may_end =
        function.output == TypeId::UNIT || !(Form::Plain..Form::Structured).contains(&form);
    require(
        may_end || !can_end(&function.body),
        "the function can end without a result",
    )
}

/// Whether the end of `block` can be reached. An arm that is known not to run may have been emptied.
fn can_end(block: &[Stmt]) -> bool {
    block.last().is_none_or(|last| match &last.kind {
        StmtKind::If(condition, arms) => match condition.bits() {
            Some(bits) => can_end(&arms[usize::from(bits == 0)]),
            None => arms.iter().any(|arm| can_end(arm)),
        },
        StmtKind::Block(label, body) => can_end(body) || super::breaks_to(body, *label),
        _ => last.falls_through(),
    })
}

fn require(holds: bool, fault: &str) -> Verdict {
    if holds { Ok(()) } else { Err(fault.into()) }
}

struct Verifier<'m> {
    module: &'m Module,
    function: &'m Function,
    form: Form,
    /// The blocks around the current statement.
    labels: Vec<Label>,
    /// How many of WGSL's loops, and of its `switch`es, are around it.
    loops: u32,
    switches: u32,
}

impl Verifier<'_> {
    fn block(&mut self, block: &[Stmt]) -> Verdict {
        for stmt in block {
            self.statement(stmt)?;
            let outer = (self.labels.len(), self.loops, self.switches);
            match stmt.kind {
                StmtKind::Block(label, _) => self.labels.push(label),
                StmtKind::Repeat(_) => self.loops += 1,
                StmtKind::Switch(..) => self.switches += 1,
                _ => {}
            }
            for inner in stmt.blocks() {
                self.block(inner)?;
            }
            self.labels.truncate(outer.0);
            (self.loops, self.switches) = (outer.1, outer.2);
        }
        Ok(())
    }

    fn statement(&self, stmt: &Stmt) -> Verdict {
        let effect = stmt.effect();
        for expr in stmt.exprs() {
            self.expr(
                expr,
                effect.is_some_and(|call| std::ptr::eq(call, expr)),
                false,
            )?;
        }
        let is_structured = self.form == Form::Structured;
        match &stmt.kind {
            StmtKind::Assign([place, value]) => {
                self.at(
                    place,
                    require(place.is_place(), "is written, but is no place"),
                )?;
                self.at(value, self.has_type(value, place.ty))
            }
            StmtKind::Evaluate(call) => self.at(call, require(call.has_effect(), "has no effect")),
            StmtKind::If(condition, _) => {
                self.at(condition, self.has_type(condition, TypeId::BOOL))
            }
            // The result of an entry point is converted after its calls are specialised.
            StmtKind::Return(_) if self.form < Form::Plain => Ok(()),
            StmtKind::Return(value) => self.at(value, self.has_type(value, self.function.output)),
            StmtKind::Block(..) | StmtKind::Break(_) | StmtKind::Loop(..) if is_structured => {
                Err("a labelled block, a jump or a bare loop is left".into())
            }
            StmtKind::Block(label, _) => require(
                (1..=self.function.labels).contains(label) && !self.labels.contains(label),
                "a label is not the function's, or hides another",
            ),
            StmtKind::Break(label) => {
                require(self.labels.contains(label), "a jump is outside its block")
            }
            StmtKind::Loop(..) => Ok(()),
            _ if !is_structured => Err("a statement of WGSL's comes too early".into()),
            StmtKind::Repeat(_) => Ok(()),
            StmtKind::Switch(selector, values, cases) => {
                require(values.len() + 1 == cases.len(), "a switch has no default")?;
                let mut values = values.iter().flatten();
                values.try_for_each(|value| self.at(value, self.has_type(value, selector.ty)))
            }
            StmtKind::Leave => require(self.loops + self.switches > 0, "there is nothing to leave"),
            StmtKind::Continue => require(self.loops > 0, "there is no loop to continue"),
        }
    }

    /// Says which expression a fault is in.
    fn at(&self, expr: &Expr, verdict: Verdict) -> Verdict {
        verdict
            .map_err(|fault| format!("`{}` {fault}", print_expr(self.module, self.function, expr)))
    }

    fn has_type(&self, expr: &Expr, ty: TypeId) -> Verdict {
        if expr.ty == ty {
            return Ok(());
        }
        let [found, wanted] = [expr.ty, ty].map(|ty| print_type(self.module, ty));
        Err(format!("has a `{found}` where a `{wanted}` belongs"))
    }

    /// An expression `may_act` if it is the whole value of its statement.
    fn expr(&self, expr: &Expr, may_act: bool, is_argument: bool) -> Verdict {
        let passes_addresses = match expr.op {
            Op::Builtin(_) | Op::Effect(_) | Op::Call(_) | Op::Invoke(_) | Op::Pending(_) => true,
            Op::Construct | Op::Address(_) => is_argument && self.form < Form::Specialised,
            _ => false,
        };
        for arg in &expr.args {
            self.expr(arg, false, passes_addresses)?;
        }
        let last_form = match expr.op {
            Op::Choice(_) => return self.at(expr, Err("has outlived its pass".into())),
            Op::Deref => Form::Lowered,
            Op::Address(_) if !is_argument => Form::Lowered,
            Op::Pending(_) => Form::Resolved,
            Op::View => Form::Specialised,
            _ => Form::Structured,
        };
        let verdict = require(self.form <= last_form, "should be gone by now")
            .and(require(
                may_act || !expr.has_effect(),
                "has an effect within an expression",
            ))
            .and_then(|()| self.operation(expr));
        self.at(expr, verdict)
    }

    fn operation(&self, expr: &Expr) -> Verdict {
        let types = &self.module.types;
        // A place in a buffer takes the type that the buffer is declared with.
        let is_retyped = || self.form >= Form::Stored && matches!(expr.root().op, Op::Global(_));
        let gives = |ty| {
            self.has_type(expr, ty)
                .or_else(|fault| require(is_retyped(), &fault))
        };
        match (expr.op, expr.args.as_slice()) {
            (Op::Literal(bits, _), []) => require(
                expr.ty.as_scalar().is_some_and(|ty| ty.wrap(bits) == bits),
                "does not fit its type",
            ),
            (Op::Zero | Op::Undefined, []) | (Op::Pending(_), _) => Ok(()),
            (Op::Local(id), []) => gives(
                self.function
                    .locals
                    .get(id as usize)
                    .ok_or("is not declared")?
                    .ty,
            ),
            (Op::Global(id), []) => gives(
                self.module
                    .globals
                    .get(id as usize)
                    .ok_or("is not declared")?
                    .ty,
            ),
            (Op::Field(position), [base]) => {
                let is_array = matches!(types.get(base.ty), Type::Array(..));
                let count = types.count(base.ty).filter(|_| !is_array);
                require(count.is_some_and(|count| position < count), "is no member")?;
                gives(types.part(base.ty, position))
            }
            (Op::Index, [base, index]) => {
                self.has_type(index, TypeId::U32)?;
                match *types.get(base.ty) {
                    Type::Array(part, _) | Type::Vector(_, part) | Type::Matrix(_, part) => {
                        gives(part)
                    }
                    _ => Err("indexes what has no elements".into()),
                }
            }
            (Op::View, [base, offset]) => {
                require(base.is_place(), "is a view of no place")?;
                self.has_type(offset, TypeId::U32)
            }
            (Op::Deref, [pointer]) => self.has_type(pointer, TypeId::POINTER),
            (Op::Address(_), [_]) => gives(TypeId::POINTER),
            (Op::Construct, parts) => self.construction(expr.ty, parts),
            (Op::Convert, [operand]) => require(
                types.count(operand.ty) == types.count(expr.ty)
                    && types.scalar(expr.ty).is_scalar(),
                "changes its shape",
            ),
            (Op::Neg | Op::Not, [operand]) => gives(operand.ty),
            (Op::Binary(op), [left, right]) => self.binary(op, left, right, expr.ty),
            (Op::Swizzle(swizzle), [vector]) => {
                let count = types.count(vector.ty).unwrap_or(0) as usize;
                require(
                    types.is_vector(vector.ty) && swizzle.positions().all(|at| at < count),
                    "names a component that is not there",
                )
            }
            (Op::Builtin(builtin), _) => {
                require(builtin.facts() == Behaviour::Pure, "may not be moved")
            }
            (Op::Effect(builtin), _) => require(builtin != Builtin::Convert, "has no effect"),
            (Op::Call(id) | Op::Invoke(id), _) => self.call(
                expr,
                self.module
                    .functions
                    .get(id as usize)
                    .ok_or("is not declared")?,
            ),
            _ => Err("has the wrong number of operands".into()),
        }
    }

    fn construction(&self, ty: TypeId, parts: &[Expr]) -> Verdict {
        let types = &self.module.types;
        let count = types.count(ty).ok_or("is of a type that has no parts")?;
        if let Type::Vector(_, scalar) = *types.get(ty) {
            let lanes: u32 = parts
                .iter()
                .map(|part| types.count(part.ty).unwrap_or(1))
                .sum();
            let is_of_scalar = |part: &Expr| types.scalar(part.ty) == scalar;
            let fits = (lanes == count || lanes == 1) && parts.iter().all(is_of_scalar);
            return require(fits, "does not have the components of its type");
        }
        require(
            parts.len() == count as usize,
            "has the wrong number of parts",
        )?;
        (0..)
            .zip(parts)
            .try_for_each(|(at, part)| self.has_type(part, types.part(ty, at)))
    }

    fn binary(&self, op: BinaryOp, left: &Expr, right: &Expr, ty: TypeId) -> Verdict {
        let [a, b, result] = [left.ty, right.ty, ty].map(|ty| self.module.types.scalar(ty));
        let fits = match op {
            BinaryOp::And | BinaryOp::Or => [left.ty, right.ty, ty] == [TypeId::BOOL; 3],
            BinaryOp::Shl | BinaryOp::Shr => b == TypeId::U32 && left.ty == ty,
            _ if op.is_comparison() => left.ty == right.ty && result == TypeId::BOOL,
            _ => {
                a == b
                    && a == result
                    && ty.is_scalar() == (left.ty.is_scalar() && right.ty.is_scalar())
            }
        };
        require(fits && a.is_scalar(), "has operands that do not fit")
    }

    fn call(&self, call: &Expr, callee: &Function) -> Verdict {
        // A function that is still being lowered has no signature yet. Only a constant may call it.
        if callee.name.is_empty() {
            return Ok(());
        }
        require(call.has_effect() || !callee.has_effects, "hides an effect")?;
        require(
            call.args.len() == callee.params,
            "has the wrong number of arguments",
        )?;
        let mut lent = Vec::new();
        for (arg, param) in call.args.iter().zip(&callee.locals) {
            match (arg.op, param.is_reference) {
                (Op::Address(mutability), true) if let Op::Local(local) = arg.args[0].op => {
                    let is_written = mutability == Mutability::Mutable;
                    let clashes = |&(other, written)| other == local && (written || is_written);
                    require(
                        !lent.iter().any(clashes),
                        "is given two pointers that alias",
                    )?;
                    lent.push((local, is_written));
                    self.has_type(&arg.args[0], param.ty)?;
                }
                (Op::Address(_), _) | (_, true) => {
                    return Err("needs a pointer to a whole variable for each reference".into());
                }
                _ => self.has_type(arg, param.ty)?,
            }
        }
        self.has_type(call, callee.output)
    }
}
