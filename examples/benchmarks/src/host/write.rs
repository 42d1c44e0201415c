//! Many recorded writes in one submission.

use anyhow::{Result, ensure};
use bytemuck::cast_slice;
use ferroshade::Gpu;
use ferroshade::wgpu::util::StagingBelt;
use ferroshade::wgpu::{BufferSize, BufferUsages};

use crate::measure::{Clock, heading};
use crate::raw;

/// Small writes and large ones, beside a `StagingBelt` that keeps its chunks.
pub fn writes() -> Result<()> {
    let gpu = &Gpu::new()?;
    heading(
        &format!("Recorded writes on {}", gpu.info().name),
        "StagingBelt",
    );
    compare(gpu, "8,000 of 64 bytes", 8000, 16)?;
    compare(gpu, "1,000 of 4 KiB", 1000, 1 << 10)?;
    compare(gpu, "16 of 1 MiB", 16, 1 << 18)
}

/// `count` writes of `len` words each.
fn compare(gpu: &Gpu, what: &str, count: usize, len: usize) -> Result<()> {
    let words = Vec::from_iter(0..(count * len) as u32);
    let buffer = gpu.storage_zeroed::<u32>(words.len())?;
    let ours = || {
        gpu.submit(|commands| {
            let mut parts = words.chunks(len).enumerate();
            parts.try_for_each(|(number, part)| commands.write_at(&buffer, number * len, part))
        })?;
        Ok(gpu.wait()?)
    };

    let raw_buffer = raw::buffer(gpu, BufferUsages::STORAGE, &vec![0; 4 * words.len()]);
    let mut belt = StagingBelt::new(gpu.device().clone(), 1 << 20);
    let size = BufferSize::try_from(4 * len as u64)?;
    let theirs = || {
        raw::submit(gpu, |encoder| {
            for (number, part) in (0..).zip(words.chunks(len)) {
                let mut view = belt.write_buffer(encoder, &raw_buffer, number * size.get(), size);
                view.copy_from_slice(cast_slice(part));
            }
            belt.finish_and_recall_on_submit(encoder);
        });
        raw::wait(gpu)
    };

    let comparison = Clock::Cpu.compare(61, ours, theirs)?;
    ensure!(
        buffer.read()? == words && raw::read_vec::<u32>(gpu, &raw_buffer)? == words,
        "a buffer has the wrong words"
    );
    comparison.report(what, Some(1.1));
    Ok(())
}
