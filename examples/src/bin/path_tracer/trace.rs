use ferroshade::prelude::shader;

#[shader]
pub mod tracer {
    use crate::geometry::{Ground, Hit, Ray, Shape, Sphere};
    use crate::surface::Material;
    use ferroshade::prelude::*;
    use shader_noise::{Rng, fractal_noise, hash};

    const BOUNCES: u32 = 7;
    const SUN: Vec3f = vec3(-0.8, 0.52, 0.3);
    const SUNLIGHT: Vec3f = vec3(2.6, 2.1, 1.5);
    const HORIZON: Vec3f = vec3(1.05, 0.82, 0.66);

    pub struct Ball {
        pub sphere: Sphere,
        pub material: Material,
    }

    /// One sample of every pixel.
    pub struct Exposure {
        pub size: Vec2u,
        pub sample: u32,
    }

    impl Exposure {
        /// A ray through a thin lens, which blurs what is out of focus.
        fn ray(&self, pixel: Vec2u, rng: &mut Rng) -> Ray {
            let eye = vec3(0.0, 2.3, 8.5);
            let view = vec3(0.0, 0.85, 0.0) - eye;
            let right = view.cross(Vec3f::Y).normalize();
            let down = view.cross(right).normalize();
            let size = self.size.as_vec2();
            let screen =
                (pixel.as_vec2() + vec2(rng.unit(), rng.unit()) - size / 2.0) / size.y * 4.6;
            let lens = 0.05 * rng.in_disc();
            let aim = screen - lens;
            Ray {
                origin: eye + lens.x * right + lens.y * down,
                direction: (view + aim.x * right + aim.y * down).normalize(),
            }
        }
    }

    fn sky(direction: Vec3f) -> Vec3f {
        let height = direction.y.max(0.0);
        let blue = vec3(0.1, 0.24, 0.58).lerp(HORIZON, (-16.0 * height).exp());
        let density = fractal_noise((direction.xz() / (height + 0.12)).extend(3.5) * 0.8, 3);
        let clouds = smoothstep(0.05, 0.6, density) * smoothstep(0.0, 0.08, height);
        let glow = smoothstep(0.96, 1.0, direction.dot(SUN));
        blue.lerp(vec3(1.1, 0.95, 0.88), clouds) + glow * glow * SUNLIGHT
    }

    fn tiles(point: Vec3f) -> Material {
        let cell = point.xz().floor().as_ivec2();
        let light = (cell.x + cell.y) & 1 == 0;
        Material::Lacquer(if light {
            vec3(0.52, 0.49, 0.45)
        } else {
            vec3(0.13, 0.14, 0.16)
        })
    }

    /// The first thing in the ray's way.
    fn nearest(balls: &[Ball], ray: &Ray) -> Option<(Hit, Material)> {
        let distances = balls
            .iter()
            .filter_map(|ball| Some((ball, ball.sphere.distance(ray)?)));
        // The balls lie on the ground, so it hides none of them.
        match distances.reduce(|a, b| if a.1 < b.1 { a } else { b }) {
            Some((ball, _)) => Some((ball.sphere.hit(ray)?, ball.material)),
            None => Ground.hit(ray).map(|hit| {
                let material = tiles(hit.point);
                (hit, material)
            }),
        }
    }

    /// The light that comes straight from the sun to a matt surface.
    fn sunlight(balls: &[Ball], hit: &Hit, rng: &mut Rng) -> Vec3f {
        let ray = Ray {
            origin: hit.point,
            direction: (SUN + 0.05 * rng.on_sphere()).normalize(),
        };
        let in_the_way = balls
            .iter()
            .filter(|ball| ball.sphere.distance(&ray).is_some());
        let passes = |ball: &Ball| {
            if matches!(ball.material, Material::Glass { .. }) {
                0.6
            } else {
                0.0
            }
        };
        SUNLIGHT * in_the_way.map(passes).product::<f32>() * hit.normal.dot(ray.direction).max(0.0)
    }

    /// Follows one path from the camera, and returns the light that comes back along it.
    fn radiance(balls: &[Ball], mut ray: Ray, mut chance: f32, rng: &mut Rng) -> Vec3f {
        let (mut light, mut filter) = (Vec3f::ZERO, Vec3f::ONE);
        for _ in 0..BOUNCES {
            let Some((hit, material)) = nearest(balls, &ray) else {
                break;
            };
            let haze = smoothstep(10.0, 50.0, hit.distance);
            light += filter * haze * HORIZON;
            let Some(bounce) = material.bounce(ray.direction, &hit, chance, rng) else {
                return light;
            };
            filter *= (1.0 - haze) * bounce.colour;
            if bounce.diffuse {
                light += filter * sunlight(balls, &hit, rng);
            }
            ray = Ray {
                origin: hit.point,
                direction: bounce.direction,
            };
            chance = rng.unit();
        }
        light + filter * sky(ray.direction)
    }

    /// Adds one sample to the mean that each pixel of the film holds.
    ///
    /// The host loops over the samples. That gives it progress to show, and keeps an invocation
    /// far from the 65,535 iterations after which lavapipe silently ends its loops.
    #[compute(workgroup_size(8, 8))]
    pub fn expose(
        #[builtin(global_invocation_id)] id: Vec3u,
        #[uniform] exposure: &Exposure,
        #[storage] balls: &[Ball],
        #[storage] film: &mut [Vec3f],
    ) {
        if id.xy().cmplt(exposure.size).all() {
            let index = id.y * exposure.size.x + id.x;
            let rng = &mut Rng::new(hash(index) ^ exposure.sample);
            // Steps of the golden ratio spread a pixel's samples more evenly than random numbers.
            let chance = (Rng::new(index).unit() + 0.618_034 * exposure.sample as f32).fract();
            let light = radiance(balls, exposure.ray(id.xy(), rng), chance, rng);
            let mean = &mut film[index as usize];
            *mean = mean.lerp(light, 1.0 / (exposure.sample + 1) as f32);
        }
    }

    /// Fits light of any strength into what a screen shows. The host calls it too, for the PNG.
    pub fn develop(light: Vec3f) -> Vec3f {
        let bright = (1.35 * light).powf(1.4);
        bright / (bright + 0.8)
    }

    /// One triangle that covers the screen.
    #[vertex]
    pub fn cover(#[builtin(vertex_index)] i: usize) -> Vec4f {
        let (x, y) = [(-1.0, -1.0), (3.0, -1.0), (-1.0, 3.0)][i];
        vec4(x, y, 0.0, 1.0)
    }

    #[fragment]
    pub fn display(
        #[builtin(position)] position: Vec4f,
        #[uniform] exposure: &Exposure,
        #[storage] film: &[Vec3f],
    ) -> Vec4f {
        let pixel = position.xy().as_uvec2();
        develop(film[(pixel.y * exposure.size.x + pixel.x) as usize]).extend(1.0)
    }
}
