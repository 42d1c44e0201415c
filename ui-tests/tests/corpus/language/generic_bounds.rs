//! Bounds on associated types and references, and a branch that unsizes.

#![allow(clippy::needless_lifetimes)]

#[ferroshade_ui_tests::differential]
mod subject {
    trait Monoid: Sized + Copy {
        const ZERO: Self;
        fn op(self, o: Self) -> Self;
    }
    impl Monoid for u32 {
        const ZERO: u32 = 0;
        fn op(self, o: u32) -> u32 {
            self ^ o
        }
    }
    impl<A: Monoid, B: Monoid> Monoid for (A, B) {
        const ZERO: Self = (A::ZERO, B::ZERO);
        fn op(self, o: Self) -> Self {
            (self.0.op(o.0), self.1.op(o.1))
        }
    }
    trait Ext: Iterator + Sized {
        fn msum(self) -> Self::Item
        where
            Self::Item: Monoid,
        {
            self.fold(<Self::Item as Monoid>::ZERO, Monoid::op)
        }
    }
    impl<I: Iterator> Ext for I {}
    fn dot<T>(a: &[T], b: &[T]) -> T
    where
        T: Copy + Default + std::ops::Add<Output = T>,
        for<'x> &'x T: std::ops::Mul<&'x T, Output = T>,
    {
        a.iter().zip(b).fold(T::default(), |s, (x, y)| s + x * y)
    }
    fn gen_sum<C>(c: C) -> u32
    where
        C: IntoIterator,
        C::Item: Into<u32>,
    {
        let mut s = 0u32;
        for v in c {
            s = s.wrapping_add(v.into());
        }
        s
    }
    trait Lend {
        type Item<'a>
        where
            Self: 'a;
        fn get<'a>(&'a mut self) -> Self::Item<'a>;
    }
    impl Lend for [u32; 2] {
        type Item<'a> = &'a mut u32;
        fn get<'a>(&'a mut self) -> &'a mut u32 {
            &mut self[1]
        }
    }
    fn len(x: impl AsRef<[u32]>) -> u32 {
        x.as_ref().len() as u32
    }
    struct D<T = u32, const N: usize = 2> {
        v: [T; N],
    }
    fn first<T: ?Sized + Index0>(x: &T) -> u32 {
        x.z()
    }
    trait Index0 {
        fn z(&self) -> u32;
    }
    impl Index0 for [u32] {
        fn z(&self) -> u32 {
            self[0]
        }
    }
    pub fn case(a: u32, b: u32) -> u32 {
        let (x, y) = [(a, 1u32), (b, 2)].into_iter().msum();
        let mut l = [a, b];
        *Lend::get(&mut l) ^= 4;
        let d: D = D { v: [a % 9, b % 9] };
        let m = l.iter().max_by_key(|&&v| v % 10).copied().unwrap();
        let big = if a > b { &l[..] } else { &d.v };
        x ^ y
            ^ dot(&d.v, &[2, 3])
            ^ gen_sum([true, a > 3])
            ^ gen_sum(a % 4..6)
            ^ len(l)
            ^ len(&l[1..])
            ^ m
            ^ first(big)
            ^ u32::try_from(a as i32).unwrap_or(1)
            ^ (1.0f32 / 3.0).max(0.1).to_bits() >> 20
    }
}
