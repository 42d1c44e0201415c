//! Compute pipelines.

use std::any::TypeId;
use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use super::device::lock;
use super::kernel::{Count, Kernel, PassState};
use super::program::Program;
use crate::prelude::DispatchArgs;
use crate::{Commands, ComputeShader, Entry, Error, Gpu, Invocations, Pending, StorageBuffer};

/// A compute shader that is ready to run. `f::pipeline(&gpu)` makes one; cloning is cheap.
///
/// ```
/// # use ferroshade::{Gpu, prelude::*};
/// #[shader]
/// #[compute(workgroup_size(64))]
/// fn add(#[builtin(global_invocation_index)] i: usize, #[uniform] step: &u32, #[storage] x: &mut [u32]) {
///     if i < x.len() {
///         x[i] += step;
///     }
/// }
///
/// # fn main() -> Result<(), ferroshade::Error> {
/// # let gpu = Gpu::new()?;
/// let (step, x) = (&gpu.uniform(&10)?, &mut gpu.storage(&[1, 2, 3])?);
/// let pipeline = add::pipeline(&gpu)?;
/// pipeline.run(add::Bindings { step, x }, 3)?;
/// assert_eq!(x.read()?, [11, 12, 13]);
/// # Ok(())
/// # }
/// ```
pub struct ComputePipeline<S> {
    gpu: Gpu,
    kernel: Arc<Kernel>,
    shader: PhantomData<fn() -> S>,
}

impl Gpu {
    /// The pipeline for `entry`, which is `f::ENTRY`. The latest one of each shader is cached.
    ///
    /// # Errors
    /// If the device lacks a feature that the shader needs, or the shader is over a limit.
    pub fn compute_pipeline<S: ComputeShader>(
        &self,
        entry: &Entry<S>,
    ) -> Result<ComputePipeline<S>, Error> {
        let size = entry.workgroup_size().unwrap_or_default();
        Ok(ComputePipeline {
            gpu: self.clone(),
            kernel: self.kernel(TypeId::of::<S>(), entry.program(self)?, size)?,
            shader: PhantomData,
        })
    }

    /// As [`Gpu::compute_pipeline`], but the driver compiles it on another thread. On OpenGL, which
    /// cannot, it is compiled before this returns.
    pub fn prepare_compute<S: ComputeShader>(
        &self,
        entry: &Entry<S>,
    ) -> Pending<ComputePipeline<S>> {
        let (gpu, entry) = (self.clone(), entry.clone());
        self.in_background(move || gpu.compute_pipeline(&entry))
    }

    fn kernel(&self, key: TypeId, program: Program, size: [u32; 3]) -> Result<Arc<Kernel>, Error> {
        self.check_alive()?;
        let key = (key, program.checked.is_some());
        let bits = |program: &Program| {
            program
                .constants
                .iter()
                .map(|c| c.1.to_bits())
                .collect::<Vec<_>>()
        };
        if let Some(kernel) = lock(&self.shared.kernels).get(&key)
            && bits(&kernel.program) == bits(&program)
        {
            return Ok(Arc::clone(kernel));
        }
        let kernel = Arc::new(Kernel::new(self, program, size)?);
        lock(&self.shared.kernels).insert(key, Arc::clone(&kernel));
        Ok(kernel)
    }
}

impl<S: ComputeShader> ComputePipeline<S> {
    /// Submits one dispatch of at least `invocations`, in whole workgroups, and does not wait for it.
    ///
    /// A count along x alone may need more workgroups than one dimension allows, if the shader uses
    /// `global_invocation_index` or `workgroup_index` and none of the vector ids. For many
    /// dispatches, [`Gpu::submit`] is quicker.
    ///
    /// # Errors
    /// If the count is over a limit, a resource belongs to another device or has the wrong length,
    /// or the device is lost.
    pub fn run(
        &self,
        bindings: S::Bindings<'_>,
        invocations: impl Invocations,
    ) -> Result<(), Error> {
        let name = self.kernel.program.name();
        self.gpu
            .submit_as(name, |commands| commands.run(self, bindings, invocations))
    }

    /// As [`ComputePipeline::run`], with the count of workgroups in a buffer. The GPU skips a
    /// dispatch whose count is over the limit.
    ///
    /// # Errors
    /// As for [`ComputePipeline::run`].
    pub fn run_indirect(
        &self,
        bindings: S::Bindings<'_>,
        workgroups: &StorageBuffer<DispatchArgs>,
    ) -> Result<(), Error> {
        let name = self.kernel.program.name();
        self.gpu.submit_as(name, |commands| {
            commands.run_indirect(self, bindings, workgroups)
        })
    }

    /// Records one dispatch into a pass of your own, replacing its pipeline and bind groups.
    ///
    /// # Errors
    /// As for [`ComputePipeline::run`]. What only wgpu can see, it reports when the encoder finishes.
    pub fn record(
        &self,
        pass: &mut wgpu::ComputePass<'_>,
        bindings: S::Bindings<'_>,
        invocations: impl Invocations,
    ) -> Result<(), Error> {
        self.gpu.check_alive()?;
        let count = Count::Invocations(invocations.extent()?);
        let gpu = &self.gpu;
        gpu.take_up_edits();
        let edited = self.kernel.edited(gpu);
        let kernel = edited.as_ref().unwrap_or(&self.kernel);
        S::arguments(&bindings, |arguments| {
            kernel.give(gpu, arguments, |given, stand_ins| {
                stand_ins.fill(gpu, None)?;
                let pass = (pass, &mut PassState::default());
                kernel.dispatch(gpu, pass, (given, stand_ins), count)
            })
        })?;
        gpu.flush_values()
    }

    #[inline]
    pub(super) fn dispatch(
        &self,
        commands: &mut Commands<'_>,
        bindings: &S::Bindings<'_>,
        count: Count<'_>,
    ) -> Result<(), Error> {
        let name = self.kernel.program.name();
        commands
            .gpu
            .check_owns(&self.gpu, format_args!("the pipeline of `{name}`"))?;
        let edited = self.kernel.edited(&self.gpu);
        S::arguments(bindings, |arguments| {
            commands.dispatch(edited.as_ref().unwrap_or(&self.kernel), arguments, count)
        })
    }
}

impl<S> ComputePipeline<S> {
    /// The size of one workgroup, with overridable constants applied.
    pub fn workgroup_size(&self) -> [u32; 3] {
        self.kernel.size
    }

    /// The wgpu pipeline. Its layout has the bindings that the runtime adds for what the device lacks.
    /// It is neither checked nor reloaded.
    pub fn raw(&self) -> &wgpu::ComputePipeline {
        self.kernel.raw(&self.gpu)
    }
}

impl<S> Clone for ComputePipeline<S> {
    fn clone(&self) -> Self {
        Self {
            gpu: self.gpu.clone(),
            kernel: Arc::clone(&self.kernel),
            shader: PhantomData,
        }
    }
}

impl<S> fmt::Debug for ComputePipeline<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ComputePipeline({})", self.kernel.program.name())
    }
}
