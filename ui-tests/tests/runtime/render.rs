//! Render passes and fixed-function state, against pixels worked out by hand.

use ferroshade::dimension::Multisampled;
use ferroshade::format::*;
use ferroshade::prelude::*;
use ferroshade::texture::{CompareFunction, SamplerOptions};
use ferroshade::{Attachment, Blend, Error, RenderPass, RenderPipeline, Texture, wgpu};

use crate::support::{assert_fails, assert_near, gpu, picture, pixels, render, screen};

#[shader]
mod cube {
    use ferroshade::prelude::*;

    #[bind_group]
    pub struct Scene<'a> {
        #[uniform]
        pub view_proj: &'a Mat4x4f,
        pub albedo: &'a Texture2d<f32>,
        pub sampler: &'a Sampler,
    }

    pub struct Vertex {
        pub position: Vec3f,
        pub uv: Vec2f,
    }

    pub struct Varyings {
        #[builtin(position)]
        pub clip: Vec4f,
        pub uv: Vec2f,
    }

    #[vertex]
    pub fn vs(#[group(0)] scene: &Scene, #[vertex_buffer] v: Vertex) -> Varyings {
        Varyings {
            clip: *scene.view_proj * v.position.extend(1.0),
            uv: v.uv,
        }
    }

    #[fragment]
    pub fn fs(#[group(0)] scene: &Scene, v: Varyings) -> Vec4f {
        scene.albedo.sample(scene.sampler, v.uv)
    }
}

#[shader]
mod shaders {
    use ferroshade::prelude::*;

    /// An upright stripe from top to bottom.
    pub struct Stripe {
        pub left: f32,
        pub right: f32,
        pub depth: f32,
        pub colour: Vec4f,
    }

    pub struct Coloured {
        #[builtin(position)]
        pub clip: Vec4f,
        #[interpolate(flat)]
        pub colour: Vec4f,
    }

    /// Two counter-clockwise triangles if `left < right`.
    #[vertex]
    pub fn stripe(#[builtin(vertex_index)] i: usize, #[instance_buffer] s: Stripe) -> Coloured {
        let x = [s.left, s.right, s.left, s.left, s.right, s.right][i];
        let y = [-1.0, -1.0, 1.0, 1.0, -1.0, 1.0][i];
        Coloured {
            clip: vec4(x, y, s.depth, 1.0),
            colour: s.colour,
        }
    }

    #[fragment]
    pub fn paint(v: Coloured) -> Vec4f {
        v.colour
    }

    pub struct Layers {
        pub colour: Vec4f,
        pub id: Vec2u,
        #[location(3)]
        pub depth: f32,
    }

    #[fragment]
    pub fn layers(v: Coloured) -> Layers {
        Layers {
            colour: v.colour,
            id: vec2(v.clip.x as u32, 70_000),
            depth: v.clip.z,
        }
    }

    #[fragment]
    pub fn show_depth(#[builtin(position)] at: Vec4f, depth: &TextureDepth2d) -> Vec4f {
        Vec4f::splat(depth.load(vec2(at.x as u32, 0), 0))
    }

    #[vertex]
    pub fn shifted(#[builtin(vertex_index)] i: u32, #[uniform] shift: &f32) -> Vec4f {
        vec4(
            (i & 1) as f32 * 4.0 - 1.0 + shift,
            (i >> 1) as f32 * 4.0 - 1.0,
            0.0,
            1.0,
        )
    }

    #[fragment]
    pub fn tinted(#[uniform] shift: &f32) -> Vec4f {
        Vec4f::splat(*shift)
    }
}

use shaders::*;

type Stripes = RenderPipeline<stripe::Shader, paint::Shader>;

const RED: [f32; 4] = [1.0, 0.0, 0.0, 1.0];
const GREEN: [f32; 4] = [0.0, 1.0, 0.0, 1.0];
const NOTHING: [f32; 4] = [0.0; 4];

fn stripes() -> ferroshade::RenderPipelineBuilder<'static, stripe::Shader, paint::Shader> {
    gpu().render_pipeline(stripe::ENTRY, paint::ENTRY)
}

/// A stripe over these columns of a target that is four pixels wide.
fn over(left: f32, right: f32, depth: f32, colour: [f32; 4]) -> Stripe {
    let [left, right] = [left, right].map(|x| x / 2.0 - 1.0);
    Stripe {
        left,
        right,
        depth,
        colour: Vec4f::from_array(colour),
    }
}

