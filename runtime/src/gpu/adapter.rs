//! Finds an adapter and opens a device on it.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use wgpu::Features;

use super::abilities::backend_name;
use crate::{Error, Gpu};

/// The features that a shader, a texture format or a pipeline setting can call for.
const WANTED: &[Features] = &[
    Features::ADDRESS_MODE_CLAMP_TO_BORDER,
    Features::BGRA8UNORM_STORAGE,
    Features::CLIP_DISTANCES,
    Features::DEPTH32FLOAT_STENCIL8,
    Features::DEPTH_CLIP_CONTROL,
    Features::DUAL_SOURCE_BLENDING,
    Features::EXTERNAL_TEXTURE,
    Features::FLOAT32_BLENDABLE,
    Features::FLOAT32_FILTERABLE,
    Features::IMMEDIATES,
    Features::INDIRECT_FIRST_INSTANCE,
    Features::MULTI_DRAW_INDIRECT_COUNT,
    Features::PIPELINE_CACHE,
    Features::POLYGON_MODE_LINE,
    Features::PRIMITIVE_INDEX,
    Features::RG11B10UFLOAT_RENDERABLE,
    Features::SAMPLED_TEXTURE_AND_STORAGE_BUFFER_ARRAY_NON_UNIFORM_INDEXING,
    Features::SHADER_F16,
    Features::SHADER_INT64,
    Features::SUBGROUP,
    Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES,
    Features::TEXTURE_BINDING_ARRAY,
    Features::TEXTURE_COMPRESSION_ASTC,
    Features::TEXTURE_COMPRESSION_ASTC_SLICED_3D,
    Features::TEXTURE_COMPRESSION_BC,
    Features::TEXTURE_COMPRESSION_BC_SLICED_3D,
    Features::TEXTURE_COMPRESSION_ETC2,
    Features::TEXTURE_FORMAT_16BIT_NORM,
    Features::TIMESTAMP_QUERY,
    super::version::NEWER_FEATURES,
];

impl Gpu {
    /// Opens the fastest adapter, with its real limits and every optional feature that shaders use.
    ///
    /// wgpu's environment variables are honoured, among them `WGPU_BACKEND`, `WGPU_ADAPTER_NAME`
    /// and `WGPU_POWER_PREF`.
    ///
    /// # Errors
    /// [`Error::NoAdapter`] if there is none, or none that the environment asks for.
    #[cfg(not(target_family = "wasm"))]
    pub fn new() -> Result<Self, Error> {
        pollster::block_on(Self::new_async())
    }

    /// [`Gpu::new`] for a program that cannot block.
    ///
    /// # Errors
    /// As for [`Gpu::new`].
    pub async fn new_async() -> Result<Self, Error> {
        Self::builder().build_async().await
    }

    /// Begins to open a device as [`Gpu::new`] does, with a say in the adapter, features and limits.
    ///
    /// ```
    /// use ferroshade::{Gpu, wgpu};
    ///
    /// # fn main() -> Result<(), ferroshade::Error> {
    /// let gpu = Gpu::builder()
    ///     .power_preference(wgpu::PowerPreference::LowPower)
    ///     .optional_features(wgpu::Features::POLYGON_MODE_POINT)
    ///     .limits(wgpu::Limits::downlevel_defaults())
    ///     .build()?;
    /// assert_eq!(gpu.limits().max_bind_groups, 4);
    /// # Ok(())
    /// # }
    /// ```
    pub fn builder() -> GpuBuilder {
        GpuBuilder {
            backends: None,
            power_preference: None,
            name: None,
            filter: None,
            required: Features::empty(),
            optional: WANTED
                .iter()
                .copied()
                .fold(Features::empty(), Features::union),
            limits: None,
        }
    }

    /// The adapter, unless the device came from [`Gpu::from_device`].
    pub fn adapter(&self) -> Option<&wgpu::Adapter> {
        self.shared.origin.as_ref().map(|(_, adapter)| adapter)
    }
}

