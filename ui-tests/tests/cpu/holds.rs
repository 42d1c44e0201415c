//! Code that runs without a call being written cannot wait while it has a reference either.

use ferroshade::cpu::FailureKind;
use ferroshade::shader;

use crate::support::{agreed, failure};

#[shader]
mod shaders {
    use core::ops::{Index, IndexMut};
    use ferroshade::prelude::*;

    trait Pause {
        fn pause(&self) {
            storage_barrier();
        }
    }

    /// Its elements are reached through a barrier if `WAITS`.
    struct Row<'a, const WAITS: bool>(&'a mut [u32]);

    impl<const WAITS: bool> Pause for Row<'_, WAITS> {}

    impl<const WAITS: bool> Index<usize> for Row<'_, WAITS> {
        type Output = u32;

        fn index(&self, index: usize) -> &u32 {
            &self.0[index]
        }
    }

    impl<const WAITS: bool> IndexMut<usize> for Row<'_, WAITS> {
        fn index_mut(&mut self, index: usize) -> &mut u32 {
            if WAITS {
                self.pause();
            }
            &mut self.0[index]
        }
    }

    #[compute(workgroup_size(2))]
    pub fn waits_in_an_index(
        #[builtin(local_invocation_index)] lane: usize,
        #[storage] data: &mut [u32],
    ) {
        Row::<true>(data)[lane] = 9;
    }

    #[compute(workgroup_size(2))]
    pub fn waits_beside_an_index(
        #[builtin(local_invocation_index)] lane: usize,
        #[storage] data: &mut [u32],
    ) {
        let mut row = Row::<false>(&mut data[lane..=lane]);
        row[0] = subgroup_add(row[0]);
        let element = &mut row[0];
        storage_barrier();
        *element += lane as u32;
    }

    pub struct Guard<'a> {
        pub word: &'a mut u32,
    }

    #[compute(workgroup_size(2))]
    pub fn with_a_destructor(
        #[builtin(local_invocation_index)] lane: usize,
        #[storage] data: &mut [u32],
    ) {
        let _guard = Guard {
            word: &mut data[lane],
        };
        storage_barrier();
    }

    pub struct Scratch<'a> {
        pub data: &'a mut [u32],
        pub words: &'a mut [u32],
    }

    #[compute(workgroup_size(2))]
    pub fn with_a_temporary(
        #[builtin(local_invocation_index)] lane: usize,
        #[storage] data: &mut [u32],
    ) {
        let scratch = Scratch {
            data,
            words: &mut [lane as u32, 5],
        };
        storage_barrier();
        scratch.data[lane] = scratch.words.iter().sum();
    }

    #[bind_group]
    pub struct Buffers<'a> {
        #[storage]
        pub front: &'a mut [u32],
        #[storage]
        pub back: &'a mut [u32],
    }

    #[compute(workgroup_size(2))]
    pub fn swaps_its_group(
        #[builtin(local_invocation_index)] lane: usize,
        #[group(0)] buffers: &mut Buffers,
    ) {
        core::mem::swap(&mut buffers.front, &mut buffers.back);
        storage_barrier();
        buffers.front[lane] = 1;
    }
}

// The shader does not see this, or it would be refused.
ferroshade_ui_tests::verbatim! {
    impl Drop for shaders::Guard<'_> {
        fn drop(&mut self) {
            *self.word += 1;
        }
    }
}

#[test]
fn an_index_of_the_users() {
    use shaders::waits_in_an_index;
    let data = &mut [1, 2];
    let report = failure(waits_in_an_index::cpu(
        waits_in_an_index::CpuBindings { data },
        2,
    ));
    assert_eq!((report.kind(), *data), (FailureKind::Unsupported, [1, 2]));
    assert_eq!(
        agreed!(shaders::waits_beside_an_index, vec![1, 2], 2),
        [3, 4]
    );
}

#[test]
fn a_destructor_runs_before_any_other_invocation() {
    use shaders::with_a_destructor;
    let data = &mut [0; 2];
    let report = failure(with_a_destructor::cpu(
        with_a_destructor::CpuBindings { data },
        2,
    ));
    assert_eq!((report.kind(), *data), (FailureKind::Unsupported, [1, 0]));
}

#[test]
fn a_literal_still_keeps_its_temporaries() {
    use shaders::with_a_temporary;
    let data = &mut [0; 2];
    with_a_temporary::cpu(with_a_temporary::CpuBindings { data }, 2).unwrap();
    assert_eq!(*data, [5, 6]);
}

#[test]
fn each_invocation_has_a_bind_group_of_its_own() {
    use shaders::{Buffers, swaps_its_group};
    let (mut front, mut back) = ([0; 2], [0; 2]);
    let buffers = &mut Buffers {
        front: &mut front,
        back: &mut back,
    };
    swaps_its_group::cpu(swaps_its_group::CpuBindings { buffers }, 2).unwrap();
    assert_eq!((front, back), ([0; 2], [1; 2]));
}
