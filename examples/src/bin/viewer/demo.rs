//! The model that is shown without a file: a swaying horn among balls, on a tiled floor.

use std::f32::consts::{PI, TAU};

use ferroshade::texture::{AddressMode, SamplerOptions};
use ferroshade::wgpu::PrimitiveTopology::TriangleList;
use glam::{Mat4, Quat, UVec4, Vec2, Vec3, Vec4, vec2, vec3};
use gltf::animation::{Interpolation, Property};
use image::RgbaImage;

use crate::animation::Channel;
use crate::model::{Map, Material, Model, Node, Object};
use crate::shaders::{Factors, Vertex};

const JOINTS: u32 = 6;
const BONE: f32 = 0.6;

pub fn model() -> Model {
    let mut model = Model {
        focus: (vec3(0.0, 1.2, 0.0), 2.9),
        ..Model::default()
    };
    floor(&mut model);
    horn(&mut model);
    // Each ring goes from smooth to rough. Most of the outer ones are out of sight.
    for kind in 0..8 {
        let (roughness, is_metal) = (0.12 + 0.22 * (kind / 2) as f32, kind % 2 == 0);
        let colour = if is_metal {
            vec3(1.0, 0.76, 0.34)
        } else {
            vec3(0.08, 0.25, 0.7)
        };
        let material = add_material(&mut model, colour, is_metal, roughness);
        let ball = surface(&mut model, [32, 16], material, |uv| {
            let normal =
                Quat::from_rotation_y(uv.x * TAU) * Quat::from_rotation_x(uv.y * PI) * Vec3::Y;
            Vertex {
                position: 0.45 * normal,
                normal,
                ..Vertex::default()
            }
        });
        for ring in 0..6 {
            let turn = Quat::from_rotation_y((kind as f32 + 0.5 * ring as f32) * TAU / 8.0);
            add_object(
                &mut model,
                ball,
                turn * vec3(2.2 + 2.4 * ring as f32, 0.45, 0.0),
                None,
            );
        }
    }
    model
}

fn floor(model: &mut Model) {
    let material = add_material(model, vec3(0.42, 0.4, 0.37), false, 0.55);
    // Each tile falls away towards its edges.
    let slope = |at: u32| {
        let from_middle = (at as f32 + 0.5) / 32.0 - 1.0;
        from_middle.signum() * ((from_middle.abs() - 0.8) * 5.0).max(0.0)
    };
    model.images.push(RgbaImage::from_fn(64, 64, |x, y| {
        let normal = vec3(slope(x), -slope(y), 1.0).normalize();
        (normal * 127.5 + 128.0)
            .extend(255.0)
            .to_array()
            .map(|level| level as u8)
            .into()
    }));
    let sampler = SamplerOptions::LINEAR.with_address_mode(AddressMode::Repeat);
    model.materials[material].maps[3] = Some(Map { image: 0, sampler });
    model.materials[material].factors.normal_scale = 1.0;
    let floor = surface(model, [1, 1], material, |uv| Vertex {
        position: vec3(uv.x - 0.5, 0.0, uv.y - 0.5) * 32.0,
        normal: Vec3::Y,
        uvs: [uv * 32.0; 2],
        ..Vertex::default()
    });
    add_object(model, floor, Vec3::ZERO, None);
}

fn horn(model: &mut Model) {
    let material = add_material(model, vec3(0.7, 0.09, 0.06), false, 0.3);
    let horn = surface(model, [24, 40], material, |uv| {
        let (out, along) = (
            Quat::from_rotation_y(uv.x * TAU) * Vec3::Z,
            (1.0 - uv.y) * JOINTS as f32,
        );
        let between = (along - 0.5).clamp(0.0, JOINTS as f32 - 1.001);
        Vertex {
            position: out * 0.55 * uv.y + Vec3::Y * along * BONE,
            normal: (out + 0.15 * Vec3::Y).normalize(),
            joints: UVec4::new(between as u32, between as u32 + 1, 0, 0),
            weights: Vec4::new(1.0 - between.fract(), between.fract(), 0.0, 0.0),
            ..Vertex::default()
        }
    });
    add_object(model, horn, Vec3::ZERO, Some(0));
    let root = model.nodes.len() - 1;
    let mut skin = vec![(root, Mat4::IDENTITY)];
    for joint in 1..JOINTS {
        let node = model.nodes.len();
        model.nodes.push(Node::at(Some(node - 1), Vec3::Y * BONE));
        skin.push((
            node,
            Mat4::from_translation(Vec3::NEG_Y * BONE * joint as f32),
        ));
        let bend = |key| {
            Quat::from_rotation_z(0.45 * (key as f32 * TAU / 16.0 - 0.9 * joint as f32).sin())
        };
        model.animation.push(Channel {
            node,
            property: Property::Rotation,
            interpolation: Interpolation::Linear,
            times: (0..=16).map(|key| key as f32 / 4.0).collect(),
            values: (0..=16).map(|key| bend(key).into()).collect(),
        });
    }
    model.skins.push(skin);
}

fn add_material(model: &mut Model, colour: Vec3, is_metal: bool, roughness: f32) -> usize {
    let factors = Factors {
        base_colour: colour.extend(1.0),
        metallic: is_metal.into(),
        roughness,
        ..Factors::default()
    };
    model.materials.push(Material {
        factors,
        ..Material::default()
    });
    model.materials.len() - 1
}

fn add_object(model: &mut Model, primitive: usize, place: Vec3, skin: Option<usize>) {
    model.objects.push(Object {
        primitive,
        node: model.nodes.len(),
        skin,
    });
    model.nodes.push(Node::at(None, place));
}

/// A grid of quads over the unit square. From the front, x goes right and y goes down.
fn surface(
    model: &mut Model,
    [columns, rows]: [u32; 2],
    material: usize,
    at: impl Fn(Vec2) -> Vertex,
) -> usize {
    let corners = (0..=rows).flat_map(|y| {
        (0..=columns).map(move |x| vec2(x as f32 / columns as f32, y as f32 / rows as f32))
    });
    let vertices = corners
        .map(|uv| Vertex {
            colour: Vec4::ONE,
            ..at(uv)
        })
        .collect();
    let (quads, down) = (
        (0..rows).flat_map(|y| (0..columns).map(move |x| y * (columns + 1) + x)),
        columns + 1,
    );
    let indices: Vec<u32> = quads
        .flat_map(|first| [0, down, 1, 1, down, down + 1].map(|step| first + step))
        .collect();
    model.add_primitive(vertices, &indices, TriangleList, material)
}
