//! Units and links as tokens, on their way from one expansion to another.

use ferroshade_syntax::codec::{Codec, Reader};
use ferroshade_syntax::name::Name;
use proc_macro2::{Delimiter, Group, Literal, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use crate::unit::{Link, Unit};

const VERSION: &str = env!("CARGO_PKG_VERSION");

ferroshade_syntax::encodable! {
    /// An item that was asked for.
    #[derive(Clone)]
    pub struct Target {
        pub unit: Name,
        pub position: Vec<u32>,
    }

    /// A unit that is in a bundle.
    #[derive(Clone)]
    pub struct Listed {
        pub id: Name,
        pub spans: u32,
    }
}

/// Some items, and all that they depend on.
#[derive(Clone, Default)]
pub struct Bundle {
    pub targets: Vec<Target>,
    pub links: Vec<Link>,
    /// Each unit with its encoded text, and a group that holds one token for each of its spans.
    /// They stay tokens, since most are only passed on.
    units: Vec<(Listed, TokenTree, TokenTree)>,
}

/// A value as a string literal.
pub fn literal(value: &impl Codec) -> Literal {
    let mut text = String::new();
    value.encode(&mut text);
    Literal::string(&text)
}

/// The text of a string literal.
pub fn text(token: &TokenTree) -> String {
    let written = token.to_string();
    match written
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
    {
        Some(plain) if !plain.contains('\\') => plain.to_owned(),
        _ => syn::parse2::<syn::LitStr>(token.to_token_stream())
            .map(|literal| literal.value())
            .unwrap_or_default(),
    }
}

impl Bundle {
    /// The bundle of one unit, whose encoded form is `text`.
    pub fn of_unit(id: Name, text: &str, spans: &[Span]) -> Bundle {
        let carrier = |&span: &Span| {
            let mut token = Punct::new(',', Spacing::Alone);
            token.set_span(span);
            TokenTree::Punct(token)
        };
        let carriers = Group::new(Delimiter::Bracket, spans.iter().map(carrier).collect());
        let unit = (
            Listed {
                id,
                spans: spans.len() as u32,
            },
            Literal::string(text).into(),
            carriers.into(),
        );
        Bundle {
            units: vec![unit],
            ..Bundle::default()
        }
    }

    pub fn of_target(target: Target) -> Bundle {
        Bundle {
            targets: vec![target],
            ..Bundle::default()
        }
    }

    /// Adds the bundle that `token` is, or says why that cannot be read.
    pub fn absorb(&mut self, token: &TokenTree) -> Result<(), String> {
        let parts: Vec<TokenTree> = if let TokenTree::Group(group) = token {
            group.stream().into_iter().collect()
        } else {
            Vec::new()
        };
        let [version, header, units @ ..] = parts.as_slice() else {
            return Err("this macro only serves `#[shader]`; if you meant std's macro of that name, write `std::` before it".into());
        };
        if text(version) != VERSION {
            return Err(format!(
                "this uses a shader item that was built with Ferroshade {}, not {VERSION}; make all crates use one version",
                text(version)
            ));
        }
        let (targets, (links, listed)): (Vec<Target>, (Vec<Link>, Vec<Listed>)) =
            Codec::decode(&mut Reader::new(&text(header), 0));
        self.targets.extend(targets);
        let known: ferroshade_syntax::name::Set<(Name, Name)> = self
            .links
            .iter()
            .map(|link| (link.from, link.path))
            .collect();
        self.links.extend(
            links
                .into_iter()
                .filter(|link| !known.contains(&(link.from, link.path))),
        );
        for (listed, pair) in listed.into_iter().zip(units.chunks_exact(2)) {
            if !self
                .units
                .iter()
                .any(|known| std::ptr::eq(known.0.id, listed.id))
            {
                self.units.push((listed, pair[0].clone(), pair[1].clone()));
            }
        }
        Ok(())
    }

    /// The text of each unit, and the number of spans before its own.
    pub fn texts(&self) -> Vec<(String, u32)> {
        let mut first = 0;
        let next = |(listed, unit, _): &(Listed, TokenTree, TokenTree)| {
            first += listed.spans;
            (text(unit), first - listed.spans)
        };
        self.units.iter().map(next).collect()
    }

    /// Decodes what [`Self::texts`] gave.
    pub fn decode(texts: &[(String, u32)]) -> Vec<Unit> {
        texts
            .iter()
            .map(|(text, first)| Unit::decode(&mut Reader::new(text, *first)))
            .collect()
    }

    /// The spans of all units, in order.
    pub fn spans(&self) -> Vec<Span> {
        let carriers = self.units.iter().filter_map(|unit| {
            if let TokenTree::Group(group) = &unit.2 {
                Some(group.stream())
            } else {
                None
            }
        });
        carriers.flatten().map(|token| token.span()).collect()
    }

    /// The id of the first unit, and how many spans it has.
    pub fn first(&self) -> (Name, u32) {
        self.units
            .first()
            .map_or(("", 0), |unit| (unit.0.id, unit.0.spans))
    }
}

impl ToTokens for Bundle {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let listed: Vec<Listed> = self.units.iter().map(|unit| unit.0.clone()).collect();
        let header = literal(&(self.targets.clone(), (self.links.clone(), listed)));
        let units = self.units.iter().flat_map(|unit| [&unit.1, &unit.2]);
        tokens.extend(quote!({ #VERSION #header #(#units)* }));
    }
}
