use ferroshade::prelude::*;

#[shader]
mod kernel {
    use ferroshade::prelude::*;

    fn wait(rounds: usize) {
        for _ in 0..rounds {
            workgroup_barrier();
        }
    }

    #[compute(workgroup_size(64))]
    fn fill(#[builtin(local_invocation_index)] id: usize) {
        wait(4);
        wait(id);
    }
}

fn main() {}
