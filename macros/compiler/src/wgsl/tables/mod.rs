//! Large constant arrays.
//!
//! Each is declared once, in its [stored](stored) form. A driver may copy a constant for each place
//! that indexes it at run time, and takes long to compile that. So the runtime is told how to
//! [move such tables into a buffer](hosted), and for everyone else they are variables if they can be.

mod hosted;
mod stored;

use ferroshade_syntax::ast::{BinaryOp, Span};
use ferroshade_syntax::name::Map;
pub use hosted::Hosted;
use stored::{Floats, MAX_LISTED, PAGE, is_long, stored_type, stored_value};

use super::legalise::is_unwritable;
use crate::ir::{
    self, Block, Builtin, Expr, Function, GlobalId, Module, Op, Space, Stmt, Type, TypeId,
};

/// What WGSL guarantees for all private variables of a shader together.
const MAX_PRIVATE_BYTES: u64 = 8192;

/// The tables of one shader.
#[derive(Default)]
pub struct Tables {
    /// For each global that has been looked at, its stored form if it is a table.
    stored: Map<GlobalId, Option<Expr>>,
    /// The stored forms that are indexed at run time.
    pub indexed: Vec<GlobalId>,
    /// Those of them that are declared as variables, which a driver fills once.
    pub private: Vec<GlobalId>,
}

impl Tables {
    /// Makes variables of as many as fit. What is read from a variable does not count as uniform.
    pub fn make_private(&mut self, module: &Module) {
        let mut room = MAX_PRIVATE_BYTES;
        for &id in &self.indexed {
            if let Some(left) = room.checked_sub(module.types.contents(module.global(id).ty).size) {
                room = left;
                self.private.push(id);
            }
        }
    }
}

/// Rewrites the uses of tables in `function`.
pub fn adapt(module: &mut Module, function: &mut Function, tables: &mut Tables) {
    if !module.types.all().any(|ty| module.types.is_table(ty)) {
        return;
    }
    let mut body = std::mem::take(&mut function.body);
    ir::replace_stmts(&mut body, &mut |mut stmt, out| {
        let mut adapter = Adapter {
            module,
            function,
            tables,
            span: stmt.span,
        };
        stmt.exprs_mut()
            .iter_mut()
            .for_each(|expr| adapter.value(expr, out));
        out.push(stmt);
    });
    function.body = body;
}

fn lists_too_many(value: &Expr) -> bool {
    value.any(&mut |part| part.args.len() > MAX_LISTED as usize)
}

fn has_run_time_index(place: &Expr) -> bool {
    match (place.op, place.args.as_slice()) {
        (Op::Index, [_, index]) if index.bits().is_none() => true,
        (Op::Index | Op::Field(_), [base, ..]) => has_run_time_index(base),
        _ => false,
    }
}

struct Adapter<'a> {
    module: &'a mut Module,
    function: &'a mut Function,
    tables: &'a mut Tables,
    span: Span,
}

impl Adapter<'_> {
    fn value(&mut self, expr: &mut Expr, out: &mut Block) {
        let is_indexed = has_run_time_index(expr);
        let root = expr.root_mut();
        if root.op == Op::Construct
            && self.module.types.is_table(root.ty)
            && root.is_constant()
            && (is_indexed || lists_too_many(root))
        {
            *root = self
                .module
                .constant_global("VALUES", root.take(), self.span);
        }
        if let Op::Global(id) = expr.root().op
            && let Some(table) = self.table(id)
        {
            expr.indices_mut(&mut |index| self.value(index, out));
            let source = self.place(expr.clone(), table);
            *expr = self.read(source, expr.ty, out).at(expr.span);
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
            let (name, span, plain) = (global.name, global.span, global.ty);
            let value = match &global.space {
                Space::Constant(value)
                    if value.op == Op::Construct && module.types.is_table(plain) =>
                {
                    value.clone()
                }
                _ => return None,
            };
            let floats = match is_unwritable(&value) {
                true => Floats::Words,
                false => Floats::Plain,
            };
            let ty = stored_type(&mut module.types, plain, floats);
            Some(match ty == plain {
                true => Expr::leaf(Op::Global(id), ty),
                false => module.constant_global(name, stored_value(&module.types, value, ty), span),
            })
        };
        self.tables.stored.entry(id).or_insert_with(declare).clone()
    }

    /// The part of `table` that `place` is of the plain constant.
    fn place(&self, mut place: Expr, table: Expr) -> Expr {
        let Some(base) = place.args.first_mut().map(Expr::take) else {
            return table;
        };
        let (plain, base) = (base.ty, self.place(base, table));
        match place.op {
            Op::Field(position) => self.module.part(base, position),
            _ => self.element(base, plain, place.args[1].take()),
        }
    }

    /// An element of `array`, which is the stored form of a `plain`.
    fn element(&self, array: Expr, plain: TypeId, index: Expr) -> Expr {
        let module = &*self.module;
        if !is_long(&module.types, plain) {
            return module.index(array, index);
        }
        let [page, offset] = [BinaryOp::Div, BinaryOp::Rem]
            .map(|op| module.binary(op, index.clone(), Expr::word(PAGE)));
        module.index(module.index(array, page), offset)
    }

    /// The value of type `ty` that `source`, a part of a stored form, stands for.
    fn read(&mut self, source: Expr, ty: TypeId, out: &mut Block) -> Expr {
        if let Op::Global(id) = source.root().op
            && has_run_time_index(&source)
            && !self.tables.indexed.contains(&id)
        {
            self.tables.indexed.push(id);
        }
        let (scalar, count) = (
            self.module.types.scalar(ty),
            self.module.types.count(ty).unwrap_or(0),
        );
        match self.module.types.get(ty) {
            _ if source.ty == ty => source,
            Type::Scalar(_) | Type::Vector(..) if scalar == TypeId::BOOL => {
                let zero = Expr::zero(source.ty);
                self.module
                    .build(Op::Binary(BinaryOp::Ne), vec![source, zero], ty)
            }
            Type::Scalar(_) | Type::Vector(..) => {
                let wide = self.module.types.with_scalar(ty, TypeId::F32);
                self.module.convert(
                    self.module.builtin(Builtin::Bitcast, vec![source], wide),
                    ty,
                )
            }
            Type::Array(..) => {
                let (array, index) = (
                    self.function.temporary("table", ty),
                    self.function.temporary("i", TypeId::U32),
                );
                let (element, mut round) = (self.element(source, ty, index.clone()), Vec::new());
                let value = self.read(element, self.module.types.part(ty, 0), &mut round);
                let place = self.module.index(array.clone(), index.clone());
                round.push(Stmt::assign(place, value, self.span));
                out.extend(self.function.counted_loop(index, count, round, self.span));
                array
            }
            _ => {
                let part = |position| {
                    let part = self.module.part(source.clone(), position);
                    self.read(part, self.module.types.part(ty, position), out)
                };
                Expr::new(Op::Construct, (0..count).map(part).collect(), ty)
            }
        }
    }
}
