//! Small questions about naga's IR and the text that it came from.

use naga::{
    Block, Expression, Function, GlobalVariable, Handle, LocalVariable, Module, Span, Statement,
    TypeInner,
};

pub type Expr = Handle<Expression>;

/// Calls `visit` on every statement of `block`, nested ones too, in the order written.
pub fn each_statement<'a>(block: &'a Block, visit: &mut dyn FnMut(&'a Statement, Span)) {
    for (statement, &span) in block.span_iter() {
        visit(statement, span);
        each_inner_statement(statement, visit);
    }
}

/// Calls `visit` on every statement inside `statement`.
pub fn each_inner_statement<'a>(
    statement: &'a Statement,
    visit: &mut dyn FnMut(&'a Statement, Span),
) {
    match statement {
        Statement::Block(block) => each_statement(block, visit),
        Statement::If {
            accept: first,
            reject: second,
            ..
        }
        | Statement::Loop {
            body: first,
            continuing: second,
            ..
        } => {
            each_statement(first, visit);
            each_statement(second, visit);
        }
        Statement::Switch { cases, .. } => {
            for case in cases {
                each_statement(&case.body, visit);
            }
        }
        _ => {}
    }
}

/// The variable or parameter that a pointer or a handle comes from.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Root {
    Local(Handle<LocalVariable>),
    Parameter(usize),
    Global(Handle<GlobalVariable>),
}

/// The root of `pointer`, and whether `pointer` covers all of it.
pub fn root(function: &Function, mut pointer: Expr) -> Option<(Root, bool)> {
    let mut whole = true;
    loop {
        let root = match function.expressions[pointer] {
            Expression::Access { base, .. } | Expression::AccessIndex { base, .. } => {
                (pointer, whole) = (base, false);
                continue;
            }
            Expression::LocalVariable(local) => Root::Local(local),
            Expression::FunctionArgument(index) => Root::Parameter(index as usize),
            Expression::GlobalVariable(global) => Root::Global(global),
            _ => return None,
        };
        return Some((root, whole));
    }
}

/// Whether parameter `index` of `function` is a pointer.
pub fn takes_pointer(module: &Module, function: &Function, index: usize) -> bool {
    function.arguments.get(index).is_some_and(|parameter| {
        matches!(module.types[parameter.ty].inner, TypeInner::Pointer { .. })
    })
}

/// The type of every expression of `function`. This is costly, and only rare checks need it.
pub fn expression_types(module: &Module, function: &Function) -> Option<naga::front::Typifier> {
    let (last, _) = function.expressions.iter().next_back()?;
    let context = naga::proc::ResolveContext::with_locals(
        module,
        &function.local_variables,
        &function.arguments,
    );
    let mut types = naga::front::Typifier::new();
    types.grow(last, &function.expressions, &context).ok()?;
    Some(types)
}

pub fn text(wgsl: &str, span: Span) -> &str {
    span.to_range()
        .and_then(|range| wgsl.get(range))
        .unwrap_or_default()
}

pub fn span(start: usize, end: usize) -> Span {
    Span::new(start as u32, end as u32)
}

/// The span of an operand of the code at `user`, if it is written there.
///
/// naga does not record a use of a `let` or a parameter: the span is that of the definition.
pub fn written_within(function: &Function, operand: Expr, user: Span) -> Option<Span> {
    let span = function.expressions.get_span(operand);
    let (inner, outer) = (span.to_range()?, user.to_range()?);
    (outer.start <= inner.start && inner.end <= outer.end).then_some(span)
}

/// The last argument of a call, given the span of the function's name, which is all naga keeps.
pub fn last_argument(wgsl: &str, name: Span) -> Span {
    let after = name.to_range().map_or(wgsl.len(), |range| range.end);
    let (mut depth, mut start) = (0, after + 1);
    for (at, byte) in wgsl.bytes().enumerate().skip(after) {
        match byte {
            b'(' => depth += 1,
            b',' if depth == 1 => start = at + 1,
            b')' if depth > 1 => depth -= 1,
            b')' if depth == 1 => return span(at - wgsl[start..at].trim_start().len(), at),
            _ if depth == 0 => break,
            _ => {}
        }
    }
    name
}

/// The prelude's name for the built-in function that is called at `call`.
pub fn builtin_name(wgsl: &str, call: Span) -> String {
    let text = text(wgsl, call);
    let name = text.split(['(', '<']).next().unwrap_or(text).trim();
    let name = match name.strip_prefix("texture") {
        Some(method) if method != "Barrier" => method,
        _ => name,
    };
    ferroshade_import::snake_case(name)
}
