//! Creating, writing, copying and reading buffers.

use ferroshade::prelude::*;
use ferroshade::{
    BindGroup, Buffer, ComputePipeline, Error, Gpu, IndexBuffer, RenderPipeline, SamplerHandle,
    StorageBuffer, Surface, Texture, UniformBuffer, VertexBuffer,
};

use crate::support::{assert_fails, gpu, screen};

#[test]
fn whole_writes_ranges_and_zeroing() -> Result<(), Error> {
    let buffer = gpu().storage(&[1u32, 2, 3, 4, 5])?;
    assert_eq!((buffer.len(), buffer.is_empty()), (5, false));
    buffer.write_at(3, &[40, 50])?;
    buffer.write_at(5, &[])?;
    assert_eq!(buffer.read()?, [1, 2, 3, 40, 50]);
    assert_eq!(buffer.read_range(1..=3)?, [2, 3, 40]);
    assert_eq!(buffer.read_range(5..)?, []);
    buffer.write(&vec![5, 4, 3, 2, 1])?;
    assert_eq!(buffer.read()?, [5, 4, 3, 2, 1]);
    buffer.zero()?;
    assert_eq!(buffer.read()?, [0; 5]);
    Ok(())
}

#[test]
fn ranges_of_padded_elements() -> Result<(), Error> {
    let buffer = gpu().storage_zeroed::<Vec3i>(4)?;
    buffer.write_at(1, &[vec3(1, 2, 3), vec3(4, 5, 6)])?;
    assert_eq!(buffer.read_range(2..)?, [vec3(4, 5, 6), vec3(0, 0, 0)]);
    Ok(())
}

#[test]
fn two_byte_elements() -> Result<(), Error> {
    let indices = gpu().indices(&[1u16, 2, 3, 4, 5])?;
    assert_eq!(indices.read_range(1..4)?, [2, 3, 4]);
    indices.write_at(2, &[30, 40, 50])?;
    assert_fails(indices.write_at(1, &[9]), "four bytes at a time");
    assert_fails(indices.write_at(0, &[9]), "four bytes at a time");
    assert_eq!(indices.read()?, [1, 2, 30, 40, 50]);
    Ok(())
}

#[test]
fn single_values() -> Result<(), Error> {
    let uniform = UniformBuffer::<[f32; 3]>::zeroed(gpu(), 1)?;
    assert_eq!(uniform.read()?, [0.0; 3]);
    uniform.write(&[1.0, 2.0, 3.0])?;
    assert_eq!(uniform.read()?, [1.0, 2.0, 3.0]);
    assert_eq!(gpu().storage(&(true, 7u32))?.read()?, (true, 7));
    Ok(())
}

#[test]
fn copies() -> Result<(), Error> {
    let source = gpu().storage(&[1u32, 2, 3, 4])?;
    let mut indices = IndexBuffer::<u32>::zeroed(gpu(), 4)?;
    indices.copy_from(&source)?;
    assert_eq!(indices.read()?, [1, 2, 3, 4]);

    let mut target = gpu().storage_zeroed::<u32>(6)?;
    gpu().submit(|commands| commands.copy_range(&source, 1..3, &mut target, 4))?;
    assert_eq!(target.read()?, [0, 0, 0, 0, 2, 3]);

    let mut uniform = gpu().uniform(&Vec3f::ZERO)?;
    uniform.copy_from(&gpu().storage(&Vec3f::ONE)?)?;
    assert_eq!(uniform.read()?, Vec3f::ONE);
    Ok(())
}

#[test]
fn a_copy_between_layouts_is_refused() -> Result<(), Error> {
    let mut tight = VertexBuffer::<Vec3f>::zeroed(gpu(), 2)?;
    assert_fails(
        tight.copy_from(&gpu().storage(&[Vec3f::ONE; 2])?),
        "differently",
    );
    let mut same = VertexBuffer::<Vec4f>::zeroed(gpu(), 2)?;
    same.copy_from(&gpu().storage(&[Vec4f::ONE; 2])?)?;
    assert_eq!(same.read()?, [Vec4f::ONE; 2]);
    Ok(())
}

#[test]
fn recorded_writes_keep_their_order() -> Result<(), Error> {
    let source = gpu().storage(&[1u32, 2])?;
    let mut history = gpu().storage_zeroed::<u32>(8)?;
    gpu().submit(|commands| {
        commands.copy_range(&source, .., &mut history, 0)?;
        commands.write(&source, &[3, 4])?;
        commands.copy_range(&source, .., &mut history, 2)?;
        commands.zero(&source)?;
        commands.write_at(&source, 1, &[5])?;
        commands.copy_range(&source, .., &mut history, 4)
    })?;
    assert_eq!(history.read()?, [1, 2, 3, 4, 0, 5, 0, 0]);
    Ok(())
}

#[test]
fn empty_buffers() -> Result<(), Error> {
    let mut empty = gpu().storage::<[Vec3f], _>(&[])?;
    assert!(empty.is_empty());
    empty.write(&[])?;
    empty.zero()?;
    empty.copy_from(&gpu().storage_zeroed(0)?)?;
    assert_eq!(empty.read()?, []);
    assert_eq!(gpu().vertices::<Vec2f>(&[])?.read()?, []);
    assert_eq!(gpu().storage(&[(); 3])?.read()?, [(); 3]);
    Ok(())
}

#[test]
fn an_async_read_gives_the_contents_as_of_the_call() -> Result<(), Error> {
    pollster::block_on(async {
        let gpu = Gpu::new_async().await?;
        let buffer = gpu.storage(&[1u32, 2, 3])?;
        let (before, part) = (buffer.read_async(), buffer.read_range_async(1..));
        buffer.write(&[4, 5, 6])?;
        gpu.wait_async().await?;
        assert_eq!(buffer.read_async().await?, [4, 5, 6]);
        drop(buffer);
        let on_another_thread = std::thread::spawn(|| pollster::block_on(before));
        assert_eq!(on_another_thread.join().unwrap()?, [1, 2, 3]);
        assert_eq!(part.await?, [2, 3]);
        Ok(())
    })
}

#[test]
fn handles_are_send_and_sync() {
    fn check<T: Send + Sync>() {}
    check::<(Gpu, Error, Surface, Texture<Rgba8Unorm>, SamplerHandle)>();
    check::<(
        StorageBuffer<[f32]>,
        Buffer<f32, ferroshade::usage::Uniform>,
    )>();
    check::<BindGroup<crate::groups::shaders::Inputs<'static>>>();
    check::<ComputePipeline<crate::compute::saxpy::Shader>>();
    check::<RenderPipeline<screen::cover::Shader, screen::white::Shader>>();
}

#[test]
fn the_largest_portable_uniform() -> Result<(), Error> {
    #[shader]
    #[derive(PartialEq)]
    struct Palette {
        colours: [Vec3f; 4096],
    }
    let palette = Palette {
        colours: std::array::from_fn(|k| Vec3f::splat(k as f32)),
    };
    assert!(gpu().uniform(&palette)?.read()? == palette);
    Ok(())
}
