//! What vectors have on the host only: printing, and casts to and from bytes.

use std::fmt::{self, Debug, Display, Formatter};

use super::{Vec2, Vec3, Vec4};

macro_rules! host_traits {
    ($V:ident $n:tt x 0 $($field:ident $index:tt)*) => {
        impl<T: Debug> Debug for $V<T> {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                f.debug_tuple(stringify!($V)).field(&self.x)$(.field(&self.$field))*.finish()
            }
        }

        /// Prints `[x, y, …]`. A precision or width applies to each component.
        impl<T: Display> Display for $V<T> {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                f.write_str("[")?;
                self.x.fmt(f)?;
                $(
                    f.write_str(", ")?;
                    self.$field.fmt(f)?;
                )*
                f.write_str("]")
            }
        }

        // SAFETY: every field is a `T`, for which zero is valid.
        unsafe impl<T: bytemuck::Zeroable> bytemuck::Zeroable for $V<T> {}
        // SAFETY: the struct is `repr(C)` and its fields are of one `Pod` type, so it has no padding.
        unsafe impl<T: bytemuck::Pod> bytemuck::Pod for $V<T> {}
    };
}
for_each_vector!(host_traits);
