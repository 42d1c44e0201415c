//! What the GPU gives where Rust panics. `documented` spells out each promise of the manual in code
//! that does not panic, and `actual`, which never runs on the CPU, must give the same.

checks! {
    mod documented {}

    results(a, b: u32) {
        let (data, x) = (numbers(a, b, 100), a as i32);
        let (i, j) = (a as usize % 12, b as usize % 12);
        let (start, end) = (i.min(j).min(8), j.min(8));
    } [
        a.checked_sub(b).unwrap_or(0), u32::try_from(x).unwrap_or(0), a.wrapping_mul(b), a.wrapping_pow(b),
        x.wrapping_abs(), a.checked_ilog2().unwrap_or(0), a.checked_ilog10().unwrap_or(0), a.checked_ilog(b).unwrap_or(0),
        &data[start..end], &data[i.min(8)..], data.split_at(i.min(8)),
        { let mut d = data; d.swap(i.min(7), j.min(7)); d }, { let mut d = data; d.rotate_left(i.min(8)); d },
        { let mut d = [0; 5]; d[..end.min(5)].copy_from_slice(&data[..end.min(5)]); d },
        items(data.chunks(i.max(1))), items(data.windows(i.max(1))), items((0..9).step_by(i.max(1))),
    ]
}

checks! {
    like documented mod actual {}

    results(a, b: u32) {
        let (data, x) = (numbers(a, b, 100), a as i32);
        let (i, j) = (a as usize % 12, b as usize % 12);
    } [
        a.checked_sub(b).unwrap(), u32::try_from(x).expect("not negative"), a.strict_mul(b), a.pow(b),
        x.abs(), a.ilog2(), a.ilog10(), a.ilog(b),
        &data[i..j], &data[i..], data.split_at(i),
        { let mut d = data; d.swap(i, j); d }, { let mut d = data; d.rotate_left(i); d },
        { let mut d = [0; 5]; d.copy_from_slice(&data[..j]); d },
        items(data.chunks(i)), items(data.windows(i)), items((0..9).step_by(i)),
    ]
}

checks! {
    mod documented_operators {
        pub fn divide(x: i32, y: i32) -> (i32, i32) {
            (x.checked_div(y).unwrap_or(x), x.checked_rem(y).unwrap_or(0))
        }
    }

    results(a, b: u32) { let (x, y) = (a as i32, if b == 7 { -1 } else { b as i32 }); } [
        a.checked_div(b).unwrap_or(a), a.checked_rem(b).unwrap_or(0), divide(x, y), divide(x, -1),
        a.checked_div(b).unwrap_or(a), a, divide(x, y).0, divide(7, y).1,
        a << (b % 32), x >> (b % 32), a >> (b % 32), x << (a % 32),
    ]
}

checks! {
    like documented_operators mod actual_operators {
        use ferroshade::prelude::*;
    }

    results(a, b: u32) { let (x, y) = (a as i32, if b == 7 { -1 } else { b as i32 }); } [
        a / b, a % b, (x / y, x % y), (x / -1, x % -1),
        (vec2(1, a) / b).y, (vec2(a, a) / vec2(b, 0)).y, (x / vec3(1, y, 0)).y, (vec2(x, 7) % y).y,
        a << b, x >> b, (vec2(a, 1) >> b).x, (vec2(1, x) << vec2(b, a)).y,
    ]
}
