//! Cloning a closure clones what it holds by value, and nothing that it borrows.

#[ferroshade_ui_tests::differential]
mod subject {
    struct Generation(u32);

    impl Clone for Generation {
        fn clone(&self) -> Self {
            Generation(self.0 + 1)
        }
    }

    pub fn held(a: u32, b: u32) -> u32 {
        let held = Generation((a ^ b) & 7);
        let read = move || {
            let whole = &held;
            whole.0
        };
        read.clone()()
    }

    pub fn borrowed_and_nested(a: u32, b: u32) -> u32 {
        let (borrowed, moved) = (Generation(a & 7), (Generation(b & 7), 1));
        let inner = move || {
            let whole = &moved;
            whole.0.0
        };
        let taking = || {
            let (taken, whole) = (inner, &borrowed);
            taken() * 10 + whole.0
        };
        taking.clone().clone()()
    }

    pub fn in_an_iterator(a: u32, b: u32) -> u32 {
        let held = Generation(b & 7);
        let scaled = (0..2).map(move |i| {
            let whole = &held;
            whole.0 + i
        });
        scaled.cycle().take(a as usize & 7).sum()
    }
}
