//! Derivatives and `discard`, which work on the 2×2 quads of a fragment shader.

#[cfg(feature = "prelude")]
use super::cpu::{Grain, Purpose, meet, slopes, width};
use crate::num::Float32;

/// How much `x` changes from one fragment to the next along the x axis.
///
/// The GPU chooses between the coarse and the fine form.
/// For fragment shaders, in uniform control flow.
#[cfg_attr(ferroshade_gpu, intrinsic(dpdx))]
#[track_caller]
#[must_use]
pub fn dpdx<T: Float32>(x: T) -> T {
    slopes("dpdx", x, Grain::Coarse)[0]
}

/// How much `x` changes from one fragment to the next along the x axis.
///
/// The four fragments of a 2×2 quad may share one result.
/// For fragment shaders, in uniform control flow.
#[doc(alias = "dpdxCoarse")]
#[cfg_attr(ferroshade_gpu, intrinsic(dpdxCoarse))]
#[track_caller]
#[must_use]
pub fn dpdx_coarse<T: Float32>(x: T) -> T {
    slopes("dpdx_coarse", x, Grain::Coarse)[0]
}

/// How much `x` changes from one fragment to the next along the x axis.
///
/// Each fragment uses its own row and column of the 2×2 quad.
/// For fragment shaders, in uniform control flow.
#[doc(alias = "dpdxFine")]
#[cfg_attr(ferroshade_gpu, intrinsic(dpdxFine))]
#[track_caller]
#[must_use]
pub fn dpdx_fine<T: Float32>(x: T) -> T {
    slopes("dpdx_fine", x, Grain::Fine)[0]
}

/// How much `x` changes from one fragment to the next along the y axis.
///
/// The GPU chooses between the coarse and the fine form.
/// For fragment shaders, in uniform control flow.
#[cfg_attr(ferroshade_gpu, intrinsic(dpdy))]
#[track_caller]
#[must_use]
pub fn dpdy<T: Float32>(x: T) -> T {
    slopes("dpdy", x, Grain::Coarse)[1]
}

/// How much `x` changes from one fragment to the next along the y axis.
///
/// The four fragments of a 2×2 quad may share one result.
/// For fragment shaders, in uniform control flow.
#[doc(alias = "dpdyCoarse")]
#[cfg_attr(ferroshade_gpu, intrinsic(dpdyCoarse))]
#[track_caller]
#[must_use]
pub fn dpdy_coarse<T: Float32>(x: T) -> T {
    slopes("dpdy_coarse", x, Grain::Coarse)[1]
}

/// How much `x` changes from one fragment to the next along the y axis.
///
/// Each fragment uses its own row and column of the 2×2 quad.
/// For fragment shaders, in uniform control flow.
#[doc(alias = "dpdyFine")]
#[cfg_attr(ferroshade_gpu, intrinsic(dpdyFine))]
#[track_caller]
#[must_use]
pub fn dpdy_fine<T: Float32>(x: T) -> T {
    slopes("dpdy_fine", x, Grain::Fine)[1]
}

/// `abs(dpdx(x)) + abs(dpdy(x))`: roughly how much `x` varies across one fragment.
///
/// The GPU chooses between the coarse and the fine form.
/// For fragment shaders, in uniform control flow.
#[cfg_attr(ferroshade_gpu, intrinsic(fwidth))]
#[track_caller]
#[must_use]
pub fn fwidth<T: Float32>(x: T) -> T {
    width(slopes("fwidth", x, Grain::Coarse))
}

/// `abs(dpdx_coarse(x)) + abs(dpdy_coarse(x))`: roughly how much `x` varies across one fragment.
///
/// The four fragments of a 2×2 quad may share one result.
/// For fragment shaders, in uniform control flow.
#[doc(alias = "fwidthCoarse")]
#[cfg_attr(ferroshade_gpu, intrinsic(fwidthCoarse))]
#[track_caller]
#[must_use]
pub fn fwidth_coarse<T: Float32>(x: T) -> T {
    width(slopes("fwidth_coarse", x, Grain::Coarse))
}

/// `abs(dpdx_fine(x)) + abs(dpdy_fine(x))`: roughly how much `x` varies across one fragment.
///
/// Each fragment uses its own row and column of the 2×2 quad.
/// For fragment shaders, in uniform control flow.
#[doc(alias = "fwidthFine")]
#[cfg_attr(ferroshade_gpu, intrinsic(fwidthFine))]
#[track_caller]
#[must_use]
pub fn fwidth_fine<T: Float32>(x: T) -> T {
    width(slopes("fwidth_fine", x, Grain::Fine))
}

/// Throws the fragment away.
///
/// The invocation goes on as a helper, so that its neighbours still have derivatives, but nothing
/// that it returns or writes from here on has any effect. For fragment shaders.
#[cfg_attr(ferroshade_gpu, intrinsic(discard))]
#[track_caller]
pub fn discard() {
    meet("discard", Purpose::Discard);
}

/// Throws the fragment away, and does not return. So it can end a `let else` or a `match` arm.
///
/// Unlike [`discard`], it leaves no helper behind: take the derivatives that the neighbours need first.
#[track_caller]
pub fn discard_now() -> ! {
    discard();
    panic!(
        "a neighbour needs this fragment after `discard_now`; take derivatives before it, or use `discard`"
    )
}
