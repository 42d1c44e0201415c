//! `Hash`, which has to make the calls that it makes on a 64-bit host.

checks! {
    mod calls {
        use core::hash::{BuildHasher, BuildHasherDefault, Hash, Hasher};
        use core::num::Wrapping;

        /// It sees where each call ends, and which method a word came by.
        #[derive(Default)]
        struct Recorder(u32);

        impl Hasher for Recorder {
            fn finish(&self) -> u64 {
                self.0.into()
            }

            fn write(&mut self, bytes: &[u8]) {
                self.0 = bytes.iter().fold(mix(self.0, 256), |hash, &byte| mix(hash, byte.into()));
            }

            fn write_u32(&mut self, word: u32) {
                self.0 = mix(self.0, !word);
            }
        }

        #[inline(always)]
        fn of<T: Hash>(value: T) -> u32 {
            BuildHasherDefault::<Recorder>::default().hash_one(value) as u32
        }
    }

    scalars(a, b: u32) {} [
        of(a), of(a as i32), of(a as u8), of(a as i16), of((a as u64) << 9), of(-(a as i128)), of(a as usize),
        of(a as i32 as isize), of(a < b), of(a as u8 as char), of(()), of(a.cmp(&b)), of(Wrapping(a)),
    ]
    compounds(a, b: u32) { let bytes = a.to_le_bytes(); } [
        of((a, b as u8)), of([a, b]), of([a as usize; 2]), of(bytes), of(&bytes[..b as usize % 5]),
        of([(a, true), (b, false)]), of(a.checked_sub(b)), of(u8::try_from(a).map_err(|_| b)), of(a..b),
        of(if a < b { "less" } else { "" }), of([[a as i8; 2]; 2]), of([0u16; 0]),
    ]
}
