//! The 512 pairs of inputs of a differential test: every pair of 16 edge values, then
//! pseudo-random ones.

use bytemuck::Pod;
use std::fmt::Debug;

/// A scalar that a differential test can take.
pub trait Input: Pod + Debug {
    /// The same 512 pairs on every call.
    fn pairs() -> Vec<[Self; 2]>;
}

impl Input for u32 {
    fn pairs() -> Vec<[u32; 2]> {
        #[rustfmt::skip]
        let edges = [
            0, 1, 2, 3, 7, 10, 31, 32, 33, 100, 255, 65536,
            0x7fff_ffff, 0x8000_0000, u32::MAX - 6, u32::MAX,
        ];
        grid(edges, [(8, 64), (32, 192)], |word, _| word)
    }
}

impl Input for i32 {
    fn pairs() -> Vec<[i32; 2]> {
        bytemuck::cast_slice(&u32::pairs()).to_vec()
    }
}

impl Input for f32 {
    /// Multiples of 1/64. Their sums are exact, so a branch on one cannot depend on the driver.
    fn pairs() -> Vec<[f32; 2]> {
        #[rustfmt::skip]
        let edges = [
            -750.25, -37.75, -2.5, -1.5, -1.0, -0.5, 0.0, 0.015625,
            0.5, 1.0, 1.5, 2.0, 2.5, 7.296875, 100.0, 1000.5,
        ];
        let centred = |word: u32, bits: u32| (word as i32 - (1 << (bits - 1))) as f32 / 64.0;
        grid(edges, [(8, 160), (11, 96)], centred)
    }
}

/// All pairs of `edges`, then for each `(bits, count)` that many pairs made of so many random bits.
fn grid<T: Copy>(
    edges: [T; 16],
    random: [(u32, usize); 2],
    make: impl Fn(u32, u32) -> T,
) -> Vec<[T; 2]> {
    let mut pairs: Vec<_> = edges.iter().flat_map(|&a| edges.map(|b| [a, b])).collect();
    let mut state = 20240229_u64;
    let mut next = |bits: u32| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1);
        make((state >> (64 - bits)) as u32, bits)
    };
    for (bits, count) in random {
        pairs.extend((0..count).map(|_| [next(bits), next(bits)]));
    }
    pairs
}
