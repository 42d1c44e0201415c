//! Gives the resources of a pipeline's stages their groups and numbers.
//!
//! Each stage numbers its own, so two may choose the same. A binding keeps its number where it can,
//! and the text of its stage is edited where it cannot.

use std::ops::Range;

use wgpu::ShaderStages;

use crate::gpu::program::Program;
use crate::gpu::render::same_group;
use crate::gpu::text::{self, Place};
use crate::reflect::{Binding, Group, Kind};
use crate::{Error, Gpu};

/// Where a resource is among the arguments of a dispatch or draw.
#[derive(Clone, Copy)]
pub(in crate::gpu) struct Pick {
    pub stage: usize,
    pub group: usize,
    pub resource: usize,
}

/// One binding of a pipeline.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub declared: &'static Binding,
    /// With the number and the access that it has in the pipeline.
    pub binding: Binding,
    pub stages: ShaderStages,
    pub pick: Pick,
}

/// One group of a pipeline.
pub(super) struct Planned {
    pub number: u32,
    pub label: &'static str,
    /// The declaration, if it is a `#[bind_group]`.
    pub shared: Option<Group>,
    pub members: Vec<Member>,
}

/// How the bindings of a pipeline differ from those in the texts of its stages.
#[derive(Clone, Default)]
pub(in crate::gpu) struct Changes {
    /// A stage, its place for a binding, and the pipeline's.
    moves: Vec<(ShaderStages, Place, Place)>,
    /// The buffers that the fragment stage declares writable, and only reads.
    read_only: Vec<Place>,
}

#[derive(Default)]
pub(super) struct Plan {
    pub groups: Vec<Planned>,
    /// The positions in both stages of each group that they have in common.
    pub common: Vec<[usize; 2]>,
    pub changes: Changes,
}

impl Planned {
    /// A group of loose resources, with none so far.
    pub fn empty(number: u32, label: &'static str) -> Self {
        Self {
            number,
            label,
            shared: None,
            members: Vec::new(),
        }
    }

    /// `group`, which is at `position` among those of the stage at `stage`.
    pub fn of(
        group: &Group,
        (stage, position): (usize, usize),
        stages: ShaderStages,
        owner: &'static str,
    ) -> Self {
        let members = group
            .bindings
            .iter()
            .enumerate()
            .map(|(resource, declared)| Member {
                declared,
                binding: *declared,
                stages,
                pick: Pick {
                    stage,
                    group: position,
                    resource,
                },
            });
        Self {
            number: group.number,
            label: group.path.unwrap_or(owner),
            shared: group.path.map(|_| *group),
            members: members.collect(),
        }
    }

    /// Adds `members`. Those whose numbers are taken get the lowest that are free.
    fn merge(&mut self, mut members: Vec<Member>) {
        let has = |list: &[Member], index| list.iter().any(|m| m.binding.index == index);
        for at in 0..members.len() {
            if has(&self.members, members[at].binding.index) {
                let is_free = |&index: &u32| !has(&self.members, index) && !has(&members, index);
                members[at].binding.index = (0..).find(is_free).unwrap_or(0);
            }
        }
        self.members.extend(members);
    }
}

impl Plan {
    /// Two `#[bind_group]`s of one number are known to be the same.
    pub fn new(gpu: &Gpu, programs: &[&Program]) -> Result<Self, Error> {
        let (mut plan, mut displaced) = (Self::default(), Vec::new());
        for (stage, program) in programs.iter().enumerate() {
            for (position, group) in program.interface.groups.iter().enumerate() {
                gpu.check_group_number(group.number)?;
                let new = Planned::of(group, (stage, position), program.stage(), program.name());
                let Some(known) = plan.groups.iter_mut().find(|g| g.number == new.number) else {
                    plan.groups.push(new);
                    continue;
                };
                let mut first = programs[0].interface.groups.iter();
                match first.position(|g| g.number == group.number && same_group(g, group)) {
                    Some(first) => {
                        known
                            .members
                            .iter_mut()
                            .for_each(|m| m.stages |= program.stage());
                        plan.common.push([first, position]);
                    }
                    None if known.shared.is_some() => displaced.push(new),
                    None if new.shared.is_some() => displaced.push(std::mem::replace(known, new)),
                    None => known.merge(new.members),
                }
            }
        }
        for group in displaced {
            plan.place_anywhere(gpu, group)?;
        }
        plan.part_arrays_from_uniforms(gpu)?;
        plan.note_moves(programs);
        if let [vertex, rest @ ..] = programs
            && vertex.stage() == ShaderStages::VERTEX
        {
            plan.lend_to_vertex_stage(vertex, rest.first().copied())?;
        }
        Ok(plan)
    }

    /// Puts loose resources into the first group that is free.
    fn place_anywhere(&mut self, gpu: &Gpu, group: Planned) -> Result<(), Error> {
        let is_free = |&number: &u32| self.groups.iter().all(|g| g.number != number);
        let number = (0..).find(is_free).unwrap_or(0);
        gpu.check_group_number(number)?;
        self.groups.push(Planned { number, ..group });
        Ok(())
    }

