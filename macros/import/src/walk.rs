//! The parts of naga's expressions and statements, and where control can go.
//!
//! What cannot be imported has no parts here; it is refused when it is written.

use naga::{
    Arena, AtomicFunction, Block, Expression, GatherMode, GlobalVariable, Handle, ImageQuery,
    LocalVariable, SampleLevel, Statement,
};

pub type Expr = Handle<Expression>;

/// The variable that a pointer, a texture or a sampler leads to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Root {
    Local(Handle<LocalVariable>),
    Argument(u32),
    Global(Handle<GlobalVariable>),
}

pub fn root(arena: &Arena<Expression>, place: Expr) -> Option<Root> {
    match arena[place] {
        Expression::Access { base, .. } | Expression::AccessIndex { base, .. } => root(arena, base),
        Expression::LocalVariable(local) => Some(Root::Local(local)),
        Expression::FunctionArgument(position) => Some(Root::Argument(position)),
        Expression::GlobalVariable(global) => Some(Root::Global(global)),
        _ => None,
    }
}

fn present(parts: &[Option<Expr>]) -> Vec<Expr> {
    let mut all = Vec::new();
    for part in parts {
        all.extend(part);
    }
    all
}

/// The operands of `expr`. Those of a texture function are in the order of its method's arguments.
#[rustfmt::skip]
pub fn operands(expr: &Expression) -> Vec<Expr> {
    use Expression as E;
    match *expr {
        E::Compose { ref components, .. } => components.clone(),
        E::AccessIndex { base: only, .. } | E::Splat { value: only, .. } | E::Swizzle { vector: only, .. }
        | E::Load { pointer: only } | E::Unary { expr: only, .. } | E::Derivative { expr: only, .. }
        | E::Relational { argument: only, .. } | E::As { expr: only, .. } | E::Bitcast { expr: only, .. }
        | E::ArrayLength(only) => vec![only],
        E::Access { base: left, index: right } | E::Binary { left, right, .. }
        | E::ImageQuery { image: left, query: ImageQuery::Size { level: Some(right) } } => vec![left, right],
        E::ImageQuery { image, .. } => vec![image],
        E::Select { reject, accept, condition } => vec![reject, accept, condition],
        E::Math { arg, arg1, arg2, arg3, .. } => present(&[Some(arg), arg1, arg2, arg3]),
        E::ImageLoad { image, coordinate, array_index, sample, level } => {
            present(&[Some(image), Some(coordinate), array_index, sample, level])
        }
        E::ImageSample { image, sampler, coordinate, array_index, offset, level, depth_ref, .. } => {
            let (x, y) = match level {
                SampleLevel::Auto | SampleLevel::Zero => (None, None),
                SampleLevel::Exact(x) | SampleLevel::Bias(x) => (Some(x), None),
                SampleLevel::Gradient { x, y } => (Some(x), Some(y)),
            };
            present(&[Some(image), Some(sampler), Some(coordinate), array_index, depth_ref, x, y, offset])
        }
        _ => Vec::new(),
    }
}

/// The expressions that `statement` itself uses, in the order of the prelude's arguments.
#[rustfmt::skip]
pub fn inputs(statement: &Statement) -> Vec<Expr> {
    use {GatherMode as G, Statement as S};
    match *statement {
        S::Call { ref arguments, .. } => arguments.clone(),
        S::Loop { break_if: maybe, .. } | S::Return { value: maybe }
        | S::SubgroupBallot { predicate: maybe, .. } => present(&[maybe]),
        S::Atomic { pointer, fun: AtomicFunction::Exchange { compare }, value, .. } => {
            present(&[Some(pointer), compare, Some(value)])
        }
        S::Store { pointer, value } | S::Atomic { pointer, value, .. } => vec![pointer, value],
        S::ImageStore { image, coordinate, array_index, value } => {
            present(&[Some(image), Some(coordinate), array_index, Some(value)])
        }
        S::SubgroupGather {
            argument,
            mode: G::Broadcast(lane) | G::Shuffle(lane) | G::ShuffleDown(lane) | G::ShuffleUp(lane)
                | G::ShuffleXor(lane) | G::QuadBroadcast(lane),
            ..
        } => vec![argument, lane],
        S::If { condition: only, .. } | S::Switch { selector: only, .. }
        | S::WorkGroupUniformLoad { pointer: only, .. } | S::SubgroupGather { argument: only, .. }
        | S::SubgroupCollectiveOperation { argument: only, .. } => vec![only],
        _ => Vec::new(),
    }
}

/// The same, with the operands of what it emits.
pub fn used(arena: &Arena<Expression>, statement: &Statement) -> Vec<Expr> {
    let mut used = inputs(statement);
    if let Statement::Emit(range) = statement {
        for expr in range.clone() {
            used.extend(operands(&arena[expr]));
        }
    }
    used
}

pub fn blocks(statement: &Statement) -> Vec<&Block> {
    match statement {
        Statement::Block(block) => vec![block],
        Statement::If { accept, reject, .. } => vec![accept, reject],
        Statement::Loop {
            body, continuing, ..
        } => vec![body, continuing],
        Statement::Switch { cases, .. } => cases.iter().map(|case| &case.body).collect(),
        _ => Vec::new(),
    }
}

/// Shows `visit` each statement of `block`, and of the blocks within it.
pub fn each_statement(block: &[Statement], visit: &mut dyn FnMut(&Statement)) {
    for statement in block {
        visit(statement);
        for inner in blocks(statement) {
            each_statement(inner, visit);
        }
    }
}

/// Whether `statement` has a `break` out of the loop or `switch` that it stands in.
pub fn breaks(statement: &Statement) -> bool {
    match statement {
        Statement::Break => true,
        Statement::Loop { .. } | Statement::Switch { .. } => false,
        _ => blocks(statement).iter().any(|it| it.iter().any(breaks)),
    }
}

/// Whether `statement` has a `continue` of the loop that it stands in.
pub fn continues(statement: &Statement) -> bool {
    match statement {
        Statement::Continue => true,
        Statement::Loop { .. } => false,
        _ => blocks(statement).iter().any(|it| it.iter().any(continues)),
    }
}

/// Whether what follows `statement` is never reached.
pub fn diverges(statement: &Statement) -> bool {
    let ends = |block: &Block| block.iter().any(diverges);
    match statement {
        Statement::Break | Statement::Continue | Statement::Return { .. } => true,
        Statement::Block(block) => ends(block),
        Statement::If { accept, reject, .. } => ends(accept) && ends(reject),
        Statement::Loop { body, break_if, .. } => break_if.is_none() && !body.iter().any(breaks),
        Statement::Switch { cases, .. } => cases
            .iter()
            .all(|case| case.fall_through || ends(&case.body) && !case.body.iter().any(breaks)),
        _ => false,
    }
}
