//! Runs FXC's listing of a compute shader, to see the values that FXC's code gives.
//!
//! It is no driver. It knows arithmetic, control flow, buffers and workgroup memory, and refuses any
//! other instruction.

mod arithmetic;
mod parse;
mod run;

/// A register's four components.
type Words = [u32; 4];

/// What a variable holds before it is set, so that reading it shows.
const GARBAGE: Words = [0xabab_abab; 4];

/// The registers of the thread's ids, which come before all others.
const INPUTS: [&str; 4] = [
    "vThreadID",
    "vThreadGroupID",
    "vThreadIDInGroup",
    "vThreadIDInGroupFlattened",
];

#[derive(Default)]
pub struct Program {
    instructions: Vec<Instruction>,
    /// What every register holds at the start: the inputs, constants and variables.
    registers: Vec<Words>,
    workgroup_size: [u32; 3],
    /// The length in words of each variable in workgroup memory, and of one element of it.
    shared: Vec<(usize, usize)>,
}

enum Instruction {
    /// Sets each component of each destination from the same component of the sources.
    Compute {
        results: Vec<(Operand, arithmetic::Function)>,
        sources: Vec<Operand>,
        saturates: bool,
    },
    /// The destination, the two vectors, and how many components they have.
    Dot([Operand; 3], usize, bool),
    /// The destination, the byte offset and the memory; and the element that the offset is within.
    Load([Operand; 3], Option<Operand>),
    /// The memory, the byte offset and the value; and the element.
    Store([Operand; 3], Option<Operand>),
    Barrier,
    /// The destination of the old word, the buffer, the byte offset and the new word.
    Exchange([Operand; 4]),
    /// The destination and the buffer.
    Size([Operand; 2]),
    Jump(Option<Test>, usize),
    /// The selector, where each value leads, and where the others do.
    Switch(Operand, Vec<(u32, usize)>, usize),
}

struct Test {
    value: Operand,
    holds_if_zero: bool,
}

#[derive(Clone)]
struct Operand {
    place: Place,
    /// The components that a destination names, or the one that a source gives for each.
    components: Vec<usize>,
    is_absolute: bool,
    is_negated: bool,
    /// Whether those two work on a float or an integer.
    is_float: bool,
}

#[derive(Clone)]
enum Place {
    Register(usize),
    /// The first register of an array, its length, and the index.
    Element(usize, usize, Index),
    /// A row of the uniform buffer with this binding.
    Uniform(u32, Index),
    /// The storage buffer with this binding.
    Buffer(usize),
    /// A position in [`Program::shared`], and the words in one element.
    Shared(usize, usize),
    Null,
}

/// A sum of a component of a register, if there is one, and a number.
#[derive(Clone)]
struct Index(Option<(usize, usize)>, u32);
