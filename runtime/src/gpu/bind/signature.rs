//! The layout of a pipeline: the groups that its stages take between them.

use wgpu::{BindGroupLayoutEntry, ShaderStages};

use super::plan::{Pick, Plan, Planned};
use super::{Content, GroupLayout, Hidden, Immediates};
use crate::gpu::program::Program;
use crate::gpu::resource::unique_id;
use crate::{Error, Gpu};

/// One group of a pipeline.
pub(in crate::gpu) struct Slot {
    pub number: u32,
    pub layout: GroupLayout,
    /// Where the resource of each binding is given.
    pub picks: Vec<Pick>,
    /// The positions of the bindings whose length the shaders ask for.
    pub measured: Vec<usize>,
    /// Whether the layout is this pipeline's own, so that no ready bind group fits it.
    pub is_private: bool,
    /// An id for what it holds, if that is the same in every dispatch and draw.
    pub constant: Option<u64>,
}

/// The groups and immediates of one pipeline.
pub(in crate::gpu) struct Signature {
    pub slots: Vec<Slot>,
    /// The positions in both stages of each group that they have in common.
    pub common: Vec<[usize; 2]>,
    pub hidden: Hidden,
    /// The index of each hidden binding that holds tables, and the id of its buffer, and that buffer.
    pub tables: Vec<(u32, u64, wgpu::Buffer)>,
    label: &'static str,
}

impl Signature {
    /// Checks that `gpu` can run `programs`, each with an immediate of its own if `is_apart`.
    pub fn new(gpu: &Gpu, programs: &[&Program], is_apart: bool) -> Result<Self, Error> {
        let mut hosted = ShaderStages::empty();
        let mut best = Self::hosting(gpu, programs, hosted, is_apart)?;
        for program in programs
            .iter()
            .filter(|program| gpu.can_host_tables(program))
        {
            match Self::hosting(gpu, programs, hosted | program.stage(), is_apart) {
                Ok(better) => (best, hosted) = (better, hosted | program.stage()),
                Err(Error::Limit { .. } | Error::Unsupported { .. }) => {}
                Err(error) => return Err(error),
            }
        }
        Ok(best)
    }

    /// As [`Self::new`], for a pipeline whose groups the user sets.
    pub fn without_tables(gpu: &Gpu, programs: &[&Program]) -> Result<Self, Error> {
        Self::hosting(gpu, programs, ShaderStages::empty(), false)
    }

    /// With the tables of the stages in `hosted` in buffers.
    fn hosting(
        gpu: &Gpu,
        programs: &[&Program],
        hosted: ShaderStages,
        is_apart: bool,
    ) -> Result<Self, Error> {
        gpu.check_alive()?;
        let label = programs.last().map_or("", |program| program.name());
        for program in programs {
            let needed_by = format_args!("the shader `{}`", program.name());
            gpu.require(program.required_features(), needed_by)?;
            gpu.gl().map_or(Ok(()), |gl| gl.check(gpu, program))?;
        }
        let plan = Plan::new(gpu, programs)?;
        let immediates = Immediates::new(gpu, programs, is_apart)?;
        let hidden = Hidden::new(gpu, programs, &plan, immediates, hosted);
        let Plan {
            mut groups, common, ..
        } = plan;
        if !hidden.bindings.is_empty() && groups.iter().all(|g| g.number != hidden.group) {
            gpu.check_group_number(hidden.group)?;
            groups.push(Planned::empty(hidden.group, label));
        }
        let lists = entry_lists(gpu, &groups, &hidden, label)?;
        let has_log = hidden.bindings.iter().any(|b| b.content == Content::Log);
        if has_log && !gpu.has_room_for_storage(&lists.concat()) {
            return Err(gpu.unsupported(no_room(&hidden, label)));
        }
        if !hosted.is_empty() && !gpu.has_room_for_storage(&lists.concat()) {
            return Err(gpu.unsupported("has no room for another storage buffer"));
        }
        let mut tables = Vec::new();
        for binding in &hidden.bindings {
            if let Content::Tables(bytes) = binding.content {
                let (id, buffer) = gpu.table_buffer(bytes)?;
                tables.push((binding.index, id, buffer));
            }
        }
        let is_constant = tables.len() == hidden.bindings.len();
        let lengths = programs.iter().flat_map(|program| {
            let places = program.compiled.array_lengths.iter();
            places.map(|length| hidden.changes.moved(program.stage(), (length.2, length.3)))
        });
        let lengths: Vec<_> = lengths.collect();
        let slots = groups.iter().zip(lists).map(|(group, entries)| {
            let (number, members) = (group.number, &group.members);
            let is_measured = |&at: &usize| lengths.contains(&(number, members[at].binding.index));
            let ready = group
                .shared
                .map(|g| Planned::of(&g, (0, 0), ShaderStages::empty(), ""));
            Ok(Slot {
                number,
                picks: members.iter().map(|member| member.pick).collect(),
                constant: (is_constant && members.is_empty()).then(unique_id),
                measured: (0..members.len()).filter(is_measured).collect(),
                is_private: entries != gpu.usual_entries(ready.as_ref().unwrap_or(group)),
                layout: gpu.layout_of(group, entries)?,
            })
        });
        Ok(Self {
            slots: slots.collect::<Result<_, Error>>()?,
            common,
            hidden,
            tables,
            label,
        })
    }

