//! The methods of `Iterator` that run it.

checks! {
    mod iterators {
        use core::iter::Sum;
        use core::ops::ControlFlow;

        /// A collection with room for a hash of its items.
        #[derive(Default)]
        struct Log(u32);

        impl Extend<u32> for Log {
            fn extend<I: IntoIterator<Item = u32>>(&mut self, iter: I) {
                self.0 = iter.into_iter().fold(self.0, mix);
            }
        }

        impl FromIterator<u32> for Log {
            fn from_iter<I: IntoIterator<Item = u32>>(iter: I) -> Self { Log(items(iter)) }
        }

        impl Sum<u32> for Log {
            fn sum<I: Iterator<Item = u32>>(iter: I) -> Self { iter.collect() }
        }

        impl Digest for Log {
            fn digest(&self) -> u32 { self.0 }
        }
    }

    folds(a, b: u32) {
        let data = numbers(a, b, 10);
        let s = &data[..b as usize % 9];
    } [
        s.iter().count(), s.iter().filter(|x| **x > 4).count(), s.iter().last(), s.iter().map(|x| x + 1).last(),
        s.iter().copied().last(), s.iter().copied().count(), s.iter().copied().reduce(mix),
        s.iter().sum::<u32>(), s.iter().copied().product::<u32>(), s.iter().map(|&x| x as i32 - 5).sum::<i32>(),
        s.iter().map(|&x| x as usize).product::<usize>(), s.iter().map(|&x| x as f32).sum::<f32>().abs(),
        [a as f32, 0.5].iter().product::<f32>(), s.iter().map(|x| x.checked_sub(1)).sum::<Option<u32>>(),
        s.iter().map(|&x| if x < 9 { Ok(x) } else { Err(a) }).product::<Result<u32, u32>>(),
        { let mut hash = 0; s.iter().for_each(|x| hash = mix(hash, *x)); hash },
    ]

    searches(a, b: u32) {
        let data = numbers(a, b, 10);
        let it = data[..b as usize % 9].iter();
    } [
        { let mut it = it.clone(); (it.all(|x| *x < 8), it.len()) },
        { let mut it = it.clone(); (it.any(|x| *x > 7), it.len()) },
        { let mut it = it.clone(); (it.find(|x| **x > 6), it.len()) },
        { let mut it = it.clone(); (it.rfind(|x| **x > 6), it.len()) },
        { let mut it = it.clone(); (it.find_map(|x| x.checked_sub(7)), it.len()) },
        { let mut it = it.clone(); (it.position(|x| *x > 6), it.len()) },
        { let mut it = it.clone(); (it.rposition(|x| *x > 6), it.len()) },
        { let mut it = it.clone(); (it.try_fold(25u32, |left, x| left.checked_sub(*x)), it.len()) },
        { let mut it = it.clone(); (it.try_rfold(25u32, |left, x| left.checked_sub(*x).ok_or(left)), it.len()) },
        it.clone().try_for_each(|&x| if x > 7 { ControlFlow::Break(x) } else { ControlFlow::Continue(()) }).break_value(),
    ]

    extremes_break_ties_as_rust_does(a, b: u32) {
        let data = numbers(a, b, 4);
        let it = data[..b as usize % 9].iter();
    } [
        it.clone().max(), it.clone().min(), it.clone().copied().max(), it.clone().map(|&x| (x, a)).min(),
        it.clone().enumerate().max_by_key(|(_, x)| **x), it.clone().enumerate().min_by_key(|&(_, x)| x),
        it.clone().enumerate().max_by(|x, y| x.1.cmp(y.1)), it.clone().enumerate().min_by(|x, y| x.1.cmp(y.1)),
        it.clone().map(|&x| x as f32).max_by(f32::total_cmp), it.clone().map(|&x| x as f32).reduce(f32::min),
        it.clone().map(|&x| x as f32).min_by(|x, y| x.partial_cmp(y).unwrap()),
    ]

    comparisons(a, b: u32) {
        let (left, right) = (numbers(a, b, 2), numbers(b, a, 2));
        let (s, t) = (&left[..b as usize % 4], &right[..a as usize % 4]);
    } [
        s.iter().cmp(t), s.iter().partial_cmp(t), s.iter().eq(t), s.iter().ne(t), s.iter().lt(t),
        s.iter().le(t), s.iter().gt(t), s.iter().ge(t), s.iter().is_sorted(),
        s.iter().is_sorted_by(|x, y| x < y), s.iter().is_sorted_by_key(|x| 1 - x),
    ]

    collections(a, b: u32) {
        let data = numbers(a, b, 10);
        let it = data[..b as usize % 9].iter().copied();
    } [
        it.clone().collect::<Log>(), it.clone().sum::<Log>(), it.clone().partition::<Log, _>(|x| x % 2 == 0),
        it.clone().map(|x| (x, x + 1)).unzip::<_, _, Log, Log>(),
        it.clone().map(|x| (x, a, b)).collect::<(Log, Log, Log)>(),
        it.clone().map(|x| x.checked_sub(1)).collect::<Option<Log>>(),
        it.clone().map(|x| if x < 9 { Ok(()) } else { Err(a) }).collect::<Result<(), u32>>(),
    ]
}
