//! Which impl a call reaches: privacy, auto-referencing and integer defaults.

#![allow(clippy::needless_borrows_for_generic_args)]

#[ferroshade_ui_tests::differential]
mod subject {
    mod shapes {
        pub trait Area {
            fn area(&self) -> u32;
            fn name(&self) -> u32 {
                1
            }
        }
        pub struct Sq(pub u32);
        impl Sq {
            fn area(&self) -> u32 {
                999
            }
            pub fn new(s: u32) -> Self {
                Self(s).chk()
            }
            fn chk(self) -> Self {
                let _ = self.area();
                self
            }
        }
        impl Area for Sq {
            fn area(&self) -> u32 {
                self.0 * self.0
            }
        }
        impl<T: Area + ?Sized> Area for &T {
            fn area(&self) -> u32 {
                (**self).area() + 1
            }
        }
        impl<T: Area> Area for [T] {
            fn area(&self) -> u32 {
                self.iter().map(Area::area).sum()
            }
            fn name(&self) -> u32 {
                7
            }
        }
        pub mod prelude {
            pub use super::{Area as _, Sq as Square};
        }
    }
    use shapes::prelude::*;
    trait Tag {
        fn tag(self) -> u32;
    }
    impl Tag for i32 {
        fn tag(self) -> u32 {
            1
        }
    }
    impl Tag for u32 {
        fn tag(self) -> u32 {
            2
        }
    }
    impl Tag for &u32 {
        fn tag(self) -> u32 {
            3
        }
    }
    impl Tag for f32 {
        fn tag(self) -> u32 {
            4
        }
    }
    fn t<T: Tag>(x: T) -> u32 {
        x.tag()
    }
    struct NoClone(u32);
    pub fn case(a: u32, b: u32) -> u32 {
        let s = Square::new(a % 10);
        let arr = [Square::new(2), Square::new(b % 5)];
        let x = 5;
        let y = 6;
        let _ = y ^ a;
        let r = &NoClone(a);
        #[allow(noop_method_call)]
        let r2 = r.clone();
        let sh = 1 << (a % 4);
        let big = (1 << 20) as f32 as u32;
        let c = 3;
        let cc = c as u32;
        s.area()
            ^ (&&s).area() << 8
            ^ arr.area() << 16
            ^ arr.name() << 24
            ^ (t(x) + t(y) * 4 + t(&a) * 16 + t(sh) * 64 + t(c) * 256 + (&b).tag() * 1024)
            ^ r2.0
            ^ big
            ^ cc
    }
}
