//! How Cargo built a dependency, from what the build left beside the library.
//!
//! rustc's dep-info file lists the source. Features and the dependency's own dependencies are taken
//! from Cargo's fingerprint, which is no stable interface. `cargo metadata` is one, but it unites the
//! features of a whole workspace and knows nothing of this build's flags, so it could make a shader
//! differ from the CPU. Where the fingerprint cannot be read, the crate is refused.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::invocation;

/// How long a library may take to be finished, which Cargo does not wait for before it starts on
/// the next.
const PATIENCE: Duration = Duration::from_secs(900);

/// What rustc read for a library.
pub struct DepInfo {
    /// The root comes first.
    pub files: Vec<PathBuf>,
    pub variables: Vec<(String, String)>,
}

/// What Cargo built a library with.
pub struct Fingerprint {
    pub options: Vec<String>,
    /// Each by its name in the library, with the number that its own fingerprint has.
    pub dependencies: Vec<(String, u64)>,
}

/// `name-hash` for `libname-hash.rlib`.
pub fn stem(library: &Path) -> &str {
    let stem = library
        .file_stem()
        .and_then(|stem| stem.to_str())
        .unwrap_or_default();
    stem.strip_prefix("lib").unwrap_or(stem)
}

pub fn dep_info(library: &Path) -> Option<DepInfo> {
    let text = fs::read_to_string(library.with_file_name(format!("{}.d", stem(library)))).ok()?;
    // After the rules for the outputs, each source file has one of its own.
    let files = text.lines().filter(|line| !line.starts_with('#'));
    let files =
        files.filter_map(|line| Some(PathBuf::from(line.strip_suffix(':')?.replace("\\ ", " "))));
    let variables = text.lines().filter_map(|line| {
        let (name, value) = line.strip_prefix("# env-dep:")?.split_once('=')?;
        Some((name.into(), value.replace("\\\\", "\\")))
    });
    // Cargo runs rustc in the workspace for its members, and names only their files relatively.
    let is_member = invocation::root().is_none_or(Path::is_relative);
    let is_base = |folder: &&Path| folder.join("Cargo.toml").is_file();
    let base = match is_member {
        true => std::env::current_dir().ok()?,
        false => library.ancestors().find(is_base).unwrap_or(library).into(),
    };
    Some(DepInfo {
        files: files.map(|file| base.join(file)).collect(),
        variables: variables.collect(),
    })
}

/// The folders of fingerprints beside `library`, each with its name.
fn fingerprints(library: &Path) -> Vec<(String, PathBuf)> {
    let folder = library
        .parent()
        .unwrap_or(library)
        .with_file_name(".fingerprint");
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let named = entries.map(|entry| {
        (
            entry.file_name().to_string_lossy().into_owned(),
            entry.path(),
        )
    });
    named.collect()
}

/// Whether Cargo is what built `library`, or builds beside it.
pub fn is_cargos(library: &Path) -> bool {
    library
        .parent()
        .is_some_and(|deps| deps.with_file_name(".fingerprint").is_dir())
}

/// What `attempt` gives, as soon as it does.
fn patiently<T>(patience: Duration, attempt: impl Fn() -> Option<T>) -> Option<T> {
    let start = Instant::now();
    loop {
        let found = attempt();
        if found.is_some() || start.elapsed() > patience {
            return found;
        }
        std::thread::sleep(Duration::from_millis(50));
    }
}

pub fn fingerprint(library: &Path) -> Option<Fingerprint> {
    let (name, hash) = stem(library).rsplit_once('-')?;
    let (_, folder) = fingerprints(library)
        .into_iter()
        .find(|it| it.0.ends_with(hash))?;
    // A folder that no build has started in is of a layout that this does not know.
    folder.join("invoked.timestamp").is_file().then_some(())?;
    let json = patiently(PATIENCE, || {
        let files = [name, &name.replace('_', "-")].map(|name| folder.join(format!("lib-{name}")));
        let file = files
            .into_iter()
            .find(|file| file.metadata().is_ok_and(|it| it.len() > 0))?;
        fs::read_to_string(file.with_extension("json"))
            .ok()
            .filter(|json| json.ends_with('}'))
    })?;
    let features = strings(&list(&json, "features")?.replace('\\', ""));
    let mut options = Vec::from_iter(features.iter().map(|name| format!("feature={name}")));
    let flags = list(&json, "rustflags")?.replace("\\\"", "");
    let flags = strings(&flags).join(" ").replace("--cfg=", "--cfg ");
    options.extend(
        flags
            .split("--cfg ")
            .skip(1)
            .filter_map(|it| it.split(' ').next())
            .map(str::to_owned),
    );
    let mut dependencies = Vec::new();
    for entry in list(&json, "deps")?.split('[').skip(1) {
        let number = entry
            .trim_end_matches([']', ','])
            .rsplit(',')
            .next()?
            .parse()
            .ok()?;
        match strings(entry).pop()? {
            name if name.starts_with("build_script_") => {
                options.extend(script_options(library, number)?)
            }
            name => dependencies.push((name, number)),
        }
    }
    Some(Fingerprint {
        options,
        dependencies,
    })
}

