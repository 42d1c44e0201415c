//! Samplers, wrapped views, and which textures can be bound to which parameters.

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use super::dimension::{Cube, CubeArray, D1, D2, D2Array, D3, Multisampled};
use super::format::{DepthFormat, SampledAs, TexelFormat};
use crate::__private::{self, TextureType};
use crate::gpu::bind::view_dimension;
use crate::gpu::gl::{StandIns, Window};
use crate::gpu::resource::{Handle, Resource};
use crate::prelude::*;
use crate::reflect::{Binding, Group, Kind};
use crate::texture::{AddressMode, BorderColor, CompareFunction, FilterMode, SamplerOptions};
use crate::{Bindable, Error, Gpu, Texture};

macro_rules! bindable {
    ($([$($generics:tt)*] $D:ty => $Parameter:ty;)*) => {$(
        impl<$($generics)*> Bindable<$Parameter> for Texture<F, $D> {
            #[inline]
            fn resource(&self) -> &Resource {
                &self.image.resource
            }
        }
    )*};
}

bindable! {
    [F: SampledAs<S>, S] D1 => Texture1d<S>;
    [F: SampledAs<S>, S] D2 => Texture2d<S>;
    [F: SampledAs<S>, S] D2Array => Texture2dArray<S>;
    [F: SampledAs<S>, S] D3 => Texture3d<S>;
    [F: SampledAs<S>, S] Cube => TextureCube<S>;
    [F: SampledAs<S>, S] CubeArray => TextureCubeArray<S>;
    [F: SampledAs<Unfilterable>, const N: u32] Multisampled<N> => TextureMultisampled2d<f32>;
    [F: SampledAs<Unfilterable>, const N: u32] Multisampled<N> => TextureMultisampled2d<Unfilterable>;
    [F: SampledAs<i32>, const N: u32] Multisampled<N> => TextureMultisampled2d<i32>;
    [F: SampledAs<u32>, const N: u32] Multisampled<N> => TextureMultisampled2d<u32>;
    [F: DepthFormat] D2 => TextureDepth2d;
    [F: DepthFormat] D2Array => TextureDepth2dArray;
    [F: DepthFormat] Cube => TextureDepthCube;
    [F: DepthFormat] CubeArray => TextureDepthCubeArray;
    [F: DepthFormat, const N: u32] Multisampled<N> => TextureDepthMultisampled2d;
    [F: TexelFormat, A] D1 => TextureStorage1d<F, A>;
    [F: TexelFormat, A] D2 => TextureStorage2d<F, A>;
    [F: TexelFormat, A] D2Array => TextureStorage2dArray<F, A>;
    [F: TexelFormat, A] D3 => TextureStorage3d<F, A>;
    [F: SampledAs<f32>] D2 => TextureExternal;
}

macro_rules! typed_handles {
    ($($(#[$doc:meta])* $Name:ident<$T:ident $(= $Default:ty)?>($Raw:ty);)*) => {$(
        $(#[$doc])*
        pub struct $Name<$T $(= $Default)?> {
            resource: Resource,
            raw: $Raw,
            parameter: PhantomData<fn() -> $T>,
        }

        impl<$T> $Name<$T> {
            fn checked(gpu: &Gpu, raw: $Raw, handle: Handle) -> Result<Self, Error>
            where
                $T: __private::Handle,
            {
                let resource = Resource::new(gpu, handle, Default::default());
                check_binds::<$T>(&resource)?;
                Ok(Self { resource, raw, parameter: PhantomData })
            }
        }

        impl<$T> Bindable<$T> for $Name<$T> {
            #[inline]
            fn resource(&self) -> &Resource {
                &self.resource
            }
        }

        impl<$T> fmt::Debug for $Name<$T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_tuple(stringify!($Name)).field(&self.raw).finish()
            }
        }
    )*};
}

typed_handles! {
    /// A sampler on the GPU, for a parameter of type `S`.
    SamplerHandle<S = Sampler>(wgpu::Sampler);
    /// A wgpu view of any format, for a parameter of the texture type `T`.
    ///
    /// A [`Texture`] needs none of these: it is bound directly.
    TextureView<T>(Option<wgpu::TextureView>);
}

