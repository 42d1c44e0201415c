//! The items of the module, in the order of the file.

use std::cell::{Cell, RefCell};

use naga::proc::Layouter;
use naga::valid::ModuleInfo;
use naga::{FastHashMap, FastHashSet, Handle, Module, Span, Type, TypeInner};

use crate::body::Body;
use crate::outline::{Declaration, Outline, Token};
use crate::parse::PROBE;
use crate::types::Field;
use crate::usage::{self, Usages};
use crate::walk::Expr;
use crate::{Mistake, Purpose, names};

/// A file that is being written as Rust.
pub struct Unit<'a> {
    pub text: &'a str,
    pub outline: &'a Outline<'a>,
    pub module: &'a Module,
    pub info: &'a ModuleInfo,
    pub purpose: Purpose,
    pub usages: Usages,
    pub layouts: Layouter,
    /// The names that the file declares at module scope.
    pub declared: FastHashSet<&'a str>,
    /// The type and the value of each constant, in Rust.
    pub constants: FastHashMap<&'a str, [String; 2]>,
    /// The comments on each variable and override, which go to the parameters of entry points.
    pub comments: FastHashMap<&'a str, Vec<String>>,
    /// The names that the current function has given to variables so far.
    pub variables: RefCell<FastHashSet<String>>,
    krate: &'a str,
    /// What is imported from `ferroshade`.
    imports: RefCell<Vec<&'static str>>,
    lints: RefCell<Vec<&'static str>>,
    /// How many of the outline's notes have been written.
    written_notes: Cell<usize>,
    /// The byte of the text that is being written.
    at: Cell<usize>,
    mistake: RefCell<Option<Mistake>>,
}

fn add_once(list: &RefCell<Vec<&'static str>>, word: &'static str) {
    let mut list = list.borrow_mut();
    if !list.contains(&word) {
        list.push(word);
    }
}

/// `lines`, one level further in.
pub fn indented(mut lines: Vec<String>) -> Vec<String> {
    for line in &mut lines {
        if !line.is_empty() {
            line.insert_str(0, "    ");
        }
    }
    lines
}

