//! Turns two tables into shader modules for `tests/builtins`, which runs them.
//!
//! `overloads.tsv` has a row for each overload of a WGSL built-in function. `methods.txt` has the
//! operators and methods of vectors, matrices and `f16`. A row becomes a `batch::Call`, and
//! related calls share one entry point, a `batch::Batch`, so that few shaders are compiled.

mod batch;
mod builtin;
mod method;
mod overload;
mod shape;
mod texture;

use proc_macro::TokenStream;

/// A shader and a test for each batch of `overloads.tsv`, and `BATCHES`, which lists them.
#[proc_macro]
pub fn overloads(_: TokenStream) -> TokenStream {
    let (textures, others): (Vec<_>, Vec<_>) =
        overload::all().partition(|row| row.texture().is_some());
    expand([builtin::batches(&others), texture::batches(&textures)].concat())
}

/// The same for every storage format, and for the sample type `Unfilterable`.
#[proc_macro]
pub fn formats(_: TokenStream) -> TokenStream {
    expand(texture::format_batches())
}

/// The same for `methods.txt`, and for every swizzle.
#[proc_macro]
pub fn methods(_: TokenStream) -> TokenStream {
    expand(method::batches())
}

fn expand(batches: Vec<batch::Batch>) -> TokenStream {
    let mut source: String = batches.iter().map(batch::Batch::source).collect();
    let list = join(&batches, |batch| format!("&{}::BATCH", batch.name));
    source += &format!("pub const BATCHES: &[&crate::model::Batch] = &[{list}];");
    source
        .parse()
        .expect("the generated source is made of tokens")
}

/// The items as text, with commas between them.
fn join<T>(items: impl IntoIterator<Item = T>, text: impl FnMut(T) -> String) -> String {
    items.into_iter().map(text).collect::<Vec<_>>().join(", ")
}
