//! Checks shaders for DirectX 12 and Metal on a machine that has neither. `README.md` has the rest.

mod bytecode;
mod device;
mod embedded;
mod wine;
mod writers;

use std::process::ExitCode;

use wine::{Build, Compiler, Wine};
use writers::Shader;

const USAGE: &str = "usage: ferroshade-directx device|compile release|debug [FILE...]";

fn main() -> ExitCode {
    // naga's recursion takes much stack in a debug build.
    let thread = std::thread::Builder::new().stack_size(256 << 20);
    match thread.spawn(run).expect("a thread starts").join() {
        Ok(Ok(())) => return ExitCode::SUCCESS,
        Ok(Err(problem)) => eprintln!("{problem}"),
        Err(_) => {}
    }
    ExitCode::FAILURE
}

fn run() -> Result<(), String> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [command, build, files @ ..] = arguments.as_slice() else {
        return Err(USAGE.into());
    };
    let mut wine = Wine::new(match build.as_str() {
        "release" => Build::Release,
        "debug" => Build::Debug,
        _ => return Err(USAGE.into()),
    })?;
    match (command.as_str(), files) {
        ("device", []) => device::serve(&mut wine).map_err(|error| error.to_string()),
        ("compile", [_, ..]) => compile_files(&mut wine, files),
        _ => Err(USAGE.into()),
    }
}

/// Puts `wgsl` through every compiler. Gives FXC's listing, unless it needs a feature that wgpu
/// offers only with DXC.
fn compile(wine: &mut Wine, wgsl: &str) -> Result<Option<String>, String> {
    let shader = Shader::new(wgsl)?;
    shader.metal()?;
    wine.compile(Compiler::Dxc, &shader)?;
    let listing = (!shader.needs_dxc()).then(|| wine.compile(Compiler::Fxc, &shader));
    listing.transpose()
}

/// Compiles WGSL files, and the shaders in executables.
fn compile_files(wine: &mut Wine, files: &[String]) -> Result<(), String> {
    let (mut seen, mut failures) = (Vec::new(), 0);
    for file in files {
        let bytes = std::fs::read(file).map_err(|error| format!("{file}: {error}"))?;
        let shaders = match file.ends_with(".wgsl") {
            true => vec![String::from_utf8_lossy(&bytes).into_owned()],
            false => embedded::shaders(&bytes).map_err(|problem| format!("{file}: {problem}"))?,
        };
        println!("{file}: {} shaders", shaders.len());
        for wgsl in shaders {
            // The long checked texts would add minutes of FXC's time.
            let is_long_check = wgsl.len() > 8000 && wgsl.contains("check_log");
            if seen.contains(&wgsl) || is_long_check {
                continue;
            }
            if let Err(problem) = compile(wine, &wgsl) {
                println!("{wgsl}\n{problem}\n");
                failures += 1;
            }
            seen.push(wgsl);
        }
    }
    println!("{} of {} compile", seen.len() - failures, seen.len());
    match failures {
        0 => Ok(()),
        _ => Err(format!("{failures} shaders do not compile")),
    }
}
