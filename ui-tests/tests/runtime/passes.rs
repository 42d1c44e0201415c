//! The state of a pass, bundles, queries, timing, and compiling ahead of time.

use ferroshade::format::{Depth32Float, Stencil8};
use ferroshade::prelude::*;
use ferroshade::wgpu::{BlendFactor, CompareFunction, Features};
use ferroshade::{
    Attachment, Blend, Draw, Error, Gpu, RenderPass, RenderPipeline, TargetFormats, Texture, wgpu,
};

use crate::support::screen::{cover, white};
use crate::support::{assert_fails, gpu, is_gl, needing, plain_gpu, render};

#[shader]
mod shaders {
    use ferroshade::prelude::*;

    #[vertex]
    pub fn placed(#[vertex_buffer] at: Vec2f, #[immediate] depth: &f32) -> Vec4f {
        at.extend(*depth).extend(1.0)
    }

    #[fragment]
    pub fn tinted(#[uniform] tint: &f32, #[immediate] scale: &f32) -> Vec4f {
        Vec4f::splat(tint * scale)
    }

    #[fragment]
    pub fn narrow() -> Vec2f {
        Vec2f::ONE
    }

    #[fragment]
    pub fn sampling(image: &Texture2d<f32>) -> Vec4f {
        image.load(Vec2u::ZERO, 0)
    }

    #[compute(workgroup_size(64))]
    pub fn spin(#[storage] state: &mut u32, #[immediate] rounds: &u32) {
        for _ in 0..*rounds {
            *state = state.wrapping_mul(1664525).wrapping_add(1);
        }
    }
}

use shaders::*;

const COVER: [Vec2f; 3] = [vec2(-1.0, -1.0), vec2(3.0, -1.0), vec2(-1.0, 3.0)];

fn fill(
    pass: &mut RenderPass<'_>,
    pipeline: &RenderPipeline<cover::Shader, white::Shader>,
) -> Result<(), Error> {
    pass.draw(pipeline, cover::Bindings, white::Bindings, 3)
}

#[test]
fn a_pass_has_a_viewport_a_scissor_a_reference_and_a_constant() -> Result<(), Error> {
    let gpu = gpu();
    let builder = || gpu.render_pipeline(cover::ENTRY, white::ENTRY);
    let color = wgpu::BlendComponent {
        src_factor: BlendFactor::Constant,
        ..wgpu::BlendComponent::REPLACE
    };
    let blending = builder().blend(Blend::Custom(wgpu::BlendState {
        color,
        alpha: color,
    }));
    let blending = blending.depth(CompareFunction::Greater, true).build()?;
    let (image, depth) = (
        gpu.texture::<R8Unorm>([4, 2])?,
        gpu.texture::<Depth32Float>([4, 2])?,
    );
    render(&[image.cleared(Vec4f::ZERO), depth.cleared(0.0)], |pass| {
        assert_fails(
            pass.set_scissor([3, 0], [2, 1]),
            "3..5 is out of range for the 4 columns",
        );
        assert_fails(
            pass.set_viewport([0.0; 2], [f32::NAN, 1.0], 0.0..1.0),
            "a viewport has sides",
        );
        assert_fails(
            pass.set_viewport([0.0; 2], [1.0; 2], 0.5..1.5),
            "rising depths",
        );
        pass.set_viewport([1.0, 0.0], [2.0, 2.0], 0.5..1.0)?;
        pass.set_scissor([0, 1], [4, 1])?;
        pass.set_blend_constant(Vec4f::splat(0.2));
        fill(pass, &blending)
    })?;
    assert_eq!(image.read()?, [0, 0, 0, 0, 0, 51, 51, 0]);
    assert_eq!(depth.read()?[4..], [0.0, 0.75, 0.75, 0.0]);

    let face = wgpu::StencilFaceState {
        pass_op: wgpu::StencilOperation::Replace,
        ..wgpu::StencilFaceState::IGNORE
    };
    let marking = builder()
        .stencil(wgpu::StencilState {
            front: face,
            back: face,
            read_mask: 255,
            write_mask: 255,
        })
        .build()?;
    let stencil = gpu.texture::<Stencil8>([4, 2])?;
    render(&[image.loaded(), stencil.cleared(0)], |pass| {
        pass.set_stencil_reference(77);
        fill(pass, &marking)
    })?;
    assert_eq!(stencil.read()?, [77; 8]);
    Ok(())
}

