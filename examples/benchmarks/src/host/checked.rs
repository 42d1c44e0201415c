//! What it costs to check a kernel that does next to nothing else.

use anyhow::{Result, ensure};
use ferroshade::{Gpu, StorageBuffer};

use crate::measure::heading;
use crate::raw;
use crate::saxpy::saxpy;

const LEN: usize = 1 << 20;

/// saxpy on a checked device, against the same on a plain one. The wait reads the log.
pub fn checked() -> Result<()> {
    heading("Checked saxpy", "unchecked");
    for plain in raw::all_gpus()? {
        let gpu = Gpu::from_device(plain.device().clone(), plain.queue().clone()).checked()?;
        let (a, x) = (&plain.uniform(&2.0)?, &plain.storage(&vec![1.0; LEN])?);
        let (mut ours, mut theirs) = (gpu.storage_zeroed(LEN)?, plain.storage_zeroed(LEN)?);
        let run = |gpu: &Gpu, y: &mut StorageBuffer<[f32]>| {
            saxpy::pipeline(gpu)?.run(saxpy::Bindings { a, x, y }, LEN)?;
            Ok(gpu.wait()?)
        };
        let comparison =
            raw::clock(&gpu).compare(21, || run(&gpu, &mut ours), || run(&plain, &mut theirs))?;
        ensure!(ours.read()? == theirs.read()?, "the two results differ");
        comparison.report(
            gpu.info().name.split(' ').next().unwrap_or_default(),
            Some(2.0),
        );
    }
    Ok(())
}
