//! A `fn(..)` parameter may be written through an alias.

#[ferroshade_ui_tests::differential]
mod subject {
    type Curve = fn(f32) -> f32;

    fn twice(curve: Curve, t: f32) -> f32 {
        curve(curve(t))
    }

    /// A fn(..) parameter, which the manual allows, written through an alias.
    pub fn case(x: f32, y: f32) -> f32 {
        twice(|t| t / (1.0 + t.abs()), x) + twice(f32::abs, y)
    }

    type Step<T> = fn(T) -> T;
    type Steps = (Step<u32>, Step<u32>);

    struct Runner(u32);

    impl Runner {
        fn run<T: Into<u32>>(&self, (first, second): Steps, last: &Step<T>, value: T) -> u32 {
            let both = |x| second(first(x));
            pass_on(first, both(self.0)) ^ last(value).into()
        }
    }

    fn pass_on(step: Step<u32>, x: u32) -> u32 {
        [x].map(step)[0]
    }

    fn negate(x: bool) -> bool {
        !x
    }

    fn with_reference(runner: Runner, step: Step<bool>, flag: bool) -> u32 {
        runner.run::<bool>((u32::reverse_bits, |x| x >> 1), &step, flag)
    }

    pub fn nested(a: u32, b: u32) -> u32 {
        with_reference(Runner(a), negate, a < b)
    }
}
