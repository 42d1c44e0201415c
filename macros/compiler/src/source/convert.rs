//! The contents of a node: its syntax tree, and the list within it.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use ferroshade_syntax::ast::{Item, ItemKind, Tag};
use ferroshade_syntax::convert::{Converter, Found, Surroundings, build};
use ferroshade_syntax::name::{Name, intern};
use ferroshade_syntax::{ast, pin, text};
use proc_macro2::TokenStream;

use super::{Crate, File, List, Node, Once, Site, leak, skim};

impl List {
    /// The list of the items in `file`, whose modules have their files in `folder`.
    pub(super) fn of_file(
        krate: &'static Crate,
        parent: Option<&'static Node>,
        file: &'static File,
        folder: PathBuf,
    ) -> &'static List {
        let beside = file.path.parent().unwrap_or(&folder).to_owned();
        let text = match file.text.starts_with("#!/") {
            true => file.text.trim_start_matches(|next| next != '\n'),
            false => file.text,
        };
        List::new(krate, parent, file, [folder, beside], text)
    }

    pub(super) fn new(
        krate: &'static Crate,
        parent: Option<&'static Node>,
        file: &'static File,
        folders: [PathBuf; 2],
        text: &'static str,
    ) -> &'static List {
        let list = leak(List {
            krate,
            parent,
            file,
            folders,
            mark: parent.and_then(Node::mark),
            pins: parent.is_some_and(|it| it.pins() && std::ptr::eq(it.within.file, file)),
            has_macro_use: false.into(),
            nodes: OnceLock::new(),
            index: Once::new(),
        });
        list.nodes.get_or_init(|| skim::nodes(list, text));
        list
    }
}

impl Node {
    pub(super) fn pins(&self) -> bool {
        self.within.pins || self.item.is_marked
    }

