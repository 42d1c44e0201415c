//! Keeps the variables and labels of a macro apart from those of its caller.
//!
//! Each name has a context: zero if no macro wrote it, or else a number that stands for an expansion
//! and for the context that the name had in the macro's body. The number is a suffix of the name.

use std::sync::atomic::{AtomicU32, Ordering};

use proc_macro2::Ident;

use super::token::is_keyword;
use crate::name::{Map, Name};

const SUFFIX: &str = "__hygiene";

/// The latest context. What one conversion has expanded may be the input of another.
static COUNT: AtomicU32 = AtomicU32::new(0);

/// The contexts that have been made.
#[derive(Default)]
pub struct Contexts {
    /// For each macro, the contexts of its expansions in rising order, each with the one it came from.
    by_macro: Map<u32, Vec<(u32, u32)>>,
}

/// Gives the names that one expansion writes their contexts.
pub struct Marker<'a> {
    /// What `$crate` stands for.
    pub krate: Name,
    made: &'a mut Vec<(u32, u32)>,
    /// Where those of this expansion start in `made`.
    first: usize,
}

impl Contexts {
    pub(super) fn expansion(&mut self, definition: u32, krate: Name) -> Marker<'_> {
        let made = self.by_macro.entry(definition).or_default();
        Marker {
            krate,
            first: made.len(),
            made,
        }
    }

    /// Each context that the macro `definition` has made, with the one that it came from.
    pub fn made_by(&mut self, definition: u32) -> Vec<(u32, u32)> {
        self.by_macro.remove(&definition).unwrap_or_default()
    }
}

impl Marker<'_> {
    /// `ident` as this expansion writes it.
    pub fn mark(&mut self, ident: &Ident) -> Ident {
        let text = ident.to_string();
        // syn has to recognise these words, and none of them is a variable that could be confused.
        if is_keyword(&text) || matches!(&*text, "macro_rules" | "$crate") {
            return ident.clone();
        }
        let (name, before) = split_hygiene(&text);
        let known = self.made[self.first..].iter().find(|made| made.1 == before);
        let context = known.map(|made| made.0).unwrap_or_else(|| {
            let context = COUNT.fetch_add(1, Ordering::Relaxed) + 1;
            self.made.push((context, before));
            context
        });
        respelt(ident, &format!("{name}{SUFFIX}{context}"))
    }
}

fn respelt(ident: &Ident, text: &str) -> Ident {
    match text.strip_prefix("r#") {
        Some(raw) => Ident::new_raw(raw, ident.span()),
        None => Ident::new(text, ident.span()),
    }
}

/// The plain name, and its context.
pub fn split_hygiene(text: &str) -> (&str, u32) {
    if text.len() > SUFFIX.len()
        && let Some((name, digits)) = text.rsplit_once(SUFFIX)
        && let Ok(context) = digits.parse()
    {
        return (name, context);
    }
    (text, 0)
}

/// `ident` as the user spelt it.
pub fn unmarked(ident: Ident) -> Ident {
    match split_hygiene(&ident.to_string()) {
        (_, 0) => ident,
        (name, _) => respelt(&ident, name),
    }
}
