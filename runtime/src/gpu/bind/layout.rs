//! Declared bindings as wgpu's layout entries, and the features that they need.

use wgpu::{BindingType, Features, ShaderStages, TextureFormatFeatureFlags as Flags};

use crate::__private::{AccessKind, Dimension, SampleKind, SamplerKind, TextureKind};
use crate::gpu::texture::format::storage_format;
use crate::reflect::{Binding, BindingKind, Group, Kind};

impl Group {
    /// The entries of its bind group layout, visible to `stages`.
    ///
    /// WebGPU lets the vertex stage see no writable binding. So a buffer that only that stage sees is
    /// read-only, and any other writable binding is hidden from it.
    pub fn layout_entries(&self, stages: ShaderStages) -> Vec<wgpu::BindGroupLayoutEntry> {
        let entries = self.bindings.iter().map(|binding| match stages {
            ShaderStages::VERTEX => binding.read_only().entry(stages),
            _ => binding.entry(stages),
        });
        entries.collect()
    }
}

impl Binding {
    pub(super) fn is_writable_buffer(&self) -> bool {
        self.kind() == BindingKind::Storage && self.is_writable()
    }

    /// The same binding, read-only if it is a buffer.
    pub(super) fn read_only(mut self) -> Self {
        if let Kind::Storage(mut layout) | Kind::StorageMut(mut layout) = self.resource {
            layout.atomic = false;
            self.resource = Kind::Storage(layout);
        }
        self
    }

    pub(super) fn entry(&self, mut visibility: ShaderStages) -> wgpu::BindGroupLayoutEntry {
        if self.is_writable() {
            visibility.remove(ShaderStages::VERTEX);
        }
        wgpu::BindGroupLayoutEntry {
            binding: self.index,
            visibility,
            ty: self.binding_type(),
            count: self.count().and_then(std::num::NonZero::new),
        }
    }

    fn binding_type(&self) -> BindingType {
        let buffer = |ty| BindingType::Buffer {
            ty,
            has_dynamic_offset: self.dynamic,
            min_binding_size: self
                .min_size()
                .and_then(|size| wgpu::BufferSize::new(size as u64)),
        };
        match self.resource {
            Kind::Uniform(_) => buffer(wgpu::BufferBindingType::Uniform),
            Kind::Storage(_) | Kind::StorageMut(_) => buffer(wgpu::BufferBindingType::Storage {
                read_only: !self.is_writable(),
            }),
            Kind::Texture(dimension, kind) | Kind::Textures(dimension, kind, _) => {
                texture_type(view_dimension(dimension), kind)
            }
            Kind::Sampler(kind) => BindingType::Sampler(match kind {
                SamplerKind::Filtering => wgpu::SamplerBindingType::Filtering,
                SamplerKind::NonFiltering => wgpu::SamplerBindingType::NonFiltering,
                SamplerKind::Comparison => wgpu::SamplerBindingType::Comparison,
            }),
        }
    }

    pub(in crate::gpu) fn required_features(&self) -> Features {
        let (format, access) = match self.resource {
            Kind::Texture(_, TextureKind::External) => return Features::EXTERNAL_TEXTURE,
            Kind::Texture(_, TextureKind::Storage { format, access }) => (format, access),
            Kind::Textures(..) => {
                return Features::TEXTURE_BINDING_ARRAY
                    | Features::SAMPLED_TEXTURE_AND_STORAGE_BUFFER_ARRAY_NON_UNIFORM_INDEXING;
            }
            _ => return Features::empty(),
        };
        let format = storage_format(format);
        let mut features = format.required_features();
        if format == wgpu::TextureFormat::Bgra8Unorm {
            features |= Features::BGRA8UNORM_STORAGE;
        }
        let needed = match access {
            AccessKind::ReadOnly => Flags::STORAGE_READ_ONLY,
            AccessKind::WriteOnly => Flags::STORAGE_WRITE_ONLY,
            AccessKind::ReadWrite => Flags::STORAGE_READ_WRITE,
        };
        if !format
            .guaranteed_format_features(features)
            .flags
            .contains(needed)
        {
            features |= Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES;
        }
        features
    }
}

pub(in crate::gpu) fn view_dimension(dimension: Dimension) -> wgpu::TextureViewDimension {
    match dimension {
        Dimension::D1 => wgpu::TextureViewDimension::D1,
        Dimension::D2 => wgpu::TextureViewDimension::D2,
        Dimension::D2Array => wgpu::TextureViewDimension::D2Array,
        Dimension::Cube => wgpu::TextureViewDimension::Cube,
        Dimension::CubeArray => wgpu::TextureViewDimension::CubeArray,
        Dimension::D3 => wgpu::TextureViewDimension::D3,
    }
}

fn texture_type(view_dimension: wgpu::TextureViewDimension, kind: TextureKind) -> BindingType {
    use wgpu::{StorageTextureAccess as Access, TextureSampleType as Sample};

    match kind {
        TextureKind::Sampled {
            sample,
            multisampled,
        } => BindingType::Texture {
            sample_type: match sample {
                SampleKind::Float => Sample::Float { filterable: true },
                SampleKind::UnfilterableFloat => Sample::Float { filterable: false },
                SampleKind::Sint => Sample::Sint,
                SampleKind::Uint => Sample::Uint,
                SampleKind::Depth => Sample::Depth,
            },
            view_dimension,
            multisampled,
        },
        TextureKind::Storage { format, access } => BindingType::StorageTexture {
            access: match access {
                AccessKind::ReadOnly => Access::ReadOnly,
                AccessKind::WriteOnly => Access::WriteOnly,
                AccessKind::ReadWrite => Access::ReadWrite,
            },
            format: storage_format(format),
            view_dimension,
        },
        TextureKind::External => BindingType::ExternalTexture,
    }
}
