//! Textures of every kind, their views and mip levels, and samplers.

use ferroshade::dimension::{Cube, CubeArray, D1, D2Array, D3, Multisampled};
use ferroshade::format::*;
use ferroshade::prelude::*;
use ferroshade::texture::{AddressMode, CompareFunction, SamplerOptions};
use ferroshade::{Error, Texture};

use crate::support::{assert_fails, assert_near, gpu, is_gl, pixels, render, unless_refused};

#[shader]
mod shaders {
    use ferroshade::prelude::*;

    #[compute(workgroup_size(1))]
    pub fn load_each(
        row: &Texture1d<u32>,
        image: &Texture2d<i32>,
        layers: &Texture2dArray<Unfilterable>,
        volume: &Texture3d<f32>,
        #[storage] out: &mut [f32; 4],
    ) {
        *out = [
            row.load(2, 0).x as f32,
            image.load(vec2(1, 1), 0).y as f32,
            layers.load(vec2(1, 0), 2, 0).x,
            volume.load(vec3(0, 1, 1), 0).x,
        ];
    }

    #[compute(workgroup_size(1))]
    pub fn load_samples(
        colours: &TextureMultisampled2d<f32>,
        depths: &TextureDepthMultisampled2d,
        #[storage] out: &mut [f32; 2],
    ) {
        *out = [colours.load(vec2(0, 0), 3).z, depths.load(vec2(0, 0), 2)];
    }

    #[compute(workgroup_size(1))]
    pub fn sample_cubes(
        cube: &TextureCube<f32>,
        cubes: &TextureCubeArray<f32>,
        sampler: &Sampler,
        #[storage] out: &mut [f32; 2],
    ) {
        out[0] = cube.sample_level(sampler, vec3(0.0, -1.0, 0.0), 0.0).x;
        out[1] = cubes.sample_level(sampler, vec3(0.0, 0.0, 1.0), 1, 0.0).x;
    }

    #[bind_group]
    pub struct Depths<'a> {
        pub image: &'a TextureDepth2d,
        pub layers: &'a TextureDepth2dArray,
        pub cube: &'a TextureDepthCube,
        pub cubes: &'a TextureDepthCubeArray,
        pub nearest: &'a SamplerNonFiltering,
        pub less: &'a SamplerComparison,
    }

    #[compute(workgroup_size(1))]
    pub fn read_depths(#[group(1)] d: &Depths, #[storage] out: &mut [f32; 5]) {
        *out = [
            d.image.sample_compare_level(d.less, vec2(0.5, 0.5), 0.2),
            d.image.sample_compare_level(d.less, vec2(0.5, 0.5), 0.3),
            d.layers.load(vec2(0, 0), 1, 0),
            d.cube.sample_level(d.nearest, vec3(-1.0, 0.0, 0.0), 0),
            d.cubes.sample_level(d.nearest, vec3(1.0, 0.0, 0.0), 1, 0),
        ];
    }

    #[compute(workgroup_size(1))]
    pub fn store_each(
        row: &TextureStorage1d<R32Uint, ReadWrite>,
        source: &TextureStorage2d<Rgba8Sint, ReadOnly>,
        image: &TextureStorage2d<Rgba8Unorm, WriteOnly>,
        layers: &TextureStorage2dArray<R32Sint, WriteOnly>,
        volume: &TextureStorage3d<Rgba16Float, WriteOnly>,
    ) {
        row.store(0, row.load(1) + 1);
        image.store(vec2(1, 0), vec4(1.0, 0.0, 0.2, 1.0));
        layers.store(vec2(0, 0), 1, source.load(vec2(0, 0)));
        volume.store(vec3(0, 0, 1), vec4(0.5, 1.5, 2.5, 3.5));
    }
}

use shaders::*;

fn filled<F: TexelFormat, D: ferroshade::dimension::Dimension>(
    size: D::Size,
    texels: &[F::Texel],
) -> Result<Texture<F, D>, Error> {
    let texture = Texture::new(gpu(), size)?;
    texture.write(texels)?;
    Ok(texture)
}

#[test]
fn readback_at_any_width() -> Result<(), Error> {
    for width in [1, 3, 63, 64, 65, 255, 256, 257] {
        let grey = pixels([width, 3], |x, y| (x + 7 * y) as u8);
        assert_eq!(
            gpu().texture_from::<R8Unorm>([width, 3], &grey)?.read()?,
            grey
        );
        let colour = pixels([width, 2], |x, y| {
            [x, y, x * y, 1].map(|c| f16::from_f32(c as f32))
        });
        let texture = gpu().texture_from::<Rgba16Float>([width, 2], &colour)?;
        assert_eq!(pollster::block_on(texture.read_async())?, colour);
    }
    Ok(())
}

