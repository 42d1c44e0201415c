//! The device, and what is cached for it.

use std::any::TypeId;
use std::collections::HashMap;
use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::abilities::Abilities;
use super::bind::{GroupCache, TableBuffers, Values};
use super::buffer::StagingPool;
use super::kernel::Kernel;
use super::queue::Flow;
use super::render::Scratch;
use super::texture::CoverPipelines;
use crate::Error;

/// A device and its queue: the source of every buffer, texture and pipeline.
///
/// Cloning is cheap, and the clones share their caches.
///
/// ```
/// # fn main() -> Result<(), ferroshade::Error> {
/// let gpu = ferroshade::Gpu::new()?;
/// let numbers = gpu.storage(&[1u32, 2, 3])?;
/// assert_eq!(numbers.read()?, [1, 2, 3]);
/// # Ok(())
/// # }
/// ```
#[derive(Clone)]
pub struct Gpu {
    pub(super) shared: Arc<Shared>,
    #[cfg(feature = "checked")]
    pub(super) is_checked: bool,
}

/// Nothing in here holds a [`Gpu`], which would keep the device alive for ever.
pub(super) struct Shared {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub origin: Option<(wgpu::Instance, wgpu::Adapter)>,
    pub features: wgpu::Features,
    pub limits: wgpu::Limits,
    pub is_browser: bool,
    pub abilities: Abilities,
    /// For a browser and wgpu 30, whose devices cannot be asked.
    pub lost: Arc<AtomicBool>,
    pub flow: Mutex<Flow>,
    pub groups: Mutex<GroupCache>,
    /// The latest pipeline of each compute shader, checked and not.
    pub kernels: Mutex<HashMap<(TypeId, bool), Arc<Kernel>>>,
    pub scratch: Mutex<Scratch>,
    pub covers: Mutex<CoverPipelines>,
    pub values: Mutex<Values>,
    pub tables: Mutex<TableBuffers>,
    pub staging: StagingPool,
    pub driver_cache: Mutex<Option<wgpu::PipelineCache>>,
    pub nearest: OnceLock<wgpu::Sampler>,
    #[cfg(feature = "checked")]
    pub log: OnceLock<Arc<super::checked::Log>>,
    #[cfg(all(feature = "hot-reload", not(target_family = "wasm")))]
    pub edits: Arc<super::reload::Edits>,
}

