//! A `macro_rules!` picks the rule that rustc picks, and keeps its fragments whole.

#[ferroshade_ui_tests::differential]
mod subject {
    /// A `pat` fragment is one pattern: `n @ $p` with `1 | 2` is `n @ (1 | 2)`.
    pub fn pattern_is_whole(a: u32, b: u32) -> u32 {
        macro_rules! pick {
            ($value:expr, $pattern:pat) => {
                match $value {
                    n @ $pattern => n + 10,
                    _ => b,
                }
            };
        }
        pick!(a, 1 | 2)
    }

    /// An `expr` fragment that is passed on does not match `ident`, even if it is a lone name.
    pub fn expression_is_opaque(a: u32, b: u32) -> u32 {
        macro_rules! kind {
            ($name:ident) => {
                1
            };
            ($value:expr) => {
                2
            };
        }
        macro_rules! forward {
            ($value:expr) => {
                kind!($value)
            };
        }
        forward!(a) + ((a ^ b) & 4)
    }

    /// `>` in a macro's pattern does not match half of `>>`.
    pub fn operator_is_one_token(a: u32, b: u32) -> u32 {
        macro_rules! run { ($x:expr;) => { $x }; ($x:expr; > $($rest:tt)*) => { run!($x + 1; $($rest)*) }; ($x:expr; >> $($rest:tt)*) => { run!($x + 100; $($rest)*) }; }
        run!((a ^ b) & 7; >>)
    }

    struct Pair<T>(T, T);

    struct Width<const N: usize>;

    impl<const N: usize> Width<N> {
        const VALUE: u32 = N as u32;
    }

    pub fn statements(a: u32, b: u32) -> u32 {
        macro_rules! run {
            ($($step:stmt),*) => {{ $($step)* }};
        }
        run!(let mut x: u32 = a, x ^= b, let Some(y) = x.checked_sub(9) else { return 1 }, x = y, x >> 1)
    }

    pub fn call_at_the_end_is_a_statement(a: u32, b: u32) -> u32 {
        macro_rules! declare {
            () => {};
            ($name:ident = $value:expr; $($rest:tt)*) => { let $name = $value; declare!($($rest)*) };
        }
        let y = 5;
        let first = y;
        declare!(x = a; y = b;);
        x ^ (y >> 1) ^ first
    }

    pub fn paths_and_types(a: u32, b: u32) -> u32 {
        macro_rules! make {
            ($path:path, $ty:ty, $length:expr) => {{
                let Pair(x, y): $ty = $path(a, b);
                x ^ (y >> Width::<$length>::VALUE)
            }};
        }
        make!(Pair<u32>, Pair<u32>, 3)
    }

    pub fn repetition_leaves_the_rest(a: u32, b: u32) -> u32 {
        macro_rules! count {
            ($(x)* x y) => {
                1
            };
            ($(-)* -> $n:literal) => {
                $n
            };
            ($($t:tt)*) => {
                3
            };
        }
        (a ^ b) & (count!(x x y) + 4 * count!(- - -> 2) + 16 * count!(- - - > 2))
    }

    pub fn negative_literals(a: i32, b: i32) -> i32 {
        macro_rules! kind {
            ($value:literal) => {
                $value
            };
            ($value:expr) => {
                100
            };
        }
        macro_rules! forward {
            ($value:expr) => {
                kind!($value)
            };
        }
        (a ^ b) & (kind!(-3) + forward!(-4) + forward!(-a))
    }

    pub fn rest_as_a_fragment(a: u32, b: u32) -> u32 {
        macro_rules! take {
            ($first:pat, $rest:pat, $result:expr) => {{
                let [$first, $rest] = [a, b, 3];
                $result
            }};
        }
        take!(x, .., x) ^ take!(_, rest @ .., rest[0] >> 1)
    }

    #[rustfmt::skip]
    #[allow(redundant_semicolons)]
    pub fn empty_statements(a: u32, b: u32) -> u32 {
        macro_rules! run {
            ($($step:stmt);*) => {{ $($step;)* a }};
        }
        run!(fn unused() {}; let _x = b; unused()) ^ b
    }
}
