//! Finds where each item of some text starts and ends, and what it is called.

use std::sync::OnceLock;
use std::sync::atomic::Ordering;

use ferroshade_syntax::ast::{Ident, ItemKind, Span, Tag, Vis};
use ferroshade_syntax::convert::{self, build};
use ferroshade_syntax::marks;
use ferroshade_syntax::name::Name;

use super::words::{Cursor, inside, is_word, plain};
use super::{List, Node, Once};

/// What the attributes and keywords of an item say, with `cfg_attr` applied.
#[derive(Default)]
pub struct Attrs {
    is_absent: bool,
    is_cpu_only: bool,
    /// Why a shader cannot use the item, as far as that shows without parsing it.
    pub refusal: Option<Name>,
    /// The attribute macro that it stands under.
    pub under: Option<Name>,
    pub is_marked: bool,
    /// An attribute of ours that stands above `#[shader]`.
    pub misplaced: Option<Name>,
    /// The `derive(..)`s above `#[shader]`, which that macro is not shown.
    pub derives_above: Vec<Name>,
    /// Whether it has a derive of another crate's, which may write more items.
    pub has_unknown_derive: bool,
    pub has_macro_use: bool,
    pub has_macro_export: bool,
    pub has_local_inner: bool,
    pub is_extern_crate: bool,
    /// The literal of its `#[path]`.
    pub path: Option<Name>,
}

impl Attrs {
    /// Takes in the `text` between the brackets of an attribute.
    fn add(&mut self, text: &'static str, list: &List) {
        let mut cursor = Cursor::new(text);
        if matches!(
            cursor.clone().token(),
            "inline" | "must_use" | "doc" | "allow" | ""
        ) {
            return;
        }
        let path = cursor.path();
        match path[..] {
            ["cfg"] => self.is_absent |= !list.krate.holds(inside(cursor.tree())),
            ["cfg_attr"] => {
                let parts = Cursor::new(inside(cursor.tree())).split_commas();
                if list.krate.holds(parts[0]) {
                    parts[1..].iter().for_each(|part| self.add(part, list));
                }
            }
            ["derive"] => {
                let names = Cursor::new(inside(cursor.tree())).split_commas();
                let mut names = names
                    .into_iter()
                    .filter_map(|it| Cursor::new(it).path().pop());
                self.has_unknown_derive |=
                    names.any(|it| !it.is_empty() && !convert::DERIVES.contains(&it));
                self.derives_above.extend((!self.is_marked).then_some(text));
            }
            ["path"] if cursor.eat("=") => self.path = Some(cursor.token()),
            ["macro_use"] => self.has_macro_use = true,
            ["macro_export"] => {
                (self.has_macro_export, self.has_local_inner) = (true, cursor.peek() == b'(');
            }
            ["cpu_only"] => self.is_cpu_only = true,
            [.., "shader"] => self.is_marked = self.under.is_none() && list.mark.is_none(),
            [name] if marks::NAMES.contains(&name) && !self.is_marked => {
                self.misplaced = Some(name)
            }
            // After a derive it is most likely one of that derive's own.
            _ if self.is_marked || list.mark.is_some() || self.has_unknown_derive => {}
            [.., name] if !marks::is_inert(&path) => self.under = self.under.or(Some(name)),
            _ => {}
        }
    }
}

/// The items in `text`, which is a part of the file of `list`.
pub fn nodes(list: &'static List, text: &'static str) -> Vec<Node> {
    let (mut cursor, mut nodes) = (Cursor::new(text), Vec::new());
    while cursor.peek() != 0 {
        let (mut start, mut attrs) = (cursor.at, Attrs::default());
        while cursor.eat("#") {
            if !cursor.eat("!") {
                attrs.add(inside(cursor.tree()), list);
                continue;
            }
            let attribute = inside(cursor.tree());
            if Cursor::new(attribute).eat("cfg") {
                attrs.add(attribute, list);
            }
            if Cursor::new(attribute).eat("macro_use") {
                list.has_macro_use.store(true, Ordering::Relaxed);
            }
            if attrs.is_absent {
                return nodes;
            }
            cursor.peek();
            start = cursor.at;
        }
        let vis = visibility(&mut cursor);
        cursor.has_met_impl = false;
        if let Some(outline) = outline(&mut cursor, &mut attrs).filter(|_| !attrs.is_absent) {
            let text = &text[start..cursor.at];
            nodes.push(node(list, nodes.len(), text, vis, outline, attrs, &cursor));
        }
    }
    nodes
}

/// What an item's keywords and brackets show.
struct Outline {
    tag: Tag,
    /// As a part of the text, if it has a name.
    name: &'static str,
    keyword: &'static str,
    body: Option<&'static str>,
}

