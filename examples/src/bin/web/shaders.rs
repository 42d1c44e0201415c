use ferroshade::prelude::shader;

#[shader]
pub mod dusk {
    use ferroshade::prelude::*;
    use ferroshade_examples::srgb;
    use shader_noise::fractal_noise;

    const RIDGES: u32 = 6;

    /// The page writes these three numbers.
    pub struct View {
        pub size: Vec2f,
        pub time: f32,
    }

    /// One triangle that covers the canvas.
    #[vertex]
    pub fn vs(#[builtin(vertex_index)] i: u32) -> Vec4f {
        (4.0 * vec2(i % 2, i / 2).as_vec2() - 1.0)
            .extend(0.0)
            .extend(1.0)
    }

    fn sky(point: Vec2f, pixel: f32) -> Vec3f {
        let gradient =
            vec3(1.0, 0.42, 0.16).lerp(vec3(0.07, 0.06, 0.24), smoothstep(0.45, 1.1, point.y));
        let from_sun = point.distance(vec2(0.3, 0.7));
        let disc = 1.0 - smoothstep(0.07, 0.07 + 2.0 * pixel, from_sun);
        gradient + vec3(1.0, 0.72, 0.36) * (disc + 0.6 * (-7.0 * from_sun).exp())
    }

    /// Mountains at dusk, drawn from the farthest ridge to the nearest, which passes fastest.
    #[fragment]
    pub fn fs(#[builtin(position)] position: Vec4f, #[uniform] view: &View) -> Vec4f {
        let pixel = 1.0 / view.size.y;
        let point = vec2(position.x - view.size.x / 2.0, view.size.y - position.y) * pixel;
        let colour = (1..=RIDGES).fold(sky(point, pixel), |behind, ridge| {
            let near = ridge as f32 / RIDGES as f32;
            let x = point.x * mix(3.2, 1.3, near) + 0.15 * near * view.time;
            let crest = mix(0.68, 0.14, near)
                + mix(0.12, 0.3, near) * fractal_noise(vec3(x, 7.3 * ridge as f32, 0.4), 5);
            let depth = crest - point.y;
            let rock = vec3(0.62, 0.2, 0.2).lerp(vec3(0.004, 0.005, 0.02), near.sqrt())
                * (1.05 - near)
                + 0.004;
            let mist = vec3(0.5, 0.24, 0.3) * smoothstep(0.0, 0.25, depth) * (1.0 - near).powi(2);
            behind.lerp(rock + mist, smoothstep(-pixel, pixel, depth))
        });
        // A canvas takes sRGB as it is.
        srgb::encode(colour).extend(1.0)
    }
}