type Filter = Box<dyn Fn(&wgpu::Adapter) -> bool + Send + Sync>;

/// The choices for a [`Gpu`] that is yet to be opened. Each overrides wgpu's environment variable for it.
///
/// It takes the preferred adapter if that meets every demand, and otherwise the next that does.
#[must_use = "call `build`"]
pub struct GpuBuilder {
    backends: Option<wgpu::Backends>,
    power_preference: Option<wgpu::PowerPreference>,
    name: Option<String>,
    filter: Option<Filter>,
    required: Features,
    optional: Features,
    limits: Option<wgpu::Limits>,
}

impl GpuBuilder {
    /// Looks for an adapter only among these back ends.
    pub fn backends(self, backends: wgpu::Backends) -> Self {
        Self {
            backends: Some(backends),
            ..self
        }
    }

    /// Prefers the fastest adapter, as at first, or the one that takes least power.
    pub fn power_preference(self, preference: wgpu::PowerPreference) -> Self {
        Self {
            power_preference: Some(preference),
            ..self
        }
    }

    /// Takes only an adapter whose name has `part` in it, in any case.
    pub fn adapter_name(self, part: impl Into<String>) -> Self {
        Self {
            name: Some(part.into()),
            ..self
        }
    }

    /// Takes only an adapter that `accepts` is true of.
    pub fn adapter_filter(
        self,
        accepts: impl Fn(&wgpu::Adapter) -> bool + Send + Sync + 'static,
    ) -> Self {
        Self {
            filter: Some(Box::new(accepts)),
            ..self
        }
    }

    /// Adds features that the device has to have.
    pub fn features(self, features: Features) -> Self {
        Self {
            required: self.required | features,
            ..self
        }
    }

    /// Adds features that the device gets if the adapter has them. [`Gpu::features`] tells which it did.
    pub fn optional_features(self, features: Features) -> Self {
        Self {
            optional: self.optional | features,
            ..self
        }
    }

    /// Leaves out these optional features, as on a lesser device.
    pub fn without_features(self, features: Features) -> Self {
        Self {
            optional: self.optional - features,
            ..self
        }
    }

    /// Gives the device these limits in place of all that the adapter allows.
    pub fn limits(self, limits: wgpu::Limits) -> Self {
        Self {
            limits: Some(limits),
            ..self
        }
    }

    /// Opens the device.
    ///
    /// # Errors
    /// [`Error::NoAdapter`] if no adapter is among those chosen. If none of those has the features or
    /// the limits, [`Error::MissingFeature`] or [`Error::Limit`] for the preferred one.
    #[cfg(not(target_family = "wasm"))]
    pub fn build(self) -> Result<Gpu, Error> {
        pollster::block_on(self.build_async())
    }

    /// [`GpuBuilder::build`] for a program that cannot block.
    ///
    /// # Errors
    /// As for [`GpuBuilder::build`].
    pub async fn build_async(self) -> Result<Gpu, Error> {
        let descriptor = wgpu::InstanceDescriptor::new_without_display_handle_from_env();
        let instance = wgpu::Instance::new(self.instance(descriptor));
        self.open(instance, None).await
    }

    pub(super) fn instance(
        &self,
        mut descriptor: wgpu::InstanceDescriptor,
    ) -> wgpu::InstanceDescriptor {
        descriptor.backends = self.backends.unwrap_or(descriptor.backends);
        descriptor
    }

