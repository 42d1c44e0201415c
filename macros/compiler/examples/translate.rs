//! Prints the WGSL of files that each hold the contents of a shader module, or with `--after PASS`
//! their IR as that pass leaves it. `all` stands for every pass.
//!
//! `cargo run -p ferroshade-compiler --features inspect --example translate -- shader.rs`

use std::process::ExitCode;

use ferroshade_compiler::{print_after, translate};

fn main() -> ExitCode {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let (pass, paths) = match args.as_slice() {
        [flag, pass, paths @ ..] if flag == "--after" => (Some(pass.as_str()), paths),
        paths => (None, paths),
    };
    let mut status = ExitCode::SUCCESS;
    for path in paths {
        for error in show(path, pass).err().into_iter().flatten() {
            eprintln!("{path}: {error}");
            status = ExitCode::FAILURE;
        }
    }
    status
}

fn show(path: &str, pass: Option<&str>) -> Result<(), Vec<String>> {
    let source = std::fs::read_to_string(path).map_err(|error| vec![error.to_string()])?;
    if let Some(pass) = pass {
        let (text, outcome) = print_after(&source, pass);
        print!("{text}");
        return outcome;
    }
    for shader in translate(&source)? {
        println!("// {path}: {}\n{}", shader.name, shader.wgsl);
    }
    Ok(())
}
