//! What is left of a texel once a format has stored it.

use crate::num::ScalarOrVector;
use crate::prelude::f16;
use crate::texture::reflect::{Encoding, FormatKind};
use crate::vector::Vec4u;

impl FormatKind {
    /// The bits that a shader loads after it has stored `bits`.
    pub(in crate::texture) fn quantize(self, bits: Vec4u) -> Vec4u {
        let (encoding, widths) = self.channels();
        let opaque = match encoding {
            Encoding::Uint | Encoding::Sint => 1,
            _ => 1f32.to_bits(),
        };
        Vec4u::cpu_from_fn(|channel| match widths.get(channel) {
            Some(32) => bits[channel],
            Some(&width) => narrow(encoding, width, bits[channel]),
            None if channel == 3 => opaque,
            None => 0,
        })
    }
}

fn narrow(encoding: Encoding, width: u32, bits: u32) -> u32 {
    let unsigned_max = (1 << width) - 1;
    let signed_max = (1 << (width - 1)) - 1;
    let value = f32::from_bits(bits);
    match encoding {
        Encoding::Uint => bits.min(unsigned_max),
        Encoding::Sint => bits
            .cast_signed()
            .clamp(-signed_max - 1, signed_max)
            .cast_unsigned(),
        Encoding::Unorm => normalized(value.clamp(0.0, 1.0), unsigned_max as f32).to_bits(),
        Encoding::Snorm => normalized(value.clamp(-1.0, 1.0), signed_max as f32).to_bits(),
        Encoding::Float => f16::from_f32(value).to_f32().to_bits(),
        Encoding::Ufloat => unsigned_float(value, width - 5).to_bits(),
    }
}

fn normalized(value: f32, steps: f32) -> f32 {
    // The way through an integer turns NaN and −0 into 0.
    (value * steps).round_ties_even() as i32 as f32 / steps
}

/// Rounds to a float with no sign, the exponent of an `f16`, and `mantissa` bits after the point.
fn unsigned_float(value: f32, mantissa: u32) -> f32 {
    if value <= 0.0 {
        return 0.0;
    }
    if !value.is_finite() {
        return value;
    }
    let exponent = ((value.to_bits() >> 23).cast_signed() - 127).clamp(-14, 15);
    let step = 2f32.powi(exponent - mantissa.cast_signed());
    ((value / step).round_ties_even() * step).min(65536.0 - 2f32.powi(15 - mantissa.cast_signed()))
}
