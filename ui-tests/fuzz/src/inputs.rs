//! What every program is given, under rustc and on the GPU.

use ferroshade_ui_tests::Input;

/// How many invocations a workgroup has, in a program that uses resources.
pub const LANES: usize = 4;

/// The words of the uniform buffer, which holds a `(u32, [u32; 3], Option<i32>)`.
pub const UNIFORM: [u32; 8] = [1, 7, 0xffff_fff2, 65537, 1, 0xffff_fffd, 0, 0];

/// The words of the read-only buffer.
pub const TABLE: [u32; 5] = [3, 0x8000_0001, 0, 100, 2];

/// Three rows of four texels. The first image has all of them, and the second the last two.
pub fn texels() -> [u32; 48] {
    std::array::from_fn(|at| (at as u32).wrapping_mul(0x9e37_79b1) >> (at % 3 * 14))
}

/// A seventh of the inputs of the other tests, made up to whole workgroups.
pub fn pairs() -> Vec<[u32; 2]> {
    let count = u32::pairs().len().div_ceil(7).next_multiple_of(LANES);
    let all = u32::pairs().into_iter().cycle();
    all.step_by(7).take(count).collect()
}

/// Whether `program` uses resources, and so runs in workgroups of [`LANES`].
pub fn uses_resources(program: &str) -> bool {
    program.contains("resources::")
}