fn draw(pass: &mut RenderPass<'_>, pipeline: &Stripes, all: &[Stripe]) -> Result<(), Error> {
    pass.draw(
        pipeline,
        stripe::Bindings {
            s: &gpu().vertices(all)?,
        },
        paint::Bindings,
        6,
    )
}

#[test]
fn the_textured_quad_of_the_design() -> Result<(), Error> {
    let corners = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]];
    let vertex = |[u, v]: [f32; 2]| cube::Vertex {
        position: vec3(u, -v, 0.0),
        uv: vec2(u, v),
    };
    let (v, indices) = (
        &gpu().vertices(&corners.map(vertex))?,
        gpu().indices(&[0u16, 2, 1, 1, 2, 3])?,
    );
    let texels = [
        [255, 0, 0, 255],
        [0, 255, 0, 255],
        [0, 0, 255, 255],
        [90, 120, 200, 255],
    ];
    let scene = &gpu().bind_group(cube::SceneBindings {
        view_proj: &gpu().uniform(&Mat4x4f::from_translation(vec3(-0.5, 1.0, 0.0)))?,
        albedo: &gpu().texture_from::<Rgba8UnormSrgb>([2, 2], &texels)?,
        sampler: &gpu().sampler(SamplerOptions::NEAREST)?,
    })?;
    let pipeline = gpu()
        .render_pipeline(cube::vs::ENTRY, cube::fs::ENTRY)
        .cull(wgpu::Face::Back)
        .build()?;
    let image = gpu().texture::<Rgba8UnormSrgb>([8, 8])?;
    render(
        &[
            image.cleared(vec4(0.0, 0.0, 0.0, 1.0)),
            Attachment::depth(1.0),
        ],
        |pass| {
            pass.draw(
                &pipeline,
                cube::vs::Bindings { scene, v },
                cube::fs::Bindings { scene },
                &indices,
            )
        },
    )?;
    let expected = pixels([8, 8], |x, y| match (x, y) {
        (2..6, 0..4) => texels[((x - 2) / 2 + y / 2 * 2) as usize],
        _ => [0, 0, 0, 255],
    });
    assert_eq!(image.read()?, expected);
    Ok(())
}

#[test]
fn one_pipeline_draws_to_any_format() -> Result<(), Error> {
    let (pipeline, grey) = (
        stripes().build()?,
        [over(0.0, 4.0, 0.0, [0.2, 0.0, 1.0, 0.2])],
    );
    let linear = gpu().texture::<Rgba8Unorm>([1, 1])?;
    let srgb = gpu().texture::<Bgra8UnormSrgb>([1, 1])?;
    for target in [linear.target(), srgb.target()] {
        render(&[target.loaded()], |pass| draw(pass, &pipeline, &grey))?;
    }
    assert_eq!(linear.read()?, [[51, 0, 255, 51]]);
    // 1.055 * 0.2^(1 / 2.4) - 0.055 is 0.4845, or 123.6 of 255.
    assert!(matches!(srgb.read()?[0], [255, 0, 123 | 124, 51]));
    Ok(())
}

#[test]
fn culling() -> Result<(), Error> {
    let both = [over(0.0, 1.0, 0.0, RED), over(2.0, 1.0, 0.0, GREEN)];
    let with = |pipeline: Stripes| picture([4, 1], &[], |pass| draw(pass, &pipeline, &both));
    assert_eq!(with(stripes().build()?)?, [RED, GREEN, NOTHING, NOTHING]);
    assert_eq!(
        with(stripes().cull(wgpu::Face::Back).build()?)?,
        [RED, NOTHING, NOTHING, NOTHING]
    );
    assert_eq!(
        with(stripes().cull(wgpu::Face::Front).build()?)?,
        [NOTHING, GREEN, NOTHING, NOTHING]
    );
    Ok(())
}

#[test]
fn depth_tests() -> Result<(), Error> {
    let both = [over(0.0, 2.0, 0.25, RED), over(1.0, 3.0, 0.5, GREEN)];
    let with = |pipeline: Stripes, clear| {
        picture([4, 1], &[Attachment::depth(clear)], |pass| {
            draw(pass, &pipeline, &both)
        })
    };
    assert_eq!(with(stripes().build()?, 1.0)?, [RED, RED, GREEN, NOTHING]);
    let reversed = stripes().depth(CompareFunction::Greater, true).build()?;
    assert_eq!(with(reversed, 0.3)?, [NOTHING, GREEN, GREEN, NOTHING]);
    let unwritten = stripes().depth(CompareFunction::Less, false).build()?;
    assert_eq!(with(unwritten, 1.0)?, [RED, GREEN, GREEN, NOTHING]);
    Ok(())
}

