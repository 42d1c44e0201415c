//! Traits with associated types, generic ones included, and type-level computation.

#[ferroshade_ui_tests::differential]
mod subject {
    use core::marker::PhantomData;

    trait Monoid {
        type Value: Copy;
        const EMPTY: Self::Value;
        fn lift(word: u32) -> Self::Value;
        fn join(x: Self::Value, y: Self::Value) -> Self::Value;
    }

    struct Parity;
    struct Peak;
    struct Both<A, B>(PhantomData<(A, B)>);

    impl Monoid for Parity {
        type Value = bool;
        const EMPTY: bool = false;
        fn lift(word: u32) -> bool {
            word.count_ones() % 2 == 1
        }
        fn join(x: bool, y: bool) -> bool {
            x ^ y
        }
    }

    impl Monoid for Peak {
        type Value = Option<u32>;
        const EMPTY: Self::Value = None;
        fn lift(word: u32) -> Self::Value {
            Some(word)
        }
        fn join(x: Option<u32>, y: Option<u32>) -> Option<u32> {
            x.max(y)
        }
    }

    impl<A: Monoid, B: Monoid> Monoid for Both<A, B> {
        type Value = (A::Value, <B as Monoid>::Value);
        const EMPTY: Self::Value = (A::EMPTY, B::EMPTY);
        fn lift(word: u32) -> Self::Value {
            (A::lift(word), B::lift(word >> 1))
        }
        fn join(x: Self::Value, y: Self::Value) -> Self::Value {
            (A::join(x.0, y.0), B::join(x.1, y.1))
        }
    }

    fn summarise<M: Monoid>(words: impl IntoIterator<Item: Into<u32>>) -> M::Value {
        words
            .into_iter()
            .map(Into::into)
            .map(M::lift)
            .fold(M::EMPTY, M::join)
    }

    trait Container {
        type Item<'a>
        where
            Self: 'a;
        fn at(&mut self, index: usize) -> Self::Item<'_>;
        fn keys(&self) -> impl Iterator<Item = usize> + use<Self>;
    }

    struct Columns([u32; 3], [bool; 3]);

    impl Container for Columns {
        type Item<'a> = (&'a mut u32, &'a bool);
        fn at(&mut self, index: usize) -> Self::Item<'_> {
            (&mut self.0[index], &self.1[index])
        }
        fn keys(&self) -> impl Iterator<Item = usize> + use<> {
            (0..3).rev()
        }
    }

    fn visit<C: Container>(container: &mut C, mut f: impl FnMut(C::Item<'_>)) {
        for key in container.keys() {
            f(container.at(key));
        }
    }

    trait Natural {
        const VALUE: u32;
        type Double: Natural;
    }
    struct Zero;
    struct Next<N>(N);

    impl Natural for Zero {
        const VALUE: u32 = 0;
        type Double = Zero;
    }
    impl<N: Natural> Natural for Next<N> {
        const VALUE: u32 = N::VALUE + 1;
        type Double = Next<Next<N::Double>>;
    }

    pub fn monoids(a: u32, b: u32) -> [u32; 4] {
        let (odd, (peak, halves_odd)) = summarise::<Both<Parity, Both<Peak, Parity>>>([a, b, 6]);
        let flags = summarise::<Peak>((0..a % 3).map(|i| b >> i & 1 == 1));
        [
            odd as u32,
            peak.unwrap_or(0),
            halves_odd as u32,
            flags.unwrap_or(2),
        ]
    }

    pub fn lending(a: u32, b: u32) -> [u32; 3] {
        let mut columns = Columns([1, 2, 3], [a > b, a % 2 == 0, true]);
        let mut carry = <<Next<Next<Zero>> as Natural>::Double as Natural>::Double::VALUE;
        visit(&mut columns, |(value, &on)| {
            if on {
                *value += carry;
                carry = *value;
            }
        });
        columns.0
    }
}
