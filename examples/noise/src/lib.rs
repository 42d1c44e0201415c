//! Random numbers and noise: an ordinary crate, which other crates call from their shaders and
//! from their host code alike.

mod noise;
mod rng;

pub use noise::{fractal_noise, gradient_noise};
pub use rng::{Rng, hash};
