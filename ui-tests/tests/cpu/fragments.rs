//! Fragment shaders over a grid.

use ferroshade::cpu::{FailureKind, Invocation};
use ferroshade::format::{Rgba8Unorm, Rgba32Float};
use ferroshade::prelude::*;
use ferroshade::texture::{AddressMode, SamplerOptions};

use crate::support::{failure, gpu};

#[shader]
mod shaders {
    use ferroshade::prelude::*;

    pub struct Varyings {
        #[builtin(position)]
        pub clip: Vec4f,
        pub uv: Vec2f,
    }

    #[vertex]
    pub fn screen(#[builtin(vertex_index)] index: u32) -> Varyings {
        let uv = vec2((index & 1) as f32, (index >> 1) as f32) * 2.0;
        Varyings {
            clip: vec4(2.0 * uv.x - 1.0, 1.0 - 2.0 * uv.y, 0.0, 1.0),
            uv,
        }
    }

    #[fragment]
    pub fn slopes(#[builtin(position)] p: Vec4f) -> Vec4f {
        if p.x < 1.0 || p.y == 3.5 {
            discard();
        }
        let height = p.x * p.x * p.y;
        vec4(
            dpdx_fine(height),
            dpdy_fine(height),
            dpdx_coarse(p.x * p.x),
            fwidth(3.0 * p.x - p.y),
        )
    }

    pub struct Material<'a> {
        image: &'a Texture2d<f32>,
        sampler: &'a Sampler,
    }

    impl Material<'_> {
        fn colour(&self, uv: Vec2f) -> Vec4f {
            self.image.sample(self.sampler, uv)
        }
    }

    #[fragment]
    pub fn textured(image: &Texture2d<f32>, sampler: &Sampler, v: Varyings) -> Vec4f {
        Material { image, sampler }.colour(v.uv * 2.0)
    }

    fn stamp(marks: &mut [u32], at: usize) {
        marks[at] += 10;
    }

    #[fragment]
    pub fn marking(
        #[builtin(position)] p: Vec4f,
        #[storage] marks: &mut [u32],
        #[storage] count: &Atomic<u32>,
    ) -> Vec4f {
        let at = p.y as usize * 3 + p.x as usize;
        marks[at] += 1;
        if at == 4 {
            discard();
        }
        stamp(marks, at);
        marks[at..=at].iter_mut().for_each(|mark| *mark += 100);
        atomic_add(count, 1);
        Vec4f::ONE
    }

    #[fragment]
    pub fn rows(#[builtin(position)] p: Vec4f, #[storage] marks: &mut [u32]) {
        marks[p.y as usize] = dpdx(p.x) as u32;
    }

    #[fragment]
    pub fn loose(
        #[location(0)] a: f32,
        #[builtin(front_facing)] is_front: bool,
        #[location(1)] b: u32,
    ) -> Vec4f {
        vec4(a, b as f32, f32::from(is_front), 0.0)
    }
}

use shaders::{Varyings, loose, marking, rows, screen, slopes, textured};

/// What the GPU draws into a float texture that starts as -1.
macro_rules! drawn {
    ($fragment:ident, $bindings:expr, $size:expr) => {{
        let pipeline = gpu()
            .render_pipeline(screen::ENTRY, $fragment::ENTRY)
            .build()
            .unwrap();
        let target = gpu().texture::<Rgba32Float>($size).unwrap();
        let draw = gpu().submit(|commands| {
            let mut pass = commands.render(&[target.cleared(Vec4f::NEG_ONE)])?;
            pass.draw(&pipeline, screen::Bindings, $bindings, 3)
        });
        draw.unwrap();
        target
            .read()
            .unwrap()
            .into_iter()
            .map(Vec4f::from)
            .collect::<Vec<_>>()
    }};
}

