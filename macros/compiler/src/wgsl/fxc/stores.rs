//! FXC stores at a run-time index of a variable only if that indexes an array, and the variable is one.
//!
//! So a vector is set as a whole, a column of a matrix is chosen by a branch, and a struct becomes
//! the only element of an array. Buffers and workgroup memory need none of this.

use ferroshade_syntax::ast::{BinaryOp, Span};
use ferroshade_syntax::name::Map;

use crate::ir::{
    self, Block, Builtin, Expr, Function, FunctionId, Module, Op, Stmt, StmtKind, Type, TypeId,
};
use crate::wgsl::Bodies;
use crate::wgsl::guards::splat;

pub fn adapt(module: &mut Module, bodies: &mut Bodies, exported: &[FunctionId]) {
    let mut structs = Vec::new();
    for (_, function) in bodies.iter_mut() {
        let mut has_components = false;
        ir::each_stmt(&function.body, &mut |stmt| {
            if let Some(place) = local_place(stmt) {
                has_components |= indexes(module, place, is_shape);
                structs.extend(indexed_struct(module, place).filter(|ty| !structs.contains(ty)));
            }
        });
        if has_components {
            set_components(module, function);
        }
    }
    // The signature of what others call has to stay.
    for (_, function) in bodies.iter().filter(|(id, _)| exported.contains(id)) {
        structs.retain(|&ty| !points_to(function, &[ty]));
    }
    // Other shaders share the module's functions, so one with a new signature gets a new number.
    let mut renumbered = Map::default();
    for (id, function) in bodies.iter_mut().filter(|_| !structs.is_empty()) {
        let takes_one = points_to(function, &structs);
        wrap_structs(module, function, &structs, &renumbered);
        if takes_one {
            let new = module.functions.len() as FunctionId;
            renumbered.insert(std::mem::replace(id, new), new);
            module.functions.push(function.clone());
        }
    }
}

/// Whether `function` takes a pointer to one of `types`.
fn points_to(function: &Function, types: &[TypeId]) -> bool {
    let mut params = function.locals[..function.params].iter();
    params.any(|param| param.is_reference && types.contains(&param.ty))
}

/// The part of a variable that `stmt` assigns to.
fn local_place(stmt: &Stmt) -> Option<&Expr> {
    match &stmt.kind {
        StmtKind::Assign([place, _]) if !place.args.is_empty() => {
            place.root_local().and(Some(place))
        }
        _ => None,
    }
}

fn is_shape(ty: &Type) -> bool {
    matches!(ty, Type::Vector(..) | Type::Matrix(..))
}

/// Whether the way to `place` has a run-time index into a type that `is_wanted`.
fn indexes(module: &Module, place: &Expr, is_wanted: fn(&Type) -> bool) -> bool {
    match place.args.as_slice() {
        [whole, index] if index.bits().is_none() && is_wanted(module.types.get(whole.ty)) => true,
        [whole, ..] => indexes(module, whole, is_wanted),
        [] => false,
    }
}

/// The type of the struct that `place` is in, if the way has a run-time index into an array.
fn indexed_struct(module: &Module, place: &Expr) -> Option<TypeId> {
    let ty = place.root().ty;
    let is_struct = matches!(module.types.get(ty), Type::Struct { .. });
    (is_struct && indexes(module, place, |ty| matches!(ty, Type::Array(..)))).then_some(ty)
}

fn set_components(module: &mut Module, function: &mut Function) {
    let mut body = std::mem::take(&mut function.body);
    ir::replace_stmts(&mut body, &mut |mut stmt, out| {
        let (span, place) = (stmt.span, local_place(&stmt));
        let (true, [place, value]) = (
            place.is_some_and(|place| indexes(module, place, is_shape)),
            stmt.exprs_mut(),
        ) else {
            return out.push(stmt);
        };
        // They are written more than once, and a call with effects has to stand alone.
        let mut save = |name, expr: &mut Expr| {
            if !expr.args.is_empty() || expr.has_effect() {
                let saved = function.temporary(name, expr.ty);
                out.push(Stmt::assign(
                    saved.clone(),
                    std::mem::replace(expr, saved),
                    span,
                ));
            }
        };
        place.indices_mut(&mut |index| save("index", index));
        save("value", value);
        out.push(store(module, place.take(), value.take(), span));
    });
    function.body = body;
}

