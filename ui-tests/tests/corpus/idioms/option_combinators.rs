//! Option's methods: map, and_then, filter, or, unwrap_or, map_or and is_none.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    fn predecessor(n: u32) -> Option<u32> {
        (n > 0).then(|| n - 1)
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let first = predecessor(a % 50).and_then(predecessor).map(|n| n * 3);
        let second = predecessor(b % 50).filter(|n| n % 2 == 0);
        first.or(second).unwrap_or(999) * 1000
            + second.map_or(7, |n| n + 1)
            + first.is_none() as u32
    }
}
