//! Slices seen as arrays, and arrays seen as slices.

#[ferroshade_ui_tests::differential]
mod subject {
    fn total(values: &[u32]) -> u32 {
        values.iter().fold(0, |sum: u32, &value| {
            sum.wrapping_mul(31).wrapping_add(value)
        })
    }

    fn rotate(triple: &mut [u32; 3]) {
        *triple = [triple[1], triple[2], triple[0]];
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let mut grid = [[a, 1, 2], [3, b, 5], [6, 7, a ^ b], [9, 10, 11]];
        let flat = grid.as_flattened_mut();
        flat[(a % 12) as usize] ^= u8::MAX as u32;
        let start = (b % 12) as usize;
        if let Some(triple) = flat[start..].first_chunk_mut() {
            rotate(triple);
        }
        let (pairs, rest) = flat[start..].as_chunks_mut::<2>();
        for [x, y] in pairs {
            std::mem::swap(x, y);
        }
        let mut hash = total(rest);
        let mut remaining: &[u32] = flat;
        while let Some((&[p, q, r, s, t], after)) = remaining.split_first_chunk() {
            hash = total(&[hash, p, q, r, s, t]);
            remaining = after;
        }
        let (front, fours) = flat[start..].as_rchunks::<4>();
        hash ^= total(front) ^ total(fours.as_flattened());
        for [x, y] in flat.array_windows().rev().take(3) {
            hash = total(&[hash, *x, *y]);
        }
        let last: Result<&[u32; 2], _> = flat[start.min(10)..].try_into();
        hash ^= last.map_or(1, |pair| total(pair));
        let [_, middle @ ..] = &mut grid;
        middle[(a % 3) as usize] = [hash, 0, i16::MIN as u32];
        std::slice::from_mut(&mut hash).fill(b);
        let chosen: &[u32; 3] = if a < b {
            &grid[2]
        } else {
            grid.as_flattened().last_chunk().unwrap()
        };
        total(grid.as_flattened()) ^ total(chosen) ^ total(std::array::from_ref(&hash))
    }
}
