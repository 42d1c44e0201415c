//! Reads and writes memory in its [stored](super::stored) form.

use ferroshade_syntax::ast::BinaryOp::{self, Add, BitAnd, BitOr, Mul, Shl, Shr};
use ferroshade_syntax::name::Map;

use super::Code;
use super::stored::{self, WORD_BYTES};
use crate::ir::{
    self, Block, Builtin, Expr, GlobalId, LocalId, Mutability, Op, Stmt, StmtKind, Type, TypeId,
};

/// A larger array is copied in a loop.
const MAX_WRITTEN_BYTES: u64 = 64;

/// How many loaded words, and how many sums, are remembered from one statement to the next.
const MAX_FACTS: usize = 16;

/// Where a value is.
#[derive(Clone)]
enum Spot {
    /// In this place, which has its stored form.
    Own(Expr),
    /// In the place `run`, after some words and some more bytes.
    Within { run: Expr, words: Expr, bytes: Expr },
}

/// New bits for a word in memory.
struct Change {
    word: Expr,
    mask: Expr,
    bits: Expr,
}

struct Packer<'p> {
    code: Code<'p>,
    /// The stored type of each global that has one.
    globals: &'p Map<GlobalId, TypeId>,
    /// The words that have been loaded and cannot have changed since, each with its variable.
    loaded: Vec<[Expr; 2]>,
    /// Variables, each with the sum of multiples that it holds.
    sums: Vec<[Expr; 2]>,
}

pub(super) fn adapt<'p>(code: Code<'p>, globals: &'p Map<GlobalId, TypeId>) {
    let mut body = std::mem::take(&mut code.function.body);
    let mut packer = Packer {
        code,
        globals,
        loaded: Vec::new(),
        sums: Vec::new(),
    };
    packer.block(&mut body);
    packer.code.function.body = body;
}

