//! Shaders that run on the CPU.

#![forbid(unsafe_code)]

mod crates;
mod dispatch;
mod failures;
mod fragments;
mod kernels;
mod places;
mod races;
mod references;
mod subgroups;
mod support;
