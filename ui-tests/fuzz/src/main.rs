//! The command line of the fuzzer.

mod workers;

use ferroshade_fuzz as fuzz;
use std::error::Error;
use std::process::ExitCode;

const USAGE: &str =
    "usage: fuzz run FIRST_SEED COUNT | show SEED | shrink SEED | check FILE | wgsl FILE";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match run(&arguments.iter().map(String::as_str).collect::<Vec<_>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: &[&str]) -> Result<(), Box<dyn Error>> {
    let describe = |fault: fuzz::Fault| fault.to_string();
    match *arguments {
        ["run", first, count] => return run_seeds(first.parse()?, count.parse()?),
        ["work", first, end] => workers::work(first.parse()?..end.parse()?),
        ["show", seed] => print!("{}", fuzz::program(seed.parse()?)),
        ["shrink", seed] => print!("{}", fuzz::shrink_seed(seed.parse()?).ok_or("it passes")?),
        ["check", file] => fuzz::check(&std::fs::read_to_string(file)?).map_err(describe)?,
        ["wgsl", file] => print!(
            "{}",
            fuzz::wgsl(&std::fs::read_to_string(file)?).map_err(describe)?
        ),
        _ => return Err(USAGE.into()),
    }
    Ok(())
}

fn run_seeds(first: u64, count: u64) -> Result<(), Box<dyn Error>> {
    let failed = workers::run(first..first.saturating_add(count))?;
    let summary = format!("{} passed, {failed} failed", count - failed);
    if failed > 0 {
        return Err(summary.into());
    }
    println!("{summary}");
    Ok(())
}
