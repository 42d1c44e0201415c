//! Words to bytes and back in the other order, through chunks of a byte array.

#[ferroshade_ui_tests::differential]
mod subject {
    pub fn case(a: u32, b: u32) -> u32 {
        let mut bytes = [0u8; 8];
        bytes[..4].copy_from_slice(&a.to_le_bytes());
        bytes[4..].copy_from_slice(&b.to_be_bytes());
        bytes
            .chunks_exact(4)
            .map(|four| u32::from_be_bytes(four.try_into().unwrap()))
            .fold(0, |sum: u32, word| sum.rotate_left(3) ^ word)
    }
}
