//! Culling, skinning and shading, in glam's types.

use std::f32::consts::PI;

use ferroshade::prelude::*;
use glam::{Affine2, Mat3, Mat4, UVec4, Vec2, Vec3, Vec4};

pub const BACKGROUND: Vec3 = Vec3::new(0.05, 0.06, 0.08);
const SUN: Vec3 = Vec3::new(0.48, 0.64, 0.6);
const SUNLIGHT: Vec3 = Vec3::new(2.6, 2.45, 2.2);

#[shader]
pub struct Camera {
    pub view_projection: Mat4,
    pub eye: Vec3,
}

#[shader]
#[bind_group]
pub struct Scene<'a> {
    #[uniform]
    pub camera: &'a Camera,
    #[storage]
    pub matrices: &'a [Mat4],
}

/// A normal or a tangent of zero is worked out for each pixel.
#[shader]
#[derive(Clone, Copy, Default)]
pub struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
    pub tangent: Vec4,
    pub uvs: [Vec2; 2],
    pub colour: Vec4,
    #[format(uint16x4)]
    pub joints: UVec4,
    pub weights: Vec4,
}

impl Vertex {
    /// The blend of its joints, whose matrices start at `first`.
    pub fn skin(&self, matrices: &[Mat4], first: usize) -> Mat4 {
        let joint = |k: usize| matrices[first + self.joints[k] as usize] * self.weights[k];
        (0..4).map(joint).sum()
    }
}

/// An object as the vertex shader needs it.
#[shader]
#[derive(Clone, Copy)]
pub struct Instance {
    /// Its matrix, or that of its first joint.
    pub matrix: usize,
    pub is_skinned: bool,
}

/// An object as culling needs it.
#[shader]
pub struct Candidate {
    pub bounds: Vec4,
    pub instance: Instance,
    pub matrix_count: usize,
    /// The draw that it belongs to, and where the instances of that start.
    pub draw: usize,
    pub first_instance: usize,
}

/// The bytes of a `DrawIndexedArgs`.
#[shader]
pub struct CountedDraw {
    index_count: u32,
    instance_count: Atomic<u32>,
    rest: [u32; 3],
}

/// Adds each object that may be in sight to the instances of its draw.
#[shader]
#[compute(workgroup_size(64))]
pub fn cull(
    #[builtin(global_invocation_index)] i: usize,
    #[group(1)] scene: &Scene,
    #[immediate] culls: &bool,
    #[storage] candidates: &[Candidate],
    #[storage] draws: &[CountedDraw],
    #[storage] instances: &mut [Instance],
) {
    let Some(object) = candidates.get(i) else {
        return;
    };
    let [x, y, z, w] = [0, 1, 2, 3].map(|row| scene.camera.view_projection.row(row));
    // A skinned vertex lies between the places that its joints take it to. So an object is behind a plane
    // if it is with each of its matrices.
    let matrices = &scene.matrices[object.instance.matrix..][..object.matrix_count];
    let is_behind = |plane: &Vec4| {
        matrices.iter().all(|matrix| {
            let local = matrix.transpose() * *plane;
            local.dot(object.bounds.truncate().extend(1.0))
                < -object.bounds.w * local.truncate().length()
        })
    };
    if !*culls || ![w + x, w - x, w + y, w - y, w - z].iter().any(is_behind) {
        let slot = atomic_add(&draws[object.draw].instance_count, 1);
        instances[object.first_instance + slot as usize] = object.instance;
    }
}

#[shader]
pub struct Surface {
    #[builtin(position)]
    clip: Vec4,
    to_eye: Vec3,
    normal: Vec3,
    tangent: Vec4,
    uvs: [Vec2; 2],
    colour: Vec4,
}

