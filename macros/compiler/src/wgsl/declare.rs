//! Finds the narrowest scope for each variable, and whether it can be a `let`.

use ferroshade_syntax::name::Map;

use crate::ir::{Expr, Function, LocalId, Op, Stmt, StmtKind};

/// A statement, by its address.
type Key = *const Stmt;

pub struct Declarations {
    /// The variables that are declared at each statement.
    at: Map<usize, Vec<LocalId>>,
    /// For each variable, whether it is assigned once and as a whole.
    pub is_set_once: Vec<bool>,
}

impl Declarations {
    pub fn before(&self, stmt: &Stmt) -> &[LocalId] {
        self.at
            .get(&(stmt as Key as usize))
            .map_or(&[], Vec::as_slice)
    }
}

struct Scope<'f> {
    stmts: &'f [Stmt],
    /// The scope around it, and the position there of the statement that holds it.
    parent: (usize, usize),
    depth: usize,
    is_repeated: bool,
}

struct Finder<'f> {
    scopes: Vec<Scope<'f>>,
    /// For each variable, the innermost scope that holds all its uses, and where the first is.
    homes: Vec<Option<(usize, usize)>>,
    writes: Vec<u32>,
}

pub fn declarations(function: &Function) -> Declarations {
    let count = function.locals.len();
    let mut finder = Finder {
        scopes: Vec::new(),
        homes: vec![None; count],
        writes: vec![0; count],
    };
    finder.scope(Scope {
        stmts: &function.body,
        parent: (0, 0),
        depth: 0,
        is_repeated: false,
    });
    let mut at: Map<usize, Vec<LocalId>> = Map::default();
    for local in function.params..count {
        let Some((mut scope, mut position)) = finder.homes[local] else {
            continue;
        };
        // A declaration within a loop would lose a value that one round leaves for the next.
        while finder.scopes[scope].is_repeated
            && first_use(&finder.scopes[scope].stmts[position..], local as LocalId)
                == Some(Use::Read)
        {
            (scope, position) = finder.scopes[scope].parent;
        }
        at.entry(&finder.scopes[scope].stmts[position] as Key as usize)
            .or_default()
            .push(local as LocalId);
    }
    Declarations {
        at,
        is_set_once: finder.writes.iter().map(|&writes| writes == 1).collect(),
    }
}

impl<'f> Finder<'f> {
    fn scope(&mut self, scope: Scope<'f>) {
        let (
            id,
            Scope {
                stmts,
                depth,
                is_repeated,
                ..
            },
        ) = (self.scopes.len(), &scope);
        let (stmts, depth, is_repeated) = (*stmts, *depth, *is_repeated);
        self.scopes.push(scope);
        for (position, stmt) in stmts.iter().enumerate() {
            if let StmtKind::Assign([place, _]) = &stmt.kind
                && let Some(local) = place.root_local()
            {
                self.writes[local as usize] += if matches!(place.op, Op::Local(_)) {
                    1
                } else {
                    2
                };
            }
            for expr in stmt.exprs() {
                expr.each(&mut |expr| self.note(expr, (id, position)));
            }
            let is_repeated = is_repeated || matches!(stmt.kind, StmtKind::Repeat(_));
            for stmts in stmt.blocks() {
                self.scope(Scope {
                    stmts,
                    parent: (id, position),
                    depth: depth + 1,
                    is_repeated,
                });
            }
        }
    }

    fn note(&mut self, expr: &Expr, mut here: (usize, usize)) {
        match expr.op {
            Op::Local(local) => {
                let mut home = self.homes[local as usize].unwrap_or(here);
                while home.0 != here.0 {
                    let deeper = if self.scopes[home.0].depth > self.scopes[here.0].depth {
                        &mut home
                    } else {
                        &mut here
                    };
                    *deeper = self.scopes[deeper.0].parent;
                }
                self.homes[local as usize] = Some(home);
            }
            Op::Address(_) if let Some(local) = expr.args[0].root_local() => {
                self.writes[local as usize] += 2
            }
            _ => {}
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Use {
    /// Some path may read the variable before it is set.
    Read,
    /// Every path sets it, or jumps away, first.
    Set,
}

fn first_use(block: &[Stmt], local: LocalId) -> Option<Use> {
    block.iter().find_map(|stmt| match &stmt.kind {
        StmtKind::Assign([place, value])
            if place.op == Op::Local(local) && !value.mentions(local) =>
        {
            Some(Use::Set)
        }
        _ if stmt.exprs().iter().any(|expr| expr.mentions(local)) => Some(Use::Read),
        StmtKind::Leave | StmtKind::Continue | StmtKind::Return(_) => Some(Use::Set),
        kind => {
            let uses: Vec<Option<Use>> = stmt
                .blocks()
                .iter()
                .map(|inner| first_use(inner, local))
                .collect();
            let is_set = matches!(kind, StmtKind::If(..)) && uses == [Some(Use::Set); 2];
            if uses.contains(&Some(Use::Read)) {
                Some(Use::Read)
            } else {
                is_set.then_some(Use::Set)
            }
        }
    })
}
