//! `mem::swap`, `mem::replace`, `mem::take` and an array's `swap`.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    use std::mem;

    pub fn case(a: u32, b: u32) -> u32 {
        let (mut low, mut high) = (a % 50, b % 50);
        if low > high {
            mem::swap(&mut low, &mut high);
        }
        let mut order = [mem::replace(&mut low, 7), mem::take(&mut high), 60];
        order.swap(0, (a % 3) as usize);
        order[0] * 10_000 + order[1] * 100 + order[2] + low + high
    }
}
