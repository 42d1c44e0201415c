//! Compute shaders and buffers.

use ferroshade::{Gpu, prelude::shader};
use wasm_bindgen::prelude::*;

use crate::page::{Outcome, open};
use kernels::*;

#[shader]
mod kernels {
    use ferroshade::prelude::*;

    #[compute(workgroup_size(64))]
    pub fn add(
        #[builtin(global_invocation_index)] i: usize,
        #[uniform] steps: &[u32; 3],
        #[storage] totals: &mut [u32],
    ) {
        if let Some(total) = totals.get_mut(i) {
            *total += steps[i % 3];
        }
    }

    #[compute(workgroup_size(1))]
    pub fn length(#[storage] items: &[u32], #[storage] length: &mut u32) {
        *length = items.len() as u32;
    }

    #[compute(workgroup_size(width))]
    pub fn count(#[overridable(default = 1)] width: u32, #[storage] total: &Atomic<u32>) {
        atomic_add(total, width);
    }

    #[compute(workgroup_size(64))]
    pub fn sum(#[builtin(local_invocation_index)] i: u32, #[storage] total: &Atomic<u32>) {
        let part = subgroup_add(i);
        if subgroup_elect() {
            atomic_add(total, part);
        }
    }

    #[compute(workgroup_size(1))]
    pub fn store(#[immediate] entry: &Vec2u, #[storage] table: &mut [u32]) {
        table[entry.x as usize] = entry.y;
    }
}

#[wasm_bindgen]
pub async fn webgpu_runs_more_submissions_than_a_desktop_keeps_in_flight() -> Outcome {
    let gpu = Gpu::new_async().await?;
    let (steps, totals) = (&gpu.uniform(&[1, 2, 3])?, &mut gpu.storage(&[5; 4][..])?);
    let pipeline = add::pipeline(&gpu)?;
    for _ in 0..600 {
        pipeline.run(add::Bindings { steps, totals }, 4)?;
    }
    gpu.wait_async().await?;
    assert_eq!(totals.read_async().await?, [605, 1205, 1805, 605]);
    Ok(())
}

#[wasm_bindgen]
pub async fn webgpu_folds_a_dispatch_that_is_too_wide() -> Outcome {
    const LEN: usize = 65_536 * 64 + 5;
    let gpu = Gpu::new_async().await?;
    let (steps, totals) = (&gpu.uniform(&[1, 2, 3])?, &mut gpu.storage_zeroed(LEN)?);
    add::pipeline(&gpu)?.run(add::Bindings { steps, totals }, LEN)?;
    for start in [0, LEN / 2 - 2, LEN - 8] {
        let expected: Vec<u32> = (start..start + 8).map(|i| i as u32 % 3 + 1).collect();
        assert_eq!(totals.read_range_async(start..start + 8).await?, expected);
    }
    Ok(())
}

#[wasm_bindgen]
pub async fn webgpu_binds_an_empty_buffer() -> Outcome {
    let gpu = Gpu::new_async().await?;
    let (items, length) = (&gpu.storage_zeroed(0)?, &mut gpu.storage(&9)?);
    length::pipeline(&gpu)?.run(length::Bindings { items, length }, 1)?;
    assert_eq!(length.read_async().await?, 0);
    assert_eq!(items.read_async().await?, [0u32; 0]);
    Ok(())
}

#[wasm_bindgen]
pub async fn webgpu_takes_overrides_and_has_subgroups() -> Outcome {
    let gpu = Gpu::new_async().await?;
    let total = &mut gpu.storage(&0)?;
    count::pipeline_with(&gpu, count::Overrides { width: 8 })?.run(count::Bindings { total }, 8)?;
    assert_eq!(total.read_async().await?, 8 * 8);
    sum::pipeline(&gpu)?.run(sum::Bindings { total }, 64)?;
    assert_eq!(total.read_async().await?, 8 * 8 + (0..64).sum::<u32>());
    Ok(())
}

#[wasm_bindgen]
pub async fn webgpu_gives_each_dispatch_its_immediate() -> Outcome {
    let gpu = Gpu::new_async().await?;
    let (pipeline, table) = (store::pipeline(&gpu)?, &mut gpu.storage_zeroed(600)?);
    for half in [0..300, 300..600] {
        gpu.submit(|commands| {
            half.into_iter().try_for_each(|i| {
                let entry = &[i, i * i].into();
                commands.run(&pipeline, store::Bindings { entry, table }, 1)
            })
        })?;
    }
    let squares: Vec<u32> = (0..600).map(|i| i * i).collect();
    assert_eq!(table.read_async().await?, squares);
    Ok(())
}

#[wasm_bindgen]
pub async fn webgl_refuses_a_compute_shader() -> Outcome {
    let (gpu, _) = open().await?;
    let message = add::pipeline(&gpu).unwrap_err().to_string();
    assert!(message.contains("of 0"), "{message}");
    Ok(())
}

#[wasm_bindgen]
pub async fn any_read_sees_the_buffer_as_it_was_at_the_call() -> Outcome {
    let (gpu, _) = open().await?;
    let buffer = gpu.vertices(&[1u32, 2, 3])?;
    drop(buffer.read_async());
    let (first, part) = (buffer.read_async(), buffer.read_range_async(1..));
    buffer.write(&[4, 5, 6])?;
    assert_eq!(buffer.read_async().await?, [4, 5, 6]);
    assert_eq!(part.await?, [2, 3]);
    assert_eq!(first.await?, [1, 2, 3]);
    Ok(())
}

#[wasm_bindgen]
pub async fn any_number_of_submissions_can_be_awaited() -> Outcome {
    let (gpu, _) = open().await?;
    let (source, mut copy) = (gpu.uniform(&0u32)?, gpu.uniform(&0u32)?);
    for round in 1..=300 {
        source.write(&round)?;
        copy.copy_from(&source)?;
    }
    gpu.wait_async().await?;
    assert_eq!(copy.read_async().await?, 300);
    Ok(())
}

#[wasm_bindgen]
pub async fn any_page_runs_a_kernel_on_the_cpu() -> Outcome {
    let (steps, mut totals) = (&[1, 2, 3], [5; 4]);
    let bindings = add::CpuBindings {
        steps,
        totals: &mut totals,
    };
    add::cpu(bindings, 4)?;
    assert_eq!(totals, [6, 7, 8, 6]);
    Ok(())
}
