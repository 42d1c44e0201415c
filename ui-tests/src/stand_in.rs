//! Dispatches on a program that stands in for the GPU, as the DirectX suite's does.
//!
//! `FERROSHADE_STAND_IN` names it, and `FERROSHADE_STAND_IN_ARGUMENTS` its arguments. A message is its
//! length in bytes, as a word, and those bytes. The program is sent the WGSL, then the workgroup counts
//! with the number of buffers, then each buffer. It answers with its error, if any, and each buffer.
//! The error `not run` leaves the dispatch to the GPU.

use std::io::{self, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::{Mutex, PoisonError};

use crate::gpu::Binding;

/// What [`crate::gpu::dispatch`] gives, if a stand-in runs it. Panics if that cannot start.
pub(crate) fn dispatch(
    wgsl: &str,
    bindings: &mut [Binding],
    workgroups: [u32; 3],
) -> Option<Result<(), String>> {
    /// There is one process for each test that runs at the same time.
    static IDLE: Mutex<Vec<Child>> = Mutex::new(Vec::new());
    let idle = || IDLE.lock().unwrap_or_else(PoisonError::into_inner);

    let mut command = Command::new(std::env::var_os("FERROSHADE_STAND_IN")?);
    let arguments = std::env::var("FERROSHADE_STAND_IN_ARGUMENTS").unwrap_or_default();
    command.args(arguments.split_whitespace());
    command.stdin(Stdio::piped()).stdout(Stdio::piped());
    let process = idle().pop().map_or_else(|| command.spawn(), Ok);
    let mut process = process.expect("the stand-in for the GPU starts");
    let problem = ask(&mut process, wgsl, bindings, workgroups).expect("the stand-in answers");
    idle().push(process);
    match problem.as_str() {
        "" => Some(Ok(())),
        "not run" => None,
        _ => Some(Err(problem)),
    }
}

fn ask(
    process: &mut Child,
    wgsl: &str,
    bindings: &mut [Binding],
    [x, y, z]: [u32; 3],
) -> io::Result<String> {
    let requests = process.stdin.as_mut().expect("the input is piped");
    let mut send = |message: &[u8]| {
        requests.write_all(&(message.len() as u32).to_le_bytes())?;
        requests.write_all(message)
    };
    send(wgsl.as_bytes())?;
    send(bytemuck::cast_slice(&[x, y, z, bindings.len() as u32]))?;
    for binding in &*bindings {
        send(bytemuck::cast_slice(match binding {
            Binding::Uniform(words) | Binding::Read(words) => words,
            Binding::ReadWrite(words) => words,
        }))?;
    }

    let answers = process.stdout.as_mut().expect("the output is piped");
    let mut receive = || {
        let mut length = [0; 4];
        answers.read_exact(&mut length)?;
        let mut message = vec![0; u32::from_le_bytes(length) as usize];
        answers.read_exact(&mut message).map(|()| message)
    };
    let problem = receive()?;
    for binding in bindings {
        let bytes = receive()?;
        if let Binding::ReadWrite(words) = binding {
            bytemuck::cast_slice_mut(words).copy_from_slice(&bytes);
        }
    }
    Ok(String::from_utf8_lossy(&problem).into_owned())
}
