//! Arrays of different lengths, and a sub-range, passed as `&[u32]` and `&mut [u32]`.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    fn checksum(values: &[u32]) -> u32 {
        let mut sum = values.len() as u32;
        for value in values {
            sum = sum * 3 + value;
        }
        sum
    }

    fn prefix_sums(values: &mut [u32]) {
        for i in 1..values.len() {
            values[i] += values[i - 1];
        }
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let mut long = [a % 10, 2, b % 10, 4, 5];
        prefix_sums(&mut long);
        checksum(&long) + checksum(&[b % 7, 1]) + checksum(&long[1..4])
    }
}
