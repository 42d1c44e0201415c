//! The longer computations behind the integer methods, in a module for each width.

macro_rules! logarithms {
    ($t:ident) => {
        #[inline(never)]
        pub fn ilog(x: $t, base: $t) -> u32 {
            let mut rest = x;
            let mut log = 0;
            while base >= 2 && rest >= base {
                rest /= base;
                log += 1;
            }
            log
        }

        /// Whether `base` to the power of `exponent` is more than `limit`.
        pub fn power_exceeds(base: $t, exponent: u32, limit: $t) -> bool {
            base >= 2 && exponent > ilog(limit, base)
        }
    };
}

pub mod of_32 {
    use crate::intrinsics::{convert, min};

    logarithms!(u32);

    /// The upper half of the 64-bit product, from products of 16-bit halves.
    #[inline(never)]
    pub fn multiply_high(a: u32, b: u32) -> u32 {
        let (a_low, a_high) = (a & 0xffff, a >> 16);
        let (b_low, b_high) = (b & 0xffff, b >> 16);
        let first = a_high * b_low + ((a_low * b_low) >> 16);
        let second = a_low * b_high + (first & 0xffff);
        a_high * b_high + (first >> 16) + (second >> 16)
    }

    #[inline(never)]
    pub fn swap_bytes(x: u32) -> u32 {
        (x << 24) | ((x & 0xff00) << 8) | ((x >> 8) & 0xff00) | (x >> 24)
    }

    /// The float root is within one of the answer, so one correction either way makes it exact.
    #[inline(never)]
    pub fn isqrt(x: u32) -> u32 {
        let estimate: u32 = min(convert((x as f32).sqrt()), 0xffff);
        let root = estimate - (estimate * estimate > x) as u32;
        root + (x - root * root > 2 * root) as u32
    }

    #[inline(never)]
    pub fn ilog10(x: u32) -> u32 {
        let large = x >= 100_000;
        let rest = if large { x / 100_000 } else { x };
        5 * large as u32
            + (rest >= 10) as u32
            + (rest >= 100) as u32
            + (rest >= 1000) as u32
            + (rest >= 10_000) as u32
    }
}

macro_rules! narrow {
    ($($module:ident $t:ident),*) => {$(
        pub mod $module {
            use super::of_32;

            logarithms!($t);

            pub fn multiply_high(a: $t, b: $t) -> $t { ((a as u32 * b as u32) >> $t::BITS) as $t }
            pub fn swap_bytes(x: $t) -> $t { x.rotate_left(8) }
            pub fn isqrt(x: $t) -> $t { of_32::isqrt(x as u32) as $t }
            pub fn ilog10(x: $t) -> u32 { of_32::ilog10(x as u32) }
        }
    )*};
}

narrow!(of_8 u8, of_16 u16);

macro_rules! wide {
    ($t:ident $half:ident $of_half:ident) => {
        const HALF: u32 = $half::BITS;

        logarithms!($t);

        pub fn swap_bytes(x: $t) -> $t {
            ((x as $half).swap_bytes() as $t) << HALF | ((x >> HALF) as $half).swap_bytes() as $t
        }

        /// One step of Newton's from the root of the upper half gives the root, or one more.
        #[inline(never)]
        pub fn isqrt(x: $t) -> $t {
            let shift = (x | 1).leading_zeros() & !1;
            let scaled = x << shift;
            let estimate =
                (super::$of_half::isqrt((scaled >> HALF) as $half) as $t + 1) << (HALF / 2);
            let root = ((estimate + scaled / estimate) / 2).min($half::MAX as $t) >> (shift / 2);
            root - (root * root > x) as $t
        }

        /// The number of bits gives the logarithm or one less, since 1233 / 4096 is near `log10(2)`.
        #[inline(never)]
        pub fn ilog10(x: $t) -> u32 {
            let below = (x.ilog2() * 1233) >> 12;
            below + (x / 10 >= (10 as $t).pow(below)) as u32
        }
    };
}

pub mod of_64 {
    wide!(u64 u32 of_32);

    #[inline(always)]
    pub fn multiply_high(a: u64, b: u64) -> u64 {
        ((a as u128 * b as u128) >> 64) as u64
    }
}

pub mod of_128 {
    wide!(u128 u64 of_64);

    #[inline(never)]
    pub fn multiply_high(a: u128, b: u128) -> u128 {
        let (a_low, a_high) = (a as u64 as u128, a >> HALF);
        let (b_low, b_high) = (b as u64 as u128, b >> HALF);
        let first = a_high * b_low + ((a_low * b_low) >> HALF);
        let second = a_low * b_high + first as u64 as u128;
        a_high * b_high + (first >> HALF) + (second >> HALF)
    }
}
