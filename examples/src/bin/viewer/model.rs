//! A model as the host holds it, whether it comes from a file or not.

use std::ops::Range;

use ferroshade::texture::SamplerOptions;
use ferroshade::wgpu::PrimitiveTopology;
use glam::{Affine2, Mat4, Quat, Vec3, Vec4};
use image::RgbaImage;

use crate::animation::Channel;
use crate::shaders::{Factors, Vertex};

#[derive(Default)]
pub struct Model {
    pub vertices: Vec<Vertex>,
    pub indices: Vec<u32>,
    pub primitives: Vec<Primitive>,
    pub materials: Vec<Material>,
    pub images: Vec<RgbaImage>,
    /// Each comes after its parent.
    pub nodes: Vec<Node>,
    pub skins: Vec<Skin>,
    pub objects: Vec<Object>,
    pub animation: Vec<Channel>,
    /// The centre and the radius of what the camera takes in.
    pub focus: (Vec3, f32),
}

/// Geometry of one material.
pub struct Primitive {
    pub indices: Range<u32>,
    pub topology: PrimitiveTopology,
    pub material: usize,
    /// The centre and the radius of a sphere around it.
    pub bounds: Vec4,
}

#[derive(Clone, Default)]
pub struct Material {
    pub factors: Factors,
    /// In the order of [`Factors::maps`].
    pub maps: [Option<Map>; 5],
    pub is_blended: bool,
    pub is_double_sided: bool,
}

#[derive(Clone, Copy)]
pub struct Map {
    pub image: usize,
    pub sampler: SamplerOptions,
}

#[derive(Clone, Copy)]
pub struct Node {
    pub parent: Option<usize>,
    pub translation: Vec3,
    pub rotation: Quat,
    pub scale: Vec3,
    /// Takes the place of the three, in a node that is not animated.
    pub matrix: Option<Mat4>,
}

/// The node of each joint, and the inverse of where that is when the mesh is at rest.
pub type Skin = Vec<(usize, Mat4)>;

/// A primitive at one place.
pub struct Object {
    pub primitive: usize,
    pub node: usize,
    pub skin: Option<usize>,
}

impl Default for Factors {
    fn default() -> Self {
        Self {
            base_colour: Vec4::ONE,
            emission: Vec3::ZERO,
            metallic: 1.0,
            roughness: 1.0,
            normal_scale: 0.0,
            occlusion: 1.0,
            cutoff: 0.0,
            is_opaque: true,
            is_unlit: false,
            maps: [(Affine2::IDENTITY, 0); 5],
        }
    }
}

impl Node {
    pub fn at(parent: Option<usize>, translation: Vec3) -> Self {
        Self {
            parent,
            translation,
            rotation: Quat::IDENTITY,
            scale: Vec3::ONE,
            matrix: None,
        }
    }
}

impl Model {
    /// Adds a primitive whose `indices` count from its own first vertex, and gives its number.
    pub fn add_primitive(
        &mut self,
        vertices: Vec<Vertex>,
        indices: &[u32],
        topology: PrimitiveTopology,
        material: usize,
    ) -> usize {
        let (first, start) = (self.vertices.len() as u32, self.indices.len() as u32);
        let (centre, radius) = sphere_around(vertices.iter().map(|vertex| vertex.position));
        self.vertices.extend(vertices);
        self.indices
            .extend(indices.iter().map(|index| first + index));
        let indices = start..self.indices.len() as u32;
        self.primitives.push(Primitive {
            indices,
            topology,
            material,
            bounds: centre.extend(radius),
        });
        self.primitives.len() - 1
    }

    /// Where each node is at `time`, and then what each joint of each skin does to a vertex.
    pub fn pose(&self, time: f32) -> Vec<Mat4> {
        let mut nodes = self.nodes.clone();
        let length = self.animation.iter().map(Channel::end).fold(0.0, f32::max);
        let time = if time > length && length > 0.0 {
            time % length
        } else {
            time
        };
        self.animation
            .iter()
            .for_each(|channel| channel.apply(&mut nodes[channel.node], time));
        let mut matrices: Vec<Mat4> = Vec::new();
        for node in nodes {
            let parts =
                Mat4::from_scale_rotation_translation(node.scale, node.rotation, node.translation);
            let above = node
                .parent
                .map_or(Mat4::IDENTITY, |parent| matrices[parent]);
            matrices.push(above * node.matrix.unwrap_or(parts));
        }
        for &(node, inverse) in self.skins.iter().flatten() {
            matrices.push(matrices[node] * inverse);
        }
        matrices
    }

    /// The matrices of a pose that move `object`.
    pub fn matrices_of(&self, object: &Object) -> Range<usize> {
        let Some(skin) = object.skin else {
            return object.node..object.node + 1;
        };
        let first = self.nodes.len() + self.skins[..skin].iter().map(Vec::len).sum::<usize>();
        first..first + self.skins[skin].len()
    }

    /// A sphere around all objects as they are at first.
    pub fn extent(&self) -> (Vec3, f32) {
        let pose = &self.pose(0.0);
        sphere_around(self.objects.iter().flat_map(|object| {
            let (matrices, indices) = (
                &pose[self.matrices_of(object)],
                &self.primitives[object.primitive].indices,
            );
            self.indices[indices.start as usize..indices.end as usize]
                .iter()
                .map(move |&index| {
                    let vertex = &self.vertices[index as usize];
                    let matrix = if object.skin.is_some() {
                        vertex.skin(matrices, 0)
                    } else {
                        matrices[0]
                    };
                    matrix.transform_point3(vertex.position)
                })
        }))
    }
}

fn sphere_around(points: impl Iterator<Item = Vec3> + Clone) -> (Vec3, f32) {
    let widen = |(low, high): (Vec3, Vec3), point| (low.min(point), high.max(point));
    let (low, high) = points.clone().fold((Vec3::MAX, Vec3::MIN), widen);
    let centre = low.midpoint(high);
    (
        centre,
        points
            .map(|point| point.distance(centre))
            .fold(0.0, f32::max),
    )
}
