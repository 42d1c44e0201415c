//! Whichever case of an or-pattern matches, the arm sees what its guard has bound.

#[ferroshade_ui_tests::differential]
mod subject {
    enum Shape {
        Ball(u32),
        Cube(u32),
        Empty,
    }

    pub fn chain(a: u32, b: u32) -> u32 {
        let shape = match a % 3 {
            0 => Shape::Ball(b),
            1 => Shape::Cube(b),
            _ => Shape::Empty,
        };
        match shape {
            Shape::Ball(size) | Shape::Cube(size)
                if let Some(inner) = size.checked_sub(1)
                    && inner > 0 =>
            {
                inner
            }
            _ => 77,
        }
    }

    pub fn borrowed_in_the_guard(a: u32, b: u32) -> u32 {
        match (a & 3, b & 3) {
            (1, n) | (n, 2)
                if let Some(mut sum) = n.checked_add(a & 0xff)
                    && let target = &mut sum
                    && let (0, k) | (k, _) = (*target & 1, 5)
                    && k > 1 =>
            {
                *target += k;
                sum + n
            }
            _ => 99,
        }
    }

    pub fn declared_apart(a: u32, b: u32) -> u32 {
        let (whole @ [first, rest @ ..], &last): ([u32; 3], &u32);
        (whole, first, rest, last) = ([a, 1, 2], b, [3, a], 4);
        whole[0] ^ first ^ rest[1].rotate_left(last)
    }
}
