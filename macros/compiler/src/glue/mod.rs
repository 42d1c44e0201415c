//! Generates the host side of shader items.
//!
//! Everything here works from syntax alone, since a type may live in another crate, and leaves the
//! rest to traits of the runtime. It reports no errors: each impl is conditional on the types that it
//! mentions, so an item that the compiler refuses, or a struct that holds a closure, costs no second
//! error. What needs wgpu is wrapped in the runtime's `gpu!` macro, which drops it without the
//! feature.

mod bind_group;
mod compiled;
mod data;
mod generic;
mod module;
mod resource;
mod tail;

pub use compiled::compiled;
use ferroshade_syntax::marks::{self, Mark};
pub use generic::instance_module;
pub use module::entry_module;
use proc_macro2::TokenStream;
use syn::Item;

/// What is placed beside a struct or an enum.
pub fn for_item(krate: &TokenStream, item: &Item) -> TokenStream {
    let generated = match item {
        Item::Struct(item) if marks::has(&item.attrs, Mark::BindGroup) => {
            Some(bind_group::generate(krate, item))
        }
        Item::Struct(item) => {
            let impls = [data::for_struct(krate, item), tail::generate(krate, item)];
            Some(impls.into_iter().flatten().collect())
        }
        Item::Enum(item) => data::for_enum(krate, item),
        _ => None,
    };
    generated.unwrap_or_default()
}
