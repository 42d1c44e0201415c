//! Large constants give the same values in the form in which they are declared.

#[ferroshade_ui_tests::differential]
mod subject {
    const TABLE: [u32; 256] = {
        let mut table = [0; 256];
        let mut i = 0;
        while i < 256 {
            table[i] = (i as u32 + 1).wrapping_mul(0x9e37_79b1).rotate_left(11);
            i += 1;
        }
        table
    };

    fn stir(x: u32) -> u32 {
        let at = |shift: u32| TABLE[(x >> shift) as usize & 255];
        at(0) ^ at(8).rotate_left(3) ^ at(16).rotate_left(7) ^ at(24).rotate_left(13)
    }

    pub fn many_places(a: u32, b: u32) -> u32 {
        stir(stir(stir(stir(a) ^ b)).wrapping_add(a))
    }

    const FLAGS: [(bool, u32); 40] = {
        let (mut all, mut i) = ([(false, 0); 40], 0);
        while i < 40 {
            all[i] = (i % 3 == 1, i as u32 * 7);
            i += 1;
        }
        all
    };

    pub fn with_bools(a: u32, b: u32) -> u32 {
        let (is_set, value) = FLAGS[a as usize % 40];
        let mut copy = FLAGS;
        copy[3].1 = a & 7;
        (if is_set { value } else { 1 }) + copy[b as usize % 40].1
    }

    const LIMITS: [f32; 64] = {
        let (mut all, mut i) = ([f32::INFINITY; 64], 0);
        while i < 60 {
            all[i] = i as f32 * 0.5 - 7.0;
            i += 1;
        }
        all
    };

    pub fn with_infinities(a: u32, b: u32) -> [u32; 2] {
        [a, b].map(|at| LIMITS[at as usize & 63].to_bits())
    }

    pub fn in_a_variable(a: u32, b: u32) -> u32 {
        let rows = [
            [0, 37, 74, 10, 47, 84, 20, 57],
            [94, 30, 67, 3, 40, 77, 13, 50],
            [87, 23, 60, 97, 33, 70, 6, 43],
            [80, 16, 53, 90, 26, 63, 100, 36],
            [73, 9, 46, 83, 19, 56, 93, 29],
            [66, 2, 39, 76, 12, 49, 86, 22],
            [59, 96, 32, 69, 5, 42, 79, 15],
            [52, 89, 25, 62, 99, 35, 72, 8],
        ];
        rows[a as usize & 7][b as usize & 7]
    }
}
