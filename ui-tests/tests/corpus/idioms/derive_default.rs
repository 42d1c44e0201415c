//! Derived Default for a struct with an array and an enum in it, with update syntax.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    #[derive(Clone, Copy, Default)]
    enum Quality {
        Draft,
        #[default]
        Normal,
    }

    #[derive(Default)]
    struct Job {
        id: u32,
        urgent: bool,
        costs: [u32; 2],
        quality: Quality,
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let mut job = Job {
            id: a % 100,
            ..Default::default()
        };
        if b % 2 == 0 {
            job.quality = Quality::Draft;
            job.costs[1] = 40;
        }
        job.id * 100
            + job.costs[0]
            + job.costs[1]
            + job.quality as u32
            + Job::default().urgent as u32
    }
}
