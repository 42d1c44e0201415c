//! Walks a body and notes the edits that make its twin.

use std::mem::replace;

use ferroshade_syntax::ast::BinaryOp;

use super::functions::Functions;
use super::order::{is_direct, path};
use super::taint::{base_of, is_overloaded};
use super::types::is_primitive;
use super::{Access, Edit, Form, Guard, Needs, Twin, Unseen, claims};
use crate::resolve::DefId;
use crate::typeck::Head;
use crate::typeck::tree::{Body, ExprId, Kind, LocalId};

/// What becomes of the memory that a value refers to.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Fate {
    /// Code that announces nothing reads it.
    pub is_read: bool,
    /// Such code writes it, if the reference is `&mut`.
    pub is_written: bool,
    /// That code uses all of it.
    pub is_total: bool,
    /// The value is kept, in a form that does not show what it refers to.
    pub is_stored: bool,
}

impl Fate {
    pub const NONE: Fate = Fate {
        is_read: false,
        is_written: false,
        is_total: false,
        is_stored: false,
    };
    pub const STORED: Fate = Fate {
        is_stored: true,
        ..Fate::NONE
    };
}

pub struct Walker<'w, 'p, 'a> {
    pub functions: &'w mut Functions<'p, 'a>,
    pub def: DefId,
    pub body: &'w Body,
    /// For each variable, whether it may hold a reference to shared memory.
    pub tainted: Vec<bool>,
    pub twin: Twin,
    /// The functions of this unit whose twins are called.
    pub wanted: &'w mut Vec<DefId>,
    /// Whether a temporary that refers to shared memory is waiting for this code to finish.
    pub is_pending: bool,
    /// Whether an expression around this code has a hold.
    is_held: bool,
    /// What the nearest hold or pattern around this code has to announce.
    pub unseen: Unseen,
    /// What the `let`s of the condition being walked have bound.
    pub bound: Vec<LocalId>,
    /// The expressions that are evaluated ahead of their place, and have been walked.
    pub lifted: Vec<ExprId>,
    /// The literals that keep the temporaries which they borrow alive for a `let`.
    pub extending: Vec<ExprId>,
}

/// Plans the twin of `def`, and adds the functions whose twins it calls to `wanted`. Without
/// `needs`, that is all that is wanted.
pub fn twin(
    functions: &mut Functions<'_, '_>,
    def: DefId,
    needs: Option<Needs>,
    wanted: &mut Vec<DefId>,
) -> Twin {
    let Some(body) = functions.program.body(def) else {
        return Twin::default();
    };
    let mut walker = Walker {
        twin: Twin {
            id: functions.id(def),
            ..Twin::default()
        },
        functions,
        def,
        body: &body,
        tainted: vec![false; body.locals.len()],
        wanted,
        is_pending: false,
        is_held: false,
        unseen: Unseen::Nothing,
        bound: Vec::new(),
        lifted: Vec::new(),
        extending: Vec::new(),
    };
    let signature = walker.functions.program.signature(def);
    for (pat, ty) in body.params.iter().zip(&signature.inputs) {
        if walker.functions.is_shared_param(def, ty) {
            walker.taint(pat);
        }
    }
    walker.spread_taint();
    let params: Vec<LocalId> = body.params.iter().flat_map(|pat| pat.bindings()).collect();
    walker.twin.params = walker.variables(&params, body.root);
    walker.kept(body.root);
    if let Some(Needs {
        waits,
        has_payloads: true,
    }) = needs
    {
        walker.twin.guard = match waits && !walker.twin.is_pinned {
            true => Guard::Claims(Box::new(claims::plan(&mut walker))),
            false => Guard::Everything,
        };
    }
    walker.twin
}

