//! `==` and `!=` on derived structs and enums, and on arrays, tuples and Options.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    #[derive(PartialEq)]
    struct Key {
        bucket: u32,
        parts: [u32; 2],
    }

    #[derive(PartialEq)]
    enum Slot {
        Free,
        Taken(u32),
    }

    fn key(n: u32) -> Key {
        Key {
            bucket: n % 2,
            parts: [n % 3, 1],
        }
    }

    fn slot(n: u32) -> Slot {
        if n > 32 {
            Slot::Free
        } else {
            Slot::Taken(n % 2)
        }
    }

    pub fn case(a: u32, b: u32) -> u32 {
        (key(a) == key(b)) as u32
            + (slot(a) != slot(b)) as u32 * 2
            + ((a % 2, true) == (b % 2, a > 1)) as u32 * 4
            + (Some(a % 3) == Some(1)) as u32 * 8
    }
}