/// Asks wgpu whether `resource` can be bound to a `T`.
fn check_binds<T: __private::Handle>(resource: &Resource) -> Result<(), Error> {
    let group = Group::loose(
        0,
        const { &[Binding::new("resource", "", 0, T::KIND, false)] },
    );
    let (gpu, label) = (&resource.gpu, std::any::type_name::<T>());
    let layout = gpu.group_layout(&group, wgpu::ShaderStages::COMPUTE, label)?;
    let stand_ins = StandIns::of_group(gpu, group.bindings, &[resource])?;
    let bound = layout.bind(gpu, &[stand_ins.or((0, 0), resource)], &[]);
    bound
        .map(drop)
        .map_err(|error| error.or_wrong_device("the wrapped view or sampler"))
}

impl<T: TextureType + __private::Handle> TextureView<T> {
    /// Wraps `view`.
    ///
    /// # Errors
    /// If a `T` cannot be bound to it, or it belongs to another device.
    pub fn from_raw(gpu: &Gpu, view: wgpu::TextureView) -> Result<Self, Error> {
        let mut window = None;
        if let (Some(_), Kind::Texture(dimension, _)) = (gpu.gl(), <T as __private::Handle>::KIND) {
            gpu.check_made_texture(view.texture())?;
            window = Window::of_view(&view, view_dimension(dimension)).map(Arc::new);
        }
        let (level, raw) = (view.clone(), Some(view.clone()));
        Self::checked(
            gpu,
            raw,
            Handle::Texture {
                view,
                level,
                window,
            },
        )
    }
}

impl TextureView<TextureExternal> {
    /// Wraps a video frame.
    ///
    /// # Errors
    /// If the device lacks external textures, or `texture` belongs to another.
    pub fn from_external(gpu: &Gpu, texture: wgpu::ExternalTexture) -> Result<Self, Error> {
        Self::checked(gpu, None, Handle::External(texture))
    }
}

impl<S: __private::SamplerType + __private::Handle> SamplerHandle<S> {
    /// Wraps `sampler`.
    ///
    /// # Errors
    /// If an `S` cannot be bound to it, or it belongs to another device.
    pub fn from_raw(gpu: &Gpu, sampler: wgpu::Sampler) -> Result<Self, Error> {
        Self::checked(gpu, sampler.clone(), Handle::Sampler(sampler))
    }

    /// The wgpu sampler.
    pub fn raw(&self) -> &wgpu::Sampler {
        &self.raw
    }
}

impl Gpu {
    /// A sampler for a `&Sampler` parameter.
    ///
    /// ```
    /// # use ferroshade::{Gpu, format::Rgba8Unorm, prelude::*, texture::SamplerOptions};
    /// #[shader]
    /// #[compute(workgroup_size(1))]
    /// fn probe(image: &Texture2d<f32>, sampler: &Sampler, #[storage] middle: &mut f32) {
    ///     *middle = image.sample_level(sampler, vec2(0.5, 0.5), 0.0).x;
    /// }
    ///
    /// # fn main() -> Result<(), ferroshade::Error> {
    /// # let gpu = Gpu::new()?;
    /// let image = &gpu.texture_from::<Rgba8Unorm>([2, 1], &[[0; 4], [255; 4]])?;
    /// let (sampler, middle) = (&gpu.sampler(SamplerOptions::LINEAR)?, &mut gpu.storage(&0.0)?);
    /// probe::pipeline(&gpu)?.run(probe::Bindings { image, sampler, middle }, 1)?;
    /// assert!((middle.read()? - 0.5).abs() < 0.01);
    /// # Ok(())
    /// # }
    /// ```
    ///
    /// # Errors
    /// If `options` contradict each other, the device lacks border colours as browsers do, or the device is lost.
    pub fn sampler(&self, options: SamplerOptions) -> Result<SamplerHandle, Error> {
        SamplerHandle::from_raw(self, self.raw_sampler(options, None)?)
    }

    /// A sampler for a `&SamplerNonFiltering` parameter. Its filters are `Nearest`, whatever
    /// `options` says.
    ///
    /// # Errors
    /// As for [`Gpu::sampler`].
    pub fn sampler_non_filtering(
        &self,
        options: SamplerOptions,
    ) -> Result<SamplerHandle<SamplerNonFiltering>, Error> {
        let nearest = FilterMode::Nearest;
        let options = options.with_filters(nearest, nearest, nearest);
        SamplerHandle::from_raw(
            self,
            self.raw_sampler(options.with_max_anisotropy(1), None)?,
        )
    }

