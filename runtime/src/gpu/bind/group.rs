//! Bind groups that are made once and shared.

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use super::{Argument, GroupLayout};
use crate::__private::GroupType;
use crate::gpu::gl::StandIns;
use crate::gpu::resource::{self, Handle, Resource, unique_id};
use crate::reflect::Group;
use crate::{Error, Gpu};

/// The most `#[dynamic_offset]` fields that one group can have: what every device allows.
const MAX_DYNAMIC: usize = 12;

/// The resources for a `#[bind_group]` struct: `SceneBindings`, which is generated for `Scene`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not hold the resources of a bind group",
    note = "for `#[bind_group] struct Scene`, fill in a `SceneBindings`"
)]
pub trait GroupBindings {
    /// The `#[bind_group]` struct.
    type Group: GroupType;

    #[doc(hidden)]
    fn resources(&self) -> Vec<&Resource>;
}

/// The resources of the `#[bind_group]` struct `G`, ready for any pipeline that takes one.
///
/// It keeps its resources alive, and sees whatever is written to them later. Cloning is cheap.
pub struct BindGroup<G> {
    shared: Arc<SharedGroup>,
    offsets: [u32; MAX_DYNAMIC],
    group: PhantomData<fn() -> G>,
}

/// The untyped part of a [`BindGroup`].
pub struct SharedGroup {
    pub(super) gpu: Gpu,
    pub(super) id: u64,
    pub(super) raw: wgpu::BindGroup,
    pub(super) layout: GroupLayout,
    /// One for each binding.
    pub(super) resources: Vec<Resource>,
    /// In the order written.
    dynamic: Vec<Dynamic>,
}

struct Dynamic {
    name: &'static str,
    /// Its place among the offsets, which wgpu takes in order of binding number.
    rank: usize,
    len: usize,
    stride: usize,
}

impl Gpu {
    /// Makes the bind group for a `#[bind_group]` struct `Scene` from a `SceneBindings`.
    ///
    /// ```
    /// # use ferroshade::{Gpu, prelude::*};
    /// #[shader]
    /// #[bind_group]
    /// struct Size<'a> {
    ///     #[uniform]
    ///     width: &'a f32,
    ///     #[uniform]
    ///     height: &'a f32,
    /// }
    ///
    /// #[shader]
    /// #[compute(workgroup_size(1))]
    /// fn measure(#[group(1)] size: &Size, #[storage] area: &mut f32) {
    ///     *area = size.width * size.height;
    /// }
    ///
    /// # fn main() -> Result<(), ferroshade::Error> {
    /// # let gpu = Gpu::new()?;
    /// let size = &gpu.bind_group(SizeBindings { width: &gpu.uniform(&3.0)?, height: &gpu.uniform(&4.0)? })?;
    /// let area = &mut gpu.storage(&0.0)?;
    /// measure::pipeline(&gpu)?.run(measure::Bindings { size, area }, 1)?;
    /// assert_eq!(area.read()?, 12.0);
    /// # Ok(())
    /// # }
    /// ```
    ///
    /// # Errors
    /// If a resource belongs to another device or has the wrong length, or the group is over a limit.
    pub fn bind_group<B: GroupBindings>(&self, bindings: B) -> Result<BindGroup<B::Group>, Error> {
        let shared = SharedGroup::new(self, &Group::of::<B::Group>(0), &bindings.resources())?;
        let group = BindGroup {
            shared: Arc::new(shared),
            offsets: [0; MAX_DYNAMIC],
            group: PhantomData,
        };
        group.select(std::iter::repeat(0))
    }
}

