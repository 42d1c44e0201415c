//! Numbers and `bool`.

/// The bits of a scalar, with zeros above its width. An `f16` has those of the equal `f32`.
pub type Bits = u128;

/// How the bits of a scalar are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Bool,
    Unsigned,
    Signed,
    Float,
}

table! {
    /// A primitive type, with its class and its width in a buffer, in bits.
    pub enum Scalar: (Class, u32) {
        (Class::Bool, 32) => [Bool "bool"],
        (Class::Unsigned, 32) => [U32 "u32", Usize "usize"],
        (Class::Signed, 32) => [I32 "i32", Isize "isize"],
        (Class::Float, 32) => [F32 "f32"],
        (Class::Float, 16) => [F16 "f16"],
        (Class::Unsigned, 8) => [U8 "u8"],
        (Class::Signed, 8) => [I8 "i8"],
        (Class::Unsigned, 16) => [U16 "u16"],
        (Class::Signed, 16) => [I16 "i16"],
        (Class::Unsigned, 64) => [U64 "u64"],
        (Class::Signed, 64) => [I64 "i64"],
        (Class::Unsigned, 128) => [U128 "u128"],
        (Class::Signed, 128) => [I128 "i128"],
        (Class::Float, 64) => [F64 "f64"],
        (Class::Unsigned, 32) => [Char "char"],
    }
}

impl Scalar {
    pub const fn class(self) -> Class {
        self.facts().0
    }

    pub const fn width(self) -> u32 {
        self.facts().1
    }

    pub const fn is_integer(self) -> bool {
        matches!(self.class(), Class::Unsigned | Class::Signed) && !matches!(self, Scalar::Char)
    }

    pub const fn is_float(self) -> bool {
        matches!(self.class(), Class::Float)
    }

    pub const fn is_signed(self) -> bool {
        matches!(self.class(), Class::Signed)
    }

    /// Whether it is an integer of less than a word, which WGSL lacks.
    pub const fn is_narrow(self) -> bool {
        matches!(self, Scalar::U8 | Scalar::I8 | Scalar::U16 | Scalar::I16)
    }

    /// Whether it has several words, which WGSL lacks too.
    pub const fn is_wide(self) -> bool {
        self.width() > u32::BITS
    }

    /// The unsigned integer of its width.
    pub const fn unsigned(self) -> Scalar {
        match self.width() {
            8 => Scalar::U8,
            16 => Scalar::U16,
            32 => Scalar::U32,
            64 => Scalar::U64,
            _ => Scalar::U128,
        }
    }

    /// The integer of one word that has its signedness.
    pub const fn word(self) -> Scalar {
        match self.is_signed() {
            true => Scalar::I32,
            false => Scalar::U32,
        }
    }

    /// The type that stands for it on a GPU, where `usize` is a `u32`.
    pub const fn lowered(self) -> Scalar {
        match self {
            Scalar::Usize | Scalar::Char => Scalar::U32,
            Scalar::Isize => Scalar::I32,
            other => other,
        }
    }

    /// `bits`, wrapped to this type.
    pub const fn wrap(self, bits: Bits) -> Bits {
        match self.facts() {
            (Class::Bool, _) => bits & 1,
            (Class::Float, 16) => bits as u32 as Bits,
            (_, width) => bits & Bits::MAX >> (Bits::BITS - width),
        }
    }

    /// The integer with these `bits`. A `u128` keeps its bits, and so may come out negative.
    pub const fn integer(self, bits: Bits) -> i128 {
        match self.facts() {
            (Class::Signed, width) => {
                (bits << (Bits::BITS - width)) as i128 >> (Bits::BITS - width)
            }
            _ => bits as i128,
        }
    }

    /// The bits of the largest value of an integer type.
    pub const fn largest(self) -> Bits {
        self.wrap(Bits::MAX) >> matches!(self.class(), Class::Signed) as u32
    }
}
