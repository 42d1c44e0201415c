//! `char`, bytes and constant text.

use crate::agree::{Rule, grid};

/// Every byte, and the codes at which the encoding of a character changes.
fn codes() -> Vec<[u32; 2]> {
    let edges = [
        0x7ff, 0x800, 0x1680, 0x2028, 0x3000, 0xd7ff, 0xd800, 0xe000, 0xffff, 0x1_0000, 0x10_ffff,
        0x11_0000,
    ];
    let mut pairs = grid(&edges);
    pairs.extend((0..256).flat_map(|a| [[a, a ^ 0x20], [a, a / 7], [a, 16]]));
    pairs
}

checks! {
    mod characters {
        impl Digest for u8 { fn digest(&self) -> u32 { *self as u32 } }
        impl Digest for char { fn digest(&self) -> u32 { *self as u32 } }
        impl Digest for str { fn digest(&self) -> u32 { self.as_bytes().digest() } }

        const WORDS: [&str; 6] = ["", "one", "One ", "on", "größer €𝄞", " one"];
        const LONGEST: usize = WORDS[4].len();

        struct Unit {
            name: &'static str,
            size: u32,
        }

        fn unit(size: u32) -> Result<Unit, &'static str> {
            match size % 3 {
                0 => Ok(Unit { name: "byte", size }),
                1 => Ok(Unit { name: "word", size }),
                _ => Err("no such unit"),
            }
        }

        fn number(word: &str) -> u32 {
            match word {
                "" => 1,
                "one" | "on" => 2,
                _ => 3,
            }
        }
    }

    bytes(a, b: u32) in codes(), Rule::Exact; { let (x, y) = (a as u8, b as u8); } [
        x.is_ascii(), x.is_ascii_alphabetic(), x.is_ascii_alphanumeric(), x.is_ascii_control(),
        x.is_ascii_digit(), x.is_ascii_graphic(), x.is_ascii_hexdigit(), x.is_ascii_lowercase(),
        x.is_ascii_punctuation(), x.is_ascii_uppercase(), x.is_ascii_whitespace(), x.to_ascii_lowercase(),
        x.to_ascii_uppercase(), x.eq_ignore_ascii_case(&y), char::from(x), matches!(x, b'a'..=b'f' | b'\n'),
        [x, b' ', y].trim_ascii(), [x, y].is_ascii(), [x, y].eq_ignore_ascii_case(b"aA"),
        b"0123456789abcdef"[x as usize % 16], matches!(&[x, y], b"aA"), b"".len(),
        { let mut both = [x, y]; both.make_ascii_uppercase(); both },
    ]
    chars(a, b: u32) in codes(), Rule::Exact; {
        let (c, radix) = (char::from_u32(a).unwrap_or('?'), 2 + b % 35);
    } [
        char::try_from(a).ok(), c.to_digit(radix), c.is_digit(16), char::from_digit(a, radix), c.len_utf8(),
        c.len_utf16(), c.is_whitespace(), c.is_control(), c.is_ascii_hexdigit(), c.to_ascii_uppercase(),
        u8::try_from(c).ok(), u64::from(c) as u32, c as u8, c.cmp(&'m'), c.max('é'), matches!(c, 'a'..='z' | '€'),
        items((c..=char::MAX).take(3)), ('\0'..c).next_back(), ('a'..c).count(), c.encode_utf8(&mut [0; 4]).as_bytes(),
    ]
    strings(a, b: u32) { let (x, y) = (WORDS[a as usize % 6], WORDS[b as usize % 6]); } [
        x.len(), x.is_empty(), x, x == y, x < y, x.cmp(y), x != "one", number(x), [a; LONGEST],
        items(x.bytes()), items(x.chars()), items(x.chars().rev()), x.is_char_boundary(b as usize % 9),
        x.starts_with(y), x.ends_with('𝄞'), x.find(y), x.contains('€'), x.get(..b as usize % 5),
        x.trim_ascii().eq_ignore_ascii_case(y), x.is_ascii(), &"constant"[a as usize % 4..],
        unit(a).map(|unit| (unit.name, unit.size)),
    ]
    unread(a, b: u32) {} [unit(a).map_or(b, |unit| unit.size), unit(3).expect("three is a unit").size]
}
