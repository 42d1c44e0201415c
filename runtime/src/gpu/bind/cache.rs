//! Bind group layouts, and the bind groups that loose resources have been given.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasherDefault, Hasher};
use std::sync::Arc;

use wgpu::{BindGroupLayoutEntry, BindingType, ShaderStages, TextureFormat};

use super::counts;
use super::plan::Planned;
use crate::__private::TextureKind;
use crate::gpu::device::lock;
use crate::gpu::resource::{Handle, Resource, unique_id};
use crate::reflect::{Binding, BindingKind, Group, Kind};
use crate::{Error, Gpu};

/// The layout of a declared group.
#[derive(Clone)]
pub(in crate::gpu) struct GroupLayout {
    pub id: u64,
    pub raw: wgpu::BindGroupLayout,
    pub bindings: Arc<[Binding]>,
    pub label: &'static str,
}

/// The id of a layout, then those of the resources.
type Key = Arc<[u64]>;
type Fast = BuildHasherDefault<IdHasher>;

/// A bind group stays until one of its resources is dropped.
#[derive(Default)]
pub(in crate::gpu) struct GroupCache {
    /// By the address of each binding's declaration, and the entries.
    layouts: HashMap<(Vec<usize>, Vec<BindGroupLayoutEntry>), GroupLayout>,
    groups: HashMap<Key, wgpu::BindGroup, Fast>,
    /// The keys that each resource is part of.
    uses: HashMap<u64, HashSet<Key, Fast>, Fast>,
}

impl GroupCache {
    /// Long-lived resources can be combined in very many ways; past this, the cache starts afresh.
    const CAPACITY: usize = 1 << 16;

    #[inline]
    pub(super) fn get(&self, key: &[u64]) -> Option<&wgpu::BindGroup> {
        self.groups.get(key)
    }

    pub(super) fn insert(&mut self, key: &[u64], group: wgpu::BindGroup) {
        if self.groups.len() >= Self::CAPACITY {
            self.groups.clear();
            self.uses.clear();
        }
        let key = Key::from(key);
        for &resource in &key[1..] {
            self.uses.entry(resource).or_default().insert(key.clone());
        }
        self.groups.insert(key, group);
    }

    /// Drops every bind group that holds `resource`.
    pub fn forget(&mut self, resource: u64) {
        for key in self.uses.remove(&resource).into_iter().flatten() {
            self.groups.remove(&key);
            for other in &key[1..] {
                self.uses.get_mut(other).map(|keys| keys.remove(&key));
            }
        }
    }
}

/// Ids are ours, so they need no hash that resists an adversary, and this one is on the path of
/// every dispatch.
#[derive(Default)]
struct IdHasher(u64);

impl Hasher for IdHasher {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        let (words, rest) = bytes.as_chunks();
        let words = words.iter().copied().map(u64::from_ne_bytes);
        for word in words.chain(rest.iter().copied().map(u64::from)) {
            self.0 = (self.0 ^ word)
                .wrapping_mul(0x9e37_79b9_7f4a_7c15)
                .rotate_left(32);
        }
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}

impl Gpu {
    /// The layout entries of `group` on this device, visible to `also` and to the stages that declare
    /// them.
    pub(super) fn entries(&self, group: &Planned, also: ShaderStages) -> Vec<BindGroupLayoutEntry> {
        let entries = group
            .members
            .iter()
            .map(|m| m.binding.entry(m.stages | also));
        let mut entries: Vec<_> = entries.collect();
        for entry in &mut entries {
            let is_storage = matches!(entry.ty, BindingType::StorageTexture { .. });
            match (&mut entry.ty, self.gl()) {
                (BindingType::ExternalTexture, _) if !self.has_external_textures() => {
                    entry.ty = BindingType::Texture {
                        sample_type: wgpu::TextureSampleType::Float { filterable: true },
                        view_dimension: wgpu::TextureViewDimension::D2,
                        multisampled: false,
                    };
                }
                (
                    BindingType::Texture { view_dimension, .. }
                    | BindingType::StorageTexture { view_dimension, .. },
                    Some(gl),
                ) => *view_dimension = gl.dimension(*view_dimension, is_storage),
                _ => {}
            }
        }
        entries
    }