#[test]
fn derivatives_beside_discarded_fragments_and_odd_edges() {
    let image = slopes::cpu(slopes::CpuBindings, [5, 5]).unwrap();
    assert_eq!(
        (image.size(), image[[0, 1]], image[[2, 3]]),
        ([5, 5], None, None)
    );
    assert_eq!(image[[1, 2]], Some(vec4(5.0, 2.25, 2.0, 4.0)));
    assert_eq!(image[[4, 4]], Some(vec4(45.0, 20.25, 10.0, 4.0)));
    let on_gpu = drawn!(slopes, slopes::Bindings, [5, 5]);
    assert_eq!(image.over(Vec4f::NEG_ONE), on_gpu);
}

#[test]
fn a_minified_texture_picks_the_gpus_mip_level() {
    let texels: Vec<[u8; 4]> = (0..256u32)
        .map(|i| {
            [
                (i % 16 * 16) as u8,
                (i / 16 * 16) as u8,
                (i % 2 * 252) as u8,
                255,
            ]
        })
        .collect();
    let floats: Vec<Vec4f> = texels
        .iter()
        .map(|texel| Vec4f::from(texel.map(f32::from)) / 255.0)
        .collect();
    let options = SamplerOptions::LINEAR.with_address_mode(AddressMode::Repeat);
    let image = &Texture2d::from_texels([16, 16], &floats)
        .unwrap()
        .with_mipmaps();
    let bindings = textured::CpuBindings {
        image,
        sampler: &Sampler::new(options),
    };
    let on_cpu = textured::cpu(bindings, [8, 8], |pixel| Varyings {
        clip: pixel.position,
        uv: pixel.uv,
    })
    .unwrap();

    let image = &gpu()
        .texture_with_mips::<Rgba8Unorm>([16, 16], &texels)
        .unwrap();
    let on_gpu = drawn!(
        textured,
        textured::Bindings {
            image,
            sampler: &gpu().sampler(options).unwrap()
        },
        [8, 8]
    );
    for (cpu, gpu) in on_cpu.over(Vec4f::ZERO).into_iter().zip(on_gpu) {
        assert!((cpu - gpu).abs().max_element() < 0.01, "{cpu:?} {gpu:?}");
    }
    assert!((on_cpu[[1, 0]].unwrap().x - 88.0 / 255.0).abs() < 0.01);
}

#[test]
fn helpers_write_nothing() {
    // The helpers past the right edge would write the next row, and those below are out of bounds.
    let (mut marks, count) = ([0; 9], Atomic::new(0));
    let image = marking::cpu_checked(
        marking::CpuBindings {
            marks: &mut marks,
            count: &count,
        },
        [3, 3],
    )
    .unwrap();
    assert_eq!(
        (marks, count.into_inner()),
        ([111, 111, 111, 111, 1, 111, 111, 111, 111], 8)
    );
    assert_eq!(image.pixels().iter().flatten().count(), 8);
}

#[test]
fn two_fragments_race() {
    let marks = &mut [0; 2];
    rows::cpu_checked(rows::CpuBindings { marks }, [1, 2]).unwrap();
    assert_eq!(*marks, [1, 1]);
    let report = failure(rows::cpu_checked(rows::CpuBindings { marks }, [2, 2]));
    assert_eq!(report.kind(), FailureKind::Race);
    assert!(matches!(
        report.invocation(),
        Some(Invocation::Fragment { x: 1, y: 0, .. })
    ));
}

#[test]
fn loose_inputs_come_as_a_tuple() {
    let image = loose::cpu(loose::CpuBindings, [2, 1], |pixel| (pixel.uv.x, 7)).unwrap();
    assert_eq!(
        image.over(Vec4f::ZERO),
        [vec4(0.25, 7.0, 1.0, 0.0), vec4(0.75, 7.0, 1.0, 0.0)]
    );
    assert!(
        loose::cpu(loose::CpuBindings, [0, 3], |_| (0.0, 0))
            .unwrap()
            .pixels()
            .is_empty()
    );
    assert_eq!(
        failure(loose::cpu(loose::CpuBindings, [u32::MAX; 2], |_| (0.0, 0))).kind(),
        FailureKind::Unsupported
    );
}

#[test]
fn a_vertex_shader_is_a_plain_function() {
    assert_eq!(screen(2).clip, vec4(-1.0, -3.0, 0.0, 1.0));
}
