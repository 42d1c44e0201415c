//! Where wgpu 30 and wgpu 31 differ. No other module asks which it is.

// A browser's device needs only some of it.
#![cfg_attr(target_family = "wasm", allow(dead_code))]

use wgpu::{Features, TextureFormat, TextureViewDimension as View};

use super::queue::Submission;

pub(super) fn is_srgb(format: TextureFormat) -> bool {
    format != format.remove_srgb_suffix()
}

/// The features that are wanted, and that only wgpu 31 has.
pub(super) const NEWER_FEATURES: Features = cfg_select! {
    feature = "wgpu-30" => Features::empty(),
    _ => Features::CORE_FEATURES_AND_LIMITS.union(Features::UNRESTRICTED_BYTES_PER_ROW),
};

/// Has wgpu 30 fill a new volume with zeros. It takes the clearing of one slice for that of all.
pub(super) fn initialise(queue: &wgpu::Queue, texture: &wgpu::Texture) {
    let is_volume = texture.dimension() == wgpu::TextureDimension::D3;
    if cfg!(feature = "wgpu-30")
        && is_volume
        && texture
            .usage()
            .contains(wgpu::TextureUsages::RENDER_ATTACHMENT)
    {
        for mip_level in 0..texture.mip_level_count() {
            let corner = wgpu::TexelCopyTextureInfo {
                mip_level,
                ..texture.as_image_copy()
            };
            queue.write_texture(corner, &[0; 16], Default::default(), Default::default());
        }
    }
}

cfg_select! {
    feature = "wgpu-30" => {
        /// It is `None` where there is no number to wait for.
        pub(super) fn submit(queue: &wgpu::Queue, commands: Option<wgpu::CommandBuffer>) -> Submission {
            Some(queue.submit(commands))
        }

        pub(super) fn cannot_wait(_: &wgpu::PollError) -> bool {
            false
        }

        pub(super) fn adapter_of(_: &wgpu::Device) -> Option<wgpu::Adapter> {
            None
        }

        pub(super) fn is_lost(_: &wgpu::Device) -> Option<bool> {
            None
        }

        pub(super) fn has_free_rows(_: Features) -> bool {
            false
        }

        pub(super) fn storage_limits(limits: &wgpu::Limits) -> [[u32; 2]; 2] {
            [[limits.max_storage_buffers_per_shader_stage; 2], [limits.max_storage_textures_per_shader_stage; 2]]
        }

        /// The dimension that OpenGL binds a texture with, which this version guesses from its size.
        pub(super) fn binding_dimension(texture: &wgpu::Texture) -> Option<View> {
            let layers = texture.depth_or_array_layers();
            let may_be_cube = layers.is_multiple_of(6) && texture.width() == texture.height();
            Some(match texture.dimension() {
                wgpu::TextureDimension::D1 => View::D1,
                wgpu::TextureDimension::D3 => View::D3,
                _ if layers == 1 => View::D2,
                _ if !may_be_cube => View::D2Array,
                _ if layers == 6 => View::Cube,
                _ => View::CubeArray,
            })
        }

        /// A `TextureDescriptor` for a texture that is bound with the dimension `$view`.
        macro_rules! texture_descriptor {
            ($view:expr, $($fields:tt)*) => { wgpu::TextureDescriptor { $($fields)* } };
        }

        #[cfg(not(target_family = "wasm"))]
        pub(super) fn bitcast_operand(_: &wgpu::naga::Expression) -> Option<wgpu::naga::Handle<wgpu::naga::Expression>> {
            None
        }
    }
    _ => {
        /// It is `None` where there is no number to wait for.
        pub(super) fn submit(queue: &wgpu::Queue, commands: Option<wgpu::CommandBuffer>) -> Submission {
            queue.submit(commands)
        }

        pub(super) fn cannot_wait(error: &wgpu::PollError) -> bool {
            matches!(error, wgpu::PollError::CantWait)
        }

        #[cfg(not(target_family = "wasm"))]
        pub(super) fn adapter_of(device: &wgpu::Device) -> Option<wgpu::Adapter> {
            Some(wgpu::Adapter::from_core(device.as_core()?.adapter().clone()))
        }

        /// Whether the device is lost, if it can tell.
        #[cfg(not(target_family = "wasm"))]
        pub(super) fn is_lost(device: &wgpu::Device) -> Option<bool> {
            Some(!device.as_core()?.is_valid())
        }

        /// Whether the rows of a copy need no padding.
        pub(super) fn has_free_rows(features: Features) -> bool {
            features.contains(Features::UNRESTRICTED_BYTES_PER_ROW)
        }

        /// Those of buffers and of textures, each for the vertex and the fragment stage.
        pub(super) fn storage_limits(limits: &wgpu::Limits) -> [[u32; 2]; 2] {
            [
                [limits.max_storage_buffers_in_vertex_stage, limits.max_storage_buffers_in_fragment_stage],
                [limits.max_storage_textures_in_vertex_stage, limits.max_storage_textures_in_fragment_stage],
            ]
        }

        /// The dimension that OpenGL binds a texture with.
        pub(super) fn binding_dimension(texture: &wgpu::Texture) -> Option<View> {
            texture.texture_binding_view_dimension()
        }

        /// A `TextureDescriptor` for a texture that is bound with the dimension `$view`.
        macro_rules! texture_descriptor {
            ($view:expr, $($fields:tt)*) => {
                wgpu::TextureDescriptor { texture_binding_view_dimension: Some($view), $($fields)* }
            };
        }

        #[cfg(not(target_family = "wasm"))]
        pub(super) fn bitcast_operand(expr: &wgpu::naga::Expression) -> Option<wgpu::naga::Handle<wgpu::naga::Expression>> {
            match *expr {
                wgpu::naga::Expression::Bitcast { expr, .. } => Some(expr),
                _ => None,
            }
        }
    }
}

pub(super) use texture_descriptor;
