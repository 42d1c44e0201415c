//! Insertion sort and binary search over slices of a pseudo-random array.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    const COUNT: usize = 12;

    struct Xorshift(u32);

    impl Xorshift {
        fn next(&mut self) -> u32 {
            self.0 ^= self.0 << 13;
            self.0 ^= self.0 >> 17;
            self.0 ^= self.0 << 5;
            self.0
        }
    }

    fn insertion_sort(values: &mut [u32]) -> u32 {
        let mut swaps = 0;
        for i in 1..values.len() {
            let mut j = i;
            while j > 0 && values[j - 1] > values[j] {
                values.swap(j - 1, j);
                swaps += 1;
                j -= 1;
            }
        }
        swaps
    }

    fn search(values: &[u32], wanted: u32) -> Result<usize, usize> {
        let (mut low, mut high) = (0, values.len());
        while low < high {
            let middle = low + (high - low) / 2;
            if values[middle] == wanted {
                return Ok(middle);
            } else if values[middle] < wanted {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        Err(low)
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let mut random = Xorshift(a | 1);
        let mut values = [0; COUNT];
        for value in &mut values {
            *value = random.next() % 40;
        }
        let swaps = insertion_sort(&mut values);
        let place = match search(&values, b % 40) {
            Ok(index) => 100 + index as u32,
            Err(index) => index as u32,
        };
        swaps * 100_000 + values[COUNT / 2] * 1000 + place
    }
}
