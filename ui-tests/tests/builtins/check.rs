//! Runs a batch on both sides and compares every result.

use std::collections::BTreeMap;

use fastrand::Rng;
use ferroshade::prelude::*;
use ferroshade_ui_tests::{gpu, tint};

use crate::device;
use crate::image::Image;
use crate::model::{Batch, CASES, Run, Scalar, Texture, TextureKind};
use crate::rules::Case;
use crate::texture_rules::samplers;

pub fn batch(batch: &Batch) {
    tint::assert_accepts(batch.wgsl_web);
    let pipeline = device::can_run(batch).then(|| device::Pipeline::new(batch));
    let mut faults = BTreeMap::new();
    let mut compared = vec![0; batch.rows.len()];
    for (round, (sampler, compare)) in samplers().into_iter().enumerate() {
        let mut rng = Rng::with_seed(round as u64);
        let slots: usize = batch
            .rows
            .iter()
            .flat_map(|row| row.outputs)
            .map(|shape| shape.columns)
            .sum();
        let mut cpu = Run {
            round,
            input: Vec::new(),
            output: vec![Vec4u::MAX; CASES * slots.max(1)],
            image: batch
                .texture
                .map(|texture| Image::new(texture, &mut rng))
                .unwrap_or_default(),
            sampler,
            compare,
            subgroup_size: gpu::context().adapter.get_info().subgroup_min_size,
        };
        cpu.input = inputs(batch, &cpu, &mut rng);
        let mut gpu = cpu.clone();
        (batch.cpu)(&mut cpu);
        let Some(pipeline) = &pipeline else { continue };
        pipeline.run(&mut gpu);
        compare_outputs(batch, &cpu, &gpu, &mut compared, &mut faults);
        if let Some(
            texture @ Texture {
                kind: TextureKind::Storage(_),
                ..
            },
        ) = batch.texture
        {
            compare_texels(texture, &cpu.image, &gpu.image);
        }
    }

    let report = |(label, (count, first)): (&&str, &(usize, String))| {
        format!("{label}\n  {count} wrong, such as {first}\n")
    };
    assert!(
        faults.is_empty(),
        "{}\n{}",
        batch.wgsl,
        faults.iter().map(report).collect::<String>()
    );
    for (row, compared) in batch.rows.iter().zip(compared) {
        let enough = compared >= CASES || row.outputs.is_empty() || pipeline.is_none();
        assert!(
            enough,
            "only {compared} results of {} are defined",
            row.label
        );
    }
}

fn cases<'a>(batch: &'a Batch, run: &'a Run) -> impl Iterator<Item = Case<'a>> {
    (0..CASES).flat_map(move |invocation| {
        batch
            .rows
            .iter()
            .enumerate()
            .map(move |(row_index, row)| Case {
                row,
                row_index,
                invocation,
                run,
            })
    })
}

fn inputs(batch: &Batch, run: &Run, rng: &mut Rng) -> Vec<Vec4u> {
    let (seed, mut slots) = (rng.u64(..), Vec::new());
    for case in cases(batch, run) {
        let quad = if batch.fragment {
            case.invocation & !0b1001
        } else {
            case.invocation
        };
        let quad = Rng::with_seed(seed ^ (case.row_index * CASES + quad) as u64);
        for (index, (name, shape)) in case.row.inputs.iter().enumerate() {
            // The shader reads these two from the first invocation's stretch, to keep them uniform.
            let mut uniform = Rng::with_seed(seed ^ case.row_index as u64);
            let rng = if matches!(*name, "delta" | "mask") {
                &mut uniform
            } else {
                &mut *rng
            };
            let components = case.argument(index, rng, &mut quad.clone());
            slots.extend(components.chunks(shape.rows).map(|column| {
                vec4(0u32, 1, 2, 3).map(|i| {
                    column
                        .get(i as usize)
                        .map_or(0, |&value| shape.scalar.encode(value))
                })
            }));
        }
    }
    // A buffer cannot be empty.
    slots.push(Vec4u::ZERO);
    slots
}

/// Counts the results that each row has had compared, and notes its wrong ones.
fn compare_outputs(
    batch: &Batch,
    cpu: &Run,
    gpu: &Run,
    compared: &mut [usize],
    faults: &mut BTreeMap<&str, (usize, String)>,
) {
    let [mut input, mut from_cpu, mut from_gpu] =
        [&cpu.input, &cpu.output, &gpu.output].map(|slots| slots.iter().copied());
    for case in cases(batch, cpu) {
        let arguments: Vec<_> = case
            .row
            .inputs
            .iter()
            .map(|(_, shape)| shape.take(&mut input))
            .collect();
        for (number, shape) in case.row.outputs.iter().enumerate() {
            let (expected, found) = (shape.take(&mut from_cpu), shape.take(&mut from_gpu));
            let defined: Vec<_> = (0..expected.len())
                .filter(|&i| case.is_defined(&arguments, expected[i], shape.scalar))
                .collect();
            compared[case.row_index] += defined.len();
            let agrees = |&i: &usize| {
                let (expected, found) = (expected[i], found[i]);
                expected == found
                    || (expected.is_nan() && found.is_nan())
                    || (shape.scalar.is_float()
                        && (expected - found).abs()
                            <= case.tolerance(&arguments, i, expected, shape.scalar))
            };
            if !defined.iter().all(agrees) && !case.is_rounded_otherwise(&arguments, found[0]) {
                let sampler = batch
                    .texture
                    .map(|_| format!(" with {:?}", cpu.sampler))
                    .unwrap_or_default();
                let text = || {
                    format!(
                        "result {number} of {arguments:?}{sampler}: CPU {expected:?}, GPU {found:?}"
                    )
                };
                faults
                    .entry(batch.rows[case.row_index].label)
                    .or_insert_with(|| (0, text()))
                    .0 += 1;
            }
        }
    }
}

/// A format may round to either neighbour of a value that it cannot hold.
fn compare_texels(texture: Texture, cpu: &Image, gpu: &Image) {
    let (scalar, name) = (texture.channel(), format!("{:?}", texture.format));
    let (absolute, relative) = match () {
        _ if scalar != Scalar::F32 || name.contains("32") => (0.0, 0.0),
        _ if name.contains("norm") => (1e-6, 0.0),
        _ if name.contains("Ufloat") => (0.0, 1.0 / 32.0),
        _ => (0.0, 1.0 / 1024.0),
    };
    for (index, (cpu, gpu)) in cpu.levels[0].iter().zip(&gpu.levels[0]).enumerate() {
        let [cpu, gpu] = [cpu, gpu].map(|texel| texel.to_array().map(|bits| scalar.decode(bits)));
        let agrees = (0..4).all(|i| (cpu[i] - gpu[i]).abs() <= absolute + relative * cpu[i].abs());
        assert!(agrees, "texel {index} of {name}: CPU {cpu:?}, GPU {gpu:?}");
    }
}
