//! Vertex and instance buffers, packed formats, and every kind of draw.

use ferroshade::prelude::*;
use ferroshade::{Draw, Error, RenderPipeline, VertexSource, reflect, wgpu};

use crate::support::{
    assert_fails, assert_near, gpu, is_gl_es, picture, picture_tolerance, screen, unless_refused,
};

/// Each vertex is a point on one pixel of a row of eight.
#[shader]
mod shaders {
    use ferroshade::prelude::*;

    fn pixel(column: f32) -> Vec4f {
        vec4((column + 0.5) / 4.0 - 1.0, 0.0, 0.0, 1.0)
    }

    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct Point {
        pub column: f32,
        pub colour: Vec3f,
    }

    #[derive(Clone, Copy)]
    pub struct Repeat {
        #[location(5)]
        pub shift: u32,
    }

    pub struct Value {
        #[builtin(position)]
        pub clip: Vec4f,
        #[interpolate(flat)]
        pub value: Vec4f,
    }

    #[vertex]
    pub fn plot(#[vertex_buffer] point: Point, #[instance_buffer] copy: Repeat) -> Value {
        let shift = copy.shift as f32;
        Value {
            clip: pixel(point.column + shift),
            value: point.colour.extend(shift),
        }
    }

    #[fragment]
    pub fn show(v: Value) -> Vec4f {
        v.value
    }

    #[compute(workgroup_size(3))]
    pub fn generate(
        #[builtin(local_invocation_index)] i: usize,
        #[storage] points: &mut [Point],
        #[storage] indices: &mut [u32],
        #[storage] args: &mut DrawIndexedArgs,
    ) {
        points[i] = Point {
            column: i as f32 * 2.0,
            colour: vec3(i as f32 + 1.0, 0.0, 0.0),
        };
        indices[i] = 2 - i as u32;
        if i == 0 {
            *args = DrawIndexedArgs {
                index_count: 2,
                instance_count: 2,
                ..Default::default()
            };
        }
    }

    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct Packed {
        #[format(unorm8x4)]
        pub colour: Vec4f,
        #[format(uint8)]
        pub bone: u32,
        #[format(snorm16x4)]
        pub normal: Vec3f,
        #[format(float16x2)]
        pub uv: Vec2f,
        #[format(sint8x2)]
        pub step: Vec2i,
        #[format(unorm10_10_10_2)]
        pub wide: Vec4f,
        #[format(unorm8x4_bgra)]
        pub swapped: Vec4f,
        pub plain: Vec3i,
    }

    pub fn channels(p: Packed) -> [Vec4f; 6] {
        [
            p.colour,
            p.normal.extend(p.bone as f32),
            vec4(p.uv.x, p.uv.y, p.step.x as f32, p.step.y as f32),
            p.wide,
            p.swapped,
            vec4(
                p.plain.x as f32 / 70_000.0,
                p.plain.y as f32,
                p.plain.z as f32,
                0.0,
            ),
        ]
    }

    #[vertex]
    pub fn unpack(#[builtin(vertex_index)] i: usize, #[instance_buffer] packed: Packed) -> Value {
        Value {
            clip: pixel(i as f32),
            value: channels(packed)[i],
        }
    }

    pub struct Placement {
        pub model: Mat4x4f,
        pub tint: f32,
    }

    #[vertex]
    pub fn place(#[instance_buffer] placement: Placement, #[vertex_buffer] column: f32) -> Value {
        let moved = placement.model * vec4(column, 1.0, 2.0, 1.0);
        Value {
            clip: pixel(moved.x),
            value: moved * placement.tint,
        }
    }

    #[vertex]
    pub fn flat(#[vertex_buffer] at: Vec2f) -> Vec4f {
        vec4(at.x, at.y, 0.0, 1.0)
    }
}

use shaders::*;

fn points<V: ferroshade::VertexShader>(
    vertex: ferroshade::Entry<V>,
) -> Result<RenderPipeline<V, show::Shader>, Error> {
    let builder = gpu().render_pipeline(vertex, show::ENTRY);
    builder.topology(wgpu::PrimitiveTopology::PointList).build()
}

/// Three points of red 1, 2 and 3, on the columns 0, 2 and 4.
fn three() -> [Point; 3] {
    [0.0, 1.0, 2.0].map(|k| Point {
        column: 2.0 * k,
        colour: vec3(k + 1.0, 0.0, 0.0),
    })
}

/// The red of each column after a draw with two instances, of which the second is a column further.
fn plotted<'a>(
    point: &dyn VertexSource<Point>,
    draw: impl Into<Draw<'a>>,
) -> Result<Vec<f32>, Error> {
    let copy = &gpu().vertices(&[Repeat { shift: 0 }, Repeat { shift: 1 }])?;
    let pipeline = points(plot::ENTRY)?;
    let drawn = picture([8, 1], &[], |pass| {
        pass.draw(
            &pipeline,
            plot::Bindings { point, copy },
            show::Bindings,
            draw,
        )
    })?;
    Ok(drawn.iter().map(|pixel| pixel[0]).take(6).collect())
}

