//! Whatever becomes a tuple, array or struct on the left of `=` takes the value apart.

#[ferroshade_ui_tests::differential]
#[allow(clippy::non_minimal_cfg, clippy::double_parens)]
mod subject {
    /// A tuple that reaches the left of `=` as an `expr` fragment is a destructuring assignment.
    pub fn fragment(a: u32, b: u32) -> u32 {
        macro_rules! set {
            ($place:expr, $value:expr) => {
                $place = $value
            };
        }
        let (mut x, mut y) = (a, b);
        set!((x, y), (y, x));
        x ^ (y >> 1)
    }

    /// `(..)` on the left of `=` matches any tuple.
    pub fn rest_alone(a: u32, b: u32) -> u32 {
        let mut n = a;
        (..) = (b, core::mem::replace(&mut n, b));
        n
    }

    struct Point {
        x: u32,
        y: u32,
    }

    pub fn macro_on_the_left(a: u32, b: u32) -> u32 {
        let (mut x, mut y) = (a, b);
        macro_rules! both {
            () => {
                [x, y]
            };
        }
        (both!(), _) = ([y, x], 0);
        both!() = [x ^ 1, y ^ 2];
        x ^ (y >> 1)
    }

    pub fn nested_rest(a: u32, b: u32) -> u32 {
        let (x, y);
        ((..), x, .., y) = ((1, 2), a, 3, 4, b);
        x ^ (y >> 1)
    }

    pub fn field_that_is_left_out(a: u32, b: u32) -> u32 {
        let (mut x, y) = (a, [0; 1]);
        let mut y = y;
        x ^= 1;
        Point {
            #[cfg(any())]
            x,
            y: y[0],
            ..
        } = Point { x: 7, y: b };
        x ^ (y[0] >> 1) ^ Point { x: 1, y: 2 }.x
    }

    pub fn parameters_that_are_left_out(a: u32, b: u32) -> u32 {
        fn first<#[cfg(any())] T, const N: u32>() -> u32 {
            N
        }
        let mix =
            |#[cfg(any())] z: u32, x: u32, #[cfg(any())] w, #[cfg(all())] y: u32| x ^ (y >> 1);
        mix(a, b) ^ first::<3>()
    }
}
