//! The size of a dispatch.

use crate::Error;
use crate::prelude::{Vec2u, Vec3u};

/// How many invocations to run: an integer, `[w, h]`, `[w, h, d]`, a `Vec2u` or a `Vec3u`.
///
/// The count is rounded up to whole workgroups, so a shader has to check its own index.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a count of invocations",
    note = "pass an integer such as `x.len()`, or `[width, height]` or `[width, height, depth]`"
)]
pub trait Invocations: sealed::Extent {}

impl<T: sealed::Extent> Invocations for T {}

pub(crate) mod sealed {
    use crate::Error;

    pub trait Extent {
        /// The invocations along x, y and z.
        fn extent(self) -> Result<[u32; 3], Error>;
    }
}

/// The whole workgroups of `size` that cover `invocations`. No size may be 0.
pub(crate) fn workgroups(invocations: [u32; 3], size: [u32; 3]) -> [u32; 3] {
    [0, 1, 2].map(|axis| invocations[axis].div_ceil(size[axis]))
}

fn axis(count: i128) -> Result<u32, Error> {
    let count = u64::try_from(count)
        .map_err(|_| Error::invalid(format!("the count of invocations, {count}, is negative")))?;
    Error::check_limit("invocations along one axis", count, u32::MAX)?;
    Ok(count as u32)
}

macro_rules! counts {
    ($($T:ty)*) => {$(
        impl sealed::Extent for $T {
            fn extent(self) -> Result<[u32; 3], Error> {
                [self, 1, 1].extent()
            }
        }

        impl sealed::Extent for [$T; 2] {
            fn extent(self) -> Result<[u32; 3], Error> {
                [self[0], self[1], 1].extent()
            }
        }

        impl sealed::Extent for [$T; 3] {
            fn extent(self) -> Result<[u32; 3], Error> {
                let [x, y, z] = self.map(|count| count as i128);
                Ok([axis(x)?, axis(y)?, axis(z)?])
            }
        }
    )*};
}

// `i32` is here because it is the type that an integer literal falls back to.
counts!(i32 u32 u64 usize);

impl sealed::Extent for Vec2u {
    fn extent(self) -> Result<[u32; 3], Error> {
        Ok([self.x, self.y, 1])
    }
}

impl sealed::Extent for Vec3u {
    fn extent(self) -> Result<[u32; 3], Error> {
        Ok([self.x, self.y, self.z])
    }
}
