//! 64 MiB to the GPU and back.

use anyhow::{Result, ensure};
use bytemuck::{Pod, Zeroable, cast_slice};
use ferroshade::wgpu::{self, BufferUsages};
use ferroshade::{Data, Gpu, prelude::*};

use crate::measure::{Clock, heading};
use crate::raw;

const BYTES: usize = 64 << 20;
/// Both structs take 32 bytes on the GPU.
const LEN: usize = BYTES / 32;
const ROUNDS: usize = 61;

/// Rust and WGSL lay this out alike.
#[shader]
#[derive(Clone, Copy, PartialEq)]
struct Plain {
    position: Vec3f,
    mass: f32,
    velocity: Vec3f,
    id: u32,
}

/// WGSL pads this from 28 bytes to 32.
#[shader]
#[derive(Clone, Copy, PartialEq)]
struct Padded {
    position: Vec3f,
    velocity: Vec3f,
    id: u32,
}

#[derive(Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C)]
struct ForBytemuck {
    position: [f32; 3],
    mass: f32,
    velocity: [f32; 3],
    id: u32,
}

#[derive(PartialEq, encase::ShaderType)]
struct ForEncase {
    position: Triple,
    velocity: Triple,
    id: u32,
}

#[derive(PartialEq)]
struct Triple([f32; 3]);

impl AsRef<[f32; 3]> for Triple {
    fn as_ref(&self) -> &[f32; 3] {
        &self.0
    }
}

impl AsMut<[f32; 3]> for Triple {
    fn as_mut(&mut self) -> &mut [f32; 3] {
        &mut self.0
    }
}

impl From<[f32; 3]> for Triple {
    fn from(parts: [f32; 3]) -> Self {
        Self(parts)
    }
}

encase::impl_vector!(3, Triple, f32; using AsRef AsMut From);

/// Uploads and readbacks of plain and of padded structs.
pub fn transfers() -> Result<()> {
    let gpu = &Gpu::new()?;
    heading(&format!("64 MiB on {}", gpu.info().name), "bytemuck");
    plain(gpu)?;
    heading(&format!("64 MiB on {}", gpu.info().name), "encase");
    padded(gpu)
}

fn elements<T>(make: impl Fn([f32; 3], [f32; 3], u32) -> T) -> Vec<T> {
    (0..LEN as u32)
        .map(|id| make([id as f32, 1.0, 2.0], [3.0, 4.0, -(id as f32)], id))
        .collect()
}

fn plain(gpu: &Gpu) -> Result<()> {
    let ours = elements(|position, velocity, id| Plain {
        position: position.into(),
        mass: 5.0,
        velocity: velocity.into(),
        id,
    });
    let theirs = elements(|position, velocity, id| ForBytemuck {
        position,
        mass: 5.0,
        velocity,
        id,
    });
    let write = |buffer: &wgpu::Buffer| {
        gpu.queue().write_buffer(buffer, 0, cast_slice(&theirs));
        Ok(())
    };
    let read = |buffer: &wgpu::Buffer| raw::read_vec(gpu, buffer);
    measure(gpu, ("plain", 1.05), (&ours, &theirs), write, read)
}

fn padded(gpu: &Gpu) -> Result<()> {
    let ours = elements(|position, velocity, id| Padded {
        position: position.into(),
        velocity: velocity.into(),
        id,
    });
    let theirs = elements(|position, velocity, id| ForEncase {
        position: Triple(position),
        velocity: Triple(velocity),
        id,
    });
    // wgpu's staging memory is write-only, so encase needs bytes of its own. They are kept.
    let mut bytes = vec![0; BYTES];
    let write = |buffer: &wgpu::Buffer| {
        encase::StorageBuffer::new(&mut bytes[..]).write(&theirs)?;
        gpu.queue().write_buffer(buffer, 0, &bytes);
        Ok(())
    };
    let read = |buffer: &wgpu::Buffer| {
        let decode = |bytes: &[u8]| encase::StorageBuffer::new(bytes).create();
        Ok(raw::read(gpu, buffer, decode)??)
    };
    measure(gpu, ("padded", 1.0), (&ours, &theirs), write, read)
}

fn measure<T: Data + PartialEq, U: PartialEq>(
    gpu: &Gpu,
    (name, target): (&str, f64),
    (ours, theirs): (&[T], &[U]),
    mut write: impl FnMut(&wgpu::Buffer) -> Result<()>,
    read: impl Fn(&wgpu::Buffer) -> Result<Vec<U>>,
) -> Result<()> {
    let buffer = gpu.storage_zeroed::<T>(LEN)?;
    let raw_buffer = raw::buffer(gpu, BufferUsages::STORAGE, &vec![0; BYTES]);
    let upload = Clock::Cpu.compare(
        ROUNDS,
        || {
            buffer.write(ours)?;
            Ok(gpu.wait()?)
        },
        || {
            write(&raw_buffer)?;
            gpu.queue().submit([]);
            raw::wait(gpu)
        },
    )?;
    let bytes = |buffer| raw::read_vec::<u32>(gpu, buffer);
    ensure!(
        bytes(buffer.raw())? == bytes(&raw_buffer)?,
        "the two uploads differ"
    );
    ensure!(
        buffer.read()? == ours && read(&raw_buffer)? == theirs,
        "a readback differs from what was uploaded"
    );
    let readback = Clock::Cpu.compare(ROUNDS, || Ok(buffer.read()?), || read(&raw_buffer))?;
    upload.report(&format!("upload of {name} structs"), Some(target));
    readback.report(&format!("readback of {name} structs"), Some(target));
    Ok(())
}
