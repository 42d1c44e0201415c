//! The messages of panics and prints. A GPU formats nothing, but they take part in inference.

use quote::ToTokens;

use super::{Converter, build, plain_name};
use crate::ast::*;
use crate::name::intern;

impl Converter {
    /// The message that `call` makes of `args`, a format and its arguments, if it can decide a type.
    /// `is_evaluated` says that the arguments have been converted to be run.
    pub(super) fn message(
        &mut self,
        call: &syn::Macro,
        args: &[&syn::Expr],
        is_evaluated: bool,
    ) -> Option<Expr> {
        let (format, args) = args.split_first().filter(|_| !self.config.is_library)?;
        let counts = counts(&text(format).unwrap_or_default());
        let written = (!self.is_own()).then(|| call.to_token_stream());
        let (parts, span) = self.with_extent(written, |this| {
            this.message_parts(call, &counts, args, is_evaluated)
        });
        (!parts.is_empty()).then_some(Expr {
            kind: ExprKind::Message { parts },
            span,
        })
    }

    fn message_parts(
        &mut self,
        call: &syn::Macro,
        counts: &[String],
        args: &[&syn::Expr],
        is_evaluated: bool,
    ) -> Vec<Expr> {
        let (mut parts, span) = (Vec::new(), self.span_of(&call.path));
        let as_count = |value| build::call("$core::fmt::count", vec![value], span);
        let mut names = Vec::new();
        for (position, &arg) in args.iter().enumerate() {
            let (name, value) = match arg {
                syn::Expr::Assign(named) => (lone_name(&named.left), &*named.right),
                _ => (None, arg),
            };
            let is_count = counts.contains(&position.to_string())
                || name.as_ref().is_some_and(|name| counts.contains(name));
            if is_count || !is_evaluated {
                let value = self.unrecorded(|this| this.expr(value));
                parts.push(if is_count { as_count(value) } else { value });
            }
            names.extend(name);
        }
        let is_variable = |count: &&String| count.parse::<u32>().is_err() && !names.contains(count);
        for name in counts.iter().filter(is_variable) {
            // The format was most likely written where the call was.
            let mut ident = self.variable(&call.path.segments[0].ident);
            ident.name = intern(name);
            let mut path = build::path(ident.name, span);
            path.segments[0].ident = ident;
            let kind = ExprKind::Path { path };
            parts.push(as_count(Expr { kind, span }));
        }
        parts
    }
}

fn text(format: &syn::Expr) -> Option<String> {
    match format {
        syn::Expr::Group(group) => text(&group.expr),
        syn::Expr::Lit(syn::ExprLit {
            lit: syn::Lit::Str(text),
            ..
        }) => Some(text.value()),
        _ => None,
    }
}

fn lone_name(expr: &syn::Expr) -> Option<String> {
    let syn::Expr::Path(path) = expr else {
        return None;
    };
    Some(plain_name(path.path.get_ident()?).0.into())
}

/// The names and positions of the arguments that `format` takes as a width or a precision.
fn counts(format: &str) -> Vec<String> {
    let (mut counts, mut next) = (Vec::new(), 0);
    for placeholder in format.replace("{{", "").split('{').skip(1) {
        let inside = placeholder.split('}').next().unwrap_or_default();
        let (argument, options) = inside.split_once(':').unwrap_or((inside, ""));
        if options.contains(".*") {
            counts.push(next.to_string());
            next += 1;
        }
        next += usize::from(argument.trim().is_empty());
        for before in options.rsplit('$').skip(1) {
            let start = before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_');
            // A zero in front is a flag.
            let name = before[start.len()..].trim_start_matches('0');
            counts.push(if name.is_empty() { "0" } else { name }.into());
        }
    }
    counts
}

#[test]
fn finds_widths_and_precisions() {
    assert_eq!(counts("{} {{:a$}} {:?} {x:>5}"), [""; 0]);
    assert_eq!(counts("{:width$} {0:>01$.p$}"), ["width", "p", "1"]);
    assert_eq!(counts("{} {x} {:.*} {:.*} {:0$}"), ["1", "3", "0"]);
}
