//! What `cpu_checked` reports, however the memory is reached.

use ferroshade::cpu::FailureKind::{PossibleRace, Race};
use ferroshade::prelude::*;

use crate::support::failure;

/// Each kernel runs as `$count` invocations in workgroups of two, and has to be reported.
macro_rules! races {
    ($i:ident, $tile:ident, $data:ident; $($name:ident, $count:literal => $kind:ident on $place:literal, $body:block)*) => {$(
        #[test]
        fn $name() {
            #[shader]
            #[compute(workgroup_size(2))]
            #[allow(unused_variables)]
            fn kernel(
                #[builtin(global_invocation_index)] $i: usize,
                #[workgroup] $tile: &mut [u32; 4],
                #[storage] $data: &mut [u32],
            ) $body
            kernel::cpu(kernel::CpuBindings { data: &mut [0; 8] }, $count).unwrap();
            let report = failure(kernel::cpu_checked(kernel::CpuBindings { data: &mut [0; 8] }, $count));
            assert_eq!(report.kind(), $kind, "{report}");
            assert!(report.to_string().contains(concat!("data race on `", $place, "`")), "{report}");
        }
    )*};
}

#[shader]
mod helpers {
    pub fn exchange(tile: &mut [u32], from: usize, to: usize) {
        tile[to] = tile[from];
    }

    pub fn bump(value: &mut u32) {
        *value += 1;
    }

    pub struct View<'a>(pub &'a mut [u32]);

    impl View<'_> {
        pub fn set(&mut self, index: usize) {
            self.0[index] = 1;
        }
    }

    pub trait Clear {
        fn clear(&mut self);
    }

    impl Clear for [u32] {
        fn clear(&mut self) {
            self[1] = 0;
        }
    }

    impl Clear for View<'_> {
        fn clear(&mut self) {
            self.0[1] = 0;
        }
    }
}

use helpers::{View, bump, exchange};

races! { i, tile, data;
    two_writes_of_the_same_value, 2 => Race on "data[5]", {
        data[5] = 0;
    }
    a_write_after_reads_by_both, 2 => Race on "tile[2]", {
        data[i] = tile[2];
        if i == 1 {
            tile[2] = 1;
        }
    }
    no_barrier_orders_two_workgroups, 4 => Race on "data[0]", {
        let other = data[(i + 2) % 4];
        storage_barrier();
        data[i] = other + 1;
    }
    a_workgroup_barrier_does_not_order_storage, 2 => Race on "data[1]", {
        data[i] = 1;
        workgroup_barrier();
        tile[i] = data[1 - i];
    }
    a_storage_barrier_does_not_order_workgroup_memory, 2 => Race on "tile[1]", {
        tile[i] = 1;
        storage_barrier();
        data[i] = tile[1 - i];
    }
    a_subgroup_operation_orders_nothing, 2 => Race on "tile[1]", {
        tile[i] = 1;
        data[i] = subgroup_add(1) + tile[1 - i];
    }
    in_a_helper, 2 => Race on "tile[2]", {
        exchange(&mut tile[1..], i, i + 1);
    }
    in_a_helper_that_takes_one_element, 2 => Race on "tile[1]", {
        bump(&mut tile[1]);
    }
    in_a_method_of_a_struct_that_holds_the_memory, 2 => Race on "data[3]", {
        View(data).set(3);
    }
    through_a_reference_from_before_a_barrier, 2 => Race on "tile[3]", {
        let last = &mut tile[3];
        workgroup_barrier();
        *last += 1;
    }
    in_a_loop_over_overlapping_slices, 2 => Race on "data[2]", {
        for value in data[2 * i..2 * i + 3].iter_mut() {
            *value = 1;
        }
    }
    in_a_closure, 2 => Race on "data[0]", {
        data.iter_mut().take(i + 1).for_each(|value| *value += 1);
    }
    in_a_sum, 2 => Race on "tile[1]", {
        tile[i] = 1;
        if i == 0 {
            data[0] = tile.iter().sum();
        }
    }
    in_a_swap, 2 => Race on "data[1]", {
        data.swap(i, i + 1);
    }
    in_a_fill, 2 => Race on "data[1]", {
        data[i..i + 2].fill(1);
    }
    in_an_operator_on_a_reference, 2 => Race on "tile[1]", {
        tile[i] = 1;
        let other = &tile[1 - i];
        data[i] = other + 1;
    }
    in_a_pattern, 2 => Race on "tile[1]", {
        tile[i] = 1;
        data[i] = u32::from(matches!(tile[1 - i], 1..));
    }
    in_an_option, 2 => Race on "data[1]", {
        data[i] = data.get(i + 1).copied().unwrap_or(0);
    }
    in_a_trait_method, 2 => PossibleRace on "data[0]", {
        use helpers::Clear;
        data.clear();
    }
    in_a_trait_method_of_a_struct_that_holds_the_memory, 2 => PossibleRace on "data[4]", {
        use helpers::Clear;
        let mut view = View(&mut data[4..]);
        workgroup_barrier();
        view.clear();
    }
    in_part_of_an_iterator, 2 => PossibleRace on "tile[1]", {
        tile[i] = 1;
        if i == 0 {
            data[0] = tile.iter().skip(1).take(1).sum();
        }
    }
    in_an_iterator_that_reads_after_a_barrier, 2 => PossibleRace on "tile[1]", {
        let values = tile.as_slice().iter().copied();
        workgroup_barrier();
        data[i] = values.sum();
        if i == 1 {
            tile[1] = 1;
        }
    }
}
