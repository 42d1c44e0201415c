//! Removes the pointers that lowering could not resolve on the spot.
//!
//! WGSL cannot store a pointer. So one becomes a small struct: the number of the place that it
//! leads to, and that place's indices. A use branches over the places that the pointer may lead to,
//! which is nearly always one, and later passes drop the words that nothing reads.

use ferroshade_syntax::ast::{BinaryOp, Span};

use super::points_to::{PointsTo, Shape};
use crate::ir::{
    Block, Expr, Function, Module, Op, POINTER_INDICES, Stmt, StmtKind, Type, TypeId, any_stmt,
    replace_stmts,
};

/// How many copies of one statement may be needed to cover the places that its pointers lead to.
const MAX_CASES: usize = 1024;

/// The places that the pointers of one function lead to, by their numbers.
#[derive(Default)]
pub struct Places(Vec<Shape>);

impl Places {
    fn number(&mut self, shape: &Shape) -> u32 {
        let known = self.0.iter().position(|known| known == shape);
        known.unwrap_or_else(|| {
            self.0.push(shape.clone());
            self.0.len() - 1
        }) as u32
    }

    /// The place that a constant `pointer` leads to.
    pub fn place(&self, module: &Module, pointer: &Expr) -> Option<Expr> {
        let number = module.field(pointer.clone(), 0).as_word()?;
        Some(self.0.get(number as usize)?.place(module, pointer))
    }
}

/// Afterwards an address stands only as an argument of a call, and holds no dereference.
pub fn remove(module: &mut Module, function: &mut Function) -> Result<Places, (Span, String)> {
    let is_pointer = |expr: &Expr| matches!(expr.op, Op::Deref | Op::Address(_));
    if !any_stmt(&function.body, &mut |stmt| {
        stmt.exprs()
            .iter()
            .any(|expr| expr.any(&mut { is_pointer }))
    }) {
        return Ok(Places::default());
    }
    let mut body = std::mem::take(&mut function.body);
    replace_stmts(&mut body, &mut |mut stmt, out| {
        let span = stmt.span;
        stmt.exprs_mut()
            .iter_mut()
            .for_each(|expr| give_homes(module, function, expr, false, span, out));
        out.push(stmt);
    });
    function.body = body;
    let points_to = PointsTo::new(module, function);
    let mut body = std::mem::take(&mut function.body);
    let mut remover = Remover {
        module,
        function,
        points_to,
        choices: Vec::new(),
        places: Places::default(),
        cases: 0,
        error: None,
    };
    replace_stmts(&mut body, &mut |stmt, out| remover.statement(stmt, out));
    let Remover { error, places, .. } = remover;
    function.body = body;
    error.map_or(Ok(places), Err)
}

/// Whether the addresses among the arguments of `expr` go straight to a function.
fn passes_addresses(expr: &Expr, is_argument: bool) -> bool {
    match expr.op {
        Op::Builtin(_) | Op::Effect(_) | Op::Pending(_) => true,
        Op::Construct => is_argument,
        Op::Address(_) => is_argument && !expr.args[0].is_place(),
        _ => false,
    }
}

/// Puts each value whose address is stored into a constant or a variable.
fn give_homes(
    module: &mut Module,
    function: &mut Function,
    expr: &mut Expr,
    is_argument: bool,
    span: Span,
    out: &mut Block,
) {
    let passes = passes_addresses(expr, is_argument);
    expr.args
        .iter_mut()
        .for_each(|arg| give_homes(module, function, arg, passes, span, out));
    if matches!(expr.op, Op::Address(_)) && !is_argument && !expr.args[0].is_place() {
        let root = expr.args[0].root_mut();
        let value = root.take();
        if value.is_constant() && module.types.contents(value.ty).array {
            *root = module.constant_global("VALUES", value, span);
        } else {
            *root = function.temporary("value", value.ty);
            out.push(Stmt::assign(root.clone(), value, span));
        }
    }
}

