//! Tests that run inside a browser. `run.js` calls each export, and `../tests` starts the browser.
//!
//! A name begins with `webgpu_`, `webgl_` or `any_`, for the browsers that it runs in.

#![cfg(target_family = "wasm")]

mod algorithms;
mod checked;
mod compute;
mod device;
mod manual;
mod page;
mod render;
mod renderer;
mod textures;
