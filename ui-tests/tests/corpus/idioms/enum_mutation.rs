//! Changing an enum's payload in place and replacing the variant through `&mut self`.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    enum Timer {
        Idle,
        Running { left: u32 },
        Done(u32),
    }

    impl Timer {
        fn tick(&mut self, now: u32) {
            match self {
                Timer::Idle => *self = Timer::Running { left: now % 5 },
                Timer::Running { left: 0 } => *self = Timer::Done(now),
                Timer::Running { left } => *left -= 1,
                Timer::Done(_) => {}
            }
        }
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let mut timer = Timer::Idle;
        for i in 0..b % 8 {
            timer.tick(a % 100 + i);
        }
        match timer {
            Timer::Idle => 0,
            Timer::Running { left } => 10 + left,
            Timer::Done(at) => 100 + at,
        }
    }
}