    /// As [`Self::entries`], but a `#[bind_group]` is visible to every stage that has room for it, so
    /// that one layout serves the pipelines that it is shared between.
    pub(super) fn usual_entries(&self, group: &Planned) -> Vec<BindGroupLayoutEntry> {
        if group.shared.is_none() {
            return self.entries(group, ShaderStages::empty());
        }
        let mut entries =
            self.entries(group, ShaderStages::VERTEX_FRAGMENT | ShaderStages::COMPUTE);
        for (kind, stage) in self.overfull_stages(&entries).collect::<Vec<_>>() {
            let of_kind = entries.iter_mut().filter(|e| counts::slots(e, kind) > 0);
            of_kind.for_each(|entry| entry.visibility.remove(stage));
        }
        entries
    }

    /// The usual layout of `group` where `stages` use it; `owner` names that shader.
    pub(in crate::gpu) fn group_layout(
        &self,
        group: &Group,
        stages: ShaderStages,
        owner: &'static str,
    ) -> Result<GroupLayout, Error> {
        let group = Planned::of(group, (0, 0), stages, owner);
        self.layout_of(&group, self.usual_entries(&group))
    }

    /// The layout of `group` with these `entries`.
    pub(super) fn layout_of(
        &self,
        group: &Planned,
        entries: Vec<BindGroupLayoutEntry>,
    ) -> Result<GroupLayout, Error> {
        let (members, label) = (group.members.iter(), group.label);
        let declared = members
            .clone()
            .map(|m| std::ptr::from_ref(m.declared).addr());
        let key = (declared.collect(), entries);
        if let Some(layout) = lock(&self.shared.groups).layouts.get(&key) {
            return Ok(GroupLayout {
                label,
                ..layout.clone()
            });
        }
        let bindings: Arc<[Binding]> = members.map(|member| member.binding).collect();
        for binding in &*bindings {
            let needed_by = format_args!("`{}` of `{label}`", binding.name);
            self.require(binding.required_features(), needed_by)?;
        }
        let array = bindings.iter().find(|binding| binding.count().is_some());
        let is_barred = |entry: &BindGroupLayoutEntry| {
            entry.ty.has_dynamic_offset() || counts::slots(entry, BindingKind::Uniform) > 0
        };
        if let Some(Binding { name, .. }) = array.filter(|_| key.1.iter().any(is_barred)) {
            return Err(Error::invalid(format!(
                "`{name}` of `{label}` is an array of textures, which can share its group with no \
                 uniform buffer and no dynamic offset; give it a group of its own"
            )));
        }
        self.check_binding_counts(&key.1)?;
        let descriptor = wgpu::BindGroupLayoutDescriptor {
            label: Some(label),
            entries: &key.1,
        };
        let layout = GroupLayout {
            id: unique_id(),
            raw: self.catch(|| Ok(self.device().create_bind_group_layout(&descriptor)))?,
            bindings,
            label,
        };
        lock(&self.shared.groups)
            .layouts
            .insert(key, layout.clone());
        Ok(layout)
    }
}

