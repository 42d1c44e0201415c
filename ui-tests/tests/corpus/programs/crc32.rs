//! CRC-32 with a 256-entry table that a `const fn` builds at compile time.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    const POLYNOMIAL: u32 = 0xedb8_8320;
    const TABLE: [u32; 256] = build_table();

    const fn build_table() -> [u32; 256] {
        let mut table = [0; 256];
        let mut byte = 0;
        while byte < table.len() {
            let mut remainder = byte as u32;
            let mut bit = 0;
            while bit < 8 {
                remainder = if remainder & 1 == 1 {
                    (remainder >> 1) ^ POLYNOMIAL
                } else {
                    remainder >> 1
                };
                bit += 1;
            }
            table[byte] = remainder;
            byte += 1;
        }
        table
    }

    struct Crc {
        state: u32,
    }

    impl Default for Crc {
        fn default() -> Self {
            Self { state: !0 }
        }
    }

    impl Crc {
        fn push_byte(&mut self, byte: u32) {
            let index = (self.state ^ byte) & 0xff;
            self.state = TABLE[index as usize] ^ (self.state >> 8);
        }

        fn push_word(&mut self, word: u32) {
            for shift in (0..32).step_by(8) {
                self.push_byte(word >> shift);
            }
        }

        fn finish(self) -> u32 {
            !self.state
        }
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let mut crc = Crc::default();
        for word in [a, b] {
            crc.push_word(word);
        }
        crc.finish()
    }
}
