//! The arguments of texture methods, and the samplers that they are tried with.

use fastrand::Rng;
use ferroshade::texture::{AddressMode, CompareFunction, FilterMode, SamplerOptions};

use crate::model::{CASES, Scalar, Shape};
use crate::rules::Case;
use crate::values::{Values, pick};

/// A batch is run once with each.
pub fn samplers() -> [(SamplerOptions, CompareFunction); 6] {
    use AddressMode::{ClampToEdge, MirrorRepeat, Repeat};
    use FilterMode::{Linear, Nearest};
    let (nearest, linear) = (SamplerOptions::NEAREST, SamplerOptions::LINEAR);
    [
        (nearest, CompareFunction::Less),
        (linear, CompareFunction::GreaterEqual),
        (
            linear.with_address_modes([Repeat, MirrorRepeat, Repeat]),
            CompareFunction::LessEqual,
        ),
        (
            nearest
                .with_address_modes([MirrorRepeat, Repeat, MirrorRepeat])
                .with_lod_clamp(1.0, 2.0),
            CompareFunction::Greater,
        ),
        (
            nearest
                .with_filters(Linear, Nearest, Linear)
                .with_address_modes([Repeat, ClampToEdge, Repeat]),
            CompareFunction::Less,
        ),
        (
            nearest
                .with_filters(Nearest, Linear, Nearest)
                .with_address_mode(MirrorRepeat),
            CompareFunction::Greater,
        ),
    ]
}

pub fn argument(case: Case, name: &str, shape: Shape, rng: &mut Rng, quad: &mut Rng) -> Vec<f64> {
    let image = &case.run.image;
    let (rule, float) = (case.row.rule, shape.scalar.is_float());
    let level = case.invocation % image.levels.len();
    let size = image.size_of(level);
    // No two calls of a run store to the same texel.
    let index = (case.row_index * CASES + case.invocation) * 37;
    let own_texel = [index, index / size[0], index / (size[0] * size[1])];
    let texel = |axis: usize| (own_texel[axis] % size[axis]) as f64;
    let lowest = if shape.scalar == Scalar::I32 { -1 } else { 0 };
    match name {
        "coords" if !float => (0..shape.rows).map(texel).collect(),
        "coords" if case.row.label.contains("cube") || case.is_implicit() => {
            let ([x, y], [origin, ddx, ddy]) =
                (case.position_in_quad(), footprint(case, shape.rows, quad));
            let (x, y) = if case.is_implicit() {
                (x, y)
            } else {
                (0.0, 0.0)
            };
            (0..shape.rows)
                .map(|i| origin[i] + x * ddx[i] + y * ddy[i])
                .collect()
        }
        "coords" => (0..shape.rows).map(|_| off_the_grid(rng)).collect(),
        "ddx" => footprint(case, shape.rows, quad)[1].clone(),
        "ddy" => footprint(case, shape.rows, quad)[2].clone(),
        "bias" => vec![pick(&[-99.0, -1.25, 0.0, 0.25, 0.75, 1.0, 99.0], quad)],
        "level" if float => vec![pick(
            &[-1.0, 0.0, 0.25, 0.75, 1.0, 1.375, 2.0, 2.625, 3.0, 9.0],
            rng,
        )],
        "level" if rule == "textureSampleLevel" => vec![rng.i32(lowest..=5).into()],
        // lavapipe gives all invocations the size of the level that the first asks for.
        "level" if rule == "textureDimensions" => {
            vec![(case.run.round % image.levels.len()) as f64]
        }
        "level" => vec![level as f64],
        "array_index" | "sample_index" if rule == "textureLoad" || rule == "textureStore" => {
            vec![texel(2)]
        }
        "array_index" => vec![rng.i32(lowest..=3).into()],
        // Stored depths are multiples of 1/255.
        "depth_ref" => vec![(f64::from(rng.u8(..255)) + 0.5) / 255.0],
        "value" => (0..4)
            .map(|_| stored_values(case).draw(shape.scalar, rng))
            .collect(),
        _ => panic!("no values for `{name}`"),
    }
}

pub fn tolerance(case: Case) -> f64 {
    match case.row.rule {
        "textureLoad" | "textureGather" | "textureGatherCompare" => 1e-6,
        // Texels are between 0 and 1, and a GPU may round each weight of a blend to 8 bits.
        _ => 3.0 / 256.0,
    }
}

/// Whether four texels around `direction` reach past a corner of the cube, where there are three.
pub fn is_at_a_corner(case: Case, direction: &[f64]) -> bool {
    let longest = direction
        .iter()
        .fold(0.0, |longest, c| c.abs().max(longest));
    let last_centre = longest * (1.0 - 1.0 / case.run.image.size_of(0)[0] as f64);
    direction.iter().all(|c| c.abs() > last_centre)
}

impl Case<'_> {
    fn is_implicit(self) -> bool {
        matches!(
            self.row.rule,
            "textureSample" | "textureSampleBias" | "textureSampleCompare"
        )
    }
}

fn stored_values(case: Case) -> Values {
    let label = case.row.label;
    if label.contains("norm") {
        Values::Between(-1.5, 1.5)
    } else if label.contains("16float") || label.contains("ufloat") {
        Values::Magnitude(0.01, if case.invocation < 8 { 60000.0 } else { 4.0 })
    } else {
        Values::Any
    }
}

/// A coordinate that is neither on the edge nor at the centre of a texel, where GPUs may differ.
fn off_the_grid(rng: &mut Rng) -> f64 {
    f64::from(2 * rng.i32(-96..160) + 1) / 128.0
}

/// A point, and steps from it along two axes, the longer of which covers a power of two of texels.
///
/// GPUs approximate the length of a slanted step, and its logarithm.
fn footprint(case: Case, axes: usize, rng: &mut Rng) -> [Vec<f64>; 3] {
    let size = case.run.image.size_of(0);
    let mut origin: Vec<_> = (0..axes).map(|_| off_the_grid(rng)).collect();
    let first = rng.usize(..axes);
    let mut texel: Vec<_> = (0..axes).map(|axis| 1.0 / size[axis] as f64).collect();
    let mut texels: f64 = pick(&[0.5, 0.5, 2.0, 4.0, 8.0, 32.0], rng);
    if case.row.label.contains("cube") {
        // The face is 2 wide at distance 1. The steps stay on it, or the footprint would bend.
        let distance = pick(&[0.5, 1.0, 4.0], rng);
        texels = texels.min(4.0);
        let room = if case.is_implicit() {
            64 - 16 * texels as i32 - 8 * i32::from(texels < 1.0)
        } else {
            64
        };
        origin = (0..3)
            .map(|_| distance * f64::from(2 * rng.i32(-64..room) + 1) / 128.0)
            .collect();
        origin[(first + 2) % 3] = pick(&[-distance, distance], rng);
        texel = vec![distance * 2.0 / size[0] as f64; 3];
    }
    let step = |axis: usize, texels: f64| {
        (0..axes)
            .map(|i| {
                if i == axis % axes {
                    texels * texel[i]
                } else {
                    0.0
                }
            })
            .collect()
    };
    let (long, short) = (step(first, texels), step(first + 1, texels / 2.0));
    if rng.bool() {
        [origin, long, short]
    } else {
        [origin, short, long]
    }
}
