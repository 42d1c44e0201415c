//! Leads from the user's syntax to what it was converted to, for passes that edit that syntax.

use std::ops::Range;

use crate::ast::Span;
use crate::name::Map;

/// The sorts of macro, by what they do with their arguments.
#[derive(Clone, Copy, PartialEq)]
pub enum MacroKind {
    /// One of the user's, which may do anything.
    User,
    /// It prints or asserts, and a GPU leaves that out.
    Report,
    /// Any other of std's.
    Value,
}

/// Knows each node by its address, so it holds for as long as the nodes stay where they were.
#[derive(Default)]
pub struct Origins {
    /// Not yet in `spans`. Few units ever ask, so the map is made on demand.
    recorded: Vec<(Node, Span)>,
    spans: Map<Node, Span>,
    /// Each call of a macro with the positions of the tokens in its expansion. A call that a macro
    /// wrote has no address.
    macros: Vec<(Option<usize>, MacroKind, Range<u32>)>,
    /// The first argument of each `matches!`, as it was parsed.
    scrutinees: Vec<(usize, Box<syn::Expr>)>,
}

/// An address, and whether it is that of a block.
type Node = (usize, bool);

fn address<T>(node: &T) -> usize {
    std::ptr::from_ref(node).addr()
}

impl Origins {
    /// The span that `expr` was given.
    pub fn expr(&mut self, expr: &syn::Expr) -> Option<Span> {
        self.find((address(expr), false))
    }

    /// The span that `block` was given.
    pub fn block(&mut self, block: &syn::Block) -> Option<Span> {
        self.find((address(block), true))
    }

    fn find(&mut self, node: Node) -> Option<Span> {
        self.spans.extend(self.recorded.drain(..));
        self.spans.get(&node).copied()
    }

    /// The sort of macro that `call` calls, and the positions of the tokens in its expansion.
    pub fn macro_call(&self, call: &syn::Macro) -> Option<(MacroKind, Range<u32>)> {
        let mut calls = self.macros.iter();
        let (_, kind, positions) = calls.rfind(|known| known.0 == Some(address(call)))?;
        Some((*kind, positions.clone()))
    }

    /// Whether the token at `position` is an argument of a macro that prints or asserts.
    pub fn is_in_report(&self, position: u32) -> bool {
        let mut calls = self.macros.iter();
        calls
            .any(|(_, kind, positions)| *kind == MacroKind::Report && positions.contains(&position))
    }

    /// The expression that `call` matches, if it is a `matches!`.
    pub fn take_scrutinee(&mut self, call: &syn::Macro) -> Option<Box<syn::Expr>> {
        let position = self
            .scrutinees
            .iter()
            .rposition(|known| known.0 == address(call))?;
        Some(self.scrutinees.remove(position).1)
    }
}

impl super::Converter {
    fn is_written(&self) -> bool {
        self.macro_depth == 0 && self.is_own() && !self.is_unrecorded
    }

    /// Converts code that leads nowhere, since it is not run.
    pub(super) fn unrecorded<T>(&mut self, convert: impl FnOnce(&mut Self) -> T) -> T {
        let before = std::mem::replace(&mut self.is_unrecorded, true);
        let converted = convert(self);
        self.is_unrecorded = before;
        converted
    }

    pub(super) fn record_expr(&mut self, expr: &syn::Expr, span: Span) {
        if self.is_written() {
            self.origins.recorded.push(((address(expr), false), span));
        }
    }

    pub(super) fn record_block(&mut self, block: &syn::Block, span: Span) {
        if self.is_written() {
            self.origins.recorded.push(((address(block), true), span));
        }
    }

    /// Records a call whose expansion started when there were `before` positions.
    pub(super) fn record_macro(&mut self, call: &syn::Macro, kind: MacroKind, before: usize) {
        let positions = before as u32 + 1..self.spans.len() as u32 + 1;
        let call = self.is_written().then(|| address(call));
        self.origins.macros.push((call, kind, positions));
    }

    pub(super) fn record_scrutinee(&mut self, call: &syn::Macro, scrutinee: Box<syn::Expr>) {
        if self.is_written() {
            self.origins.scrutinees.push((address(call), scrutinee));
        }
    }
}
