//! The two libraries, as the build script encoded them.

use std::sync::OnceLock;

use ferroshade_syntax::ast::Item;
use ferroshade_syntax::codec::{Codec, Reader};

/// The items of our stand-in for `core`.
pub fn core() -> &'static [Item] {
    static ITEMS: OnceLock<Vec<Item>> = OnceLock::new();
    ITEMS.get_or_init(|| decode(include_str!(concat!(env!("OUT_DIR"), "/core"))))
}

/// The items of `ferroshade-std`.
pub fn prelude() -> &'static [Item] {
    static ITEMS: OnceLock<Vec<Item>> = OnceLock::new();
    ITEMS.get_or_init(|| decode(include_str!(concat!(env!("OUT_DIR"), "/prelude"))))
}

fn decode(text: &'static str) -> Vec<Item> {
    Vec::decode(&mut Reader::lazy(text))
}
