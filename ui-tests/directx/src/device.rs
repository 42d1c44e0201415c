//! Stands in for the GPU of the differential tests. `ui-tests/src/stand_in.rs` is the other end, and
//! describes the messages.

use std::io::{self, Read, Write};

use crate::bytecode::Program;
use crate::wine::Wine;

/// The answer for a shader that compiles, but not with FXC. The test then runs it on its GPU.
const NOT_RUN: &str = "not run";

/// Answers dispatches until the input is closed.
pub fn serve(wine: &mut Wine) -> io::Result<()> {
    let (mut input, mut output) = (io::stdin().lock(), io::stdout().lock());
    loop {
        let wgsl = match receive(&mut input) {
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => return Ok(()),
            message => String::from_utf8(message?).map_err(io::Error::other)?,
        };
        let [x, y, z, count] = words(&receive(&mut input)?)[..] else {
            return Err(io::ErrorKind::InvalidData.into());
        };
        let buffers = (0..count).map(|_| Ok(words(&receive(&mut input)?)));
        let mut buffers = buffers.collect::<io::Result<Vec<_>>>()?;
        let problem = dispatch(wine, &wgsl, &mut buffers, [x, y, z]).err();
        send(&mut output, problem.unwrap_or_default().as_bytes())?;
        for buffer in buffers {
            let bytes: Vec<u8> = buffer.into_iter().flat_map(u32::to_le_bytes).collect();
            send(&mut output, &bytes)?;
        }
        output.flush()?;
    }
}

fn dispatch(
    wine: &mut Wine,
    wgsl: &str,
    buffers: &mut [Vec<u32>],
    workgroups: [u32; 3],
) -> Result<(), String> {
    let listing = crate::compile(wine, wgsl)?.ok_or(NOT_RUN)?;
    Program::parse(&listing)?.dispatch(buffers, workgroups)
}

fn receive(input: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut length = [0; 4];
    input.read_exact(&mut length)?;
    let mut message = vec![0; u32::from_le_bytes(length) as usize];
    input.read_exact(&mut message)?;
    Ok(message)
}

fn send(output: &mut impl Write, message: &[u8]) -> io::Result<()> {
    output.write_all(&(message.len() as u32).to_le_bytes())?;
    output.write_all(message)
}

fn words(bytes: &[u8]) -> Vec<u32> {
    let (words, _) = bytes.as_chunks();
    words.iter().map(|&word| u32::from_le_bytes(word)).collect()
}
