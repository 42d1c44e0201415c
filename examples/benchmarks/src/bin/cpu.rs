//! Times shaders on the CPU beside a plain loop and beside wgsl-rs's CPU runtime.
//!
//! `cargo run --release --manifest-path examples/benchmarks/Cargo.toml --bin cpu`

#[allow(dead_code, reason = "only its shader is used")]
#[path = "../../../src/bin/saxpy.rs"]
mod saxpy;

use std::hint::black_box;
use std::time::{Duration, Instant};

use ferroshade::Error;
use ferroshade::prelude::*;

const WORKGROUP: usize = 256;
const WORKGROUPS: usize = 16;

#[shader]
fn escape_time(x: u32, y: u32) -> u32 {
    let c = vec2(x as f32 / 256.0 - 1.5, y as f32 / 256.0 - 1.0);
    let (mut z, mut steps) = (c, 0);
    while steps < 32 && z.length_squared() < 4.0 {
        z = vec2(z.x * z.x - z.y * z.y, 2.0 * z.x * z.y) + c;
        steps += 1;
    }
    steps
}

#[shader]
#[compute(workgroup_size(8, 8))]
fn mandelbrot(#[builtin(global_invocation_id)] id: Vec3u, #[storage] image: &mut [u32]) {
    image[(id.y * 512 + id.x) as usize] = escape_time(id.x, id.y);
}

#[shader]
#[compute(workgroup_size(256))]
fn reduce(
    #[builtin(global_invocation_index)] i: usize,
    #[builtin(local_invocation_index)] lane: usize,
    #[builtin(workgroup_index)] group: usize,
    #[storage] input: &[u32],
    #[storage] sums: &mut [u32],
    #[workgroup] tile: &mut [u32; 256],
) {
    tile[lane] = input[i];
    workgroup_barrier();
    let mut stride = 128;
    while stride > 0 {
        if lane < stride {
            tile[lane] += tile[lane + stride];
        }
        workgroup_barrier();
        stride /= 2;
    }
    if lane == 0 {
        sums[group] = tile[0];
    }
}

#[wgsl_rs::wgsl]
mod peer {
    use wgsl_rs::std::*;

    storage!(group(0), binding(0), INPUT: RuntimeArray<u32>);
    storage!(group(0), binding(1), read_write, SUMS: RuntimeArray<u32>);
    workgroup!(TILE: [u32; 256]);

    #[compute]
    #[workgroup_size(256)]
    pub fn reduce(
        #[builtin(local_invocation_index)] lane: u32,
        #[builtin(workgroup_id)] group: Vec3u,
    ) {
        let value = get!(INPUT)[(group.x * 256 + lane) as usize];
        get_mut!(TILE)[lane as usize] = value;
        workgroup_barrier();
        let mut stride = 128u32;
        while stride > 0 {
            if lane < stride {
                let other = get!(TILE)[(lane + stride) as usize];
                get_mut!(TILE)[lane as usize] += other;
            }
            workgroup_barrier();
            stride /= 2;
        }
        if lane == 0 {
            let sum = get!(TILE)[0];
            get_mut!(SUMS)[group.x as usize] = sum;
        }
    }
}

/// Something to time.
type Side<'a> = &'a mut dyn FnMut() -> Result<(), Error>;

/// The least time that each side takes. They take turns, so that both meet the same machine.
fn least_times(rounds: u32, mut sides: [Side<'_>; 2]) -> Result<[Duration; 2], Error> {
    let mut least = [Duration::MAX; 2];
    for _ in 0..rounds {
        for (side, least) in sides.iter_mut().zip(&mut least) {
            let start = Instant::now();
            side()?;
            *least = start.elapsed().min(*least);
        }
    }
    Ok(least)
}

fn report(what: &str, against: &str, [ours, theirs]: [Duration; 2]) {
    let ratio = ours.div_duration_f64(theirs);
    println!("{what:<28} {ours:>10.1?}   {against:<11} {theirs:>10.1?}   ratio {ratio:.4}");
}

fn time_saxpy(len: usize) -> Result<(), Error> {
    let x: Vec<f32> = (0..len).map(|i| (i % 100) as f32).collect();
    let (mut ours, mut theirs) = (vec![0.0; len], vec![0.0; len]);
    let times = least_times(
        200,
        [
            &mut || {
                saxpy::saxpy::cpu(
                    black_box(saxpy::saxpy::CpuBindings {
                        a: &0.5,
                        x: &x,
                        y: &mut ours,
                    }),
                    black_box(len),
                )
            },
            &mut || {
                let (a, x, y) = black_box((0.5, &x, &mut theirs));
                y.iter_mut().zip(x).for_each(|(y, x)| *y += a * x);
                Ok(())
            },
        ],
    )?;
    assert_eq!(ours, theirs);
    report(&format!("saxpy of {len}"), "plain loop", times);
    Ok(())
}

fn time_mandelbrot() -> Result<(), Error> {
    let (mut ours, mut theirs) = (vec![0; 512 * 512], vec![0; 512 * 512]);
    let times = least_times(
        20,
        [
            &mut || {
                mandelbrot::cpu(
                    mandelbrot::CpuBindings { image: &mut ours },
                    black_box([512, 512]),
                )
            },
            &mut || {
                for (y, row) in (0..).zip(theirs.chunks_mut(black_box(512))) {
                    (0..)
                        .zip(row)
                        .for_each(|(x, pixel)| *pixel = escape_time(x, y));
                }
                Ok(())
            },
        ],
    )?;
    assert_eq!(ours, theirs);
    report("Mandelbrot of 512 x 512", "plain loop", times);
    Ok(())
}

fn time_reduction() -> Result<(), Error> {
    let input: Vec<u32> = (0..).take(WORKGROUP * WORKGROUPS).collect();
    let expected: Vec<u32> = input
        .chunks(WORKGROUP)
        .map(|chunk| chunk.iter().sum())
        .collect();
    peer::INPUT.set(wgsl_rs::std::RuntimeArray {
        data: input.clone(),
    });
    peer::SUMS.set(wgsl_rs::std::RuntimeArray {
        data: vec![0; WORKGROUPS],
    });
    peer::TILE.set([0; WORKGROUP]);
    let (mut sums, mut checked) = (vec![0; WORKGROUPS], vec![0; WORKGROUPS]);
    let mut ours = || {
        reduce::cpu(
            reduce::CpuBindings {
                input: &input,
                sums: &mut sums,
            },
            input.len(),
        )
    };
    let mut theirs = || {
        wgsl_rs::std::dispatch_workgroups(
            (WORKGROUPS as u32, 1, 1),
            (WORKGROUP as u32, 1, 1),
            |ids| {
                peer::reduce(ids.local_invocation_index, ids.workgroup_id);
            },
        );
        Ok(())
    };
    report(
        &format!("reduction of {}", input.len()),
        "wgsl-rs",
        least_times(5, [&mut ours, &mut theirs])?,
    );
    let mut with_checks = || {
        reduce::cpu_checked(
            reduce::CpuBindings {
                input: &input,
                sums: &mut checked,
            },
            input.len(),
        )
    };
    report(
        "the same with cpu_checked",
        "cpu",
        least_times(20, [&mut with_checks, &mut ours])?,
    );
    assert_eq!([&sums, &checked, &peer::SUMS.get().data], [&expected; 3]);
    Ok(())
}

fn main() -> Result<(), Error> {
    time_saxpy(1 << 14)?;
    time_saxpy(1 << 22)?;
    time_mandelbrot()?;
    time_reduction()
}
