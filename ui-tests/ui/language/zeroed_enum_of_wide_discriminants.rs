use ferroshade::prelude::*;

#[derive(PartialEq)]
#[repr(u64)]
enum Far {
    High = 1 << 32,
    Zero = 0,
}

#[shader]
pub fn is_zero() -> bool {
    let far: Far = unsafe { std::mem::zeroed() };
    far == Far::Zero && far != Far::High
}

fn main() {}
