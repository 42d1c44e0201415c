//! Hashes each block of a file with a published crate, which knows nothing of shaders.

use std::fs::File;
use std::io::{Read, Write};

use anyhow::{Context, Result, ensure};
use ferroshade::shader;
use ferroshade_examples::{Args, open_gpu};
use xxhash_rust::const_xxh64::xxh64;

const HELP: &str = "Takes the XXH64 of each block of FILE, and checks them on the CPU.

  --block N   The bytes in a block [default: 4096]
  --list      Prints the offset and the hash of each block";

/// About how much of the file is on the GPU at a time.
const BATCH_BYTES: u32 = 8 << 20;

#[shader]
#[compute(workgroup_size(64))]
fn hash_blocks(
    #[builtin(global_invocation_index)] i: usize,
    #[uniform] size: &u32,
    #[storage] bytes: &[u8],
    #[storage] hashes: &mut [u64],
) {
    if let Some(block) = bytes.chunks(*size as usize).nth(i) {
        hashes[i] = xxh64(block, 0);
    }
}

fn main() -> Result<()> {
    let mut args = Args::new(HELP);
    let block: u32 = args.number("--block", 1..=1 << 18)?.unwrap_or(4096);
    let is_listed = args.flag("--list");
    let path = args.finish_with_file()?;
    let path = path.context("name a file; try --help")?;
    let unreadable = || format!("cannot read {}", path.display());
    let file = File::open(&path).with_context(unreadable)?;

    let gpu = open_gpu()?;
    let (pipeline, size) = (hash_blocks::pipeline(&gpu)?, &gpu.uniform(&block)?);
    let (mut length, mut count, mut out) = (0, 0, std::io::stdout().lock());
    loop {
        let mut batch = Vec::new();
        let blocks = (BATCH_BYTES / block).min(1 << 20);
        let mut part = (&file).take((blocks * block).into());
        if part.read_to_end(&mut batch).with_context(unreadable)? == 0 {
            break;
        }
        let blocks = batch.chunks(block as usize);
        let (bytes, hashes) = (
            &gpu.storage(&batch)?,
            &mut gpu.storage_zeroed(blocks.len())?,
        );
        let bindings = hash_blocks::Bindings {
            size,
            bytes,
            hashes,
        };
        pipeline.run(bindings, blocks.len() as u32)?;
        for (hash, block) in hashes.read()?.into_iter().zip(blocks) {
            ensure!(hash == xxh64(block, 0), "block {count} differs on the CPU");
            if is_listed {
                writeln!(out, "{length} {hash:016x}")?;
            }
            (length, count) = (length + block.len() as u64, count + 1);
        }
    }
    writeln!(
        out,
        "Hashed {length} bytes in {count} blocks. The CPU agrees."
    )?;
    Ok(())
}
