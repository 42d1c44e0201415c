//! Generic functions used at several types, inferred with no turbofish.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    use std::ops::{Add, Mul};

    fn larger<T: PartialOrd>(p: T, q: T) -> T {
        if p > q { p } else { q }
    }

    fn square_plus<T>(n: T, offset: T) -> T
    where
        T: Copy + Add<Output = T> + Mul<Output = T>,
    {
        n * n + offset
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let unsigned = larger(a, b) % 100;
        let signed = larger(a as i32, b as i32) % 100;
        square_plus(unsigned, 1)
            + square_plus(signed, 2) as u32
            + square_plus((b % 8) as f32, 0.5) as u32
    }
}
