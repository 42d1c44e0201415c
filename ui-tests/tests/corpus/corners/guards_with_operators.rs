//! A guard runs for each case of an or-pattern that matches, and its operators may be the user's.
#[ferroshade_ui_tests::differential]
mod subject {
    use std::ops::Not;

    #[derive(Clone, Copy)]
    struct Counter(*mut u32);

    impl Not for Counter {
        type Output = bool;

        fn not(self) -> bool {
            // SAFETY: the count outlives the counter, and nothing else refers to it meanwhile.
            let count = unsafe { &mut *self.0 };
            *count += 1;
            *count > 1
        }
    }

    pub fn overloaded(a: u32, b: u32) -> u32 {
        let mut count = 0;
        let counter = Counter(&raw mut count);
        let picked = match (a & 1, b & 1) {
            (0, _) | (_, 0) if !counter => 10,
            _ => 20,
        };
        picked + count
    }

    pub fn byte_strings(a: u32, b: u32) -> u32 {
        let bytes = [b'a', b'a' + (a & 1) as u8, b'c'];
        match &bytes[..2 + (b as usize & 1)] {
            b"aa" => 1,
            b"abc" => 2,
            _ => 3,
        }
    }
}
