//! u64 only as an intermediate: the high half of a product, and a counter split into words.

#[ferroshade_ui_tests::differential]
mod subject {
    fn words(counter: u64) -> [u32; 2] {
        [counter as u32, (counter >> 32) as u32]
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let [low, high] = words(u64::from(a) * u64::from(b));
        high.wrapping_add(low >> 7)
    }
}
