//! Iterators, collections and bits.

fn with_itertools(a: u32, b: u32) -> [u32; 4] {
    use itertools::{Itertools, iproduct, izip};
    let all = [a % 9, b % 9, 4, 4, a % 5];
    [
        all.iter().tuple_windows().map(|(x, y)| x * y).sum(),
        all.iter().dedup().count() as u32,
        iproduct!(0..a % 4, 0..b % 4).map(|(x, y)| x + y).sum(),
        izip!(all, 1..).map(|(x, y)| x * y).sum::<u32>()
            + all.iter().position_max().unwrap() as u32,
    ]
}

fn with_either(a: u32, b: u32) -> u32 {
    use either::Either;
    let numbers = if a.is_multiple_of(2) {
        Either::Left(0..b % 9)
    } else {
        Either::Right([a % 77, 2].into_iter())
    };
    numbers.sum::<u32>() + Either::<u32, i32>::Left(a).either(|it| it % 5, |it| it as u32)
}

fn with_tinyvec(a: u32, b: u32) -> [u32; 3] {
    let mut stack = tinyvec::ArrayVec::<[u32; 8]>::new();
    stack.extend((0..a % 6).map(|it| it ^ b));
    stack.push(a);
    stack.insert(0, 7);
    [
        stack.len() as u32,
        stack.pop().unwrap_or(0),
        stack.iter().fold(0, |all, it| all ^ it),
    ]
}

fn with_bitflags(a: u32, b: u32) -> [u32; 2] {
    bitflags::bitflags! { #[derive(Clone, Copy, PartialEq)] struct Flags: u32 { const A = 1; const B = 2; const C = 8; } }
    let mut flags = Flags::from_bits_truncate(a) | Flags::A;
    flags.toggle(Flags::from_bits_truncate(b));
    [(!flags).bits(), flags.contains(Flags::B | Flags::C).into()]
}

ferroshade_ui_tests::agree! {
    with_itertools(u32) -> [u32; 4];
    with_either(u32) -> u32;
    with_tinyvec(u32) -> [u32; 3];
    with_bitflags(u32) -> [u32; 2];
}
