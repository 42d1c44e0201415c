//! What a unit is converted with: its place, its `cfg` predicates and the hygiene of its variables.
//!
//! rustc is asked about the last two. The item is emitted again under `#[shader]`, with a pair of
//! `cfg_attr`s for each predicate. rustc expands those first, so the next expansion finds the answers.

use std::sync::Mutex;

use ferroshade_syntax::ast::{ItemKind, Tag};
use ferroshade_syntax::cfg::{Config, key};
use ferroshade_syntax::convert::Converter;
use ferroshade_syntax::name::Map;
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::attribute::Call;
use super::host::Location;
use super::instantiate;
use crate::link::ident;
use crate::source::{Around, Place, Site, invocation, locked};
use crate::unit::Unit;

const ANSWER: &str = "__ferroshade_cfg";
const SAME_CONTEXTS: &str = "__ferroshade_contexts";
const LOCATION: &str = "__ferroshade_location";

/// The locations of the units that have asked something.
static LOCATIONS: Mutex<Vec<Location>> = Mutex::new(Vec::new());

/// What has been found out about a unit before it is converted.
#[derive(Clone, Default)]
pub struct Setting {
    answers: Map<String, bool>,
    same_contexts: Vec<u32>,
    location: Option<Location>,
}

impl Setting {
    /// Finds the place of `item`, which is called `name`, unless that is known.
    pub fn locate(&mut self, name: &str, item: &TokenStream) -> syn::Result<Location> {
        let fail = |message: String| syn::Error::new(Span::call_site(), message);
        let location = self
            .location
            .map_or_else(|| Location::find(name, item), Ok)
            .map_err(fail)?;
        let site = self
            .location
            .insert(location)
            .site()
            .filter(|it| it.inner.is_none());
        match site.and_then(|site| site.node.attrs.misplaced) {
            Some(other) => Err(fail(format!(
                "`#[shader]` has to stand above `#[{other}]`; swap them"
            ))),
            None => Ok(location),
        }
    }

    pub fn site(&self) -> Option<Site> {
        self.location?.site()
    }

    pub fn convert(&self, mut item: syn::Item) -> (Converter, Unit) {
        let mut converter = Converter::new(Config {
            answers: self.answers.clone(),
            same_contexts: self.same_contexts.clone(),
            edition: invocation::edition(),
            ..Config::default()
        });
        if let Some(site) = self.site() {
            converter.surroundings = Some(Box::new(Around::own(site)));
            add_derives_above(site, &mut item);
        }
        let items = match item {
            syn::Item::Mod(syn::ItemMod {
                ident,
                content: Some((_, items)),
                ..
            }) if ident == instantiate::UNIT => converter.new_items(items),
            item => converter.unit(item),
        };
        let unit = Unit {
            id: self.location.map_or("", |location| location.id),
            items,
            within: match self.location.map(|location| location.place) {
                Some(Place::Within(node)) => Some(node.site_id(&node.item)),
                _ => None,
            },
        };
        (converter, unit)
    }

