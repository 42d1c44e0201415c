//! The methods of `u8`, `char`, `[u8]` and `str` that are about ASCII.

use crate::intrinsics::select;

const CASE_BIT: u32 = 0x20;

/// Whether `code` is from `first` to `last`.
fn is_within(code: u32, first: u8, last: u8) -> bool {
    code - first as u32 <= (last - first) as u32
}

macro_rules! characters {
    ($($t:ident: |$code:ident| $from_code:expr;)*) => {$(
        impl $t {
            pub fn is_ascii(&self) -> bool { (*self as u32) < 0x80 }
            pub fn is_ascii_uppercase(&self) -> bool { is_within(*self as u32, b'A', b'Z') }
            pub fn is_ascii_lowercase(&self) -> bool { is_within(*self as u32, b'a', b'z') }
            pub fn is_ascii_alphabetic(&self) -> bool { is_within(*self as u32 | CASE_BIT, b'a', b'z') }
            pub fn is_ascii_digit(&self) -> bool { is_within(*self as u32, b'0', b'9') }
            pub fn is_ascii_alphanumeric(&self) -> bool { self.is_ascii_alphabetic() | self.is_ascii_digit() }
            pub fn is_ascii_graphic(&self) -> bool { is_within(*self as u32, b'!', b'~') }
            pub fn is_ascii_punctuation(&self) -> bool { self.is_ascii_graphic() & !self.is_ascii_alphanumeric() }
            pub fn is_ascii_control(&self) -> bool { matches!(*self as u32, 0..0x20 | 0x7f) }
            pub fn is_ascii_whitespace(&self) -> bool { matches!(*self as u32, 9 | 10 | 12 | 13 | 0x20) }

            pub fn is_ascii_hexdigit(&self) -> bool {
                self.is_ascii_digit() | is_within(*self as u32 | CASE_BIT, b'a', b'f')
            }

            pub fn to_ascii_uppercase(&self) -> $t {
                let $code = *self as u32 ^ select(0, CASE_BIT, self.is_ascii_lowercase());
                $from_code
            }

            pub fn to_ascii_lowercase(&self) -> $t {
                let $code = *self as u32 ^ select(0, CASE_BIT, self.is_ascii_uppercase());
                $from_code
            }

            pub fn make_ascii_uppercase(&mut self) { *self = self.to_ascii_uppercase(); }
            pub fn make_ascii_lowercase(&mut self) { *self = self.to_ascii_lowercase(); }

            pub fn eq_ignore_ascii_case(&self, other: &$t) -> bool {
                self.to_ascii_lowercase() == other.to_ascii_lowercase()
            }
        }
    )*};
}

characters! {
    u8: |code| code as u8;
    char: |code| char::from_u32_unchecked(code);
}

impl [u8] {
    pub fn is_ascii(&self) -> bool {
        self.iter().all(u8::is_ascii)
    }

    pub fn eq_ignore_ascii_case(&self, other: &[u8]) -> bool {
        self.len() == other.len()
            && self
                .iter()
                .zip(other)
                .all(|(a, b)| a.eq_ignore_ascii_case(b))
    }

    pub fn make_ascii_uppercase(&mut self) {
        self.iter_mut().for_each(u8::make_ascii_uppercase);
    }

    pub fn make_ascii_lowercase(&mut self) {
        self.iter_mut().for_each(u8::make_ascii_lowercase);
    }

    pub fn trim_ascii_start(&self) -> &[u8] {
        &self[self
            .iter()
            .take_while(|byte| byte.is_ascii_whitespace())
            .count()..]
    }

    pub fn trim_ascii_end(&self) -> &[u8] {
        let blanks = self
            .iter()
            .rev()
            .take_while(|byte| byte.is_ascii_whitespace());
        &self[..self.len() - blanks.count()]
    }

    pub fn trim_ascii(&self) -> &[u8] {
        self.trim_ascii_start().trim_ascii_end()
    }
}

impl str {
    pub fn is_ascii(&self) -> bool {
        self.as_bytes().is_ascii()
    }

    pub fn eq_ignore_ascii_case(&self, other: &str) -> bool {
        self.as_bytes().eq_ignore_ascii_case(other.as_bytes())
    }

    pub fn trim_ascii_start(&self) -> &str {
        crate::str::from_utf8_unchecked(self.as_bytes().trim_ascii_start())
    }

    pub fn trim_ascii_end(&self) -> &str {
        crate::str::from_utf8_unchecked(self.as_bytes().trim_ascii_end())
    }

    pub fn trim_ascii(&self) -> &str {
        self.trim_ascii_start().trim_ascii_end()
    }
}
