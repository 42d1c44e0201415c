//! Constants and discriminants, which are lowered like functions and then run.

use std::rc::Rc;

use ferroshade_syntax::ast::{Span, Variant};
use ferroshade_syntax::name::{Name, intern};

use super::{Flow, Instance, Lowering};
use crate::ir::{Expr, Function, GlobalId, Op, Space, TypeId};
use crate::opt::evaluate::evaluate;
use crate::resolve::DefId;
use crate::typeck::tree::Body;
use crate::typeck::{Args, Program, Ty};

/// The value of an array length or const argument.
pub fn evaluate_integer(program: &mut Program<'_>, body: &Rc<Body>) -> Option<i64> {
    let value = Lowering::new(program).evaluate_anonymous(body).ok()?;
    let bits = value.bits()?;
    Some(if value.ty == TypeId::I32 {
        bits as i32 as i64
    } else {
        bits as i64
    })
}

impl Lowering<'_, '_> {
    fn evaluate(&mut self, body: Rc<Body>, args: Args, ty: Ty, span: Span) -> Flow<Expr> {
        let function = Function {
            span: if span.is_none() { self.site } else { span },
            output: self.lower_type(&ty),
            ..Function::default()
        };
        let function = self.lower_function(function, body, args, ty, Vec::new(), false);
        if function.is_broken {
            return Err(self.abandon());
        }
        evaluate(&self.module, &function).map_err(|(span, message)| self.refuse(span, message))
    }

    /// The value of an expression that stands outside any body.
    pub(super) fn evaluate_anonymous(&mut self, body: &Rc<Body>) -> Flow<Expr> {
        let root = &body.exprs[body.root];
        self.evaluate(body.clone(), Args::NONE, root.ty.clone(), root.span)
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
            self.evaluate(body, instance.1.clone(), ty.clone(), item.span)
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

    /// The tag of each variant: its discriminant, or in an enum with fields its position.
    pub(super) fn tags(&mut self, def: DefId) -> Rc<[Expr]> {
        if let Some(known) = self.tags.get(&def) {
            return known.clone();
        }
        let variants = &self.program.adt(def).variants;
        // A discriminant that names another variant of its enum finds these.
        self.tags
            .insert(def, (0..variants.len() as u32).map(Expr::word).collect());
        let mut tags: Vec<u32> = Vec::new();
        for variant in variants {
            let written = variant.discriminant.as_ref().and_then(|value| {
                if !self.is_plain_enum(def) {
                    self.refuse(value.span, "in a shader the tag of an enum with fields is the position of the variant; remove this discriminant");
                }
                let body = self.program.discriminant_body(def, value);
                self.evaluate_anonymous(&body).ok()?.bits()
            });
            tags.push(written.unwrap_or(tags.last().map_or(0, |last| last.wrapping_add(1))));
        }
        let name = self.program.names.def(def).item.name;
        let named = |(variant, tag): (&Variant, u32)| {
            self.named(
                intern(&format!("{name}_{}", variant.ident.name)),
                Expr::word(tag),
                variant.ident.span,
            )
        };
        let tags: Rc<[Expr]> = variants.iter().zip(tags).map(named).collect();
        self.tags.insert(def, tags.clone());
        tags
    }
}
