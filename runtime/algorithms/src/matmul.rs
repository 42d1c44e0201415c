//! The product of two matrices.

use ferroshade::__private::check_length;
use ferroshade::num::{Float, Scalar};
use ferroshade::prelude::*;
use ferroshade::{Commands, Element, Entry, Error, StorageBuffer, instantiate};

use crate::memory::Slot;
use crate::run;
use crate::sealed::Sealed;
use kernels::{LANES, Slab, TILE, multiply_tiles};

/// How many terms of each sum one dispatch adds, so that no driver stops it for taking too long.
const MOST_TERMS: usize = 1 << 15;

#[shader]
#[doc(hidden)]
pub mod kernels {
    use ferroshade::num::{Float, Scalar};
    use ferroshade::prelude::*;

    use crate::lanes::unrolled;

    /// A workgroup is a square of lanes, each of which makes four rows of four elements.
    const SIDE: usize = 16;
    pub(super) const LANES: usize = SIDE * SIDE;
    pub(super) const TILE: usize = 4 * SIDE;

    /// The sizes of the matrices, and which terms of each sum are to be added.
    pub struct Slab {
        pub rows: usize,
        pub inner: usize,
        pub columns: usize,
        pub start: usize,
        pub end: usize,
    }

    fn four(element: impl Fn(usize) -> f32) -> Vec4f {
        vec4(element(0), element(1), element(2), element(3))
    }

    /// Makes one tile of the product in each workgroup, from tiles of the factors that its lanes load together.
    #[compute(workgroup_size(LANES))]
    pub fn multiply_tiles<T: Float + Scalar>(
        #[builtin(workgroup_index)] tile: usize,
        #[builtin(local_invocation_index)] lane: usize,
        #[workgroup] of_left: &mut [Vec4f; LANES],
        #[workgroup] of_right: &mut [Vec4f; LANES],
        #[uniform] slab: &Slab,
        #[storage] left: &[T],
        #[storage] right: &[T],
        #[storage] product: &mut [T],
    ) {
        let Slab {
            rows,
            inner,
            columns,
            start,
            end,
        } = *slab;
        let (y, x, across) = (lane / SIDE, lane % SIDE, columns.div_ceil(TILE));
        let (row, column) = (tile / across * TILE + 4 * y, tile % across * TILE + 4 * x);
        let (mut sums, mut term) = ([Vec4f::ZERO; 4], start);
        loop {
            of_left[lane] = four(|i| match (row + i < rows) & (term + x < end) {
                true => left[(row + i) * inner + term + x].to_f32(),
                false => 0.0,
            });
            of_right[lane] = four(|j| match (term + y < end) & (column + j < columns) {
                true => right[(term + y) * columns + column + j].to_f32(),
                false => 0.0,
            });
            workgroup_barrier();
            unrolled::<SIDE>(|k| {
                let (a, b) = (of_left[y * SIDE + k], of_right[k * SIDE + x]);
                unrolled::<4>(|i| sums[i] += a[i] * b);
            });
            workgroup_barrier();
            term += SIDE;
            if term >= end {
                break;
            }
        }
        unrolled::<16>(|element| {
            let (i, j) = (element / 4, element % 4);
            if (row + i < rows) & (column + j < columns) {
                let place = (row + i) * columns + column + j;
                let earlier = if start > 0 {
                    product[place].to_f32()
                } else {
                    0.0
                };
                product[place] = T::from_f32(earlier + sums[i][j]);
            }
        });
    }
}

instantiate! {
    /// Public for the sake of [`MatrixElement`].
    pub multiply_f32 = multiply_tiles::<f32>;
    pub multiply_f16 = multiply_tiles::<f16>;
}

/// What [`matmul`] takes: `f32`, or `f16` on a device that has it.
pub trait MatrixElement: Float + Scalar + Element + Sealed {
    #[doc(hidden)]
    type Instance: multiply_tiles::Instance<Self>;
    #[doc(hidden)]
    const ENTRY: Entry<multiply_tiles::Shader<Self::Instance, Self>>;
}

impl MatrixElement for f32 {
    type Instance = multiply_f32::Instance;
    const ENTRY: Entry<multiply_f32::Shader> = multiply_f32::ENTRY;
}

impl Sealed for f16 {}
impl MatrixElement for f16 {
    type Instance = multiply_f16::Instance;
    const ENTRY: Entry<multiply_f16::Shader> = multiply_f16::ENTRY;
}

/// Multiplies `left`, of `rows` × `inner` elements, by `right`, of `inner` × `columns`.
///
/// All three matrices are stored row by row. The sums are made in `f32`.
///
/// ```
/// # use ferroshade_algorithms::matmul;
/// # fn main() -> Result<(), ferroshade::Error> {
/// # let gpu = ferroshade::Gpu::new()?;
/// let (left, right) = (gpu.storage(&[1.0f32, 2.0, 3.0, 4.0])?, gpu.storage(&[10.0, 1.0])?);
/// let mut product = gpu.storage_zeroed(2)?;
/// gpu.submit(|commands| matmul(commands, &left, &right, &mut product, [2, 2, 1]))?;
/// assert_eq!(product.read()?, [12.0, 34.0]);
/// # Ok(())
/// # }
/// ```
///
/// # Errors
/// If the device lacks `f16` for that type; see also [the crate's](crate#errors).
pub fn matmul<T: MatrixElement>(
    commands: &mut Commands<'_>,
    left: &StorageBuffer<[T]>,
    right: &StorageBuffer<[T]>,
    product: &mut StorageBuffer<[T]>,
    [rows, inner, columns]: [usize; 3],
) -> Result<(), Error> {
    check_length("the left matrix", rows.saturating_mul(inner), left.len())?;
    check_length(
        "the right matrix",
        inner.saturating_mul(columns),
        right.len(),
    )?;
    check_length("the product", rows.saturating_mul(columns), product.len())?;
    if product.is_empty() {
        return Ok(());
    }
    let tiles = rows.div_ceil(TILE) * columns.div_ceil(TILE);
    for start in (0..inner.max(1)).step_by(MOST_TERMS) {
        let slab = Slab {
            rows,
            inner,
            columns,
            start,
            end: inner.min(start + MOST_TERMS),
        };
        let bindings = multiply_tiles::Bindings {
            slab: &Slot::Settings.uniform(commands, &slab)?,
            left,
            right,
            product,
        };
        run(commands, &T::ENTRY, bindings, tiles * LANES)?;
    }
    Ok(())
}
