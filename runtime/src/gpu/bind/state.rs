//! Sets the bind groups of a pass, skipping those that are set already.

use std::sync::OnceLock;

use wgpu::{BindGroupEntry, BindingResource};

use super::plan::Pick;
use super::{Argument, Arguments, Content, Signature, Slot};
use crate::gpu::Resource;
use crate::gpu::device::lock;
use crate::gpu::gl::StandIns;
use crate::gpu::text::Place;
use crate::reflect::Binding;
use crate::{Error, Gpu};

/// The group, index and [surplus](Resource::surplus) of each buffer whose length the shader would
/// get wrong. It is empty for nearly every dispatch.
pub(in crate::gpu) type Surplus = Vec<(u32, u32, u32)>;

/// What one dispatch or draw gives to a pipeline.
pub(in crate::gpu) struct Given<'a> {
    pub signature: &'a Signature,
    pub stages: &'a [&'a Arguments<'a>],
    pub immediate: &'a [u8],
}

impl<'a> Given<'a> {
    /// Every binding that the shaders declare, and its resource.
    pub fn resources(&self) -> impl Iterator<Item = (Place, &'a Binding, &'a Resource)> {
        self.signature.slots.iter().flat_map(|slot| {
            let pairs = slot.layout.bindings.iter().zip(self.of(slot));
            pairs.map(|(binding, resource)| ((slot.number, binding.index), binding, resource))
        })
    }

    /// A resource for each binding of `slot`.
    #[inline]
    fn of(&self, slot: &'a Slot) -> impl Iterator<Item = &'a Resource> + Clone {
        slot.picks.iter().map(|pick| self.resource(pick))
    }

    #[inline]
    fn resource(&self, pick: &Pick) -> &'a Resource {
        self.stages[pick.stage].groups[pick.group].resource(pick.resource)
    }

    /// What the first binding of `slot` is given in.
    #[inline]
    fn argument(&self, slot: &Slot) -> Option<&'a Argument<'a>> {
        let pick = slot.picks.first()?;
        Some(&self.stages[pick.stage].groups[pick.group])
    }

    /// Fails if views make one buffer both read-only and writable, or some bytes writable twice.
    #[cold]
    fn check_views(&self) -> Result<(), Error> {
        for (place, binding, resource) in self.resources().filter(|r| r.1.is_writable()) {
            let Some(bytes) = resource.bytes() else {
                continue;
            };
            for (_, other, kin) in self.resources().filter(|r| r.0 != place) {
                if !(resource.is_view || kin.is_view) || !resource.shares_memory(kin) {
                    continue;
                }
                let (name, other_name) = (binding.name, other.name);
                if !other.is_writable() {
                    return Err(Error::invalid(format!(
                        "`{name}`, which is written, and `{other_name}`, which is read-only, are in \
                         one buffer; use two buffers, or take two separate slices by `&mut`"
                    )));
                }
                if kin
                    .bytes()
                    .is_some_and(|b| b.start < bytes.end && bytes.start < b.end)
                {
                    return Err(Error::invalid(format!(
                        "`{name}` and `{other_name}` are both written, and overlap in one buffer; \
                         give them separate slices"
                    )));
                }
            }
        }
        Ok(())
    }
}

