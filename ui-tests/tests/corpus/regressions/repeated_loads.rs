//! A load that the compiler keeps must not outlive its index, nor stand for writable memory.

use ferroshade_ui_tests::gpu::{Binding, dispatch};
use ferroshade_ui_tests::tint;

#[ferroshade::shader]
mod shader {
    pub struct Link {
        pub next: u32,
        pub weight: u32,
    }

    impl Link {
        fn cost(&self) -> u32 {
            self.weight * self.weight + self.next
        }
    }

    fn advance(at: &mut usize) {
        *at = (*at + 3) % 8;
    }

    #[compute(workgroup_size(1))]
    pub fn walk(#[uniform] &limit: &u32, #[storage] links: &[Link], #[storage] out: &mut [u32]) {
        let mut at = limit as usize % links.len();
        out[0] = links[at].weight;
        // Lavapipe's idle lanes load zeros, and would use up its budget of rounds without a bound.
        for _ in 0..8 {
            if links[at].weight >= limit {
                break;
            }
            out[1] += links[at].weight + links[at].cost();
            at = links[at].next as usize;
            out[2] += links[at].weight;
        }
        out[3] = links[at].weight;
        if links[at].weight > 3 {
            out[4] = links[at].weight;
            advance(&mut at);
            out[4] += 100 * links[at].weight;
        }
        out[5] = links[at].weight + out[4];
        out[4] += 1;
        out[6] = links[at].weight + out[4];
        let least = links
            .iter()
            .map(|link| link.weight)
            .filter(|&weight| weight > limit)
            .fold(None, |least: Option<u32>, weight| match least {
                Some(least) => Some(least.min(weight)),
                None => Some(weight),
            });
        out[7] = least.unwrap_or(99);
    }
}

#[test]
fn each_load_sees_its_own_index() {
    let pairs = [
        [1, 1],
        [2, 5],
        [3, 2],
        [4, 7],
        [5, 4],
        [6, 3],
        [7, 6],
        [0, 0],
    ];
    let links = pairs.map(|[next, weight]| shader::Link { next, weight });
    tint::assert_accepts(shader::walk::WGSL_WEB);
    for limit in 0..8 {
        let (mut expected, mut found) = ([0; 8], [0; 8]);
        shader::walk(&limit, &links, &mut expected);
        let bindings = &mut [
            Binding::Uniform(&[limit; 4]),
            Binding::Read(pairs.as_flattened()),
            Binding::ReadWrite(&mut found),
        ];
        dispatch(shader::walk::WGSL, bindings, [1; 3]).unwrap();
        assert_eq!(found, expected, "with a limit of {limit}");
    }
}
