//! Gives everything a WGSL name that is as near to its Rust name as WGSL allows.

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