    /// The pipeline layout, with `extra` at its number.
    pub fn layout(
        &self,
        gpu: &Gpu,
        extra: Option<(u32, &wgpu::BindGroupLayout)>,
    ) -> wgpu::PipelineLayout {
        let mut layouts = Vec::new();
        let declared = self
            .slots
            .iter()
            .map(|slot| (slot.number, &slot.layout.raw));
        for (number, layout) in declared.chain(extra) {
            layouts.resize(layouts.len().max(number as usize + 1), None);
            layouts[number as usize] = Some(layout);
        }
        gpu.device()
            .create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
                label: Some(self.label),
                bind_group_layouts: &layouts,
                immediate_size: self.hidden.immediates.native_size(),
            })
    }
}

/// The layout entries of each group, with the hidden ones.
///
/// A `#[bind_group]` is visible to every stage, so that one bind group serves all pipelines. Where
/// that is over a limit, it is visible only to the stages that declare it.
fn entry_lists(
    gpu: &Gpu,
    groups: &[Planned],
    hidden: &Hidden,
    label: &str,
) -> Result<Vec<Vec<BindGroupLayoutEntry>>, Error> {
    let narrow = groups
        .iter()
        .map(|group| gpu.entries(group, ShaderStages::empty()));
    let mut narrow: Vec<_> = narrow.collect();
    gpu.check_binding_counts(&narrow.concat())?;
    let usual = groups.iter().map(|group| gpu.usual_entries(group));
    let mut usual: Vec<_> = usual.collect();
    let position = |number| groups.iter().position(|group| group.number == number);
    let declared = |(number, index)| {
        let mut entries = narrow[position(number)?].iter();
        Some(entries.find(|entry| entry.binding == index)?.ty)
    };
    let added = hidden.bindings.iter();
    let added: Vec<_> = added.filter_map(|b| hidden.entry(b, declared)).collect();
    if let Some(host) = position(hidden.group) {
        narrow[host].extend(&added);
        usual[host].extend(&added);
    }
    let all = usual.concat();
    if gpu.check_binding_counts(&all).is_ok() && gpu.overfull_stages(&all).next().is_none() {
        return Ok(usual);
    }
    gpu.check_binding_counts(&narrow.concat())
        .map_err(|error| gpu.unsupported(format!("{} ({error})", no_room(hidden, label))))?;
    Ok(narrow)
}

/// Says that the pipeline `label` has no room for its `hidden` bindings.
fn no_room(hidden: &Hidden, label: &str) -> String {
    let what = if hidden.bindings.iter().any(|b| b.content == Content::Log) {
        "needs a storage buffer and a uniform buffer to check a shader"
    } else if hidden.immediates.is_native {
        "binds a texture again for each further sampler, and for a depth that is read"
    } else {
        "takes the `#[immediate]` in a uniform buffer, with a dynamic offset"
    };
    format!("{what}, and `{label}` has no room left for that; use fewer bindings")
}
