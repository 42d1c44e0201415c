//! Which method rustc picks: inherent or trait, by value or by reference, through `Deref`.

#![allow(clippy::needless_borrow)]

#[ferroshade_ui_tests::differential]
mod subject {
    use core::ops::{Deref, DerefMut};

    #[derive(Clone, Copy)]
    struct Core(u32);
    struct Shell<T> {
        inner: T,
        touched: u32,
    }

    trait ByValue {
        fn which(self) -> u32;
    }
    trait ByReference {
        fn which(&self) -> u32;
    }
    trait Named {
        fn name(&self) -> u32 {
            1
        }
    }

    impl Core {
        fn name(&self) -> u32 {
            2 + self.0 % 5 * 10
        }
        fn bump(&mut self) {
            self.0 ^= 0x55;
        }
        fn max(&self, _: Core) -> u32 {
            3
        }
    }

    impl Named for Core {}
    impl ByValue for Core {
        fn which(self) -> u32 {
            4
        }
    }
    impl ByReference for Core {
        fn which(&self) -> u32 {
            5
        }
    }
    impl Shell<u32> {
        fn kind(&self) -> u32 {
            6
        }
    }
    impl Shell<i32> {
        fn kind(&self) -> u32 {
            7
        }
    }

    impl<T> Deref for Shell<T> {
        type Target = T;
        fn deref(&self) -> &T {
            &self.inner
        }
    }

    impl<T> DerefMut for Shell<T> {
        fn deref_mut(&mut self) -> &mut T {
            self.touched += 1;
            &mut self.inner
        }
    }

    mod hidden {
        pub trait Unimported {
            fn which(self) -> u32;
        }
        impl Unimported for &mut super::Core {
            fn which(self) -> u32 {
                8
            }
        }
    }

    trait Lowest {
        fn min(self, other: Self) -> u32;
    }
    impl Lowest for Core {
        fn min(self, other: Self) -> u32 {
            self.0.min(other.0) / 2
        }
    }

    fn shell<T>(inner: T) -> Shell<T> {
        Shell { inner, touched: 0 }
    }
    fn generic_name<T: Named>(value: &T) -> u32 {
        value.name()
    }
    fn coerced(core: &Core) -> u32 {
        core.0
    }

    pub fn precedence(a: u32, b: u32) -> [u32; 11] {
        let mut core = Core(a);
        [
            core.name(),
            Named::name(&core),
            generic_name(&core),
            core.which(),
            (&core).which(),
            (&mut core).which(),
            hidden::Unimported::which(&mut core),
            core.max(Core(b)),
            core.min(Core(b)),
            shell(a).kind(),
            shell(b as i32).kind(),
        ]
    }

    pub fn through_deref(a: u32, b: u32) -> [u32; 7] {
        let mut nested = shell(shell(Core(a)));
        nested.bump();
        nested.0 ^= b;
        let read = nested.name() + nested.which();
        let mut list = shell([a, b, 3]);
        list[1] /= 2;
        list.reverse();
        [
            read,
            coerced(&nested),
            nested.touched,
            nested.inner.touched,
            list[1],
            list.len() as u32,
            list.touched,
        ]
    }
}
