//! Has Cargo check the running program, just as that was built.
//!
//! Any other features or profile would give other shaders. The check shares the target folder, where it
//! finds the macro built, and it replaces nothing that a build needs.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use miniserde::{Deserialize, json};

use crate::Error;

/// How the running program was built.
pub(super) struct Build {
    /// The folder of its package.
    folder: PathBuf,
    arguments: Vec<String>,
    /// Its source files, as far as Cargo has listed them beside it.
    pub sources: HashSet<PathBuf>,
}

/// What a check found.
#[derive(Default)]
pub(super) struct Checked {
    /// rustc's errors, as it words them.
    pub errors: String,
    pub sources: HashSet<PathBuf>,
    /// The file of shaders of each crate that is not from a registry or from git, and its contents.
    pub crates: Vec<(PathBuf, Vec<u8>)>,
}

/// What Cargo says of a crate: that it is built, or what rustc has found in it.
#[derive(Deserialize)]
struct Message {
    package_id: String,
    manifest_path: String,
    target: Target,
    filenames: Option<Vec<String>>,
    message: Option<Diagnostic>,
}

#[derive(Deserialize)]
struct Target {
    src_path: String,
}

#[derive(Deserialize)]
struct Diagnostic {
    level: String,
    rendered: Option<String>,
}

#[derive(Deserialize)]
struct Fingerprint {
    /// A list in JSON.
    features: String,
}

/// The kinds of target by the names of their fingerprints, each with the flags that select one.
const KINDS: [(&str, &[&str]); 7] = [
    ("bin", &["--bin"]),
    ("example", &["--example"]),
    ("test-integration-test", &["--test"]),
    ("test-bench", &["--bench"]),
    ("test-bin", &["--profile=test", "--bin"]),
    ("test-example", &["--profile=test", "--example"]),
    ("test-lib", &["--profile=test", "--lib"]),
];

impl Build {
    pub fn find() -> Result<Self, Error> {
        let program = env::current_exe().unwrap_or_default();
        Self::of(&program).ok_or_else(|| {
            Error::invalid(format!(
                "shaders can be reloaded only in a program that Cargo has built from sources that are still there, and `{}` is not in such a target folder; start it with `cargo run`",
                program.display()
            ))
        })
    }

    fn of(program: &Path) -> Option<Self> {
        let mut folders = program.ancestors().skip(1).take(2);
        let profile = folders.find(|it| it.join(".fingerprint").is_dir())?;
        let (package, flags, name, features) = fingerprint(program, profile)?;
        let mut arguments = vec![
            format!("--package={package}"),
            "--no-default-features".into(),
            format!("--features={features}"),
        ];
        arguments.extend(flags.iter().map(|&flag| flag.into()));
        arguments.extend((!flags.contains(&"--lib")).then_some(name));
        let (profile_name, mut target) = (profile.file_name()?.to_str()?, profile.parent()?);
        if profile_name != "debug" && !flags.contains(&"--profile=test") {
            arguments.push(format!("--profile={profile_name}"));
        }
        if target.parent()?.join(".rustc_info.json").is_file()
            && !target.join(".rustc_info.json").is_file()
        {
            arguments.push(format!("--target={}", target.file_name()?.to_str()?));
            target = target.parent()?;
        }
        arguments.push(format!("--target-dir={}", target.to_str()?));
        let given = env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from);
        let given = given.filter(|_| env::var("CARGO_PKG_NAME").is_ok_and(|it| it == package));
        let sources = sources(
            &program.with_extension("d"),
            given.as_deref().unwrap_or(target),
        );
        let mut around = sources.iter().flat_map(|file| file.ancestors());
        let folder = given.or_else(|| {
            around
                .find(|it| is_package(it, &package))
                .map(Path::to_owned)
        })?;
        Some(Self {
            folder,
            arguments,
            sources,
        })
    }

    pub fn check(&self) -> Command {
        let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
        cargo
            .args(["check", "--offline", "--message-format=json"])
            .args(&self.arguments);
        // `cargo run` has set these. A build script that watches one would run again, now and in the
        // user's next build.
        let starts = [
            "CARGO_PKG_",
            "CARGO_MANIFEST_",
            "CARGO_BIN_",
            "CARGO_CRATE_",
            "CARGO_PRIMARY_",
            "OUT_DIR",
        ];
        for (name, _) in env::vars_os() {
            if starts
                .iter()
                .any(|start| name.to_string_lossy().starts_with(start))
            {
                cargo.env_remove(name);
            }
        }
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut cargo, 0);
        cargo
            .current_dir(&self.folder)
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        cargo
    }
}

