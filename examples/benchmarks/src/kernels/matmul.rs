//! The product of two square matrices, tile by tile through shared memory.

use ferroshade::prelude::*;

use super::{Kernel, Output, floats, storage, uniform};

const SIDE: u32 = 64;

#[shader]
mod shader {
    use ferroshade::prelude::*;

    pub const TILE: usize = 8;

    #[compute(workgroup_size(TILE, TILE))]
    pub fn matmul(
        #[builtin(global_invocation_id)] id: Vec3u,
        #[builtin(local_invocation_id)] local: Vec3u,
        #[uniform] &side: &usize,
        #[storage] a: &[f32],
        #[storage] b: &[f32],
        #[storage] product: &mut [f32],
        #[workgroup] tile_a: &mut [[f32; TILE]; TILE],
        #[workgroup] tile_b: &mut [[f32; TILE]; TILE],
    ) {
        let (row, column) = (id.y as usize, id.x as usize);
        let (y, x) = (local.y as usize, local.x as usize);
        let mut sum = 0.0;
        for start in (0..side).step_by(TILE) {
            tile_a[y][x] = a[row * side + start + x];
            tile_b[y][x] = b[(start + y) * side + column];
            workgroup_barrier();
            for (left, right) in tile_a[y].iter().zip(tile_b.iter()) {
                sum += left * right[x];
            }
            workgroup_barrier();
        }
        product[row * side + column] = sum;
    }
}

pub(super) fn kernel() -> Kernel {
    Kernel {
        name: "tiled matrix product",
        ours: shader::matmul::WGSL,
        by_hand: include_str!("matmul.wgsl"),
        inputs: vec![
            uniform(&[SIDE; 4]),
            storage(&floats(SIDE * SIDE)),
            storage(&floats(SIDE * SIDE + 1)[1..]),
        ],
        output: Output::Floats(vec![0.0; (SIDE * SIDE) as usize]),
        workgroups: [SIDE / shader::TILE as u32; 2],
    }
}
