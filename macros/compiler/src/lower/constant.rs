//! Constants, which are lowered like functions and then run.
//!
//! Each is evaluated once. What its references lead to is then taken out of the interpreter's
//! variables: an array becomes a constant of its own, and anything else stands behind an address.

use std::rc::Rc;

use ferroshade_syntax::ast::Span;
use ferroshade_syntax::name::Name;

use super::place::slice_of;
use super::{Builder, Flow, Frame, Instance, Lowering};
use crate::ir::Mutability::Shared;
use crate::ir::{
    Expr, Function, GlobalId, Op, SLICE_DATA, SLICE_LEN, SLICE_START, Space, Type, TypeId,
};
use crate::opt::evaluate::Machine;
use crate::opt::pointers::Places;
use crate::typeck::tree::{Body, ExprId};
use crate::typeck::{Args, Head, Program, Ty};

/// How many constants may be evaluated, one for another.
const MAX_DEPTH: usize = 1024;

/// The value of an array length or const argument.
pub fn evaluate_integer(program: &mut Program<'_>, body: &Rc<Body>) -> Option<i128> {
    Lowering::new(program).with_text(|this| this.evaluate_integer(body))
}

/// What an evaluation leaves behind, and the references in its result lead into.
struct Remains {
    /// The name for the arrays in it.
    name: Name,
    span: Span,
    places: Places,
    locals: Vec<Expr>,
}

impl Lowering<'_, '_> {
    /// The value, of type `ty`, of the expression `root` of `body`.
    fn evaluate(
        &mut self,
        (name, span): (Name, Span),
        body: &Rc<Body>,
        root: ExprId,
        args: Args,
        ty: &Ty,
    ) -> Flow<Expr> {
        let span = if span.is_none() { self.site } else { span };
        let function = Function {
            name,
            span,
            output: self.lower_type(ty),
            ..Function::default()
        };
        let frame = Frame::outermost(body.clone(), args, ty.clone(), false);
        let is_on = std::mem::take(&mut self.log.is_on);
        let (function, places) = self.lower_function(function, frame, root, Vec::new());
        self.log.is_on = is_on;
        if function.is_broken {
            return Err(self.abandon());
        }
        let (value, locals) = Machine::new(&self.module, span)
            .evaluate(&function, Vec::new())
            .map_err(|(span, message)| self.refuse(span, message))?;
        let mut remains = Remains {
            name,
            span,
            places,
            locals,
        };
        self.settle(value, ty, &mut remains)
    }

    /// The value of an expression that stands outside any body, for these generic arguments.
    pub(super) fn evaluate_anonymous(&mut self, body: &Rc<Body>, args: Args) -> Flow<Expr> {
        let root = &body.exprs[body.root];
        let ty = self.program.concrete(&root.ty, &args);
        self.evaluate(("VALUES", root.span), body, body.root, args, &ty)
    }

    pub(super) fn evaluate_integer(&mut self, body: &Rc<Body>) -> Option<i128> {
        let value = self.evaluate_anonymous(body, Args::NONE).ok()?;
        Some(value.ty.as_scalar()?.integer(value.bits()?))
    }

    /// The value, of type `ty`, of a `const` block of `body`.
    pub(super) fn const_block(
        &mut self,
        body: &Rc<Body>,
        block: ExprId,
        args: &Args,
        ty: &Ty,
    ) -> Flow<Expr> {
        let key = (Rc::as_ptr(body), block, args.clone());
        if let Some((_, known)) = self.const_blocks.get(&key) {
            return Ok(known.clone());
        }
        let value = self.evaluate(("VALUES", Span::NONE), body, block, args.clone(), ty)?;
        let value = self.declared("VALUES", value, self.site);
        self.const_blocks.insert(key, (body.clone(), value.clone()));
        Ok(value)
    }

