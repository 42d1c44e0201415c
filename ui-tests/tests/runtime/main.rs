//! The runtime, used as a program uses it, on a real adapter.

mod bad_input;
mod buffers;
mod compute;
mod generated;
mod groups;
mod interface;
mod interop;
mod layout;
mod process;
mod render;
mod support;
mod textures;
mod vertices;
#[cfg(target_os = "linux")]
mod window;
