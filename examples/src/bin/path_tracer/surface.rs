use crate::geometry::Hit;
use ferroshade::prelude::*;
use shader_noise::Rng;

#[shader]
#[derive(Clone, Copy)]
pub enum Material {
    /// Matt paint under a clear coat.
    Lacquer(Vec3f),
    Metal {
        colour: Vec3f,
        roughness: f32,
    },
    Glass {
        index: f32,
    },
}

/// Where a path goes next.
pub struct Bounce {
    pub direction: Vec3f,
    pub colour: Vec3f,
    /// Whether it could have gone anywhere, and so to the sun as well.
    pub diffuse: bool,
}

/// How much of the light a clear surface reflects, by Schlick's approximation.
fn reflectance(cosine: f32, index: f32) -> f32 {
    let head_on = ((1.0 - index) / (1.0 + index)).powi(2);
    mix(head_on, 1.0, (1.0 - cosine).powi(5))
}

impl Material {
    /// How a ray goes on, unless it is absorbed. It is reflected if `chance` is low enough.
    pub fn bounce(self, incoming: Vec3f, hit: &Hit, chance: f32, rng: &mut Rng) -> Option<Bounce> {
        let outside = incoming.dot(hit.normal) < 0.0;
        let normal = if outside { hit.normal } else { -hit.normal };
        let cosine = -incoming.dot(normal);
        let (mirrored, spread) = (incoming.reflect(normal), rng.on_sphere());
        let clear = |direction| Bounce {
            direction,
            colour: Vec3f::ONE,
            diffuse: false,
        };
        match self {
            Self::Lacquer(_) if chance < reflectance(cosine, 1.4) => Some(clear(mirrored)),
            Self::Lacquer(colour) => {
                let direction = (normal + spread).try_normalize()?;
                Some(Bounce {
                    direction,
                    colour,
                    diffuse: true,
                })
            }
            Self::Metal { colour, roughness } => {
                let direction = (mirrored + roughness * spread).normalize();
                (direction.dot(normal) > 0.0).then_some(Bounce {
                    colour,
                    ..clear(direction)
                })
            }
            Self::Glass { index } => {
                let bent = incoming.refract(normal, if outside { 1.0 / index } else { index });
                let reflects = bent == Vec3f::ZERO || chance < reflectance(cosine, index);
                Some(clear(if reflects { mirrored } else { bent.normalize() }))
            }
        }
    }
}
