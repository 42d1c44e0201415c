//! Finds what a command costs, with every process that it starts.
//!
//! A child starts with its parent's peak memory, and this program's is large once it has used a
//! software driver. So a fresh copy of the program runs the command, and prints the cost.

use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, ensure};

/// The first argument of that copy. The command follows it.
pub const FLAG: &str = "--account";

/// What a command took.
pub struct Cost {
    /// User and system time.
    pub time: Duration,
    /// The peak resident memory of the largest process, in bytes.
    pub memory: u64,
}

/// A command for [`cost`] that runs `program`.
pub fn command(program: &str) -> Result<Command> {
    let mut command = Command::new(std::env::current_exe()?);
    command.args([FLAG, program]);
    Ok(command)
}

/// Runs a [`command`].
pub fn cost(mut command: Command) -> Result<Cost> {
    let output = command.stderr(Stdio::inherit()).output()?;
    ensure!(output.status.success(), "{command:?} failed");
    let printed = String::from_utf8(output.stdout)?;
    let (micros, memory) = printed.split_once(' ').context("no cost was printed")?;
    Ok(Cost {
        time: Duration::from_micros(micros.parse()?),
        memory: memory.parse()?,
    })
}

/// The work of the copy.
pub fn run(program: &str, arguments: &[String]) -> Result<()> {
    let mut command = Command::new(program);
    let status = command.args(arguments).stdout(Stdio::null()).status()?;
    ensure!(status.success(), "{program} ended with {status}");
    // SAFETY: `rusage` is plain integers.
    let mut usage: libc::rusage = unsafe { std::mem::zeroed() };
    // SAFETY: the call only writes to `usage`.
    unsafe { libc::getrusage(libc::RUSAGE_CHILDREN, &mut usage) };
    let micros = |time: libc::timeval| time.tv_sec as u64 * 1_000_000 + time.tv_usec as u64;
    let memory_unit = if cfg!(target_os = "macos") { 1 } else { 1024 };
    print!(
        "{} {}",
        micros(usage.ru_utime) + micros(usage.ru_stime),
        usage.ru_maxrss * memory_unit
    );
    Ok(())
}
