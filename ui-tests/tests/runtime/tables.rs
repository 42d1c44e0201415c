//! Large constants, in the hidden buffer and where there is no room for one.

use ferroshade::prelude::*;
use ferroshade::{Error, Gpu, TargetFormats, wgpu};

use crate::support::{gpu, is_gl, plain_gpu, unless_refused};

#[shader]
mod shaders {
    use ferroshade::prelude::*;

    /// A constant array whose element `k` is `$value`.
    macro_rules! table {
        ($zero:expr; $len:expr, |$k:ident| $value:expr) => {{
            let (mut table, mut $k) = ([$zero; $len], 0);
            while $k < $len {
                table[$k] = $value;
                $k += 1;
            }
            table
        }};
    }

    const WORDS: [u32; 4096] = table!(0; 4096, |k| (k as u32).wrapping_mul(2_654_435_761));
    const SQUARES: [u32; 70] = table!(0; 70, |k| (k * k) as u32);
    const THIRDS: [bool; 67] = table!(false; 67, |k| k % 3 == 0);
    const POINTS: [Vec3f; 65] = table!(Vec3f::ZERO; 65, |k| vec3(k as f32, 0.5, -(k as f32)));
    const TURNS: [Mat3x2f; 65] = table!(Mat3x2f::ZERO; 65, |k| Mat3x2f {
        x_axis: vec2(1.0, 2.0),
        y_axis: vec2(3.0, k as f32),
        z_axis: vec2(5.0, 6.0),
    });
    const EDGES: [f32; 66] = table!(0.0; 66, |k| if k % 2 == 0 { f32::INFINITY } else { k as f32 });
    const HALVES: [f16; 131] =
        table!(f16::ZERO; 131, |k| if k % 3 == 0 { f16::ONE } else { f16::NEG_ONE });

    pub fn chased(i: usize) -> u32 {
        let a = WORDS[i % 4096] ^ WORDS[(i + 1) % 4096];
        let b = WORDS[a as usize % 4096]
            ^ WORDS[(a >> 4) as usize % 4096]
            ^ WORDS[(a >> 8) as usize % 4096];
        let c = WORDS[b as usize % 4096]
            ^ WORDS[(b >> 4) as usize % 4096]
            ^ WORDS[(b >> 8) as usize % 4096];
        let d = WORDS[c as usize % 4096]
            ^ WORDS[(c >> 4) as usize % 4096]
            ^ WORDS[(c >> 8) as usize % 4096];
        let e = WORDS[d as usize % 4096]
            ^ WORDS[(d >> 4) as usize % 4096]
            ^ WORDS[(d >> 8) as usize % 4096];
        WORDS[e as usize % 4096] ^ WORDS[(e >> 4) as usize % 4096]
    }

    #[compute(workgroup_size(1))]
    pub fn chase(#[builtin(global_invocation_index)] i: usize, #[storage] out: &mut [u32]) {
        out[i] = chased(i);
    }

    pub fn mixed(k: usize) -> Vec4u {
        let floats = POINTS[k].x - POINTS[k].z + TURNS[k].y_axis.y + TURNS[k].z_axis.x;
        vec4(
            SQUARES[k] + SQUARES[3],
            THIRDS[k] as u32,
            floats as u32,
            EDGES[k].to_bits(),
        )
    }

    #[compute(workgroup_size(1))]
    pub fn mix_all(
        #[builtin(global_invocation_index)] i: usize,
        #[immediate] shift: &usize,
        #[storage] out: &mut [Vec4u],
    ) {
        out[i] = mixed(i + shift);
    }

    #[compute(workgroup_size(1))]
    pub fn square(#[builtin(global_invocation_index)] i: usize, #[storage] out: &mut [u32]) {
        out[i] += SQUARES[i];
    }

    #[compute(workgroup_size(1))]
    pub fn sign(#[builtin(global_invocation_index)] i: usize, #[storage] out: &mut [f32]) {
        out[i] = HALVES[i].to_f32();
    }

    pub struct Looked {
        #[builtin(position)]
        pub clip: Vec4f,
        pub square: u32,
    }

    #[vertex]
    pub fn early(#[builtin(vertex_index)] i: usize) -> Looked {
        Looked {
            clip: vec4(0.0, 0.0, 0.0, 1.0),
            square: SQUARES[i],
        }
    }

    #[fragment]
    pub fn late(v: Looked) -> Vec4u {
        vec4(
            v.square,
            THIRDS[v.square as usize] as u32,
            POINTS[v.square as usize].x as u32,
            7,
        )
    }
}

