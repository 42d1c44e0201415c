//! The fields of a struct literal are evaluated as written, not as declared.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    struct Span {
        first: u32,
        second: u32,
    }

    fn advance(counter: &mut u32) -> u32 {
        *counter = *counter * 3 + 1;
        *counter
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let mut counter = a % 50 + b % 7;
        let span = Span {
            second: advance(&mut counter),
            first: advance(&mut counter),
        };
        span.first * 1000 + span.second
    }
}
