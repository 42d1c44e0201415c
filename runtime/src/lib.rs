//! GPU shaders in ordinary Rust, checked at build time and run through wgpu.
