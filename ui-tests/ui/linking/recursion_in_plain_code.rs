fn gcd(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { gcd(b, a % b) }
}

#[ferroshade::shader]
#[compute(workgroup_size(1))]
fn kernel(#[storage] out: &mut u32) {
    *out = gcd(*out, 12);
}

fn main() {}
