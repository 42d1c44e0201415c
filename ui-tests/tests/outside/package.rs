//! A package in a temporary folder.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use tempfile::TempDir;

pub struct Package {
    name: String,
    folder: TempDir,
}

fn checkout() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("")
}

/// The dependency line of an app.
pub fn with_gpu() -> String {
    format!("ferroshade = {{ path = {:?} }}", checkout().join("runtime"))
}

/// The dependency line of a library that only holds shaders.
pub fn without_gpu() -> String {
    with_gpu().replace(" }", ", default-features = false }")
}

impl Package {
    pub fn new(name: &str, dependencies: &str) -> Self {
        let package = Package {
            name: name.to_owned(),
            folder: tempfile::tempdir().unwrap(),
        };
        fs::create_dir(package.path().join("src")).unwrap();
        let manifest = format!(
            "[package]\nname = '{name}'\nedition = '2024'\n[dependencies]\n{dependencies}\n"
        );
        package.write("Cargo.toml", &manifest);
        fs::copy(
            checkout().join("Cargo.lock"),
            package.path().join("Cargo.lock"),
        )
        .unwrap();
        package
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }

    /// The line by which another package depends on this one, and calls it `name`.
    pub fn dependency(&self, name: &str) -> String {
        let (package, path) = (&self.name, self.path());
        format!("{name} = {{ package = {package:?}, path = {path:?} }}")
    }

    /// Sets a key of the manifest's `[package]`.
    pub fn set(&self, key: &str, value: &str) {
        let manifest = fs::read_to_string(self.path().join("Cargo.toml")).unwrap();
        let others = manifest.lines().skip(1).filter(|it| !it.starts_with(key));
        let others = Vec::from_iter(others).join("\n");
        self.write(
            "Cargo.toml",
            &format!("[package]\n{key} = {value:?}\n{others}"),
        );
    }

    /// Checks out its dependencies from git, which cargo does not do offline.
    pub fn fetch(&self) {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["update", "--workspace", "--quiet"]);
        assert!(cargo.current_dir(self.path()).status().unwrap().success());
    }

    pub fn write(&self, file: &str, text: &str) {
        fs::write(self.path().join(file), text).unwrap();
    }

    /// Runs a cargo command, which must succeed with no warning in this package, and returns what
    /// it printed.
    pub fn cargo(&self, command: &str) -> String {
        let output = self.output_of(command);
        let log = String::from_utf8_lossy(&output.stderr);
        let warns = log.contains(&format!("warning: `{}`", self.name));
        assert!(output.status.success() && !warns, "{log}");
        String::from_utf8(output.stdout).unwrap()
    }

    /// What the compiler says about the package, which must fail this cargo command.
    pub fn errors(&self, command: &str) -> String {
        let output = self.output_of(command);
        assert!(!output.status.success(), "the package builds");
        String::from_utf8(output.stderr).unwrap()
    }

    /// The package has the workspace's versions, profile and target folder, so that cargo can
    /// reuse what is already built.
    pub fn command(&self, command: &str) -> Command {
        let mut cargo = Command::new(env!("CARGO"));
        cargo
            .args([command, "--offline", "--color=never"])
            .current_dir(self.path())
            .env(
                "CARGO_TARGET_DIR",
                Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name(""),
            )
            .env("CARGO_PROFILE_DEV_DEBUG", "false");
        cargo
    }

    fn output_of(&self, command: &str) -> Output {
        self.command(command).output().unwrap()
    }
}
