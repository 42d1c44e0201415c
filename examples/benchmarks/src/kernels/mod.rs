//! The rows about run time: each kernel in Rust, beside the same algorithm in hand-written WGSL.
//!
//! Both sides go through the same wgpu calls, with the same buffers, so only the WGSL differs.

mod blur;
mod bytes;
mod chain;
mod doubles;
mod glam_twin;
mod histogram;
mod imported;
mod matmul;
mod nbody;
mod pcg;
mod reduce;
mod saxpy;
mod scan;
mod trace;

use anyhow::{Context, Result, ensure};
use bytemuck::{NoUninit, cast_slice};
use ferroshade::{Entry, EntryPoint, Gpu, wgpu};
use wgpu::BufferUsages;

use crate::measure::{Comparison, heading, report};
use crate::raw;
pub use imported::imports;

/// One build of a shader can run a tenth faster or slower than the next build of the same text, so
/// each side takes turns among several.
const BUILDS: usize = 12;
const ROUNDS_FOR_A_BUILD: usize = 20;

/// Two shaders with one interface, and the data to run them on.
struct Kernel {
    name: &'static str,
    ours: &'static str,
    by_hand: &'static str,
    /// The first bindings.
    inputs: Vec<(BufferUsages, Vec<u8>)>,
    /// What the last binding starts as.
    output: Output,
    workgroups: [u32; 2],
}

enum Output {
    /// Integers, which have to be equal.
    Words(Vec<u32>),
    /// Floats, which may differ by rounding.
    Floats(Vec<f32>),
}

fn common() -> Result<[Kernel; 8]> {
    Ok([
        saxpy::kernel(),
        reduce::kernel(),
        scan::kernel(),
        matmul::kernel(),
        blur::kernel(),
        trace::kernel()?,
        nbody::kernel(),
        histogram::kernel(),
    ])
}

/// The kernels, on every adapter.
pub fn kernels() -> Result<()> {
    let kernels = common()?;
    for gpu in raw::all_gpus()? {
        heading(&format!("Kernels on {}", gpu.info().name), "by hand");
        let mut product = 1.0;
        for kernel in &kernels {
            product *= kernel.measure(&gpu)?.ratio;
        }
        let mean = product.powf(1.0 / kernels.len() as f64);
        report("geometric mean", ["", ""], mean, Some(1.0));
    }
    Ok(())
}

/// An iterator chain, on every adapter.
pub fn iterators() -> Result<()> {
    for gpu in raw::all_gpus()? {
        heading(&format!("Iterators on {}", gpu.info().name), "by hand");
        chain::kernel().measure(&gpu)?;
    }
    Ok(())
}

/// A kernel in glam beside the same in the prelude, on every adapter.
pub fn glam() -> Result<()> {
    for gpu in raw::all_gpus()? {
        heading(&format!("glam on {}", gpu.info().name), "the prelude");
        let kernel = glam_twin::kernel();
        kernel
            .compare(&gpu, BUILDS, ROUNDS_FOR_A_BUILD * BUILDS)?
            .report(kernel.name, Some(1.02));
    }
    Ok(())
}

/// The scalars that WGSL lacks, on every adapter.
pub fn scalars() -> Result<()> {
    for gpu in raw::all_gpus()? {
        heading(&format!("Scalars on {}", gpu.info().name), "by hand");
        let has = |feature| gpu.features().contains(feature);
        let has_int64 = has(wgpu::Features::SHADER_INT64);
        let mut kernels = vec![
            pcg::portable(),
            pcg::ranged(),
            bytes::single(),
            bytes::chunked(),
        ];
        kernels.extend(has_int64.then(pcg::native));
        for kernel in kernels {
            kernel.measure(&gpu)?;
        }
        for kernel in doubles::kernels(has_int64, has(wgpu::Features::SHADER_F64)) {
            kernel.compare(&gpu, 1, 5)?.report(kernel.name, None);
        }
    }
    Ok(())
}

