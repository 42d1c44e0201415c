//! Which code may *descend*: make a reference to a field of an enum from one to the whole.
//!
//! Only a pattern can, so this follows calls to the patterns behind them. Where it cannot, the answer
//! is yes.

use ferroshade_syntax::ast::Tag;

use super::functions::Functions;
use super::taint::{contains, is_overloaded};
use super::types::is_sequence;
use crate::resolve::DefId;
use crate::typeck::tree::{Body, ExprId, Kind, Pat, Stmt};
use crate::typeck::{Head, Ty};

/// What a function or a closure does with the references that it is given.
#[derive(Clone, Copy)]
pub struct Conduct {
    /// It may descend.
    descends: bool,
    /// It may put a reference somewhere that outlasts it, other than its result.
    stores: bool,
}

const UNKNOWN: Conduct = Conduct {
    descends: true,
    stores: true,
};

impl Functions<'_, '_> {
    pub fn is_enum(&self, ty: &Ty) -> bool {
        matches!(ty.head, Head::Adt(def) if self.program.names.def(def).item.tag == Tag::Enum)
    }

    /// Whether anything in `expr` may descend.
    pub fn descends_within(&mut self, body: &Body, expr: ExprId) -> bool {
        contains(body, expr, &mut |inner| {
            let type_of = |value: &ExprId| &body.exprs[*value].ty;
            match &body.exprs[inner].kind {
                Kind::Let(pat, value) => self.binds_field(pat, type_of(value)),
                Kind::Match(value, arms) => {
                    (arms.iter()).any(|arm| self.binds_field(&arm.pat, type_of(value)))
                }
                Kind::Block(_, stmts, _) => stmts.iter().any(|stmt| {
                    matches!(stmt, Stmt::Let(pat, Some(value), _) if self.binds_field(pat, type_of(value)))
                }),
                Kind::For(_, pat, source, _) => {
                    self.binds_field(pat, &Ty::ERROR) || self.leads_in(type_of(source))
                }
                _ => self.descends_at(body, inner),
            }
        })
    }

    /// Whether the operation `expr` itself may descend, and let the reference out.
    pub fn descends_at(&mut self, body: &Body, expr: ExprId) -> bool {
        let ty = &body.exprs[expr].ty;
        let operands: Vec<&Ty> = (body.children(expr).into_iter())
            .map(|operand| &body.exprs[operand].ty)
            .collect();
        match body.exprs[expr].kind {
            Kind::Call(..) => self.call_descends(ty, operands[0], &operands[1..]),
            Kind::Closure => self.leads_in(ty),
            Kind::Index(..) | Kind::Deref(_) if !is_overloaded(body, expr) => false,
            Kind::Index(..) | Kind::Deref(_) => operands.iter().any(|ty| self.leads_in(ty)),
            Kind::Unary(..) | Kind::Binary(..) if !self.holds(ty) => false,
            Kind::Assign(Some(_), ..) if !self.holds(operands[0]) => false,
            Kind::Unary(..) | Kind::Binary(..) | Kind::Assign(Some(_), ..) => true,
            // The user's `From` may be given the error.
            Kind::Try(_) => operands[0].args.get(1).is_some_and(|ty| self.holds(ty)),
            _ => false,
        }
    }

    fn call_descends(&mut self, result: &Ty, callee: &Ty, args: &[&Ty]) -> bool {
        let returns = self.holds(result);
        if !returns && !self.can_store(callee) && !args.iter().any(|arg| self.can_store(arg)) {
            return false;
        }
        match callee.head {
            Head::Constructor(..) => false,
            Head::Item(def) if self.is_known(def) => {
                let conduct = self.conduct(def, None);
                conduct.descends && (returns || conduct.stores)
            }
            Head::Item(def) if self.program.names.is_library(def) => {
                // One like `slice::from_mut`, which is no trait's, knows nothing of its `&mut T`.
                let is_free = self.program.names.def(def).parent.is_none();
                let is_blind = |formal: &Ty| {
                    is_free
                        && matches!(
                            (formal.head, &formal.args[..]),
                            (
                                Head::Ref(_),
                                [Ty {
                                    head: Head::Param(_),
                                    ..
                                }]
                            )
                        )
                };
                let signature = self.program.signature(def);
                let mut args = signature.inputs.iter().zip(args);
                matches!(self.name(def), "flatten" | "flat_map")
                    || args.any(|(formal, arg)| !is_blind(formal) && self.leads_in(arg))
            }
            Head::Item(_) => true,
            _ => self.leads_in(callee),
        }
    }

    /// Whether `def` is a function of the user's, and a call of it runs the body that it has.
    pub fn is_known(&self, def: DefId) -> bool {
        let names = &self.program.names;
        let is_trait = |parent| names.def(parent).item.tag == Tag::Trait;
        !names.is_library(def) && !names.def(def).parent.is_some_and(is_trait)
    }

    /// Whether a reference can be put in, or through, a value of type `ty`.
    fn can_store(&mut self, ty: &Ty) -> bool {
        match ty.head {
            Head::Ref(mutable) => mutable && self.holds(&ty.args[0]),
            _ => self.holds(ty) && self.referent(ty).is_none(),
        }
    }