use shaders::*;

/// Devices with immediates and without, and with no room for the buffer.
fn devices(own_buffers: u32) -> [Gpu; 3] {
    let full = wgpu::Limits {
        max_storage_buffers_per_shader_stage: own_buffers,
        #[cfg(not(feature = "wgpu-30"))]
        max_storage_buffers_in_vertex_stage: own_buffers,
        #[cfg(not(feature = "wgpu-30"))]
        max_storage_buffers_in_fragment_stage: own_buffers,

        ..Default::default()
    };
    [
        gpu().clone(),
        plain_gpu(wgpu::Limits::default()),
        plain_gpu(full),
    ]
}

#[test]
fn a_long_table_that_is_read_in_many_places() -> Result<(), Error> {
    let out = &mut gpu().storage_zeroed(100)?;
    chase::pipeline(gpu())?.run(chase::Bindings { out }, 100)?;
    assert_eq!(out.read()?, Vec::from_iter((0..100).map(chased)));
    Ok(())
}

#[test]
fn tables_of_each_kind_beside_an_immediate() -> Result<(), Error> {
    for gpu in &devices(1) {
        let out = &mut gpu.storage_zeroed(60)?;
        mix_all::pipeline(gpu)?.run(mix_all::Bindings { shift: &5, out }, 60)?;
        assert_eq!(out.read()?, Vec::from_iter((5..65).map(mixed)));
    }
    unless_refused(is_gl(), "SHADER_F16", || {
        let out = &mut gpu().storage_zeroed(4)?;
        sign::pipeline(gpu())?.run(sign::Bindings { out }, 4)?;
        assert_eq!(out.read()?, [1.0, -1.0, -1.0, 1.0]);
        Ok(())
    })
}

#[test]
fn a_folded_dispatch_keeps_its_group() -> Result<(), Error> {
    for max_bind_groups in [2, 3] {
        let gpu = &plain_gpu(wgpu::Limits {
            max_bind_groups,
            max_compute_workgroups_per_dimension: 8,
            ..Default::default()
        });
        let (out, pipeline) = (&mut gpu.storage_zeroed(61)?, square::pipeline(gpu)?);
        gpu.submit(|commands| {
            [61, 2, 61]
                .into_iter()
                .try_for_each(|count| commands.run(&pipeline, square::Bindings { out }, count))
        })?;
        let expected = (0..61).map(|k| k * k * if k < 2 { 3 } else { 2 });
        assert_eq!(out.read()?, Vec::from_iter(expected));
    }
    Ok(())
}

#[test]
fn a_raw_pipeline_takes_only_the_users_groups() -> Result<(), Error> {
    let (out, pipeline) = (gpu().storage_zeroed::<u32>(4)?, square::pipeline(gpu())?);
    let resource = out.raw().as_entire_binding();
    let group = gpu()
        .device()
        .create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &pipeline.raw().get_bind_group_layout(0),
            entries: &[wgpu::BindGroupEntry {
                binding: 0,
                resource,
            }],
        });
    gpu().submit(|commands| {
        let mut pass = commands.raw().begin_compute_pass(&Default::default());
        pass.set_pipeline(pipeline.raw());
        pass.set_bind_group(0, &group, &[]);
        pass.dispatch_workgroups(4, 1, 1);
        Ok(())
    })?;
    assert_eq!(out.read()?, [0, 1, 4, 9]);
    Ok(())
}

#[test]
fn a_table_in_each_render_stage() -> Result<(), Error> {
    for gpu in &devices(0) {
        let pipeline = gpu.render_pipeline(early::ENTRY, late::ENTRY);
        let pipeline = pipeline
            .topology(wgpu::PrimitiveTopology::PointList)
            .build()?;
        let (typed, raw) = (
            gpu.texture::<Rgba32Uint>([1, 1])?,
            gpu.texture::<Rgba32Uint>([1, 1])?,
        );
        gpu.submit(|commands| {
            commands.render(&[typed.loaded()])?.draw(
                &pipeline,
                early::Bindings,
                late::Bindings,
                6..7,
            )?;
            let mut pass = commands.render(&[raw.loaded()])?;
            pass.raw().set_pipeline(
                &pipeline.raw(&TargetFormats::new(&[wgpu::TextureFormat::Rgba32Uint]))?,
            );
            pass.raw().draw(7..8, 0..1);
            Ok(())
        })?;
        assert_eq!(
            [typed.read()?, raw.read()?],
            [[[36, 1, 36, 7]], [[49, 0, 49, 7]]]
        );
    }
    Ok(())
}
