//! The other side of the diamond. It knows Ferroshade and the bottom crate under other names.

use foundation::Span;
pub use foundation::hash as digest;
use shade::prelude::*;

#[shader]
fn scramble(x: u32) -> u32 {
    digest(!x) % 7
}

/// Makes a span longer.
#[shader]
pub fn widen(span: &mut Span) {
    span.high += vec2(scramble(span.low), 3).element_sum();
}

/// A type of this crate with a trait of the bottom one.
#[shader]
pub mod shapes {
    use foundation::measure::Measure;

    /// A shape.
    pub enum Shape {
        /// A square with this side.
        Square(u32),
        /// A point.
        Point,
    }

    impl Measure for Shape {
        const BIAS: u32 = 7;

        fn size(&self) -> u32 {
            match self {
                Shape::Square(side) => side * side,
                Shape::Point => 1,
            }
        }
    }
}

/// A whole kernel from a library that is built without the `gpu` feature.
#[shader]
#[compute(workgroup_size(4))]
pub fn digest_all(#[builtin(global_invocation_index)] i: usize, #[storage] words: &mut [u32]) {
    if i < words.len() {
        words[i] = digest(words[i]);
    }
}