#[test]
fn plain_and_instanced_draws() -> Result<(), Error> {
    let point = &gpu().vertices(&three())?;
    assert_eq!(plotted(point, ..)?, [1.0, 1.0, 2.0, 2.0, 3.0, 3.0]);
    assert_eq!(plotted(point, 1)?, [1.0, 1.0, 0.0, 0.0, 0.0, 0.0]);
    assert_eq!(
        plotted(point, Draw::vertices(1..3).instances(1..2))?,
        [0.0, 0.0, 0.0, 2.0, 0.0, 3.0]
    );
    assert_eq!(plotted(point, 0)?, [0.0; 6]);
    assert_eq!(plotted(&gpu().vertices(&[])?, ..)?, [0.0; 6]);
    Ok(())
}

#[test]
fn indexed_draws() -> Result<(), Error> {
    let point = &gpu().vertices(&three())?;
    assert_eq!(
        plotted(point, &gpu().indices(&[2u16])?)?,
        [0.0, 0.0, 0.0, 0.0, 3.0, 3.0]
    );
    let indices = gpu().indices(&[0u32, 1, 0])?;
    let draw = Draw::indexed(&indices)
        .range(2..3)
        .base_vertex(1)
        .instances(0..1);
    assert_eq!(plotted(point, draw)?, [0.0, 0.0, 2.0, 0.0, 0.0, 0.0]);
    Ok(())
}

#[test]
fn indirect_draws() -> Result<(), Error> {
    let point = &gpu().vertices(&three())?;
    let one = |first_vertex, instance_count| DrawArgs {
        vertex_count: 1,
        instance_count,
        first_vertex,
        first_instance: 0,
    };
    let args = gpu().storage(&[one(0, 1), one(2, 2)])?;
    assert_eq!(
        plotted(point, Draw::indirect(&args))?,
        [1.0, 0.0, 0.0, 0.0, 3.0, 3.0]
    );
    assert_eq!(
        plotted(point, Draw::indirect(&args).range(1..2))?,
        [0.0, 0.0, 0.0, 0.0, 3.0, 3.0]
    );
    assert_fails(
        plotted(point, Draw::indirect(&args).instances(0..1)),
        "from its buffer",
    );
    Ok(())
}

#[test]
fn the_buffers_that_a_compute_shader_wrote_are_drawn() -> Result<(), Error> {
    let (points, indices) = (&mut gpu().storage_zeroed(3)?, &mut gpu().storage_zeroed(3)?);
    let args = &mut gpu().storage(&DrawIndexedArgs::default())?;
    generate::pipeline(gpu())?.run(
        generate::Bindings {
            points,
            indices,
            args,
        },
        3,
    )?;
    assert_eq!(plotted(points, ..)?, [1.0, 1.0, 2.0, 2.0, 3.0, 3.0]);
    assert_eq!(
        plotted(points, Draw::indexed_indirect(indices, args))?,
        [0.0, 0.0, 2.0, 2.0, 3.0, 3.0]
    );
    Ok(())
}

#[test]
fn a_draw_past_the_end_of_a_buffer() -> Result<(), Error> {
    let (point, indices) = (&gpu().vertices(&three())?, gpu().indices(&[0u16])?);
    assert_fails(plotted(point, 4), "0..4 is out of range for the 3 elements");
    assert_fails(
        plotted(point, Draw::all().instances(1..3)),
        "1..3 is out of range for the 2 elements",
    );
    assert_fails(
        plotted(point, Draw::indexed(&indices).range(0..2)),
        "the 1 elements of the buffer of `[u16]`",
    );
    let white = gpu()
        .render_pipeline(screen::cover::ENTRY, screen::white::ENTRY)
        .build()?;
    let uncounted = picture([1, 1], &[], |pass| {
        pass.draw(&white, screen::cover::Bindings, screen::white::Bindings, ..)
    });
    assert_fails(uncounted, "has to give a count");
    Ok(())
}

fn packed() -> Packed {
    Packed {
        colour: vec4(0.0, 0.2, 0.6, 1.0),
        bone: 200,
        normal: vec3(-1.0, 0.0, 1.0),
        uv: vec2(0.375, -12.5),
        step: vec2(-128, 127),
        wide: vec4(1.0, 0.0, 341.0 / 1023.0, 2.0 / 3.0),
        swapped: vec4(1.0, 0.4, 0.0, 0.8),
        plain: vec3(-70_000, 1, 2),
    }
}