#[test]
fn every_format_keeps_its_texels() -> Result<(), Error> {
    macro_rules! round_trip {
        ($($texel:expr => $($F:ident)*;)*) => {$($(
            let texels = [Default::default(), $texel, $texel];
            assert_eq!(gpu().texture_from::<$F>([1, 3], &texels)?.read()?, texels, stringify!($F));
        )*)*};
    }
    let half = f16::from_f32(1.5);
    round_trip! {
        77 => R8Unorm R8Snorm R8Uint R8Sint R16Unorm R16Snorm R16Uint R16Sint R32Uint R32Sint
            Rgb10a2Uint Rgb10a2Unorm Rg11b10Ufloat Depth16Unorm;
        [1, 2] => Rg8Unorm Rg8Snorm Rg8Uint Rg8Sint Rg16Unorm Rg16Snorm Rg16Uint Rg16Sint Rg32Uint
            Rg32Sint;
        [1, 2, 3, 4] => Rgba8Unorm Rgba8Snorm Rgba8Uint Rgba8Sint Rgba16Unorm Rgba16Snorm Rgba16Uint
            Rgba16Sint Rgba32Uint Rgba32Sint Bgra8Unorm Rgba8UnormSrgb Bgra8UnormSrgb;
        half => R16Float;
        [half; 2] => Rg16Float;
        [half; 4] => Rgba16Float;
        1.5 => R32Float;
        [1.5; 2] => Rg32Float;
        [1.5; 4] => Rgba32Float;
    }
    unless_refused(is_gl(), "Rgb9e5Ufloat", || {
        round_trip! { 77 => Rgb9e5Ufloat; }
        Ok(())
    })?;
    unless_refused(is_gl(), "Stencil8", || {
        round_trip! { 77 => Stencil8; }
        Ok(())
    })
}

#[test]
fn multisampled_textures() -> Result<(), Error> {
    let colours = &Texture::<Rgba16Float, Multisampled>::new(gpu(), [1, 1])?;
    let depths = &Texture::<Depth32Float, Multisampled>::new(gpu(), [1, 1])?;
    let attachments = [
        colours.cleared(vec4(0.0, 0.0, 0.75, 0.0)),
        depths.cleared(0.875),
    ];
    render(&attachments, |_| Ok(()))?;
    unless_refused(is_gl(), "multisampled textures in shaders", || {
        let out = &mut gpu().storage_zeroed(2)?;
        load_samples::pipeline(gpu())?.run(
            load_samples::Bindings {
                colours,
                depths,
                out,
            },
            1,
        )?;
        assert_eq!(out.read()?, [0.75, 0.875]);
        Ok(())
    })
}

#[test]
fn sampled_textures_of_each_dimension() -> Result<(), Error> {
    let out = &mut gpu().storage_zeroed(4)?;
    let bindings = load_each::Bindings {
        row: &filled::<R16Uint, D1>(3, &[1, 2, 300])?,
        image: &gpu().texture_from::<Rg8Sint>([2, 2], &[[0; 2], [0; 2], [0; 2], [1, -5]])?,
        layers: &filled::<R32Float, D2Array>([2, 1, 3], &[0.0, 1.0, 2.0, 3.0, 4.0, 5.5])?,
        volume: &filled::<R8Unorm, D3>([1, 2, 2], &[0, 0, 0, 255])?,
        out,
    };
    load_each::pipeline(gpu())?.run(bindings, 1)?;
    assert_eq!(out.read()?, [300.0, -5.0, 5.5, 1.0]);
    Ok(())
}

#[test]
fn cubes() -> Result<(), Error> {
    let faces: Vec<f16> = (0..12u8).map(f16::from).collect();
    let out = &mut gpu().storage_zeroed(2)?;
    let cubes = &filled::<R16Float, CubeArray>([1, 2], &faces)?;
    let bindings = sample_cubes::Bindings {
        cube: &filled::<R16Float, Cube>(1, &faces[..6])?,
        cubes,
        sampler: &gpu().sampler(SamplerOptions::NEAREST)?,
        out,
    };
    sample_cubes::pipeline(gpu())?.run(bindings, 1)?;
    assert_eq!((out.read()?, cubes.size()), (vec![3.0, 10.0], [1, 2]));
    Ok(())
}

