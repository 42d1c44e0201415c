//! transmute between f32 and u32, as code from before const to_bits has it.

#[ferroshade_ui_tests::differential]
mod subject {
    const fn exponent(x: f32) -> u32 {
        #[allow(unnecessary_transmutes)]
        // SAFETY: both are four bytes of which any are valid.
        let bits = unsafe { core::mem::transmute::<f32, u32>(x) };
        (bits >> 23) & 255
    }

    pub fn case(a: u32, b: u32) -> u32 {
        exponent((a >> 8) as f32) + (b & 15)
    }
}
