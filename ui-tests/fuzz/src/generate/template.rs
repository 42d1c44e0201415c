//! Fills in the template of a rule.

use super::Generator;
use super::node::Node;
use super::scope::{Label, Loan, Scope, Variable};
use super::types::{Bindings, Ty};
use super::values::{Binder, literal};
use std::collections::BTreeMap;

/// Names for `let`. They hide each other, and some mean something else in WGSL.
const NAMES: [&str; 12] = [
    "x", "x_1", "y", "i", "min", "select", "target", "array", "value", "item", "result", "tmp",
];

/// One use of a template.
pub struct Expansion<'g, 'e> {
    generator: &'g mut Generator<'e>,
    node: Node,
    bindings: Bindings,
    /// What each `$name` has become.
    names: BTreeMap<String, String>,
    /// For each open brace, the scope before it and the loans that begin where it closes.
    braces: Vec<(Scope, Vec<Loan>)>,
    /// The variables of the latest pattern.
    pending: Vec<Variable>,
}

/// How much of the size a hole gets, relative to the others.
fn share(hole: &str) -> u32 {
    match hole.split([' ', '<']).next().unwrap_or_default() {
        "statements" | "Phase" => 6,
        "Iter" | "Back" => 4,
        "Fn" | "FnRef" | "Fn2" | "Ref" | "Mut" => 2,
        "type" | "literal" | "let" | "bind" | "some" | "pattern" | "irrefutable" | "closure"
        | "move" | "const" | "loop" | "block" | "returns" | "numbers" => 0,
        _ => 1,
    }
}

impl<'g, 'e> Expansion<'g, 'e> {
    pub fn new(generator: &'g mut Generator<'e>, node: Node, bindings: Bindings) -> Self {
        Expansion {
            generator,
            node,
            bindings,
            names: BTreeMap::new(),
            braces: Vec::new(),
            pending: Vec::new(),
        }
    }

    /// Gives `None` if the scope lacks something that the template needs.
    pub fn fill(mut self, template: &str) -> Option<String> {
        // Text and holes alternate.
        let pieces: Vec<_> = template.split(['«', '»']).collect();
        let shares: u32 = pieces
            .iter()
            .skip(1)
            .step_by(2)
            .map(|hole| share(hole))
            .sum();
        let mut filled = String::new();
        for (i, piece) in (0..).zip(pieces) {
            if i % 2 == 0 {
                filled += &self.text(piece);
            } else {
                let size = self.node.size.saturating_sub(1) * share(piece) / shares.max(1);
                filled += &self.hole(self.node.nth(i).sized(size), piece)?;
            }
        }
        Some(filled)
    }

    fn text(&mut self, mut text: &str) -> String {
        let mut filled = String::new();
        while let Some(at) = text.find(['$', '{', '}']) {
            let (before, rest) = text.split_at(at);
            filled += before;
            text = &rest[1..];
            if rest.starts_with('$') {
                filled += &match &text[..1] {
                    "$" => "$".to_owned(),
                    letter => self.name(letter),
                };
                text = &text[1..];
                continue;
            }
            filled += &rest[..1];
            let scope = &mut self.generator.scope;
            if rest.starts_with('{') {
                self.braces.push((scope.clone(), Vec::new()));
            } else if let Some((outer, lent)) = self.braces.pop() {
                *scope = Scope {
                    loans: [std::mem::take(&mut scope.loans), lent].concat(),
                    names: scope.names,
                    ..outer
                };
            }
        }
        filled + text
    }

    fn name(&mut self, letter: &str) -> String {
        let name = self.names.entry(letter.to_owned());
        name.or_insert_with(|| self.generator.scope.fresh_name(letter))
            .clone()
    }

    /// Reads a type, and chooses one for each variable in it that has none yet.
    fn ty(&mut self, text: &str) -> Ty {
        Ty::parse(text).map(&mut |part| {
            let choose = || self.generator.choose_type(self.node.at(&part.name), part);
            part.is_variable().then(|| {
                self.bindings
                    .entry(part.name.clone())
                    .or_insert_with(choose)
                    .clone()
            })
        })
    }

