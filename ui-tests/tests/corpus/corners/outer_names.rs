//! What stands around a marked item decides the meaning of its names as it does for rustc.

use std::cmp::Ordering::*;

use ferroshade::prelude::*;

macro_rules! kernel {
    ($name:ident, |$input:ident| $value:expr) => {
        #[shader]
        fn $name($input: u32) -> u32 {
            let mut sum = 0;
            for i in 0..3u32 {
                sum += $value + i;
            }
            sum
        }
    };
}

kernel!(tripled, |i| i * 10);

#[shader]
fn scale(x: u32) -> u32 {
    x * 3
}

/// Each level of the recursion has an `x` and a label of its own, and `scale` is the function.
macro_rules! nest {
    ($name:ident($input:ident, $label:lifetime) [] $body:block) => {
        #[shader]
        fn $name($input: u32) -> u32 {
            scale($label: { $body })
        }
    };
    ($name:ident($input:ident, $label:lifetime) [$step:literal $($rest:tt)*] $body:block) => {
        nest!($name($input, $label) [$($rest)*] {
            let x = $step;
            'done: {
                if $input == 0 {
                    break 'done 1;
                }
                x + $body * x
            }
        });
    };
}

nest!(nested(scale, 'done) [2 3] {
    if scale == 8 {
        break 'done 5;
    }
    scale
});

/// The expansion that asks about hygiene keeps the answers about `cfg`, and the fragments.
macro_rules! library {
    ($vis:vis mod $name:ident($input:ident: $ty:ty) $body:block, $value:expr, $($item:item)*) => {
        #[shader]
        $vis mod $name {
            $($item)*

            pub fn run($input: $ty) -> u32 {
                macro_rules! folded {
                    ($word:expr) => {{
                        let x = $word;
                        x ^ (x >> 1) ^ $input
                    }};
                }
                let x = 3;
                #[cfg(all())]
                let x = x ^ $body;
                folded!($value & 0xff) ^ helper(x)
            }
        }
    };
}

library!(pub mod mixed(x: u32) { x >> 3 }, x | 5, fn helper(x: u32) -> u32 { !x });

#[shader]
fn higher(a: u32, b: u32) -> u32 {
    let ((Greater, high, _) | (Equal | Less, _, high)) = (a.cmp(&b), a, b);
    high
}

mod limits {
    #[ferroshade::shader]
    #[allow(non_upper_case_globals)]
    pub const seven: u32 = 7;
}

#[shader]
#[allow(non_upper_case_globals)]
fn is_seven(x: u32) -> u32 {
    use limits::seven;
    match x {
        seven => 1,
        _ => 2,
    }
}

#[shader]
fn beneath_a_glob<T: Into<u32>>(x: T) -> u32 {
    use limits::*;
    let Some(other) = T::into(x).checked_sub(1) else {
        return 0;
    };
    other + seven
}

#[shader]
const LOW_BITS: u32 = 0xff;

/// Only the message names the constant, and only the constant makes `mask` unsigned.
#[shader]
#[allow(clippy::unnecessary_cast)]
fn shifted(count: u32) -> u32 {
    let mask = !0;
    assert!(count < 32, "{}", mask & LOW_BITS);
    (mask >> count) as u32
}

#[ferroshade_ui_tests::differential]
mod subject {
    pub fn variables_of_the_macro(a: u32, b: u32) -> u32 {
        super::tripled((a ^ b) & 0xff)
    }

    pub fn recursive_macro(a: u32, b: u32) -> u32 {
        super::nested((a ^ b) & 0xf)
    }

    pub fn constant_in_a_message(a: u32, b: u32) -> u32 {
        super::shifted((a ^ b) & 31)
    }

    pub fn module_of_a_macro(a: u32, b: u32) -> u32 {
        super::mixed::run(a) ^ b
    }

    pub fn imported_variants(a: u32, b: u32) -> u32 {
        super::higher(a, b)
    }

    pub fn constant_imported_in_a_body(a: u32, b: u32) -> u32 {
        super::is_seven((a ^ b) & 7) + super::beneath_a_glob(a & 0xff)
    }
}
