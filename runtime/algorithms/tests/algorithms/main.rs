//! The algorithms, used as a program uses them.

mod drivers;
mod properties;
mod races;
mod usage;

use std::sync::OnceLock;

use ferroshade::{Gpu, wgpu};

/// The device with all that its adapter offers.
fn full() -> &'static Gpu {
    static GPU: OnceLock<Gpu> = OnceLock::new();
    GPU.get_or_init(|| Gpu::new().expect("the tests need an adapter"))
}

/// A device with WebGPU's default limits and no optional feature.
fn plain() -> &'static Gpu {
    static GPU: OnceLock<Gpu> = OnceLock::new();
    GPU.get_or_init(|| limited(wgpu::Limits::default()))
}

/// The most workgroups along one axis of the [`narrow`] device.
const AXIS: usize = 101;

/// As [`plain`], but short buffers already need more workgroups than one axis has.
fn narrow() -> &'static Gpu {
    static GPU: OnceLock<Gpu> = OnceLock::new();
    GPU.get_or_init(|| {
        limited(wgpu::Limits {
            max_compute_workgroups_per_dimension: AXIS as u32,
            ..Default::default()
        })
    })
}

fn limited(required_limits: wgpu::Limits) -> Gpu {
    let descriptor = wgpu::DeviceDescriptor {
        required_limits,
        ..Default::default()
    };
    let request = full().adapter().unwrap().request_device(&descriptor);
    let (device, queue) = pollster::block_on(request).unwrap();
    Gpu::from_device(device, queue)
}
