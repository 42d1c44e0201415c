//! A function ends in a `match` whose arm is known only once constants have been put in.

#[ferroshade_ui_tests::differential]
mod subject {
    fn pick(x: u32, y: u32) -> u32 {
        let mut n = 1;
        n += 2;
        match (n, n) {
            (5.., 5) if x < y => x,
            (_, ..=3) => y,
            _ => x ^ y,
        }
    }

    pub fn case(a: u32, b: u32) -> u32 {
        pick(a, b) ^ !pick(b, a).rotate_left(1)
    }
}