#[test]
fn a_depth_pass_and_a_pass_that_reads_it() -> Result<(), Error> {
    let depth = &gpu().texture::<Depth32Float>([4, 1])?;
    let s = &gpu().vertices(&[over(0.0, 2.0, 0.25, RED), over(1.0, 3.0, 0.75, RED)])?;
    let shadow = gpu().depth_pipeline(stripe::ENTRY).build()?;
    render(&[depth.cleared(1.0)], |pass| {
        pass.draw(&shadow, stripe::Bindings { s }, (), 6)
    })?;
    assert_eq!(depth.read()?, [0.25, 0.25, 0.75, 1.0]);

    // The triangle is at depth 0.5, and the pass both tests and samples the texture.
    let show = gpu()
        .render_pipeline(screen::cover::ENTRY, show_depth::ENTRY)
        .build()?;
    let drawn = picture([4, 1], &[depth.loaded().read_only()], |pass| {
        pass.draw(
            &show,
            screen::cover::Bindings,
            show_depth::Bindings { depth },
            3,
        )
    })?;
    assert_eq!(drawn, [NOTHING, NOTHING, [0.75; 4], [1.0; 4]]);

    let biased = gpu()
        .depth_pipeline(stripe::ENTRY)
        .depth_bias(1 << 16, 0.0)
        .build()?;
    render(&[depth.cleared(1.0)], |pass| {
        pass.draw(&biased, stripe::Bindings { s }, (), 6)
    })?;
    // One step of a float depth of 0.75 is 2^-24.
    assert_eq!(depth.read()?[2], 0.75 + 1.0 / 256.0);
    Ok(())
}

#[test]
fn stencil() -> Result<(), Error> {
    let state = |compare, pass_op| {
        let face = wgpu::StencilFaceState {
            compare,
            pass_op,
            ..Default::default()
        };
        wgpu::StencilState {
            front: face,
            back: face,
            read_mask: 0xff,
            write_mask: 0xff,
        }
    };
    let with = |stencil| {
        stripes()
            .depth(CompareFunction::Always, false)
            .stencil(stencil)
    };
    let mark = with(state(
        wgpu::CompareFunction::Always,
        wgpu::StencilOperation::IncrementClamp,
    ));
    let mark = mark
        .target(0, Blend::Replace, wgpu::ColorWrites::empty())
        .build()?;
    let test = with(state(
        wgpu::CompareFunction::Equal,
        wgpu::StencilOperation::Keep,
    ))
    .build()?;
    let scene = |pass: &mut RenderPass<'_>| {
        draw(
            pass,
            &mark,
            &[over(0.0, 3.0, 0.0, RED), over(2.0, 4.0, 0.0, RED)],
        )?;
        pass.raw().set_stencil_reference(7);
        draw(pass, &test, &[over(0.0, 4.0, 0.0, GREEN)])
    };
    let expected = [NOTHING, NOTHING, GREEN, NOTHING];
    assert_eq!(
        picture([4, 1], &[Attachment::depth_stencil(1.0, 5)], scene)?,
        expected
    );
    let stencil = gpu().texture::<Stencil8>([4, 1])?;
    assert_eq!(picture([4, 1], &[stencil.cleared(5)], scene)?, expected);
    assert_eq!(stencil.read()?, [6, 6, 7, 6]);
    Ok(())
}

#[test]
fn blend_presets() -> Result<(), Error> {
    let image = gpu().texture::<Rgba16Float>([1, 1])?;
    for (blend, expected) in [
        (Blend::Replace, [0.5, 0.25, 1.0, 0.25]),
        (Blend::Alpha, [0.875, 0.4375, 0.25, 0.625]),
        (Blend::Premultiplied, [1.25, 0.625, 1.0, 0.625]),
        (Blend::Additive, [1.5, 0.75, 1.0, 0.75]),
        (Blend::Multiply, [0.5, 0.125, 0.0, 0.125]),
    ] {
        let pipeline = stripes().blend(blend).build()?;
        render(&[image.cleared(vec4(1.0, 0.5, 0.0, 0.5))], |pass| {
            draw(
                pass,
                &pipeline,
                &[over(0.0, 4.0, 0.0, [0.5, 0.25, 1.0, 0.25])],
            )
        })?;
        assert_eq!(image.read()?[0].map(f16::to_f32), expected, "{blend:?}");
    }
    Ok(())
}

