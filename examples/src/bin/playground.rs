//! A window with one fragment shader. Edit `paint` and save, and the picture follows.

use ferroshade::{Target, prelude::*};
use ferroshade_examples::Output;

/// What the shader is told each frame. A change of this needs a restart.
#[shader]
struct Inputs {
    /// In pixels.
    size: Vec2f,
    /// In pixels from the top left corner.
    mouse: Vec2f,
    /// In seconds.
    time: f32,
}

#[shader]
#[fragment]
fn paint(#[builtin(position)] pixel: Vec4f, #[uniform] inputs: &Inputs) -> Vec4f {
    let distance = pixel.xy().distance(inputs.mouse) / inputs.size.y;
    if distance < 0.05 {
        return Vec4f::ONE;
    }
    let wave = (30.0 * distance - 3.0 * inputs.time).sin() * 0.5 + 0.5;
    (vec3(0.0, 0.3, 0.8) * wave).extend(1.0)
}

/// One triangle that covers the window.
#[shader]
#[vertex]
fn cover(#[builtin(vertex_index)] index: u32) -> Vec4f {
    let corner = vec2((index & 1) as f32, (index >> 1) as f32) * 4.0 - 1.0;
    vec4(corner.x, corner.y, 0.0, 1.0)
}

fn main() -> anyhow::Result<()> {
    let about = concat!(
        "Shows a fragment shader, and reloads it whenever you save ",
        file!(),
        "."
    );
    let output = Output::from_args("playground", about)?;
    let (mouse, is_live) = (output.mouse.clone(), output.file.is_none());
    output.show(move |gpu| {
        let watcher = is_live.then(|| gpu.watch_shaders()).transpose()?;
        let pipeline = gpu.render_pipeline(cover::ENTRY, paint::ENTRY).build()?;
        Ok(move |target: &Target, time| {
            if let Some(Ok(())) = watcher
                .as_ref()
                .and_then(|it| it.next_outcome(Default::default()))
            {
                println!("The shader is up to date.");
            }
            let (size, mouse) = (target.size().map(|side| side as f32).into(), mouse.get());
            let inputs = &gpu.uniform(&Inputs { size, mouse, time })?;
            gpu.submit(|commands| {
                let mut pass = commands.render(&[target.cleared(Vec4f::W)])?;
                pass.draw(&pipeline, cover::Bindings, paint::Bindings { inputs }, 3)
            })
        })
    })
}
