//! Two stages that number their resources each in their own way.

use ferroshade::format::Rgba8Unorm;
use ferroshade::prelude::*;
use ferroshade::texture::SamplerOptions;
use ferroshade::{Error, Gpu, TargetFormats, wgpu};

use crate::support::{assert_fails, gpu, needing, picture, pixel, plain_gpu, screen};

#[shader]
mod shaders {
    use ferroshade::prelude::*;

    pub struct Passed {
        #[builtin(position)]
        clip: Vec4f,
        value: Vec4f,
    }

    fn passed(index: u32, value: Vec4f) -> Passed {
        let corner = vec2((index & 1) as f32, (index >> 1) as f32) * 4.0 - 1.0;
        Passed {
            clip: corner.extend(0.5).extend(1.0),
            value,
        }
    }

    #[vertex]
    pub fn loose(
        #[builtin(vertex_index)] i: u32,
        #[uniform] tint: &Vec4f,
        #[storage] list: &[f32],
    ) -> Passed {
        passed(i, tint + vec4(list.len() as f32, 0.0, 0.0, 0.0))
    }

    #[fragment]
    pub fn textured(
        v: Passed,
        image: &Texture2d<f32>,
        #[storage] other: &[f32],
        sampler: &Sampler,
    ) -> Vec4f {
        v.value * image.sample(sampler, Vec2f::ZERO) + vec4(0.0, other.len() as f32, 0.0, 0.0)
    }

    #[vertex]
    pub fn pinned(
        #[builtin(vertex_index)] i: u32,
        #[binding(group = 0, index = 0)]
        #[uniform]
        tint: &Vec4f,
    ) -> Passed {
        passed(i, *tint)
    }

    #[fragment]
    pub fn disjoint(
        v: Passed,
        #[binding(group = 0, index = 1)] sampler: &Sampler,
        #[binding(group = 0, index = 2)] image: &Texture2d<f32>,
    ) -> Vec4f {
        v.value * image.sample(sampler, Vec2f::ZERO)
    }

    #[bind_group]
    pub struct World<'a> {
        #[uniform]
        pub tint: &'a Vec4f,
        #[storage]
        pub hits: &'a mut [f32],
    }

    #[vertex]
    pub fn grouped(#[builtin(vertex_index)] i: u32, #[group(0)] world: &World) -> Passed {
        passed(i, *world.tint)
    }

    #[vertex]
    pub fn reads_hits(#[builtin(vertex_index)] i: u32, #[group(0)] world: &World) -> Passed {
        passed(i, world.tint * world.hits[0])
    }

    #[fragment]
    pub fn hits(v: Passed, #[group(0)] world: &mut World) -> Vec4f {
        world.hits[0] = v.value.y;
        v.value
    }

    #[fragment]
    pub fn scaled(v: Passed, #[group(0)] world: &World) -> Vec4f {
        v.value * world.hits[world.hits.len() - 1]
    }

    #[fragment]
    pub fn plain(v: Passed) -> Vec4f {
        v.value
    }

    pub struct Cell {
        pub count: Atomic<u32>,
        pub colour: Vec4f,
    }

    #[compute(workgroup_size(3))]
    pub fn bin(#[storage] cells: &[Cell]) {
        atomic_add(&cells[0].count, 1);
    }

    #[vertex]
    pub fn counted(#[builtin(vertex_index)] i: u32, #[storage] cells: &[Cell]) -> Passed {
        passed(i, cells[0].colour * atomic_load(&cells[0].count) as f32)
    }

    #[fragment]
    pub fn same_cells(v: Passed, #[storage] cells: &[Cell]) -> Vec4f {
        v.value + cells[0].colour
    }

    #[vertex]
    pub fn matrix(#[builtin(vertex_index)] i: u32, #[immediate] m: &Mat4x4f) -> Passed {
        passed(i, m.w_axis)
    }

    #[vertex]
    pub fn vector(#[builtin(vertex_index)] i: u32, #[immediate] value: &Vec3f) -> Passed {
        passed(i, value.extend(0.0))
    }

    #[fragment]
    pub fn added(v: Passed, #[immediate] value: &Vec3f) -> Vec4f {
        v.value + 2.0 * value.extend(0.5)
    }

    #[vertex]
    pub fn large(
        #[builtin(vertex_index)] i: u32,
        #[immediate] m: &(Mat4x4f, Mat4x4f, Mat4x4f, Mat4x4f),
    ) -> Passed {
        passed(i, m.3.w_axis)
    }

    fn fetch(image: &Texture2d<f32>, sampler: &Sampler) -> Vec4f {
        image.sample(sampler, Vec2f::ZERO)
    }

    #[fragment]
    pub fn indexed(
        v: Passed,
        images: &[Texture2d<f32>; 4],
        sampler: &Sampler,
        #[uniform] first: &usize,
    ) -> Vec4f {
        let widths: u32 = images.iter().map(|image| image.dimensions().x).sum();
        let texel = fetch(&images[first + v.clip.x as usize], sampler);
        (v.value * texel).xyz().extend(widths as f32)
    }

    #[fragment]
    pub fn cut(#[builtin(position)] at: Vec4f, #[storage] colours: &[Vec4f]) -> Vec4f {
        let Some(colour) = colours.get(at.x as usize) else {
            discard_now()
        };
        *colour
    }

    #[compute(workgroup_size(1))]
    pub fn fold(#[storage] m: &[Mat2x2f; 3], #[storage] out: &mut [Mat2x2f]) {
        out[0] = (0..3).map(|i| m[i] * 2.0).sum();
        out[1] = m.iter().product();
        out[2] = m.iter().copied().take(0).product();
    }
}

