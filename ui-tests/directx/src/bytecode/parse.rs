//! Reads a listing, and turns its loops and branches into jumps.

use std::collections::HashMap;

use super::{
    GARBAGE, INPUTS, Index, Instruction, Operand, Place, Program, Test, Words, arithmetic,
};

/// The target of a jump that ends the thread, or that is not known yet.
const END: usize = usize::MAX;

#[derive(Default)]
struct Parser {
    program: Program,
    /// The first register and the length of `r`, `icb` and each `x`.
    arrays: HashMap<String, (usize, usize)>,
    open: Vec<Construct>,
}

/// An `if`, loop or `switch` whose end has not been read.
struct Construct {
    kind: Kind,
    start: usize,
    /// The instructions that lead to its end.
    exits: Vec<usize>,
}

#[derive(PartialEq)]
enum Kind {
    If,
    Loop,
    Switch,
}

impl Program {
    pub fn parse(listing: &str) -> Result<Program, String> {
        let mut parser = Parser::default();
        parser.program.registers = vec![GARBAGE; INPUTS.len()];
        for line in listing.lines() {
            let code = line.split("//").next().unwrap_or_default().trim();
            parser
                .line(code)
                .ok_or_else(|| format!("cannot run this line of FXC's: {code}"))?;
        }
        Ok(parser.program)
    }
}

impl Parser {
    fn line(&mut self, line: &str) -> Option<()> {
        let (name, rest) = line.split_once(' ').unwrap_or((line, ""));
        let rest = match rest.strip_prefix("[precise") {
            Some(rest) => rest.split_once(']')?.1,
            None => rest,
        };
        match name {
            "" | "cs_5_1" | "nop" => {}
            "dcl_globalFlags" | "dcl_input" | "dcl_constantbuffer" => {}
            "dcl_resource_raw" | "dcl_uav_raw" => {}
            "dcl_temps" => self.declare("r", rest.parse().ok()?),
            "dcl_indexableTemp" => {
                let (name, length) = rest.split_once(']')?.0.split_once('[')?;
                self.declare(name, length.parse().ok()?);
            }
            // Each row stands on a line of its own.
            "dcl_immediateConstantBuffer" | "{" => {
                let row = rest.trim_matches(['{', '}', ',', ' ']);
                let registers = &mut self.program.registers;
                self.arrays
                    .entry("icb".into())
                    .or_insert((registers.len(), 0))
                    .1 += 1;
                registers.push(literal(row)?);
            }
            "dcl_tgsm_raw" | "dcl_tgsm_structured" => {
                let sizes: Vec<u32> = rest.split(',').skip(1).map(number).collect::<Option<_>>()?;
                let bytes: u32 = sizes.iter().product();
                self.program
                    .shared
                    .push((bytes as usize / 4, *sizes.first()? as usize / 4));
            }
            _ if name.starts_with("sync_") => self.program.instructions.push(Instruction::Barrier),
            "dcl_thread_group" => {
                let sizes: Option<Vec<u32>> = rest.split(',').map(number).collect();
                self.program.workgroup_size = sizes?.try_into().ok()?;
            }
            _ => {
                return self
                    .control(name, rest)
                    .or_else(|| self.operation(name, rest));
            }
        }
        Some(())
    }

    fn declare(&mut self, name: &str, length: usize) {
        let first = self.program.registers.len();
        self.program.registers.resize(first + length, GARBAGE);
        self.arrays.insert(name.into(), (first, length));
    }

    fn control(&mut self, name: &str, operand: &str) -> Option<()> {
        let here = self.program.instructions.len();
        let (name, test) = match name.split_once('_') {
            Some((name, when @ ("z" | "nz"))) => {
                // An `if` jumps when its condition fails.
                let holds_if_zero = (when == "z") != (name == "if");
                let value = self.operand(operand, false)?;
                (
                    name,
                    Some(Test {
                        value,
                        holds_if_zero,
                    }),
                )
            }
            _ => (name, None),
        };
        let open = |kind, exits| Construct {
            kind,
            start: here,
            exits,
        };
        let mut around = self.open.iter_mut().rev();
        let mut target = END;
        match name {
            "ret" | "retc" => {}
            "if" => self.open.push(open(Kind::If, vec![here])),
            "else" => {
                let exits = std::mem::replace(&mut around.next()?.exits, vec![here]);
                self.lead(exits, here + 1);
            }
            "break" | "breakc" => around.find(|it| it.kind != Kind::If)?.exits.push(here),
            "continue" | "continuec" => target = around.find(|it| it.kind == Kind::Loop)?.start,
            "endloop" => {
                let Construct { start, exits, .. } = self.open.pop()?;
                self.lead(exits, here + 1);
                target = start;
            }
            "loop" => {
                self.open.push(open(Kind::Loop, Vec::new()));
                return Some(());
            }
            "switch" => {
                self.open.push(open(Kind::Switch, vec![here]));
                let switch = Instruction::Switch(self.operand(operand, false)?, Vec::new(), END);
                self.program.instructions.push(switch);
                return Some(());
            }
            "case" | "default" => {
                let start = around.next()?.start;
                let Instruction::Switch(_, cases, default) = &mut self.program.instructions[start]
                else {
                    return None;
                };
                match operand.strip_prefix("l(") {
                    Some(value) => cases.push((number(value.strip_suffix(')')?)?, here)),
                    None => *default = here,
                }
                return Some(());
            }
            "endif" | "endswitch" => {
                let exits = self.open.pop()?.exits;
                self.lead(exits, here);
                return Some(());
            }
            _ => return None,
        }
        self.program
            .instructions
            .push(Instruction::Jump(test, target));
        Some(())
    }

