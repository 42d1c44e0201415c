//! The traits of `num` carry enough for generic code.

use ferroshade_std::num::{Float, Integer, Matrix, Scalar, SquareMatrix, Vector};
use ferroshade_std::prelude::*;

fn limit<V: Float + Vector>(v: V, longest: V::Scalar) -> V {
    if length(v) > longest {
        normalize(v) * longest
    } else {
        v
    }
}

fn towards<T: Float>(a: T, b: T, weight: T::Scalar) -> T {
    mix(a, b, weight)
}

fn mean<T: Float + Scalar>(v: Vec3<T>) -> T {
    let mut sum = v.element_sum() * T::ONE;
    sum /= T::from_f32(3.0);
    sum
}

fn scramble<T: Integer>(x: T) -> T {
    (x ^ (x >> 1)) & !T::ONE
}

fn square_and_apply<M: SquareMatrix>(m: M, v: M::Row) -> M::Column {
    m * m * v
}

fn corner<M: Matrix>(m: M) -> M::Scalar {
    transpose(m)[0][1]
}

#[test]
fn one_function_serves_many_types() {
    assert_eq!(limit(vec2(6.0, 8.0), 5.0), vec2(3.0, 4.0));
    assert_eq!(limit(Vec4h::W + Vec4h::W, f16::ONE), Vec4h::W);
    assert_eq!(
        (towards(2.0, 4.0, 0.5), towards(Vec2f::X, Vec2f::Y, 1.0)),
        (3.0, Vec2f::Y)
    );
    assert_eq!(mean(vec3(1.0, 2.0, 6.0).cast::<f16>()), f16::from_f32(3.0));
    assert_eq!((scramble(7u32), scramble(vec2(7, -1))), (4, vec2(4, 0)));
    assert_eq!(
        square_and_apply(Mat2x2f::IDENTITY * 3.0, Vec2f::X),
        vec2(9.0, 0.0)
    );
    assert_eq!(
        corner(mat2x3(vec3(1.0, 2.0, 3.0), vec3(4.0, 5.0, 6.0))),
        4.0
    );
}
