//! Functions on whole vectors and matrices.

use crate::num::{Float, Matrix, Number, Scalar, SquareMatrix, Vector};
#[cfg(feature = "prelude")]
use crate::num::{ScalarOrVector, cpu};
use crate::vector::Vec3;

/// The sum of the products of the components. Integers wrap.
#[cfg_attr(ferroshade_gpu, intrinsic(dot))]
#[inline]
#[must_use]
pub fn dot<V: Number + Vector>(a: V, b: V) -> V::Scalar {
    if V::Scalar::IS_FLOAT {
        return V::Scalar::from_f32(float_dot(a, b));
    }
    let products = a * b;
    (1..V::COMPONENTS).fold(products[0], |sum, i| cpu::add(sum, products[i]))
}

/// The vector perpendicular to `a` and `b` by the right-hand rule, as long as the area that they span.
#[cfg_attr(ferroshade_gpu, intrinsic(cross))]
#[inline]
#[must_use]
pub fn cross<T: Float + Scalar>(a: Vec3<T>, b: Vec3<T>) -> Vec3<T> {
    a.yzx() * b.zxy() - a.zxy() * b.yzx()
}

/// The Euclidean length of a vector, or the magnitude of a scalar.
#[cfg_attr(ferroshade_gpu, intrinsic(length))]
#[inline]
#[must_use]
pub fn length<T: Float>(x: T) -> T::Scalar {
    let length = if T::COMPONENTS == 1 {
        cpu::float(x, 0).abs()
    } else {
        float_dot(x, x).sqrt()
    };
    T::Scalar::from_f32(length)
}

/// `length(a - b)`.
#[cfg_attr(ferroshade_gpu, intrinsic(distance))]
#[inline]
#[must_use]
pub fn distance<T: Float>(a: T, b: T) -> T::Scalar {
    length(a - b)
}

/// The unit vector in the direction of `v`. The zero vector gives no meaningful result.
#[cfg_attr(ferroshade_gpu, intrinsic(normalize))]
#[inline]
#[must_use]
pub fn normalize<V: Float + Vector>(v: V) -> V {
    let length = float_dot(v, v).sqrt();
    cpu::from_floats(|i| cpu::float(v, i) / length)
}

/// `normal` if `reference` points against `incident`, and `-normal` otherwise.
#[doc(alias = "faceForward")]
#[cfg_attr(ferroshade_gpu, intrinsic(faceForward))]
#[inline]
#[must_use]
pub fn face_forward<V: Float + Vector>(normal: V, incident: V, reference: V) -> V {
    if float_dot(incident, reference) < 0.0 {
        normal
    } else {
        -normal
    }
}

/// The direction of a ray along `incident` after it bounces off a surface with the unit `normal`.
#[cfg_attr(ferroshade_gpu, intrinsic(reflect))]
#[inline]
#[must_use]
pub fn reflect<V: Float + Vector>(incident: V, normal: V) -> V {
    let along = 2.0 * float_dot(normal, incident);
    cpu::from_floats(|i| cpu::float(incident, i) - along * cpu::float(normal, i))
}

/// The direction of a ray along the unit vector `incident` after it passes through a surface.
///
/// The unit `normal` faces the ray, and `eta` is the refractive index before the surface divided by
/// the one after it. Total internal reflection gives the zero vector.
#[cfg_attr(ferroshade_gpu, intrinsic(refract))]
#[inline]
#[must_use]
pub fn refract<V: Float + Vector>(incident: V, normal: V, eta: V::Scalar) -> V {
    let (eta, cos_in) = (eta.to_f32(), float_dot(normal, incident));
    let cos_out_squared = 1.0 - eta * eta * (1.0 - cos_in * cos_in);
    if cos_out_squared < 0.0 {
        return V::ZERO;
    }
    let along = eta * cos_in + cos_out_squared.sqrt();
    cpu::from_floats(|i| eta * cpu::float(incident, i) - along * cpu::float(normal, i))
}

/// Swaps rows and columns.
#[cfg_attr(ferroshade_gpu, intrinsic(transpose))]
#[inline]
#[must_use]
pub fn transpose<M: Matrix>(m: M) -> M::Transpose {
    let mut result = M::Transpose::default();
    for row in 0..M::Column::COMPONENTS {
        result[row] = ScalarOrVector::cpu_from_fn(|column| m[column][row]);
    }
    result
}

/// The factor by which `m` scales volumes, negative if it mirrors them.
#[cfg_attr(ferroshade_gpu, intrinsic(determinant))]
#[inline]
#[must_use]
pub fn determinant<M: SquareMatrix>(m: M) -> M::Scalar {
    let at = |c: usize, r: usize| m[c][r].to_f32();
    // The determinant of rows `r` and `s` of column `c` and the next.
    let minor = |c, r, s| at(c, r) * at(c + 1, s) - at(c, s) * at(c + 1, r);
    let term = |a, b, c, d| minor(0, a, b) * minor(2, c, d);
    M::Scalar::from_f32(match M::Column::COMPONENTS {
        2 => minor(0, 0, 1),
        3 => minor(0, 0, 1) * at(2, 2) - minor(0, 0, 2) * at(2, 1) + minor(0, 1, 2) * at(2, 0),
        _ => {
            term(0, 1, 2, 3) - term(0, 2, 1, 3) + term(0, 3, 1, 2) + term(1, 2, 0, 3)
                - term(1, 3, 0, 2)
                + term(2, 3, 0, 1)
        }
    })
}

#[cfg(feature = "prelude")]
#[inline]
fn float_dot<T: ScalarOrVector>(a: T, b: T) -> f32 {
    let product = |i| cpu::float(a, i) * cpu::float(b, i);
    (1..T::COMPONENTS).fold(product(0), |sum, i| sum + product(i))
}
