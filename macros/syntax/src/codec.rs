//! A compact text form of the syntax tree.
//!
//! It carries the libraries from the build script into the compiler, and shader items from one
//! macro expansion to another. It is text so that it fits a string literal without escapes. Both
//! ends are always the same version of this crate, so it is not a stored format.

use std::sync::OnceLock;

use crate::name::{Name, intern};

/// The first of the 32 digits that end a number.
const LAST_DIGIT: u8 = b'(';
/// The first of the 32 digits that more digits follow.
const MORE_DIGITS: u8 = b']';

/// A value that can be written as text and read back.
pub trait Codec: Sized {
    /// Appends the text form to `out`.
    fn encode(&self, out: &mut String);
    /// Reads what [`Codec::encode`] wrote.
    fn decode(input: &mut Reader<'_>) -> Self;
}

/// A position in encoded text.
pub struct Reader<'a> {
    text: &'a str,
    bytes: &'a [u8],
    /// The same text if it lasts forever, which lets parts of it be read later.
    lasting: Option<&'static str>,
    at: usize,
    /// Added to every source position, to keep those of different items apart.
    pub first_span: u32,
}

impl<'a> Reader<'a> {
    /// Reads `text` in full.
    pub fn new(text: &'a str, first_span: u32) -> Self {
        Reader {
            text,
            bytes: text.as_bytes(),
            lasting: None,
            at: 0,
            first_span,
        }
    }

    /// Reads `text`, putting off every [`Lazy`] part until it is wanted.
    pub fn lazy(text: &'static str) -> Reader<'static> {
        Reader {
            lasting: Some(text),
            ..Reader::new(text, 0)
        }
    }

    /// Reads a number.
    pub fn number(&mut self) -> u64 {
        let (mut value, mut shift) = (0, 0);
        loop {
            let digit = self.bytes[self.at];
            self.at += 1;
            if digit < MORE_DIGITS {
                return value | ((digit - LAST_DIGIT) as u64) << shift;
            }
            value |= ((digit - MORE_DIGITS) as u64) << shift;
            shift += 5;
        }
    }

    fn counted(&mut self) -> std::ops::Range<usize> {
        let length = self.number() as usize;
        self.at += length;
        self.at - length..self.at
    }
}

/// Appends a number to `out`.
pub fn put_number(mut value: u64, out: &mut String) {
    while value >= 32 {
        out.push((MORE_DIGITS + (value & 31) as u8) as char);
        value >>= 5;
    }
    out.push((LAST_DIGIT + value as u8) as char);
}

fn put_counted(text: &str, out: &mut String) {
    put_number(text.len() as u64, out);
    out.push_str(text);
}

/// A part of a library that is decoded when it is first used.
pub struct Lazy<T> {
    text: &'static str,
    value: OnceLock<Box<T>>,
}

impl<T: Codec> Lazy<T> {
    /// Wraps a value that is already at hand.
    pub fn new(value: T) -> Self {
        Lazy {
            text: "",
            value: OnceLock::from(Box::new(value)),
        }
    }

    /// The value, if it is at hand.
    pub fn get_mut(&mut self) -> Option<&mut T> {
        self.value.get_mut().map(|value| &mut **value)
    }

    /// The value.
    pub fn get(&self) -> &T {
        self.value
            .get_or_init(|| Box::new(T::decode(&mut Reader::lazy(self.text))))
    }
}

impl<T: Codec> Codec for Lazy<T> {
    fn encode(&self, out: &mut String) {
        let mut inner = String::new();
        self.get().encode(&mut inner);
        put_counted(&inner, out);
    }

    fn decode(input: &mut Reader<'_>) -> Self {
        match input.lasting {
            Some(text) => Lazy {
                text: &text[input.counted()],
                value: OnceLock::new(),
            },
            None => {
                input.number();
                Lazy::new(T::decode(input))
            }
        }
    }
}

impl Codec for u64 {
    fn encode(&self, out: &mut String) {
        put_number(*self, out);
    }

    fn decode(input: &mut Reader<'_>) -> Self {
        input.number()
    }
}

impl Codec for u128 {
    fn encode(&self, out: &mut String) {
        put_number(*self as u64, out);
        put_number((*self >> 64) as u64, out);
    }

