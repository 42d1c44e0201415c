//! Which values the library clones, which it moves, and how often it asks for a key.

checks! {
    mod counted {
        use core::cmp::Reverse;
        use core::{array, iter};

        /// Tells how many clones it is away from the original, and which method made each.
        struct Generation(u32);

        impl Clone for Generation {
            fn clone(&self) -> Self { Generation(self.0 + 1) }
            fn clone_from(&mut self, source: &Self) { self.0 = source.0 + 100; }
        }

        impl Digest for Generation {
            fn digest(&self) -> u32 { self.0 }
        }
    }

    repetitions(a, b: u32) { let (seed, n, first) = (mix(a, b), b as usize % 6, || Generation(a % 9)); } [
        items(iter::repeat_n(first(), n)), both_ways(iter::repeat_n(first(), n), seed),
        iter::repeat_n(first(), n).last(), items(iter::repeat_n(first(), n).skip(2)),
        items(iter::repeat_n(first(), n).step_by(2)), items(iter::repeat_n(first(), n).clone()),
        items(iter::repeat(first()).take(n)), array::repeat::<_, 3>(first()),
        items([first(), first()].into_iter().cycle().take(n)),
    ]

    assignments(a, b: u32) {
        let (n, make) = (b as usize % 6, |x: u32| Generation(x % 9));
        let row = |x: u32| array::from_fn::<_, 5, _>(|i| make(x % 9 + i as u32));
        let some = |x: u32| (x % 3 > 0).then(|| make(x));
        let result = |x: u32| some(x).ok_or(make(x));
    } [
        { let mut d = row(a); d[..n].fill(make(b)); d },
        { let mut d = row(a); d.clone_from(&row(b)); d },
        { let mut d = row(a); d[..n].clone_from_slice(&row(b)[..n]); d },
        { let mut d = some(a); d.clone_from(&some(b)); d }, some(a).clone(),
        { let mut d = result(a); d.clone_from(&result(b)); d }, result(a).clone(),
        { let mut d = Reverse(make(a)); d.clone_from(&Reverse(make(b))); d.0 },
        { let mut d = (make(a), 1); d.clone_from(&(make(b), 2)); d },
        { let mut rest = row(a).into_iter(); rest.nth(n); items(rest.clone()) },
    ]

    cached_keys(a, b: u32) { let (mut data, mut state) = (numbers(a, b, 100), a); } [
        { data[..b as usize % 9].sort_by_cached_key(|x| { state = mix(state, *x); state % 7 }); data }, state,
    ]
}