use shaders::*;

const TINT: Vec4f = vec4(0.25, 0.5, 0.75, 1.0);

#[test]
fn loose_resources_of_both_stages_may_have_the_same_numbers() -> Result<(), Error> {
    let gpu = gpu();
    assert!(
        loose::WGSL.contains("@group(0) @binding(0)")
            && textured::WGSL.contains("@group(0) @binding(0)")
    );
    let pipeline = gpu.render_pipeline(loose::ENTRY, textured::ENTRY).build()?;
    let (tint, sampler) = (&gpu.uniform(&TINT)?, &gpu.sampler(SamplerOptions::NEAREST)?);
    let image = &gpu.texture_from::<Rgba8Unorm>([1, 1], &[[255, 0, 255, 255]])?;
    // An empty buffer has its length mended, which has to follow the binding to its new number.
    for [a, b] in [[2, 3], [0, 3], [2, 0]] {
        let (list, other) = (&gpu.storage_zeroed(a)?, &gpu.storage_zeroed(b)?);
        let fragment = textured::Bindings {
            image,
            other,
            sampler,
        };
        let drawn =
            pixel(|pass| pass.draw(&pipeline, loose::Bindings { tint, list }, fragment, 3))?;
        assert_eq!(drawn, [0.25 + a as f32, b as f32, 0.75, 1.0]);
    }
    Ok(())
}

#[test]
fn numbers_that_do_not_collide_are_kept() -> Result<(), Error> {
    let gpu = gpu();
    let pipeline = gpu
        .render_pipeline(pinned::ENTRY, disjoint::ENTRY)
        .build()?;
    let (tint, sampler) = (&gpu.uniform(&TINT)?, &gpu.sampler(SamplerOptions::NEAREST)?);
    let image = &gpu.texture_from::<Rgba8Unorm>([1, 1], &[[0, 255, 255, 255]])?;
    let drawn = pixel(|pass| {
        pass.draw(
            &pipeline,
            pinned::Bindings { tint },
            disjoint::Bindings { sampler, image },
            3,
        )
    })?;
    assert_eq!(drawn, [0.0, 0.5, 0.75, 1.0]);

    let raw = pipeline.raw(&TargetFormats::new(&[wgpu::TextureFormat::Rgba8Unorm]))?;
    let entry = |binding, resource| wgpu::BindGroupEntry { binding, resource };
    // wgpu panics if these do not fit.
    _ = gpu.device().create_bind_group(&wgpu::BindGroupDescriptor {
        label: None,
        layout: &raw.get_bind_group_layout(0),
        entries: &[
            entry(0, tint.raw().as_entire_binding()),
            entry(1, wgpu::BindingResource::Sampler(sampler.raw())),
            entry(2, wgpu::BindingResource::TextureView(image.raw_view())),
        ],
    });
    Ok(())
}

