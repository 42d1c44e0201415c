//! Visits a body, and hands each expression to the edits that were planned for it.
//!
//! What a macro expands to cannot be edited. Where that leaves a reference unguarded, the call of the
//! macro is put under a hold; where it hides an access, checking is refused.

use std::mem::{replace, take};

use ferroshade_syntax::ast;
use ferroshade_syntax::convert::{MacroKind, Origins};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::parse::{ParseStream, Parser};
use syn::{Block, Expr, Ident, Item, Macro, Pat, Stmt};

use super::claims::Claimer;
use super::edits::redirect;
use super::tokens::split_attributes;
use crate::cpu::plan::{Edit, Point, Twin, Unseen};
use crate::signature::syntax::any_token;

/// Leads from the compiler's spans to the user's syntax and back.
pub struct Source<'a> {
    /// The span of each expression and block.
    pub origins: &'a mut Origins,
    /// The token at each position, from position 1.
    pub spans: &'a [Span],
}

pub(super) struct Rewriter<'r, 'a> {
    pub(super) source: &'r mut Source<'a>,
    twin: Twin,
    pub(super) claimer: Claimer,
    /// The items that the blocks around this point declare.
    local_items: Vec<Ident>,
    /// The first call of a macro that hides an access.
    blind_at: Option<Span>,
    /// The first call of a macro that hides a reference and cannot be put under a hold of its own.
    pinned_at: Option<Span>,
    /// The values that are to be evaluated ahead of time, each with the variable that takes its place.
    pub(super) lifted: Vec<(Ident, TokenStream)>,
}

/// Edits `body`, and gives the statements that have to come before it.
pub fn body(source: &mut Source<'_>, body: &mut Block, mut twin: Twin) -> TokenStream {
    let (params, start) = (take(&mut twin.params), body.brace_token.span.open());
    let mut rewriter = Rewriter {
        source,
        claimer: Claimer::new(take(&mut twin.guard)),
        twin,
        local_items: Vec::new(),
        blind_at: None,
        pinned_at: None,
        lifted: Vec::new(),
    };
    let renewals = rewriter.renewals(&params, Unseen::Nothing, start);
    rewriter.block(body);
    let mut prologue = rewriter.claimer.prologue(start);
    prologue.extend(renewals);
    // What is left was planned for syntax that the compiler made up.
    let left = rewriter
        .twin
        .edits
        .iter()
        .map(|(span, edits)| (rewriter.token(*span), edits));
    let left: Vec<_> = left.filter(|(_, edits)| !edits.is_empty()).collect();
    let unguarded = left
        .iter()
        .find(|(_, edits)| edits.iter().any(guards))
        .map(|(span, _)| *span);
    let pinned = rewriter.twin.is_pinned.then_some(start);
    if let Some(span) = unguarded.or(rewriter.pinned_at).or(pinned) {
        prologue.extend(quote_spanned!(span=> let __pinned = __cpu::hold(__cpu::Unseen::Nothing);));
    }
    let hidden = left
        .iter()
        .find(|(_, edits)| edits.iter().any(announces))
        .map(|(span, _)| *span);
    if let Some(span) = rewriter.blind_at.or(hidden) {
        prologue.extend(quote_spanned!(span=> __cpu::blind();));
    }
    prologue
}

/// Whether soundness depends on `edit`.
fn guards(edit: &Edit) -> bool {
    !matches!(edit, Edit::See { .. } | Edit::Swap)
}

/// Whether finding races depends on `edit`.
fn announces(edit: &Edit) -> bool {
    match edit {
        Edit::Hold { unseen, .. } | Edit::Enter(_, unseen) | Edit::Declare(_, unseen) => {
            *unseen != Unseen::Nothing
        }
        Edit::See { .. } | Edit::Swap | Edit::CallTwin(_) => true,
        Edit::HoldPlace { .. }
        | Edit::Made { .. }
        | Edit::UniformLoad
        | Edit::Iterate
        | Edit::Lift
        | Edit::Hoist => false,
    }
}

