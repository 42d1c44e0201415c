//! A method that has glam's name has glam's result.

use ferroshade_std::prelude::*;
use glam::camera::{lh, rh};

/// The numbers in a value's `Debug` text, which both libraries print in the same order.
fn numbers(value: &dyn std::fmt::Debug) -> Vec<f64> {
    let text = format!("{value:?}")
        .replace("true", "1")
        .replace("false", "0");
    let words = text.split(|c: char| !(c.is_alphanumeric() || "-._".contains(c)));
    words.filter_map(|word| word.parse().ok()).collect()
}

#[track_caller]
fn assert_close(what: &str, ours: &dyn std::fmt::Debug, theirs: &dyn std::fmt::Debug) {
    let (a, b) = (numbers(ours), numbers(theirs));
    let close = |(a, b): (&f64, &f64)| {
        (a - b).abs() <= 2e-5 * b.abs().max(1.0) || (a.is_nan() && b.is_nan())
    };
    let agree = !a.is_empty() && a.len() == b.len() && a.iter().zip(&b).all(close);
    assert!(agree, "{what}: {ours:?}, but glam gives {theirs:?}");
}

/// Evaluates each expression after the first set of `let`s, and again after the second.
macro_rules! same {
    ({ $($ours:tt)* } { $($theirs:tt)* } $($expression:expr,)*) => {{
        let ours = { $($ours)* [$(&$expression as &dyn std::fmt::Debug),*].map(|value| format!("{value:?}")) };
        let theirs = { $($theirs)* [$(&$expression as &dyn std::fmt::Debug),*].map(|value| format!("{value:?}")) };
        for ((what, ours), theirs) in [$(stringify!($expression)),*].iter().zip(ours).zip(theirs) {
            assert_close(what, &ours, &theirs);
        }
    }};
}

const POINTS: [[f32; 3]; 4] = [
    [1.5, -2.5, 0.25],
    [-0.5, 3.0, 4.75],
    [2.5, 0.75, -3.5],
    [-1.25, -0.5, -2.0],
];

fn pairs() -> impl Iterator<Item = ([f32; 3], [f32; 3])> {
    (0..4).flat_map(|i| (1..4).map(move |step| (POINTS[i], POINTS[(i + step) % 4])))
}

#[test]
fn float_vectors() {
    for (a, b) in pairs() {
        same! {
            { let (a, b, zero) = (Vec3f::from(a), Vec3f::from(b), Vec3f::ZERO); }
            { let (a, b, zero) = (glam::Vec3::from(a), glam::Vec3::from(b), glam::Vec3::ZERO); }
            a + b, 2.0 - a, a * b, a / 3.0, a % b, -a, a.dot(b), a.cross(b), a.min(b), a.max(b),
            a.clamp(-b.abs(), b.abs()), a.min_element(), a.max_element(), a.min_position(), a.max_position(),
            a.element_sum(), a.element_product(), a.cmplt(b).bitmask(), a.cmpge(b).bitmask(), a.cmpne(a.with_y(9.0)).bitmask(),
            a.signum(), zero.signum(), a.copysign(b), a.length(), a.length_squared(), a.length_recip(),
            a.distance(b), a.distance_squared(b), a.div_euclid(b), a.rem_euclid(b), a.normalize(),
            a.try_normalize(), zero.try_normalize().is_some(), zero.normalize_or(b), zero.normalize_or_zero(),
            a.normalize_and_length(), zero.normalize_and_length(), a.is_normalized(), a.normalize().is_normalized(),
            a.project_onto(b), a.reject_from(b), a.project_onto_normalized(b.normalize()),
            a.reject_from_normalized(b.normalize()), a.round(), a.floor(), a.ceil(), a.trunc(), a.saturate(),
            a.fract(), a.fract_gl(), a.exp(), a.exp2(), a.abs().ln(), a.abs().log2(), a.powf(3.0), a.abs().sqrt(),
            a.sin_cos(), a.recip(), a.lerp(b, 0.3), a.move_towards(b, 1.0), a.move_towards(b, 99.0), a.midpoint(b),
            a.abs_diff_eq(a + 0.1, 0.2), a.abs_diff_eq(b, 0.2), a.clamp_length(3.0, 4.0), a.clamp_length_max(3.0),
            a.clamp_length_min(4.0), a.mul_add(b, a), a.reflect(b.normalize()),
            a.normalize().refract(b.normalize(), 0.75), a.normalize().refract(b.normalize(), 3.0),
            a.angle_between(b), a.rotate_x(0.7), a.rotate_y(0.7), a.rotate_z(0.7), a.rotate_axis(b.normalize(), 0.7),
            a.any_orthogonal_vector(), a.normalize().any_orthonormal_vector(), a.normalize().any_orthonormal_pair(),
            a.as_ivec3(), a.as_uvec3(), (a * 1e10).as_ivec3(), a.extend(1.0), (a / zero).is_finite(), (zero / zero).is_nan(),
            a.truncate().perp(), a.truncate().perp_dot(b.truncate()), a.truncate().rotate(b.truncate()),
            a.truncate().to_angle(), a.truncate().angle_to(b.truncate()), [a, b].iter().copied().fold(zero, |s, v| s + v),
        }
    }
}

