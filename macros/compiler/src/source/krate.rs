//! A crate: its root, its edition, its `cfg` options and its dependencies.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock};
use std::{env, fs};

use ferroshade_syntax::ast::CRATE;
use ferroshade_syntax::cfg::{self, Config, Options};
use ferroshade_syntax::name::{Map, Name, intern};
use ferroshade_syntax::text;

use super::carried::Record;
use super::{File, List, MacroFinder, cargo, files, invocation, leak, locked};

/// What a dependency that knows nothing of shaders is compiled for. It has no architecture of note,
/// so that crates take their portable paths.
#[rustfmt::skip]
const PORTABLE_TARGET: &[&str] = &[
    "panic=abort", "target_abi=", "target_arch=wgsl", "target_endian=little", "target_env=",
    "target_has_atomic=8", "target_has_atomic=16", "target_has_atomic=32", "target_has_atomic=ptr",
    "target_os=none", "target_vendor=unknown",
];

static CRATES: Mutex<Vec<&'static Crate>> = Mutex::new(Vec::new());

/// A crate of this build.
pub struct Crate {
    /// The name of its library's file, which no other crate of the build has.
    pub id: Name,
    /// What its macros write for `$crate`.
    pub alias: Name,
    pub kind: CrateKind,
    pub edition: u32,
    /// What [linking](crate::link) has found out in it.
    pub linked: Mutex<Map<Name, Name>>,
    pub(super) find_macro: MacroFinder,
    library: PathBuf,
    source: Source,
    options: Vec<String>,
    externs: Vec<(Name, Extern, OnceLock<&'static Crate>)>,
    predicates: Mutex<Map<Name, bool>>,
    root: OnceLock<&'static List>,
}

/// How a crate is known.
#[derive(Clone, Copy, PartialEq)]
pub enum CrateKind {
    /// It is being built.
    Own,
    /// It has marked items, so it follows the user's build.
    Marked,
    /// It is read as if it were compiled for the GPU.
    Portable,
    /// One of ours, which the compiler holds the source of.
    Ferroshade,
    Procedural,
    /// Its source cannot be had, for this reason.
    Unreadable(Name),
}

enum Extern {
    File(PathBuf),
    /// The [id](Crate::id) of a crate.
    Id(Name),
    Fingerprint(u64),
}

/// Where a crate's files are. The root is the first of any list.
enum Source {
    Own(Option<&'static Path>),
    Listed(cargo::DepInfo),
    Carried(Vec<(Name, Name)>),
}

impl Crate {
    fn new(library: &Path, kind: CrateKind, find_macro: MacroFinder) -> Crate {
        let id = intern(cargo::stem(library));
        Crate {
            id,
            alias: intern(&format!(
                "{CRATE}{}",
                id.replace(|it: char| !it.is_alphanumeric(), "_")
            )),
            kind,
            edition: 2024,
            linked: Mutex::default(),
            find_macro,
            library: library.into(),
            source: Source::Own(None),
            options: Vec::new(),
            externs: Vec::new(),
            predicates: Mutex::default(),
            root: OnceLock::new(),
        }
    }

    fn with_externs(mut self, externs: impl Iterator<Item = (Name, Extern)>) -> Crate {
        self.externs
            .extend(externs.map(|(name, it)| (name, it, OnceLock::new())));
        self
    }

    /// The crate being built.
    pub fn own(find_macro: MacroFinder) -> &'static Crate {
        static OWN: OnceLock<&'static Crate> = OnceLock::new();
        OWN.get_or_init(|| {
            let stem = || Some(invocation::root()?.file_stem()?.to_str()?.replace('-', "_"));
            let name = invocation::values("--crate-name")
                .pop()
                .map(str::to_owned)
                .or_else(stem);
            let file = format!(
                "lib{}{}.rlib",
                name.unwrap_or_default(),
                invocation::codegen("extra-filename").unwrap_or_default()
            );
            let folder = Path::new(invocation::values("--out-dir").pop().unwrap_or_default());
            let own = Crate {
                edition: invocation::edition().unwrap_or(2024),
                source: Source::Own(invocation::root()),
                options: invocation::options(),
                ..Crate::new(&folder.join(file), CrateKind::Own, find_macro)
            };
            let externs = invocation::externs().into_iter();
            let own = own.with_externs(externs.map(|(name, file)| (name, Extern::File(file))));
            *locked(&CRATES).push_mut(leak(own))
        })
    }

