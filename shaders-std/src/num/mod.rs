//! Traits for shader code that is generic over scalars, vectors or matrices.
//!
//! One bound says what the components are: [`Number`], [`Signed`], [`Float`], [`Integer`] or
//! [`Boolean`]. By itself it admits a scalar and every vector of it, as WGSL's built-in functions
//! do. Add [`Scalar`] or [`Vector`] to fix the shape.
//!
//! ```
//! use ferroshade_std::num::{Float, Scalar};
//! use ferroshade_std::prelude::*;
//!
//! /// For `f32`, `f16` and their vectors.
//! fn ease<T: Float>(t: T) -> T {
//!     t * t * (T::from_f32(3.0) - T::from_f32(2.0) * t)
//! }
//!
//! /// For `Vec3f` and `Vec3h`.
//! fn lambert<T: Float + Scalar>(normal: Vec3<T>, light: Vec3<T>) -> T {
//!     max(normal.dot(light), T::ZERO)
//! }
//!
//! assert_eq!(ease(vec2(0.5, 1.0)), vec2(0.5, 1.0));
//! assert_eq!(lambert(Vec3h::Y, Vec3h::NEG_Y), f16::ZERO);
//! ```
//!
//! All of these traits are sealed. They are not in the prelude, so that `f32::ZERO` and the like
//! never collide with a trait of your own.

mod argument;
#[cfg(feature = "prelude")]
pub(crate) mod cpu;
mod impls;

use core::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Rem, RemAssign, Sub, SubAssign};
use core::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, BitXorAssign, Neg, Not};
use core::ops::{Index, IndexMut, Shl, ShlAssign, Shr, ShrAssign};

pub use argument::{AsIndex, Bitcast, Condition, SelfOrScalar, UniformLoad};

use crate::sealed::Sealed;

/// `bool`, `i32`, `u32`, `f32`, `f16`, or a vector of one of them.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither a WGSL scalar nor a vector",
    label = "expected `bool`, `i32`, `u32`, `f32`, `f16` or a vector of them"
)]
pub trait ScalarOrVector: Sealed + Copy + Default + PartialEq + 'static {
    /// The type of one component. A scalar is its own.
    type Scalar: Scalar + SelfOrScalar<Self>;
    /// The type of this shape whose components are `i32`.
    type Int: ScalarOrVector<Scalar = i32>;

    /// The number of components: 1 for a scalar.
    const COMPONENTS: usize;
    /// Zero, or `false`, in every component.
    const ZERO: Self;
    /// One, or `true`, in every component.
    const ONE: Self;

    /// Puts `value` in every component.
    fn splat(value: Self::Scalar) -> Self;

    /// Puts `value` in every component, converted as by `as`. This is how generic code writes a literal.
    fn from_f32(value: f32) -> Self;

    #[cfg(feature = "prelude")]
    #[doc(hidden)]
    fn cpu_component(self, index: usize) -> Self::Scalar;

    #[cfg(feature = "prelude")]
    #[doc(hidden)]
    fn cpu_from_fn(component: impl FnMut(usize) -> Self::Scalar) -> Self;
}

/// `bool`, `i32`, `u32`, `f32` or `f16`: what a vector can hold.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a WGSL scalar",
    label = "expected `bool`, `i32`, `u32`, `f32` or `f16`"
)]
pub trait Scalar: ScalarOrVector<Scalar = Self, Int = i32> + PartialOrd {
    /// Whether this is `f32` or `f16`.
    const IS_FLOAT: bool;
    /// Whether this type has negative values.
    const IS_SIGNED: bool;

    /// Converts to `f32`, as by `as`.
    fn to_f32(self) -> f32;

    #[cfg(feature = "prelude")]
    #[doc(hidden)]
    fn cpu_bits(self) -> u32;

    #[cfg(feature = "prelude")]
    #[doc(hidden)]
    fn cpu_from_bits(bits: u32) -> Self;
}

/// A vector of two, three or four components.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a vector",
    label = "expected a `Vec2`, `Vec3` or `Vec4`"
)]
pub trait Vector:
    ScalarOrVector + Index<usize, Output = <Self as ScalarOrVector>::Scalar> + IndexMut<usize>
{
}

