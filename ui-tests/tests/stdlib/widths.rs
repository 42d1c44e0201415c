//! The integers that WGSL lacks. Those of 8 bits are tried on every pair of values.

use crate::sweeps::{inputs, random_bits};

/// Triples of `width` bits.
fn numbers(width: u32) -> Vec<[u128; 3]> {
    if width == 8 {
        return (0..1 << 16)
            .map(|pair| [pair, pair >> 8, (pair * 73) >> 5])
            .collect();
    }
    let bits = [
        1, 3, 7, 8, 15, 16, 24, 31, 32, 33, 48, 53, 63, 64, 65, 96, 127,
    ];
    let powers = bits
        .into_iter()
        .filter(|&bit| bit < width)
        .map(|bit| 1u128 << bit);
    let tens = [1, 2, 4, 9, 10, 19, 20, 38].map(|exponent| 10u128.pow(exponent));
    let near = powers.chain(tens).flat_map(|x| [x - 1, x, x + 1]);
    let edges: Vec<u128> = near
        .flat_map(|x| [x, x.wrapping_neg()])
        .chain([0])
        .collect();
    inputs(&edges, |rng| [(); 3].map(|()| random_bits(rng, width)))
}

macro_rules! of {
    ($Int:ident) => {
        numbers($Int::BITS)
            .into_iter()
            .map(|[x, y, z]| [x as $Int, y as $Int, z as $Int])
            .collect()
    };
}

macro_rules! common {
    ($module:ident $Int:ident $($cases:tt)*) => {
        sweeps! {
            mod $module {
                use core::num::{NonZero, Saturating, Wrapping};

                fn kind(x: $Int) -> u32 {
                    match x {
                        0 => 1,
                        1 | 3 | 126 => 2,
                        $Int::MAX => 3,
                        4..100 => 4,
                        ..=120 => 5,
                        _ => 6,
                    }
                }
            }

            bits(x, y, z: $Int) in of!($Int), 0; { let n = y as u32 % 256; } [
                x & y, x | y, x ^ y, !x, x << (n % $Int::BITS), x >> (n % $Int::BITS) as u8,
                x << 1, x >> 3, x << ($Int::BITS / 2), x >> ($Int::BITS / 2), x >> ($Int::BITS - 5),
                x.count_ones(), x.count_zeros(), x.leading_zeros(), x.leading_ones(),
                x.trailing_zeros(), x.trailing_ones(), x.reverse_bits(), x.swap_bytes(), x.to_be(),
                x.rotate_left(n), x.rotate_right(n), x.rotate_left(7), x.rotate_right($Int::BITS / 2),
                x.wrapping_shl(n), x.checked_shl(n), x.overflowing_shl(n), x.unbounded_shl(n),
                x.wrapping_shr(n), x.checked_shr(n), x.overflowing_shr(n), x.unbounded_shr(n),
                $Int::from_be_bytes(x.to_le_bytes()), $Int::from_ne_bytes(x.to_be_bytes()),
                x.to_ne_bytes()[n as usize % size_of::<$Int>()], $Int::MIN, $Int::MAX, $Int::default(),
            ]
            arithmetic(x, y, z: $Int) in of!($Int), 0; {} [
                x.wrapping_add(y), x.checked_add(y), x.overflowing_add(y), x.saturating_add(y),
                x.wrapping_sub(y), x.checked_sub(y), x.overflowing_sub(y), x.saturating_sub(y),
                x.wrapping_mul(y), x.checked_mul(y), x.overflowing_mul(y), x.saturating_mul(y),
                x.wrapping_neg(), x.checked_neg(), x.overflowing_neg(), x.abs_diff(y), x.midpoint(y),
                x.wrapping_mul(y).wrapping_add(z).wrapping_mul(101), x.wrapping_mul(64), &x ^ &y,
                x.wrapping_mul(0x0001_ffff_ffff_0001u64 as $Int), x.wrapping_mul(0x8000_8000_8001_8000u64 as $Int),
                (x >> 2).strict_add(y >> 2), (x as u8 as $Int).wrapping_mul(y as u32 as $Int),
                x == y, x != y, x < y, x <= y, x > y, x >= y, x > 0, x.cmp(&y), kind(x),
                x.min(y), x.max(y), x.clamp(y.min(z), y.max(z)), [x >> 2, y >> 2].iter().sum::<$Int>(),
                (Wrapping(x) * Wrapping(y) - Wrapping(z)).0, (Saturating(x) + Saturating(y)).0,
                NonZero::new(x).map(|x| x.trailing_zeros()),
            ]
            division(x, y, z: $Int) in of!($Int), 0; { let nonzero = if y == 0 { 1 } else { y }; } [
                x.checked_div(y), x.checked_rem(y), x.overflowing_div(nonzero), x.saturating_div(nonzero),
                x.checked_div_euclid(y), x.wrapping_rem_euclid(nonzero), x / 16, x % 16, x / 10, x % 7,
                x.div_euclid(16), x.rem_euclid(16),
            ]
            powers(x, y, z: $Int) in of!($Int), 0; {} [
                x.wrapping_pow(y as u32 % 64), x.checked_pow(y as u32 % 8), x.wrapping_pow(3),
                (x & $Int::MAX).isqrt(), x.checked_ilog(y | 64), x.checked_ilog2(), x.checked_ilog10(),
            ]
            casts(x, y, z: $Int) in of!($Int), 0; {} [
                x as u8, x as i8, x as u16, x as i16, x as u32, x as i32, x as u64, x as i64, x as u128,
                x as i128, x as f32, x as f64, x as u8 as char, (x < y) as $Int, $Int::from(x < y),
                x as u8 as $Int, x as i8 as $Int, x as i16 as $Int, x as u32 as $Int, x as i32 as $Int,
                f32::from_bits(x as u32 ^ (y as u32) << 24) as $Int, f64::from_bits((x as u64) << 48 ^ y as u64) as $Int,
                u8::try_from(x).ok(), i8::try_from(x).ok(), u16::try_from(x).ok(), i16::try_from(x).ok(),
                u32::try_from(x).ok(), i32::try_from(x).ok(), u64::try_from(x).ok(), i64::try_from(x).ok(),
                u128::try_from(x).ok(), i128::try_from(x).ok(), $Int::try_from(x as i32).ok(),
            ]
            ranges(x, y, z: $Int) in of!($Int), 0; {
                let (end, n) = (x.saturating_add(y & 3), z as usize % 4);
            } [
                (x..end).fold(0, |hash, i| mix(hash, i.bits())), (x..=end).rev().nth(n), (x..y).nth(n),
                (x..y).step_by(100).nth(2), (x..=y).nth_back(n), (x..=y).contains(&z), (x..end).count() as u32,
                { let mut last = z; for i in x..=end { last ^= i; } last },
            ]
            $($cases)*
        }
    };
}

