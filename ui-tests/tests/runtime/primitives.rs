//! Which vertex a flat varying comes from, and where primitives end.

use ferroshade::prelude::*;
use ferroshade::wgpu::PrimitiveTopology as Topology;
use ferroshade::{Draw, Error};

use crate::support::{gpu, is_gl_es, render, unless_refused};

#[shader]
mod shaders {
    use ferroshade::prelude::*;

    pub struct Marked {
        #[builtin(position)]
        pub clip: Vec4f,
        pub vertex: u32,
        pub instance: u32,
        pub late: u32,
    }

    /// The vertices zigzag along a row of four pixels, with one pair for each pixel.
    fn marked(i: u32, instance: u32) -> Marked {
        let k = i % 8;
        let x = (k / 2) as f32 + if k % 2 == 1 { 0.5 } else { 0.0 };
        let y = if k % 2 == 1 { 3.0 } else { -0.25 };
        let mut late = 0;
        while late < 100 {
            if late >= i {
                break;
            }
            late += 1;
        }
        Marked {
            clip: vec4(x / 2.0 - 1.0, -y, 0.0, 1.0),
            vertex: i,
            instance: instance * 2,
            late,
        }
    }

    #[vertex]
    pub fn zigzag(
        #[builtin(vertex_index)] i: u32,
        #[builtin(instance_index)] instance: u32,
    ) -> Marked {
        marked(i, instance + 3)
    }

    #[fragment]
    pub fn show_vertex(v: Marked, #[builtin(front_facing)] front: bool) -> Vec4u {
        Vec4u::splat(v.vertex + 10 + front as u32 * 100)
    }

    #[fragment]
    pub fn show_instance(#[location(1)] instance: u32) -> Vec4u {
        Vec4u::splat(instance)
    }

    #[fragment]
    pub fn show_late(#[location(2)] late: u32) -> Vec4u {
        Vec4u::splat(late + 10)
    }
}

use shaders::*;

macro_rules! row {
    ($fragment:ident, $topology:ident, $draw:expr) => {
        (|| {
            let pipeline = gpu().render_pipeline(zigzag::ENTRY, $fragment::ENTRY);
            let pipeline = pipeline.topology(Topology::$topology).build()?;
            let image = gpu().texture::<R32Uint>([4, 1])?;
            render(&[image.loaded()], |pass| {
                pass.draw(&pipeline, zigzag::Bindings, $fragment::Bindings, $draw)
            })?;
            image.read()
        })()
    };
}

#[test]
fn a_flat_varying_comes_from_the_first_vertex() -> Result<(), Error> {
    assert_eq!(row!(show_vertex, TriangleList, 2..5)?, [0, 112, 0, 0]);
    assert_eq!(row!(show_vertex, TriangleStrip, 7)?, [110, 112, 114, 0]);
    // These cover the pixels with the odd triangles, which keep the winding of the first.
    assert_eq!(row!(show_vertex, TriangleStrip, 1..7)?, [0, 12, 14, 0]);
    assert_eq!(row!(show_late, TriangleList, 2..5)?, [0, 12, 0, 0]);

    let indices = gpu().indices(&[9u16, 1, 2, 0, 6, 4, 5])?;
    let draw = || Draw::indexed(&indices).range(1..7).base_vertex(8);
    assert_eq!(row!(show_vertex, TriangleList, draw())?, [119, 0, 124, 0]);
    indices.write_at(0, &[9, 2, 0, 1])?;
    assert_eq!(row!(show_vertex, TriangleList, draw())?, [120, 0, 124, 0]);

    let strips = gpu().indices(&[0, 1, 2, u32::MAX, 4, 5, 6])?;
    assert_eq!(row!(show_vertex, TriangleStrip, &strips)?, [110, 0, 114, 0]);
    Ok(())
}

#[test]
fn flat_varyings_in_a_draw_that_the_host_cannot_see() -> Result<(), Error> {
    let arguments = DrawArgs {
        vertex_count: 3,
        instance_count: 1,
        first_vertex: 2,
        first_instance: 0,
    };
    let arguments = gpu().storage(&arguments)?;
    let draw = || Draw::indirect(&arguments);
    assert_eq!(row!(show_instance, TriangleList, draw())?, [0, 6, 0, 0]);
    unless_refused(is_gl_es(), "flat varying `late`", || {
        assert_eq!(row!(show_late, TriangleList, draw())?, [0, 12, 0, 0]);
        Ok(())
    })?;
    let indices = gpu().indices(&[0u32; 3])?;
    gpu().submit(|commands| commands.write(&indices, &[4, 5, 6]))?;
    unless_refused(is_gl_es(), "flat, either", || {
        assert_eq!(row!(show_late, TriangleList, &indices)?, [0, 0, 14, 0]);
        Ok(())
    })
}

#[test]
fn the_largest_index_ends_a_strip_and_no_list() -> Result<(), Error> {
    let written = gpu().storage(&[0, 1, 2, u32::MAX, 4, 5, 6])?;
    assert_eq!(row!(show_instance, TriangleStrip, &written)?, [6, 0, 6, 0]);
    // With 8 vertices to a round, this is the vertex 7.
    let list = gpu().indices(&[4, 6, u16::MAX, 0, 1, 2])?;
    assert_eq!(row!(show_instance, TriangleList, &list)?, [6, 0, 6, 0]);
    Ok(())
}
