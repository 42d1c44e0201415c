//! Macro calls: a `macro_rules!` is expanded, and one of std's becomes [what it does](super::standard).

use std::rc::Rc;

use proc_macro2::{TokenStream, TokenTree};
use syn::Token;
use syn::parse::{Parse, ParseStream, Parser};

use super::{Converter, Found, MacroKind, plain_name, standard};
use crate::ast::*;
use crate::macro_rules::{Failure, Macro, for_parser};
use crate::name::{Name, intern};

/// rustc's default recursion limit.
const MAX_MACRO_DEPTH: u32 = 128;
/// Stops a macro that doubles its calls at each level.
const MAX_EXPANSIONS: u32 = 50_000;
/// Stops a macro that doubles its arguments at each level.
const MAX_TOKENS: u32 = 100_000;

/// Why a shader cannot call a macro such as `format!`.
pub const MAKES_TEXT: &str =
    "makes text, which a GPU cannot do; use `println!` to see values on the CPU";

fn is_too_long(tokens: TokenStream, count: &mut u32) -> bool {
    tokens.into_iter().any(|token| {
        *count += 1;
        *count > MAX_TOKENS
            || matches!(token, TokenTree::Group(group) if is_too_long(group.stream(), count))
    })
}

pub(super) fn macro_name(call: &syn::Macro) -> Name {
    call.path
        .segments
        .last()
        .map_or("", |last| plain_name(&last.ident).0)
}

/// The names in `path`, with an empty one for a leading `::`.
pub(super) fn names_of(path: &syn::Path) -> Vec<Name> {
    let names = path.segments.iter().map(|it| plain_name(&it.ident).0);
    path.leading_colon
        .map(|_| "")
        .into_iter()
        .chain(names)
        .collect()
}

impl Converter {
    /// The `macro_rules!` that `call` calls, or else what it is.
    pub(super) fn find_macro(&mut self, call: &syn::Macro) -> Result<Rc<Macro>, Found> {
        if self.config.is_library {
            return self.macros.find(&[macro_name(call)]).ok_or(Found::Nothing);
        }
        let names = names_of(&call.path);
        if let Some(found) = self.macros.find(&names) {
            return Ok(found);
        }
        let definition = match self.find_outside(&names) {
            Found::Rules(definition) => definition,
            other => return Err(other),
        };
        // Its tokens take the span of the call, so each call that the user wrote parses it anew.
        let key = definition.rules.as_ptr().addr();
        if self.is_own() && self.macro_depth == 0 || !self.macros.outside.contains_key(&key) {
            let parsed = definition.parse(0, Some(self.span_for_outside(call)));
            self.macros.outside.insert(key, parsed);
        }
        Ok(self.macros.outside[&key].clone())
    }

    /// The span for tokens from another text that `call` brings in.
    pub(super) fn span_for_outside(&self, call: &syn::Macro) -> proc_macro2::Span {
        match self.is_own() {
            true => call.bang_token.span,
            false => proc_macro2::Span::call_site(),
        }
    }

    /// What `path` is to the crate around the converted code.
    pub(super) fn find_outside(&self, path: &[Name]) -> Found {
        let Some(surroundings) = &self.surroundings else {
            return Found::Nothing;
        };
        let modules = self.macros.modules();
        let mut found = (self.macros.readings(path).into_iter())
            .map(|path| surroundings.find_macro(&modules, &path));
        (found.find(|found| !matches!(found, Found::Nothing))).unwrap_or(Found::Nothing)
    }

    /// Whether `call` stands for other code, which [`Self::expand`] gives.
    pub(super) fn expands(&mut self, call: &syn::Macro) -> bool {
        self.find_macro(call).is_ok() || matches!(macro_name(call), "cfg_select")
    }

