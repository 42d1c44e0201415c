//! Views and samplers that OpenGL cannot bind as they are, and external textures.

use ferroshade::dimension::{Cube, CubeArray, D1, D2Array, D3};
use ferroshade::format::{Depth16Unorm, Rgba8UnormSrgb};
use ferroshade::prelude::*;
use ferroshade::texture::{AddressMode, CompareFunction, SamplerOptions};
use ferroshade::{Error, Texture, TextureView, wgpu};

use crate::support::{assert_fails, assert_near, gpu, is_gl, picture, screen, unless_refused};

#[shader]
mod shaders {
    use ferroshade::prelude::*;

    #[bind_group]
    pub struct Parts<'a> {
        pub image: &'a Texture2d<u32>,
        pub layers: &'a Texture2dArray<u32>,
    }

    impl Parts<'_> {
        fn look(&self) -> Vec4u {
            let (layer, last) = (self.layers.num_layers() - 1, self.image.num_levels() - 1);
            let at = vec2(0, 0);
            vec4(
                self.image.load(at, 0).x,
                self.image.load(at, last).x,
                self.layers.load(at, 0, 0).x,
                self.layers.load(at, layer, 0).x,
            )
        }
    }

    #[compute(workgroup_size(1))]
    pub fn look(#[group(1)] parts: &Parts, #[storage] out: &mut Vec4u) {
        *out = parts.look();
    }

    #[fragment]
    pub fn show(#[group(0)] parts: &Parts) -> Vec4f {
        parts.look().map(|texel| texel as f32)
    }

    #[compute(workgroup_size(1))]
    pub fn halve(from: &Texture2d<u32>, to: &TextureStorage2d<R32Uint, WriteOnly>) {
        to.store(vec2(0, 0), from.load(vec2(0, 0), 0) / 2);
    }

    #[compute(workgroup_size(1))]
    pub fn count_up(
        layers: &TextureStorage2dArray<R32Uint, ReadWrite>,
        volume: &TextureStorage3d<R32Sint, ReadWrite>,
        row: &TextureStorage1d<R32Float, WriteOnly>,
    ) {
        let count = layers.num_layers();
        layers.store(vec2(0, 0), count - 1, layers.load(vec2(0, 0), 0) + count);
        let last = volume.dimensions() - 1;
        volume.store(last, volume.load(vec3(0, 0, 1)) + last.z as i32);
        row.store(row.dimensions() - 1, Vec4f::ONE);
    }

    #[fragment]
    pub fn stamp(volume: &TextureStorage3d<R32Sint, WriteOnly>) -> Vec4f {
        volume.store(vec3(0, 0, 1), Vec4i::ONE);
        Vec4f::ONE
    }

    pub struct Sampled {
        #[builtin(position)]
        pub clip: Vec4f,
        pub value: f32,
    }

    #[vertex]
    #[allow(unused_variables)]
    pub fn sample_early(
        #[builtin(vertex_index)] i: u32,
        image: &Texture2d<f32>,
        a: &Sampler,
        b: &Sampler,
        row: &Texture1d<f32>,
    ) -> Sampled {
        let clip = crate::support::screen::corner(i).extend(0.0).extend(1.0);
        Sampled {
            clip,
            value: image.sample_level(a, vec2(1.25, 0.5), 0.0).x,
        }
    }

    #[fragment]
    pub fn sample_late(
        v: Sampled,
        image: &Texture2d<f32>,
        a: &Sampler,
        b: &Sampler,
        row: &Texture1d<f32>,
    ) -> Vec4f {
        let at = vec2(1.25, 0.5);
        vec4(
            v.value,
            image.sample(b, at).x,
            image.sample_base_clamp_to_edge(a, at).x,
            row.sample(b, 0.75).x,
        )
    }

    #[compute(workgroup_size(1))]
    pub fn read_depth(
        depth: &TextureDepth2d,
        plain: &Texture2d<Unfilterable>,
        nearest: &SamplerNonFiltering,
        less: &SamplerComparison,
        greater: &SamplerComparison,
        #[storage] out: &mut [Vec4f; 3],
    ) {
        let (left, middle) = (vec2(0.25, 0.5), vec2(0.5, 0.5));
        *out = [
            vec4(
                depth.load(vec2(1, 0), 0),
                plain.load(vec2(0, 0), 0).x,
                depth.sample_level(nearest, left, 0),
                depth.dimensions().x as f32,
            ),
            depth.gather(nearest, middle),
            vec4(
                depth.sample_compare_level(less, left, 0.1),
                depth.sample_compare_level(greater, left, 0.1),
                0.0,
                0.0,
            ),
        ];
    }

    #[fragment]
    pub fn read_layers(
        layers: &TextureDepth2dArray,
        cubes: &TextureDepthCubeArray,
        nearest: &SamplerNonFiltering,
    ) -> Vec4f {
        let (left, up) = (vec2(0.25, 0.5), vec3(0.0, 1.0, 0.0));
        vec4(
            layers.sample(nearest, left, 1),
            layers.sample_level_offset(nearest, left, 1, 0, vec2(1, 0)),
            cubes.sample(nearest, up, 1),
            cubes.gather(nearest, up, 0).x + layers.num_levels() as f32,
        )
    }

    #[compute(workgroup_size(1))]
    pub fn watch(frame: &TextureExternal, sampler: &Sampler, #[storage] out: &mut Vec4f) {
        let edge = frame.sample_base_clamp_to_edge(sampler, vec2(1.25, 0.5));
        *out = frame
            .dimensions()
            .map(|side| side as f32)
            .extend(frame.load(vec2(0, 0)).x)
            .extend(edge.x);
    }
}

