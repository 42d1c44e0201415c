//! The methods of the integers. `usize` and `isize` have 32 bits on the GPU, so they must give there
//! what `u32` and `i32` give under rustc.

use crate::agree::grid;

/// Values on either side of where a sum, product, power, root or logarithm changes character.
fn edges() -> Vec<[u32; 2]> {
    let centres = [
        2,
        6,
        10,
        32,
        1000,
        1290,
        46341,
        65536,
        100_000,
        1_000_000_000,
        65535 * 65535,
        1 << 31,
    ];
    let near = centres.into_iter().flat_map(|x: u32| [x - 1, x, x + 1]);
    let mut values: Vec<u32> = near.flat_map(|x| [x, x.wrapping_neg()]).collect();
    values.push(0);
    let mut pairs = grid(&values);
    pairs.extend(<u32 as ferroshade_ui_tests::Input>::pairs());
    pairs
}

macro_rules! common {
    ($module:ident $oracle:ident $Int:ident $($cases:tt)*) => {
        checks! {
            like $oracle mod $module {
                type Int = $Int;

                /// A divisor for which the plain operators do not panic.
                fn safe_divisor(y: Int) -> Int {
                    if y == 0 || y == !0 { 3 } else { y }
                }
            }

            bits(a, b: u32) in edges(), Rule::Exact; { let x = a as Int; } [
                Int::MIN, Int::MAX, Int::BITS, Int::min_value(), Int::max_value(), Int::default(),
                x.count_ones(), x.count_zeros(), x.leading_zeros(), x.leading_ones(),
                x.trailing_zeros(), x.trailing_ones(), x.reverse_bits(), x.swap_bytes(),
                x.rotate_left(b), x.rotate_right(b), x.rotate_left(0), x.rotate_right(32), x.rotate_left(7),
                x.to_be(), x.to_le(), Int::from_be(x), Int::from_le(x),
                x.wrapping_shl(b), x.checked_shl(b), x.overflowing_shl(b), x.unbounded_shl(b),
                x.wrapping_shr(b), x.checked_shr(b), x.overflowing_shr(b), x.unbounded_shr(b),
                x.strict_shl(b % 32), x.strict_shr(b % 32), x.wrapping_shl(33), x.unbounded_shr(40),
            ]

            arithmetic(a, b: u32) in edges(), Rule::Exact; { let (x, y) = (a as Int, b as Int); } [
                x.wrapping_add(y), x.checked_add(y), x.overflowing_add(y), x.saturating_add(y),
                x.wrapping_sub(y), x.checked_sub(y), x.overflowing_sub(y), x.saturating_sub(y),
                x.wrapping_mul(y), x.checked_mul(y), x.overflowing_mul(y), x.saturating_mul(y),
                x.wrapping_neg(), x.checked_neg(), x.overflowing_neg(), x.abs_diff(y), x.midpoint(y),
                (x >> 2).strict_add(y >> 2), (x | 255).strict_sub(y & 127), (x >> 20).strict_mul(y >> 20),
                x.min(y), x.max(y), x.clamp(y.min(100), y.max(100)), x.cmp(&y), x.partial_cmp(&y),
            ]

            division(a, b: u32) in edges(), Rule::Exact; {
                let (x, y) = (a as Int, b as Int);
                let nonzero = if y == 0 { 1 } else { y };
                let safe = safe_divisor(y);
            } [
                x.checked_div(y), x.checked_rem(y), x.checked_div_euclid(y), x.checked_rem_euclid(y),
                x.wrapping_div(nonzero), x.overflowing_div(nonzero), x.saturating_div(nonzero),
                x.wrapping_rem(nonzero), x.overflowing_rem(nonzero),
                x.wrapping_div_euclid(nonzero), x.overflowing_div_euclid(nonzero),
                x.wrapping_rem_euclid(nonzero), x.overflowing_rem_euclid(nonzero),
                x.div_euclid(safe), x.rem_euclid(safe), x.strict_div(safe), x.strict_rem(safe),
                x.strict_div_euclid(safe), x.strict_rem_euclid(safe),
                x.div_euclid(16), x.rem_euclid(16), x.div_euclid(1), x.div_euclid(7), x.rem_euclid(7),
                x.checked_div(0), x.checked_rem_euclid(0),
            ]

            powers(a, b: u32) in edges(), Rule::Exact; {
                let (x, y) = (a as Int, b as Int);
                let positive = (x & Int::MAX).max(1);
                let two: Int = 2;
            } [
                x.wrapping_pow(b), x.checked_pow(b), x.overflowing_pow(b), x.saturating_pow(b),
                (x % 10).pow(b % 9), (x % 10).strict_pow(b % 9), two.wrapping_pow(b), two.checked_pow(b),
                x.wrapping_pow(0), x.wrapping_pow(1), x.wrapping_pow(2), x.wrapping_pow(7),
                x.wrapping_pow(127), x.wrapping_pow(128), x.checked_pow(3),
                (x & Int::MAX).isqrt(), positive.ilog2(), positive.ilog10(), positive.ilog(y.max(2)),
                x.checked_ilog(y), x.checked_ilog2(), x.checked_ilog10(),
            ]

            $($cases)*
        }
    };
}

