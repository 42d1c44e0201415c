//! The constants in which generated code describes an entry point.

#![allow(
    missing_docs,
    reason = "the compiler's `glue` module, which fills these, documents them"
)]

use crate::__private::{Layout, SamplerType, TextureType};
use crate::prelude::f16;
use crate::reflect::{Binding, Group, Kind, Stage};

/// What the signature of an entry point says.
pub struct Interface {
    pub name: &'static str,
    pub stage: Stage,
    pub groups: &'static [Group],
    pub vertex_buffers: &'static [VertexInput],
    pub immediate_bytes: usize,
    pub overrides: &'static [&'static str],
}

pub struct VertexInput {
    pub name: &'static str,
    pub per_instance: bool,
    pub layout: Layout,
}

/// What the compiler found out about an entry point.
pub struct Compiled {
    pub wgsl: &'static str,
    /// Ends with `wgsl`.
    pub wgsl_web: &'static str,
    pub name: &'static str,
    pub workgroup_size: Option<[Extent; 3]>,
    pub workgroup_bytes: u32,
    pub exceeded_limits: &'static [&'static str],
    pub extensions: &'static [&'static str],
    /// For each vertex input: its buffer, the first of the scalars and vectors of a vertex that it
    /// takes, their number, and its location.
    pub attributes: &'static [(usize, u32, u32, u32)],
    /// The location, scalar and number of components of each colour that a fragment shader returns.
    pub targets: &'static [(u32, &'static str, u32)],
    /// The name, location, and type with interpolation of each varying.
    pub varyings: &'static [(&'static str, u32, &'static str)],
    /// The start of the entry's body in `wgsl`, and an expression for the index of the workgroup.
    pub fold: Option<(usize, &'static str)>,
    /// The start and end in `wgsl` of each `arrayLength(..)`, and the group and index of its binding.
    pub array_lengths: &'static [(usize, usize, u32, u32)],
    pub tables: Option<Tables>,
    /// The same for a device that has 64-bit integers, if the shader gains by them.
    pub native: Option<&'static Compiled>,
    pub checks: Checks,
    /// Its name among the shaders that can be reloaded, and what a reloaded one has to agree in.
    pub key: &'static str,
    pub fingerprint: u64,
}

/// What a checked device runs.
#[derive(Clone, Copy)]
pub enum Checks {
    Needless,
    /// A vertex shader, whose prints and assertions do nothing.
    Unheard,
    Text(&'static Compiled, Tokens),
    Failed(&'static str),
}

/// What each token in the log of a checked shader stands for: a kind, a location, and more.
pub type Tokens = &'static [&'static [&'static str]];

/// How the large constants that a shader indexes can be read from a storage buffer instead, which
/// spares a driver much compiling.
#[derive(Clone, Copy, Debug)]
pub struct Tables {
    /// The name of the buffer.
    pub name: &'static str,
    /// What has to follow the buffer's group and binding.
    pub declaration: &'static str,
    /// The start and end in `wgsl` of each table's declaration, which is to be cut.
    pub cuts: &'static [(usize, usize)],
    /// The places in `wgsl` at which the buffer's name and a dot are to be put.
    pub uses: &'static [usize],
    /// The contents of the buffer.
    pub bytes: &'static [u8],
}

#[derive(Clone, Copy)]
pub enum Extent {
    Fixed(u32),
    Override(usize),
}

/// Stands in for the compiler's results when a build fails; an inherent constant hides it otherwise.
pub trait Uncompiled {
    const MAY_WAIT: bool = true;
    const OUTPUT: &'static Compiled = &Compiled {
        wgsl: "",
        wgsl_web: "",
        name: "",
        workgroup_size: None,
        workgroup_bytes: 0,
        exceeded_limits: &[],
        extensions: &[],
        attributes: &[],
        targets: &[],
        varyings: &[],
        fold: None,
        array_lengths: &[],
        tables: None,
        native: None,
        checks: Checks::Needless,
        key: "",
        fingerprint: 0,
    };
}

impl<T> Uncompiled for T {}

/// The structs of a generic entry point's module, for the aliases in the module of an instance.
pub trait Generic {
    type Overrides;
    type CpuBindings<'a, 'g: 'a>;
}

/// Carries the `N`th type of an entry point's signature into its module, which cannot name the items
/// of a function body.
pub trait Alias<const N: usize> {
    type Type: ?Sized;
}

/// What a function pointer's result points at. That position fills a type's elided lifetimes.
pub trait Returns {
    type Type: ?Sized;
}

impl<T: ?Sized> Returns for fn(&'static ()) -> *const T {
    type Type = T;
}

/// A struct marked `#[bind_group]`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a bind group",
    note = "mark the struct `#[bind_group]`"
)]
pub trait GroupType {
    const PATH: &'static str;
    const BINDINGS: &'static [Binding];
}

/// A texture or sampler type.
pub trait Handle {
    const KIND: Kind;
}

macro_rules! handles {
    ($Trait:ident |$T:ident| $kind:expr; $($Name:ident $(<$($P:ident),*>)?)*) => {$(
        impl $(<$($P),*>)? Handle for crate::prelude::$Name $(<$($P),*>)? where Self: $Trait {
            const KIND: Kind = {
                const fn kind<$T: $Trait>() -> Kind {
                    $kind
                }
                kind::<Self>()
            };
        }
    )*};
}

handles! {
    TextureType |T| Kind::Texture(T::DIMENSION, T::KIND);
    Texture1d<S> Texture2d<S> Texture2dArray<S> Texture3d<S> TextureCube<S> TextureCubeArray<S>
    TextureMultisampled2d<S> TextureDepth2d TextureDepth2dArray TextureDepthCube
    TextureDepthCubeArray TextureDepthMultisampled2d TextureStorage1d<F, A> TextureStorage2d<F, A>
    TextureStorage2dArray<F, A> TextureStorage3d<F, A> TextureExternal
}

handles! {
    SamplerType |T| Kind::Sampler(T::KIND);
    Sampler SamplerNonFiltering SamplerComparison
}

impl<T: TextureType, const N: usize> Handle for [T; N] {
    const KIND: Kind = Kind::Textures(T::DIMENSION, T::KIND, N as u32);
}

/// The type of an overridable constant.
pub trait Override: Copy {
    fn constant(self) -> f64;
}

macro_rules! overrides {
    ($($T:ty: |$value:ident| $constant:expr,)*) => {$(
        impl Override for $T {
            fn constant(self) -> f64 {
                let $value = self;
                $constant
            }
        }
    )*};
}

overrides! {
    bool: |value| value.into(),
    char: |value| u32::from(value).into(),
    f16: |value| value.into(),
    f32: |value| value.into(),
    i8: |value| value.into(),
    i16: |value| value.into(),
    i32: |value| value.into(),
    u8: |value| value.into(),
    u16: |value| value.into(),
    u32: |value| value.into(),
    isize: |value| value as f64,
    usize: |value| value as f64,
}
