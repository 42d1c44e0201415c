//! Distinct Rust paths that become one name if `::` is replaced with `_`.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    mod noise {
        pub fn hash_mix(n: u32) -> u32 {
            n % 11
        }
    }

    mod noise_hash {
        pub fn mix(n: u32) -> u32 {
            n % 13
        }
    }

    fn noise_hash_mix(n: u32) -> u32 {
        n % 17
    }

    pub fn case(a: u32, b: u32) -> u32 {
        noise::hash_mix(a) + noise_hash::mix(b) * 100 + noise_hash_mix(a ^ b) * 10_000
    }
}
