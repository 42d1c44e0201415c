//! Turns WGSL into Rust on Ferroshade's prelude, for `import_wgsl!` and for the command
//! `ferroshade-import`. It has no stable interface: use the `ferroshade` crate.
//!
//! naga parses and validates the text, and the Rust is written from naga's IR. That has no comments
//! and no order of declarations, so those come from a scan of the text.

mod body;
mod entry;
mod items;
mod names;
mod outline;
mod parse;
mod source;
mod types;
mod usage;
mod walk;

pub use names::snake_case;
pub use source::Source;

/// What the Rust is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// Nobody reads it. An index is clamped on the CPU too.
    Import,
    /// It replaces the WGSL. It has the comments, and plain indices.
    Migration,
}

/// A WGSL file as Rust.
pub struct Rust {
    /// The contents of a `#[shader] mod`.
    pub items: String,
    /// The lints that the WGSL's names offend.
    pub lints: Vec<&'static str>,
    /// What naga has made of the file.
    pub module: naga::Module,
}

/// Why a file cannot be imported, and the byte of its text where that shows.
struct Mistake {
    at: usize,
    message: String,
}

impl Mistake {
    fn new(at: usize, message: impl Into<String>) -> Mistake {
        let message = message.into();
        Mistake { at, message }
    }
}

impl Source {
    /// The file as Rust that reaches the `ferroshade` crate by the path `krate`. Deeply nested code
    /// needs a large stack.
    ///
    /// # Errors
    ///
    /// The first mistake, with its file, line and column.
    pub fn to_rust(&self, krate: &str, purpose: Purpose) -> Result<Rust, String> {
        let translate = || {
            let outline = outline::Outline::of(&self.text)?;
            let (module, info) = parse::parse(&self.text, &outline)?;
            let unit = items::Unit::new(&self.text, &outline, (&module, &info), krate, purpose);
            let (items, lints) = unit.write()?;
            Ok(Rust {
                items,
                lints,
                module,
            })
        };
        translate().map_err(|Mistake { at, message }| self.report(at, &message))
    }
}
