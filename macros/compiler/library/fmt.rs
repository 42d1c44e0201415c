//! Formatting, which only a checked shader does. It puts values into the [log](crate::log), and the
//! host makes the text.
//!
//! The compiler itself formats scalars, tuples, references and what derives `Debug`.

use crate::log::{BYTE, END, WORD, check_put, token};
use crate::num::{NonZero, Saturating, Wrapping};
use crate::ops::{Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};

pub type Result = crate::result::Result<(), Error>;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Error;

macro_rules! styles {
    ($($Style:ident)*) => {$(
        pub trait $Style {
            fn fmt(&self, f: &mut Formatter<'_>) -> Result;
        }
    )*};
}

styles!(Binary Debug Display LowerExp LowerHex Octal Pointer UpperExp UpperHex);

macro_rules! transparent {
    ($($Style:ident)*) => {$(
        transparent!(@each $Style NonZero Saturating Wrapping);
    )*};
    (@each $Style:ident $($Wrapper:ident)*) => {$(
        impl<T: $Style> $Style for $Wrapper<T> {
            fn fmt(&self, f: &mut Formatter<'_>) -> Result { <T as $Style>::fmt(&self.0, f) }
        }
    )*};
}

transparent!(Binary Debug Display LowerHex Octal UpperHex);

macro_rules! ranges {
    ($($Range:ident [$($start:ident)?] $dots:literal [$($end:ident)?])*) => {$(
        impl<T: Debug> Debug for $Range<T> {
            fn fmt(&self, f: &mut Formatter<'_>) -> Result {
                $(<T as Debug>::fmt(&self.$start, f);)?
                text($dots);
                $(<T as Debug>::fmt(&self.$end, f);)?
                Ok(())
            }
        }
    )*};
}

ranges! {
    Range [start] ".." [end]
    RangeFrom [start] ".." []
    RangeInclusive [start] "..=" [end]
    RangeTo [] ".." [end]
    RangeToInclusive [] "..=" [end]
}

impl Debug for RangeFull {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str("..")
    }
}

/// The host applies these options. They are here for code that asks.
pub struct Formatter<'a> {
    sign_plus: bool,
    alternate: bool,
    zero_pad: bool,
    width: Option<usize>,
    precision: Option<usize>,
}

/// A width or a precision that is not given.
const ABSENT: usize = usize::MAX;

#[inline(always)]
pub(crate) fn formatter(
    sign_plus: bool,
    alternate: bool,
    zero_pad: bool,
    width: usize,
    precision: usize,
) -> Formatter<'static> {
    let width = if width == ABSENT { None } else { Some(width) };
    let precision = if precision == ABSENT {
        None
    } else {
        Some(precision)
    };
    Formatter {
        sign_plus,
        alternate,
        zero_pad,
        width,
        precision,
    }
}

impl Formatter<'_> {
    pub fn sign_plus(&self) -> bool {
        self.sign_plus
    }

    pub fn alternate(&self) -> bool {
        self.alternate
    }

    pub fn sign_aware_zero_pad(&self) -> bool {
        self.zero_pad
    }

    pub fn width(&self) -> Option<usize> {
        self.width
    }

    pub fn precision(&self) -> Option<usize> {
        self.precision
    }

    pub fn write_str(&mut self, data: &str) -> Result {
        text(data);
        Ok(())
    }

    pub fn pad(&mut self, data: &str) -> Result {
        within("pad", data);
        Ok(())
    }

    pub fn debug_struct(&mut self, name: &str) -> DebugStruct<'_> {
        named("struct", name);
        DebugStruct(self)
    }

    pub fn debug_tuple(&mut self, name: &str) -> DebugTuple<'_> {
        named("tuple", name);
        DebugTuple(self)
    }

    pub fn debug_list(&mut self) -> DebugList<'_> {
        named("list", "");
        DebugList(self)
    }

    pub fn debug_set(&mut self) -> DebugList<'_> {
        named("set", "");
        DebugList(self)
    }
}

macro_rules! builders {
    ($($Builder:ident)*) => {$(
        pub struct $Builder<'a>(&'a mut Formatter<'a>);

        impl $Builder<'_> {
            pub fn finish(&mut self) -> Result {
                check_put(END, 0);
                Ok(())
            }

            pub fn finish_non_exhaustive(&mut self) -> Result {
                named("rest", "");
                self.finish()
            }
        }
    )*};
}

builders!(DebugList DebugStruct DebugTuple);

impl DebugStruct<'_> {
    pub fn field<T: Debug + ?Sized>(&mut self, name: &str, value: &T) -> &mut Self {
        field(name, value, self.0);
        self
    }
}

impl DebugTuple<'_> {
    pub fn field<T: Debug + ?Sized>(&mut self, value: &T) -> &mut Self {
        field("", value, self.0);
        self
    }
}

impl DebugList<'_> {
    pub fn entry<T: Debug + ?Sized>(&mut self, entry: &T) -> &mut Self {
        field("", entry, self.0);
        self
    }

    pub fn entries<D: Debug, I: IntoIterator<Item = D>>(&mut self, entries: I) -> &mut Self {
        for entry in entries {
            field("", &entry, self.0);
        }
        self
    }
}

fn field<T: Debug + ?Sized>(name: &str, value: &T, f: &mut Formatter<'_>) {
    named("field", name);
    <T as Debug>::fmt(value, f);
}

#[inline(always)]
fn named(kind: &str, name: &str) {
    let known = token(kind, name);
    check_put(
        if known == WORD {
            token(kind, "?")
        } else {
            known
        },
        0,
    );
}

#[inline(always)]
fn text(text: &str) {
    let known = token("text", text);
    if known == WORD {
        for &byte in text.as_bytes() {
            check_put(BYTE, byte as u32);
        }
    } else {
        check_put(known, 0);
    }
}

#[inline(always)]
fn within(kind: &str, contents: &str) {
    named(kind, "");
    text(contents);
    check_put(END, 0);
}

#[inline(always)]
pub(crate) fn show_text(contents: &str, is_debug: bool) {
    within(if is_debug { "quote" } else { "pad" }, contents);
}

pub(crate) fn show_slice<T: Debug>(slice: &[T], f: &mut Formatter<'_>) {
    f.debug_list().entries(slice).finish();
}

/// A message passes this what it takes as a width or a precision.
pub(crate) fn count(count: usize) -> usize {
    count
}

/// What `write!` gives.
pub(crate) fn written() -> Result {
    Ok(())
}
