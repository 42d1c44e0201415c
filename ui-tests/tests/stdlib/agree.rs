//! Runs a case of `checks!` on both sides and compares the words.

use ferroshade_ui_tests::gpu::{self, Binding};
use ferroshade_ui_tests::{Input, tint};

/// When two words count as the same.
#[derive(Clone, Copy)]
pub enum Rule {
    /// They are equal.
    Exact,
    /// They are equal, or are both NaN as floats.
    SameFloat,
    /// As floats, they differ by at most this fraction of the expected value.
    Relative(f32),
    /// As floats, they differ by at most this much, or by this fraction of a value above 1.
    Absolute(f32),
}

impl Rule {
    fn admits(self, expected: u32, got: u32) -> bool {
        let (x, y) = (f32::from_bits(expected), f32::from_bits(got));
        let within = |bound: f32| x.is_finite() && (x - y).abs() <= bound;
        match self {
            _ if expected == got => true,
            Self::Exact => false,
            _ if x.is_nan() => y.is_nan(),
            Self::SameFloat => false,
            // A driver may flush a subnormal result to zero.
            Self::Relative(error) => within((error * x.abs()).max(f32::MIN_POSITIVE)),
            Self::Absolute(error) => within(error * x.abs().max(1.0)),
        }
    }
}

pub struct Case<I> {
    oracle: fn(I, I, &mut [u32], usize),
    expressions: &'static [&'static str],
    pairs: Vec<[I; 2]>,
    rule: Rule,
}

impl<I: Input> Case<I> {
    pub fn new(oracle: fn(I, I, &mut [u32], usize), expressions: &'static [&'static str]) -> Self {
        Self {
            oracle,
            expressions,
            pairs: I::pairs(),
            rule: Rule::Exact,
        }
    }

    pub fn on(self, pairs: Vec<[I; 2]>, rule: Rule) -> Self {
        Self {
            pairs,
            rule,
            ..self
        }
    }

    pub fn expected(&self) -> Vec<u32> {
        let width = self.expressions.len();
        let mut expected = vec![0; width * self.pairs.len()];
        for (pair, &[a, b]) in self.pairs.iter().enumerate() {
            (self.oracle)(a, b, &mut expected, pair * width);
        }
        expected
    }

    pub fn assert_agrees(&self, wgsl: &str, wgsl_web: &str) {
        let (width, expected) = (self.expressions.len(), self.expected());
        let mut got = vec![0xDEAD_BEEF; expected.len()];
        let bindings = &mut [
            Binding::Read(bytemuck::cast_slice(&self.pairs)),
            Binding::ReadWrite(&mut got),
        ];
        gpu::dispatch(wgsl, bindings, [self.pairs.len() as u32, 1, 1]).unwrap();

        let show = |word: u32| match self.rule {
            Rule::Exact => format!("{word:#x}"),
            _ => format!("{:?}", f32::from_bits(word)),
        };
        let mut problems = String::new();
        for (column, expression) in self.expressions.iter().enumerate() {
            let mut wrong = (column..got.len())
                .step_by(width)
                .filter(|&i| !self.rule.admits(expected[i], got[i]));
            if let Some(i) = wrong.next() {
                problems += &format!(
                    "`{expression}` for {:?}: rustc gives {}, the GPU {} ({} inputs differ)\n",
                    self.pairs[i / width],
                    show(expected[i]),
                    show(got[i]),
                    1 + wrong.count(),
                );
            }
        }
        assert!(problems.is_empty(), "\n{problems}");
        tint::assert_accepts(wgsl_web);
    }
}

/// Every pair of `values`.
pub fn grid<T: Copy>(values: &[T]) -> Vec<[T; 2]> {
    values
        .iter()
        .flat_map(|&a| values.iter().map(move |&b| [a, b]))
        .collect()
}
