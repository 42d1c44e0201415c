use ferroshade_std::prelude::*;

#[test]
fn integer_operators_follow_wgsl_where_rust_panics() {
    let (max, min) = (i32::MAX, i32::MIN);
    assert_eq!(vec2(max, min) + vec2(1, -1), vec2(min, max));
    assert_eq!(vec2(0u32, 5) - 1, vec2(u32::MAX, 4));
    assert_eq!(vec2(7, min) / vec2(0, -1), vec2(7, min));
    assert_eq!(vec3(7, min, -7) % vec3(0, -1, 3), vec3(0, 0, -1));
    assert_eq!(-vec2(min, 1), vec2(min, -1));
    assert_eq!(vec2(1u32, 3) << vec2(33u32, 32), vec2(2, 3));
    assert_eq!(vec2(max, 1).element_sum(), min);
}

#[test]
fn operands_may_be_references() {
    fn uniforms(s: &f32, v: &Vec2f, m: &Mat2x2f) -> [Vec2f; 7] {
        let mut w = *v;
        w *= s;
        [
            s * v,
            v * s,
            s * *v,
            -v + v + v * 3.0,
            m * v,
            (s * m) * v / 3.0,
            w,
        ]
    }
    let results = uniforms(&3.0, &vec2(1.0, 2.0), &(Mat2x2f::IDENTITY * 3.0));
    assert_eq!(results, [vec2(3.0, 6.0); 7]);
}

#[test]
fn literals_need_no_suffix() {
    assert_eq!(vec2(3.0, 4.0).length().sqrt(), 5f32.sqrt());
    assert_eq!((2.0 * vec2(3.0, 4.0)).y, 8.0);
    assert_eq!((vec2(8u32, 4) >> 2).x.count_ones(), 1);
    assert_eq!(mix(vec2(0.0, 2.0), vec2(4.0, 4.0), 0.5).x.abs(), 2.0);
    assert_eq!(size_of_val(&sqrt(2.0)), 4);
}

#[test]
fn constructors_are_const() {
    const MOVE: Mat4x4f = Mat4x4f::from_translation(vec2(1.0, 2.0).yx().extend(3.0));
    const HALF: Vec2h = Vec2h::splat(f16::from_f32_const(0.5)).with_y(f16::ONE);
    assert_eq!(MOVE.w_axis, vec4(2.0, 1.0, 3.0, 1.0));
    assert_eq!(HALF.as_vec2(), vec2(0.5, 1.0));
}

#[test]
fn products_of_unequal_shapes() {
    let wide = Mat3x2f::from_cols_array(&[1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);
    assert_eq!(wide * vec3(1.0, 10.0, 100.0), vec2(531.0, 642.0));
    assert_eq!(vec2(1.0, 10.0) * wide, vec3(21.0, 43.0, 65.0));
    assert_eq!(
        wide * wide.transpose(),
        mat2x2(vec2(35.0, 44.0), vec2(44.0, 56.0))
    );
}

#[test]
fn a_basis_is_orthonormal_and_right_handed() {
    for normal in [Vec3f::X, Vec3f::NEG_Y, Vec3f::Z, vec3(2.0, -3.0, 6.0) / 7.0] {
        let (tangent, bitangent) = normal.any_orthonormal_pair();
        let basis = mat3x3(tangent, bitangent, normal);
        assert!((basis * basis.transpose()).abs_diff_eq(Mat3x3f::IDENTITY, 1e-6));
        assert!(basis.determinant() > 0.0);
    }
}

#[test]
#[should_panic(expected = "the len is 3 but the index is 3")]
fn a_bad_index_panics() {
    let _ = Vec3f::ZERO[3];
}

#[test]
fn printing_and_bytes() {
    assert_eq!(
        format!("{0:?} {0:.1}", vec2(1.0, 2.25)),
        "Vec2(1.0, 2.25) [1.0, 2.2]"
    );
    assert_eq!(
        bytemuck::cast::<_, [f32; 4]>(Mat2x2f::IDENTITY),
        [1.0, 0.0, 0.0, 1.0]
    );
    assert_eq!([vec2(1, 2), vec2(3, 4)].iter().sum::<Vec2i>(), vec2(4, 6));
}
