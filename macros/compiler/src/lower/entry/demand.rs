//! Finds the parameters that a function reads, following fields through variables and calls.
//!
//! The answer errs towards yes: it takes no account of the order of statements, and whatever is returned
//! or stored outside the function counts as read in full.

use ferroshade_syntax::name::Map;

use crate::ir::{self, Expr, Function, FunctionId, Module, Op, StmtKind, Type};

/// The members and elements that lead to a part, all of which is needed.
type Path = Vec<u32>;

/// For each parameter of `function`, whether any of it can matter.
pub(super) fn read_parameters(module: &Module, function: &Function) -> Vec<bool> {
    let mut known = Map::default();
    for id in callees(module, function) {
        let needs = Needs::of(module, &module.functions[id as usize], &known);
        known.insert(id, needs);
    }
    let needs = Needs::of(module, function, &known);
    needs.iter().map(|paths| !paths.is_empty()).collect()
}

/// All that `function` reaches, each after those that it calls.
pub(super) fn callees(
    module: &Module,
    function: &Function,
) -> impl Iterator<Item = FunctionId> + use<> {
    fn visit(module: &Module, function: &Function, seen: &mut [bool], order: &mut Vec<FunctionId>) {
        ir::each_expr(&function.body, &mut |expr| {
            if let Op::Call(id) | Op::Invoke(id) = expr.op
                && !std::mem::replace(&mut seen[id as usize], true)
            {
                visit(module, &module.functions[id as usize], seen, order);
                order.push(id);
            }
        });
    }
    let mut order = Vec::new();
    visit(
        module,
        function,
        &mut vec![false; module.functions.len()],
        &mut order,
    );
    order.into_iter()
}

struct Needs<'n> {
    module: &'n Module,
    /// What each function needs of each of its parameters.
    known: &'n Map<FunctionId, Vec<Vec<Path>>>,
    locals: Vec<Vec<Path>>,
    has_grown: bool,
}

impl Needs<'_> {
    fn of(
        module: &Module,
        function: &Function,
        known: &Map<FunctionId, Vec<Vec<Path>>>,
    ) -> Vec<Vec<Path>> {
        let locals = vec![Vec::new(); function.locals.len()];
        let mut needs = Needs {
            module,
            known,
            locals,
            has_grown: true,
        };
        while std::mem::take(&mut needs.has_grown) {
            ir::each_stmt(&function.body, &mut |stmt| match &stmt.kind {
                StmtKind::Assign([place, value]) => needs.assignment(function, place, value),
                _ => stmt.exprs().iter().for_each(|expr| needs.need(expr, &[])),
            });
        }
        needs.locals.truncate(function.params);
        needs.locals
    }

    fn assignment(&mut self, function: &Function, place: &Expr, value: &Expr) {
        let own = place
            .root_local()
            .filter(|&id| !function.locals[id as usize].is_reference);
        let Some((local, written)) = own.zip(path_of(place)).filter(|_| !value.has_effect()) else {
            place
                .clone()
                .indices_mut(&mut |index| self.need(index, &[]));
            return self.need(value, &[]);
        };
        for needed in self.locals[local as usize].clone() {
            match needed.strip_prefix(&written[..]) {
                Some(rest) => self.need(value, rest),
                None if written.starts_with(&needed) => self.need(value, &[]),
                None => {}
            }
        }
    }

    /// Notes that the part of `expr` at `path` is needed.
    fn need(&mut self, expr: &Expr, path: &[u32]) {
        if let Some(step) = step_of(expr) {
            return self.need(&expr.args[0], &[&[step], path].concat());
        }
        let is_record = matches!(
            self.module.types.get(expr.ty),
            Type::Struct { .. } | Type::Array(..)
        );
        match (expr.op, path) {
            (Op::Local(id), _) => {
                let paths = &mut self.locals[id as usize];
                if !paths.iter().any(|known| path.starts_with(known)) {
                    paths.push(path.to_vec());
                    self.has_grown = true;
                }
            }
            (Op::Address(_), _) => self.need(&expr.args[0], path),
            (Op::Construct, [first, rest @ ..])
                if is_record && (*first as usize) < expr.args.len() =>
            {
                self.need(&expr.args[*first as usize], rest);
            }
            (Op::Call(id) | Op::Invoke(id), _) if let Some(params) = self.known.get(&id) => {
                for (arg, paths) in expr.args.iter().zip(params) {
                    paths.iter().for_each(|path| self.need(arg, path));
                    // Where the callee writes is decided by the indices.
                    if let Op::Address(_) = arg.op {
                        arg.args[0]
                            .clone()
                            .indices_mut(&mut |index| self.need(index, &[]));
                    }
                }
            }
            _ => expr.args.iter().for_each(|arg| self.need(arg, &[])),
        }
    }
}

/// The member or the fixed element that `expr` takes, if that is what it does.
fn step_of(expr: &Expr) -> Option<u32> {
    match expr.op {
        Op::Field(position) => Some(position),
        Op::Index => expr.args[1].as_word(),
        _ => None,
    }
}

fn path_of(place: &Expr) -> Option<Path> {
    if let Op::Local(_) = place.op {
        return Some(Path::new());
    }
    let (step, mut path) = (step_of(place)?, path_of(&place.args[0])?);
    path.push(step);
    Some(path)
}
