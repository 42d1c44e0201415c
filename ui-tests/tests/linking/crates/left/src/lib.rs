//! One side of the diamond.

use ferroshade::shader;
pub use linking_base::{Span, measure, width};

#[shader]
fn scramble(x: u32) -> u32 {
    linking_base::hash(x) % 1000
}

/// The span between two scrambled words.
#[shader]
pub fn span(a: u32, b: u32) -> Span {
    let (a, b) = (scramble(a), crate::scramble(b));
    Span {
        low: a.min(b),
        high: a.max(b),
    }
}

mod private {
    /// Public only through a re-export under another name.
    #[ferroshade::shader]
    pub fn unreachable_by_path(x: u32) -> u32 {
        super::scramble(x) + 1
    }
}

pub use private::unreachable_by_path as exported;
