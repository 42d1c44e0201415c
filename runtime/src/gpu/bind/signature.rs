//! The layout of a pipeline: the groups that its stages take between them.

use wgpu::{BindGroupLayoutEntry, Features, ShaderStages};

use super::{Content, GroupLayout, Hidden, Immediate};
use crate::gpu::program::Program;
use crate::gpu::resource::unique_id;
use crate::reflect::Group;
use crate::{Error, Gpu};

/// One group of a pipeline.
pub(in crate::gpu) struct Slot {
    pub number: u32,
    pub layout: GroupLayout,
    /// The indices of the bindings whose length the shaders ask for.
    pub measured: Vec<u32>,
    /// Whether the layout is this pipeline's own, so that no ready bind group fits it.
    pub is_private: bool,
    /// An id for what it holds, if that is the same in every dispatch and draw.
    pub constant: Option<u64>,
}

/// The groups and immediates of one pipeline.
pub(in crate::gpu) struct Signature {
    /// The groups of the first stage in their order, then the others.
    pub slots: Vec<Slot>,
    pub hidden: Hidden,
    /// The index of each hidden binding that holds tables, and the id of its buffer, and that buffer.
    pub tables: Vec<(u32, u64, wgpu::Buffer)>,
    /// The bytes of the immediate if the device takes it as one, or 0.
    pub immediate_size: u32,
    label: &'static str,
}

/// A group, the stages that declare it, and the first shader that does.
struct Use {
    group: Group,
    stages: ShaderStages,
    owner: &'static str,
}

impl Signature {
    /// Checks that `gpu` can run `programs`, whose groups are known to agree.
    pub fn new(gpu: &Gpu, programs: &[&Program]) -> Result<Self, Error> {
        let (mut best, mut hosted) = (Self::without_tables(gpu, programs)?, ShaderStages::empty());
        for program in programs
            .iter()
            .filter(|program| gpu.can_host_tables(program))
        {
            match Self::hosting(gpu, programs, hosted | program.stage()) {
                Ok(better) => (best, hosted) = (better, hosted | program.stage()),
                Err(Error::Limit { .. } | Error::Unsupported { .. }) => {}
                Err(error) => return Err(error),
            }
        }
        Ok(best)
    }

    /// As [`Self::new`], for a pipeline whose groups the user sets.
    pub fn without_tables(gpu: &Gpu, programs: &[&Program]) -> Result<Self, Error> {
        Self::hosting(gpu, programs, ShaderStages::empty())
    }

    /// With the tables of the stages in `hosted` in buffers.
    fn hosting(gpu: &Gpu, programs: &[&Program], hosted: ShaderStages) -> Result<Self, Error> {
        gpu.check_alive()?;
        let label = programs.last().map_or("", |program| program.name());
        let mut uses: Vec<Use> = Vec::new();
        let mut size = 0;
        for program in programs {
            let needed_by = format_args!("the shader `{}`", program.name());
            gpu.require(program.required_features(), needed_by)?;
            gpu.gl().map_or(Ok(()), |gl| gl.check(gpu, program))?;
            size = size.max(program.interface.immediate_bytes.next_multiple_of(4));
            for &group in program.interface.groups {
                gpu.check_group_number(group.number)?;
                let (stages, owner) = (program.stage(), program.name());
                match uses.iter_mut().find(|u| u.group.number == group.number) {
                    Some(known) => known.stages |= stages,
                    None => uses.push(Use {
                        group,
                        stages,
                        owner,
                    }),
                }
            }
        }
        Error::check_limit(
            "max_immediate_size",
            size as u64,
            Immediate::CAPACITY as u64,
        )?;
        let size = size as u32;
        let is_native = gpu.features().contains(Features::IMMEDIATES)
            && size <= gpu.limits().max_immediate_size;
        let hidden = Hidden::new(gpu, programs, if is_native { 0 } else { size }, hosted);
        if !hidden.bindings.is_empty() && uses.iter().all(|u| u.group.number != hidden.group) {
            gpu.check_group_number(hidden.group)?;
            uses.push(Use {
                group: Group::loose(hidden.group, &[]),
                stages: ShaderStages::empty(),
                owner: label,
            });
        }
        let lists = entry_lists(gpu, &uses, &hidden, label)?;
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
        let slots = uses.iter().zip(lists).map(|(used, entries)| {
            let (group, number) = (&used.group, used.group.number);
            let lengths = programs.iter().flat_map(|p| p.compiled.array_lengths);
            let measured = lengths.filter(|length| length.2 == number);
            Ok(Slot {
                number,
                constant: (is_constant && used.stages.is_empty()).then(unique_id),
                measured: measured.map(|length| length.3).collect(),
                is_private: entries != gpu.usual_entries(group, used.stages),
                layout: gpu.layout_of(group, entries, used.owner)?,
            })
        });
        Ok(Self {
            slots: slots.collect::<Result<_, Error>>()?,
            immediate_size: if is_native { size } else { 0 },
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
                immediate_size: self.immediate_size,
            })
    }
}

/// The layout entries of each group, with the hidden ones.
///
/// A `#[bind_group]` is visible to every stage, so that one bind group serves all pipelines. Where
/// that is over a limit, it is visible only to the stages that declare it.
fn entry_lists(
    gpu: &Gpu,
    uses: &[Use],
    hidden: &Hidden,
    label: &str,
) -> Result<Vec<Vec<BindGroupLayoutEntry>>, Error> {
    let narrow = uses.iter().map(|u| gpu.entries(&u.group, u.stages));
    let mut narrow: Vec<_> = narrow.collect();
    gpu.check_binding_counts(&narrow.concat())?;
    let usual = uses.iter().map(|u| gpu.usual_entries(&u.group, u.stages));
    let mut usual: Vec<_> = usual.collect();
    let position = |number| uses.iter().position(|used| used.group.number == number);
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
        .map_err(|error| {
            let what = match hidden.immediate_size {
                0 => "binds a texture again for each further sampler, and for a depth that is read",
                _ => "takes the `#[immediate]` in a uniform buffer, with a dynamic offset",
            };
            gpu.unsupported(format!(
                "{what}, and `{label}` has no room left for that ({error}); use fewer bindings"
            ))
        })?;
    Ok(narrow)
}