impl<'a> Unit<'a> {
    pub fn new(
        text: &'a str,
        outline: &'a Outline<'a>,
        (module, info): (&'a Module, &'a ModuleInfo),
        krate: &'a str,
        purpose: Purpose,
    ) -> Unit<'a> {
        let mut layouts = Layouter::default();
        // The validator has done the same, and would have reported an error.
        let _ = layouts.update(module.to_ctx());
        Unit {
            text,
            outline,
            module,
            info,
            purpose,
            usages: Usages::of(module, info),
            layouts,
            declared: outline.declarations.iter().map(|it| it.name.text).collect(),
            constants: FastHashMap::default(),
            comments: FastHashMap::default(),
            variables: RefCell::default(),
            krate,
            imports: RefCell::default(),
            lints: RefCell::default(),
            written_notes: Cell::new(0),
            at: Cell::new(0),
            mistake: RefCell::default(),
        }
    }

    /// The items, and the lints that their names offend.
    pub fn write(mut self) -> Result<(String, Vec<&'static str>), Mistake> {
        self.collect_constants();
        let mut lines: Vec<String> = Vec::new();
        for declaration in &self.outline.declarations {
            let (keyword, name) = (declaration.keyword, declaration.name.text);
            self.at.set(declaration.name.at);
            let mut notes = self.notes(declaration.start());
            let item = self.item(declaration);
            if !item.is_empty() {
                // What is left within it would seem to describe the next item.
                notes.extend(
                    self.notes(declaration.end() - 1)
                        .into_iter()
                        .filter(|it| !it.is_empty()),
                );
            }
            if item.is_empty() && matches!(keyword, "var" | "override") {
                let first = notes.iter().rposition(String::is_empty);
                let own = notes.split_off(first.map_or(0, |blank| blank + 1));
                self.comments.insert(name, own);
            }
            let is_long = item.len() > 1;
            lines.extend(is_long.then(String::new));
            lines.extend(notes.into_iter().chain(item));
            lines.extend(is_long.then(String::new));
        }
        lines.extend(self.notes(self.text.len()));
        let imports = self.imports.take().into_iter();
        let mut all = Vec::from_iter(imports.map(|it| format!("use {}::{it};", self.krate)));
        all.push(String::new());
        all.extend(lines);
        all.dedup_by(|a, b| a.is_empty() && b.is_empty());
        let (items, lints) = (all.join("\n").trim().to_owned(), self.lints.take());
        self.mistake.take().map_or(Ok((items, lints)), Err)
    }

    fn collect_constants(&mut self) {
        let module = self.module;
        let mut all: Vec<(&Option<String>, Handle<Type>, Expr)> = Vec::new();
        for (_, constant) in module.constants.iter() {
            all.push((&constant.name, constant.ty, constant.init));
        }
        for (handle, global) in module.global_variables.iter() {
            if let Some(value) = global.init
                && usage::is_constant(module, &self.usages, handle)
            {
                all.push((&global.name, global.ty, value));
            }
        }
        for (name, ty, value) in all {
            let name = name.as_deref().unwrap_or_default();
            let name = name.strip_prefix(PROBE).unwrap_or(name);
            let declaration = self.outline.find(name);
            self.at.set(declaration.map_or(0, |it| it.name.at));
            let constant = [self.ty(ty), Body::global(self, value, true)];
            self.constants.insert(name, constant);
        }
    }

    fn item(&self, declaration: &Declaration<'a>) -> Vec<String> {
        let (module, wanted) = (self.module, declaration.name.text);
        let is_it = |name: &Option<String>| name.as_deref() == Some(wanted);
        let ty = || Some(module.types.iter().find(|it| is_it(&it.1.name))?.0);
        self.variables.borrow_mut().clear();
        let lines = match declaration.keyword {
            "const" | "var" => self.constants.get(wanted).map(|[ty, value]| {
                let name = self.declare("const", wanted);
                vec![format!("pub const {name}: {ty} = {value};")]
            }),
            "struct" => ty().map(|ty| self.structure(declaration, ty)),
            "alias" => {
                let target = match &declaration.tokens[..] {
                    [_, _, _, only, _] if self.declared.contains(only.text) => {
                        Some(names::ident(only.text))
                    }
                    _ => ty()
                        .filter(|&ty| self.inner(ty).pointer_space().is_none())
                        .map(|ty| self.ty(ty)),
                };
                let name = self.declare("struct", wanted);
                target.map(|target| vec![format!("pub type {name} = {target};")])
            }
            "fn" => match module.functions.iter().find(|it| is_it(&it.1.name)) {
                Some((handle, _)) => Some(Body::helper(self, handle)),
                None => (module.entry_points.iter())
                    .position(|entry| entry.name == wanted)
                    .map(|position| self.entry_point(position)),
            },
            _ => None,
        };
        lines.unwrap_or_default()
    }

    fn structure(&self, declaration: &Declaration, ty: Handle<Type>) -> Vec<String> {
        let is_sized = !self.inner(ty).is_dynamically_sized(&self.module.types);
        let derives = [
            ("clone", "Clone", is_sized),
            ("marker", "Copy", is_sized && !self.has_atomics(ty)),
            ("fmt", "Debug", true),
            ("default", "Default", self.has_default(ty)),
            ("cmp", "PartialEq", true),
        ];
        let mut names = Vec::new();
        for (module, name, is_wanted) in derives {
            // A marked item is also a macro of its name.
            names.extend(is_wanted.then(|| match self.declared.contains(name) {
                true => format!("::core::{module}::{name}"),
                false => name.into(),
            }));
        }
        let (fields, mut lines) = (self.fields(ty), Vec::new());
        let mut starts = declaration.tokens.windows(2).filter(|it| it[1].text == ":");
        for field in &fields {
            match field {
                Field::Padding([name, ty, _]) => lines.push(format!("pub {name}: {ty},")),
                Field::Member(_, member) => {
                    self.at.set(starts.next().map_or(0, |pair| pair[0].at));
                    let notes = self.notes(self.at.get()).into_iter();
                    lines.extend(notes.filter(|note| !note.is_empty()));
                    if let Some(binding) = &member.binding {
                        if fields.iter().any(|it| matches!(it, Field::Padding(_))) {
                            self.refuse("a struct that passes between stages cannot have `@size` or `@align` in Rust; remove them, or use a second struct for buffers");
                        }
                        lines.extend(self.io_attributes(binding));
                    }
                    let name = member.name.as_deref().unwrap_or_default();
                    self.check_case("let", name);
                    let (name, ty) = (names::field(name), self.ty(member.ty));
                    lines.push(format!("pub {name}: {ty},"));
                }
            }
        }
        let name = self.declare("struct", declaration.name.text);
        let head = vec![
            format!("#[derive({})]", names.join(", ")),
            format!("pub struct {name} {{"),
        ];
        let mut all = [head, indented(lines), vec!["}".into()]].concat();
        if is_sized && !self.has_atomics(ty) && !self.has_default(ty) {
            let zero = Body::zero_of(self, ty);
            let default = if self.declared.contains("Default") {
                "::core::default::"
            } else {
                ""
            };
            let text = format!(
                "\nimpl {default}Default for {name} {{\n    fn default() -> Self {{\n        {zero}\n    }}\n}}"
            );
            all.extend(text.lines().map(str::to_owned));
        }
        all
    }

    /// The Rust name of what is declared with this keyword of Rust's.
    pub fn declare(&self, keyword: &str, name: &str) -> String {
        self.check_case(keyword, name);
        names::ident(name)
    }

    pub fn check_case(&self, keyword: &str, name: &str) {
        if let Some(lint) = names::lint(keyword, name) {
            add_once(&self.lints, lint);
        }
    }

    /// The path to an item of the prelude. It is only the name, unless one of the WGSL's hides that.
    pub fn prelude(&self, name: &str) -> String {
        if self.declared.contains(name) || self.variables.borrow().contains(name) {
            return format!("{}::prelude::{name}", self.krate);
        }
        add_once(&self.imports, "prelude::*");
        name.into()
    }

    /// The path to a function of `ferroshade::wgsl`.
    pub fn helper(&self, name: &str) -> String {
        if self.declared.contains("wgsl") {
            return format!("{}::wgsl::{name}", self.krate);
        }
        add_once(&self.imports, "wgsl");
        format!("wgsl::{name}")
    }

    /// The comments and blank lines that are yet to be written, up to the end of the line of byte `at`.
    pub fn notes(&self, at: usize) -> Vec<String> {
        let mut lines = Vec::new();
        if self.purpose == Purpose::Import {
            return lines;
        }
        let rest = self.text.get(at..).unwrap_or_default();
        let end = at + rest.find('\n').unwrap_or(rest.len());
        while let Some(note) = self.outline.notes.get(self.written_notes.get())
            && note.at < end
        {
            self.written_notes.update(|count| count + 1);
            let is_block = note.text.starts_with("/*");
            let text = match is_block {
                true => note.text.trim_matches(['/', '*']).trim(),
                false => note.text.trim_start_matches(['/', '!']),
            };
            for line in text.split('\n') {
                // `///` would be a doc comment, which Rust allows in few places and runs as a test.
                lines.push(match is_block {
                    _ if note.text.is_empty() => String::new(),
                    true => format!("// {}", line.trim_start_matches([' ', '\t', '*'])),
                    false => format!("//{line}"),
                });
            }
        }
        lines.iter().map(|line| line.trim_end().into()).collect()
    }

    /// The comments from byte `at` to a closing brace, if nothing else is on the way.
    pub fn last_notes(&self, mut at: usize) -> Vec<String> {
        let mut notes = self.outline.notes[self.written_notes.get()..].iter();
        loop {
            let rest = self.text.get(at..).unwrap_or_default();
            let rest = rest.trim_start_matches([' ', '\t', '\n', ';']);
            at = self.text.len() - rest.len();
            if rest.starts_with('}') {
                let notes = self.notes(at).into_iter();
                return notes.filter(|note| !note.is_empty()).collect();
            }
            let is_past = |note: &&Token| note.at >= at && !note.text.is_empty();
            match notes.find(is_past).filter(|note| note.at == at) {
                Some(note) => at += note.text.len(),
                None => return Vec::new(),
            }
        }
    }

    /// Notes that `span` is being written, for the sake of errors.
    pub fn go_to(&self, span: Span) {
        if let Some(range) = span.to_range() {
            self.at.set(range.start);
        }
    }

    /// Refuses what is being written, and gives a text to go on with.
    pub fn refuse(&self, message: &str) -> String {
        let mut first = self.mistake.borrow_mut();
        first.get_or_insert(Mistake::new(self.at.get(), message));
        "_".into()
    }

    pub fn unsupported(&self, what: &str) -> String {
        self.refuse(&format!(
            "Ferroshade has nothing for {what}; move the code that needs this to a file that you give to wgpu"
        ))
    }

    /// The type of a parameter that is a texture, a sampler or a module-scope variable.
    pub fn reference(&self, ty: Handle<Type>, is_mutable: bool, is_nearest: bool) -> String {
        match self.inner(ty) {
            TypeInner::Sampler { comparison: false } if is_nearest => {
                format!("&{}", self.prelude("SamplerNonFiltering"))
            }
            _ => format!("&{}{}", if is_mutable { "mut " } else { "" }, self.ty(ty)),
        }
    }
}
