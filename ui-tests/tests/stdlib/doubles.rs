//! `f64`, against the host's.

use crate::sweeps::{inputs, random_bits};

fn edges() -> Vec<f64> {
    use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, SQRT_2};
    let twos = [
        -1074, -1073, -1022, -537, -149, -126, -53, 23, 31, 32, 52, 53, 63, 64, 127, 128, 1023,
    ];
    let plain = [
        0.0,
        0.25,
        0.5,
        1.0,
        1.5,
        2.0,
        2.5,
        3.0,
        10.0,
        27.0,
        709.78,
        745.13,
        1e22,
        f64::MAX,
    ];
    let angles = [SQRT_2, FRAC_PI_4, FRAC_PI_2, PI];
    let centres = twos
        .map(|power| f64::from(power).exp2())
        .into_iter()
        .chain(plain)
        .chain(angles);
    let near = centres.flat_map(|x| [x.next_down(), x, x.next_up()]);
    near.chain([f64::NAN]).flat_map(|x| [x, -x]).collect()
}

/// Any number, or more often one whose exponent is near `exponent`.
fn number(rng: &mut fastrand::Rng, exponent: i64) -> f64 {
    let exponent = match rng.u8(..8) {
        0 => rng.i64(0..0x800),
        1..4 => exponent + rng.i64(-60..12),
        _ => exponent + rng.i64(-3..3),
    };
    let sign_and_exponent = u64::from(rng.bool()) << 11 | exponent.clamp(0, 0x7ff) as u64;
    f64::from_bits(sign_and_exponent << 52 | random_bits(rng, 52) as u64)
}

/// The third is often near the product of the others, which it then cancels.
fn any() -> Vec<[f64; 3]> {
    inputs(&edges(), |rng| {
        let exponent = [0, 500, 897, 1023, 1023, 1075, 1150, 2046][rng.usize(..8)];
        let other = if rng.bool() { exponent } else { 1023 };
        let (x, y) = (number(rng, exponent), number(rng, other));
        let near = f64::from_bits((-x * y).to_bits() ^ rng.u64(..4));
        [
            x,
            y,
            if rng.bool() {
                near
            } else {
                number(rng, exponent)
            },
        ]
    })
}

/// Mostly of the sizes at which the elementary functions change. The third makes a power of the first
/// that is anywhere in the range of `f64`.
fn moderate() -> Vec<[f64; 3]> {
    inputs(&edges(), |rng| {
        let x = number(rng, 1023);
        [
            x,
            number(rng, 1024),
            (rng.f64() * 1500.0 - 750.0) / x.abs().ln(),
        ]
    })
}

