//! Bind group layouts, and the bind groups that loose resources have been given.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasherDefault, Hasher};
use std::sync::Arc;

use wgpu::{BindingResource, ShaderStages};

use crate::gpu::device::lock;
use crate::gpu::resource::{Handle, Resource, unique_id};
use crate::reflect::{Binding, BindingKind, Group, Kind};
use crate::{Error, Gpu};

/// The layout of a declared group.
#[derive(Clone)]
pub(in crate::gpu) struct GroupLayout {
    pub id: u64,
    pub raw: wgpu::BindGroupLayout,
    pub bindings: &'static [Binding],
    pub label: &'static str,
}

/// The id of a layout, then those of the resources.
type Key = Arc<[u64]>;
type Fast = BuildHasherDefault<IdHasher>;

/// A bind group stays until one of its resources is dropped.
#[derive(Default)]
pub(in crate::gpu) struct GroupCache {
    /// By the address and length of the declaration, and the stages that see it.
    layouts: HashMap<(usize, usize, ShaderStages), GroupLayout>,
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
    /// The layout of `group` in a pipeline in which `stages` use it; `owner` names that shader.
    pub(in crate::gpu) fn group_layout(
        &self,
        group: &Group,
        stages: ShaderStages,
        owner: &'static str,
    ) -> Result<GroupLayout, Error> {
        // One layout has to serve every pipeline that a `#[bind_group]` is shared between.
        let all = ShaderStages::VERTEX_FRAGMENT | ShaderStages::COMPUTE;
        let stages = if group.path.is_some() { all } else { stages };
        let (bindings, label) = (group.bindings, group.path.unwrap_or(owner));
        let key = (bindings.as_ptr().addr(), bindings.len(), stages);
        if let Some(layout) = lock(&self.shared.groups).layouts.get(&key) {
            return Ok(GroupLayout {
                label,
                ..layout.clone()
            });
        }
        for binding in bindings {
            let needed_by = format_args!("`{}` of `{label}`", binding.name);
            self.require(binding.required_features(), needed_by)?;
        }
        let mut entries = group.layout_entries(stages);
        for (entry, binding) in entries.iter_mut().zip(bindings) {
            let allowed = match binding.kind() {
                BindingKind::Storage => self.limits().max_storage_buffers_in_vertex_stage,
                BindingKind::StorageTexture => self.limits().max_storage_textures_in_vertex_stage,
                _ => continue,
            };
            if allowed == 0 && group.path.is_some() {
                entry.visibility.remove(ShaderStages::VERTEX);
            }
        }
        self.check_binding_counts(bindings.iter())?;
        let descriptor = wgpu::BindGroupLayoutDescriptor {
            label: Some(label),
            entries: &entries,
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

    /// Fails if one stage cannot see all of `bindings`.
    pub(in crate::gpu) fn check_binding_counts<'a>(
        &self,
        bindings: impl Iterator<Item = &'a Binding> + Clone,
    ) -> Result<(), Error> {
        macro_rules! check {
            ($($kind:ident: $limit:ident,)*) => {$(
                let count = bindings.clone().filter(|b| b.kind() == BindingKind::$kind).count();
                Error::check_limit(stringify!($limit), count as u64, self.limits().$limit)?;
            )*};
        }
        check! {
            Uniform: max_uniform_buffers_per_shader_stage,
            Storage: max_storage_buffers_per_shader_stage,
            Texture: max_sampled_textures_per_shader_stage,
            StorageTexture: max_storage_textures_per_shader_stage,
            Sampler: max_samplers_per_shader_stage,
        }
        Ok(())
    }
}

impl GroupLayout {
    /// A bind group of `resources`, one for each binding.
    pub fn bind(&self, gpu: &Gpu, resources: &[&Resource]) -> Result<wgpu::BindGroup, Error> {
        let mut entries = Vec::with_capacity(resources.len());
        for (binding, resource) in self.bindings.iter().zip(resources) {
            let what = format_args!("`{}` of `{}`", binding.name, self.label);
            gpu.check_owns(&resource.gpu, what)?;
            self.check(binding, resource, resources)?;
            entries.push(wgpu::BindGroupEntry {
                binding: binding.index,
                resource: as_binding(&resource.handle, binding),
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

fn as_binding<'a>(handle: &'a Handle, binding: &Binding) -> BindingResource<'a> {
    match handle {
        Handle::Buffer { buffer, size, .. } => BindingResource::Buffer(wgpu::BufferBinding {
            buffer,
            offset: 0,
            size: wgpu::BufferSize::new(*size),
        }),
        Handle::Texture { level, .. } if binding.kind() == BindingKind::StorageTexture => {
            BindingResource::TextureView(level)
        }
        Handle::Texture { view, .. } => BindingResource::TextureView(view),
        Handle::External(texture) => BindingResource::ExternalTexture(texture),
        Handle::Sampler(sampler) => BindingResource::Sampler(sampler),
    }
}
