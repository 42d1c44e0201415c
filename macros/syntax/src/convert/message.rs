//! Prints and panics. Their messages take part in inference, and a checked shader formats them.

use proc_macro2::{Delimiter, LineColumn, Spacing, TokenStream, TokenTree};
use quote::ToTokens;

use super::{Converter, build, plain_name, standard};
use crate::ast::*;
use crate::format::{Argument, Format};
use crate::name::{Name, intern};

/// What a [`Report`] is made of.
pub(super) struct Call<'c> {
    pub call: &'c syn::Macro,
    pub sink: Sink,
    pub operands: Vec<Expr>,
    /// The format and its arguments, if there are any.
    pub args: &'c [&'c syn::Expr],
    /// Gives the whole format from the one that is written, if one is.
    pub format: &'c dyn Fn(Option<&str>) -> String,
    pub span: Span,
}

impl Converter {
    pub(super) fn report(&mut self, call: Call<'_>) -> Expr {
        let Call {
            call,
            sink,
            mut operands,
            args,
            format,
            span,
        } = call;
        let mut text = args.first().and_then(|first| self.text(first));
        let is_old = self.config.edition() < 2021 && !self.config.is_library;
        // There, a lone argument of a panic is the message itself.
        let is_lone = is_old && args.len() == 1 && matches!(sink, Sink::Panic | Sink::Assert);
        let args = match &mut text {
            Some(text) if is_lone => {
                *text = Format::escaped(text);
                &[]
            }
            None if !args.is_empty() => {
                text = Some(if is_lone { "{}" } else { "?" }.into());
                &args[usize::from(!is_lone)..]
            }
            _ => args.get(1..).unwrap_or_default(),
        };
        let (names, values): (Vec<Name>, Vec<&syn::Expr>) = args.iter().map(|it| named(it)).unzip();
        let is_evaluated = matches!(sink, Sink::Stdout | Sink::Stderr | Sink::Formatter);
        if is_evaluated {
            operands.extend(values.iter().map(|value| build::borrow(self.expr(value))));
        }
        let counts = text.iter().filter(|text| text.contains(['$', '*']));
        let counts = counts.flat_map(|text| Vec::from_iter(Format::parse(text).counts()));
        let counts = Vec::from_iter(counts);
        let written = (!self.is_own() && !args.is_empty()).then(|| call.to_token_stream());
        let (parts, extent) = self.with_extent(written, |this| {
            this.message_parts(call, &counts, (&names, &values), is_evaluated)
        });
        let is_kept = cfg!(feature = "checked") || self.config.is_library;
        let report = Box::new(Report {
            sink,
            operands,
            format: if is_kept {
                intern(&format(text.as_deref()))
            } else {
                ""
            },
            names,
            // The format was most likely written where the call was.
            hygiene: plain_name(&call.path.segments[0].ident).1.into(),
            message: (!parts.is_empty()).then_some(Expr {
                kind: ExprKind::Message { parts },
                span: extent,
            }),
        });
        let kind = ExprKind::Report { report };
        Expr { kind, span }
    }

    /// `is_evaluated` says that the arguments have been converted to be run.
    fn message_parts(
        &mut self,
        call: &syn::Macro,
        counts: &[Argument],
        (names, values): (&[Name], &[&syn::Expr]),
        is_evaluated: bool,
    ) -> Vec<Expr> {
        if values.is_empty() && counts.is_empty() {
            return Vec::new();
        }
        let (mut parts, span) = (Vec::new(), self.span_of(&call.path));
        let as_count = |value| build::call("$core::fmt::count", vec![value], span);
        for (position, (&name, value)) in names.iter().zip(values).enumerate() {
            let is_count = counts.contains(&Argument::Position(position))
                || counts.contains(&Argument::Named(name));
            if is_count || !is_evaluated {
                let value = self.unrecorded(|this| this.expr(value));
                parts.push(if is_count { as_count(value) } else { value });
            }
        }
        for count in counts {
            if let Argument::Named(name) = *count
                && !names.contains(&name)
            {
                let mut path = build::path(name, span);
                let ident = self.variable(&call.path.segments[0].ident);
                path.segments[0].ident = Ident { name, ..ident };
                let kind = ExprKind::Path { path };
                parts.push(as_count(Expr { kind, span }));
            }
        }
        parts
    }

    fn text(&self, format: &syn::Expr) -> Option<String> {
        match format {
            syn::Expr::Group(group) => self.text(&group.expr),
            syn::Expr::Lit(syn::ExprLit {
                lit: syn::Lit::Str(text),
                ..
            }) => Some(text.value()),
            syn::Expr::Macro(call) => {
                standard::string(call.mac.to_token_stream(), self.surroundings.as_deref()?)
            }
            _ => None,
        }
    }
}

/// The name of an argument of a format, which is empty if it has none, and its value.
fn named(argument: &syn::Expr) -> (Name, &syn::Expr) {
    match argument {
        syn::Expr::Assign(named)
            if let syn::Expr::Path(path) = &*named.left
                && let Some(ident) = path.path.get_ident() =>
        {
            (plain_name(ident).0, &named.right)
        }
        _ => ("", argument),
    }
}

/// A format that shows `code` as a message quotes it: on one line, and spaced as it was written.
pub(super) fn quoted(code: &syn::Expr) -> String {
    let mut quote = Quote::default();
    quote.tokens(code.to_token_stream());
    Format::escaped(&quote.text)
}

#[derive(Default)]
struct Quote {
    text: String,
    /// Where the latest token ends.
    end: Option<LineColumn>,
    /// Whether no space can follow it.
    is_joint: bool,
}

impl Quote {
    fn tokens(&mut self, tokens: TokenStream) {
        for token in tokens {
            let span = token.span();
            match token {
                TokenTree::Group(group) => {
                    let (open, close) = match group.delimiter() {
                        Delimiter::Parenthesis => ("(", ")"),
                        Delimiter::Bracket => ("[", "]"),
                        Delimiter::Brace => ("{", "}"),
                        Delimiter::None => {
                            self.tokens(group.stream());
                            continue;
                        }
                    };
                    self.add(open, group.span_open());
                    self.is_joint = open != "{";
                    self.tokens(group.stream());
                    self.is_joint |= close != "}";
                    self.add(close, group.span_close());
                }
                TokenTree::Ident(word) => self.add(plain_name(&word).0, span),
                TokenTree::Literal(literal) => {
                    self.add(literal.to_string().trim_end_matches(super::PINNED), span);
                }
                TokenTree::Punct(punct) => {
                    let sign = punct.as_char();
                    self.is_joint |= ".,;?".contains(sign);
                    self.add(&sign.to_string(), span);
                    self.is_joint = sign == '.' || punct.spacing() == Spacing::Joint;
                }
            }
        }
    }

    fn add(&mut self, text: &str, span: proc_macro2::Span) {
        let is_apart = self.end.is_some_and(|end| end != span.start());
        if is_apart && !std::mem::take(&mut self.is_joint) {
            self.text.push(' ');
        }
        self.text.push_str(text);
        (self.end, self.is_joint) = (Some(span.end()), false);
    }
}
