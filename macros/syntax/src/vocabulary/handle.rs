//! Textures and samplers.

use std::fmt;

use super::Scalar;
use crate::name::Name;

table! {
    /// A type of texture or sampler, without its parameters.
    pub enum HandleKind: () {
        () => [
            Sampler "sampler", SamplerComparison "sampler_comparison",
            Texture1d "texture_1d", Texture2d "texture_2d", Texture2dArray "texture_2d_array",
            Texture3d "texture_3d", TextureCube "texture_cube",
            TextureCubeArray "texture_cube_array", Multisampled2d "texture_multisampled_2d",
            Depth2d "texture_depth_2d", Depth2dArray "texture_depth_2d_array",
            DepthCube "texture_depth_cube", DepthCubeArray "texture_depth_cube_array",
            DepthMultisampled2d "texture_depth_multisampled_2d",
            Storage1d "texture_storage_1d", Storage2d "texture_storage_2d",
            Storage2dArray "texture_storage_2d_array", Storage3d "texture_storage_3d",
            External "texture_external",
        ],
    }
}

table! {
    /// What a shader may do with a storage texture.
    pub enum Access: () {
        () => [Read "read", Write "write", ReadWrite "read_write"],
    }
}

/// The type of a texture or sampler. It is displayed as WGSL writes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Handle {
    /// One with no parameters.
    Plain(HandleKind),
    /// A texture, and its sample type.
    Sampled(HandleKind, Scalar),
    /// A storage texture. The prelude lists the formats, which no pass tells apart.
    Storage {
        kind: HandleKind,
        format: Name,
        access: Access,
    },
}

impl Handle {
    /// Whether it is a texture that is neither storage nor a video frame.
    pub fn is_sampled(self) -> bool {
        use HandleKind::{External, Sampler, SamplerComparison};

        !matches!(
            self,
            Handle::Storage { .. } | Handle::Plain(Sampler | SamplerComparison | External)
        )
    }

    /// Whether a load from it can see what the same dispatch or draw has stored.
    pub fn is_read_write(self) -> bool {
        matches!(self, Handle::Storage { access, .. } if access == Access::ReadWrite)
    }
}

impl fmt::Display for Handle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Handle::Plain(kind) => f.write_str(kind.name()),
            Handle::Sampled(kind, scalar) => write!(f, "{}<{}>", kind.name(), scalar.name()),
            Handle::Storage {
                kind,
                format,
                access,
            } => write!(f, "{}<{format}, {}>", kind.name(), access.name()),
        }
    }
}
