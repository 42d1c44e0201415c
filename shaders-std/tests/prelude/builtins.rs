//! The edge cases that WGSL defines, where Rust's own methods differ or GPUs cannot be asked.

use ferroshade_std::prelude::*;

#[test]
fn rounding_and_signs() {
    assert_eq!(round(vec4(0.5, 1.5, 2.5, -2.5)), vec4(0.0, 2.0, 2.0, -2.0));
    assert_eq!(fract(vec2(-0.25, -1e-10)), vec2(0.75, 1.0));
    assert_eq!(sign(vec3(-2.0, 0.0, f32::INFINITY)), vec3(-1.0, 0.0, 1.0));
    assert_eq!(abs(vec2(i32::MIN, -3)), vec2(i32::MIN, 3));
    assert_eq!(
        modf(-2.75),
        ModfResult {
            fract: -0.75,
            whole: -2.0
        }
    );
    assert_eq!(step(vec2(1.0, 1.0), vec2(0.5, 1.0)), vec2(0.0, 1.0));
    assert_eq!(smoothstep(4.0, 0.0, 1.0), 0.84375);
    assert_eq!(clamp(5, 3, 1), 1);
    assert_eq!((min(f32::NAN, 1.0), max(1.0, f32::NAN)), (1.0, 1.0));
    assert!(pow(-2.0, 2.0).is_nan());
}

#[test]
fn exponents() {
    let tiny = f32::from_bits(1);
    let parts = frexp(vec4(0.0, -6.0, f32::MAX, tiny));
    assert_eq!(parts.exp, vec4(0, 3, 128, -148));
    assert_eq!(parts.fract, vec4(0.0, -0.75, 1f32.next_down(), 0.5));
    assert_eq!(
        ldexp(parts.fract, parts.exp),
        vec4(0.0, -6.0, f32::MAX, tiny)
    );
    assert_eq!(
        ldexp(vec3(1.0, 1.0, 0.0), vec3(i32::MAX, i32::MIN, i32::MAX)),
        vec3(f32::INFINITY, 0.0, 0.0)
    );
    assert_eq!(frexp(f16::MAX).exp, 16);
    assert_eq!(
        quantize_to_f16(vec2(2049.0, 0.1)),
        vec2(2048.0, 819.0 / 8192.0)
    );
}

#[test]
fn bits() {
    assert_eq!(first_leading_bit(vec4(0, -1, 5, -6)), vec4(-1, -1, 2, 2));
    assert_eq!(first_leading_bit(vec2(0, u32::MAX)), vec2(u32::MAX, 31));
    assert_eq!(first_trailing_bit(vec2(0, 12)), vec2(-1, 2));
    assert_eq!(
        (extract_bits(0xf0, 4, 4), extract_bits(0xf0u32, 4, 4)),
        (-1, 15)
    );
    assert_eq!((extract_bits(-1, 4, 0), extract_bits(-1, 32, 4)), (0, 0));
    assert_eq!(extract_bits(u32::MAX, 28, u32::MAX), 15);
    assert_eq!(insert_bits(0u32, u32::MAX, 28, 9), 0xf000_0000);
    assert_eq!(
        (insert_bits(7, 0, 32, 32), insert_bits(7, 9, 0, 32)),
        (7, 9)
    );
    assert_eq!(bitcast::<u32>(vec2(f16::ONE, f16::NEG_ONE)), 0xbc00_3c00);
    assert_eq!(
        bitcast::<Vec4h>(vec2(0x3c00u32, 0x3c00_0000)),
        Vec4h::X + Vec4h::W
    );
}

#[test]
fn packing() {
    assert_eq!(pack4x8unorm(vec4(-1.0, 0.5, 1.0, 9.0)), 0xffff_8000);
    assert_eq!(pack4x8snorm(vec4(-9.0, -0.5, 0.5, 1.0)), 0x7f40_c181);
    assert_eq!(unpack4x8snorm(0x007f_8180), vec4(-1.0, -1.0, 1.0, 0.0));
    assert_eq!(unpack2x16snorm(0x7fff_8000), vec2(-1.0, 1.0));
    assert_eq!(pack4x_i8(vec4(-1, 256, 129, 2)), 0x0281_00ff);
    assert_eq!(pack4x_i8_clamp(vec4(-999, 256, 1, -1)), 0xff01_7f80);
    assert_eq!(dot4_i8_packed(0x8080_8080, 0x0101_01ff), -256);
    assert_eq!(dot4_u8_packed(u32::MAX, u32::MAX), 4 * 255 * 255);
}

#[test]
fn atomics_wrap_and_compare_with_their_sign() {
    let counter = Atomic::new(i32::MAX);
    assert_eq!(atomic_add(&counter, 1), i32::MAX);
    assert_eq!(atomic_max(&counter, -5), i32::MIN);
    let refused = atomic_compare_exchange_weak(&counter, 0, 9);
    assert_eq!(
        refused,
        CompareExchangeResult {
            old_value: -5,
            exchanged: false
        }
    );
    assert!(atomic_compare_exchange_weak(&counter, -5, 9).exchanged);
    assert_eq!(counter.into_inner(), 9);
}
