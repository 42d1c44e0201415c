//! The Rust to WGSL compiler of Ferroshade. It has no stable interface: use the `ferroshade` crate.

#![allow(dead_code)]

pub mod check;
mod cpu;
mod expand;
mod glue;

pub use expand::shader;
