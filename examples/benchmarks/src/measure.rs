//! Times two sides in turns, and prints the ratio.

use std::time::{Duration, Instant};

use anyhow::Result;

/// What counts as time.
#[derive(Clone, Copy)]
pub enum Clock {
    /// User and system time of all threads. It includes a software driver's work, and other
    /// processes disturb it little.
    Cpu,
    /// For work that a real GPU does.
    Wall,
}

impl Clock {
    /// How long `work` takes, and its result.
    pub fn time<R>(self, work: impl FnOnce() -> Result<R>) -> Result<(Duration, R)> {
        let (cpu, wall) = (cpu_time(), Instant::now());
        let result = work()?;
        let elapsed = match self {
            Self::Cpu => cpu_time() - cpu,
            Self::Wall => wall.elapsed(),
        };
        Ok((elapsed, result))
    }

    /// Compares two pieces of work by this clock.
    pub fn compare<A, B>(
        self,
        rounds: usize,
        mut ours: impl FnMut() -> Result<A>,
        mut theirs: impl FnMut() -> Result<B>,
    ) -> Result<Comparison> {
        compare(
            rounds,
            || Ok(self.time(&mut ours)?.0),
            || Ok(self.time(&mut theirs)?.0),
        )
    }
}

fn cpu_time() -> Duration {
    let mut time = libc::timespec {
        tv_sec: 0,
        tv_nsec: 0,
    };
    // SAFETY: the call only writes to `time`.
    unsafe { libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &mut time) };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

/// The medians over some rounds.
pub struct Comparison {
    pub ours: Duration,
    pub theirs: Duration,
    /// The median of each round's ratio, which a machine that speeds up or slows down leaves alone.
    pub ratio: f64,
}

/// Compares two sides that time themselves. Each goes first in every other round.
pub fn compare(
    rounds: usize,
    mut ours: impl FnMut() -> Result<Duration>,
    mut theirs: impl FnMut() -> Result<Duration>,
) -> Result<Comparison> {
    let mut pairs = Vec::new();
    for round in 0..rounds {
        pairs.push(if round % 2 == 0 {
            (ours()?, theirs()?)
        } else {
            let theirs = theirs()?;
            (ours()?, theirs)
        });
    }
    let median = |figure: fn(&(Duration, Duration)) -> f64| {
        let mut figures: Vec<f64> = pairs.iter().map(figure).collect();
        figures.sort_by(f64::total_cmp);
        figures[(rounds - 1) / 2].midpoint(figures[rounds / 2])
    };
    Ok(Comparison {
        ours: Duration::from_secs_f64(median(|pair| pair.0.as_secs_f64())),
        theirs: Duration::from_secs_f64(median(|pair| pair.1.as_secs_f64())),
        ratio: median(|pair| pair.0.div_duration_f64(pair.1)),
    })
}

impl Comparison {
    /// Prints a line of a table. `target` is the highest ratio that is good enough.
    pub fn report(&self, what: &str, target: Option<f64>) {
        let [ours, theirs] = [self.ours, self.theirs].map(|time| format!("{time:.2?}"));
        report(what, [&ours, &theirs], self.ratio, target);
    }
}

/// Starts a table.
pub fn heading(title: &str, against: &str) {
    println!(
        "\n{title}\n  {:<34}{:>12}{against:>14}   ratio",
        "", "Ferroshade"
    );
}

/// Prints a line of a table.
pub fn report(what: &str, [ours, theirs]: [&str; 2], ratio: f64, target: Option<f64>) {
    let verdict = match target {
        Some(target) if ratio <= target => format!("  target {target:.2}: met"),
        Some(target) => format!("  target {target:.2}: MISSED"),
        None => String::new(),
    };
    println!("  {what:<34}{ours:>12}{theirs:>14}{ratio:>8.3}{verdict}");
}
