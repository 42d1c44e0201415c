//! Replaces a variable that holds a tuple, enum, iterator or the like by one for each member.

use ferroshade_syntax::ast::Span;
use ferroshade_syntax::name::{Name, intern};

use crate::ir::{
    Block, Expr, Function, Module, Op, Stmt, StmtKind, Type, TypeId, each_stmt, replace_stmts,
};

/// Larger structs are mostly enums with many variants, whose parts would only clutter the shader.
const MAX_MEMBERS: usize = 8;

pub fn split(module: &Module, function: &mut Function) {
    let wanted = candidates(module, function);
    if !wanted.contains(&true) {
        return;
    }
    // What each variable is replaced by: a constructor of its parts.
    let mut parts: Vec<Option<Expr>> = Vec::new();
    for (position, wanted) in wanted.into_iter().enumerate() {
        let local = function.locals[position].clone();
        parts.push(
            wanted.then(|| make_parts(module, function, local.name, local.ty, local.is_named)),
        );
    }
    let mut body = std::mem::take(&mut function.body);
    replace_stmts(&mut body, &mut |mut stmt, out| {
        let overlaps = matches!(&stmt.kind, StmtKind::Assign([place, value]) if !value.ty.is_scalar() && place.root_local().is_some_and(|local| value.mentions(local)));
        for expr in stmt.exprs_mut() {
            substitute(module, &parts, expr);
        }
        let span = stmt.span;
        match stmt.kind {
            StmtKind::Assign([place, value]) if matches!(place.op, Op::Construct) => {
                let mut delayed = Vec::new();
                assign_parts(module, place, value, span, &mut delayed);
                // `pair = (pair.1, pair.0)` has to read all before it writes any.
                for stmt in delayed.iter_mut().filter(|_| overlaps) {
                    let value = &mut stmt.exprs_mut()[1];
                    let next = function.temporary("next", value.ty);
                    out.push(Stmt::assign(
                        next.clone(),
                        std::mem::replace(value, next),
                        span,
                    ));
                }
                out.extend(delayed);
            }
            _ => out.push(stmt),
        }
    });
    function.body = body;
}

fn is_transient(module: &Module, ty: TypeId) -> bool {
    match module.types.get(ty) {
        Type::Struct {
            members,
            is_transient,
            ..
        } => *is_transient && members.len() <= MAX_MEMBERS || module.types.contents(ty).pointer,
        _ => false,
    }
}

fn candidates(module: &Module, function: &Function) -> Vec<bool> {
    let mut allowed: Vec<bool> = function
        .locals
        .iter()
        .map(|local| is_transient(module, local.ty))
        .collect();
    allowed[..function.params].fill(false);
    if !allowed.contains(&true) {
        return allowed;
    }
    // A variable that only ever holds a copy from a buffer or parameter gains nothing.
    let (mut gains, mut copies) = (vec![false; allowed.len()], Vec::new());
    each_stmt(&function.body, &mut |stmt| {
        if let StmtKind::Assign([place, value]) = &stmt.kind
            && let Some(local) = place.root_local()
            && allowed[local as usize]
        {
            let is_call = |expr: &Expr| {
                matches!(
                    expr.op,
                    Op::Call(_) | Op::Invoke(_) | Op::Effect(_) | Op::Builtin(_)
                )
            };
            allowed[local as usize] = !(is_call(value.root()) && is_transient(module, value.ty));
            match value.root_local() {
                Some(source) if matches!(place.op, Op::Local(_)) => {
                    copies.push((local as usize, source as usize))
                }
                _ => {
                    gains[local as usize] |= !value.is_place() || !matches!(place.op, Op::Local(_))
                }
            }
        }
        for expr in stmt.exprs() {
            expr.each(&mut |expr| {
                if matches!(expr.op, Op::Address(_))
                    && let Some(local) = expr.args[0].root_local()
                {
                    allowed[local as usize] = false;
                }
            });
        }
    });
    for (local, source) in copies {
        gains[local] |= gains[source] && allowed[source];
    }
    allowed
        .iter()
        .zip(gains)
        .map(|(allowed, gains)| *allowed && gains)
        .collect()
}

fn make_parts(
    module: &Module,
    function: &mut Function,
    name: Name,
    ty: TypeId,
    is_named: bool,
) -> Expr {
    let Type::Struct { members, .. } = module.types.get(ty) else {
        return Expr::UNIT;
    };
    let is_pointer = ty == TypeId::POINTER;
    let part = |&(member, ty): &(Name, TypeId)| {
        let is_vague = !is_named && member.len() > 2;
        let name = if is_vague {
            member
        } else {
            intern(&format!("{name}_{}", member.trim_start_matches('_')))
        };
        if is_transient(module, ty) {
            return make_parts(module, function, name, ty, is_named);
        }
        let part = function.temporary(name, ty);
        if let Some(local) = function.locals.last_mut() {
            local.is_named = is_named && !module.types.contents(ty).pointer;
            local.is_index = is_pointer && member != members[0].0;
        }
        part
    };
    Expr::new(Op::Construct, members.iter().map(part).collect(), ty)
}

fn substitute(module: &Module, parts: &[Option<Expr>], expr: &mut Expr) {
    expr.rewrite(&mut |expr| match expr.op {
        Op::Local(local) if let Some(Some(parts)) = parts.get(local as usize) => {
            *expr = parts.clone().at(expr.span)
        }
        Op::Field(_) if matches!(expr.args[0].op, Op::Construct) => module.fold(expr),
        _ => {}
    });
}

fn assign_parts(module: &Module, place: Expr, mut value: Expr, span: Span, out: &mut Block) {
    if !matches!(place.op, Op::Construct) {
        return out.extend((value != place).then(|| Stmt::assign(place, value, span)));
    }
    for (position, part) in place.args.into_iter().enumerate() {
        let value = if value.op == Op::Construct {
            value.args[position].take()
        } else {
            module.field(value.clone(), position as u32)
        };
        assign_parts(module, part, value, span, out);
    }
}

#[cfg(test)]
mod tests {
    use crate::ir::tests::check;

    #[test]
    fn a_tuple_becomes_its_members() {
        check!("split", Removes("Tuple_u32_u32"), |a, b, _| {
            let mut pair = (a, b);
            for _ in 0..a {
                pair = (pair.1, pair.0 + 1);
            }
            pair.0 * 100 + pair.1
        });
    }
}
