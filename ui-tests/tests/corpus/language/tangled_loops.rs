//! Jumps out of nested loops, and iterators that outlive a loop.

#[ferroshade_ui_tests::differential]
mod subject {
    fn find(g: &[[u32; 4]; 4], k: u32) -> Option<(usize, usize)> {
        for (y, r) in g.iter().enumerate() {
            for (x, &v) in r.iter().enumerate() {
                if v == k {
                    return Some((x, y));
                }
            }
        }
        None
    }
    fn cell(g: &mut [[u32; 4]; 4], k: u32) -> &mut u32 {
        for r in g.iter_mut() {
            for v in r {
                if *v % 5 == k {
                    return v;
                }
            }
        }
        unreachable!()
    }
    pub fn case(a: u32, b: u32) -> u32 {
        let mut g: [[u32; 4]; 4] =
            std::array::from_fn(|y| std::array::from_fn(|x| (x + y * 4) as u32));
        *cell(&mut g, a % 5) += 100;
        let mut t = 0u32;
        'a: for i in 0..5u32 {
            'b: loop {
                let mut j = 0;
                while j < 4 {
                    j += 1;
                    match (i + j + a % 7) % 6 {
                        0 => continue,
                        1 => continue 'a,
                        2 if b % 2 == 0 => break 'a,
                        3 => break 'b,
                        4 => break,
                        _ => t = t * 3 % 1000 + j,
                    }
                    t += 1;
                }
                t += 7;
                if t % 2 == 0 || t > 50 {
                    break;
                }
            }
            t += 1000;
        }
        let mut it = g.iter().flatten();
        let f: u32 = it.by_ref().take(b as usize % 5).sum();
        for v in it.by_ref() {
            if *v > 7 {
                break;
            }
        }
        let nx = it.next().copied().unwrap_or(0);
        let mut r = 0..a % 9;
        for _ in 0..2 {
            for i in r.by_ref() {
                t += i;
                if i % 2 == 1 {
                    break;
                }
            }
            t *= 2;
        }
        find(&g, b % 20).map_or(77, |(x, y)| (x * 4 + y) as u32)
            ^ t << 8
            ^ f << 20
            ^ nx << 26
            ^ r.start
    }
}
