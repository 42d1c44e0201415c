//! A generic struct with a generic impl, used with different type arguments.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    struct Pair<L, R> {
        left: L,
        right: R,
    }

    impl<L, R> Pair<L, R> {
        fn new(left: L, right: R) -> Self {
            Pair { left, right }
        }

        fn flipped(self) -> Pair<R, L> {
            Pair::new(self.right, self.left)
        }
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let inner = Pair::new(a % 100, b > 31).flipped();
        let outer = Pair::new(inner, -((b % 9) as i32)).flipped();
        if outer.right.left {
            outer.right.right
        } else {
            (outer.left + 200) as u32
        }
    }
}
