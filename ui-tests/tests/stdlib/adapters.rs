//! Iterator sources and adapters: their items from either end, and that they are lazy.

checks! {
    mod iterators {
        use core::iter;

        /// An iterator with nothing but `next`, which goes on after a `None`.
        #[derive(Clone)]
        struct Stutter(u32);

        impl Iterator for Stutter {
            type Item = u32;

            fn next(&mut self) -> Option<u32> {
                self.0 += 1;
                if self.0 % 5 == 0 { None } else { Some(self.0) }
            }
        }

        /// The items, and those of the default that is left in their place.
        fn taken<I: Default + Iterator<Item: Digest>>(mut iter: I) -> (u32, u32) {
            (items(core::mem::take(&mut iter)), items(iter))
        }

        /// Twelve calls of `next`, whatever they give.
        fn polled<I: Iterator<Item: Digest>>(mut iter: I) -> u32 {
            (0..12).fold(0, |hash, _| mix(hash, iter.next().digest()))
        }
    }

    sources(a, b: u32) { let (seed, n) = (mix(a, b), b as usize % 6); } [
        both_ways(iter::empty::<u32>(), seed), both_ways(iter::once(a), seed),
        both_ways(iter::once_with(|| a), seed), both_ways(iter::repeat_n(a, n), seed),
        both_ways(iter::repeat(a).take(n), seed), iter::repeat(a).take(n).len(), iter::repeat(a).nth(n),
        { let mut x = a; forwards(iter::repeat_with(|| { x /= 2; x }).take(n), seed) },
        { let mut x = a; forwards(iter::from_fn(|| { x /= 7; (x > 0).then_some(x) }), seed) },
        forwards(iter::successors(Some(a | 1), |x| x.checked_mul(10)), seed),
        items(iter::zip(0..n, [a, b])), items(iter::chain([a, b], 0..n as u32)),
    ]

    one_for_one(a, b: u32) {
        let (data, seed) = (numbers(a, b, 10), mix(a, b));
        let s = &data[..b as usize % 9];
    } [
        both_ways(s.iter().map(|x| x * 3), seed), both_ways(s.iter().copied(), seed),
        both_ways(s.iter().cloned(), seed), both_ways(s.iter().enumerate(), seed),
        both_ways(s.iter().rev(), seed), both_ways(s.iter().fuse(), seed),
        both_ways(s.iter().rev().enumerate().rev(), seed), both_ways(s.iter().peekable(), seed),
        { let mut sum = 0; (both_ways(s.iter().inspect(|x| sum = mix(sum, **x)), seed), sum) },
        (s.iter().map(|x| x + 1).len(), s.iter().enumerate().len(), s.iter().rev().fuse().len()),
    ]

    filters(a, b: u32) {
        let (data, seed) = (numbers(a, b, 10), mix(a, b));
        let s = &data[..b as usize % 9];
    } [
        both_ways(s.iter().filter(|x| **x > 3), seed), items(s.iter().filter(|&&x| x % 2 == 0)),
        both_ways(s.iter().filter_map(|x| x.checked_sub(4)), seed),
        forwards(s.iter().skip_while(|x| **x < 7), seed), forwards(s.iter().take_while(|x| **x < 8), seed),
        items(s.iter().map_while(|x| x.checked_sub(2))),
        items(s.iter().scan(0, |sum, x| { *sum += x; (*sum < 25).then_some(*sum) })),
        (s.iter().skip_while(|x| **x < 7).size_hint(), s.iter().take_while(|x| **x < 7).size_hint()),
    ]

    positions(a, b: u32) {
        let (data, seed) = (numbers(a, b, 100), mix(a, b));
        let (s, n) = (&data[..b as usize % 9], a as usize % 5);
    } [
        both_ways(s.iter().skip(n), seed), both_ways(s.iter().take(n), seed),
        both_ways(s.iter().step_by(n + 1), seed), both_ways(s.iter().map(|x| x + 1).skip(n), seed),
        both_ways(s.iter().map(|x| x + 1).step_by(n + 1), seed), both_ways(s.iter().enumerate().skip(n), seed),
        both_ways(s.iter().copied().skip(1).step_by(n + 1), seed), both_ways(s.iter().rev().skip(n).skip(1), seed),
        both_ways(s.iter().map(|x| x + 1).skip(n).step_by(2), seed), both_ways(s.iter().step_by(2).skip(n), seed),
        both_ways(s.iter().enumerate().step_by(2), seed), s.iter().skip(n).take(3).len(),
    ]

    combinations(a, b: u32) {
        let (data, other, seed) = (numbers(a, b, 4), numbers(b, a, 100), mix(a, b));
        let (s, t) = (&data[..b as usize % 9], &other[..a as usize % 9]);
    } [
        both_ways(s.iter().zip(t), seed), both_ways(s.iter().copied().chain(t.iter().copied()), seed),
        both_ways(s.iter().chain(&data[2..5]), seed), items(s.iter().zip(10..)), s.iter().zip(t).len(),
        forwards(s.iter().cycle().take(11), seed), both_ways(s.iter().flat_map(|&n| 0..n), seed),
        both_ways(s.iter().map(|&n| n..3).flatten(), seed), items(s.iter().flat_map(|&n| [n, a])),
        items(s.iter().map(|n| n.checked_sub(2)).flatten().rev()), items([[a, b], [b, 7]].iter().flatten()),
        items((0..a % 4).flat_map(|y| (0..b % 4).map(move |x| (x, y))).clone()),
    ]

    defaults(a, b: u32) { let (data, n) = (numbers(a, b, 9), a % 5); } [
        taken((0..n).rev()), taken(data.iter().copied()), taken(data.iter().cloned()), taken((n..7).enumerate()),
        taken((0..n).fuse()), taken((0..n).chain(b % 5..4)), taken([[a, b], [n, 1]].iter().flatten()),
        taken(data.into_iter()),
    ]

    chain_of_two_arrays(a, b: u32) { let (left, right) = (numbers(a, b, 9), numbers(b, a, 99)); } [
        left.iter().chain(&right).sum::<u32>(), items(left.iter().chain(&right)),
        left.iter().chain(&right).position(|&x| x > 8), left.iter().chain(&right).max(),
    ]

    peeking(a, b: u32) {
        let (data, seed) = (numbers(a, b, 4), mix(a, b));
        let mut p = data[..b as usize % 9].iter().copied().peekable();
    } [
        p.peek().copied(), p.len(), p.next_if(|x| *x > 1), p.next_if_eq(&2),
        { if let Some(x) = p.peek_mut() { *x += 10; } both_ways(p.clone(), seed) },
        p.next_if_map(|x| if x % 2 == 0 { Ok(x > 10) } else { Err(x + 1) }),
        p.next_if_map_mut(|x| { *x += 1; (*x > 2).then_some(*x) }), p.next_back(), items(p),
    ]

    after_the_end(a, b: u32) { let s = Stutter(a % 5); let n = b as usize % 4; } [
        polled(s.clone().fuse()), polled(s.clone().chain(Stutter(b % 5))), polled(s.clone().peekable()),
        polled(s.clone().skip(n)), polled(s.clone().take(7)), polled(s.clone().step_by(n + 1)),
        polled(s.clone().enumerate()), polled(s.clone().take_while(|x| x % 7 != 0)),
        polled(s.clone().flat_map(|x| 0..x % 3)), polled(s.clone().cycle()), polled(s.clone().zip(0..9)),
    ]

    laziness(a, b: u32) {
        let n = b as usize % 5;
        let mut source = Stutter(a % 5);
        let mut calls = 0;
    } [
        (source.by_ref().take(n).count(), source.0), (source.by_ref().take(n).nth(2), source.0),
        (source.by_ref().skip(n).next(), source.0), (source.by_ref().step_by(3).next(), source.0),
        (source.by_ref().zip(0..n).count(), source.0), (source.by_ref().take_while(|x| x % 3 != 0).count(), source.0),
        { let _unused = source.by_ref().skip(n).map(|x| x + 1); source.0 },
        ((0..9).map(|x| calls += x).nth(n), calls), ((0..9).map(|x| calls += x).skip(n).next(), calls),
        ((0..9).map(|x| calls += x).step_by(n + 1).count(), calls), ((0..9).map(|x| calls += x).last(), calls),
        ((0..9).map(|x| calls += x).rev().take(n).count(), calls),
        { let mut r = 0..9; (r.by_ref().step_by(n + 1).next(), r.by_ref().skip(n).size_hint(), r.start) },
    ]
}
