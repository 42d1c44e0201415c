use ferroshade::prelude::*;

#[shader]
mod kernel {
    struct Guard<'a>(&'a mut u32);

    impl Drop for Guard<'_> {
        fn drop(&mut self) {
            *self.0 += 1;
        }
    }

    #[compute(workgroup_size(64))]
    fn fill(#[storage] out: &mut [u32]) {
        let _guard = Guard(&mut out[0]);
    }
}

fn main() {}
