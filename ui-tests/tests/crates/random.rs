//! Generators.

fn with_oorandom(a: u32, b: u32) -> [u32; 4] {
    let mut rng = oorandom::Rand32::new(a.into());
    let mut wide = oorandom::Rand64::new(b.into());
    [
        rng.rand_u32(),
        rng.rand_range(1..100),
        rng.rand_float().to_bits(),
        (wide.rand_float() * 1e9) as u32 ^ wide.rand_range(5..1 << 40) as u32,
    ]
}

fn with_rand_xoshiro(a: u32, b: u32) -> [u32; 3] {
    use rand_xoshiro::rand_core::{RngCore, SeedableRng};
    let mut small = rand_xoshiro::Xoshiro128PlusPlus::seed_from_u64(a.into());
    let mut large = rand_xoshiro::Xoshiro256StarStar::seed_from_u64(b.into());
    small.jump();
    let mut bytes = [0; 7];
    large.fill_bytes(&mut bytes);
    [
        small.next_u32(),
        (large.next_u64() >> 20) as u32,
        bytes.iter().map(|&it| u32::from(it)).sum(),
    ]
}

fn with_rand_pcg(a: u32, b: u32) -> [u32; 3] {
    use rand_pcg::rand_core::{Rng, SeedableRng};
    let mut rng = rand_pcg::Pcg32::new(a.into(), b.into());
    rng.advance(u64::from(b) % 1000);
    [
        rng.next_u32(),
        rand_pcg::Pcg64::seed_from_u64(a.into()).next_u32(),
        rand_pcg::Pcg64Mcg::new(b.into()).next_u32(),
    ]
}

fn with_fastrand(a: u32, b: u32) -> [u32; 4] {
    let mut rng = fastrand::Rng::with_seed(u64::from(a) << 32 | u64::from(b));
    let mut deck = [1, 2, 3, 4, 5];
    // This draws `usize`s, in a way that depends on `target_pointer_width`.
    rng.shuffle(&mut deck);
    [
        deck[0] * 10 + deck[3],
        rng.i32(-5..5) as u32,
        rng.f32().to_bits(),
        rng.alphabetic().into(),
    ]
}

ferroshade_ui_tests::agree! {
    with_oorandom(u32) -> [u32; 4];
    with_rand_xoshiro(u32) -> [u32; 3];
    with_rand_pcg(u32) -> [u32; 3];
    with_fastrand(u32) -> [u32; 4];
}
