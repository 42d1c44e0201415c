//! A `rest @ ..` that is bound by reference is a part of its array, and never a copy.

#[ferroshade_ui_tests::differential]
mod subject {
    pub fn kept(a: u32, b: u32) -> u32 {
        let rows = [[1, a, 2], [3, b, 4], [0, 5, 5]];
        let smallest = rows.iter().map(|[_, rest @ ..]| rest).min().unwrap();
        smallest[1]
    }

    pub fn of_references(a: u32, b: u32) -> u32 {
        let (c, d) = (a ^ b, 7);
        let mut rows = [[&a, &b, &c], [&c, &d, &a]];
        let [_, rest @ ..] = &mut rows[b as usize & 1];
        rest.swap(0, 1);
        let largest = rows.iter().map(|[front @ .., _]| front).max().unwrap();
        largest[0] ^ largest[1].rotate_left(7)
    }

    fn tail([_, rest @ ..]: &[[u32; 2]; 3]) -> &[[u32; 2]; 2] {
        rest
    }

    pub fn of_rows(a: u32, b: u32) -> u32 {
        let blocks = [[[1, a], [2, b], [3, 4]], [[b, 5], [a, 6], [7, 8]]];
        let mut kept = [tail(&blocks[0]); 2];
        for (slot, block) in kept.iter_mut().zip(&blocks) {
            *slot = tail(block);
        }
        kept[a as usize & 1][0][b as usize & 1]
    }

    pub fn long(a: u32, b: u32) -> u32 {
        let mut all = [[1; 2]; 24];
        all[a as usize % 24] = [b, a];
        let [_, mut copy @ ..] = all;
        copy[3][0] ^= a;
        let [front @ .., _] = &mut all;
        *front = copy;
        let end = *all.last_chunk::<20>().unwrap();
        all[b as usize % 24][0] ^ end[a as usize % 20][1]
    }
}
