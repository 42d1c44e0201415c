//! Sets the bind groups of a pass, skipping those that are set already.

use wgpu::{BindGroupEntry, BindingResource};

use super::{Argument, Content, Signature, Slot};
use crate::gpu::Resource;
use crate::gpu::device::lock;
use crate::gpu::gl::StandIns;
use crate::gpu::text::Place;
use crate::{Error, Gpu};

/// The group, index and [surplus](Resource::surplus) of each buffer whose length the shader would
/// get wrong. It is empty for nearly every dispatch.
pub(in crate::gpu) type Surplus = Vec<(u32, u32, u32)>;

/// What one dispatch or draw gives to a pipeline.
pub(in crate::gpu) struct Given<'a> {
    pub signature: &'a Signature,
    /// The argument for the slot at each position.
    pub argument: &'a dyn Fn(usize) -> &'a Argument<'a>,
    pub immediate: &'a [u8],
}

impl<'a> Given<'a> {
    /// Every binding that the shaders declare, and its resource.
    pub fn resources(
        &self,
    ) -> impl Iterator<Item = (Place, &'a crate::reflect::Binding, &'a Resource)> {
        let slots = self.signature.slots.iter().enumerate();
        slots.flat_map(|(position, slot)| {
            let pairs = slot
                .layout
                .bindings
                .iter()
                .zip((self.argument)(position).resources());
            pairs.map(|(binding, resource)| ((slot.number, binding.index), binding, resource))
        })
    }
}

/// What is bound in a pass.
#[derive(Default)]
pub(in crate::gpu) struct Binder {
    /// For each group number, the ids and offsets of what it holds.
    bound: [Vec<u64>; 8],
}

impl Binder {
    /// Binds what is `given`, calling `set` with each group that the pass has to be told of.
    #[inline]
    pub fn bind(
        &mut self,
        (gpu, recording): (&Gpu, u64),
        given: &Given<'_>,
        stand_ins: &StandIns,
        mut set: impl FnMut(u32, &wgpu::BindGroup, &[u32]),
    ) -> Result<Surplus, Error> {
        let mut surplus = Surplus::new();
        for (position, slot) in given.signature.slots.iter().enumerate() {
            let argument = (given.argument)(position);
            let mut note = |index: u32, count: u32| {
                if count > 0 && slot.measured.contains(&index) {
                    surplus.push((slot.number, index, count));
                }
            };
            let bindings = slot.layout.bindings.iter();
            match *argument {
                Argument::Shared(group, _) => group.surplus.iter().for_each(|s| note(s.0, s.1)),
                Argument::Loose(resources) => bindings
                    .clone()
                    .zip(resources)
                    .for_each(|(binding, resource)| note(binding.index, resource.surplus)),
            }
            let bound = &mut self.bound[slot.number as usize];
            let mut set = |group: &_, offsets: &_| set(slot.number, group, offsets);
            match *argument {
                _ if slot.is_private || !stand_ins.is_empty() => {
                    match slot.constant {
                        Some(id) if !replace(bound, id, std::iter::empty()) => continue,
                        Some(_) => {}
                        None => bound.clear(),
                    }
                    set_adapted(gpu, given, position, stand_ins, &mut set)
                        .inspect_err(|_| bound.clear())?;
                }
                Argument::Shared(group, offsets) => {
                    if !replace(bound, group.id, offsets.iter().map(|&offset| offset.into())) {
                        continue;
                    }
                    let what = format_args!("the bind group `{}`", group.layout.label);
                    gpu.check_owns(&group.gpu, what)
                        .inspect_err(|_| bound.clear())?;
                    set(&group.raw, offsets);
                }
                Argument::Loose(resources) => {
                    if !replace(bound, slot.layout.id, resources.iter().map(|r| r.id)) {
                        continue;
                    }
                    set_cached(gpu, slot, bound, resources, &[], |group| set(group, &[]))
                        .inspect_err(|_| bound.clear())?;
                }
            }
            for (binding, resource) in bindings.zip(argument.resources()) {
                resource.stamp.mark(recording, binding.is_writable());
            }
        }
        Ok(surplus)
    }

    /// Forgets what group `number` holds, after it was set some other way.
    pub fn forget(&mut self, number: u32) {
        self.bound[number as usize].clear();
    }
}

