//! `size_of` knows a type parameter once it is given.

#[ferroshade_ui_tests::differential]
mod subject {
    fn width<T>(_: T) -> u32 {
        size_of::<T>() as u32 * 8
    }

    pub fn scalar(a: u32, b: u32) -> u32 {
        a >> (b % width(a))
    }

    fn layout<T, const N: usize>(all: &[T; N]) -> u32 {
        (size_of_val(all) * 10 + align_of::<T>()) as u32
    }

    pub fn arrays(a: u32, b: u32) -> [u32; 3] {
        [
            layout(&[a < b; 3]),
            layout(&[[a; 2]; 5]),
            layout(&[(); 4]) + b % 2,
        ]
    }
}
