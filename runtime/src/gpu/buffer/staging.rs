//! The memory that recorded writes are copied from.
//!
//! wgpu's `StagingBelt` does the same, but it panics where memory runs out or the device is lost.

use std::sync::{Arc, Mutex};

use wgpu::{BufferUsages, WriteOnly};

use crate::gpu::device::lock;
use crate::{Error, Gpu};

/// The chunks of one recording double in size between these, unless one write needs more.
const SMALLEST: u64 = 16 << 10;
const LARGEST: u64 = 1 << 20;
/// The most memory that is kept for later recordings.
const KEPT: u64 = 64 << 20;

/// The chunks that the GPU is done with. They are mapped.
pub(in crate::gpu) type StagingPool = Arc<Mutex<Vec<wgpu::Buffer>>>;

/// Writes all the bytes of some mapped memory.
pub(super) type Fill<'a> = &'a dyn Fn(WriteOnly<'_, [u8]>) -> Result<(), Error>;

/// The chunks of one recording.
#[derive(Default)]
pub(in crate::gpu) struct Staging {
    /// The chunk that writes go to, its memory, and how much of that they have taken.
    open: Option<(wgpu::Buffer, wgpu::BufferViewMut, u64)>,
    closed: Vec<wgpu::Buffer>,
}

impl Staging {
    /// Stages the `size` bytes that `fill` writes, and says where they are.
    #[inline]
    pub(super) fn push(
        &mut self,
        gpu: &Gpu,
        size: u64,
        fill: Fill<'_>,
    ) -> Result<(&wgpu::Buffer, u64), Error> {
        let (room, used) = self
            .open
            .as_ref()
            .map_or((0, 0), |open| (open.1.len() as u64, open.2));
        if used + size > room {
            self.close();
        }
        let (chunk, memory, used) = match &mut self.open {
            Some(open) => open,
            none => {
                // Sizes are rounded, so that a later recording finds a chunk that fits.
                let rounded = size.next_multiple_of(size.next_power_of_two().div_ceil(8));
                let chunk = chunk(gpu, (2 * room).clamp(SMALLEST, LARGEST).max(rounded), size)?;
                // A chunk is unmapped behind our back only by the end of its device.
                let memory = chunk
                    .get_mapped_range_mut(..)
                    .map_err(|_| Error::DeviceLost)?;
                none.insert((chunk, memory, 0))
            }
        };
        let start = *used;
        fill(memory.slice(start as usize..(start + size) as usize))?;
        *used += size;
        Ok((chunk, start))
    }

    fn close(&mut self) {
        if let Some((chunk, memory, _)) = self.open.take() {
            drop(memory);
            chunk.unmap();
            self.closed.push(chunk);
        }
    }

    /// Readies the chunks for the submission of `encoder`, after which they go back to the pool.
    pub fn finish(&mut self, gpu: &Gpu, encoder: &wgpu::CommandEncoder) {
        self.close();
        for chunk in self.closed.drain(..).filter(|chunk| chunk.size() <= KEPT) {
            let (pool, mapped) = (Arc::downgrade(&gpu.shared.staging), chunk.clone());
            encoder.map_buffer_on_submit(&chunk, wgpu::MapMode::Write, .., move |outcome| {
                let Some(pool) = pool.upgrade().filter(|_| outcome.is_ok()) else {
                    return;
                };
                let mut pool = lock(&pool);
                pool.push(mapped);
                let mut total: u64 = pool.iter().map(wgpu::Buffer::size).sum();
                while total > KEPT {
                    total -= pool.remove(0).size();
                }
            });
        }
    }
}

/// A mapped chunk of about `wanted` bytes, and of `needed` at the least.
#[cold]
fn chunk(gpu: &Gpu, wanted: u64, needed: u64) -> Result<wgpu::Buffer, Error> {
    let size = wanted.min(gpu.limits().max_buffer_size & !3).max(needed);
    gpu.stage(size)?;
    let mut pool = lock(&gpu.shared.staging);
    let fits = |chunk: &wgpu::Buffer| (size..2 * size).contains(&chunk.size());
    if let Some(at) = pool.iter().rposition(fits) {
        return Ok(pool.remove(at));
    }
    drop(pool);
    gpu.allocate(
        "upload",
        size,
        BufferUsages::MAP_WRITE | BufferUsages::COPY_SRC,
        true,
    )
}
