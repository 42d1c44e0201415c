//! Printing and assertions do nothing on the GPU, but their arguments still run.

#[ferroshade_ui_tests::differential]
mod subject {
    fn next(state: &mut u32) -> u32 {
        *state += 1;
        *state
    }

    fn digit(n: u32) -> u32 {
        match n % 3 {
            0 => 4,
            1 => 5,
            2 => 6,
            n => unreachable!("{n} is no remainder"),
        }
    }

    pub fn side_effects(a: u32, b: u32) -> [u32; 2] {
        let mut state = a % 100;
        assert!(next(&mut state) > 0);
        assert!(
            state > 0,
            "the message is evaluated only on failure: {}",
            next(&mut state)
        );
        assert_eq!(next(&mut state), a % 100 + 2, "{state:>4}");
        assert_ne!((next(&mut state), true), (0, true));
        if a == 3 && b == 7 {
            println!(
                "{} {named:?} {0:#x}",
                next(&mut state),
                named = [next(&mut state)]
            );
            eprintln!();
            state += dbg!(b * 2) + dbg!(1, a).1;
        }
        if state > 1000 {
            panic!("too large: {state}");
        }
        [
            state,
            digit(b) + b.checked_rem(5).expect("five is not zero"),
        ]
    }
}
