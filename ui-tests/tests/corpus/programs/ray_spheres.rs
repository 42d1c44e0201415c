//! Parallel rays against a list of spheres, with Option<Hit> and a material enum.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    #[derive(Clone, Copy)]
    struct Point(f32, f32, f32);

    impl Point {
        fn minus(self, other: Point) -> Point {
            Point(self.0 - other.0, self.1 - other.1, self.2 - other.2)
        }

        fn dot(self, other: Point) -> f32 {
            self.0 * other.0 + self.1 * other.1 + self.2 * other.2
        }
    }

    #[derive(Clone, Copy)]
    enum Material {
        Matte { albedo: f32 },
        Glossy(f32, i32),
        Lamp,
    }

    struct Sphere {
        centre: Point,
        radius: f32,
        material: Material,
    }

    struct Hit {
        distance: f32,
        facing: f32,
        material: Material,
    }

    const FORWARD: Point = Point(0.0, 0.0, 1.0);
    const SCENE: [Sphere; 3] = [
        Sphere::new(Point(0.0, 0.0, 9.0), 2.0, Material::Matte { albedo: 0.8 }),
        Sphere::new(Point(1.0, 0.5, 4.0), 1.0, Material::Glossy(0.6, 3)),
        Sphere::new(Point(-1.0, -1.0, 2.0), 0.75, Material::Lamp),
    ];

    impl Sphere {
        const fn new(centre: Point, radius: f32, material: Material) -> Self {
            Self {
                centre,
                radius,
                material,
            }
        }

        fn intersect(&self, origin: Point) -> Option<Hit> {
            let offset = self.centre.minus(origin);
            let along = offset.dot(FORWARD);
            let discriminant = along * along - offset.dot(offset) + self.radius * self.radius;
            if discriminant <= 0.0 {
                return None;
            }
            let half_chord = discriminant.sqrt();
            Some(Hit {
                distance: along - half_chord,
                facing: half_chord / self.radius,
                material: self.material,
            })
        }
    }

    pub fn case(x: f32, y: f32) -> f32 {
        let mut nearest: Option<Hit> = None;
        for sphere in &SCENE {
            if let Some(hit) = sphere.intersect(Point(x, y, 0.0))
                && nearest
                    .as_ref()
                    .is_none_or(|best| hit.distance < best.distance)
            {
                nearest = Some(hit);
            }
        }
        let Some(hit) = nearest else {
            return 0.1 + 0.05 * y.clamp(-1.0, 1.0);
        };
        let light = match hit.material {
            Material::Matte { albedo } => albedo * hit.facing,
            Material::Glossy(base, sharpness) => base + hit.facing.powi(sharpness),
            Material::Lamp => 4.0,
        };
        light / (1.0 + 0.1 * hit.distance)
    }
}
