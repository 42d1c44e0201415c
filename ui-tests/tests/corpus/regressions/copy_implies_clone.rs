//! A type parameter that is `Copy`, directly or through a supertrait, is `Clone`.

#[ferroshade_ui_tests::differential]
mod subject {
    trait Plain: Copy {}

    impl Plain for u32 {}

    fn third<T: Plain>(value: T) -> Option<T> {
        core::iter::repeat(value).nth(2)
    }

    fn both<T: Copy>(pair: &(T, T)) -> [T; 2] {
        Clone::clone(pair).into()
    }

    pub fn case(a: u32, b: u32) -> [u32; 2] {
        both(&(third(a).unwrap_or(0), b))
    }
}