fn bundles(gpu: &Gpu) -> Result<(), Error> {
    let builder = gpu
        .render_pipeline(placed::ENTRY, tinted::ENTRY)
        .blend(Blend::Additive);
    let pipeline = builder.depth(CompareFunction::Always, true).build()?;
    let (mut corners, tint) = (gpu.vertices(&COVER)?, &gpu.uniform(&1.0)?);
    let (indices, image) = (
        gpu.indices(&[0u16, 1, 2])?,
        gpu.texture::<Rgba16Float>([1, 1])?,
    );
    let twice = gpu.storage(
        &[DrawArgs {
            vertex_count: 3,
            instance_count: 1,
            first_vertex: 0,
            first_instance: 0,
        }; 2],
    )?;
    let attachments = [
        image.cleared(Vec4f::ZERO).antialiased(4),
        Attachment::depth(1.0),
    ];
    let (at, depth) = (&corners, &0.5);
    let bundle = gpu.render_bundle(&TargetFormats::of(&attachments)?, |bundle| {
        let draws = [
            (1.0, Draw::all()),
            (2.0, Draw::indexed(&indices)),
            (4.0, Draw::indirect(&twice)),
        ];
        draws.into_iter().try_for_each(|(scale, draw)| {
            bundle.draw(
                &pipeline,
                placed::Bindings { at, depth },
                tinted::Bindings {
                    tint,
                    scale: &scale,
                },
                draw,
            )
        })
    })?;
    for value in [1.0, 2.0] {
        tint.write(&value)?;
        gpu.submit(|commands| {
            let mut pass = commands.render(&attachments)?;
            pass.execute(&bundle)?;
            assert_fails(tint.write(&0.0), "would take effect before");
            pass.draw(
                &pipeline,
                placed::Bindings { at, depth },
                tinted::Bindings { tint, scale: &16.0 },
                ..,
            )?;
            pass.execute(&bundle)?;
            pass.draw(
                &pipeline,
                placed::Bindings { at, depth },
                tinted::Bindings { tint, scale: &16.0 },
                ..,
            )
        })?;
        assert_eq!(image.read()?[0][0].to_f32(), 54.0 * value);
    }
    let other = gpu.submit(|commands| commands.render(&[image.loaded()])?.execute(&bundle));
    assert_fails(
        other,
        "recorded for `Rgba16Float`, `Depth32Float` with 4 samples, but the pass has",
    );
    corners.grow(6)?;
    assert_fails(
        gpu.submit(|commands| commands.render(&attachments)?.execute(&bundle)),
        "has grown",
    );
    Ok(())
}

#[test]
fn a_bundle_repeats_its_draws_and_sees_later_writes() -> Result<(), Error> {
    bundles(gpu())?;
    bundles(&plain_gpu(wgpu::Limits::downlevel_defaults()))
}

#[test]
fn a_buffer_says_how_many_draws_to_make() -> Result<(), Error> {
    let gpu = gpu();
    let pipeline = gpu
        .render_pipeline(cover::ENTRY, white::ENTRY)
        .blend(Blend::Additive)
        .build()?;
    let draws = gpu.storage(
        &[DrawArgs {
            vertex_count: 3,
            instance_count: 1,
            first_vertex: 0,
            first_instance: 0,
        }; 5],
    )?;
    let (image, counts) = (
        gpu.texture::<Rgba16Float>([1, 1])?,
        gpu.storage(&[2u32, 9])?,
    );
    let drawn = |draw: Draw<'_>| {
        render(&[image.cleared(Vec4f::ZERO)], |pass| {
            pass.draw(&pipeline, cover::Bindings, white::Bindings, draw)
        })?;
        Ok::<_, Error>(image.read()?[0][0].to_f32())
    };
    let (few, many) = (counts.slice(..1)?.cast()?, counts.slice(1..)?.cast()?);
    assert_fails(
        drawn(Draw::vertices(0..3).count(&few)),
        "only an indirect draw",
    );
    needing(Features::MULTI_DRAW_INDIRECT_COUNT, || {
        assert_eq!(drawn(Draw::indirect(&draws).count(&few))?, 2.0);
        assert_eq!(drawn(Draw::indirect(&draws).range(1..5).count(&many))?, 4.0);
        Ok(())
    })
}

