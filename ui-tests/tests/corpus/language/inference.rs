//! Types that are known only from later uses, from bounds, or from the fallback.

#![allow(clippy::needless_range_loop, clippy::unnecessary_fold)]

#[ferroshade_ui_tests::differential]
mod subject {
    trait Width {
        const BITS: u32;
        fn code(self) -> u32;
    }

    impl Width for u32 {
        const BITS: u32 = 1;
        fn code(self) -> u32 {
            self % 10
        }
    }
    impl Width for i32 {
        const BITS: u32 = 2;
        fn code(self) -> u32 {
            self.rem_euclid(10) as u32 + 10
        }
    }
    impl Width for usize {
        const BITS: u32 = 3;
        fn code(self) -> u32 {
            self as u32 % 10 + 20
        }
    }

    trait Parse {
        fn parse(word: u32) -> Self;
    }

    impl Parse for u32 {
        fn parse(word: u32) -> u32 {
            word >> 4
        }
    }
    impl Parse for bool {
        fn parse(word: u32) -> bool {
            word & 1 == 1
        }
    }
    impl<A: Parse, B: Parse> Parse for (A, B) {
        fn parse(word: u32) -> Self {
            (A::parse(word), Parse::parse(word >> 1))
        }
    }

    trait Convert<T> {
        fn convert(self) -> T;
    }

    impl Convert<bool> for u32 {
        fn convert(self) -> bool {
            self > 9
        }
    }
    impl Convert<i32> for u32 {
        fn convert(self) -> i32 {
            -((self % 9) as i32)
        }
    }

    fn kind<T: Width>(value: T) -> u32 {
        <T as Width>::BITS * 100 + value.code()
    }
    fn parse<T: Parse>(word: u32) -> T {
        T::parse(word)
    }

    pub fn from_later_uses(a: u32, b: u32) -> [u32; 7] {
        let (plain, unsigned, index) = (7, 7, 1);
        let kinds = [kind(plain), kind(unsigned), kind(index)];
        let mut best = None;
        let mut history = [Default::default(); 2];
        for turn in 0..2 {
            if let Some(previous) = best {
                history[turn] = previous;
            }
            best = Some([a, b][index] ^ unsigned);
        }
        let high = 1 << 31;
        let shifted = high >> 4;
        let signed = (1 << 31) >> 4;
        [
            kinds[0],
            kinds[1],
            kinds[2],
            history[1],
            shifted & a,
            signed as u32,
            (!0 >> 28) as u32,
        ]
    }

    pub fn from_the_result(a: u32, b: u32) -> [u32; 3] {
        let (flag, (word, other)) = parse(a);
        let first = if flag { word } else { b };
        let second = match other {
            true => 1,
            false => 2,
        };
        let signed: i32 = b.convert();
        [first, second, if a.convert() { signed as u32 } else { 3 }]
    }

    pub fn through_closures(a: u32, b: u32) -> [u32; 3] {
        let same = |x| x;
        let pair = |x, y| (y, x);
        let (flag, n) = pair(same(a), b > 4);
        let never = if flag { n } else { return [0; 3] };
        let sum = (0..4).map(|i| i * 3).fold(0, |sum, x| sum + x);
        let count = (0..b % 5).map(|_| 2).sum::<usize>();
        [never, kind(sum), kind(count)]
    }
}
