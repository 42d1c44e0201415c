//! Adaptors call their closures exactly when and as often as they do in Rust.

#![allow(clippy::manual_repeat_n)]

#[ferroshade_ui_tests::differential]
mod subject {
    struct Trace(u32);

    impl Trace {
        fn note(&mut self, event: u32) {
            self.0 = self.0.wrapping_mul(31).wrapping_add(event);
        }
    }

    pub fn stops_early(a: u32, b: u32) -> [u32; 4] {
        let (mut mapped, mut filtered, mut tested) = (Trace(1), Trace(2), Trace(3));
        let found = (a % 8..40)
            .map(|x| {
                mapped.note(x);
                x * x
            })
            .filter(|x| {
                filtered.note(*x);
                x % 3 == b % 2
            })
            .skip((b % 3) as usize)
            .take_while(|&x| {
                tested.note(x);
                x < 900
            })
            .find(|x| x % 10 == 6);
        [mapped.0, filtered.0, tested.0, found.unwrap_or(0)]
    }

    pub fn leaves_the_rest(a: u32, b: u32) -> [u32; 4] {
        let mut numbers = (0..30).step_by(1 + (a % 3) as usize).peekable();
        let mut small = 0;
        while let Some(n) = numbers.next_if(|&n| n < b % 12) {
            small += n;
        }
        let any = numbers.any(|n| n % 5 == 4);
        let third = numbers.nth(2).unwrap_or(77);
        [small, any as u32, third, numbers.sum()]
    }

    pub fn nested(a: u32, b: u32) -> [u32; 2] {
        let mut trace = Trace(0);
        let triples = (1..a % 6 + 2).flat_map(|x| {
            (x..b % 7 + 1).flat_map(move |y| [x, y].into_iter().map(move |z| (x, y, z)))
        });
        let last = triples
            .inspect(|t| trace.note(t.0 * 100 + t.1 * 10 + t.2))
            .scan(0, |sum, (x, y, z)| {
                *sum += x * y + z;
                (*sum < 120).then_some(*sum)
            })
            .enumerate()
            .last();
        [trace.0, last.map_or(0, |(i, sum)| i as u32 * 1000 + sum)]
    }

    pub fn generated(a: u32, b: u32) -> [u32; 3] {
        use core::iter::{from_fn, once, repeat, successors};
        let collatz = successors(Some(a % 50 + 1), |&n| match n {
            1 => None,
            n if n % 2 == 0 => Some(n / 2),
            n => Some(3 * n + 1),
        });
        let mut state = b;
        let noise = from_fn(|| {
            state = state.wrapping_mul(69069).wrapping_add(1);
            Some(state >> 28)
        });
        let dot = collatz
            .clone()
            .zip(once(7).chain(noise))
            .map(|(x, y)| x * y)
            .sum::<u32>();
        let checked = collatz
            .chain(repeat(2).take(3))
            .try_fold(1u32, u32::checked_mul);
        [dot, state, checked.unwrap_or(0)]
    }
}
