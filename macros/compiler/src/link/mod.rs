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
mod cycles;
mod export;
mod fetch;
mod inherent;
mod plan;
mod scan;
mod surroundings;

use std::sync::{Mutex, PoisonError};

pub use assumptions::confirmations;
pub use bundle::{Bundle, Target, text};
pub use export::{exports, relay};
use ferroshade_syntax::name::{Map, Name, intern};
pub use fetch::Fetcher;
pub use inherent::Absent;
pub use plan::{Group, Plan, Request};
use proc_macro2::{Ident, Span};

/// How many times this process has asked about `text`, this time included. It keeps apart the names
/// that separate expansions make.
pub fn occurrence(text: &str) -> u32 {
    static SEEN: Mutex<Option<Map<Name, u32>>> = Mutex::new(None);
    let mut seen = SEEN.lock().unwrap_or_else(PoisonError::into_inner);
    let count = seen
        .get_or_insert_default()
        .entry(intern(text))
        .or_default();
    *count += 1;
    *count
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