    /// wgpu lets no group have both an array of textures and a uniform buffer.
    fn part_arrays_from_uniforms(&mut self, gpu: &Gpu) -> Result<(), Error> {
        for at in 0..self.groups.len() {
            let group = &mut self.groups[at];
            let is_uniform = |m: &Member| matches!(m.binding.resource, Kind::Uniform(_));
            if group.shared.is_some() || !group.members.iter().any(is_uniform) {
                continue;
            }
            let arrays = group
                .members
                .extract_if(.., |m| m.binding.count().is_some());
            let arrays = Planned {
                members: arrays.collect(),
                ..Planned::empty(0, group.label)
            };
            if !arrays.members.is_empty() {
                self.place_anywhere(gpu, arrays)?;
            }
        }
        Ok(())
    }

    fn note_moves(&mut self, programs: &[&Program]) {
        for group in &self.groups {
            for Member {
                declared,
                binding,
                stages,
                pick,
            } in &group.members
            {
                let number = programs[pick.stage].interface.groups[pick.group].number;
                let (old, new) = ((number, declared.index), (group.number, binding.index));
                if old != new {
                    self.changes.moves.push((*stages, old, new));
                }
            }
        }
    }

    /// Binds as read-only the writable buffers that `vertex` reads, since it sees no others.
    fn lend_to_vertex_stage(
        &mut self,
        vertex: &Program,
        fragment: Option<&Program>,
    ) -> Result<(), Error> {
        let Self {
            groups, changes, ..
        } = self;
        let uses = |program: &Program, member: &Member, number: u32| {
            let place = changes.declared(program.stage(), (number, member.binding.index));
            let declaration = text::declaration(program.compiled.wgsl, place);
            member.stages.contains(program.stage()) && declaration.is_some()
        };
        // Atomics can become plain integers only all together, since buffers may share their types.
        let only_reads = |fragment: &Program, member: &Member, number: u32| {
            let place = changes.declared(fragment.stage(), (number, member.binding.index));
            let has_atomics = matches!(
                member.binding.resource,
                Kind::Storage(layout) | Kind::StorageMut(layout) if layout.atomic
            );
            let wgsl = fragment.compiled.wgsl;
            !(text::may_change(wgsl, place) || has_atomics && text::has_atomic_calls(wgsl))
        };
        let writable = groups.iter_mut().flat_map(|group| {
            let number = group.number;
            let members = group.members.iter_mut();
            members
                .filter(|m| m.binding.is_writable_buffer())
                .map(move |m| (number, m))
        });
        let writable: Vec<_> = writable.collect();
        if !writable.iter().any(|(number, m)| uses(vertex, m, *number)) {
            return Ok(());
        }
        let mut read_only = Vec::new();
        for (number, member) in writable {
            let is_read = uses(vertex, member, number);
            match fragment.filter(|fragment| uses(fragment, member, number)) {
                Some(fragment) if only_reads(fragment, member, number) => {
                    read_only.push((number, member.binding.index));
                }
                Some(fragment) if is_read => {
                    return Err(Error::invalid(format!(
                        "`{}` reads `{}`, which `{}` may write in the same draw; write to it in \
                         another pass, or to another buffer",
                        vertex.name(),
                        member.binding.name,
                        fragment.name()
                    )));
                }
                _ if !is_read => continue,
                _ => {}
            }
            member.binding = member.binding.read_only();
        }
        changes.read_only = read_only;
        Ok(())
    }
}

impl Changes {
    /// The pipeline's place for the binding that `stage` declares at `place`.
    pub fn moved(&self, stage: ShaderStages, place: Place) -> Place {
        let found = self
            .moves
            .iter()
            .find(|m| m.0.contains(stage) && m.1 == place);
        found.map_or(place, |m| m.2)
    }

    /// The reverse of [`Self::moved`].
    pub fn declared(&self, stage: ShaderStages, place: Place) -> Place {
        let found = self
            .moves
            .iter()
            .find(|m| m.0.contains(stage) && m.2 == place);
        found.map_or(place, |m| m.1)
    }

    /// What has to be replaced in the text of `program`.
    pub fn edits(&self, program: &Program) -> Vec<(Range<usize>, String)> {
        let (wgsl, stage) = (program.compiled.wgsl, program.stage());
        let moves = self.moves.iter().filter(|m| m.0.contains(stage));
        let moves =
            moves.filter_map(|m| Some((text::declaration(wgsl, m.1)?, text::bound_at(m.2))));
        let mut edits: Vec<_> = moves.collect();
        if stage != ShaderStages::FRAGMENT || self.read_only.is_empty() {
            return edits;
        }
        for &place in &self.read_only {
            let declaration = text::declaration(wgsl, self.declared(stage, place));
            edits.extend(declaration.map(|Range { end, .. }| {
                let old = end..end + " var<storage, read_write>".len();
                (old, " var<storage, read>".to_owned())
            }));
        }
        if text::has_atomic_calls(wgsl) {
            return edits;
        }
        for scalar in ["i32", "u32"] {
            let atomic = format!("atomic<{scalar}>");
            let found = wgsl.match_indices(&atomic);
            edits.extend(found.map(|(at, old)| (at..at + old.len(), scalar.to_owned())));
        }
        edits
    }
}