use shaders::*;

/// Layer `k` holds `k + 1`, and `k + 11` at its second mip level.
fn numbered() -> Result<Texture<R8Uint, Cube>, Error> {
    let cube = Texture::with_mips(gpu(), 2)?;
    cube.write([1, 2, 3, 4, 5, 6].map(|k| [k; 4]).as_flattened())?;
    cube.mip(1)?.write(&[11, 12, 13, 14, 15, 16])?;
    Ok(cube)
}

#[test]
fn a_shader_sees_just_the_layers_of_a_view() -> Result<(), Error> {
    let (cube, out) = (numbered()?, &mut gpu().storage(&Vec4u::ZERO)?);
    let (image, layers) = (&cube.layer(4)?, &cube.layers(1..3)?);
    let parts = &gpu().bind_group(PartsBindings { image, layers })?;
    look::pipeline(gpu())?.run(look::Bindings { parts, out }, 1)?;
    assert_eq!(out.read()?, vec4(5, 15, 2, 3));

    // A pass sees what the commands before it drew, and not what those after it draw.
    let pipeline = gpu()
        .render_pipeline(screen::cover::ENTRY, show::ENTRY)
        .build()?;
    let target = gpu().texture::<Rgba16Float>([1, 1])?;
    gpu().submit(|commands| {
        commands.render(&[image.cleared(Vec4u::splat(50))])?;
        let bindings = show::Bindings { parts };
        commands.render(&[target.loaded()])?.draw(
            &pipeline,
            screen::cover::Bindings,
            bindings,
            3,
        )?;
        commands
            .render(&[image.cleared(Vec4u::splat(60))])
            .map(drop)
    })?;
    assert_eq!(target.read()?[0].map(f16::to_f32), [50.0, 15.0, 2.0, 3.0]);

    unless_refused(is_gl(), "record it in `Gpu::submit`", || {
        let mut encoder = gpu().device().create_command_encoder(&Default::default());
        let mut pass = encoder.begin_compute_pass(&Default::default());
        look::pipeline(gpu())?.record(&mut pass, look::Bindings { parts, out }, 1)?;
        drop(pass);
        gpu().queue().submit([encoder.finish()]);
        assert_eq!(out.read()?, vec4(60, 15, 2, 3));
        Ok(())
    })
}

#[test]
fn a_wrapped_view_shows_just_its_layers() -> Result<(), Error> {
    let (cube, out) = (numbered()?, &mut gpu().storage(&Vec4u::ZERO)?);
    let view = |dimension, base_mip_level, count| {
        cube.raw().create_view(&wgpu::TextureViewDescriptor {
            dimension: Some(dimension),
            base_mip_level,
            base_array_layer: 2,
            array_layer_count: Some(count),
            ..Default::default()
        })
    };
    let image = &TextureView::from_raw(gpu(), view(wgpu::TextureViewDimension::D2, 0, 1))?;
    let layers = &TextureView::from_raw(gpu(), view(wgpu::TextureViewDimension::D2Array, 1, 3))?;
    let parts = &gpu().bind_group(PartsBindings { image, layers })?;
    look::pipeline(gpu())?.run(look::Bindings { parts, out }, 1)?;
    assert_eq!(out.read()?, vec4(3, 13, 13, 15));
    Ok(())
}

