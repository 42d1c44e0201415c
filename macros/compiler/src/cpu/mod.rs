//! Generates the code that runs shaders on the CPU.

mod module;
mod params;
mod structs;

pub use module::{Items, entry_items};
pub use structs::for_item;
