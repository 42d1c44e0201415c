//! Waits and reads while other threads use the device.

use std::sync::{Barrier, mpsc};
use std::thread;
use std::time::Duration;

use ferroshade::{Error, Gpu, prelude::*};

#[shader]
#[compute(workgroup_size(64))]
fn stir(#[builtin(global_invocation_index)] i: usize, #[storage] x: &mut [u32]) {
    for _ in 0..2000 {
        x[i] = x[i].wrapping_mul(747_796_405) ^ 1;
    }
}

/// The deadline only keeps a broken test from hanging.
fn outcome<T: Send + 'static>(future: impl Future<Output = T> + Send + 'static) -> T {
    let (done, outcome) = mpsc::channel();
    thread::spawn(move || done.send(pollster::block_on(future)));
    let outcome = outcome.recv_timeout(Duration::from_secs(120));
    outcome.expect("the future should end")
}

/// The device is the test's own, because another test's poll would wake a future that hangs.
#[test]
fn a_future_ends_although_another_thread_submits_at_the_same_moment() -> Result<(), Error> {
    let gpu = Gpu::new()?;
    let (pipeline, x) = (stir::pipeline(&gpu)?, &mut gpu.storage_zeroed(256)?);
    let (other, start) = (gpu.storage(&7u32)?, Barrier::new(2));
    for round in 0..400 {
        let (waited, read) = thread::scope(|scope| {
            scope.spawn(|| {
                start.wait();
                pipeline.run(stir::Bindings { x }, 256).unwrap();
            });
            start.wait();
            (0..round % 50 * 1000).for_each(|i| _ = std::hint::black_box(i));
            (gpu.wait_async(), other.read_async())
        });
        outcome(waited)?;
        assert_eq!(outcome(read)?, 7);
    }
    let expected = (0..400 * 2000).fold(0u32, |x, _| x.wrapping_mul(747_796_405) ^ 1);
    assert_eq!(x.read()?, [expected; 256]);
    Ok(())
}
