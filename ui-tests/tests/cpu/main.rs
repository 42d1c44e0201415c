//! Shaders that run on the CPU.

#![forbid(unsafe_code, unused_mut)]

mod crates;
mod dispatch;
mod enums;
mod failures;
mod fragments;
mod holds;
mod kernels;
mod places;
mod races;
mod references;
mod subgroups;
mod support;