    fn decode(input: &mut Reader<'_>) -> Self {
        input.number() as u128 | (input.number() as u128) << 64
    }
}

impl Codec for u32 {
    fn encode(&self, out: &mut String) {
        put_number(*self as u64, out);
    }

    fn decode(input: &mut Reader<'_>) -> Self {
        input.number() as u32
    }
}

impl Codec for bool {
    fn encode(&self, out: &mut String) {
        put_number(*self as u64, out);
    }

    fn decode(input: &mut Reader<'_>) -> Self {
        input.number() != 0
    }
}

impl Codec for Name {
    fn encode(&self, out: &mut String) {
        put_counted(self, out);
    }

    fn decode(input: &mut Reader<'_>) -> Self {
        let range = input.counted();
        match input.lasting {
            Some(text) => &text[range],
            None => intern(&input.text[range]),
        }
    }
}

impl<T: Codec> Codec for Box<T> {
    fn encode(&self, out: &mut String) {
        T::encode(self, out);
    }

    fn decode(input: &mut Reader<'_>) -> Self {
        Box::new(T::decode(input))
    }
}

impl<T: Codec> Codec for Option<T> {
    fn encode(&self, out: &mut String) {
        self.is_some().encode(out);
        if let Some(value) = self {
            value.encode(out);
        }
    }

    fn decode(input: &mut Reader<'_>) -> Self {
        if input.number() == 0 {
            None
        } else {
            Some(T::decode(input))
        }
    }
}

impl<T: Codec> Codec for Vec<T> {
    fn encode(&self, out: &mut String) {
        put_number(self.len() as u64, out);
        for value in self {
            value.encode(out);
        }
    }

    fn decode(input: &mut Reader<'_>) -> Self {
        let mut left = input.number();
        let mut values = Vec::new();
        while left > 0 {
            values.push(T::decode(input));
            left -= 1;
        }
        values
    }
}

impl<A: Codec, B: Codec> Codec for (A, B) {
    fn encode(&self, out: &mut String) {
        self.0.encode(out);
        self.1.encode(out);
    }

    fn decode(input: &mut Reader<'_>) -> Self {
        (A::decode(input), B::decode(input))
    }
}

/// Defines structs, and enums whose variants have named fields or none, along with their [`Codec`].
#[macro_export]
macro_rules! encodable {
    ($($(#[$attribute:meta])* pub $keyword:ident $name:ident $body:tt)*) => {$(
        $(#[$attribute])* pub $keyword $name $body
        $crate::encodable!(@$keyword $name $body);
    )*};
    (@struct $name:ident { $($(#[$doc:meta])* pub $field:ident: $ty:ty,)* }) => {
        impl $crate::codec::Codec for $name {
            fn encode(&self, out: &mut String) {
                $($crate::codec::Codec::encode(&self.$field, out);)*
            }

            fn decode(input: &mut $crate::codec::Reader<'_>) -> Self {
                $name { $($field: $crate::codec::Codec::decode(input)),* }
            }
        }
    };
    (@enum $name:ident {
        $($(#[$doc:meta])* $variant:ident $({
            $($(#[$field_doc:meta])* $field:ident: $ty:ty),* $(,)?
        })?,)*
    }) => {
        const _: () = {
            #[allow(clippy::enum_variant_names)]
            enum Position { $($variant),* }

            impl $crate::codec::Codec for $name {
                fn encode(&self, out: &mut String) {
                    match self {$(
                        $name::$variant $({ $($field),* })? => {
                            $crate::codec::put_number(Position::$variant as u64, out);
                            $($($crate::codec::Codec::encode($field, out);)*)?
                        }
                    )*}
                }

                fn decode(input: &mut $crate::codec::Reader<'_>) -> Self {
                    let position = input.number();
                    $(if position == Position::$variant as u64 {
                        return $name::$variant $({
                            $($field: $crate::codec::Codec::decode(input)),*
                        })?;
                    })*
                    unreachable!("the text was encoded by another version")
                }
            }
        };
    };
}