#[test]
fn a_vertex_shader_takes_a_group_with_writable_storage() -> Result<(), Error> {
    let gpu = gpu();
    let mut buffer = gpu.storage(&[0.0])?;
    let world = &gpu.bind_group(WorldBindings {
        tint: &gpu.uniform(&TINT)?,
        hits: &mut buffer,
    })?;
    let writing = gpu.render_pipeline(grouped::ENTRY, hits::ENTRY).build()?;
    pixel(|pass| {
        pass.draw(
            &writing,
            grouped::Bindings { world },
            hits::Bindings { world },
            3,
        )
    })?;
    assert_eq!(buffer.read()?, [0.5]);

    // The fragment stage's loose resources make way for the group.
    let reading = gpu
        .render_pipeline(reads_hits::ENTRY, disjoint::ENTRY)
        .build()?;
    let sampler = &gpu.sampler(SamplerOptions::NEAREST)?;
    let image = &gpu.texture_from::<Rgba8Unorm>([1, 1], &[[255; 4]])?;
    let drawn = pixel(|pass| {
        pass.draw(
            &reading,
            reads_hits::Bindings { world },
            disjoint::Bindings { sampler, image },
            3,
        )
    })?;
    assert_eq!(drawn, (TINT * 0.5).to_array());

    let both = gpu
        .render_pipeline(reads_hits::ENTRY, scaled::ENTRY)
        .build()?;
    let drawn = pixel(|pass| {
        pass.draw(
            &both,
            reads_hits::Bindings { world },
            scaled::Bindings { world },
            3,
        )
    })?;
    assert_eq!(drawn, (TINT * 0.25).to_array());

    // The vertex stage's loose resources make way too.
    let moved = gpu.render_pipeline(pinned::ENTRY, hits::ENTRY).build()?;
    let tint = &gpu.uniform(&Vec4f::splat(2.0))?;
    pixel(|pass| {
        pass.draw(
            &moved,
            pinned::Bindings { tint },
            hits::Bindings { world },
            3,
        )
    })?;
    assert_eq!(buffer.read()?, [2.0]);

    let both = gpu.render_pipeline(reads_hits::ENTRY, hits::ENTRY).build();
    assert_fails(
        both,
        "`reads_hits` reads `hits`, which `hits` may write in the same draw",
    );
    Ok(())
}

#[test]
fn a_vertex_shader_reads_a_struct_with_atomics() -> Result<(), Error> {
    let gpu = gpu();
    let cells = &gpu.storage(&[Cell {
        count: Atomic::new(0),
        colour: TINT,
    }])?;
    bin::pipeline(gpu)?.run(bin::Bindings { cells }, 3)?;
    let alone = gpu.render_pipeline(counted::ENTRY, plain::ENTRY).build()?;
    let drawn = pixel(|pass| pass.draw(&alone, counted::Bindings { cells }, plain::Bindings, 3))?;
    assert_eq!(drawn, (3.0 * TINT).to_array());
    let both = gpu
        .render_pipeline(counted::ENTRY, same_cells::ENTRY)
        .build()?;
    let drawn = pixel(|pass| {
        pass.draw(
            &both,
            counted::Bindings { cells },
            same_cells::Bindings { cells },
            3,
        )
    })?;
    assert_eq!(drawn, (4.0 * TINT).to_array());
    Ok(())
}

fn differing_immediates(gpu: &Gpu) -> Result<(), Error> {
    let image = gpu.texture::<Rgba16Float>([1, 1])?;
    let drawn = |draw: &dyn Fn(&mut ferroshade::RenderPass<'_>) -> Result<(), Error>| {
        gpu.submit(|commands| draw(&mut commands.render(&[image.cleared(Vec4f::ZERO)])?))?;
        Ok::<_, Error>(image.read()?[0].map(f16::to_f32))
    };
    let (one, other) = (&vec3(1.0, 2.0, 3.0), &vec3(8.0, 16.0, 32.0));
    let m = &Mat4x4f::from_translation(*one);
    let pipeline = gpu.render_pipeline(matrix::ENTRY, added::ENTRY).build()?;
    let found = drawn(&|pass| {
        pass.draw(
            &pipeline,
            matrix::Bindings { m },
            added::Bindings { value: other },
            3,
        )
    })?;
    assert_eq!(found, [17.0, 34.0, 67.0, 2.0]);

    // Of one type: first the same value, then another, in one pass.
    let pipeline = gpu
        .render_pipeline(vector::ENTRY, added::ENTRY)
        .blend(ferroshade::Blend::Additive)
        .build()?;
    let found = drawn(&|pass| {
        [one, other, one].into_iter().try_for_each(|value| {
            pass.draw(
                &pipeline,
                vector::Bindings { value: one },
                added::Bindings { value },
                3,
            )
        })
    })?;
    assert_eq!(found, [23.0, 46.0, 85.0, 3.0]);

    // Together they are over what any device takes.
    let pipeline = gpu.render_pipeline(large::ENTRY, added::ENTRY).build()?;
    let m = &(Mat4x4f::ZERO, Mat4x4f::ZERO, Mat4x4f::ZERO, *m);
    let found = drawn(&|pass| {
        pass.draw(
            &pipeline,
            large::Bindings { m },
            added::Bindings { value: other },
            3,
        )
    })?;
    assert_eq!(found, [17.0, 34.0, 67.0, 2.0]);
    Ok(())
}

#[test]
fn each_stage_has_its_own_immediate() -> Result<(), Error> {
    differing_immediates(gpu())?;
    differing_immediates(&plain_gpu(wgpu::Limits::downlevel_defaults()))
}

