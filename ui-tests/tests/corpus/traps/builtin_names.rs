//! User functions and locals named like WGSL built-ins, next to uses of the real built-ins.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    fn min(p: u32, q: u32) -> u32 {
        p % 10 + q % 10
    }

    fn step(n: u32) -> u32 {
        n / 2 + 1
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let max = a.min(b) % 1000;
        let array = [step(max), min(a, b)];
        let select = [array[0].max(array[1]), max];
        select[0] * 1000 + select[1]
    }
}
