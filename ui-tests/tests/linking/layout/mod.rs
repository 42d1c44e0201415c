//! Only the entry point and the buffer's type are marked. The rest is laid out as any crate is.

use ferroshade::{Gpu, prelude::*};

#[macro_use]
mod macros;
mod kernel;
mod shapes;

use shapes::{Area, Disc};
use std::f32::consts::E;

#[test]
fn files_use_each_other() -> Result<(), ferroshade::Error> {
    use kernel::measure;
    let gpu = Gpu::new()?;
    let discs = &gpu.storage(&[Disc { radius: 1.0 }, Disc::parse("3")])?;
    let areas = &mut gpu.storage_zeroed(2)?;
    measure::pipeline(&gpu)?.run(measure::Bindings { discs, areas }, 2)?;
    let found = vec2(areas.read()?[0], areas.read()?[1]) - E;
    assert!(
        found.abs_diff_eq(vec2(13.566_371, 59.265_484), 1e-4),
        "{found:?}"
    );
    Ok(())
}
