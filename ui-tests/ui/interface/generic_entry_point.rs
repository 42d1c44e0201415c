use ferroshade::{instantiate, prelude::*};

#[shader]
#[compute(workgroup_size(N))]
fn fill<const N: u32>(#[builtin(local_invocation_index)] i: u32, #[storage] out: &mut [u32]) {
    if N == 3 && i == 0 {
        workgroup_barrier();
    }
    out[0] = N;
}

instantiate!(fine = fill::<64>);
instantiate!(wide = fill::<2048>);
instantiate!(divergent = fill::<3>);
instantiate!(bare = fill);
instantiate!(fill::<4>);

#[shader]
#[compute(workgroup_size(1))]
fn opaque(#[storage] _out: &mut impl Copy) {}

fn main() {}
