//! `cmp`, `mem`, `convert`, and the operator traits on scalars and references to them.

checks! {
    mod functions {
        use core::borrow::{Borrow, BorrowMut};
        use core::cmp::{self, Reverse};
        use core::marker::PhantomData;
        use core::ops::*;
        use core::{convert, hint, mem};

        /// Ordered by its first field, so that the second shows which of two equals was chosen.
        #[derive(Clone, Copy)]
        struct Keyed(u32, u32);

        impl PartialEq for Keyed {
            fn eq(&self, other: &Self) -> bool { self.0 == other.0 }
        }

        impl Eq for Keyed {}

        impl PartialOrd for Keyed {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> { Some(self.cmp(other)) }
        }

        impl Ord for Keyed {
            fn cmp(&self, other: &Self) -> Ordering { self.0.cmp(&other.0) }
        }

        #[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
        struct Tagged<T>(u32, PhantomData<T>);

        fn polynomial<T: Copy + Add<Output = T> + Mul<Output = T> + SubAssign + Neg<Output = T>>(mut x: T, y: T) -> T {
            x -= y * y + -y;
            x
        }

        fn borrowed(value: impl Borrow<u32>) -> u32 { *value.borrow() }
    }

    orderings(a, b: u32) { let (x, y) = ((a % 3).cmp(&1), (b % 3).cmp(&1)); } [
        x.is_eq(), x.is_ne(), x.is_lt(), x.is_gt(), x.is_le(), x.is_ge(), x.reverse(), x.then(y),
        x.then_with(|| y), x == y, x < y, x.cmp(&y), x.max(y),
        Reverse(a) < Reverse(b), Reverse(a) >= Reverse(b), Reverse(a).cmp(&Reverse(b)), Reverse(a).max(Reverse(b)).0,
        (a < 9).cmp(&(b < 9)), (a < 9).lt(&(b < 9)), (a < 9).max(b < 9), &a < &b, (&&a).cmp(&&b), &mut { a } == &b,
    ]

    ties(a, b: u32) { let (x, y) = (Keyed(a % 3, 1), Keyed(b % 3, 2)); } [
        x.max(y).1, x.min(y).1, x.clamp(Keyed(1, 3), Keyed(1, 4)).1, cmp::max(x, y).1, cmp::min(x, y).1,
        cmp::max_by(x, y, Keyed::cmp).1, cmp::min_by(x, y, Keyed::cmp).1,
        cmp::max_by_key(x, y, |k| k.0).1, cmp::min_by_key(x, y, |k| k.0).1, cmp::min(a, b), *cmp::max(&a, &b),
        x != y, x < y, x <= y, x > y, x >= y,
    ]

    places_and_conversions(a, b: u32) {} [
        { let (mut x, mut y) = ([a, 1], [b, 2]); mem::swap(&mut x, &mut y); (x, y) },
        { let mut x = a; (mem::replace(&mut x, b), x) }, { let mut x = (a, b); (mem::take(&mut x), x) },
        mem::discriminant(&a.checked_sub(9)) == mem::discriminant(&b.checked_sub(9)),
        { drop(Tagged::<f32>::default().0.checked_sub(a).into_iter()); mem::forget(a..b); },
        convert::identity(a), hint::black_box(a), hint::select_unpredictable(a < b, (a, 1), (b, 2)),
        { let x: u32 = a.into(); x }, { let x: Result<i32, _> = a.try_into(); x.ok() }, u32::try_from(a).ok(),
        usize::try_from(a as i32).ok(), bool::try_from(a).ok(), bool::try_from(a as i32).ok(),
        { let mut x = a; x.clone_from(&b); x }, (&a).clone(), borrowed(a), borrowed(&b),
        { let mut x = a; *BorrowMut::<u32>::borrow_mut(&mut x) ^= b; x },
        Tagged::<f32>(a, PhantomData) < Tagged(b, PhantomData), *Deref::deref(&&a), *[a, b].index(1),
        { let mut x = mem::ManuallyDrop::new(a); *x ^= b; (*x, mem::ManuallyDrop::into_inner(x)) },
        size_of::<f32>(), size_of::<[[bool; 3]; 2]>(), align_of::<[u32; 3]>(), size_of_val(&[a, b]), align_of_val(&a),
        mem::needs_drop::<[u32; 2]>(),
    ]

    operators(a, b: u32) {
        let (x, y) = (a % 1000 + 100, b % 20 + 1);
        let (i, f, p) = (x as i32 - 500, x as f32 / 4.0, a < b);
    } [
        x + &y, &x - y, &x * &y, x / &y, &x % y, &x & &y, x | &y, &x ^ y, x << &y, &x >> y, &i >> &(y as usize),
        !&x, -&i, -&f, &f * &f, f + &0.5, &f / 2.0, !&p, &p & true, p | &false, &p ^ &p,
        x.add(y), x.sub(y), i.mul(i), i.div(7), i.rem(7), f.neg(), p.not(), x.shl(3), i.shr(2u32), x.bitxor(y),
        { let mut z = x; z += &y; z -= &1; z *= &y; z /= &3; z %= &999; z <<= &2; z >>= &1usize; z |= &y; z &= &x; z ^= &y; z },
        polynomial(i, y as i32), polynomial(f, y as f32), polynomial(i as isize, 3),
    ]
}

checks! {
    mod halves {
        use ferroshade::prelude::f16;
    }

    have_the_traits_of_floats(a, b: u32) {
        let (x, y) = (f16::from_f32((a % 16) as f32), f16::from_f32((b % 16) as f32 + 0.5));
    } [
        (x + &y).to_f32(), (&x - y).to_f32(), (&x * &y).to_f32(), (-y).to_f32(), f16::default().to_f32(),
        { let mut z = x.clone(); z += &y; z.to_f32() }, x.partial_cmp(&y), &x < &y, [x, y] == [x, x],
    ]
}