    /// The items of a module, the members of an impl or trait, or the expansion of a call, if
    /// they can be seen.
    pub fn inner(&'static self) -> Option<&'static List> {
        let List {
            krate,
            file,
            folders,
            ..
        } = self.within;
        let written = |folders| Some(List::new(krate, Some(self), file, folders, self.inside()));
        let inner = self.inner.get(|| match (self.item.tag, self.body) {
            (Tag::Call, _) => self.expansion(),
            (Tag::Mod, None) => self.module_file(),
            (Tag::Mod, Some(_)) => {
                let folder = self.path().unwrap_or(folders[0].join(self.item.name));
                written([folder.clone(), folder])
            }
            (Tag::Trait | Tag::TraitImpl | Tag::InherentImpl, _) => written(Default::default()),
            _ => None,
        });
        *inner?
    }

    /// Where its `#[path]` leads.
    fn path(&self) -> Option<PathBuf> {
        let path = syn::parse_str::<syn::LitStr>(self.attrs.path?).ok()?;
        Some(self.within.folders[1].join(path.value()))
    }

    fn module_file(&'static self) -> Option<&'static List> {
        let (krate, mut folder) = (
            self.within.krate,
            self.within.folders[0].join(self.item.name),
        );
        let file = match self.path() {
            Some(path) => {
                folder = path.parent()?.to_owned();
                krate.file(&path)?
            }
            None => (krate.file(&folder.with_extension("rs")))
                .or_else(|| krate.file(&folder.join("mod.rs")))?,
        };
        // rustc refuses a module that holds itself.
        let mut around = std::iter::successors(Some(self), |node| node.within.parent);
        around
            .nth(256)
            .is_none()
            .then(|| List::of_file(krate, Some(self), file, folder))
    }

    /// What it is converted to: the item, after the impls of its derives, or each of its imports.
    pub fn converted(&'static self) -> &'static [Item] {
        self.converted.get_or_init(|| {
            let converted = match self.attrs.refusal.filter(|_| !self.has_members()) {
                Some(_) if self.item.tag == Tag::Use => self.convert(),
                Some(message) => Err(message),
                None => self.convert(),
            };
            converted.unwrap_or_else(|message| {
                let Item {
                    name, span, vis, ..
                } = self.item;
                vec![build::refused(
                    build::ident(name, span),
                    vis,
                    Tag::RefusedValue,
                    message,
                )]
            })
        })
    }

    /// The contents of the item.
    pub fn kind(&'static self) -> &'static ast::ItemKind {
        static MODULE: ItemKind = ItemKind::Mod { items: Vec::new() };
        match self.item.tag {
            Tag::Mod => &MODULE,
            _ => self.converted().last().unwrap_or(&self.item).kind.get(),
        }
    }

    pub fn has_members(&self) -> bool {
        matches!(
            self.item.tag,
            Tag::Trait | Tag::TraitImpl | Tag::InherentImpl
        )
    }

    /// The tokens of `text`, which is a part of its own.
    pub(super) fn tokens(&self, text: &str) -> Result<TokenStream, String> {
        let tokens = text::lex(text, self.within.krate.edition, None)?;
        match self.pins() {
            true => pin::prepare(tokens, &[]).map_err(|error| error.to_string()),
            false => Ok(tokens),
        }
    }

    fn convert(&'static self) -> Result<Vec<Item>, Name> {
        let name = self.item.name;
        let fail = |cause| {
            intern(&format!(
                "a shader cannot read the source of `{name}`: {cause}"
            ))
        };
        let tokens = match (self.item.tag, self.body) {
            (Tag::Call, _) => return Err(self.why_unseen()),
            (_, Some(open)) if self.has_members() => {
                self.tokens(&format!("{}{{}}", &self.text[..open]))
            }
            _ if self.within.krate.name() == "glam"
                && self.within.file.path.ends_with("vec3a.rs") =>
            {
                self.tokens(&super::glam::without_padding(self.text))
            }
            _ => self.tokens(self.text),
        };
        let (config, start) = (self.within.krate.config(), self.item.extent.first);
        let mut converter = Converter::for_file(config, start, self.mark().is_some());
        converter.surroundings = Some(Box::new(Around::file(self)));
        let tokens = tokens.map_err(fail)?;
        let items = match self.within.written().parent.map(|parent| parent.item.tag) {
            Some(Tag::Mod) | None => syn::parse2(tokens).map(|item| converter.unit(item)),
            Some(tag) => converter.member_of(tag == Tag::Trait, tokens),
        };
        let mut items = items.map_err(|error| fail(error.to_string()))?;
        if self.within.krate.name() == "glam"
            && let Some(ItemKind::Adt { adt }) = items.last_mut().and_then(|it| it.kind.get_mut())
        {
            adt.intrinsic = super::glam::intrinsic(name, adt);
        }
        Ok(items)
    }
}

/// What the code at a [`Site`] sees of its crate.
pub struct Around {
    site: Site,
    /// The code is a macro's own tokens, so it is not converted on the large stack.
    is_own: bool,
}

impl Around {
    pub(super) fn file(node: &'static Node) -> Around {
        let site = Site { node, inner: None };
        Around {
            site,
            is_own: false,
        }
    }

    /// For the tokens that the macro at `site` was given.
    pub fn own(site: Site) -> Around {
        Around { site, is_own: true }
    }
}

impl Surroundings for Around {
    fn find_macro(&self, modules: &[Name], path: &[Name]) -> Found {
        if !self.is_own {
            return self.site.find_macro(&[], path);
        }
        match crate::stack::on_large_stack(|| self.site.find_macro(modules, path)) {
            Ok(Found::Rules(mut found)) if found.krate == self.site.node.within.krate.alias => {
                found.krate = "crate";
                Found::Rules(found)
            }
            found => found.unwrap_or(Found::Nothing),
        }
    }

    fn include(&self, path: &str) -> Result<Vec<u8>, String> {
        let List { krate, file, .. } = self.site.node.within;
        let path = file.path.parent().unwrap_or(Path::new("")).join(path);
        krate
            .read(&path)
            .ok_or_else(|| format!("names `{}`, which cannot be read", path.display()))
    }

    fn variable(&self, name: &str) -> Option<String> {
        self.site.node.within.krate.variable(name)
    }
}
