//! Turns syn's tree into [ours](crate::ast).

mod assign;
mod block;
mod build;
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
mod types;

pub use literal::{PINNED, unsupported_type};
pub use origins::{MacroKind, Origins};
pub use outer_hygiene::OuterContexts;
use syn::Attribute;

use crate::ast::{Attr, Generics, Ident, Item, Span};
use crate::cfg::Config;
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
    /// Whether an item was left out of the shader.
    pub has_cpu_only: bool,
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

    /// Converts a library, given as the paths and contents of its files from `lib.rs` down.
    pub fn library(files: Vec<(String, String)>) -> Result<Vec<Item>, Vec<String>> {
        let config = Config {
            is_library: true,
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
        self.spans.push(span);
        let position = self.spans.len() as u32;
        Span {
            first: position,
            last: position,
        }
    }

    /// Another span for the same tokens.
    fn copy(&mut self, span: Span) -> Span {
        if span.is_none() {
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
        if self.config.is_library || name == "self" {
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
        if self.config.is_library {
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
