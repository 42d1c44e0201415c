//! Compressed formats, views in another format, slices of volumes, and borders.

use ferroshade::dimension::D3;
use ferroshade::format::*;
use ferroshade::prelude::*;
use ferroshade::texture::{BorderColor, SamplerOptions};
use ferroshade::wgpu::Features;
use ferroshade::{Bindable, Error, Texture, wgpu};

use crate::support::{
    assert_fails, assert_near, gpu, is_gl, needing, plain_gpu, render, screen, unless_refused,
};

#[shader]
#[compute(workgroup_size(1))]
fn probe(
    #[builtin(global_invocation_index)] i: usize,
    image: &Texture2d<f32>,
    sampler: &Sampler,
    #[storage] points: &mut [Vec4f],
) {
    points[i] = image.sample_level(sampler, points[i].xy(), points[i].z);
}

/// What `image` has at each `[u, v, level]`.
pub fn sampled(
    image: &dyn Bindable<Texture2d<f32>>,
    options: SamplerOptions,
    at: &[[f32; 3]],
) -> Result<Vec<[f32; 4]>, Error> {
    let points = &mut gpu().storage(&Vec::from_iter(
        at.iter().map(|&at| Vec3f::from_array(at).extend(0.0)),
    ))?;
    let sampler = &gpu().sampler(options)?;
    probe::pipeline(gpu())?.run(
        probe::Bindings {
            image,
            sampler,
            points,
        },
        at.len(),
    )?;
    Ok(points
        .read()?
        .iter()
        .map(|texel| texel.to_array())
        .collect())
}

/// Tries a format with a block that is all red and one that is all green.
fn compressed<F>([red, green]: [F::Texel; 2]) -> Result<(), Error>
where
    F: SampledAs<f32> + SampledAs<Unfilterable, Texel: PartialEq + std::fmt::Debug>,
{
    needing(F::FORMAT.required_features(), || {
        let (gpu, (across, down)) = (gpu(), F::FORMAT.block_dimensions());
        let mut image = Texture::<F>::with_mips(gpu, [3 * across, down])?;
        image.write(&[red, green, red])?;
        image.write_region([2 * across, 0, 0], [across, down, 1], &[green])?;
        // Levels that end within a block.
        image.mip(1)?.write(&[green, red])?;
        image.mip(3)?.write(&[red])?;
        let at = [
            [0.1, 0.5, 0.0],
            [0.5, 0.5, 0.0],
            [0.9, 0.5, 0.0],
            [0.1, 0.5, 1.0],
            [0.9, 0.5, 1.0],
            [0.5, 0.5, 3.0],
        ];
        let (r, g) = ([1.0, 0.0, 0.0, 1.0], [0.0, 1.0, 0.0, 1.0]);
        assert_near(
            &sampled(&image, SamplerOptions::NEAREST, &at)?,
            &[r, g, g, g, r, r],
            0.01,
        );

        assert_fails(image.write(&[red]), "3 × 1 × 1 blocks takes 3 elements");
        assert_fails(
            image.write_region([1, 0, 0], [across, down, 1], &[red]),
            "would part one",
        );
        assert_fails(
            gpu.texture::<F>([across + 1, down]),
            "pad it to whole blocks",
        );
        assert_fails(image.generate_mips(), "write each level yourself");
        assert_fails(render(&[image.loaded()], |_| Ok(())), "cannot be drawn to");
        unless_refused(is_gl(), "cannot copy", || {
            gpu.submit(|commands| {
                commands.copy_region(
                    &image.mip(0)?,
                    [0; 3],
                    [across, down, 1],
                    &mut image,
                    [across, 0, 0],
                )
            })?;
            assert_eq!(image.read()?, [red, red, green]);
            assert_near(
                &sampled(&image, SamplerOptions::NEAREST, &at[..3])?,
                &[r, r, g],
                0.01,
            );
            Ok(())
        })?;
        unless_refused(is_gl(), "cannot read", || {
            assert_eq!(image.mip(1)?.read()?, [green, red]);
            let mut words = gpu.storage_zeroed::<u32>(size_of::<F::Texel>() / 2)?;
            gpu.submit(|commands| {
                commands.copy_texture_to_buffer(&image.mip(1)?, &mut words)?;
                commands.copy_buffer_to_region(&words, &mut image, [0; 3], [2 * across, down, 1])
            })?;
            assert_eq!(image.read()?, [green, red, green]);
            assert_near(
                &sampled(&image, SamplerOptions::NEAREST, &at[..3])?,
                &[g, r, g],
                0.01,
            );
            Ok(())
        })
    })
}

