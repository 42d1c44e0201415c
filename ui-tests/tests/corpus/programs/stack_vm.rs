//! A stack machine with an instruction enum, jumps, and faults passed up with `?`.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    #[derive(Clone, Copy)]
    enum Op {
        Push(u32),
        Load(usize),
        Store(usize),
        Add,
        Mul,
        Sub,
        JumpIfNonZero { to: usize },
    }

    enum Fault {
        Overflow,
        Underflow,
        Negative(u32),
    }

    #[derive(Default)]
    struct Machine {
        stack: [u32; 4],
        depth: usize,
        registers: [u32; 2],
    }

    impl Machine {
        fn push(&mut self, value: u32) -> Result<(), Fault> {
            if self.depth == self.stack.len() {
                return Err(Fault::Overflow);
            }
            self.stack[self.depth] = value;
            self.depth += 1;
            Ok(())
        }

        fn pop(&mut self) -> Result<u32, Fault> {
            self.depth = self.depth.checked_sub(1).ok_or(Fault::Underflow)?;
            Ok(self.stack[self.depth])
        }

        fn run(&mut self, program: &[Op]) -> Result<u32, Fault> {
            let mut counter = 0;
            while counter < program.len() {
                let op = program[counter];
                counter += 1;
                match op {
                    Op::Push(value) => self.push(value)?,
                    Op::Load(register) => self.push(self.registers[register])?,
                    Op::Store(register) => self.registers[register] = self.pop()?,
                    Op::JumpIfNonZero { to } => {
                        if self.pop()? != 0 {
                            counter = to;
                        }
                    }
                    Op::Add | Op::Mul | Op::Sub => {
                        let (right, left) = (self.pop()?, self.pop()?);
                        self.push(match op {
                            Op::Add => left.wrapping_add(right),
                            Op::Mul => left.wrapping_mul(right),
                            _ => left.checked_sub(right).ok_or(Fault::Negative(right))?,
                        })?;
                    }
                }
            }
            self.pop()
        }
    }

    pub fn case(a: u32, b: u32) -> u32 {
        use Op::*;
        #[rustfmt::skip]
    let program = [
        Load(0), Push(31), Mul, Load(1), Add, Store(0),
        Load(1), Push(1 + a % 2), Sub, Store(1),
        Load(1), JumpIfNonZero { to: 0 }, Load(0),
    ];
        let mut machine = Machine {
            registers: [a, b % 9],
            ..Machine::default()
        };
        match machine.run(&program) {
            Ok(value) => value,
            Err(Fault::Overflow | Fault::Underflow) => 1,
            Err(Fault::Negative(by)) => machine.registers[0] ^ by,
        }
    }
}
