//! Arrays and tuples.

checks! {
    mod methods {
        use core::array;

        /// Its clones differ from it, so that a copy in place of a clone shows.
        #[derive(Default, PartialEq)]
        struct Generation(u32);

        impl Clone for Generation {
            fn clone(&self) -> Self { Generation(self.0.wrapping_add(1)) }
        }

        impl Digest for Generation {
            fn digest(&self) -> u32 { self.0 }
        }

        trait Copies {
            fn copies(self) -> u32;
        }

        /// A slice is not `Sized`, so a call on one has to borrow it first.
        impl<T: Digest> Copies for T {
            fn copies(self) -> u32 { self.digest() }
        }

        fn total(values: impl AsRef<[u32]>) -> u32 {
            values.as_ref().digest()
        }
    }

    arrays(a, b: u32) { let (data, seed) = (numbers(a, b, 100), mix(a, b)); } [
        array::from_fn::<_, 3, _>(|i| a ^ i as u32), array::from_fn::<_, 9, _>(|i| a ^ i as u32),
        array::from_fn::<u32, 0, _>(|_| a), array::repeat::<_, 3>(Generation(a)),
        { let mut n = 0; data.map(|x| { n += x; n }) }, [a, b].map(|x| x > 7), data.as_slice(),
        { let mut d = data; d.as_mut_slice()[1] = a; d.as_mut()[2] = b; d },
        data.each_ref(), { let mut d = [a, b]; let [x, y] = d.each_mut(); core::mem::swap(x, y); d },
        [Generation(a), Generation(b)].clone(), <[u32; 5]>::default(), <[[bool; 2]; 3]>::default(), <[Option<u32>; 5]>::default(),
        total(data), total(&data[2..]),
        both_ways(data.into_iter(), seed), items(&data), { let mut d = data; for x in &mut d { *x += 1; } d },
        { let mut it = data.into_iter(); it.nth(a as usize % 9); it.as_mut_slice().reverse(); it.clone().as_slice().digest() },
        <[u32; 3]>::try_from(&data[..a as usize % 5]).ok(),
        { let pair: [u32; 2] = data[3..5].try_into().unwrap(); pair }, data[1..4].copies(),
    ]

    array_comparisons(a, b: u32) { let (x, y) = ([a % 2, a % 3], [b % 2, b % 3]); } [
        x == y, x != y, x < y, x >= y, x.cmp(&y), x.partial_cmp(&y), x.max(y), x == y[..], x[..] == y,
        x == &y[..], &x[..] == y, [x, y] < [y, x],
    ]

    tuples(a, b: u32) { let (x, y) = ((a % 2, a % 3 == 0, a as i32), (b % 2, b % 3 == 0, b as i32)); } [
        x == y, x != y, x < y, x <= y, x > y, x >= y, x.cmp(&y), x.partial_cmp(&y), x.min(y),
        (Generation(a), b).clone(), <(u32, f32, bool)>::default(), (a,) < (b,), ().cmp(&()),
        (0, 0, 0, 0, 0, 0, 0, 0, 0, 0, a, b) < (0, 0, 0, 0, 0, 0, 0, 0, 0, 0, b, a),
        <[u32; 3]>::from((a, b, 1)), { let pair: (u32, u32) = [a, b].into(); pair },
    ]
}
