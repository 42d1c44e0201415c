//! `?` on Result inside a loop, converting the error through `From`.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    struct BadDigit(u32);

    struct Failure {
        code: u32,
    }

    impl From<BadDigit> for Failure {
        fn from(bad: BadDigit) -> Self {
            Failure { code: 9000 + bad.0 }
        }
    }

    fn digit(nibble: u32) -> Result<u32, BadDigit> {
        if nibble < 10 {
            Ok(nibble)
        } else {
            Err(BadDigit(nibble))
        }
    }

    fn decode(packed: u32) -> Result<u32, Failure> {
        let mut value = 0;
        for i in 0..3 {
            value = value * 10 + digit((packed >> (4 * i)) & 15)?;
        }
        Ok(value)
    }

    pub fn case(a: u32, b: u32) -> u32 {
        match decode(a ^ b) {
            Ok(value) => value,
            Err(failure) => failure.code,
        }
    }
}
