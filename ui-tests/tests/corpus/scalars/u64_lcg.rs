//! A generator with 64 bits of state: wrapping multiply, wide shifts and narrowing casts.

#[ferroshade_ui_tests::differential]
mod subject {
    struct Stream(u64);

    impl Stream {
        fn draw(&mut self) -> u32 {
            self.0 = self.0.wrapping_mul(0xd134_2543_de82_ef95).wrapping_add(7);
            ((self.0 >> 29) ^ (self.0 >> 47)) as u32
        }
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let mut stream = Stream((a as u64) << 32 | b as u64);
        stream.draw() ^ stream.draw().rotate_left(9)
    }
}
