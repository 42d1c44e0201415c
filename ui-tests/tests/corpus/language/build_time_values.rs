//! Recursive `const fn`s, `const` blocks, and constants that hold references.

#[ferroshade_ui_tests::differential]
mod subject {
    const fn fib(n: u32) -> u32 {
        if n < 2 { n } else { fib(n - 1) + fib(n - 2) }
    }
    const N: usize = fib(5) as usize + Foo::K;
    const T: &[u32] = &[1, 2, 3, 4];
    const P: (&u32, &[(u32, bool)]) = (&7, &[(1, true), (2, false)]);
    static S: [u32; N] = {
        let mut t = [0; N];
        let mut i = 0;
        while i < N {
            t[i] = (i * i) as u32;
            i += 1;
        }
        t
    };
    struct Foo;
    impl Foo {
        const K: usize = 2;
    }
    trait Sh {
        const SIDES: u32;
        const TWICE: u32 = Self::SIDES * 2;
        fn f() -> u32 {
            Self::TWICE + 1
        }
    }
    impl Sh for Foo {
        const SIDES: u32 = 3;
    }
    impl<T: Sh, const M: usize> Sh for [T; M] {
        const SIDES: u32 = T::SIDES + M as u32;
    }
    #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
    #[repr(i32)]
    enum L {
        A = -2,
        B,
        C = 1 << 4,
        D,
    }
    fn pick<const B: bool>(x: u32) -> u32 {
        if B { x } else { !x }
    }
    pub fn case(a: u32, b: u32) -> u32 {
        let l = [L::A, L::B, L::C, L::D][(a % 4) as usize];
        T[(a % 4) as usize]
            ^ S[b as usize % N] << 3
            ^ P.0
            ^ P.1[(b & 1) as usize].0
            ^ <[Foo; 4]>::f()
            ^ (l as i32 as u32)
            ^ l.max(L::B) as u32
            ^ pick::<true>(a)
            ^ pick::<{ N > 100 }>(b)
            ^ const { fib(10) }
    }
}
