//! Checks one body and builds its [typed tree](super::tree).

mod call;
mod capture;
mod closure;
mod coerce;
mod control;
mod expr;
mod float;
mod message;
mod method;
mod operator;
mod pat;
mod path;
mod place;
mod raw;
mod report;
mod unavailable;
mod uses;

use std::sync::Arc;

use ferroshade_syntax::ast::{self, Ident, ItemKind, Span};
use ferroshade_syntax::name::Name;

use super::infer::Inference;
use super::tree::{Body, Expr, ExprId, Kind, Local, LocalId};
use super::{Context, Head, Predicate, Program, Scalar, Ty};
use crate::resolve::{DefId, Namespace, ScopeId};

struct Checker<'p, 'a> {
    types: Inference<'p, 'a>,
    context: Context,
    body: Body,
    /// The variables in scope, the latest last.
    bindings: Vec<Binding>,
    targets: Vec<control::Target>,
    labels: usize,
    /// In the order in which they end.
    closures: Vec<capture::Checked>,
    /// The operand and the type of each `as _`, and of each cast of a raw pointer.
    open_casts: Vec<(ExprId, Ty)>,
    messages: Vec<message::Message>,
    floats: float::Floats,
    /// The result type of the function or closure being checked.
    output: Ty,
    /// Whether the code checked last cannot be reached.
    diverges: bool,
    /// Variables that only `!` has flowed into.
    diverging: Vec<Ty>,
    /// The scope in which a method was last called.
    calls_methods_in: Option<ScopeId>,
}

enum Binding {
    /// A name, its hygiene, and the scope that it is declared in.
    Local(Name, u64, ScopeId, LocalId),
    /// The definition of a macro, with the contexts of its expansions.
    Macro(Arc<Vec<(u32, u32)>>),
}

impl Binding {
    /// The hygiene with which a name is looked up before this point. A macro's names see what their
    /// own expansion declares, and then what the macro's definition does.
    fn outside(&self, hygiene: u64) -> u64 {
        let Binding::Macro(contexts) = self else {
            return hygiene;
        };
        match contexts.binary_search_by_key(&(hygiene as u32), |made| made.0) {
            Ok(found) => hygiene >> 32 << 32 | u64::from(contexts[found].1),
            Err(_) => hygiene,
        }
    }
}

/// Checks the function or constant `def`, unless it has no body.
pub fn check_item(program: &mut Program<'_>, def: DefId) -> Option<Body> {
    let (params, value) = match program.names.kind(def) {
        ItemKind::Fn { function } => (function.params.as_slice(), function.body.as_ref()?.get()),
        ItemKind::Const { value, .. } => (&[][..], value.as_ref()?),
        _ => return None,
    };
    let errors = program.errors.list.len();
    program.signature(def);
    program.environment(def);
    let check = |program: &mut Program<'_>, floats| {
        check_function(program, def, params, value, floats).finish(errors)
    };
    Some(float::with_literals(program, def, check))
}

fn check_function<'p, 'a>(
    program: &'p mut Program<'a>,
    def: DefId,
    params: &[ast::Param],
    value: &ast::Expr,
    floats: float::Floats,
) -> Checker<'p, 'a> {
    let (signature, context) = (program.signature(def), program.context(def));
    let mut checker = Checker::new(program, context, true, floats);
    checker.body.opaques = checker.types.fresh_list(signature.opaques.len());
    for predicate in signature.opaques.iter().flatten() {
        let predicate = predicate.map(|ty| checker.with_hidden_types(ty));
        checker.types.require(&predicate, value.span, 0);
    }
    checker.output = checker.normalise(&checker.with_hidden_types(&signature.output), value.span);
    for (param, ty) in params.iter().zip(&signature.inputs) {
        let ty = checker.normalise(ty, param.ty.span);
        let pat = checker.pattern(&param.pat, &ty, false);
        checker.body.params.push(pat);
    }
    checker.body.root = checker.coerced(value, &checker.output.clone());
    checker
}

