//! What `cargo check` leaves for a running program to take up. The runtime's `gpu/reload/decode.rs`
//! reads it.

use std::fmt::Display;
use std::fs;
use std::io::Write;
use std::path::Path;

use ferroshade_syntax::name::Name;

use crate::compiled::{Checks, Compiled, Extent};
use crate::link::occurrence;
use crate::source::{Site, invocation};

/// Names the entry point at `path` from `site`, and adds it to the file beside the crate's metadata.
pub fn publish(site: Option<Site>, path: &[Name], compiled: &mut Compiled) {
    let last = |flag| invocation::values(flag).pop().unwrap_or_default();
    let (krate, around) = (last("--crate-name"), site.map(|site| site.node));
    let kind = if invocation::is_library() {
        "lib"
    } else {
        "bin"
    };
    let modules = around.map_or(Vec::new(), |node| node.within.module_path());
    let key = [
        &[kind, krate],
        &modules[..],
        &[around.map_or("", |it| it.item.name)],
        path,
    ]
    .concat()
    .join("::");
    compiled.key = format!("{key} {}", occurrence(&key));
    if !invocation::only_checks() {
        return;
    }
    let extra = invocation::codegen("extra-filename").unwrap_or_default();
    let file = Path::new(last("--out-dir")).join(format!("lib{krate}{extra}.shaders"));
    let is_first = occurrence("the file of shaders") == 0;
    let mut fields = Fields(Vec::new());
    fields.compiled(compiled);
    // With no file the program goes on with the shaders that it has.
    let mut options = fs::File::options();
    let opened = options
        .create(true)
        .write(true)
        .truncate(is_first)
        .append(!is_first)
        .open(file);
    let _ = opened.and_then(|mut file| file.write_all(&fields.0));
}

/// Fields, each after its length and a colon. A list starts with a field for its count.
struct Fields(Vec<u8>);

impl Fields {
    fn bytes(&mut self, bytes: &[u8]) {
        self.0.extend(format!("{}:", bytes.len()).bytes());
        self.0.extend(bytes);
    }

    fn put(&mut self, values: &[&dyn Display]) {
        values
            .iter()
            .for_each(|value| self.bytes(value.to_string().as_bytes()));
    }

    fn list<T>(&mut self, items: impl IntoIterator<Item = T>, each: impl Fn(&mut Self, T)) {
        let items = Vec::from_iter(items);
        self.put(&[&items.len()]);
        items.into_iter().for_each(|item| each(self, item));
    }

    fn plain(&mut self, items: impl IntoIterator<Item = impl Display>) {
        self.list(items, |this, item| this.put(&[&item]));
    }

    fn compiled(&mut self, it: &Compiled) {
        self.put(&[
            &it.key,
            &it.fingerprint,
            &it.wgsl,
            &it.entry_name,
            &it.facts.workgroup_bytes,
        ]);
        self.list(
            it.workgroup_size.iter().flatten(),
            |this, extent| match extent {
                Extent::Fixed(size) => this.put(&[&true, size]),
                Extent::Override(id) => this.put(&[&false, id]),
            },
        );
        self.plain(&it.extensions);
        self.list(&it.attributes, |this, (part, location)| {
            this.put(&[&part.buffer, &part.first, &part.count, location]);
        });
        self.list(&it.targets, |this, (location, scalar, count)| {
            this.put(&[location, scalar, count])
        });
        self.list(&it.varyings, |this, it| {
            this.put(&[&it.name, &it.location, &it.signature])
        });
        self.list(&it.fold, |this, fold| {
            this.put(&[&fold.body_start, &fold.workgroup_index])
        });
        self.list(&it.array_lengths, |this, (range, (group, index))| {
            this.put(&[&range.start, &range.end, group, index]);
        });
        self.list(
            Some(&it.tables).filter(|tables| !tables.bytes.is_empty()),
            |this, tables| {
                this.put(&[&tables.name, &tables.declaration]);
                this.list(&tables.cuts, |this, cut| this.put(&[&cut.start, &cut.end]));
                this.plain(&tables.uses);
                this.bytes(&tables.bytes);
            },
        );
        self.list(it.native.as_deref(), Self::compiled);
        match &it.checks {
            Checks::Needless => self.put(&[&"needless"]),
            Checks::Unheard => self.put(&[&"unheard"]),
            Checks::Failed(cause) => self.put(&[&"failed", cause]),
            Checks::Text(checked, tokens) => {
                self.put(&[&"text"]);
                self.compiled(checked);
                self.list(tokens, |this, (_, parts)| this.plain(parts));
            }
        }
    }
}
