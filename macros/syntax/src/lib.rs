//! The front end of the Ferroshade compiler: tokens in, a syntax tree out.
//!
//! It is a crate of its own because the compiler's build script uses it too, to parse the shader
//! libraries once instead of on every expansion. It has no stable interface.

pub mod ast;
pub mod cfg;
pub mod codec;
pub mod convert;
pub mod format;
pub mod macro_rules;
pub mod marks;
pub mod name;
pub mod pin;
pub mod suggest;
pub mod text;
pub mod tokens;
pub mod vocabulary;
