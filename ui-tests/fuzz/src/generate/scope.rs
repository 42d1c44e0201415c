//! What code may use at one point: a cautious model of the borrow checker.

use super::node::Node;
use super::types::Ty;

#[derive(Clone, Default)]
pub struct Scope {
    pub variables: Vec<Variable>,
    pub loans: Vec<Loan>,
    pub labels: Vec<Label>,
    /// The type that `return` takes, where it is allowed.
    pub returns: Option<Ty>,
    /// Inside `const { }`.
    pub constant: bool,
    /// Counts the names made on the way here, to keep the next one apart from them.
    pub names: u32,
}

#[derive(Clone)]
pub struct Variable {
    /// Tells apart variables of one name, and stays the same while a program shrinks.
    pub id: u64,
    pub name: String,
    /// For a reference, the type of its target.
    pub ty: Ty,
    pub is_reference: bool,
    pub mutable: bool,
}

/// A borrow of a variable, or of the part of it that `path` leads to.
#[derive(Clone)]
pub struct Loan {
    pub id: u64,
    pub path: String,
    pub exclusive: bool,
}

#[derive(Clone)]
pub struct Label {
    pub name: String,
    /// The type that `break` takes, if it takes a value.
    pub value: Option<Ty>,
    pub is_loop: bool,
}

impl Variable {
    /// A variable of type `ty`. It is `mutable` unless it is a shared reference.
    pub fn new(node: Node, name: &str, ty: &Ty, mutable: bool) -> Variable {
        let is_reference = ty.name == "Ref" || ty.name == "Mut";
        Variable {
            id: node.seed,
            name: name.to_owned(),
            ty: if is_reference { &ty.args[0] } else { ty }.clone(),
            is_reference,
            mutable: if is_reference {
                ty.name == "Mut"
            } else {
                mutable
            },
        }
    }

    pub fn loan(&self, exclusive: bool) -> Loan {
        Loan {
            id: self.id,
            path: String::new(),
            exclusive,
        }
    }
}

impl Scope {
    pub fn fresh_name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    pub fn declare(&mut self, variable: Variable) {
        self.variables.retain(|hidden| hidden.name != variable.name);
        self.variables.push(variable);
    }

    /// Whether `wanted` can be taken beside the loans that are live.
    pub fn permits(&self, wanted: &Loan) -> bool {
        !self.loans.iter().any(|live| {
            let overlap =
                live.path.starts_with(&wanted.path) || wanted.path.starts_with(&live.path);
            live.id == wanted.id && overlap && (live.exclusive || wanted.exclusive)
        })
    }

    /// Enters a closure that borrows. Each variable is left out, shared, or lent to it for
    /// writing; the loans of the last kind are returned, and begin where the body ends.
    pub fn enter_closure(&mut self, node: Node, returns: Ty) -> Vec<Loan> {
        let mut lent = Vec::new();
        self.variables.retain(|variable| {
            match node.nth(variable.id).below(4) {
                0 => return false,
                1 if variable.mutable => lent.push(variable.loan(true)),
                _ => self.loans.push(variable.loan(false)),
            }
            true
        });
        self.enter_body(Some(returns));
        lent
    }

    /// Enters a `move` closure, which sees only what it can copy.
    pub fn enter_move_closure(&mut self, returns: Ty) {
        let mut variables = std::mem::take(&mut self.variables);
        variables.retain(|v| v.ty.is_value() && !v.is_reference && self.permits(&v.loan(false)));
        self.variables = variables;
        self.enter_body(Some(returns));
    }

    pub fn enter_constant(&mut self) {
        self.variables.clear();
        self.constant = true;
        self.enter_body(None);
    }

    fn enter_body(&mut self, returns: Option<Ty>) {
        self.labels.clear();
        self.returns = returns;
    }
}
