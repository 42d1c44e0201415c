//! The macro calls that fetch what a unit needs.

use ferroshade_syntax::name::{Map, Name, intern};
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};

use super::bundle::literal;
use super::plan::Wanted;
use super::{Bundle, Group, Plan, Request, ident, occurrence};

/// How many macros call one another in a row. rustc allows 128 levels, and each takes two.
const BATCH: usize = 24;

/// std's macros, which an import of the same bare name would be ambiguous with.
#[rustfmt::skip]
const STD_MACROS: &[Name] = &[
    "assert", "bench", "cfg", "column", "concat", "dbg", "derive", "env", "file", "format",
    "include", "line", "matches", "panic", "print", "stringify", "test", "todo", "vec", "write",
];

/// Writes the calls for one unit.
pub struct Fetcher<'f> {
    pub krate: &'f TokenStream,
    pub plan: &'f Plan,
    pub own: &'f Bundle,
    /// The unit's own tokens, from which the CPU's twins are made once it is linked.
    pub source: &'f TokenStream,
    pub spans: &'f [Span],
    /// What is to be appended to each module of the unit.
    pub additions: &'f mut Map<Vec<Name>, TokenStream>,
    /// See [`Surroundings::is_in_module`](crate::unit::Surroundings::is_in_module).
    pub is_in_module: bool,
    pub names_made: u32,
}

impl Fetcher<'_> {
    /// Starts the linking of every group that needs something.
    pub fn fetch_all(&mut self) {
        let root = self
            .plan
            .groups
            .first()
            .map(|group| group.module.clone())
            .unwrap_or_default();
        let aliases: Vec<(Vec<Name>, TokenStream)> = self
            .plan
            .foreign
            .iter()
            .map(|wanted| self.alias(wanted, &root))
            .collect();
        let mut relays: Map<u32, TokenStream> = Map::default();
        for group in self
            .plan
            .groups
            .iter()
            .filter(|group| !group.needs.is_empty())
        {
            let mut macros = Vec::new();
            for &need in &group.needs {
                let (module, alias) = &aliases[need as usize];
                macros.push(if *module == group.module {
                    alias.clone()
                } else {
                    let relay = relays
                        .entry(need)
                        .or_insert_with(|| self.relay_to_root(module, alias, &root));
                    let up = std::iter::repeat_n(quote!(super::), group.module.len() - root.len());
                    quote!(self::#(#up)* #relay)
                });
            }
            self.finish(group, macros);
        }
    }

    fn add(&mut self, module: &[Name], tokens: TokenStream) {
        self.additions
            .entry(module.to_vec())
            .or_default()
            .extend(tokens);
    }

    fn fresh(&mut self) -> Name {
        self.names_made += 1;
        intern(&format!(
            "__ferroshade_{}_link_{}",
            self.own.first().0,
            self.names_made
        ))
    }

    /// Imports the macro of a foreign item under a name that says what is wrong if there is none.
    /// Gives the module that the name is in.
    fn alias(&mut self, wanted: &Wanted, root: &[Name]) -> (Vec<Name>, TokenStream) {
        let locate = |first: u32| {
            self.spans
                .get((first as usize).wrapping_sub(1))
                .copied()
                .unwrap_or_else(Span::call_site)
        };
        let segments = &wanted.path.segments;
        let mut path: Vec<_> = segments
            .iter()
            .map(|segment| ident(segment.name, locate(segment.span.first)))
            .collect();
        let (last, span) = (
            segments[segments.len() - 1].name,
            path[path.len() - 1].span(),
        );
        let mut module = wanted.module.clone();
        if module.len() < root.len() {
            // A marked module's `super::..` was followed from outside it, and is written there.
            path.retain(|segment| segment != "self");
            path.insert(0, ident("super", span));
            module = root.to_vec();
        } else if path.len() == 1
            && (self.is_in_module || !module.is_empty() || STD_MACROS.contains(&last))
        {
            // A bare name that a macro has defined may not hide one that a glob imports.
            path.insert(0, ident("self", span));
        }
        let alias = format!("{last}_is_not_marked_shader");
        let alias = match occurrence(&alias) {
            1 => format_ident!("{alias}", span = span),
            number => format_ident!("{alias}_{number}", span = span),
        };
        let start = wanted.path.is_absolute.then(|| quote!(::));
        let is_relative = path[0] == "self" || path[0] == "super";
        let is_fixed = start.is_some() || path[0] == "crate" || !wanted.is_open;
        if module.is_empty() || !is_relative && !is_fixed {
            self.add(
                &module,
                quote!(#[allow(unused_imports)] use #start #(#path)::* as #alias;),
            );
            return (module, quote!(#alias));
        }
        // A module of its own keeps a trait out of the user's scope, where it could change which
        // method rustc picks, and would make the user's own import look unused.
        if is_relative {
            path.retain(|segment| segment != "self");
            path.insert(0, ident("super", span));
        }
        let own = ident(self.fresh(), span);
        self.add(
            &module,
            quote!(#[allow(unused_imports)] mod #own { pub(super) use #start #(#path)::* as #alias; }),
        );
        (module, quote!(self::#own::#alias))
    }

    /// Fetches through `alias` in `module`, and makes the result available in the outermost module,
    /// which all others can see into.
    fn relay_to_root(
        &mut self,
        module: &[Name],
        alias: &TokenStream,
        root: &[Name],
    ) -> TokenStream {
        let relay = self.relay(module, std::slice::from_ref(alias));
        for depth in root.len()..module.len() {
            let child = ident(module[depth], Span::call_site());
            self.add(
                &module[..depth],
                quote!(#[allow(unused_imports)] pub(crate) use self::#child::#relay;),
            );
        }
        relay
    }

    fn relay(&mut self, module: &[Name], macros: &[TokenStream]) -> TokenStream {
        let name = self.fresh();
        self.call(module, macros, &Request::Relay { name }, &quote!({}));
        let name = format_ident!("{name}");
        quote!(#name)
    }

    fn finish(&mut self, group: &Group, mut macros: Vec<TokenStream>) {
        while macros.len() > BATCH {
            macros = macros
                .chunks(BATCH)
                .map(|batch| self.relay(&group.module, batch))
                .collect();
        }
        let keys = group
            .needs
            .iter()
            .map(|&need| self.plan.foreign[need as usize].path.key)
            .collect();
        let own = self.own;
        let needs_source = group.compiles && self.plan.cpu_modules.contains(&group.module);
        let source = needs_source.then_some(self.source);
        self.call(
            &group.module,
            &macros,
            &Request::Finish {
                keys,
                group: group.clone(),
            },
            &quote!({ #source } #own),
        );
    }

    /// Calls `macros` one through another, and then `link!` with `request`.
    fn call(
        &mut self,
        module: &[Name],
        macros: &[TokenStream],
        request: &Request,
        own: &TokenStream,
    ) {
        let (krate, request) = (self.krate, literal(request));
        let (mut next, mut arguments) = (
            quote!(#krate::__private::link),
            quote!({ #krate } #request #own),
        );
        for name in macros.iter().rev() {
            let scope = format_ident!("{}", self.fresh());
            (next, arguments) = (name.clone(), quote!(#scope { #next } { #arguments }));
        }
        self.add(module, quote!(#next! { #arguments }));
    }
}
