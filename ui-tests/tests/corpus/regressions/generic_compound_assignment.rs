//! In generic code `+=` evaluates its left side first, even for a number.

#[ferroshade_ui_tests::differential]
mod subject {
    use core::ops::AddAssign;

    fn next(cursor: &mut usize) -> usize {
        *cursor += 1;
        *cursor - 1
    }

    fn add_neighbour<T: AddAssign + Copy>(items: &mut [T; 2], from: [T; 2]) {
        let mut cursor = 0;
        items[next(&mut cursor)] += from[next(&mut cursor)];
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let (mut generic, mut plain, mut cursor) = ([a % 50, b % 50], [a % 50, b % 50], 0);
        add_neighbour(&mut generic, [1, 2]);
        plain[next(&mut cursor)] += [1, 2][next(&mut cursor)];
        generic.iter().chain(&plain).fold(0, |all, n| all * 100 + n)
    }
}
