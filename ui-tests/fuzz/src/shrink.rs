//! Makes a failing program as small as it will get.
//!
//! It edits the recipe and not the text, so every candidate is a valid program too.

use crate::generate::{Node, Program, Recipe};

/// The smallest program found for which `fails` holds, starting from that of `recipe`.
pub fn shrink(mut recipe: Recipe, mut fails: impl FnMut(&str) -> bool) -> String {
    let mut program = recipe.program();
    loop {
        let before = program.source.len();
        let mut site = 0;
        while site < program.sites.len() {
            let smaller = replacements(&program, site).into_iter().find_map(|node| {
                let mut edited = recipe.clone();
                edited.edits.insert(program.sites[site].node.seed, node);
                let candidate = edited.program();
                (candidate.source.len() < program.source.len() && fails(&candidate.source))
                    .then_some((edited, candidate))
            });
            match smaller {
                Some(found) => (recipe, program) = found,
                None => site += 1,
            }
        }
        if program.source.len() == before {
            return program.source;
        }
    }
}

/// What to try in place of a site: a leaf, then the outermost sites of its own type inside it.
fn replacements(program: &Program, index: usize) -> Vec<Node> {
    let site = &program.sites[index];
    let mut nodes = vec![site.node.sized(0)];
    let mut inside = &program.sites[index + 1..][..site.descendants];
    while let [first, rest @ ..] = inside {
        inside = rest;
        if first.ty == site.ty {
            nodes.push(first.node);
            inside = &rest[first.descendants..];
        }
    }
    nodes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_what_fails_and_little_else() {
        let fails = |source: &str| source.contains(".wrapping_mul(");
        let recipes = (0..).map(Recipe::of).filter(|r| fails(&r.program().source));
        for recipe in recipes.take(3) {
            let before = recipe.program().source;
            let after = shrink(recipe, fails);
            assert!(fails(&after));
            // Type definitions do not shrink, and stand before all else.
            let code = |source: &str| source.len() - source.rfind("fn digest").unwrap_or(0);
            assert!(code(&after) < code(&before) / 2, "{after}");
            let results = crate::reference::results(&[&after]);
            assert!(results[0].is_ok(), "{results:?}");
        }
    }
}