fn node(
    within: &'static List,
    position: usize,
    text: &'static str,
    vis: Vis,
    Outline {
        tag,
        name,
        keyword,
        body,
    }: Outline,
    mut attrs: Attrs,
    cursor: &Cursor,
) -> Node {
    let offset = |part: &str| part.as_ptr().addr() - text.as_ptr().addr();
    let first = within.file.position_of(text);
    let at = first + offset(if name.is_empty() { keyword } else { name }) as u32;
    let ident = Ident {
        name: plain(name),
        hygiene: 0,
        span: Span::at(at),
    };
    if let Some(owner) = within.written().parent.filter(|it| it.item.tag != Tag::Mod) {
        attrs.is_cpu_only |= owner.attrs.is_cpu_only;
        attrs.under = attrs.under.or(owner.attrs.under);
    }
    if attrs.is_cpu_only {
        attrs.refusal = Some(convert::cpu_only(ident.name));
    } else if let Some(attribute) = attrs.under {
        attrs.refusal = Some(convert::under_macro(ident.name, attribute));
    }
    let tag = match tag {
        _ if attrs.refusal.is_none() => tag,
        Tag::Fn | Tag::Const => Tag::RefusedValue,
        Tag::Struct | Tag::TupleStruct | Tag::Enum | Tag::Trait | Tag::Mod => Tag::RefusedType,
        Tag::Alias
            if within
                .written()
                .parent
                .is_none_or(|it| it.item.tag == Tag::Mod) =>
        {
            Tag::RefusedType
        }
        other => other,
    };
    let mut item = build::item(ident, vis, tag, ItemKind::Refused { message: "" });
    item.extent = Span {
        first,
        last: first + text.len() as u32 - 1,
    };
    item.is_marked = attrs.is_marked;
    item.has_inner_impls =
        !matches!(tag, Tag::Mod | Tag::Macro) && cursor.has_met_impl || ident.name == "_";
    Node {
        item,
        within,
        position,
        text,
        keyword: offset(keyword),
        body: body.map(offset),
        attrs,
        converted: OnceLock::new(),
        inner: Once::new(),
        words: OnceLock::new(),
        reach: Once::new(),
    }
}

fn visibility(cursor: &mut Cursor) -> Vis {
    if !cursor.eat("pub") {
        return Vis::Private;
    }
    if cursor.peek() != b'(' {
        return Vis::Public;
    }
    let mut scope = Cursor::new(inside(cursor.tree()));
    scope.eat("in");
    convert::restricted(&scope.path())
}

/// Takes the rest of an item. Gives `None` for one that declares nothing of use.
fn outline(cursor: &mut Cursor, attrs: &mut Attrs) -> Option<Outline> {
    let (mut start, mut keyword) = (*cursor, cursor.tree());
    while is_qualifier(keyword, cursor) {
        if keyword == "async" {
            attrs.refusal = Some(convert::ASYNC);
        }
        (start, keyword) = (*cursor, cursor.tree());
    }
    let tag = match keyword {
        "impl" => return Some(impl_outline(cursor, keyword)),
        "fn" => Tag::Fn,
        "use" => Tag::Use,
        "crate" if cursor.peek() != b':' => Tag::Use,
        "const" | "static" => Tag::Const,
        "struct" => Tag::Struct,
        "enum" => Tag::Enum,
        "type" => Tag::Alias,
        "trait" => Tag::Trait,
        "mod" => Tag::Mod,
        _ if plain(keyword) == "union" && is_word(cursor.clone().token()) => {
            attrs.refusal = Some(convert::UNION);
            Tag::Struct
        }
        "macro_rules" if cursor.eat("!") => Tag::Macro,
        _ if is_word(keyword) || keyword == ":" => {
            *cursor = start;
            cursor.path();
            cursor.eat("!").then_some(Tag::Call)?
        }
        _ => return None,
    };
    attrs.is_extern_crate = keyword == "crate" && tag == Tag::Use;
    if keyword == "static" && cursor.eat("mut") {
        attrs.refusal = Some(convert::MUTABLE_STATIC);
    }
    let name = match tag {
        Tag::Call => "",
        Tag::Use if !attrs.is_extern_crate => "",
        _ => cursor.token(),
    };
    let body = match tag {
        Tag::Call | Tag::Macro => (Some(cursor.tree()), cursor.eat(";")).0,
        Tag::Use | Tag::Const | Tag::Alias => {
            while !matches!(cursor.tree(), ";" | "") {}
            None
        }
        _ => body(cursor, |_, _| {}),
    };
    let tag = match tag {
        Tag::Struct if body.is_none() => Tag::TupleStruct,
        other => other,
    };
    Some(Outline {
        tag,
        name,
        keyword,
        body,
    })
}

/// Whether `word`, which `after` follows, stands before the keyword of an item.
fn is_qualifier(word: &str, after: &Cursor) -> bool {
    let next = || { *after }.token();
    match word {
        "const" => matches!(next(), "fn" | "unsafe" | "async" | "extern"),
        "unsafe" | "extern" => true,
        "async" | "safe" | "default" | "auto" => is_word(next()),
        _ => word.as_bytes().first() == Some(&b'"'),
    }
}

/// Takes a header, showing `visit` each token with how many `<` are open, and then gives the body.
fn body(cursor: &mut Cursor, mut visit: impl FnMut(&'static str, u32)) -> Option<&'static str> {
    let (mut angles, mut before) = (0u32, 0);
    loop {
        let (first, token) = (cursor.peek(), cursor.tree());
        match first {
            0 | b';' => return None,
            b'{' if angles == 0 => return Some(token),
            b'<' => angles += 1,
            b'>' if before != b'-' => angles = angles.saturating_sub(1),
            _ => visit(token, angles),
        }
        before = first;
    }
}

/// An impl is called by the last name in its trait's path, or else in its type's.
fn impl_outline(cursor: &mut Cursor, keyword: &'static str) -> Outline {
    let (mut name, mut tag, mut is_named) = ("", Tag::InherentImpl, false);
    let body = body(cursor, |token, angles| match token {
        _ if is_named || angles > 0 => {}
        "for" if !name.is_empty() => (tag, is_named) = (Tag::TraitImpl, true),
        "where" => is_named = true,
        _ if is_word(token) => name = token,
        _ => {}
    });
    Outline {
        tag,
        name,
        keyword,
        body,
    }
}
