//! Interned names, and hash maps that are quick in an unoptimised build.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasherDefault, Hasher};
use std::sync::{Mutex, PoisonError};

/// An identifier or other short text. Those of the libraries point into the compiler's own image.
pub type Name = &'static str;

/// A hash map whose order is the same on every run.
pub type Map<K, V> = HashMap<K, V, BuildHasherDefault<Mixer>>;

/// A hash set whose order is the same on every run.
pub type Set<K> = HashSet<K, BuildHasherDefault<Mixer>>;

/// Gives the one lasting copy of `text`. An editor that expands a macro again and again therefore
/// keeps each distinct name once.
pub fn intern(text: &str) -> Name {
    static NAMES: Mutex<Set<Name>> = Mutex::new(Set::with_hasher(BuildHasherDefault::new()));
    let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(name) = names.get(text) {
        return name;
    }
    let name: Name = Box::leak(text.into());
    names.insert(name);
    name
}

/// A multiplicative hasher. Macros are built without optimisation, where the standard hasher
/// would take a large share of the time.
#[derive(Default)]
pub struct Mixer(u64);

impl Hasher for Mixer {
    fn finish(&self) -> u64 {
        self.0 ^ (self.0 >> 29)
    }

    fn write(&mut self, mut bytes: &[u8]) {
        let mut word = 0u64;
        while let [byte, rest @ ..] = bytes {
            word = word.rotate_left(7) ^ *byte as u64;
            bytes = rest;
        }
        self.write_u64(word);
    }

    fn write_u32(&mut self, value: u32) {
        self.write_u64(value as u64);
    }

    fn write_u64(&mut self, value: u64) {
        self.0 = (self.0.rotate_left(5) ^ value).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }

    fn write_usize(&mut self, value: usize) {
        self.write_u64(value as u64);
    }
}
