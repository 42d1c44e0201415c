//! A cast or `dbg!` of a variable is a copy of it.

#[ferroshade_ui_tests::differential]
#[allow(clippy::unnecessary_cast, clippy::dbg_macro)]
mod subject {
    /// `dbg!(x)` is a copy of `x`, so changing it leaves `x` alone.
    pub fn printed(a: u32, b: u32) -> u32 {
        let mut pair = [a, b];
        pair[0] ^= 1;
        dbg!(pair).swap(0, 1);
        pair[0]
    }

    pub fn cast(a: u32, b: u32) -> u32 {
        let mut pair = [a, b];
        (pair as [u32; 2]).swap(0, 1);
        let before = &(pair as [u32; 2]);
        pair[1] ^= 1;
        let mut held = Some(a);
        held = held.or(Some(b));
        (held as Option<u32>).take();
        pair[0] ^ (before[1] >> 1) ^ pair[1] ^ held.unwrap_or(9)
    }

    pub fn cast_to_an_inferred_type(a: u32, b: u32) -> u32 {
        let pair = [a, b];
        let mut copy: [u32; 2] = pair as _;
        copy.swap(0, 1);
        pair[0] ^ (copy[0] >> 1)
    }
}
