//! For each function, the arguments that WGSL defines it for and the accuracy that it promises.
//!
//! The names that are not WGSL's are those of `methods.txt`.

use std::f64::consts::PI;

use fastrand::Rng;
use ferroshade::prelude::{extract_bits, unpack2x16float};

use crate::model::{Row, Run, Scalar, Shape};
use crate::texture_rules;
use crate::values::Values::{self, Any, Between, Magnitude, OneOf, Small, Special};

/// One row in one invocation.
#[derive(Clone, Copy)]
pub struct Case<'a> {
    pub row: &'a Row,
    pub row_index: usize,
    pub invocation: usize,
    pub run: &'a Run,
}

impl Case<'_> {
    /// The components of argument number `index`. `quad` gives the same numbers to a whole quad.
    pub fn argument(self, index: usize, rng: &mut Rng, quad: &mut Rng) -> Vec<f64> {
        let (name, shape) = self.row.inputs[index];
        let rule = self.row.rule;
        if rule.starts_with("texture") && rule != "textureBarrier" {
            return texture_rules::argument(self, name, shape, rng, quad);
        }
        let values = self.values(index, shape);
        let mut component = |i: usize| match rule {
            // A coarse derivative is only pinned down where the value is linear across the quad.
            _ if (rule.starts_with("dpd") || rule.starts_with("fwidth"))
                && !rule.ends_with("Fine") =>
            {
                let [x, y] = self.position_in_quad();
                [1.0, x, y]
                    .map(|weight| weight * Small.draw(shape.scalar, quad))
                    .iter()
                    .sum()
            }
            "invertible" if i.is_multiple_of(shape.rows + 1) => {
                Magnitude(3.5, 5.0).draw(shape.scalar, rng)
            }
            _ => values.draw(shape.scalar, rng),
        };
        (0..shape.columns * shape.rows)
            .map(&mut component)
            .collect()
    }

    pub fn position_in_quad(self) -> [f64; 2] {
        [self.invocation % 2, self.invocation / 8 % 2].map(|step| step as f64)
    }

    fn values(self, index: usize, shape: Shape) -> Values {
        let half = shape.scalar == Scalar::F16;
        let [_, least, greatest] = shape.scalar.limits();
        let lanes = f64::from(self.run.subgroup_size);
        match (self.row.rule, index) {
            (rule, 1) if rule.starts_with("subgroupShuffle") => Between(0.0, lanes - 1.0),
            ("subgroupAll", _) => OneOf(&[0.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0]),
            ("subgroupAny", _) => OneOf(&[0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0]),
            ("atomicCompareExchangeWeak", 0 | 1) | ("few", _) => OneOf(&[-1.0, 0.0, 0.0, 1.0, 2.0]),
            ("index", 1) => Between(0.0, 1.0),
            ("extractBits", 1 | 2) | ("insertBits", 2 | 3) => {
                OneOf(&[0.0, 1.0, 5.0, 8.0, 16.0, 31.0, 32.0, 33.0, -1.0])
            }
            ("ldexp", 1) if self.row.label.contains("f16") => Between(-12.0, 12.0),
            ("ldexp", 1) => Between(-120.0, 120.0),
            ("halves", _) => Between(
                if shape.scalar == Scalar::U32 {
                    0.0
                } else {
                    -65504.0
                },
                65504.0,
            ),
            _ if !shape.scalar.is_float() => Any,

            ("special", _) => Special,
            ("acos" | "asin" | "invertible", _) => Between(-1.0, 1.0),
            ("atanh", _) => Between(-0.95, 0.95),
            ("acosh", _) => Between(1.0, 100.0),
            ("sin" | "cos", _) => Between(-PI, PI),
            ("tan", _) => Between(-1.4, 1.4),
            ("exp" | "exp2", _) if !half => Between(-80.0, 80.0),
            ("exp" | "exp2" | "sinh" | "cosh" | "tanh" | "asinh", _) => Between(-9.0, 9.0),
            ("degrees" | "radians", _) => Between(-720.0, 720.0),
            ("log" | "log2" | "inverseSqrt", _) if self.invocation < 8 => Between(least, greatest),
            ("log" | "log2" | "inverseSqrt" | "pow", 0) => Between(0.01, 8.0),
            ("sqrt", _) => Between(0.0, if self.invocation < 8 { greatest } else { 9.0 }),
            ("pow", _) => Between(-2.0, 2.0),
            ("atan2" | "normalize" | "nonzero" | "approximate" | "ldexp", _) => Magnitude(0.5, 2.5),
            ("positive", _) => Between(0.5, 2.0),
            ("remainder", 1) => OneOf(&[-2.0, -0.5, 0.25, 1.0, 4.0]),
            // GPUs may differ where `low` exceeds `high`, and where the edges meet.
            ("clamp" | "smoothstep", _) if index == usize::from(self.row.rule == "clamp") => {
                Between(-3.0, -0.5)
            }
            ("clamp", 2) | ("smoothstep", 1) => Between(0.5, 3.0),
            ("refract", 2) => OneOf(&[0.5, 0.75, 1.0, 1.5]),
            ("smoothstep" | "mix" | "fma" | "length" | "distance", _) => Between(-4.0, 4.0),
            ("quantizeToF16" | "pack2x16float", _) => {
                Magnitude(0.001, if self.invocation < 8 { 65504.0 } else { 4.0 })
            }
            (rule, _) if rule.starts_with("pack") => Between(-1.5, 1.5),
            // The order of a reduction is free, so its operands are such that it does not matter.
            (rule, _) if rule.ends_with("Mul") => OneOf(&[-1.0, 0.5, 1.0, 2.0]),
            (rule, _)
                if rule.ends_with("Add")
                    || rule.starts_with("dpd")
                    || rule.starts_with("fwidth") =>
            {
                Small
            }
            (
                "small" | "remainder" | "dot" | "cross" | "determinant" | "faceForward" | "reflect"
                | "refract" | "step",
                _,
            ) => Small,
            _ => Any,
        }
    }

    /// Whether WGSL says what the result is.
    pub fn is_defined(self, arguments: &[Vec<f64>], expected: f64, scalar: Scalar) -> bool {
        let lane = (self.invocation as u32 % self.run.subgroup_size) as f64;
        let [_, least, _] = scalar.limits();
        match self.row.rule {
            "subgroupShuffleUp" => lane >= arguments[1][0],
            "subgroupShuffleDown" => lane + arguments[1][0] < self.run.subgroup_size.into(),
            "textureGather" if self.row.label.contains("cube") && !scalar.is_float() => {
                !texture_rules::is_at_a_corner(self, &arguments[0])
            }
            "special" => true,
            // A GPU may flush a subnormal, and assume that there is no infinity or NaN.
            _ => {
                !scalar.is_float()
                    || expected == 0.0
                    || (least..f64::INFINITY).contains(&expected.abs())
            }
        }
    }

    /// Whether `found` is a packed value whose fields are each a neighbour of the exact one.
    ///
    /// WGSL leaves the direction open for `f16`, and drivers take a tie to the even side.
    pub fn is_rounded_otherwise(self, arguments: &[Vec<f64>], found: f64) -> bool {
        let (rule, found) = (self.row.rule, found as u32);
        let (low, steps) = match rule {
            "pack2x16float" => {
                let halves = unpack2x16float(found).to_array().map(f64::from);
                return halves
                    .iter()
                    .zip(&arguments[0])
                    .all(|(half, exact)| (half - exact).abs() < exact.abs() / 1024.0);
            }
            "pack4x8snorm" => (-1.0, 127.0),
            "pack2x16snorm" => (-1.0, 32767.0),
            "pack4x8unorm" => (0.0, 255.0),
            "pack2x16unorm" => (0.0, 65535.0),
            _ => return false,
        };
        let width = 32 / arguments[0].len() as u32;
        (0..).zip(&arguments[0]).all(|(i, exact)| {
            let field = if low < 0.0 {
                extract_bits(found as i32, i * width, width).into()
            } else {
                f64::from(extract_bits(found, i * width, width))
            };
            (field - exact.clamp(low, 1.0) * steps).abs() <= 0.505
        })
    }

    /// How far component `i` of a float result may be from the CPU's.
    ///
    /// These are the specification's bounds. Where it defines one through a formula, this is that
    /// formula's error to first order, over the arguments that [`values`](Self::values) gives.
    pub fn tolerance(self, arguments: &[Vec<f64>], i: usize, expected: f64, scalar: Scalar) -> f64 {
        let [epsilon, least, _] = scalar.limits();
        let by_type = |single: f64, half: f64| if scalar == Scalar::F16 { half } else { single };
        // One more than is asked for, since the CPU rounds too.
        let ulps =
            |count: f64| (count + 1.0) * epsilon * expected.abs().max(least).log2().floor().exp2();
        let argument = |n: usize| arguments[n][i.min(arguments[n].len() - 1)].abs();
        let (angle, wave, log) = (
            by_type(4096.0, 5.0),
            by_type(-11.0, -7.0).exp2(),
            by_type(-21.0, -7.0).exp2(),
        );
        let exp = |x: f64| by_type(3.0, 1.0) + 2.0 * x;
        match self.row.rule {
            "acos" | "asin" => ulps(angle + 8.0).max(by_type(6.81e-5, 3.91e-3)),
            "atan" | "atan2" => ulps(angle),
            "sin" | "cos" => wave,
            "tan" => wave * (1.0 + expected.abs()) / argument(0).cos(),
            "exp" | "exp2" => ulps(exp(argument(0))),
            "sinh" | "cosh" => (exp(argument(0)) + 2.0) * epsilon * argument(0).cosh(),
            "tanh" => ((2.0 * exp(argument(0)) + 6.0) * epsilon).max(1e-5),
            "log" | "log2" => ulps(3.0).max(log),
            "acosh" | "atanh" => ulps(12.0) + log,
            // The sum under the logarithm cancels for a negative argument.
            "asinh" => ulps(4.0) + log + 12.0 * epsilon * (1.0 + argument(0).powi(2)),
            "pow" => {
                let log2 = argument(0).log2().abs();
                expected
                    * (argument(1) * (log + 4.0 * epsilon * log2)
                        + epsilon * (exp(argument(1) * log2) + 1.0))
            }
            "inverseSqrt" | "degrees" | "radians" => ulps(2.0),
            "sqrt" | "length" | "distance" => ulps(6.0),
            "normalize" => ulps(9.0),
            "fma" => epsilon * (argument(0) * argument(1) + argument(2)) * 2.0,
            "mix" => epsilon * (argument(0) + argument(1)) * (1.0 + argument(2)) * 4.0,
            "smoothstep" => 16.0 * epsilon,
            "refract" | "determinant" => 64.0 * epsilon * expected.abs().max(1.0),
            // Rounded in either direction.
            "fract" | "rounded" | "halves" => ulps(0.0),
            "quantizeToF16" => ulps(0.0) * 8192.0,
            rule if rule.starts_with("unpack") && rule.ends_with("norm") => ulps(3.0),
            rule if rule.starts_with("texture") => texture_rules::tolerance(self),

            // Methods are chains of built-in functions, with operands of a few units at most.
            "small" if scalar == Scalar::F16 => ulps(1.0),
            "nonzero" | "few" | "invertible" => 16.0 * epsilon * expected.abs().max(1.0),
            "approximate" | "positive" => by_type(1e-3, 3e-2) * expected.abs().max(1.0),
            _ => 0.0,
        }
    }
}
