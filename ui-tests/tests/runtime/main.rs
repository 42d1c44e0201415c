//! The runtime, used as a program uses it, on a real adapter.

mod attributes;
mod bad_input;
mod buffers;
mod checked;
mod compute;
mod copies;
mod device;
mod formats;
mod generated;
mod generic;
mod groups;
mod immediates;
mod interface;
mod interop;
mod large;
mod layout;
mod passes;
mod primitives;
mod process;
mod render;
mod scalars;
mod slices;
mod stages;
mod support;
mod tables;
mod textures;
mod transfers;
mod vertices;
mod views;
mod waiting;
#[cfg(target_os = "linux")]
mod window;
