//! A name in a shader means what it means to rustc, whether or not what it names is marked.

#![allow(
    dead_code,
    unused_imports,
    unused_macros,
    reason = "what is hidden is not used"
)]

mod hidden_items {
    mod defaults {
        #[ferroshade::shader]
        pub const STEPS: u32 = 1;
        #[ferroshade::shader]
        pub fn hash(x: u32) -> u32 {
            x ^ 1
        }
        pub const PI: f32 = 3.0;
    }
    use defaults::*;
    use std::f32::consts::PI;

    const STEPS: u32 = 2;

    #[ferroshade::shader]
    fn hash(x: u32) -> u32 {
        x ^ 2
    }

    mod u32 {
        pub const MAX: u32 = 4;
    }

    macro_rules! assert {
        ($holds:expr) => {
            if !$holds {
                return 77;
            }
        };
    }

    #[ferroshade::shader]
    fn marked(a: u32, b: u32) -> u32 {
        assert!(a >= b);
        hash(a ^ b).wrapping_mul(STEPS) ^ b.min(u32::MAX) ^ (PI * 1000.0) as u32
    }

    fn unmarked(a: u32, b: u32) -> u32 {
        assert!(a >= b);
        hash(a ^ b).wrapping_mul(STEPS) ^ b.min(u32::MAX) ^ (PI * 1000.0) as u32
    }

    ferroshade_ui_tests::agree! { unmarked(u32) -> u32; through_a_mark(u32) -> u32; }

    fn through_a_mark(a: u32, b: u32) -> u32 {
        marked(a, b)
    }
}

mod imports {
    mod prelude {
        pub use ferroshade::{num::Float, prelude::*};
        pub use std::f32::consts::TAU;
    }
    use prelude::*;
    use std::cmp::Ordering::*;

    #[shader]
    pub enum Side {
        Left,
        Right,
    }
    enum Axis {
        X,
        Y,
    }
    use Axis::{X, Y};

    #[shader]
    mod sides {
        use super::Side::{self, Left, Right};
        const SALT: u32 = 0x5bd1;

        mod inner {
            use crate::plain::imports::sides::SALT;
            pub fn season(x: u32) -> u32 {
                x ^ SALT
            }
        }

        pub fn side(a: u32, b: u32) -> u32 {
            let side: Side = if a < b { Left } else { Right };
            inner::season(side as u32)
        }
    }

    #[shader]
    fn turn<T: Float>(x: T) -> T {
        x * T::from_f32(TAU)
    }

    #[shader]
    fn higher(a: u32, b: u32) -> u32 {
        let ((Greater, high, _) | (Equal | Less, _, high)) = (a.cmp(&b), a, b);
        high ^ (if a < b { X } else { Y }) as u32
    }

    mod blur {
        pub fn blur(a: u32) -> u32 {
            a / 2
        }
    }
    pub use blur::blur;
    extern crate core as renamed;

    fn every_form(a: u32, b: u32) -> u32 {
        use self::{Side as Hand, blur as module};
        sides::side(a, b)
            ^ higher(a, b)
            ^ turn(1.5f32) as u32
            ^ blur(a)
            ^ module::blur(b)
            ^ renamed::cmp::min(a, Hand::Right as u32)
    }

    ferroshade_ui_tests::agree! { every_form(u32) -> u32; }
}

mod impls {
    use ferroshade::prelude::*;
    use std::ops::Add as Plus;

    #[derive(Default)]
    #[shader]
    #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
    pub struct Size<T>(pub T, pub T);
    type Words = Size<u32>;

    #[shader]
    mod methods {
        impl super::Size<u32> {
            pub fn max(self, other: Self) -> Self {
                Self(self.0.max(other.0), self.1.max(other.1))
            }
        }
    }

    impl Plus for Words {
        type Output = Self;
        fn add(self, other: Self) -> Self {
            Self(self.0 ^ other.0, self.1 | other.1)
        }
    }

    #[shader]
    mod wide {
        pub trait Wide {
            fn rotate_left(&mut self, n: usize);
        }
        impl Wide for [u32; 2] {
            fn rotate_left(&mut self, n: usize) {
                *self = [self[0] << n | self[1] >> (32 - n), self[1] << n];
            }
        }
        pub trait Area {
            fn area(&self) -> u32;
        }
        pub struct Square(pub u32);
        pub struct Doubled(pub Square);
        impl Area for Square {
            fn area(&self) -> u32 {
                self.0
            }
        }
        impl core::ops::Deref for Doubled {
            type Target = Square;
            fn deref(&self) -> &Square {
                &self.0
            }
        }
        pub fn area(a: u32) -> u32 {
            Doubled(Square(a)).area()
        }
    }
    use wide::Wide;

    const _: () = {
        impl wide::Area for wide::Doubled {
            fn area(&self) -> u32 {
                self.0.0.wrapping_mul(4)
            }
        }
    };

    #[shader]
    fn marked(a: u32, b: u32) -> [u32; 3] {
        let mut word = [a, b];
        word.rotate_left(1);
        [
            word[0],
            (Size(a, b).max(Size(b, a)) + Words::default()).1,
            wide::area(a),
        ]
    }

    fn anywhere(a: u32, b: u32) -> [u32; 3] {
        marked(a, b)
    }

    /// Which `kind` is called hangs on an impl of `Copy` that stands apart.
    struct Holder<T>(T);
    #[derive(Clone)]
    struct Token;
    impl Copy for Token {}
    trait Fallback {
        fn kind(&self) -> u32 {
            1
        }
    }
    impl<T> Fallback for Holder<T> {}
    impl<T: Copy> Holder<T> {
        fn kind(&self) -> u32 {
            2
        }
    }

