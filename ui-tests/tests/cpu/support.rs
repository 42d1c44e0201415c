//! What the tests share.

use ferroshade::Error;
use ferroshade::cpu::Failure;

/// The failure that a run has to end in.
#[track_caller]
pub fn failure<T>(result: Result<T, Error>) -> Failure {
    match result {
        Err(Error::Cpu(failure)) => failure,
        Err(other) => panic!("the run ended with another error: {other}"),
        Ok(_) => panic!("the run ended with no error"),
    }
}

/// The number of the one line of `source` that ends in the comment `// mark`.
#[track_caller]
pub fn line_of(source: &str, mark: &str) -> u32 {
    let comment = format!("// {mark}");
    let lines = (1..).zip(source.lines());
    let lines: Vec<_> = lines.filter(|(_, line)| line.ends_with(&comment)).collect();
    assert_eq!(lines.len(), 1, "{mark}");
    lines[0].0
}

/// Numbers below 1,000 in no order.
pub fn numbers(len: usize) -> Vec<u32> {
    let mut random = fastrand::Rng::with_seed(7);
    (0..len).map(|_| random.u32(..1000)).collect()
}

/// Runs an entry point whose only binding is `data: &mut [u32]`, on the CPU with and without checks
/// and on the GPU, and gives the result that all three have to agree on.
macro_rules! agreed {
    ($($entry:ident)::+, $data:expr, $count:expr) => {{
        use $($entry)::+ as entry;
        let start: Vec<u32> = $data;
        let (mut plain, mut checked) = (start.clone(), start.clone());
        entry::cpu(entry::CpuBindings { data: &mut plain }, $count).unwrap();
        entry::cpu_checked(entry::CpuBindings { data: &mut checked }, $count).unwrap();
        assert_eq!(plain, checked);
        let gpu = $crate::support::gpu();
        let data = &mut gpu.storage(&start).unwrap();
        entry::pipeline(gpu).unwrap().run(entry::Bindings { data }, $count).unwrap();
        assert_eq!(plain, data.read().unwrap(), "the CPU and the GPU differ");
        plain
    }};
}
pub(crate) use agreed;

/// The device of all tests.
pub fn gpu() -> &'static ferroshade::Gpu {
    static GPU: std::sync::OnceLock<ferroshade::Gpu> = std::sync::OnceLock::new();
    GPU.get_or_init(|| ferroshade::Gpu::new().unwrap())
}