#[test]
fn several_targets() -> Result<(), Error> {
    let colour = gpu().texture::<Rgba8Unorm>([4, 1])?;
    let id = gpu().texture::<Rg32Uint>([4, 1])?;
    let depth = gpu().texture::<R16Float>([4, 1])?;
    let pipeline = gpu().render_pipeline(stripe::ENTRY, layers::ENTRY);
    let pipeline = pipeline
        .target(0, Blend::Additive, wgpu::ColorWrites::COLOR)
        .build()?;
    let attachments = [
        colour.cleared(vec4(0.0, 0.0, 1.0, 0.0)),
        id.cleared(vec4(9, 9, 0, 0)),
        Attachment::unused(),
        depth.cleared(Vec4f::splat(-1.0)),
    ];
    let s = &gpu().vertices(&[over(1.0, 3.0, 0.5, RED)])?;
    render(&attachments, |pass| {
        pass.draw(&pipeline, stripe::Bindings { s }, layers::Bindings, 6)?;
        // It writes only the first target, and leaves the others alone.
        draw(pass, &stripes().build()?, &[over(2.0, 4.0, 0.0, GREEN)])
    })?;
    assert_eq!(
        colour.read()?,
        [
            [0, 0, 255, 0],
            [255, 0, 255, 0],
            [0, 255, 0, 255],
            [0, 255, 0, 255]
        ]
    );
    assert_eq!(id.read()?, [[9, 9], [1, 70_000], [2, 70_000], [9, 9]]);
    assert_eq!(depth.read()?, [-1.0, 0.5, 0.5, -1.0].map(f16::from_f32));

    let too_few = render(&attachments[..2], |pass| {
        pass.draw(&pipeline, stripe::Bindings { s }, layers::Bindings, 6)
    });
    assert_fails(
        too_few,
        "`layers` writes location 3, but the pass has no colour attachment there",
    );
    Ok(())
}

#[test]
fn multisampling() -> Result<(), Error> {
    // The four standard samples lie at 1/8, 3/8, 5/8 and 7/8 of a pixel's width.
    let (pipeline, edges) = (stripes().build()?, [over(0.5, 2.25, 0.0, RED)]);
    let image = gpu().texture::<Rgba16Float>([4, 1])?;
    let reds = || {
        Ok::<_, Error>(
            image
                .read()?
                .iter()
                .map(|t| [t[0].to_f32()])
                .collect::<Vec<_>>(),
        )
    };
    let hidden = [
        image.cleared(Vec4f::ZERO).antialiased(4),
        Attachment::depth(1.0),
    ];
    render(&hidden, |pass| draw(pass, &pipeline, &edges))?;
    assert_near(&reds()?, &[[0.5], [1.0], [0.25], [0.0]], 0.0);

    let samples = Texture::<Rgba16Float, Multisampled>::new(gpu(), [4, 1])?;
    render(&[samples.cleared(Vec4f::ZERO)], |pass| {
        draw(pass, &pipeline, &edges)
    })?;
    render(&[samples.loaded().resolved_to(image.target())], |pass| {
        draw(pass, &pipeline, &[over(3.0, 3.75, 0.0, RED)])
    })?;
    assert_near(&reds()?, &[[0.5], [1.0], [0.25], [0.75]], 0.0);

    let coverage = stripes().alpha_to_coverage().build()?;
    let faded = [
        over(0.0, 2.0, 0.0, RED),
        over(2.0, 4.0, 0.0, [1.0, 0.0, 0.0, 0.0]),
    ];
    render(&hidden, |pass| draw(pass, &coverage, &faded))?;
    assert_near(&reds()?, &[[1.0], [1.0], [0.0], [0.0]], 0.0);
    Ok(())
}

#[test]
fn an_antialiased_pass_changes_only_its_own_layer_and_level() -> Result<(), Error> {
    let array = Texture::<R8Unorm, ferroshade::dimension::D2Array>::with_mips(gpu(), [2, 1, 3])?;
    array.write(&[1, 2, 3, 4, 5, 6])?;
    let samples = Texture::<R8Unorm, Multisampled>::new(gpu(), [1, 1])?;
    let (last, small) = (array.layer(2)?, array.layer(0)?.mip(1)?);
    let mut copy = gpu().texture::<R8Unorm>([2, 1])?;
    gpu().submit(|commands| {
        commands.render(&[last.cleared(Vec4f::ONE).antialiased(4)])?;
        commands.copy_texture(&last, &mut copy)?;
        commands.render(&[samples
            .cleared(Vec4f::splat(0.2))
            .resolved_to(small.target())])?;
        Ok(())
    })?;
    assert_eq!(array.read()?, [1, 2, 3, 4, 255, 255]);
    assert_eq!(
        (array.mip(1)?.read()?, copy.read()?),
        (vec![51, 0, 0], vec![255; 2])
    );
    Ok(())
}

