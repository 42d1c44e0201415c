//! Calls of operators and methods. The head of `methods.txt` describes its format.

use crate::batch::{Batch, Call};
use crate::shape::Shape;

pub fn batches() -> Vec<Batch> {
    let (mut batches, mut section) = (Vec::new(), "");
    for line in include_str!("../methods.txt")
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
    {
        match line.strip_prefix('[') {
            Some(name) => section = name.trim_end_matches(']'),
            None => Batch::find(&mut batches, section).calls.extend(calls(line)),
        }
    }
    Batch::find(&mut batches, "swizzles")
        .calls
        .extend((2..=4).map(swizzles));
    batches
}

/// What the placeholders of a line stand for in one call.
#[derive(Clone, Copy)]
struct Instance<'a> {
    scalar: &'a str,
    columns: usize,
    rows: usize,
}

fn calls(line: &str) -> Vec<Call> {
    let [head, signature, expressions] =
        line.splitn(3, " | ").map(str::trim).collect::<Vec<_>>()[..]
    else {
        panic!("a line has three parts: {line}");
    };
    let mut head = head.split_whitespace();
    let rule = head.next().expect("a line starts with its rule");
    let (inputs, output) = signature
        .split_once("->")
        .expect("a signature has a result");
    let uses = |names: &[&str]| {
        signature
            .split([' ', ','])
            .any(|word| names.contains(&word))
    };

    let mut calls = Vec::new();
    for (i, scalar) in head.enumerate() {
        let sizes = |varies| if varies && i == 0 { 2..=4 } else { 3..=3 };
        for rows in sizes(uses(&["V", "Vb", "Vf", "Vi", "Vu", "Q", "M"])) {
            for columns in sizes(uses(&["M"])) {
                let instance = Instance {
                    scalar,
                    columns,
                    rows,
                };
                let shape = |name: &str| {
                    instance
                        .shape(name.trim())
                        .unwrap_or_else(|| panic!("`{name}` in {line}"))
                };
                let inputs = ["a", "b", "c", "d", "e", "f"]
                    .into_iter()
                    .zip(inputs.split(',').filter(|name| !name.trim().is_empty()));
                let inputs: Vec<_> = inputs
                    .map(|(name, ty)| (name.to_owned(), shape(ty)))
                    .collect();
                let outputs: Vec<_> = expressions
                    .split(" ;; ")
                    .map(|text| (instance.fill(text), shape(output)))
                    .collect();
                let types =
                    crate::join(&inputs, |(name, shape)| format!("{name}: {}", shape.rust()));
                let label = format!("({types}) {}", instance.fill(expressions));
                calls.push(Call {
                    rule: rule.to_owned(),
                    label,
                    inputs,
                    outputs,
                    ..Call::default()
                });
            }
        }
    }
    calls
}

impl Instance<'_> {
    fn shape(self, name: &str) -> Option<Shape> {
        let Self {
            scalar,
            columns,
            rows,
        } = self;
        let digit = || {
            name[name.len() - 1..]
                .parse()
                .expect("the name ends in a digit")
        };
        Some(match name {
            "bool" | "u32" | "i32" | "f32" | "f16" => Shape::new(name, 1, 1),
            "S" => Shape::new(scalar, 1, 1),
            "V" => Shape::new(scalar, 1, rows),
            "Vb" => Shape::new("bool", 1, rows),
            "Vf" => Shape::new("f32", 1, rows),
            "Vh" => Shape::new("f16", 1, rows),
            "Vi" => Shape::new("i32", 1, rows),
            "Vu" => Shape::new("u32", 1, rows),
            "V2" | "V3" | "V4" => Shape::new(scalar, 1, digit()),
            "Q" => Shape::new(scalar, rows, rows),
            "Q2" | "Q3" | "Q4" => Shape::new(scalar, digit(), digit()),
            "M" => Shape::new(scalar, columns, rows),
            "Mh" => Shape::new("f16", columns, rows),
            "Mt" => Shape::new(scalar, rows, columns),
            "Row" => Shape::new(scalar, 1, columns),
            "Rhs2" | "Rhs3" | "Rhs4" => Shape::new(scalar, digit(), columns),
            "Product2" | "Product3" | "Product4" => Shape::new(scalar, digit(), rows),
            _ => return None,
        })
    }

    /// Replaces each placeholder in an expression with its type, and `#` with the vector's length.
    fn fill(self, expression: &str) -> String {
        let expression = expression.replace('#', &self.rows.to_string());
        let is_boundary = |c: char| !c.is_alphanumeric() && c != '_';
        let fill_word = |piece: &str| {
            let word = piece.trim_end_matches(is_boundary);
            self.shape(word).map_or(piece.to_owned(), |shape| {
                shape.rust() + &piece[word.len()..]
            })
        };
        expression
            .split_inclusive(is_boundary)
            .map(fill_word)
            .collect()
    }
}

fn swizzles(length: usize) -> Call {
    let mut names = vec![String::new()];
    let mut outputs = Vec::new();
    for rows in 1..=4 {
        names = names
            .iter()
            .flat_map(|name| "xyzw"[..length].chars().map(move |c| format!("{name}{c}")))
            .collect();
        if rows > 1 {
            outputs.extend(
                names
                    .iter()
                    .map(|name| (format!("a.{name}()"), Shape::new("u32", 1, rows))),
            );
        }
    }
    Call {
        rule: "any".to_owned(),
        label: format!("the swizzles of Vec{length}"),
        inputs: vec![("a".to_owned(), Shape::new("u32", 1, length))],
        outputs,
        ..Call::default()
    }
}
