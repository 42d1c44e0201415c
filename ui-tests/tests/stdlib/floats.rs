//! The methods of `f32`, its `%` and its casts.

use crate::agree::grid;
use ferroshade_ui_tests::Input;

fn with_negatives(magnitudes: &[f32]) -> Vec<f32> {
    magnitudes.iter().flat_map(|&x| [x, -x]).collect()
}

/// Normal numbers of every size, near the places where a method changes its formula.
fn finite() -> Vec<[f32; 2]> {
    let mut pairs = grid(&with_negatives(&[
        1e-30,
        1e-13,
        1e-7,
        1e-3,
        0.1,
        0.33,
        0.34,
        0.49999997,
        0.5,
        0.51,
        0.9,
        0.99999994,
        1.0,
        1.0000001,
        1.1,
        1.5,
        2.0,
        2.5,
        3.0,
        5.5,
        9.9,
        27.0,
        79.0,
        89.0,
        100.0,
        1001.0,
        10001.0,
        8388607.5,
        8388609.0,
        2147483520.0,
        2147483648.0,
        4294967040.0,
        4294967296.0,
        1e10,
        1e19,
        1e30,
    ]));
    pairs.extend(f32::pairs().into_iter().filter(|pair| !pair.contains(&0.0)));
    pairs
}

/// Zeros, infinities and NaN, against each other and ordinary numbers.
fn special() -> Vec<[f32; 2]> {
    grid(&with_negatives(&[
        0.0,
        0.5,
        1.0,
        2.0,
        3.0,
        2.5,
        f32::INFINITY,
        f32::NAN,
    ]))
}

/// Multiples of a divisor and their neighbours, where a division that is a little off shows.
fn near_multiples() -> Vec<[f32; 2]> {
    let counts = [
        0.0, 1.0, 2.0, 3.0, 4.0, 10.0, 47.0, 1024.0, -1.0, -7.0, -2000.0,
    ];
    let divisors = [41.0f32, 0.1, 3.0, -7.0, 0.003, 47.0];
    let multiples = counts.iter().flat_map(|n| divisors.map(|b| (n * b, b)));
    multiples
        .flat_map(|(a, b)| [a, a.next_up(), a.next_down(), a + 0.5 * b].map(|a| [a, b]))
        .filter(|[a, _]| !a.is_subnormal())
        .collect()
}

fn all() -> Vec<[f32; 2]> {
    [finite(), special()].concat()
}

/// Any bits at all, subnormals and the extremes too.
fn any_bits() -> Vec<[f32; 2]> {
    let mut pairs = grid(&with_negatives(&[
        0.0,
        1e-45,
        4e-45,
        1e-40,
        f32::MIN_POSITIVE,
        1.1,
        f32::MAX,
    ]));
    pairs.extend(
        u32::pairs()
            .into_iter()
            .map(|pair| pair.map(f32::from_bits)),
    );
    [pairs, all()].concat()
}