#[test]
fn bc_blocks_are_decoded() -> Result<(), Error> {
    let lesser = plain_gpu(wgpu::Limits::downlevel_defaults());
    assert_fails(
        lesser.texture::<Bc7RgbaUnorm>([4, 4]),
        "TEXTURE_COMPRESSION_BC",
    );
    compressed::<Bc1RgbaUnorm>([[0, 0xf8, 0, 0, 0, 0, 0, 0], [0xe0, 0x07, 0, 0, 0, 0, 0, 0]])
}

#[test]
fn etc2_blocks_are_decoded() -> Result<(), Error> {
    compressed::<Etc2Rgb8UnormSrgb>([[0xff, 0, 0, 0, 0, 0, 0, 0], [0, 0xff, 0, 0, 0, 0, 0, 0]])
}

#[test]
fn astc_blocks_are_decoded() -> Result<(), Error> {
    // A block of one colour has a header, and then four channels of 16 bits.
    let solid = |colour: u128| (colour << 64 | 0xffff_ffff_ffff_fdfc).to_le_bytes();
    compressed::<Astc5x4Unorm>([solid(0xffff_0000_0000_ffff), solid(0xffff_0000_ffff_0000)])
}

#[test]
fn one_texture_is_seen_as_srgb_and_as_linear() -> Result<(), Error> {
    unless_refused(is_gl(), "both sRGB and linear", || {
        let linear = gpu().texture_from::<Rgba8Unorm>([1, 1], &[[188, 0, 255, 188]])?;
        let (srgb, raw) = (linear.as_srgb()?, 188.0 / 255.0);
        let texel = |image: &dyn Bindable<_>| sampled(image, SamplerOptions::NEAREST, &[[0.0; 3]]);
        assert_near(&texel(&srgb)?, &[[0.503, 0.0, 1.0, raw]], 0.005);
        assert_near(&texel(&srgb.as_linear()?)?, &[[raw, 0.0, 1.0, raw]], 0.001);
        for samples in [1, 4] {
            linear.write(&[[0; 4]])?;
            render(
                &[srgb
                    .cleared(vec4(0.2158, 0.0, 1.0, 1.0))
                    .antialiased(samples)],
                |_| Ok(()),
            )?;
            assert!(matches!(linear.read()?[0], [127..=129, 0, 255, 255]));
        }

        // Mip levels are means of what the view shows.
        let image = Texture::<Rgba8UnormSrgb>::with_mips(gpu(), [2, 1])?;
        image.write(&[[0; 4], [200; 4]])?;
        image.as_linear()?.generate_mips()?;
        assert_eq!(image.mip(1)?.read()?, [[100; 4]]);
        Ok(())
    })
}

#[test]
fn full_floats_are_filtered_where_the_device_can() -> Result<(), Error> {
    let lesser = plain_gpu(wgpu::Limits::downlevel_defaults());
    assert_fails(
        lesser.texture::<R32Float>([1, 1])?.filterable(),
        "FLOAT32_FILTERABLE",
    );
    assert_fails(
        lesser.texture::<Filterable<R32Float>>([1, 1]),
        "FLOAT32_FILTERABLE",
    );
    needing(Features::FLOAT32_FILTERABLE, || {
        let image = gpu()
            .texture_from::<R32Float>([2, 1], &[1000.0, 3000.0])?
            .filterable()?;
        let found = sampled(&image, SamplerOptions::LINEAR, &[[0.5, 0.5, 0.0]])?;
        assert_near(&found, &[[2000.0, 0.0, 0.0, 1.0]], 0.1);
        Ok(())
    })
}

