//! What matrices have on the host only: casts to and from bytes.
//!
//! These are the host's bytes. In a buffer a column of three is padded to four.

use super::*;

macro_rules! host_traits {
    ($M:ident $($rest:tt)*) => {
        // SAFETY: every field is a vector of `T`, for which zero is valid.
        unsafe impl<T: bytemuck::Zeroable> bytemuck::Zeroable for $M<T> {}
        // SAFETY: the struct is `repr(C)` and its fields are of one `Pod` type, so it has no padding.
        unsafe impl<T: bytemuck::Pod> bytemuck::Pod for $M<T> {}
    };
}
for_each_matrix!(host_traits);
