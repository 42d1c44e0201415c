//! What `f64` costs: against the same loop in `f32`, and against a device's own `f64`.

use ferroshade::prelude::*;

use super::{Kernel, Output, floats, native_text, storage};

/// Enough that the cost of a dispatch does not flatter the ratios.
const LEN: u32 = 1 << 12;

/// A loop that repeats one step, in Rust on `f64`, and in WGSL on `f32` and on `f64`.
macro_rules! steps {
    ($($entry:ident $name:literal: |$x:ident, $c:ident| $step:expr, $wgsl:literal, $is_native:literal;)*) => {
        #[shader]
        mod shaders {$(
            #[compute(workgroup_size(64))]
            pub fn $entry(
                #[builtin(global_invocation_index)] i: usize,
                #[storage] input: &[f32],
                #[storage] out: &mut [f32],
            ) {
                let $c = f64::from(input[i]);
                out[i] = (0..1024).fold($c, |$x, _| $step) as f32;
            }
        )*}

        /// Ours is the text that the runtime would choose.
        pub(super) fn kernels(has_int64: bool, has_f64: bool) -> Vec<Kernel> {
            let mut kernels = Vec::new();
            $(
                let (portable, native) = (shaders::$entry::WGSL, native_text(shaders::$entry::ENTRY));
                let (single, double) = (by_hand!("f32", $wgsl), concat!("enable wgpu_f64;\n", by_hand!("f64", $wgsl)));
                kernels.push(kernel(concat!($name, " in words : f32"), portable, single));
                if has_int64 {
                    kernels.push(kernel(concat!($name, " in u64 : f32"), native, single));
                }
                if has_f64 && $is_native {
                    let ours = if has_int64 { native } else { portable };
                    kernels.push(kernel(concat!($name, " : native f64"), ours, double));
                }
            )*
            kernels
        }
    };
}

macro_rules! by_hand {
    ($float:literal, $step:literal) => {
        concat!(
            "alias Float = ",
            $float,
            ";\n",
            "fn next(x: Float, c: Float) -> Float { return ",
            $step,
            "; }\n",
            include_str!("doubles.wgsl"),
        )
    };
}

steps! {
    product "x * a + c": |x, c| x * 0.75 + c, "x * 0.75 + c", true;
    quotient "c / (x + a)": |x, c| c / (x + 1.0), "c / (x + 1.0)", true;
    root "sqrt(x + c)": |x, c| (x + c).sqrt(), "sqrt(x + c)", true;
    exponential "exp(-x) * c": |x, c| (-x).exp() * c, "exp(-x) * c", false;
    cosine "cos(x) * c": |x, c| x.cos() * c, "cos(x) * c", false;
}

fn kernel(name: &'static str, ours: &'static str, by_hand: &'static str) -> Kernel {
    Kernel {
        name,
        ours,
        by_hand,
        inputs: vec![storage(&floats(LEN))],
        output: Output::Floats(vec![0.0; LEN as usize]),
        workgroups: [LEN / 64, 1],
    }
}
