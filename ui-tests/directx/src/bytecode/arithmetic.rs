//! The instructions that work on each component alone, as Direct3D's specification defines them.

/// Gives a component of the result from those of the sources.
pub type Function = fn(super::Words) -> u32;

/// One function for each destination of the instruction `name`, and whether it reads floats.
pub fn lookup(name: &str) -> Option<(Vec<Function>, bool)> {
    Some(match name {
        "udiv" => {
            let quotient: Function = |[a, b, ..]| a.checked_div(b).unwrap_or(!0);
            (
                vec![quotient, |[a, b, ..]| a.checked_rem(b).unwrap_or(!0)],
                false,
            )
        }
        "imul" => {
            let high: Function = |[a, b, ..]| ((a as i32 as i64 * b as i32 as i64) >> 32) as u32;
            (vec![high, |[a, b, ..]| a.wrapping_mul(b)], false)
        }
        "swapc" => {
            let first: Function = |[swaps, a, b, _]| if swaps != 0 { b } else { a };
            let second: Function = |[swaps, a, b, _]| if swaps != 0 { a } else { b };
            (vec![first, second], false)
        }
        "sincos" => {
            let sine: Function = |[a, ..]| bits(float(a).sin());
            (vec![sine, |[a, ..]| bits(float(a).cos())], true)
        }
        _ => match on_floats(name) {
            Some(function) => (vec![function], true),
            None => (vec![on_integers(name)?], false),
        },
    })
}

/// Arithmetic takes a subnormal number for zero.
pub fn float(bits: u32) -> f32 {
    let is_subnormal = bits & 0x7f80_0000 == 0;
    f32::from_bits(if is_subnormal { bits & 1 << 31 } else { bits })
}

pub fn bits(value: f32) -> u32 {
    float(value.to_bits()).to_bits()
}

/// NaN becomes zero.
pub fn saturate(value: u32) -> u32 {
    bits(if float(value) > 0.0 {
        float(value).min(1.0)
    } else {
        0.0
    })
}

/// `tie` is the result for equal numbers. It puts -0 below 0, as `max(x, -x)` for `abs` needs.
fn choose(a: u32, b: u32, choice: fn(f32, f32) -> f32, tie: u32) -> u32 {
    let (a, b) = (float(a), float(b));
    bits(if a == b { float(tie) } else { choice(a, b) })
}

fn mask(condition: bool) -> u32 {
    u32::from(condition).wrapping_neg()
}

fn on_floats(name: &str) -> Option<Function> {
    Some(match name {
        "mov" => |[a, ..]| a,
        "movc" => |[a, b, c, _]| if a != 0 { b } else { c },
        "add" => |[a, b, ..]| bits(float(a) + float(b)),
        "mul" => |[a, b, ..]| bits(float(a) * float(b)),
        "mad" => |[a, b, c, _]| bits(float(a) * float(b) + float(c)),
        "div" => |[a, b, ..]| bits(float(a) / float(b)),
        "min" => |[a, b, ..]| choose(a, b, f32::min, a | b),
        "max" => |[a, b, ..]| choose(a, b, f32::max, a & b),
        "lt" => |[a, b, ..]| mask(float(a) < float(b)),
        "ge" => |[a, b, ..]| mask(float(a) >= float(b)),
        "eq" => |[a, b, ..]| mask(float(a) == float(b)),
        "ne" => |[a, b, ..]| mask(float(a) != float(b)),
        "ftoi" => |[a, ..]| float(a) as i32 as u32,
        "ftou" => |[a, ..]| float(a) as u32,
        "sqrt" => |[a, ..]| bits(float(a).sqrt()),
        "rsq" => |[a, ..]| bits(float(a).sqrt().recip()),
        "rcp" => |[a, ..]| bits(float(a).recip()),
        "log" => |[a, ..]| bits(float(a).log2()),
        "exp" => |[a, ..]| bits(float(a).exp2()),
        "frc" => |[a, ..]| bits(float(a) - float(a).floor()),
        "round_z" => |[a, ..]| bits(float(a).trunc()),
        "round_ni" => |[a, ..]| bits(float(a).floor()),
        "round_pi" => |[a, ..]| bits(float(a).ceil()),
        "round_ne" => |[a, ..]| bits(float(a).round_ties_even()),
        _ => return None,
    })
}

fn on_integers(name: &str) -> Option<Function> {
    Some(match name {
        "iadd" => |[a, b, ..]| a.wrapping_add(b),
        "imad" | "umad" => |[a, b, c, _]| a.wrapping_mul(b).wrapping_add(c),
        "ineg" => |[a, ..]| a.wrapping_neg(),
        "and" => |[a, b, ..]| a & b,
        "or" => |[a, b, ..]| a | b,
        "xor" => |[a, b, ..]| a ^ b,
        "not" => |[a, ..]| !a,
        "ishl" => |[a, b, ..]| a.wrapping_shl(b),
        "ushr" => |[a, b, ..]| a.wrapping_shr(b),
        "ishr" => |[a, b, ..]| (a as i32).wrapping_shr(b) as u32,
        "ieq" => |[a, b, ..]| mask(a == b),
        "ine" => |[a, b, ..]| mask(a != b),
        "ult" => |[a, b, ..]| mask(a < b),
        "uge" => |[a, b, ..]| mask(a >= b),
        "ilt" => |[a, b, ..]| mask((a as i32) < b as i32),
        "ige" => |[a, b, ..]| mask(a as i32 >= b as i32),
        "umin" => |[a, b, ..]| a.min(b),
        "umax" => |[a, b, ..]| a.max(b),
        "imin" => |[a, b, ..]| (a as i32).min(b as i32) as u32,
        "imax" => |[a, b, ..]| (a as i32).max(b as i32) as u32,
        "utof" => |[a, ..]| bits(a as f32),
        "itof" => |[a, ..]| bits(a as i32 as f32),
        "countbits" => |[a, ..]| a.count_ones(),
        "bfrev" => |[a, ..]| a.reverse_bits(),
        "firstbit_hi" => |[a, ..]| a.leading_zeros() | mask(a == 0),
        "firstbit_lo" => |[a, ..]| a.trailing_zeros() | mask(a == 0),
        "firstbit_shi" => |[a, ..]| {
            let magnitude = a ^ mask((a as i32) < 0);
            magnitude.leading_zeros() | mask(magnitude == 0)
        },
        "ubfe" => |[width, offset, a, _]| a.wrapping_shr(offset) & low_bits(width),
        "ibfe" => |[width, offset, a, _]| {
            let field = (a as i32).wrapping_shr(offset) as u32 & low_bits(width);
            let is_negative = field > low_bits(width) >> 1;
            field | mask(is_negative) & !low_bits(width)
        },
        "bfi" => |[width, offset, field, a]| {
            let replaced = low_bits(width).wrapping_shl(offset);
            field.wrapping_shl(offset) & replaced | a & !replaced
        },
        _ => return None,
    })
}

fn low_bits(count: u32) -> u32 {
    1u32.wrapping_shl(count) - 1
}
