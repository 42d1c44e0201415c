//! Checks a range of seeds in one process for each core.
//!
//! A driver compiles one shader at a time, and may crash on one. A process that ends early is blamed
//! on the seed that it had come to, and another takes over after that.

use ferroshade_fuzz::{BATCH, check_seeds};
use std::io::{self, BufRead, BufReader};
use std::ops::Range;
use std::process::{Command, Stdio};

/// Most of lavapipe's time goes to optimising machine code that runs once, and to storing it.
const DRIVER_SETTINGS: [(&str, &str); 3] = [
    ("GALLIVM_PERF", "nopt"),
    ("LP_NATIVE_VECTOR_WIDTH", "128"),
    ("MESA_SHADER_CACHE_DISABLE", "true"),
];

/// Ends each verdict of a worker, which is empty for a program that passes.
const END: u8 = 0;

/// Prints each fault as it is found, and gives their number.
pub fn run(seeds: Range<u64>) -> io::Result<u64> {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let share = (seeds.end - seeds.start)
        .div_ceil(cores as u64)
        .max(BATCH as u64);
    std::thread::scope(|scope| {
        let starts = seeds.clone().step_by(share as usize);
        let parts = starts.map(|start| start..seeds.end.min(start.saturating_add(share)));
        let threads: Vec<_> = parts.map(|part| scope.spawn(|| supervise(part))).collect();
        let counts = threads
            .into_iter()
            .map(|thread| thread.join().expect("it only does IO"));
        counts.sum()
    })
}

/// What a worker does.
pub fn work(seeds: Range<u64>) {
    for (_, verdict) in check_seeds(seeds) {
        let fault = verdict.err().map(|fault| fault.to_string());
        println!("{}{}", fault.unwrap_or_default(), char::from(END));
    }
}

fn supervise(mut seeds: Range<u64>) -> io::Result<u64> {
    let mut failed = 0;
    let mut report = |seed, fault: &str| {
        failed += 1;
        println!("seed {seed}: {fault}");
    };
    while !seeds.is_empty() {
        let unset = DRIVER_SETTINGS
            .into_iter()
            .filter(|(name, _)| std::env::var_os(name).is_none());
        let mut worker = Command::new(std::env::current_exe()?)
            .args(["work", &seeds.start.to_string(), &seeds.end.to_string()])
            .envs(unset)
            .stdout(Stdio::piped())
            .spawn()?;
        let mut verdicts = BufReader::new(worker.stdout.take().expect("the output is piped"));
        let mut verdict = Vec::new();
        while verdicts.read_until(END, &mut verdict)? > 0 && verdict.pop() == Some(END) {
            match String::from_utf8_lossy(&std::mem::take(&mut verdict)).trim() {
                "" => {}
                fault => report(seeds.start, fault),
            }
            seeds.start += 1;
        }
        let status = worker.wait()?;
        if let Some(seed) = seeds.next() {
            // A panic is the fuzzer's own, as when there is no adapter, and would come again.
            if status.code().is_some() {
                return Err(io::Error::other(format!(
                    "seed {seed}: the worker ended with {status}"
                )));
            }
            report(seed, &format!("Crash: {status}"));
        }
    }
    Ok(failed)
}
