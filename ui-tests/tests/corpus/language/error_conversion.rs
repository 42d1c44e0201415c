//! `?` with `From` conversions, in loops, closures and generic functions.

#![allow(clippy::unnecessary_lazy_evaluations)]

#[ferroshade_ui_tests::differential]
mod subject {
    use core::convert::{TryFrom, TryInto};

    enum LexError {
        Reserved(u32),
        End,
    }
    struct Overflow;
    enum Error {
        Lex(LexError),
        Arithmetic { at: u32 },
        Overflow,
        Negative,
    }

    impl From<LexError> for Error {
        fn from(e: LexError) -> Self {
            Error::Lex(e)
        }
    }
    impl From<Overflow> for Error {
        fn from(_: Overflow) -> Self {
            Self::Overflow
        }
    }

    #[derive(Clone, Copy)]
    enum Op {
        Add,
        Multiply,
        Divide,
        Stop,
    }

    impl TryFrom<u32> for Op {
        type Error = LexError;

        fn try_from(code: u32) -> Result<Self, LexError> {
            use Op::*;
            Ok(match code {
                0..=2 | 15 => Add,
                3..=8 => Multiply,
                9..=11 => Divide,
                12 | 13 => Stop,
                _ => Err(LexError::Reserved(code))?,
            })
        }
    }

    type Outcome<T = u32> = Result<T, Error>;

    fn take<T, I>(codes: &mut I) -> Outcome<T>
    where
        I: Iterator<Item = u32>,
        T: TryFrom<u32>,
        Error: From<T::Error>,
    {
        Ok(codes.next().ok_or(LexError::End)?.try_into()?)
    }

    fn run(program: u32, mut value: u32) -> Outcome {
        let mut codes = (0..8).map(|i| program >> (4 * i) & 15);
        for at in 0..3 {
            let op = take(&mut codes)?;
            let mut operand = || codes.next().ok_or(LexError::End);
            value = match op {
                Op::Add => value.checked_add(operand()? + operand()?).ok_or(Overflow)?,
                Op::Multiply => value.checked_mul(operand()?).ok_or(Overflow)?,
                Op::Divide => value
                    .checked_div(operand()?)
                    .ok_or_else(|| Error::Arithmetic { at })?,
                Op::Stop => break,
            };
        }
        let signed: i32 = value.try_into().map_err(|_| Error::Negative)?;
        Ok(signed as u32)
    }

    pub fn interpreted(a: u32, b: u32) -> [u32; 2] {
        match run(a, b).and_then(|value| run(b, value % 1000).or(Ok(value))) {
            Ok(value) => [0, value],
            Err(Error::Lex(LexError::Reserved(code))) => [1, code],
            Err(Error::Lex(LexError::End)) => [2, 0],
            Err(Error::Arithmetic { at }) => [3, at],
            Err(Error::Overflow) => [4, 0],
            Err(Error::Negative) => [5, 0],
        }
    }

    pub fn summed(a: u32, b: u32) -> [u32; 2] {
        let all: Option<u32> = [1, 2, 3].iter().map(|k| (a % 9).checked_sub(*k)).sum();
        let first_bad = (1..5).try_for_each(|k| if b % k < 2 { Ok(()) } else { Err(k) });
        [all.unwrap_or(99), first_bad.err().unwrap_or(0)]
    }
}
