//! Parallel algorithms for [Ferroshade](ferroshade)'s buffers, on your own types.
//!
//! ```
//! use ferroshade::{Gpu, prelude::*};
//! use ferroshade_algorithms::{sort_by_key, sum};
//!
//! # fn main() -> Result<(), ferroshade::Error> {
//! let gpu = Gpu::new()?;
//! let values = gpu.storage(&[1.0, 2.0, 3.0])?;
//! let squares = gpu.submit(|commands| sum!(commands, &values, |x: f32| x * x))?;
//! assert_eq!(squares.read()?, 14.0);
//!
//! let (mut points, eye) = (gpu.storage(&[Vec3f::X, Vec3f::Y])?, Vec3f::Y);
//! gpu.submit(|commands| sort_by_key!(commands, &mut points, |p: Vec3f| p.distance(eye), eye: Vec3f))?;
//! assert_eq!(points.read()?, [Vec3f::Y, Vec3f::X]);
//! # Ok(())
//! # }
//! ```
//!
//! Each algorithm records into the [`Commands`] that it is given, and gives a
//! `Result`. One that takes a closure is a macro, which makes its shaders while your crate builds.
//!
//! # Closures
//!
//! - A closure is shader code, and may call whatever a shader can.
//! - Each parameter has its type written out, as a value or a reference: `|p: &Particle|`.
//! - The result has the type of the first parameter, unless it is written: `|p: Particle| -> f32 { p.mass }`.
//!   That of a predicate, a key or a bin need not be.
//! - The variables that it captures follow it, each with its type: `eye: Vec3f`, or
//!   `eye: Vec3f = camera.eye`. They are copied into a uniform, so a new value compiles nothing.
//!
//! # Errors
//!
//! Buffers whose lengths do not fit each other are an [`Error::Length`], and
//! nothing is recorded. Any error of [`Commands::run`] is passed on.

#![expect(
    clippy::type_complexity,
    reason = "the type of an entry names all its arguments"
)]

#[doc(hidden)]
mod closure;
mod expand;
mod filter;
#[doc(hidden)]
mod fold;
mod histogram;
#[doc(hidden)]
mod key;
mod lanes;
mod map;
mod matmul;
mod memory;
mod reduce;
mod scan;
mod sort;

use ferroshade::{Commands, ComputeShader, Entry, Error};
pub use filter::{Instanced, count_instances, count_workgroups};
pub use map::fill;
pub use matmul::{MatrixElement, matmul};
pub use memory::release_memory;
pub use sort::{RadixKey, sort, sort_pairs};

/// Records a dispatch of `entry`, whose pipeline is compiled the first time.
fn run<S: ComputeShader>(
    commands: &mut Commands<'_>,
    entry: &Entry<S>,
    bindings: S::Bindings<'_>,
    invocations: usize,
) -> Result<(), Error> {
    let pipeline = commands.gpu().compute_pipeline(entry)?;
    commands.run(&pipeline, bindings, invocations)
}

/// Records a kernel that writes runs, where each invocation has a share of so many items.
///
/// No dispatch may see one buffer in two ways if it writes to it. So the first entry is the instance for
/// whole shares, and the second takes the items that are left over, in arrays of one.
macro_rules! run_in_two_parts {
    ($commands:expr, $entries:expr, $len:expr, $share:expr, $kernel:ident { $($plain:ident),*; $($items:ident),* }) => {{
        let ((whole, rest), len) = ($entries, $len);
        if len >= $share {
            let bindings = $kernel::Bindings { $($plain,)* $($items: &mut $items.__arrays::<RUN>()?),* };
            crate::run($commands, whole, bindings, len / $share)?;
        }
        if len % $share > 0 {
            let bindings = $kernel::Bindings { $($plain,)* $($items: &mut $items.__arrays::<1>()?),* };
            crate::run($commands, rest, bindings, len % $share)?;
        }
        Ok(())
    }};
}
use run_in_two_parts;

mod sealed {
    pub trait Sealed {}
}

/// What the macros and the tests name. Nothing here is covered by semantic versioning.
#[doc(hidden)]
pub mod __private {
    pub use ferroshade::instantiate;

    pub use crate::closure::{Combine, Keyed, Map, Zip};
    pub use crate::filter::kernels::{mark_tiles, move_marked};
    pub use crate::filter::record as filter;
    pub use crate::fold::{ArgMax, ArgMin, Count, Custom, Max, Min, Segmented, Sum};
    pub use crate::histogram::{count_bins, record as histogram};
    pub use crate::key::Key;
    pub use crate::lanes::RUN;
    pub use crate::map::kernels::{fill_items, map_items, update_items, update_zipped, zip_items};
    pub use crate::map::{map, tabulate, update, update_with, zip};
    pub use crate::matmul::kernels::{Slab, multiply_tiles};
    pub use crate::reduce::kernels::{reduce_tiles, reduce_totals};
    pub use crate::reduce::{record as reduce, to_new_buffer};
    pub use crate::scan::kernels::{scan_in_place, scan_items, scan_tiles, scan_totals};
    pub use crate::scan::{in_place as scan, to_other as scan_to};
    pub use crate::sort::by_key as sort_by_key;
    pub use crate::sort::kernels::{Pass, count_digits, gather, scatter_digits, write_keys};
}
