//! Generic sorts over slices, with comparators that count their calls.

#[ferroshade_ui_tests::differential]
mod subject {
    use core::cmp::Ordering;

    fn merge<T: Copy>(
        left: &[T],
        right: &[T],
        out: &mut [T],
        compare: &mut impl FnMut(&T, &T) -> Ordering,
    ) {
        let (mut left, mut right) = (left.iter().peekable(), right.iter().peekable());
        for slot in out {
            let side = match (left.peek(), right.peek()) {
                (Some(l), Some(r)) if compare(l, r).is_gt() => &mut right,
                (None, _) => &mut right,
                _ => &mut left,
            };
            *slot = *side.next().unwrap();
        }
    }

    fn sort<T: Copy, const N: usize>(
        items: &mut [T; N],
        mut compare: impl FnMut(&T, &T) -> Ordering,
    ) {
        let mut width = 1;
        while width < N {
            let source = *items;
            for (from, to) in source.chunks(2 * width).zip(items.chunks_mut(2 * width)) {
                let (left, right) = from.split_at(width.min(from.len()));
                merge(left, right, to, &mut compare);
            }
            width *= 2;
        }
    }

    fn keys(a: u32, b: u32) -> [u32; 7] {
        core::array::from_fn(|i| (a >> (4 * i) ^ b >> i) % 8)
    }

    pub fn stable(a: u32, b: u32) -> [u32; 7] {
        let mut place = 0;
        let mut records = keys(a, b).map(|key| {
            place += 1;
            (key, place)
        });
        let mut comparisons = 0;
        sort(&mut records, |x, y| {
            comparisons += 1;
            x.0.cmp(&y.0)
        });
        let below = records.partition_point(|&(key, _)| key < 4) as u32;
        records.map(|(key, place)| key + place * 10 + below * 100 + comparisons * 1000)
    }

    pub fn of_references(a: u32, b: u32) -> [u32; 4] {
        let (keys, other) = (keys(a, b), a % 8);
        let mut order = [&keys[5], &other, &keys[(b % 7) as usize], &4];
        sort(&mut order, |x, y| y.cmp(x));
        order.map(|key| *key)
    }
}
