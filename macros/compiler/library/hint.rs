//! Hints to the optimiser, which WGSL has no way to pass on.

pub fn black_box<T>(dummy: T) -> T {
    dummy
}

pub fn cold_path() {}

pub fn select_unpredictable<T>(condition: bool, true_val: T, false_val: T) -> T {
    if condition { true_val } else { false_val }
}

pub fn spin_loop() {}

#[inline(always)]
pub fn unreachable_unchecked() -> ! {
    panic!("unsafe precondition(s) violated: hint::unreachable_unchecked must never be reached")
}

pub fn assert_unchecked(_cond: bool) {}