/// Makes `bound` hold `first` and `rest`, and says whether that changed it.
#[inline]
fn replace(bound: &mut Vec<u64>, first: u64, rest: impl Iterator<Item = u64> + Clone) -> bool {
    if let [old_first, old_rest @ ..] = &bound[..]
        && *old_first == first
        && rest.clone().eq(old_rest.iter().copied())
    {
        return false;
    }
    bound.clear();
    bound.push(first);
    bound.extend(rest);
    true
}

#[inline]
fn set_cached(
    gpu: &Gpu,
    slot: &Slot,
    key: &[u64],
    resources: &[&Resource],
    hidden: &[BindGroupEntry<'_>],
    set: impl FnOnce(&wgpu::BindGroup),
) -> Result<(), Error> {
    if let Some(group) = lock(&gpu.shared.groups).get(key) {
        set(group);
        return Ok(());
    }
    let group = slot.layout.bind(gpu, resources, hidden)?;
    set(&group);
    // A resource from another `Gpu` on the same device would not tell this cache when it is dropped.
    if resources.iter().all(|resource| resource.gpu.is(gpu)) {
        lock(&gpu.shared.groups).insert(key, group);
    }
    Ok(())
}

/// Sets a group that is put together for this pipeline: with its own layout, its hidden bindings,
/// and stand-ins for textures.
fn set_adapted(
    gpu: &Gpu,
    given: &Given<'_>,
    position: usize,
    stand_ins: &StandIns,
    set: &mut dyn FnMut(&wgpu::BindGroup, &[u32]),
) -> Result<(), Error> {
    let (slot, hidden) = (&given.signature.slots[position], &given.signature.hidden);
    let (argument, declared) = ((given.argument)(position), slot.layout.bindings);
    let pairs = declared.iter().zip(argument.resources());
    let resources = pairs.map(|(b, resource)| stand_ins.or((slot.number, b.index), resource));
    let resources: Vec<&Resource> = resources.collect();
    let mut key = vec![slot.layout.id];
    key.extend(resources.iter().map(|resource| resource.id));

    // wgpu takes dynamic offsets in order of binding number.
    let dynamic = declared.iter().filter(|binding| binding.dynamic);
    let mut numbers: Vec<u32> = dynamic.map(|binding| binding.index).collect();
    numbers.sort_unstable();
    let mut offsets = match argument {
        Argument::Shared(_, offsets) => offsets.to_vec(),
        Argument::Loose(_) => Vec::new(),
    };

    let added =
        &hidden.bindings[..hidden.bindings.len() * usize::from(slot.number == hidden.group)];
    let uniforms = added.iter().filter(|b| b.content.is_uniform()).count();
    // The lock is held until the group is cached, so that its buffer is not let go before that.
    let mut values = lock(&gpu.shared.values);
    let buffer = (uniforms > 0).then(|| values.reserve(gpu, uniforms));
    let buffer = buffer.transpose()?;
    key.extend(buffer.iter().map(|(id, _)| *id));
    let texture = |wanted: Place| {
        let (.., resource) = given.resources().find(|(place, ..)| *place == wanted)?;
        Some(stand_ins.or(wanted, resource))
    };
    let entries = added.iter().filter_map(|binding| {
        let mut uniform = |value: &[u8]| {
            let rank = numbers.partition_point(|&number| number < binding.index);
            numbers.insert(rank, binding.index);
            offsets.insert(rank, values.push(gpu, value));
            Some(BindingResource::Buffer(wgpu::BufferBinding {
                buffer: &buffer.as_ref()?.1,
                offset: 0,
                size: hidden.uniform_size(binding.content),
            }))
        };
        let resource = match binding.content {
            Content::Immediate => uniform(given.immediate)?,
            Content::Layers(of) => uniform(&texture(of)?.layers().to_le_bytes())?,
            Content::Levels(of) => {
                let levels = texture(of)?.window()?.region.mips.len() as u32;
                uniform(&levels.to_le_bytes())?
            }
            Content::Alias { of, .. } => {
                let resource = texture(of)?;
                key.push(resource.id);
                resource.handle.binding(false)
            }
            Content::Tables(_) => {
                let mut tables = given.signature.tables.iter();
                let (_, id, buffer) = tables.find(|each| each.0 == binding.index)?;
                key.push(*id);
                buffer.as_entire_binding()
            }
            Content::Nearest => BindingResource::Sampler(gpu.nearest_sampler()),
        };
        let binding = binding.index;
        Some(BindGroupEntry { binding, resource })
    });
    let entries: Vec<_> = entries.collect();
    set_cached(gpu, slot, &key, &resources, &entries, |group| {
        set(group, &offsets);
    })
}
