//! Programs in plain Rust that must give on the GPU the values that they give under rustc.
//!
//! | Folder | What it holds |
//! |---|---|
//! | `basics` | everyday statements, expressions and items |
//! | `traps` | code that a word-for-word translation turns into a wrong value or invalid WGSL |
//! | `idioms` | patterns, enums, generics, traits, closures, iterators and standard methods |
//! | `programs` | longer programs that mix these |
//! | `language` | each feature in its general form, and in combination with the others |
//! | `corners` | rules of the language that a shortcut in the compiler is likely to forget |
//! | `scalars` | the scalars that WGSL lacks, and the plain forms of `unsafe` |
//! | `regressions` | one program for each kind of fault that was found in the compiler |
//!
//! The programs spell things in odd ways on purpose, so each allows the lints that it provokes.

// Most import the prelude without using it, to show that its names do not disturb theirs.
#![allow(unused_imports, clippy::manual_is_multiple_of)]

mod basics;
mod corners;
mod idioms;
mod language;
mod programs;
mod regressions;
mod scalars;
mod traps;
