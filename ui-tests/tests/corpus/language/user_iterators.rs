//! Iterators and adaptors of the user's own, mixed with those of `core`.

#[ferroshade_ui_tests::differential]
mod subject {
    struct Digits {
        rest: u32,
        base: u32,
    }

    impl Iterator for Digits {
        type Item = u32;

        fn next(&mut self) -> Option<u32> {
            (self.rest != 0).then(|| {
                let digit = self.rest % self.base;
                self.rest /= self.base;
                digit
            })
        }
    }

    struct Runs<I: Iterator> {
        source: I,
        ahead: Option<I::Item>,
    }

    impl<I> Iterator for Runs<I>
    where
        I: Iterator,
        I::Item: PartialEq,
    {
        type Item = (I::Item, u32);

        fn next(&mut self) -> Option<Self::Item> {
            let value = self.ahead.take().or_else(|| self.source.next())?;
            let mut length = 1;
            for next in &mut self.source {
                if next != value {
                    self.ahead = Some(next);
                    break;
                }
                length += 1;
            }
            Some((value, length))
        }
    }

    trait Runnable: Iterator + Sized {
        fn runs(self) -> Runs<Self> {
            Runs {
                source: self,
                ahead: None,
            }
        }
    }

    impl<I: Iterator> Runnable for I {}

    #[derive(Clone, Copy)]
    struct BitSet(u32);

    impl Iterator for BitSet {
        type Item = u32;

        fn next(&mut self) -> Option<u32> {
            let bit = self.0.trailing_zeros();
            self.0 &= self.0.checked_sub(1)?;
            Some(bit)
        }
    }

    impl DoubleEndedIterator for BitSet {
        fn next_back(&mut self) -> Option<u32> {
            let bit = self.0.checked_ilog2()?;
            self.0 ^= 1 << bit;
            Some(bit)
        }
    }

    impl FromIterator<u32> for BitSet {
        fn from_iter<I: IntoIterator<Item = u32>>(bits: I) -> Self {
            BitSet(bits.into_iter().fold(0, |set, bit| set | 1 << (bit % 32)))
        }
    }

    fn digits(rest: u32, base: u32) -> impl Iterator<Item = u32> {
        Digits { rest, base }
    }

    pub fn run_lengths(a: u32, b: u32) -> [u32; 3] {
        let (digit, longest) = digits(a, 2)
            .chain(digits(b, 3))
            .runs()
            .max_by_key(|&(_, n)| n)
            .unwrap_or_default();
        let runs_of_runs = digits(a ^ b, 2).runs().map(|run| run.1).runs().count();
        [digit, longest, runs_of_runs as u32]
    }

    pub fn from_both_ends(a: u32, b: u32) -> [u32; 3] {
        let spread = BitSet(a)
            .zip(BitSet(b).rev())
            .map(|(low, high)| low.abs_diff(high))
            .sum();
        let shifted: BitSet = BitSet(a)
            .filter(|bit| b >> bit & 1 == 0)
            .map(|bit| bit * 3)
            .collect();
        let mut bits = BitSet(b);
        let head = bits.by_ref().take(2).last().unwrap_or(99);
        [spread, shifted.0, bits.0 ^ head]
    }
}
