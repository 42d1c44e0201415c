// The arguments of the inner call are constant, but its result is not.
fn depth(levels: &[u32; 4], level: usize) -> u32 {
    match levels[level] {
        0 => 0,
        _ => depth(levels, 3) + 1,
    }
}

#[ferroshade::shader]
#[compute(workgroup_size(1))]
fn kernel(#[storage] levels: &[u32; 4], #[storage] out: &mut u32) {
    *out = depth(levels, 0);
}

fn main() {}
