//! Inference variables and unification.

use ferroshade_syntax::ast::Span;

use super::{Args, Head, Predicate, Program, Scalar, Ty};
use crate::resolve::{DefId, ScopeId};

struct Variable {
    value: Option<Ty>,
    kind: Kind,
}

/// Which types a variable can become.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Any,
    /// It is the type of an integer literal.
    Integer,
    /// It is the type of a float literal.
    Float,
}

impl Kind {
    fn admits(self, head: Head) -> bool {
        match (self, head) {
            (Kind::Any, _) | (_, Head::Error) => true,
            (Kind::Integer, Head::Scalar(scalar)) => scalar.is_integer(),
            (Kind::Float, Head::Scalar(scalar)) => matches!(scalar, Scalar::F32 | Scalar::F64),
            _ => false,
        }
    }
}

/// A predicate that has yet to be shown.
pub struct Obligation {
    pub predicate: Predicate,
    pub span: Span,
    pub depth: u32,
    /// The variables that it was waiting for when it was last tried.
    pub waiting_for: Vec<u32>,
}

/// The state of inference in one body, or of one question about concrete types.
pub struct Inference<'p, 'a> {
    pub program: &'p mut Program<'a>,
    /// Where the body that is being checked stands.
    pub scope: Option<ScopeId>,
    /// What the bounds in scope grant.
    pub environment: Vec<Predicate>,
    /// Whether `impl Trait` gives way to the type behind it, as it does once code is concrete.
    pub reveals: bool,
    /// Whether a [marker trait](super::markers) holds only where the shader can see that.
    pub is_strict: bool,
    /// The traits and arguments for which an impl is being chosen, one for another.
    pub(super) choosing: Vec<(DefId, Args)>,
    pub pending: Vec<Obligation>,
    /// The obligations that cannot hold.
    pub failed: Vec<Obligation>,
    variables: Vec<Variable>,
    /// The variables in the order in which they were bound.
    trail: Vec<u32>,
}

impl<'p, 'a> Inference<'p, 'a> {
    pub fn new(program: &'p mut Program<'a>) -> Self {
        Inference {
            program,
            scope: None,
            environment: Vec::new(),
            reveals: false,
            is_strict: false,
            choosing: Vec::new(),
            pending: Vec::new(),
            failed: Vec::new(),
            variables: Vec::new(),
            trail: Vec::new(),
        }
    }

    fn variable(&mut self, kind: Kind) -> Ty {
        self.variables.push(Variable { value: None, kind });
        Ty::plain(Head::Var(self.variables.len() as u32 - 1))
    }

    pub fn fresh(&mut self) -> Ty {
        self.variable(Kind::Any)
    }

    pub fn fresh_integer(&mut self) -> Ty {
        self.variable(Kind::Integer)
    }

    pub fn fresh_float(&mut self) -> Ty {
        self.variable(Kind::Float)
    }

    pub fn fresh_list(&mut self, count: usize) -> Vec<Ty> {
        (0..count).map(|_| self.fresh()).collect()
    }

    /// Whether `ty`, which is resolved, is the variable of an integer literal.
    pub fn is_integer_variable(&self, ty: &Ty) -> bool {
        matches!(ty.head, Head::Var(id) if self.variables[id as usize].kind == Kind::Integer)
    }

    /// Whether nothing at all is known of `ty`, which is resolved.
    pub fn is_unknown(&self, ty: &Ty) -> bool {
        matches!(ty.head, Head::Var(id) if self.variables[id as usize].kind == Kind::Any)
    }

    /// Whether `ty`, which is resolved, is the variable of a literal.
    pub fn is_number_variable(&self, ty: &Ty) -> bool {
        matches!(ty.head, Head::Var(_)) && !self.is_unknown(ty)
    }

    /// Whether the variable `id` can become a type with `head`.
    pub fn admits(&self, id: u32, head: Head) -> bool {
        self.variables[id as usize].kind.admits(head)
    }

    pub fn is_bound(&self, id: u32) -> bool {
        self.variables[id as usize].value.is_some()
    }

    /// The integer variables that nothing has decided.
    pub fn open_integers(&self) -> Vec<Ty> {
        let ids = (0..self.variables.len() as u32)
            .filter(|&id| self.variables[id as usize].kind == Kind::Integer && !self.is_bound(id));
        ids.map(|id| Ty::plain(Head::Var(id))).collect()
    }

    /// `ty`, or what it stands for if it is a bound variable.
    pub fn shallow(&self, ty: &Ty) -> Ty {
        let mut ty = ty;
        while let Head::Var(id) = ty.head
            && let Some(value) = &self.variables[id as usize].value
        {
            ty = value;
        }
        ty.clone()
    }

    /// `ty` with every bound variable replaced.
    pub fn deep(&self, ty: &Ty) -> Ty {
        let ty = self.shallow(ty);
        if !ty.any(&|head| matches!(head, Head::Var(id) if self.is_bound(id))) {
            return ty;
        }
        Ty {
            head: ty.head,
            args: ty.args.map(|arg| self.deep(arg)),
        }
    }

    /// [`Ty::is_too_large`] for a type with variables in it.
    pub fn is_too_large(&self, ty: &Ty, parts: &mut usize) -> bool {
        *parts += 1;
        let ty = self.shallow(ty);
        *parts > super::ty::MAX_TYPE_PARTS
            || ty.args.iter().any(|arg| self.is_too_large(arg, parts))
    }