impl Packer<'_> {
    fn is_packed(&self, place: &Expr) -> bool {
        matches!(place.root().op, Op::Global(id) if self.globals.contains_key(&id))
    }

    fn block(&mut self, block: &mut Block) {
        for stmt in std::mem::take(block) {
            let mut written = Vec::new();
            ir::each_stmt(std::slice::from_ref(&stmt), &mut |stmt| {
                stmt.each_write(&mut |local| written.push(local));
            });
            let (mut touches_memory, mut sum) = (true, None);
            match &stmt.kind {
                StmtKind::Assign([place, value]) if !value.has_effect() => {
                    touches_memory = place.root_local().is_none();
                    sum = self.sum(place, value);
                }
                StmtKind::Loop(..) => self.forget(&written, true),
                _ => {}
            }
            self.statement(stmt);
            block.append(&mut self.code.out);
            self.forget(&written, touches_memory);
            self.sums.extend(sum);
        }
    }

    /// Drops what is no longer true once these variables, and perhaps memory, have been written.
    fn forget(&mut self, written: &[LocalId], touches_memory: bool) {
        let changes = &mut |part: &Expr| match part.op {
            Op::Local(local) => written.contains(&local),
            Op::Global(id) => touches_memory && self.code.module.global(id).space.is_writable(),
            op => matches!(op, Op::Call(_)),
        };
        for facts in [&mut self.loaded, &mut self.sums] {
            facts.drain(..facts.len().saturating_sub(MAX_FACTS));
            facts.retain(|both| !both.iter().any(|side| side.any(changes)));
        }
    }

    /// What is worth knowing of `place` once it has been given `value`.
    fn sum(&self, place: &Expr, value: &Expr) -> Option<[Expr; 2]> {
        let (Op::Local(local), Op::Binary(Add | Mul)) = (place.op, value.op) else {
            return None;
        };
        let mut value = value.clone();
        self.expand(&mut value);
        (is_sum_of_multiples(&value) && !value.mentions(local)).then(|| [place.clone(), value])
    }

    /// Replaces the variables in `index` by the sums that they hold, which may show its alignment.
    fn expand(&self, index: &mut Expr) {
        if let Some([_, sum]) = self.sums.iter().find(|known| known[0] == *index) {
            *index = sum.clone();
        } else if matches!(index.op, Op::Binary(Add | Mul)) {
            index.args.iter_mut().for_each(|side| self.expand(side));
        }
    }

    fn statement(&mut self, mut stmt: Stmt) {
        self.code.span = stmt.span;
        if let StmtKind::Assign([place, value]) = &mut stmt.kind
            && self.is_packed(place)
            && self.has_parts(place)
        {
            // The parts are written one by one, so none may change what a later one reads.
            self.expr(value);
            let (ty, value) = (place.ty, self.code.cheap("stored", value.take()));
            let spot = self.locate(place.take(), true);
            return self.write(spot, value, ty);
        }
        stmt.exprs_mut().iter_mut().for_each(|expr| self.expr(expr));
        let before = std::mem::take(&mut self.code.out);
        for inner in stmt.blocks_mut() {
            let known = (self.loaded.clone(), self.sums.clone());
            self.block(inner);
            (self.loaded, self.sums) = known;
        }
        self.code.out = before;
        self.code.out.push(stmt);
    }

    /// Whether `place` may be anything but a place of its own type.
    fn has_parts(&self, place: &Expr) -> bool {
        let contents = self.code.module.types.contents(place.ty);
        contents.narrow || contents.half
    }

    fn expr(&mut self, expr: &mut Expr) {
        let span = expr.span;
        match expr.op {
            Op::Builtin(Builtin::ArrayLength) if self.is_packed(&expr.args[0].args[0]) => {
                let array = expr.args[0].args[0].take();
                let types = &self.code.module.types;
                let stride = Expr::word(types.stride(types.part(array.ty, 0)) as u32);
                expr.args = match self.locate(array, false) {
                    Spot::Own(array) => vec![array.address(Mutability::Shared)],
                    Spot::Within { run, bytes, .. } => {
                        vec![run.address(Mutability::Shared), bytes, stride]
                    }
                };
            }
            Op::Binary(op @ (BinaryOp::And | BinaryOp::Or)) => {
                let [mut left, mut right] = [0, 1].map(|side| expr.args[side].take());
                self.expr(&mut left);
                let (mark, known) = (self.code.out.len(), self.loaded.len());
                self.expr(&mut right);
                self.loaded.truncate(known);
                *expr = self.code.short_circuit(op, left, mark, right).at(span);
            }
            _ if self.is_packed(expr) => {
                let (ty, is_repeated) = (expr.ty, self.has_parts(expr));
                let spot = self.locate(expr.take(), is_repeated);
                *expr = self.read(spot, ty).at(span);
            }
            _ => expr.args.iter_mut().for_each(|arg| self.expr(arg)),
        }
    }

    /// Where `place` is. If that `is_repeated`, it has no index that is costly or reads memory.
    fn locate(&mut self, mut place: Expr, is_repeated: bool) -> Spot {
        let Some(whole) = place.args.first_mut().map(Expr::take) else {
            let Op::Global(id) = place.op else {
                return Spot::Own(place);
            };
            return self.own(Expr::leaf(place.op, self.globals[&id]), place.ty);
        };
        let (ty, spot) = (whole.ty, self.locate(whole, is_repeated));
        if let Op::Field(position) = place.op {
            return self.part(spot, ty, position);
        }
        let mut index = place.args[1].take();
        self.expr(&mut index);
        if is_repeated {
            self.expand(&mut index);
            self.settle(&mut index);
        }
        self.element(spot, ty, index)
    }

    /// Puts all of `index` into variables but its sums and multiples, which may show its alignment.
    fn settle(&mut self, index: &mut Expr) {
        match (index.op, index.args.as_mut_slice()) {
            (Op::Binary(Add), both) => both.iter_mut().for_each(|side| self.settle(side)),
            (Op::Binary(Mul), [a, b]) if a.bits().is_some() || b.bits().is_some() => {
                [a, b].into_iter().for_each(|side| self.settle(side));
            }
            _ => *index = self.code.cheap("index", index.take()),
        }
    }

    /// The spot of a `ty` whose stored form is `place`.
    fn own(&self, place: Expr, ty: TypeId) -> Spot {
        match stored::is_run(&self.code.module.types, ty) {
            true => start_of(place, 0),
            false => Spot::Own(place),
        }
    }

    /// A member, column, component or element of the `ty` at `spot`.
    fn part(&mut self, spot: Spot, ty: TypeId, position: u32) -> Spot {
        let module = &*self.code.module;
        let types = &module.types;
        match (spot, types.get(ty)) {
            (spot, Type::Array(..)) => self.element(spot, ty, Expr::word(position)),
            (Spot::Own(place), _) if place.ty == ty => Spot::Own(module.field(place, position)),
            (Spot::Own(place), _) => {
                let groups = stored::groups(types, ty);
                let at = groups.partition_point(|group| group.members.end <= position);
                let member = module.field(place, at as u32);
                let start = types.offset(ty, groups[at].members.start);
                match groups[at].is_run {
                    true => start_of(member, (types.offset(ty, position) - start) as u32),
                    false => self.own(member, types.part(ty, position)),
                }
            }
            (Spot::Within { run, words, bytes }, _) => {
                let bytes = self
                    .code
                    .with(Add, bytes, types.offset(ty, position) as u32);
                Spot::Within { run, words, bytes }
            }
        }
    }

    fn element(&mut self, spot: Spot, array: TypeId, mut index: Expr) -> Spot {
        let (code, module) = (&self.code, &*self.code.module);
        let element = module.types.part(array, 0);
        let (run, mut words, mut bytes) = match spot {
            Spot::Own(place) => return self.own(module.index(place, index), element),
            Spot::Within { run, words, bytes } => (run, words, bytes),
        };
        // A bad index must reach no other field. If there is none, the device keeps it in the buffer.
        let (stride, head) = (
            module.types.stride(element) as u32,
            bytes.as_word().unwrap_or(0),
        );
        let last = match module.types.count(array) {
            Some(count) => Some(count - 1),
            None => (head > 0 || !stride.is_power_of_two()).then(|| (u32::MAX - head) / stride - 1),
        };
        if let Some(last) = last {
            index = module.builtin(Builtin::Min, vec![index, Expr::word(last)], TypeId::U32);
        }
        let mut terms = vec![(index, stride)];
        while let Some((mut term, factor)) = terms.pop() {
            let is_in_words = factor % WORD_BYTES as u32 == 0 && term.bits().is_none();
            match (term.op, term.args.as_mut_slice()) {
                (Op::Binary(Add), both) => {
                    terms.extend(both.iter_mut().map(|it| (it.take(), factor)))
                }
                (Op::Binary(Mul), [a, b] | [b, a]) if let Some(b) = b.as_word() => {
                    terms.push((a.take(), factor.wrapping_mul(b)));
                }
                _ if is_in_words => {
                    let multiple = code.with(Mul, term, factor / WORD_BYTES as u32);
                    words = module.binary(Add, words, multiple);
                }
                _ => bytes = module.binary(Add, bytes, code.with(Mul, term, factor)),
            }
        }
        Spot::Within { run, words, bytes }
    }

    /// The word of a run in which a scalar lies, and its first bit there.
    fn word(&mut self, run: Expr, words: Expr, bytes: Expr) -> (Expr, Expr) {
        let bytes = self.code.cheap("byte", bytes);
        let (code, module) = (&self.code, &*self.code.module);
        let shift = code.with(Shl, code.with(BitAnd, bytes.clone(), 3), 3);
        let mut position = code.with(Shr, bytes, 2);
        if words.bits() != Some(0) {
            // The index may have wrapped, and has to do so here too.
            position = code.with(BitAnd, module.binary(Add, words, position), u32::MAX >> 2);
        }
        let word = match (module.types.get(run.ty), position.as_word()) {
            (Type::Array(..), _) => module.index(run, position),
            (Type::Struct { .. }, Some(position)) => module.field(run, position),
            _ => run,
        };
        (word, shift)
    }

    /// The value of type `ty` at `spot`.
    fn read(&mut self, spot: Spot, ty: TypeId) -> Expr {
        match spot {
            Spot::Own(place) if place.ty == ty => place,
            Spot::Within { run, words, bytes } if ty.is_scalar() => {
                let (word, shift) = self.word(run, words, bytes);
                let word = self.load(word);
                let bits = self.code.module.binary(Shr, word, shift);
                match ty {
                    TypeId::F16 => self.code.module.half_from_bits(bits),
                    _ => self.code.module.convert(bits, ty),
                }
            }
            _ if self.is_long(ty) => {
                let array = self.code.function.temporary("elements", ty);
                self.each_element(ty, |this, index, element| {
                    let spot = this.element(spot, ty, index.clone());
                    let value = this.read(spot, element);
                    this.code
                        .assign(this.code.module.index(array.clone(), index), value);
                });
                array
            }
            _ => {
                let positions = self.positions(ty);
                let part = |position| {
                    let spot = self.part(spot.clone(), ty, position);
                    self.read(spot, self.code.module.types.part(ty, position))
                };
                Expr::new(Op::Construct, positions.map(part).collect(), ty)
            }
        }
    }

    fn load(&mut self, word: Expr) -> Expr {
        if let Some([_, variable]) = self.loaded.iter().find(|known| known[0] == word) {
            return variable.clone();
        }
        let value = match word.ty {
            TypeId::U32 => word.clone(),
            _ => atomic(Builtin::AtomicLoad, word.clone(), None),
        };
        let variable = self.code.save("word", value);
        self.loaded.push([word, variable.clone()]);
        variable
    }

    fn positions(&self, ty: TypeId) -> std::ops::Range<u32> {
        0..self.code.module.types.count(ty).unwrap_or(0)
    }

    fn is_long(&self, ty: TypeId) -> bool {
        let types = &self.code.module.types;
        matches!(types.get(ty), Type::Array(..)) && types.contents(ty).size > MAX_WRITTEN_BYTES
    }

    /// A loop over the elements of the array `ty`. `round` is given the index and their type.
    fn each_element(&mut self, ty: TypeId, round: impl FnOnce(&mut Self, Expr, TypeId)) {
        let (index, mark) = (
            self.code.function.temporary("i", TypeId::U32),
            self.code.out.len(),
        );
        let known = self.loaded.len();
        round(self, index.clone(), self.code.module.types.part(ty, 0));
        self.loaded.truncate(known);
        let (body, count) = (self.code.out.split_off(mark), self.positions(ty).end);
        let stmts = self
            .code
            .function
            .counted_loop(index, count, body, self.code.span);
        self.code.out.extend(stmts);
    }

    fn write(&mut self, spot: Spot, value: Expr, ty: TypeId) {
        let mut changes = Vec::new();
        self.collect(spot, value, ty, &mut changes);
        changes.into_iter().for_each(|change| self.store(change));
    }

    /// Writes what has words of its own, and adds the rest to `changes`.
    fn collect(&mut self, spot: Spot, value: Expr, ty: TypeId, changes: &mut Vec<Change>) {
        match spot {
            Spot::Own(place) if place.ty == ty => self.code.assign(place, value),
            Spot::Within { run, words, bytes } if let Some(scalar) = ty.as_scalar() => {
                let (word, shift) = self.word(run, words, bytes);
                let (shift, module) = (self.code.cheap("shift", shift), &mut *self.code.module);
                let bits = match ty {
                    TypeId::F16 => module.half_to_bits(value),
                    _ => module.convert(value, TypeId::of(scalar.unsigned())),
                };
                let ones = Expr::word(u32::MAX >> (u32::BITS - scalar.width()));
                let [mask, bits] = [ones, module.convert(bits, TypeId::U32)]
                    .map(|bits| module.binary(Shl, bits, shift.clone()));
                match changes.last_mut().filter(|last| last.word == word) {
                    Some(last) => {
                        last.mask = module.binary(BitOr, last.mask.take(), mask);
                        last.bits = module.binary(BitOr, last.bits.take(), bits);
                    }
                    None => changes.push(Change { word, mask, bits }),
                }
            }
            _ if self.is_long(ty) => self.each_element(ty, |this, index, element| {
                let spot = this.element(spot, ty, index.clone());
                this.write(spot, this.code.module.index(value, index), element);
            }),
            _ => {
                for position in self.positions(ty) {
                    let part = self.code.module.part(value.clone(), position);
                    let (ty, spot) = (part.ty, self.part(spot.clone(), ty, position));
                    self.collect(spot, part, ty, changes);
                }
            }
        }
    }

    /// No step disturbs another byte of the word, or a bit that keeps its value.
    fn store(&mut self, Change { word, mask, bits }: Change) {
        if word.ty == TypeId::U32 {
            return self.code.assign(word, bits);
        }
        let steps = if mask.as_word() == Some(u32::MAX) {
            vec![(Builtin::AtomicStore, bits)]
        } else {
            let (bits, module) = (self.code.cheap("bits", bits), &*self.code.module);
            let kept = module.binary(BitOr, module.not(mask), bits.clone());
            vec![(Builtin::AtomicAnd, kept), (Builtin::AtomicOr, bits)]
        };
        for (builtin, operand) in steps {
            let kind = StmtKind::Evaluate(atomic(builtin, word.clone(), Some(operand)));
            let span = self.code.span;
            self.code.out.push(Stmt { kind, span });
        }
    }
}

