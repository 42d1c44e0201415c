//! From the text to naga's validated IR.

use std::error::Error;

use naga::front::wgsl::{ParseError, parse_str};
use naga::valid::{Capabilities, ModuleInfo, ValidationError, ValidationFlags, Validator};
use naga::{Block, Module, Statement, WithSpan};

use crate::outline::Outline;
use crate::{Mistake, walk};

/// The start of the name of a variable that we add, and that holds the constant of the rest of its name.
pub const PROBE: &str = "ferroshade_value_of_";

pub fn parse(text: &str, outline: &Outline) -> Result<(Module, ModuleInfo), Mistake> {
    let text = without_directives(text, outline);
    let mut module = parse_str(&text).map_err(|error| unparsed(&text, &error))?;
    let mut constants = Vec::new();
    for declaration in &outline.declarations {
        let name = declaration.name.text;
        let mut kept = module.constants.iter();
        if declaration.keyword == "const" && kept.all(|it| it.1.name.as_deref() != Some(name)) {
            constants.push(name);
        }
    }
    probe(&constants, &mut text.clone(), &mut module);
    let entries = module.entry_points.iter_mut().map(|it| &mut it.function);
    for function in entries.chain(module.functions.iter_mut().map(|it| it.1)) {
        drop_dead_return(&mut function.body);
    }
    // Any array may stand in a uniform of ours, as in a browser's.
    let flags = ValidationFlags::all() - ValidationFlags::STRUCT_LAYOUTS;
    match Validator::new(flags, Capabilities::all()).validate(&module) {
        Ok(info) => Ok((module, info)),
        Err(error) => Err(invalid(outline, &error)),
    }
}

/// `text` without the directives that browsers want and naga refuses. All else keeps its place.
fn without_directives(text: &str, outline: &Outline) -> String {
    let mut text = text.to_owned();
    for declaration in &outline.declarations {
        for token in &declaration.tokens {
            let instead = match (declaration.keyword, token.text) {
                ("requires", _) => "",
                ("enable", "subgroups") => "f16",
                _ => continue,
            };
            let width = token.text.len();
            text.replace_range(token.at..token.at + width, &format!("{instead:width$}"));
        }
    }
    text
}

/// Adds a variable for each of these constants, which naga has dropped since their types are abstract.
/// It has the type that `let` would give it, or for a number too large for that, a wider one.
fn probe(constants: &[&str], text: &mut String, module: &mut Module) {
    let types: &[&str] = match constants {
        [] => return,
        [_] => &["", ": u32", ": i64", ": f64"],
        _ => &[""],
    };
    for ty in types {
        let mut longer = text.clone();
        for name in constants {
            longer += &format!("\nvar<private> {PROBE}{name}{ty} = {name};");
        }
        if let Ok(parsed) = parse_str(&longer) {
            return (*text, *module) = (longer, parsed);
        }
    }
    if constants.len() > 1 {
        let (first, second) = constants.split_at(constants.len() / 2);
        probe(first, text, module);
        probe(second, text, module);
    }
}

/// Drops the `return;` that naga puts after an endless `loop`, and then refuses for lack of a value.
fn drop_dead_return(block: &mut Block) {
    if let [before @ .., Statement::Return { value: None }] = &block[..]
        && before.iter().any(walk::diverges)
    {
        return block.cull(block.len() - 1..);
    }
    match block.last_mut() {
        Some(Statement::Block(inner)) => drop_dead_return(inner),
        Some(Statement::If { accept, reject, .. }) => {
            drop_dead_return(accept);
            drop_dead_return(reject);
        }
        Some(Statement::Switch { cases, .. }) => {
            for case in cases {
                drop_dead_return(&mut case.body);
            }
        }
        _ => {}
    }
}

fn unparsed(text: &str, error: &ParseError) -> Mistake {
    let mut places = error.labels().filter_map(|label| label.0.to_range());
    let at = places.next().map_or(0, |range| range.start);
    let first = text.get(at..).and_then(|rest| rest.chars().next());
    let mut message = match first.filter(|it| !it.is_ascii_graphic() && !it.is_alphabetic()) {
        Some(odd) if !odd.is_ascii_whitespace() => format!(
            "WGSL allows the character U+{:04X} only in a comment; type this part again",
            u32::from(odd)
        ),
        _ => error.message().to_owned(),
    };
    for note in error.notes() {
        message += &format!("\nnote: {note}");
    }
    Mistake::new(at, message)
}

fn invalid(outline: &Outline, error: &WithSpan<ValidationError>) -> Mistake {
    // The outer errors say only that a function or an expression is invalid.
    let mut cause: &dyn Error = error.as_inner();
    while let Some(inner) = cause.source() {
        cause = inner;
    }
    let item = match error.as_inner() {
        ValidationError::EntryPoint { name, .. } | ValidationError::Function { name, .. } => {
            outline.find(name)
        }
        _ => None,
    };
    let places = error.spans().filter_map(|label| label.0.to_range());
    let at = places.last().map(|range| range.start);
    Mistake::new(
        at.or(item.map(|item| item.name.at)).unwrap_or(0),
        without_handles(&cause.to_string()),
    )
}

/// `message` without naga's numbers for expressions, such as ` [3]`, which mean nothing to its reader.
fn without_handles(message: &str) -> String {
    let mut parts = message.split(" [");
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        match part.split_once(']') {
            Some((number, rest)) if number.parse::<u32>().is_ok() => plain += rest,
            _ => plain.extend([" [", part]),
        }
    }
    plain
}
