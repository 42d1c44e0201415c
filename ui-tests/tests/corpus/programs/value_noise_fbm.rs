//! Fractal value noise over a PCG-style integer hash.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    const OCTAVES: u32 = 4;

    fn pcg(seed: u32) -> u32 {
        let state = seed.wrapping_mul(747_796_405).wrapping_add(2_891_336_453);
        let word = (state ^ (state >> ((state >> 28) + 4))).wrapping_mul(277_803_737);
        word ^ (word >> 22)
    }

    /// A repeatable value in 0..1 for one lattice point.
    fn lattice(column: i32, row: i32, layer: u32) -> f32 {
        let hash = pcg(column as u32 ^ pcg(row as u32 ^ pcg(layer)));
        (hash >> 8) as f32 / (1 << 24) as f32
    }

    fn ease(t: f32) -> f32 {
        t * t * (3.0 - 2.0 * t)
    }

    fn lerp(from: f32, to: f32, t: f32) -> f32 {
        from + (to - from) * t
    }

    fn split(coordinate: f32) -> (i32, f32) {
        let cell = coordinate.floor();
        (cell as i32, ease(coordinate - cell))
    }

    fn noise(x: f32, y: f32, layer: u32) -> f32 {
        let (column, u) = split(x);
        let (row, v) = split(y);
        let along = |row| {
            lerp(
                lattice(column, row, layer),
                lattice(column + 1, row, layer),
                u,
            )
        };
        lerp(along(row), along(row + 1), v)
    }

    pub fn case(x: f32, y: f32) -> f32 {
        let mut sum = 0.0;
        let mut amplitude = 0.5;
        let mut frequency = 1.0;
        for octave in 0..OCTAVES {
            sum += amplitude * noise(x * frequency, y * frequency, octave);
            amplitude *= 0.5;
            frequency *= 2.0;
        }
        sum
    }
}
