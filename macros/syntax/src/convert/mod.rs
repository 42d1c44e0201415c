//! Turns syn's tree into [ours](crate::ast).

mod assign;
mod block;
pub mod build;
mod derive;
mod expr;
mod generics;
mod item;
mod literal;
mod macro_scope;
mod macros;
mod members;
mod message;
mod module;
mod origins;
mod outer_hygiene;
mod pat;
mod standard;
mod surroundings;
mod types;

pub use item::{ASYNC, DERIVES, MUTABLE_STATIC, UNION, restricted};
pub use literal::{PINNED, unsupported_type};
pub use macros::MAKES_TEXT;
pub use module::{cpu_only, under_macro};
pub use origins::{MacroKind, Origins};
pub use outer_hygiene::OuterContexts;
use proc_macro2::TokenStream;
pub use standard::{select, string};
pub use surroundings::{Definition, Found, Surroundings};
use syn::Attribute;

use crate::ast::{Attr, Generics, Ident, Item, Span};
use crate::cfg::{Config, Gpu};
use crate::macro_rules::{Contexts, split_hygiene};
use crate::marks;
use crate::name::{Name, intern};

/// How deep an expression may be, counting each link of a chain such as `a + b + c`.
pub const MAX_EXPRESSION_DEPTH: u32 = 2048;

/// The state of one conversion.
#[derive(Default)]
pub struct Converter {
    /// The build's configuration, and the questions about it that came up.
    pub config: Config,
    /// The tokens that [`Span`]s refer to; position 1 is the first.
    pub spans: Vec<proc_macro2::Span>,
    /// Malformed attributes and macro calls.
    pub errors: Vec<syn::Error>,
    /// Each module-level item as syn has it, with the path of its module, to make host code from.
    pub host_items: Vec<(Vec<String>, syn::Item)>,
    /// What the bodies of those items were converted to.
    pub origins: Origins,
    /// The crate around the code, if a file shows where that stands.
    pub surroundings: Option<Box<dyn Surroundings>>,
    /// For code from a file, the position of its first byte. Its spans need no table.
    start: Option<u32>,
    /// The latest position in that file.
    latest: u32,
    /// Whether a marked item of that file is being converted.
    is_in_marked: bool,
    /// The hygiene that the variables had before they reached the macro.
    pub outer_contexts: OuterContexts,
    /// The files of a library, as paths and contents.
    files: Vec<(String, String)>,
    module_path: Vec<String>,
    macros: macro_scope::MacroScope,
    contexts: Contexts,
    /// Whether the outermost block around this point is known to hold nothing that a macro wrote.
    is_by_hand: bool,
    /// Whether this is a second conversion, or one of what the CPU's edits leave alone.
    is_unrecorded: bool,
    /// How many impls have been met within blocks.
    inner_impls: u32,
    expansions: u32,
    macro_depth: u32,
    expression_depth: u32,
    block_depth: u32,
    /// While a function's parameters are converted, its generics, which `impl Trait` adds to.
    anonymous: Option<Generics>,
}

impl Converter {
    /// A converter for the user's code.
    pub fn new(config: Config) -> Converter {
        Converter {
            config,
            ..Converter::default()
        }
    }

    /// Converts a marked item. That can give several items, since derives become impls.
    pub fn unit(&mut self, item: syn::Item) -> Vec<Item> {
        self.new_items(vec![item])
    }

    /// A converter for code whose first byte is at the position `start` of a file.
    pub fn for_file(config: Config, start: u32, is_in_marked: bool) -> Converter {
        Converter {
            start: Some(start),
            latest: start,
            is_in_marked,
            ..Converter::new(config)
        }
    }

    /// Converts a library, given as the paths and contents of its files from `lib.rs` down.
    pub fn library(files: Vec<(String, String)>) -> Result<Vec<Item>, Vec<String>> {
        let config = Config {
            is_library: true,
            options: Some(&Gpu),
            ..Config::default()
        };
        let mut converter = Converter {
            files,
            ..Converter::new(config)
        };
        let root = converter.file(&["lib.rs".into()]);
        let items = converter.items(root);
        match converter.errors.as_slice() {
            [] => Ok(items),
            errors => Err(errors.iter().map(ToString::to_string).collect()),
        }
    }

