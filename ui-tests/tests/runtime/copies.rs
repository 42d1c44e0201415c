//! Copies of boxes between textures, and between textures and buffers.

use ferroshade::dimension::{Cube, D1, D2Array, D3, Dimension};
use ferroshade::format::*;
use ferroshade::{Error, Gpu, Texture, wgpu};

use crate::support::{assert_fails, gpu, plain_gpu};

/// The positions of a box within a texture of `[width, height, _]`.
fn positions([width, height, _]: [u32; 3], [x, y, z]: [u32; 3], size: [u32; 3]) -> Vec<usize> {
    let rows = (z..z + size[2]).flat_map(|z| (y..y + size[1]).map(move |y| z * height + y));
    rows.flat_map(|row| (x..x + size[0]).map(move |x| (row * width + x) as usize))
        .collect()
}

const SIZE: [u32; 3] = [5, 4, 3];

fn numbered<D: Dimension<Size = [u32; 3]>>(
    gpu: &Gpu,
    first: u8,
) -> Result<(Texture<R8Uint, D>, Vec<u8>), Error> {
    let (texture, texels) = (Texture::new(gpu, SIZE)?, Vec::from_iter(first..first + 60));
    texture.write(&texels)?;
    Ok((texture, texels))
}

fn box_between<S, D>() -> Result<(), Error>
where
    S: Dimension<Size = [u32; 3]>,
    D: Dimension<Size = [u32; 3]>,
{
    let ((source, from), (mut target, mut expected)) =
        (numbered::<S>(gpu(), 0)?, numbered::<D>(gpu(), 100)?);
    let (origin, size, corner) = ([1, 2, 1], [3, 2, 2], [2, 0, 0]);
    gpu().submit(|commands| commands.copy_region(&source, origin, size, &mut target, corner))?;
    for (a, b) in positions(SIZE, origin, size)
        .into_iter()
        .zip(positions(SIZE, corner, size))
    {
        expected[b] = from[a];
    }
    assert_eq!(target.read()?, expected);
    Ok(())
}

#[test]
fn a_box_goes_between_arrays_and_volumes() -> Result<(), Error> {
    box_between::<D2Array, D2Array>()?;
    box_between::<D2Array, D3>()?;
    box_between::<D3, D2Array>()?;
    box_between::<D3, D3>()
}

#[test]
fn a_box_moves_within_one_texture_and_to_a_row() -> Result<(), Error> {
    let gpu = gpu();
    let image = gpu.texture_from::<R8Uint>([4, 2], &[1, 2, 3, 4, 5, 6, 7, 8])?;
    let mut row = Texture::<R8Uint, D1>::new(gpu, 3)?;
    gpu.submit(|commands| {
        commands.copy_region(&image, [0; 3], [3, 2, 1], &mut image.mip(0)?, [1, 0, 0])?;
        commands.copy_region(&image, [2, 1, 0], [2, 1, 1], &mut row, [1, 0, 0])
    })?;
    assert_eq!(image.read()?, [1, 1, 2, 3, 5, 5, 6, 7]);
    assert_eq!(row.read()?, [0, 6, 7]);

    let outside =
        gpu.submit(|commands| commands.copy_region(&image, [0; 3], [3, 1, 1], &mut row, [1, 0, 0]));
    assert_fails(outside, "1..4 is out of range for the 3 columns");
    let (depth, mut other) = (gpu.texture::<Depth32Float>([2, 2])?, gpu.texture([2, 2])?);
    let part =
        gpu.submit(|commands| commands.copy_region(&depth, [0; 3], [1; 3], &mut other, [0; 3]));
    assert_fails(part, "only whole layers");
    Ok(())
}