#[test]
fn an_indirect_draw_follows_one_whose_vertices_are_gone() -> Result<(), Error> {
    let gpu = plain_gpu(wgpu::Limits::downlevel_defaults());
    let image = gpu.texture::<R8Unorm>([1, 1])?;
    let (first, at) = (
        gpu.render_pipeline(placed::ENTRY, white::ENTRY).build()?,
        gpu.vertices(&COVER)?,
    );
    let vertex = placed::Bindings {
        at: &at,
        depth: &0.5,
    };
    gpu.submit(|commands| {
        commands
            .render(&[image.loaded()])?
            .draw(&first, vertex, white::Bindings, ..)
    })?;
    drop(at);
    gpu.wait()?;
    let second = gpu.render_pipeline(cover::ENTRY, white::ENTRY).build()?;
    let once = gpu.storage(&DrawArgs {
        vertex_count: 3,
        instance_count: 1,
        first_vertex: 0,
        first_instance: 0,
    })?;
    gpu.submit(|commands| {
        let mut pass = commands.render(&[image.cleared(Vec4f::ZERO)])?;
        pass.draw(
            &second,
            cover::Bindings,
            white::Bindings,
            Draw::indirect(&once),
        )
    })?;
    assert_eq!(image.read()?, [255]);
    Ok(())
}

#[test]
fn queries_tell_which_draws_were_visible() -> Result<(), Error> {
    let gpu = gpu();
    let pipeline = gpu.render_pipeline(placed::ENTRY, white::ENTRY).build()?;
    let (at, queries, image) = (
        &gpu.vertices(&COVER)?,
        gpu.occlusion_queries(3)?,
        gpu.texture::<R8Unorm>([2, 2])?,
    );
    let visible = |depths: &[f32]| {
        gpu.submit(|commands| {
            let mut pass = commands
                .render_with_queries(&[image.loaded(), Attachment::depth(1.0)], &queries)?;
            for (index, depth) in depths.iter().enumerate() {
                let draw = |pass: &mut RenderPass<'_>| {
                    assert_fails(pass.query(|_| Ok(())), "inside another");
                    pass.draw(
                        &pipeline,
                        placed::Bindings { at, depth },
                        white::Bindings,
                        ..,
                    )
                };
                assert_eq!(pass.query(draw)?, index);
            }
            Ok(())
        })?;
        queries.visible().wait()
    };
    assert_eq!(visible(&[0.5, 0.7, 0.2])?, [true, false, true]);
    assert_eq!(visible(&[0.5, 0.2])?, [true, true, false]);
    assert_fails(
        visible(&[0.0; 4]),
        "4 is over the limit `occlusion queries in the set` of 3",
    );
    assert_fails(
        render(&[image.loaded()], |pass| pass.query(|_| Ok(())).map(drop)),
        "`render_with_queries`",
    );
    Ok(())
}

