//! An expression that an outer `macro_rules!` puts into a shader stays whole, for rustc too.

macro_rules! define {
    ($a:ident, $b:ident, $sum:expr, $negative:literal, $Reference:ty, $either:pat) => {
        #[ferroshade::shader]
        fn case($a: i32, $b: i32) -> [i32; 5] {
            let borrowed: $Reference = &$a;
            let class = match *borrowed {
                $negative..=0 => 1,
                found @ $either => found,
                _ => 0,
            };
            // Pinning a float literal is what makes the macro rebuild this body.
            [$sum * 2, -$sum, $negative.abs(), class, 1.5 as i32]
        }
    };
}

define!(a, b, a + b, -7i32, &i32, 2 | 3);

#[test]
fn precedence_is_kept() {
    assert_eq!(case(3, 4), [14, -7, 7, 3, 1]);
    assert_eq!(case(-7, 1), [-12, 6, 7, 1, 1]);
}
