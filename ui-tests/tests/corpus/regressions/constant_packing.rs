//! Drivers fold some packing built-ins wrongly, so none may reach them with a constant argument.

#[ferroshade_ui_tests::differential(tolerance = 0.0)]
mod subject {
    use ferroshade::prelude::*;

    pub fn packed(a: u32, _b: u32) -> [u32; 10] {
        [
            a,
            pack4x8snorm(vec4(0.3, -1.0, -0.5, 7.0)),
            pack4x8unorm(vec4(0.3, -1.0, 0.5, 7.0)),
            pack2x16snorm(vec2(-0.3, 1.0)),
            pack2x16unorm(vec2(0.3, 1.0)),
            pack2x16float(vec2(-0.3, 1000.0)),
            pack4x_i8(vec4(-1, 300, -300, 5)),
            pack4x_u8(vec4(1, 300, 255, 5)),
            pack4x_i8_clamp(vec4(-1, 300, -300, 5)),
            pack4x_u8_clamp(vec4(1, 300, u32::MAX, 5)),
        ]
    }

    pub fn unpacked(a: f32, _b: f32) -> [[f32; 4]; 6] {
        const BITS: u32 = 0xc080_3c7f;
        let (signed, unsigned) = (unpack2x16snorm(BITS), unpack2x16unorm(BITS));
        [
            unpack4x8snorm(BITS).to_array(),
            unpack4x8unorm(BITS).to_array(),
            [signed.x, signed.y, unsigned.x, unsigned.y],
            [unpack2x16float(BITS).x, unpack2x16float(BITS).y, a, a],
            unpack4x_i8(BITS).as_vec4().to_array(),
            unpack4x_u8(BITS).as_vec4().to_array(),
        ]
    }
}
