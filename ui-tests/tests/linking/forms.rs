//! Forms of Rust that published crates are made of, in plain code.

mod macros {
    #![macro_use]

    macro_rules! checked {
        ($($ty:ty),*) => {$(
            fn narrow(x: u32) -> $ty {
                debug_assert_eq!(x as $ty as u32, x % 256, "of {}", x);
                x as $ty
            }
        )*};
    }

    // What follows the rules is no part of them: }
    macro_rules! twice {
        ($x:expr) => {
            $x.wrapping_mul(2)
        };
    }

    /// Nor is this.
    pub const ONE: u32 = 1;
}

checked!(u8);

fn with_macros(a: u32, b: u32) -> u32 {
    twice!(a) ^ u32::from(narrow(b)) ^ macros::ONE
}

trait Storage {
    type Of<T: Copy>: AsRef<[T]>;
    fn fill<T: Copy>(value: T) -> Self::Of<T>;
}

struct Inline<const N: usize>;

impl<const N: usize> Storage for Inline<N> {
    type Of<T: Copy> = [T; N];
    fn fill<T: Copy>(value: T) -> [T; N] {
        [value; N]
    }
}

struct Pair<S: Storage>(S::Of<u8>, <S as Storage>::Of<u32>);

fn bytes_in<S: Storage>(pair: &Pair<S>, count: usize) -> usize {
    size_of_val(pair.0.as_ref()) + size_of_val(&pair.1.as_ref()[..count])
}

fn with_generic_associated_types(a: u32, b: u32) -> u32 {
    let pair = Pair::<Inline<3>>(Inline::fill(a as u8), Inline::fill(b));
    u32::from(pair.0[2]) + pair.1[1] % 7 + 1000 * bytes_in(&pair, a as usize % 4) as u32
}

const fn bits<T>() -> usize {
    8 * size_of::<T>()
}

fn state(seed: u32) -> [u32; 2] {
    match seed {
        0 => state(0x9e37),
        _ if bits::<u32>() > 32 => state(seed >> 1),
        _ => [seed, seed.rotate_left(9)],
    }
}

fn with_recursion_on_paper(a: u32, b: u32) -> [u32; 2] {
    state(a & b)
}

struct Digest<'a> {
    seed: &'a u32,
    table: [u32; 64],
}

const DIGEST: Digest<'_> = Digest {
    seed: &77,
    table: {
        let (mut table, mut i) = ([0; 64], 0);
        while i < 64 {
            (table[i], i) = (i as u32 * 31 % 101, i + 1);
        }
        table
    },
};

impl Digest<'_> {
    fn of(&self, x: u32) -> u32 {
        self.table[x as usize % 64] + self.seed
    }

    fn changed(mut self, x: u32) -> u32 {
        self.table[x as usize % 64] = 5;
        self.of(3)
    }
}

fn with_a_table_beside_a_reference(a: u32, b: u32) -> [u32; 3] {
    [DIGEST.of(a), DIGEST.changed(b), DIGEST.of(3)]
}

trait Draw<T> {
    fn draw(&self, seed: u32) -> T;
}

struct Dice;

impl Draw<u32> for Dice {
    fn draw(&self, seed: u32) -> u32 {
        seed % 6
    }
}

macro_rules! tuples {
    ($(($($T:ident)*))*) => {$(
        impl<$($T),*> Draw<($($T,)*)> for Dice where $(Dice: Draw<$T>,)* {
            fn draw(&self, seed: u32) -> ($($T,)*) {
                ($(Draw::<$T>::draw(self, seed / 7),)*)
            }
        }
    )*};
}

tuples!((A)(A B)(A B C));

fn drawn<T>(seed: u32) -> T
where
    Dice: Draw<T>,
{
    Dice.draw(seed)
}

fn with_a_type_that_is_inferred_late(a: u32, b: u32) -> u32 {
    let (one, pair) = (drawn(a), drawn(b));
    let (first, second): (u32, u32) = pair;
    u32::max(one, first) + second
}

ferroshade_ui_tests::agree! {
    with_a_type_that_is_inferred_late(u32) -> u32;
    with_macros(u32) -> u32;
    with_generic_associated_types(u32) -> u32;
    with_recursion_on_paper(u32) -> [u32; 2];
    with_a_table_beside_a_reference(u32) -> [u32; 3];
}
