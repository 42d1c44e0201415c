//! Prints the WGSL of files that each hold the contents of a shader module.
//!
//! `cargo run -p ferroshade-compiler --example translate -- shader.rs`

use std::process::ExitCode;

fn main() -> ExitCode {
    let mut status = ExitCode::SUCCESS;
    for path in std::env::args().skip(1) {
        let source = std::fs::read_to_string(&path).map_err(|error| vec![error.to_string()]);
        match source.and_then(|source| ferroshade_compiler::translate(&source)) {
            Ok(shaders) => shaders
                .iter()
                .for_each(|shader| println!("// {path}: {}\n{}", shader.name, shader.wgsl)),
            Err(errors) => {
                errors.iter().for_each(|error| eprintln!("{path}: {error}"));
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}
