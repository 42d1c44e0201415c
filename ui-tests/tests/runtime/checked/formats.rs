//! Each print gives the text that `format!` does.

use std::fmt::{self, Debug, Display, Formatter};
use std::num::{NonZero, Wrapping};

use ferroshade::Error;
use ferroshade::prelude::*;

use super::{checked, texts};

const INPUTS: [u32; 5] = [0, 1, 42, 0x8000_00fe, u32::MAX];

macro_rules! prints {
    ($($name:ident($a:ident) { $(($($format:tt)*))* })*) => {$(
        mod $name {
            use super::*;

            fn $name($a: u32) {
                $(print!($($format)*);)*
            }

            #[shader]
            #[compute(workgroup_size(1))]
            fn entry(#[builtin(global_invocation_index)] i: usize, #[storage] inputs: &[u32]) {
                $name(inputs[i]);
            }

            #[test]
            fn agrees() -> Result<(), Error> {
                let gpu = checked()?;
                let inputs = &gpu.storage(&INPUTS)?;
                entry::pipeline(&gpu)?.run(entry::Bindings { inputs }, INPUTS.len())?;
                let expected = INPUTS.map(|$a| [$(format!($($format)*)),*]).concat();
                assert_eq!(texts(&gpu)?, expected);
                gpu.wait()
            }
        }
    )*};
}

#[derive(Debug)]
struct Unit;

#[derive(Debug)]
#[expect(dead_code, reason = "it is only printed")]
struct Particle<T> {
    position: Vec2f,
    r#type: T,
    pair: (u8, [i16; 2]),
}

#[derive(Debug)]
#[expect(dead_code, reason = "it is only printed")]
enum Shape {
    Point,
    Circle(f32),
    Box { side: u32, inner: Option<Unit> },
}

fn shape(a: u32) -> Shape {
    match a % 3 {
        0 => Shape::Box {
            side: a,
            inner: (a == 0).then_some(Unit),
        },
        1 => Shape::Circle(1.5),
        _ => Shape::Point,
    }
}

struct Metres(f32);

impl Display for Metres {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match f.precision() {
            Some(digits) => write!(f, "{:.digits$} m", self.0),
            None if f.alternate() => f.pad("some metres"),
            None => Display::fmt(&self.0, f).and(f.write_str(" m")),
        }
    }
}

impl Debug for Metres {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Metres")
            .field("exactly", &self.0)
            .finish_non_exhaustive()
    }
}

fn parity(a: u32) -> &'static str {
    if a & 1 == 0 { "even \"é\"" } else { "odd\n" }
}

const LIMIT: usize = 7;

#[rustfmt::skip]
prints! {
    integers(a) {
        ("{} {a:?} {{{0}}} {LIMIT}\n", a as i32)
        ("{a:x} {a:#X} {a:#012b} {a:o} {a:e} {:+.1E}", a as i32)
        ("{a:5}|{a:<5}|{a:^6}|{a:é>5}|{a:}<4}|{a:+}|{:<+06}|{a:#x?}|{a:02X?}", a as i8)
        ("{:x} {} {} {:?}", a as i8, a as u16, a as i16, a as i32 as isize)
        ("{} {:x}", u64::from(a) << 20, i64::from(a as i32) * 3)
        ("{} {}", u128::from(a) << 90 | 5, i128::from(a as i32) << 70)
    }
    floats(a) {
        ("{0} {0:?} {0:e} {0:8.2}|{0:<+9.1}|{0:010.3}|{0:.0}", (a & 0xff) as f32 / 8.0 - 3.0)
        ("{0} {0:?} {0:07} {0:+}", f32::from_bits(a & 0xff80_0000))
        ("{0} {0:?} {0:.3E}", f64::from(a) / 3.0)
        ("{:w$.p$}|{:.*}|{2:1$}", 1.5f32, (a & 3) as usize, 0.25f32, w = (a & 15) as usize, p = LIMIT)
    }
    text(a) {
        ("{0} {0:?} {0:>4} {1} {1:^7} {1:.1} {2:4?}", char::from(a as u8), a > 9, ())
        ("{0} {0:?} {0:-^12} {0:.3}|{1}", parity(a), "plain")
        (concat!("a ", "{}", " b"), a)
    }
    compounds(a) {
        ("{:?} {:?} {:?}", [a, 2], &[1u8, 2, 3][..a as usize & 3], [[a; 0]; 2])
        ("{:?} {:?} {:?} {:?}", (a,), (a, &&-1i32), Some(Unit), a.checked_sub(1).ok_or("none"))
        ("{0:?} {0:#?} {0:6.1?}", Particle { position: vec2(0.5, 2.0), r#type: shape(a), pair: (a as u8, [-1, 1]) })
        ("{0} {0:?} {0:5.1}", vec3(1.0, 0.25, (a & 7) as f32))
        ("{:?} {:?}", Mat2x2f::IDENTITY, vec2(a, 1).cmplt(vec2(2, 2)))
        ("{:?} {:?} {:?} {:x} {:?}", a..9, a.cmp(&42), NonZero::new(a), Wrapping(a), u8::try_from(a))
    }
    written_by_hand(a) {
        ("{0} {0:6} {0:.2} {0:>#14} {0:?} {0:#?}", Metres((a & 7) as f32))
        ("{0} {0:.1} {0:?} {1:?}", glam::Vec3::new(1.0, 0.25, (a & 7) as f32), glam::UVec2::splat(a))
    }
}

struct Heaped(u32);

impl Display for Heaped {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.to_string())
    }
}

#[shader]
#[compute(workgroup_size(1))]
fn streams(#[storage] value: &mut u32) {
    eprintln!("{} and {value}", Heaped(*value));
    let (a, b) = dbg!(*value + 1, [value.min(&mut 3).pow(2)]);
    println!();
    *value = dbg!(a) * b[0];
}

#[test]
fn each_macro_has_its_stream() -> Result<(), Error> {
    const LINE: u32 = line!() - 7;
    let gpu = checked()?;
    let value = &mut gpu.storage(&5)?;
    streams::pipeline(&gpu)?.run(streams::Bindings { value }, 1)?;
    let lines = gpu.take_printed().wait()?.lines;
    let at = format!("[{}:{LINE}:18]", file!());
    let expected = [
        ("<Heaped> and 5\n".to_owned(), true),
        (format!("{at} *value + 1 = 6\n"), true),
        (
            format!("{at} [value.min(&mut 3).pow(2)] = [\n    9,\n]\n"),
            true,
        ),
        ("\n".to_owned(), false),
        (format!("[{}:{}:14] a = 6\n", file!(), LINE + 2), true),
    ];
    assert_eq!(
        Vec::from_iter(lines.into_iter().map(|it| (it.text, it.is_stderr))),
        expected
    );
    assert_eq!(value.read()?, 54);
    Ok(())
}