#[test]
fn integer_vectors() {
    for (a, b) in [
        ([7, -7, i32::MAX], [2, 3, 5]),
        ([-9, 8, i32::MIN], [-4, -3, 9]),
    ] {
        same! {
            { let (a, b) = (Vec3i::from(a), Vec3i::from(b)); }
            { let (a, b) = (glam::IVec3::from(a), glam::IVec3::from(b)); }
            a / b, a % b, a & b, a | 6, a ^ b, !a, b << 2, a >> 1, a >> b.abs(), a.signum(), a.div_euclid(b),
            a.rem_euclid(b), a.wrapping_add(b), a.wrapping_sub(b), a.wrapping_mul(b), a.saturating_add(b),
            a.saturating_sub(b), a.as_uvec3(), a.as_vec3(), a.as_uvec3().saturating_sub(b.as_uvec3()),
            a.as_uvec3().saturating_add(b.as_uvec3()),
        }
    }
}

#[test]
fn matrices() {
    for (a, b) in pairs() {
        let q = glam::Quat::from_axis_angle(glam::Vec3::from(b).normalize(), a[0]);
        same! {
            {
                use {Mat2x2f as M2, Mat3x3f as M3, Mat4x4f as M4};
                let (a, b, q) = (Vec3f::from(a), Vec3f::from(b), Vec4f::from(q.to_array()));
                let m = M4::from_cols(a.extend(1.0), b.extend(-2.0), a.cross(b).extend(0.5), (a * b).extend(3.0));
                let (affine, plane) = (M4::from_scale_rotation_translation(a, q, b), M3::from_scale_angle_translation(a.truncate(), b.z, b.truncate()));
            }
            {
                use glam::{Mat2 as M2, Mat3 as M3, Mat4 as M4};
                let (a, b) = (glam::Vec3::from(a), glam::Vec3::from(b));
                let m = M4::from_cols(a.extend(1.0), b.extend(-2.0), a.cross(b).extend(0.5), (a * b).extend(3.0));
                let (affine, plane) = (M4::from_scale_rotation_translation(a, q, b), M3::from_scale_angle_translation(a.truncate(), b.z, b.truncate()));
            }
            affine, plane, m * affine, m * a.extend(2.0), m + affine, m - affine, -m, 2.0 * m, m / 4.0, m.transpose(),
            m.determinant(), m.inverse(), M3::from_mat4(m).inverse(), M3::from_mat4(m).determinant(),
            M2::from_mat3(plane).inverse(), M2::from_mat3(plane).determinant(), m.try_inverse(),
            M3::ZERO.inverse_or_zero(), m.row(1), m.col(2), m.diagonal(), m.to_cols_array(), m.to_cols_array_2d(),
            M4::from_cols_array(&m.to_cols_array()), M4::IDENTITY, M4::from_translation(a), M4::from_scale(a),
            M4::from_rotation_x(a.x), M4::from_rotation_y(a.x), M4::from_rotation_z(a.x), M4::from_quat(q),
            M4::from_axis_angle(b.normalize(), a.x), M3::from_translation(a.truncate()), M3::from_scale(a.truncate()),
            affine.transform_point3(a), affine.transform_vector3(a), m.project_point3(b),
            plane.transform_point2(a.truncate()), plane.transform_vector2(a.truncate()),
        }
    }
}

