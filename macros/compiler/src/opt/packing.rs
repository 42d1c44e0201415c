//! The packing built-ins on constants. Drivers fold several of them wrongly.

use half::f16;

use crate::ir::Builtin;

/// What each field of the word holds.
#[derive(Clone, Copy)]
enum Field {
    Signed,
    Unsigned,
    Snorm,
    Unorm,
    Half,
}

/// The `count` words of the result of `builtin`, from those of its argument, if it packs or unpacks.
pub fn compute(builtin: Builtin, argument: &[u32], count: usize) -> Option<Vec<u32>> {
    use Builtin::*;
    let field = match builtin {
        Pack4xI8 | Pack4xI8Clamp | Unpack4xI8 => Field::Signed,
        Pack4xU8 | Pack4xU8Clamp | Unpack4xU8 => Field::Unsigned,
        Pack4x8snorm | Pack2x16snorm | Unpack4x8snorm | Unpack2x16snorm => Field::Snorm,
        Pack4x8unorm | Pack2x16unorm | Unpack4x8unorm | Unpack2x16unorm => Field::Unorm,
        Pack2x16float | Unpack2x16float => Field::Half,
        _ => return None,
    };
    let width = 32 / count.max(argument.len()) as u32;
    let (mask, offsets) = ((1 << width) - 1, (0..32).step_by(width as usize));
    if count > 1 {
        return Some(
            offsets
                .map(|offset| unpack(field, argument[0] >> offset & mask, mask))
                .collect(),
        );
    }
    let clamped = argument.iter().map(|&word| match builtin {
        Pack4xI8Clamp => (word as i32).clamp(-128, 127) as u32,
        Pack4xU8Clamp => word.min(255),
        _ => word,
    });
    let fields = clamped
        .zip(offsets)
        .map(|(word, offset)| (pack(field, word, mask) & mask) << offset);
    Some(vec![fields.sum()])
}

fn pack(field: Field, word: u32, mask: u32) -> u32 {
    let value = f32::from_bits(word);
    let quantise =
        |least, scale: u32| (0.5 + scale as f32 * value.clamp(least, 1.0)).floor() as i32 as u32;
    match field {
        Field::Signed | Field::Unsigned => word,
        Field::Snorm => quantise(-1.0, mask / 2),
        Field::Unorm => quantise(0.0, mask),
        Field::Half => f16::from_f32(value).to_bits().into(),
    }
}

fn unpack(field: Field, bits: u32, mask: u32) -> u32 {
    let signed = if bits > mask / 2 { bits | !mask } else { bits };
    match field {
        Field::Signed => signed,
        Field::Unsigned => bits,
        Field::Snorm => (signed as i32 as f32 / (mask / 2) as f32)
            .max(-1.0)
            .to_bits(),
        Field::Unorm => (bits as f32 / mask as f32).to_bits(),
        Field::Half => f16::from_bits(bits as u16).to_f32().to_bits(),
    }
}