    pub(super) async fn open(
        self,
        instance: wgpu::Instance,
        surface: Option<&wgpu::Surface<'_>>,
    ) -> Result<Gpu, Error> {
        let adapter = self.find(&instance, surface).await?;
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("ferroshade"),
            required_features: self.required | adapter.features() & self.optional,
            required_limits: self.limits.unwrap_or_else(|| adapter.limits()),
            ..Default::default()
        };
        let (device, queue) = adapter.request_device(&descriptor).await.map_err(|error| {
            let reason = format!("{} would not open: {error}", adapter.get_info().name);
            Error::NoAdapter { reason }
        })?;
        let gpu = Gpu::assemble(device, queue, Some((instance, adapter)));
        let lost = Arc::clone(&gpu.shared.lost);
        let on_lost = move |_, _| lost.store(true, Ordering::Relaxed);
        gpu.device().set_device_lost_callback(on_lost);
        if std::env::var_os("FERROSHADE_CHECKED").is_some_and(|value| value == "1") {
            #[cfg(feature = "checked")]
            return gpu.checked();
            #[cfg(not(feature = "checked"))]
            eprintln!(
                "FERROSHADE_CHECKED does nothing without the feature `checked` of ferroshade"
            );
        }
        Ok(gpu)
    }

    /// wgpu's own helper for this panics when no adapter has the name.
    async fn find(
        &self,
        instance: &wgpu::Instance,
        surface: Option<&wgpu::Surface<'_>>,
    ) -> Result<wgpu::Adapter, Error> {
        let preference = self
            .power_preference
            .or_else(wgpu::PowerPreference::from_env);
        let options = wgpu::RequestAdapterOptions {
            power_preference: preference.unwrap_or(wgpu::PowerPreference::HighPerformance),
            compatible_surface: surface,
            ..Default::default()
        };
        let no_adapter = |reason| Error::NoAdapter { reason };
        let preferred = instance.request_adapter(&options).await;
        let preferred = preferred.map_err(|error| no_adapter(error.to_string()))?;
        let name = self
            .name
            .clone()
            .or_else(|| std::env::var("WGPU_ADAPTER_NAME").ok());
        let part = name.as_deref().unwrap_or_default().to_lowercase();
        let is_chosen = |adapter: &wgpu::Adapter| {
            adapter.get_info().name.to_lowercase().contains(&part)
                && self.filter.as_ref().is_none_or(|accepts| accepts(adapter))
        };
        let mut shortfall = None;
        let mut suits = |adapter: &wgpu::Adapter| {
            let note = |error| _ = shortfall.get_or_insert(error);
            is_chosen(adapter) && self.check(adapter).map_err(note).is_ok()
        };
        if suits(&preferred) {
            return Ok(preferred);
        }
        let mut adapters = instance.enumerate_adapters(wgpu::Backends::all()).await;
        adapters
            .retain(|adapter| surface.is_none_or(|surface| adapter.is_surface_supported(surface)));
        if let Some(index) = adapters.iter().position(suits) {
            return Ok(adapters.swap_remove(index));
        }
        let names: Vec<String> = adapters.iter().map(|a| a.get_info().name).collect();
        let demand = match (name, &self.name) {
            (Some(name), None) => format!("WGPU_ADAPTER_NAME is {name:?}"),
            (Some(name), _) => format!("the name has to have {name:?} in it"),
            (None, _) => "the filter has to accept one".to_owned(),
        };
        Err(shortfall
            .unwrap_or_else(|| no_adapter(format!("{demand}, but the adapters are {names:?}"))))
    }

    /// Fails unless `adapter` has the features and the limits.
    fn check(&self, adapter: &wgpu::Adapter) -> Result<(), Error> {
        if let Some((feature, _)) = (self.required - adapter.features()).iter_names().next() {
            return Err(Error::MissingFeature {
                feature: feature.to_owned(),
                needed_by: "the program".to_owned(),
                backend: backend_name(adapter.get_info().backend),
            });
        }
        let (Some(limits), mut outcome) = (&self.limits, Ok(())) else {
            return Ok(());
        };
        limits.check_limits_with_fail_fn(&adapter.limits(), true, |limit, requested, allowed| {
            outcome = Err(Error::Limit {
                limit,
                requested,
                allowed,
            });
        });
        outcome
    }
}

impl fmt::Debug for GpuBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("GpuBuilder").finish_non_exhaustive()
    }
}
