//! Each algorithm against std, on seeded data of any length. The browser's tests run this file too.

use std::cmp::Reverse;
use std::fmt::Debug;
use std::pin::Pin;

use fastrand::Rng;
use ferroshade::prelude::*;
use ferroshade::wgpu::Features;
use ferroshade::{Data, Error, Gpu, StorageBuffer};
use ferroshade_algorithms::{
    RadixKey, arg_max, arg_min, exclusive_scan, exclusive_sum, fill, filter, histogram,
    inclusive_scan, inclusive_sum, map, matmul, max, min, partition, reduce, sort, sort_by_key,
    sort_pairs, sum, zip,
};

/// A property, and the lengths at which its algorithms go about their work differently.
pub struct Case {
    pub name: &'static str,
    check: fn(&mut Trial) -> Result<(), Error>,
    pub boundaries: &'static [usize],
}

macro_rules! cases {
    ($($name:ident: $boundaries:expr,)*) => {
        pub const CASES: &[Case] = &[$(Case { name: stringify!($name), check: $name, boundaries: &$boundaries }),*];
    };
}

// A run, a lane's share, a tile, and so many tiles that the next level has more than one of something.
const MAP: [usize; 2] = [8, 1024];
const REDUCE: [usize; 5] = [8, 128, 1024, 16384, 128 * 16384];
const SCAN: [usize; 5] = [8, 64, 1024, 8192, 128 * 8192];
const SORT: [usize; 5] = [15, 128, 1920, 32 * 1920, 256 * 1920];

cases! {
    maps: MAP,
    narrow_elements: [4, 8, 64, 1024, 8192],
    sums_and_extremes: REDUCE,
    ordered_reductions: REDUCE,
    prefix_sums: SCAN,
    ordered_scans: SCAN,
    segmented_scans: SCAN,
    filters: [8, 32, 64, 8192, 127 * 8192],
    histograms: [8, 1024, 32768],
    sorts_of_words: SORT,
    sorts_of_32_bits: [15, 128, 1920, 32 * 1920],
    sorts_of_64_bits: [15, 128, 1920, 32 * 1920],
    sorts_by_key: [8, 1920],
    products: [4, 16, 64, 1 << 15],
}

impl Case {
    /// Checks the property for `len` elements.
    pub async fn run(&self, gpu: &Gpu, len: usize) {
        let mut trial = Trial {
            gpu: gpu.clone(),
            len,
            rng: Rng::with_seed(len as u64),
            name: format!("{} of {len} on {}", self.name, gpu.info().name),
            checks: Vec::new(),
        };
        let recorded = (self.check)(&mut trial);
        recorded.unwrap_or_else(|error| panic!("{}: {error}", trial.name));
        for check in trial.checks {
            check.await;
        }
    }

    /// None, one, those around each boundary, and some others, up to `most`.
    pub fn lengths(&self, most: usize) -> Vec<usize> {
        let around = self.boundaries.iter().flat_map(|&at| [at - 1, at, at + 1]);
        let mut rng = Rng::with_seed(self.name.len() as u64);
        let others = [0, 1, rng.usize(..500), rng.usize(..50_000)];
        others
            .into_iter()
            .chain(around)
            .filter(|&len| len <= most)
            .collect()
    }
}

/// One check of a property. It reads its buffers last, since a browser cannot wait.
struct Trial {
    gpu: Gpu,
    len: usize,
    rng: Rng,
    name: String,
    checks: Vec<Pin<Box<dyn Future<Output = ()>>>>,
}

impl Trial {
    /// Elements, and a buffer of them.
    fn data<T: Data>(
        &mut self,
        mut make: impl FnMut(&mut Rng) -> T,
    ) -> (Vec<T>, StorageBuffer<[T]>) {
        let values = Vec::from_iter((0..self.len).map(|_| make(&mut self.rng)));
        let buffer = self.gpu.storage(&values).unwrap();
        (values, buffer)
    }

    fn zeroed<T: Data>(&self) -> StorageBuffer<[T]> {
        self.gpu.storage_zeroed(self.len).unwrap()
    }

    #[track_caller]
    fn expect<T: Data + Debug + PartialEq + 'static>(
        &mut self,
        buffer: &StorageBuffer<[T]>,
        expected: impl IntoIterator<Item = T>,
    ) {
        let (name, line) = (self.name.clone(), std::panic::Location::caller().line());
        let (found, expected) = (buffer.read_async(), Vec::from_iter(expected));
        self.checks.push(Box::pin(async move {
            let found = found.await.unwrap();
            assert_eq!(found.len(), expected.len(), "{name}, line {line}");
            if let Some(at) = found.iter().zip(&expected).position(|(a, b)| a != b) {
                panic!(
                    "{name}, line {line}: element {at} is {:?}, not {:?}",
                    found[at], expected[at]
                );
            }
        }));
    }

    #[track_caller]
    fn expect_one<T: Data + Debug + PartialEq + 'static>(
        &mut self,
        buffer: &StorageBuffer<T>,
        expected: T,
    ) {
        self.expect(&buffer.cast().unwrap(), [expected]);
    }
}