impl GroupLayout {
    /// A bind group of `resources`, one for each binding, and of the `hidden` entries.
    pub fn bind(
        &self,
        gpu: &Gpu,
        resources: &[&Resource],
        hidden: &[wgpu::BindGroupEntry<'_>],
    ) -> Result<wgpu::BindGroup, Error> {
        let mut entries = hidden.to_vec();
        let arrays: Vec<_> = resources.iter().map(|r| r.handle.elements()).collect();
        for ((binding, resource), array) in self.bindings.iter().zip(resources).zip(&arrays) {
            let what = format_args!("`{}` of `{}`", binding.name, self.label);
            gpu.check_owns(&resource.gpu, what)?;
            self.check(binding, resource, resources)?;
            if let Some(bytes) = resource.bytes() {
                check_start(gpu, binding, bytes.start, what)?;
            }
            let is_external = matches!(binding.resource, Kind::Texture(_, TextureKind::External));
            if is_external {
                check_external(&resource.handle, what)?;
            }
            if let Handle::Texture { view, .. } = &resource.handle {
                check_usage(gpu, binding, view.texture(), what)?;
            }
            let one_level = is_external || binding.kind() == BindingKind::StorageTexture;
            entries.push(wgpu::BindGroupEntry {
                binding: binding.index,
                resource: resource.handle.binding(one_level, array),
            });
        }
        let descriptor = wgpu::BindGroupDescriptor {
            label: Some(self.label),
            layout: &self.raw,
            entries: &entries,
        };
        gpu.catch(|| Ok(gpu.device().create_bind_group(&descriptor)))
    }

    /// What types cannot say about a buffer: that it is as long as a fixed array, and that an atomic
    /// one, which is passed by `&`, is not also read as a plain one.
    fn check(
        &self,
        binding: &Binding,
        resource: &Resource,
        all: &[&Resource],
    ) -> Result<(), Error> {
        let (Kind::Storage(layout) | Kind::StorageMut(layout), Handle::Buffer { len, .. }) =
            (binding.resource, &resource.handle)
        else {
            return Ok(());
        };
        let (name, label) = (binding.name, self.label);
        if let Some(expected) = layout.array_len().filter(|n| n != len && !binding.dynamic) {
            return Err(Error::Length {
                what: format!("`{name}: {}` of `{label}`", binding.type_name),
                expected,
                found: *len,
            });
        }
        let mut others = self.bindings.iter().zip(all);
        let reader = others.find(|(other, given)| given.id == resource.id && !other.is_writable());
        match reader {
            Some((reader, _)) if binding.is_writable() => Err(Error::invalid(format!(
                "`{label}` was given one buffer for `{name}`, which it writes, and for `{}`, which \
                 it reads; use two buffers",
                reader.name
            ))),
            _ => Ok(()),
        }
    }
}

fn check_start(
    gpu: &Gpu,
    binding: &Binding,
    start: u64,
    what: std::fmt::Arguments<'_>,
) -> Result<(), Error> {
    let alignment = match binding.kind() {
        BindingKind::Uniform => gpu.limits().min_uniform_buffer_offset_alignment,
        _ => gpu.limits().min_storage_buffer_offset_alignment,
    };
    if start.is_multiple_of(alignment.into()) {
        return Ok(());
    }
    Err(Error::invalid(format!(
        "{what} is a slice that starts at byte {start}, but this device binds only from multiples of \
         {alignment}; start it at a multiple of 256 bytes, which suits every device"
    )))
}

fn check_usage(
    gpu: &Gpu,
    binding: &Binding,
    texture: &wgpu::Texture,
    what: std::fmt::Arguments<'_>,
) -> Result<(), Error> {
    let (usage, deed) = match binding.kind() {
        BindingKind::StorageTexture => (wgpu::TextureUsages::STORAGE_BINDING, "be storage"),
        _ => (wgpu::TextureUsages::TEXTURE_BINDING, "be sampled"),
    };
    gpu.check_texture_usage(texture, usage, format_args!("{deed} for {what}"))
}

/// Fails if WebGPU does not let a plain texture of this format stand for an external one.
fn check_external(handle: &Handle, what: std::fmt::Arguments<'_>) -> Result<(), Error> {
    let Handle::Texture { view, .. } = handle else {
        return Ok(());
    };
    match view.texture().format() {
        TextureFormat::Rgba8Unorm | TextureFormat::Bgra8Unorm | TextureFormat::Rgba16Float => {
            Ok(())
        }
        other => Err(Error::invalid(format!(
            "{what} is a `TextureExternal`, which takes a video frame or a texture of `Rgba8Unorm`, \
             `Bgra8Unorm` or `Rgba16Float`, but not of `{other:?}`"
        ))),
    }
}
