//! The methods of std's that need what a GPU lacks, and so are not in the stand-in for `core`.
//!
//! rustc still picks them, so a method of the user's with such a name must not be called instead.

use ferroshade_syntax::name::Name;

use super::Checker;
use crate::typeck::{Head, Scalar, Ty};

#[rustfmt::skip]
const OF_NUMBERS: &[Name] = &[
    "from_be_bytes", "from_le_bytes", "from_ne_bytes", "to_be_bytes", "to_le_bytes", "to_ne_bytes",
];
#[rustfmt::skip]
const OF_INTEGERS: &[Name] = &[
    "from_str_radix", "unchecked_add", "unchecked_mul", "unchecked_neg", "unchecked_shl",
    "unchecked_shr", "unchecked_sub",
];
#[rustfmt::skip]
const OF_SLICES: &[Name] = &[
    "align_to", "align_to_mut", "as_chunks_unchecked", "as_chunks_unchecked_mut", "as_mut_ptr",
    "as_mut_ptr_range", "as_ptr", "as_ptr_range", "concat", "connect", "element_offset",
    "get_disjoint_unchecked_mut", "get_unchecked", "get_unchecked_mut", "join", "repeat",
    "split_at_mut_unchecked", "split_at_unchecked", "to_owned", "to_vec",
];
#[rustfmt::skip]
const OF_ENUMS: &[Name] = &["as_pin_mut", "as_pin_ref", "unwrap_err_unchecked", "unwrap_unchecked"];
/// Those of traits, and of text.
#[rustfmt::skip]
const OTHERS: &[Name] = &[
    "as_bytes", "bytes", "chars", "collect", "extend", "fmt", "from_iter", "from_str", "hash",
    "into_vec", "parse", "partition", "to_int_unchecked", "to_string", "unzip",
];

/// Whether `name` is such a method of any type. Any other that is not found is most likely misspelt,
/// which rustc reports better.
pub(super) fn is_unavailable(name: Name) -> bool {
    let lists = [OF_NUMBERS, OF_INTEGERS, OF_SLICES, OF_ENUMS, OTHERS];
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
            (Head::Str, _) => true,
            (Head::Scalar(Scalar::Bool), _) => false,
            (Head::Scalar(scalar), None) if scalar.is_integer() => {
                OF_NUMBERS.contains(&name) || OF_INTEGERS.contains(&name)
            }
            (Head::Scalar(_), None) => OF_NUMBERS.contains(&name) || name == "to_int_unchecked",
            (Head::Adt(def), None) if OF_ENUMS.contains(&name) => {
                ["option::Option", "result::Result"]
                    .map(|path| program.language_item(path))
                    .contains(&def)
            }
            _ => false,
        }
    }
}
