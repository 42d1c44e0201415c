fn digits(n: u32) -> Vec<u32> {
    Vec::from([n % 10, n / 10])
}

fn checksum(n: u32) -> u32 {
    digits(n).len() as u32
}

#[ferroshade::shader]
#[compute(workgroup_size(1))]
fn kernel(#[storage] out: &mut u32) {
    *out = checksum(*out);
}

fn main() {}
