//! Two variants stay apart when their 64-bit discriminants agree in 32 bits.

#[ferroshade_ui_tests::differential]
mod subject {
    #[repr(u64)]
    enum Bit {
        Low = 1,
        High = 1 << 32,
    }

    pub fn case(a: u32, b: u32) -> u32 {
        match if a < b { Bit::Low } else { Bit::High } {
            Bit::Low => 1,
            Bit::High => 2,
        }
    }
}