#[test]
fn depth_textures_of_each_dimension() -> Result<(), Error> {
    let image = &gpu().texture::<Depth24PlusStencil8>([1, 1])?;
    let layers = &Texture::<Depth32Float, D2Array>::new(gpu(), [1, 1, 2])?;
    let cube = &Texture::<Depth32Float, Cube>::new(gpu(), 1)?;
    let cubes = &Texture::<Depth32Float, CubeArray>::new(gpu(), [1, 2])?;
    let faces = [layers.layer(1)?, cube.layer(1)?, cubes.layer(6)?];
    for attachment in [
        image.cleared((0.25, 1)),
        faces[0].cleared(0.5),
        faces[1].cleared(0.625),
        faces[2].cleared(0.75),
    ] {
        render(&[attachment], |_| Ok(()))?;
    }
    let nearest = &gpu().sampler_non_filtering(SamplerOptions::LINEAR)?;
    let less = &gpu().sampler_comparison(CompareFunction::Less, SamplerOptions::LINEAR)?;
    let d = &gpu().bind_group(DepthsBindings {
        image,
        layers,
        cube,
        cubes,
        nearest,
        less,
    })?;
    let out = &mut gpu().storage_zeroed(5)?;
    read_depths::pipeline(gpu())?.run(read_depths::Bindings { d, out }, 1)?;
    assert_eq!(out.read()?, [1.0, 0.0, 0.5, 0.625, 0.75]);
    assert_eq!(layers.read()?, [0.0, 0.5]);
    Ok(())
}

#[test]
fn storage_textures_of_each_dimension() -> Result<(), Error> {
    let row = &filled::<R32Uint, D1>(2, &[0, 41])?;
    let source = &gpu().texture_from::<Rgba8Sint>([1, 1], &[[-9, 0, 0, 0]])?;
    // A storage binding takes the first of its mip levels.
    let image = &Texture::<Rgba8Unorm>::with_mips(gpu(), [2, 1])?;
    let layers = &Texture::<R32Sint, D2Array>::new(gpu(), [1, 1, 2])?;
    let volume = &Texture::<Rgba16Float, D3>::new(gpu(), [1, 1, 2])?;
    store_each::pipeline(gpu())?.run(
        store_each::Bindings {
            row,
            source,
            image,
            layers,
            volume,
        },
        1,
    )?;
    assert_eq!(row.read()?, [42, 41]);
    assert_eq!(image.read()?, [[0; 4], [255, 0, 51, 255]]);
    assert_eq!(layers.read()?, [0, -9]);
    assert_eq!(volume.read()?[1].map(f16::to_f32), [0.5, 1.5, 2.5, 3.5]);
    Ok(())
}

#[test]
fn samplers_filter_and_wrap() -> Result<(), Error> {
    let image = &gpu().texture_with_mips::<R16Float>([2, 1], &[f16::ZERO, f16::ONE])?;
    let sample = |options| {
        let at = [
            [0.375, 0.5, 0.0],
            [1.25, 0.5, 0.0],
            [-0.75, 0.5, 0.0],
            [0.25, 0.5, 0.75],
        ];
        let texels = crate::formats::sampled(image, options, &at)?;
        Ok::<_, Error>(Vec::from_iter(texels.iter().map(|texel| texel[0])))
    };
    let (nearest, linear) = (SamplerOptions::NEAREST, SamplerOptions::LINEAR);
    assert_eq!(sample(nearest)?, [0.0, 1.0, 0.0, 0.5]);
    assert_eq!(sample(linear)?, [0.25, 1.0, 0.0, 0.375]);
    assert_eq!(
        sample(nearest.with_address_mode(AddressMode::Repeat))?,
        [0.0, 0.0, 0.0, 0.5]
    );
    assert_eq!(
        sample(nearest.with_address_mode(AddressMode::MirrorRepeat))?,
        [0.0, 1.0, 1.0, 0.5]
    );
    assert_eq!(sample(nearest.with_lod_clamp(1.0, 1.0))?, [0.5; 4]);
    assert_fails(
        gpu().sampler(nearest.with_max_anisotropy(4)),
        "must be linear",
    );
    Ok(())
}

#[test]
fn views_share_the_texels() -> Result<(), Error> {
    let texture = Texture::<R8Uint, D2Array>::with_mips(gpu(), [4, 2, 3])?;
    assert_eq!(
        (texture.mip_count(), texture.mip(1)?.size()),
        (3, [2, 1, 3])
    );
    texture.layers(1..)?.mips(1..)?.layer(1)?.write(&[7, 8])?;
    assert_eq!(texture.mip(1)?.read()?, [0, 0, 0, 0, 7, 8]);
    texture.write_region([1, 1, 1], [2, 1, 1], &[5, 6])?;
    assert_eq!(texture.layer(1)?.read()?, [0, 0, 0, 0, 0, 5, 6, 0]);

    let mut copy = gpu().texture::<R8Uint>([2, 1])?;
    gpu().submit(|commands| commands.copy_texture(&texture.mip(1)?.layer(2)?, &mut copy))?;
    assert_eq!(copy.read()?, [7, 8]);
    Ok(())
}

