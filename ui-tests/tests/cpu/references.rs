//! However a shader holds its references to shared memory, it sees what the others wrote.
//!
//! Each kernel runs as one workgroup of four over `[1, 2, 3, 4]`, and has no race.

use ferroshade::prelude::*;

use crate::support::agreed;

macro_rules! kernels {
    ($lane:ident, $tile:ident, $data:ident; $($name:ident => $expected:expr, $body:block)*) => {$(
        #[test]
        fn $name() {
            #[shader]
            #[compute(workgroup_size(4))]
            fn kernel(
                #[builtin(local_invocation_index)] $lane: usize,
                #[workgroup] $tile: &mut [u32; 4],
                #[storage] $data: &mut [u32],
            ) {
                $tile[$lane] = $data[$lane];
                workgroup_barrier();
                storage_barrier();
                $body
            }
            assert_eq!(agreed!(kernel, vec![1, 2, 3, 4], 4), $expected);
        }
    )*};
}

#[shader]
mod helpers {
    use ferroshade::prelude::*;

    pub fn reduce<T: Copy, const N: usize>(
        tile: &mut [T; N],
        lane: usize,
        op: impl Fn(T, T) -> T,
    ) -> T {
        let mut stride = N / 2;
        while stride > 0 {
            if lane < stride {
                tile[lane] = op(tile[lane], tile[lane + stride]);
            }
            workgroup_barrier();
            stride /= 2;
        }
        tile[0]
    }

    pub fn wait_then_read(value: &u32) -> u32 {
        workgroup_barrier();
        *value
    }

    pub fn slot(tile: &mut [u32], lane: usize) -> &mut u32 {
        &mut tile[lane]
    }

    pub fn put(slot: &mut u32, value: u32) {
        *slot = value;
    }

    pub fn first_large(tile: &[u32]) -> Option<u32> {
        let found = tile.iter().find(|&&value| value > 2)?;
        Some(*found)
    }

    pub struct Ring<'a> {
        pub slots: &'a mut [u32],
        pub lane: usize,
    }

    impl<'a> Ring<'a> {
        pub fn new(slots: &'a mut [u32], lane: usize) -> Self {
            Self { slots, lane }
        }

        fn next(&self) -> u32 {
            self.slots[(self.lane + 1) % self.slots.len()]
        }

        pub fn turn(&mut self) {
            let value = self.next();
            workgroup_barrier();
            self.slots[self.lane] = value;
            workgroup_barrier();
        }

        pub fn finish(mut self) -> u32 {
            self.turn();
            self.slots[self.lane]
        }
    }

    /// A barrier behind a trait, in code that has no shared memory.
    pub trait Pause {
        fn pause(&self);
    }

    impl Pause for usize {
        fn pause(&self) {
            workgroup_barrier();
        }
    }
}

use helpers::{Ring, first_large, put, reduce, slot, wait_then_read};

