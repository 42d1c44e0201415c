//! WGSL's operators and conversions, where those of Rust's scalars mean something else.
//!
//! Imported WGSL is written with these. Each is one operation on the GPU, and none panics on the CPU.
//!
//! ```
//! use ferroshade_std::wgsl;
//!
//! assert_eq!((wgsl::div(7, 0), wgsl::rem(7, 0)), (7, 0));
//! assert_eq!((wgsl::to_u32(5e9f32), 5e9f32 as u32), (4_294_967_040, u32::MAX));
//! ```

#[cfg(feature = "prelude")]
use crate::num::cpu;
use crate::num::{Float, Number, Scalar, ScalarOrVector};
use crate::prelude::{Vec2, Vec3, Vec4, f16};

/// WGSL's `a / b`. For integers, `a / 0` and `MIN / -1` are `a`.
#[cfg_attr(ferroshade_gpu, intrinsic(div))]
#[inline]
#[must_use]
pub fn div<T: Number>(a: T, b: T) -> T {
    cpu::zip(a, b, cpu::div)
}

/// WGSL's `a % b`. For integers, `a % 0` and `MIN % -1` are 0.
///
/// For floats a GPU may compute `a - b * trunc(a / b)`, which is faster and less exact than Rust's `%`.
#[cfg_attr(ferroshade_gpu, intrinsic(rem))]
#[inline]
#[must_use]
pub fn rem<T: Number>(a: T, b: T) -> T {
    cpu::zip(a, b, cpu::rem)
}

/// WGSL's `i32(x)`, for a float or a vector of floats.
///
/// It stops at the greatest integer that the float's type has too. WGSL leaves the result for NaN open.
#[cfg_attr(ferroshade_gpu, intrinsic(convert))]
#[inline]
#[must_use]
pub fn to_i32<T: Float>(x: T) -> T::Int {
    T::Int::cpu_from_fn(|i| finite(x, i).min(2_147_483_520.0) as i32)
}

/// WGSL's `u32(x)`, for a float or a vector of floats.
///
/// It stops at the greatest integer that the float's type has too. WGSL leaves the result for NaN open.
#[cfg_attr(ferroshade_gpu, intrinsic(convert))]
#[inline]
#[must_use]
pub fn to_u32<T: ToUnsigned>(x: T) -> T::Unsigned {
    T::Unsigned::cpu_from_fn(|i| finite(x, i).min(4_294_967_040.0) as u32)
}

/// Component `index` of `x`, within the finite values of its type.
#[cfg(feature = "prelude")]
#[inline]
fn finite<T: Float>(x: T, index: usize) -> f32 {
    let greatest = cpu::float(T::MAX, 0);
    cpu::float(x, index).max(-greatest).min(greatest)
}

/// What [`to_u32`] takes: a float or a vector of floats.
pub trait ToUnsigned: Float {
    /// The type of this shape whose components are `u32`.
    type Unsigned: ScalarOrVector<Scalar = u32>;
}

impl ToUnsigned for f32 {
    type Unsigned = u32;
}

impl ToUnsigned for f16 {
    type Unsigned = u32;
}

macro_rules! vector {
    ($V:ident $($rest:tt)*) => {
        impl<T: Float + Scalar> ToUnsigned for $V<T> {
            type Unsigned = $V<u32>;
        }
    };
}
for_each_vector!(vector);

/// `index`, clamped on the CPU as the compiler clamps it on the GPU. It is for `import_wgsl!` alone.
#[cfg(feature = "prelude")]
#[doc(hidden)]
#[inline]
#[must_use]
pub fn index(index: usize, length: usize) -> usize {
    index.min(length.saturating_sub(1))
}

#[cfg(ferroshade_gpu)]
#[inline(always)]
pub fn index(index: usize, _length: usize) -> usize {
    index
}
