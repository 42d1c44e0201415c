//! The body of a function: its signature, its names and its variables.

mod builtin;
mod control;
mod effects;
mod expr;
mod operator;
mod order;
mod value;

use std::cell::Cell;

use naga::diagnostic_filter::{FilterableTriggeringRule, Severity};
use naga::valid::FunctionInfo;
use naga::{
    Arena, Block, Expression, FastHashMap, Function, Handle, LocalVariable, Statement, Type,
    TypeInner,
};

use crate::entry::Head;
use crate::items::{Unit, indented};
use crate::names;
use crate::usage::{self, Usage};
use crate::walk::{self, Expr, Root};

use expr::Code;

/// A function that is being written, or an expression outside any.
pub struct Body<'a> {
    unit: &'a Unit<'a>,
    /// The function, naga's types for it, and its number among the usages.
    source: Option<(&'a Function, &'a FunctionInfo, usize)>,
    arena: &'a Arena<Expression>,
    lines: Vec<String>,

    /// The names in scope, each with the expression whose value it holds.
    scope: Vec<(String, Option<Expr>)>,
    bound: FastHashMap<Expr, String>,
    roots: FastHashMap<Root, String>,
    /// The variables and named constants to declare before each statement.
    anchors: FastHashMap<*const Statement, Vec<Expr>>,
    /// The variable that the latest `let` declared, its first value, and the number of lines then.
    latest: Option<(Expr, Code, usize)>,

    /// How many uses each expression has. The declaration of a variable is none.
    all_uses: Vec<usize>,
    /// How many of those are yet to come.
    uses: Vec<usize>,
    /// The calls whose results are yet to be used.
    held: FastHashMap<Expr, Code>,
    /// The expressions of the current statement that have been evaluated, but not written.
    waiting: Vec<Expr>,
    /// The one among the held calls that has an effect.
    effect: Option<Expr>,
    /// For each variable in which naga keeps the result of `&&` or `||`, the expression that reads it.
    flags: FastHashMap<Handle<LocalVariable>, Expr>,

    targets: Vec<control::Target>,
    /// Whether what is being written has to be a constant in Rust.
    is_const: Cell<bool>,
    /// Whether it is an operand of `select`, whose value may not be wanted.
    is_speculative: Cell<bool>,
    /// Whether it stands within an expression, where no comment can.
    is_inline: bool,
}

/// The blocks that lead to a statement, each with the statement of it that is on the way.
type Path = Vec<(*const Block, *const Statement)>;

