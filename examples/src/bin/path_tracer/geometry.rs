use ferroshade::prelude::*;

/// Anything nearer than this is the surface that the ray has just left.
const NEAR: f32 = 1e-3;

pub struct Ray {
    pub origin: Vec3f,
    /// Of length 1.
    pub direction: Vec3f,
}

pub struct Hit {
    pub distance: f32,
    pub point: Vec3f,
    /// Points out of the shape.
    pub normal: Vec3f,
}

pub trait Shape {
    /// How far the ray goes before it meets the shape, if it does.
    fn distance(&self, ray: &Ray) -> Option<f32>;

    fn normal(&self, point: Vec3f) -> Vec3f;

    fn hit(&self, ray: &Ray) -> Option<Hit> {
        let distance = self.distance(ray)?;
        let point = ray.origin + distance * ray.direction;
        Some(Hit {
            distance,
            point,
            normal: self.normal(point),
        })
    }
}

#[shader]
pub struct Sphere {
    pub centre: Vec3f,
    pub radius: f32,
}

impl Shape for Sphere {
    fn distance(&self, ray: &Ray) -> Option<f32> {
        let to_centre = self.centre - ray.origin;
        let middle = to_centre.dot(ray.direction);
        let square =
            self.radius * self.radius - (to_centre - middle * ray.direction).length_squared();
        let half_chord = (square > 0.0).then(|| square.sqrt())?;
        let (entry, exit) = (middle - half_chord, middle + half_chord);
        (exit > NEAR).then_some(if entry > NEAR { entry } else { exit })
    }

    fn normal(&self, point: Vec3f) -> Vec3f {
        (point - self.centre).normalize()
    }
}

/// The plane y = 0, from above.
pub struct Ground;

impl Shape for Ground {
    fn distance(&self, ray: &Ray) -> Option<f32> {
        (ray.direction.y < -1e-6).then(|| ray.origin.y / -ray.direction.y)
    }

    fn normal(&self, _: Vec3f) -> Vec3f {
        Vec3f::Y
    }
}
