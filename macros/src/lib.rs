//! The macros of Ferroshade. Use them through the `ferroshade` crate.

use proc_macro::TokenStream;

/// Makes a function, struct, enum, constant or inline module usable in shaders.
///
/// The item stays ordinary Rust. Each entry point in it (a function with `#[compute(..)]`,
/// `#[vertex]` or `#[fragment]`) is translated to WGSL, validated, and given a module of its own
/// name that holds `WGSL` and the typed host interface. A module also gets a `WGSL` constant with
/// its public functions that are not generic and take plain values.
///
/// Marked items use each other through plain paths and `use`, across files and crates. Inside a
/// marked module, items need no mark of their own, and `#[cpu_only]` leaves one out.
///
/// Where Ferroshade is reached through another crate, give its path:
/// `#[shader(crate = engine::ferroshade)]`.
#[proc_macro_attribute]
pub fn shader(arguments: TokenStream, item: TokenStream) -> TokenStream {
    ferroshade_compiler::shader(arguments.into(), item.into()).into()
}

/// Finishes a `#[shader]` item once the items that it names have been fetched.
#[doc(hidden)]
#[proc_macro]
pub fn link(input: TokenStream) -> TokenStream {
    ferroshade_compiler::link(input.into()).into()
}
