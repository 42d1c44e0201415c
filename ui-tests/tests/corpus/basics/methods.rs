//! A constructor and methods taking `self`, `&self` and `&mut self`.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    struct Tally {
        sum: u32,
        count: u32,
    }

    impl Tally {
        fn new() -> Self {
            Self { sum: 0, count: 0 }
        }

        fn record(&mut self, value: u32) {
            self.sum += value;
            self.count += 1;
        }

        fn mean(&self) -> u32 {
            self.sum / self.count
        }

        fn finish(self) -> u32 {
            self.mean() * 10 + self.count
        }
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let mut tally = Tally::new();
        tally.record(a % 1000);
        tally.record(b % 1000);
        if tally.mean() > 50 {
            tally.record(5);
        }
        tally.finish()
    }
}
