//! Prints, assertions and panics. A plain shader only evaluates their operands.

use ferroshade_syntax::ast::{self, BinaryOp, ExprKind, Ident, Sink, Span, UnaryOp};
use ferroshade_syntax::convert::{MAKES_TEXT, build};
use ferroshade_syntax::format::{Argument, Count, Format};
use ferroshade_syntax::name::Name;

use super::{Binding, Checker};
use crate::typeck::tree::{ExprId, Kind, Pat, Report, Stmt};
use crate::typeck::{Head, Ty};

/// The names by which the format of a comparison shows its two sides.
const SIDES: [Name; 2] = ["__left", "__right"];

impl Checker<'_, '_> {
    fn is_in_library(&self) -> bool {
        self.types.program.names.is_library(self.context.owner)
    }

    /// Whether `expr` is an assertion of a library's, which only a checked shader evaluates.
    pub(super) fn is_left_out(&self, expr: &ast::Expr) -> bool {
        matches!(&expr.kind, ExprKind::Report { report } if report.sink == Sink::Assert)
            && self.types.program.checks.is_none()
            && self.is_in_library()
    }

    pub(super) fn checked(&mut self, inner: &ast::Expr, expected: Option<&Ty>) -> ExprId {
        let inner = self.expr(inner, expected);
        if self.types.program.checks.is_some() {
            self.wrap(inner, Kind::Checked, self.ty(inner));
            self.body.has_checks = true;
        }
        inner
    }

    pub(super) fn report(
        &mut self,
        report: &ast::Report,
        expected: Option<&Ty>,
        span: Span,
    ) -> ExprId {
        let (bindings, mut stmts) = (self.bindings.len(), Vec::new());
        let tail = match self.types.program.checks {
            None if report.sink == Sink::Formatter => {
                return self.refuse(span, format!("`write!` {MAKES_TEXT}"));
            }
            None => self.unheard(report, expected, &mut stmts),
            Some(_) => self.heard(report, expected, span, &mut stmts),
        };
        self.bindings.truncate(bindings);
        if report.sink == Sink::Panic && stmts.is_empty() {
            return self.add(Kind::Panic, Ty::NEVER, span);
        }
        let tail = match report.sink {
            Sink::Panic => Some(self.add(Kind::Panic, Ty::NEVER, Span::NONE)),
            _ => tail,
        };
        let ty = tail.map_or(Ty::UNIT, |tail| self.ty(tail));
        self.add(Kind::Block(None, stmts, tail), ty, span)
    }

    /// Adds what a plain shader runs of `report` to `stmts`, and gives its value.
    fn unheard(
        &mut self,
        report: &ast::Report,
        expected: Option<&Ty>,
        stmts: &mut Vec<Stmt>,
    ) -> Option<ExprId> {
        match (report.sink, report.operands.as_slice()) {
            (Sink::Dump, [value]) => return Some(self.expr(value, expected)),
            (Sink::Compare { op }, [left, right]) => {
                stmts.push(Stmt::Expr(self.binary(
                    op,
                    left,
                    right,
                    left.span.to(right.span),
                )));
            }
            (_, operands) => {
                stmts.extend(operands.iter().map(|it| Stmt::Expr(self.expr(it, None))))
            }
        }
        let message = report.message.as_ref().filter(|_| !self.is_in_library());
        stmts.extend(message.map(|message| Stmt::Expr(self.expr(message, None))));
        None
    }

    /// The same for a checked shader.
    fn heard(
        &mut self,
        report: &ast::Report,
        expected: Option<&Ty>,
        span: Span,
        stmts: &mut Vec<Stmt>,
    ) -> Option<ExprId> {
        let mut format = report.format.to_owned();
        let (mut operands, mut args) = (report.operands.as_slice(), Vec::new());
        let (mut value, mut holds) = (None, None);
        match (report.sink, operands) {
            (Sink::Dump, [dumped]) => {
                let dumped = self.expr(dumped, expected);
                let name = self.name("$dumped", dumped, report, stmts);
                args.push(Some(
                    self.expr(&build::borrow(build::value("$dumped", span)), None),
                ));
                (value, operands) = (Some(self.expr(&name, None)), &[]);
            }
            (Sink::Formatter, [target, rest @ ..]) => {
                stmts.push(Stmt::Expr(self.formatter(target)));
                value =
                    Some(self.expr(&build::call("$core::fmt::written", Vec::new(), span), None));
                operands = rest;
            }
            (Sink::Assert, [condition]) => {
                let condition = self.expr(condition, None);
                let steps = self.deref_steps(&self.ty(condition), span);
                self.dereference(condition, &steps[1..]);
                self.coerce(condition, &Ty::BOOL);
                (holds, operands) = (Some(condition), &[]);
            }
            (Sink::Compare { op }, [left, right]) => {
                format += "\n  left: {__left:?}\n right: {__right:?}";
                (holds, operands) = (Some(self.compare(op, [left, right], report, stmts)), &[]);
            }
            _ => {}
        }
        args.extend(
            operands
                .iter()
                .map(|operand| Some(self.expr(operand, None))),
        );
        let is_panic = holds.is_some() || report.sink == Sink::Panic;
        if let Some(ast::Expr {
            kind: ExprKind::Message { parts },
            span,
        }) = &report.message
        {
            let count = if is_panic { report.names.len() } else { 0 };
            args.extend(parts[..count].iter().map(|part| self.shown(part, *span)));
            self.apart(&parts[count..], *span, false);
        }
        let format = self.by_position(&format, report, &mut args, span);
        let sink = if is_panic { Sink::Panic } else { report.sink };
        let mut said = self.add(
            Kind::Report(Box::new(Report { sink, format, args })),
            Ty::UNIT,
            span,
        );
        if let Some(holds) = holds {
            let nothing = self.add(Kind::Empty, Ty::UNIT, Span::NONE);
            said = self.add(Kind::If(holds, nothing, Some(said)), Ty::UNIT, span);
        }
        self.body.has_checks = true;
        stmts.push(Stmt::Expr(said));
        value
    }

