//! Values that the invocations of a subgroup or quad share, in compute and fragment shaders.
//!
//! naga takes an invocation id as `u32` only, so the functions that have one convert it first.

#[cfg(feature = "prelude")]
use super::cpu::Lanes;
#[cfg(feature = "prelude")]
use crate::num::cpu;
use crate::num::{AsIndex, Integer, Number};
use crate::vector::Vec4u;

/// The sum of `x` over the active invocations of the subgroup.
#[doc(alias = "subgroupAdd")]
#[cfg_attr(ferroshade_gpu, intrinsic(subgroupAdd))]
#[track_caller]
#[must_use]
pub fn subgroup_add<T: Number>(x: T) -> T {
    Lanes::gather("subgroup_add", x).reduce(cpu::add)
}

/// The product of `x` over the active invocations of the subgroup.
#[doc(alias = "subgroupMul")]
#[cfg_attr(ferroshade_gpu, intrinsic(subgroupMul))]
#[track_caller]
#[must_use]
pub fn subgroup_mul<T: Number>(x: T) -> T {
    Lanes::gather("subgroup_mul", x).reduce(cpu::mul)
}

/// The least `x` among the active invocations of the subgroup.
#[doc(alias = "subgroupMin")]
#[cfg_attr(ferroshade_gpu, intrinsic(subgroupMin))]
#[track_caller]
#[must_use]
pub fn subgroup_min<T: Number>(x: T) -> T {
    Lanes::gather("subgroup_min", x).reduce(cpu::min)
}

/// The greatest `x` among the active invocations of the subgroup.
#[doc(alias = "subgroupMax")]
#[cfg_attr(ferroshade_gpu, intrinsic(subgroupMax))]
#[track_caller]
#[must_use]
pub fn subgroup_max<T: Number>(x: T) -> T {
    Lanes::gather("subgroup_max", x).reduce(cpu::max)
}

/// The bits of `x` that every active invocation of the subgroup has set.
#[doc(alias = "subgroupAnd")]
#[cfg_attr(ferroshade_gpu, intrinsic(subgroupAnd))]
#[track_caller]
#[must_use]
pub fn subgroup_and<T: Integer>(x: T) -> T {
    Lanes::gather("subgroup_and", x).reduce(cpu::bitand)
}

/// The bits of `x` that some active invocation of the subgroup has set.
#[doc(alias = "subgroupOr")]
#[cfg_attr(ferroshade_gpu, intrinsic(subgroupOr))]
#[track_caller]
#[must_use]
pub fn subgroup_or<T: Integer>(x: T) -> T {
    Lanes::gather("subgroup_or", x).reduce(cpu::bitor)
}

/// The exclusive or of `x` over the active invocations of the subgroup.
#[doc(alias = "subgroupXor")]
#[cfg_attr(ferroshade_gpu, intrinsic(subgroupXor))]
#[track_caller]
#[must_use]
pub fn subgroup_xor<T: Integer>(x: T) -> T {
    Lanes::gather("subgroup_xor", x).reduce(cpu::bitxor)
}

/// The sum of `x` over the active invocations before this one in the subgroup: 0 for the first.
#[doc(alias = "subgroupExclusiveAdd")]
#[cfg_attr(ferroshade_gpu, intrinsic(subgroupExclusiveAdd))]
#[track_caller]
#[must_use]
pub fn subgroup_exclusive_add<T: Number>(x: T) -> T {
    Lanes::gather("subgroup_exclusive_add", x).exclusive(T::ZERO, cpu::add)
}

/// The product of `x` over the active invocations before this one in the subgroup: 1 for the first.
#[doc(alias = "subgroupExclusiveMul")]
#[cfg_attr(ferroshade_gpu, intrinsic(subgroupExclusiveMul))]
#[track_caller]
#[must_use]
pub fn subgroup_exclusive_mul<T: Number>(x: T) -> T {
    Lanes::gather("subgroup_exclusive_mul", x).exclusive(T::ONE, cpu::mul)
}

/// The sum of `x` over the active invocations of the subgroup up to and including this one.
#[doc(alias = "subgroupInclusiveAdd")]
#[cfg_attr(ferroshade_gpu, intrinsic(subgroupInclusiveAdd))]
#[track_caller]
#[must_use]
pub fn subgroup_inclusive_add<T: Number>(x: T) -> T {
    Lanes::gather("subgroup_inclusive_add", x).inclusive(cpu::add)
}

/// The product of `x` over the active invocations of the subgroup up to and including this one.
#[doc(alias = "subgroupInclusiveMul")]
#[cfg_attr(ferroshade_gpu, intrinsic(subgroupInclusiveMul))]
#[track_caller]
#[must_use]
pub fn subgroup_inclusive_mul<T: Number>(x: T) -> T {
    Lanes::gather("subgroup_inclusive_mul", x).inclusive(cpu::mul)
}

