//! The two macros: `#[shader]`, and the hidden `link!` that finishes what it could not.

mod additions;
mod arguments;
mod attribute;
mod configure;
mod editor;
mod host;
mod late;
mod outline;
mod reemit;
mod report;

pub use attribute::shader;
pub use late::link;