#[test]
fn a_shader_indexes_an_array_of_textures() -> Result<(), Error> {
    let gpu = gpu();
    let features = indexed::ENTRY.required_features();
    assert!(features.contains(wgpu::Features::TEXTURE_BINDING_ARRAY));
    let lesser = plain_gpu(wgpu::Limits::downlevel_defaults());
    assert_fails(
        lesser
            .render_pipeline(pinned::ENTRY, indexed::ENTRY)
            .build(),
        "TEXTURE_BINDING_ARRAY",
    );
    needing(features, || {
        let red = gpu.texture_from::<Rgba8Unorm>([1, 1], &[[255, 0, 0, 255]])?;
        let green = gpu.texture_from::<Rg8Unorm>([2, 1], &[[0, 255]; 2])?;
        let blue = gpu.texture_from::<Rgba8Unorm>([4, 1], &[[0, 0, 255, 255]; 4])?;
        let images = &gpu.texture_array(&[&red, &green, &blue])?;
        assert_fails(
            gpu.texture_array::<Texture2d<f32>, 1>(&[&red, &blue]),
            "takes 1 elements",
        );
        let pipeline = gpu.render_pipeline(pinned::ENTRY, indexed::ENTRY).build()?;
        let (tint, first) = (&gpu.uniform(&Vec4f::ONE)?, &gpu.uniform(&0)?);
        let sampler = &gpu.sampler(SamplerOptions::NEAREST)?;
        let drawn = picture([6, 1], &[], |pass| {
            pass.draw(
                &pipeline,
                pinned::Bindings { tint },
                indexed::Bindings {
                    images,
                    sampler,
                    first,
                },
                3,
            )?;
            assert_fails(red.write(&[[0; 4]]), "would take effect before");
            Ok(())
        })?;
        let expected = [Vec3f::X, Vec3f::Y, Vec3f::Z, Vec3f::Z, Vec3f::Z, Vec3f::Z];
        assert_eq!(drawn, expected.map(|colour| colour.extend(11.0).to_array()));
        Ok(())
    })
}

#[test]
fn a_discard_ends_a_let_else() -> Result<(), Error> {
    let gpu = gpu();
    let pipeline = gpu
        .render_pipeline(screen::cover::ENTRY, cut::ENTRY)
        .build()?;
    let image = gpu.texture::<Rgba8Unorm>([2, 1])?;
    let colours = &gpu.storage(&[Vec4f::X])?;
    gpu.submit(|commands| {
        let mut pass = commands.render(&[image.cleared(Vec4f::ONE)])?;
        pass.draw(
            &pipeline,
            screen::cover::Bindings,
            cut::Bindings { colours },
            3,
        )
    })?;
    assert_eq!(image.read()?, [[255, 0, 0, 0], [255; 4]]);
    let on_cpu = cut::cpu(
        cut::CpuBindings {
            colours: &[Vec4f::X],
        },
        [2, 1],
    )?;
    assert_eq!(on_cpu.over(Vec4f::ONE), [Vec4f::X, Vec4f::ONE]);
    Ok(())
}

#[test]
fn matrices_have_sums_and_products() -> Result<(), Error> {
    let gpu = gpu();
    let of = |[a, b, c, d]: [f32; 4]| Mat2x2f::from_cols(vec2(a, b), vec2(c, d));
    let m = [
        [1.0, 2.0, 3.0, 4.0],
        [0.0, 1.0, 1.0, 0.0],
        [2.0, 0.0, 0.0, 3.0],
    ]
    .map(of);
    let out = &mut gpu.storage_zeroed(3)?;
    fold::pipeline(gpu)?.run(
        fold::Bindings {
            m: &gpu.storage(&m)?,
            out,
        },
        1,
    )?;
    let expected = [
        of([6.0, 6.0, 8.0, 14.0]),
        of([6.0, 8.0, 3.0, 6.0]),
        Mat2x2f::IDENTITY,
    ];
    assert_eq!(out.read()?, expected);
    assert_eq!(
        [m.iter().sum::<Mat2x2f>() * 2.0, m.into_iter().product()],
        expected[..2]
    );
    Ok(())
}

#[deny(unused_variables)]
mod sized {
    use ferroshade::prelude::*;

    #[shader]
    #[compute(workgroup_size(width))]
    pub fn count(#[overridable(default = 4)] width: u32, #[storage] total: &Atomic<u32>) {
        atomic_add(total, 1);
    }

    /// With a `&mut`, it has a twin for the CPU too.
    #[shader]
    #[compute(workgroup_size(width))]
    pub fn clear(#[overridable(default = 1)] width: u32, #[storage] total: &mut u32) {
        *total = 0;
    }
}

#[test]
fn an_override_that_only_sizes_the_workgroup_counts_as_used() -> Result<(), Error> {
    let total = &gpu().storage(&0)?;
    sized::count::pipeline(gpu())?.run(sized::count::Bindings { total }, 1)?;
    assert_eq!(total.read()?, 4);
    Ok(())
}
