//! What the tests of this folder share.

use std::ops::Range;
use std::process::Command;

use fastrand::Rng;
use ferroshade_compiler::check::{self, Facts, Problem};
use ferroshade_ui_tests::tint;

/// One global of each kind, for tests that are written in WGSL.
pub const GLOBALS: &str = "\
@group(0) @binding(0) var<storage, read_write> rw: array<u32>;
@group(0) @binding(1) var<storage> ro: array<u32>;
@group(0) @binding(2) var<uniform> u: u32;
@group(0) @binding(3) var t: texture_2d<f32>;
@group(0) @binding(4) var s: sampler;
@group(0) @binding(5) var texels: texture_storage_2d<r32uint, read_write>;
var<workgroup> w: array<u32, 4>;
var<private> own: u32;
";

const MEMORY_KIB: u32 = 2 << 20;
/// What one large program may take.
pub const CPU_SECONDS: u64 = 30;
const CAPPED: &str = "FERROSHADE_TEST_IS_CAPPED";

/// Whether this process has caps on its memory and time. If not, the calling test has first been
/// run, and has passed, in one that has them and the given environment variables.
#[track_caller]
pub fn is_capped(cpu_seconds: u64, variables: &[(&str, &str)]) -> bool {
    if std::env::var_os(CAPPED).is_some() {
        return true;
    }
    let output = Command::new("sh")
        .arg("-c")
        .arg(format!(
            "ulimit -t {cpu_seconds}; ulimit -d {MEMORY_KIB}; exec \"$@\""
        ))
        .arg("sh")
        .arg(std::env::current_exe().unwrap())
        .args(["--exact", std::thread::current().name().unwrap()])
        .env(CAPPED, "1")
        .envs(variables.iter().copied())
        .output()
        .unwrap();
    let log = [output.stdout, output.stderr].concat();
    let log = String::from_utf8_lossy(&log);
    assert!(log.contains("1 passed"), "{}\n{log}", output.status);
    false
}

/// The seeds that the environment asks for, or else the first `count`.
pub fn seeds(count: u64) -> Range<u64> {
    let Ok(range) = std::env::var("FERROSHADE_SEEDS") else {
        return 0..count;
    };
    let (first, end) = range.split_once("..").expect("write FIRST..END");
    first.parse().unwrap()..end.parse().unwrap()
}

pub fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())].clone()
}

pub fn with_stack<T: Send>(mebibytes: usize, work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(mebibytes << 20);
        thread.spawn_scoped(scope, work).unwrap().join().unwrap()
    })
}

/// Runs our checks on a large stack, as the macro does.
pub fn validate(wgsl: &str) -> Result<Facts, Vec<Problem>> {
    with_stack(64, || check::validate(wgsl, &()))
}

/// Tint's verdict. It crashes while wording about one uniformity error in 5,000.
pub fn tint_unless_it_crashes(wgsl: &str) -> Result<(), String> {
    std::panic::catch_unwind(|| tint::check_module(wgsl)).unwrap_or(Err("Tint crashed".into()))
}

/// Tint's verdict on a shader that is written for naga.
pub fn ask_tint(wgsl: &str) -> Result<(), String> {
    tint_unless_it_crashes(&format!("enable subgroups; {wgsl}"))
}

/// Takes lines out of `source`, singly or a block at a time, for as long as it still `fails`.
pub fn shrink(source: &str, fails: impl Fn(&str) -> bool) -> String {
    let mut lines: Vec<&str> = source.lines().collect();
    let mut at = 0;
    let mut changed = false;
    while at < lines.len() {
        let mut depth = 0;
        let end = (at..lines.len()).find(|&line| {
            depth += lines[line].matches('{').count() as i32;
            depth -= lines[line].matches('}').count() as i32;
            depth <= 0
        });
        let end = end.unwrap_or(at);
        let without = [&lines[..at], &lines[end + 1..]].concat();
        let inner = lines.get(at + 1..end).unwrap_or_default();
        let unwrapped = [&lines[..at], inner, &lines[end + 1..]].concat();
        match [without, unwrapped]
            .into_iter()
            .find(|l| fails(&l.join("\n")))
        {
            Some(smaller) => (lines, changed) = (smaller, true),
            None => at += 1,
        }
        if at == lines.len() && std::mem::take(&mut changed) {
            at = 0;
        }
    }
    lines.join("\n")
}

pub fn repeat(count: u32, piece: impl Fn(u32) -> String) -> String {
    (0..count).map(piece).collect()
}

/// A shader that computes `body` from `a` and `b`, with the bindings of a differential test.
pub fn with_entry(items: &str, body: &str) -> String {
    format!(
        "{items}
        fn case(a: u32, b: u32) -> u32 {{ {body} }}

        #[compute(workgroup_size(1))]
        fn main(
            #[builtin(global_invocation_index)] i: usize,
            #[storage] input: &[u32],
            #[storage] output: &mut [u32],
        ) {{
            if i < output.len() {{
                output[i] = case(input[2 * i], input[2 * i + 1]);
            }}
        }}"
    )
}