    fn by_a_marker(a: u32, _: u32) -> u32 {
        a ^ Holder(Token).kind() ^ Holder(wide::Square(0)).kind() << 4
    }

    ferroshade_ui_tests::agree! { anywhere(u32) -> [u32; 3]; by_a_marker(u32) -> u32; }
}

mod macros {
    macro_rules! counter {
        ($Name:ident, $step:expr) => {
            struct $Name(u32);
            impl $Name {
                forward!(next, $step);
            }
        };
    }
    macro_rules! forward {
        ($name:ident, $step:expr) => {
            fn $name(&mut self) -> u32 {
                self.0 = self.0.wrapping_add($step * 2);
                self.0
            }
        };
    }
    counter!(Odd, 1 + 2);

    mod far {
        macro_rules! twice {
            ($x:expr) => {{
                let x = $x;
                $crate::plain::macros::far::add(x, x)
            }};
        }
        pub(crate) use twice;
        pub fn add(a: u32, b: u32) -> u32 {
            a.wrapping_add(b)
        }
    }

    cfg_select! {
        target_endian = "little" => { const ORDER: u32 = 1; }
        _ => { const ORDER: u32 = 2; }
    }

    #[ferroshade::shader]
    fn marked(x: u32) -> u32 {
        far::twice!(x ^ 1) ^ x
    }

    fn from_anywhere(a: u32, b: u32) -> u32 {
        use far::twice as double;
        let table: [u32; 3] = include!("layout/table.in");
        Odd(a).next()
            ^ double!(b)
            ^ marked(a)
            ^ ORDER
            ^ table[b as usize % 3]
            ^ concat!("a", 1).len() as u32
    }

    ferroshade_ui_tests::agree! { from_anywhere(u32) -> u32; }
}

/// The same text in two modules, which only the order of expansion tells apart.
mod repeated {
    mod first {
        fn scaled(a: u32, _: u32) -> u32 {
            a / 3
        }
        ferroshade_ui_tests::agree! { scaled(u32) -> u32; }
    }
    mod second {
        fn scaled(a: u32, _: u32) -> u32 {
            a / 5
        }
        ferroshade_ui_tests::agree! { scaled(u32) -> u32; }
    }
}

/// What no shader reaches may use anything.
#[ferroshade::shader]
mod unreached {
    use bytemuck::Zeroable;
    use core::{fmt, num::ParseIntError, str::FromStr};

    pub type Curve = fn(f32) -> f32;

    pub struct Mask(pub u32);
    pub struct Scene {
        pub name: String,
        pub times: Vec<f64>,
    }

    pub trait Source {
        fn word(&mut self) -> u32;
        fn boxed(&self) -> Box<dyn Source>;
    }

    impl Source for Mask {
        fn word(&mut self) -> u32 {
            self.0.wrapping_mul(69069)
        }
        fn boxed(&self) -> Box<dyn Source> {
            Box::new(Mask(self.0))
        }
    }

    impl Mask {
        pub fn seconds(&self) -> Vec<f64> {
            vec![0.1, f64::from(self.0) * 0.1]
        }
    }

    impl FromStr for Mask {
        type Err = ParseIntError;
        fn from_str(text: &str) -> Result<Self, ParseIntError> {
            text.parse().map(Mask)
        }
    }

    impl fmt::LowerHex for Mask {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            write!(f, "{:x}", self.0)
        }
    }

    pub fn mixed(a: u32, b: u32) -> u32 {
        Mask(a).word() & !b
    }
}

fn beside_host_code(a: u32, b: u32) -> u32 {
    unreached::mixed(a, b)
}

/// rustc makes these literals `f64`s, so the sum is not rounded to an `f32` on the way.
fn open_literals(a: u32, _: u32) -> u32 {
    let big = 16_777_216.0;
    (big + 1.0 + 1.0 + 1.0) as u32 ^ a
}

/// A `Drop` that changes nothing but its own value can be left out.
struct Wiped(u32);

impl Drop for Wiped {
    fn drop(&mut self) {
        self.0 = 0;
    }
}

fn with_a_harmless_drop(a: u32, b: u32) -> u32 {
    Wiped(a).0 ^ b
}

ferroshade_ui_tests::agree! { beside_host_code(u32) -> u32; open_literals(u32) -> u32; with_a_harmless_drop(u32) -> u32; }

#[test]
fn host_code_in_a_marked_module_keeps_its_literals() {
    assert_eq!(unreached::Mask(3).seconds(), [0.1, 3.0 * 0.1]);
}

/// A procedural macro writes marked items, which use plain code and are used by it.
mod written_by_a_procedural_macro {
    use std::f32::consts::PI;

    fn step(x: u32) -> u32 {
        x ^ 5
    }

    ferroshade_ui_tests::verbatim! {
        #[ferroshade::shader]
        fn hidden(x: u32) -> u32 { step(x) ^ PI as u32 }
    }

    #[ferroshade::shader]
    fn shown(x: u32) -> u32 {
        hidden(x).rotate_left(3)
    }

    fn both_ways(a: u32, b: u32) -> u32 {
        shown(a) ^ hidden(b)
    }

    ferroshade_ui_tests::agree! { both_ways(u32) -> u32; }
}

mod glob_in_a_block {
    mod other {
        pub fn scale(x: u32) -> u32 {
            x / 3
        }
    }

    #[ferroshade::shader]
    fn hides_a_variable(a: u32, b: u32) -> u32 {
        let scale = |x: u32| x ^ b;
        let once = scale(a);
        {
            use other::*;
            scale(once)
        }
    }

    ferroshade_ui_tests::agree! { hides_a_variable(u32) -> u32; }
}
