//! A closure that changes what it captured, called directly and through `impl FnMut`.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    fn repeat(times: u32, mut action: impl FnMut(u32)) {
        for i in 0..times {
            action(i);
        }
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let mut total = a % 100;
        let mut add = |n: u32| total = total * 2 + n;
        add(1);
        add(b % 4);
        repeat(b % 6, |i| total += i * i);
        total
    }
}
