//! What a device can do, beyond what its features and limits say.

use std::fmt;

use wgpu::{Backend, DownlevelFlags, Features, TextureFormat};

use super::gl::Gl;
use crate::{Error, Gpu};

pub(super) struct Abilities {
    /// The adapter, where it can be had. A native device of wgpu 31 knows its own.
    adapter: Option<wgpu::Adapter>,
    pub downlevel: DownlevelFlags,
    /// The name of the back end, for messages.
    backend: &'static str,
    gl: Option<Gl>,
    /// Whether the driver may be SwiftShader. A browser tells only that it runs on the CPU.
    pub is_swiftshader: bool,
}

pub(super) fn backend_name(backend: Backend) -> &'static str {
    match backend {
        Backend::Gl => "OpenGL",
        Backend::Vulkan => "Vulkan",
        Backend::Metal => "Metal",
        Backend::Dx12 => "DirectX 12",
        Backend::BrowserWebGpu => "WebGPU",
        other => other.to_str(),
    }
}

impl Abilities {
    pub fn of(device: &wgpu::Device, adapter: Option<&wgpu::Adapter>) -> Self {
        let adapter = adapter.cloned();
        #[cfg(not(target_family = "wasm"))]
        let adapter = adapter.or_else(|| super::version::adapter_of(device));
        let info = device.adapter_info();
        let gl = (info.backend == Backend::Gl).then(|| Gl::new(device, &info.driver_info));
        Self {
            downlevel: match (&adapter, &gl) {
                (Some(adapter), _) => adapter.get_downlevel_capabilities().flags,
                (None, Some(_)) => DownlevelFlags::empty(),
                (None, None) => DownlevelFlags::all(),
            },
            backend: match info.backend {
                Backend::Gl if gl.as_ref().is_some_and(|gl| gl.is_es) => "OpenGL ES",
                other => backend_name(other),
            },
            is_swiftshader: info.name.contains("SwiftShader") && gl.is_none()
                || info.backend == Backend::BrowserWebGpu
                    && info.device_type == wgpu::DeviceType::Cpu,
            adapter,
            gl,
        }
    }
}

impl Gpu {
    /// What there is to know about OpenGL, if that is the back end.
    #[inline]
    pub(super) fn gl(&self) -> Option<&Gl> {
        self.shared.abilities.gl.as_ref()
    }

    pub(super) fn backend(&self) -> &'static str {
        self.shared.abilities.backend
    }

    /// The error for what this back end cannot do. `reason` goes on from its name.
    #[cold]
    pub(super) fn unsupported(&self, reason: impl Into<String>) -> Error {
        let (backend, reason) = (self.backend(), reason.into());
        Error::Unsupported { backend, reason }
    }

    /// Fails unless the device has `features`, or the runtime makes up for them.
    pub(super) fn require(
        &self,
        features: Features,
        needed_by: fmt::Arguments<'_>,
    ) -> Result<(), Error> {
        let present = self.features() | Features::IMMEDIATES | Features::EXTERNAL_TEXTURE;
        match features.difference(present).iter_names().next() {
            None => Ok(()),
            Some((feature, _)) => Err(Error::MissingFeature {
                feature: feature.to_owned(),
                needed_by: needed_by.to_string(),
                backend: self.backend(),
            }),
        }
    }

    /// Every browser has them, although wgpu reports no such feature there.
    pub(super) fn has_external_textures(&self) -> bool {
        self.shared.is_browser || self.features().contains(Features::EXTERNAL_TEXTURE)
    }

    /// What the device can do with `format`, by the rule that wgpu validates with.
    pub(super) fn format_features(&self, format: TextureFormat) -> wgpu::TextureFormatFeatures {
        let guaranteed = format.guaranteed_format_features(self.features());
        let abilities = &self.shared.abilities;
        let Some(adapter) = &abilities.adapter else {
            return guaranteed;
        };
        let specific = adapter.get_texture_format_features(format);
        let (asked, promised) = (
            Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES,
            DownlevelFlags::WEBGPU_TEXTURE_FORMAT_SUPPORT,
        );
        if self.features().contains(asked) || !abilities.downlevel.contains(promised) {
            return specific;
        }
        wgpu::TextureFormatFeatures {
            allowed_usages: guaranteed.allowed_usages & specific.allowed_usages,
            ..guaranteed
        }
    }
}
