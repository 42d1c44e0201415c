use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(1))]
fn add(#[storage] input: &u32, #[storage] out: &mut u32) {
    let mut state = (input, 0);
    let mut step = || {
        let (&amount, _) = state;
        state.1 += amount;
    };
    step();
    *out = state.1;
}

fn main() {}
