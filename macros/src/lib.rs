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

/// Makes a module of a WGSL file's functions, structs, constants and entry points, under their own names.
///
/// ```text
/// ferroshade::import_wgsl!(pub mod lamps = "lamps.wgsl");
/// ```
///
/// The path starts from the folder of the file that it is written in, and an edit of the WGSL rebuilds
/// the crate. The module is an ordinary `#[shader] mod`: shaders and host code can both call its
/// functions, which have WGSL's meaning on the CPU too. A function takes the module-scope variables
/// that it uses by reference after its own parameters, and then its overrides, each in the order of
/// the file.
///
/// Attributes may stand before `pub mod`. Where Ferroshade is reached through another crate, start with
/// its path: `import_wgsl!(crate = engine::ferroshade, mod lamps = "lamps.wgsl")`.
#[proc_macro]
pub fn import_wgsl(input: TokenStream) -> TokenStream {
    ferroshade_compiler::import_wgsl(input.into()).into()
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