macro_rules! unsigned {
    ($module:ident $oracle:ident $Int:ident $Signed:ident) => {
        common! {
            $module $oracle $Int

            with_signed(a, b: u32) in edges(), Rule::Exact; { let (x, y) = (a as $Int, b as $Signed); } [
                x.cast_signed(), x.checked_signed_diff(b as $Int),
                x.wrapping_add_signed(y), x.checked_add_signed(y), x.overflowing_add_signed(y),
                x.wrapping_sub_signed(y), x.checked_sub_signed(y), x.overflowing_sub_signed(y),
                x.saturating_add_signed(y), x.saturating_sub_signed(y),
                (x / 2 + 9).strict_add_signed(y % 9), (x / 2 + 9).strict_sub_signed(y % 9), (x & 0).strict_neg(),
                $Signed::try_from(x).ok(), $Int::try_from(y).ok(), $Int::from(a < b),
            ]

            multiples_and_carries(a, b: u32) in edges(), Rule::Exact; { let (x, y) = (a as $Int, b as $Int); } [
                x.div_ceil(y.max(1)), x.div_ceil(64), (x / 2).next_multiple_of(y / 2 + 1),
                x.checked_next_multiple_of(y), x.is_multiple_of(y), x.is_multiple_of(3), x.is_multiple_of(0),
                x.is_power_of_two(), (x / 2).next_power_of_two(), x.checked_next_power_of_two(),
                x.carrying_add(y, true), x.carrying_add(y, false), x.borrowing_sub(y, true),
                x.borrowing_sub(y, false), x.carrying_mul(y, !x), x.carrying_mul_add(y, x, y),
            ]
        }
    };
}

macro_rules! signed {
    ($module:ident $oracle:ident $Int:ident $Unsigned:ident) => {
        common! {
            $module $oracle $Int

            signs(a, b: u32) in edges(), Rule::Exact; { let x = a as $Int; } [
                (x / 2).abs(), (x / 2).strict_abs(), (x / 2).strict_neg(), x.unsigned_abs(), x.wrapping_abs(),
                x.checked_abs(), x.overflowing_abs(), x.saturating_abs(), x.saturating_neg(),
                x.wrapping_abs() < 0, x.signum(), x.is_positive(), x.is_negative(), x.cast_unsigned(),
                x.checked_isqrt(), x.div_euclid(-4), x.rem_euclid(-4), x.rem_euclid($Int::MIN),
            ]

            with_unsigned(a, b: u32) in edges(), Rule::Exact; { let (x, y) = (a as $Int, b as $Unsigned); } [
                x.wrapping_add_unsigned(y), x.checked_add_unsigned(y), x.overflowing_add_unsigned(y),
                x.wrapping_sub_unsigned(y), x.checked_sub_unsigned(y), x.overflowing_sub_unsigned(y),
                x.saturating_add_unsigned(y), x.saturating_sub_unsigned(y),
                (x / 2).strict_add_unsigned(y / 8), (x / 2).strict_sub_unsigned(y / 8),
                i32::try_from(x).ok(), u32::try_from(x).ok(), $Int::from(a < b),
            ]
        }
    };
}

unsigned!(of_u32 of_u32 u32 i32);
unsigned!(of_usize of_u32 usize isize);
signed!(of_i32 of_i32 i32 u32);
signed!(of_isize of_i32 isize usize);

checks! {
    mod constants {
        const POWER: u32 = 3u32.pow(7) + 1000u32.next_power_of_two() + 1000u32.ilog2() + 99u32.isqrt();
        const BITS: u32 = 0x1234_5678u32.rotate_left(12).swap_bytes().reverse_bits().count_ones();
        const SIGNED: i32 = (-7i32).rem_euclid(3) + i32::MIN.saturating_sub(1).signum() + (-9i32).abs();
        const CHECKED: Option<u32> = 70_000u32.checked_mul(70_000);
        const LENGTH: usize = 100usize.div_ceil(32);
    }

    are_evaluated(a, b: u32) {} [
        a ^ POWER, BITS, SIGNED, CHECKED, [a; LENGTH], 1000u32.ilog(3), 7u32.wrapping_pow(1000),
        core::u32::MAX, core::i32::MIN, core::i32::MAX, core::usize::MIN,
    ]
}