    /// Whether the library may descend when it is given a `ty`. It has no way into an enum of the
    /// user's but through the user's code. What it makes of a `ty` keeps the answer.
    pub fn leads_in(&mut self, ty: &Ty) -> bool {
        match ty.head {
            Head::Ref(_) => {
                let target = &ty.args[0];
                (self.is_enum(target) && !self.holds(target)) || self.leads_in(target)
            }
            Head::Closure(owner, id) => {
                let conduct = self.conduct(owner, Some(id));
                conduct.descends && (conduct.stores || self.holds(&ty.args[1]))
            }
            Head::Item(def) => {
                let output = self.program.signature(def).output.clone();
                let returns =
                    self.holds(&output) || output.any(&|head| matches!(head, Head::Param(_)));
                match self.is_known(def) {
                    true => {
                        let conduct = self.conduct(def, None);
                        conduct.descends && (returns || conduct.stores)
                    }
                    false => returns || !self.program.names.is_library(def),
                }
            }
            Head::Opaque(def, _) => !self.is_known(def) || self.conduct(def, None).descends,
            Head::Param(_) | Head::Assoc(_) => true,
            _ => self.is_users(ty),
        }
    }

    /// The conduct of the function `def`, or of one of its closures.
    fn conduct(&mut self, def: DefId, closure: Option<u32>) -> Conduct {
        if let Some(&known) = self.conducts.get(&(def, closure)) {
            return known;
        }
        self.conducts.insert((def, closure), UNKNOWN);
        let Some(body) = self.program.body(def).filter(|body| !body.has_errors) else {
            return UNKNOWN;
        };
        let (params, root) = match closure.map(|id| &body.closures[id as usize]) {
            Some(closure) => (&closure.params, closure.body),
            None => (&body.params, body.root),
        };
        let conduct = Conduct {
            descends: params.iter().any(|pat| self.binds_field(pat, &Ty::ERROR))
                || self.descends_within(&body, root)
                || self.calls_given_code(&body, root),
            stores: contains(&body, root, &mut |expr| self.stores_at(&body, expr)),
        };
        self.conducts.insert((def, closure), conduct);
        conduct
    }

    /// Whether `root` has an operation on a value of a generic type whose result is generic too. That
    /// may be a reference, which no type in the body shows.
    fn calls_given_code(&mut self, body: &Body, root: ExprId) -> bool {
        let is_generic = |ty: &Ty| ty.any(&|head| matches!(head, Head::Param(_)));
        let is_given = |ty: &Ty| {
            let target = std::iter::successors(Some(ty), |ty| {
                ty.args.first().filter(|_| matches!(ty.head, Head::Ref(_)))
            });
            matches!(target.last().map(|ty| ty.head), Some(Head::Param(_)))
        };
        contains(body, root, &mut |expr| {
            matches!(body.exprs[expr].kind, Kind::Call(..))
                && is_generic(&body.exprs[expr].ty)
                && (body.children(expr).iter()).any(|&operand| is_given(&body.exprs[operand].ty))
        })
    }

    fn stores_at(&mut self, body: &Body, expr: ExprId) -> bool {
        let is_generic = |ty: &Ty| ty.any(&|head| matches!(head, Head::Param(_)));
        match &body.exprs[expr].kind {
            Kind::Assign(_, place, _) => {
                let ty = &body.exprs[*place].ty;
                self.holds(ty) || is_generic(ty)
            }
            Kind::Call(callee, _) => match body.exprs[*callee].ty.head {
                Head::Item(def) if self.is_known(def) => self.conduct(def, None).stores,
                _ => body.children(expr).into_iter().any(|operand| {
                    let ty = &body.exprs[operand].ty;
                    let is_changed = matches!(ty.head, Head::Ref(true) | Head::Param(_));
                    self.can_store(ty) || (is_changed && is_generic(ty))
                }),
            },
            _ => false,
        }
    }

    /// Whether matching `pat` against a `ty` may bind a reference into an enum that is plain data.
    /// An error stands for a type that is not known.
    pub fn binds_field(&mut self, pat: &Pat, ty: &Ty) -> bool {
        let first = ty.args.first().unwrap_or(&Ty::ERROR).clone();
        match pat {
            Pat::Wild | Pat::Value(_) | Pat::Range { .. } => false,
            Pat::Bind { inner, .. } => inner.iter().any(|pat| self.binds_field(pat, ty)),
            Pat::Deref(inner) => self.binds_field(inner, &first),
            Pat::Fields(..) if self.is_enum(ty) && !self.holds(ty) => borrows(pat),
            Pat::Fields(..) if ty.is_error() => borrows(pat),
            Pat::Fields(variant, fields) => fields.iter().any(|(field, pat)| {
                let ty = self.field_type(ty, *variant, *field);
                self.binds_field(pat, &ty)
            }),
            Pat::Slice { front, rest, back } => {
                let element = if is_sequence(ty) { first } else { Ty::ERROR };
                (front.iter().chain(back)).any(|pat| self.binds_field(pat, &element))
                    || rest.iter().any(|pat| self.binds_field(pat, ty))
            }
            Pat::Or(cases) => cases.iter().any(|pat| self.binds_field(pat, ty)),
        }
    }
}

/// Whether `pat` binds a variable by reference.
pub fn borrows(pat: &Pat) -> bool {
    match pat {
        Pat::Wild | Pat::Value(_) | Pat::Range { .. } => false,
        Pat::Bind { by_ref, inner, .. } => *by_ref || inner.as_deref().is_some_and(borrows),
        Pat::Deref(inner) => borrows(inner),
        Pat::Fields(_, fields) => fields.iter().any(|field| borrows(&field.1)),
        Pat::Slice { front, rest, back } => {
            (front.iter().chain(rest.as_deref()).chain(back)).any(borrows)
        }
        Pat::Or(cases) => cases.iter().any(borrows),
    }
}