#[test]
fn dispatches_and_passes_are_timed_under_their_names() -> Result<(), Error> {
    let gpu = gpu();
    assert_fails(
        plain_gpu(wgpu::Limits::downlevel_defaults()).timed(|| Ok(())),
        "TIMESTAMP_QUERY",
    );
    let (spinning, state) = (spin::pipeline(gpu)?, &mut gpu.storage(&0)?);
    let filling = gpu.render_pipeline(cover::ENTRY, white::ENTRY).build()?;
    let narrowing = gpu.render_pipeline(cover::ENTRY, narrow::ENTRY).build()?;
    let image = gpu.texture::<R8Unorm>([2, 2])?;
    needing(Features::TIMESTAMP_QUERY, || {
        let mut timings = gpu.timed(|| {
            spinning.run(
                spin::Bindings {
                    state,
                    rounds: &5000,
                },
                1,
            )?;
            let failed = gpu.submit(|commands| {
                commands
                    .render(&[image.loaded()])?
                    .set_scissor([9; 2], [9; 2])
            });
            assert!(failed.is_err());
            gpu.submit(|commands| {
                let mut pass = commands.render(&[image.loaded()])?;
                fill(&mut pass, &filling)?;
                pass.draw(&narrowing, cover::Bindings, narrow::Bindings, 3)?;
                fill(&mut pass, &filling)?;
                drop(pass);
                commands.render(&[image.cleared(Vec4f::ZERO)])?;
                (0..70).try_for_each(|_| {
                    commands.run(&spinning, spin::Bindings { state, rounds: &1 }, 1)
                })
            })
        })?;
        let found = loop {
            match timings.try_take() {
                Some(found) => break found?,
                None => std::thread::yield_now(),
            }
        };
        let names: Vec<_> = found.iter().map(|timing| &*timing.name).collect();
        assert_eq!(
            names,
            [&["spin", "white + narrow", "clear"], &["spin"; 70][..]].concat()
        );
        assert!(!found[0].time.is_zero() || is_gl(), "{found:?}");
        assert!(timings.try_take().is_none());
        Ok(())
    })
}

#[test]
fn pipelines_are_compiled_ahead_of_their_first_use() -> Result<(), Error> {
    let gpu = gpu();
    let (image, at) = (gpu.texture::<R8Unorm>([1, 1])?, &gpu.storage(&COVER)?);
    let pipeline = gpu.render_pipeline(placed::ENTRY, white::ENTRY).build()?;
    let formats = TargetFormats::of(&[image.loaded()])?;
    let vertex = || placed::Bindings { at, depth: &0.5 };
    let prepared = [
        pipeline.prepare(&formats),
        pipeline.prepare_draw(&formats, vertex(), ..),
    ];
    render(&[image.loaded()], |pass| {
        pass.draw(&pipeline, vertex(), white::Bindings, ..)
    })?;
    assert_eq!(image.read()?, [255]);
    prepared.into_iter().try_for_each(pollster::block_on)?;
    let integers = TargetFormats::new(&[wgpu::TextureFormat::R8Uint]);
    assert_fails(pipeline.prepare(&integers).wait(), "takes a `u32`");

    let state = &mut gpu.storage(&0)?;
    gpu.prepare_compute(&spin::ENTRY)
        .wait()?
        .run(spin::Bindings { state, rounds: &0 }, 1)
}

#[test]
fn a_result_that_does_not_fit_its_target_is_named() -> Result<(), Error> {
    let gpu = gpu();
    let narrow = |blend| {
        gpu.render_pipeline(cover::ENTRY, narrow::ENTRY)
            .blend(blend)
            .build()
    };
    let fails = |blend, format, part: &str| {
        assert_fails(
            narrow(blend)?
                .prepare(&TargetFormats::new(&[format]))
                .wait(),
            part,
        );
        Ok::<_, Error>(())
    };
    let start = "`narrow` returns a `Vec2f` at location 0, but the target there is";
    fails(
        Blend::Replace,
        wgpu::TextureFormat::Rgba8Unorm,
        &format!("{start} `Rgba8Unorm`, which takes a `Vec4f`"),
    )?;
    fails(
        Blend::Replace,
        wgpu::TextureFormat::Rg8Sint,
        "which takes a `Vec2i`",
    )?;
    fails(
        Blend::Alpha,
        wgpu::TextureFormat::Rg8Unorm,
        "is blended by alpha, which takes a `Vec4f`",
    )
}

#[test]
fn what_only_wgpu_finds_is_told_in_a_sentence() -> Result<(), Error> {
    let gpu = gpu();
    let pipeline = gpu.render_pipeline(cover::ENTRY, sampling::ENTRY).build()?;
    let image: &Texture<R8Unorm> = &gpu.texture([1, 1])?;
    let drawn = render(&[image.loaded()], |pass| {
        pass.draw(&pipeline, cover::Bindings, sampling::Bindings { image }, 3)
    });
    let expected = "the texture `Texture<R8Unorm, D2>` has conflicting usages in one dispatch or render pass \
                    (drawn to, and sampled); what is written";
    assert_fails(drawn, expected);
    Ok(())
}
