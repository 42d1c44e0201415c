//! Boids: compute shaders move a flock, and a render pipeline draws it from the same buffer.

mod shaders;

use ferroshade::{Target, prelude::*};
use ferroshade_examples::Output;
use shader_noise::Rng;
use shaders::flock::{Boid, WORLD, advance, fs, steer, vs};

const COUNT: usize = 1024;

fn main() -> anyhow::Result<()> {
    let about = "Simulates a flock, one step a frame. It takes some 200 frames to form.";
    Output::from_args("boids", about)?.show(|gpu| {
        let (steering, moving) = (steer::pipeline(&gpu)?, advance::pipeline(&gpu)?);
        let drawing = gpu.render_pipeline(vs::ENTRY, fs::ENTRY).build()?;

        let mut rng = Rng::new(7);
        let scatter = |_| Boid {
            position: WORLD * vec2(rng.between(-1.0, 1.0), rng.between(-1.0, 1.0)),
            velocity: 0.3 * rng.in_disc(),
        };
        let mut boids = gpu.storage(&(0..COUNT).map(scatter).collect::<Vec<_>>())?;
        let mut velocities = gpu.storage_zeroed(COUNT)?;
        let scale = gpu.uniform(&Vec2f::ONE)?;

        Ok(move |target: &Target, _| {
            // The world covers the target, whatever its shape.
            let size = Vec2u::from(target.size()).as_vec2();
            scale.write(&((size / WORLD).max_element() / size))?;
            let (boids, velocities) = (&mut boids, &mut velocities);
            gpu.submit(|commands| {
                commands.run(&steering, steer::Bindings { boids, velocities }, COUNT)?;
                commands.run(&moving, advance::Bindings { boids, velocities }, COUNT)?;
                let night = target
                    .cleared(vec4(0.003, 0.004, 0.012, 1.0))
                    .antialiased(4);
                let bindings = vs::Bindings {
                    scale: &scale,
                    boid: boids,
                };
                commands
                    .render(&[night])?
                    .draw(&drawing, bindings, fs::Bindings, 3)
            })
        })
    })
}
