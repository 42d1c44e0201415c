//! Values that the invocations of a subgroup or quad share, in compute and fragment shaders.
//!
//! naga takes an invocation id as `u32` only, so the functions that have one convert it first.

#[cfg(feature = "prelude")]
use super::outside_dispatch;
use crate::num::{AsIndex, Integer, Number};
use crate::vector::Vec4u;

/// The sum of `x` over the active invocations of the subgroup.
#[doc(alias = "subgroupAdd")]
#[cfg_attr(ferroshade_gpu, intrinsic(subgroupAdd))]
#[track_caller]
#[must_use]
pub fn subgroup_add<T: Number>(x: T) -> T {
    let _ = x;
    outside_dispatch("subgroup_add")
}

/// The product of `x` over the active invocations of the subgroup.
#[doc(alias = "subgroupMul")]
#[cfg_attr(ferroshade_gpu, intrinsic(subgroupMul))]
#[track_caller]
#[must_use]
pub fn subgroup_mul<T: Number>(x: T) -> T {
    let _ = x;
    outside_dispatch("subgroup_mul")
}

/// The least `x` among the active invocations of the subgroup.
#[doc(alias = "subgroupMin")]
#[cfg_attr(ferroshade_gpu, intrinsic(subgroupMin))]
#[track_caller]
#[must_use]
pub fn subgroup_min<T: Number>(x: T) -> T {
    let _ = x;
    outside_dispatch("subgroup_min")
}

/// The greatest `x` among the active invocations of the subgroup.
#[doc(alias = "subgroupMax")]
#[cfg_attr(ferroshade_gpu, intrinsic(subgroupMax))]
#[track_caller]
#[must_use]
pub fn subgroup_max<T: Number>(x: T) -> T {
    let _ = x;
    outside_dispatch("subgroup_max")
}

/// The bits of `x` that every active invocation of the subgroup has set.
#[doc(alias = "subgroupAnd")]
#[cfg_attr(ferroshade_gpu, intrinsic(subgroupAnd))]
#[track_caller]
#[must_use]
pub fn subgroup_and<T: Integer>(x: T) -> T {
    let _ = x;
    outside_dispatch("subgroup_and")
}

/// The bits of `x` that some active invocation of the subgroup has set.
#[doc(alias = "subgroupOr")]
#[cfg_attr(ferroshade_gpu, intrinsic(subgroupOr))]
#[track_caller]
#[must_use]
pub fn subgroup_or<T: Integer>(x: T) -> T {
    let _ = x;
    outside_dispatch("subgroup_or")
}

/// The exclusive or of `x` over the active invocations of the subgroup.
#[doc(alias = "subgroupXor")]
#[cfg_attr(ferroshade_gpu, intrinsic(subgroupXor))]
#[track_caller]
#[must_use]
pub fn subgroup_xor<T: Integer>(x: T) -> T {
    let _ = x;
    outside_dispatch("subgroup_xor")
}

/// The sum of `x` over the active invocations before this one in the subgroup: 0 for the first.
#[doc(alias = "subgroupExclusiveAdd")]
#[cfg_attr(ferroshade_gpu, intrinsic(subgroupExclusiveAdd))]
#[track_caller]
#[must_use]
pub fn subgroup_exclusive_add<T: Number>(x: T) -> T {
    let _ = x;
    outside_dispatch("subgroup_exclusive_add")
}

/// The product of `x` over the active invocations before this one in the subgroup: 1 for the first.
#[doc(alias = "subgroupExclusiveMul")]
#[cfg_attr(ferroshade_gpu, intrinsic(subgroupExclusiveMul))]
#[track_caller]
#[must_use]
pub fn subgroup_exclusive_mul<T: Number>(x: T) -> T {
    let _ = x;
    outside_dispatch("subgroup_exclusive_mul")
}

/// The sum of `x` over the active invocations of the subgroup up to and including this one.
#[doc(alias = "subgroupInclusiveAdd")]
#[cfg_attr(ferroshade_gpu, intrinsic(subgroupInclusiveAdd))]
#[track_caller]
#[must_use]
pub fn subgroup_inclusive_add<T: Number>(x: T) -> T {
    let _ = x;
    outside_dispatch("subgroup_inclusive_add")
}

/// The product of `x` over the active invocations of the subgroup up to and including this one.
#[doc(alias = "subgroupInclusiveMul")]
#[cfg_attr(ferroshade_gpu, intrinsic(subgroupInclusiveMul))]
#[track_caller]
#[must_use]
pub fn subgroup_inclusive_mul<T: Number>(x: T) -> T {
    let _ = x;
    outside_dispatch("subgroup_inclusive_mul")
}

/// Whether `condition` holds for every active invocation of the subgroup.
#[doc(alias = "subgroupAll")]
#[cfg_attr(ferroshade_gpu, intrinsic(subgroupAll))]
#[track_caller]
#[must_use]
pub fn subgroup_all(condition: bool) -> bool {
    let _ = condition;
    outside_dispatch("subgroup_all")
}

/// Whether `condition` holds for some active invocation of the subgroup.
#[doc(alias = "subgroupAny")]
#[cfg_attr(ferroshade_gpu, intrinsic(subgroupAny))]
#[track_caller]
#[must_use]
pub fn subgroup_any(condition: bool) -> bool {
    let _ = condition;
    outside_dispatch("subgroup_any")
}