#[shader]
#[vertex]
pub fn place(
    #[group(0)] scene: &Scene,
    #[vertex_buffer] vertex: Vertex,
    #[instance_buffer] instance: Instance,
) -> Surface {
    let matrix = match instance.is_skinned {
        true => vertex.skin(scene.matrices, instance.matrix),
        false => scene.matrices[instance.matrix],
    };
    let world = matrix.transform_point3(vertex.position);
    let [x, y, z] = [matrix.x_axis, matrix.y_axis, matrix.z_axis].map(Vec4::truncate);
    // These are the inverse transpose but for a factor, whose sign says whether the matrix mirrors.
    let (cofactors, side) = (
        Mat3::from_cols(y.cross(z), z.cross(x), x.cross(y)),
        x.dot(y.cross(z)).signum(),
    );
    Surface {
        clip: scene.camera.view_projection * world.extend(1.0),
        to_eye: scene.camera.eye - world,
        normal: unit(cofactors * vertex.normal) * side,
        tangent: unit(matrix.transform_vector3(vertex.tangent.truncate()))
            .extend(vertex.tangent.w * side),
        uvs: vertex.uvs,
        colour: vertex.colour,
    }
}

/// glTF's metallic and roughness material.
#[shader]
#[derive(Clone)]
pub struct Factors {
    pub base_colour: Vec4,
    pub emission: Vec3,
    pub metallic: f32,
    pub roughness: f32,
    /// 0 without a normal map.
    pub normal_scale: f32,
    pub occlusion: f32,
    /// A fragment with less alpha is cut out.
    pub cutoff: f32,
    pub is_opaque: bool,
    pub is_unlit: bool,
    /// The transform and the set of texture coordinates for the base colour, the emission, the metal and
    /// roughness, the normals, and the occlusion.
    pub maps: [(Affine2, usize); 5],
}

#[shader]
#[bind_group]
pub struct Maps<'a> {
    #[uniform]
    pub factors: &'a Factors,
    pub colour: &'a Texture2d<f32>,
    pub colour_sampler: &'a Sampler,
    pub emission: &'a Texture2d<f32>,
    pub emission_sampler: &'a Sampler,
    pub finish: &'a Texture2d<f32>,
    pub finish_sampler: &'a Sampler,
    pub normals: &'a Texture2d<f32>,
    pub normals_sampler: &'a Sampler,
    pub occlusion: &'a Texture2d<f32>,
    pub occlusion_sampler: &'a Sampler,
}

#[shader]
#[fragment]
pub fn shade(
    #[group(1)] maps: &Maps,
    surface: Surface,
    #[builtin(front_facing)] is_front: bool,
) -> Vec4 {
    let factors = maps.factors;
    let uv = |map: usize| {
        factors.maps[map]
            .0
            .transform_point2(surface.uvs[factors.maps[map].1])
    };
    let sample = |map, image: &Texture2d<f32>, sampler: &Sampler| {
        Vec4::from(image.sample(sampler, Vec2f::from(uv(map))))
    };
    let colour = factors.base_colour * surface.colour * sample(0, maps.colour, maps.colour_sampler);
    let emission = factors.emission * sample(1, maps.emission, maps.emission_sampler).truncate();
    let finish = sample(2, maps.finish, maps.finish_sampler);
    let bump = sample(3, maps.normals, maps.normals_sampler).truncate() * 2.0 - 1.0;
    let occlusion =
        1.0 + factors.occlusion * (sample(4, maps.occlusion, maps.occlusion_sampler).x - 1.0);
    let frame = surface.frame(uv(3), is_front);
    if colour.w < factors.cutoff {
        discard_now();
    }
    let alpha = if factors.is_opaque { 1.0 } else { colour.w };
    // Points and lines may have no normal at all.
    if factors.is_unlit || frame.z_axis == Vec3::ZERO {
        return (colour.truncate() + emission).extend(alpha);
    }
    let normal = match factors.normal_scale {
        0.0 => frame.z_axis,
        scale => unit(frame * (bump * Vec3::new(scale, scale, 1.0))),
    };
    let (metallic, roughness) = (
        factors.metallic * finish.z,
        (factors.roughness * finish.y).clamp(0.04, 1.0),
    );
    let matter = Matter {
        diffuse: colour.truncate() * (1.0 - metallic),
        specular: Vec3::splat(0.04).lerp(colour.truncate(), metallic),
        roughness,
    };
    let to_eye = unit(surface.to_eye);
    let light =
        matter.sunlit(normal, to_eye) + occlusion * matter.skylit(normal, to_eye) + emission;
    compress(light).extend(alpha)
}

