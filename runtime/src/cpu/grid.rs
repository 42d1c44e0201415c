//! Where each invocation of a compute shader is in its dispatch.

use ferroshade_std::prelude::Vec3u;

use super::{Failure, FailureKind, Invocation};

/// Well above what any GPU allows.
const MAX_WORKGROUP_LEN: u64 = 4096;

/// The shape of a dispatch.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    workgroups: [u32; 3],
    size: [u32; 3],
    pub(super) subgroup_size: u32,
}

/// The built-in values of one invocation. Each method is named after one.
#[derive(Clone, Copy)]
pub struct Ids {
    grid: Grid,
    workgroup: [u32; 3],
    local: [u32; 3],
    global: [u32; 3],
    global_index: usize,
}

/// A struct of built-in values.
pub trait Builtins {
    /// Picks the values out.
    fn new(ids: &Ids) -> Self;
}

impl Grid {
    /// Rounds `count` up to whole workgroups. Every index has to fit the 32 bits that it has on a GPU.
    #[inline]
    pub(super) fn new(
        count: [u32; 3],
        size: [u32; 3],
        subgroup_size: u32,
    ) -> Result<Self, Failure> {
        let refuse = |message| Err(Failure::new(FailureKind::Unsupported, message));
        let product = |sides: [u32; 3]| {
            sides
                .into_iter()
                .map(u64::from)
                .fold(1, u64::saturating_mul)
        };
        let len = product(size);
        if !(1..=MAX_WORKGROUP_LEN).contains(&len) {
            return refuse(format!(
                "the workgroup size is {size:?}; a workgroup has from 1 to {MAX_WORKGROUP_LEN} invocations"
            ));
        }
        let workgroups = match count.contains(&0) {
            true => [0; 3],
            false => crate::invocations::workgroups(count, size),
        };
        if product(workgroups).saturating_mul(len) > u32::MAX.into() {
            return refuse(format!(
                "{workgroups:?} workgroups of {size:?} are more than {} invocations; split the dispatch",
                u32::MAX
            ));
        }
        Ok(Self {
            workgroups,
            size,
            subgroup_size,
        })
    }

    pub(super) fn workgroup_count(&self) -> u32 {
        self.workgroups.iter().product()
    }

    pub(super) fn workgroup_len(&self) -> u32 {
        self.size.iter().product()
    }

    /// The number of invocations along each axis.
    #[inline]
    pub(super) fn extent(&self) -> [u32; 3] {
        [0, 1, 2].map(|axis| self.workgroups[axis] * self.size[axis])
    }

    /// An invocation by its `workgroup_index` and `local_invocation_index`.
    pub(super) fn member(&self, workgroup: u32, local: u32) -> Ids {
        let (workgroup, local) = (unfold(workgroup, self.workgroups), unfold(local, self.size));
        let global = [0, 1, 2].map(|axis| workgroup[axis] * self.size[axis] + local[axis]);
        Ids {
            grid: *self,
            workgroup,
            local,
            global,
            global_index: fold(global, self.extent()) as usize,
        }
    }

    /// An invocation by its `global_invocation_id` and `global_invocation_index`.
    ///
    /// Once this is inlined, the values that the shader does not take cost nothing.
    #[inline(always)]
    pub(super) fn at(&self, global: [u32; 3], global_index: usize) -> Ids {
        let [x, y, z] = global;
        // No size is 0, and saying so leaves the divisions with no panic that would keep them alive.
        let [width, height, depth] = self.size.map(|side| side.max(1));
        Ids {
            grid: *self,
            workgroup: [x / width, y / height, z / depth],
            local: [x % width, y % height, z % depth],
            global,
            global_index,
        }
    }

    pub(super) fn by_index(&self, index: usize) -> Ids {
        self.at(unfold(index as u32, self.extent()), index)
    }
}

#[inline]
fn fold([x, y, z]: [u32; 3], [width, height, _]: [u32; 3]) -> u32 {
    (z * height + y) * width + x
}

fn unfold(index: u32, [width, height, _]: [u32; 3]) -> [u32; 3] {
    [
        index % width,
        index / width % height,
        index / width / height,
    ]
}

macro_rules! builtins {
    ($ids:ident; $($name:ident: $type:ty = $value:expr;)*) => {$(
        #[doc = concat!("`", stringify!($name), "`")]
        #[inline(always)]
        #[must_use]
        pub fn $name(&self) -> $type {
            #[allow(unused_variables)]
            let $ids = self;
            $value
        }
    )*};
}

pub(super) use builtins;

impl Ids {
    builtins! { ids;
        global_invocation_id: Vec3u = ids.global.into();
        global_invocation_index: usize = ids.global_index;
        local_invocation_id: Vec3u = ids.local.into();
        local_invocation_index: usize = fold(ids.local, ids.grid.size) as usize;
        workgroup_id: Vec3u = ids.workgroup.into();
        workgroup_index: usize = fold(ids.workgroup, ids.grid.workgroups) as usize;
        num_workgroups: Vec3u = ids.grid.workgroups.into();
        subgroup_size: usize = ids.grid.subgroup_size as usize;
        subgroup_id: usize = ids.local_invocation_index() / ids.subgroup_size();
        subgroup_invocation_id: usize = ids.local_invocation_index() % ids.subgroup_size();
        num_subgroups: usize = ids.grid.workgroup_len().div_ceil(ids.grid.subgroup_size) as usize;
    }

    pub(super) fn invocation(&self) -> Invocation {
        Invocation::Compute {
            global_id: self.global,
            workgroup_id: self.workgroup,
            local_id: self.local,
        }
    }
}