    /// Binds `value` to a variable that the format of `report` can name, and gives that name.
    fn name(
        &mut self,
        name: Name,
        value: ExprId,
        report: &ast::Report,
        stmts: &mut Vec<Stmt>,
    ) -> ast::Expr {
        let hygiene = if name.starts_with('$') {
            0
        } else {
            report.hygiene
        };
        let ident = Ident {
            name,
            hygiene,
            span: Span::NONE,
        };
        let local = self.declare(ident, self.ty(value), false);
        let pat = Pat::Bind {
            local,
            by_ref: false,
            inner: None,
        };
        stmts.push(Stmt::Let(pat, Some(value), None));
        variable(ident)
    }

    fn compare(
        &mut self,
        op: BinaryOp,
        sides: [&ast::Expr; 2],
        report: &ast::Report,
        stmts: &mut Vec<Stmt>,
    ) -> ExprId {
        let sides = sides.map(|side| {
            let side = self.expr(side, None);
            self.borrow(side, false);
            side
        });
        let [left, right] = [0, 1].map(|at| {
            build::unary(
                UnaryOp::Deref,
                self.name(SIDES[at], sides[at], report, stmts),
            )
        });
        self.binary(op, &left, &right, Span::NONE)
    }

    /// What `write!` writes to, which has to be a formatter.
    fn formatter(&mut self, target: &ast::Expr) -> ExprId {
        let checked = self.expr(target, None);
        let formatter = Head::Adt(self.types.program.language_item("fmt::Formatter"));
        let steps = self.deref_steps(&self.ty(checked), target.span);
        match steps.iter().any(|step| step.head == formatter) {
            true => checked,
            false => self.refuse(target.span, format!("`write!` {MAKES_TEXT}")),
        }
    }

    /// A reference to `value`, which is within `span`, unless a shader cannot compute it.
    fn shown(&mut self, value: &ast::Expr, span: Span) -> Option<ExprId> {
        let is_wanted = self.types.program.checks?.formats_all
            || matches!(value.kind, ExprKind::Path { .. })
            || self.is_in_library();
        let value = self.apart(std::slice::from_ref(value), span, is_wanted)?;
        self.borrow(value, false);
        Some(value)
    }

    /// Reads `format`, and adds the variables that it names to `args`.
    fn by_position(
        &mut self,
        format: &str,
        report: &ast::Report,
        args: &mut Vec<Option<ExprId>>,
        span: Span,
    ) -> Format {
        let (mut format, mut names) = (Format::parse(format), report.names.clone());
        names.resize(args.len(), "");
        for hole in &mut format.holes {
            let counts = hole.counts.iter_mut().filter_map(|count| match count {
                Some(Count::From(argument)) => Some(argument),
                _ => None,
            });
            for argument in counts.chain([&mut hole.value]) {
                let Argument::Named(name) = *argument else {
                    continue;
                };
                if !names.contains(&name) {
                    let captured = variable(self.captured(name, report.hygiene, span));
                    names.push(name);
                    args.push(self.shown(&captured, span));
                }
                *argument =
                    Argument::Position(names.iter().position(|&own| own == name).unwrap_or(0));
            }
        }
        format
    }

    /// The variable `name` of a format. A macro may have been given the format, whose hygiene is lost.
    fn captured(&mut self, name: Name, hygiene: u64, span: Span) -> Ident {
        let ident = Ident {
            name,
            hygiene,
            span,
        };
        if self.local(ident).is_some() {
            return ident;
        }
        let latest = self
            .bindings
            .iter()
            .rev()
            .find_map(|binding| match *binding {
                Binding::Local(own, hygiene, ..) if own == name => Some(hygiene),
                _ => None,
            });
        Ident {
            hygiene: latest.unwrap_or(hygiene),
            ..ident
        }
    }
}

fn variable(ident: Ident) -> ast::Expr {
    let mut path = build::path(ident.name, ident.span);
    path.segments[0].ident = ident;
    let (kind, span) = (ExprKind::Path { path }, ident.span);
    ast::Expr { kind, span }
}