impl SharedGroup {
    fn new(gpu: &Gpu, group: &Group, resources: &[&Resource]) -> Result<Self, Error> {
        let layout = gpu.group_layout(group, wgpu::ShaderStages::empty(), "")?;
        let bound = || group.bindings.iter().zip(resources);
        let dynamic = bound().filter_map(|(binding, resource)| match resource.handle {
            Handle::Buffer { len, stride, .. } if binding.dynamic => Some(Dynamic {
                name: binding.name,
                rank: bound()
                    .filter(|(b, _)| b.dynamic && b.index < binding.index)
                    .count(),
                len,
                stride,
            }),
            _ => None,
        });
        let dynamic: Vec<Dynamic> = dynamic.collect();
        let limit = "dynamic offsets in a bind group";
        Error::check_limit(limit, dynamic.len() as u64, MAX_DYNAMIC as u64)?;
        let stand_ins = StandIns::of_group(gpu, group.bindings, resources)?;
        let shown = bound().map(|(binding, resource)| stand_ins.or((0, binding.index), resource));
        let mut raw = layout.bind(gpu, &shown.collect::<Vec<_>>(), &[])?;
        if !stand_ins.is_empty() {
            // Nothing would fill them in the user's own pass, so there the group is to be an error.
            _ = gpu.catch(|| {
                raw = gpu.device().create_bind_group(&wgpu::BindGroupDescriptor {
                    label: Some("a group with a view that OpenGL binds only through `Commands`"),
                    layout: &layout.raw,
                    entries: &[],
                });
                Ok(())
            });
        }
        Ok(Self {
            gpu: gpu.clone(),
            id: unique_id(),
            raw,
            layout,
            resources: resources.iter().map(|resource| resource.share()).collect(),
            dynamic,
        })
    }
}

impl<G> BindGroup<G> {
    /// The same group, with every `#[dynamic_offset]` field seeing element `index` of its buffer. A
    /// new group sees element 0.
    ///
    /// # Errors
    /// If a buffer has no such element, or there is no such field.
    #[inline]
    pub fn at(&self, index: usize) -> Result<Self, Error> {
        self.check_dynamic_count(self.shared.dynamic.len().max(1))?;
        self.select(std::iter::repeat(index))
    }

    /// As [`BindGroup::at`], with an index for each `#[dynamic_offset]` field in the order written.
    ///
    /// # Errors
    /// If a buffer has no such element, or there are more or fewer fields than indices.
    pub fn at_each(&self, indices: &[usize]) -> Result<Self, Error> {
        self.check_dynamic_count(indices.len())?;
        self.select(indices.iter().copied())
    }

    /// The wgpu bind group.
    pub fn raw(&self) -> &wgpu::BindGroup {
        &self.shared.raw
    }

    /// The wgpu layout, for a pipeline of your own that shares the group.
    pub fn raw_layout(&self) -> &wgpu::BindGroupLayout {
        &self.shared.layout.raw
    }

    /// The dynamic offsets in bytes, as wgpu's `set_bind_group` takes them.
    #[inline]
    pub fn raw_offsets(&self) -> &[u32] {
        &self.offsets[..self.shared.dynamic.len()]
    }

    #[doc(hidden)]
    #[inline]
    pub fn argument(&self) -> Argument<'_> {
        Argument::Shared(&self.shared, self.raw_offsets())
    }

    #[inline]
    fn check_dynamic_count(&self, found: usize) -> Result<(), Error> {
        let expected = self.shared.dynamic.len();
        if found == expected {
            return Ok(());
        }
        let what = format!(
            "the list of dynamic offsets of `{}`",
            self.shared.layout.label
        );
        Err(Error::Length {
            what,
            expected,
            found,
        })
    }

    #[inline]
    fn select(&self, indices: impl Iterator<Item = usize>) -> Result<Self, Error> {
        let mut selected = self.clone();
        for (field, index) in self.shared.dynamic.iter().zip(indices) {
            let what = format_args!("elements of `{}`", field.name);
            resource::within(index..=index, field.len, what)?;
            let offset = index as u64 * field.stride as u64;
            Error::check_limit("bytes in a dynamic offset", offset, u32::MAX)?;
            selected.offsets[field.rank] = offset as u32;
        }
        Ok(selected)
    }
}

impl<G> Clone for BindGroup<G> {
    #[inline]
    fn clone(&self) -> Self {
        Self {
            shared: Arc::clone(&self.shared),
            ..*self
        }
    }
}

impl<G> fmt::Debug for BindGroup<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "BindGroup<{}>", self.shared.layout.label)
    }
}
