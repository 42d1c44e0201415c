//! Hashes and checksums.

fn with_wyhash(a: u32, b: u32) -> [u32; 2] {
    let mut seed = b.into();
    let bytes = (u128::from(a) * 0x1234_5678_9abc_def1_2345).to_le_bytes();
    [
        wyhash::wyhash(&bytes[..(b % 17) as usize], 3) as u32,
        wyhash::wyrng(&mut seed) as u32,
    ]
}

fn with_fnv(a: u32, b: u32) -> u32 {
    use std::hash::{Hash, Hasher};
    let mut hasher = fnv::FnvHasher::default();
    ([a, b], Some(a as usize), "ab").hash(&mut hasher);
    hasher.finish() as u32
}

fn with_adler2(a: u32, b: u32) -> u32 {
    let mut sum = adler2::Adler32::new();
    sum.write_slice(&a.to_le_bytes());
    sum.write_slice(&(u64::from(b) * 77777).to_le_bytes()[..(a % 9) as usize]);
    sum.checksum()
}

fn with_xxhash(a: u32, b: u32) -> [u32; 3] {
    let bytes = [(u128::from(a) * 0x1234_5678_9abc_def1_2345).to_le_bytes(); 3];
    let bytes = &bytes.as_flattened()[..(b % 49) as usize];
    [
        xxhash_rust::const_xxh32::xxh32(bytes, b),
        xxhash_rust::const_xxh64::xxh64(bytes, 1) as u32,
        xxhash_rust::const_xxh3::xxh3_64(bytes) as u32,
    ]
}

ferroshade_ui_tests::agree! {
    with_wyhash(u32) -> [u32; 2];
    with_fnv(u32) -> u32;
    with_adler2(u32) -> u32;
    with_xxhash(u32) -> [u32; 3];
}
