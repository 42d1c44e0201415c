//! The macros: `#[shader]`, `instantiate!`, `import_wgsl!`, and the hidden `link!` that finishes what
//! they could not.

mod additions;
mod arguments;
mod attribute;
mod configure;
mod editor;
mod host;
mod import;
mod instantiate;
mod late;
mod outline;
mod reemit;
mod reload;
mod report;

pub use attribute::shader;
pub use import::import_wgsl;
pub use instantiate::instances;
pub use late::link;
