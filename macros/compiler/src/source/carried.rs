//! What a library's macros leave in it for the crates that depend on it.
//!
//! A record is a string literal in an exported macro, which rustc keeps in the library's metadata.
//! It is found there by the run of bytes that it starts with.

use ferroshade_syntax::codec::{Codec, Reader};
use ferroshade_syntax::name::Name;

/// So long a run is found by looking at every 64th byte.
const RUN: usize = 64;
const MARK: u8 = b'~';
const HEAD: &str = concat!("ferroshade ", env!("CARGO_PKG_VERSION"), ":");

ferroshade_syntax::encodable! {
    /// One thing that a library carries.
    pub enum Record {
        /// How it was built. Where Cargo did not build it, that comes with the text of its files.
        Crate { edition: u32, options: Vec<Name>, externs: Vec<(Name, Name)>, files: Vec<(Name, Name)> },
        /// A part of what [linking](crate::link) has found out, by its key.
        Linked { key: Name, value: Name },
    }
}

impl Record {
    /// The text of its literal, which needs no escapes.
    pub fn literal(&self) -> String {
        let (mut encoded, mut text) = (String::new(), format!("{}{HEAD}", "~".repeat(RUN)));
        self.encode(&mut encoded);
        for byte in encoded.bytes() {
            match byte {
                b'"' | b'\'' | b'\\' | b'%' | MARK | ..b' ' | 127.. => {
                    text += &format!("%{byte:02x}")
                }
                _ => text.push(byte as char),
            }
        }
        text + "~"
    }

    /// The records in the bytes of a library.
    pub fn all(library: &[u8]) -> Vec<Record> {
        let (mut at, mut all) = (0, Vec::new());
        while at < library.len() {
            if library[at] != MARK {
                at += RUN;
                continue;
            }
            at += library[at..]
                .iter()
                .take_while(|&&byte| byte == MARK)
                .count();
            if let Some(rest) = library[at..].strip_prefix(HEAD.as_bytes()) {
                let length = rest.iter().take_while(|&&byte| byte != MARK).count();
                all.extend(
                    unescaped(&rest[..length])
                        .map(|text| Record::decode(&mut Reader::lazy(text.leak()))),
                );
                at += length;
            }
        }
        all
    }
}

fn unescaped(escaped: &[u8]) -> Option<String> {
    let mut parts = std::str::from_utf8(escaped).ok()?.split('%');
    let mut bytes = Vec::from(parts.next()?);
    for part in parts {
        bytes.push(u8::from_str_radix(part.get(..2)?, 16).ok()?);
        bytes.extend(&part.as_bytes()[2..]);
    }
    String::from_utf8(bytes).ok()
}

#[test]
fn a_record_is_found_at_any_offset() {
    let (key, value) = ("~ é", "\"%\\\n");
    let literal = Record::Linked { key, value }.literal();
    for offset in 0..2 * RUN {
        let found = Record::all(format!("{}~x{literal}{literal}", "\0".repeat(offset)).as_bytes());
        assert!(
            matches!(found[..], [_, Record::Linked { key: k, value: v }] if (k, v) == (key, value))
        );
    }
}
