//! Prints a WGSL file as a Rust module for Ferroshade.

use std::io::{self, Read, Write};
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};

use ferroshade_import::{Purpose, Source};

const USAGE: &str = "\
Prints a WGSL file as a Rust module for Ferroshade, with its entry points and bindings.

Usage: ferroshade-import FILE

FILE is `-` for the standard input. The output goes through rustfmt, if that is installed.";

/// naga takes much stack for deeply nested code.
const STACK_BYTES: usize = 256 << 20;

fn main() -> ExitCode {
    let outcome = match &Vec::from_iter(std::env::args_os().skip(1))[..] {
        [flag] if flag == "--help" || flag == "-h" => Ok(format!("{USAGE}\n")),
        [path] if path == "-" || !path.as_encoded_bytes().starts_with(b"-") => {
            import(Path::new(path))
        }
        _ => Err(format!("give one file\n\n{USAGE}")),
    };
    let print = |text: String| match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.to_string()),
        _ => Ok(()),
    };
    match outcome.and_then(print) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        }
    }
}

fn import(path: &Path) -> Result<String, String> {
    let (mut bytes, name) = (Vec::new(), path.display().to_string());
    match name.as_str() {
        "-" => io::stdin().read_to_end(&mut bytes),
        _ => std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes)),
    }
    .map_err(|error| format!("cannot read {name}: {error}"))?;
    let translate = move || Source::new(&name, &bytes).to_rust("ferroshade", Purpose::Migration);
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
    let thread = thread.spawn(translate).map_err(|error| error.to_string())?;
    let failed = |_| "the import failed; this is a bug, please report it with the file";
    let rust = thread.join().map_err(failed)??;

    let mut module = "#[ferroshade::shader]\n".to_owned();
    if !rust.lints.is_empty() {
        module += &format!("#[allow({})]\n", rust.lints.join(", "));
    }
    module += "pub mod shaders {\n";
    for line in rust.items.lines() {
        module += format!("    {line}").trim_end();
        module.push('\n');
    }
    module += "}\n";
    Ok(formatted(&module).unwrap_or(module))
}

fn formatted(rust: &str) -> Option<String> {
    let mut rustfmt = Command::new("rustfmt");
    rustfmt.arg("--edition=2024").stderr(Stdio::null());
    let piped = rustfmt.stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = piped.spawn().ok()?;
    // rustfmt reads all of its input before it writes.
    let written = child.stdin.take()?.write_all(rust.as_bytes());
    let output = child.wait_with_output().ok()?;
    String::from_utf8(output.stdout)
        .ok()
        .filter(|_| written.is_ok() && output.status.success())
}