sweeps! {
    mod shaders {
        use core::f64::consts::*;

        const STEPS: [f64; 5] = {
            let (mut all, mut i) = ([0.0; 5], 0);
            while i < 5 {
                all[i] = (PI / (i as f64 + 0.1)).mul_add(E, -1e-3).floor() % 7.3 + i as f32 as f64;
                i += 1;
            }
            all
        };
        const ALL: [f64; 29] = [
            E, EULER_GAMMA, FRAC_1_PI, FRAC_1_SQRT_2, FRAC_2_PI, FRAC_2_SQRT_PI, FRAC_PI_2, FRAC_PI_3,
            FRAC_PI_4, FRAC_PI_6, FRAC_PI_8, GOLDEN_RATIO, LN_2, LN_10, LOG2_10, LOG2_E, LOG10_2, LOG10_E,
            PI, SQRT_2, TAU, f64::EPSILON, f64::MIN_POSITIVE, f64::MIN, core::f64::MAX, f64::NAN,
            f64::INFINITY, f64::NEG_INFINITY, f64::MIN_10_EXP as f64,
        ];

        fn kind(x: f64) -> u32 {
            match x {
                0.0 => 1,
                -1.0..1.0 => 2,
                f64::INFINITY => 3,
                ..=-2.5 => 4,
                _ => 5,
            }
        }
    }

    arithmetic(x, y, z: f64) in any(), 0; {} [
        x + y, x - y, x * y, x / y, x % y, -x, x.sqrt(), x.mul_add(y, z), x * 0.1 + 1e-3,
    ]
    rounding(x, y, z: f64) in any(), 0; {} [
        x.floor(), x.ceil(), x.trunc(), x.round(), x.round_ties_even(), x.fract(), x.abs(), x.signum(),
        1f64.copysign(if y.is_nan() { 1.0 } else { y }), x.next_up(), x.next_down(),
    ]
    comparisons(x, y, z: f64) in any(), 0; {} [
        x == y, x != y, x < y, x <= y, x > y, x >= y, !(x < y), x.partial_cmp(&y), x.total_cmp(&y), kind(x),
        x.min(y) + 0.0, x.max(y) + 0.0, x.clamp(-1.5, 1e10), x.is_nan(), x.is_finite(), x.is_infinite(),
        x.is_normal(), x.is_subnormal(), x.is_sign_positive(), x.classify() as u32,
    ]
    casts(x, y, z: f64) in any(), 0; { let bits = x.to_bits(); } [
        x as f32, x as u8, x as i8, x as u16, x as i16, x as u32, x as i32, x as u64, x as i64, x as u128,
        x as i128, f32::from_bits((bits >> 32) as u32) as f64, f64::from(f32::from_bits(bits as u32)),
        bits as u32 as f64, f64::from(bits as i32), f64::from_be_bytes(x.to_le_bytes()),
        ALL[(bits % 29) as usize], STEPS[(bits % 5) as usize], (PI / 3.0) as f32,
    ]
    derived(x, y, z: f64) in any(), 0; {} [
        x.recip(), x.to_degrees(), x.to_radians(), x.midpoint(y), x.rem_euclid(y), x.div_euclid(y),
        x.powi(3), x.powi(y.to_bits() as i32 % 9), [x, y].iter().sum::<f64>(),
    ]
    exponentials(x, y, z: f64) in moderate(), 2; {} [
        x.exp(), x.exp2(), x.exp_m1(), x.sinh(), x.cosh(), x.tanh(),
    ]
    logarithms(x, y, z: f64) in moderate(), 2; {} [
        x.ln(), x.log2(), x.log10(), x.ln_1p(), x.log(y),
    ]
    powers(x, y, z: f64) in moderate(), 2; {} [x.powf(y), x.abs().powf(z), x.cbrt(), x.hypot(y)]
    inverse_hyperbolics(x, y, z: f64) in moderate(), 2; {} [x.asinh(), x.acosh(), x.atanh()]
    circular(x, y, z: f64) in moderate(), 2; {} [x.sin(), x.cos(), x.tan(), y.sin_cos().1]
    inverse_circular(x, y, z: f64) in moderate(), 2; {} [x.asin(), x.acos(), x.atan(), x.atan2(y)]
}

#[ferroshade::shader]
mod literals {
    const HALF_TURN: f64 = core::f64::consts::TAU / 2.0;

    #[compute(workgroup_size(1))]
    pub fn scale(#[storage] x: &mut f32) {
        *x *= (HALF_TURN.sqrt() / 180.0) as f32;
    }
}

#[test]
fn a_constant_that_is_narrowed_costs_nothing() {
    let wgsl = literals::scale::WGSL;
    let factor = (std::f64::consts::PI.sqrt() / 180.0) as f32;
    assert!(wgsl.contains(&format!("x *= {factor};")), "{wgsl}");
    assert_eq!(wgsl.matches("fn ").count(), 1, "{wgsl}");
}

/// No other `f64` comes as near to a multiple of a right angle. The cosine is from exact arithmetic,
/// since glibc has its last four bits wrong.
#[test]
fn the_hardest_angle_is_reduced_exactly() -> Result<(), ferroshade::Error> {
    let sweep = crate::sweeps::Sweep {
        inputs: vec![[6_381_956_970_095_103.0 * 2f64.powi(797); 3]],
        expressions: &["x.cos()"],
        oracle: |_, _| (-4.687_165_924_254_627_6e-19f64).to_bits(),
        ulps: 1,
    };
    sweep.assert_agrees(|gpu, _, inputs, out| {
        let bindings = shaders::shader::circular::entry::Bindings {
            only: &gpu.uniform(&1)?,
            inputs,
            out,
        };
        shaders::shader::circular::entry::pipeline(gpu)?.run(bindings, 1)
    })
}