/// The map `x * scale + offset`. Composing two is associative and not commutative.
#[shader]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Affine {
    pub scale: u32,
    pub offset: u32,
}

impl Affine {
    pub const IDENTITY: Self = Self {
        scale: 1,
        offset: 0,
    };

    /// An odd scale loses nothing of what came before.
    pub fn of(word: u32) -> Self {
        Self {
            scale: word | 1,
            offset: word >> 7,
        }
    }

    pub fn then(self, next: Self) -> Self {
        Self {
            scale: self.scale.wrapping_mul(next.scale),
            offset: self
                .offset
                .wrapping_mul(next.scale)
                .wrapping_add(next.offset),
        }
    }
}

#[shader]
#[derive(Clone, Copy, Debug, PartialEq)]
struct Particle {
    position: Vec3f,
    id: u32,
    layer: i32,
}

fn word(rng: &mut Rng) -> u32 {
    rng.u32(..)
}

/// A float whose sums are exact in any order.
fn small(rng: &mut Rng) -> f32 {
    rng.i32(-3..=3) as f32
}

fn particle(rng: &mut Rng) -> Particle {
    let position = vec3(small(rng), small(rng), rng.i32(-99..99) as f32);
    Particle {
        position,
        id: word(rng),
        layer: rng.i32(-2..2) << 20,
    }
}

/// The inclusive and the exclusive scan, which start again where `is_head`.
pub fn scans<T: Copy>(
    values: impl Iterator<Item = T>,
    is_head: impl Fn(usize) -> bool,
    identity: T,
    combine: impl Fn(T, T) -> T,
) -> (Vec<T>, Vec<T>) {
    let mut total = identity;
    let step = |(index, value)| {
        let before = if is_head(index) { identity } else { total };
        total = combine(before, value);
        (total, before)
    };
    values.enumerate().map(step).unzip()
}

fn maps(t: &mut Trial) -> Result<(), Error> {
    let ((a, mut left), (b, right), mask) = (t.data(word), t.data(small), word(&mut t.rng));
    let (mut out, mut floats) = (t.zeroed(), t.zeroed());
    t.gpu.submit(|c| {
        map!(c, &left => &mut out, |x: u32| x ^ mask, mask: u32)?;
        zip!(c, &left, &right => &mut floats, |x: u32, y: &f32| -> f32 { (x >> 28) as f32 * y })?;
        map!(c, &mut left, |mut x: u32| {
            x >>= 3;
            x + 1
        })?;
        zip!(c, &mut left, &out, |x: u32, y: u32| x.wrapping_sub(y))
    })?;
    t.expect(&out, a.iter().map(|x| x ^ mask));
    t.expect(&floats, a.iter().zip(&b).map(|(x, y)| (x >> 28) as f32 * y));
    t.expect(
        &left,
        a.iter().map(|x| ((x >> 3) + 1).wrapping_sub(x ^ mask)),
    );
    t.gpu.submit(|c| {
        fill!(c, &mut out, |i: usize| -> u32 { i as u32 * 3 })?;
        fill(c, &mut left, mask)
    })?;
    t.expect(&out, (0..t.len as u32).map(|i| i * 3));
    t.expect(&left, vec![mask; t.len]);
    if t.len <= 1 << 20 {
        let (mut triples, value) = (t.zeroed(), (1, 2.5, -3));
        t.gpu
            .submit(|c| fill::<(u32, f32, i32)>(c, &mut triples, value))?;
        t.expect(&triples, vec![value; t.len]);
    }
    Ok(())
}

