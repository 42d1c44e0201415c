//! A lit, textured and instanced scene, with a shadow map and multisampling.

mod shaders;

use std::f32::consts::TAU;

use ferroshade::format::{Depth32Float, Rgba8UnormSrgb};
use ferroshade::texture::{AddressMode, CompareFunction, SamplerOptions};
use ferroshade::{Attachment, Target, prelude::*, wgpu::Face};
use ferroshade_examples::Output;
use shader_noise::fractal_noise;
use shaders::lighting::{Camera, Instance, SKY, SUN, SceneBindings, Vertex, cast, fs, vs};

const BLOCKS: u32 = 84;
const TEXTURE_SIZE: u32 = 128;

fn main() -> anyhow::Result<()> {
    Output::from_args("scene", "Draws a knot of blocks, and its shadow.")?.show(|gpu| {
        let casting = gpu.depth_pipeline(cast::ENTRY).depth_bias(2, 2.0).build()?;
        let shading = gpu
            .render_pipeline(vs::ENTRY, fs::ENTRY)
            .cull(Face::Back)
            .build()?;

        let (vertices, indices) = cube();
        let (vertices, indices) = (gpu.vertices(&vertices)?, gpu.indices(&indices)?);
        let instances = gpu.vertices(&arrange(0.0))?;
        let camera = gpu.uniform(&look(1.0))?;
        let sun_view = Mat4x4f::look_at_rh(12.0 * SUN, Vec3f::ZERO, Vec3f::Y);
        let sun_projection =
            gpu.uniform(&(Mat4x4f::orthographic_rh(-5.0, 5.0, -3.0, 7.0, 1.0, 24.0) * sun_view))?;
        let shadow_map = gpu.texture::<Depth32Float>([1024, 1024])?;
        let repeating = SamplerOptions::LINEAR.with_address_mode(AddressMode::Repeat);
        let scene = gpu.bind_group(SceneBindings {
            camera: &camera,
            sun_projection: &sun_projection,
            albedo: &gpu.texture_with_mips::<Rgba8UnormSrgb>([TEXTURE_SIZE; 2], &stone())?,
            sampler: &gpu.sampler(repeating.with_max_anisotropy(8))?,
            shadow_map: &shadow_map,
            shadow_sampler: &gpu
                .sampler_comparison(CompareFunction::LessEqual, SamplerOptions::LINEAR)?,
        })?;

        Ok(move |target: &Target, time| {
            let [width, height] = target.size();
            camera.write(&look(width as f32 / height as f32))?;
            instances.write(&arrange(time))?;
            let (scene, sun_projection, vertex, instance) =
                (&scene, &sun_projection, &vertices, &instances);
            gpu.submit(|commands| {
                let bindings = cast::Bindings {
                    sun_projection,
                    vertex,
                    instance,
                };
                commands.render(&[shadow_map.cleared(1.0)])?.draw(
                    &casting,
                    bindings,
                    (),
                    &indices,
                )?;

                let sky = target.cleared(SKY.extend(1.0)).antialiased(4);
                let mut pass = commands.render(&[sky, Attachment::depth(1.0)])?;
                pass.draw(
                    &shading,
                    vs::Bindings {
                        scene,
                        vertex,
                        instance,
                    },
                    fs::Bindings { scene },
                    &indices,
                )
            })
        })
    })
}

fn look(aspect_ratio: f32) -> Camera {
    let eye = vec3(1.0, 6.2, 13.0);
    let view = Mat4x4f::look_at_rh(eye, vec3(1.7, 2.9, 0.0), Vec3f::Y);
    Camera {
        view_projection: Mat4x4f::perspective_rh(0.58, aspect_ratio, 0.5, 80.0) * view,
        eye,
    }
}

/// Blocks that travel along a trefoil knot, and a flat one for the floor.
fn arrange(time: f32) -> Vec<Instance> {
    let knot = |t: f32| {
        let flat = Vec2f::from_angle(t) - 2.0 * Vec2f::from_angle(-2.0 * t);
        vec3(flat.y, 3.1 + flat.x, (3.0 * t).sin())
    };
    let place = |i| {
        let phase = i as f32 / BLOCKS as f32 * TAU;
        let t = phase + 0.1 * time;
        let along = (knot(t + 0.01) - knot(t)).normalize();
        let turn = Mat4x4f::look_to_rh(Vec3f::ZERO, along, Vec3f::Z).transpose()
            * Mat4x4f::from_rotation_z(3.0 * phase + time);
        let hue = 0.55 + 0.45 * (phase + vec3(0.0, 2.0, 4.0)).cos();
        Instance {
            model: Mat4x4f::from_translation(knot(t))
                * turn
                * Mat4x4f::from_scale(vec3(0.34, 0.34, 0.11)),
            tint: (hue * hue).extend(1.0),
            repeats: 1.0,
        }
    };
    let floor = Instance {
        model: Mat4x4f::from_scale(vec3(50.0, 0.05, 50.0)),
        tint: vec4(0.62, 0.6, 0.58, 1.0),
        repeats: 50.0,
    };
    (0..BLOCKS).map(place).chain([floor]).collect()
}

fn cube() -> (Vec<Vertex>, Vec<u16>) {
    let face = |normal: Vec3f| {
        let across = normal.yzx();
        let up = normal.cross(across);
        [Vec2f::ZERO, Vec2f::X, Vec2f::ONE, Vec2f::Y].map(|uv| {
            let corner = 2.0 * uv - 1.0;
            Vertex {
                position: normal + corner.x * across + corner.y * up,
                normal,
                uv,
            }
        })
    };
    let normals = [Vec3f::X, Vec3f::Y, Vec3f::Z]
        .into_iter()
        .flat_map(|axis| [axis, -axis]);
    let indices = (0..6).flat_map(|face| [0, 1, 2, 0, 2, 3].map(|corner| 4 * face + corner));
    (normals.flat_map(face).collect(), indices.collect())
}

/// A veined tile with a dark edge. The noise is shader code, which here runs on the host.
fn stone() -> Vec<[u8; 4]> {
    let texel = |i| {
        let uv = (vec2(i % TEXTURE_SIZE, i / TEXTURE_SIZE).as_vec2() + 0.5) / TEXTURE_SIZE as f32;
        let vein = fractal_noise((3.0 * uv).extend(0.5), 4).abs().sqrt();
        let edge = smoothstep(0.005, 0.03, uv.min(1.0 - uv).min_element());
        pack4x8unorm(Vec4f::splat((0.88 + 0.16 * vein) * mix(0.6, 1.0, edge))).to_le_bytes()
    };
    (0..TEXTURE_SIZE * TEXTURE_SIZE).map(texel).collect()
}