kernels! { lane, tile, data;
    a_shared_reference_across_a_barrier => [20, 30, 40, 10], {
        tile[lane] *= 10;
        let next = &tile[(lane + 1) % 4];
        workgroup_barrier();
        data[lane] = *next;
    }
    a_mutable_reference_across_barriers => [2, 3, 4, 5], {
        let mine = &mut tile[lane];
        let before = *mine;
        workgroup_barrier();
        *mine = before + 1;
        workgroup_barrier();
        data[lane] = *mine;
    }
    a_value_is_read_again_after_a_barrier => [8, 8, 8, 8], {
        let (first, rest) = tile.split_first_mut().unwrap();
        let before = *first;
        workgroup_barrier();
        if lane == 3 {
            *first = rest[2] + 3;
        }
        workgroup_barrier();
        data[lane] = before + *first;
    }
    a_loop_over_the_memory_with_barriers_inside => [20, 20, 20, 20], {
        let mut sum = 0;
        for (owner, value) in tile.iter_mut().enumerate() {
            if owner == lane {
                *value *= 2;
            }
            workgroup_barrier();
            sum += *value;
        }
        data[lane] = sum;
    }
    an_iterator_made_before_a_barrier => [14, 14, 14, 14], {
        tile[lane] += 1;
        let all = tile.iter();
        workgroup_barrier();
        data[lane] = all.sum();
    }
    slices_and_iterators_over_ones_own_part => [7, 14, 21, 28], {
        for value in &mut tile[lane..=lane] {
            *value *= 7;
        }
        data[lane..lane + 1].iter_mut().zip(&tile[lane..]).for_each(|(to, from)| *to = *from);
    }
    get_and_get_mut => [2, 3, 4, 0], {
        if let Some(mine) = data.get_mut(lane) {
            *mine = tile.get(lane + 1).copied().unwrap_or(0);
        }
    }
    swap_reads_the_length_in_its_arguments => [4, 3, 2, 1], {
        if lane < 2 {
            data.swap(lane, data.len() - 1 - lane);
        }
    }
    an_index_that_is_read_from_the_memory => [2, 3, 4, 1], {
        data[(tile[lane] as usize + 2) % data.len()] = tile[tile[lane] as usize - 1];
    }
    closures_over_the_memory => [3, 5, 7, 5], {
        let at = |index: usize| tile[index % 4];
        let mut put = |value: u32| data[lane] = value;
        workgroup_barrier();
        put(at(lane) + at(lane + 1));
    }
    patterns => [5, 5, 5, 5], {
        let [first, .., last] = &*tile;
        workgroup_barrier();
        data[lane] = match (first, tile.get(lane)) {
            (&1, Some(mine)) if *mine > 0 && matches!(tile[3], 4) => first + last,
            _ => 0,
        };
    }
    destructuring_assignment => [2, 4, 6, 8], {
        (tile[lane], data[lane]) = (0, 2 * tile[lane]);
    }
    a_generic_helper_with_a_closure => [24, 24, 24, 24], {
        data[lane] = reduce(tile, lane, |a, b| a * b);
    }
    a_helper_that_holds_a_shared_reference => [20, 30, 40, 10], {
        tile[lane] *= 10;
        data[lane] = wait_then_read(&tile[(lane + 1) % 4]);
    }
    a_helper_that_returns_a_reference => [4, 5, 6, 7], {
        let large = first_large(tile).unwrap_or(0);
        *slot(data, lane) += large;
    }
    a_struct_that_holds_the_memory => [4, 1, 2, 3], {
        let mut ring = Ring::new(tile, lane);
        ring.turn();
        ring.turn();
        data[lane] = Ring { slots: tile, lane }.finish();
    }
    barriers_in_traits_and_closures => [4, 3, 2, 1], {
        use helpers::Pause;
        let opposite = tile[3 - lane];
        0usize.pause();
        tile[lane] = opposite;
        (0..2).for_each(|_| workgroup_barrier());
        data[lane] = tile[lane];
    }
    an_argument_that_waits_after_one_that_borrows => [10, 10, 10, 10], {
        put(&mut data[lane], reduce(tile, lane, |a, b| a + b));
    }
    a_method_whose_argument_reads_its_receiver => [3, 4, 1, 2], {
        let (tile, mine) = (&mut tile[..], &mut data[lane..=lane]);
        if lane == 0 {
            tile.rotate_left(tile.len() / 2);
        }
        workgroup_barrier();
        mine.fill(tile[lane] * mine.len() as u32);
    }
    uniform_load => [10, 11, 12, 13], {
        if lane == 3 {
            tile[0] = 10;
        }
        let seen = workgroup_uniform_load(&tile[0]);
        tile[lane] = 0;
        data[lane] = seen + lane as u32;
    }
    printing_and_asserting => [1, 2, 3, 4], {
        println!("{tile:?} {}", tile[lane]);
        assert_eq!(tile[lane], data[lane]);
        assert!(tile.len() == 4, "{tile:?}");
    }
}

#[shader]
mod elements {
    use ferroshade::prelude::*;

