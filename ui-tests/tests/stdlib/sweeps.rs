//! The macro for tests with many inputs, which run with the device's own 64-bit integers and without.

use std::fmt::Debug;
use std::sync::OnceLock;

use ferroshade::{Data, Error, Gpu, StorageBuffer, UniformBuffer, wgpu};

/// How many random inputs an operation is tried on.
pub const RANDOM: usize = 1_000_000;

/// Asks for a hash of all the expressions of a case, in place of the bits of one.
pub const ALL: u32 = u32::MAX;

/// A shader module, and a test for each case in it.
///
/// A case is `name(x, y, z: Type) in inputs, ulps; { statements } [expression, ..]`. With no `ulps`
/// to spare each expression must have rustc's bits, and otherwise be an `f64` that near to rustc's.
macro_rules! sweeps {
    (
        mod $module:ident { $($item:tt)* }
        $(
            $case:ident($x:ident, $y:ident, $z:ident: $Input:ident) in $inputs:expr, $ulps:expr;
            { $($setup:tt)* } [$($check:expr),* $(,)?]
        )*
    ) => {
        mod $module {
            #[allow(dead_code, unused_assignments, unused_imports, unused_variables)]
            #[ferroshade::shader]
            pub mod shader {
                /// A scalar is its own bits, but that all NaNs are one. Anything else is a hash.
                pub trait Bits {
                    fn bits(self) -> u64;
                }

                pub fn mix(hash: u64, bits: u64) -> u64 {
                    (hash << 9 | hash >> 55).wrapping_add(hash >> 3) ^ bits
                }

                impl Bits for bool { fn bits(self) -> u64 { self as u64 } }
                impl Bits for char { fn bits(self) -> u64 { self as u64 } }
                impl Bits for u8 { fn bits(self) -> u64 { self as u64 } }
                impl Bits for i8 { fn bits(self) -> u64 { self as u64 } }
                impl Bits for u16 { fn bits(self) -> u64 { self as u64 } }
                impl Bits for i16 { fn bits(self) -> u64 { self as u64 } }
                impl Bits for u32 { fn bits(self) -> u64 { self as u64 } }
                impl Bits for i32 { fn bits(self) -> u64 { self as u64 } }
                impl Bits for u64 { fn bits(self) -> u64 { self } }
                impl Bits for i64 { fn bits(self) -> u64 { self as u64 } }
                impl Bits for u128 { fn bits(self) -> u64 { mix((self >> 64) as u64, self as u64) } }
                impl Bits for i128 { fn bits(self) -> u64 { (self as u128).bits() } }
                impl Bits for core::cmp::Ordering { fn bits(self) -> u64 { self as u64 } }
                impl Bits for f32 {
                    fn bits(self) -> u64 { if self.is_nan() { !0 } else { self.to_bits() as u64 } }
                }
                impl Bits for f64 {
                    fn bits(self) -> u64 { if self.is_nan() { !0 } else { self.to_bits() } }
                }
                impl<T: Bits> Bits for Option<T> {
                    fn bits(self) -> u64 {
                        match self {
                            Some(value) => mix(1, value.bits()),
                            None => 0,
                        }
                    }
                }
                impl<A: Bits, B: Bits> Bits for (A, B) {
                    fn bits(self) -> u64 { mix(self.0.bits(), self.1.bits()) }
                }

                $($item)*

                $(
                    pub mod $case {
                        use super::*;

                        pub fn bits([$x, $y, $z]: [$Input; 3], only: u32) -> u64 {
                            let (mut hash, mut at) = (0, 0);
                            $($setup)*
                            $(
                                if only == at || only == u32::MAX {
                                    hash = mix(hash, Bits::bits($check));
                                }
                                at += 1;
                            )*
                            hash
                        }

                        #[compute(workgroup_size(64))]
                        pub fn entry(
                            #[builtin(global_invocation_index)] i: usize,
                            #[uniform] only: &u32,
                            #[storage] inputs: &[[$Input; 3]],
                            #[storage] out: &mut [u64],
                        ) {
                            if let Some(out) = out.get_mut(i) {
                                *out = bits(inputs[i], *only);
                            }
                        }
                    }
                )*
            }

            $(
                #[test]
                fn $case() -> Result<(), ferroshade::Error> {
                    use shader::$case::{bits, entry};
                    #[allow(unused_imports)]
                    use super::*;
                    ferroshade_ui_tests::tint::assert_accepts(entry::WGSL_WEB);
                    let case = crate::sweeps::Sweep {
                        inputs: $inputs,
                        expressions: &[$(stringify!($check)),*],
                        oracle: bits,
                        ulps: $ulps,
                    };
                    case.assert_agrees(|gpu, only, inputs, out| {
                        let count = out.len();
                        entry::pipeline(gpu)?.run(entry::Bindings { only, inputs, out }, count)
                    })
                }
            )*
        }
    };
}

