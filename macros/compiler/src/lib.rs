//! The Rust to WGSL compiler of Ferroshade. It has no stable interface: use the `ferroshade` crate.
//!
//! `docs/architecture.md` describes the passes. `pipeline.rs` shows them in order.

mod blame;
pub mod check;
mod checked;
mod compile;
mod compiled;
mod cpu;
mod error;
mod expand;
mod glue;
mod ir;
mod link;
mod lower;
mod opt;
mod pipeline;
mod resolve;
mod signature;
mod source;
mod stack;
mod standalone;
mod typeck;
mod unit;
mod validate;
mod wgsl;

pub use expand::{import_wgsl, instances, link, shader};
#[cfg(any(test, feature = "inspect"))]
pub use standalone::print_after;
pub use standalone::{Shader, check_libraries, translate, translate_unchecked};