impl Checked {
    /// Adds one of Cargo's messages.
    pub fn add(&mut self, line: &str) -> Option<()> {
        let Message {
            message,
            package_id,
            manifest_path,
            target,
            filenames,
        } = json::from_str(line).ok()?;
        if let Some(error) = message.filter(|it| it.level == "error") {
            self.errors += &error.rendered?;
        }
        if !package_id.starts_with("path+") {
            return None;
        }
        self.sources.insert(target.src_path.into());
        let metadata = PathBuf::from(
            filenames?
                .into_iter()
                .find(|file| file.ends_with(".rmeta"))?,
        );
        let stem = metadata.file_stem()?.to_str()?.strip_prefix("lib")?;
        let package = Path::new(&manifest_path).parent()?;
        self.sources.extend(sources(
            &metadata.with_file_name(format!("{stem}.d")),
            package,
        ));
        // It is read at once. When Cargo has ended, an editor's check of a later save may replace it.
        let shaders = metadata.with_extension("shaders");
        let bytes = fs::read(&shaders).ok()?;
        self.crates.push((shaders, bytes));
        Some(())
    }
}

/// The package of `program`, the flags for its kind, the name of its target, and its features. Cargo
/// keeps them only in the fingerprint, which is the one for the same file or else the latest.
fn fingerprint(
    program: &Path,
    profile: &Path,
) -> Option<(String, &'static [&'static str], String, String)> {
    let (stem, stamp) = (program.file_stem()?.to_str()?, stamp(program));
    let mut found = Vec::new();
    for folder in fs::read_dir(profile.join(".fingerprint")).ok()?.flatten() {
        let folder_name = folder.file_name().into_string().unwrap_or_default();
        let Some((package, hash)) = folder_name.rsplit_once('-') else {
            continue;
        };
        let wanted = stem
            .strip_suffix(&format!("-{hash}"))
            .unwrap_or(stem)
            .replace('-', "_");
        let built = format!("{wanted}-{hash}{}", env::consts::EXE_SUFFIX);
        let is_same = ["deps", "examples"]
            .iter()
            .any(|it| self::stamp(&profile.join(it).join(&built)) == stamp);
        for file in fs::read_dir(folder.path()).into_iter().flatten().flatten() {
            let file_name = file.file_name().into_string().unwrap_or_default();
            for (kind, flags) in KINDS {
                let name = file_name
                    .strip_prefix(kind)
                    .and_then(|it| it.strip_prefix('-')?.strip_suffix(".json"));
                if let Some(name) = name.filter(|name| name.replace('-', "_") == wanted) {
                    let order = (is_same, self::stamp(&file.path()));
                    found.push((
                        order,
                        file.path(),
                        package.to_owned(),
                        flags,
                        name.to_owned(),
                    ));
                }
            }
        }
    }
    let (_, file, package, flags, name) = found.into_iter().max()?;
    let fingerprint: Fingerprint = json::from_str(&fs::read_to_string(file).ok()?).ok()?;
    let features: Vec<String> = json::from_str(&fingerprint.features).ok()?;
    Some((package, flags, name, features.join(",")))
}

/// When `file` was written.
fn stamp(file: &Path) -> Option<std::time::SystemTime> {
    fs::metadata(file).ok()?.modified().ok()
}

fn is_package(folder: &Path, name: &str) -> bool {
    let manifest = fs::read_to_string(folder.join("Cargo.toml")).unwrap_or_default();
    let is_name = |line: &str| line.replace([' ', '"', '\''], "") == format!("name={name}");
    manifest.lines().any(is_name)
}

/// The files that the dependency `list` names. Those of a workspace start from its root, which is at
/// or above `package`.
fn sources(list: &Path, package: &Path) -> HashSet<PathBuf> {
    let text = fs::read_to_string(list)
        .unwrap_or_default()
        .replace("\\ ", "\0");
    let files = text.lines().next().and_then(|line| line.split_once(": "));
    let files = files.map_or("", |files| files.1).split(' ');
    let found = |file: &str| {
        let mut paths = package
            .ancestors()
            .map(|root| root.join(file.replace('\0', " ")));
        paths.find(|path| path.is_file())?.canonicalize().ok()
    };
    files.filter_map(found).collect()
}
