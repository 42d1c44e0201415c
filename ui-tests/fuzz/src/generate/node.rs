//! The source of randomness: a tree of seeds.

/// One place in a program's tree. What is generated there depends on this and on the scope, but
/// not on how many choices were made before, so a change to one subtree leaves the others alone.
#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub seed: u64,
    /// Roughly how many nodes may stand below this one. At 0 it is a leaf.
    pub size: u32,
}

/// The index that `name` stands for.
pub fn key(name: impl AsRef<[u8]>) -> u64 {
    let add = |key: u64, &byte: &u8| key.wrapping_mul(257).wrapping_add(byte.into());
    name.as_ref().iter().fold(0, add)
}

impl Node {
    /// An independent node of the same size, one for each `name`.
    pub fn at(self, name: impl AsRef<[u8]>) -> Node {
        self.nth(key(name))
    }

    /// An independent node of the same size, one for each `index`.
    pub fn nth(self, index: u64) -> Node {
        let mut seed =
            self.seed.rotate_left(17) ^ index.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        for _ in 0..3 {
            seed = (seed ^ seed >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93);
        }
        Node { seed, ..self }
    }

    pub fn sized(self, size: u32) -> Node {
        Node { size, ..self }
    }

    pub fn below(self, limit: usize) -> usize {
        (self.seed >> 32) as usize % limit
    }

    pub fn one_in(self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    pub fn pick<T: Clone>(self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    /// A rank in a weighted draw, which the lowest wins. Unlike an index into a list, the winner
    /// stays the same when a loser is taken away.
    pub fn rank(self, weight: u32) -> u64 {
        let uniform = ((self.seed >> 11) + 1) as f64 / (1u64 << 53) as f64;
        (-uniform.ln() / f64::from(weight) * 1e12) as u64
    }
}
