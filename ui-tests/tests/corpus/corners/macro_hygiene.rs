//! The variables and labels of a macro are those that it wrote, or that its definition sees.

#[ferroshade_ui_tests::differential]
mod subject {
    /// A macro that another macro defines sees that expansion's variable, not the caller's.
    pub fn inner_definition(a: u32, b: u32) -> u32 {
        let x = a;
        macro_rules! outer {
            () => {{
                let x = b;
                macro_rules! inner {
                    () => {
                        x
                    };
                }
                inner!()
            }};
        }
        outer!() ^ x
    }

    pub fn raw_names(a: u32, b: u32) -> u32 {
        macro_rules! shadow {
            ($value:expr) => {{
                let r#type = b;
                $value ^ (r#type >> 1)
            }};
        }
        let r#type = a;
        shadow!(r#type)
    }

    pub fn label_of_the_definition(a: u32, b: u32) -> u32 {
        macro_rules! run {
            ($total:ident) => {
                'round: for _ in 0..3 {
                    macro_rules! leave {
                        () => { break 'round };
                    }
                    inner!('round, $total, leave);
                    $total += 100;
                }
            };
        }
        macro_rules! inner {
            ($outer:lifetime, $total:ident, $leave:ident) => {
                'round: for j in 0..3 {
                    $total += 1;
                    match (j + b % 8, $total % 2) {
                        (2, 0) => $leave!(),
                        (3, _) => continue $outer,
                        (4, _) => break 'round,
                        _ => {}
                    }
                }
            };
        }
        let mut total = a & 0xff;
        run!(total);
        total
    }

    pub fn fragment_in_a_definition(a: u32, b: u32) -> u32 {
        macro_rules! define {
            ($name:ident, $value:expr) => {
                macro_rules! $name {
                    () => {
                        $value
                    };
                }
            };
        }
        let x = a;
        define!(first, x >> 1);
        let x = b;
        define!(second, x >> 2);
        let x = 7;
        first!() ^ second!() ^ x
    }

    pub fn name_passed_through_two_definitions(a: u32, b: u32) -> u32 {
        macro_rules! define {
            ($name:ident, $variable:ident) => {
                macro_rules! $name {
                    ($value:expr) => {{
                        let x = a;
                        let $variable = b;
                        x ^ ($variable >> 1) ^ $value
                    }};
                }
            };
        }
        define!(mix, x);
        let x = 5;
        mix!(x)
    }

    pub fn recursion_keeps_each_level_apart(a: u32, b: u32) -> u32 {
        macro_rules! each {
            ([$($done:ident)*]) => { 0u32 $(.rotate_left(7).wrapping_add($done))* };
            ([$($done:ident)*] $value:tt $($rest:tt)*) => {{
                let x = $value;
                each!([$($done)* x] $($rest)*)
            }};
        }
        each!([] a b 3)
    }

    macro_rules! with_dollar {
        ($d:tt) => {
            macro_rules! xor {
                                        ($d($d value:expr),* $d(,)?) => { 0 $d(^ $d value)* };
                                    }
        };
    }

    with_dollar!($);

    pub fn defined_with_a_dollar(a: u32, b: u32) -> u32 {
        xor!(a, b >> 1, 4,)
    }
}