    /// A sampler for a `&SamplerComparison` parameter. `compare` is wgpu's `CompareFunction` or
    /// [ours](CompareFunction).
    ///
    /// # Errors
    /// As for [`Gpu::sampler`].
    pub fn sampler_comparison(
        &self,
        compare: impl Comparison,
        options: SamplerOptions,
    ) -> Result<SamplerHandle<SamplerComparison>, Error> {
        SamplerHandle::from_raw(self, self.raw_sampler(options, Some(compare.raw()))?)
    }

    fn raw_sampler(
        &self,
        options: SamplerOptions,
        compare: Option<wgpu::CompareFunction>,
    ) -> Result<wgpu::Sampler, Error> {
        let SamplerOptions {
            lod_min_clamp: finest,
            lod_max_clamp: coarsest,
            max_anisotropy,
            ..
        } = options;
        if !(0.0 <= finest && finest <= coarsest) {
            return Err(Error::invalid(format!(
                "a sampler's mip levels cannot be negative or fall, but go from {finest} to {coarsest}"
            )));
        }
        let filters = [
            options.mag_filter,
            options.min_filter,
            options.mipmap_filter,
        ];
        if max_anisotropy == 0 || max_anisotropy > 1 && filters != [FilterMode::Linear; 3] {
            return Err(Error::invalid(format!(
                "a sampler's `max_anisotropy` is {max_anisotropy}; it must be at least 1, and for more \
                 than that all three filters must be linear"
            )));
        }
        let has_border = options.address_modes.contains(&AddressMode::ClampToBorder);
        if has_border {
            let features = wgpu::Features::ADDRESS_MODE_CLAMP_TO_BORDER;
            self.require(features, format_args!("`AddressMode::ClampToBorder`"))?;
        }
        let [u, v, w] = options.address_modes.map(|mode| match mode {
            AddressMode::Repeat => wgpu::AddressMode::Repeat,
            AddressMode::MirrorRepeat => wgpu::AddressMode::MirrorRepeat,
            AddressMode::ClampToBorder => wgpu::AddressMode::ClampToBorder,
            _ => wgpu::AddressMode::ClampToEdge,
        });
        let filter = |mode| match mode {
            FilterMode::Linear => wgpu::FilterMode::Linear,
            _ => wgpu::FilterMode::Nearest,
        };
        let descriptor = wgpu::SamplerDescriptor {
            label: Some("Sampler"),
            address_mode_u: u,
            address_mode_v: v,
            address_mode_w: w,
            mag_filter: filter(options.mag_filter),
            min_filter: filter(options.min_filter),
            mipmap_filter: match options.mipmap_filter {
                FilterMode::Linear => wgpu::MipmapFilterMode::Linear,
                _ => wgpu::MipmapFilterMode::Nearest,
            },
            lod_min_clamp: options.lod_min_clamp,
            lod_max_clamp: options.lod_max_clamp,
            compare,
            anisotropy_clamp: options.max_anisotropy,
            border_color: has_border.then_some(match options.border {
                BorderColor::OpaqueBlack => wgpu::SamplerBorderColor::OpaqueBlack,
                BorderColor::OpaqueWhite => wgpu::SamplerBorderColor::OpaqueWhite,
                _ => wgpu::SamplerBorderColor::TransparentBlack,
            }),
        };
        self.catch(|| Ok(self.device().create_sampler(&descriptor)))
    }
}

/// wgpu's `CompareFunction`, or ours, which also exists without wgpu.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a `CompareFunction`")]
pub trait Comparison {
    fn raw(self) -> wgpu::CompareFunction;
}

impl Comparison for wgpu::CompareFunction {
    fn raw(self) -> Self {
        self
    }
}

impl Comparison for CompareFunction {
    fn raw(self) -> wgpu::CompareFunction {
        macro_rules! same_names {
            ($($name:ident)*) => {
                match self {
                    $(Self::$name => wgpu::CompareFunction::$name,)*
                }
            };
        }
        same_names!(Never Less Equal LessEqual Greater NotEqual GreaterEqual Always)
    }
}
