//! Unary, binary and assignment operators.

use ferroshade_syntax::ast::{self, BinaryOp, Span, UnaryOp};

use super::Checker;
use crate::typeck::tree::{ExprId, Kind, operator_path};
use crate::typeck::{Args, Head, Predicate, Ty};

impl Checker<'_, '_> {
    pub(super) fn unary(
        &mut self,
        op: UnaryOp,
        operand: &ast::Expr,
        expected: Option<&Ty>,
        span: Span,
    ) -> ExprId {
        let is_literal = matches!(operand.kind, ast::ExprKind::Int { .. });
        let operand = self.expr(operand, expected.filter(|_| is_literal));
        if op == UnaryOp::Neg
            && is_literal
            && let Kind::Literal(value) = &mut self.body.exprs[operand].kind
        {
            *value = value.wrapping_neg();
            self.body.exprs[operand].span = span;
            return operand;
        }
        let ty = self.known(&self.ty(operand), span);
        let result = match (op, ty.head) {
            (_, Head::Error) => return self.error(span),
            (UnaryOp::Deref, _) => {
                let ty = self.open_raw(operand).unwrap_or(ty);
                return match self.deref_once(&ty, span) {
                    Some(target) => self.add(Kind::Deref(operand), target, span),
                    None => self.doubt(span, format!("cannot dereference `{}`", self.display(&ty))),
                };
            }
            (UnaryOp::Discriminant, Head::Adt(def)) => self.types.program.discriminant_type(def),
            (_, Head::Scalar(_) | Head::Var(_)) => ty,
            (UnaryOp::Neg, _) => self.project("ops::Neg::Output", vec![ty], span),
            _ => self.project("ops::Not::Output", vec![ty], span),
        };
        self.add(Kind::Unary(op, operand), result, span)
    }

    pub(super) fn binary(
        &mut self,
        op: BinaryOp,
        left: &ast::Expr,
        right: &ast::Expr,
        span: Span,
    ) -> ExprId {
        if matches!(op, BinaryOp::And | BinaryOp::Or) {
            let left = self.coerced(left, &Ty::BOOL);
            let diverges = self.diverges;
            let right = self.coerced(right, &Ty::BOOL);
            self.diverges = diverges;
            return self.add(Kind::Binary(op, left, right), Ty::BOOL, span);
        }
        let left = self.expr(left, None);
        let (right, ty) = self.operands(op, false, left, right, span);
        self.add(Kind::Binary(op, left, right), ty, span)
    }

    pub(super) fn assign(
        &mut self,
        op: Option<BinaryOp>,
        place: &ast::Expr,
        value: &ast::Expr,
        span: Span,
    ) -> ExprId {
        let place = self.expr(place, None);
        let value = match op {
            Some(op) => self.operands(op, true, place, value, span).0,
            None => self.coerced(value, &self.ty(place)),
        };
        self.add(Kind::Assign(op, place, value), Ty::UNIT, span)
    }

    /// The primitive type that `ty` is, or refers to.
    fn primitive(&mut self, ty: &Ty) -> Option<Ty> {
        let ty = if ty.head == Head::Ref(false) {
            self.resolved(&ty.args[0])
        } else {
            ty.clone()
        };
        (matches!(ty.head, Head::Scalar(_)) || self.types.is_number_variable(&ty)).then_some(ty)
    }

    /// Checks the right operand, and gives it with the type of the result.
    fn operands(
        &mut self,
        op: BinaryOp,
        assigns: bool,
        left: ExprId,
        right: &ast::Expr,
        span: Span,
    ) -> (ExprId, Ty) {
        let left_ty = self.operand_type(left);
        let is_plain =
            matches!(left_ty.head, Head::Scalar(_)) || self.types.is_number_variable(&left_ty);
        if !is_plain {
            // With only one impl, the trait decides the right type, and the operand is coerced to it.
            let wanted = self.types.fresh();
            let result = self.operator_trait(op, assigns, &left_ty, &wanted, span);
            self.types.solve();
            let right = self.coerced(right, &wanted);
            let right_ty = self.resolved(&wanted);
            if !op.is_shift() {
                self.spread_error(&left_ty, &right_ty);
            }
            return (
                right,
                self.on_primitives(op, &left_ty, &right_ty, span)
                    .unwrap_or(result),
            );
        }
        let right = self.expr(right, None);
        let right_ty = self.operand_type(right);
        if !op.is_shift() {
            self.spread_error(&left_ty, &right_ty);
        }
        let result = match self.on_primitives(op, &left_ty, &right_ty, span) {
            Some(result) if !matches!(right_ty.head, Head::Ref(_)) => result,
            Some(result) => {
                self.operator_trait(op, assigns, &left_ty, &right_ty, span);
                result
            }
            None => self.operator_trait(op, assigns, &left_ty, &right_ty, span),
        };
        (right, result)
    }

    fn operand_type(&mut self, operand: ExprId) -> Ty {
        let ty = self.resolved(&self.ty(operand));
        if ty.head != Head::Never {
            return ty;
        }
        let any = self.types.fresh();
        self.coerce(operand, &any);
        any
    }

    /// The result if both sides are primitive, whose types have to agree unless it is a shift.
    fn on_primitives(&mut self, op: BinaryOp, left: &Ty, right: &Ty, span: Span) -> Option<Ty> {
        let (left, right) = (self.primitive(left)?, self.primitive(right)?);
        if !op.is_shift() {
            self.demand(&right, &left, span);
        }
        Some(if op.is_comparison() { Ty::BOOL } else { left })
    }

    fn operator_trait(
        &mut self,
        op: BinaryOp,
        assigns: bool,
        left: &Ty,
        right: &Ty,
        span: Span,
    ) -> Ty {
        let method = self.types.program.language_item(operator_path(op, assigns));
        let Some(of_trait) = self.types.program.names.def(method).parent else {
            return Ty::ERROR;
        };
        let args: Args = vec![left.clone(), right.clone()].into();
        let output = self
            .types
            .program
            .signature(method)
            .output
            .substitute(&args);
        if !matches!(output.head, Head::Assoc(_)) {
            self.types
                .require(&Predicate::Holds(of_trait, args), span, 0);
        }
        self.normalise(&output, span)
    }
}
