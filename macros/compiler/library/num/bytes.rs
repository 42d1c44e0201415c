//! Numbers as bytes. Every target of wgpu is little-endian.

macro_rules! bytes {
    ($size:literal $reversed:ident: $($t:ident)*) => {$(
        impl $t {
            #[intrinsic(transmute)]
            pub fn to_le_bytes(self) -> [u8; $size] {}
            #[intrinsic(transmute)]
            pub fn to_ne_bytes(self) -> [u8; $size] {}
            #[intrinsic(transmute)]
            pub fn from_le_bytes(bytes: [u8; $size]) -> $t {}
            #[intrinsic(transmute)]
            pub fn from_ne_bytes(bytes: [u8; $size]) -> $t {}

            #[inline(always)]
            pub fn to_be_bytes(self) -> [u8; $size] { $reversed(self.to_le_bytes()) }
            #[inline(always)]
            pub fn from_be_bytes(bytes: [u8; $size]) -> $t { $t::from_le_bytes($reversed(bytes)) }
        }
    )*};
}

macro_rules! sizes {
    ($($size:literal $reversed:ident [$($at:literal)*]: $($t:ident)*;)*) => {$(
        #[inline(always)]
        fn $reversed(bytes: [u8; $size]) -> [u8; $size] {
            [$(bytes[$at]),*]
        }

        bytes!($size $reversed: $($t)*);
    )*};
}

sizes! {
    1 reversed_1 [0]: u8 i8;
    2 reversed_2 [1 0]: u16 i16;
    4 reversed_4 [3 2 1 0]: u32 i32 f32;
    8 reversed_8 [7 6 5 4 3 2 1 0]: u64 i64 f64;
    16 reversed_16 [15 14 13 12 11 10 9 8 7 6 5 4 3 2 1 0]: u128 i128;
}

/// A size has the eight bytes that it has on a 64-bit host, since rustc has checked the code for those.
macro_rules! as_on_the_host {
    ($($t:ident $host:ident),*) => {$(
        impl $t {
            pub fn to_le_bytes(self) -> [u8; 8] { (self as $host).to_le_bytes() }
            pub fn to_ne_bytes(self) -> [u8; 8] { (self as $host).to_ne_bytes() }
            pub fn to_be_bytes(self) -> [u8; 8] { (self as $host).to_be_bytes() }
            pub fn from_le_bytes(bytes: [u8; 8]) -> $t { $host::from_le_bytes(bytes) as $t }
            pub fn from_ne_bytes(bytes: [u8; 8]) -> $t { $host::from_ne_bytes(bytes) as $t }
            pub fn from_be_bytes(bytes: [u8; 8]) -> $t { $host::from_be_bytes(bytes) as $t }
        }
    )*};
}

as_on_the_host!(usize u64, isize i64);
