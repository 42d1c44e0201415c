//! Literals, aggregates, and the dispatch to every other kind of expression.

use ferroshade_syntax::ast::{self, ExprKind, Ident, Span};

use super::Checker;
use crate::typeck::tree::{ExprId, Kind};
use crate::typeck::{Head, Scalar, Ty};

impl Checker<'_, '_> {
    /// Checks `expr`. What is `expected` guides inference, but is for the caller to enforce.
    pub(super) fn expr(&mut self, expr: &ast::Expr, expected: Option<&Ty>) -> ExprId {
        let span = expr.span;
        let checked = match &expr.kind {
            ExprKind::Int { value, suffix } => self.integer(*value, suffix, expected, span),
            ExprKind::Float { single, double, ty } => self.float((*single, *double), *ty, span),
            ExprKind::Bool { value } => self.add(Kind::Literal(*value as i128), Ty::BOOL, span),
            ExprKind::Path { path } => self.path(path),
            ExprKind::Binary { op, left, right } => self.binary(*op, left, right, span),
            ExprKind::Method {
                receiver,
                method,
                args,
            } => self.method_call(receiver, method, args, expected, span),
            ExprKind::Call { callee, args } => self.call(callee, args, expected, span),
            ExprKind::Field { base, field } => self.field(base, *field, span),
            ExprKind::Index { base, index } => self.index(base, index, span),
            ExprKind::Unary { op, operand } => self.unary(*op, operand, expected, span),
            ExprKind::Assign { op, place, value } => self.assign(*op, place, value, span),
            ExprKind::Cast { value, ty } => self.cast(value, ty, span),
            ExprKind::Borrow { mutable, place } => {
                self.borrow_expr(*mutable, place, expected, span)
            }
            ExprKind::Tuple { fields } => self.tuple(fields, expected, span),
            ExprKind::Array { elements } => self.array(elements, expected, span),
            ExprKind::Repeat { element, length } => self.repeat(element, length, expected, span),
            ExprKind::Struct { path, fields, base } => {
                self.struct_literal(path, fields, base.as_deref(), expected, span)
            }
            ExprKind::Closure {
                moves,
                params,
                output,
                body,
            } => self.closure(*moves, params, output, body, expected, span),
            ExprKind::Str { text } => self.add(
                Kind::Text(text),
                Ty::reference(false, Ty::plain(Head::Str)),
                span,
            ),
            ExprKind::Message { parts } => self.message(parts, span),
            ExprKind::Report { report } => self.report(report, expected, span),
            ExprKind::Checked { inner } => self.checked(inner, expected),
            ExprKind::Refused { message } => self.refuse(span, *message),
            _ => self.control(expr, expected),
        };
        self.diverges |= matches!(self.body.exprs[checked].ty.head, Head::Never);
        checked
    }

    fn integer(&mut self, value: u128, suffix: &str, expected: Option<&Ty>, span: Span) -> ExprId {
        let expected = expected
            .and_then(|ty| self.types.shallow(ty).as_scalar())
            .filter(|scalar| scalar.is_integer());
        let written = if suffix.is_empty() {
            None
        } else {
            Scalar::named(suffix)
        };
        let ty = written
            .or(expected)
            .map_or_else(|| self.types.fresh_integer(), Ty::scalar);
        self.add(Kind::Literal(value as i128), ty, span)
    }

    /// The arguments of the expected type, if it has one of the `heads`.
    fn expected_args(&mut self, expected: Option<&Ty>, heads: &[Head]) -> Vec<Ty> {
        let expected = expected.map(|ty| self.types.shallow(ty));
        expected
            .filter(|ty| heads.contains(&ty.head))
            .map(|ty| ty.args.to_vec())
            .unwrap_or_default()
    }

    fn borrow_expr(
        &mut self,
        mutable: bool,
        place: &ast::Expr,
        expected: Option<&Ty>,
        span: Span,
    ) -> ExprId {
        // A place has its type, and the reference to it is coerced instead.
        let is_place = matches!(
            place.kind,
            ExprKind::Path { .. } | ExprKind::Field { .. } | ExprKind::Index { .. }
        );
        let target = self.expected_args(
            expected.filter(|_| !is_place),
            &[Head::Ref(false), Head::Ref(true)],
        );
        let checked = self.expr(place, target.first());
        self.borrow(checked, mutable);
        self.body.exprs[checked].span = span;
        checked
    }

    fn tuple(&mut self, fields: &[ast::Expr], expected: Option<&Ty>, span: Span) -> ExprId {
        let hints = self.expected_args(expected, &[Head::Tuple]);
        let (mut checked, mut types) = (Vec::new(), Vec::new());
        for (position, field) in fields.iter().enumerate() {
            let ty = hints
                .get(position)
                .cloned()
                .unwrap_or_else(|| self.types.fresh());
            checked.push((position as u32, self.coerced(field, &ty)));
            types.push(ty);
        }
        self.add(
            Kind::Construct(0, checked, None),
            Ty::new(Head::Tuple, types),
            span,
        )
    }

