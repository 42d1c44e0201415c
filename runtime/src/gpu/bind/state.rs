//! Sets the bind groups of a pass, skipping those that are set already.

use super::{Argument, GroupLayout};
use crate::gpu::Resource;
use crate::gpu::device::lock;
use crate::{Error, Gpu};

/// One group of a pipeline.
pub(in crate::gpu) struct Slot {
    pub number: u32,
    pub layout: GroupLayout,
    /// The indices of the bindings whose length the shaders ask for.
    pub measured: Vec<u32>,
}

/// The group, index and [surplus](Resource::surplus) of each buffer whose length the shader would
/// get wrong. It is empty for nearly every dispatch.
pub(in crate::gpu) type Surplus = Vec<(u32, u32, u32)>;

/// What is bound in a pass.
#[derive(Default)]
pub(in crate::gpu) struct Binder {
    /// For each group number, the ids and offsets of what it holds.
    bound: [Vec<u64>; 8],
}

impl Binder {
    /// Gives `argument` to `slot`, calling `set` if the pass has to be told.
    #[inline]
    pub fn bind(
        &mut self,
        (gpu, recording): (&Gpu, u64),
        slot: &Slot,
        argument: &Argument<'_>,
        surplus: &mut Surplus,
        set: impl FnOnce(&wgpu::BindGroup, &[u32]),
    ) -> Result<(), Error> {
        let mut note = |index: u32, count: u32| {
            if count > 0 && slot.measured.contains(&index) {
                surplus.push((slot.number, index, count));
            }
        };
        let bound = &mut self.bound[slot.number as usize];
        match *argument {
            Argument::Shared(group, offsets) => {
                group
                    .surplus
                    .iter()
                    .for_each(|&(index, count)| note(index, count));
                if !replace(bound, group.id, offsets.iter().map(|&offset| offset.into())) {
                    return Ok(());
                }
                let what = format_args!("the bind group `{}`", group.layout.label);
                gpu.check_owns(&group.gpu, what)
                    .inspect_err(|_| bound.clear())?;
                for (stamp, writes) in &group.stamps {
                    stamp.mark(recording, *writes);
                }
                set(&group.raw, offsets);
            }
            Argument::Loose(resources) => {
                let pairs = || slot.layout.bindings.iter().zip(resources);
                pairs().for_each(|(binding, resource)| note(binding.index, resource.surplus));
                if !replace(
                    bound,
                    slot.layout.id,
                    resources.iter().map(|resource| resource.id),
                ) {
                    return Ok(());
                }
                set_loose(gpu, slot, bound, resources, set).inspect_err(|_| bound.clear())?;
                for (binding, resource) in pairs() {
                    resource.stamp.mark(recording, binding.is_writable());
                }
            }
        }
        Ok(())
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
fn set_loose(
    gpu: &Gpu,
    slot: &Slot,
    key: &[u64],
    resources: &[&Resource],
    set: impl FnOnce(&wgpu::BindGroup, &[u32]),
) -> Result<(), Error> {
    if let Some(group) = lock(&gpu.shared.groups).get(key) {
        set(group, &[]);
        return Ok(());
    }
    let group = slot.layout.bind(gpu, resources)?;
    set(&group, &[]);
    // A resource from another `Gpu` on the same device would not tell this cache when it is dropped.
    if resources.iter().all(|resource| resource.gpu.is(gpu)) {
        lock(&gpu.shared.groups).insert(key, group);
    }
    Ok(())
}