    /// The value of a constant of type `ty`.
    pub(super) fn constant(&mut self, instance: Instance, ty: &Ty) -> Flow<Expr> {
        let item = self.program.names.def(instance.0).item;
        if let Some(known) = self.constants.get(&instance) {
            return known.clone().ok_or_else(|| self.abandon());
        }
        // rustc lets a `static` refer to itself.
        if self.evaluating.contains(&instance) || self.evaluating.len() == MAX_DEPTH {
            let message = format!(
                "`{}` depends on itself, which a shader's constant cannot; link its parts by their indices in an array",
                item.name
            );
            self.program.errors.doubt(item.span, message);
            return Err(self.abandon());
        }
        let body = self
            .program
            .body(instance.0)
            .ok_or_else(|| self.abandon())?;
        self.evaluating.push(instance.clone());
        let value = self.evaluate(
            (item.name, item.span),
            &body,
            body.root,
            instance.1.clone(),
            ty,
        );
        self.evaluating.pop();
        let value = value.map(|value| {
            let contents = self.module.types.contents(value.ty);
            // The user's constants keep their names. Small ones of the libraries read better as values.
            let keeps_name = !self.program.names.is_library(instance.0) || contents.array;
            match keeps_name && value.ty != TypeId::UNIT && !contents.pointer {
                true => self.named(item.name, value.at(Span::NONE), item.span),
                false => value.at(Span::NONE),
            }
        });
        self.constants
            .insert(instance, value.as_ref().ok().cloned());
        value
    }

    /// Declares `value` as a constant. A scalar stays a literal, so that it can still be folded.
    pub(super) fn named(&mut self, name: Name, value: Expr, span: Span) -> Expr {
        let (bits, ty) = (value.bits(), value.ty);
        let id = self.module.globals.len() as GlobalId;
        let global = self.module.add_global(
            name,
            ty,
            Space::Constant(bits.map_or(value, |bits| Expr::literal(bits, ty))),
            span,
        );
        bits.map_or(global, |bits| Expr::leaf(Op::Literal(bits, Some(id)), ty))
    }

    /// `value`, as a constant of its own if it spells out an array.
    fn declared(&mut self, name: Name, value: Expr, span: Span) -> Expr {
        let contents = self.module.types.contents(value.ty);
        match contents.array && !contents.pointer && value.op == Op::Construct {
            true => self.module.constant_global(name, value, span),
            false => value,
        }
    }

    /// `value`, of type `ty`, with each of its references leading to what lasts.
    fn settle(&mut self, value: Expr, ty: &Ty, remains: &mut Remains) -> Flow<Expr> {
        let lowered = value.ty;
        if !self.module.types.contents(lowered).pointer {
            return Ok(value);
        }
        let ty = self.unwrapped(ty);
        if let Head::Ref(_) = ty.head {
            return self.settle_reference(value, &ty.args[0], remains);
        }
        let count = self.module.types.count(lowered).unwrap_or(0);
        let mut parts: Vec<Expr> = match value.op {
            Op::Construct => value.args,
            _ => (0..count)
                .map(|at| self.module.part(value.clone(), at))
                .collect(),
        };
        let variant = if self.is_enum(ty) {
            parts[0].as_word().unwrap_or(0)
        } else {
            0
        };
        let live = match ty.head {
            Head::Array => (0..count)
                .map(|at| (ty.args[0].clone(), Some(at)))
                .collect(),
            _ => self.layout(ty, variant),
        };
        let mut settled: Vec<Expr> = parts
            .iter()
            .map(|part| Expr::leaf(Op::Undefined, part.ty))
            .collect();
        if let (Head::Adt(def), true) = (ty.head, self.is_enum(ty)) {
            settled[0] = self.variant_tag(def, variant);
        }
        for (ty, member) in live.iter() {
            if let Some(member) = member.map(|member| member as usize) {
                let part = self.settle(parts[member].take(), ty, remains)?;
                settled[member] = self.declared(remains.name, part, remains.span);
            }
        }
        Ok(Expr::new(Op::Construct, settled, lowered))
    }

