//! The Rust to WGSL compiler of Ferroshade.
