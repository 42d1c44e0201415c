//! WGSL's built-in functions that need nothing but their arguments.

mod bits;
mod componentwise;
mod geometry;
mod logical;
mod pack;

pub use bits::*;
pub use componentwise::*;
pub use geometry::*;
pub use logical::*;
pub use pack::*;