    fn hole(&mut self, node: Node, hole: &str) -> Option<String> {
        let (word, rest) = hole.split_once(' ').unwrap_or((hole, ""));
        match word {
            "type" => Some(self.ty(rest).rust()),
            "literal" => literal(node, &self.ty(rest)).map(str::to_owned),
            "construct" => {
                let ty = self.ty(rest);
                self.generator.construct(node, &ty)
            }
            "copy" => Some(format!("({{ {} }})", self.hole(node, rest)?)),
            "read" | "write" | "share" | "lend" => self.place(node, word, rest),
            "pattern" | "irrefutable" => Some(self.pattern(node, word == "pattern", rest)),
            "numbers" => Some((1..=28 + node.below(22)).map(|n| format!("{n} ")).collect()),
            "statements" => self.generator.statements(node),
            "jump" => self.generator.jump(node),
            "shadow" => {
                let name = node.pick(&NAMES);
                let ty = self.ty(rest);
                self.pending = vec![Variable::new(node, name, &ty, true)];
                Some(name.to_owned())
            }
            _ if share(hole) == 0 => self.direct(node, word, rest).map(|()| String::new()),
            _ => {
                let ty = self.ty(hole);
                self.generator.generate(node, &ty)
            }
        }
    }

    /// Carries out a hole that changes the scope and leaves no text.
    fn direct(&mut self, node: Node, word: &str, rest: &str) -> Option<()> {
        match word {
            "some" => drop(self.generator.choose_place(
                node,
                &Ty::parse(rest),
                true,
                &mut self.bindings,
            )?),
            "returns" => {
                let returns = self.generator.scope.returns.as_ref()?;
                Ty::parse(rest)
                    .unify(returns, &mut self.bindings)
                    .then_some(())?;
            }
            "let" => {
                let (name, ty) = rest.trim_start_matches("mut ").split_once(": ")?;
                let variable = Variable::new(
                    node,
                    &self.name(name),
                    &self.ty(ty),
                    rest.starts_with("mut "),
                );
                self.generator.scope.declare(variable);
            }
            "bind" => self
                .pending
                .iter()
                .for_each(|v| self.generator.scope.declare(v.clone())),
            "loop" | "block" => {
                let value = (!rest.is_empty()).then(|| self.ty(rest));
                let name = self.name("l");
                self.generator.scope.labels.push(Label {
                    name,
                    value,
                    is_loop: word == "loop",
                });
            }
            "closure" => {
                let returns = self.ty(rest);
                self.braces.last_mut()?.1 = self.generator.scope.enter_closure(node, returns);
            }
            "move" => {
                let returns = self.ty(rest);
                self.generator.scope.enter_move_closure(returns);
            }
            _ => self.generator.scope.enter_constant(),
        }
        Some(())
    }

    fn place(&mut self, node: Node, access: &str, ty: &str) -> Option<String> {
        let exclusive = access == "write" || access == "lend";
        let place =
            self.generator
                .choose_place(node, &Ty::parse(ty), exclusive, &mut self.bindings)?;
        let text = self.generator.spell_place(node, &place)?;
        if access == "share" || access == "lend" {
            self.generator.scope.loans.push(place.loan(exclusive));
        }
        Some(text)
    }

    fn pattern(&mut self, node: Node, refutable: bool, ty: &str) -> String {
        let mut ty = self.ty(ty);
        let through = ty.borrows().then(|| ty.name.clone());
        if through.is_some() {
            ty = ty.args.remove(0);
        }
        let mut binder = Binder {
            through,
            refutable,
            bound: Some(Vec::new()),
        };
        let pattern = self.generator.pattern(node, &ty, &mut binder);
        self.pending = binder.bound.unwrap_or_default();
        pattern
    }
}
