//! Generates programs that are well typed, pass the borrow checker, never panic, and end.

mod case;
mod grammar;
mod items;
mod node;
mod places;
mod scope;
mod template;
mod types;
mod values;

pub use node::Node;

use grammar::{RULES, Rule};
use scope::Scope;
use std::collections::BTreeMap;
use std::sync::Arc;
use template::Expansion;
use types::{Bindings, Definition, Ty};

/// All that determines a program.
#[derive(Clone)]
pub struct Recipe {
    pub root: Node,
    /// For the seed of a node, the node that is generated in its stead.
    pub edits: BTreeMap<u64, Node>,
}

pub struct Program {
    /// Items, among them `case`, `Stored` and `Shared`.
    pub source: String,
    /// Every expression and statement, each before those inside it.
    pub sites: Vec<Site>,
}

pub struct Site {
    pub node: Node,
    /// The name of its type.
    pub ty: String,
    /// How many of the sites that follow are inside this one.
    pub descendants: usize,
}

impl Recipe {
    pub fn of(seed: u64) -> Recipe {
        let root = Node { seed, size: 0 }.at("root");
        Recipe {
            root: root.sized(root.pick(&[40, 80, 160, 240])),
            edits: Default::default(),
        }
    }

    pub fn program(&self) -> Program {
        let mut generator = Generator {
            edits: &self.edits,
            sites: Vec::new(),
            definitions: Definition::standard(),
            palette: Vec::new(),
            rules: self.rules(),
            has_resources: self.root.at("resources").one_in(3),
            scope: Scope::default(),
        };
        let source = generator.items(self.root);
        Program {
            source,
            sites: generator.sites,
        }
    }

    /// The rules of the grammar, less most of the rare ones.
    fn rules(&self) -> Vec<Arc<Rule>> {
        let is_used = |rule: &&Arc<Rule>| !rule.is_rare || self.root.nth(rule.key).one_in(4);
        RULES.iter().filter(is_used).cloned().collect()
    }
}

struct Generator<'e> {
    edits: &'e BTreeMap<u64, Node>,
    sites: Vec<Site>,
    definitions: Vec<Definition>,
    /// The types that this program prefers. They are few, so that variables often fit a hole.
    palette: Vec<Ty>,
    /// Those of the grammar that this program uses, and one for each function and constant so far.
    rules: Vec<Arc<Rule>>,
    /// Whether it may use atomics, barriers, textures and read-only buffers.
    has_resources: bool,
    scope: Scope,
}

impl Generator<'_> {
    /// An expression of type `ty`, or a statement. Gives `None` if the scope allows none.
    fn generate(&mut self, mut node: Node, ty: &Ty) -> Option<String> {
        while let Some(&edit) = self.edits.get(&node.seed) {
            if std::mem::replace(&mut node, edit).seed == edit.seed {
                break;
            }
        }
        let is_statement = ty.name == "Statement";
        let is_phase = ty.name == "Phase";
        if (is_statement || is_phase) && node.size == 0 {
            return Some(String::new());
        }

        let site = self.sites.len();
        self.sites.push(Site {
            node,
            ty: ty.to_string(),
            descendants: 0,
        });
        let before = self.scope.clone();
        for (rule, bindings) in self.rules_for(node, ty) {
            let Some(text) =
                Expansion::new(self, node.nth(rule.key), bindings).fill(&rule.template)
            else {
                self.scope = before.clone();
                self.sites.truncate(site + 1);
                continue;
            };
            self.sites[site].descendants = self.sites.len() - site - 1;
            // A statement leaves its variables behind, and a borrowing value its loans.
            let after = std::mem::replace(&mut self.scope, before);
            if is_statement {
                (self.scope.variables, self.scope.names) = (after.variables, after.names);
                return Some(text + "\n");
            } else if is_phase {
                return Some(text + "\n");
            } else if ty.borrows() {
                self.scope.loans = after.loans;
            }
            return Some(as_operand(text));
        }
        self.sites.truncate(site);
        None
    }

    /// The rules that give `ty` here, in the order in which to try them.
    fn rules_for(&self, node: Node, ty: &Ty) -> Vec<(Arc<Rule>, Bindings)> {
        let rules = self.rules.iter();
        let mut fitting: Vec<_> = rules
            .filter(|rule| {
                (rule.is_leaf || node.size > 0) && (rule.is_const || !self.scope.constant)
            })
            .filter_map(|rule| {
                let mut bindings = Bindings::new();
                rule.result
                    .unify(ty, &mut bindings)
                    .then(|| (rule.clone(), bindings))
            })
            .collect();
        fitting.sort_by_cached_key(|(rule, _)| {
            // A leaf would waste the size that is left.
            let weight = if rule.is_leaf && ty.is_value() && node.size > 3 {
                1
            } else {
                8
            };
            node.nth(rule.key).at("rank").rank(rule.weight * weight)
        });
        fitting
    }

    fn statements(&mut self, node: Node) -> Option<String> {
        let count = 1 + node.below(node.size.isqrt().clamp(1, 6) as usize) as u32;
        let nodes = (0..count).map(|i| node.nth(i.into()).sized(node.size.div_ceil(count)));
        nodes
            .map(|node| self.generate(node, &Ty::parse("Statement")))
            .collect()
    }

    /// A `return`, `break` or `continue`.
    fn jump(&mut self, node: Node) -> Option<String> {
        let labels = self.scope.labels.clone();
        let targets = labels.len() + usize::from(self.scope.returns.is_some());
        let index = node.below(targets.max(1));
        let value = node.at("value");
        let Some(label) = labels.get(index) else {
            return Some(format!(
                "return {}",
                self.generate(value, &self.scope.returns.clone()?)?
            ));
        };
        let implied = label.is_loop && index + 1 == labels.len() && node.at("implied").one_in(2);
        let name = if implied {
            String::new()
        } else {
            format!(" '{}", label.name)
        };
        Some(match &label.value {
            _ if label.is_loop && node.at("continue").one_in(2) => format!("continue{name}"),
            Some(ty) => format!("break{name} {}", self.generate(value, ty)?),
            None => format!("break{name}"),
        })
    }

    /// A type for `variable` to stand for.
    fn choose_type(&self, node: Node, variable: &Ty) -> Ty {
        if ["N", "M"].contains(&&*variable.name) {
            return Ty::parse(node.pick(&["1", "2", "3", "4"]));
        }
        let mut fitting = self.palette.clone();
        fitting.retain(|ty| variable.unify(ty, &mut Bindings::new()));
        // A `const` item cannot name a parameter of the function around it.
        fitting.retain(|ty| !(self.scope.constant && ty.is_generic()));
        node.pick(&fitting)
    }

    fn definition(&self, ty: &Ty) -> Option<&Definition> {
        self.definitions
            .iter()
            .find(|definition| definition.name == ty.name)
    }
}

/// Adds parentheses unless `text` can stand as it is before `.method()`.
fn as_operand(text: String) -> String {
    let mut depth = 0;
    let is_loose = |c: char| {
        depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
        depth == 0 && " {|&*!-".contains(c)
    };
    if text.chars().any(is_loose) {
        format!("({text})")
    } else {
        text
    }
}