#[test]
fn cameras() {
    macro_rules! cameras {
        ($($ours:ident = $theirs:path, $arguments:tt;)*) => {$(
            assert_close(stringify!($ours), &Mat4x4f::$ours $arguments, &$theirs $arguments);
        )*};
    }
    let [eye, to, up, _] = POINTS;
    cameras! {
        look_at_rh = rh::view::look_at_mat4, (eye.into(), to.into(), up.into());
        look_at_lh = lh::view::look_at_mat4, (eye.into(), to.into(), up.into());
        look_to_rh = rh::view::look_to_mat4, (eye.into(), [0.6, 0.0, -0.8].into(), up.into());
        look_to_lh = lh::view::look_to_mat4, (eye.into(), [0.6, 0.0, -0.8].into(), up.into());
        perspective_rh = rh::proj::directx::perspective, (1.1, 1.5, 0.5, 40.0);
        perspective_lh = lh::proj::directx::perspective, (1.1, 1.5, 0.5, 40.0);
        perspective_infinite_rh = rh::proj::directx::perspective_infinite, (1.1, 1.5, 0.5);
        perspective_infinite_lh = lh::proj::directx::perspective_infinite, (1.1, 1.5, 0.5);
        perspective_infinite_reverse_rh = rh::proj::directx::perspective_infinite_reverse, (1.1, 1.5, 0.5);
        perspective_infinite_reverse_lh = lh::proj::directx::perspective_infinite_reverse, (1.1, 1.5, 0.5);
        orthographic_rh = rh::proj::directx::orthographic, (-1.0, 3.0, -2.0, 5.0, 0.5, 9.0);
        orthographic_lh = lh::proj::directx::orthographic, (-1.0, 3.0, -2.0, 5.0, 0.5, 9.0);
    }
}

#[test]
#[allow(clippy::useless_conversion, reason = "it is needed on one side")]
fn quaternions() {
    use ferroshade_std::rotation::{EulerRot, Quatf};
    for (a, b) in pairs() {
        same! {
            { use {EulerRot as E, Mat3x3f as M3, Mat4x4f as M4, Quatf as Q}; let (a, b) = (Vec3f::from(a), Vec3f::from(b));
              let (p, q) = (Q::from_scaled_axis(a), Q::from_euler(E::ZXY, b.x, b.y, b.z)); }
            { use glam::{EulerRot as E, Mat3 as M3, Mat4 as M4, Quat as Q}; let (a, b) = (glam::Vec3::from(a), glam::Vec3::from(b));
              let (p, q) = (Q::from_scaled_axis(a), Q::from_euler(E::ZXY, b.x, b.y, b.z)); }
            p, q, p * q, q * a, -p, Q::default(), p.inverse(), p.dot(q), p.to_axis_angle(), q.to_scaled_axis(),
            p.angle_between(q), p.lerp(q, 0.3), p.slerp(q, 0.3), p.slerp(p, 0.5), p.rotate_towards(q, 0.1), p.rotate_towards(q, 9.0),
            Q::from_rotation_x(a.x), Q::from_rotation_y(a.x), Q::from_rotation_z(a.x),
            Q::from_rotation_arc(a.normalize(), b.normalize()), Q::from_rotation_arc(a.normalize(), -a.normalize()) * a,
            [E::XYZ, E::XZY, E::YXZ, E::YZX, E::ZXY, E::ZYX].map(|order| (p.to_euler(order), M3::from_euler(order, a.x, a.y, a.z))),
            Q::from_mat3(&M3::from_quat(p.into())), Q::from_mat4(&M4::from_euler(E::default(), a.x, a.y, a.z)),
            M4::from_rotation_translation(q.into(), a),
            M4::from_scale_rotation_translation(a, q.into(), b).to_scale_rotation_translation(),
        }
        let (ours, theirs) = (
            Quatf::look_to_rh(Vec3f::from(a).normalize(), b.into()),
            rh::view::look_to_quat(glam::Vec3::from(a).normalize(), b.into()),
        );
        assert_close("look_to_rh", &ours, &theirs);
        let m = Mat4x4f::from_scale_rotation_translation(a.into(), ours.into(), b.into());
        let affine = Mat4x3f::from_mat4(m);
        assert_eq!(affine.to_mat4(), m);
        assert_close(
            "a point",
            &affine.transform_point3(a.into()),
            &m.transform_point3(a.into()),
        );
        assert_close(
            "a direction",
            &affine.transform_vector3(a.into()),
            &m.transform_vector3(a.into()),
        );
        let m = Mat3x3f::from_scale_angle_translation(vec2(a[0], a[1]), a[2], vec2(b[0], b[1]));
        let affine = Mat3x2f::from_mat3(m);
        assert_eq!(affine.to_mat3(), m);
        assert_close(
            "a point",
            &affine.transform_point2(Vec2f::ONE),
            &m.transform_point2(Vec2f::ONE),
        );
        assert_close(
            "a direction",
            &affine.transform_vector2(Vec2f::ONE),
            &m.transform_vector2(Vec2f::ONE),
        );
    }
}