/// Elements that share their words.
fn narrow_elements(t: &mut Trial) -> Result<(), Error> {
    let ((bytes, mut buffer), mut other) = (t.data(|rng| rng.u8(..)), t.zeroed());
    let (mut triples, mut count) = (t.zeroed(), t.gpu.storage(&0)?);
    let total = t.gpu.submit(|c| {
        fill(c, &mut other, 7)?;
        fill(c, &mut triples, [1u8, 2, 3])?;
        filter!(c, &buffer => &mut other, &mut count, |x: u8| x > 99)?;
        sum!(c, &buffer, |x: u8| -> u64 { u64::from(x) << 24 })
    })?;
    let kept = bytes.iter().copied().filter(|&x| x > 99);
    t.expect(&other, kept.chain(std::iter::repeat(7)).take(t.len));
    t.expect(&triples, vec![[1, 2, 3]; t.len]);
    t.expect_one(&total, bytes.iter().map(|&x| u64::from(x) << 24).sum());
    t.gpu.submit(|c| {
        inclusive_sum!(c, &buffer => &mut other, u8)?;
        sort_by_key!(c, &mut buffer, |x: u8| x as i8 >> 2)
    })?;
    t.expect(
        &other,
        scans(bytes.iter().copied(), |_| false, 0, u8::wrapping_add).0,
    );
    t.expect(&buffer, sorted_by_key(&bytes, |&x| x as i8 >> 2));
    Ok(())
}

fn sums_and_extremes(t: &mut Trial) -> Result<(), Error> {
    let ((words, of_words), (floats, of_floats)) = (t.data(word), t.data(small));
    let (gpu, mut total) = (t.gpu.clone(), t.gpu.storage(&9)?);
    gpu.submit(|c| sum!(c, &of_words => &mut total, u32))?;
    t.expect_one(&total, words.iter().fold(0, |sum, &x| x.wrapping_add(sum)));
    let found = gpu.submit(|c| sum!(c, &of_floats, f32))?;
    t.expect_one(&found, floats.iter().sum());
    let found = gpu.submit(|c| min!(c, &of_words, |x: u32| -> i32 { x as i32 }))?;
    t.expect_one(
        &found,
        words.iter().map(|&x| x as i32).fold(i32::MAX, i32::min),
    );
    let found = gpu.submit(|c| max!(c, &of_words, |x: u32| -> f32 { -((x >> 8) as f32) }))?;
    let negated = words.iter().map(|&x| -((x >> 8) as f32));
    t.expect_one(&found, negated.fold(f32::NEG_INFINITY, f32::max));
    // Many elements have each key.
    let found = gpu.submit(|c| arg_min!(c, &of_words, |x: u32| x as i32 >> 20))?;
    t.expect_one(&found, (0..t.len).min_by_key(|&i| words[i] as i32 >> 20));
    let found = gpu.submit(|c| arg_max!(c, &of_words, |x: u32| (x & 3, x >> 20)))?;
    t.expect_one(
        &found,
        (0..t.len).min_by_key(|&i| Reverse((words[i] & 3, words[i] >> 20))),
    );
    Ok(())
}

fn ordered_reductions(t: &mut Trial) -> Result<(), Error> {
    let (words, buffer) = t.data(word);
    let found = t.gpu.submit(|c| {
        reduce!(
            c,
            &buffer,
            |x: u32| -> Affine { Affine::of(x) },
            Affine::IDENTITY,
            |a: Affine, b: Affine| a.then(b)
        )
    })?;
    t.expect_one(
        &found,
        words
            .iter()
            .map(|&x| Affine::of(x))
            .fold(Affine::IDENTITY, Affine::then),
    );
    Ok(())
}

fn prefix_sums(t: &mut Trial) -> Result<(), Error> {
    let ((words, mut buffer), mut out) = (t.data(word), t.zeroed());
    t.gpu.submit(|c| {
        inclusive_sum!(c, &buffer => &mut out, u32)?;
        exclusive_sum!(c, &mut buffer, u32)
    })?;
    let (inclusive, exclusive) = scans(words.into_iter(), |_| false, 0, u32::wrapping_add);
    t.expect(&out, inclusive);
    t.expect(&buffer, exclusive);
    Ok(())
}

fn ordered_scans(t: &mut Trial) -> Result<(), Error> {
    let ((maps, mut buffer), mut out) = (t.data(|rng| Affine::of(word(rng))), t.zeroed());
    t.gpu.submit(|c| {
        exclusive_scan!(c, &buffer => &mut out, Affine::IDENTITY, |a: Affine, b: Affine| a.then(b))?;
        inclusive_scan!(c, &mut buffer, Affine::IDENTITY, |a: &Affine, b: &Affine| a.then(*b))
    })?;
    let (inclusive, exclusive) = scans(maps.into_iter(), |_| false, Affine::IDENTITY, Affine::then);
    t.expect(&buffer, inclusive);
    t.expect(&out, exclusive);
    Ok(())
}