/// A bit for each active invocation of the subgroup for which `condition` holds.
///
/// Invocation `i` has bit `i % 32` of component `i / 32`.
#[doc(alias = "subgroupBallot")]
#[cfg_attr(ferroshade_gpu, intrinsic(subgroupBallot))]
#[track_caller]
#[must_use]
pub fn subgroup_ballot(condition: bool) -> Vec4u {
    let _ = condition;
    outside_dispatch("subgroup_ballot")
}

/// The `x` of the first active invocation of the subgroup.
#[doc(alias = "subgroupBroadcastFirst")]
#[cfg_attr(ferroshade_gpu, intrinsic(subgroupBroadcastFirst))]
#[track_caller]
#[must_use]
pub fn subgroup_broadcast_first<T: Number>(x: T) -> T {
    let _ = x;
    outside_dispatch("subgroup_broadcast_first")
}

/// Whether this is the first active invocation of the subgroup.
#[doc(alias = "subgroupElect")]
#[inline(always)]
#[track_caller]
#[must_use]
pub fn subgroup_elect() -> bool {
    // naga has no `subgroupElect`.
    subgroup_exclusive_add(1u32) == 0
}

/// The `x` of the invocation `delta` places before this one, which has to be active.
///
/// `delta` has to be the same across the subgroup, and below 128.
#[doc(alias = "subgroupShuffleUp")]
#[cfg_attr(ferroshade_gpu, intrinsic(subgroupShuffleUp))]
#[track_caller]
#[must_use]
pub fn subgroup_shuffle_up<T: Number>(x: T, delta: u32) -> T {
    let _ = (x, delta);
    outside_dispatch("subgroup_shuffle_up")
}

/// The `x` of the invocation `delta` places after this one, which has to be active.
///
/// `delta` has to be the same across the subgroup, and below 128.
#[doc(alias = "subgroupShuffleDown")]
#[cfg_attr(ferroshade_gpu, intrinsic(subgroupShuffleDown))]
#[track_caller]
#[must_use]
pub fn subgroup_shuffle_down<T: Number>(x: T, delta: u32) -> T {
    let _ = (x, delta);
    outside_dispatch("subgroup_shuffle_down")
}

/// The `x` of the invocation whose id is this one's `^ mask`, which has to be active.
///
/// `mask` has to be the same across the subgroup, and below 128.
#[doc(alias = "subgroupShuffleXor")]
#[cfg_attr(ferroshade_gpu, intrinsic(subgroupShuffleXor))]
#[track_caller]
#[must_use]
pub fn subgroup_shuffle_xor<T: Number>(x: T, mask: u32) -> T {
    let _ = (x, mask);
    outside_dispatch("subgroup_shuffle_xor")
}

/// The `x` of the other invocation in the same row of the 2×2 quad.
#[doc(alias = "quadSwapX")]
#[cfg_attr(ferroshade_gpu, intrinsic(quadSwapX))]
#[track_caller]
#[must_use]
pub fn quad_swap_x<T: Number>(x: T) -> T {
    let _ = x;
    outside_dispatch("quad_swap_x")
}

/// The `x` of the other invocation in the same column of the 2×2 quad.
#[doc(alias = "quadSwapY")]
#[cfg_attr(ferroshade_gpu, intrinsic(quadSwapY))]
#[track_caller]
#[must_use]
pub fn quad_swap_y<T: Number>(x: T) -> T {
    let _ = x;
    outside_dispatch("quad_swap_y")
}

/// The `x` of the invocation in the opposite corner of the 2×2 quad.
#[doc(alias = "quadSwapDiagonal")]
#[cfg_attr(ferroshade_gpu, intrinsic(quadSwapDiagonal))]
#[track_caller]
#[must_use]
pub fn quad_swap_diagonal<T: Number>(x: T) -> T {
    let _ = x;
    outside_dispatch("quad_swap_diagonal")
}

/// The `x` of the active invocation `id` of the subgroup. `id` is a constant from 0 to 127.
#[doc(alias = "subgroupBroadcast")]
#[inline(always)]
#[track_caller]
#[must_use]
pub fn subgroup_broadcast<T: Number>(x: T, id: impl AsIndex) -> T {
    subgroup_broadcast_u32(x, id.to_u32())
}

#[cfg_attr(ferroshade_gpu, intrinsic(subgroupBroadcast))]
#[track_caller]
fn subgroup_broadcast_u32<T: Number>(x: T, id: u32) -> T {
    let _ = (x, id);
    outside_dispatch("subgroup_broadcast")
}

/// The `x` of the active invocation `id` of the subgroup. Each invocation may name another.
#[doc(alias = "subgroupShuffle")]
#[inline(always)]
#[track_caller]
#[must_use]
pub fn subgroup_shuffle<T: Number>(x: T, id: impl AsIndex) -> T {
    subgroup_shuffle_u32(x, id.to_u32())
}

#[cfg_attr(ferroshade_gpu, intrinsic(subgroupShuffle))]
#[track_caller]
fn subgroup_shuffle_u32<T: Number>(x: T, id: u32) -> T {
    let _ = (x, id);
    outside_dispatch("subgroup_shuffle")
}

/// The `x` of invocation `id` of the 2×2 quad. `id` is a constant from 0 to 3.
#[doc(alias = "quadBroadcast")]
#[inline(always)]
#[track_caller]
#[must_use]
pub fn quad_broadcast<T: Number>(x: T, id: impl AsIndex) -> T {
    quad_broadcast_u32(x, id.to_u32())
}

#[cfg_attr(ferroshade_gpu, intrinsic(quadBroadcast))]
#[track_caller]
fn quad_broadcast_u32<T: Number>(x: T, id: u32) -> T {
    let _ = (x, id);
    outside_dispatch("quad_broadcast")
}
