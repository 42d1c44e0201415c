//! Tests that need a process to themselves: for its environment, or to measure its memory.

use std::process::Command;

use ferroshade::{Error, Gpu};

use crate::compute::shaders::{add_index, tally};

/// Whether this process was started for one test. If not, starts one for the current test with
/// `variables` set, and asserts that it passes.
pub fn is_alone(variables: &[(&str, &str)]) -> bool {
    const MARK: &str = "FERROSHADE_TEST_ALONE";
    if std::env::var_os(MARK).is_some() {
        return true;
    }
    let thread = std::thread::current();
    let output = Command::new(std::env::current_exe().unwrap())
        .args(["--exact", thread.name().unwrap(), "--nocapture"])
        .env(MARK, "1")
        .envs(variables.iter().copied())
        .output()
        .unwrap();
    let text = String::from_utf8_lossy(&output.stdout) + String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.success() && text.contains("1 passed"),
        "{text}"
    );
    print!("{text}");
    false
}

/// Otherwise a run that is meant for OpenGL or OpenGL ES could pass on something else.
#[test]
fn the_environment_chooses_the_back_end() {
    let is_set = |name, value| std::env::var(name).is_ok_and(|found| found == value);
    let raw = ferroshade_ui_tests::gpu::context().adapter.get_info();
    let ours = crate::support::gpu().info().backend;
    assert_eq!(raw.backend.to_str(), ours.to_str());
    if is_set("WGPU_BACKEND", "gl") {
        assert_eq!(ours, ferroshade::wgpu::Backend::Gl);
        let is_es = is_set("MESA_GL_VERSION_OVERRIDE", "2.1");
        assert_eq!(crate::support::is_gl_es(), is_es);
    }
}

#[test]
fn no_adapter_says_how_to_get_one() {
    if is_alone(&[("WGPU_BACKEND", "none")]) {
        let error = Gpu::new().unwrap_err();
        assert!(matches!(error, Error::NoAdapter { .. }));
        assert!(format!("{error:?}").contains("apt install mesa-vulkan-drivers"));
    }
}

#[test]
fn an_unknown_adapter_name_lists_the_known_ones() {
    if is_alone(&[("WGPU_ADAPTER_NAME", "no such adapter")]) {
        let message = Gpu::new().unwrap_err().to_string();
        assert!(
            message.contains("is \"no such adapter\", but the adapters are [\""),
            "{message}"
        );
    }
}

#[test]
fn an_adapter_is_chosen_by_name() {
    let known = std::env::var("WGPU_ADAPTER_NAME");
    let name = known
        .unwrap_or_else(|_| crate::support::gpu().info().name)
        .to_uppercase();
    if is_alone(&[("WGPU_ADAPTER_NAME", &name)]) {
        assert!(
            Gpu::new()
                .unwrap()
                .info()
                .name
                .to_uppercase()
                .contains(&name)
        );
    }
}

/// Asserts that memory stays level while `round` is repeated.
#[cfg(target_os = "linux")]
fn assert_flat(rounds: u32, mut round: impl FnMut() -> Result<(), Error>) -> Result<(), Error> {
    let peak_kib = || {
        let status = std::fs::read_to_string("/proc/self/status").unwrap();
        let line = status
            .lines()
            .find_map(|line| line.strip_prefix("VmHWM:"))
            .unwrap();
        line.trim_end_matches("kB").trim().parse::<u64>().unwrap()
    };
    (0..rounds / 5).try_for_each(|_| round())?;
    let warm = peak_kib();
    (rounds / 5..rounds).try_for_each(|_| round())?;
    let end = peak_kib();
    println!("peak memory: {warm} KiB after a fifth, {end} KiB at the end");
    assert!(
        end - warm < 16 << 10,
        "memory grew from {warm} KiB to {end} KiB"
    );
    Ok(())
}

#[test]
#[cfg(target_os = "linux")]
fn a_hundred_thousand_dispatches_from_four_threads() -> Result<(), Error> {
    if !is_alone(&[]) {
        return Ok(());
    }
    let gpu = &Gpu::new()?;
    let total = &gpu.storage(&0)?;
    // 250 dispatches, with new buffers, so that bind groups come and go.
    let work = || {
        let (mut a, mut b) = (gpu.storage(&[0; 4])?, gpu.storage_zeroed(4)?);
        crate::compute::step_between(gpu, &mut a, &mut b, 200)?;
        (0..50).try_for_each(|_| tally::pipeline(gpu)?.run(tally::Bindings { total }, 1))?;
        assert_eq!(a.read()?, [200; 4]);
        Ok::<_, Error>(())
    };
    assert_flat(20, || {
        std::thread::scope(|scope| {
            let threads = [(); 4].map(|()| scope.spawn(|| (0..5).try_for_each(|_| work())));
            threads
                .into_iter()
                .try_for_each(|thread| thread.join().unwrap())
        })
    })?;
    assert_eq!(total.read()?, 20 * 4 * 5 * 50);
    Ok(())
}

#[test]
#[cfg(target_os = "linux")]
fn a_host_that_never_waits_is_held_back() -> Result<(), Error> {
    if !is_alone(&[]) {
        return Ok(());
    }
    let gpu = &Gpu::new()?;
    let (total, pipeline) = (&gpu.storage(&0)?, tally::pipeline(gpu)?);
    // The GPU takes longer over each of these than the host does.
    assert_flat(5_000, || pipeline.run(tally::Bindings { total }, 2_000))?;
    assert_eq!(total.read()?, 5_000 * 2_000);
    Ok(())
}

#[test]
#[cfg(target_os = "linux")]
fn dropped_buffers_and_unsubmitted_writes_are_freed() -> Result<(), Error> {
    if !is_alone(&[]) {
        return Ok(());
    }
    let gpu = &Gpu::new()?;
    let (data, pipeline) = (vec![1u32; 1 << 20], add_index::pipeline(gpu)?);
    assert_flat(100, || {
        pipeline.run(
            add_index::Bindings {
                x: &mut gpu.storage(&data)?,
            },
            1,
        )?;
        gpu.wait()
    })?;
    let buffer = gpu.storage(&data)?;
    assert_flat(600, || buffer.write(&data))
}
