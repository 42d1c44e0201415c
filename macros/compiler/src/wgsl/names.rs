//! Gives everything a WGSL name that is as near to its Rust name as WGSL allows.

use std::borrow::Cow;

use ferroshade_syntax::name::Set;

use crate::ir::Builtin;

/// The names that are in use.
pub struct Names {
    taken: Set<String>,
}

impl Names {
    /// A built-in function's name is free for the user's items unless the shader calls it.
    pub fn new(builtins: &[Builtin]) -> Names {
        Names {
            taken: builtins
                .iter()
                .map(|builtin| builtin.name().into())
                .collect(),
        }
    }

    pub fn claim(&mut self, wanted: &str) -> String {
        let wanted = with_old_characters(wanted);
        let stem = wanted.trim_start_matches('$');
        let stem = match stem.trim_start_matches('_') {
            "" => "value",
            bare if stem.starts_with("__") => bare,
            _ => stem,
        };
        let mut name = if stem.starts_with(|c: char| c.is_ascii_digit()) {
            format!("_{stem}")
        } else {
            stem.to_owned()
        };
        let (length, mut number) = (name.len(), 0);
        if is_reserved(&name) {
            name.push('_');
        }
        while self.taken.contains(&name) {
            number += 1;
            name = format!("{}_{number}", &name[..length]);
        }
        self.taken.insert(name.clone());
        name
    }

    pub fn release(&mut self, name: &str) {
        self.taken.remove(name);
    }
}

/// `name`, with its number in place of each character that is not of a widespread script.
///
/// WGSL refers to Unicode 14, and rustc to the latest, which allows more in names each year. These
/// ranges have no gap that a new character could fill.
fn with_old_characters(name: &str) -> Cow<'_, str> {
    let is_old = |c: char| match u32::from(c) {
        // Latin, Greek and Cyrillic
        0..=0x377 | 0x386..=0x38a | 0x38c | 0x38e..=0x3a1 | 0x3a3..=0x52f | 0x1d00..=0x1eff => true,
        // Hebrew, Arabic, Devanagari and Thai
        0x5d0..=0x5ea | 0x620..=0x6ff | 0x900..=0x97f | 0xe01..=0xe3a | 0xe40..=0xe59 => true,
        // Kana, ideographs and Hangul
        0x3005 | 0x3041..=0x3096 | 0x30a1..=0x30fa | 0x30fc | 0x3400..=0x9fff | 0xac00..=0xd7a3 => {
            true
        }
        _ => false,
    };
    if name.is_ascii() {
        return name.into();
    }
    let spell = |c: char| match is_old(c) {
        true => c.into(),
        false => format!("u{:x}", u32::from(c)),
    };
    name.chars().map(spell).collect()
}

/// Whether `name` is a keyword, or a type or enumerant that the text may need.
fn is_reserved(name: &str) -> bool {
    let is_shape = |prefix| {
        name.strip_prefix(prefix)
            .is_some_and(|rest: &str| rest.starts_with(['2', '3', '4']) && rest.len() <= 4)
    };
    matches!(
        name,
        "array"
            | "atomic"
            | "bool"
            | "f16"
            | "f32"
            | "i32"
            | "u32"
            | "ptr"
            | "bitcast"
            | "sampler"
            | "sampler_comparison"
    ) || matches!(
        name,
        "function"
            | "storage"
            | "uniform"
            | "workgroup"
            | "immediate"
            | "read"
            | "write"
            | "read_write"
    ) || name.starts_with("texture_")
        || is_shape("vec")
        || is_shape("mat")
        || name.len() > 1 && naga::keywords::wgsl::RESERVED.contains(&name)
}
