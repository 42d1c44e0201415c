//! Conditional compilation.
//!
//! A macro cannot evaluate `cfg` predicates. Those that it meets without an answer are collected,
//! so that it can have rustc answer them and then run again.

use proc_macro2::{TokenStream, TokenTree};
use syn::{Attribute, Meta};

use crate::name::Map;
use crate::tokens::split_commas;

/// What is known of the build's configuration.
#[derive(Default)]
pub struct Config {
    /// For the libraries, where `ferroshade_gpu` holds and nothing else does.
    pub is_library: bool,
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

fn holds_in_library(predicate: TokenStream) -> bool {
    match predicate.into_iter().collect::<Vec<_>>().as_slice() {
        [TokenTree::Ident(name)] => name == "ferroshade_gpu" || name == "true",
        [TokenTree::Ident(name), TokenTree::Group(list)] => {
            let mut parts = split_commas(list.stream()).into_iter();
            match name.to_string().as_str() {
                "all" => parts.all(holds_in_library),
                "any" => parts.any(holds_in_library),
                _ => !parts.any(holds_in_library),
            }
        }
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
        if self.is_library {
            return holds_in_library(predicate.clone());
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