/// What is bound in a pass.
#[derive(Default)]
pub(in crate::gpu) struct Binder {
    /// For each group number, the ids and offsets of what it holds.
    bound: [Vec<u64>; 8],
    /// Whether a slice or a cast of a buffer has been bound.
    has_views: bool,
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
        for slot in &given.signature.slots {
            for &at in &slot.measured {
                let count = given.resource(&slot.picks[at]).surplus;
                if count > 0 {
                    surplus.push((slot.number, slot.layout.bindings[at].index, count));
                }
            }
            let bound = &mut self.bound[slot.number as usize];
            let mut set = |group: &_, offsets: &_| set(slot.number, group, offsets);
            match given.argument(slot) {
                _ if slot.is_private || !stand_ins.is_empty() => {
                    match slot.constant {
                        Some(id) if !replace(bound, id, std::iter::empty()) => continue,
                        Some(_) => {}
                        None => bound.clear(),
                    }
                    set_adapted(gpu, given, slot, stand_ins, &mut set)
                        .inspect_err(|_| bound.clear())?;
                }
                Some(&Argument::Shared(group, offsets)) => {
                    if !replace(bound, group.id, offsets.iter().map(|&offset| offset.into())) {
                        continue;
                    }
                    let what = format_args!("the bind group `{}`", group.layout.label);
                    gpu.check_owns(&group.gpu, what)
                        .inspect_err(|_| bound.clear())?;
                    set(&group.raw, offsets);
                }
                _ => {
                    if !replace(bound, slot.layout.id, given.of(slot).map(|r| r.id)) {
                        continue;
                    }
                    let alone = match &slot.picks[..] {
                        [pick] => Some(&given.resource(pick).alone),
                        _ => None,
                    };
                    match alone.and_then(OnceLock::get) {
                        Some((layout, group)) if *layout == slot.layout.id => set(group, &[]),
                        _ => set_cached(gpu, slot, bound, given.of(slot), &[], |group| {
                            alone.inspect(|it| {
                                _ = it.get_or_init(|| (slot.layout.id, group.clone()))
                            });
                            set(group, &[]);
                        })
                        .inspect_err(|_| bound.clear())?,
                    }
                }
            }
            for (binding, resource) in slot.layout.bindings.iter().zip(given.of(slot)) {
                self.has_views |= resource.is_view;
                let marked = resource.stamp.mark(recording, binding.is_writable());
                marked.inspect_err(|_| bound.clear())?;
            }
        }
        if self.has_views {
            given.check_views()?;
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
fn set_cached<'a>(
    gpu: &Gpu,
    slot: &Slot,
    key: &[u64],
    resources: impl Iterator<Item = &'a Resource>,
    hidden: &[BindGroupEntry<'_>],
    set: impl FnOnce(&wgpu::BindGroup),
) -> Result<(), Error> {
    if let Some(group) = lock(&gpu.shared.groups).get(key) {
        set(group);
        return Ok(());
    }
    let resources: Vec<_> = resources.collect();
    let group = slot.layout.bind(gpu, &resources, hidden)?;
    set(&group);
    // A resource from another `Gpu` on the same device would not tell this cache when it is dropped.
    if resources.iter().all(|resource| resource.gpu.is(gpu)) {
        lock(&gpu.shared.groups).insert(key, group);
    }
    Ok(())
}

/// Sets a group that is put together for this pipeline: with its own layout, its hidden bindings,
/// and stand-ins for textures.
fn set_adapted<'a>(
    gpu: &Gpu,
    given: &Given<'a>,
    slot: &'a Slot,
    stand_ins: &StandIns,
    set: &mut dyn FnMut(&wgpu::BindGroup, &[u32]),
) -> Result<(), Error> {
    let (hidden, declared) = (&given.signature.hidden, &slot.layout.bindings);
    let pairs = declared.iter().zip(given.of(slot));
    let resources = pairs.map(|(b, resource)| stand_ins.or((slot.number, b.index), resource));
    let resources: Vec<&Resource> = resources.collect();
    let mut key = vec![slot.layout.id];
    key.extend(resources.iter().map(|resource| resource.id));

    // wgpu takes dynamic offsets in order of binding number.
    let dynamic = declared.iter().filter(|binding| binding.dynamic);
    let mut numbers: Vec<u32> = dynamic.map(|binding| binding.index).collect();
    numbers.sort_unstable();
    let mut offsets = match given.argument(slot) {
        Some(Argument::Shared(_, offsets)) => offsets.to_vec(),
        _ => Vec::new(),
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
                resource.handle.binding(false, &[])
            }
            Content::Tables(_) => {
                let mut tables = given.signature.tables.iter();
                let (_, id, buffer) = tables.find(|each| each.0 == binding.index)?;
                key.push(*id);
                buffer.as_entire_binding()
            }
            #[cfg(feature = "checked")]
            Content::Log => gpu.shared.log.get()?.buffer.as_entire_binding(),
            #[cfg(feature = "checked")]
            Content::Settings(shader) => uniform(bytemuck::cast_slice(
                &gpu.shared.log.get()?.settings(shader),
            ))?,
            #[cfg(not(feature = "checked"))]
            Content::Log | Content::Settings(_) => return None,
            Content::Nearest => BindingResource::Sampler(gpu.nearest_sampler()),
        };
        let binding = binding.index;
        Some(BindGroupEntry { binding, resource })
    });
    let entries: Vec<_> = entries.collect();
    set_cached(gpu, slot, &key, resources.into_iter(), &entries, |group| {
        set(group, &offsets);
    })
}