/// Whether `condition` holds for every active invocation of the subgroup.
#[doc(alias = "subgroupAll")]
#[cfg_attr(ferroshade_gpu, intrinsic(subgroupAll))]
#[track_caller]
#[must_use]
pub fn subgroup_all(condition: bool) -> bool {
    Lanes::gather("subgroup_all", condition).reduce(cpu::bitand)
}

/// Whether `condition` holds for some active invocation of the subgroup.
#[doc(alias = "subgroupAny")]
#[cfg_attr(ferroshade_gpu, intrinsic(subgroupAny))]
#[track_caller]
#[must_use]
pub fn subgroup_any(condition: bool) -> bool {
    Lanes::gather("subgroup_any", condition).reduce(cpu::bitor)
}

/// A bit for each active invocation of the subgroup for which `condition` holds.
///
/// Invocation `i` has bit `i % 32` of component `i / 32`.
#[doc(alias = "subgroupBallot")]
#[cfg_attr(ferroshade_gpu, intrinsic(subgroupBallot))]
#[track_caller]
#[must_use]
pub fn subgroup_ballot(condition: bool) -> Vec4u {
    let mut ballot = Vec4u::ZERO;
    for (lane, holds) in Lanes::gather("subgroup_ballot", condition).active() {
        ballot[lane / 32] |= u32::from(holds) << (lane % 32);
    }
    ballot
}

/// The `x` of the first active invocation of the subgroup.
#[doc(alias = "subgroupBroadcastFirst")]
#[cfg_attr(ferroshade_gpu, intrinsic(subgroupBroadcastFirst))]
#[track_caller]
#[must_use]
pub fn subgroup_broadcast_first<T: Number>(x: T) -> T {
    Lanes::gather("subgroup_broadcast_first", x).reduce(|first, _| first)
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
    Lanes::gather("subgroup_shuffle_up", x).fetch(|lane| lane.checked_sub(delta))
}

/// The `x` of the invocation `delta` places after this one, which has to be active.
///
/// `delta` has to be the same across the subgroup, and below 128.
#[doc(alias = "subgroupShuffleDown")]
#[cfg_attr(ferroshade_gpu, intrinsic(subgroupShuffleDown))]
#[track_caller]
#[must_use]
pub fn subgroup_shuffle_down<T: Number>(x: T, delta: u32) -> T {
    Lanes::gather("subgroup_shuffle_down", x).fetch(|lane| lane.checked_add(delta))
}

/// The `x` of the invocation whose id is this one's `^ mask`, which has to be active.
///
/// `mask` has to be the same across the subgroup, and below 128.
#[doc(alias = "subgroupShuffleXor")]
#[cfg_attr(ferroshade_gpu, intrinsic(subgroupShuffleXor))]
#[track_caller]
#[must_use]
pub fn subgroup_shuffle_xor<T: Number>(x: T, mask: u32) -> T {
    Lanes::gather("subgroup_shuffle_xor", x).fetch(|lane| Some(lane ^ mask))
}

/// The `x` of the other invocation in the same row of the 2×2 quad.
#[doc(alias = "quadSwapX")]
#[cfg_attr(ferroshade_gpu, intrinsic(quadSwapX))]
#[track_caller]
#[must_use]
pub fn quad_swap_x<T: Number>(x: T) -> T {
    Lanes::gather("quad_swap_x", x).fetch(|lane| Some(lane ^ 1))
}

/// The `x` of the other invocation in the same column of the 2×2 quad.
#[doc(alias = "quadSwapY")]
#[cfg_attr(ferroshade_gpu, intrinsic(quadSwapY))]
#[track_caller]
#[must_use]
pub fn quad_swap_y<T: Number>(x: T) -> T {
    Lanes::gather("quad_swap_y", x).fetch(|lane| Some(lane ^ 2))
}

/// The `x` of the invocation in the opposite corner of the 2×2 quad.
#[doc(alias = "quadSwapDiagonal")]
#[cfg_attr(ferroshade_gpu, intrinsic(quadSwapDiagonal))]
#[track_caller]
#[must_use]
pub fn quad_swap_diagonal<T: Number>(x: T) -> T {
    Lanes::gather("quad_swap_diagonal", x).fetch(|lane| Some(lane ^ 3))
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
    Lanes::gather("subgroup_broadcast", x).fetch(|_| Some(id))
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
    Lanes::gather("subgroup_shuffle", x).fetch(|_| Some(id))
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
    Lanes::gather("quad_broadcast", x).fetch(|lane| Some((lane & !3) | (id & 3)))
}
