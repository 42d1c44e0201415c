//! Compares what a shader computes with what rustc computes.

use crate::Input;
use crate::gpu::{self, Binding};
use std::fmt::Debug;

/// How far a float may be off by default: relative above 1, absolute below.
pub const TOLERANCE: f32 = 1e-3;

/// Fills the output beforehand, so that a shader that stores nothing cannot pass as all zeros.
const UNWRITTEN: u32 = 0xDEAD_BEEF;

/// A value that a differential test can return.
pub trait Output: Debug + PartialEq + Sized {
    /// Its size in a buffer, in 32-bit words.
    const WORDS: usize = 1;

    /// Reads it from exactly [`Self::WORDS`] words.
    fn from_words(words: &[u32]) -> Self;

    /// Whether `got` is close enough to this value, which is the expected one.
    fn admits(&self, got: &Self, _tolerance: f32) -> bool {
        self == got
    }
}

impl Output for u32 {
    fn from_words(words: &[u32]) -> Self {
        words[0]
    }
}

impl Output for i32 {
    fn from_words(words: &[u32]) -> Self {
        words[0].cast_signed()
    }
}

impl Output for bool {
    fn from_words(words: &[u32]) -> Self {
        assert!(words[0] < 2, "the GPU stored {:#x} as a bool", words[0]);
        words[0] == 1
    }
}

impl Output for f32 {
    fn from_words(words: &[u32]) -> Self {
        f32::from_bits(words[0])
    }

    fn admits(&self, got: &Self, tolerance: f32) -> bool {
        if self.is_finite() {
            (self - got).abs() <= tolerance * self.abs().max(1.0)
        } else {
            self == got || self.is_nan() && got.is_nan()
        }
    }
}

impl<T: Output, const N: usize> Output for [T; N] {
    const WORDS: usize = N * T::WORDS;

    fn from_words(words: &[u32]) -> Self {
        std::array::from_fn(|i| T::from_words(&words[i * T::WORDS..][..T::WORDS]))
    }

    fn admits(&self, got: &Self, tolerance: f32) -> bool {
        self.iter().zip(got).all(|(a, b)| a.admits(b, tolerance))
    }
}

/// Panics, and shows the WGSL, unless it computes what `case` does on all of [`Input::pairs`].
/// See [`run_on_pairs`] for the interface that the shader must have.
#[track_caller]
pub fn assert_agrees<I: Input, O: Output>(wgsl: &str, case: impl Fn(I, I) -> O, tolerance: f32) {
    let pairs = I::pairs();
    let expected: Vec<O> = pairs.iter().map(|&[a, b]| case(a, b)).collect();
    assert!(
        expected.iter().any(|value| *value != expected[0]),
        "the function does not depend on its inputs, so the GPU would have nothing to compute"
    );
    let got = run_on_pairs(wgsl, &pairs);
    if let Err(problem) = got.and_then(|got| compare(&pairs, &expected, &got, tolerance)) {
        panic!("{wgsl}\n{problem}");
    }
}

/// Runs one workgroup for each pair, with the pairs in binding 0, and returns binding 1.
pub fn run_on_pairs<I: Input, O: Output>(wgsl: &str, pairs: &[[I; 2]]) -> Result<Vec<O>, String> {
    let mut words = vec![UNWRITTEN; pairs.len() * O::WORDS];
    let bindings = &mut [
        Binding::Read(bytemuck::cast_slice(pairs)),
        Binding::ReadWrite(&mut words),
    ];
    gpu::dispatch(wgsl, bindings, [pairs.len() as u32, 1, 1])?;
    Ok(words.chunks(O::WORDS).map(O::from_words).collect())
}

/// Describes the first pair for which `got` is not what was `expected`.
pub fn compare<I: Input, O: Output>(
    pairs: &[[I; 2]],
    expected: &[O],
    got: &[O],
    tolerance: f32,
) -> Result<(), String> {
    let mut wrong = (0..pairs.len()).filter(|&i| !expected[i].admits(&got[i], tolerance));
    let Some(i) = wrong.next() else {
        return Ok(());
    };
    Err(format!(
        "for {:?}\n  rustc gives   {:?}\n  the GPU gives {:?}\n({} of {} inputs differ)",
        pairs[i],
        expected[i],
        got[i],
        1 + wrong.count(),
        pairs.len()
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    const XOR: &str = "
        @group(0) @binding(0) var<storage> inputs: array<u32>;
        @group(0) @binding(1) var<storage, read_write> outputs: array<u32>;
        @compute @workgroup_size(1) fn main(@builtin(global_invocation_id) id: vec3u) {
            outputs[id.x] = inputs[2 * id.x] ^ inputs[2 * id.x + 1];
        }";

    #[test]
    fn the_same_function_agrees() {
        assert_agrees(XOR, |a: u32, b| a ^ b, TOLERANCE);
    }

    #[test]
    #[should_panic = "1 of 512 inputs differ"]
    fn one_wrong_value_is_found() {
        let case = |a: u32, b| if (a, b) == (65536, 33) { 0 } else { a ^ b };
        assert_agrees(XOR, case, TOLERANCE);
    }

    #[test]
    fn invalid_wgsl_is_an_error() {
        let problem = run_on_pairs::<u32, u32>("fn main(", &[[1, 2]]).unwrap_err();
        assert!(problem.contains("parsing error"), "{problem}");
    }

    #[test]
    fn the_tolerance_does_not_cover_nan_or_infinity() {
        assert!(2000.0.admits(&2001.0, TOLERANCE));
        assert!(!2.0.admits(&2.01, TOLERANCE));
        assert!(!2.0.admits(&f32::NAN, TOLERANCE));
        assert!(!f32::INFINITY.admits(&f32::MAX, TOLERANCE));
    }
}
