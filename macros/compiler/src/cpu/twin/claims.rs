//! The code that a twin's [`Claims`] stand for.
//!
//! A statement that a macro or the compiler made up has no syntax to edit. The nearest one around it
//! that has takes over its needs. Where that would not do, the twin claims everything.

use std::mem::take;
use std::ops::Range;

use ferroshade_syntax::ast;
use ferroshade_syntax::name::{Map, Name};
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};

use crate::cpu::plan::{Claims, Derived, Guard, Point, Statement};

/// Hands out the code for each part of a body as the rewriter comes to it.
#[derive(Default)]
pub struct Claimer {
    plan: Claims,
    /// The positions of the statements with each span.
    positions: Map<ast::Span, Vec<usize>>,
    claims_everything: bool,
    /// The variables in scope, the latest last.
    scope: Vec<(Name, Option<usize>)>,
    /// What was found within the statements that are being rewritten.
    strays: Vec<Statement>,
    made_exact: Vec<usize>,
    /// How many statements have been given a number that the plan does not know.
    renumbered: usize,
}

/// How far the lists of a [`Claimer`] went when a statement started.
#[derive(Clone, Copy)]
pub struct Start {
    strays: usize,
    made_exact: usize,
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

fn list(values: &[usize]) -> TokenStream {
    let values = values.iter().copied().map(number);
    quote!(&[#(#values),*])
}

/// The variable that has the twin's claims, whichever macro wrote the code around it.
fn claims(at: Span) -> Ident {
    Ident::new("__claims", Span::call_site().located_at(at))
}

impl Claimer {
    pub fn new(guard: Guard) -> Self {
        let mut claimer = Self::default();
        match guard {
            Guard::Needless => {}
            Guard::Everything => claimer.claims_everything = true,
            Guard::Claims(plan) => claimer.plan = *plan,
        }
        for (position, statement) in claimer.plan.statements.iter().enumerate() {
            claimer
                .positions
                .entry(statement.span)
                .or_default()
                .push(position);
        }
        claimer
    }

    /// What the twin starts with, once all of it is rewritten. `at` is its opening brace.
    pub fn prologue(&self, at: Span) -> TokenStream {
        let mut prologue = TokenStream::new();
        let is_left = |left: &Statement| !left.needs.is_empty() || !left.derived.is_empty();
        if self.claims_everything || self.plan.statements.iter().any(is_left) {
            prologue.extend(quote_spanned!(at=> let __everything = __cpu::Claims::everything();));
        }
        if self.plan.count > 0 {
            let (claims, count) = (claims(at), number(self.plan.count));
            prologue.extend(quote!(let #claims = &__cpu::Claims::new(#count);));
        }
        prologue
    }

    /// The statement that gives the variable declared at `span` an exact claim, if it can have one.
    pub fn exact(&mut self, span: ast::Span, name: &Ident) -> Option<TokenStream> {
        let claim = *self.plan.exact.get(&span)?;
        Some(self.make_exact(claim, name))
    }

    /// The same after the statement at `span`, if that assigns to the whole of `variable`.
    pub fn assigned(&mut self, span: ast::Span, variable: &syn::ExprPath) -> Option<TokenStream> {
        let claim = self.plan.assigned.remove(&span)?;
        Some(self.make_exact(claim, variable))
    }

    fn make_exact(&mut self, claim: usize, variable: &impl ToTokens) -> TokenStream {
        self.made_exact.push(claim);
        let claim = number(claim);
        quote!(__claims.exact(#claim, &#variable);)
    }

    /// `value`, and then the end of the needs that are over at `point`, if any are.
    pub fn done(&mut self, point: Point, value: &TokenStream) -> Option<TokenStream> {
        let (statement, claims) = self.plan.done.remove(&point)?;
        let (statement, claims) = (number(statement), list(&claims));
        Some(quote!(__claims.done(#statement, #claims, #value)))
    }

    /// Brings into scope what is declared at `point`, and gives what [`Self::leave`] takes.
    pub fn enter(&mut self, point: Option<Point>) -> usize {
        let depth = self.scope.len();
        let declared = point.and_then(|point| self.plan.declared.remove(&point));
        self.scope.extend(declared.into_iter().flatten());
        depth
    }

    pub fn leave(&mut self, depth: usize) {
        self.scope.truncate(depth);
    }

    /// The claims of the variables that `tokens` may name. One in a format string is seen only here.
    fn named(&self, tokens: TokenStream, found: &mut Vec<usize>) {
        let claim = |word: &str| self.scope.iter().rfind(|known| known.0 == word)?.1;
        for token in tokens {
            match token {
                TokenTree::Group(group) => self.named(group.stream(), found),
                TokenTree::Ident(word) => {
                    found.extend(claim(word.to_string().trim_start_matches("r#")))
                }
                TokenTree::Literal(text) => {
                    let text = text.to_string();
                    let fields = text
                        .split('{')
                        .skip(1)
                        .filter_map(|rest| rest.split('}').next());
                    let words = fields
                        .flat_map(|field| field.split(|c: char| !c.is_alphanumeric() && c != '_'));
                    found.extend(words.filter_map(claim));
                }
                TokenTree::Punct(_) => {}
            }
        }
    }

    /// Takes over the statements of a macro's expansion, whose tokens have these `positions`.
    pub fn macro_call(&mut self, tokens: &TokenStream, positions: Range<u32>) {
        if self.plan.count == 0 {
            return;
        }
        let mut named = Statement::default();
        self.named(tokens.clone(), &mut named.needs);
        self.strays
            .extend((!named.needs.is_empty()).then_some(named));
        for position in 0..self.plan.statements.len() {
            if positions.contains(&self.plan.statements[position].span.first) {
                self.adopt(position..self.plan.statements[position].end);
            }
        }
    }

    /// Notes the rules of a macro that is defined in the body, and so can name its variables.
    pub fn macro_definition(&mut self, rules: &TokenStream) {
        let mut named = Vec::new();
        self.named(rules.clone(), &mut named);
        self.claims_everything |= !named.is_empty();
    }

    fn adopt(&mut self, positions: Range<usize>) {
        for statement in &mut self.plan.statements[positions] {
            let (needs, derived) = (take(&mut statement.needs), take(&mut statement.derived));
            // It may be in a loop that is made up too, which runs its changes in any order.
            self.claims_everything |= derived.iter().any(|derived| derived.is_change);
            if !needs.is_empty() || !derived.is_empty() {
                self.strays.push(Statement {
                    needs,
                    derived,
                    ..Statement::default()
                });
            }
        }
    }

    pub fn start(&self) -> Start {
        Start {
            strays: self.strays.len(),
            made_exact: self.made_exact.len(),
        }
    }

    /// What has to stand before a statement that has been rewritten, and after it if anything does.
    /// `span` is that of its expression, and `at` its first token.
    pub fn finish(&mut self, start: Start, span: Option<ast::Span>, at: Span) -> [TokenStream; 2] {
        let positions = span.and_then(|span| self.positions.remove(&span));
        let (mut own, mut id) = (Statement::default(), None);
        for position in positions.into_iter().flatten() {
            let statement = &mut self.plan.statements[position];
            if id.is_none() {
                (own.needs, own.derived) =
                    (take(&mut statement.needs), take(&mut statement.derived));
                id = Some(position);
            }
            let end = statement.end;
            self.adopt(position..end);
        }
        let (strays, exact) = (
            self.strays.split_off(start.strays),
            self.made_exact.split_off(start.made_exact),
        );
        if strays.iter().all(|stray| stray.derived.is_empty()) {
            (own.derived)
                .retain(|derived| !(derived.is_stand_in && exact.contains(&derived.claim)));
        }
        // The plan's points are no longer sure to come after all that the statement needs.
        let id = id.filter(|_| strays.is_empty()).unwrap_or_else(|| {
            self.renumbered += 1;
            self.plan.statements.len() + self.renumbered
        });
        for stray in strays {
            own.needs.extend(stray.needs);
            own.derived.extend(stray.derived);
        }
        let mut before: TokenStream = own.derived.iter().map(derive).collect();
        if own.needs.is_empty() {
            return [before, TokenStream::new()];
        }
        let (claims, id, needs) = (claims(at), number(id), list(&own.needs));
        let need = quote_spanned!(at=> #claims.need(#id, #needs));
        before.extend(quote!(let __needs = #need;));
        [before, quote!(__needs.end();)]
    }
}

fn derive(derived: &Derived) -> TokenStream {
    let (claim, descends) = (number(derived.claim), derived.descends);
    let (copied, shared) = (list(&derived.copied), list(&derived.shared));
    quote!(__claims.derive(#claim, #copied, #shared, #descends);)
}
