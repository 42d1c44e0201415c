// More modules of `support`. A shader gets only those that its program names.

pub mod bounds {
    pub struct Inner(pub u32);
    impl Inner {
        pub fn get(&self) -> u32 {
            self.0
        }
        pub fn show(&self) -> u32 {
            !self.0
        }
    }

    /// Its methods hide those of what it holds, where their bounds are met.
    pub struct Wrapper<T>(pub T);
    impl<T: Copy> Wrapper<T> {
        pub fn get(&self) -> u32 {
            1
        }
    }
    impl<T: core::fmt::Debug> Wrapper<T> {
        pub fn show(&self) -> u32 {
            2
        }
    }
    impl<T> core::ops::Deref for Wrapper<T> {
        type Target = T;
        fn deref(&self) -> &T {
            &self.0
        }
    }
}

pub mod copies {
    /// Counts how many clones it is from the original.
    pub struct Generation(pub u32);
    impl Clone for Generation {
        fn clone(&self) -> Self {
            Generation(self.0.wrapping_add(1))
        }
    }

    pub fn twice<R>(f: impl FnOnce() -> R + Copy) -> R {
        f();
        f()
    }

    pub fn in_a_loop(f: impl FnOnce() -> u32 + Copy, count: u32) -> u32 {
        let mut sum = 0;
        for _ in 0..count {
            sum = f().wrapping_add(sum);
        }
        sum
    }
}

pub mod macros {
    macro_rules! second {
        ($first:expr, $second:expr) => {
            ($first, $second).1
        };
    }
    pub(crate) use second;
}

pub mod names {
    #[allow(non_upper_case_globals)]
    pub const one: u32 = 1;

    pub fn scramble(x: u32) -> u32 {
        x ^ 1
    }
}

pub mod resources {
    pub use ferroshade::prelude::{
        Atomic, Vec2u, atomic_add, atomic_and, atomic_compare_exchange_weak, atomic_exchange,
        atomic_load, atomic_max, atomic_min, atomic_or, atomic_store, atomic_sub, atomic_xor,
        storage_barrier, texture_barrier, workgroup_barrier, workgroup_uniform_load,
    };
    use ferroshade::prelude::{R32Uint, ReadWrite, Texture2d, TextureStorage2d, Vec4u};

    pub type Counter = Atomic<u32>;
    pub type Image = Texture2d<u32>;
    pub type Canvas = TextureStorage2d<R32Uint, ReadWrite>;
    pub type Settings = (u32, [u32; 3], Option<i32>);

    /// The two texels of a canvas that belong to one invocation.
    pub struct Sheet<'a> {
        pub canvas: &'a Canvas,
        pub row: u32,
    }

    impl Sheet<'_> {
        pub fn get(&self, column: u32) -> u32 {
            self.canvas.load(Vec2u::new(column % 2, self.row)).x
        }
        pub fn put(&self, column: u32, word: u32) {
            let place = Vec2u::new(column % 2, self.row);
            self.canvas.store(place, Vec4u::splat(word));
        }
        /// The first texel of a neighbour.
        pub fn beside(&self) -> u32 {
            self.canvas.load(Vec2u::new(0, self.row ^ 1)).x
        }
    }
}

pub mod tables {
    pub const fn filled<const N: usize>(mut word: u32) -> [u32; N] {
        let (mut table, mut i) = ([0; N], 0);
        while i < N {
            word = word.wrapping_mul(0x9e37_79b1).rotate_left(5) ^ 1;
            table[i] = word;
            i += 1;
        }
        table
    }

    /// It calls itself, as only a constant may, and never ends for 0.
    pub const fn steps(n: u32) -> u32 {
        match n {
            1 => 0,
            _ if n % 2 == 0 => 1 + steps(n / 2),
            _ => 1 + steps(3 * n + 1),
        }
    }
}

pub mod team {
    /// Gives the `value` of the opposite invocation.
    pub fn pass<T: Copy>(value: &T, lane: usize, tile: &mut [T; 4], meet: impl Fn()) -> T {
        tile[lane] = *value;
        meet();
        let opposite = tile[3 - lane];
        meet();
        opposite
    }

    pub fn reduce<T: Copy>(
        tile: &mut [T],
        lane: usize,
        meet: impl Fn(),
        mut combine: impl FnMut(T, T) -> T,
    ) -> T {
        for stride in [2, 1] {
            meet();
            if lane < stride {
                tile[lane] = combine(tile[lane], tile[lane + stride]);
            }
        }
        meet();
        let result = tile[0];
        meet();
        result
    }
}

pub mod tracked {
    use core::ops::{Deref, DerefMut, Index, IndexMut};

    /// Counts the calls of `deref_mut`.
    pub struct Tracked<T> {
        value: T,
        pub writes: u32,
    }
    impl<T> Tracked<T> {
        pub fn new(value: T) -> Self {
            Tracked { value, writes: 0 }
        }
    }
    impl<T> Deref for Tracked<T> {
        type Target = T;
        fn deref(&self) -> &T {
            &self.value
        }
    }
    impl<T> DerefMut for Tracked<T> {
        fn deref_mut(&mut self) -> &mut T {
            self.writes += 1;
            &mut self.value
        }
    }

    /// Counts the calls of `index_mut`.
    pub struct Row<T> {
        items: [T; 1],
        pub writes: u32,
    }
    impl<T> Row<T> {
        pub fn new(items: [T; 1]) -> Self {
            Row { items, writes: 0 }
        }
    }
    impl<T> Index<usize> for Row<T> {
        type Output = T;
        fn index(&self, index: usize) -> &T {
            &self.items[index]
        }
    }
    impl<T> IndexMut<usize> for Row<T> {
        fn index_mut(&mut self, index: usize) -> &mut T {
            self.writes += 1;
            &mut self.items[index]
        }
    }
}

pub mod weights {
    pub trait Weigh {
        fn weigh(self) -> u32;
    }
    impl Weigh for u32 {
        fn weigh(self) -> u32 {
            self
        }
    }
    impl<T> Weigh for &T {
        fn weigh(self) -> u32 {
            2
        }
    }
}
