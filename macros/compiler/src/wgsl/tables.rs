//! Arrays with more elements than a WGSL constructor may list.
//!
//! Such a constant is declared as an array of pages, and indexed in two steps.

use ferroshade_syntax::ast::{BinaryOp, Span};
use ferroshade_syntax::name::{Map, intern};

use crate::ir::{
    self, Block, Builtin, Expr, Function, GlobalId, Module, Op, Space, Stmt, StmtKind, Type,
    TypeId, Types,
};

const MAX_LISTED: u32 = 2047;
const PAGE: u32 = 1024;

/// For each constant that has been looked at, its paged form if it needs one.
pub type Paged = Map<GlobalId, Option<Expr>>;

/// Rewrites the uses of such arrays in `function`.
pub fn adapt(module: &mut Module, function: &mut Function, paged: &mut Paged) {
    if !module.types.all().any(|ty| is_long(&module.types, ty)) {
        return;
    }
    let mut body = std::mem::take(&mut function.body);
    ir::replace_stmts(&mut body, &mut |mut stmt, out| {
        let mut pager = Pager {
            module,
            function,
            paged,
            span: stmt.span,
        };
        stmt.exprs_mut()
            .iter_mut()
            .for_each(|expr| pager.value(expr, out));
        out.push(stmt);
    });
    function.body = body;
}

fn is_long(types: &Types, ty: TypeId) -> bool {
    matches!(types.get(ty), Type::Array(_, Some(length)) if *length > MAX_LISTED)
}

fn lists_too_many(value: &Expr) -> bool {
    value.any(&mut |part| part.args.len() > MAX_LISTED as usize)
}

fn paged_type(types: &mut Types, ty: TypeId) -> TypeId {
    let paged = match types.get(ty).clone() {
        Type::Array(element, Some(length)) if length > MAX_LISTED => {
            let page = Type::Array(paged_type(types, element), Some(PAGE));
            Type::Array(types.add(page), Some(length.div_ceil(PAGE)))
        }
        Type::Array(element, length) => Type::Array(paged_type(types, element), length),
        Type::Struct {
            name,
            members: plain,
            is_transient,
        } => {
            let members: Vec<_> = plain
                .iter()
                .map(|&(name, ty)| (name, paged_type(types, ty)))
                .collect();
            if members == plain {
                return ty;
            }
            Type::Struct {
                name: intern(&format!("{name}_paged")),
                members,
                is_transient,
            }
        }
        _ => return ty,
    };
    types.add(paged)
}

/// The constant `value` as one of the type `paged`.
fn paged_value(types: &Types, value: Expr, paged: TypeId) -> Expr {
    if value.ty == paged || value.op != Op::Construct {
        return Expr { ty: paged, ..value };
    }
    let convert = |ty: TypeId, parts: &mut dyn Iterator<Item = Expr>| {
        let part = |position| {
            let ty = types.part(ty, position);
            parts
                .next()
                .map_or(Expr::zero(ty), |part| paged_value(types, part, ty))
        };
        Expr::new(
            Op::Construct,
            (0..types.count(ty).unwrap_or(0)).map(part).collect(),
            ty,
        )
    };
    let (is_split, mut parts) = (is_long(types, value.ty), value.args.into_iter());
    if !is_split {
        return convert(paged, &mut parts);
    }
    let pages =
        (0..types.count(paged).unwrap_or(0)).map(|_| convert(types.part(paged, 0), &mut parts));
    Expr::new(Op::Construct, pages.collect(), paged)
}

struct Pager<'p> {
    module: &'p mut Module,
    function: &'p mut Function,
    paged: &'p mut Paged,
    span: Span,
}

