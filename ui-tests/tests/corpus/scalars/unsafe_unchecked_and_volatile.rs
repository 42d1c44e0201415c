//! An unchecked index, and a volatile read whose value is thrown away.

#[ferroshade_ui_tests::differential]
mod subject {
    const WEIGHTS: [u32; 4] = [11, 7, 5, 3];

    pub fn case(a: u32, b: u32) -> u32 {
        let mixed = a ^ b;
        // SAFETY: it reads through a reference.
        unsafe { core::ptr::read_volatile(&mixed) };
        // SAFETY: the index is below 4.
        mixed.wrapping_mul(unsafe { *WEIGHTS.get_unchecked(b as usize & 3) })
    }
}
