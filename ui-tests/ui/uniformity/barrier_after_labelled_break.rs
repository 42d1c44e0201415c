use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn search(#[builtin(local_invocation_index)] id: usize, #[uniform] rows: &u32) {
    'rows: for row in 0..*rows {
        for column in 0..8 {
            if id as u32 == row + column {
                break 'rows;
            }
        }
        workgroup_barrier();
    }
}

fn main() {}