impl Pager<'_> {
    fn value(&mut self, expr: &mut Expr, out: &mut Block) {
        let root = expr.root_mut();
        if root.is_constant() && lists_too_many(root) {
            *root =
                self.module
                    .add_global("VALUES", root.ty, Space::Constant(root.take()), self.span);
        }
        if let Op::Global(id) = expr.root().op
            && let Some(table) = self.table(id)
        {
            expr.indices_mut(&mut |index| self.value(index, out));
            let source = self.place(expr.clone(), table);
            if source.ty == expr.ty {
                *expr = source;
            } else {
                *expr = self.function.temporary("table", expr.ty);
                self.copy(expr.clone(), source, out);
            }
            return;
        }
        expr.args.iter_mut().for_each(|arg| self.value(arg, out));
        if expr.args.len() > MAX_LISTED as usize && is_long(&self.module.types, expr.ty) {
            let array = self.function.temporary("table", expr.ty);
            for (position, element) in (0..).zip(std::mem::replace(expr, array.clone()).args) {
                out.push(Stmt::assign(
                    self.module.part(array.clone(), position),
                    element,
                    self.span,
                ));
            }
        }
    }

    fn table(&mut self, id: GlobalId) -> Option<Expr> {
        let module = &mut *self.module;
        let declare = || {
            let global = module.global(id);
            let Space::Constant(value) = &global.space else {
                return None;
            };
            let (value, name, span) = (
                lists_too_many(value).then(|| value.clone())?,
                global.name,
                global.span,
            );
            let ty = paged_type(&mut module.types, value.ty);
            let value = paged_value(&module.types, value, ty);
            Some(module.add_global(name, ty, Space::Constant(value), span))
        };
        self.paged.entry(id).or_insert_with(declare).clone()
    }

    /// The part of `table` that `place` is of the plain constant.
    fn place(&self, mut place: Expr, table: Expr) -> Expr {
        let Some(base) = place.args.first_mut().map(Expr::take) else {
            return table;
        };
        let (plain, base) = (base.ty, self.place(base, table));
        match place.op {
            Op::Field(position) => self.module.field(base, position),
            _ => self.element(base, plain, place.args[1].take()),
        }
    }

    /// An element of `array`, which is the paged form of a `plain`.
    fn element(&self, array: Expr, plain: TypeId, index: Expr) -> Expr {
        let module = &*self.module;
        let Some(length) = module
            .types
            .count(plain)
            .filter(|_| is_long(&module.types, plain))
        else {
            return module.index(array, index);
        };
        // An index past the end is not to find the padding of the last page.
        let index = module.builtin(
            Builtin::Min,
            vec![index, Expr::word(length - 1)],
            TypeId::U32,
        );
        let [page, offset] = [BinaryOp::Div, BinaryOp::Rem]
            .map(|op| module.binary(op, index.clone(), Expr::word(PAGE)));
        module.index(module.index(array, page), offset)
    }

    /// Sets `place` from `source`, which is of its paged type.
    fn copy(&mut self, place: Expr, source: Expr, out: &mut Block) {
        let (span, count) = (self.span, self.module.types.count(place.ty).unwrap_or(0));
        if place.ty == source.ty {
            return out.push(Stmt::assign(place, source, span));
        }
        if let Type::Struct { .. } = self.module.types.get(place.ty) {
            for position in 0..count {
                let [to, from] =
                    [&place, &source].map(|whole| self.module.field(whole.clone(), position));
                self.copy(to, from, out);
            }
            return;
        }
        let (index, end) = (
            self.function.temporary("i", TypeId::U32),
            self.function.label(),
        );
        let stmt = |kind| Stmt { kind, span };
        let [is_done, next] = [(BinaryOp::Ge, count), (BinaryOp::Add, 1)]
            .map(|(op, number)| self.module.binary(op, index.clone(), Expr::word(number)));
        let mut round = vec![Stmt::branch(
            is_done,
            vec![stmt(StmtKind::Break(end))],
            Vec::new(),
            span,
        )];
        let from = self.element(source, place.ty, index.clone());
        self.copy(self.module.index(place, index.clone()), from, &mut round);
        round.push(Stmt::assign(index.clone(), next, span));
        out.push(Stmt::assign(index, Expr::word(0), span));
        out.push(stmt(StmtKind::Block(
            end,
            vec![stmt(StmtKind::Loop(round, ir::Author::Library))],
        )));
    }
}