/// Whether `value` is a few variables and constants, added and multiplied, and one of them by a
/// multiple of a word's bytes.
fn is_sum_of_multiples(value: &Expr) -> bool {
    let (mut size, mut is_plain, mut is_aligned) = (0, true, false);
    value.each(&mut |part| {
        size += 1;
        is_plain &= matches!(
            part.op,
            Op::Local(_) | Op::Literal(..) | Op::Binary(Add | Mul)
        );
        let is_factor = |side: &Expr| side.as_word().is_some_and(|it| it % WORD_BYTES as u32 == 0);
        is_aligned |= part.op == Op::Binary(Mul) && part.args.iter().any(is_factor);
    });
    value.ty == TypeId::U32 && is_plain && is_aligned && size <= 12
}

fn start_of(run: Expr, bytes: u32) -> Spot {
    let (words, bytes) = (Expr::word(0), Expr::word(bytes));
    Spot::Within { run, words, bytes }
}

fn atomic(builtin: Builtin, word: Expr, operand: Option<Expr>) -> Expr {
    let args = [word.address(Mutability::Shared)]
        .into_iter()
        .chain(operand);
    let ty = match builtin {
        Builtin::AtomicStore => TypeId::UNIT,
        _ => TypeId::U32,
    };
    Expr::new(Op::Effect(builtin), args.collect(), ty)
}
