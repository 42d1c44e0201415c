//! Runs the threads of a dispatch one after another, each as far as its next barrier.

use super::arithmetic::{bits, float, saturate};
use super::{GARBAGE, INPUTS, Index, Instruction, Operand, Place, Program, Words};
use crate::writers::WORKGROUPS_REGISTER;

/// A thread that takes more instructions than this is taken never to end.
const MAX_STEPS: u32 = 50_000_000;

struct Thread<'a> {
    registers: &'a mut [Words],
    buffers: &'a mut [Vec<u32>],
    shared: &'a mut [Vec<u32>],
    workgroups: [u32; 3],
}

impl Program {
    /// `buffers` are the bindings of group 0.
    pub fn dispatch(&self, buffers: &mut [Vec<u32>], workgroups: [u32; 3]) -> Result<(), String> {
        for group in grid(workgroups) {
            let shared = self
                .shared
                .iter()
                .map(|&(words, _)| vec![GARBAGE[0]; words]);
            let shared = &mut shared.collect::<Vec<_>>();
            let threads = (0..).zip(grid(self.workgroup_size));
            let mut threads: Vec<(Vec<Words>, usize)> = threads
                .map(|(index, local)| (self.start(group, local, index), 0))
                .collect();
            while threads
                .iter()
                .any(|(_, next)| *next < self.instructions.len())
            {
                for (registers, next) in &mut threads {
                    *next = Thread {
                        registers,
                        buffers,
                        shared,
                        workgroups,
                    }
                    .run(&self.instructions, *next)?;
                }
            }
        }
        Ok(())
    }

    /// The registers of a new thread.
    fn start(&self, group: Words, local: Words, index: u32) -> Vec<Words> {
        let mut global = local;
        for (axis, size) in self.workgroup_size.iter().enumerate() {
            global[axis] += group[axis] * size;
        }
        let mut registers = self.registers.clone();
        registers[..INPUTS.len()].copy_from_slice(&[global, group, local, [index; 4]]);
        registers
    }
}

fn grid([width, height, depth]: [u32; 3]) -> impl Iterator<Item = Words> {
    let position = move |at| [at % width, at / width % height, at / width / height, 0];
    (0..width * height * depth).map(position)
}

impl Thread<'_> {
    /// Gives the instruction to go on from.
    fn run(&mut self, instructions: &[Instruction], mut next: usize) -> Result<usize, String> {
        for _ in 0..MAX_STEPS {
            match instructions.get(next) {
                None => return Ok(next),
                Some(Instruction::Barrier) => return Ok(next + 1),
                Some(instruction) => next = self.step(instruction).unwrap_or(next + 1),
            }
        }
        Err("the code that FXC made does not end".into())
    }

    /// Gives the instruction to jump to, if there is one.
    fn step(&mut self, instruction: &Instruction) -> Option<usize> {
        match instruction {
            Instruction::Compute {
                results,
                sources,
                saturates,
            } => {
                let mut inputs = [[0; 4]; 4];
                for (position, source) in sources.iter().enumerate() {
                    for (input, word) in inputs.iter_mut().zip(self.read(source)) {
                        input[position] = word;
                    }
                }
                for (destination, function) in results {
                    self.write(destination, *saturates, |at| function(inputs[at]));
                }
            }
            Instruction::Dot([destination, a, b], count, saturates) => {
                let pairs = self.read(a).into_iter().zip(self.read(b)).take(*count);
                let sum = bits(pairs.map(|(a, b)| float(a) * float(b)).sum());
                self.write(destination, *saturates, |_| sum);
            }
            Instruction::Load([destination, offset, buffer], element) => {
                let first = self.word(buffer, offset, element);
                let row = row(self.buffer(buffer), first);
                self.write(destination, false, |at| row[buffer.component(at)]);
            }
            Instruction::Store([buffer, offset, value], element) => {
                let (first, value) = (self.word(buffer, offset, element), self.read(value));
                for &at in &buffer.components {
                    if let Some(word) = self.buffer(buffer).get_mut(first + at) {
                        *word = value[at];
                    }
                }
            }
            Instruction::Exchange([destination, buffer, offset, value]) => {
                let (at, new) = (self.read(offset)[0] as usize / 4, self.read(value)[0]);
                let word = self.buffer(buffer).get_mut(at);
                let old = word.map_or(0, |word| std::mem::replace(word, new));
                self.write(destination, false, |_| old);
            }
            Instruction::Barrier => {}
            Instruction::Size([destination, buffer]) => {
                let bytes = 4 * self.buffer(buffer).len() as u32;
                self.write(destination, false, |_| bytes);
            }
            Instruction::Jump(test, target) => {
                let mut test = test.iter();
                let holds = test.all(|it| (self.read(&it.value)[0] == 0) == it.holds_if_zero);
                return holds.then_some(*target);
            }
            Instruction::Switch(selector, cases, default) => {
                let value = self.read(selector)[0];
                let case = cases.iter().find(|case| case.0 == value);
                return Some(case.map_or(*default, |case| case.1));
            }
        }
        None
    }

    fn buffer(&mut self, operand: &Operand) -> &mut [u32] {
        match operand.place {
            Place::Buffer(binding) => &mut self.buffers[binding],
            Place::Shared(variable, _) => &mut self.shared[variable],
            _ => &mut [],
        }
    }

    /// The position in `memory` of the word at a byte `offset`, within an element if there is one.
    fn word(&self, memory: &Operand, offset: &Operand, element: &Option<Operand>) -> usize {
        let before = match (&memory.place, element) {
            (Place::Shared(_, stride), Some(element)) => stride * self.read(element)[0] as usize,
            _ => 0,
        };
        before + self.read(offset)[0] as usize / 4
    }

    fn index(&self, Index(register, offset): &Index) -> usize {
        let base = register.map_or(0, |(register, at)| self.registers[register][at]);
        base.wrapping_add(*offset) as usize
    }

    /// The register that `place` names, unless that is out of its array.
    fn register(&self, place: &Place) -> Option<usize> {
        match place {
            Place::Register(register) => Some(*register),
            Place::Element(first, length, index) => {
                let index = self.index(index);
                (index < *length).then_some(first + index)
            }
            _ => None,
        }
    }

    fn read(&self, source: &Operand) -> Words {
        let words = match &source.place {
            Place::Uniform(WORKGROUPS_REGISTER, _) => row(&self.workgroups, 0),
            Place::Uniform(binding, at) => {
                row(&self.buffers[*binding as usize], 4 * self.index(at))
            }
            place => self.register(place).map_or([0; 4], |it| self.registers[it]),
        };
        [0, 1, 2, 3].map(|at| {
            let word = words[source.component(at)] & !(u32::from(source.is_absolute) << 31);
            match (source.is_negated, source.is_float) {
                (false, _) => word,
                (true, true) => word ^ 1 << 31,
                (true, false) => word.wrapping_neg(),
            }
        })
    }

    fn write(&mut self, destination: &Operand, saturates: bool, value: impl Fn(usize) -> u32) {
        if let Some(register) = self.register(&destination.place) {
            for &at in &destination.components {
                let word = value(at);
                self.registers[register][at] = if saturates { saturate(word) } else { word };
            }
        }
    }
}

impl Operand {
    /// A source that names one component gives it for all four.
    fn component(&self, at: usize) -> usize {
        self.components[at.min(self.components.len() - 1)]
    }
}

/// Four words from `first` on. Those past the end are zero.
fn row(words: &[u32], first: usize) -> Words {
    [0, 1, 2, 3].map(|at| words.get(first + at).copied().unwrap_or(0))
}