#[test]
fn a_border_is_the_same_on_both_sides() -> Result<(), Error> {
    let at = [[0.5, 0.5, 0.0], [-2.0, 0.5, 0.0], [0.5, 1.0, 0.0]];
    let borders = [
        (BorderColor::TransparentBlack, Vec4f::ZERO),
        (BorderColor::OpaqueBlack, Vec4f::W),
        (BorderColor::OpaqueWhite, Vec4f::ONE),
    ];
    let image = gpu().texture_from::<Rgba8Unorm>([1, 1], &[[255, 0, 0, 255]])?;
    let red = vec4(1.0, 0.0, 0.0, 1.0);
    let on_cpu = Texture2d::<f32>::from_texels([1, 1], &[red]).unwrap();
    for (border, colour) in borders {
        let options = SamplerOptions::LINEAR.with_border(border);
        let expected = [red, colour, (red + colour) / 2.0].map(|texel| texel.to_array());
        let sampler = Sampler::new(options);
        assert_eq!(
            at.map(|[u, v, _]| on_cpu.sample_level(&sampler, vec2(u, v), 0.0).to_array()),
            expected
        );
        needing(Features::ADDRESS_MODE_CLAMP_TO_BORDER, || {
            assert_near(&sampled(&image, options, &at)?, &expected, 0.01);
            Ok(())
        })?;
        let lesser = plain_gpu(wgpu::Limits::downlevel_defaults());
        assert_fails(lesser.sampler(options), "ADDRESS_MODE_CLAMP_TO_BORDER");
    }
    Ok(())
}

#[test]
fn a_slice_of_a_volume_is_drawn_to() -> Result<(), Error> {
    let volume = Texture::<R8Unorm, D3>::with_mips(gpu(), [2, 1, 5])?;
    let pipeline = gpu()
        .render_pipeline(screen::cover::ENTRY, screen::white::ENTRY)
        .build()?;
    render(&[volume.slice(1)?.cleared(Vec4f::splat(0.2))], |_| Ok(()))?;
    for (z, samples) in [(2, 1), (4, 4)] {
        render(
            &[volume.slice(z)?.cleared(Vec4f::ZERO).antialiased(samples)],
            |pass| {
                pass.set_scissor([2 - z / 2, 0], [z / 2, 1])?;
                pass.draw(
                    &pipeline,
                    screen::cover::Bindings,
                    screen::white::Bindings,
                    3,
                )
            },
        )?;
    }
    render(&[volume.mip(1)?.slice(1)?.cleared(Vec4f::ONE)], |_| Ok(()))?;
    assert_eq!(volume.read()?, [0, 0, 51, 51, 0, 255, 0, 0, 255, 255]);
    assert_eq!(volume.mip(1)?.read()?, [0, 255]);
    assert_fails(volume.slice(5), "out of range for the 5 slices");
    Ok(())
}

#[cfg(target_os = "linux")]
#[test]
fn swiftshader_has_the_formats_and_arrays_that_other_drivers_lack() {
    let tests = [
        "formats::",
        "a_shader_indexes_an_array_of_textures",
        "--skip",
        "swiftshader_has",
    ];
    let manifest = std::env::var_os("SWIFTSHADER_ICD");
    let manifest = manifest.unwrap_or("/usr/lib/chromium/vk_swiftshader_icd.json".into());
    let mut command = std::process::Command::new(std::env::current_exe().unwrap());
    command
        .args(tests)
        .env("VK_DRIVER_FILES", &manifest)
        .env("VK_ICD_FILENAMES", &manifest);
    let output = command
        .env("WGPU_BACKEND", "vulkan")
        .env("WGPU_ADAPTER_NAME", "SwiftShader")
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stdout)
    );
}