macro_rules! unsigned {
    ($($module:ident $Int:ident;)*) => {$(
        common! {
            $module $Int
            unsigned(x, y, z: $Int) in of!($Int), 0; { let s = y.cast_signed(); } [
                x.checked_signed_diff(y), x.overflowing_add_signed(s), x.saturating_add_signed(s),
                x.overflowing_sub_signed(s), x.saturating_sub_signed(s), x.div_ceil(64),
                x.checked_next_multiple_of(y), x.is_multiple_of(8), x.is_power_of_two(),
                x.checked_next_power_of_two(), x.carrying_add(y, z & 1 == 0), x.borrowing_sub(y, z & 1 == 0),
                x.carrying_mul(y, z), x.carrying_mul_add(y, z, x),
            ]
        }
    )*};
}

macro_rules! signed {
    ($($module:ident $Int:ident;)*) => {$(
        common! {
            $module $Int
            signed(x, y, z: $Int) in of!($Int), 0; { let u = y.cast_unsigned(); } [
                -(x >> 1), (x >> 1).abs(), x.unsigned_abs(), x.wrapping_abs(), x.checked_abs(),
                x.saturating_abs(), x.saturating_neg(), x.signum(), x.is_positive(), x.is_negative(),
                x.overflowing_add_unsigned(u), x.saturating_add_unsigned(u),
                x.overflowing_sub_unsigned(u), x.saturating_sub_unsigned(u), x.rem_euclid(-4),
            ]
        }
    )*};
}

unsigned! { of_u8 u8; of_u16 u16; of_u64 u64; of_u128 u128; }
signed! { of_i8 i8; of_i16 i16; of_i64 i64; of_i128 i128; }

checks! {
    mod constants {
        const FNV: u64 = {
            let (mut hash, bytes, mut i) = (0xcbf2_9ce4_8422_2325u64, b"shader", 0);
            while i < bytes.len() {
                hash = (hash ^ bytes[i] as u64).wrapping_mul(0x100_0000_01b3);
                i += 1;
            }
            hash
        };
        const TABLE: [u64; 40] = {
            let (mut all, mut i) = ([0; 40], 0);
            while i < 40 {
                all[i] = (u128::MAX / (i as u128 + 3) % FNV as u128) as u64;
                i += 1;
            }
            all
        };
        const SMALL: [(i8, u16); 3] = [(i8::MIN.wrapping_abs(), 7u16.pow(5)), (-1, 9u16.reverse_bits()), (5, 0)];
        const BITS: u32 = FNV.leading_zeros() + (FNV as u8).trailing_zeros() + (FNV as i128).isqrt() as u32 / 2;
    }

    are_evaluated(a, b: u32) {} [
        (FNV >> (a % 64)) as u32, (TABLE[a as usize % 40] >> (b % 64)) as u32, BITS,
        SMALL[a as usize % 3].0 as i32, SMALL[b as usize % 3].1 as u32, core::u8::MAX as u32,
        (core::i64::MIN >> 60) as i32, (a as usize).to_be_bytes()[7] as u32,
    ]
}
