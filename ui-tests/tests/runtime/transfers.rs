//! Reads, writes, copies and mip levels, in every dimension.

use std::fmt::Debug;

use ferroshade::dimension::{Cube, CubeArray, D1, D2, D2Array, D3, Dimension, Multisampled};
use ferroshade::format::*;
use ferroshade::{Error, Gpu, Texture, wgpu};

use crate::support::{assert_fails, gpu, is_gl, plain_gpu, render, unless_refused};

/// Writes `texels` to a texture, copies it to another that has not been written, and reads both.
fn copied<F, S: Dimension, D: Dimension>(
    gpu: &Gpu,
    from: S::Size,
    to: D::Size,
    texels: &[F::Texel],
) -> Result<(), Error>
where
    F: TexelFormat<Texel: PartialEq + Debug>,
{
    let (source, mut target) = (
        Texture::<F, S>::new(gpu, from)?,
        Texture::<F, D>::new(gpu, to)?,
    );
    source.write(texels)?;
    gpu.submit(|commands| commands.copy_texture(&source, &mut target))?;
    assert_eq!(source.read()?, texels, "{source:?}");
    assert_eq!(
        pollster::block_on(target.read_async())?,
        texels,
        "{source:?} to {target:?}"
    );
    Ok(())
}

fn through_layers<F: TexelFormat<Texel: PartialEq + Debug>>(
    texels: &[F::Texel],
) -> Result<(), Error> {
    copied::<F, Cube, D2Array>(gpu(), 2, [2, 2, 6], &texels[..24])?;
    copied::<F, D2Array, CubeArray>(gpu(), [2, 2, 12], [2, 2], texels)?;
    copied::<F, CubeArray, CubeArray>(gpu(), [2, 2], [2, 2], texels)
}

fn through_all<F: TexelFormat<Texel: PartialEq + Debug>>(
    texel: fn(u8) -> F::Texel,
) -> Result<(), Error> {
    let texels: Vec<_> = (1..=48).map(texel).collect();
    through_layers::<F>(&texels)?;
    copied::<F, D3, D2Array>(gpu(), [4, 4, 3], [4, 4, 3], &texels)?;
    copied::<F, Cube, D3>(gpu(), 2, [2, 2, 6], &texels[..24])?;
    copied::<F, D3, D3>(gpu(), [4, 4, 3], [4, 4, 3], &texels)
}

#[test]
fn copies_between_dimensions() -> Result<(), Error> {
    through_all::<R8Uint>(|k| k)?;
    through_all::<R32Float>(|k| f32::from(k) - 20.5)?;
    through_all::<Rg8Snorm>(|k| [k as i8, -(k as i8)])?;
    through_all::<Bgra8UnormSrgb>(|k| [k, 2 * k, 5 * k, 255 - k])?;
    through_layers::<Depth16Unorm>(&Vec::from_iter((1..=48).map(|k| k * 1365)))?;
    copied::<R8Uint, D1, D2>(gpu(), 3, [3, 1], &[1, 2, 3])?;
    copied::<R8Uint, D3, D1>(gpu(), [3, 1, 1], 3, &[1, 2, 3])
}

#[test]
fn boxes_of_textures_that_opengl_writes_by_drawing() -> Result<(), Error> {
    let depths = Texture::<Depth16Unorm, D2Array>::with_mips(gpu(), [2, 2, 3])?;
    depths
        .mip(1)?
        .write_region([0, 0, 1], [1, 1, 2], &[7, 65535])?;
    let (source, mut target) = (depths.mip(1)?.layer(1)?, depths.mip(1)?.layer(0)?);
    gpu().submit(|commands| commands.copy_texture(&source, &mut target))?;
    assert_eq!(
        (depths.read()?, depths.mip(1)?.read()?),
        (vec![0; 12], vec![7, 7, 65535])
    );

    let colours = gpu().texture_from::<Bgra8Unorm>([2, 2], &[[9; 4]; 4])?;
    colours.write_region([1, 0, 0], [1, 1, 1], &[[1, 2, 3, 4]])?;
    assert_eq!(colours.read()?, [[9; 4], [1, 2, 3, 4], [9; 4], [9; 4]]);
    Ok(())
}

#[test]
fn stencils_and_samples_are_copied() -> Result<(), Error> {
    let both = gpu().texture::<Depth32FloatStencil8>([1, 1])?;
    render(&[both.cleared((0.25, 3))], |_| Ok(()))?;
    assert_eq!(both.read()?, [0.25]);
    unless_refused(is_gl(), "stencil", || {
        let mut copy = gpu().texture::<Depth32FloatStencil8>([1, 1])?;
        gpu().submit(|commands| commands.copy_texture(&both, &mut copy))?;
        assert_eq!(copy.read()?, [0.25]);
        Ok(())
    })?;
    let new = || Texture::<R8Unorm, Multisampled>::new(gpu(), [1, 1]);
    let (samples, mut copy, mut image) = (new()?, new()?, gpu().texture::<R8Unorm>([1, 1])?);
    render(&[samples.cleared(ferroshade::prelude::Vec4f::ONE)], |_| {
        Ok(())
    })?;
    assert_fails(
        gpu().submit(|commands| commands.copy_texture(&samples, &mut image)),
        "with 4 samples",
    );
    unless_refused(is_gl(), "multisampled", || {
        gpu().submit(|commands| commands.copy_texture(&samples, &mut copy))?;
        render(&[copy.loaded().resolved_to(image.target())], |_| Ok(()))?;
        assert_eq!(image.read()?, [255]);
        Ok(())
    })
}

#[test]
fn a_texture_whose_padded_rows_fit_in_no_buffer() -> Result<(), Error> {
    // That is four padded rows.
    let gpu = &plain_gpu(wgpu::Limits {
        max_buffer_size: 1024,
        max_texture_array_layers: 6,
        ..Default::default()
    });
    let texels = Vec::from_iter(0..60);
    copied::<R8Uint, D3, D2Array>(gpu, [2, 6, 5], [2, 6, 5], &texels)?;
    copied::<R8Uint, D2Array, D3>(gpu, [6, 2, 5], [6, 2, 5], &texels)?;
    copied::<R8Uint, D3, D3>(gpu, [2, 2, 15], [2, 2, 15], &texels)?;
    copied::<R8Uint, D2, D2>(gpu, [6, 10], [6, 10], &texels)?;
    let depths = Vec::from_iter(0..24);
    copied::<Depth16Unorm, Cube, D2Array>(gpu, 2, [2, 2, 6], &depths)
}

#[test]
fn mip_levels_of_arrays_and_cubes() -> Result<(), Error> {
    let texels = |layers: i8| {
        Vec::from_iter((0..layers).flat_map(|k| [10 * k - 4, 10 * k + 4, 10 * k, 10 * k]))
    };
    let cubes = Texture::<R32Float, CubeArray>::with_mips(gpu(), [2, 2])?;
    cubes.write(&Vec::from_iter(texels(12).into_iter().map(f32::from)))?;
    cubes.generate_mips()?;
    assert_eq!(
        cubes.mip(1)?.read()?,
        Vec::from_iter((0..12u8).map(|k| f32::from(10 * k)))
    );

    let array = Texture::<R8Unorm, D2Array>::with_mips(gpu(), [2, 2, 3])?;
    array.write(&Vec::from_iter(texels(4)[4..].iter().map(|&k| k as u8)))?;
    array.layers(1..)?.generate_mips()?;
    assert_eq!(array.mip(1)?.read()?, [0, 20, 30]);
    Ok(())
}
