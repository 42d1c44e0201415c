//! Published crates, called from shaders as their own docs call them. `docs/crates.md` lists more.

mod data;
mod hashes;
mod maths;
mod random;
