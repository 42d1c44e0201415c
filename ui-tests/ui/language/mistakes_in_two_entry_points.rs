use ferroshade::prelude::*;

#[shader]
mod kernels {
    use ferroshade::prelude::*;

    #[compute(workgroup_size(64))]
    fn first(#[builtin(local_invocation_index)] id: usize) {
        if id == 0 {
            workgroup_barrier();
        }
    }

    #[compute(workgroup_size(64))]
    fn second(#[storage] out: &mut [f32]) {
        out[0] = Box::new(out[0]).sqrt();
    }
}

fn main() {}
