//! A reference that is chosen at run time can lie deep within arrays.

#[ferroshade_ui_tests::differential]
mod subject {
    pub fn case(a: u32, b: u32) -> u32 {
        let (mut cells, mut spare) = ([[[[[[0; 2]; 1]; 2]; 1]; 2]; 2], 0);
        let bit = |n: u32| (a >> n & 1) as usize;
        let target = match b % 3 {
            0 => &mut spare,
            _ => &mut cells[bit(0)][bit(1)][0][bit(2)][0][bit(3)],
        };
        *target = 1;
        let flat = cells.as_flattened().as_flattened().as_flattened();
        let mut all = flat.as_flattened().as_flattened().iter();
        all.position(|&cell| cell == 1).map_or(99, |at| at as u32) + spare
    }
}