struct Remover<'m> {
    module: &'m Module,
    function: &'m mut Function,
    points_to: PointsTo,
    /// The places that each dereference may be.
    choices: Vec<Vec<Shape>>,
    places: Places,
    cases: usize,
    error: Option<(Span, String)>,
}

impl Remover<'_> {
    fn statement(&mut self, mut stmt: Stmt, out: &mut Block) {
        let (span, is_assignment) = (stmt.span, matches!(stmt.kind, StmtKind::Assign(_)));
        for (position, expr) in stmt.exprs_mut().iter_mut().enumerate() {
            self.annotate(expr);
            match is_assignment && position == 0 {
                true => self.place(expr, span, out),
                false => self.value(expr, false, span, out),
            }
        }
        self.cases = 0;
        self.branch(stmt, out);
    }

    fn annotate(&mut self, expr: &mut Expr) {
        if let Op::Deref = expr.op {
            self.choices.push(self.points_to.shapes(self.module, expr));
            expr.op = Op::Choice(self.choices.len() as u32 - 1);
        }
        expr.args.iter_mut().for_each(|arg| self.annotate(arg));
    }

    /// Resolves all in `place` but a dereference at its root that has several choices, or none.
    fn place(&mut self, place: &mut Expr, span: Span, out: &mut Block) {
        match place.op {
            Op::Field(_) | Op::Index | Op::View => {
                self.place(&mut place.args[0], span, out);
                place.args[1..]
                    .iter_mut()
                    .for_each(|index| self.value(index, false, span, out));
            }
            Op::Choice(choices) => {
                self.value(&mut place.args[0], false, span, out);
                if let [only] = self.choices[choices as usize].as_slice() {
                    *place = only.place(self.module, &place.args[0]);
                }
            }
            _ => self.value(place, false, span, out),
        }
    }

    fn value(&mut self, expr: &mut Expr, is_argument: bool, span: Span, out: &mut Block) {
        let passes = passes_addresses(expr, is_argument);
        let place = match expr.op {
            Op::Field(_) | Op::Index | Op::View | Op::Choice(_) => &mut *expr,
            Op::Address(_) if !passes => &mut expr.args[0],
            _ => {
                return expr
                    .args
                    .iter_mut()
                    .for_each(|arg| self.value(arg, passes, span, out));
            }
        };
        self.place(place, span, out);
        let is_open = matches!(place.root().op, Op::Choice(_));
        let is_nowhere = matches!(place.root().op, Op::Choice(choices) if self.choices[choices as usize].is_empty());
        let is_slice = matches!(self.module.types.get(place.ty), Type::Array(_, None));
        let is_address = matches!(expr.op, Op::Address(_));
        if is_nowhere && is_slice && is_address {
            // A slice that is always empty leads nowhere, but a call that is given it still runs.
            *expr = Expr::leaf(Op::Undefined, TypeId::POINTER);
        } else if is_open && !(is_address && is_argument) {
            let chosen = self.function.temporary("chosen", expr.ty);
            self.cases = 0;
            self.branch(
                Stmt::assign(chosen.clone(), std::mem::replace(expr, chosen), span),
                out,
            );
        } else if is_address && !is_argument {
            *expr = self.encode(&expr.args[0], span);
        }
    }

    /// Emits `stmt` once for each choice of each dereference that is left in it.
    fn branch(&mut self, mut stmt: Stmt, out: &mut Block) {
        let span = stmt.span;
        let mut open = None;
        stmt.exprs().iter().for_each(|expr| {
            expr.each(&mut |e| {
                open = open
                    .take()
                    .or_else(|| matches!(e.op, Op::Choice(_)).then(|| e.clone()))
            })
        });
        let Some(Expr {
            op: op @ Op::Choice(choices),
            args: pointer,
            ..
        }) = open
        else {
            if let StmtKind::Assign(
                [
                    _,
                    value @ Expr {
                        op: Op::Address(_), ..
                    },
                ],
            ) = &mut stmt.kind
            {
                *value = self.encode(&value.args[0], span);
            }
            return self.emit(stmt, out);
        };
        // With no choice at all, this follows a panic or reads an empty slice.
        let mut rest = match &stmt.kind {
            StmtKind::Assign([place, _]) if place.root_local().is_some() => {
                vec![Stmt::assign(place.clone(), Expr::zero(place.ty), span)]
            }
            _ => Vec::new(),
        };
        for (position, shape) in self.choices[choices as usize].clone().iter().enumerate() {
            self.cases += 1;
            if self.cases > MAX_CASES {
                let message = format!(
                    "the references here can point to more than {MAX_CASES} combinations of places, which is the limit; keep the values in one array and choose an index"
                );
                self.error.get_or_insert((span, message));
                return;
            }
            let (mut copy, place, mut case) = (
                stmt.clone(),
                shape.place(self.module, &pointer[0]),
                Vec::new(),
            );
            let mut substitute = |expr: &mut Expr| {
                if expr.op == op {
                    *expr = place.clone()
                }
            };
            copy.exprs_mut()
                .iter_mut()
                .for_each(|expr| expr.rewrite(&mut substitute));
            self.branch(copy, &mut case);
            let number = Expr::word(self.places.number(shape));
            let is_this = self.module.binary(
                BinaryOp::Eq,
                self.module.field(pointer[0].clone(), 0),
                number,
            );
            rest = if position == 0 {
                case
            } else {
                vec![Stmt::branch(is_this.at(span), case, rest, span)]
            };
        }
        out.extend(rest);
    }

    /// Emits a statement that has no choice left. A result struct of WGSL's own cannot be named, so
    /// one of several cases keeps it to itself and hands on its members.
    fn emit(&mut self, stmt: Stmt, out: &mut Block) {
        if let StmtKind::Assign([place, value]) = &stmt.kind
            && let Type::Struct {
                name: "", members, ..
            } = self.module.types.get(value.ty)
            && matches!(value.op, Op::Effect(_))
            && self.cases > 0
        {
            let result = self.function.temporary("result", value.ty);
            out.push(Stmt::assign(result.clone(), value.clone(), stmt.span));
            out.extend((0..members.len() as u32).map(|member| {
                let [to, from] =
                    [place, &result].map(|whole| self.module.field(whole.clone(), member));
                Stmt::assign(to, from, stmt.span)
            }));
        } else {
            out.push(stmt);
        }
    }

    /// The pointer to `place`, which holds no dereference.
    fn encode(&mut self, place: &Expr, span: Span) -> Expr {
        let Some(shape) = self.points_to.shapes(self.module, place).pop() else {
            return Expr::zero(TypeId::POINTER);
        };
        let (mut words, mut place) = (vec![Expr::word(self.places.number(&shape))], place.clone());
        place.rewrite(&mut |part| {
            if part.op == Op::View {
                *part = self
                    .module
                    .view(part.args[0].take(), part.args[1].take(), part.ty);
            }
        });
        place.indices_mut(&mut |index| words.push(index.take()));
        if words.len() > POINTER_INDICES + 1 {
            let message = format!(
                "a reference that is stored can go through at most {POINTER_INDICES} indices; flatten the array, or use the indices directly"
            );
            self.error.get_or_insert((span, message));
        }

        words.resize(POINTER_INDICES + 1, Expr::leaf(Op::Undefined, TypeId::U32));
        Expr::new(Op::Construct, words, TypeId::POINTER)
    }
}

#[cfg(test)]
mod tests {
    use crate::ir::tests::check;

    #[test]
    fn a_use_branches_over_the_places() {
        check!("pointers", Adds("if "), |a, b, _| {
            let (mut x, mut y) = (a, [b, 1]);
            let chosen = if a > b {
                &mut x
            } else {
                &mut y[(a & 1) as usize]
            };
            *chosen += 10;
            x * 10_000 + y[0] * 100 + y[1]
        });
    }
}