fn segmented_scans(t: &mut Trial) -> Result<(), Error> {
    // Segments of a few elements, of a few lanes, or of a few tiles.
    let rarity = [3, 300, 30_000][t.len % 3];
    let (is_head, heads) = t.data(|rng| rng.usize(..rarity) == 0);
    let ((words, mut buffer), mut out) = (t.data(word), t.zeroed());
    t.gpu.submit(|c| {
        inclusive_scan!(c, &buffer => &mut out, heads = &heads, |x: u32| -> Affine { Affine::of(x) },
            Affine::IDENTITY, |a: Affine, b: Affine| a.then(b))?;
        exclusive_sum!(c, &mut buffer, heads = &heads, u32)
    })?;
    let maps = words.iter().map(|&x| Affine::of(x));
    t.expect(
        &out,
        scans(maps, |i| is_head[i], Affine::IDENTITY, Affine::then).0,
    );
    t.expect(
        &buffer,
        scans(words.into_iter(), |i| is_head[i], 0, u32::wrapping_add).1,
    );
    Ok(())
}

fn filters(t: &mut Trial) -> Result<(), Error> {
    let (words, buffer) = t.data(|rng| rng.u32(1..u32::MAX));
    let limits = [word(&mut t.rng), 0, u32::MAX];
    for &limit in &limits[..if t.len < 100_000 { 3 } else { 1 }] {
        let (mut kept, mut parts) = (t.zeroed(), t.zeroed());
        let [mut count, mut first] = [t.gpu.storage(&9)?, t.gpu.storage(&9)?];
        t.gpu.submit(|c| {
            filter!(c, &buffer => &mut kept, &mut count, |x: u32| x < limit, limit: u32)?;
            partition!(c, &buffer => &mut parts, &mut first, |x: &u32| *x < limit, limit: u32)
        })?;
        let (yes, no): (Vec<u32>, Vec<u32>) = words.iter().partition(|&&x| x < limit);
        t.expect_one(&count, yes.len() as u32);
        t.expect_one(&first, yes.len() as u32);
        t.expect(&kept, [&yes[..], &vec![0; no.len()]].concat());
        t.expect(&parts, [yes, no].concat());
    }
    Ok(())
}

fn histograms(t: &mut Trial) -> Result<(), Error> {
    let (words, buffer) = t.data(word);
    let sizes = [1024, 1025, 0, 1, 200];
    for &len in &sizes[..if t.len < 100_000 { 5 } else { 2 }] {
        let (mut bins, mut expected, range) =
            (t.gpu.storage(&vec![9; len])?, vec![0; len], len + 3);
        t.gpu.submit(
            |c| histogram!(c, &buffer => &mut bins, |x: u32| x as usize % range, range: usize),
        )?;
        for bin in words
            .iter()
            .map(|&x| x as usize % range)
            .filter(|&bin| bin < len)
        {
            expected[bin] += 1;
        }
        t.expect(&bins, expected);
    }
    Ok(())
}

fn sorted_by_key<T: Clone, K: Ord>(values: &[T], key: impl Fn(&T) -> K) -> Vec<T> {
    let mut sorted = values.to_vec();
    sorted.sort_by_key(key);
    sorted
}

/// Random bits, with NaNs and subnormals among them. Some are equal, some share digits, and some are the
/// least and the greatest of a type.
fn bits(rng: &mut Rng) -> u64 {
    let edges = [0, 1, u64::MAX, 1 << 63, u64::MAX >> 1, 0xff80 << 48];
    match rng.u8(..8) {
        0 => edges[rng.usize(..edges.len())],
        1 | 2 => rng.u64(..) & 0x8100_0300_0081_0001,
        _ => rng.u64(..),
    }
}

/// Sorts the bits of `K`s alone or with values, and compares with std's stable sort by `order`.
fn sorts_as<K, B>(
    t: &mut Trial,
    make: fn(u64) -> B,
    order: fn(&B, &B) -> std::cmp::Ordering,
    has_values: bool,
) -> Result<(), Error>
where
    K: RadixKey,
    B: Data + Copy + Debug + PartialEq + 'static,
{
    let (given, buffer) = t.data(|rng| make(bits(rng)));
    let (keys, mut pairs) = (
        &mut buffer.cast::<[K]>()?,
        Vec::from_iter(given.into_iter().zip(7u32..)),
    );
    let mut values = t
        .gpu
        .storage(&Vec::from_iter(pairs.iter().map(|pair| pair.1)))?;
    pairs.sort_by(|a, b| order(&a.0, &b.0));
    if has_values {
        t.gpu.submit(|c| sort_pairs(c, keys, &mut values))?;
        t.expect(&values, pairs.iter().map(|pair| pair.1));
    } else {
        t.gpu.submit(|c| sort(c, keys))?;
    }
    t.expect(&buffer, pairs.iter().map(|pair| pair.0));
    Ok(())
}

