//! Array patterns with literals, `..` and a bound rest.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let digits = [a % 3, b % 3, a / 3 % 3, b / 3 % 3];
        let [head, tail @ ..] = digits;
        let shape = match digits {
            [0, 0, ..] => 1,
            [first, .., last] if first == last => 2 + first,
            [_, middle, 1, _] => 5 + middle,
            _ => 9,
        };
        shape * 100 + head * 10 + tail[2]
    }
}
