//! Counts bindings against the limits of a device.

use wgpu::{BindGroupLayoutEntry as Entry, BindingType, BufferBindingType, ShaderStages};

use crate::reflect::BindingKind;
use crate::{Error, Gpu};

/// How many of the slots for `kind` an entry takes.
pub(super) fn slots(entry: &Entry, kind: BindingKind) -> u32 {
    let own = match entry.ty {
        BindingType::Buffer {
            ty: BufferBindingType::Uniform,
            ..
        } => BindingKind::Uniform,
        BindingType::Buffer { .. } => BindingKind::Storage,
        BindingType::Sampler(_) => BindingKind::Sampler,
        BindingType::StorageTexture { .. } => BindingKind::StorageTexture,
        // WebGPU sets these aside for its planes and their conversion.
        BindingType::ExternalTexture => {
            return match kind {
                BindingKind::Texture => 4,
                BindingKind::Uniform | BindingKind::Sampler => 1,
                _ => 0,
            };
        }
        _ => BindingKind::Texture,
    };
    // The elements of arrays have a limit of their own.
    u32::from(own == kind && entry.count.is_none())
}

fn count(entries: &[Entry], kind: BindingKind, stages: ShaderStages) -> u32 {
    let seen = entries.iter().filter(|e| e.visibility.intersects(stages));
    seen.map(|entry| slots(entry, kind)).sum()
}

impl Gpu {
    /// How many groups a pipeline can have.
    pub(in crate::gpu) fn group_count(&self) -> u32 {
        // wgpu itself takes no more than eight, whatever a browser offers.
        self.limits().max_bind_groups.min(8)
    }

    /// Fails unless a pipeline can have a group of this number.
    pub(in crate::gpu) fn check_group_number(&self, number: u32) -> Result<(), Error> {
        Error::check_limit("max_bind_groups", u64::from(number) + 1, self.group_count())
    }

    /// Fails unless one pipeline can have all of `entries`.
    pub(super) fn check_binding_counts(&self, entries: &[Entry]) -> Result<(), Error> {
        use BindingKind::*;

        let most = |kind| {
            // OpenGL has one set of texture units for all stages.
            if self.gl().is_some() && matches!(kind, Texture | Sampler) {
                return count(entries, kind, ShaderStages::all());
            }
            let stages = (ShaderStages::VERTEX_FRAGMENT | ShaderStages::COMPUTE).iter();
            let each = stages.map(|stage| count(entries, kind, stage));
            each.max().unwrap_or(0)
        };
        let dynamic = |kind| {
            let each = entries.iter().filter(|entry| entry.ty.has_dynamic_offset());
            each.map(|entry| slots(entry, kind)).sum::<u32>()
        };
        let elements = |stage| {
            let seen = entries.iter().filter(|e| e.visibility.contains(stage));
            seen.filter_map(|e| Some(u64::from(e.count?.get())))
                .sum::<u64>()
        };
        macro_rules! check {
            ($($limit:ident: $count:expr,)*) => {
                $(Error::check_limit(stringify!($limit), $count, self.limits().$limit)?;)*
            };
        }
        check! {
            max_uniform_buffers_per_shader_stage: most(Uniform),
            max_storage_buffers_per_shader_stage: most(Storage),
            max_sampled_textures_per_shader_stage: most(Texture),
            max_storage_textures_per_shader_stage: most(StorageTexture),
            max_binding_array_elements_per_shader_stage:
                ShaderStages::all().iter().map(elements).max().unwrap_or(0),
            max_samplers_per_shader_stage: most(Sampler),
            max_dynamic_uniform_buffers_per_pipeline_layout: dynamic(Uniform),
            max_dynamic_storage_buffers_per_pipeline_layout: dynamic(Storage),
        }
        Ok(())
    }

    /// Each kind of storage of which a render stage sees more in `entries` than the lower limit that
    /// some devices have for that stage.
    pub(super) fn overfull_stages(
        &self,
        entries: &[Entry],
    ) -> impl Iterator<Item = (BindingKind, ShaderStages)> {
        use BindingKind::{Storage, StorageTexture};

        let (vertex, fragment) = (ShaderStages::VERTEX, ShaderStages::FRAGMENT);
        let [buffers, textures] = crate::gpu::version::storage_limits(self.limits());
        #[rustfmt::skip]
        let allowed = [
            (Storage, vertex, buffers[0]),
            (Storage, fragment, buffers[1]),
            (StorageTexture, vertex, textures[0]),
            (StorageTexture, fragment, textures[1]),
        ];
        let over = allowed.into_iter();
        over.filter(|&(kind, stage, most)| count(entries, kind, stage) > most)
            .map(|(kind, stage, _)| (kind, stage))
    }
}
