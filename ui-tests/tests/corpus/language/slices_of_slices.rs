//! Sub-slices of sub-slices, splits, and arrays whose elements are slices.

#[ferroshade_ui_tests::differential]
mod subject {
    fn fill(a: u32, b: u32) -> [u32; 12] {
        core::array::from_fn(|i| (a.rotate_left(i as u32 * 3) ^ b.wrapping_mul(i as u32)) % 100)
    }

    fn middle<T>(items: &mut [T]) -> &mut [T] {
        match items {
            [_, inner @ .., _] => inner,
            short => short,
        }
    }

    fn is_palindrome(mut items: &[u32]) -> bool {
        while let [first, rest @ .., last] = items {
            if first % 2 != last % 2 {
                return false;
            }
            items = rest;
        }
        true
    }

    fn total(parts: &[&[u32]]) -> u32 {
        parts
            .iter()
            .zip(1..)
            .map(|(part, weight)| weight * part.iter().sum::<u32>())
            .sum()
    }

    pub fn narrowed(a: u32, b: u32) -> [u32; 12] {
        let mut data = fill(a, b);
        let (low, high) = data.split_at_mut((a % 7 + 2) as usize);
        let inner = &mut middle(high)[..=(b % 2) as usize];
        inner[0] += low[low.len() - 1] * 100;
        middle(middle(low)).reverse();
        if let Some((last, others)) = low.split_last_mut() {
            *last = others.len() as u32;
        }
        data[3..][1..][..2].fill(b % 10);
        data
    }

    pub fn ragged(a: u32, b: u32) -> [u32; 3] {
        let (data, other) = (fill(a, b), [a % 5, b % 5]);
        let (head, tail) = data.split_at((b % 12) as usize);
        let parts: [&[u32]; 4] = [head, &other, &tail[tail.len() / 2..], &[]];
        let from = (a % 4) as usize;
        [
            total(&parts[from..]),
            parts[from].len() as u32,
            is_palindrome(parts[from]) as u32,
        ]
    }

    pub fn chunked(a: u32, b: u32) -> [u32; 12] {
        let mut data = fill(a, b);
        for (i, chunk) in data[1..].chunks_mut((a % 4 + 1) as usize).enumerate().rev() {
            let peak = chunk.windows(2).map(|w| w[0].abs_diff(w[1])).max();
            chunk.rotate_left(i % chunk.len());
            chunk[0] += peak.unwrap_or(7) * 100;
        }
        data
    }

    pub fn consumed_from_the_front(a: u32, b: u32) -> [u32; 12] {
        let mut data = fill(a, b);
        let mut rest = &mut data[..];
        while let Some(&length) = rest.first() {
            let length = (length as usize % 4 + 1).min(rest.len());
            let (record, after) = rest.split_at_mut(length);
            record[length - 1] = record.iter().sum::<u32>() + 1000;
            rest = after;
        }
        data
    }

    pub fn rows(a: u32, b: u32) -> [[u32; 3]; 4] {
        let data = fill(a, b);
        let mut grid = [[0; 3]; 4];
        for (row, source) in grid.iter_mut().zip(data.chunks_exact(3)) {
            row.copy_from_slice(source);
        }
        let (above, below) = grid.split_at_mut((a % 3 + 1) as usize);
        above[0][1..].swap_with_slice(&mut below[below.len() - 1][..2]);
        grid
    }
}
