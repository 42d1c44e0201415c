//! Formats scalars and text with options that are known only at run time, which `std` cannot take.

use std::fmt::{
    self, Binary, Debug, Display, Formatter, LowerExp, LowerHex, Octal, UpperExp, UpperHex,
};

use half::f16;

/// What stands after the colon of a hole.
pub(super) struct Options<'a> {
    fill: char,
    /// One of `<^>`, or a space for the type's own.
    align: char,
    flags: &'a str,
    width: usize,
    precision: Option<usize>,
}

impl<'a> Options<'a> {
    /// Reads what the compiler's `lower/format.rs` wrote. `count` gives the next count from the log.
    pub fn parse(text: &'a str, mut count: impl FnMut() -> usize) -> Self {
        let mut chars = text.chars();
        let [fill, align] = [(); 2].map(|()| chars.next().unwrap_or(' '));
        let mut parts = chars.as_str().split(':');
        let flags = parts.next().unwrap_or_default();
        // `std` takes no more.
        let [width, precision] = [(); 2].map(|()| match parts.next()? {
            "*" => Some(count().min(u16::MAX.into())),
            written => written.parse().ok(),
        });
        Self {
            fill,
            align,
            flags,
            width: width.unwrap_or(0),
            precision,
        }
    }

    pub fn has(&self, flag: char) -> bool {
        self.flags.contains(flag)
    }

    /// `text` as `Display` shows a `str`.
    pub fn text(&self, text: &str) -> String {
        let cut = String::from_iter(text.chars().take(self.precision.unwrap_or(usize::MAX)));
        self.padded(&cut, '<')
    }

    /// The `bits` of a scalar of type `ty`, as the trait `style` shows it.
    pub fn scalar(&self, ty: &str, style: &str, bits: u128) -> String {
        macro_rules! number {
            ($value:expr, $style:expr, $($Style:ident)*) => {
                self.number(&|f| match $style {
                    $(stringify!($Style) => $Style::fmt(&$value, f),)*
                    _ => Display::fmt(&$value, f),
                })
            };
        }
        let integer_style = match style {
            "Debug" if self.has('x') => "LowerHex",
            "Debug" if self.has('X') => "UpperHex",
            _ => style,
        };
        macro_rules! integers {
            ($($t:ident)*) => {$(
                if ty == stringify!($t) {
                    return number!(bits as $t, integer_style, Binary LowerExp LowerHex Octal UpperExp UpperHex);
                }
            )*};
        }
        integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128);
        let letter = char::from_u32(bits as u32).unwrap_or(char::REPLACEMENT_CHARACTER);
        match ty {
            "isize" => {
                number!(bits as i32 as isize, integer_style, Binary LowerExp LowerHex Octal UpperExp UpperHex)
            }
            "f16" => number!(f16::from_bits(bits as u16), style, Debug LowerExp UpperExp),
            "f32" => number!(f32::from_bits(bits as u32), style, Debug LowerExp UpperExp),
            "f64" => number!(f64::from_bits(bits as u64), style, Debug LowerExp UpperExp),
            "char" if style == "Debug" => format!("{letter:?}"),
            "char" => self.text(&letter.to_string()),
            _ => self.text(&(bits != 0).to_string()),
        }
    }

    fn number(&self, show: &dyn Fn(&mut Formatter<'_>) -> fmt::Result) -> String {
        let (number, zeros) = (
            fmt::from_fn(show),
            if self.has('0') { self.width } else { 0 },
        );
        macro_rules! with {
            ($flags:literal) => {
                match self.precision {
                    Some(digits) => {
                        format!(concat!("{0:", $flags, "01$.2$}"), number, zeros, digits)
                    }
                    None => format!(concat!("{0:", $flags, "01$}"), number, zeros),
                }
            };
        }
        let text = match (self.has('+'), self.has('#')) {
            (true, true) => with!("+#"),
            (true, false) => with!("+"),
            (false, true) => with!("#"),
            (false, false) => with!(""),
        };
        self.padded(&text, '>')
    }

    fn padded(&self, text: &str, usual: char) -> String {
        let room = self.width.saturating_sub(text.chars().count());
        let before = match if self.align == ' ' { usual } else { self.align } {
            '<' => 0,
            '^' => room / 2,
            _ => room,
        };
        let fill = |count| self.fill.to_string().repeat(count);
        fill(before) + text + &fill(room - before)
    }
}