/// `place = value`, with no run-time index into a vector or matrix. The indices are in range.
fn store(module: &mut Module, mut place: Expr, mut value: Expr, span: Span) -> Stmt {
    if place.op == Op::Index && module.types.is_vector(place.args[0].ty) {
        let index = place.args[1].take();
        place = place.args[0].take();
        let [words, mask] =
            [TypeId::U32, TypeId::BOOL].map(|ty| module.types.with_scalar(place.ty, ty));
        let positions = (0..module.types.count(words).unwrap_or(0)).map(Expr::word);
        let sides = vec![
            Expr::new(Op::Construct, positions.collect(), words),
            splat(module, index, words),
        ];
        let is_chosen = Expr::new(Op::Binary(BinaryOp::Eq), sides, mask);
        let args = vec![place.clone(), splat(module, value, place.ty), is_chosen];
        value = Expr::new(Op::Builtin(Builtin::Select), args, place.ty);
    }
    let column = column_index(module, &place);
    let stmt = Stmt::assign(place, value, span);
    match column {
        Some((column, count)) => each_column(module, stmt, &column, count),
        None => stmt,
    }
}

/// The column with a run-time index that `place` is or is in, and how many its matrix has.
fn column_index(module: &Module, place: &Expr) -> Option<(Expr, u32)> {
    let whole = place.args.first()?;
    match *module.types.get(whole.ty) {
        Type::Matrix(count, _) if place.op == Op::Index => Some((place.clone(), count)),
        _ => column_index(module, whole),
    }
}

/// Branches to a copy of `stmt` in which `column` has a constant index.
fn each_column(module: &Module, stmt: Stmt, column: &Expr, count: u32) -> Stmt {
    let with = |position| {
        let mut copy = stmt.clone();
        for expr in copy.exprs_mut() {
            expr.rewrite(&mut |part| {
                if part == column {
                    *part = module.field(column.args[0].clone(), position);
                }
            });
        }
        copy
    };
    (0..count - 1)
        .rev()
        .fold(with(count - 1), |otherwise, position| {
            let is_it = module.binary(BinaryOp::Eq, column.args[1].clone(), Expr::word(position));
            Stmt::branch(is_it, vec![with(position)], vec![otherwise], stmt.span)
        })
}

/// Wraps each variable of one of `structs` that is stored into by index, or that a pointer leads to.
/// All pointers to one type then agree.
fn wrap_structs(
    module: &mut Module,
    function: &mut Function,
    structs: &[TypeId],
    renumbered: &Map<FunctionId, FunctionId>,
) {
    let mut is_wrapped: Vec<bool> = function
        .locals
        .iter()
        .map(|local| local.is_reference)
        .collect();
    ir::each_stmt(&function.body, &mut |stmt| {
        let stored = local_place(stmt).filter(|place| indexed_struct(module, place).is_some());
        let mut wrap = |place: &Expr| {
            place
                .root_local()
                .into_iter()
                .for_each(|it| is_wrapped[it as usize] = true)
        };
        stored.into_iter().for_each(&mut wrap);
        for expr in stmt.exprs() {
            expr.each(&mut |part| {
                if let Op::Address(_) = part.op {
                    wrap(&part.args[0]);
                }
            });
        }
    });
    let wrap = |(local, is_wrapped): (&mut ir::Local, bool)| {
        (is_wrapped && structs.contains(&local.ty)).then(|| {
            local.ty = module.types.add(Type::Array(local.ty, Some(1)));
            local.ty
        })
    };
    let arrays: Vec<Option<TypeId>> = function
        .locals
        .iter_mut()
        .zip(is_wrapped)
        .map(wrap)
        .collect();
    let array_of = |expr: &Expr| match expr.op {
        Op::Local(local) => Some(Expr {
            ty: (*arrays.get(local as usize)?)?,
            ..expr.clone()
        }),
        _ => None,
    };
    // The variable, if `expr` is the whole struct in a wrapped one.
    let unwrap = |expr: &mut Expr| {
        let is_only_element = expr.op == Op::Index && array_of(&expr.args[0]).is_some();
        if is_only_element {
            *expr = expr.args[0].take();
        }
        is_only_element
    };
    let mut body: Block = std::mem::take(&mut function.body);
    ir::replace_stmts(&mut body, &mut |mut stmt, out| {
        for expr in stmt.exprs_mut() {
            expr.rewrite(&mut |part| match array_of(part) {
                Some(array) => *part = Expr::new(Op::Index, vec![array, Expr::word(0)], part.ty),
                None if matches!(part.op, Op::Address(_)) => drop(unwrap(&mut part.args[0])),
                None => {
                    if let Op::Call(id) | Op::Invoke(id) = &mut part.op {
                        *id = *renumbered.get(id).unwrap_or(id);
                    }
                }
            });
        }
        // Setting only the element would leave the variable as non-uniform as it was before.
        if let StmtKind::Assign([place, value]) = &mut stmt.kind
            && unwrap(place)
        {
            if value.has_effect() {
                let saved = function.temporary("value", value.ty);
                out.push(Stmt::assign(
                    saved.clone(),
                    std::mem::replace(value, saved),
                    stmt.span,
                ));
            }
            *value = Expr::new(Op::Construct, vec![value.take()], place.ty);
        }
        out.push(stmt);
    });
    function.body = body;
}