impl Walker<'_, '_, '_> {
    pub fn edit(&mut self, expr: ExprId, edit: Edit) {
        self.twin
            .edits
            .entry(self.body.exprs[expr].span)
            .or_default()
            .push(edit);
    }

    /// The fate of a value that is returned, assigned or passed to a twin.
    pub fn fate_if_kept(&mut self, expr: ExprId) -> Fate {
        match self.functions.referent(&self.body.exprs[expr].ty) {
            Some(_) => Fate::NONE,
            None => Fate::STORED,
        }
    }

    fn kept(&mut self, expr: ExprId) {
        let fate = self.fate_if_kept(expr);
        self.value(expr, fate);
    }

    /// Walks an expression that is evaluated for its value.
    pub fn value(&mut self, expr: ExprId, fate: Fate) {
        let body = self.body;
        if self.lifted.contains(&expr) {
            return;
        }
        let (source, _) = self.unadjusted(expr);
        let is_branching = matches!(
            body.exprs[source].kind,
            Kind::Block(..) | Kind::If(..) | Kind::Match(..)
        );
        let fate = if self.is_tainted(expr) {
            fate
        } else {
            Fate::NONE
        };
        match self.functions.referent(&body.exprs[expr].ty) {
            Some(referent) if !is_branching => {
                self.evaluate(expr, Fate::NONE);
                if !self.functions.is_atomic(&referent) {
                    self.announce_reference(expr, fate);
                }
            }
            _ => self.evaluate(expr, fate),
        }
    }

    fn evaluate(&mut self, expr: ExprId, fate: Fate) {
        let body = self.body;
        match &body.exprs[expr].kind {
            Kind::Local(_) | Kind::Field(..) | Kind::Index(..) | Kind::Deref(_) => {
                self.access(expr, Access::Read, false, fate)
            }
            Kind::Borrow(mutable, place) => self.reach(*place, *mutable, fate),
            Kind::Unsize(inner) | Kind::Cast(inner) | Kind::Repeat(inner) => {
                self.evaluate_or_value(expr, *inner, fate)
            }
            Kind::Try(inner) => {
                // The error may go to a `From` of the user's.
                let error = body.exprs[*inner].ty.args.get(1);
                let is_passed =
                    error.is_some_and(|ty| self.functions.holds(ty)) && self.is_tainted(*inner);
                let fate = Fate {
                    is_stored: true,
                    ..fate
                };
                match is_passed {
                    true => self.guarded(expr, true, |this| this.value(*inner, fate)),
                    false => self.value(*inner, fate),
                }
            }
            Kind::Binary(BinaryOp::And | BinaryOp::Or, left, right) => {
                self.value(*left, Fate::NONE);
                let has_bound = self.bound.iter().any(|&local| self.tainted[local]);
                self.pending_if(has_bound, |this| this.value(*right, Fate::NONE));
            }
            Kind::Unary(..) | Kind::Binary(..) => self.operator(expr, fate),
            Kind::Assign(op, place, value) => self.assign(expr, op.is_some(), *place, *value),
            Kind::Call(callee, args) => self.call(expr, *callee, args, fate),
            Kind::Construct(_, fields, base) => {
                let fields: Vec<_> = fields.iter().map(|field| (field.1, fate)).collect();
                self.operands(&fields);
                let is_pending = fields.iter().any(|field| self.is_tainted(field.0));
                base.iter().for_each(|&base| {
                    self.pending_if(is_pending, |this| {
                        this.access(base, Access::MayRead, false, fate)
                    })
                });
            }
            Kind::Array(elements) => self.operands(
                &elements
                    .iter()
                    .map(|&element| (element, fate))
                    .collect::<Vec<_>>(),
            ),
            Kind::Closure => self.closure(expr, fate),
            Kind::Break(_, value) | Kind::Return(value) => value
                .iter()
                .for_each(|&value| self.value(value, Fate::STORED)),
            _ => self.control(expr, fate),
        }
        if self.is_made(expr) {
            let extends = self.extending.contains(&expr);
            self.edit(expr, Edit::Made { extends });
        }
    }

    /// Whether `expr` makes a value that may have a destructor and a reference to shared memory.
    fn is_made(&mut self, expr: ExprId) -> bool {
        let ty = &self.body.exprs[expr].ty;
        let is_new = match self.body.exprs[expr].kind {
            Kind::Call(..) => true,
            Kind::Construct(..) => self.functions.is_users(ty),
            _ => false,
        };
        is_new && self.functions.may_drop_references(ty) && self.is_tainted(expr)
    }

    /// Walks the path to a place that is then used as a whole, under a hold if the user's code leads
    /// there while shared memory is borrowed.
    pub fn reach(&mut self, place: ExprId, mutable: bool, fate: Fate) {
        self.place(place, fate);
        let body = self.body;
        let is_foreign = |head| match head {
            Head::Adt(def) => !self.functions.program.names.is_library(def),
            _ => matches!(head, Head::Param(_) | Head::Assoc(_) | Head::Opaque(..)),
        };
        let is_users = |step: ExprId| {
            let mut operands = body.children(step).into_iter();
            is_overloaded(body, step)
                && operands.any(|operand| is_foreign(body.exprs[operand].ty.head))
        };
        if !self.is_held
            && path(body, place).any(is_users)
            && (self.is_pending || self.reaches(place))
        {
            let derefs = self.unadjusted(place).1;
            self.edit(place, Edit::HoldPlace { derefs, mutable });
        }
    }

    /// An adjustment is part of the expression that it adjusts, and announces nothing of its own.
    fn evaluate_or_value(&mut self, outer: ExprId, inner: ExprId, fate: Fate) {
        match self.body.exprs[outer].span == self.body.exprs[inner].span {
            true => self.evaluate(inner, fate),
            false => self.value(inner, fate),
        }
    }

    /// The expression as it is written, and how many dereferences Rust adds to it.
    pub fn unadjusted(&self, expr: ExprId) -> (ExprId, usize) {
        let exprs = &self.body.exprs;
        match exprs[expr].kind {
            Kind::Deref(inner) | Kind::Borrow(_, inner) | Kind::Unsize(inner)
                if exprs[inner].span == exprs[expr].span =>
            {
                let (source, derefs) = self.unadjusted(inner);
                (
                    source,
                    derefs + usize::from(matches!(exprs[expr].kind, Kind::Deref(_))),
                )
            }
            _ => (expr, 0),
        }
    }

    /// Announces the fate of the memory behind a reference, or behind an `Option` of one.
    fn announce_reference(&mut self, expr: ExprId, fate: Fate) {
        let exprs = &self.body.exprs;
        let (source, derefs) = self.unadjusted(expr);
        let is_borrowed =
            source != expr && matches!(exprs[expr].kind, Kind::Borrow(..) | Kind::Unsize(_));
        let (derefs, form) = match exprs[expr].ty.head {
            Head::Ref(mutable) => (derefs + usize::from(!is_borrowed), Form::Reference(mutable)),
            _ => (derefs, Form::Unchanged),
        };
        let access = match (fate.is_written, fate.is_total) {
            (true, true) => Access::Write,
            (true, false) => Access::MayWrite,
            (false, true) => Access::Read,
            (false, false) => Access::MayRead,
        };
        let accesses = fate
            .is_read
            .then_some(access)
            .into_iter()
            .chain(fate.is_stored.then_some(Access::Lend));
        // The first edit turns the expression into the reference, and the second is made to that.
        for (position, access) in accesses.enumerate() {
            let (derefs, form) = if position == 0 {
                (derefs, form)
            } else {
                (0, Form::Unchanged)
            };
            self.edit(
                expr,
                Edit::See {
                    derefs,
                    form,
                    access,
                },
            );
        }
    }

    /// Walks a place that is read, written or matched. If it holds references, `fate` is theirs.
    pub fn access(&mut self, place: ExprId, access: Access, mutable: bool, fate: Fate) {
        self.reach(place, mutable, fate);
        if self.is_shared(place) && !self.functions.is_atomic(&self.body.exprs[place].ty) {
            let derefs = self.unadjusted(place).1;
            self.edit(
                place,
                Edit::See {
                    derefs,
                    form: Form::Place(mutable),
                    access,
                },
            );
        }
    }

    /// Walks the path to a place, which in itself accesses nothing.
    pub fn place(&mut self, place: ExprId, fate: Fate) {
        let body = self.body;
        let expr = &body.exprs[place];
        match (&expr.kind, base_of(body, place)) {
            (Kind::Local(local), _) if self.tainted[*local] => {
                self.twin.mentions.push(expr.span);
                self.use_loans(&expr.ty, fate);
            }
            (Kind::Local(_), _) => {}
            (_, None) => self.value(place, fate),
            (kind, Some(base)) => {
                self.place(base, fate);
                let is_through = self.reaches(base);
                if let Kind::Index(_, index) = *kind {
                    let is_borrowed = is_through && !is_direct(body, place);
                    self.pending_if(is_borrowed, |this| this.value(index, Fate::NONE));
                }
            }
        }
    }

    pub fn pending_if(&mut self, condition: bool, walk: impl FnOnce(&mut Self)) {
        let outer = self.is_pending;
        self.is_pending |= condition;
        walk(self);
        self.is_pending = outer;
    }

    /// Walks values that are evaluated in order and all kept until the last is there.
    pub fn operands(&mut self, operands: &[(ExprId, Fate)]) {
        let outer = self.is_pending;
        for (position, &(operand, mut fate)) in operands.iter().enumerate() {
            let later = operands[position + 1..].iter().map(|operand| operand.0);
            let is_announced = fate != Fate::NONE
                && self
                    .functions
                    .referent(&self.body.exprs[operand].ty)
                    .is_some();
            if is_announced && self.is_tainted(operand) && self.is_two_phase(operand, later) {
                // Announcing it would borrow it before the later operands have read it.
                (self.unseen, fate) = (Unseen::Anything, Fate::NONE);
            }
            self.value(operand, fate);
            self.is_pending |= self.is_tainted(operand);
        }
        self.is_pending = outer;
    }

    /// Walks code that may wait. It is held if `needs_hold`, or if a temporary is pending.
    pub fn guarded(&mut self, expr: ExprId, needs_hold: bool, walk: impl FnOnce(&mut Self)) {
        if self.is_held || !(needs_hold || self.is_pending) {
            return walk(self);
        }
        let outer = replace(&mut self.unseen, Unseen::Nothing);
        self.is_held = true;
        walk(self);
        self.is_held = false;
        let unseen = replace(&mut self.unseen, outer);
        self.edit(
            expr,
            Edit::Hold {
                unseen,
                diverges: self.body.exprs[expr].ty.head == Head::Never,
            },
        );
    }

    fn operator(&mut self, expr: ExprId, fate: Fate) {
        let body = self.body;
        let operands = body.children(expr);
        if operands
            .iter()
            .all(|&operand| is_primitive(&body.exprs[operand].ty))
        {
            return operands
                .into_iter()
                .for_each(|operand| self.value(operand, Fate::NONE));
        }
        // A comparison borrows both sides.
        let borrows = matches!(body.exprs[expr].kind, Kind::Binary(op, ..) if op.is_comparison());
        let needs_hold = operands
            .iter()
            .any(|&operand| self.is_tainted(operand) || (borrows && self.is_shared(operand)));
        self.guarded(expr, needs_hold, |this| {
            operands
                .iter()
                .for_each(|&operand| this.value(operand, this.operand_fate(operand, fate)));
        });
    }

    /// The library's operators read all of an operand, but the user's may do anything with theirs.
    fn operand_fate(&self, operand: ExprId, result: Fate) -> Fate {
        let is_known = !self.body.exprs[operand].ty.any(&|head| match head {
            Head::Adt(def) => !self.functions.program.names.is_library(def),
            _ => matches!(head, Head::Array | Head::Slice),
        });
        Fate {
            is_read: true,
            is_written: !is_known,
            is_total: is_known,
            is_stored: result != Fate::NONE,
        }
    }

    fn assign(&mut self, expr: ExprId, is_compound: bool, place: ExprId, value: ExprId) {
        let types = [place, value].map(|side| &self.body.exprs[side].ty);
        let is_tainted = self.is_tainted(value);
        if !is_compound || types.iter().all(|ty| is_primitive(ty)) {
            // The value is evaluated before the place.
            self.kept(value);
            return self.pending_if(is_tainted, |this| {
                this.access(place, Access::Write, true, Fate::NONE)
            });
        }
        let fate = self.operand_fate(value, Fate::NONE);
        let needs_hold = is_tainted || self.reaches(place);
        // An operator of a trait borrows its place first.
        let indices = self
            .indices(place)
            .filter(|_| self.is_shared(place) && types[1].head != Head::Ref(true));
        if let Some(indices) = indices {
            let unseen = self.collecting(|this| {
                this.lift(&indices, Fate::NONE);
                this.lift(&[value], fate);
            });
            self.access(place, Access::Write, true, Fate::NONE);
            self.edit(
                expr,
                Edit::Hold {
                    unseen,
                    diverges: false,
                },
            );
            return self.edit(expr, Edit::Hoist);
        }
        self.guarded(expr, needs_hold, |this| {
            if this.is_shared(place) && this.overlaps(place, value) {
                this.unseen = Unseen::Anything;
                this.place(place, Fate::NONE);
            } else {
                let is_holder = this.functions.holds(types[0]);
                this.access(
                    place,
                    Access::Write,
                    true,
                    Fate {
                        is_read: is_holder,
                        is_written: is_holder,
                        ..Fate::NONE
                    },
                );
            }
            this.value(value, fate);
        });
    }

    /// A closure that refers to shared memory is only ever called under a hold.
    fn closure(&mut self, expr: ExprId, fate: Fate) {
        let Some(closure) = self.body.closure(expr) else {
            return;
        };
        let outer = (
            replace(&mut self.is_pending, false),
            replace(&mut self.is_held, false),
        );
        self.value(closure.body, Fate::STORED);
        (self.is_pending, self.is_held) = outer;
        if self.is_tainted(closure.body) {
            self.use_loans(&self.body.exprs[closure.body].ty, fate);
        }
    }
}
