#[derive(Clone, Copy)]
struct Seed(u32);

mod procedural {
    ferroshade_ui_tests::verbatim! {
        pub fn next(seed: super::Seed) -> u32 {
            seed.0 + 1
        }
    }
}

#[ferroshade::shader]
#[compute(workgroup_size(1))]
fn kernel(#[storage] out: &mut u32) {
    *out = procedural::next(Seed(*out));
}

fn main() {}
