//! Casts, shifts and divisions at their limits, on constants and on run-time values.

#[ferroshade_ui_tests::differential]
mod subject {
    #[derive(Clone, Copy)]
    enum Level {
        Low = -2,
        Middle,
        High = i32::MAX as isize,
    }

    fn divide(x: i32, y: i32) -> i32 {
        if y == 0 || (x == i32::MIN && y == -1) {
            7
        } else {
            x / y + x % y
        }
    }
    fn shift(x: u32, by: u32) -> u32 {
        if by < 32 { x << by } else { 1 }
    }
    fn element(items: &[i32; 2], i: usize) -> i32 {
        if i < items.len() { items[i] } else { -1 }
    }
    fn reciprocal(x: f32) -> f32 {
        if x == 0.0 { 9.0 } else { 1.0 / x }
    }

    pub fn guarded_constants(a: i32, b: i32) -> [i32; 8] {
        [
            divide(a, 0),
            divide(i32::MIN, -1),
            divide(a, b),
            shift(a as u32, 40) as i32,
            shift(u32::MAX, 4) as i32,
            element(&[a, b], 5),
            reciprocal(0.0) as i32,
            a.wrapping_shr(33) ^ 1i32.wrapping_shl(b as u32),
        ]
    }

    pub fn casts(a: i32, b: i32) -> [i32; 9] {
        let level = [Level::Low, Level::Middle, Level::High][b.rem_euclid(3) as usize];
        let scaled = (a >> 8) as f32 * 1024.0;
        [
            level as i32,
            level as u32 as i32 >> 1,
            scaled as i32,
            scaled as u32 as i32,
            -scaled as u32 as i32,
            (a < b) as i32 - (b as u32 > a as u32) as i32,
            (a >> (b & 31)) ^ (a as u32 >> (b & 31)) as i32,
            -2147483648 / (b | 1).saturating_abs(),
            (a as isize / 3 % 1000) as i32 + 4e9f32 as u32 as i32,
        ]
    }

    pub fn ranges_at_the_ends(a: u32, b: u32) -> [u32; 4] {
        let near = u32::MAX - a % 4;
        let up = (near..=u32::MAX).fold(0u32, |sum, x| sum.wrapping_add(x));
        let down = (i32::MIN..=i32::MIN + (b % 4) as i32)
            .rev()
            .step_by(2)
            .count();
        let mut strides = 0;
        for x in (a..b).step_by(1 << 30) {
            strides ^= x;
        }
        let mut range = a % 4..=b % 4;
        let ends = range.next().unwrap_or(8) * 10 + range.next_back().unwrap_or(9);
        [
            up,
            down as u32,
            strides,
            ends + 100 * range.is_empty() as u32,
        ]
    }
}
