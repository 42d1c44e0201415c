//! A short run of the fuzzer, the same one every time.

#[test]
fn generated_programs_agree_with_rustc() {
    for (seed, verdict) in ferroshade_fuzz::check_seeds(0..100) {
        if let Err(fault) = verdict {
            let small = ferroshade_fuzz::shrink_seed(seed).unwrap_or_default();
            panic!("seed {seed}: {fault}\nshrunk to:\n{small}");
        }
    }
}