    fn array(&mut self, elements: &[ast::Expr], expected: Option<&Ty>, span: Span) -> ExprId {
        let hint = self
            .expected_args(expected, &[Head::Array, Head::Slice])
            .into_iter()
            .next();
        let mut join = self.start_join(hint.as_ref());
        let mut checked = Vec::new();
        for element in elements {
            checked.push(self.expr(element, join.ty.as_ref().or(hint.as_ref())));
            self.join(&mut join, checked[checked.len() - 1]);
        }
        let element = join.ty.unwrap_or_else(|| self.types.fresh());
        self.add(
            Kind::Array(checked),
            Ty::array(element, elements.len() as i128),
            span,
        )
    }

    fn repeat(
        &mut self,
        element: &ast::Expr,
        length: &ast::Type,
        expected: Option<&Ty>,
        span: Span,
    ) -> ExprId {
        let hint = self
            .expected_args(expected, &[Head::Array, Head::Slice])
            .into_iter()
            .next();
        let ty = hint.unwrap_or_else(|| self.types.fresh());
        let (checked, length) = (self.coerced(element, &ty), self.written(length));
        self.add(
            Kind::Repeat(checked),
            Ty::new(Head::Array, vec![ty, length]),
            span,
        )
    }

    fn struct_literal(
        &mut self,
        path: &ast::Path,
        fields: &[(Ident, ast::Expr)],
        base: Option<&ast::Expr>,
        expected: Option<&Ty>,
        span: Span,
    ) -> ExprId {
        let (ty, variant) = self.variant_path(path);
        let types: Vec<(u32, Ty)> = fields
            .iter()
            .map(|(ident, _)| self.variant_field(&ty, variant, *ident))
            .collect();
        let formal: Vec<Ty> = types.iter().map(|(_, ty)| ty.clone()).collect();
        let hints = self.hints(&ty, &formal, &ty, expected);
        let mut checked = Vec::new();
        for (((_, value), (position, ty)), hint) in fields.iter().zip(types).zip(hints) {
            checked.push((position, self.argument(value, &ty, &hint)));
        }
        let base = base.map(|base| self.coerced(base, &ty));
        let is_complete = |def| {
            self.types.program.adt(def).variants[variant as usize]
                .fields
                .len()
                == fields.len()
        };
        if base.is_none() && matches!(ty.head, Head::Adt(def) if !is_complete(def)) {
            return self.doubt(span, "a field is missing here");
        }
        self.add(Kind::Construct(variant, checked, base), ty, span)
    }

    /// The position and type of the field `ident` in a variant of `ty`.
    pub(super) fn variant_field(&mut self, ty: &Ty, variant: u32, ident: Ident) -> (u32, Ty) {
        let Head::Adt(def) = ty.head else {
            return (0, Ty::ERROR);
        };
        let fields = &self.types.program.adt(def).variants[variant as usize].fields;
        let Some(position) = fields
            .iter()
            .position(|field| field.ident.name == ident.name)
        else {
            self.doubt(
                ident.span,
                format!("`{}` has no field `{}`", self.display(ty), ident.name),
            );
            return (0, Ty::ERROR);
        };
        let declared =
            self.types.program.fields(def)[variant as usize][position].substitute(&ty.args);
        (position as u32, self.normalise(&declared, ident.span))
    }

    fn cast(&mut self, value: &ast::Expr, ty: &ast::Type, span: Span) -> ExprId {
        let target = self.written(ty);
        if !matches!(target.head, Head::Scalar(_) | Head::Var(_) | Head::Error) {
            // The block makes it a value, where the operand may be a place.
            let value = self.expr(value, Some(&target));
            if self.raw_pointer(&target).is_some() {
                return self.cast_to_raw(value, target, span);
            }
            self.coerce(value, &target);
            return self.add(Kind::Block(None, Vec::new(), Some(value)), target, span);
        }
        let checked = self.expr(value, None);
        // A literal takes the type that it is cast to, but a variable or a sum does not.
        let mut inner = checked;
        while let Kind::Unary(_, next) | Kind::Block(_, _, Some(next)) | Kind::Const(next) =
            self.body.exprs[inner].kind
        {
            inner = next;
        }
        if let (Kind::Literal(_), Some(scalar)) = (&self.body.exprs[inner].kind, target.as_scalar())
        {
            let hint = match scalar {
                Scalar::Char => Scalar::U8,
                other => other,
            };
            self.types.unify(&self.ty(inner), &Ty::scalar(hint));
        }
        if matches!(target.head, Head::Var(_)) {
            self.open_casts.push((checked, target.clone()));
        } else if self.raw_pointer(&self.ty(checked)).is_some() {
            return self.refuse(span, super::raw::ARITHMETIC);
        }
        self.add(Kind::Cast(checked), target, span)
    }

    /// Makes a coercion of each `as _` whose type has turned out to be no number.
    pub(super) fn close_casts(&mut self) {
        for (operand, target) in std::mem::take(&mut self.open_casts) {
            if self.raw_pointer(&self.ty(operand)).is_some() {
                self.close_raw_cast(operand, &target);
                continue;
            }
            if matches!(
                self.resolved(&target).head,
                Head::Scalar(_) | Head::Var(_) | Head::Error
            ) {
                continue;
            }
            self.coerce(operand, &target);
            let mut exprs = self.body.exprs.iter_mut().skip(operand);
            if let Some(cast) =
                exprs.find(|it| matches!(it.kind, Kind::Cast(own) if own == operand))
            {
                cast.kind = Kind::Block(None, Vec::new(), Some(operand));
            }
        }
    }
}