    /// The attributes from which [`take_answers`] gets all this back.
    fn attributes(&self) -> TokenStream {
        let [answer, same, place] =
            [ANSWER, SAME_CONTEXTS, LOCATION].map(|it| format_ident!("{it}"));
        let answers = self
            .answers
            .iter()
            .map(|(key, holds)| quote!(#[#answer(#key, #holds)]));
        let rows = self
            .same_contexts
            .iter()
            .map(|&first| Literal::u32_unsuffixed(first));
        let location = self.location.map(|location| {
            let mut locations = locked(&LOCATIONS);
            locations.push(location);
            let number = Literal::usize_unsuffixed(locations.len() - 1);
            quote!(#[#place([#number])])
        });
        quote!(#(#answers)* #[#same(#([#rows])*)] #location)
    }
}

/// Gives `item` the derives that rustc has expanded before the macro, and that only its file shows.
fn add_derives_above(site: Site, item: &mut syn::Item) {
    let (syn::Item::Struct(syn::ItemStruct {
        attrs, ident: name, ..
    })
    | syn::Item::Enum(syn::ItemEnum {
        attrs, ident: name, ..
    })) = item
    else {
        return;
    };
    let above: Vec<TokenStream> = match site.inner.map(|inner| (inner.tag, inner.kind.get())) {
        None => site
            .node
            .attrs
            .derives_above
            .iter()
            .filter_map(|it| it.parse().ok())
            .collect(),
        Some((Tag::Struct | Tag::TupleStruct | Tag::Enum, ItemKind::Adt { adt })) => {
            let own = quote!(#(#attrs)*).to_string();
            let own = Vec::from_iter(own.split(|it: char| !it.is_alphanumeric()));
            let names = adt
                .derives
                .iter()
                .filter(|it| !own.contains(it))
                .map(|it| ident(it, name.span()));
            vec![quote!(derive(#(#names),*))]
        }
        _ => Vec::new(),
    };
    let parsed = syn::parse::Parser::parse2(syn::Attribute::parse_outer, quote!(#(#[#above])*));
    attrs.splice(..0, parsed.unwrap_or_default());
}

/// The item with the questions that `converter` has come upon, if there are any.
pub fn ask(call: &Call<'_>, setting: &Setting, converter: &Converter) -> Option<TokenStream> {
    let (
        Call {
            krate,
            arguments,
            item,
        },
        answer,
    ) = (call, format_ident!("{ANSWER}"));
    let mark = quote!(#[#krate::shader(#arguments)]);
    if !converter.config.unanswered.is_empty() {
        let questions = converter.config.unanswered.iter().map(|predicate| {
            let key = key(predicate);
            quote!(#[cfg_attr(#predicate, #answer(#key, true))] #[cfg_attr(not(#predicate), #answer(#key, false))])
        });
        let known = setting.attributes();
        return Some(quote!(#mark #known #(#questions)* #item));
    }
    let contexts = converter
        .outer_contexts
        .in_question()
        .filter(|_| setting.same_contexts.is_empty())?;
    let (known, item) = (
        setting.attributes(),
        ferroshade_syntax::pin::keep_whole((*item).clone()),
    );
    Some(ask_about_hygiene(&mark, &quote!(#known #item), &contexts))
}

/// The item with the question which of the spans in `contexts` are the same to a variable.
///
/// The variables of a macro have that hygiene too. So for each context the macro writes the variables
/// of those up to it, in that context, and only those that are the same there become their numbers.
fn ask_about_hygiene(mark: &TokenStream, item: &TokenStream, contexts: &[Span]) -> TokenStream {
    let variable = |number: usize, span: Span| Ident::new(&format!("context{number}"), span);
    let declared = (0..contexts.len()).map(|number| variable(number, contexts[number]));
    let rows = (0..contexts.len()).map(|row| {
        let earlier = (0..=row).map(|number| variable(number, contexts[row]));
        quote!([#($#earlier)*])
    });
    let numbers = (0..contexts.len()).map(Literal::usize_unsuffixed);
    let answer = format_ident!("{SAME_CONTEXTS}");
    quote! {
        macro_rules! #answer {
            (#($#declared:tt)* [$($mark:tt)*] $($item:tt)*) => { $($mark)* #[#answer(#(#rows)*)] $($item)* };
        }
        #answer! { #(#numbers)* [#mark] #item }
    }
}

/// The first number in each of `rows`.
fn first_numbers(rows: TokenStream) -> Vec<u32> {
    let first = |row: TokenTree| match row {
        TokenTree::Group(row) => row
            .stream()
            .into_iter()
            .find_map(|it| it.to_string().parse().ok()),
        _ => None,
    };
    rows.into_iter().filter_map(first).collect()
}

/// The item without the attributes that [`ask`] has put on it, and what they say.
pub fn take_answers(item: TokenStream) -> (TokenStream, Setting) {
    let (mut setting, mut kept) = (Setting::default(), Vec::new());
    for token in item {
        let inside: Vec<TokenTree> = match (&token, kept.last()) {
            (TokenTree::Group(attribute), Some(TokenTree::Punct(pound)))
                if pound.as_char() == '#' =>
            {
                attribute.stream().into_iter().collect()
            }
            _ => Vec::new(),
        };
        match inside.as_slice() {
            [TokenTree::Ident(name), TokenTree::Group(answer)] if name == ANSWER => {
                if let [key, _, holds] = &Vec::from_iter(answer.stream())[..] {
                    setting
                        .answers
                        .insert(crate::link::text(key), holds.to_string() == "true");
                }
            }
            [TokenTree::Ident(name), TokenTree::Group(rows)] if name == SAME_CONTEXTS => {
                setting.same_contexts.extend(first_numbers(rows.stream()));
            }
            [TokenTree::Ident(name), TokenTree::Group(number)] if name == LOCATION => {
                let number = first_numbers(number.stream()).pop();
                setting.location =
                    number.and_then(|it| locked(&LOCATIONS).get(it as usize).copied());
            }
            _ => {
                kept.push(token);
                continue;
            }
        }
        kept.pop();
    }
    (kept.into_iter().collect(), setting)
}
