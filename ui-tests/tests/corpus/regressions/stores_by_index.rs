//! FXC refuses a store at a run-time index into a variable's vector, matrix, or array in a struct.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    #[derive(Clone, Copy, Default)]
    struct Stack {
        items: [u32; 6],
        len: usize,
    }

    impl Stack {
        fn push(&mut self, value: u32) {
            self.items[self.len % 6] = value;
            self.len += 1;
        }

        fn push_digits(&mut self, mut value: u32) {
            while value > 0 {
                self.push(value % 10);
                value /= 10;
            }
        }

        fn with(mut self, at: usize, value: u32) -> Stack {
            self.items[at] = value;
            self
        }
    }

    pub fn array_in_a_struct(a: u32, b: u32) -> [[u32; 6]; 2] {
        let mut stack = Stack::default();
        stack.push_digits(a);
        let before = stack;
        if b % 2 == 0 {
            stack = stack.with(b as usize % 6, 99);
        }
        stack.push_digits(b % 100);
        [before.items, stack.items]
    }

    struct Machine {
        stacks: [Stack; 2],
        last: (u32, Stack),
        counts: Vec3u,
    }

    pub fn deep_in_a_struct(a: u32, b: u32) -> [u32; 4] {
        let mut machine = Machine {
            stacks: [Stack::default(); 2],
            last: (0, Stack::default()),
            counts: Vec3u::ZERO,
        };
        for round in 0..a % 9 {
            machine.stacks[(b >> round) as usize % 2].push(round + 1);
            machine.last.1.push(round * 3);
            machine.counts[(b >> round) as usize % 3] += 1;
        }
        let at = b as usize % 6;
        [
            machine.stacks[0].items[at],
            machine.stacks[1].items[at],
            machine.last.1.items[at] + machine.last.0,
            machine.counts.dot(vec3(1, 10, 100)),
        ]
    }

    pub fn in_an_enum(a: u32, b: u32) -> [u32; 4] {
        let mut kept = (a % 3 > 0).then_some([0; 4]);
        for round in 0..a % 7 {
            if let Some(items) = &mut kept {
                items[(b >> round) as usize % 4] += round + 1;
            }
        }
        kept.unwrap_or([9; 4])
    }

    fn bump(vector: &mut Vec4i, at: usize) {
        vector[at] -= 7;
    }

    pub fn vectors(a: u32, b: u32) -> [i32; 4] {
        let (mut rows, mut single) = ([Vec4i::ONE; 3], Vec4i::ZERO);
        for round in 0..a % 6 {
            let at = (b >> round) as usize;
            rows[at % 3][at % 4] += single[at % 2];
            bump(&mut single, at / 3 % 4);
        }
        (rows[a as usize % 3] + single * 100).to_array()
    }

    pub fn matrices(a: u32, b: u32) -> [f32; 3] {
        let (mut square, mut flat) = (Mat3x3f::IDENTITY, [Mat3x2f::ZERO; 2]);
        for round in 0..a % 6 {
            let at = (b >> round) as usize;
            square[at % 3][at / 2 % 3] += square[round as usize % 3].y + 1.0;
            square[at / 5 % 3].x -= 0.5;
            flat[at % 2][at % 3] = square[at % 3].truncate();
        }
        (square * vec3(1.0, 2.0, 4.0) + (flat[a as usize % 2] * Vec3f::ONE).extend(0.0)).to_array()
    }
}