    /// The crate with this `id`, or with this [`alias`](Self::alias) if it has been opened.
    pub fn with_id(&self, id: &str) -> Option<&'static Crate> {
        let known = locked(&CRATES)
            .iter()
            .copied()
            .find(|it| it.id == id || it.alias == id);
        known.or_else(|| Some(self.open(&invocation::find_library(id)?)))
    }

    /// The name that it gives itself.
    pub fn name(&self) -> Name {
        self.id.split('-').next().unwrap_or_default()
    }

    /// Its dependency called `name`.
    pub fn dependency(&self, name: &str) -> Option<&'static Crate> {
        let (_, library, opened) = self.externs.iter().find(|known| known.0 == name)?;
        Some(opened.get_or_init(|| {
            let found = match library {
                Extern::File(file) => Some(self.open(file)),
                Extern::Id(id) => self.with_id(id),
                Extern::Fingerprint(number) => {
                    cargo::dependency(&self.library, name, *number).map(|it| self.open(&it))
                }
            };
            let kind = CrateKind::Unreadable("its library was not found");
            found.unwrap_or_else(|| leak(Crate::new(Path::new(name), kind, self.find_macro)))
        }))
    }

    /// The name of its dependency on Ferroshade.
    pub fn name_for_ferroshade(&self) -> Option<Name> {
        let is_ours = |id: &str| id.split('-').next() == Some("ferroshade");
        let found = self.externs.iter().find(|it| match &it.1 {
            Extern::File(file) => is_ours(cargo::stem(file)),
            Extern::Id(id) => is_ours(id),
            Extern::Fingerprint(_) => false,
        });
        Some(found?.0)
    }

    /// The name of its dependency on `other`, if that is a direct one.
    pub fn name_for(&self, other: &Crate) -> Option<Name> {
        let mut externs = self.externs.iter();
        Some(
            externs
                .find(|it| matches!(&it.1, Extern::File(file) if cargo::stem(file) == other.id))?
                .0,
        )
    }

    fn open(&self, library: &Path) -> &'static Crate {
        let known = locked(&CRATES)
            .iter()
            .copied()
            .find(|it| it.id == cargo::stem(library));
        known.unwrap_or_else(|| {
            let bare = |kind| Crate::new(library, kind, self.find_macro);
            let is_library = library
                .extension()
                .is_some_and(|it| it == "rlib" || it == "rmeta");
            let opened = match cargo::stem(library).split('-').next() {
                Some("ferroshade" | "ferroshade_std") => bare(CrateKind::Ferroshade),
                _ if !is_library => bare(CrateKind::Procedural),
                _ => (bare(CrateKind::Portable).read_library())
                    .unwrap_or_else(|why| bare(CrateKind::Unreadable(why))),
            };
            *locked(&CRATES).push_mut(leak(opened))
        })
    }

    fn read_library(mut self) -> Result<Crate, Name> {
        let is_cargos = cargo::is_cargos(&self.library);
        let smaller = is_cargos.then(|| fs::read(self.library.with_extension("rmeta")).ok());
        let bytes = smaller.flatten().or_else(|| fs::read(&self.library).ok());
        for record in Record::all(&bytes.unwrap_or_default()) {
            match record {
                Record::Linked { key, value } => drop(locked(&self.linked).insert(key, value)),
                Record::Crate {
                    edition,
                    options,
                    externs,
                    files,
                } => {
                    (self.kind, self.edition) = (CrateKind::Marked, edition);
                    self.options = options.into_iter().map(str::to_owned).collect();
                    self.source = Source::Carried(files);
                    self = self
                        .with_externs(externs.into_iter().map(|(name, id)| (name, Extern::Id(id))));
                }
            }
        }
        if matches!(&self.source, Source::Carried(files) if !files.is_empty()) {
            return Ok(self);
        }
        let listed = cargo::dep_info(&self.library)
            .filter(|it| it.files.first().is_some_and(|root| root.is_file()));
        if self.kind == CrateKind::Marked {
            self.source = listed.map_or(self.source, Source::Listed);
            return Ok(self);
        }
        let listed = listed.filter(|_| is_cargos).ok_or("Cargo did not build it here; mark an item of it with `#[shader]`, which makes it carry its source")?;
        let built = cargo::fingerprint(&self.library).ok_or(
            "this version of Cargo does not record its features where Ferroshade looks for them",
        )?;
        self.edition =
            cargo::edition(&listed.files[0]).ok_or("its manifest does not show its edition")?;
        let asserts = invocation::options()
            .into_iter()
            .filter(|option| option == "debug_assertions");
        (self.source, self.options) = (
            Source::Listed(listed),
            built.options.into_iter().chain(asserts).collect(),
        );
        let externs = built.dependencies.into_iter();
        Ok(self.with_externs(
            externs.map(|(name, number)| (intern(&name), Extern::Fingerprint(number))),
        ))
    }

    /// What the crates that depend on this one, which is being built, need to know of it.
    pub fn record(&'static self) -> Record {
        let id = |known: &(Name, Extern, _)| match &known.1 {
            Extern::File(file) => Some((known.0, intern(cargo::stem(file)))),
            _ => None,
        };
        let files = self
            .all_files()
            .into_iter()
            .filter(|_| !cargo::is_cargos(&self.library));
        Record::Crate {
            edition: self.edition,
            options: self.options.iter().map(|option| intern(option)).collect(),
            externs: self.externs.iter().filter_map(id).collect(),
            files: files
                .map(|file| (intern(&file.path.to_string_lossy()), file.text))
                .collect(),
        }
    }

    fn root_path(&self) -> Option<&Path> {
        match &self.source {
            Source::Own(root) => *root,
            Source::Listed(listed) => listed.files.first().map(PathBuf::as_path),
            Source::Carried(files) => files.first().map(|file| Path::new(file.0)),
        }
    }

    /// Whether any file shows its items.
    pub fn has_root(&self) -> bool {
        self.root_path().is_some()
    }

    pub fn root(&'static self) -> &'static List {
        self.root.get_or_init(|| {
            let path = self.root_path().unwrap_or(Path::new(""));
            let file = self
                .file(path)
                .unwrap_or_else(|| File::new(path.into(), "", None));
            List::of_file(self, None, file, path.parent().unwrap_or(path).into())
        })
    }

    pub(super) fn read(&self, path: &Path) -> Option<Vec<u8>> {
        if let Source::Carried(files) = &self.source
            && let Some(file) = files.iter().find(|file| Path::new(file.0) == path)
        {
            return Some(file.1.into());
        }
        let bytes = fs::read(path).ok()?;
        if matches!(&self.source, Source::Listed(listed) if !listed.files.iter().any(|it| it.as_os_str() == path))
        {
            files::note_unlisted(path);
        }
        Some(bytes)
    }

    pub(super) fn file(&self, path: &Path) -> Option<&'static File> {
        let text = text::as_read(String::from_utf8(self.read(path)?).ok()?);
        Some(File::new(path.into(), text.leak(), None))
    }

    /// What `env!` gave for `name` when it was built.
    pub(super) fn variable(&self, name: &str) -> Option<String> {
        match &self.source {
            Source::Own(_) => env::var(name).ok(),
            Source::Listed(listed) => {
                Some(listed.variables.iter().find(|it| it.0 == name)?.1.clone())
            }
            Source::Carried(_) => None,
        }
    }

    pub(super) fn config(&'static self) -> Config {
        Config {
            options: Some(self),
            edition: Some(self.edition),
            ..Config::default()
        }
    }

    /// Whether the `cfg` predicate with this text holds.
    pub(super) fn holds(&self, predicate: &'static str) -> bool {
        let evaluate = || cfg::evaluate(text::lex(predicate, 2024, None).unwrap_or_default(), self);
        *locked(&self.predicates)
            .entry(predicate)
            .or_insert_with(evaluate)
    }
}

impl Options for Crate {
    fn has(&self, name: &str, value: Option<&str>) -> bool {
        let option = value.map_or(name.into(), |value| format!("{name}={value}"));
        let is_targets =
            name.starts_with("target_") || matches!(name, "unix" | "windows" | "panic");
        match self.kind {
            _ if !is_targets => self.options.contains(&option),
            // Crates pick other algorithms by this, which give other values than the CPU's.
            CrateKind::Portable if name != "target_pointer_width" => {
                PORTABLE_TARGET.contains(&&*option)
            }
            _ => match invocation::target_options() {
                Ok(options) => options.contains(&option),
                // No caller could go on without the answer. This becomes an error like any other.
                Err(cause) => crate::stack::give_up(format!(
                    "`cfg({name})` cannot be evaluated, since `rustc --print cfg` failed: {cause}"
                )),
            },
        }
    }
}
