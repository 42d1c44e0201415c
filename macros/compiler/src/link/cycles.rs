//! Finds separately marked functions of one file that call each other in a circle.
//!
//! Each would wait for the next to be linked, and rustc would report a missing macro for all. Only
//! what is certainly a call counts, since the answer becomes an error.

use ferroshade_syntax::name::{Map, Name, intern};

use super::scan::Word;

/// Where a call closes a circle: the line of the caller's `#[shader]`, and the callee.
pub type ClosingCall = (usize, Name);

struct Function<'w, 't> {
    name: &'t str,
    line: usize,
    /// All that follows its name.
    words: &'w [Word<'t>],
}

/// One call of each circle, among the `words` of the file that holds `text`.
pub fn closing_calls(text: &str, words: &[Word<'_>]) -> Vec<ClosingCall> {
    let (mut modules, mut found) = (vec![words], Vec::new());
    while let Some(module) = modules.pop() {
        let mut functions = Vec::new();
        for item in items(module) {
            let Some(brace) = item.iter().position(|word| word.0 == "{") else {
                continue;
            };
            let find = |wanted| item[..brace].iter().position(|word| word.0 == wanted);
            match (find("shader"), find("fn"), find("mod")) {
                (None, None, Some(_)) => modules.push(&item[brace + 1..]),
                (Some(mark), Some(keyword), None) if mark < keyword && is_plain(item) => functions
                    .push(Function {
                        name: item[keyword + 1].0,
                        line: item[mark].1,
                        words: &item[keyword + 2..],
                    }),
                _ => {}
            }
        }
        search(text, &functions, &mut found);
    }
    found
}

fn items<'w, 't>(module: &'w [Word<'t>]) -> impl Iterator<Item = &'w [Word<'t>]> {
    let mut depth = 0;
    module.split_inclusive(move |word| {
        depth += i32::from(matches!(word.0, "{" | "[")) - i32::from(matches!(word.0, "}" | "]"));
        depth == 0 && matches!(word.0, "}" | ";")
    })
}

/// Whether all of a function's text is sure to be compiled for the GPU.
fn is_plain(item: &[Word<'_>]) -> bool {
    item.windows(2).all(|pair| match (pair[0].0, pair[1].0) {
        ("!", next) => !matches!(next, "(" | "[" | "{"),
        (word, _) => !matches!(word, "cfg" | "cfg_attr" | "cpu_only" | "use"),
    })
}

/// Goes through the calls depth first. Without those that lead back onto the path, no circle is left.
fn search(text: &str, functions: &[Function<'_, '_>], found: &mut Vec<ClosingCall>) {
    let positions: Map<&str, usize> = functions.iter().map(|f| f.name).zip(0..).collect();
    let mut is_seen = vec![false; functions.len()];
    let mut path: Vec<(usize, Vec<usize>)> =
        vec![(usize::MAX, (0..functions.len()).rev().collect())];
    while let Some((caller, rest)) = path.last_mut() {
        let (caller, Some(callee)) = (*caller, rest.pop()) else {
            path.pop();
            continue;
        };
        if !std::mem::replace(&mut is_seen[callee], true) {
            path.push((callee, callees(text, &functions[callee], &positions)));
        } else if callee != caller && path.iter().any(|step| step.0 == callee) {
            found.push((functions[caller].line, intern(functions[callee].name)));
        }
    }
}

/// The functions whose name `function` has in calls alone, and so cannot have bound to anything else.
fn callees(text: &str, function: &Function<'_, '_>, positions: &Map<&str, usize>) -> Vec<usize> {
    let (mut called, mut doubtful) = (Vec::new(), Vec::new());
    for (name, _) in function.words {
        let Some(&position) = positions.get(name) else {
            continue;
        };
        let (before, rest) = text.split_at(name.as_ptr().addr() - text.as_ptr().addr());
        let before = before.trim_end();
        let is_call = rest[name.len()..].starts_with('(')
            && !before.ends_with(['.', ':'])
            && !before.ends_with("fn");
        if is_call { &mut called } else { &mut doubtful }.push(position);
    }
    called.retain(|position| !doubtful.contains(position));
    called
}
