//! Two impls that only `Copy` tells apart.

#[ferroshade_ui_tests::differential]
mod subject {
    trait Weight {
        fn weight(&self) -> u32;
    }

    struct Owned(u32);

    impl<T: Copy> Weight for T {
        fn weight(&self) -> u32 {
            1
        }
    }

    impl Weight for Owned {
        fn weight(&self) -> u32 {
            self.0
        }
    }

    pub fn case(a: u32, b: u32) -> u32 {
        Owned(a).weight() ^ b.weight()
    }
}
