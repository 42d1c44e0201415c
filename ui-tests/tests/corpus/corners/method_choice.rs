//! A method is picked by the bounds that hold and the traits that are in scope.

#[ferroshade_ui_tests::differential]
#[allow(non_camel_case_types)]
mod subject {
    struct Inner(u32);

    impl Inner {
        fn get(&self) -> u32 {
            self.0
        }
    }

    struct Wrapper<T>(T);

    impl<T: Copy> Wrapper<T> {
        fn get(&self) -> u32 {
            1
        }
    }

    impl<T> core::ops::Deref for Wrapper<T> {
        type Target = T;
        fn deref(&self) -> &T {
            &self.0
        }
    }

    /// A method that needs `T: Copy` is passed over for a type that is not `Copy`.
    pub fn not_copy(a: u32, b: u32) -> u32 {
        Wrapper(Inner(a)).get() ^ Wrapper(b).get()
    }

    #[derive(Debug)]
    struct Shown(u32);

    struct Written(u32);

    impl core::fmt::Debug for Written {
        fn fmt(&self, out: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
            write!(out, "{}", self.0)
        }
    }

    struct ByHand(u32);

    impl Clone for ByHand {
        fn clone(&self) -> Self {
            *self
        }
    }

    impl Copy for ByHand {}

    trait Fallback {
        fn get(&self) -> u32 {
            2
        }
        fn show(&self) -> u32 {
            2
        }
    }

    struct Probe<T>(T);

    impl<T> Fallback for Probe<T> {}

    impl<T: Copy> Probe<T> {
        fn get(&self) -> u32 {
            1
        }
    }

    impl<T: core::fmt::Debug> Probe<T> {
        fn show(&self) -> u32 {
            1
        }
    }

    fn unbounded<T>(value: T) -> u32 {
        Probe((value, 1)).get()
    }

    fn bounded<T: Copy>(value: T) -> u32 {
        Probe([Some(value)]).get()
    }

    pub fn markers(mut a: u32, b: u32) -> [u32; 11] {
        [
            Probe(&mut a).get(),
            Probe(&Inner(a)).get(),
            Probe(a..b).get(),
            Probe(ByHand(a)).get() ^ ByHand(a).0,
            unbounded(a),
            bounded(b),
            Probe(Shown(a)).show() ^ Shown(a).0,
            Probe([Written(a)]).show(),
            Probe(Some(Inner(a))).show(),
            Probe(|| a).show(),
            Probe(|| a).get(),
        ]
    }

    mod tools {
        pub trait Halve: Sized {
            fn halve(self) -> u32 {
                1
            }
        }
        impl Halve for u32 {}

        pub trait Hidden {
            fn halve(&self) -> u32 {
                2
            }
        }
        impl Hidden for u32 {}
    }

    pub fn trait_under_a_lower_case_name(a: u32, b: u32) -> u32 {
        use tools::{Halve as by_value, Hidden};
        a.halve() ^ Hidden::halve(&b) ^ b
    }

    pub fn trait_whose_name_is_hidden(a: u32, b: u32) -> u32 {
        use tools::*;
        struct Halve(u32);
        a.halve() ^ Halve(b).0
    }

    struct Outer(Cloned);

    #[derive(Clone)]
    struct Cloned(u32);

    trait Owned {
        fn to_owned(&mut self) -> Cloned {
            Cloned(1)
        }
        fn to_le_bytes(&self) -> u32 {
            2
        }
    }

    impl Owned for Cloned {}
    impl Owned for u32 {}

    pub fn named_like_a_method_of_std(a: u32, b: u32) -> u32 {
        let (outer, reference) = (Outer(Cloned(a)), &b);
        outer.0.to_owned().0 ^ reference.to_le_bytes() ^ Owned::to_owned(&mut Cloned(b)).0
    }
}
