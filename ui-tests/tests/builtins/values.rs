//! Sets of input values. Each gives its edges about a third of the time.

use fastrand::Rng;

use crate::model::Scalar;

#[derive(Clone, Copy)]
pub enum Values {
    /// Every integer, and every float that is zero or normal.
    Any,
    /// The same, with infinities and NaN.
    Special,
    /// The numbers from one to the other, both included.
    Between(f64, f64),
    /// The same with either sign.
    Magnitude(f64, f64),
    /// Multiples of a quarter from −2 to 2, whose short sums and products are exact. Any integer.
    Small,
    OneOf(&'static [f64]),
}

const FLOAT_EDGES: [f64; 12] = [
    0.0,
    0.25,
    0.49999997,
    0.5,
    1.0,
    1.5,
    2.0,
    2.5,
    3.5,
    1023.5,
    8388607.5,
    2147483648.0,
];
const INTEGER_EDGES: [u32; 12] = [
    0,
    1,
    2,
    31,
    32,
    127,
    128,
    255,
    256,
    0xffff,
    0x7fff_ffff,
    0x8000_0000,
];

impl Values {
    pub fn draw(self, scalar: Scalar, rng: &mut Rng) -> f64 {
        let [_, least, greatest] = scalar.limits();
        let sign = if rng.bool() { 1.0 } else { -1.0 };
        let edge = rng.u8(..3) == 0;
        match self {
            Self::OneOf(values) => pick(values, rng),
            Self::Magnitude(low, high) if scalar.is_float() => {
                sign * Self::Between(low, high).draw(scalar, rng)
            }
            Self::Between(low, high) if scalar.is_float() => {
                let edges = FLOAT_EDGES
                    .into_iter()
                    .flat_map(|edge| [edge, -edge])
                    .chain([low, high]);
                let edges: Vec<_> = edges.filter(|edge| (low..=high).contains(edge)).collect();
                if edge {
                    pick(&edges, rng)
                } else {
                    low + (high - low) * rng.f64()
                }
            }
            Self::Between(low, high) => rng.i64(low as i64..=high as i64) as f64,
            _ if !scalar.is_float() && edge => sign * f64::from(pick(&INTEGER_EDGES, rng)),
            _ if !scalar.is_float() => sign * f64::from(rng.u32(..) >> rng.u32(..32)),
            Self::Small => f64::from(rng.i32(-8..=8)) / 4.0,
            Self::Special if rng.u8(..4) == 0 => {
                pick(&[f64::INFINITY, f64::NEG_INFINITY, f64::NAN], rng)
            }
            _ if edge => sign * pick(&FLOAT_EDGES, rng).min(greatest),
            _ => {
                sign * match rng.u8(..8) {
                    0 => pick(&[least, greatest], rng),
                    1..=3 => least * (greatest / least).powf(rng.f64()),
                    _ => 0.01 + 10.0 * rng.f64(),
                }
            }
        }
    }
}

pub fn pick<T: Copy>(values: &[T], rng: &mut Rng) -> T {
    values[rng.usize(..values.len())]
}
