//! `macro_rules!` for expressions, statements, patterns and items, with hygiene.

#[ferroshade_ui_tests::differential]
mod subject {
    macro_rules! largest {
    ($only:expr $(,)?) => { $only };
    ($first:expr, $($rest:expr),+ $(,)?) => {{
        let first = $first;
        let rest = largest!($($rest),+);
        if first > rest { first } else { rest }
    }};
}

    macro_rules! double {
        ($e:expr) => {
            $e * 2
        };
    }

    macro_rules! add_own_x {
        ($e:expr) => {{
            let x = 1000;
            x + $e
        }};
    }

    macro_rules! ensure {
        ($condition:expr => $code:literal) => {
            if !$condition {
                return Err($code);
            }
        };
    }

    macro_rules! thrice {
        ($body:block) => {
            'again: for turn in 0.. {
                if turn == 3 {
                    break 'again;
                }
                $body
            }
        };
    }

    macro_rules! small_pair {
        ($name:ident) => {
            (0..=3, $name) | ($name, 0..=3)
        };
    }

    macro_rules! stack {
    (@ [$result:expr]) => { $result };
    (@ [$y:expr, $x:expr $(, $below:expr)*] add $($rest:tt)*) => { stack!(@ [$x + $y $(, $below)*] $($rest)*) };
    (@ [$y:expr, $x:expr $(, $below:expr)*] mul $($rest:tt)*) => { stack!(@ [$x * $y $(, $below)*] $($rest)*) };
    (@ [$($below:expr),*] $value:tt $($rest:tt)*) => { stack!(@ [$value $(, $below)*] $($rest)*) };
    ($($program:tt)+) => { stack!(@ [] $($program)+) };
}

    macro_rules! units {
    ($($name:ident($inner:ty): $($method:ident $op:tt),*;)*) => {$(
        #[derive(Clone, Copy)]
        struct $name($inner);

        impl $name {
            $(fn $method(self, other: Self) -> Self { Self(self.0 $op other.0) })*
        }
    )*};
}

    units! {
        Metres(u32): plus +, modulo %;
        Offset(i32): minus -;
    }

    fn validated(a: u32, b: u32) -> Result<u32, u32> {
        ensure!(a < 100 || b < 100 => 1);
        ensure!(a != b => 2);
        Ok(a ^ b)
    }

    pub fn expressions(a: u32, b: u32) -> [u32; 5] {
        let (x, first, rest) = (a % 50, b % 50, 20);
        let (Ok(checked) | Err(checked)) = validated(a, b);
        [
            largest!(rest, first, x,),
            double!(x + 1),
            add_own_x!(x),
            stack!(x first add 3 mul rest add),
            checked,
        ]
    }

    pub fn labels_and_shadowing(a: u32, b: u32) -> [u32; 2] {
        let mut turn = a % 4;
        'again: for _ in 0..4 {
            thrice!({
                turn += 2;
                if turn % 7 == b % 7 {
                    break 'again;
                }
            });
            turn += 10;
        }
        let scale = 3;
        macro_rules! scaled {
            ($e:expr) => {
                $e * scale
            };
        }
        let scale = b % 5;
        [turn, scaled!(scale + 1)]
    }

    pub fn items_and_patterns(a: u32, b: u32) -> [u32; 3] {
        let other = match (a, b) {
            small_pair!(n) => n,
            _ => 9,
        };
        let length = Metres(a % 99).plus(Metres(b % 99)).modulo(Metres(50));
        [
            other,
            length.0,
            Offset(3).minus(Offset((a % 9) as i32)).0 as u32,
        ]
    }
}