/// Checks an expression that stands outside any body.
pub fn check_anonymous(
    program: &mut Program<'_>,
    context: Context,
    has_bounds: bool,
    value: &ast::Expr,
    ty: &Ty,
) -> Body {
    let errors = program.errors.list.len();
    float::with_literals(program, context.owner, |program, floats| {
        let mut checker = Checker::new(program, context, has_bounds, floats);
        checker.output = checker.normalise(ty, value.span);
        checker.body.root = checker.coerced(value, &checker.output.clone());
        checker.finish(errors)
    })
}

impl<'p, 'a> Checker<'p, 'a> {
    fn new(
        program: &'p mut Program<'a>,
        context: Context,
        has_bounds: bool,
        floats: float::Floats,
    ) -> Self {
        let environment = if has_bounds {
            program.environment(context.owner)
        } else {
            Vec::new()
        };
        let mut types = Inference::new(program);
        (types.scope, types.environment) = (Some(context.scope), environment);
        // A bound may name an associated type that another bound, or an impl, decides.
        for _ in 0..2 {
            for position in 0..types.environment.len() {
                let stated = types.environment[position].clone();
                types.environment[position] = stated.map(|ty| {
                    let normalised = types.normalise(ty, Span::NONE, 0);
                    types.solve();
                    let normalised = types.deep(&normalised);
                    if normalised.any(&|head| matches!(head, Head::Var(_))) {
                        ty.clone()
                    } else {
                        normalised
                    }
                });
            }
        }
        types.pending.clear();
        types.failed.clear();
        let body = Body::default();
        Checker {
            types,
            context,
            body,
            bindings: Vec::new(),
            targets: Vec::new(),
            labels: 0,
            closures: Vec::new(),
            open_casts: Vec::new(),
            messages: Vec::new(),
            floats,
            output: Ty::UNIT,
            diverges: false,
            diverging: Vec::new(),
            calls_methods_in: None,
        }
    }

    /// `ty` with a variable in the place of each `impl Trait` that this body defines.
    fn with_hidden_types(&self, ty: &Ty) -> Ty {
        match ty.head {
            Head::Opaque(def, position) if def == self.context.owner => {
                self.body.opaques[position as usize].clone()
            }
            head => Ty {
                head,
                args: ty.args.map(|arg| self.with_hidden_types(arg)),
            },
        }
    }

    fn normalise(&mut self, ty: &Ty, span: Span) -> Ty {
        self.types.normalise(ty, span, 0)
    }

    fn written(&mut self, ty: &ast::Type) -> Ty {
        let written = self.types.program.written(self.context, ty);
        self.normalise(&written, ty.span)
    }

    /// `ty` with as much inferred of its head as can be by now.
    fn resolved(&mut self, ty: &Ty) -> Ty {
        let ty = self.types.shallow(ty);
        if !matches!(ty.head, Head::Var(_)) || self.types.pending.is_empty() {
            return ty;
        }
        self.types.solve();
        self.types.shallow(&ty)
    }

    /// [`Self::resolved`] where the head has to be known, as before a `.`.
    fn known(&mut self, ty: &Ty, span: Span) -> Ty {
        let mut ty = self.resolved(ty);
        if self.types.is_unknown(&ty) {
            self.pin_floats(None);
            ty = self.resolved(&ty);
        }
        if !self.types.is_unknown(&ty) {
            return ty;
        }
        self.cannot_infer(span);
        self.types.unify(&ty, &Ty::ERROR);
        Ty::ERROR
    }

    fn ty(&self, expr: ExprId) -> Ty {
        self.body.exprs[expr].ty.clone()
    }