impl Surface {
    /// The directions of right, up and out in a normal map that is sampled at `uv`.
    fn frame(&self, uv: Vec2, is_front: bool) -> Mat3 {
        let along = |v: Vec3| {
            (
                Vec3::from(dpdx(Vec3f::from(v))),
                Vec3::from(dpdy(Vec3f::from(v))),
            )
        };
        let ((dx, dy), (uv_dx, uv_dy)) = (along(-self.to_eye), along(uv.extend(0.0)));
        let side = if is_front { 1.0 } else { -1.0 };
        let flat = unit(unit(dx).cross(unit(dy)));
        let out = match self.normal == Vec3::ZERO {
            true => flat * flat.dot(self.to_eye).signum() * side,
            false => unit(self.normal),
        };
        let (right, handedness) = if self.tangent.w == 0.0 {
            let turn = (uv_dx.x * uv_dy.y - uv_dx.y * uv_dy.x).signum();
            let (right, down) = (
                unit(dx * uv_dy.y - dy * uv_dx.y) * turn,
                unit(dy * uv_dx.x - dx * uv_dy.x) * turn,
            );
            (right, -out.cross(right).dot(down).signum())
        } else {
            (self.tangent.truncate(), self.tangent.w.signum())
        };
        let right = unit(right - out * out.dot(right));
        Mat3::from_cols(right, out.cross(right) * handedness, out) * side
    }
}

struct Matter {
    diffuse: Vec3,
    /// What it reflects when it is seen head on.
    specular: Vec3,
    roughness: f32,
}

impl Matter {
    /// The model of glTF's specification: GGX, Smith's correlated masking and Schlick's Fresnel term.
    fn sunlit(&self, normal: Vec3, to_eye: Vec3) -> Vec3 {
        let halfway = unit(to_eye + SUN);
        let [lit, seen, aligned] =
            [SUN, to_eye, halfway].map(|way| normal.dot(way).clamp(0.0, 1.0));
        let spread = self.roughness.powi(4);
        let facets = spread / (PI * (aligned * aligned * (spread - 1.0) + 1.0).powi(2));
        let masking = |a: f32, b: f32| a * (b * b * (1.0 - spread) + spread).sqrt();
        let visible = 0.5 / (masking(lit, seen) + masking(seen, lit)).max(1e-5);
        let fresnel = self
            .specular
            .lerp(Vec3::ONE, (1.0 - to_eye.dot(halfway)).max(0.0).powi(5));
        ((1.0 - fresnel) * self.diffuse / PI + fresnel * facets * visible) * SUNLIGHT * lit
    }

    /// The light of a plain sky and ground, whose horizon a rough surface blurs.
    fn skylit(&self, normal: Vec3, to_eye: Vec3) -> Vec3 {
        let sky = |way: Vec3, blur: f32| {
            let above = (0.5 + 0.5 * way.y / blur).clamp(0.0, 1.0);
            Vec3::new(0.12, 0.1, 0.08).lerp(Vec3::new(0.42, 0.5, 0.62), above)
        };
        let grazing = (1.0 - normal.dot(to_eye)).clamp(0.0, 1.0).powi(5);
        let fresnel = self.specular.lerp(
            self.specular.max(Vec3::splat(1.0 - self.roughness)),
            grazing,
        );
        (1.0 - fresnel) * self.diffuse * sky(normal, 1.0)
            + fresnel * sky((-to_eye).reflect(normal), self.roughness)
    }
}

/// Leaves all but bright light as it is, and bends that towards 1 without a change of hue.
fn compress(light: Vec3) -> Vec3 {
    let (peak, knee) = (light.max_element(), 0.8);
    if peak <= knee {
        return light;
    }
    let bent = 1.0 - (1.0 - knee) * (1.0 - knee) / (peak + 1.0 - 2.0 * knee);
    (light * bent / peak).lerp(Vec3::splat(bent), 1.0 - 1.0 / (1.0 + 0.15 * (peak - bent)))
}

/// `v` with a length of 1, or zero. It makes no infinity on the way, which a GPU need not have.
fn unit(v: Vec3) -> Vec3 {
    let largest = v.abs().max_element();
    if largest > 1e-30 {
        (v / largest).normalize()
    } else {
        Vec3::ZERO
    }
}