impl<'a> Body<'a> {
    fn outside(unit: &'a Unit<'a>) -> Body<'a> {
        Body {
            unit,
            source: None,
            arena: &unit.module.global_expressions,
            lines: Vec::new(),
            scope: Vec::new(),
            bound: FastHashMap::default(),
            roots: FastHashMap::default(),
            anchors: FastHashMap::default(),
            latest: None,
            all_uses: Vec::new(),
            uses: Vec::new(),
            held: FastHashMap::default(),
            waiting: Vec::new(),
            effect: None,
            flags: FastHashMap::default(),
            targets: Vec::new(),
            is_const: Cell::new(false),
            is_speculative: Cell::new(false),
            is_inline: false,
        }
    }

    /// An expression at module scope, for a place where its type is written out.
    pub fn global(unit: &'a Unit<'a>, value: Expr, is_const: bool) -> String {
        let body = Body::outside(unit);
        body.is_const.set(is_const);
        body.typed(value).text
    }

    /// The zero value, for a place where its type is written out.
    pub fn zero_of(unit: &'a Unit<'a>, ty: Handle<Type>) -> String {
        Body::outside(unit).zero(ty, true).text
    }

    pub fn new(
        unit: &'a Unit<'a>,
        function: &'a Function,
        info: &'a FunctionInfo,
        number: usize,
    ) -> Body<'a> {
        let arena = &function.expressions;
        let mut body = Body {
            source: Some((function, info, number)),
            arena,
            uses: vec![0; arena.len()],
            ..Body::outside(unit)
        };
        for (handle, expr) in arena.iter() {
            if let Expression::Load { pointer } = *expr
                && let Expression::LocalVariable(local) = arena[pointer]
                && function.local_variables[local].name.is_none()
            {
                body.flags.insert(local, handle);
            }
        }
        let (mut firsts, mut declared) = (vec![Path::new(); arena.len()], Vec::new());
        body.survey(
            &function.body,
            &mut Path::new(),
            true,
            &mut firsts,
            &mut declared,
        );
        body.all_uses.clone_from(&body.uses);
        for (handle, expr) in arena.iter() {
            let is_wanted = match *expr {
                Expression::LocalVariable(local) => {
                    !declared.contains(&handle) && !body.flags.contains_key(&local)
                }
                Expression::FunctionArgument(_) | Expression::GlobalVariable(_) => false,
                _ => body.name_of(handle).is_some(),
            };
            if let Some(&(_, first)) = firsts[handle.index()].last().filter(|_| is_wanted) {
                body.anchors.entry(first).or_default().push(handle);
            }
        }
        body
    }

    /// Counts the uses of each expression, and finds where to declare what has no statement of its own:
    /// before its first use, in the innermost block that holds all of its uses and is in no loop.
    fn survey(
        &mut self,
        block: &Block,
        path: &mut Path,
        may_declare: bool,
        firsts: &mut [Path],
        declared: &mut Vec<Expr>,
    ) {
        for (statement, &span) in block.span_iter() {
            path.extend(may_declare.then_some((&raw const *block, &raw const *statement)));
            let mut used = walk::used(self.arena, statement);
            if self.is_declaration(statement, span) {
                declared.push(used.remove(0));
            }
            for expr in used {
                self.uses[expr.index()] += 1;
                let first = &mut firsts[expr.index()];
                if !first.is_empty() {
                    let shared = first.iter().zip(&*path).take_while(|(a, b)| a.0 == b.0);
                    first.truncate(shared.count());
                } else if self.arena[expr].needs_pre_emit() {
                    first.clone_from(path);
                }
            }
            let is_closed =
                matches!(statement, Statement::Loop { .. }) || self.flag_of(statement).is_some();
            for inner in walk::blocks(statement) {
                self.survey(inner, path, may_declare && !is_closed, firsts, declared);
            }
            path.truncate(path.len() - usize::from(may_declare));
        }
    }

    fn is_declaration(&self, statement: &Statement, span: naga::Span) -> bool {
        self.source
            .is_some_and(|it| usage::is_declaration(it.0, statement, span))
    }

    /// A function that is no entry point. It takes what it uses of module scope after its own parameters.
    pub fn helper(unit: &'a Unit<'a>, handle: Handle<Function>) -> Vec<String> {
        let (module, number) = (unit.module, handle.index());
        let (function, usage) = (&module.functions[handle], &unit.usages.all[number]);
        let mut body = Body::new(unit, function, &unit.info[handle], number);
        let reference = |ty, root| {
            let is_nearest = unit.usages.is_nearest(number, root);
            unit.reference(ty, usage.writes.contains(&root), is_nearest)
        };
        let mut head = Head::default();
        let mut add = |name: String, ty: String| head.parameters.push(format!("{name}: {ty},"));
        for (position, argument) in (0..).zip(&function.arguments) {
            let ty = match *unit.inner(argument.ty) {
                TypeInner::Pointer { base, .. } => reference(base, Root::Argument(position)),
                ref ty if is_place(ty) => reference(argument.ty, Root::Argument(position)),
                _ => unit.ty(argument.ty),
            };
            add(body.argument(position, false), ty);
        }
        for &global in &usage.globals {
            let variable = &module.global_variables[global];
            let name = unit.declare("let", variable.name.as_deref().unwrap_or_default());
            add(name, reference(variable.ty, Root::Global(global)));
        }
        for &it in &usage.overrides {
            add(unit.override_name(it), unit.ty(module.overrides[it].ty));
        }
        body.function(function.name.as_deref().unwrap_or_default(), head)
    }

    /// All of the function.
    pub fn function(mut self, name: &str, head: Head) -> Vec<String> {
        let (unit, mut lines) = (self.unit, head.attributes);
        let Some((function, ..)) = self.source else {
            return lines;
        };
        for rule in ["derivative_uniformity", "subgroup_uniformity"] {
            lines
                .extend(is_off(unit, function, rule).then(|| format!("#[diagnostic_off({rule})]")));
        }
        let result = function.result.as_ref();
        let result = result.map_or(String::new(), |it| format!(" -> {}", unit.ty(it.ty)));
        let start = format!("pub fn {}(", unit.declare("fn", name));
        if head.parameters.iter().any(|it| it.starts_with(['#', '/'])) {
            lines.push(start);
            lines.extend(indented(head.parameters));
            lines.push(format!("){result} {{"));
        } else {
            let parameters = head.parameters.join(" ");
            lines.push(format!(
                "{start}{}){result} {{",
                parameters.trim_end_matches(',')
            ));
        }
        self.lines = head.prologue;
        self.statements(&function.body, 0..function.body.len(), true);
        lines.extend(indented(self.lines));
        lines.push("}".into());
        lines
    }

    /// Names the argument at `position`. One that nothing uses starts with `_`, unless it `is_kept`.
    pub fn argument(&mut self, position: u32, is_kept: bool) -> String {
        let arguments = self.source.map_or(&[][..], |it| &it.0.arguments);
        let name = arguments[position as usize].name.as_deref();
        let is_used = self.arena.iter().any(|(handle, expr)| {
            *expr == Expression::FunctionArgument(position) && self.uses[handle.index()] > 0
        });
        let mark = if is_used || is_kept { "" } else { "_" };
        let name = self.fresh(&format!("{mark}{}", name.unwrap_or_default()));
        self.roots.insert(Root::Argument(position), name.clone());
        name
    }

    /// A name like `wanted` that hides no other. So an expression means the same wherever it is written.
    pub fn fresh(&mut self, wanted: &str) -> String {
        let (mut plain, mut name, mut count) = (wanted.to_owned(), names::ident(wanted), 0);
        if names::may_merge(wanted) {
            name = format!("{wanted}_{}", self.scope.len());
        }
        while self.unit.declared.contains(&*plain) || self.scope.iter().any(|it| it.0 == name) {
            count += 1;
            plain = format!("{wanted}_{count}");
            name.clone_from(&plain);
        }
        self.unit.check_case("let", wanted);
        self.unit.variables.borrow_mut().insert(name.clone());
        self.scope.push((name.clone(), None));
        name
    }

    /// Ends the scope of all but the first `kept` names.
    fn close(&mut self, kept: usize) {
        for (_, expr) in self.scope.split_off(kept) {
            if let Some(expr) = expr {
                self.bound.remove(&expr);
            }
        }
    }

    /// Declares the local variable at `pointer` with its first `value`.
    fn declare(&mut self, pointer: Expr, value: Code) {
        let Expression::LocalVariable(local) = self.arena[pointer] else {
            return;
        };
        let variable = self.source.map(|it| &it.0.local_variables[local]);
        let name = self.fresh(variable.and_then(|it| it.name.as_deref()).unwrap_or("flag"));
        let mutable = if self.is_written(Root::Local(local)) {
            "mut "
        } else {
            ""
        };
        self.lines
            .push(format!("let {mutable}{name} = {};", value.text));
        self.roots.insert(Root::Local(local), name);
        self.latest = Some((pointer, value, self.lines.len()));
    }

    /// Declares what is first used in `statement`.
    fn declare_for(&mut self, statement: &Statement) {
        for expr in self
            .anchors
            .remove(&(&raw const *statement))
            .unwrap_or_default()
        {
            match (&self.arena[expr], self.source) {
                (&Expression::LocalVariable(local), Some((function, ..))) => {
                    self.unit.go_to(function.local_variables.get_span(local));
                    let LocalVariable { ty, init, .. } = function.local_variables[local];
                    let value = init.map_or_else(|| self.zero(ty, false), |init| self.expr(init));
                    self.declare(expr, value);
                }
                _ => self.bind(expr),
            }
        }
    }

    fn usage(&self) -> Option<&'a Usage> {
        Some(&self.unit.usages.all[self.source?.2])
    }

    fn is_written(&self, root: Root) -> bool {
        self.usage().is_some_and(|it| it.writes.contains(&root))
    }

    /// The name that a `let` gives `expr`.
    fn name_of(&self, expr: Expr) -> Option<&'a str> {
        Some(self.source?.0.named_expressions.get(&expr)?)
    }

    fn resolution(&self, expr: Expr) -> &'a naga::proc::TypeResolution {
        match self.source {
            Some((_, info, _)) => &info[expr].ty,
            None => &self.unit.info[expr],
        }
    }

    fn ty(&self, expr: Expr) -> &'a TypeInner {
        self.resolution(expr).inner_with(&self.unit.module.types)
    }

    fn type_name(&self, expr: Expr) -> String {
        match self.resolution(expr).handle() {
            Some(ty) => self.unit.ty(ty),
            None => self.unit.unnamed(self.ty(expr)),
        }
    }
}

/// Whether an expression of this type is written as a place in Rust, and passed by reference.
fn is_place(ty: &TypeInner) -> bool {
    use TypeInner as T;
    ty.pointer_space().is_some()
        || matches!(
            ty,
            T::Image { .. } | T::Sampler { .. } | T::BindingArray { .. }
        )
}

/// Whether the nearest `diagnostic` for `rule` makes it no error in `function`.
fn is_off(unit: &Unit, function: &Function, rule: &str) -> bool {
    let mut next = function.diagnostic_filter_leaf;
    while let Some(node) = next.map(|it| &unit.module.diagnostic_filters[it]) {
        let is_it = match &node.inner.triggering_rule {
            FilterableTriggeringRule::Standard(_) => rule == "derivative_uniformity",
            FilterableTriggeringRule::Unknown(name) => **name == *rule,
            FilterableTriggeringRule::User(_) => false,
        };
        if is_it {
            return node.inner.new_severity != Severity::Error;
        }
        next = node.parent;
    }
    false
}
