//! Copies stay apart from their originals, and temporaries live as long as in Rust.

#[ferroshade_ui_tests::differential]
mod subject {
    #[derive(Clone, Copy, Default)]
    struct Inner {
        cells: [u32; 3],
        tag: u32,
    }

    #[derive(Clone, Copy, Default)]
    struct Outer {
        halves: (Inner, Inner),
        serial: u32,
    }

    impl Inner {
        fn bump(&mut self) -> u32 {
            self.tag += 1;
            self.tag
        }
        fn bumped(mut self) -> Self {
            self.bump();
            self
        }
        fn absorb(&mut self, other: Inner) {
            self.cells[0] += other.tag;
            self.tag += 10;
            self.cells[1] += other.tag;
        }
    }

    fn crossed(x: &mut u32, y: &mut u32, z: u32) {
        *x += z;
        *y += *x;
        *x += *y + z;
    }
    fn reversed(from: &[u32; 3]) -> [u32; 3] {
        [from[2], from[1], from[0]]
    }

    pub fn assignments_that_read_their_target(a: u32, b: u32) -> [[u32; 3]; 3] {
        let mut inner = Inner {
            cells: [a % 10, b % 10, 7],
            tag: 1,
        };
        inner.cells = [inner.cells[1], inner.cells[2], inner.cells[0]];
        inner.cells = reversed(&inner.cells);
        inner.absorb(inner);
        inner = Inner {
            tag: inner.cells[0],
            cells: [inner.tag; 3],
        }
        .bumped();
        let mut outer = Outer {
            halves: (inner, inner.bumped()),
            ..Outer::default()
        };
        outer.halves = (outer.halves.1, outer.halves.0);
        outer = Outer {
            serial: {
                outer.halves.0.cells[2] = b % 7;
                outer.halves.0.bump()
            },
            ..outer
        };
        [
            inner.cells,
            outer.halves.0.cells,
            [outer.serial, outer.halves.0.tag, outer.halves.1.tag],
        ]
    }

    pub fn temporaries(a: u32, b: u32) -> [u32; 6] {
        let mut inner = Inner {
            tag: a % 10,
            ..Default::default()
        };
        let of_a_block = { inner }.bump();
        let of_a_place = (inner).bump();
        let of_a_branch = (if a < b { inner } else { Inner::default() }).bump();
        let extended = &mut inner.bumped().tag;
        *extended += 100;
        let mut total = 0;
        for i in 0..3 {
            let fresh = &mut [0; 2];
            fresh[i % 2] += b % 5;
            total += fresh[0] + fresh[1];
        }
        [
            of_a_block,
            of_a_place,
            of_a_branch,
            *extended,
            inner.tag,
            total,
        ]
    }

    pub fn two_parts_of_one_variable(a: u32, b: u32) -> [[u32; 3]; 2] {
        let mut outer = Outer::default();
        let (i, j) = ((a % 3) as usize, (b % 3) as usize);
        crossed(
            &mut outer.halves.0.cells[i],
            &mut outer.halves.1.cells[j],
            a % 50 + 1,
        );
        let [x, _, y] = &mut outer.halves.0.cells;
        crossed(y, x, *x + 1);
        for cell in outer.halves.1.cells {
            outer.halves.1.cells[2] += cell;
        }
        [outer.halves.0.cells, outer.halves.1.cells]
    }
}
