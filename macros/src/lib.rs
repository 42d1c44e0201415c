//! The macros of Ferroshade. Use them through the `ferroshade` crate.

use proc_macro::TokenStream;

/// Marks an entry point, a type that a shader shares with the host, or an inline module of those.
///
/// The item stays ordinary Rust. Each entry point in it (a function with `#[compute(..)]`,
/// `#[vertex]` or `#[fragment]`) is translated to WGSL, validated, and given a module of its own
/// name that holds `WGSL` and the typed host interface. A module also gets a `WGSL` constant with
/// its public functions that are not generic and take plain values. A generic entry point is
/// translated for each instance that `instantiate!` makes of it.
///
/// A shader calls any Rust that its crate can name, with no mark: other modules, other files and
/// dependencies. A type needs the mark to go into a buffer, a vertex or a varying. In a marked
/// module, items need none of their own, and `#[cpu_only]` leaves a function out of its `WGSL`.
///
/// Where Ferroshade is reached through another crate, give its path:
/// `#[shader(crate = engine::ferroshade)]`.
#[proc_macro_attribute]
pub fn shader(arguments: TokenStream, item: TokenStream) -> TokenStream {
    ferroshade_compiler::shader(arguments.into(), item.into()).into()
}

/// Does the work of `ferroshade::instantiate!`, which puts the path of its crate in front.
#[doc(hidden)]
#[proc_macro]
pub fn instances(input: TokenStream) -> TokenStream {
    ferroshade_compiler::instances(input.into()).into()
}

/// Finishes a `#[shader]` item once the items that it names have been fetched.
#[doc(hidden)]
#[proc_macro]
pub fn link(input: TokenStream) -> TokenStream {
    ferroshade_compiler::link(input.into()).into()
}
