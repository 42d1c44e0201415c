//! The methods of slices.

checks! {
    mod methods {
        use core::cmp::Reverse;
        use core::ops::Bound;

        /// Numbers each part in place.
        fn mark<'a>(parts: impl Iterator<Item = &'a mut [u32]>) {
            for (i, part) in parts.enumerate() {
                part.iter_mut().for_each(|x| *x += 100 * (i as u32 + 1));
            }
        }

        /// Keys with many ties, each paired with its position.
        fn records(a: u32, b: u32) -> [(u32, usize); 150] {
            core::array::from_fn(|i| (mix(mix(a, b), i as u32) >> (25 + a % 7), i))
        }
    }

    parts(a, b: u32) {
        let data = numbers(a, b, 100);
        let s = &data[1..1 + b as usize % 8];
        let (i, j) = (a as usize % 9, mix(a, b) as usize % 9);
        let mid = i.min(s.len());
    } [
        s.len(), s.is_empty(), s.first(), s.last(), s.split_first(), s.split_last(), s.split_at(mid),
        s.split_at_checked(i), s.get(i), s.get(a as usize), s.get(i..j), s.get(i..=j), s.get(i..), s.get(..j),
        s.get(..=j), s.get(..), s.get(..=usize::MAX), s.get((Bound::Excluded(i), Bound::Included(j))),
        &s[mid..], &s[..mid], &s[..], &s[mid / 2..mid], &data[..=mid], &data[mid / 2..=mid],
        { let mut t = s; (t.split_off_first(), t.split_off_last(), t) },
        { let mut t = s; (t.split_off(..i), t) }, { let mut t = s; (t.split_off(i..), t) },
        { let mut t = s; (t.split_off(..=i), t) },
        { let mut it = s.iter(); it.nth(j / 2); it.next_back(); it.as_slice() },
    ]

    mutable_parts(a, b: u32) {
        let mut data = numbers(a, b, 100);
        let s = &mut data[1..1 + b as usize % 8];
        let (i, j) = (a as usize % 9, mix(a, b) as usize % 9);
        let mid = i.min(s.len());
    } [
        s.first_mut().map(|x| *x += 1), s.last_mut().map(|x| *x += 2), s.get_mut(i).map(|x| *x += 3),
        s.get_mut(i..j).map(|t| t.fill(4)), s[mid..].reverse(),
        s.split_first_mut().map(|(x, t)| t.fill(*x / 2)).is_some() && s.len() > 2,
        s.iter_mut().enumerate().for_each(|(k, x)| *x += k as u32),
        s.split_last_mut().map(|(x, t)| *x += t.digest() % 9),
        { let (l, r) = s.split_at_mut(mid); l.reverse(); r.rotate_left(r.len() / 2) },
        s.split_at_mut_checked(j).map(|(l, r)| l.iter_mut().zip(r).for_each(|(x, y)| core::mem::swap(x, y))),
        s.get_disjoint_mut([i, j]).map(|[x, y]| *x += *y).map_err(|e| e == core::slice::GetDisjointMutError::IndexOutOfBounds),
        s.get_disjoint_mut([0..i / 2, j / 2..3]).map(|[x, y]| x.fill(y.len() as u32)).is_ok(),
        { let mut t = &mut *s; (t.split_off_first_mut().map(|x| *x += 5), t.split_off_last_mut().map(|x| *x += 6), t.len()) },
        { let mut t = &mut *s; (t.split_off_mut(..i).map(|u| u.reverse()), t.len()) },
        { let mut it = s.iter_mut(); it.next(); it.into_slice().reverse() },
        { for x in &mut *s { *x *= 3; } },
        data,
    ]

    moves(a, b: u32) {
        let (data, other) = (numbers(a, b, 100), numbers(b, a, 100));
        let (n, k) = (b as usize % 9, a as usize % (b as usize % 9 + 1));
    } [
        { let mut d = data; d.swap(k % 8, n % 8); d }, { let mut d = data; d[..n].reverse(); d },
        { let mut d = data; d[..n].rotate_left(k); d }, { let mut d = data; d[..n].rotate_right(k); d },
        { let mut d = data; d[k..n].fill(a); d },
        { let (mut d, mut x) = (data, 0); d[k..n].fill_with(|| { x += 1; x }); d },
        { let mut d = data; d[k..n].copy_from_slice(&other[..n - k]); d },
        { let mut d = data; d[k..n].clone_from_slice(&other[..n - k]); d },
        { let mut d = data; d.copy_within(k..n, mix(a, b) as usize % (9 - (n - k))); d },
        { let mut d = data; d.copy_within(..=3, 2); d },
        { let (mut d, mut e) = (data, other); d[k..n].swap_with_slice(&mut e[..n - k]); (d, e) },
    ]

    searches(a, b: u32) {
        let (mut data, bits) = (numbers(a, b, 10), numbers(b, a, 2));
        let (s, t) = (&bits[..b as usize % 5], &bits[4..4 + a as usize % 4]);
        let unsorted = data;
        data.sort();
        let (sorted, x) = (&data[..b as usize % 9], a % 11);
    } [
        unsorted.contains(&x), s.starts_with(t), s.ends_with(t), s.strip_prefix(t), s.strip_suffix(&[1, 0]),
        s == t, s != t, s < t, s >= t, s.cmp(t), s.partial_cmp(t), s == [1, 0], [0, 1] == *t,
        sorted.binary_search(&x), sorted.binary_search_by(|y| y.cmp(&x)),
        sorted.binary_search_by_key(&(x / 2), |y| y / 2), sorted.partition_point(|y| *y < x),
        s.is_sorted(), s.is_sorted_by(|x, y| x > y), s.is_sorted_by_key(|x| Reverse(*x)),
    ]

    chunks(a, b: u32) {
        let (data, seed) = (numbers(a, b, 100), mix(a, b));
        let (s, n) = (&data[..b as usize % 9], a as usize % 4 + 1);
    } [
        both_ways(s.windows(n), seed), both_ways(s.chunks(n), seed), both_ways(s.chunks_exact(n), seed),
        both_ways(s.rchunks(n), seed), both_ways(s.rchunks_exact(n), seed), s.chunks_exact(n).remainder(),
        s.rchunks_exact(n).remainder(), s.chunks(n).clone().last(), s.windows(n).count(),
        items(s.chunks(usize::MAX)), items(s.windows(2).step_by(n).map(|w| w[0] + w[1])),
    ]

    as_arrays(a, b: u32) {
        let (data, seed) = (numbers(a, b, 100), mix(a, b));
        let s = &data[1..1 + b as usize % 8];
    } [
        s.as_array::<3>(), s.first_chunk::<2>(), s.last_chunk::<3>(), s.split_first_chunk::<2>(),
        s.split_last_chunk::<2>(), s.as_chunks::<3>(), s.as_rchunks::<2>(), s.as_chunks::<2>().0.as_flattened(),
        both_ways(s.array_windows::<3>(), seed), s.array_windows().max_by_key(|[x, y]| x ^ y),
        <&[u32; 2]>::try_from(s).ok(), [[a, b], [1, 2]].as_flattened(), core::slice::from_ref(&a),
        core::array::from_ref(&b), s.first_chunk::<0>(), s.get(2..).unwrap_or_default(),
        items(s.get(3..).map(|t| t.iter()).unwrap_or_default()),
    ]

    as_mutable_arrays(a, b: u32) {
        let mut data = numbers(a, b, 100);
        let s = &mut data[1..1 + b as usize % 8];
    } [
        s.as_mut_array().map(|all| *all = [a, b, 3]), s.first_chunk_mut::<2>().map(|c| c.reverse()),
        s.last_chunk_mut::<3>().map(|c| c[1] ^= 5), s.split_first_chunk_mut::<2>().map(|(c, t)| t.rotate_left(c[0] as usize % (t.len() + 1))),
        s.split_last_chunk_mut::<2>().map(|(t, c)| c[0] ^= t.digest()), s.as_chunks_mut::<2>().0.reverse(),
        s.as_rchunks_mut::<3>().1.as_flattened_mut().reverse(), <&mut [u32; 4]>::try_from(&mut *s).map(|c| c.swap(0, 3)).is_ok(),
        { let mut t = &mut *s; let whole = core::mem::take(&mut t); whole.reverse(); t.len() },
        { let mut x = a; core::slice::from_mut(&mut x)[0] ^= b; core::array::from_mut(&mut x)[0] ^= 1; x },
        data,
    ]

    // FXC takes minutes over a shader that has all of these.
    splits(a, b: u32) {
        let (data, seed) = (numbers(a, b, 4), mix(a, b));
        let s = &data[..b as usize % 9];
    } [
        both_ways(s.split(|x| *x == 0), seed),
    ]

    reverse_splits(a, b: u32) {
        let (data, seed) = (numbers(a, b, 4), mix(a, b));
        let s = &data[..b as usize % 9];
    } [
        both_ways(s.rsplit(|x| *x == 0), seed),
    ]

    inclusive_splits(a, b: u32) {
        let (data, seed) = (numbers(a, b, 4), mix(a, b));
        let s = &data[..b as usize % 9];
    } [
        both_ways(s.split_inclusive(|x| *x == 0), seed),
    ]

    runs(a, b: u32) {
        let (data, seed) = (numbers(a, b, 4), mix(a, b));
        let s = &data[..b as usize % 9];
    } [
        both_ways(s.chunk_by(|x, y| x <= y), seed),
    ]

    counted_splits(a, b: u32) {
        let (data, seed) = (numbers(a, b, 4), mix(a, b));
        let (s, n) = (&data[..b as usize % 9], a as usize % 4);
    } [
        forwards(s.splitn(n, |x| *x == 0), seed), forwards(s.rsplitn(n, |x| *x == 0), seed),
        s.splitn(n, |x| *x == 0).size_hint(), s.split(|x| *x == 0).clone().count(),
    ]

    mutable_chunks_and_splits(a, b: u32) {
        let data = numbers(a, b, 4);
        let (len, n) = (b as usize % 9, a as usize % 4 + 1);
    } [
        { let mut d = data; mark(d[..len].chunks_mut(n)); d },
        { let mut d = data; mark(d[..len].rchunks_mut(n).rev()); d },
        { let mut d = data; let mut c = d[..len].chunks_exact_mut(n); mark(&mut c); c.into_remainder().fill(9); d },
        { let mut d = data; let mut c = d[..len].rchunks_exact_mut(n); mark(&mut c); c.into_remainder().fill(9); d },
        { let mut d = data; mark(d[..len].split_mut(|x| *x == 0)); d },
        { let mut d = data; mark(d[..len].rsplit_mut(|x| *x == 0)); d },
        { let mut d = data; mark(d[..len].split_inclusive_mut(|x| *x == 0)); d },
        { let mut d = data; mark(d[..len].splitn_mut(n, |x| *x == 0)); d },
        { let mut d = data; mark(d[..len].rsplitn_mut(n, |x| *x == 0)); d },
        { let mut d = data; mark(d[..len].chunk_by_mut(|x, y| x == y)); d },
    ]

    short_sorts(a, b: u32) {
        let data = numbers(a, b, 20);
        let (n, k) = (b as usize % 9, a as usize % 8);
    } [
        { let mut d = data; d.sort(); d }, { let mut d = data; d[..n].sort_unstable(); d },
        { let mut d = data; d.sort_by(|x, y| (y / 4).cmp(&(x / 4))); d },
        { let mut d = data; d.sort_unstable_by(|x, y| (y / 4).cmp(&(x / 4))); d },
        { let mut d = data; d.sort_by_key(|x| x % 3); d }, { let mut d = data; d.sort_unstable_by_key(|x| x % 3); d },
        { let mut d = data; d.sort_by_cached_key(|x| Reverse(x % 3)); d },
        { let mut d = data.map(|x| x as f32 - 9.0); d.sort_by(f32::total_cmp); d },
        { let mut d = data; let (l, x, r) = d.select_nth_unstable(k); (l.iter().sum::<u32>(), *x, r.len()) },
        { let mut d = data; *d.select_nth_unstable_by(k, |x, y| y.cmp(x)).1 },
        { let mut d = data; *d.select_nth_unstable_by_key(k, |x| x ^ 5).1 },
    ]

    long_stable_sort(a, b: u32) { let mut d = records(a, b); d[..b as usize % 151].sort_by_key(|r| r.0); } [d]

    long_unstable_sort(a, b: u32) { let mut d = records(a, b); d[..b as usize % 151].sort_unstable(); } [d]
}
