use ferroshade::prelude::*;

#[shader]
mod kernel {
    use ferroshade::prelude::*;

    fn edge(x: f32) -> f32 {
        smoothstep(0.0, fwidth(x), x)
    }

    #[compute(workgroup_size(64))]
    fn draw(#[builtin(local_invocation_index)] id: usize, #[storage] out: &mut [f32]) {
        out[id] = edge(out[id]);
    }
}

fn main() {}
