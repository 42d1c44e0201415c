//! Conditional compilation.
//!
//! The options of a crate that is read from its files are known. A predicate that the macro meets in
//! its own tokens is collected instead, so that it can have rustc answer it and then run again.

use proc_macro2::{TokenStream, TokenTree};
use syn::{Attribute, Meta};

use crate::macro_rules::flattened;
use crate::name::Map;
use crate::tokens::split_commas;

/// What is known of the build's configuration.
#[derive(Default)]
pub struct Config {
    /// Whether the code is one of the two libraries.
    pub is_library: bool,
    /// The options that are set, if they are known.
    pub options: Option<&'static dyn Options>,
    /// The value of each predicate, by its [`key`].
    pub answers: Map<String, bool>,
    /// The predicates that were met and have no answer.
    pub unanswered: Vec<TokenStream>,
    /// The edition of the crate, if it is known.
    pub edition: Option<u32>,
    /// For each of the [outer contexts](crate::convert::OuterContexts), the first that is the same to
    /// a variable. It is empty until rustc has been asked.
    pub same_contexts: Vec<u32>,
}

/// The `cfg` options of a crate.
pub trait Options: Sync {
    /// Whether `name`, or `name = "value"`, is set.
    fn has(&self, name: &str, value: Option<&str>) -> bool;
}

/// The options of the libraries.
pub struct Gpu;

impl Options for Gpu {
    fn has(&self, name: &str, _: Option<&str>) -> bool {
        name == "ferroshade_gpu"
    }
}

/// The text by which a predicate is known.
pub fn key(predicate: &TokenStream) -> String {
    predicate.to_string()
}

/// Whether `predicate` can hold only in a test build.
pub fn needs_test(predicate: TokenStream) -> bool {
    match predicate.into_iter().collect::<Vec<_>>().as_slice() {
        [TokenTree::Ident(name)] => name == "test",
        [TokenTree::Ident(name), TokenTree::Group(list)] if name == "all" => {
            split_commas(list.stream()).into_iter().any(needs_test)
        }
        _ => false,
    }
}

/// The tokens in `#[name(tokens)]`, if `attribute` is that.
pub fn list<'a>(attribute: &'a Attribute, name: &str) -> Option<&'a TokenStream> {
    match &attribute.meta {
        Meta::List(list) if list.path.is_ident(name) => Some(&list.tokens),
        _ => None,
    }
}

/// Whether `predicate` holds with `options`.
pub fn evaluate(predicate: TokenStream, options: &dyn Options) -> bool {
    match flattened(predicate).as_slice() {
        [TokenTree::Ident(name), TokenTree::Group(list), ..] => {
            let parts = split_commas(list.stream()).into_iter();
            let mut parts = parts.map(|part| evaluate(part, options));
            match name.to_string().as_str() {
                "all" => parts.all(|holds| holds),
                "any" => parts.any(|holds| holds),
                "not" => !parts.any(|holds| holds),
                _ => false,
            }
        }
        [TokenTree::Ident(name), _, TokenTree::Literal(value), ..] => {
            options.has(&name.to_string(), Some(value.to_string().trim_matches('"')))
        }
        [TokenTree::Ident(name), ..] => name == "true" || options.has(&name.to_string(), None),
        _ => false,
    }
}

impl Config {
    /// The edition of the code being converted.
    pub fn edition(&self) -> u32 {
        self.edition.unwrap_or(2024)
    }

    /// Whether `predicate` holds. One with no answer counts as true, to find those beneath it.
    pub fn holds(&mut self, predicate: &TokenStream) -> bool {
        if let Some(options) = self.options {
            return evaluate(predicate.clone(), options);
        }
        let key = key(predicate);
        if let Ok(literal) = key.parse() {
            return literal;
        }
        *self.answers.entry(key).or_insert_with(|| {
            self.unanswered.push(predicate.clone());
            true
        })
    }

    /// Replaces each `cfg_attr` by what it gives, and tells whether every `cfg` holds.
    pub fn apply(&mut self, attributes: &mut Vec<Attribute>) -> bool {
        let mut at = 0;
        while let Some(attribute) = attributes.get(at) {
            let Some(tokens) = list(attribute, "cfg_attr") else {
                at += 1;
                continue;
            };
            let mut parts = split_commas(tokens.clone()).into_iter();
            let predicate = parts.next().unwrap_or_default();
            let metas = parts.filter_map(|part| syn::parse2::<Meta>(part).ok());
            let mut given: Vec<_> = metas
                .map(|meta| Attribute {
                    meta,
                    ..attribute.clone()
                })
                .collect();
            // Asking costs a second expansion, so do not ask about lints and documentation.
            let is_inert = |attribute: &Attribute| {
                let names = ["doc", "allow", "expect", "warn", "deny", "must_use"];
                names.iter().any(|name| attribute.path().is_ident(name))
            };
            if given.iter().all(is_inert) || !self.holds(&predicate) {
                given.clear();
            }
            attributes.splice(at..=at, given);
        }
        attributes
            .iter()
            .filter_map(|attribute| list(attribute, "cfg"))
            .all(|cfg| self.holds(cfg))
    }

    /// Whether code with these attributes is part of the build.
    pub fn keeps(&mut self, attributes: &[Attribute]) -> bool {
        attributes.is_empty() || self.apply(&mut attributes.to_vec())
    }
}