    /// Gives those of `jumps` that have no target yet the target `to`.
    fn lead(&mut self, jumps: Vec<usize>, to: usize) {
        for jump in jumps {
            if let Instruction::Jump(_, target @ END) | Instruction::Switch(.., target @ END) =
                &mut self.program.instructions[jump]
            {
                *target = to;
            }
        }
    }

    fn operation(&mut self, name: &str, operands: &str) -> Option<()> {
        let saturates = name.ends_with("_sat");
        let name = name.trim_end_matches("_sat");
        let arithmetic = arithmetic::lookup(name);
        let is_float = name.starts_with("dp") || matches!(arithmetic, Some((_, true)));
        let mut depth = 0;
        let operands = operands.split(|c| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            c == ',' && depth == 0
        });
        let operands: Vec<&str> = operands.collect();
        let operands = operands.iter().map(|text| self.operand(text, is_float));
        let mut operands: Vec<Operand> = operands.collect::<Option<_>>()?;
        let element = name.ends_with("_structured").then(|| operands.remove(1));
        let instruction = match name {
            "ld_raw" | "ld_structured" => Instruction::Load(operands.try_into().ok()?, element),
            "store_raw" | "store_structured" => {
                Instruction::Store(operands.try_into().ok()?, element)
            }
            "imm_atomic_exch" => Instruction::Exchange(operands.try_into().ok()?),
            "bufinfo" => Instruction::Size(operands.try_into().ok()?),
            "dp2" | "dp3" | "dp4" => Instruction::Dot(
                operands.try_into().ok()?,
                name[2..].parse().ok()?,
                saturates,
            ),
            _ => {
                let (functions, _) = arithmetic?;
                let sources = operands.split_off(functions.len());
                let results = operands.into_iter().zip(functions).collect();
                Instruction::Compute {
                    results,
                    sources,
                    saturates,
                }
            }
        };
        self.program.instructions.push(instruction);
        Some(())
    }

    fn operand(&mut self, text: &str, is_float: bool) -> Option<Operand> {
        let signed = text.trim();
        let text = signed.trim_matches(['-', '|']);
        let (place, components) = match text.strip_prefix("l(") {
            Some(words) => {
                self.program
                    .registers
                    .push(literal(words.strip_suffix(')')?)?);
                (Place::Register(self.program.registers.len() - 1), "xyzw")
            }
            None => {
                let named = text.rsplit_once('.').filter(|parts| !parts.1.contains(']'));
                let (name, components) = named.unwrap_or((text, "x"));
                (self.place(name)?, components)
            }
        };
        Some(Operand {
            place,
            components: components
                .chars()
                .map(|c| "xyzw".find(c))
                .collect::<Option<_>>()?,
            is_absolute: signed.ends_with('|'),
            is_negated: signed.starts_with('-'),
            is_float,
        })
    }

    fn place(&mut self, text: &str) -> Option<Place> {
        let Some((name, index)) = text.strip_suffix(']').and_then(|it| it.split_once('[')) else {
            return Some(match INPUTS.iter().position(|&input| input == text) {
                Some(input) => Place::Register(input),
                None if text == "null" => Place::Null,
                None if let Some(number) = text.strip_prefix('g') => {
                    let number: usize = number.parse().ok()?;
                    Place::Shared(number, self.program.shared.get(number)?.1)
                }
                None => {
                    let number: usize = text.strip_prefix('r')?.parse().ok()?;
                    Place::Register(self.arrays.get("r")?.0 + number)
                }
            });
        };
        Some(if name.starts_with(['T', 'U']) {
            Place::Buffer(index.parse().ok()?)
        } else if name.starts_with("CB") {
            let (binding, row) = index.split_once("][")?;
            Place::Uniform(binding.parse().ok()?, self.index(row)?)
        } else {
            let (first, length) = *self.arrays.get(name)?;
            Place::Element(first, length, self.index(index)?)
        })
    }

    fn index(&mut self, text: &str) -> Option<Index> {
        let Some((register, offset)) = text.split_once(" + ") else {
            return Some(Index(None, number(text)?));
        };
        let Operand {
            place: Place::Register(register),
            components,
            ..
        } = self.operand(register, false)?
        else {
            return None;
        };
        Some(Index(Some((register, components[0])), number(offset)?))
    }
}

/// Four numbers, or one that stands for all four.
fn literal(text: &str) -> Option<Words> {
    match text.split(',').map(number).collect::<Option<Vec<_>>>()?[..] {
        [word] => Some([word; 4]),
        [x, y, z, w] => Some([x, y, z, w]),
        _ => None,
    }
}

fn number(text: &str) -> Option<u32> {
    match text.trim().strip_prefix("0x") {
        Some(digits) => u32::from_str_radix(digits, 16).ok(),
        None => text.trim().parse::<i64>().ok().map(|value| value as u32),
    }
}
