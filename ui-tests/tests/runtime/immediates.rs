//! `#[immediate]`, on a device that has immediates and on one that takes them in a hidden uniform.

use ferroshade::prelude::*;
use ferroshade::{Error, Gpu, wgpu};

use crate::support::{assert_fails, gpu, plain_gpu};

#[shader]
mod shaders {
    use ferroshade::prelude::*;

    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct Pair {
        pub a: u32,
        pub b: bool,
    }

    /// No uniform could be declared like this.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct Mixed {
        pub first: i32,
        pub pair: Pair,
        pub narrow: Mat3x2f,
        pub position: Vec3f,
        pub packed: f32,
        pub wide: Mat2x3f,
        pub maybe: Option<Vec2u>,
    }

    #[compute(workgroup_size(1))]
    pub fn echo(#[immediate] position: &Mixed, #[storage] out: &mut [Mixed]) {
        out[position.pair.a as usize] = *position;
    }

    /// A barrier may depend on an immediate.
    #[compute(workgroup_size(1))]
    pub fn mark(#[immediate] at: &usize, #[storage] out: &mut [usize]) {
        if *at < out.len() {
            workgroup_barrier();
            out[*at] += *at;
        }
    }

    pub struct Dot {
        pub column: f32,
        pub value: u32,
    }

    #[vertex]
    pub fn place(#[immediate] column: &f32) -> Vec4f {
        vec4((*column + 0.5) / 1024.0 - 1.0, 0.0, 0.0, 1.0)
    }

    #[fragment]
    pub fn paint(#[immediate] dot: &Dot) -> Vec4u {
        Vec4u::splat(dot.value)
    }

    #[bind_group]
    pub struct Ends<'a> {
        #[uniform]
        #[dynamic_offset]
        pub low: &'a u32,
        #[binding(index = 2)]
        #[uniform]
        #[dynamic_offset]
        pub high: &'a u32,
    }

    #[compute(workgroup_size(1))]
    pub fn crowded(#[storage] out: &mut u32, #[group(1)] ends: &Ends, #[immediate] middle: &u32) {
        *out = *out * 1000 + ends.high * 100 + middle * 10 + ends.low;
    }
}

use shaders::*;

fn both() -> [Gpu; 2] {
    [gpu().clone(), plain_gpu(wgpu::Limits::default())]
}

#[test]
fn every_layout_arrives() -> Result<(), Error> {
    let values = [0, 1].map(|a| Mixed {
        first: -7,
        pair: Pair { a, b: a == 0 },
        narrow: Mat3x2f::from_cols_array(&[1.0, 2.0, 3.0, 4.0, 5.0, 6.0]),
        position: vec3(7.0, 8.0, 9.0),
        packed: 10.0,
        wide: Mat2x3f::from_cols_array(&[11.0, 12.0, 13.0, 14.0, 15.0, 16.0]),
        maybe: (a == 1).then_some(vec2(17, 18)),
    });
    for gpu in &both() {
        let out = &mut gpu.storage_zeroed(2)?;
        for position in &values {
            echo::pipeline(gpu)?.run(echo::Bindings { position, out }, 1)?;
        }
        assert_eq!(out.read()?, values);
    }
    assert!(echo::WGSL.contains("var<immediate>"));
    Ok(())
}

/// More values than one hidden buffer holds.
const MANY: usize = 2048;

#[test]
fn each_dispatch_keeps_its_value_whenever_it_is_submitted() -> Result<(), Error> {
    for gpu in &both() {
        let (out, pipeline) = (&mut gpu.storage_zeroed(MANY)?, mark::pipeline(gpu)?);
        let mut late = gpu.device().create_command_encoder(&Default::default());
        gpu.record(&mut late, |commands| {
            commands.run(&pipeline, mark::Bindings { at: &1, out }, 1)
        })?;
        gpu.submit(|commands| {
            (3..MANY).try_for_each(|at| commands.run(&pipeline, mark::Bindings { at: &at, out }, 1))
        })?;
        let mut pass = late.begin_compute_pass(&Default::default());
        pipeline.record(&mut pass, mark::Bindings { at: &2, out }, 1)?;
        drop(pass);
        gpu.queue().submit([late.finish()]);
        assert_eq!(out.read()?, Vec::from_iter(0..MANY));
    }
    Ok(())
}

#[test]
fn each_draw_of_a_pass_keeps_its_value() -> Result<(), Error> {
    for gpu in &both() {
        let image = gpu.texture::<R32Uint>([MANY as u32, 1])?;
        let pipeline = gpu.render_pipeline(place::ENTRY, paint::ENTRY);
        let pipeline = pipeline
            .topology(wgpu::PrimitiveTopology::PointList)
            .build()?;
        gpu.submit(|commands| {
            let mut pass = commands.render(&[image.loaded()])?;
            (0..MANY as u32).try_for_each(|value| {
                let dot = &Dot {
                    column: value as f32,
                    value,
                };
                pass.draw(
                    &pipeline,
                    place::Bindings {
                        column: &dot.column,
                    },
                    paint::Bindings { dot },
                    1,
                )
            })
        })?;
        assert_eq!(image.read()?, Vec::from_iter(0..MANY as u32));
    }
    Ok(())
}

#[test]
fn the_uniform_joins_a_group_if_none_is_free() -> Result<(), Error> {
    let limits = wgpu::Limits {
        max_bind_groups: 2,
        ..Default::default()
    };
    let gpu = &plain_gpu(limits.clone());
    let (out, digits) = (&mut gpu.storage(&0)?, &gpu.dynamic(&[1, 3, 4, 6])?);
    let group = gpu.bind_group(EndsBindings {
        low: digits,
        high: digits,
    })?;
    for (indices, middle) in [([1, 0], &2), ([3, 2], &5)] {
        let ends = &group.at_each(&indices)?;
        crowded::pipeline(gpu)?.run(crowded::Bindings { out, ends, middle }, 1)?;
    }
    assert_eq!(out.read()?, 123_456);

    let full = plain_gpu(wgpu::Limits {
        max_uniform_buffers_per_shader_stage: 2,
        ..limits
    });
    assert_fails(
        crowded::pipeline(&full),
        "`crowded` has no room left for that; use fewer bindings (3 is over the limit",
    );
    Ok(())
}