checks! {
    mod methods {
        use core::f32::consts::*;
        use core::num::FpCategory;

        fn category(x: f32) -> u32 {
            match x.classify() {
                FpCategory::Nan => 0,
                FpCategory::Infinite => 1,
                FpCategory::Zero => 2,
                FpCategory::Subnormal => 3,
                FpCategory::Normal => 4,
            }
        }

        /// WGSL does not promise the sign of a zero.
        fn unsigned_zero(x: f32) -> f32 {
            if x == 0.0 { 0.0 } else { x }
        }
    }

    constants(a, b: f32) {} [
        a, E, EULER_GAMMA, FRAC_1_PI, FRAC_1_SQRT_2, FRAC_2_PI, FRAC_2_SQRT_PI, FRAC_PI_2, FRAC_PI_3,
        FRAC_PI_4, FRAC_PI_6, FRAC_PI_8, GOLDEN_RATIO, LN_2, LN_10, LOG2_10, LOG2_E, LOG10_2, LOG10_E, PI,
        SQRT_2, TAU, f32::RADIX, f32::MANTISSA_DIGITS, f32::DIGITS, f32::EPSILON, f32::MIN,
        f32::MIN_POSITIVE, f32::MAX, f32::MIN_EXP, f32::MAX_EXP, f32::MIN_10_EXP, f32::MAX_10_EXP, f32::NAN,
        f32::INFINITY, f32::NEG_INFINITY, core::f32::EPSILON, core::f32::INFINITY, f32::default(),
    ]

    classes_and_bits(a, b: f32) in any_bits(), Rule::Exact; {} [
        a.is_nan(), a.is_infinite(), a.is_finite(), a.is_normal(), a.is_subnormal(), category(a),
        a.is_sign_positive(), a.is_sign_negative(), a.next_up(), a.next_down(), a.total_cmp(&b),
        a.copysign(b), f32::from_bits(a.to_bits() ^ 1),
    ]

    comparisons(a, b: f32) in all(), Rule::Exact; {} [
        a.partial_cmp(&b), a.eq(&b), a.ne(&b), a.lt(&b), a.le(&b), a.gt(&b), a.ge(&b), &a != &b,
        (a, 1).partial_cmp(&(b, 2)), (1, a) <= (1, b), [a, b] == [a, b], Some(a) < Some(b),
        (0.0..2.0).contains(&a), (a..b).is_empty(), [a, b].is_sorted(),
    ]

    casts(a, b: f32) in any_bits(), Rule::Exact; {} [a as u32, a as i32, f32::from(a.is_nan())]

    rounding(a, b: f32) in all(), Rule::SameFloat; {} [
        a.floor(), a.ceil(), a.trunc(), a.round(), unsigned_zero(a.round_ties_even()), a.fract(), a.abs(),
        a.signum(), unsigned_zero(a.min(b)), unsigned_zero(a.max(b)), a.midpoint(b), a.abs_sub(b),
        a.to_degrees(), a.to_radians(),
    ]

    clamp(a, b: f32) in finite(), Rule::Exact; {} [a.clamp(-1.0, 2.5), a.clamp(b.min(1.0), b.max(1.0))]

    remainders_are_exact(a, b: f32) in any_bits(), Rule::SameFloat; {} [a % b, &a % &b, a % 3.0, a % TAU, 1e10 % b]

    remainders_of_constants(a, b: f32) in all(), Rule::SameFloat; {} [
        a % 1.0, a % 2.0, a % -64.0, a % 0.25, a.rem_euclid(b), a.rem_euclid(1.0), a.rem_euclid(360.0),
        5.5f32 % 1.1, unsigned_zero(a.div_euclid(2.0)),
    ]

    whole_quotients(a, b: f32) in near_multiples(), Rule::Exact; {} [
        unsigned_zero(a.div_euclid(b)), unsigned_zero(a.div_euclid(41.0)), unsigned_zero(a.div_euclid(0.1)),
    ]

    arithmetic(a, b: f32) in finite(), Rule::Relative(1e-6); {} [
        a.recip(), a.sqrt(), a.cbrt(), a.hypot(b), a.div_euclid(b), a.abs().mul_add(b.abs(), 1.0),
        a.powi(0), a.powi(1), a.powi(2), a.powi(3), a.powi(7), a.powi(-2), a.powf(2.0), a.powf(-3.0),
        (a % 4.0).powi(b as i32 % 20),
    ]

    inverse_trigonometry(a, b: f32) in all(), Rule::Relative(1e-6); {} [
        a.asin(), a.acos(), a.atan(), a.atan2(b),
    ]

    trigonometry(a, b: f32) in finite(), Rule::Absolute(1e-5); { let x = a % 7.0; } [
        x.sin(), x.cos(), (a % 1.25).tan(), x.sin_cos().0, x.sin_cos().1,
    ]

    logarithms(a, b: f32) in all(), Rule::Absolute(1e-6); {} [a.ln(), a.log2(), a.log10(), a.log(3.0)]

    exponentials(a, b: f32) in all(), Rule::Relative(2e-5); {} [
        a.exp(), a.exp2(), a.exp_m1(), a.sinh(), (a % 80.0).cosh(),
    ]

    small_arguments_keep_their_digits(a, b: f32) in all(), Rule::Relative(2e-6); {} [
        (a % 2.0).exp_m1(), (a % 2.0).sinh(), a.ln_1p(), a.tanh(), a.asinh(), a.acosh(), a.abs().atanh(), (a % 0.9).atanh(),
    ]

    powers(a, b: f32) in all(), Rule::Relative(1e-4); {} [
        (a % 1e4).powf(b % 9.0), a.powf(2.2), a.powf(0.5), a.powf(-0.75), a.powf(0.0), 10f32.powf(b), 0.5f32.powf(b),
    ]

    special_powers(a, b: f32) in special(), Rule::Relative(1e-6); {} [
        a.powf(b), a.powf(101.0).signum(), 1f32.powf(b), 0f32.powf(b), (-2f32).powf(b), a.hypot(b), a.cbrt(),
    ]

    whole_results_are_whole(a, b: u32) {
        let (n, m) = (a % 200, b % 9);
    } [
        ((n * n * n) as f32).cbrt() as u32, (3.0 * n as f32).hypot(4.0 * n as f32) as u32,
        (10u32.pow(m) as f32).log10() as u32, (3u32.pow(m) as f32).log(3.0).round() as u32,
        (n as f32).powf(2.0) as u32, 10f32.powi(m as i32) as u32,
    ]
}