#[test]
fn packed_formats_reach_the_shader() -> Result<(), Error> {
    unless_refused(is_gl_es(), "unorm8x4_bgra", || {
        let pipeline = points(unpack::ENTRY)?;
        let (tight, loose) = (gpu().vertices(&[packed()])?, gpu().storage(&[packed()])?);
        for source in [&tight as &dyn VertexSource<Packed>, &loose] {
            let drawn = picture([8, 1], &[], |pass| {
                pass.draw(
                    &pipeline,
                    unpack::Bindings { packed: source },
                    show::Bindings,
                    6,
                )
            })?;
            assert_near(
                &drawn[..6],
                &channels(packed()).map(|v| v.to_array()),
                picture_tolerance(),
            );
        }
        assert_eq!(tight.read()?, [packed()]);
        Ok(())
    })
}

#[test]
fn packed_formats_have_these_bytes() -> Result<(), Error> {
    let layout = &unpack::ENTRY.vertex_layouts()?[0];
    let attributes = layout
        .attributes
        .iter()
        .map(|a| (a.location, a.offset, a.format.as_str()));
    let expected = [
        (0, 0, "unorm8x4"),
        (1, 4, "uint8"),
        (2, 8, "snorm16x4"),
        (3, 16, "float16x2"),
        (4, 20, "sint8x2"),
        (5, 24, "unorm10-10-10-2"),
        (6, 28, "unorm8x4-bgra"),
        (7, 32, "sint32x3"),
    ];
    assert_eq!((layout.stride, layout.per_instance), (44, true));
    assert_eq!(attributes.collect::<Vec<_>>(), expected);
    #[rustfmt::skip]
    let bytes = [
        0, 51, 153, 255,  200, 0, 0, 0,  1, 128, 0, 0, 255, 127, 0, 0,  0, 0x36, 0x40, 0xca,
        128, 127, 0, 0,  0xff, 0x03, 0x50, 0x95,  0, 102, 255, 204,
    ];
    assert_eq!(reflect::to_vertex_bytes(&[packed()])?[..32], bytes);
    Ok(())
}

#[test]
fn an_integer_that_does_not_fit_its_format_writes_nothing() -> Result<(), Error> {
    let buffer = gpu().vertices(&[packed(); 2])?;
    assert_fails(
        buffer.write(&[
            Packed {
                bone: 1,
                ..packed()
            },
            Packed {
                bone: 256,
                ..packed()
            },
        ]),
        "too large",
    );
    assert_eq!(buffer.read()?, [packed(); 2]);
    Ok(())
}

#[test]
fn vertex_buffers_have_no_padding() -> Result<(), Error> {
    let buffer = gpu().vertices(&three())?;
    buffer.write_at(0, &three()[2..])?;
    assert_eq!(buffer.raw().size(), 3 * 16);
    assert_eq!(buffer.read_range(..2)?, [three()[2], three()[1]]);
    Ok(())
}

#[test]
fn a_matrix_for_each_instance() -> Result<(), Error> {
    let model =
        Mat4x4f::from_translation(vec3(3.0, 10.0, 20.0)) * Mat4x4f::from_scale(vec3(2.0, 3.0, 4.0));
    let placement = &gpu().vertices(&[Placement { model, tint: 0.5 }])?;
    let (column, pipeline) = (&gpu().vertices(&[2.0])?, points(place::ENTRY)?);
    let drawn = picture([8, 1], &[], |pass| {
        pass.draw(
            &pipeline,
            place::Bindings { placement, column },
            show::Bindings,
            ..,
        )
    })?;
    assert_eq!(drawn[7], [3.5, 6.5, 14.0, 0.5]);
    Ok(())
}

#[test]
fn a_strip_restarts_with_either_index_type() -> Result<(), Error> {
    let corners = [-1.0, -0.5, 0.5, 1.0].map(|x| [vec2(x, -1.0), vec2(x, 1.0)]);
    let at = &gpu().vertices(corners.as_flattened())?;
    let pipeline = gpu().render_pipeline(flat::ENTRY, screen::white::ENTRY);
    let pipeline = pipeline
        .topology(wgpu::PrimitiveTopology::TriangleStrip)
        .build()?;
    let short = gpu().indices(&[0, 1, 2, 3, u16::MAX, 4, 5, 6, 7])?;
    let long = gpu().indices(&[0, 1, 2, 3, u32::MAX, 4, 5, 6, 7])?;
    for draw in [Draw::indexed(&short), Draw::indexed(&long)] {
        let drawn = picture([4, 1], &[], |pass| {
            pass.draw(
                &pipeline,
                flat::Bindings { at },
                screen::white::Bindings,
                draw,
            )
        })?;
        assert_eq!(drawn, [[1.0; 4], [0.0; 4], [0.0; 4], [1.0; 4]]);
    }
    Ok(())
}
