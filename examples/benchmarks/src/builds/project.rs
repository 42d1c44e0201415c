//! A user's library crate, which cargo builds with its default debug profile.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Result, ensure};

use super::account::{self, Cost};

const CARGO: &str = env!("CARGO");
const BENCHMARKS: &str = env!("CARGO_MANIFEST_DIR");

/// A crate in this package's `target` folder. Its dependencies stay built between runs.
pub struct Project {
    folder: PathBuf,
    /// The projects of one tool share a target folder.
    target: PathBuf,
}

impl Project {
    /// A crate that depends on Ferroshade without wgpu.
    pub fn ours(name: &str) -> Result<Self> {
        Self::ours_with(name, "")
    }

    /// The same, with these further lines among its dependencies.
    pub fn ours_with(name: &str, more: &str) -> Result<Self> {
        let runtime = Path::new(BENCHMARKS).join("../../runtime").canonicalize()?;
        let dependency =
            format!("ferroshade = {{ path = {runtime:?}, default-features = false }}\n{more}");
        Self::new("ours", name, &dependency)
    }

    /// A crate that depends on wgsl-rs with its default features, which leave out wgpu too.
    pub fn peer() -> Result<Self> {
        Self::new("peer", "peer", "wgsl-rs = \"=0.1.0-beta.6\"")
    }

    fn new(tool: &str, name: &str, dependency: &str) -> Result<Self> {
        let tool = Path::new(BENCHMARKS).join("target/scratch").join(tool);
        let folder = tool.join(name);
        fs::create_dir_all(folder.join("src"))?;
        fs::create_dir_all(folder.join("examples"))?;
        // Cargo builds a published crate without incremental compilation, but not one at a path.
        let manifest = format!(
            "[package]\nname = \"{name}\"\nedition = \"2024\"\n\n[workspace]\n\n\
             [dependencies]\n{dependency}\n\n[profile.dev.package.\"*\"]\nincremental = false\n"
        );
        fs::write(folder.join("Cargo.toml"), manifest)?;
        let target = tool.join("target");
        Ok(Self { folder, target })
    }

    /// Forgets all that was built for this tool. What was downloaded stays.
    pub fn clean(&self) -> Result<()> {
        if self.target.exists() {
            fs::remove_dir_all(&self.target)?;
        }
        Ok(())
    }

    /// Runs `cargo build` with `source` as the library.
    pub fn build(&self, source: &str) -> Result<Cost> {
        fs::write(self.folder.join("src/lib.rs"), source)?;
        account::cost(self.configure(account::command(CARGO)?, "build"))
    }

    /// What `statements` print, with the `shader` module of the latest build in scope.
    pub fn output_of(&self, statements: &str) -> Result<String> {
        let name = self.folder.file_name().unwrap_or_default().display();
        let program = format!("use {name}::shader;\nfn main() {{ {statements} }}\n");
        fs::write(self.folder.join("examples/print.rs"), program)?;
        let mut run = self.configure(Command::new(CARGO), "run");
        let output = run.args(["--example", "print"]).output()?;
        ensure!(output.status.success(), "{:?} did not run", self.folder);
        Ok(String::from_utf8(output.stdout)?)
    }

    fn configure(&self, mut cargo: Command, command: &str) -> Command {
        cargo
            .args([command, "--quiet"])
            .current_dir(&self.folder)
            .env("CARGO_TARGET_DIR", &self.target)
            .stderr(Stdio::inherit());
        cargo
    }
}
