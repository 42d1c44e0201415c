//! Literals, constructors and patterns, which follow the structure of a type.

use super::Generator;
use super::node::Node;
use super::scope::Variable;
use super::types::{OTHER_INTEGERS, Ty};

const SMALL: [&str; 6] = ["0", "1", "2", "3", "5", "8"];
const UNSIGNED: [&str; 8] = [
    "31",
    "32",
    "100",
    "255",
    "65536",
    "0x7fff_ffff",
    "0x8000_0000",
    "0xffff_ffff",
];
const SIGNED: [&str; 8] = [
    "-1",
    "-2",
    "-7",
    "31",
    "-100",
    "65536",
    "2147483647",
    "-2147483648",
];
const WIDE_UNSIGNED: [&str; 4] = [
    "0xffff_ffff",
    "0x1_0000_0000",
    "0x9e37_79b9_7f4a_7c15",
    "0xffff_ffff_ffff_ffff",
];
const WIDE_SIGNED: [&str; 4] = [
    "-1",
    "-4294967296",
    "6364136223846793005",
    "-9223372036854775808",
];
const FLOATS: [&str; 8] = ["0.0", "1.0", "-1.0", "0.25", "2.5", "-3.5", "7.75", "100.0"];

/// A literal of a scalar type, with no suffix.
pub fn literal(node: Node, ty: &Ty) -> Option<&'static str> {
    let small = node.at("small").one_in(2);
    Some(match &*ty.name {
        "bool" => node.pick(&["false", "true"]),
        "char" => node.pick(&["'a'", "'0'", "'\\n'", "'é'", "'\\u{10ffff}'"]),
        "f32" | "f64" => node.pick(&FLOATS),
        "u8" if !small => node.pick(&["7", "100", "128", "0xff"]),
        "i8" if !small => node.pick(&["-1", "-7", "127", "-128"]),
        "u16" if !small => node.pick(&["255", "256", "0x8000", "0xffff"]),
        "i16" if !small => node.pick(&["-1", "300", "32767", "-32768"]),
        "u64" | "u128" if !small => node.pick(&WIDE_UNSIGNED),
        "i64" | "i128" if !small => node.pick(&WIDE_SIGNED),
        name if OTHER_INTEGERS.contains(&name) => node.pick(&SMALL),
        "u32" if !small => node.pick(&UNSIGNED),
        "i32" if !small => node.pick(&SIGNED),
        "u32" | "i32" | "usize" => node.pick(&SMALL),
        _ => return None,
    })
}

fn tuple(parts: &[String]) -> String {
    format!(
        "({}{})",
        parts.join(", "),
        if parts.len() == 1 { "," } else { "" }
    )
}

/// How a pattern binds, and what it has bound so far.
pub struct Binder {
    /// `Ref` or `Mut` if the pattern is matched against a reference.
    pub through: Option<String>,
    pub refutable: bool,
    /// `None` where nothing may be bound.
    pub bound: Option<Vec<Variable>>,
}

