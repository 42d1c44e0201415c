//! Constants and discriminants, which are lowered like functions and then run.

use std::rc::Rc;

use ferroshade_syntax::ast::{Span, Variant};
use ferroshade_syntax::name::{Name, intern};

use super::{Flow, Frame, Instance, Lowering};
use crate::ir::{Expr, Function, GlobalId, Op, Space, TypeId};
use crate::opt::evaluate::evaluate;
use crate::resolve::DefId;
use crate::typeck::tree::{Body, ExprId};
use crate::typeck::{Args, Program, Ty};

/// The value of an array length or const argument.
pub fn evaluate_integer(program: &mut Program<'_>, body: &Rc<Body>) -> Option<i128> {
    let value = Lowering::new(program).evaluate_anonymous(body).ok()?;
    Some(value.ty.as_scalar()?.integer(value.bits()?))
}

impl Lowering<'_, '_> {
    /// The value, of type `ty`, of the expression `root` of `body`.
    pub(super) fn evaluate(
        &mut self,
        body: &Rc<Body>,
        root: ExprId,
        args: Args,
        ty: Ty,
        span: Span,
    ) -> Flow<Expr> {
        let function = Function {
            span: if span.is_none() { self.site } else { span },
            output: self.lower_type(&ty),
            ..Function::default()
        };
        let function = self.lower_function(
            function,
            Frame::outermost(body.clone(), args, ty, false),
            root,
            Vec::new(),
        );
        if function.is_broken {
            return Err(self.abandon());
        }
        evaluate(&self.module, &function).map_err(|(span, message)| self.refuse(span, message))
    }

    /// The value of an expression that stands outside any body.
    pub(super) fn evaluate_anonymous(&mut self, body: &Rc<Body>) -> Flow<Expr> {
        let root = &body.exprs[body.root];
        self.evaluate(body, body.root, Args::NONE, root.ty.clone(), root.span)
    }

    /// The value of a constant of type `ty`, which holds no reference.
    pub(super) fn constant(&mut self, instance: Instance, ty: &Ty) -> Flow<Expr> {
        if let Some(known) = self.constants.get(&instance) {
            return known.clone().ok_or_else(|| self.abandon());
        }
        self.constants.insert(instance.clone(), None);
        let item = self.program.names.def(instance.0).item;
        let body = self
            .program
            .body(instance.0)
            .ok_or_else(|| self.abandon())?;
        self.depth += 1;
        let value = if self.depth < 1024 {
            self.evaluate(&body, body.root, instance.1.clone(), ty.clone(), item.span)
        } else {
            Err(self.abandon())
        };
        self.depth -= 1;
        let mut value = value?.at(Span::NONE);
        let contents = self.module.types.contents(value.ty);
        // The user's constants keep their names. Small ones of the libraries read better as values.
        if value.ty != TypeId::UNIT
            && (!self.program.names.is_library(instance.0) || contents.array)
        {
            value = self.named(item.name, value, item.span);
        }
        self.constants.insert(instance, Some(value.clone()));
        Ok(value)
    }

    /// Declares `value` as a constant. A scalar stays a literal, so that it can still be folded.
    fn named(&mut self, name: Name, value: Expr, span: Span) -> Expr {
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

    /// The tag of a variant: its discriminant, or in an enum with fields its position.
    pub(super) fn variant_tag(&mut self, def: DefId, position: u32) -> Expr {
        if !self.tags.contains_key(&def) {
            self.tags.insert(def, Vec::new());
            let variants = &self.program.adt(def).variants;
            let name = self.program.names.def(def).item.name;
            let named = |(position, variant): (u32, &Variant)| {
                let tag = Expr::word(self.discriminant(def, position));
                let ident = variant.ident;
                self.named(intern(&format!("{name}_{}", ident.name)), tag, ident.span)
            };
            let tags = (0..).zip(variants).map(named).collect();
            self.tags.insert(def, tags);
        }
        // They have no names yet if this is for a discriminant that uses another of its enum.
        let named = self.tags[&def].get(position as usize).cloned();
        named.unwrap_or_else(|| Expr::word(self.discriminant(def, position)))
    }

    fn discriminant(&mut self, def: DefId, position: u32) -> u32 {
        let variants = &self.program.adt(def).variants[..=position as usize];
        let latest = (0..=position)
            .rev()
            .find_map(|at| Some((at, variants[at as usize].discriminant.as_ref()?)));
        let Some((at, value)) = latest else {
            return position;
        };
        if !self.discriminants.contains_key(&(def, at)) {
            // This ends a cycle, which rustc refuses.
            self.discriminants.insert((def, at), 0);
            if !self.is_plain_enum(def) {
                self.refuse(value.span, "in a shader the tag of an enum with fields is the position of the variant; remove this discriminant");
            }
            let body = self.program.discriminant_body(def, value);
            let bits = self
                .evaluate_anonymous(&body)
                .ok()
                .and_then(|value| value.as_word());
            self.discriminants.insert((def, at), bits.unwrap_or(0));
        }
        self.discriminants[&(def, at)].wrapping_add(position - at)
    }
}
