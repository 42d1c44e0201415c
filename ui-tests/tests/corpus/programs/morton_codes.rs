//! Morton codes: interleaving, decoding, stepping east and finding a common quadtree level.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    const MASKS: [u32; 5] = [
        0x5555_5555,
        0x3333_3333,
        0x0f0f_0f0f,
        0x00ff_00ff,
        0x0000_ffff,
    ];
    const X_BITS: u32 = MASKS[0];
    const Y_BITS: u32 = !X_BITS;

    fn spread(value: u32) -> u32 {
        let mut bits = value & MASKS[4];
        for level in (0..4).rev() {
            bits = (bits | bits << (1 << level)) & MASKS[level];
        }
        bits
    }

    fn gather(code: u32) -> u32 {
        let mut bits = code & X_BITS;
        for level in 0..4 {
            bits = (bits | bits >> (1 << level)) & MASKS[level + 1];
        }
        bits
    }

    #[derive(Clone, Copy, PartialEq)]
    struct Morton(u32);

    impl Morton {
        fn encode(x: u32, y: u32) -> Self {
            Self(spread(x) | spread(y) << 1)
        }

        fn decode(self) -> (u32, u32) {
            (gather(self.0), gather(self.0 >> 1))
        }

        fn east(self) -> Self {
            let x = (self.0 | Y_BITS).wrapping_add(1) & X_BITS;
            Self(x | self.0 & Y_BITS)
        }

        fn shared_levels(self, other: Self) -> u32 {
            if self == other {
                16
            } else {
                (self.0 ^ other.0).leading_zeros() / 2
            }
        }
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let here = Morton::encode(a, b);
        let neighbour = here.east();
        let (x, y) = neighbour.decode();
        here.0 ^ (x << 16 | y).rotate_left(here.shared_levels(neighbour))
    }
}
