//! Derived comparisons, clones and defaults, over fields with impls of their own.

#![allow(
    clippy::double_ended_iterator_last,
    clippy::iter_overeager_cloned,
    clippy::unnecessary_lazy_evaluations
)]

#[ferroshade_ui_tests::differential]
mod subject {
    use core::cmp::{Ordering, Reverse};

    #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Default)]
    enum Suit {
        Spades = 30,
        Hearts = 10,
        #[default]
        Clubs,
        Diamonds = -4,
    }

    #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
    enum Card {
        Pip(u32, Suit),
        Face { suit: Suit, rank: [u32; 2] },
        Joker,
    }

    /// Sets, ordered by inclusion: two of them may be neither less, equal nor greater.
    #[derive(Clone, Copy, PartialEq)]
    struct Set(u32);

    impl PartialOrd for Set {
        fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
            match (self.0 & !other.0, other.0 & !self.0) {
                (0, 0) => Some(Ordering::Equal),
                (0, _) => Some(Ordering::Less),
                (_, 0) => Some(Ordering::Greater),
                _ => None,
            }
        }
    }

    #[derive(PartialEq, PartialOrd)]
    struct Tagged<T>(T, u32);

    struct Generation(u32);

    impl Clone for Generation {
        fn clone(&self) -> Self {
            Self(self.0 + 1)
        }
    }
    impl Default for Generation {
        fn default() -> Self {
            Self(40)
        }
    }

    #[derive(Clone, Default)]
    struct Family {
        elders: [Generation; 2],
        child: Option<Generation>,
        rest: (Generation, Suit),
    }

    fn card(n: u32) -> Card {
        let suit = [Suit::Spades, Suit::Hearts, Suit::default(), Suit::Diamonds][(n % 4) as usize];
        match n % 5 {
            0 => Card::Joker,
            1 | 2 => Card::Pip(n % 3, suit),
            _ => Card::Face {
                suit,
                rank: [n % 2, n % 7],
            },
        }
    }

    fn relations<T: PartialOrd>(x: T, y: T) -> u32 {
        [x < y, x <= y, x == y, x != y, x >= y, x > y]
            .iter()
            .fold(0, |bits, &bit| bits * 2 + bit as u32)
    }

    pub fn total(a: u32, b: u32) -> [u32; 6] {
        let (x, y) = (card(a), card(b));
        [
            relations(x, y),
            relations((a % 2, Reverse(x)), (b % 2, Reverse(y))),
            relations((a > 5).then_some(x), (b > 5).then_some(y)),
            relations(&[x, y][..(a % 3) as usize], &[x, x][..]),
            (x.cmp(&y).then_with(|| b.cmp(&a)).reverse() as i32 + Suit::Clubs as i32) as u32,
            (x.max(y).clamp(card(1), card(3)) == x) as u32,
        ]
    }

    pub fn partial(a: u32, b: u32) -> [u32; 2] {
        let (x, y) = (Set(a % 8), Set(b % 8));
        [
            relations(Tagged(x, b), Tagged(y, a)),
            relations([x, y], [y, y]),
        ]
    }

    pub fn clones(a: u32, b: u32) -> [u32; 4] {
        let mut family = Family {
            child: (a > b).then(|| Generation(b % 9)),
            ..Default::default()
        };
        for _ in 0..a % 3 {
            family = family.clone();
        }
        let cousin = family.elders.iter().cloned().last().unwrap_or_default();
        [
            family.elders[1].0,
            family.child.map_or(0, |g| g.0),
            family.rest.0.0 + family.rest.1 as u32,
            cousin.0,
        ]
    }
}
