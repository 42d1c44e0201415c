//! Turns a count of invocations into a dispatch.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock};

use super::bind::{Arguments, Binder, Given, Signature, Surplus};
use super::buffer::RawBuffer;
use super::device::lock;
use super::gl::StandIns;
use super::program::{self, Program};
use super::resource::unique_id;
use crate::{Error, Gpu, invocations};

/// How large a dispatch is.
#[derive(Clone, Copy)]
pub(super) enum Count<'a> {
    Invocations([u32; 3]),
    Indirect(&'a RawBuffer),
}

/// What is set in a compute pass.
#[derive(Default)]
pub(super) struct PassState {
    pub recording: u64,
    binder: Binder,
    /// The kernel whose plain pipeline is set, or 0.
    kernel: u64,
}

impl PassState {
    pub fn new(recording: u64) -> Self {
        Self {
            recording,
            ..Self::default()
        }
    }
}

/// The untyped part of a [`ComputePipeline`](crate::ComputePipeline).
pub(super) struct Kernel {
    id: u64,
    pub program: Program,
    signature: Signature,
    pub size: [u32; 3],
    plain: wgpu::ComputePipeline,
    /// The pipeline for the user to bind, where `plain` has its tables in a buffer.
    raw: OnceLock<wgpu::ComputePipeline>,
    /// Pipelines for buffers with a surplus, and for folded dispatches.
    variants: Mutex<HashMap<(Surplus, bool), wgpu::ComputePipeline>>,
    fold: Mutex<Option<FoldCount>>,
    #[cfg(all(feature = "hot-reload", not(target_family = "wasm")))]
    pub successor: super::reload::Successor<Self>,
}

/// The bind group that tells a folded dispatch how many of its workgroups are wanted.
#[derive(Clone)]
struct FoldCount {
    count: u32,
    number: u32,
    layout: wgpu::BindGroupLayout,
    group: wgpu::BindGroup,
}

impl Kernel {
    pub fn new(gpu: &Gpu, program: Program, size: [u32; 3]) -> Result<Self, Error> {
        let signature = Signature::new(gpu, &[&program], false)?;
        check_workgroup(gpu.limits(), &program, size)?;
        Ok(Self {
            id: unique_id(),
            plain: create(gpu, &program, &signature, &Surplus::new(), None)?,
            program,
            signature,
            size,
            raw: OnceLock::new(),
            variants: Mutex::default(),
            fold: Mutex::default(),
            #[cfg(all(feature = "hot-reload", not(target_family = "wasm")))]
            successor: Default::default(),
        })
    }

    /// A pipeline that needs no buffer for its tables or its checks. If the driver refuses that one, the
    /// user gets the other, and wgpu's error when it is used.
    pub fn raw(&self, gpu: &Gpu) -> &wgpu::ComputePipeline {
        if self.signature.tables.is_empty() && self.program.checked.is_none() {
            return &self.plain;
        }
        self.raw.get_or_init(|| {
            let program = self.program.unchecked(gpu);
            Signature::without_tables(gpu, &[&program])
                .and_then(|signature| create(gpu, &program, &signature, &Surplus::new(), None))
                .unwrap_or_else(|_| self.plain.clone())
        })
    }

    /// This kernel with the latest edit of its shader, if that has one.
    #[inline]
    pub fn edited(&self, gpu: &Gpu) -> Option<Arc<Self>> {
        #[cfg(all(feature = "hot-reload", not(target_family = "wasm")))]
        return (self.successor).get(gpu, &self.program, None, |program, _| {
            Self::new(gpu, program, self.size)
        });
        #[cfg(not(all(feature = "hot-reload", not(target_family = "wasm"))))]
        {
            let _ = gpu;
            None
        }
    }

    /// Lends `then` the `arguments` as a binder takes them, and the stand-ins that they need.
    #[inline]
    pub fn give(
        &self,
        gpu: &Gpu,
        arguments: &Arguments<'_>,
        then: impl FnOnce(&Given<'_>, &StandIns) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let given = Given {
            signature: &self.signature,
            stages: &[arguments],
            immediate: arguments.immediate,
        };
        then(&given, &StandIns::new(gpu, &given, None)?)
    }

