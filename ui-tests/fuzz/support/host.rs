// Runs programs under rustc, and prints a line of results for each. The constants that it names
// stand before it.

use prelude::{R32Uint, ReadWrite, Texture2d, TextureStorage2d};
use support::Value;
use support::resources::{Canvas, Counter, Image, Settings, Sheet};

fn print(results: &[u32]) {
    results.iter().for_each(|result| print!("{result} "));
    println!();
}

fn alone(case: fn(u32, u32) -> u32) {
    print(&PAIRS.map(|[a, b]| case(a, b)));
}

/// What the invocations of one workgroup share.
#[repr(C, align(16))]
struct Workgroup {
    /// Room for two tiles, which each invocation gets as `&mut`. Nothing is optimised, so all of
    /// them see what the others write.
    tiles: [[std::sync::atomic::AtomicU64; 512]; 2],
    tally: [Counter; 2],
}

impl Workgroup {
    fn tile<T>(&self, which: usize) -> &mut [T; 4] {
        assert!(size_of::<[T; 4]>() <= size_of_val(&self.tiles[which]));
        // SAFETY: there is room, and a program writes each cell before any invocation reads it.
        unsafe { &mut *self.tiles[which].as_ptr().cast_mut().cast() }
    }
}

const SETTINGS: Settings = {
    let [first, a, b, c, _, last, ..] = UNIFORM;
    (first, [a, b, c], Some(last as i32))
};

static IMAGES: [Image; 2] = [Texture2d(&TEXELS), Texture2d(TEXELS.split_at(16).1)];

/// Runs `case` for each pair in workgroups of four.
fn together(case: fn(usize, &Workgroup, &Canvas) -> u32) {
    let rows = PAIRS.map(|_| Default::default()).into();
    let canvas = &TextureStorage2d(rows, R32Uint, ReadWrite);
    let new = |_| Workgroup {
        tiles: [(); 2].map(|()| std::array::from_fn(|_| Default::default())),
        tally: Default::default(),
    };
    let workgroups: &Vec<Workgroup> = &(0..PAIRS.len() / 4).map(new).collect();
    let lanes = std::thread::scope(|scope| {
        let lane = |lane| {
            let run = move |(index, group)| case(index * 4 + lane, group, canvas);
            scope.spawn(move || workgroups.iter().enumerate().map(run).collect::<Vec<_>>())
        };
        [0, 1, 2, 3].map(lane).map(|thread| thread.join().unwrap())
    });
    print(&Vec::from_iter(
        (0..PAIRS.len()).map(|pair| lanes[pair % 4][pair / 4]),
    ));
}

macro_rules! alone {
    ($program:ident) => {
        alone(|a, b| $program::case(a, b, &mut Value::from_word(a), &mut Value::from_word(b)))
    };
}

macro_rules! together {
    ($program:ident) => {
        together(|pair, group, canvas| {
            let ([a, b], row) = (PAIRS[pair], pair as u32);
            $program::case(
                a,
                b,
                &mut Value::from_word(a),
                &mut Value::from_word(b),
                pair % 4,
                (group.tile(0), group.tile(1), &group.tally),
                (&SETTINGS, &TABLE, &Default::default()),
                (&IMAGES[0], &IMAGES[1], &Sheet { canvas, row }),
            )
        })
    };
}
