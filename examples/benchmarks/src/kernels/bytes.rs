//! A histogram of bytes, counted with atomics.

use ferroshade::prelude::*;

use super::{Kernel, Output, storage, words};

const LEN: u32 = 1 << 18;

#[shader]
mod shaders {
    use ferroshade::prelude::*;

    #[compute(workgroup_size(64))]
    pub fn single(
        #[builtin(global_invocation_index)] i: usize,
        #[storage] bytes: &[u8],
        #[storage] bins: &[Atomic<u32>; 256],
    ) {
        if let Some(&byte) = bytes.get(i) {
            atomic_add(&bins[usize::from(byte)], 1);
        }
    }

    #[compute(workgroup_size(64))]
    pub fn chunked(
        #[builtin(global_invocation_index)] i: usize,
        #[storage] bytes: &[u8],
        #[storage] bins: &[Atomic<u32>; 256],
    ) {
        if let Some(chunk) = bytes.as_chunks::<16>().0.get(i) {
            for &byte in chunk {
                atomic_add(&bins[usize::from(byte)], 1);
            }
        }
    }
}

fn kernel(name: &'static str, [ours, by_hand]: [&'static str; 2], chunk: u32) -> Kernel {
    let bytes: Vec<u8> = words(LEN).iter().map(|&word| word as u8).collect();
    Kernel {
        name,
        ours,
        by_hand,
        inputs: vec![storage(&bytes)],
        output: Output::Words(vec![0; 256]),
        workgroups: [LEN / chunk / 64, 1],
    }
}

pub(super) fn single() -> Kernel {
    kernel(
        "byte histogram, 1 at a time",
        [shaders::single::WGSL, include_str!("bytes_single.wgsl")],
        1,
    )
}

pub(super) fn chunked() -> Kernel {
    kernel(
        "byte histogram, 16 at a time",
        [shaders::chunked::WGSL, include_str!("bytes_chunked.wgsl")],
        16,
    )
}