/// What is between the brackets of the list that `key` has in `json`, which may be within a string.
fn list<'j>(json: &'j str, key: &str) -> Option<&'j str> {
    let rest = json
        .split_once(&format!("\"{key}\":"))?
        .1
        .split_once('[')?
        .1;
    let mut depth = 1;
    let end = rest.find(|next| {
        depth += i32::from(next == '[') - i32::from(next == ']');
        depth == 0
    });
    Some(&rest[..end?])
}

fn strings(list: &str) -> Vec<String> {
    list.split('"')
        .skip(1)
        .step_by(2)
        .map(str::to_owned)
        .collect()
}

/// The name of the folder, and of the file in it that starts with `prefix`, whose fingerprint is
/// `number`. Those of a package called like `hint` are tried first.
fn with_number(library: &Path, prefix: &str, hint: &str, number: u64) -> Option<(String, String)> {
    let (wanted, hint) = (
        format!("{:016x}", number.swap_bytes()),
        hint.replace('_', "-"),
    );
    let mut folders = fingerprints(library);
    folders.sort_by_cached_key(|folder| !folder.0.replace('_', "-").starts_with(&hint));
    folders.into_iter().find_map(|(name, folder)| {
        let mut files = fs::read_dir(folder)
            .ok()?
            .flatten()
            .map(|entry| entry.path());
        files.find_map(|file| {
            let rest = file.file_name()?.to_str()?.strip_prefix(prefix)?;
            let is_it = file.extension().is_none() && fs::read_to_string(&file).ok()? == wanted;
            is_it.then(|| (name.clone(), rest.replace('-', "_")))
        })
    })
}

/// The options that the build script of `library` set, in the run with the fingerprint `number`.
fn script_options(library: &Path, number: u64) -> Option<Vec<String>> {
    let hint = stem(library).rsplit_once('-')?.0;
    let (run, _) = with_number(library, "run-build-script-", hint, number)?;
    let output = library
        .parent()?
        .with_file_name("build")
        .join(run)
        .join("output");
    let output = String::from_utf8_lossy(&fs::read(output).ok()?).into_owned();
    let lines = output
        .lines()
        .filter_map(|line| line.strip_prefix("cargo:"));
    let set = lines.filter_map(|line| line.trim_start_matches(':').strip_prefix("rustc-cfg="));
    Some(set.map(invocation::option).collect())
}

/// The file of the dependency of `library` that is called `name` and has the fingerprint `number`.
/// A procedural macro may be in another target's folder, and so gives an empty path.
pub fn dependency(library: &Path, name: &str, number: u64) -> Option<PathBuf> {
    let find = |beside: &Path| {
        let (folder, name) = with_number(beside, "lib-", name, number)?;
        let stem = format!("lib{name}-{}", folder.rsplit('-').next()?);
        let mut files = ["rmeta", "rlib"]
            .into_iter()
            .map(|it| beside.with_file_name(format!("{stem}.{it}")));
        Some(files.find(|file| file.is_file()).unwrap_or_default())
    };
    let searched = invocation::values("-L")
        .into_iter()
        .filter_map(|it| it.strip_prefix("dependency="));
    let others = Vec::from_iter(searched.map(|folder| Path::new(folder).join("library")));
    // What was only checked, or is linked, is finished before what depends on it starts.
    let may_be_unfinished = invocation::is_library() && !invocation::only_checks();
    let patience = if may_be_unfinished {
        PATIENCE
    } else {
        Duration::ZERO
    };
    patiently(patience, || {
        find(library).or_else(|| others.iter().find_map(|it| find(it)))
    })
}

/// The edition of the library with this `root`, from the manifests above it.
pub fn edition(root: &Path) -> Option<u32> {
    let manifests = root
        .ancestors()
        .filter_map(|it| fs::read_to_string(it.join("Cargo.toml")).ok());
    let mut manifests =
        manifests.skip_while(|manifest| setting(manifest, "package.name").is_none());
    let own = manifests.next()?;
    if !own
        .lines()
        .any(|line| line.starts_with("edition") && line.contains("workspace"))
    {
        let year = setting(&own, "lib.edition").or(setting(&own, "package.edition"));
        return year.map_or(Some(2015), |year| year.parse().ok());
    }
    let mut shared = [own].into_iter().chain(manifests);
    shared.find_map(|manifest| {
        setting(&manifest, "workspace.package.edition")?
            .parse()
            .ok()
    })
}

/// The string that the dotted `key` has in a manifest.
fn setting(manifest: &str, key: &str) -> Option<String> {
    let mut table = String::new();
    manifest.lines().find_map(|line| {
        let line = line.split('#').next()?.replace([' ', '\t', '"', '\''], "");
        if line.starts_with('[') {
            table = format!("{}.", line.trim_matches(['[', ']']));
        }
        let (own, value) = line.split_once('=')?;
        (format!("{table}{own}") == key).then(|| value.to_owned())
    })
}