fn through_buffers<D: Dimension<Size = [u32; 3]>>(gpu: &Gpu) -> Result<(), Error> {
    let (mut texture, mut expected) = numbered::<D>(gpu, 0)?;
    // Rows of 3 and of 4 bytes take different ways.
    for (origin, size) in [
        ([1, 1, 1], [3, 2, 2]),
        ([0, 1, 0], [4, 3, 1]),
        ([0; 3], SIZE),
    ] {
        let within = positions(SIZE, origin, size);
        let buffer = gpu.storage(&vec![u32::MAX; within.len() / 4 + 2])?;
        let mut middle = buffer.slice(1..=within.len() / 4)?;
        gpu.submit(|commands| commands.copy_region_to_buffer(&texture, origin, size, &mut middle))?;
        let texels = within.iter().map(|&at| expected[at]);
        let bytes: Vec<u8> = [255; 4].into_iter().chain(texels).chain([255; 4]).collect();
        assert_eq!(buffer.cast::<[u8]>()?.read()?, bytes);

        let new: Vec<u8> = within.iter().map(|&at| expected[at] + 50).collect();
        middle.cast::<[u8]>()?.write(&new)?;
        gpu.submit(|commands| commands.copy_buffer_to_region(&middle, &mut texture, origin, size))?;
        within.iter().for_each(|&at| expected[at] += 50);
        assert_eq!(texture.read()?, expected);
    }
    Ok(())
}

#[test]
fn rows_have_no_padding_in_a_buffer() -> Result<(), Error> {
    for gpu in [gpu(), &plain_gpu(wgpu::Limits::downlevel_defaults())] {
        through_buffers::<D2Array>(gpu)?;
        through_buffers::<D3>(gpu)?;

        // The slice does not start at a multiple of a texel.
        let floats = gpu.storage(&Vec::from_iter((0..25).map(|n| n as f32)))?;
        let (mut image, mut back) = (
            gpu.texture::<Rgba32Float>([3, 2])?,
            gpu.storage_zeroed::<f32>(24)?,
        );
        gpu.submit(|commands| {
            commands.copy_buffer_to_texture(&floats.slice(1..)?, &mut image)?;
            commands.copy_texture_to_buffer(&image, &mut back)
        })?;
        assert_eq!(image.read()?.as_flattened(), floats.read_range(1..)?);
        assert_eq!(back.read()?, floats.read_range(1..)?);
        let long = gpu.submit(|commands| commands.copy_buffer_to_texture(&floats, &mut image));
        assert_fails(
            long,
            "3 × 2 × 1 texels of `Rgba32Float` are 96 bytes, but the buffer of `[f32]` has 100",
        );

        let (depth, mut depths) = (
            gpu.texture::<Depth32Float>([3, 2])?,
            gpu.storage_zeroed::<f32>(6)?,
        );
        gpu.submit(|commands| {
            commands.render(&[depth.cleared(0.25)])?;
            commands.copy_texture_to_buffer(&depth, &mut depths)
        })?;
        assert_eq!(depths.read()?, [0.25; 6]);
    }
    Ok(())
}

#[test]
fn boxes_and_buffers_reach_the_faces_of_a_cube() -> Result<(), Error> {
    let gpu = gpu();
    let (mut cube, mut other) = (
        Texture::<R32Uint, Cube>::new(gpu, 2)?,
        Texture::<R32Uint, Cube>::new(gpu, 2)?,
    );
    let (all, mut part) = (
        gpu.storage(&Vec::from_iter(0..24u32))?,
        gpu.storage_zeroed::<u32>(4)?,
    );
    gpu.submit(|commands| {
        commands.copy_buffer_to_texture(&all, &mut cube)?;
        commands.copy_region(&cube, [1, 0, 3], [1, 2, 2], &mut other, [0, 0, 1])?;
        commands.copy_region_to_buffer(&cube, [0, 1, 4], [2, 1, 2], &mut part)
    })?;
    assert_eq!(other.read()?[4..13], [13, 0, 15, 0, 17, 0, 19, 0, 0]);
    assert_eq!(part.read()?, [18, 19, 22, 23]);
    Ok(())
}
