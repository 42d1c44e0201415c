//! Constants computed with loops, enums, references and generic `const fn`s.

#[ferroshade_ui_tests::differential]
mod subject {
    #[derive(Clone, Copy)]
    enum Step {
        Rotate(u32),
        Xor { mask: u32 },
        Skip,
    }

    struct Plan<const N: usize> {
        steps: [Step; N],
        used: usize,
    }

    impl<const N: usize> Plan<N> {
        const EMPTY: Self = Self {
            steps: [Step::Skip; N],
            used: 0,
        };

        const fn with(mut self, step: Step) -> Self {
            self.steps[self.used] = step;
            self.used += 1;
            self
        }

        const fn apply(&self, mut x: u32) -> u32 {
            let mut rest: &[Step] = &self.steps;
            while let [step, tail @ ..] = rest {
                match *step {
                    Step::Rotate(by) => x = x.rotate_left(by),
                    Step::Xor { mask } => x ^= mask,
                    Step::Skip => break,
                }
                rest = tail;
            }
            x
        }
    }

    const fn exchange<T: Copy>(items: &mut [T], i: usize, j: usize) {
        (items[i], items[j]) = (items[j], items[i]);
    }

    const fn is_prime(n: u32) -> bool {
        let mut d = 2;
        while d * d <= n {
            if n % d == 0 {
                return false;
            }
            d += 1;
        }
        n > 1
    }

    const PRIME_COUNT: usize = {
        let (mut n, mut count) = (0, 0);
        while n < 60 {
            count += is_prime(n) as usize;
            n += 1;
        }
        count
    };

    const PRIMES: [u32; PRIME_COUNT] = {
        let mut primes = [0; PRIME_COUNT];
        let (mut n, mut at) = (0, 0);
        while at < primes.len() {
            if is_prime(n) {
                primes[at] = n;
                at += 1;
            }
            n += 1;
        }
        exchange(&mut primes, 0, PRIME_COUNT - 1);
        primes
    };

    const PLAN: Plan<4> = Plan::EMPTY
        .with(Step::Rotate(PRIMES[3]))
        .with(Step::Xor { mask: u32::MAX / 3 });
    const SEAL: u32 = PLAN.apply(0xdead_beef);
    const ROWS: [&[u32]; 3] = [&[1], &[2, 3, 5], &PRIMES];
    const HALF: f32 = 1.0 / 3.0 * 1.5;

    #[derive(Clone, Copy)]
    #[repr(u32)]
    enum Flag {
        Read = 1 << 2,
        Write,
        All = Flag::Read as u32 | 0x8000_0000,
    }

    pub fn tables(a: u32, b: u32) -> [u32; 7] {
        let row = ROWS[(a % 3) as usize];
        let mut scratch = PRIMES;
        exchange(&mut scratch, 1, b as usize % PRIME_COUNT);
        [
            PRIMES[a as usize % PRIME_COUNT],
            scratch[1],
            PLAN.apply(b) ^ SEAL,
            row[b as usize % row.len()],
            const { PLAN.used as u32 * 100 + is_prime(91) as u32 },
            (HALF * 64.0) as u32,
            [Flag::Read, Flag::Write, Flag::All][(b % 3) as usize] as u32,
        ]
    }

    pub fn each_use_is_a_fresh_copy(a: u32, b: u32) -> u32 {
        const RANGE: core::ops::Range<u32> = 2..6;
        let mut total = 0;
        for _ in 0..a % 3 {
            let fresh = &mut { RANGE };
            total += fresh.nth((b % 3) as usize).unwrap_or(0) + fresh.len() as u32 * 10;
        }
        total
    }
}
