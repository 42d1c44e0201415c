//! The command line of the compiler that runs the macro.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;
use std::{env, fs};

/// Its arguments, with those from `@file` in their place.
fn arguments() -> &'static [String] {
    static ARGUMENTS: OnceLock<Vec<String>> = OnceLock::new();
    ARGUMENTS.get_or_init(|| {
        let given = env::args_os()
            .skip(1)
            .map(|it| it.to_string_lossy().into_owned());
        let spelt = |argument: String| match argument.strip_prefix('@').map(fs::read_to_string) {
            Some(Ok(listed)) => listed.lines().map(str::to_owned).collect(),
            _ => vec![argument],
        };
        given.flat_map(spelt).collect()
    })
}

/// The values of `flag`, such as `--cfg` or `-C`, in order.
pub fn values(flag: &str) -> Vec<&'static str> {
    let mut arguments = arguments().iter();
    let mut values = Vec::new();
    while let Some(argument) = arguments.next() {
        values.extend(match argument.strip_prefix(flag) {
            Some("") => arguments.next().map(String::as_str),
            Some(joined) if flag.len() == 2 => Some(joined),
            joined => joined.and_then(|joined| joined.strip_prefix('=')),
        });
    }
    values
}

/// The value of the option `name` of `-C`, which is empty if it has none.
pub fn codegen(name: &str) -> Option<&'static str> {
    let options = values("-C")
        .into_iter()
        .map(|it| it.split_once('=').unwrap_or((it, "")));
    options
        .rev()
        .find_map(|(own, value)| (own.replace('_', "-") == name).then_some(value))
}

fn has(flag: &str) -> bool {
    arguments().iter().any(|argument| argument == flag)
}

fn program() -> String {
    let program = env::args_os().next().map(PathBuf::from).unwrap_or_default();
    program
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// Whether an editor runs the macro, on text that may not have been saved.
pub fn is_editor() -> bool {
    let program = program();
    program.contains("rust-analyzer") || program.contains("proc-macro-srv")
}

/// Whether the build stops before code is generated, as `cargo check` does.
pub fn only_checks() -> bool {
    let emitted = values("--emit").join(",");
    emitted.contains("metadata") && !emitted.contains("link")
}

/// Whether other crates can depend on this one.
pub fn is_library() -> bool {
    let kinds = values("--crate-type").join(",");
    !has("--test")
        && kinds
            .split(',')
            .any(|kind| matches!(kind, "lib" | "rlib" | "dylib"))
}

/// The crate's root file. A documentation test may have none.
pub fn root() -> Option<&'static Path> {
    let arguments = arguments()
        .iter()
        .filter(|argument| argument.ends_with(".rs"));
    arguments.map(Path::new).find(|path| path.is_file())
}

/// The crate's edition. An editor does not say.
pub fn edition() -> Option<u32> {
    let given = values("--edition").pop().and_then(|year| year.parse().ok());
    given.or((!is_editor()).then_some(2015))
}

/// Each dependency, by its name here, with its file.
pub fn externs() -> Vec<(&'static str, PathBuf)> {
    let named = |value: &'static str| {
        let (name, path) = value.split_once('=').unwrap_or((value, ""));
        let (options, name) = name.rsplit_once(':').unwrap_or(("", name));
        // `-Zbuild-std` passes the standard library so, and shaders have a stand-in for that.
        if options.contains("noprelude") {
            return None;
        }
        Some((
            name,
            if path.is_empty() {
                find_library(name)?
            } else {
                path.into()
            },
        ))
    };
    let mut all = Vec::from_iter(values("--extern").into_iter().filter_map(named));
    all.dedup_by_key(|known| known.0);
    all
}

/// The file of the library `stem`, in the folders that rustc searches.
pub fn find_library(stem: &str) -> Option<PathBuf> {
    let searched = values("-L")
        .into_iter()
        .filter_map(|it| it.rsplit('=').next());
    let given = values("--extern")
        .into_iter()
        .filter_map(|it| Path::new(it.split_once('=')?.1).parent());
    let mut folders = searched.map(Path::new).chain(given);
    folders.find_map(|folder| {
        let mut files = ["rmeta", "rlib"]
            .into_iter()
            .map(|it| folder.join(format!("lib{stem}.{it}")));
        files.find(|file| file.is_file())
    })
}

fn switch(name: &str) -> Option<bool> {
    codegen(name).map(|on| matches!(on, "" | "y" | "yes" | "on" | "true"))
}

fn has_debug_assertions() -> bool {
    let is_optimised = has("-O") || codegen("opt-level").is_some_and(|level| level != "0");
    switch("debug-assertions").unwrap_or(!is_optimised)
}

/// Whether arithmetic that overflows panics in this crate.
pub fn checks_overflow() -> bool {
    switch("overflow-checks").unwrap_or_else(has_debug_assertions)
}

/// The `cfg` options of this crate, but for those of [its target](target_options).
pub fn options() -> Vec<String> {
    let implied = [
        ("debug_assertions", has_debug_assertions()),
        ("test", has("--test")),
        ("clippy", program().contains("clippy")),
        ("doc", program().contains("rustdoc")),
    ];
    let implied = implied
        .into_iter()
        .filter_map(|(name, is_set)| is_set.then_some(name));
    values("--cfg")
        .into_iter()
        .chain(implied)
        .map(option)
        .collect()
}

/// `name = "value"` as `name=value`.
pub fn option(written: &str) -> String {
    match written.split_once('=') {
        Some((name, value)) => format!("{}={}", name.trim(), value.trim().trim_matches('"')),
        None => written.trim().into(),
    }
}

/// The `cfg` options that the target and the flags of the build set, or why they cannot be had.
pub fn target_options() -> &'static Result<Vec<String>, String> {
    static OPTIONS: OnceLock<Result<Vec<String>, String>> = OnceLock::new();
    OPTIONS.get_or_init(|| {
        // Clippy and rustdoc stand beside the compiler.
        let name = format!("rustc{}", env::consts::EXE_SUFFIX);
        let beside = env::current_exe().map(|own| own.with_file_name(&name));
        let mut rustc = Command::new(beside.ok().filter(|it| it.is_file()).unwrap_or(name.into()));
        rustc.args(
            values("--target")
                .iter()
                .map(|target| format!("--target={target}")),
        );
        let matters = |option: &&str| option.starts_with("target") || option.starts_with("panic");
        rustc.args(
            values("-C")
                .into_iter()
                .filter(matters)
                .map(|option| format!("-C{option}")),
        );
        match rustc.args(["--print", "cfg"]).output() {
            Ok(output) if output.status.success() => Ok(String::from_utf8_lossy(&output.stdout)
                .lines()
                .map(option)
                .collect()),
            Ok(output) => Err(String::from_utf8_lossy(&output.stderr).into_owned()),
            Err(error) => Err(error.to_string()),
        }
    })
}
