use ferroshade::prelude::*;

#[shader]
mod kernel {
    use ferroshade::prelude::*;

    fn previous(id: usize, tile: &[u32; 64]) -> Option<u32> {
        let left = id.checked_sub(1)?;
        workgroup_barrier();
        Some(tile[left])
    }

    #[compute(workgroup_size(64))]
    fn shift(
        #[builtin(local_invocation_index)] id: usize,
        #[workgroup] tile: &mut [u32; 64],
        #[storage] out: &mut [u32],
    ) {
        tile[id] = out[id];
        out[id] = previous(id, tile).unwrap_or(0);
    }
}

fn main() {}
