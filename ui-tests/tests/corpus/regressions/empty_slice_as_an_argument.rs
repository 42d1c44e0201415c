//! A function that is given a slice which can only be empty is still called.

#[ferroshade_ui_tests::differential]
#[allow(unused_mut, clippy::reversed_empty_ranges)]
mod subject {
    struct Extras<'a> {
        items: &'a [u32],
        base: u32,
    }

    fn total(calls: &mut u32, items: &[u32]) -> u32 {
        *calls += 1;
        items.iter().fold(7, |sum, item| sum ^ item)
    }

    fn weigh(extras: &Extras) -> u32 {
        extras.base + extras.items.len() as u32
    }

    fn count(pairs: &[[u32; 2]]) -> u32 {
        pairs.len() as u32 + 3
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let mut calls = 0;
        let mut none: &[u32] = &[];
        let mut extras = Extras {
            items: &[],
            base: 0,
        };
        extras.base = b % 10;
        let pairs = core::slice::from_ref(&a).get(2..0).unwrap_or(&[]);
        let sum = total(&mut calls, none) + weigh(&extras) * 10 + count(pairs.as_chunks().0) * 100;
        sum + calls * 1000
    }
}