    fn add(&mut self, kind: Kind, ty: Ty, span: Span) -> ExprId {
        // Only a type with two arguments can double at each step.
        if ty.args.len() > 1 && self.types.is_too_large(&ty, &mut 0) {
            return match self.body.has_errors {
                true => self.error(span),
                false => self.refuse(span, Ty::too_large()),
            };
        }
        self.body.exprs.push(Expr { kind, ty, span });
        self.body.exprs.len() - 1
    }

    /// Stands for an expression that has been reported, or is not linked yet.
    fn error(&mut self, span: Span) -> ExprId {
        self.body.has_errors = true;
        self.add(Kind::Error, Ty::ERROR, span)
    }

    fn locate(&self, span: Span, message: String) -> String {
        if span.is_none() {
            format!(
                "in `{}`: {message}",
                self.types.program.display_item(self.context.owner)
            )
        } else {
            message
        }
    }

    fn refuse(&mut self, span: Span, message: impl Into<String>) -> ExprId {
        let message = self.locate(span, message.into());
        self.types.program.errors.refuse(span, message);
        self.error(span)
    }

    fn doubt(&mut self, span: Span, message: impl Into<String>) -> ExprId {
        let message = self.locate(span, message.into());
        self.types.program.errors.doubt(span, message);
        self.error(span)
    }

    fn cannot_infer(&mut self, span: Span) {
        if !self.body.has_errors {
            self.doubt(span, "cannot infer the type of this; add a type annotation");
        }
    }

    fn display(&self, ty: &Ty) -> String {
        self.types.program.display(&self.types.deep(ty))
    }

    /// Requires the two types to be equal.
    fn demand(&mut self, actual: &Ty, expected: &Ty, span: Span) {
        if self.types.unify(actual, expected) {
            return;
        }
        let is_function = |ty: &Ty| {
            ty.any(&|head| {
                matches!(
                    head,
                    Head::Item(_) | Head::Closure(..) | Head::Constructor(..)
                )
            })
        };
        if is_function(&self.types.deep(actual)) && is_function(&self.types.deep(expected)) {
            self.refuse(span, "a shader cannot choose between functions at run time: a GPU has no indirect calls; make the call in each branch, or `match` on an enum");
        } else {
            let message = format!(
                "expected `{}`, found `{}`",
                self.display(expected),
                self.display(actual)
            );
            self.doubt(span, message);
        }
    }

    /// Requires the trait of the core library at `path` for `args`.
    fn require(&mut self, path: Name, args: Vec<Ty>, span: Span) {
        let def = self.types.program.language_item(path);
        self.types
            .require(&Predicate::Holds(def, args.into()), span, 0);
    }

    /// The associated type of the core library at `path` for `args`.
    fn project(&mut self, path: Name, args: Vec<Ty>, span: Span) -> Ty {
        let def = self.types.program.language_item(path);
        self.types.project(def, args.into(), span, 0)
    }

    fn declare(&mut self, ident: Ident, ty: Ty, is_assigned: bool) -> LocalId {
        let local = self.body.locals.len();
        self.body.locals.push(Local {
            name: ident.name,
            ty,
            span: ident.span,
            is_assigned,
        });
        self.bindings.push(Binding::Local(
            ident.name,
            ident.hygiene,
            self.context.scope,
            local,
        ));
        local
    }

    /// The variable that `ident` means, unless an item of a block within its scope hides it.
    fn local(&mut self, ident: Ident) -> Option<LocalId> {
        let mut wanted = ident.hygiene;
        for binding in self.bindings.iter().rev() {
            match *binding {
                Binding::Local(name, hygiene, scope, local)
                    if hygiene == wanted && name == ident.name =>
                {
                    let names = &mut self.types.program.names;
                    let is_hidden =
                        names.blocks_hide(self.context.scope, scope, ident, Namespace::Value);
                    return (!is_hidden).then_some(local);
                }
                Binding::Local(..) => {}
                Binding::Macro(_) => wanted = binding.outside(wanted),
            }
        }
        None
    }