impl Rewriter<'_, '_> {
    /// The first token of `span`.
    pub(super) fn token(&self, span: ast::Span) -> Span {
        let position = (span.first as usize).wrapping_sub(1);
        self.source
            .spans
            .get(position)
            .copied()
            .unwrap_or_else(Span::call_site)
    }

    /// Takes those edits for `span` that are `wanted`, each of which stands for some statements.
    fn statements(&mut self, span: Option<ast::Span>, wanted: fn(&Edit) -> bool) -> TokenStream {
        let mut statements = TokenStream::new();
        let Some((span, edits)) =
            span.and_then(|span| Some((span, self.twin.edits.get_mut(&span)?)))
        else {
            return statements;
        };
        for edit in edits
            .extract_if(.., |edit| wanted(edit))
            .collect::<Vec<_>>()
        {
            if let Edit::Enter(variables, unseen) | Edit::Declare(variables, unseen) = edit {
                statements.extend(self.renewals(&variables, unseen, self.token(span)));
            }
        }
        statements
    }

    /// The statements with which the block or the arm at `span` starts.
    fn opening(&mut self, span: Option<ast::Span>) -> TokenStream {
        let mut opening = self.statements(span, |edit| matches!(edit, Edit::Enter(..)));
        let done = span.and_then(|span| self.claimer.done(Point::Start(span), &quote!(())));
        opening.extend(done.map(|done| quote!(#done;)));
        opening
    }

    fn block(&mut self, block: &mut Block) {
        let span = self.source.origins.block(block);
        let opening = self.opening(span);
        let (outer_items, depth) = (
            self.local_items.len(),
            self.claimer.enter(span.map(Point::Start)),
        );
        self.local_items
            .extend(block.stmts.iter().filter_map(declared_name).cloned());
        let mut extras = Vec::new();
        let count = block.stmts.len();
        for (position, stmt) in block.stmts.iter_mut().enumerate() {
            extras.push(self.claimed_statement(stmt, position + 1 == count));
        }
        self.local_items.truncate(outer_items);
        self.claimer.leave(depth);
        // Statements move only now, since the plan knows them by their addresses.
        let stmts = take(&mut block.stmts).into_iter().zip(extras);
        let stmts = stmts
            .flat_map(|(stmt, [before, after])| [verbatim(before), Some(stmt), verbatim(after)]);
        block.stmts = verbatim(opening)
            .into_iter()
            .chain(stmts.flatten())
            .collect();
    }

    /// Edits a statement, and gives what has to stand before and after it.
    fn claimed_statement(&mut self, stmt: &mut Stmt, is_last: bool) -> [TokenStream; 2] {
        let span = match &*stmt {
            Stmt::Local(syn::Local {
                init: Some(init), ..
            }) => self.source.origins.expr(&init.expr),
            Stmt::Expr(expr, _) => self.source.origins.expr(expr),
            _ => None,
        };
        let at = match (&*stmt, span) {
            (_, Some(span)) => self.token(span),
            (Stmt::Macro(call), _) => call.mac.bang_token.span,
            _ => Span::call_site(),
        };
        let start = self.claimer.start();
        let [inner_before, inner_after] = self.statement(stmt, span, is_last);
        let [mut before, mut after] = self.claimer.finish(start, span, at);
        if is_last {
            after = TokenStream::new();
        }
        before.extend(inner_before);
        after.extend(inner_after);
        [before, after]
    }

    /// The same, less its claims. `span` is that of its expression.
    fn statement(
        &mut self,
        stmt: &mut Stmt,
        span: Option<ast::Span>,
        is_last: bool,
    ) -> [TokenStream; 2] {
        match stmt {
            Stmt::Local(syn::Local {
                init: Some(init), ..
            }) => {
                let declared = self.statements(span, |edit| matches!(edit, Edit::Declare(..)));
                self.expr(&mut init.expr);
                init.diverge
                    .iter_mut()
                    .for_each(|(_, otherwise)| self.expr(otherwise));
                self.claimer.enter(span.map(Point::AfterLet));
                return [TokenStream::new(), declared];
            }
            Stmt::Expr(expr, _) => self.whole_expr(expr, span),
            Stmt::Macro(call) => {
                let span = call.mac.bang_token.span;
                if let Some(declares) = self.macro_call(&mut call.mac) {
                    let hold =
                        quote_spanned!(span=> let __held = __cpu::hold(__cpu::Unseen::Nothing););
                    let release = (!declares && !is_last)
                        .then(|| quote_spanned!(span=> __cpu::then(__held, ());));
                    return [hold, release.unwrap_or_default()];
                }
            }
            Stmt::Item(Item::Macro(item)) => self.claimer.macro_definition(&item.mac.tokens),
            // An impl for a type from outside is in force already, and cannot be repeated.
            Stmt::Item(Item::Impl(item)) => {
                let (of_trait, ty) = (item.trait_.as_ref().map(|(path, _)| path), &item.self_ty);
                let is_local = |token: &TokenTree| matches!(token, TokenTree::Ident(name) if self.local_items.contains(name));
                if !any_token(quote!(#of_trait #ty), &is_local) {
                    *stmt = Stmt::Item(Item::Verbatim(TokenStream::new()));
                }
            }
            Stmt::Item(_) | Stmt::Local(_) => {}
        }
        Default::default()
    }

    /// Edits the expression at `span`, which is all of a statement or of an arm.
    fn whole_expr(&mut self, expr: &mut Expr, span: Option<ast::Span>) {
        let exact = match (&*expr, span) {
            (Expr::Assign(assign), Some(span)) if let Expr::Path(variable) = &*assign.left => {
                self.claimer.assigned(span, variable)
            }
            _ => None,
        };
        self.expr(expr);
        if let Some(exact) = exact {
            *expr = Expr::Verbatim(quote!({ #expr; #exact }));
        }
    }

    /// Edits the body of an arm or of a closure, which becomes a block if it gains statements.
    fn body(&mut self, body: &mut Expr) {
        let span = self.source.origins.expr(body);
        let mut opening = self.opening(span);
        let (depth, start) = (
            self.claimer.enter(span.map(Point::Start)),
            self.claimer.start(),
        );
        self.whole_expr(body, span);
        self.claimer.leave(depth);
        let at = span.map_or_else(Span::call_site, |span| self.token(span));
        let [before, _] = self.claimer.finish(start, span, at);
        opening.extend(before);
        if !opening.is_empty() {
            *body = Expr::Verbatim(quote_spanned!(at=> { #opening #body }));
        }
    }

    /// Deals with the edits within the call of a macro. If it needs a hold, says whether it also
    /// declares variables that do.
    fn macro_call(&mut self, call: &mut Macro) -> Option<bool> {
        if let Some(mut scrutinee) = self.source.origins.take_scrutinee(call) {
            self.expr(&mut scrutinee);
            let rest = |input: ParseStream| {
                input
                    .parse::<Expr>()
                    .and_then(|_| input.parse::<TokenStream>())
            };
            let rest = rest.parse2(call.tokens.clone()).ok()?;
            call.tokens = quote!(#scrutinee #rest);
        }
        let (kind, positions) = self.source.origins.macro_call(call)?;
        self.claimer.macro_call(&call.tokens, positions.clone());
        let within = self
            .twin
            .edits
            .extract_if(|span, _| positions.contains(&span.first));
        let edits: Vec<Edit> = within.flat_map(|(_, edits)| edits).collect();
        // A GPU leaves out what is only printed or asserted, so that cannot race.
        if kind != MacroKind::Report && edits.iter().any(announces) {
            self.blind_at.get_or_insert(call.bang_token.span);
        }
        // Those macros borrow their arguments, which the compiler's expansions do not show.
        let mut mentions = self
            .twin
            .mentions
            .iter()
            .map(|span| span.first)
            .filter(|at| positions.contains(at));
        let borrows = mentions.any(|position| self.source.origins.is_in_report(position));
        let declares =
            kind == MacroKind::User && edits.iter().any(|edit| matches!(edit, Edit::Declare(..)));
        (borrows || edits.iter().any(guards)).then_some(declares)
    }

    pub(super) fn expr(&mut self, expr: &mut Expr) {
        let span = self.source.origins.expr(expr);
        // These share their span with what is inside them, which has the first pick of the edits.
        let is_wrapper = matches!(expr, Expr::Block(_) | Expr::Group(_) | Expr::Macro(_));
        if is_wrapper {
            self.within(expr);
        }
        match span.and_then(|span| self.twin.edits.remove_entry(&span)) {
            Some((span, edits)) if !edits.is_empty() => self.edit(expr, span, edits, is_wrapper),
            _ if is_wrapper => {}
            _ => self.within(expr),
        }
    }

    #[inline(never)]
    fn edit(
        &mut self,
        expr: &mut Expr,
        span: ast::Span,
        mut edits: Vec<Edit>,
        is_inside_done: bool,
    ) {
        let (whole, span) = (span, self.token(span));
        let first_lifted = self.lifted.len();
        if !is_inside_done {
            self.within(expr);
        }
        for edit in &mut edits {
            if !redirect(expr, edit, span) {
                self.blind_at.get_or_insert(span);
                *edit = Edit::Hold {
                    unseen: Unseen::Nothing,
                    diverges: false,
                };
            }
        }
        self.apply(expr, whole, &edits, first_lifted);
    }

    /// Edits what is inside `expr`.
    fn within(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Macro(_) => return self.macro_expr(expr),
            Expr::Closure(closure) => {
                self.body(&mut closure.body);
                let body = &closure.body;
                // With a result type written, the body has to be a block.
                if matches!(**body, Expr::Verbatim(_)) {
                    *closure.body = Expr::Verbatim(quote!({ #body }));
                }
            }
            Expr::Struct(literal) => literal
                .fields
                .iter_mut()
                .for_each(|field| field.colon_token = Some(Default::default())),
            _ => {}
        }
        let (exprs, block) = parts(expr);
        exprs.into_iter().for_each(|part| self.expr(part));
        block.into_iter().for_each(|block| self.block(block));
        if let Expr::Match(choice) = expr {
            for arm in &mut choice.arms {
                self.body(&mut arm.body);
                if matches!(*arm.body, Expr::Verbatim(_)) {
                    arm.comma.get_or_insert_default();
                }
            }
        }
        // rustc ignores an invisible group that a macro has rebuilt.
        if let Expr::Group(group) = expr
            && binds_loosely(&group.expr)
        {
            let inner = &group.expr;
            *expr = Expr::Verbatim(quote_spanned!(group.group_token.span=> (#inner)));
        }
    }

    #[inline(never)]
    fn macro_expr(&mut self, expr: &mut Expr) {
        let Expr::Macro(call) = expr else { return };
        let span = call.mac.bang_token.span;
        let kind = self
            .source
            .origins
            .macro_call(&call.mac)
            .map(|(kind, _)| kind);
        if self.macro_call(&mut call.mac).is_none() {
            return;
        }
        if kind != Some(MacroKind::Report) {
            // It may be a place, or borrow from a temporary, and a block would change that.
            self.pinned_at.get_or_insert(span);
        } else {
            let (attributes, call) =
                split_attributes(replace(expr, Expr::PLACEHOLDER).into_token_stream());
            *expr = Expr::Verbatim(
                quote_spanned!(span=> #attributes ({ let __held = __cpu::hold(__cpu::Unseen::Nothing); #call })),
            );
        }
    }
}

fn binds_loosely(expr: &Expr) -> bool {
    use Expr::{Assign, Binary, Break, Cast, Closure, Range, Reference, Return, Struct, Unary};
    matches!(
        expr,
        Assign(_)
            | Binary(_)
            | Break(_)
            | Cast(_)
            | Closure(_)
            | Range(_)
            | Reference(_)
            | Return(_)
            | Struct(_)
            | Unary(_)
    )
}

fn verbatim(statements: TokenStream) -> Option<Stmt> {
    (!statements.is_empty()).then_some(Stmt::Item(Item::Verbatim(statements)))
}

fn declared_name(stmt: &Stmt) -> Option<&Ident> {
    match stmt {
        Stmt::Item(Item::Struct(item)) => Some(&item.ident),
        Stmt::Item(Item::Enum(item)) => Some(&item.ident),
        Stmt::Item(Item::Trait(item)) => Some(&item.ident),
        _ => None,
    }
}

/// The expressions and the block directly within `expr`, but for the bodies of arms and closures.
#[inline(never)]
fn parts(expr: &mut Expr) -> (Vec<&mut Expr>, Option<&mut Block>) {
    fn all<const N: usize>(exprs: [Option<&mut Box<Expr>>; N]) -> Vec<&mut Expr> {
        exprs
            .into_iter()
            .flatten()
            .map(|expr| &mut **expr)
            .collect()
    }
    let exprs = match expr {
        Expr::If(it) => {
            return (
                all([
                    Some(&mut it.cond),
                    it.else_branch.as_mut().map(|(_, other)| other),
                ]),
                Some(&mut it.then_branch),
            );
        }
        Expr::ForLoop(it) => return (vec![&mut it.expr], Some(&mut it.body)),
        Expr::While(it) => return (vec![&mut it.cond], Some(&mut it.body)),
        Expr::Block(it) => return (Vec::new(), Some(&mut it.block)),
        Expr::Loop(it) => return (Vec::new(), Some(&mut it.body)),
        Expr::Array(it) => it.elems.iter_mut().collect(),
        Expr::Tuple(it) => it.elems.iter_mut().collect(),
        Expr::Call(it) => [&mut *it.func].into_iter().chain(&mut it.args).collect(),
        Expr::MethodCall(it) => [&mut *it.receiver]
            .into_iter()
            .chain(&mut it.args)
            .collect(),
        Expr::Struct(it) => it
            .fields
            .iter_mut()
            .map(|field| &mut field.expr)
            .chain(it.rest.as_deref_mut())
            .collect(),
        Expr::Match(it) => {
            let guards = it.arms.iter_mut().filter_map(|arm| match &mut arm.pat {
                Pat::Guard(guarded) => Some(&mut *guarded.guard),
                _ => None,
            });
            [&mut *it.expr].into_iter().chain(guards).collect()
        }
        Expr::Assign(it) => all([Some(&mut it.left), Some(&mut it.right)]),
        Expr::Binary(it) => all([Some(&mut it.left), Some(&mut it.right)]),
        Expr::Index(it) => all([Some(&mut it.expr), Some(&mut it.index)]),
        Expr::Range(it) => all([it.start.as_mut(), it.end.as_mut()]),
        Expr::Break(it) => all([it.expr.as_mut()]),
        Expr::Return(it) => all([it.expr.as_mut()]),
        Expr::Field(it) => vec![&mut *it.base],
        Expr::Cast(syn::ExprCast { expr, .. })
        | Expr::Group(syn::ExprGroup { expr, .. })
        | Expr::Let(syn::ExprLet { expr, .. })
        | Expr::Paren(syn::ExprParen { expr, .. })
        | Expr::Reference(syn::ExprReference { expr, .. })
        | Expr::Repeat(syn::ExprRepeat { expr, .. })
        | Expr::Try(syn::ExprTry { expr, .. })
        | Expr::Unary(syn::ExprUnary { expr, .. }) => vec![&mut **expr],
        _ => Vec::new(),
    };
    (exprs, None)
}
