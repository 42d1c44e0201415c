//! The generator PCG-XSH-RR, whose state is a `u64`.

use ferroshade::prelude::*;

use super::{Kernel, Output, native_text, storage, words};

const LEN: u32 = 1 << 13;

#[shader]
mod shaders {
    pub struct Pcg(u64);

    impl Pcg {
        fn draw(&mut self) -> u32 {
            let old = self.0;
            self.0 = old
                .wrapping_mul(6364136223846793005)
                .wrapping_add(1442695040888963407);
            ((((old >> 18) ^ old) >> 27) as u32).rotate_right((old >> 59) as u32)
        }
    }

    #[compute(workgroup_size(64))]
    pub fn draw(
        #[builtin(global_invocation_index)] i: usize,
        #[storage] seeds: &[u64],
        #[storage] out: &mut [u32],
    ) {
        let mut rng = Pcg(seeds[i]);
        out[i] = (0..256).fold(0, |sum: u32, _| sum.wrapping_add(rng.draw()));
    }

    /// Maps words to a range, by the upper half of a product.
    #[compute(workgroup_size(64))]
    pub fn scale(
        #[builtin(global_invocation_index)] i: usize,
        #[storage] seeds: &[[u32; 2]],
        #[storage] out: &mut [u32],
    ) {
        let [mut word, range] = seeds[i];
        for _ in 0..256 {
            word = (word << 7) ^ ((u64::from(word) * u64::from(!range)) >> 32) as u32;
        }
        out[i] = word;
    }
}

fn kernel(name: &'static str, ours: &'static str, by_hand: &'static str) -> Kernel {
    Kernel {
        name,
        ours,
        by_hand,
        inputs: vec![storage(&words(2 * LEN))],
        output: Output::Words(vec![0; LEN as usize]),
        workgroups: [LEN / 64, 1],
    }
}

pub(super) fn portable() -> Kernel {
    kernel(
        "PCG in words",
        shaders::draw::WGSL,
        include_str!("pcg.wgsl"),
    )
}

pub(super) fn native() -> Kernel {
    kernel(
        "PCG in native u64",
        native_text(shaders::draw::ENTRY),
        include_str!("pcg_native.wgsl"),
    )
}

pub(super) fn ranged() -> Kernel {
    kernel(
        "upper half of a product",
        shaders::scale::WGSL,
        include_str!("pcg_scale.wgsl"),
    )
}
