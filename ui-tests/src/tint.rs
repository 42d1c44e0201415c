//! Asks Tint, the WGSL compiler of Chrome, whether it accepts a shader and its pipelines.
//!
//! One node process serves all the tests of a process, so a check costs milliseconds.

use std::io::{self, BufRead, BufReader, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::{Mutex, PoisonError};

/// Compiles the module and creates a pipeline for each entry point. It does so with the overrides'
/// defaults, and again with zero and other edge values for each that is not a size.
///
/// Returns Tint's errors, one a line, as `LINE:COLUMN: error: MESSAGE`.
/// Panics if Tint cannot run, so that this is never taken for a rejection.
pub fn check(wgsl: &str) -> Result<(), String> {
    ask(&format!("P{wgsl}"))
}

/// As [`check`], but it creates no pipeline.
pub fn check_module(wgsl: &str) -> Result<(), String> {
    ask(&format!("M{wgsl}"))
}

fn ask(request: &str) -> Result<(), String> {
    static SERVER: Mutex<Option<Server>> = Mutex::new(None);
    let mut slot = SERVER.lock().unwrap_or_else(PoisonError::into_inner);
    // A server that fails is not put back, and the next check starts another.
    let server = slot.take().map_or_else(Server::start, Ok);
    let answer = server.and_then(|mut server| Ok((server.ask(request)?, server)));
    let (errors, server) = answer.expect("Tint does not run; `scripts/test` installs it");
    *slot = Some(server);
    if errors.is_empty() {
        Ok(())
    } else {
        Err(errors)
    }
}

/// Panics, and shows the shader with line numbers, unless Tint accepts it.
#[track_caller]
pub fn assert_accepts(wgsl: &str) {
    assert!(wgsl.contains("fn "), "there is no shader in {wgsl:?}");
    if let Err(errors) = check(wgsl) {
        let numbered = (1..).zip(wgsl.lines());
        let listing: Vec<_> = numbered.map(|(n, text)| format!("{n:4} {text}")).collect();
        panic!("{}\nTint rejects this:\n{errors}", listing.join("\n"));
    }
}

/// `tint/serve.mjs`, which ends when this process closes its input by exiting.
struct Server {
    _process: Child,
    requests: ChildStdin,
    answers: BufReader<ChildStdout>,
}

impl Server {
    fn start() -> io::Result<Self> {
        let mut process = Command::new("node")
            .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tint/serve.mjs"))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        Ok(Self {
            requests: process.stdin.take().expect("the input is piped"),
            answers: BufReader::new(process.stdout.take().expect("the output is piped")),
            _process: process,
        })
    }

    fn ask(&mut self, request: &str) -> io::Result<String> {
        assert!(!request.contains('\0'), "WGSL cannot hold a NUL");
        self.requests.write_all(format!("{request}\0").as_bytes())?;
        self.answers.skip_until(0)?;
        let mut answer = Vec::new();
        self.answers.read_until(0, &mut answer)?;
        match answer.pop() {
            Some(0) => Ok(String::from_utf8_lossy(&answer).into_owned()),
            _ => Err(io::ErrorKind::UnexpectedEof.into()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_shader_gets_its_own_verdict() {
        let shader = |condition| {
            format!(
                "@compute @workgroup_size(2) fn größe(@builtin(local_invocation_index) i: u32) {{
                    if {condition} {{ workgroupBarrier(); }}
                }}"
            )
        };
        let errors = check(&shader("i == 0")).unwrap_err();
        assert!(errors.starts_with("2:"), "{errors}");
        assert!(errors.contains("uniform control flow"), "{errors}");
        assert_accepts(&shader("true"));
        assert_accepts("fn only_a_warning() { return; return; }");
    }

    #[test]
    fn pipelines_of_every_stage_are_created_with_each_edge_of_an_override() {
        for entry in [
            "@group(0) @binding(0) var<storage, read_write> x: i32;
            @compute @workgroup_size(size) fn main() { x = bound(x); }",
            "@vertex fn main(@location(1) x: i32) -> @builtin(position) vec4f {
                return vec4f(f32(bound(x)));
            }",
            "struct In { @builtin(position) at: vec4f, @location(3) @interpolate(flat) x: vec2i }
            @fragment fn main(input: In) -> @location(2) vec4i { return vec4(bound(input.x.y)); }",
        ] {
            let shader = |bound| {
                format!(
                    "override size: u32; @id(7) override count: i32 = 4;
                    fn bound(x: i32) -> i32 {{ return {bound}; }} {entry}"
                )
            };
            assert_accepts(&shader("min(x, count)"));
            let faulty = shader("clamp(x, 1, count)");
            assert_eq!(check_module(&faulty), Ok(()));
            let errors = check(&faulty).unwrap_err();
            assert!(errors.contains(r#"main with {"7":0,"size":1}"#), "{errors}");
        }
    }
}