/// The mean of `source` over each texel of half its size, by counting a fine common grid.
fn box_filtered(source: &[f32], large: [u32; 3]) -> Vec<[f32; 1]> {
    let small = large.map(|side| (side / 2).max(1));
    let fine = [0, 1, 2].map(|axis| large[axis] * small[axis]);
    let index =
        |at: [u32; 3], size: [u32; 3]| ((at[2] * size[1] + at[1]) * size[0] + at[0]) as usize;
    let mut sums = vec![[0.0]; small.iter().product::<u32>() as usize];
    for cell in 0..fine.iter().product() {
        let at = [
            cell % fine[0],
            cell / fine[0] % fine[1],
            cell / fine[0] / fine[1],
        ];
        let [from, to] = [small, large].map(|by| [0, 1, 2].map(|axis| at[axis] / by[axis]));
        sums[index(to, small)][0] += source[index(from, large)] / source.len() as f32;
    }
    sums
}

#[test]
fn mip_levels_are_means_at_odd_sizes_too() -> Result<(), Error> {
    let texels = |count: u32| (0..count).map(|k| (k * k % 17) as f32).collect::<Vec<_>>();
    let image = gpu().texture_with_mips::<R32Float>([7, 6], &texels(42))?;
    let first = image.mip(1)?.read()?;
    assert_near(
        first.as_chunks().0,
        &box_filtered(&texels(42), [7, 6, 1]),
        1e-4,
    );
    assert_near(
        image.mip(2)?.read()?.as_chunks().0,
        &box_filtered(&first, [3, 3, 1]),
        1e-4,
    );

    let volume = Texture::<R32Float, D3>::with_mips(gpu(), [4, 3, 5])?;
    volume.write(&texels(60))?;
    volume.generate_mips()?;
    assert_near(
        volume.mip(1)?.read()?.as_chunks().0,
        &box_filtered(&texels(60), [4, 3, 5]),
        1e-4,
    );
    Ok(())
}

#[test]
fn mip_levels_of_srgb_are_averaged_in_linear_light() -> Result<(), Error> {
    let image = gpu().texture_with_mips::<Rgba8UnormSrgb>([2, 1], &[[0, 0, 0, 0], [255; 4]])?;
    let [red, _, _, alpha] = image.mip(1)?.read()?[0];
    assert!(
        red.abs_diff(188) <= 1 && alpha.abs_diff(128) <= 1,
        "{red} {alpha}"
    );
    Ok(())
}

#[test]
fn mistakes_leave_the_texels_alone() -> Result<(), Error> {
    let image = gpu().texture_from::<R8Unorm>([2, 2], &[1, 2, 3, 4])?;
    assert_fails(image.write(&[9; 3]), "takes 4 elements, but was given 3");
    assert_fails(
        image.write_region([0, 1, 0], [1, 2, 1], &[9; 2]),
        "1..3 is out of range for the 2 rows",
    );
    assert_fails(
        image.write_region([u32::MAX, 0, 0], [2, 1, 1], &[9; 2]),
        "columns",
    );
    assert_fails(image.mip(1), "the 1 mip levels");
    assert_fails(image.mips(0..0), "empty");
    image.write_region([2, 2, 0], [0, 0, 1], &[])?;
    assert_eq!(image.read()?, [1, 2, 3, 4]);

    assert_fails(gpu().texture::<R8Unorm>([0, 4]), "cannot be empty");
    assert_fails(
        gpu().texture::<Depth24Plus>([1, 1])?.read(),
        "use `Depth32Float`",
    );
    assert_fails(
        gpu().texture::<Depth32Float>([1, 1])?.write(&[0.5]),
        "Depth32Float",
    );
    assert_fails(
        Texture::<R8Unorm, Multisampled>::new(gpu(), [1, 1])?.read(),
        "resolve it",
    );
    assert_fails(
        Texture::<R8Unorm, Multisampled<3>>::new(gpu(), [1, 1]),
        "3 samples",
    );
    assert_fails(
        Texture::<R8Unorm, Cube>::new(gpu(), 1)?.layer(6),
        "the 6 layers",
    );
    assert_fails(
        Texture::<Depth16Unorm>::with_mips(gpu(), [2, 2])?.generate_mips(),
        "each level yourself",
    );
    Ok(())
}