#[test]
fn a_resolve_covers_the_pass_whatever_its_scissor_rectangle() -> Result<(), Error> {
    let (image, pipeline) = (gpu().texture::<Rgba8UnormSrgb>([4, 1])?, stripes().build()?);
    render(
        &[image.cleared(Vec4f::from_array(GREEN)).antialiased(4)],
        |pass| {
            pass.raw().set_scissor_rect(1, 0, 1, 1);
            draw(pass, &pipeline, &[over(1.0, 1.5, 0.0, RED)])
        },
    )?;
    // Half of each in linear light is about 188.
    let (found, green) = (image.read()?, [0, 255, 0, 255]);
    assert!(
        matches!(found[1], [187 | 188, 187 | 188, 0, 255]),
        "{found:?}"
    );
    assert_eq!([found[0], found[2], found[3]], [green; 3]);
    Ok(())
}

#[test]
fn drawing_goes_on_after_another_device_of_the_adapter_is_dropped() -> Result<(), Error> {
    if !crate::process::is_alone(&[]) {
        return Ok(());
    }
    let pipeline = stripes().build()?;
    let other = gpu().adapter().unwrap().request_device(&Default::default());
    drop(pollster::block_on(other).unwrap());
    let drawn = picture([4, 1], &[], |pass| {
        draw(pass, &pipeline, &[over(0.0, 4.0, 0.0, RED)])
    })?;
    assert_eq!(drawn, [RED; 4]);
    Ok(())
}

#[test]
fn both_stages_share_a_loose_group() -> Result<(), Error> {
    let pipeline = gpu()
        .render_pipeline(shifted::ENTRY, tinted::ENTRY)
        .build()?;
    let with = |a, b| {
        picture([4, 1], &[], |pass| {
            pass.draw(
                &pipeline,
                shifted::Bindings { shift: a },
                tinted::Bindings { shift: b },
                3,
            )
        })
    };
    let (shift, other) = (&gpu().uniform(&0.5)?, &gpu().uniform(&0.5)?);
    assert_eq!(with(shift, shift)?, [NOTHING, [0.5; 4], [0.5; 4], [0.5; 4]]);
    assert_fails(with(shift, other), "were given different ones");
    Ok(())
}

#[test]
fn attachments_that_do_not_fit() -> Result<(), Error> {
    let image = gpu().texture_from::<Rgba8Unorm>([1, 1], &[[1, 2, 3, 4]])?;
    let (clear, wide) = (
        image.cleared(Vec4f::ZERO),
        gpu().texture::<Rgba8Unorm>([2, 1])?,
    );
    let begin = |attachments: &[Attachment<'_>]| render(attachments, |_| Ok(()));
    assert_fails(
        begin(&[Attachment::depth(1.0)]),
        "needs a texture or a frame",
    );
    assert_fails(
        begin(&[clear, wide.loaded()]),
        "one is [1, 1] with 1 samples and another is [2, 1]",
    );
    assert_fails(
        begin(&[clear, Attachment::depth(1.0), Attachment::depth(1.0)]),
        "one depth",
    );
    assert_fails(
        begin(&[image.loaded().antialiased(4)]),
        "takes a cleared colour target",
    );
    assert_fails(begin(&[clear.antialiased(3)]), "3 samples");
    assert_fails(
        begin(&[clear, Attachment::depth(2.0)]),
        "must be between 0.0 and 1.0",
    );

    let all = [over(0.0, 4.0, 0.0, RED)];
    let tested = stripes().depth(CompareFunction::Greater, true).build()?;
    assert_fails(
        render(&[clear], |pass| draw(pass, &tested, &all)),
        "the pass has no depth attachment",
    );
    let integers = gpu().texture::<Rgba8Uint>([1, 1])?;
    assert_fails(
        render(&[integers.loaded()], |pass| {
            draw(pass, &stripes().build()?, &all)
        }),
        "the target there is `Rgba8Uint`, which takes a `Vec4u`",
    );
    assert_eq!(image.read()?, [[1, 2, 3, 4]]);
    Ok(())
}
