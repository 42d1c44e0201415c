//! Shaders use marked and plain items across modules, files and crates, and mean what they mean to
//! rustc. The libraries are under `crates/`, and the errors under `ui/linking/`.

mod configuration;
mod forms;
mod function_bodies;
mod globs;
mod imports;
mod layout;
mod libraries;
mod mutual;
mod names;
mod parts;
mod paths;
mod plain;
mod with_glam;
