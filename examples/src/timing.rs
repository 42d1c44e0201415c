//! Prints how long the GPU spends in each shader.

use std::time::Duration;

use ferroshade::wgpu::Features;
use ferroshade::{Error, Gpu, Pending, Timing};

/// Calls `work`, and times it if the device can.
pub(crate) fn timed(
    gpu: &Gpu,
    work: impl FnOnce() -> Result<(), Error>,
) -> Result<Option<Pending<Vec<Timing>>>, Error> {
    match gpu.features().contains(Features::TIMESTAMP_QUERY) {
        true => gpu.timed(work).map(Some),
        false => work().map(|()| None),
    }
}

/// Prints one line, with the passes of one name added up.
pub(crate) fn print(timings: &[Timing]) {
    let mut totals: Vec<(&str, usize, Duration)> = Vec::new();
    for Timing { name, time, .. } in timings {
        match totals.iter_mut().find(|total| total.0 == name) {
            Some(total) => *total = (name, total.1 + 1, total.2 + *time),
            None => totals.push((name, 1, *time)),
        }
    }
    let parts = totals.iter().map(|&(name, count, time)| match count {
        1 => format!("{name} {time:.2?}"),
        _ => format!("{name} {time:.2?} in {count} passes"),
    });
    if !totals.is_empty() {
        crate::platform::say(&format!(
            "GPU time: {}",
            parts.collect::<Vec<_>>().join(", ")
        ));
    }
}
