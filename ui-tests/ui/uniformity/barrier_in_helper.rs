use ferroshade::prelude::*;

#[shader]
mod kernel {
    use ferroshade::prelude::*;

    fn publish(tile: &mut [u32; 64], id: usize) {
        tile[id] = 1;
        workgroup_barrier();
    }

    #[compute(workgroup_size(64))]
    fn fill(#[builtin(local_invocation_index)] id: usize, #[workgroup] tile: &mut [u32; 64]) {
        if id < 32 {
            publish(tile, id);
        }
    }
}

fn main() {}