/// `i32`, `u32`, `f32`, `f16`, or a vector of one of them.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a WGSL number or a vector of numbers",
    label = "expected `i32`, `u32`, `f32`, `f16` or a vector of them"
)]
pub trait Number:
    ScalarOrVector
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Rem<Output = Self>
    + Add<<Self as ScalarOrVector>::Scalar, Output = Self>
    + Sub<<Self as ScalarOrVector>::Scalar, Output = Self>
    + Mul<<Self as ScalarOrVector>::Scalar, Output = Self>
    + Div<<Self as ScalarOrVector>::Scalar, Output = Self>
    + Rem<<Self as ScalarOrVector>::Scalar, Output = Self>
    + AddAssign
    + SubAssign
    + MulAssign
    + DivAssign
    + RemAssign
{
    /// The least finite value, in every component.
    const MIN: Self;
    /// The greatest finite value, in every component.
    const MAX: Self;
}

/// `i32`, `f32`, `f16`, or a vector of one of them.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a signed number or a vector of signed numbers",
    label = "expected `i32`, `f32`, `f16` or a vector of them"
)]
pub trait Signed: Number + Neg<Output = Self> {
    /// Minus one in every component.
    const NEG_ONE: Self;
}

/// `f32`, `f16`, or a vector of one of them.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a WGSL float or a vector of floats",
    label = "expected `f32`, `f16` or a vector of them"
)]
pub trait Float: Signed {
    /// The step from 1 to the next greater value, in every component.
    const EPSILON: Self;
    /// Positive infinity in every component. WGSL lets a GPU assume that none arises.
    const INFINITY: Self;
    /// Negative infinity in every component. WGSL lets a GPU assume that none arises.
    const NEG_INFINITY: Self;
    /// NaN in every component. WGSL lets a GPU assume that none arises.
    const NAN: Self;
}

/// `f32` or a vector of it, for the built-in functions that have no `f16` form.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not `f32` or a vector of `f32`",
    label = "expected `f32`, `Vec2f`, `Vec3f` or `Vec4f`"
)]
pub trait Float32: Float<Scalar = f32> {}

/// `i32`, `u32`, or a vector of one of them.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a WGSL integer or a vector of integers",
    label = "expected `i32`, `u32` or a vector of them"
)]
pub trait Integer:
    Number
    + Eq
    + Not<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
    + BitAndAssign
    + BitOrAssign
    + BitXorAssign
    + ShlAssign<u32>
    + ShrAssign<u32>
{
}

/// `bool` or a vector of it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not `bool` or a vector of `bool`",
    label = "expected `bool`, `Vec2b`, `Vec3b` or `Vec4b`",
    note = "`cmplt`, `cmpeq` and their kin compare two vectors component by component"
)]
pub trait Boolean:
    ScalarOrVector<Scalar = bool>
    + Not<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
{
}

/// A matrix of any of the nine shapes.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a matrix",
    label = "expected one of `Mat2x2` to `Mat4x4`, of `f32` or `f16`"
)]
pub trait Matrix:
    Sealed
    + Copy
    + Default
    + PartialEq
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<<Self as Matrix>::Scalar, Output = Self>
    + Mul<<Self as Matrix>::Row, Output = <Self as Matrix>::Column>
    + Index<usize, Output = <Self as Matrix>::Column>
    + IndexMut<usize>
{
    /// The type of one element.
    type Scalar: Float + Scalar;
    /// The type of a column.
    type Column: Float + Vector<Scalar = Self::Scalar>;
    /// The type of a row.
    type Row: Float + Vector<Scalar = Self::Scalar>;
    /// The matrix whose columns are this one's rows.
    type Transpose: Matrix<Scalar = Self::Scalar>;
}

/// A matrix with as many rows as columns.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a square matrix",
    label = "expected a `Mat2x2`, `Mat3x3` or `Mat4x4`"
)]
pub trait SquareMatrix: Matrix<Transpose = Self> + Mul<Output = Self> {}
