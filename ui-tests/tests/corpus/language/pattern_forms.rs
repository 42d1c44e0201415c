//! Every kind of pattern, in every place that takes one.

#[ferroshade_ui_tests::differential]
mod subject {
    const LIMIT: u32 = 9;
    const ORIGIN: Point = Point { x: 0, y: 0 };
    const NOTHING: Option<u32> = None;

    #[derive(Clone, Copy, PartialEq)]
    struct Point {
        x: i32,
        y: i32,
    }

    struct Segment(Point, Point, u32);

    impl Point {
        const EDGE: i32 = 2;
    }

    fn point(n: u32) -> Point {
        Point {
            x: (n % 7) as i32 - 3,
            y: (n / 7 % 5) as i32,
        }
    }

    fn length(
        &Segment(Point { x: from, .. }, Point { x: mut to, y: _ }, ..): &Segment,
        [scale, ..]: [i32; 3],
    ) -> i32 {
        to -= from;
        to * scale
    }

    pub fn constants_and_ranges(a: u32, b: u32) -> [u32; 4] {
        let first = match point(a) {
            ORIGIN => 0,
            Point {
                x: i32::MIN..=-2,
                y: 0 | 4,
            } => 1,
            Point {
                x: -1..Point::EDGE,
                y: y @ ..3,
            } => 10 + y as u32,
            whole @ Point {
                x: Point::EDGE..,
                y,
            } if whole.x > y => 3,
            _ => 4,
        };
        let second = match b.checked_sub(2) {
            NOTHING => 0,
            Some(0..LIMIT) => 1,
            Some(LIMIT) => 2,
            Some(0x7fff_fffe..) => 3,
            Some(_) => 4,
        };
        let third = match (a % 16) as f32 / 4.0 {
            0.0 => 0,
            ..1.0 => 1,
            1.5..=2.5 => 2,
            _ => 3,
        };
        [
            first,
            second,
            third,
            matches!((a < b, &&b), (true, 0..=7) | (false, &&(3 | 31..=33))) as u32,
        ]
    }

    pub fn bindings(a: u32, b: u32) -> [i32; 6] {
        let mut segment = Segment(point(a), point(b), 1);
        let Segment(Point { ref mut x, y }, ref end, _) = segment;
        *x += end.y + y;
        let Segment {
            1: Point { y, .. },
            2: weight,
            ..
        } = &mut segment;
        *y += *weight as i32;
        let all @ [first, middle @ .., _] = [segment.0.x, segment.0.y, segment.1.x, segment.1.y];
        let (mut p, mut q);
        Point { x: p, y: q } = segment.1;
        [_, .., q] = [q, p, q * 2];
        Segment(Point { y: p, .. }, ..) = Segment(Point { x: p, y: p + q }, ORIGIN, 0);
        [first, middle[1], all[3], p, q, length(&segment, [3, 0, 0])]
    }

    pub fn bound_by_value_before_a_change(a: u32, b: u32) -> [u32; 2] {
        let mut state = (a % 3, Some(b % 10));
        let old = match state {
            (0, Some(n)) => {
                state.1 = None;
                n
            }
            (k, Some(n)) if n > 4 => {
                state = (n, Some(k));
                n + k
            }
            (k, _) => {
                state.0 += 1;
                k
            }
        };
        [old, state.0 * 10 + state.1.unwrap_or(7)]
    }

    pub fn slices(a: u32, b: u32) -> u32 {
        let data = [a % 3, b % 3, 2, a % 2, b % 2];
        match &data[..(a ^ b) as usize % 6] {
            [] => 0,
            &[x] | &[0, x] => 10 + x,
            [x, .., y] if x == y => 20 + x,
            [1 | 2, rest @ ..] => 30 + rest.len() as u32,
            [front @ .., 0, _] => 40 + front.iter().sum::<u32>(),
            [_, ..] => 50,
        }
    }
}