impl Generator<'_> {
    /// A literal, or a constructor applied to generated parts.
    pub(super) fn construct(&mut self, node: Node, ty: &Ty) -> Option<String> {
        if let Some(literal) = literal(node, ty) {
            return Some(format!(
                "{literal}{}",
                if matches!(&*ty.name, "bool" | "char") {
                    ""
                } else {
                    &ty.name
                }
            ));
        }
        match &*ty.name {
            "Tuple" => Some(tuple(&self.parts(node, &ty.args)?)),
            "Array" => {
                let items = vec![ty.args[0].clone(); ty.args[1].length()?];
                Some(format!("[{}]", self.parts(node, &items)?.join(", ")))
            }
            _ => {
                let variant = node.pick(&self.definition(ty)?.instantiate(&ty.args));
                let args: Vec<_> = ty.args.iter().map(Ty::rust).collect();
                let turbofish = if args.is_empty() {
                    String::new()
                } else {
                    format!("::<{}>", args.join(", "))
                };
                let parts = self.parts(node, &variant.fields)?;
                if !variant.named || node.at("reversed").one_in(2) {
                    return Some(format!(
                        "{}{turbofish}{}",
                        variant.path,
                        variant.enclose(parts)
                    ));
                }
                // Fields are evaluated in the order written, not in that of the definition.
                let fields = parts
                    .iter()
                    .enumerate()
                    .rev()
                    .map(|(i, part)| format!("f{i}: {part}, "));
                Some(format!(
                    "{}{turbofish} {{ {}}}",
                    variant.path,
                    fields.collect::<String>()
                ))
            }
        }
    }

    fn parts(&mut self, node: Node, types: &[Ty]) -> Option<Vec<String>> {
        let size = node.size / types.len().max(2) as u32;
        (0..)
            .zip(types)
            .map(|(i, ty)| self.generate(node.nth(i).sized(size), ty))
            .collect()
    }

    pub(super) fn pattern(&mut self, node: Node, ty: &Ty, binder: &mut Binder) -> String {
        match node.at("form").below(12) {
            0 => "_".to_owned(),
            1 | 2 => self.binding(node, ty, binder),
            3 if binder.bound.is_some() => {
                let inner = self.without_bindings(node.nth(0), ty, binder);
                format!("{} @ ({inner})", self.binding(node, ty, binder))
            }
            4 if binder.refutable => {
                let [left, right] = [0, 1].map(|i| self.without_bindings(node.nth(i), ty, binder));
                format!("({left} | {right})")
            }
            _ => self
                .destructure(node, ty, binder)
                .unwrap_or_else(|| self.binding(node, ty, binder)),
        }
    }

    fn without_bindings(&mut self, node: Node, ty: &Ty, binder: &mut Binder) -> String {
        let bound = binder.bound.take();
        let pattern = self.destructure(node, ty, binder);
        binder.bound = bound;
        pattern.unwrap_or_else(|| "_".to_owned())
    }

    fn binding(&mut self, node: Node, ty: &Ty, binder: &mut Binder) -> String {
        let Some(bound) = &mut binder.bound else {
            return "_".to_owned();
        };
        let name = self.scope.fresh_name("p");
        let ty = binder
            .through
            .as_ref()
            .map_or(ty.clone(), |through| Ty::new(through, [ty.clone()]));
        bound.push(Variable::new(node, &name, &ty, false));
        name
    }

    fn destructure(&mut self, node: Node, ty: &Ty, binder: &mut Binder) -> Option<String> {
        if let Some(literal) = literal(node, ty) {
            let form = if ty.name == "bool" {
                0
            } else {
                node.at("range").below(5)
            };
            return binder.refutable.then(|| match form {
                0 => literal.to_owned(),
                1 => format!("({literal}..)"),
                2 | 3 => format!("(..={literal})"),
                _ if ty.name.starts_with('f') => "(-2.0..2.0)".to_owned(),
                _ if ty.name == "char" => "('0'..='z')".to_owned(),
                _ => node.pick(&["(1..4)", "(0..=40)", "(2..=120)"]).to_owned(),
            });
        }
        match &*ty.name {
            "Tuple" => Some(tuple(&self.patterns(node, &ty.args, binder))),
            "Array" => {
                let (item, length) = (&ty.args[0], ty.args[1].length()?);
                let listed = node.below(length + 1);
                let mut parts = self.patterns(node, &vec![item.clone(); listed], binder);
                if listed < length {
                    let rest = Ty::parse(&format!("Array<{item},{}>", length - listed));
                    let rest = if binder.bound.is_none() {
                        "..".to_owned()
                    } else {
                        format!("{} @ ..", self.binding(node.at("rest"), &rest, binder))
                    };
                    parts.insert(node.at("gap").below(listed + 1), rest);
                }
                Some(format!("[{}]", parts.join(", ")))
            }
            _ => {
                let definition = self
                    .definition(ty)
                    .filter(|d| binder.refutable || d.variants.len() == 1)?;
                let variant = node.pick(&definition.instantiate(&ty.args));
                if node.at("rest").one_in(6) {
                    return Some(format!("{} {{ .. }}", variant.path));
                }
                let parts = self.patterns(node, &variant.fields, binder);
                Some(format!("{}{}", variant.path, variant.enclose(parts)))
            }
        }
    }

    fn patterns(&mut self, node: Node, types: &[Ty], binder: &mut Binder) -> Vec<String> {
        (0..)
            .zip(types)
            .map(|(i, ty)| self.pattern(node.nth(i), ty, binder))
            .collect()
    }
}
