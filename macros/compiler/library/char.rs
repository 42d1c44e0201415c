//! The methods of `char` that need no table of Unicode's.

use crate::intrinsics::{convert, select};

pub const MAX: char = char::MAX;
pub const REPLACEMENT_CHARACTER: char = char::REPLACEMENT_CHARACTER;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CharTryFromError(());

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TryFromCharError(());

pub fn from_u32(i: u32) -> Option<char> {
    char::from_u32(i)
}

pub fn from_u32_unchecked(i: u32) -> char {
    convert(i)
}

pub fn from_digit(num: u32, radix: u32) -> Option<char> {
    char::from_digit(num, radix)
}

impl char {
    pub const MIN: char = '\0';
    pub const MAX: char = '\u{10ffff}';
    pub const REPLACEMENT_CHARACTER: char = '\u{fffd}';
    pub const MAX_LEN_UTF8: usize = 4;
    pub const MAX_LEN_UTF16: usize = 2;

    pub fn from_u32(i: u32) -> Option<char> {
        matches!(i, 0..0xd800 | 0xe000..0x11_0000).then_some(convert(i))
    }

    pub fn from_u32_unchecked(i: u32) -> char {
        convert(i)
    }

    pub fn from_digit(num: u32, radix: u32) -> Option<char> {
        assert!(radix <= 36, "from_digit: radix is too high (maximum 36)");
        (num < radix).then_some(convert(num + select('a' as u32 - 10, '0' as u32, num < 10)))
    }

    pub fn to_digit(self, radix: u32) -> Option<u32> {
        assert!(
            radix >= 2 && radix <= 36,
            "to_digit: invalid radix -- radix must be in the range 2 to 36 inclusive"
        );
        let letter = (self.to_ascii_lowercase() as u32 - 'a' as u32).saturating_add(10);
        let digit = select(letter, self as u32 - '0' as u32, self.is_ascii_digit());
        (digit < radix).then_some(digit)
    }

    pub fn is_digit(self, radix: u32) -> bool {
        checked!(self.to_digit(radix)).is_some()
    }

    pub fn is_control(self) -> bool {
        matches!(self as u32, 0..0x20 | 0x7f..0xa0)
    }

    pub fn is_whitespace(self) -> bool {
        matches!(
            self as u32,
            9..=13 | 0x20 | 0x85 | 0xa0 | 0x1680 | 0x2000..=0x200a | 0x2028 | 0x2029 | 0x202f | 0x205f | 0x3000
        )
    }

    pub fn len_utf8(self) -> usize {
        let code = self as u32;
        1 + (code >= 0x80) as usize + (code >= 0x800) as usize + (code >= 0x1_0000) as usize
    }

    pub fn len_utf16(self) -> usize {
        1 + (self as u32 >= 0x1_0000) as usize
    }

    pub fn encode_utf8(self, dst: &mut [u8]) -> &mut str {
        let (code, len) = (self as u32, self.len_utf8());
        for at in 0..len {
            let bits = code >> (6 * (len - 1 - at));
            let first = select((0xf00 >> len) | bits, bits, len == 1);
            dst[at] = select(0x80 | (bits & 0x3f), first, at == 0) as u8;
        }
        crate::mem::transmute(&mut dst[..len])
    }
}

impl TryFrom<u32> for char {
    type Error = CharTryFromError;

    fn try_from(i: u32) -> Result<char, CharTryFromError> {
        char::from_u32(i).ok_or(CharTryFromError(()))
    }
}

macro_rules! narrowing {
    ($($t:ident)*) => {$(
        impl TryFrom<char> for $t {
            type Error = TryFromCharError;

            fn try_from(c: char) -> Result<$t, TryFromCharError> {
                $t::try_from(c as u32).map_err(|_| TryFromCharError(()))
            }
        }
    )*};
}

narrowing!(u8 u16 usize);
