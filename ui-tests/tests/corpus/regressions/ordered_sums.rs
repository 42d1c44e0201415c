//! FXC orders `x + a` and `x + b` by `a` and `b`, which is wrong for `len - 1` and for what wraps.

#[ferroshade_ui_tests::differential]
#[allow(clippy::get_last_with_len)]
mod subject {
    const ITEMS: [u32; 8] = [10, 20, 30, 40, 50, 60, 70, 80];

    pub fn ends_of_a_slice(a: u32, b: u32) -> [u32; 6] {
        let s = &ITEMS[..2 + a as usize % 7];
        [
            s[..s.len() - 1].iter().sum(),
            s[s.len() - 2..].iter().sum(),
            s.split_at(s.len() - 1).0.len() as u32,
            s.get(s.len() - 1).map_or(b, |last| *last),
            s.last_chunk::<2>().map_or(b, |pair| pair[0]),
            s.iter().take(s.len() - 1).sum(),
        ]
    }

    pub fn parts_that_may_be_empty(a: u32, b: u32) -> [u32; 3] {
        let s = &ITEMS[..a as usize % 7];
        [
            s.get(s.len().wrapping_sub(1)).map_or(b, |last| *last),
            if s.len() > 1 {
                s[..s.len() - 1].iter().sum()
            } else {
                b
            },
            if s.len() > 1 { s[s.len() - 2..][0] } else { b },
        ]
    }

    pub fn comparisons(a: u32, b: u32) -> [u32; 8] {
        let (x, before) = (a % 7, (a % 7).wrapping_sub(1));
        [
            (before < x) as u32,
            before.min(x),
            x.max(before),
            (b.wrapping_sub(1) < b.wrapping_add(1)) as u32,
            b.wrapping_add(1).checked_add(6).unwrap_or(5),
            (before.wrapping_mul(4) >= x * 4) as u32,
            (x.wrapping_add_signed(-2) <= x) as u32,
            before.clamp(x, x + 3),
        ]
    }

    struct Window {
        start: u32,
        end: u32,
    }

    fn step_back(position: &mut u32, by: u32) {
        *position = position.wrapping_sub(by);
    }

    fn is_forward(window: &Window) -> bool {
        window.start < window.end
    }

    pub fn through_calls_and_fields(a: u32, b: u32) -> [bool; 2] {
        let mut window = Window {
            start: a & 7,
            end: a & 7,
        };
        step_back(&mut window.start, 2);
        let around = [b.wrapping_sub(3), b.wrapping_add(3)];
        [is_forward(&window), around.is_sorted()]
    }

    pub fn in_an_unrolled_loop(a: u32, b: u32) -> u32 {
        let centre = (a ^ b) % 5;
        (0..3)
            .filter(|&back| centre.wrapping_sub(back) < centre + 1)
            .count() as u32
    }
}