/// The default device, and one with no optional feature if that has 64-bit integers.
fn devices() -> &'static [Gpu] {
    static DEVICES: OnceLock<Vec<Gpu>> = OnceLock::new();
    DEVICES.get_or_init(|| {
        let gpu = Gpu::new().expect("the tests need an adapter");
        let plain = gpu
            .features()
            .contains(wgpu::Features::SHADER_INT64)
            .then(|| {
                let request = gpu.adapter().unwrap().request_device(&Default::default());
                let (device, queue) = pollster::block_on(request).unwrap();
                Gpu::from_device(device, queue)
            });
        [gpu].into_iter().chain(plain).collect()
    })
}

pub struct Sweep<T> {
    pub inputs: Vec<[T; 3]>,
    pub expressions: &'static [&'static str],
    pub oracle: fn([T; 3], u32) -> u64,
    pub ulps: u64,
}

impl<T: Data + Copy + Debug> Sweep<T> {
    pub fn assert_agrees(
        &self,
        run: impl Fn(
            &Gpu,
            &UniformBuffer<u32>,
            &StorageBuffer<[[T; 3]]>,
            &mut StorageBuffer<[u64]>,
        ) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let buffers = devices().iter().map(|gpu| gpu.storage(&self.inputs));
        let buffers = buffers.collect::<Result<Vec<_>, _>>()?;
        let problems = |only: u32| {
            let expected = self.inputs.iter().map(|&input| (self.oracle)(input, only));
            let (expected, mut problems): (Vec<u64>, _) = (expected.collect(), String::new());
            for (gpu, inputs) in devices().iter().zip(&buffers) {
                let mut out = gpu.storage_zeroed(self.inputs.len())?;
                run(gpu, &gpu.uniform(&only)?, inputs, &mut out)?;
                problems.extend(self.compare(gpu, only, &expected, &out.read()?));
            }
            Ok::<_, Error>(problems)
        };
        let together = if self.ulps == 0 {
            Some(problems(ALL)?)
        } else {
            None
        };
        if together.as_ref().is_some_and(String::is_empty) {
            return Ok(());
        }
        let each = (0..self.expressions.len() as u32).map(problems);
        let all = together.unwrap_or_default() + &each.collect::<Result<String, _>>()?;
        assert!(all.is_empty(), "\n{all}");
        Ok(())
    }

    fn compare(&self, gpu: &Gpu, only: u32, expected: &[u64], got: &[u64]) -> Option<String> {
        let mut wrong = (0..got.len()).filter(|&i| got[i].abs_diff(expected[i]) > self.ulps);
        let i = wrong.next()?;
        Some(format!(
            "`{}` for {:?}: rustc gives {:#x}, the GPU {:#x} ({} inputs differ; native integers: {})\n",
            self.expressions.get(only as usize).unwrap_or(&"all"),
            self.inputs[i],
            expected[i],
            got[i],
            1 + wrong.count(),
            gpu.features().contains(wgpu::Features::SHADER_INT64),
        ))
    }
}

/// Every pair of `edges`, each with a third one, and then [`RANDOM`] triples from `random`.
pub fn inputs<T: Copy>(edges: &[T], random: impl Fn(&mut fastrand::Rng) -> [T; 3]) -> Vec<[T; 3]> {
    let mut rng = fastrand::Rng::with_seed(edges.len() as u64);
    let pairs = edges
        .iter()
        .flat_map(|&x| edges.iter().map(move |&y| (x, y)));
    let mut all: Vec<_> = pairs
        .map(|(x, y)| [x, y, edges[rng.usize(..edges.len())]])
        .collect();
    all.extend((0..RANDOM).map(|_| random(&mut rng)));
    all
}

/// `width` random bits. Half the time they are runs of ones and zeros, along which carries travel.
pub fn random_bits(rng: &mut fastrand::Rng, width: u32) -> u128 {
    let (choice, ones) = (rng.u64(..), u128::MAX >> (128 - width));
    let run = |at: u32| ones >> ((choice >> at) as u32 % 256 % width);
    let bits = match choice % 4 {
        0 => rng.u128(..),
        1 => rng.u128(..) & run(8),
        _ => run(8) ^ run(16) ^ run(24) ^ run(32) ^ u128::from(choice >> 62),
    };
    (if choice & 4 == 0 { bits } else { !bits }) & ones
}