#[test]
fn one_face_is_stored_from_another() -> Result<(), Error> {
    let cube = Texture::<R32Uint, Cube>::new(gpu(), 1)?;
    cube.write(&[1, 2, 30, 4, 5, 6])?;
    let (from, to) = (&cube.layer(2)?, &cube.layer(4)?);
    halve::pipeline(gpu())?.run(halve::Bindings { from, to }, 1)?;
    assert_eq!(cube.read()?, [1, 2, 30, 4, 15, 6]);
    Ok(())
}

#[test]
fn each_mip_level_is_stored_from_the_one_above() -> Result<(), Error> {
    let chain = Texture::<R32Uint>::with_mips(gpu(), [4, 1])?;
    chain.write(&[40, 0, 0, 0])?;
    gpu().submit(|commands| {
        (1..3).try_for_each(|level| {
            let (from, to) = (&chain.mip(level - 1)?, &chain.mip(level)?);
            commands.run(&halve::pipeline(gpu())?, halve::Bindings { from, to }, 1)
        })
    })?;
    assert_eq!(
        (chain.mip(1)?.read()?, chain.mip(2)?.read()?),
        (vec![20, 0], vec![10])
    );
    Ok(())
}

#[test]
fn two_ranges_of_mip_levels_of_one_texture() -> Result<(), Error> {
    let array = Texture::<R8Uint, D2Array>::with_mips(gpu(), [2, 1, 2])?;
    array.write(&[1, 1, 2, 2])?;
    array.mip(1)?.write(&[3, 4])?;
    let (image, layers) = (&array.layer(0)?.mip(0)?, &array.mip(1)?);
    let (parts, out) = (
        &gpu().bind_group(PartsBindings { image, layers })?,
        &mut gpu().storage(&Vec4u::ZERO)?,
    );
    look::pipeline(gpu())?.run(look::Bindings { parts, out }, 1)?;
    assert_eq!(out.read()?, vec4(1, 1, 3, 4));

    let chain = gpu().texture_with_mips::<Rgba8Unorm>([2, 1], &[[0; 4], [102; 4]])?;
    let (large, small) = (&chain.mip(0)?, &chain.mip(1)?);
    let out = &mut gpu().storage(&Vec2f::ZERO)?;
    compare::pipeline(gpu())?.run(compare::Bindings { large, small, out }, 1)?;
    assert_near(&[out.read()?.to_array()], &[[0.4, 0.2]], 1e-3);
    Ok(())
}

#[shader]
#[compute(workgroup_size(1))]
fn compare(large: &Texture2d<f32>, small: &Texture2d<f32>, #[storage] out: &mut Vec2f) {
    *out = vec2(large.load(vec2(1, 0), 0).x, small.load(vec2(0, 0), 0).x);
}

#[test]
fn stores_reach_every_layer_and_slice() -> Result<(), Error> {
    let array = Texture::<R32Uint, D2Array>::new(gpu(), [1, 1, 4])?;
    array.write(&[10, 20, 30, 40])?;
    let volume = &Texture::<R32Sint, D3>::new(gpu(), [1, 1, 4])?;
    volume.write(&[-10, -20, -30, -40])?;
    let (layers, row) = (
        &array.layers(1..3)?,
        &Texture::<R32Float, D1>::new(gpu(), 3)?,
    );
    count_up::pipeline(gpu())?.run(
        count_up::Bindings {
            layers,
            volume,
            row,
        },
        1,
    )?;
    assert_eq!(array.read()?, [10, 20, 22, 40]);
    assert_eq!(
        (volume.read()?, row.read()?),
        (vec![-10, -20, -30, -17], vec![0.0, 0.0, 1.0])
    );

    unless_refused(is_gl(), "only in a compute shader", || {
        let pipeline = gpu()
            .render_pipeline(screen::cover::ENTRY, stamp::ENTRY)
            .build()?;
        picture([1, 1], &[], |pass| {
            pass.draw(
                &pipeline,
                screen::cover::Bindings,
                stamp::Bindings { volume },
                3,
            )
        })?;
        assert_eq!(volume.read()?, [-10, 1, -30, -17]);
        Ok(())
    })
}

