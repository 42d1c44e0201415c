//! Ranges, as values and as iterators, up to the limits of their types.

macro_rules! iterators {
    ($module:ident $Int:ident) => {
        checks! {
            mod $module {
                /// Two ends that are near each other, in either order.
                fn ends(a: u32, b: u32) -> ($Int, $Int) {
                    let start = a as $Int;
                    (start.saturating_sub(2), start.saturating_sub(4).saturating_add((b % 14) as $Int))
                }
            }

            half_open(a, b: u32) { let ((x, y), seed) = (ends(a, b), mix(a, b)); } [
                items(x..y), both_ways(x..y, seed), both_ways((x..y).rev(), seed), (x..y).len(),
                (x..y).count(), (x..y).last(), (x..y).min(), (x..y).max(), (x..y).is_sorted(),
                (a as $Int..b as $Int).len(), (a as $Int..b as $Int).nth(seed as usize),
                (a as $Int..b as $Int).nth_back(seed as usize),
                { let mut r = x..y; (r.nth(3), r.start, r.end) },
                { let mut r = x..y; (r.nth_back(3), r.start, r.end) },
            ]

            inclusive(a, b: u32) { let ((x, y), seed) = (ends(a, b), mix(a, b)); } [
                items(x..=y), both_ways(x..=y, seed), both_ways((x..=y).rev(), seed), (x..=y).count(),
                (x..=y).last(), (x..=y).min(), (x..=y).max(), (a as $Int..=b as $Int).nth(seed as usize),
                { let mut r = x..=y; (r.nth(3), r.is_empty(), r.contains(&y)) },
                { let mut r = x..=y; (r.nth_back(3), (!r.is_empty()).then(|| r.into_inner())) },
                items($Int::MAX - 2..=$Int::MAX - (b % 2) as $Int), items(($Int::MIN..=$Int::MIN + 2).rev()),
                { let mut r = $Int::MAX - 1..=$Int::MAX; (items(&mut r), r.next().or(r.next_back()), r.contains(&$Int::MAX)) },
            ]

            steps(a, b: u32) {
                let ((x, y), seed) = (ends(a, b), mix(a, b));
                let step = (seed >> 28) as usize % 5 + 1;
            } [
                both_ways((x..y).step_by(step), seed), items((x..y).step_by(3)), (x..y).step_by(step).len(),
                forwards((x..=y).step_by(step), seed), items((x..=y).rev().step_by(step)),
                items((x..y).step_by(step).rev()), both_ways((x..y).skip(step), seed),
                items((x..=y).skip(step)), items((x..y).skip(1).step_by(step)),
                items((a as $Int..b as $Int).step_by(1 << 30)), items((a as $Int..=b as $Int).step_by(3 << 30)),
                items((x % 8..20).step_by(4)), items(($Int::MAX - 9..$Int::MAX).step_by(4)),
                forwards((x / 2..).step_by(step).take(9), seed), (x / 2..).nth(step), items((x / 2..).skip(step).take(3)),
            ]
        }
    };
}

iterators!(of_u32 u32);
iterators!(of_i32 i32);

checks! {
    mod values {
        use core::ops::{Bound, Range, RangeBounds, RangeInclusive};

        fn bound(bound: Bound<&u32>) -> (u32, u32) {
            match bound.cloned().map(|x| x ^ 1) {
                Bound::Included(x) => (0, x),
                Bound::Excluded(x) => (1, x),
                Bound::Unbounded => (2, 0),
            }
        }

        fn bounds(range: impl RangeBounds<u32>) -> u32 {
            (bound(range.start_bound()), bound(range.end_bound()), range.contains(&32)).digest()
        }
    }

    tests_and_bounds(a, b: u32) {} [
        (a..b).contains(&32), (a..=b).contains(&32), (a..).contains(&32), (..b).contains(&32),
        (..=b).contains(&32), (a..b).is_empty(), (a..=b).is_empty(), (a..b) == (b..a), (a..=b) == (b..=a),
        *RangeInclusive::new(a, b).start(), *(a..=b).end(), Range::<u32>::default().end, (a..b).clone().end,
        bounds(a..b), bounds(a..=b), bounds(a..), bounds(..b), bounds(..=b), bounds(..), bounds(&a..&b),
        bounds((Bound::Excluded(a), Bound::Included(b))),
    ]

    copyable(a, b: u32) { let range = core::range::RangeInclusive::from(a % 9..=b % 9); } [
        range.contains(&4), range.is_empty(), items(range), both_ways(range.iter(), mix(a, b)), bounds(range),
        RangeInclusive::from(range).into_inner(),
        numbers(a, b, 99).get(core::range::RangeInclusive { start: 2, last: b as usize % 9 }),
    ]
}