    /// Adds the unbound variables in `ty` to `all`.
    pub fn variables_in(&self, ty: &Ty, all: &mut Vec<u32>) {
        let ty = self.shallow(ty);
        match ty.head {
            Head::Var(id) => all.push(id),
            _ => ty.args.iter().for_each(|arg| self.variables_in(arg, all)),
        }
    }

    /// Makes the two types equal, or changes nothing and gives `false`.
    pub fn unify(&mut self, a: &Ty, b: &Ty) -> bool {
        let mark = self.trail.len();
        self.equate(a, b) || self.undo(mark)
    }

    /// [`Self::unify`] for two lists.
    pub fn unify_all(&mut self, a: &[Ty], b: &[Ty]) -> bool {
        let mark = self.trail.len();
        self.equate_all(a, b) || self.undo(mark)
    }

    fn undo(&mut self, mark: usize) -> bool {
        while self.trail.len() > mark {
            let id = self.trail.pop().unwrap_or_default();
            self.variables[id as usize].value = None;
        }
        false
    }

    fn equate_all(&mut self, mut a: &[Ty], mut b: &[Ty]) -> bool {
        while let ([x, xs @ ..], [y, ys @ ..]) = (a, b) {
            if !self.equate(x, y) {
                return false;
            }
            (a, b) = (xs, ys);
        }
        a.is_empty() && b.is_empty()
    }

    fn equate(&mut self, a: &Ty, b: &Ty) -> bool {
        let (a, b) = (self.shallow(a), self.shallow(b));
        match (a.head, b.head) {
            (Head::Var(x), Head::Var(y)) if x == y => true,
            (Head::Var(x), _) if self.is_unknown(&a) => self.bind(x, b),
            (_, Head::Var(y)) if self.is_unknown(&b) => self.bind(y, a),
            // The newer of two is bound, so that a long sum does not make a long chain.
            (Head::Var(x), Head::Var(y)) => {
                self.variables[x as usize].kind == self.variables[y as usize].kind
                    && self.bind(x.max(y), if x > y { b } else { a })
            }
            (Head::Var(x), head) => self.admits(x, head) && self.bind(x, b),
            (head, Head::Var(y)) => self.admits(y, head) && self.bind(y, a),
            (Head::Error, _) | (_, Head::Error) => a
                .args
                .iter()
                .chain(b.args.iter())
                .all(|arg| self.equate(arg, &Ty::ERROR)),
            (x, y) => x == y && self.equate_all(&a.args, &b.args),
        }
    }

    fn bind(&mut self, id: u32, value: Ty) -> bool {
        let mut inside = Vec::new();
        value
            .args
            .iter()
            .for_each(|arg| self.variables_in(arg, &mut inside));
        if inside.contains(&id) {
            return false;
        }
        self.variables[id as usize].value = Some(value);
        self.trail.push(id);
        true
    }

    /// This point in time, for [`Self::forget_errors`].
    pub fn mark(&self) -> (usize, usize) {
        (self.trail.len(), self.variables.len())
    }

    /// Frees the older variables that have been given an erroneous type since `mark`, and gives them.
    pub fn forget_errors(&mut self, (bound, count): (usize, usize)) -> Vec<Ty> {
        let older = self.trail[bound..]
            .iter()
            .filter(|&&id| (id as usize) < count);
        let mut lost: Vec<Ty> = older.map(|&id| Ty::plain(Head::Var(id))).collect();
        lost.retain(|ty| self.deep(ty).any(&|head| head == Head::Error));
        for ty in &lost {
            if let Head::Var(id) = ty.head {
                self.variables[id as usize].value = None;
            }
        }
        lost
    }

    /// Runs `attempt`, with no obligations pending, and then takes back all that it did.
    pub fn probe<T>(&mut self, attempt: impl FnOnce(&mut Self) -> T) -> T {
        let (mark, count) = (self.trail.len(), self.variables.len());
        let (pending, failed) = (
            std::mem::take(&mut self.pending),
            std::mem::take(&mut self.failed),
        );
        let result = attempt(self);
        self.undo(mark);
        self.variables.truncate(count);
        (self.pending, self.failed) = (pending, failed);
        result
    }

    /// `ty` with a variable for each hole, and each associated type worked out or awaited.
    pub fn normalise(&mut self, ty: &Ty, span: Span, depth: u32) -> Ty {
        let reveals = self.reveals;
        if !ty.any(&|head| {
            matches!(head, Head::Assoc(_) | Head::Hole)
                || reveals && matches!(head, Head::Opaque(..))
        }) {
            return ty.clone();
        }
        let args = self.normalise_all(&ty.args, span, depth);
        match ty.head {
            Head::Hole => self.fresh(),
            Head::Assoc(def) => self.project(def, args, span, depth),
            Head::Opaque(def, position) if reveals => {
                let args = args.map(|arg| self.deep(arg));
                self.program.reveal(def, position, &args)
            }
            head => Ty { head, args },
        }
    }

    pub fn normalise_all(&mut self, args: &Args, span: Span, depth: u32) -> Args {
        args.map(|arg| self.normalise(arg, span, depth))
    }
}
