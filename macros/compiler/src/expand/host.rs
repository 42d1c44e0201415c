//! What the macro learns from the build around it, and what it leaves there.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{env, fs};

use ferroshade_syntax::ast::INSTANCE;
use ferroshade_syntax::name::{Name, intern};
use proc_macro2::{LineColumn, Span, TokenStream, TokenTree};
use quote::quote;

use super::instantiate;
use crate::link::{self, occurrence};
use crate::source::carried::Record;
use crate::source::{self, Crate, Place, Site, invocation, locked};
use crate::stack::on_large_stack;

/// The crate being built.
pub fn own_crate() -> &'static Crate {
    Crate::own(crate::resolve::find_macro)
}

/// The name under which the crate being built depends on `ferroshade`.
pub fn dependency_name() -> Name {
    // An editor has only the manifest.
    (own_crate().name_for_ferroshade())
        .or_else(name_in_manifest)
        .unwrap_or("ferroshade")
}

fn name_in_manifest() -> Option<Name> {
    let manifest =
        fs::read_to_string(Path::new(&env::var_os("CARGO_MANIFEST_DIR")?).join("Cargo.toml"))
            .ok()?;
    let mut table = "";
    for line in manifest.lines().map(str::trim) {
        table = line
            .strip_prefix('[')
            .and_then(|header| header.trim_end_matches(']').rsplit('.').next())
            .unwrap_or(table);
        if line.replace(' ', "").contains("package=\"ferroshade\"") {
            let key = line.split(['=', '.']).next()?.trim();
            return Some(intern(
                &if key == "package" { table } else { key }.replace('-', "_"),
            ));
        }
    }
    None
}

/// The file and line of the `#[shader]` that is being expanded.
pub fn call_site() -> (Name, u32) {
    let site = Span::call_site();
    (intern(&site.file()), site.start().line as u32)
}

/// Where a unit stands.
#[derive(Clone, Copy)]
pub struct Location {
    /// The [id of the unit](crate::unit::Unit::id).
    pub id: Name,
    pub place: Place,
}

impl Location {
    /// That of `item`, which is called `name`, and is being expanded for the first time.
    pub fn find(name: &str, item: &TokenStream) -> Result<Location, String> {
        let (site, krate) = (Span::call_site(), own_crate());
        let (file, LineColumn { line, column }) = (site.local_file(), site.start());
        let mut hasher = DefaultHasher::new();
        (site.file(), line, column, name).hash(&mut hasher);
        // The text matters only if a macro has written the item, and that is rare enough to ask twice.
        let find = |text: Option<Name>, before: u32| match &file {
            Some(file) if krate.has_root() => on_large_stack(|| {
                Place::find(krate, (file, line, column), (name, text), before as usize)
            }),
            _ => Ok(Some(Place::Nowhere)),
        };
        let before = occurrence(&hasher.finish().to_string());
        let found = match name == instantiate::UNIT && krate.has_root() {
            true => Some(place_of_instances(item)?),
            false => find(None, before)?,
        };
        let place = match found {
            Some(place) => place,
            None => {
                let text = intern(&item.to_string());
                find(
                    Some(text),
                    occurrence(&format!("{} {text}", hasher.finish())),
                )?
                .unwrap_or(Place::Nowhere)
            }
        };
        before.hash(&mut hasher);
        let id = match place {
            Place::At { site, .. } => site.id(),
            _ => intern(&format!("x{:016x}", hasher.finish())),
        };
        Ok(Location { id, place })
    }

    pub fn site(self) -> Option<Site> {
        match self.place {
            Place::At { site, .. } => Some(site),
            _ => None,
        }
    }

    /// Has rustc confirm the place, if that was told from the order of expansion.
    pub fn confirmation(self) -> TokenStream {
        let Place::At {
            site,
            is_one_of_several: true,
        } = self.place
        else {
            return TokenStream::new();
        };
        let modules: String = site
            .node
            .within
            .module_path()
            .iter()
            .map(|name| format!("::{name}"))
            .collect();
        let message = "this item's text stands in several modules, and Ferroshade took it for another of them; give each its own name or text";
        quote! {
            #[allow(clippy::all, clippy::pedantic)]
            const _: () = {
                let (mut own, mut taken) = (::core::module_path!().as_bytes(), #modules.as_bytes());
                while let ([own_rest @ .., a], [rest @ .., b]) = (own, taken) {
                    ::core::assert!(*a == *b, #message);
                    own = own_rest;
                    taken = rest;
                }
            };
        }
    }
}

/// The place of the call of `instantiate!` whose unit is `item`.
fn place_of_instances(item: &TokenStream) -> Result<Place, String> {
    let (mut last_words, mut name) = (BTreeMap::new(), String::new());
    let mut pending = vec![item.clone()];
    while let Some(tokens) = pending.pop() {
        for token in tokens {
            match &token {
                TokenTree::Group(group) => pending.push(group.stream()),
                TokenTree::Ident(word)
                    if let Some(own) = word.to_string().strip_prefix(INSTANCE) =>
                {
                    name = own.into();
                }
                _ => {}
            }
            if matches!(token, TokenTree::Ident(_) | TokenTree::Literal(_))
                && let Some(file) = token.span().local_file()
            {
                let LineColumn { line, column } = token.span().start();
                let last = last_words.entry(file).or_insert((line, column));
                *last = (line, column).max(*last);
            }
        }
    }
    let krate = own_crate();
    on_large_stack(|| Place::of_instances(krate, &last_words, &name))
}

/// Keeps `value` with the crate, for its later expansions and for the crates that depend on it.
pub fn keep(key: Name, value: Name) -> TokenStream {
    locked(&own_crate().linked).insert(key, value);
    match invocation::is_library() {
        true => link::carry(&Record::Linked { key, value }),
        false => TokenStream::new(),
    }
}

/// What one expansion has to add for the whole crate: its record, if that is not there yet, and a
/// use of each file that has been read and that Cargo would not watch.
pub fn bookkeeping() -> TokenStream {
    let is_due = invocation::is_library() && occurrence("the crate's record") == 0;
    let record = is_due
        .then(|| on_large_stack(|| own_crate().record()).ok())
        .flatten();
    let record = record.as_ref().map(link::carry);
    let files = source::unlisted_files()
        .into_iter()
        .map(|it| it.to_string_lossy().replace('\\', "/"));
    // Cargo takes what it has downloaded never to change.
    let files =
        files.filter(|it| !it.contains("/registry/src/") && !it.contains("/git/checkouts/"));
    quote!(#record #(const _: &[::core::primitive::u8] = ::core::include_bytes!(#files);)*)
}