    #[derive(Clone, Copy, Debug)]
    pub struct Body {
        position: Vec2u,
        speed: Vec2u,
        is_awake: bool,
        is_heavy: bool,
    }

    impl Body {
        fn advance(&mut self) {
            println!("{self:?}");
            self.position += self.speed;
        }
    }

    pub struct World {
        bodies: [Body; 2],
        totals: [Vec2u; 4],
    }

    #[compute(workgroup_size(4))]
    pub fn step(
        #[builtin(local_invocation_index)] lane: usize,
        #[workgroup] world: &mut World,
        #[storage] data: &mut [u32],
    ) {
        let World { bodies, totals } = world;
        // Two invocations write the two halves of each body, down to neighbouring bytes.
        let body = &mut bodies[lane / 2];
        if lane.is_multiple_of(2) {
            (body.position, body.is_awake) = (Vec2u::splat(data[lane]), true);
        } else {
            (body.speed, body.is_heavy) = (Vec2u::splat(data[lane]), lane == 3);
        }
        workgroup_barrier();
        if lane < 2 && bodies[lane].is_awake {
            bodies[lane].advance();
        }
        workgroup_barrier();
        totals[lane] += bodies[lane / 2].position * (1 + u32::from(bodies[lane / 2].is_heavy));
        totals[lane] += quad_swap_diagonal(Vec2u::splat(lane as u32)) + totals[lane].yx();
        data[lane] = totals[lane].element_sum() + totals[lane][1];
    }

    fn bump(counter: &mut usize) -> Vec2u {
        *counter += 1;
        Vec2u::ONE
    }

    #[compute(workgroup_size(1))]
    pub fn order(#[workgroup] vectors: &mut [Vec2u; 2], #[storage] data: &mut [u32]) {
        // An overloaded `+=` evaluates its place first, and a built-in one its value.
        let (mut i, mut j) = (0, 0);
        vectors[i] += bump(&mut i);
        data[j] += bump(&mut j).x;
        data[2] = vectors[0].x;
    }

    macro_rules! halve {
        ($tile:ident, $lane:ident, $($stride:literal)*) => {$(
            if $lane < $stride {
                $tile[$lane] += $tile[$lane + $stride];
            }
            workgroup_barrier();
        )*};
    }

    #[compute(workgroup_size(4))]
    pub fn unrolled(
        #[builtin(local_invocation_index)] lane: usize,
        #[workgroup] tile: &mut [u32; 4],
        #[storage] data: &mut [u32],
    ) {
        tile[lane] = data[lane];
        workgroup_barrier();
        halve!(tile, lane, 2 1);
        data[lane] = tile[0];
    }
}

#[test]
fn fields_methods_and_vectors() {
    assert_eq!(
        agreed!(elements::step, vec![1, 2, 3, 4], 4),
        [27, 24, 87, 84]
    );
}

#[test]
fn the_order_of_evaluation_is_kept() {
    assert_eq!(agreed!(elements::order, vec![0; 3], 1), [0, 1, 1]);
}

#[test]
fn a_macro_runs_but_cannot_be_checked() {
    use elements::unrolled;
    let mut data = [1, 2, 3, 4];
    unrolled::cpu(unrolled::CpuBindings { data: &mut data }, 4).unwrap();
    assert_eq!(data, [10; 4]);
    let report = crate::support::failure(unrolled::cpu_checked(
        unrolled::CpuBindings { data: &mut data },
        4,
    ));
    assert!(
        report.to_string().contains("make the macro a function"),
        "{report}"
    );
}

#[test]
fn an_expression_from_a_macro_keeps_its_precedence() {
    macro_rules! doubled {
        ($sum:expr) => {
            #[shader]
            #[compute(workgroup_size(1))]
            fn kernel(#[storage] data: &mut [u32]) {
                data[0] = $sum * 2;
            }
        };
    }
    doubled!(1 + 2);
    assert_eq!(agreed!(kernel, vec![0], 1), [6]);
}