    pub fn dispatch(
        &self,
        gpu: &Gpu,
        (pass, state): (&mut wgpu::ComputePass<'_>, &mut PassState),
        (given, stand_ins): (&Given<'_>, &StandIns),
        count: Count<'_>,
    ) -> Result<(), Error> {
        let set = |number, group: &_, offsets: &_| pass.set_bind_group(number, group, offsets);
        let surplus = state
            .binder
            .bind((gpu, state.recording), given, stand_ins, set)?;
        let ([x, y, z], fold) = match count {
            Count::Invocations(extent) if extent.contains(&0) => return Ok(()),
            Count::Invocations(extent) => {
                self.grid(gpu, invocations::workgroups(extent, self.size))?
            }
            Count::Indirect(buffer) => {
                buffer.enlist_indirect(gpu, state.recording)?;
                ([0; 3], None)
            }
        };
        if !surplus.is_empty() || fold.is_some() {
            pass.set_pipeline(&self.variant(gpu, surplus, fold.as_ref())?);
            state.kernel = 0;
        } else if std::mem::replace(&mut state.kernel, self.id) != self.id {
            pass.set_pipeline(&self.plain);
        }
        if let Some(fold) = fold {
            pass.set_bind_group(fold.number, &fold.group, &[]);
            state.binder.forget(fold.number);
        }
        if self.signature.hidden.immediates.native_size() > 0 {
            pass.set_immediates(0, given.immediate);
        }
        match count {
            Count::Invocations(_) => pass.dispatch_workgroups(x, y, z),
            Count::Indirect(buffer) => {
                pass.dispatch_workgroups_indirect(&buffer.buffer, buffer.offset)
            }
        }
        Ok(())
    }

    /// The workgroups to dispatch for `wanted`, and the count to stop at if those are more.
    #[inline]
    fn grid(&self, gpu: &Gpu, wanted: [u32; 3]) -> Result<([u32; 3], Option<FoldCount>), Error> {
        let limit = gpu.limits().max_compute_workgroups_per_dimension;
        let most = wanted[0].max(wanted[1]).max(wanted[2]);
        if most <= limit {
            return Ok((wanted, None));
        }
        let rows = most.div_ceil(limit.max(1));
        let can_fold = self.program.compiled.fold.is_some() && wanted[1..] == [1, 1];
        // Rows of workgroups keep the order of linear indices only if each workgroup is one row.
        if !can_fold || self.size[1..] != [1, 1] {
            Error::check_limit("max_compute_workgroups_per_dimension", most, limit)?;
        }
        let square = u64::from(limit).pow(2);
        Error::check_limit(
            "max_compute_workgroups_per_dimension, squared",
            most,
            square,
        )?;
        let invocations = u64::from(most) * u64::from(self.size[0]);
        Error::check_limit("invocations with a 32-bit index", invocations, 1u64 << 32)?;
        // A grid that fits exactly needs no guard, and so no second pipeline.
        if let Some(rows) = (rows..=limit)
            .take(1024)
            .find(|&rows| most.is_multiple_of(rows))
        {
            return Ok(([most / rows, rows, 1], None));
        }
        Ok((
            [most.div_ceil(rows), rows, 1],
            Some(self.fold_count(gpu, most)?),
        ))
    }

    #[cold]
    fn fold_count(&self, gpu: &Gpu, count: u32) -> Result<FoldCount, Error> {
        let mut latest = lock(&self.fold);
        if let Some(fold) = latest.as_ref().filter(|fold| fold.count == count) {
            return Ok(fold.clone());
        }
        let number = (0..)
            .find(|&n| self.signature.slots.iter().all(|slot| slot.number != n))
            .unwrap_or(0);
        gpu.check_group_number(number)?;
        let layout =
            gpu.group_layout(&FOLD_GROUP, wgpu::ShaderStages::COMPUTE, "workgroup count")?;
        let group = layout.bind(gpu, &[gpu.uniform(&count)?.resource()], &[])?;
        let layout = layout.raw;
        Ok(latest
            .insert(FoldCount {
                count,
                number,
                layout,
                group,
            })
            .clone())
    }

    #[cold]
    fn variant(
        &self,
        gpu: &Gpu,
        surplus: Surplus,
        fold: Option<&FoldCount>,
    ) -> Result<wgpu::ComputePipeline, Error> {
        let key = (surplus, fold.is_some());
        let mut variants = lock(&self.variants);
        if let Some(pipeline) = variants.get(&key) {
            return Ok(pipeline.clone());
        }
        let pipeline = create(gpu, &self.program, &self.signature, &key.0, fold)?;
        variants.insert(key, pipeline.clone());
        Ok(pipeline)
    }
}

const FOLD_GROUP: crate::reflect::Group = {
    use crate::reflect::{Binding, Group, Kind};

    const COUNT: Kind = Kind::Uniform(<u32 as crate::Data>::LAYOUT);
    Group::loose(0, &[Binding::new("count", "u32", 0, COUNT, false)])
};

fn check_workgroup(limits: &wgpu::Limits, program: &Program, size: [u32; 3]) -> Result<(), Error> {
    if size.contains(&0) {
        return Err(Error::invalid(format!(
            "the workgroup size of `{}` is {size:?}; every part must be at least 1",
            program.name()
        )));
    }
    macro_rules! check {
        ($($limit:ident: $value:expr,)*) => {
            $(Error::check_limit(stringify!($limit), $value, limits.$limit)?;)*
        };
    }
    check! {
        max_compute_workgroup_size_x: size[0],
        max_compute_workgroup_size_y: size[1],
        max_compute_workgroup_size_z: size[2],
        max_compute_invocations_per_workgroup: size.iter().map(|&n| u64::from(n)).product::<u64>(),
        max_compute_workgroup_storage_size: program.compiled.workgroup_bytes,
    }
    Ok(())
}

fn create(
    gpu: &Gpu,
    program: &Program,
    signature: &Signature,
    surplus: &Surplus,
    fold: Option<&FoldCount>,
) -> Result<wgpu::ComputePipeline, Error> {
    gpu.catch_compiling(|| {
        let module = program.module(gpu, signature, surplus, fold.map(|fold| fold.number));
        let layout = signature.layout(gpu, fold.map(|fold| (fold.number, &fold.layout)));
        Ok(gpu
            .device()
            .create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: Some(program.name()),
                layout: Some(&layout),
                module: &module,
                entry_point: Some(program.compiled.name),
                compilation_options: program::options(&program.named_constants()),
                cache: gpu.driver_cache().as_ref(),
            }))
    })
}
