//! 10,000 dispatches of one workgroup.

use anyhow::{Result, ensure};
use bytemuck::bytes_of;
use ferroshade::wgpu::BufferUsages;
use ferroshade::{Gpu, prelude::*};

use super::{COMMANDS, SETS};
use crate::measure::{Clock, heading};
use crate::raw;

#[shader]
#[compute(workgroup_size(8))]
fn add(
    #[builtin(local_invocation_index)] i: usize,
    #[uniform] step: &u32,
    #[storage] totals: &mut [u32],
) {
    totals[i] += step;
}

/// Dispatches in one pass, and in a submission each.
pub fn dispatches() -> Result<()> {
    let gpu = &Gpu::new()?;
    let steps: [u32; SETS] = std::array::from_fn(|n| n as u32 + 1);

    let pipeline = add::pipeline(gpu)?;
    let uniforms = steps.iter().map(|step| gpu.uniform(step));
    let uniforms = uniforms.collect::<Result<Vec<_>, _>>()?;
    let totals = &mut gpu.storage(&[0u32; 8])?;

    let raw_pipeline = raw::compute_pipeline(gpu, add::WGSL);
    let raw_totals = raw::buffer(gpu, BufferUsages::STORAGE, &[0; 32]);
    let layout = raw_pipeline.get_bind_group_layout(0);
    let groups = steps.map(|step| {
        let step = raw::buffer(gpu, BufferUsages::UNIFORM, bytes_of(&[step; 4]));
        raw::bind_group(gpu, &layout, [&step, &raw_totals])
    });

    heading(&format!("10,000 dispatches on {}", gpu.info().name), "wgpu");
    let ours = || {
        gpu.submit(|commands| {
            for step in uniforms.iter().cycle().take(COMMANDS) {
                commands.run(&pipeline, add::Bindings { step, totals }, 8)?;
            }
            Ok(())
        })?;
        Ok(gpu.wait()?)
    };
    let theirs = || {
        raw::submit(gpu, |encoder| {
            let mut pass = encoder.begin_compute_pass(&Default::default());
            pass.set_pipeline(&raw_pipeline);
            for group in groups.iter().cycle().take(COMMANDS) {
                pass.set_bind_group(0, group, &[]);
                pass.dispatch_workgroups(1, 1, 1);
            }
        });
        raw::wait(gpu)
    };
    Clock::Cpu
        .compare(21, ours, theirs)?
        .report("in one pass", Some(1.05));

    let ours = || {
        for step in uniforms.iter().cycle().take(COMMANDS) {
            pipeline.run(add::Bindings { step, totals }, 8)?;
        }
        Ok(gpu.wait()?)
    };
    let theirs = || {
        for group in groups.iter().cycle().take(COMMANDS) {
            raw::dispatch(gpu, &raw_pipeline, group, [1, 1]);
        }
        raw::wait(gpu)
    };
    Clock::Cpu
        .compare(7, ours, theirs)?
        .report("in a submission each", Some(1.05));

    let (ours, theirs) = (totals.read()?, raw::read_vec::<u32>(gpu, &raw_totals)?);
    ensure!(
        ours == theirs && ours[0] > 0,
        "the totals are {ours:?}, but {theirs:?} by hand"
    );
    Ok(())
}