/// The text that the runtime gives a device with 64-bit integers.
fn native_text<S: EntryPoint>(_: Entry<S>) -> &'static str {
    S::COMPILED.native.unwrap_or(S::COMPILED).wgsl
}

impl Kernel {
    fn measure(&self, gpu: &Gpu) -> Result<Comparison> {
        let comparison = self.compare(gpu, BUILDS, ROUNDS_FOR_A_BUILD * BUILDS)?;
        comparison.report(self.name, Some(1.05));
        Ok(comparison)
    }

    fn compare(&self, gpu: &Gpu, builds: usize, rounds: usize) -> Result<Comparison> {
        let start = self.output.bytes();
        let output = raw::buffer(gpu, BufferUsages::STORAGE, start);
        let inputs = self.inputs.iter();
        let inputs: Vec<_> = inputs
            .map(|(usage, bytes)| raw::buffer(gpu, *usage, bytes))
            .collect();
        let build = |wgsl| {
            let pipeline = raw::compute_pipeline(gpu, wgsl);
            let layout = pipeline.get_bind_group_layout(0);
            let group = raw::bind_group(gpu, &layout, inputs.iter().chain([&output]));
            move || {
                raw::dispatch(gpu, &pipeline, &group, self.workgroups);
                raw::wait(gpu)
            }
        };
        let (ours, by_hand): (Vec<_>, Vec<_>) = (0..builds)
            .map(|_| (build(self.ours), build(self.by_hand)))
            .unzip();
        let result = |run: &dyn Fn() -> Result<()>| {
            gpu.queue().write_buffer(&output, 0, start);
            run()?;
            raw::read_vec(gpu, &output)
        };
        for (ours, by_hand) in ours.iter().zip(&by_hand) {
            self.output
                .check(&result(ours)?, &result(by_hand)?)
                .context(self.name)?;
        }
        let [ours, by_hand] = [ours, by_hand].map(|mut builds| {
            move || {
                builds.rotate_left(1);
                builds[0]()
            }
        });
        raw::clock(gpu).compare(rounds, ours, by_hand)
    }
}

impl Output {
    fn bytes(&self) -> &[u8] {
        match self {
            Self::Words(words) => cast_slice(words),
            Self::Floats(floats) => cast_slice(floats),
        }
    }

    fn check(&self, ours: &[u32], theirs: &[u32]) -> Result<()> {
        ensure!(cast_slice::<_, u8>(ours) != self.bytes(), "nothing changed");
        for (index, (&a, &b)) in ours.iter().zip(theirs).enumerate() {
            match self {
                Self::Words(_) => ensure!(a == b, "word {index} is {a}, but {b} by hand"),
                Self::Floats(_) => {
                    let [a, b] = [a, b].map(f32::from_bits);
                    let is_close = (a - b).abs() <= 1e-4 * b.abs().max(1.0);
                    ensure!(is_close, "float {index} is {a}, but {b} by hand");
                }
            }
        }
        Ok(())
    }
}

fn uniform<T: NoUninit>(values: &[T]) -> (BufferUsages, Vec<u8>) {
    (BufferUsages::UNIFORM, cast_slice(values).to_vec())
}

fn storage<T: NoUninit>(values: &[T]) -> (BufferUsages, Vec<u8>) {
    (BufferUsages::STORAGE, cast_slice(values).to_vec())
}

/// Scattered integers below 65,536.
fn words(len: u32) -> Vec<u32> {
    let scatter = |i: u32| i.wrapping_mul(0x9e37_79b9);
    (0..len)
        .map(|i| scatter(scatter(i) ^ scatter(i) >> 15) >> 16)
        .collect()
}

/// Scattered floats in `0.0..1.0`.
fn floats(len: u32) -> Vec<f32> {
    words(len).iter().map(|&n| n as f32 / 65536.0).collect()
}
