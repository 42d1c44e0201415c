//! A checksum over a slice of bytes.

#[ferroshade_ui_tests::differential]
mod subject {
    fn digest(bytes: &[u8]) -> u32 {
        let mut sum = 17u32;
        for &byte in bytes {
            sum = sum.rotate_left(5).wrapping_mul(33) ^ u32::from(byte);
        }
        sum
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let bytes = [
            a as u8,
            (a >> 8) as u8,
            (b >> 16) as u8,
            (b as u8).wrapping_add(200),
            b'x',
        ];
        digest(&bytes[..1 + (b % 5) as usize])
    }
}
