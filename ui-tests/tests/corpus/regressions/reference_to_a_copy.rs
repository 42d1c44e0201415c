//! A reference to a copy of a variable does not see the variable change.

#[ferroshade_ui_tests::differential]
#[allow(
    unused_braces,
    clippy::blocks_in_conditions,
    clippy::clone_on_copy,
    clippy::unnecessary_cast
)]
mod subject {
    fn rotated(mut items: [u32; 3]) -> [u32; 3] {
        for (i, item) in items.clone().iter().enumerate() {
            items[(i + 1) % 3] = *item;
        }
        items
    }

    fn copies(mut x: u32) -> u32 {
        let (block, cast, field) = (&{ x }, &(x as u32), &(x, 1).0);
        let (element, same) = (&[x, 2][0], &core::convert::identity(x));
        x = !x;
        [*block, *cast, *field, *element, *same, x]
            .iter()
            .fold(0, |sum, n| sum.rotate_left(5) ^ n)
    }

    fn guarded(mut x: u32) -> u32 {
        let spoil = |x: &mut u32| {
            *x ^= 1;
            false
        };
        match { x } {
            _ if spoil(&mut x) => 0,
            old => old.wrapping_mul(3) ^ x,
        }
    }

    fn counted(start: u32) -> u32 {
        let mut count = start % 100;
        let mut next = move || {
            count += 1;
            count
        };
        next() * 10_000 + ({ next })() * 100 + next()
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let mut held = a.checked_sub(b);
        let is_same = { held } == held.take();
        let [x, y, z] = rotated([a, b, 7]);
        [x, y, z, copies(a), guarded(b), counted(a), is_same as u32]
            .iter()
            .fold(0, |sum, n| sum.rotate_left(3) ^ n)
    }
}
