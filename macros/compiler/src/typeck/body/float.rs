//! Float literals.
//!
//! In marked code they are `f32`s. Only a body that fails that way, or has an `f64` in it, is checked
//! again with their types left open, to find those that have to be `f64`s.

use ferroshade_syntax::ast::{FloatType, Span};

use super::Checker;
use crate::resolve::DefId;
use crate::typeck::tree::{Body, ExprId, Kind};
use crate::typeck::{Head, Program, Scalar, Ty};

/// The float literals of one body.
#[derive(Default)]
pub(super) struct Floats {
    /// Whether the pinned ones may become `f64`s.
    is_loose: bool,
    has_pinned: bool,
    /// Those whose type is a variable, with whether each is pinned.
    open: Vec<(Ty, Span, bool)>,
}

/// The body that `check` gives, with the pinned literals `f32`s if they can all be.
pub(super) fn with_literals(
    program: &mut Program<'_>,
    owner: DefId,
    check: impl Fn(&mut Program<'_>, Floats) -> (Body, Floats),
) -> Body {
    let before = program.errors.list.len();
    let (body, floats) = check(program, Floats::default());
    let is_double = |ty: &Ty| ty.any(&|head| head == Head::Scalar(Scalar::F64));
    if !floats.has_pinned || !body.has_errors && !body.exprs.iter().any(|it| is_double(&it.ty)) {
        program.defaulted.extend(&body.defaulted);
        return body;
    }
    program.errors.take_within(before, program.extent(owner));
    let loose = Floats {
        is_loose: true,
        ..Floats::default()
    };
    let (body, _) = check(program, loose);
    program.doubles.extend(&body.doubles);
    program.defaulted.extend(&body.defaulted);
    body
}

impl Checker<'_, '_> {
    pub(super) fn float(&mut self, bits: (u32, u64), ty: FloatType, span: Span) -> ExprId {
        let is_pinned = ty == FloatType::Pinned;
        self.floats.has_pinned |= is_pinned;
        let ty = match ty {
            FloatType::Double => Ty::scalar(Scalar::F64),
            FloatType::Single => Ty::scalar(Scalar::F32),
            FloatType::Pinned if !self.floats.is_loose => Ty::scalar(Scalar::F32),
            FloatType::Pinned | FloatType::Open => {
                let ty = self.types.fresh_float();
                self.floats.open.push((ty.clone(), span, is_pinned));
                ty
            }
        };
        // It holds both values until its type is known.
        let both = i128::from(bits.1) << 32 | i128::from(bits.0);
        self.add(Kind::Literal(both), ty, span)
    }

    /// Makes an `f32` of the pinned literals that `ty` is the type of, or with no type of all.
    pub(super) fn pin_floats(&mut self, ty: Option<&Ty>) {
        for (own, _, is_pinned) in &self.floats.open {
            if *is_pinned && ty.is_none_or(|ty| self.types.shallow(own) == *ty) {
                self.types.unify(own, &Ty::scalar(Scalar::F32));
            }
        }
    }

    /// Gives the literals that nothing has decided their types.
    pub(super) fn default_floats(&mut self) {
        self.pin_floats(None);
        for (ty, span, is_pinned) in std::mem::take(&mut self.floats.open) {
            match self.types.shallow(&ty).head {
                Head::Var(_) => {
                    self.types.unify(&ty, &Ty::scalar(Scalar::F64));
                    self.body.defaulted.push(span);
                }
                Head::Scalar(Scalar::F64) if is_pinned => self.body.doubles.push(span),
                _ => {}
            }
        }
    }
}

/// Leaves each float literal of `body` with the bits of its type.
pub(super) fn settle(body: &mut Body) {
    for expr in &mut body.exprs {
        match (&mut expr.kind, expr.ty.head) {
            (Kind::Literal(both), Head::Scalar(Scalar::F32)) => *both &= i128::from(u32::MAX),
            (Kind::Literal(both), Head::Scalar(Scalar::F64)) => *both >>= 32,
            _ => {}
        }
    }
}
