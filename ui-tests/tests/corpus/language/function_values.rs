//! Functions, methods and constructors used as values.

#![allow(clippy::filter_map_identity)]

#[ferroshade_ui_tests::differential]
mod subject {
    #[derive(Clone, Copy)]
    struct Metres(u32);

    enum Reading {
        Near(Metres),
        Far(Metres),
    }

    impl Metres {
        fn doubled(self) -> Self {
            Metres(self.0 * 2)
        }
        fn is_long(&self) -> bool {
            self.0 > 40
        }
        fn grow(&mut self) {
            self.0 += 3;
        }
    }

    fn apply<A, B>(f: impl FnOnce(A) -> B, x: A) -> B {
        f(x)
    }
    fn apply_twice<T>(f: &impl Fn(T) -> T, x: T) -> T {
        f(f(x))
    }
    fn identity<T>(x: T) -> T {
        x
    }
    fn wrapper() -> impl Fn(u32) -> Metres + Copy {
        Metres
    }

    pub fn as_arguments(a: u32, b: u32) -> [u32; 5] {
        let mut lengths = [a % 50, b % 50, 21].map(wrapper()).map(Metres::doubled);
        lengths.iter_mut().for_each(Metres::grow);
        let long = lengths
            .into_iter()
            .filter(Metres::is_long)
            .map(Reading::Far)
            .next();
        let (Reading::Near(Metres(n)) | Reading::Far(Metres(n))) =
            long.unwrap_or(apply(Reading::Near, lengths[0]));
        let larger = u32::max;
        let turn = <u32>::swap_bytes;
        [
            n,
            larger(a, apply(identity, b)),
            apply_twice(&u32::isqrt, turn(a)),
            [a, b]
                .into_iter()
                .map(Some)
                .filter_map(core::convert::identity)
                .reduce(u32::wrapping_sub)
                .unwrap(),
            [a, b]
                .into_iter()
                .min_by(Ord::cmp)
                .map(core::ops::Not::not)
                .unwrap_or_else(Default::default),
        ]
    }
}