    /// The tokens that `call` stands for.
    fn expansion(&mut self, call: &syn::Macro) -> Result<TokenStream, String> {
        let problem = match (self.find_macro(call), macro_name(call)) {
            (Ok(definition), _) => match definition.expand(&call.tokens, &mut self.contexts) {
                Ok(tokens) => return Ok(tokens),
                Err(Failure::Invalid) => "has no rule for these arguments",
                Err(Failure::UnknownKind) => {
                    "picks its rule by the kind of a fragment from the macro around the shader, which cannot be seen; pass that on as `ident` or `tt`, or in parentheses"
                }
            },
            (Err(Found::Procedural), _) => {
                "is a procedural macro, and a shader cannot see what it writes; write the code out, or use `macro_rules!`"
            }
            (_, "cfg_select") => return Ok(standard::select(&call.tokens, &mut self.config)),
            (_, "include") => return self.included_tokens(call),
            (_, "vec") => "needs a heap, which a GPU does not have; use an array",
            (_, "format" | "format_args") => MAKES_TEXT,
            _ if self.surroundings.is_some() => {
                "is not among the macros of std that a shader can use; do this on the host"
            }
            _ => {
                "cannot be seen from here; define it inside the `#[shader]` item, or use a function"
            }
        };
        Err(problem.into())
    }

    /// Expands a macro, parses the result and hands it to `convert`.
    pub(super) fn expand<Parsed, T>(
        &mut self,
        call: &syn::Macro,
        parse: fn(ParseStream) -> syn::Result<Parsed>,
        convert: impl FnOnce(&mut Self, Parsed) -> T,
    ) -> Result<T, Name> {
        let name = macro_name(call);
        let fail = |problem: &str| intern(&format!("`{name}!` {problem}"));
        self.expansions += 1;
        if self.macro_depth >= MAX_MACRO_DEPTH || self.expansions > MAX_EXPANSIONS {
            return Err(fail(&format!(
                "passes the limit of {MAX_MACRO_DEPTH} nested or {MAX_EXPANSIONS} total macro calls; use a loop or a function"
            )));
        }
        let tokens = self.expansion(call).map_err(|problem| fail(&problem))?;
        if name != "include" && is_too_long(tokens.clone(), &mut 0) {
            return Err(fail(&format!(
                "expands past the limit of {MAX_TOKENS} tokens; use a loop or a function"
            )));
        }
        let parsed = parse
            .parse2(for_parser(tokens))
            .map_err(|error| fail(&format!("expands to invalid code: {error}")))?;
        let before = self.spans.len();
        self.macro_depth += 1;
        let converted = convert(self, parsed);
        self.macro_depth -= 1;
        self.record_macro(call, MacroKind::User, before);
        Ok(converted)
    }

    pub(super) fn macro_expr(&mut self, call: &syn::Macro) -> Expr {
        let span = self
            .span_of(&call.path)
            .to(self.span(call.delimiter.span().join()));
        let root = call
            .path
            .segments
            .first()
            .map(|first| plain_name(&first.ident).0);
        let is_std = matches!(self.find_macro(call), Err(Found::Nothing))
            && (self.surroundings.is_some()
                || call.path.segments.len() == 1
                || matches!(root, Some("std" | "core")));
        let before = self.spans.len();
        let standard = is_std.then(|| self.standard(call, span));
        let expr_then_semicolon = |input: ParseStream| {
            let expr = syn::Expr::parse(input)?;
            input.parse::<Option<Token![;]>>()?;
            Ok(expr)
        };
        let converted = match standard {
            Some(Ok(Some(expr))) => {
                let kind = match macro_name(call) {
                    name if name.contains("print") || name.contains("assert") => MacroKind::Report,
                    "panic" | "unreachable" | "todo" | "unimplemented" | "cfg" => MacroKind::Report,
                    _ => MacroKind::Value,
                };
                self.record_macro(call, kind, before);
                Ok(expr)
            }
            Some(Err(error)) => Err(intern(&error.to_string())),
            _ => self.expand(call, expr_then_semicolon, |this, expr| this.expr(&expr)),
        };
        converted.unwrap_or_else(|message| Expr {
            kind: ExprKind::Refused { message },
            span,
        })
    }
}
