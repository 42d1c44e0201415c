//! glam in shaders, with its own meaning, and as WGSL's own types.

use ferroshade::prelude::{self as ours, shader};
use ferroshade::{Error, Gpu};
use glam::*;

const SUN: Vec3 = vec3(0.0, 0.6, 0.8);

trait Brightness {
    fn brightness(self) -> f32;
}

impl Brightness for glam::Vec3 {
    fn brightness(self) -> f32 {
        self.dot(glam::vec3(0.25, 0.5, 0.25))
    }
}

/// No value is so large that rounding shows.
fn tame(x: f32, y: f32) -> Vec2 {
    vec2(x, y).clamp(Vec2::splat(-4.0), Vec2::splat(4.0))
}

fn vectors(x: f32, y: f32) -> [f32; 4] {
    let normal = tame(x, y).extend(1.0).normalize();
    let (u, v) = normal.any_orthonormal_pair();
    let cell = (normal * 10.5)
        .as_ivec3()
        .abs()
        .as_uvec3()
        .wrapping_mul(UVec3::new(3, 5, 7));
    let picked = Vec3::select(normal.cmplt(SUN), u, v);
    [
        normal.dot(SUN).max(0.0) + normal.zx().length(),
        u.x + 2.0 * v.y,
        cell.element_sum() as f32,
        picked[cell.x as usize % 3],
    ]
}

#[derive(Default)]
struct Top {
    spin: Quat,
    warp: Mat2,
}

fn transforms(x: f32, y: f32) -> [f32; 4] {
    let (p, mut top) = (tame(x, y), Top::default());
    top.spin *= Quat::from_xyzw(p.x, p.y, 0.5, 1.0).normalize();
    let place = Affine3A::from_translation(p.extend(2.0)) * Affine3A::from_quat(top.spin);
    let moved = Vec3A::from(place.inverse().transform_point3(vec3(1.0, p.y, 4.0)));
    let turned = Mat4::from_quat(
        top.spin
            .slerp(Quat::from_euler(EulerRot::YXZ, 0.1, 0.2, p.x), 0.3),
    )
    .inverse();
    [
        (top.warp * p).element_sum(),
        FloatExt::lerp(moved.x, moved.y, 0.25),
        turned.row(1).dot(Vec4::ONE),
        (mat3(Vec3::Y, Vec3::Z, Vec3::X * 2.0) * p.extend(1.0)).brightness(),
    ]
}

fn with_the_prelude(x: f32, y: f32) -> [f32; 3] {
    let p = tame(x, y).extend(0.5);
    let crossed: Vec3 = ours::cross(p.into(), SUN.into()).into();
    let spin = ferroshade::rotation::Quatf::from(Quat::from_rotation_y(p.x));
    let angles = spin
        .slerp(Default::default(), 0.5)
        .to_euler(Default::default());
    [
        ours::smoothstep(Vec3::ZERO, Vec3::ONE, crossed).element_sum(),
        ours::mix(p, SUN, 0.25).y,
        (spin * ours::Vec3f::from(p)).z + angles.0.cos(),
    ]
}

/// Two versions at once, whose `fract` and `signum` are each their own.
fn an_older_version(x: f32, y: f32) -> [f32; 2] {
    let p = tame(x, y);
    let old = glam_0_29::Mat3A::from_rotation_z(p.x)
        * glam_0_29::Vec3A::from_array(p.extend(1.0).to_array());
    [
        old.x + (p * 0.3).fract().y,
        glam_0_29::Vec2::new(p.x, p.y)
            .signum()
            .angle_to(glam_0_29::Vec2::X),
    ]
}

/// `as_ref` and `as_mut` cast pointers.
fn as_arrays(x: f32, y: f32) -> [f32; 4] {
    let (mut v, at) = (vec3(x, y, 1.0), (x.to_bits() % 3) as usize);
    let matrix = Mat4::from_cols(Vec4::X, vec4(x, y, 2.0, 3.0), Vec4::Z, Vec4::W);
    v.as_mut()[at] = 5.0;
    [
        v.as_ref()[2 - at],
        matrix.as_ref()[at + 4],
        Vec3A::from(v).as_ref()[at],
        Mat3::from_cols(v, v.zxy(), v).as_ref()[at + 3],
    ]
}

ferroshade_ui_tests::agree! {
    as_arrays(f32) -> [f32; 4];
    vectors(f32) -> [f32; 4], within 2e-3;
    transforms(f32) -> [f32; 4], within 2e-3;
    with_the_prelude(f32) -> [f32; 3], within 2e-3;
    an_older_version(f32) -> [f32; 2], within 2e-3;
}

#[shader]
#[derive(Clone, Copy, Debug, PartialEq)]
struct Body {
    position: Vec3,
    mass: f32,
    spin: Quat,
    push: Vec3A,
    steps: u32,
    frame: Affine3A,
    cell: IVec2,
}

#[shader]
#[compute(workgroup_size(1))]
fn turn(
    #[builtin(global_invocation_id)] id: UVec3,
    #[uniform] world: &Mat4,
    #[storage] bodies: &mut [Body],
) {
    let body = &mut bodies[id.x as usize];
    body.position = world.transform_point3(body.spin * body.position) * body.mass;
    body.push = body.frame.transform_point3a(body.push);
    body.steps += id.x;
    body.cell.y -= 1;
}

#[test]
fn in_buffers_and_built_in_values() -> Result<(), Error> {
    let (spin, frame) = (
        Quat::from_xyzw(0.0, 0.0, 1.0, 0.0),
        Affine3A::from_translation(Vec3::Y),
    );
    let body = Body {
        position: Vec3::X,
        mass: 2.0,
        spin,
        push: Vec3A::Z,
        steps: 7,
        frame,
        cell: IVec2::ONE,
    };
    assert_eq!(ferroshade::reflect::to_bytes(&body)?.len(), 128);
    let (gpu, matrix, mut on_cpu) = (Gpu::new()?, Mat4::from_translation(Vec3::Z), [body; 2]);
    let (world, bodies) = (&gpu.uniform(&matrix)?, &mut gpu.storage(&on_cpu)?);
    turn::pipeline(&gpu)?.run(turn::Bindings { world, bodies }, 2)?;
    turn::cpu_checked(
        turn::CpuBindings {
            world: &matrix,
            bodies: &mut on_cpu,
        },
        2,
    )?;
    let wanted = Body {
        position: vec3(-2.0, 0.0, 2.0),
        push: vec3a(0.0, 1.0, 1.0),
        steps: 8,
        cell: IVec2::X,
        ..body
    };
    assert_eq!((bodies.read()?[1], on_cpu[1]), (wanted, wanted));
    assert!(turn::WGSL.contains("mat4x4"));
    Ok(())
}