/// Locks a cache. A panic elsewhere leaves every one of them usable.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Gpu {
    /// Uses a device that your program already has.
    ///
    /// Its error handler and its device-lost callback stay yours. Call this once and clone the
    /// result, so that pipelines and bind groups are cached in one place.
    pub fn from_device(device: wgpu::Device, queue: wgpu::Queue) -> Self {
        Self::wrap(device, queue, None)
    }

    /// As [`Gpu::from_device`], with the instance and the adapter that the device came from, which a
    /// [`Surface`](crate::Surface) needs.
    pub fn from_wgpu(
        instance: wgpu::Instance,
        adapter: wgpu::Adapter,
        device: wgpu::Device,
        queue: wgpu::Queue,
    ) -> Self {
        Self::wrap(device, queue, Some((instance, adapter)))
    }

    fn wrap(
        device: wgpu::Device,
        queue: wgpu::Queue,
        origin: Option<(wgpu::Instance, wgpu::Adapter)>,
    ) -> Self {
        let gpu = Self::assemble(device, queue, origin);
        #[cfg(all(target_family = "wasm", not(target_os = "emscripten")))]
        gpu.watch_device();
        gpu
    }

    pub(super) fn assemble(
        device: wgpu::Device,
        queue: wgpu::Queue,
        origin: Option<(wgpu::Instance, wgpu::Adapter)>,
    ) -> Self {
        let shared = Shared {
            features: device.features(),
            limits: device.limits(),
            is_browser: device.adapter_info().backend == wgpu::Backend::BrowserWebGpu,
            abilities: Abilities::of(&device, origin.as_ref().map(|(_, adapter)| adapter)),
            device,
            queue,
            origin,
            lost: Arc::default(),
            flow: Mutex::default(),
            groups: Mutex::default(),
            kernels: Mutex::default(),
            scratch: Mutex::default(),
            covers: Mutex::default(),
            values: Mutex::default(),
            tables: Mutex::default(),
            staging: Arc::default(),
            driver_cache: Mutex::default(),
            nearest: OnceLock::new(),
            #[cfg(feature = "checked")]
            log: OnceLock::new(),
            #[cfg(all(feature = "hot-reload", not(target_family = "wasm")))]
            edits: Arc::default(),
        };
        Self {
            shared: Arc::new(shared),
            #[cfg(feature = "checked")]
            is_checked: false,
        }
    }

    /// The wgpu device.
    pub fn device(&self) -> &wgpu::Device {
        &self.shared.device
    }

    /// The wgpu queue.
    pub fn queue(&self) -> &wgpu::Queue {
        &self.shared.queue
    }

    /// The name, driver and backend of the adapter.
    pub fn info(&self) -> wgpu::AdapterInfo {
        self.device().adapter_info()
    }

    /// The optional features that the device has.
    pub fn features(&self) -> wgpu::Features {
        self.shared.features
    }

    /// The limits of the device.
    pub fn limits(&self) -> &wgpu::Limits {
        &self.shared.limits
    }

    /// Whether the device has been lost or destroyed.
    pub fn is_lost(&self) -> bool {
        #[cfg(not(target_family = "wasm"))]
        if let Some(is_lost) = super::version::is_lost(self.device()) {
            return is_lost;
        }
        self.shared.lost.load(Ordering::Relaxed)
    }

    /// Lets the commands from here on run the shaders that have been saved by now.
    #[inline]
    pub(super) fn take_up_edits(&self) {
        #[cfg(all(feature = "hot-reload", not(target_family = "wasm")))]
        self.shared.edits.take_up();
    }

    pub(super) fn driver_cache(&self) -> Option<wgpu::PipelineCache> {
        lock(&self.shared.driver_cache).clone()
    }

    pub(super) fn check_alive(&self) -> Result<(), Error> {
        if self.is_lost() {
            return Err(Error::DeviceLost);
        }
        Ok(())
    }

    /// Whether `other` is a clone of this one.
    #[inline]
    pub(super) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.shared, &other.shared)
    }

    /// Fails unless `what`, which was made from `owner`, belongs to this device.
    #[inline]
    pub(super) fn check_owns(&self, owner: &Self, what: fmt::Arguments<'_>) -> Result<(), Error> {
        if self.is(owner) || self.device() == owner.device() {
            return Ok(());
        }
        let what = what.to_string();
        Err(Error::WrongDevice { what })
    }

    /// Fails unless this device made `what`, a wgpu object that `mention` records a use of. wgpu
    /// has no direct way to ask.
    pub(super) fn check_made(
        &self,
        what: &str,
        mention: impl FnOnce(&mut wgpu::CommandEncoder),
    ) -> Result<(), Error> {
        let mut encoder = self.encoder("probe");
        mention(&mut encoder);
        let finished = self.catch(|| Ok(encoder.finish()));
        finished
            .map(drop)
            .map_err(|error| error.or_wrong_device(what))
    }

    /// Runs `work`, and returns what wgpu found wrong with it, which would otherwise be a panic.
    ///
    /// A browser reports errors later, to the device's handler or its console, so a scope there
    /// would only hide them.
    pub(super) fn catch<R>(&self, work: impl FnOnce() -> Result<R, Error>) -> Result<R, Error> {
        self.check_alive()?;
        if self.shared.is_browser {
            return work();
        }
        let outer = self
            .device()
            .push_error_scope(wgpu::ErrorFilter::OutOfMemory);
        let inner = self
            .device()
            .push_error_scope(wgpu::ErrorFilter::Validation);
        let result = work();
        let (invalid, out_of_memory) = (self.popped(inner), self.popped(outer));
        // wgpu reports nothing about a device that is lost.
        self.check_alive()?;
        out_of_memory.or(invalid).map_or(result, Err)
    }

    /// The error in a scope of a native device, which knows it at once.
    fn popped(&self, scope: wgpu::ErrorScopeGuard) -> Option<Error> {
        use std::task::{Context, Poll, Waker};

        let mut context = Context::from_waker(Waker::noop());
        match std::pin::pin!(scope.pop()).poll(&mut context) {
            Poll::Ready(Some(wgpu::Error::OutOfMemory { .. })) => Some(Error::OutOfMemory),
            Poll::Ready(Some(error)) => {
                let (error, backend) =
                    (super::wording::sentence(&error.to_string()), self.backend());
                Some(Error::invalid(format!(
                    "{error} (on the {backend} back end)"
                )))
            }
            Poll::Ready(None) | Poll::Pending => None,
        }
    }

    /// As [`Self::catch`], for work that compiles a shader.
    ///
    /// It runs on a stack of its own: unoptimised, wgpu's compiler overflows a thread's usual 2 MiB
    /// on nesting that every browser accepts.
    #[cfg(not(target_family = "wasm"))]
    pub(super) fn catch_compiling<R: Send>(
        &self,
        work: impl FnOnce() -> Result<R, Error> + Send,
    ) -> Result<R, Error> {
        let compile = || {
            let scope = self.device().push_error_scope(wgpu::ErrorFilter::Internal);
            let result = self.catch(work);
            self.popped(scope).map_or(result, Err)
        };
        std::thread::scope(|scope| {
            let builder = std::thread::Builder::new().stack_size(64 << 20);
            let thread = builder.spawn_scoped(scope, compile).map_err(|error| {
                Error::invalid(format!(
                    "no thread could be started to compile a shader: {error}"
                ))
            })?;
            thread
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }

    /// As [`Self::catch`]; the browser does the compiling.
    #[cfg(target_family = "wasm")]
    pub(super) fn catch_compiling<R>(
        &self,
        work: impl FnOnce() -> Result<R, Error>,
    ) -> Result<R, Error> {
        self.catch(work)
    }
}

impl Error {
    /// This error, unless it is wgpu's complaint that `what` belongs to another device.
    pub(super) fn or_wrong_device(self, what: &str) -> Self {
        match self {
            Self::Invalid { message } if message.contains("doesn't match Device") => {
                let what = what.to_owned();
                Self::WrongDevice { what }
            }
            other => other,
        }
    }
}

impl fmt::Debug for Gpu {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Gpu").field(&self.info().name).finish()
    }
}