#[test]
fn one_texture_with_two_samplers() -> Result<(), Error> {
    let image = &gpu().texture_from::<R8Unorm>([2, 1], &[51, 255])?;
    let row = &Texture::<R8Unorm, D1>::new(gpu(), 2)?;
    row.write(&[0, 102])?;
    let a = &gpu().sampler(SamplerOptions::NEAREST.with_address_mode(AddressMode::Repeat))?;
    let b = &gpu().sampler(SamplerOptions::NEAREST)?;
    let pipeline = gpu()
        .render_pipeline(sample_early::ENTRY, sample_late::ENTRY)
        .build()?;
    let drawn = picture([1, 1], &[], |pass| {
        pass.draw(
            &pipeline,
            sample_early::Bindings { image, a, b, row },
            sample_late::Bindings { image, a, b, row },
            3,
        )
    })?;
    assert_near(&drawn, &[[0.2, 1.0, 1.0, 0.4]], 1e-3);
    Ok(())
}

#[test]
fn a_depth_is_loaded_sampled_gathered_and_compared() -> Result<(), Error> {
    let array = Texture::<Depth16Unorm, D2Array>::new(gpu(), [2, 1, 2])?;
    array.write(&[0, 0, 13107, 52428])?;
    let comparison = |compare| gpu().sampler_comparison(compare, SamplerOptions::NEAREST);
    let out = &mut gpu().storage_zeroed(3)?;
    let bindings = read_depth::Bindings {
        depth: &array.layer(1)?,
        plain: &gpu().texture_from::<Depth16Unorm>([1, 1], &[26214])?,
        nearest: &gpu().sampler_non_filtering(SamplerOptions::NEAREST)?,
        less: &comparison(CompareFunction::Less)?,
        greater: &comparison(CompareFunction::Greater)?,
        out,
    };
    read_depth::pipeline(gpu())?.run(bindings, 1)?;
    let found: Vec<_> = out.read()?.iter().map(|v| v.to_array()).collect();
    let expected = [
        [0.8, 0.4, 0.2, 2.0],
        [0.2, 0.8, 0.8, 0.2],
        [1.0, 0.0, 0.0, 0.0],
    ];
    assert_near(&found, &expected, 1e-4);

    let cubes = &Texture::<Depth16Unorm, CubeArray>::new(gpu(), [2, 2])?;
    cubes.write(&Vec::from_iter((0..48).map(|k| k / 24 * 13107 + 26214)))?;
    let nearest = &gpu().sampler_non_filtering(SamplerOptions::NEAREST)?;
    let pipeline = gpu()
        .render_pipeline(screen::cover::ENTRY, read_layers::ENTRY)
        .build()?;
    let bindings = read_layers::Bindings {
        layers: &array,
        cubes,
        nearest,
    };
    let drawn = picture([1, 1], &[], |pass| {
        pass.draw(&pipeline, screen::cover::Bindings, bindings, 3)
    })?;
    assert_near(&drawn, &[[0.2, 0.8, 0.6, 1.4]], 2e-3);
    Ok(())
}

#[test]
fn a_plain_texture_stands_for_an_external_one() -> Result<(), Error> {
    let frame = &gpu().texture_with_mips::<Rgba8Unorm>([2, 1], &[[51; 4], [255; 4]])?;
    let sampler = &gpu().sampler(SamplerOptions::LINEAR.with_address_mode(AddressMode::Repeat))?;
    let (out, pipeline) = (&mut gpu().storage(&Vec4f::ZERO)?, watch::pipeline(gpu())?);
    pipeline.run(
        watch::Bindings {
            frame,
            sampler,
            out,
        },
        1,
    )?;
    assert_near(&[out.read()?.to_array()], &[[2.0, 1.0, 0.2, 1.0]], 1e-3);
    let frame = &gpu().texture::<Rgba8UnormSrgb>([1, 1])?;
    assert_fails(
        pipeline.run(
            watch::Bindings {
                frame,
                sampler,
                out,
            },
            1,
        ),
        "but not of `Rgba8UnormSrgb`",
    );
    Ok(())
}
