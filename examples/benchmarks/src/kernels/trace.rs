//! A path tracer of spheres: enums, `Option`, methods and a random generator behind `&mut`.

use anyhow::Result;
use ferroshade::prelude::*;
use ferroshade::reflect;

use super::{Kernel, Output, storage};
use shader::{Material, SIDE, Sphere};

#[shader]
mod shader {
    use ferroshade::prelude::*;

    pub const SIDE: u32 = 64;
    const SAMPLES: u32 = 4;
    const BOUNCES: u32 = 4;

    #[derive(Clone, Copy)]
    pub enum Material {
        Matte,
        Mirror,
        Lamp,
    }

    pub struct Sphere {
        pub centre: Vec3f,
        pub radius: f32,
        pub colour: Vec3f,
        pub material: Material,
    }

    struct Ray {
        origin: Vec3f,
        direction: Vec3f,
    }

    struct Random(u32);

    impl Random {
        fn unit(&mut self) -> f32 {
            self.0 = self.0.wrapping_mul(747_796_405).wrapping_add(2_891_336_453);
            ((self.0 ^ self.0 >> 15) >> 8) as f32 / 16_777_216.0
        }

        fn direction(&mut self) -> Vec3f {
            let z = self.unit() * 2.0 - 1.0;
            let angle = self.unit() * std::f32::consts::TAU;
            let radius = (1.0 - z * z).sqrt();
            vec3(radius * angle.cos(), radius * angle.sin(), z)
        }
    }

    impl Sphere {
        fn distance(&self, ray: &Ray) -> Option<f32> {
            let offset = ray.origin - self.centre;
            let b = offset.dot(ray.direction);
            let discriminant = b * b - offset.length_squared() + self.radius * self.radius;
            if discriminant < 0.0 {
                return None;
            }
            let t = -b - discriminant.sqrt();
            (t > 0.001).then_some(t)
        }
    }

    fn nearest<'a>(spheres: &'a [Sphere], ray: &Ray) -> Option<(f32, &'a Sphere)> {
        let (mut limit, mut found) = (f32::MAX, None);
        for sphere in spheres {
            if let Some(t) = sphere.distance(ray)
                && t < limit
            {
                (limit, found) = (t, Some(sphere));
            }
        }
        Some((limit, found?))
    }

    fn radiance(spheres: &[Sphere], mut ray: Ray, random: &mut Random) -> Vec3f {
        let mut tint = Vec3f::ONE;
        for _ in 0..BOUNCES {
            let Some((t, sphere)) = nearest(spheres, &ray) else {
                return tint * (0.5 + 0.5 * ray.direction.y);
            };
            let origin = ray.origin + ray.direction * t;
            let normal = (origin - sphere.centre) / sphere.radius;
            tint *= sphere.colour;
            let direction = match sphere.material {
                Material::Matte => (normal + random.direction()).normalize(),
                Material::Mirror => ray.direction.reflect(normal),
                Material::Lamp => return tint,
            };
            ray = Ray { origin, direction };
        }
        Vec3f::ZERO
    }

    #[compute(workgroup_size(8, 8))]
    pub fn trace(
        #[builtin(global_invocation_id)] id: Vec3u,
        #[storage] spheres: &[Sphere],
        #[storage] image: &mut [Vec4f],
    ) {
        let pixel = id.y * SIDE + id.x;
        let mut random = Random(pixel.wrapping_mul(2_654_435_761));
        let sum: Vec3f = (0..SAMPLES)
            .map(|_| {
                let x = (id.x as f32 + random.unit()) / SIDE as f32 - 0.5;
                let y = 0.5 - (id.y as f32 + random.unit()) / SIDE as f32;
                let ray = Ray {
                    origin: vec3(0.0, 1.0, 5.0),
                    direction: vec3(x, y, -1.0).normalize(),
                };
                radiance(spheres, ray, &mut random)
            })
            .sum();
        image[pixel as usize] = (sum / SAMPLES as f32).extend(1.0);
    }
}

pub(super) fn kernel() -> Result<Kernel> {
    let ground = Sphere {
        centre: vec3(0.0, -100.0, 0.0),
        radius: 100.0,
        colour: Vec3f::splat(0.6),
        material: Material::Matte,
    };
    let balls = (0..11u8).map(|n| Sphere {
        centre: vec3(f32::from(n % 4) * 1.2 - 1.8, 0.5, f32::from(n / 4) * -1.5),
        radius: 0.5,
        colour: vec3(0.9, 0.08 * f32::from(n), 0.4),
        material: [Material::Matte, Material::Mirror, Material::Lamp][usize::from(n % 3)],
    });
    let spheres: Vec<Sphere> = balls.chain([ground]).collect();
    Ok(Kernel {
        name: "path tracer",
        ours: shader::trace::WGSL,
        by_hand: include_str!("trace.wgsl"),
        inputs: vec![storage(&reflect::to_bytes(&spheres)?)],
        output: Output::Floats(vec![0.0; (SIDE * SIDE * 4) as usize]),
        workgroups: [SIDE / 8; 2],
    })
}
