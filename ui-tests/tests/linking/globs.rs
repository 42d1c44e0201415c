//! Globs in function bodies, and variants that are imported around a marked function.

use ferroshade::prelude::*;
use ferroshade_ui_tests::{TOLERANCE, assert_agrees};

mod parts {
    use ferroshade::prelude::*;

    #[shader]
    pub enum Step {
        Add(u32),
        Shift { by: u32 },
        Keep,
    }

    #[shader]
    pub enum Side {
        Left,
        Right,
    }

    #[shader]
    pub const SALT: u32 = 0x9e37;

    #[shader]
    pub fn scramble(x: u32) -> u32 {
        x.rotate_left(5) ^ SALT
    }
}

use parts::Side::{Left, Right};
use parts::Step::*;

#[shader]
fn halve(x: u32) -> u32 {
    x / 2
}

#[shader]
fn case(a: u32, b: u32) -> u32 {
    let step = match a % 3 {
        0 => Add(b),
        1 => Shift { by: b % 32 },
        _ => Keep,
    };
    let stepped = match (step, if a < b { Left } else { Right }) {
        (Add(more), _) => a.wrapping_add(more),
        (Shift { by }, Left) => a << by,
        (Shift { by }, Right) => a >> by,
        (Keep, _) => a,
    };
    {
        use crate::globs::parts::*;
        max(scramble(halve(stepped)), SALT)
    }
}

#[shader]
#[compute(workgroup_size(1))]
fn entry(
    #[builtin(global_invocation_index)] i: usize,
    #[storage] input: &[u32],
    #[storage] output: &mut [u32],
) {
    output[i] = case(input[2 * i], input[2 * i + 1]);
}

#[test]
fn names_come_through_globs() {
    assert_agrees(entry::WGSL, case, TOLERANCE);
}
