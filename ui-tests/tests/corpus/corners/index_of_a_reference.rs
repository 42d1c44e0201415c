//! A reference that has an `Index` of its own is indexed before what it refers to.

#[ferroshade_ui_tests::differential]
mod subject {
    use core::ops::Index;

    struct Pair(u32, u32);

    impl Index<usize> for Pair {
        type Output = u32;
        fn index(&self, _: usize) -> &u32 {
            &self.0
        }
    }

    impl Index<usize> for &Pair {
        type Output = u32;
        fn index(&self, _: usize) -> &u32 {
            &self.1
        }
    }

    pub fn case(a: u32, b: u32) -> [u32; 3] {
        let mut pair = Pair(a, b);
        let shared = &pair;
        let (own, through_shared) = (pair[0], shared[0]);
        let unique = &mut pair;
        [own, through_shared, unique[0]]
    }
}
