//! Generated programs that print and panic do the same on a checked device as on the CPU.

use std::cell::RefCell;

use ferroshade::{Error, Gpu};

thread_local!(static PRINTED: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) });

/// What was printed, and the result or the message of the panic.
type Outcome = (Vec<String>, Result<u32, String>);

const PAIRS: [[u32; 2]; 8] = [
    [0, 0],
    [1, 2],
    [7, 3],
    [4, 100],
    [0x1234_5678, 9],
    [u32::MAX, 1 << 31],
    [0xdead_beef, 0xfeed],
    [66, 0x7fff_ffff],
];

fn on_cpu(case: fn(u32, u32) -> u32, [a, b]: [u32; 2]) -> Outcome {
    let result = std::panic::catch_unwind(|| case(a, b));
    let result = result.map_err(|panic| match panic.downcast::<String>() {
        Ok(message) => *message,
        Err(panic) => panic.downcast_ref::<&str>().unwrap().to_string(),
    });
    (PRINTED.take(), result)
}

fn heard(gpu: &Gpu, read: impl FnOnce() -> Result<Vec<u32>, Error>) -> Result<Outcome, Error> {
    let lines = gpu.take_printed().wait()?.lines;
    let result = match read() {
        Err(Error::Panic { message, .. }) => Err(message),
        words => Ok(words?[0]),
    };
    Ok((lines.into_iter().map(|line| line.text).collect(), result))
}

macro_rules! agree {
    ($seed:ident { $($program:tt)* }) => {
        #[allow(warnings, unconditional_panic, arithmetic_overflow, clippy::all)]
        mod $seed {
            mod cpu {
                macro_rules! println {
                    ($format:literal) => { crate::PRINTED.with_borrow_mut(|it| it.push(format!($format) + "\n")) };
                }

                $($program)*

                pub fn run(a: u32, b: u32) -> u32 {
                    case(a, b, &mut support::Value::from_word(a), &mut support::Value::from_word(b))
                }
            }

            #[ferroshade::shader]
            mod gpu {
                $($program)*

                #[compute(workgroup_size(1))]
                pub fn $seed(#[storage] words: &mut [u32]) {
                    let (a, b) = (words[0], words[1]);
                    words[0] = case(a, b, &mut support::Value::from_word(a), &mut support::Value::from_word(b));
                }
            }

            #[test]
            fn agrees() -> Result<(), ferroshade::Error> {
                let gpu = ferroshade::Gpu::new()?.checked()?;
                for pair in crate::PAIRS {
                    let words = &mut gpu.storage(&pair[..])?;
                    gpu::$seed::pipeline(&gpu)?.run(gpu::$seed::Bindings { words }, 1)?;
                    let heard = crate::heard(&gpu, || words.read())?;
                    assert_eq!(heard, crate::on_cpu(cpu::run, pair), "for {pair:?}");
                }
                Ok(())
            }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/programs.rs"));
