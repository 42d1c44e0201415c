//! What one `#[shader]` attribute knows, and how that reaches the others where no file shows it.

use std::sync::Mutex;

use ferroshade_syntax::ast::{INSTANCE, Item};
use ferroshade_syntax::codec::{Codec, Reader};
use ferroshade_syntax::name::{Map, Name, intern};

use crate::source::{Crate, File, locked};

ferroshade_syntax::encodable! {
    /// The code under one `#[shader]`.
    pub struct Unit {
        /// Tells it from every other unit of its crate. That of a site is the site's.
        pub id: Name,
        pub items: Vec<Item>,
        /// The id of the site of the macro that wrote it, if a file shows that.
        pub within: Option<Name>,
    }

    /// A marked item, or an item in a marked module, that rustc has found a path to lead to.
    pub struct Target {
        pub krate: Name,
        pub unit: Name,
        /// The names from the marked item down.
        pub path: Vec<Name>,
    }
}

/// `value` as text.
pub fn encoded(value: &impl Codec) -> Name {
    let mut text = String::new();
    value.encode(&mut text);
    text.leak()
}

impl Unit {
    /// A unit with no crate around it.
    pub fn alone(items: Vec<Item>) -> Unit {
        Unit {
            id: "",
            items,
            within: None,
        }
    }

    /// Whether it is that of a call of `instantiate!`.
    pub fn has_instances(&self) -> bool {
        self.items.iter().any(|it| it.name.starts_with(INSTANCE))
    }

    /// The key by which a crate keeps the unit `id`.
    pub fn key(id: &str) -> Name {
        intern(&format!("unit {id}"))
    }

    /// What it keeps there. The unit has so many `spans`, and starts on a line of a file.
    pub fn kept(&self, spans: u32, (file, line): (Name, u32)) -> Name {
        let mut text = encoded(&(spans, (file, line))).to_owned();
        self.encode(&mut text);
        text.leak()
    }

    /// The unit `id` that `krate` keeps.
    pub fn find(krate: &Crate, id: Name) -> Option<&'static Unit> {
        static DECODED: Mutex<Option<Map<(Name, Name), &'static Unit>>> = Mutex::new(None);
        let text = *locked(&krate.linked).get(Unit::key(id))?;
        let decode = || {
            let mut reader = Reader::new(text, 0);
            let (spans, (file, line)): (u32, (Name, u32)) = Codec::decode(&mut reader);
            reader.first_span = File::reserve(file, line as usize, spans).start;
            &*Box::leak(Box::new(Unit::decode(&mut reader)))
        };
        let mut decoded = locked(&DECODED);
        Some(
            *decoded
                .get_or_insert_default()
                .entry((krate.id, id))
                .or_insert_with(decode),
        )
    }
}
