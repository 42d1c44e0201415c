//! Linking: how one `#[shader]` gets the code of the others.
//!
//! A macro sees only its own tokens, so rustc is made to do the fetching. Every marked item
//! exports a hidden macro under its own name, which `use` therefore imports along with it. A unit
//! that names something outside itself calls those macros one through another. Each appends a
//! [`Bundle`] with its item and all that the item depends on, and the last calls `link!`, which
//! then has the whole program.
//!
//! Every such macro takes `scope {next macro} {its arguments} bundles..`.

mod assumptions;
mod bundle;
mod export;
mod fetch;
mod plan;
mod surroundings;
mod unit;

pub use assumptions::confirmations;
pub use bundle::{Bundle, Target, text};
pub use export::{exports, relay};
pub use fetch::Fetcher;
pub use plan::{Group, Plan, Request};
use proc_macro2::{Ident, Span};
pub use surroundings::hints_at;
pub use unit::{Hint, Link, Unit};

/// `name` as an identifier, raw if it is a keyword.
pub fn ident(name: &str, span: Span) -> Ident {
    let is_plain = matches!(name, "self" | "super" | "crate" | "Self" | "_")
        || name != "gen" && syn::parse_str::<Ident>(name).is_ok();
    if is_plain {
        Ident::new(name, span)
    } else {
        Ident::new_raw(name, span)
    }
}
