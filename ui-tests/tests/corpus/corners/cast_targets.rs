//! A literal takes the type that it is cast to, however that is spelt.
#[ferroshade_ui_tests::differential]
mod subject {
    trait Holds {
        type Word;
    }

    impl Holds for () {
        type Word = u64;
    }

    impl<T: Holds> Holds for (T,) {
        type Word = T::Word;
    }

    pub fn associated(a: u32, b: u32) -> u32 {
        let wide = 3_000_000_000 as <((),) as Holds>::Word;
        let all = !0 as <() as Holds>::Word >> 1;
        ((wide ^ all) >> (a & 63)) as u32 ^ b
    }
}
