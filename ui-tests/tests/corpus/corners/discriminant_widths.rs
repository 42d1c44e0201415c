//! A discriminant is computed in its enum's `repr`.

#[ferroshade_ui_tests::differential]
mod subject {
    #[repr(u8)]
    enum Mask {
        Low = 0x0f,
        High = !0x0f,
    }

    pub fn narrow(a: u32, b: u32) -> u32 {
        (if a < b { Mask::Low } else { Mask::High }) as u32
    }

    #[repr(u64)]
    enum Bit {
        Low = 1,
        High = 1 << 32,
    }

    pub fn wide(a: u32, b: u32) -> u32 {
        match if a < b { Bit::Low } else { Bit::High } {
            Bit::Low => 1,
            Bit::High => 2,
        }
    }

    #[derive(Clone, Copy, PartialEq, PartialOrd)]
    #[repr(i8)]
    enum Signed {
        Top = 1 << 7,
        Next,
        Half = (1 << 7) >> 1,
        Other = Mask::High as _,
        Last = 3,
    }

    pub fn signed(a: u32, b: u32) -> [u32; 2] {
        let all = [
            Signed::Top,
            Signed::Next,
            Signed::Half,
            Signed::Other,
            Signed::Last,
        ];
        let (x, y) = (all[a as usize % 5], all[b as usize % 5]);
        [x as u32, u32::from(x < y)]
    }

    #[derive(Clone, Copy, PartialEq, PartialOrd)]
    #[repr(u64)]
    enum Colliding {
        Largest = !0,
        Low = 0xffff_ffff,
        High = 3 << 40,
        Next,
        Shifted = (5 << 40) >> 38,
    }

    #[derive(Clone, Copy, PartialEq, PartialOrd)]
    #[repr(i64)]
    enum Apart {
        Least = -(1 << 40) + 9,
        Beyond = 1 << 31,
        Most = (1 << 40) + 2,
    }

    pub fn ordered(a: u32, b: u32) -> [u32; 4] {
        use Colliding::*;
        let all = [Largest, Low, High, Next, Shifted];
        let (x, y) = (all[a as usize % 5], all[b as usize % 5]);
        let all = [Apart::Least, Apart::Beyond, Apart::Most];
        let (p, q) = (all[a as usize % 3], all[b as usize % 3]);
        [
            x as u32,
            u32::from(x < y) + 2 * u32::from(x == y),
            p as u32,
            u32::from(p < q),
        ]
    }
}