    fn span(&mut self, span: proc_macro2::Span) -> Span {
        if self.config.is_library {
            return Span::NONE;
        }
        if let Some(start) = self.start {
            // A macro from elsewhere has no place in this text, so it stays where it was called.
            let bytes = span.byte_range();
            if !bytes.is_empty() {
                self.latest = start + bytes.start as u32;
            }
        } else {
            self.spans.push(span);
            self.latest = self.spans.len() as u32;
        }
        self.here()
    }

    /// The span of the token that was converted last.
    fn here(&self) -> Span {
        Span::at(self.latest)
    }

    /// Whether the code is the tokens that the macro was given, for which host code is generated.
    fn is_own(&self) -> bool {
        !self.config.is_library && self.start.is_none()
    }

    /// Gives what `convert` makes with a span that holds all of its spans. In a file, that is the
    /// span of `written`.
    fn with_extent<T>(
        &mut self,
        written: Option<TokenStream>,
        convert: impl FnOnce(&mut Self) -> T,
    ) -> (T, Span) {
        let (first, converted) = (self.latest + 1, convert(self));
        let mut ranges = (written.into_iter().flatten()).map(|token| token.span().byte_range());
        let extent = match (self.start, ranges.next()) {
            (Some(start), Some(first)) if !first.is_empty() => Span {
                first: start + first.start as u32,
                last: start + ranges.last().unwrap_or(first).end.max(1) as u32 - 1,
            },
            (None, _) if self.is_own() => Span {
                first,
                last: self.latest,
            },
            _ => Span::NONE,
        };
        (converted, extent)
    }

    /// Another span for the same tokens.
    fn copy(&mut self, span: Span) -> Span {
        if !self.is_own() {
            return span;
        }
        let [first, last] = [span.first, span.last].map(|at| self.spans[at as usize - 1]);
        self.span(first).to(self.span(last))
    }

    /// The span of any piece of syntax. This prints it, so it is for the rare cases.
    fn span_of(&mut self, node: &dyn quote::ToTokens) -> Span {
        let mut spans = node.to_token_stream().into_iter().map(|token| token.span());
        let first = spans.next().unwrap_or_else(proc_macro2::Span::call_site);
        self.span(first)
            .to(self.span(spans.last().unwrap_or(first)))
    }

    fn ident(&mut self, ident: &syn::Ident) -> Ident {
        let (name, hygiene) = plain_name(ident);
        Ident {
            name,
            hygiene: hygiene.into(),
            span: self.span(ident.span()),
        }
    }

    /// A name that may be that of a variable or a label.
    fn variable(&mut self, ident: &syn::Ident) -> Ident {
        let mut converted = self.ident(ident);
        converted.hygiene |= self.outer_hygiene(converted.name, ident.span());
        converted
    }

    /// The high half of [`Ident::hygiene`].
    fn outer_hygiene(&mut self, name: Name, span: proc_macro2::Span) -> u64 {
        // No function has two of `self`, and a derive or a receiver declares it with no context.
        if !self.is_own() || name == "self" {
            return 0;
        }
        // Asking rustc for every name would be felt in the build time.
        let context = match self.is_by_hand && self.macro_depth == 0 {
            true => 0,
            false => outer_hygiene::context_of(span),
        };
        let position = self.outer_contexts.position(name, context, span);
        let same = self.config.same_contexts.get(position);
        same.map_or(0, |&first| u64::from(first) << 32)
    }

    fn member(&mut self, member: &syn::Member) -> Ident {
        match member {
            syn::Member::Named(ident) => self.ident(ident),
            syn::Member::Unnamed(index) => {
                build::ident(intern(&index.index.to_string()), self.span(index.span))
            }
        }
    }

    fn attrs(&mut self, attributes: &[Attribute]) -> Vec<Attr> {
        let mut attrs = Vec::new();
        if !self.is_own() && !self.is_in_marked {
            return attrs;
        }
        for attribute in attributes {
            match marks::parse(attribute) {
                Some(Ok(marked)) => {
                    let start = self.span(attribute.pound_token.span);
                    let span = start.to(self.span(attribute.bracket_token.span.join()));
                    let args = marked.args.iter().map(|arg| self.expr(arg)).collect();
                    attrs.push(Attr {
                        mark: marked.mark,
                        args,
                        span,
                    });
                }
                Some(Err(error)) => self.errors.push(error),
                None => {}
            }
        }
        attrs
    }
}

/// The name without `r#`, and its hygiene.
fn plain_name(ident: &syn::Ident) -> (Name, u32) {
    let text = ident.to_string();
    let (name, hygiene) = split_hygiene(text.strip_prefix("r#").unwrap_or(&text));
    (intern(name), hygiene)
}
