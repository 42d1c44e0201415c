//! What surrounds the algorithms: closures, indirect commands, memory and mistakes.

use std::cell::Cell;

use ferroshade::prelude::*;
use ferroshade::{Error, Gpu, StorageBuffer};
use ferroshade_algorithms::*;

use crate::{AXIS, narrow, plain};

const SCALE: f32 = 100.0;

fn identity(x: f32) -> f32 {
    x + 0.5
}

macro_rules! twice {
    ($x:expr) => {
        $x * 2.0
    };
}

#[test]
fn a_closure_sees_what_its_function_does() -> Result<(), Error> {
    const SCALE: f32 = 3.0;
    use glam::Vec2 as Point;
    let (gpu, item, table) = (plain(), 1.0, [10.0, 20.0, 30.0]);
    let mut points = gpu.storage(&[Point::new(3.0, 4.0), Point::new(0.0, 1.0)])?;
    let (total, farthest) = gpu.submit(|c| {
        map!(c, &mut points, move |p: Point| {
            if p.x == 0.0 {
                return p * table[p.y as usize];
            }
            p * twice!(SCALE) + identity(item)
        }, item: f32, table: [f32; 3],)?;
        Ok((
            sum!(c, &points, Point)?,
            arg_max!(c, &points, |p: Point| p.length())?,
        ))
    })?;
    assert_eq!(total.read()?, Point::new(19.5, 45.5));
    assert_eq!(farthest.read()?, Some(0));
    Ok(())
}

async fn scaled_sum(gpu: &Gpu, values: &StorageBuffer<[f32]>, more: f32) -> Result<f32, Error> {
    let total = gpu.submit(|c| sum!(c, values, |x: f32| identity(x) * SCALE + more, more: f32))?;
    total.read_async().await
}

#[test]
fn a_closure_in_an_async_function() -> Result<(), Error> {
    let values = plain().storage(&[1.0, 2.0])?;
    assert_eq!(
        pollster::block_on(scaled_sum(plain(), &values, 1.0))?,
        402.0
    );
    Ok(())
}

#[test]
fn each_call_has_its_own_captured_values() -> Result<(), Error> {
    let mut values = plain().storage(&[1, 2])?;
    plain().submit(|c| {
        (2..5).try_for_each(|step| map!(c, &mut values, |x: u32| x * 10 + step, step: u32))
    })?;
    assert_eq!(values.read()?, [1234, 2234]);
    Ok(())
}

#[test]
fn values_of_many_types() -> Result<(), Error> {
    let gpu = plain();
    let points = gpu.storage(&[vec3(1.0, f32::NAN, -3.0), vec3(2.0, 5.0, -4.0)])?;
    assert_eq!(
        gpu.submit(|c| max!(c, &points, Vec3f))?.read()?,
        vec3(2.0, 5.0, -3.0)
    );
    let matrices = gpu.storage(&[Mat4x4f::IDENTITY * 2.0, Mat4x4f::IDENTITY * 3.0])?;
    let product = gpu.submit(|c| {
        reduce!(c, &matrices, Mat4x4f::IDENTITY, |a: Mat4x4f, b: Mat4x4f| a
            * b)
    })?;
    assert_eq!(product.read()?, Mat4x4f::IDENTITY * 6.0);
    let arrays = gpu.storage(&[[1, 2], [3, 4]])?;
    let swapped = gpu.submit(|c| {
        reduce!(c, &arrays, [0; 2], |[a, b]: [u32; 2], y: [u32; 2]| [
            a + y[0],
            b + y[1]
        ])
    })?;
    assert_eq!(swapped.read()?, [4, 6]);
    let options = gpu.storage(&[None, Some(4), Some(5)])?;
    let first =
        gpu.submit(|c| reduce!(c, &options, None, |a: Option<i32>, b: Option<i32>| a.or(b)))?;
    assert_eq!(first.read()?, Some(4));
    let mut doubles = gpu.storage(&[1.0, 1e-12, -3.0])?;
    gpu.submit(|c| {
        sort_by_key!(c, &mut doubles, f64)?;
        exclusive_sum!(c, &mut doubles, f64)
    })?;
    assert_eq!(
        Vec::from_iter(doubles.read()?.into_iter().map(f64::to_bits)),
        [0.0, -3.0, -3.0 + 1e-12].map(f64::to_bits)
    );
    Ok(())
}

#[test]
fn a_slice_leaves_the_rest_of_its_buffer() -> Result<(), Error> {
    let all = plain().storage(&Vec::from_iter((0..200u32).rev()))?;
    plain().submit(|c| {
        sort(c, &mut all.slice(64..100)?)?;
        sort_by_key!(c, &mut all.slice(128..131)?, u32)?;
        fill(c, &mut all.slice(192..195)?, 0)
    })?;
    let mut expected = Vec::from_iter((0..200).rev());
    expected[64..100].reverse();
    expected[128..131].reverse();
    expected[192..195].fill(0);
    assert_eq!(all.read()?, expected);
    Ok(())
}

#[shader]
#[compute(workgroup_size(2))]
fn add_up(
    #[builtin(global_invocation_index)] i: usize,
    #[storage] count: &u32,
    #[storage] values: &[u32],
    #[storage] total: &Atomic<u32>,
) {
    if i < *count as usize {
        atomic_add(total, values[i]);
    }
}

