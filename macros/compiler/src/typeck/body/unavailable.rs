//! The methods of std's that need what a GPU lacks, and so are not in the stand-in for `core`.
//!
//! rustc still picks them, so a method of the user's with such a name must not be called instead.

use ferroshade_syntax::name::Name;

use super::Checker;
use crate::typeck::{Head, Scalar, Ty};

const OF_INTEGERS: &[Name] = &["escape_ascii", "from_str_radix"];

#[rustfmt::skip]
const OF_CHARACTERS: &[Name] = &[
    "decode_utf16", "encode_utf16", "escape_debug", "escape_default", "escape_unicode",
    "is_alphabetic", "is_alphanumeric", "is_lowercase", "is_numeric", "is_uppercase",
    "to_lowercase", "to_uppercase",
];

#[rustfmt::skip]
const OF_SLICES: &[Name] = &[
    "align_to", "align_to_mut", "as_mut_ptr_range", "as_ptr_range", "concat", "connect",
    "element_offset", "escape_ascii", "join", "repeat", "to_ascii_lowercase", "to_ascii_uppercase",
    "to_owned", "to_vec", "utf8_chunks", "write_clone_of_slice",
];

#[rustfmt::skip]
const OF_TEXT: &[Name] = &[
    "as_bytes_mut", "ceil_char_boundary", "char_indices", "encode_utf16",
    "escape_debug", "escape_default", "escape_unicode", "floor_char_boundary", "from_utf8",
    "lines", "make_ascii_lowercase", "make_ascii_uppercase",
    "match_indices", "matches", "parse", "repeat", "replace", "replacen", "rfind",
    "rmatch_indices", "rmatches", "rsplit", "rsplit_once", "rsplit_terminator", "rsplitn", "split",
    "split_ascii_whitespace", "split_at_checked", "split_at_mut", "split_inclusive", "split_once",
    "split_terminator", "split_whitespace", "splitn", "strip_prefix", "strip_suffix",
    "to_ascii_lowercase", "to_ascii_uppercase", "to_lowercase", "to_owned", "to_uppercase", "trim",
    "trim_end", "trim_end_matches", "trim_left", "trim_matches", "trim_right", "trim_start",
    "trim_start_matches",
];

const OF_ENUMS: &[Name] = &["as_pin_mut", "as_pin_ref"];

/// Those of traits.
#[rustfmt::skip]
const OTHERS: &[Name] = &[
    "collect", "extend", "fmt", "from_iter", "from_str", "into_vec", "partition", "to_string", "unzip",
];

/// Whether `name` is such a method of any type. Any other that is not found is most likely misspelt,
/// which rustc reports better.
pub(super) fn is_unavailable(name: Name) -> bool {
    let lists = [
        OF_INTEGERS,
        OF_CHARACTERS,
        OF_SLICES,
        OF_TEXT,
        OF_ENUMS,
        OTHERS,
    ];
    lists.iter().any(|list| list.contains(&name))
}

impl Checker<'_, '_> {
    /// Whether such a method takes `ty` as its receiver, or is a function of `ty`.
    pub(super) fn takes_unavailable(&mut self, ty: &Ty, name: Name) -> bool {
        let target = match ty.head {
            Head::Ref(_) => Some(self.types.shallow(&ty.args[0])),
            _ => None,
        };
        let program = &mut *self.types.program;
        match (target.as_ref().unwrap_or(ty).head, &target) {
            (_, Some(target)) if name == "to_string" => {
                let display = program.language_item("fmt::Display");
                !self.types.lacks(display, target)
            }
            (Head::Slice, _) => OF_SLICES.contains(&name),
            (Head::Str, _) => OF_TEXT.contains(&name) || OTHERS.contains(&name),
            (Head::Scalar(Scalar::Char), None) => OF_CHARACTERS.contains(&name),
            (Head::Scalar(scalar), None) => scalar.is_integer() && OF_INTEGERS.contains(&name),
            (Head::Adt(def), None) if OF_ENUMS.contains(&name) => {
                ["option::Option", "result::Result"]
                    .map(|path| program.language_item(path))
                    .contains(&def)
            }
            _ => false,
        }
    }
}
