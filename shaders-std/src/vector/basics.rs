//! What every vector has, whatever its components, and the methods of `bool` vectors.

use super::{Vec2, Vec3, Vec4};
use crate::builtin::{all, any, select};
use crate::num::{Scalar, Signed};

macro_rules! basics {
    ($V:ident $n:tt $($field:ident $index:tt)*) => {
        impl<T: Scalar> $V<T> {
            /// Zero in every component.
            pub const ZERO: Self = Self::splat(T::ZERO);
            /// One in every component.
            pub const ONE: Self = Self::splat(T::ONE);

            /// Makes a vector from its components.
            #[cfg_attr(ferroshade_gpu, intrinsic(construct))]
            #[inline]
            #[must_use]
            pub const fn new($($field: T),*) -> Self {
                Self { $($field),* }
            }

            /// Puts `value` in every component.
            #[cfg_attr(ferroshade_gpu, intrinsic(construct))]
            #[inline]
            #[must_use]
            pub const fn splat(value: T) -> Self {
                Self { $($field: value),* }
            }

            /// Makes a vector from an array of its components.
            #[inline]
            #[must_use]
            pub const fn from_array(array: [T; $n]) -> Self {
                Self::new($(array[$index]),*)
            }

            /// The components as an array.
            #[inline]
            #[must_use]
            pub const fn to_array(self) -> [T; $n] {
                [$(self.$field),*]
            }

            /// Makes a vector from the start of `slice`. Panics on the CPU if that is too short.
            #[inline]
            #[must_use]
            #[track_caller]
            pub const fn from_slice(slice: &[T]) -> Self {
                Self::new($(slice[$index]),*)
            }

            /// Overwrites the start of `slice`. Panics on the CPU if that is too short.
            #[inline]
            #[track_caller]
            pub const fn write_to_slice(self, slice: &mut [T]) {
                $(slice[$index] = self.$field;)*
            }

            /// Applies `f` to each component, from `x` on.
            #[inline]
            #[must_use]
            pub fn map<U: Scalar>(self, mut f: impl FnMut(T) -> U) -> $V<U> {
                $V::new($(f(self.$field)),*)
            }

            /// Takes each component from `if_true` or from `if_false`, as `mask` says.
            ///
            /// The order is glam's, the reverse of WGSL's [`select`].
            #[inline(always)]
            #[must_use]
            pub fn select(mask: $V<bool>, if_true: Self, if_false: Self) -> Self {
                select(if_false, if_true, mask)
            }

            /// `==` for each component.
            #[cfg_attr(ferroshade_gpu, intrinsic(eq))]
            #[inline]
            #[must_use]
            pub fn cmpeq(self, rhs: Self) -> $V<bool> {
                $V { $($field: self.$field == rhs.$field),* }
            }

            /// `!=` for each component.
            #[inline(always)]
            #[must_use]
            pub fn cmpne(self, rhs: Self) -> $V<bool> {
                // Some drivers say that NaN is not unequal to anything.
                !self.cmpeq(rhs)
            }
        }

        impl $V<bool> {
            /// `false` in every component.
            pub const FALSE: Self = Self::splat(false);
            /// `true` in every component.
            pub const TRUE: Self = Self::splat(true);

            /// Whether every component is true.
            #[inline(always)]
            #[must_use]
            pub fn all(self) -> bool {
                all(self)
            }

            /// Whether some component is true.
            #[inline(always)]
            #[must_use]
            pub fn any(self) -> bool {
                any(self)
            }

            /// The components as bits, with `x` in the lowest.
            #[inline]
            #[must_use]
            pub const fn bitmask(self) -> u32 {
                0 $(| ((self.$field as u32) << $index))*
            }
        }
    };
}
for_each_vector!(basics);

macro_rules! axes {
    ($V:ident $n:tt: $($field:ident $with:ident $AXIS:ident $NEG_AXIS:ident)*) => {
        impl<T: Scalar> $V<T> {
            $(
                /// The unit vector along this axis.
                pub const $AXIS: Self = Self::ZERO.$with(T::ONE);
            )*
            /// The unit vectors along all axes.
            pub const AXES: [Self; $n] = [$(Self::$AXIS),*];

            $(
                /// A copy with this component replaced.
                #[inline(always)]
                #[must_use]
                pub const fn $with(self, $field: T) -> Self {
                    Self { $field, ..self }
                }
            )*
        }

        impl<T: Signed + Scalar> $V<T> {$(
            /// The unit vector against this axis.
            pub const $NEG_AXIS: Self = Self::ZERO.$with(T::NEG_ONE);
        )*}
    };
}

axes! { Vec2 2: x with_x X NEG_X  y with_y Y NEG_Y }
axes! { Vec3 3: x with_x X NEG_X  y with_y Y NEG_Y  z with_z Z NEG_Z }
axes! { Vec4 4: x with_x X NEG_X  y with_y Y NEG_Y  z with_z Z NEG_Z  w with_w W NEG_W }

impl<T: Scalar> Vec2<T> {
    /// Appends a third component.
    #[cfg_attr(ferroshade_gpu, intrinsic(construct))]
    #[inline]
    #[must_use]
    pub const fn extend(self, z: T) -> Vec3<T> {
        Vec3::new(self.x, self.y, z)
    }
}

impl<T: Scalar> Vec3<T> {
    /// Appends a fourth component.
    #[cfg_attr(ferroshade_gpu, intrinsic(construct))]
    #[inline]
    #[must_use]
    pub const fn extend(self, w: T) -> Vec4<T> {
        Vec4::new(self.x, self.y, self.z, w)
    }

    /// Drops the last component.
    #[inline(always)]
    #[must_use]
    pub const fn truncate(self) -> Vec2<T> {
        self.xy()
    }
}

impl<T: Scalar> Vec4<T> {
    /// Drops the last component.
    #[inline(always)]
    #[must_use]
    pub const fn truncate(self) -> Vec3<T> {
        self.xyz()
    }

    /// A colour without its alpha.
    #[inline(always)]
    #[must_use]
    pub const fn rgb(self) -> Vec3<T> {
        self.xyz()
    }
}