#[test]
fn a_count_drives_indirect_commands() -> Result<(), Error> {
    let gpu = narrow();
    let (all, mut kept) = (
        gpu.storage(&Vec::from_iter(0..999))?,
        gpu.storage_zeroed(999)?,
    );
    let (mut count, mut args) = (gpu.storage(&0)?, gpu.storage(&DispatchArgs::default())?);
    let drawn = DrawIndexedArgs {
        index_count: 6,
        first_index: 3,
        ..Default::default()
    };
    let mut draw = gpu.storage(&drawn)?;
    for limit in [0, 5, 2 * AXIS as u32 + 3] {
        let total = &gpu.storage(&0)?;
        gpu.submit(|c| {
            filter!(c, &all => &mut kept, &mut count, |x: u32| x < limit, limit: u32)?;
            count_workgroups(c, &count, 2, &mut args)?;
            count_instances(c, &count, &mut draw)?;
            let bindings = add_up::Bindings {
                count: &count,
                values: &kept,
                total,
            };
            c.run_indirect(&add_up::pipeline(gpu)?, bindings, &args)
        })?;
        assert_eq!(total.read()?, (0..limit).sum::<u32>());
        assert_eq!(
            draw.read()?,
            DrawIndexedArgs {
                instance_count: limit,
                ..drawn
            }
        );
    }
    Ok(())
}

#[test]
fn lengths_that_do_not_fit_are_errors() -> Result<(), Error> {
    let gpu = plain();
    let (mut three, mut two) = (gpu.storage(&[3, 2, 1])?, gpu.storage(&[5, 4])?);
    let (heads, floats, mut count) = (
        gpu.storage(&[true])?,
        gpu.storage(&[1.0f32; 2])?,
        gpu.storage(&0)?,
    );
    let (mut product, mut args) = (
        gpu.storage_zeroed(1)?,
        gpu.storage(&DispatchArgs::default())?,
    );
    let results = gpu.submit(|c| {
        Ok([
            map!(c, &three => &mut two, u32),
            zip!(c, &mut three, &two, |a: u32, b: u32| a + b),
            inclusive_sum!(c, &three => &mut two, u32),
            inclusive_sum!(c, &mut three, heads = &heads, u32),
            filter!(c, &three => &mut two, &mut count, |_: u32| true),
            sort_pairs(c, &mut three, &mut two),
            matmul(c, &floats, &floats, &mut product, [2, 1, 2]),
            matmul(c, &floats, &floats, &mut product, [usize::MAX, 2, 1]),
        ])
    })?;
    for result in results {
        assert!(matches!(result, Err(Error::Length { .. })), "{result:?}");
    }
    assert_eq!((three.read()?, two.read()?), (vec![3, 2, 1], vec![5, 4]));
    let error = gpu.submit(|c| count_workgroups(c, &count, 0, &mut args));
    assert!(matches!(error, Err(Error::Invalid { .. })));
    let error = narrow().submit(|c| sort(c, &mut three));
    assert!(matches!(error, Err(Error::WrongDevice { .. })), "{error:?}");
    Ok(())
}

thread_local! {
    /// The buffers, bind groups and pipelines that wgpu has made for this thread.
    static MADE: Cell<usize> = const { Cell::new(0) };
}

struct Counter;

impl log::Log for Counter {
    fn enabled(&self, _: &log::Metadata<'_>) -> bool {
        true
    }

    fn log(&self, record: &log::Record<'_>) {
        let line = record.args().to_string();
        let kinds = [
            "create_buffer",
            "create_bind_group",
            "create_compute_pipeline",
        ];
        MADE.set(MADE.get() + usize::from(kinds.iter().any(|it| line.contains(it))));
    }

    fn flush(&self) {}
}

#[test]
fn a_steady_frame_makes_nothing() -> Result<(), Error> {
    // On a device of its own, no other test makes the temporary memory grow.
    let gpu = &crate::limited(Default::default());
    let (mut keys, mut kept) = (
        gpu.storage(&Vec::from_iter(0..5000))?,
        gpu.storage_zeroed(5000)?,
    );
    let (mut count, mut total, mut bins) =
        (gpu.storage(&0)?, gpu.storage(&0)?, gpu.storage_zeroed(16)?);
    let (factor, mut product) = (gpu.storage(&[1.0f32; 4])?, gpu.storage_zeroed(4)?);
    log::set_logger(&Counter).unwrap();
    log::set_max_level(log::LevelFilter::Trace);
    let mut frame = |time: u32| {
        gpu.submit(|c| {
            sort_by_key!(c, &mut keys, |x: u32| (x ^ time) as u8, time: u32)?;
            fill(c, &mut kept, time)?;
            filter!(c, &keys => &mut kept, &mut count, |x: u32| x > time, time: u32)?;
            exclusive_sum!(c, &mut kept, u32)?;
            histogram!(c, &keys => &mut bins, |x: u32| x as usize % 16)?;
            matmul(c, &factor, &factor, &mut product, [2, 2, 2])?;
            sum!(c, &keys => &mut total, u32)
        })?;
        gpu.wait().map(|()| MADE.take())
    };
    let made = [frame(0)?, frame(1)?, frame(2)?, frame(3)?];
    release_memory(gpu);
    let again = frame(4)?;
    log::set_max_level(log::LevelFilter::Off);
    assert!(
        made[0] > again && again > 0 && made[2..] == [0, 0],
        "{made:?}, then {again}"
    );
    assert_eq!(total.read()?, (0..5000).sum::<u32>());
    Ok(())
}
