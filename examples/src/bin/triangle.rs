//! A vertex shader, a fragment shader and one triangle.

use ferroshade::{Target, prelude::*};
use ferroshade_examples::Output;

#[shader]
mod shaders {
    use ferroshade::prelude::*;

    pub struct Vertex {
        pub position: Vec2f,
        pub colour: Vec3f,
    }

    pub struct Varyings {
        #[builtin(position)]
        clip: Vec4f,
        colour: Vec3f,
    }

    #[vertex]
    pub fn vs(#[uniform] transform: &Mat2x2f, #[vertex_buffer] vertex: Vertex) -> Varyings {
        let position = transform * vertex.position;
        Varyings {
            clip: vec4(position.x, position.y, 0.0, 1.0),
            colour: vertex.colour,
        }
    }

    #[fragment]
    pub fn fs(varyings: Varyings) -> Vec4f {
        varyings.colour.extend(1.0)
    }
}

use shaders::{Vertex, fs, vs};

fn main() -> anyhow::Result<()> {
    Output::from_args("triangle", "Draws a turning triangle.")?.show(|gpu| {
        let pipeline = gpu.render_pipeline(vs::ENTRY, fs::ENTRY).build()?;
        let transform = gpu.uniform(&Mat2x2f::IDENTITY)?;
        let vertex = gpu.vertices(&[
            Vertex {
                position: vec2(0.0, 0.9),
                colour: Vec3f::X,
            },
            Vertex {
                position: vec2(-0.78, -0.45),
                colour: Vec3f::Y,
            },
            Vertex {
                position: vec2(0.78, -0.45),
                colour: Vec3f::Z,
            },
        ])?;
        Ok(move |target: &Target, time| {
            let [width, height] = target.size().map(|side| side as f32);
            let squeeze = Mat2x2f::from_diagonal(width.min(height) / vec2(width, height));
            transform.write(&(squeeze * Mat2x2f::from_angle(time)))?;
            gpu.submit(|commands| {
                let background = target.cleared(vec4(0.01, 0.01, 0.02, 1.0)).antialiased(4);
                let bindings = vs::Bindings {
                    transform: &transform,
                    vertex: &vertex,
                };
                commands
                    .render(&[background])?
                    .draw(&pipeline, bindings, fs::Bindings, ..)
            })
        })
    })
}
