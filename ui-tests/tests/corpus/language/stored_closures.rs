//! Closures that are returned, composed, and kept in structs and enums.

#[ferroshade_ui_tests::differential]
mod subject {
    struct Lazy<F, T> {
        make: F,
        value: Option<T>,
        calls: u32,
    }

    impl<F: FnMut() -> T, T: Copy> Lazy<F, T> {
        fn new(make: F) -> Self {
            Lazy {
                make,
                value: None,
                calls: 0,
            }
        }

        fn get(&mut self) -> T {
            self.calls += 1;
            match self.value {
                Some(value) => value,
                None => *self.value.insert((self.make)()),
            }
        }
    }

    enum Either<L, R> {
        Left(L),
        Right(R),
    }

    impl<L: Fn(u32) -> u32, R: Fn(u32) -> u32> Either<L, R> {
        fn call(&self, x: u32) -> u32 {
            match self {
                Self::Left(f) => f(x),
                Self::Right(g) => g(x),
            }
        }
    }

    fn compose<A, B, C>(f: impl Fn(A) -> B, g: impl Fn(B) -> C) -> impl Fn(A) -> C {
        move |x| g(f(x))
    }

    fn counter(mut next: u32, step: u32) -> impl FnMut() -> u32 + Clone {
        move || {
            next = next.wrapping_add(step);
            next
        }
    }

    fn twice<T, F>(f: F) -> impl Fn(T) -> T + Copy
    where
        F: Fn(T) -> T + Copy,
    {
        move |x| compose(f, f)(x)
    }

    fn halve(x: u32) -> u32 {
        x / 2
    }

    pub fn composed(a: u32, b: u32) -> u32 {
        let split = |x: u32| (x >> 16, x & 0xffff);
        let join = |(high, low): (u32, u32)| (low << 16 | high) ^ b;
        let scramble = compose(compose(split, join), twice(halve));
        let curried = |x: u32| move |y: u32| move |z: u32| (x % 7) * 100 + (y % 7) * 10 + z % 7;
        scramble(a) ^ twice(twice(|x: u32| x.wrapping_mul(3) ^ a))(b) ^ curried(a)(b)(a ^ b)
    }

    pub fn copies_have_their_own_state(a: u32, b: u32) -> [u32; 4] {
        let mut first = counter(a, b);
        first();
        let mut second = first.clone();
        [first(), first(), second(), counter(1, a)()]
    }

    pub fn in_a_struct(a: u32, b: u32) -> [u32; 3] {
        let mut runs = 0;
        let mut lazy = Lazy::new(|| {
            runs += 1;
            (a ^ b, runs)
        });
        let mut seen = 0;
        for _ in 0..a % 4 {
            seen ^= lazy.get().0.rotate_left(lazy.calls);
        }
        [seen, lazy.calls, runs]
    }

    pub fn in_an_enum_and_an_array(a: u32, b: u32) -> u32 {
        let offset = b % 9;
        let op = if a % 3 == 0 {
            Either::Left(|x| x % 11 + offset)
        } else {
            Either::Right(halve)
        };
        let scalers = [2, 3, a % 5].map(|k| move |x: u32| x.wrapping_mul(k));
        let maybe = (b > 7).then_some(|x: u32| !x);
        let x = scalers[(b % 3) as usize](op.call(a));
        maybe.map_or(x, |f| f(x))
    }
}
