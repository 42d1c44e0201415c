//! Entry points as types, and the handle that names one.

pub(crate) mod declared;

use std::fmt;
use std::marker::PhantomData;

use declared::{Compiled, Extent, Interface};

use crate::Error;
use crate::reflect::{Group, Stage, VertexLayout};

/// Implemented by `f::Shader`, the type that stands for the entry point `f`.
///
/// `#[shader]` implements it. It cannot be implemented by hand.
pub trait EntryPoint: 'static {
    /// `f::Overrides`, or `()` if `f` has no overridable constants.
    type Overrides;

    /// `f::Bindings`: the resources that one dispatch or draw gives to `f`.
    #[cfg(feature = "__runtime")]
    type Bindings<'a>;

    #[doc(hidden)]
    const INTERFACE: &'static Interface;

    #[doc(hidden)]
    const COMPILED: &'static Compiled;

    /// The values of the overridable constants, in order of id. `None` asks for their defaults, and
    /// is the answer if one of them has none.
    #[doc(hidden)]
    fn constants(_overrides: Option<Self::Overrides>) -> Option<Vec<f64>> {
        Some(Vec::new())
    }

    /// Lists the resources in `bindings` for `then`, in the order of `INTERFACE`.
    #[cfg(feature = "__runtime")]
    #[doc(hidden)]
    fn arguments(
        bindings: &Self::Bindings<'_>,
        then: impl FnOnce(&crate::__private::Arguments<'_>) -> Result<(), Error>,
    ) -> Result<(), Error>;
}

/// An entry point marked `#[compute]`.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a compute shader")]
pub trait ComputeShader: EntryPoint {}

/// An entry point marked `#[vertex]`.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a vertex shader")]
pub trait VertexShader: EntryPoint {}

/// An entry point marked `#[fragment]`.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a fragment shader")]
pub trait FragmentShader: EntryPoint {}

/// The type of `f::ENTRY`: a handle from which pipelines are built, and which describes the shader.
pub struct Entry<S> {
    constants: Option<Vec<f64>>,
    shader: PhantomData<fn() -> S>,
}

impl<S> Entry<S> {
    #[doc(hidden)]
    pub const NEW: Self = Self {
        constants: None,
        shader: PhantomData,
    };
}

impl<S: EntryPoint> Entry<S> {
    /// The same entry point with these values for its overridable constants.
    #[must_use]
    pub fn with(self, overrides: S::Overrides) -> Self {
        Self {
            constants: S::constants(Some(overrides)),
            shader: PhantomData,
        }
    }

    /// The name of the Rust function.
    pub fn name(&self) -> &'static str {
        S::INTERFACE.name
    }

    /// The stage that it runs in.
    pub fn stage(&self) -> Stage {
        S::INTERFACE.stage
    }

    /// The same text as `f::WGSL`.
    pub fn wgsl(&self) -> &'static str {
        S::COMPILED.wgsl
    }

    /// The same text as `f::WGSL_WEB`.
    pub fn wgsl_web(&self) -> &'static str {
        S::COMPILED.wgsl_web
    }

    /// The name of the entry point in the WGSL, which differs where WGSL reserves the Rust name.
    pub fn wgsl_name(&self) -> &'static str {
        S::COMPILED.name
    }

    /// The workgroup size of a compute shader. `None` for other stages, and where it depends on an
    /// overridable constant that has no value yet.
    pub fn workgroup_size(&self) -> Option<[u32; 3]> {
        let constants = self.constants().ok();
        let axis = |extent| match extent {
            Extent::Fixed(size) => Some(size),
            Extent::Override(id) => Some(*constants.as_ref()?.get(id)? as u32),
        };
        let [x, y, z] = S::COMPILED.workgroup_size?.map(axis);
        Some([x?, y?, z?])
    }

    /// The bytes of workgroup memory that it uses.
    pub fn workgroup_bytes(&self) -> u32 {
        S::COMPILED.workgroup_bytes
    }

    /// A sentence for each way in which the shader is past the limits that WGSL guarantees, such as
    /// 8,192 bytes of variables in a function. Most devices run such a shader, but Safari does not,
    /// so a test that asserts this to be empty tells you before you ship.
    pub fn exceeded_limits(&self) -> &'static [&'static str] {
        S::COMPILED.exceeded_limits
    }

    /// Its bind groups, in order of number.
    pub fn groups(&self) -> &'static [Group] {
        S::INTERFACE.groups
    }

    /// The size in bytes of its `#[immediate]` parameter, or 0.
    pub fn immediate_bytes(&self) -> usize {
        S::INTERFACE.immediate_bytes
    }

    /// The names of its overridable constants. The position of each is its `@id` in the WGSL.
    pub fn overrides(&self) -> &'static [&'static str] {
        S::INTERFACE.overrides
    }

    /// The WGSL extensions that it uses, such as `f16` and `subgroups`.
    pub fn extensions(&self) -> &'static [&'static str] {
        S::COMPILED.extensions
    }

    /// The layout of each of its vertex and instance buffers, in order of slot.
    ///
    /// # Errors
    /// If a `#[format]` does not suit its field.
    pub fn vertex_layouts(&self) -> Result<Vec<VertexLayout>, Error> {
        let slots = 0..S::INTERFACE.vertex_buffers.len();
        slots
            .map(|slot| VertexLayout::new(S::INTERFACE, S::COMPILED, slot, true))
            .collect()
    }

    pub(crate) fn constants(&self) -> Result<Vec<f64>, Error> {
        let constants = self.constants.clone().or_else(|| S::constants(None));
        constants.ok_or_else(|| {
            Error::invalid(format!(
                "`{0}` has an overridable constant with no default; give it a value with \
                 `{0}::ENTRY.with({0}::Overrides {{ .. }})`",
                self.name()
            ))
        })
    }
}

impl<S> Clone for Entry<S> {
    fn clone(&self) -> Self {
        Self {
            constants: self.constants.clone(),
            shader: PhantomData,
        }
    }
}

impl<S: EntryPoint> fmt::Debug for Entry<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Entry").field(&self.name()).finish()
    }
}
