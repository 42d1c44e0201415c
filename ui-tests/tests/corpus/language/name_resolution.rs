//! Shadowing between locals, items, globs and the prelude, and items inside functions.

#[ferroshade_ui_tests::differential]
mod subject {
    mod outer {
        pub const LEVEL: u32 = 1;
        pub fn pick(x: u32) -> u32 {
            x % 3 + LEVEL
        }
        pub fn only_here() -> u32 {
            40
        }

        pub mod inner {
            pub use super::*;
            pub const LEVEL: u32 = 20;
            pub(in super::super) fn both() -> u32 {
                LEVEL + super::LEVEL + self::only_here()
            }
        }

        pub enum Signal {
            Some(u32),
            None,
            Ok,
        }
        pub use self::Signal::Ok as Fine;
    }

    #[allow(non_camel_case_types)]
    struct twin {
        value: u32,
    }

    fn twin(value: u32) -> twin {
        twin { value: value % 9 }
    }

    mod twins {
        pub struct Unit;
        pub struct Wrap(pub u32);
        pub type Alias<T> = (T, Wrap);
    }

    fn pick(x: u32) -> u32 {
        x % 5 + 500
    }

    pub fn scopes(a: u32, b: u32) -> [u32; 7] {
        let before = pick(a);
        let globbed = {
            use outer::inner::*;
            pick(a) + LEVEL + both()
        };
        let hoisted = {
            let n = pick(b);
            fn pick(x: u32) -> u32 {
                x % 2 + LATER
            }
            const LATER: u32 = 7000;
            n
        };
        let pick = |x| pick(x) + 1;
        let twin = twin(b);
        let local_type = {
            struct Option(u32);
            impl Option {
                fn unwrap(self) -> u32 {
                    self.0 / 2
                }
            }
            Option(a).unwrap()
        };
        let u32 = a % 4;
        let max: u32 = u32::max(u32, 2);
        [
            before,
            globbed,
            hoisted,
            pick(b),
            twin.value,
            local_type,
            max,
        ]
    }

    pub fn variants_that_hide_the_prelude(a: u32, b: u32) -> u32 {
        use outer::{
            Fine,
            Signal::{self, *},
        };
        use twins::{self as t, Unit};
        let signal: Signal = match a % 3 {
            0 => Some(b % 10),
            1 => None,
            _ => Fine,
        };
        let (Unit, t::Wrap(n)): t::Alias<_> = (Unit, t::Wrap(b % 4));
        match (signal, a.checked_sub(b)) {
            (Some(x), Option::Some(_)) => x + n,
            (Some(_) | None, _) => 20,
            (Ok, _) => 30 + n,
        }
    }
}