    fn settle_reference(
        &mut self,
        pointer: Expr,
        target: &Ty,
        remains: &mut Remains,
    ) -> Flow<Expr> {
        let Some(item) = self.slice_element(target) else {
            let place = remains.places.place(&self.module, &pointer);
            let value = self.fetch(place, target, remains)?;
            return Ok(self
                .declared(remains.name, value, remains.span)
                .address(Shared));
        };
        let [data, start, length] = [SLICE_DATA, SLICE_START, SLICE_LEN]
            .map(|member| self.module.field(pointer.clone(), member));
        let (first, count) = (start.as_word().unwrap_or(0), length.as_word().unwrap_or(0));
        let element = self.lower_type(&item);
        if count == 0 || element == TypeId::UNIT {
            return Ok(slice_of(Expr::UNIT, length));
        }
        let array = remains.places.place(&self.module, &data);
        let mut elements = Vec::new();
        for at in first..first.saturating_add(count) {
            let place = array
                .clone()
                .map(|array| self.module.index(array, Expr::word(at)));
            elements.push(self.fetch(place, &item, remains)?);
        }
        let ty = self.module.types.add(Type::Array(element, Some(count)));
        let array = self.declared(
            remains.name,
            Expr::new(Op::Construct, elements, ty),
            remains.span,
        );
        Ok(slice_of(array.address(Shared), length))
    }

    /// What `place`, of type `ty`, held when the evaluation ended. After a panic there is no place.
    fn fetch(&mut self, place: Option<Expr>, ty: &Ty, remains: &mut Remains) -> Flow<Expr> {
        let place = place.ok_or_else(|| self.abandon())?;
        let value = Machine::new(&self.module, remains.span)
            .load(place, &mut remains.locals)
            .map_err(|(span, message)| self.refuse(span, message))?;
        self.settle(value, ty, remains)
    }
}

impl Builder<'_, '_, '_> {
    /// The constant `value`, in a form that is cheap to repeat. WGSL's constants cannot hold
    /// references, so each array that does, and each such target of one, gets one variable.
    pub(super) fn at_hand(&mut self, mut value: Expr) -> Expr {
        let contents = self.module().types.contents(value.ty);
        if !contents.pointer || self.is_matching {
            return value;
        }
        value.args = value
            .args
            .into_iter()
            .map(|part| self.at_hand(part))
            .collect();
        match (value.op, self.module().types.get(value.ty)) {
            (Op::Address(_), _) if self.module().types.contents(value.args[0].ty).pointer => {
                self.in_prologue(value.args[0].take()).address(Shared)
            }
            (Op::Construct, Type::Array(..)) => self.in_prologue(value),
            _ => value,
        }
    }

    fn in_prologue(&mut self, value: Expr) -> Expr {
        if let Some([variable, _]) = self.prologue.iter().find(|both| both.contains(&value)) {
            return variable.clone();
        }
        let variable = self.variable("constant", value.ty, true);
        if let Some(local) = self.function.locals.last_mut() {
            local.is_lent = true;
        }
        self.prologue.push([variable.clone(), value]);
        variable
    }
}

#[cfg(test)]
mod tests {
    use crate::ir::tests::check;

    #[test]
    fn what_a_reference_leads_to_is_evaluated_once() {
        check!("lower", Avoids("loop"), |a, b, _| {
            const SQUARES: &[u32] = &{
                let (mut all, mut i) = ([0; 8], 0);
                while i < 8 {
                    all[i] = (i * i) as u32;
                    i += 1;
                }
                all
            };
            const PARTS: [Option<&[u32]>; 2] = [Some(SQUARES.split_at(3).1), None];
            PARTS[(a & 1) as usize].map_or(SQUARES[7], |part| part[(b % 5) as usize])
        });
    }
}
