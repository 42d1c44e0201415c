//! A Result with an error enum, nested patterns, `is_ok` and `unwrap_or`.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    enum Fault {
        Zero,
        TooLarge(u32),
    }

    fn share(total: u32, parts: u32) -> Result<u32, Fault> {
        if parts == 0 {
            Err(Fault::Zero)
        } else if parts > 40 {
            Err(Fault::TooLarge(parts % 10))
        } else {
            Ok(total % 1000 / parts)
        }
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let code = match share(a, b) {
            Ok(each) => each,
            Err(Fault::Zero) => 2000,
            Err(Fault::TooLarge(digit)) => 3000 + digit,
        };
        code + share(b, a).unwrap_or(5) * 10_000 + share(a, a).is_ok() as u32
    }
}
