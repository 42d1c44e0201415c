//! Adds one Ferroshade kernel to a program that has its own wgpu device, buffers and encoder.

use anyhow::Result;
use ferroshade::{Gpu, StorageBuffer, prelude::*, wgpu};
use wgpu::BufferUsages;
use wgpu::util::{BufferInitDescriptor, DeviceExt};

/// Replaces each number with how many steps the Collatz sequence takes from it to 1.
#[shader]
#[compute(workgroup_size(64))]
fn collatz(#[builtin(global_invocation_index)] i: usize, #[storage] numbers: &mut [u32]) {
    if let Some(number) = numbers.get_mut(i) {
        let next = |&n: &u32| {
            Some(if n.is_multiple_of(2) {
                n / 2
            } else {
                3 * n + 1
            })
        };
        *number = core::iter::successors(Some(*number), next)
            .take_while(|&n| n > 1)
            .count() as u32;
    }
}

fn main() -> Result<()> {
    // The program as it was: a device, two buffers and an encoder.
    let instance =
        wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default()))?;
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
    let input = [1_u32, 6, 7, 27, 97];
    let buffer = device.create_buffer_init(&BufferInitDescriptor {
        label: Some("numbers"),
        contents: input.map(u32::to_le_bytes).as_flattened(),
        usage: BufferUsages::STORAGE | BufferUsages::COPY_SRC,
    });
    let staging = device.create_buffer(&wgpu::BufferDescriptor {
        label: Some("staging"),
        size: buffer.size(),
        usage: BufferUsages::MAP_READ | BufferUsages::COPY_DST,
        mapped_at_creation: false,
    });
    let mut encoder = device.create_command_encoder(&Default::default());

    // What is added. The device and the buffer are shared, not copied.
    let gpu = Gpu::from_device(device.clone(), queue.clone());
    let pipeline = collatz::pipeline(&gpu)?;
    let numbers = &mut StorageBuffer::from_raw(&gpu, buffer.clone(), input.len())?;
    gpu.record(&mut encoder, |commands| {
        commands.run(&pipeline, collatz::Bindings { numbers }, input.len())
    })?;

    // The program goes on as before.
    encoder.copy_buffer_to_buffer(&buffer, 0, &staging, 0, buffer.size());
    queue.submit([encoder.finish()]);
    staging.map_async(wgpu::MapMode::Read, .., |_| ());
    device.poll(wgpu::PollType::wait_indefinitely())?;
    let bytes = staging.get_mapped_range(..)?;
    let steps: Vec<u32> = bytes
        .as_chunks()
        .0
        .iter()
        .map(|&word| u32::from_le_bytes(word))
        .collect();
    println!("{input:?} reach 1 in {steps:?} steps");
    Ok(())
}