    /// Applies Rust's defaults to what is still open, and writes the results into the tree.
    fn finish(mut self, errors_before: usize) -> (Body, float::Floats) {
        self.types.solve();
        self.close_casts();
        self.check_undecided();
        self.default_floats();
        for integer in self.types.open_integers() {
            self.types.unify(&integer, &Ty::scalar(Scalar::I32));
        }
        self.types.solve();
        for ty in std::mem::take(&mut self.diverging) {
            self.types.unify(&ty, &Ty::UNIT);
        }
        self.types.solve();
        let mut body = std::mem::take(&mut self.body);
        let (mut open, mut has_errors) = (None, body.has_errors);
        let locals = body
            .locals
            .iter_mut()
            .map(|local| (&mut local.ty, local.span));
        let exprs = body.exprs.iter_mut().map(|expr| (&mut expr.ty, expr.span));
        for (ty, span) in locals
            .chain(exprs)
            .chain(body.opaques.iter_mut().map(|ty| (ty, Span::NONE)))
        {
            if matches!(ty.head, Head::Scalar(_)) {
                continue;
            }
            *ty = self.types.deep(ty);
            if ty.any(&|head| matches!(head, Head::Var(_) | Head::Error)) {
                has_errors |= ty.any(&|head| head == Head::Error);
                open = open.or(Some(span));
            }
        }
        self.body.has_errors = has_errors;
        self.report_unmet();
        open.into_iter().for_each(|span| self.cannot_infer(span));
        self.check_literals(&body);
        float::settle(&mut body);
        if !self.has_failed(errors_before) {
            self.find_captures(&mut body);
        }
        body.has_errors = self.has_failed(errors_before);
        (body, self.floats)
    }

    /// Whether the body has errors. Those of an item that it has only considered do not count.
    fn has_failed(&self, errors_before: usize) -> bool {
        let program = &self.types.program;
        let (found, extent) = (
            &program.errors.list[errors_before..],
            program.extent(self.context.owner),
        );
        self.body.has_errors || found.iter().any(|error| error.is_within(extent))
    }

    fn report_unmet(&mut self) {
        let mut failed = std::mem::take(&mut self.types.failed).into_iter();
        let is_in_message = |span| {
            self.messages
                .iter()
                .any(|message| message.span.contains(span))
        };
        let Some(unmet) = failed.find(|unmet| !is_in_message(unmet.span)) else {
            return;
        };
        if self.body.has_errors {
            return;
        }
        let args: Vec<String> = unmet
            .predicate
            .args()
            .iter()
            .map(|arg| self.display(arg))
            .collect();
        let (def, value) = match &unmet.predicate {
            Predicate::Holds(def, _) => (*def, String::new()),
            Predicate::Equals(def, _, value) => (*def, format!(" = {}", self.display(value))),
        };
        let name = self.types.program.display_item(def);
        let list = if args.len() > 1 {
            format!("<{}>", args[1..].join(", "))
        } else {
            String::new()
        };
        let message = format!(
            "a shader sees no impl that gives `{}: {name}{list}{value}`; if a procedural macro writes it, write it by hand",
            args[0]
        );
        self.doubt(unmet.span, message);
    }

    /// rustc lets a 64-bit `usize` hold what a shader's cannot.
    fn check_literals(&mut self, body: &Body) {
        for expr in &body.exprs {
            let range = match expr.ty.head {
                // rustc's lint for these can be allowed.
                Head::Scalar(Scalar::U32 | Scalar::I32) => i32::MIN as i128..=u32::MAX as i128,
                Head::Scalar(Scalar::Usize) => 0..=u32::MAX as i128,
                Head::Scalar(Scalar::Isize) => i32::MIN as i128..=i32::MAX as i128,
                _ => continue,
            };
            if matches!(expr.kind, Kind::Literal(value) if !range.contains(&value)) {
                self.refuse(expr.span, "this does not fit: `usize` and `isize` have 32 bits in a shader; use a smaller value, or a `u64`");
            }
        }
    }
}
