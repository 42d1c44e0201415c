use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn relax(#[builtin(local_invocation_index)] id: usize, #[workgroup] done: &mut u32) {
    while *done == 0 {
        if id == 0 {
            *done = 1;
        }
        workgroup_barrier();
    }
}

fn main() {}
