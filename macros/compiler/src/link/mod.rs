//! Linking: how a shader gets a marked item that no file shows, or finds one from such a place.
//!
//! Every marked item exports a hidden macro under its own name, which `use` therefore imports along
//! with it. Calling that macro through a path tells `link!` which item the path leads to. The item's
//! code comes from its file, or else from what its own expansion has kept with its crate.

mod assumptions;
mod export;
mod fetch;
mod inherent;
mod plan;

use std::sync::Mutex;

pub use assumptions::confirmations;
pub use export::{EXPORTED, carry, export};
use ferroshade_syntax::name::{Map, Name, intern};
pub use fetch::{Request, Wanted, later, text};
pub use inherent::Absent;
pub use plan::Plan;
use proc_macro2::{Ident, Span};

use crate::source::{invocation, locked};

/// How many times this process has asked about `text` before. It tells apart what separate
/// expansions make of the same tokens.
pub fn occurrence(text: &str) -> u32 {
    static SEEN: Mutex<Option<Map<Name, u32>>> = Mutex::new(None);
    let mut seen = locked(&SEEN);
    let count = seen
        .get_or_insert_default()
        .entry(intern(text))
        .or_default();
    std::mem::replace(count, *count + 1)
}

/// A name that nothing else has, in this crate or in one that a glob imports from.
pub fn fresh() -> Ident {
    let krate = [
        invocation::values("--crate-name").pop(),
        invocation::codegen("metadata"),
    ];
    let krate = krate
        .map(Option::unwrap_or_default)
        .concat()
        .replace(|it: char| !it.is_alphanumeric(), "");
    quote::format_ident!("__ferroshade_{krate}_{}", occurrence(""))
}

/// `name` as an identifier, raw if it is a keyword.
pub fn ident(name: &str, span: Span) -> Ident {
    #[rustfmt::skip]
    const KEYWORDS: &[&str] = &[
        "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn",
        "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let",
        "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return",
        "static", "struct", "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use",
        "virtual", "where", "while", "yield",
    ];
    if KEYWORDS.binary_search(&name).is_ok() {
        Ident::new_raw(name, span)
    } else {
        Ident::new(name, span)
    }
}
