//! Fits the parts of a vertex into the locations that a vertex shader has.
//!
//! Each scalar and vector takes one, if there is room for that. Otherwise a short array of scalars is
//! read as one vector; and if that is not enough, what the shader does not read is left out.

use std::ops::Range;

use ferroshade_syntax::marks::Mark;

use super::Direction::Input;
use super::io::Run;
use super::{Declared, Flow, Interface, demand};
use crate::ir::{self, Attribute, Expr, Function, Io, LocalId, Op, Stage, Stmt, Type, TypeId};

#[derive(Default)]
pub(super) struct Vertices {
    /// The vertex and instance buffers so far.
    pub buffers: usize,
    /// The inputs of each array that could be one vector, and whether a `#[format]` demands that.
    arrays: Vec<(Range<usize>, bool)>,
}

impl<'a> Interface<'_, '_, 'a> {
    /// Notes that the next inputs are the parts of `ty`, which is `declared` or within it.
    pub(super) fn note_array(&mut self, declared: &Declared<'a>, ty: TypeId) {
        let types = &self.shared.module.types;
        let (Stage::Vertex, &Type::Array(element, Some(len @ 2..=4))) =
            (self.entry.stage, types.get(ty))
        else {
            return;
        };
        let has_format = declared
            .attrs
            .iter()
            .any(|attr| matches!(attr.mark, Mark::Format { .. }));
        // No format has three components of fewer than 32 bits.
        let size = types.contents(element).size;
        if element.is_scalar() && (size == 4 || size < 4 && (len != 3 || has_format)) {
            let start = self.entry.inputs.len();
            self.vertices
                .arrays
                .push((start..start + len as usize, has_format));
        }
    }

    /// Gives locations to the inputs in `runs`, which are parameters of `function`.
    pub(super) fn place_attributes(
        &mut self,
        function: &mut Function,
        mut runs: Vec<Run>,
    ) -> Flow<()> {
        let (arrays, inputs) = (
            std::mem::take(&mut self.vertices.arrays),
            self.entry.inputs.clone(),
        );
        let groups = |joins_all: bool| {
            let (mut groups, mut start) = (Vec::new(), 0);
            while start < inputs.len() {
                let array = arrays
                    .iter()
                    .find(|(array, must)| array.start == start && (*must || joins_all));
                start = groups
                    .push_mut(array.map_or(start..start + 1, |array| array.0.clone()))
                    .end;
            }
            groups
        };
        let mut kept: Vec<Range<usize>> = groups(false);
        if !self.fits(&inputs, &kept, &runs) {
            kept = groups(true);
            if !self.fits(&inputs, &kept, &runs) {
                let is_read = demand::read_parameters(&self.shared.module, function);
                kept.retain(|group| {
                    inputs[group.start].attribute.is_none()
                        || is_read[group.clone()].contains(&true)
                });
            }
        }
        self.regroup(&inputs, &kept, &mut runs);
        if kept.len() < inputs.len() {
            self.rebind(function, &kept);
        }
        self.runs = runs;
        self.place(Input)
    }

    fn fits(&mut self, inputs: &[Io], groups: &[Range<usize>], runs: &[Run]) -> bool {
        let mut runs = runs.to_vec();
        self.regroup(inputs, groups, &mut runs);
        self.locate(Input, &runs).is_ok()
    }

    /// Gives the entry point one input for each of the `groups` of `inputs`.
    fn regroup(&mut self, inputs: &[Io], groups: &[Range<usize>], runs: &mut Vec<Run>) {
        let types = &mut self.shared.module.types;
        let joined =
            groups.iter().map(
                |group| match (inputs[group.start].clone(), group.len() as u32) {
                    (io, 1) => io,
                    (io, count) => Io {
                        ty: types.add(Type::Vector(count, io.ty)),
                        attribute: io.attribute.map(|part| Attribute { count, ..part }),
                        ..io
                    },
                },
            );
        self.entry.inputs = joined.collect();
        let position = |old: usize| groups.partition_point(|group| group.start < old);
        runs.retain_mut(|Run { positions, .. }| {
            *positions = position(positions.start)..position(positions.end);
            positions.start < positions.end
        });
    }

    /// Gives `function` one parameter for each of the `groups` of those that it has. Those that are
    /// joined or left out become variables.
    fn rebind(&mut self, function: &mut Function, groups: &[Range<usize>]) {
        let (old, count) = (std::mem::take(&mut function.locals), groups.len());
        let params = groups.iter().zip(&self.entry.inputs);
        function.locals.extend(params.map(|(group, io)| ir::Local {
            ty: io.ty,
            ..old[group.start].clone()
        }));
        let mut ids: Vec<LocalId> = (count as LocalId..).take(old.len()).collect();
        let mut start = Vec::new();
        for (position, local) in old.iter().enumerate().take(function.params) {
            let value = match groups.iter().position(|group| group.contains(&position)) {
                Some(new) if groups[new].len() == 1 => {
                    ids[position] = new as LocalId;
                    continue;
                }
                Some(new) => {
                    let whole = Expr::leaf(Op::Local(new as LocalId), function.locals[new].ty);
                    self.shared
                        .module
                        .part(whole, (position - groups[new].start) as u32)
                }
                None => Expr::zero(local.ty),
            };
            let variable = Expr::leaf(Op::Local(ids[position]), local.ty);
            start.push((variable, value));
        }
        let mut is_used = vec![false; count + old.len()];
        ir::replace_stmts(&mut function.body, &mut |mut stmt, out| {
            for expr in stmt.exprs_mut() {
                expr.rewrite(&mut |part| {
                    if let Op::Local(id) = &mut part.op {
                        *id = ids[*id as usize];
                        is_used[*id as usize] = true;
                    }
                });
            }
            out.push(stmt);
        });
        start.retain(|(variable, _)| variable.root_local().is_some_and(|id| is_used[id as usize]));
        let start = start
            .into_iter()
            .map(|(variable, value)| Stmt::assign(variable, value, function.span));
        function.body.splice(..0, start);
        function.locals.extend(old);
        function.params = count;
    }

    /// Refuses whatever changes an atomic, since a vertex shader's buffers are read-only.
    pub(super) fn check_atomics(&mut self, function: &Function) -> Flow<()> {
        let module = &self.shared.module;
        let mut change = None;
        for reached in demand::callees(module, function)
            .map(|id| &module.functions[id as usize])
            .chain([function])
        {
            ir::each_stmt(&reached.body, &mut |stmt| {
                if let Some(Op::Effect(builtin)) = stmt.effect().map(|call| call.op)
                    && builtin.name().starts_with("atomic")
                    && builtin != ir::Builtin::AtomicLoad
                {
                    change = change.or(Some(stmt.span));
                }
            });
        }
        change.map_or(Ok(()), |span| {
            let message = "a vertex shader can read an atomic but not change it; do that in a compute or fragment shader";
            Err(self.shared.refuse(if span.is_none() { function.span } else { span }, message))
        })
    }
}
