//! What rustc makes of programs: the values that the GPU has to match.

use crate::{inputs, support};
use std::fmt::Write;
use std::process::Command;

/// For each program, its result for each pair, or rustc's complaint or its panic.
pub fn results(programs: &[&str]) -> Vec<Result<Vec<u32>, String>> {
    match (run(programs), programs.len()) {
        (Ok(results), _) => results.into_iter().map(Ok).collect(),
        (Err(problem), 1) => vec![Err(problem)],
        (Err(_), count) => {
            let (left, right) = programs.split_at(count / 2);
            [results(left), results(right)].concat()
        }
    }
}

/// Builds and runs all the programs as one, since most of the cost of a small one is fixed.
fn run(programs: &[&str]) -> Result<Vec<Vec<u32>>, String> {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let (source, binary) = (folder.path().join("main.rs"), folder.path().join("main"));
    std::fs::write(&source, host(programs)).expect("the temporary folder is writable");
    let flags = [
        "--edition=2024",
        "--cap-lints=allow",
        "-Ccodegen-units=1",
        "-Cpanic=abort",
        "-Cdebug-assertions=off",
        "-Coverflow-checks=on",
    ];
    output_of(
        Command::new("rustc")
            .args(flags)
            .arg(&source)
            .arg("-o")
            .arg(&binary),
    )?;
    let printed = output_of(&mut Command::new(&binary))?;
    let words = |line: &str| line.split_whitespace().flat_map(str::parse).collect();
    Ok(printed.lines().map(words).collect())
}

fn output_of(command: &mut Command) -> Result<String, String> {
    let output = command.output().expect("the command starts");
    if output.status.success() {
        Ok(String::from_utf8_lossy(&output.stdout).into_owned())
    } else {
        Err(format!(
            "{}\n{}",
            output.status,
            String::from_utf8_lossy(&output.stderr)
        ))
    }
}

/// A program that prints one line of results for each of `programs`.
fn host(programs: &[&str]) -> String {
    let mut source = format!(
        "extern crate self as ferroshade;
        mod prelude {{\n{}{}}}
        {}
        const PAIRS: [[u32; 2]; {}] = {:?};
        const UNIFORM: [u32; 8] = {:?};
        const TABLE: [u32; 5] = {:?};
        const TEXELS: [u32; 48] = {:?};
        {}",
        include_str!("../support/prelude.rs"),
        include_str!("../support/resources.rs"),
        support::items(|_| true),
        inputs::pairs().len(),
        inputs::pairs(),
        inputs::UNIFORM,
        inputs::TABLE,
        inputs::texels(),
        include_str!("../support/host.rs"),
    );
    let mut calls = String::new();
    for (i, program) in programs.iter().enumerate() {
        let _ = writeln!(
            source,
            "mod program{i} {{\nuse crate::support;\n{program}}}"
        );
        let way = if inputs::uses_resources(program) {
            "together"
        } else {
            "alone"
        };
        let _ = writeln!(calls, "{way}!(program{i});");
    }
    source + &format!("fn main() {{ {calls} }}")
}
