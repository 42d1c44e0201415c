use ferroshade::prelude::*;

#[shader]
mod kernel {
    use ferroshade::prelude::*;

    fn advance(cursor: &mut usize, by: usize) {
        *cursor += by;
    }

    #[compute(workgroup_size(64))]
    fn scan(#[builtin(local_invocation_index)] id: usize) {
        let mut cursor = 0;
        advance(&mut cursor, id);
        if cursor < 32 {
            workgroup_barrier();
        }
    }
}

fn main() {}
