//! Finds an adapter and opens a device on it.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use wgpu::Features;

use crate::{Error, Gpu};

/// The features that a shader, a texture format or a pipeline setting can call for.
const WANTED: [Features; 23] = [
    Features::BGRA8UNORM_STORAGE,
    Features::CLIP_DISTANCES,
    Features::CORE_FEATURES_AND_LIMITS,
    Features::DEPTH32FLOAT_STENCIL8,
    Features::DEPTH_CLIP_CONTROL,
    Features::DUAL_SOURCE_BLENDING,
    Features::EXTERNAL_TEXTURE,
    Features::FLOAT32_BLENDABLE,
    Features::FLOAT32_FILTERABLE,
    Features::IMMEDIATES,
    Features::INDIRECT_FIRST_INSTANCE,
    Features::POLYGON_MODE_LINE,
    Features::PRIMITIVE_INDEX,
    Features::RG11B10UFLOAT_RENDERABLE,
    Features::SHADER_F16,
    Features::SHADER_INT64,
    Features::SUBGROUP,
    Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES,
    Features::TEXTURE_COMPRESSION_ASTC,
    Features::TEXTURE_COMPRESSION_BC,
    Features::TEXTURE_COMPRESSION_ETC2,
    Features::TEXTURE_FORMAT_16BIT_NORM,
    Features::TIMESTAMP_QUERY,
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
        let descriptor = wgpu::InstanceDescriptor::new_without_display_handle_from_env();
        Self::open(wgpu::Instance::new(descriptor), None).await
    }

    pub(super) async fn open(
        instance: wgpu::Instance,
        surface: Option<&wgpu::Surface<'_>>,
    ) -> Result<Self, Error> {
        let no_adapter = |reason| Error::NoAdapter { reason };
        let adapter = find(&instance, surface).await.map_err(no_adapter)?;
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("ferroshade"),
            required_features: adapter.features()
                & WANTED.into_iter().fold(Features::empty(), Features::union),
            required_limits: adapter.limits(),
            ..Default::default()
        };
        let (device, queue) = adapter.request_device(&descriptor).await.map_err(|error| {
            no_adapter(format!(
                "{} would not open: {error}",
                adapter.get_info().name
            ))
        })?;
        let gpu = Self::assemble(device, queue, Some((instance, adapter)));
        let lost = Arc::clone(&gpu.shared.lost);
        let on_lost = move |_, _| lost.store(true, Ordering::Relaxed);
        gpu.device().set_device_lost_callback(on_lost);
        Ok(gpu)
    }

    /// The adapter, unless the device came from [`Gpu::from_device`].
    pub fn adapter(&self) -> Option<&wgpu::Adapter> {
        self.shared.origin.as_ref().map(|(_, adapter)| adapter)
    }
}

/// wgpu's own helper for this panics when no adapter has the name.
async fn find(
    instance: &wgpu::Instance,
    surface: Option<&wgpu::Surface<'_>>,
) -> Result<wgpu::Adapter, String> {
    let Ok(wanted) = std::env::var("WGPU_ADAPTER_NAME") else {
        let preference = wgpu::PowerPreference::from_env();
        let options = wgpu::RequestAdapterOptions {
            power_preference: preference.unwrap_or(wgpu::PowerPreference::HighPerformance),
            compatible_surface: surface,
            ..Default::default()
        };
        let adapter = instance.request_adapter(&options).await;
        return adapter.map_err(|error| error.to_string());
    };
    let mut adapters = instance.enumerate_adapters(wgpu::Backends::all()).await;
    adapters.retain(|adapter| surface.is_none_or(|surface| adapter.is_surface_supported(surface)));
    let names: Vec<String> = adapters.iter().map(|a| a.get_info().name).collect();
    let matches = |name: &String| name.to_lowercase().contains(&wanted.to_lowercase());
    match names.iter().position(matches) {
        Some(index) => Ok(adapters.swap_remove(index)),
        None => Err(format!(
            "WGPU_ADAPTER_NAME is {wanted:?}, but the adapters are {names:?}"
        )),
    }
}