fn high(bits: u64) -> u32 {
    (bits >> 32) as u32
}

fn sorts_of_words(t: &mut Trial) -> Result<(), Error> {
    // The length decides whether there are values.
    sorts_as::<u32, u32>(t, high, Ord::cmp, t.len % 2 == 1)
}

fn sorts_of_32_bits(t: &mut Trial) -> Result<(), Error> {
    let floats = |a: &u32, b: &u32| f32::from_bits(*a).total_cmp(&f32::from_bits(*b));
    sorts_as::<f32, u32>(t, high, floats, t.len % 2 == 1)?;
    sorts_as::<i32, i32>(t, |bits| high(bits) as i32, Ord::cmp, t.len % 2 != 1)
}

fn sorts_of_64_bits(t: &mut Trial) -> Result<(), Error> {
    let floats = |a: &u64, b: &u64| f64::from_bits(*a).total_cmp(&f64::from_bits(*b));
    match t.len % 3 {
        0 => sorts_as::<u64, u64>(t, |bits| bits, Ord::cmp, t.len % 2 == 1),
        1 => sorts_as::<f64, u64>(t, |bits| bits, floats, t.len % 2 == 1),
        _ => sorts_as::<i64, i64>(t, |bits| bits as i64, Ord::cmp, t.len % 2 == 1),
    }
}

fn sorts_by_key(t: &mut Trial) -> Result<(), Error> {
    let ((particles, mut buffer), eye) = (t.data(particle), vec3(1.0, 0.0, 7.0));
    let depth = |p: &Particle| (p.position - eye).length_squared() as u32;
    t.gpu.submit(|c| sort_by_key!(c, &mut buffer, |p: Particle| Reverse((p.position - eye).length_squared()), eye: Vec3f))?;
    let particles = sorted_by_key(&particles, |p| Reverse(depth(p)));
    t.expect(&buffer, particles.clone());
    // Keys of 41 bits take four passes and then two, and those of one bit a single pass.
    t.gpu.submit(|c| {
        sort_by_key!(c, &mut buffer, |p: &Particle| (
            p.id & 1 == 0,
            (p.layer, p.position.x as i8)
        ))
    })?;
    let particles = sorted_by_key(&particles, |p| (p.id & 1 == 0, p.layer, p.position.x as i8));
    t.expect(&buffer, particles.clone());
    t.gpu
        .submit(|c| sort_by_key!(c, &mut buffer, |p: &Particle| p.id > 1 << 31))?;
    let particles = sorted_by_key(&particles, |p| p.id > 1 << 31);
    t.expect(&buffer, particles.clone());
    let (keys, mut of_keys) = t.data(|rng| rng.i32(-50..50));
    t.gpu.submit(|c| sort_pairs(c, &mut of_keys, &mut buffer))?;
    let pairs = sorted_by_key(&Vec::from_iter(keys.into_iter().zip(particles)), |pair| {
        pair.0
    });
    t.expect(&buffer, pairs.into_iter().map(|pair| pair.1));
    Ok(())
}

/// The length stands for each of the three sizes in turn.
fn products(t: &mut Trial) -> Result<(), Error> {
    let [a, b] = [(); 2].map(|()| t.rng.usize(1..if t.len < 1000 { 140 } else { 3 }));
    for sizes @ [rows, inner, columns] in [[t.len, a, b], [a, t.len, b], [a, b, t.len]] {
        let [left, right] = [rows * inner, inner * columns]
            .map(|len| Vec::from_iter((0..len).map(|_| small(&mut t.rng))));
        let element = |at: usize| -> f32 {
            (0..inner)
                .map(|k| left[at / columns * inner + k] * right[k * columns + at % columns])
                .sum()
        };
        let expected = Vec::from_iter((0..rows * columns).map(element));
        let (gpu, nines) = (t.gpu.clone(), vec![9.0; rows * columns]);
        let (of_left, of_right, mut product) = (
            gpu.storage(&left)?,
            gpu.storage(&right)?,
            gpu.storage(&nines)?,
        );
        gpu.submit(|c| matmul(c, &of_left, &of_right, &mut product, sizes))?;
        if gpu.features().contains(Features::SHADER_F16) && inner < 200 {
            let halves = |floats: &[f32]| Vec::from_iter(floats.iter().copied().map(f16::from_f32));
            let (left, right) = (gpu.storage(&halves(&left))?, gpu.storage(&halves(&right))?);
            let mut product = gpu.storage(&halves(&nines))?;
            gpu.submit(|c| matmul(c, &left, &right, &mut product, sizes))?;
            t.expect(&product, halves(&expected));
        }
        t.expect(&product, expected);
    }
    Ok(())
}
