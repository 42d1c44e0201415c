//! The edits that move a shader's tables out of its text and into one buffer.

use std::ops::Range;

use super::stored;
use crate::ir::Space;
use crate::wgsl::Writer;

/// How the runtime can take the tables that are indexed at run time from a buffer of its own.
#[derive(Default)]
pub struct Hosted {
    /// The name of the buffer. Nothing in the text has it.
    pub name: String,
    /// What has to follow the buffer's group and binding: its declaration, and its type's.
    pub declaration: String,
    /// The declarations of the tables, which are to be cut.
    pub cuts: Vec<Range<usize>>,
    /// Where the name of a table starts. The buffer's name and a dot are to be put there.
    pub uses: Vec<usize>,
    /// The contents of the buffer.
    pub bytes: Vec<u8>,
}

impl Hosted {
    /// Follows the text, which has moved back `by` some bytes.
    pub fn shift(&mut self, by: usize) {
        self.uses.iter_mut().for_each(|start| *start += by);
        for cut in &mut self.cuts {
            *cut = cut.start + by..cut.end + by;
        }
    }
}

impl Writer<'_> {
    /// Completes [`Hosted`], once all that uses a table has been written.
    pub(in crate::wgsl) fn host_tables(&mut self) {
        if self.out.tables.cuts.is_empty() {
            return;
        }
        let (module, mut members, mut bytes) = (self.module, String::new(), Vec::new());
        for id in self.tables.indexed.clone() {
            let Space::Constant(value) = &module.global(id).space else {
                continue;
            };
            let ty = self.type_text(value.ty);
            members += &format!("    {}: {ty},\n", self.global_names[&id]);
            let contents = module.types.contents(value.ty);
            let start = bytes.len().next_multiple_of(contents.align as usize);
            bytes.resize(start + contents.size as usize, 0);
            stored::write(&module.types, value, &mut bytes[start..]);
        }
        // No struct is aligned to more.
        bytes.resize(bytes.len().next_multiple_of(16), 0);
        let [name, ty] =
            ["ferroshade_tables", "FerroshadeTables"].map(|name| self.names.claim(name));
        let hosted = &mut self.out.tables;
        hosted.declaration =
            format!("var<storage, read> {name}: {ty};\n\nstruct {ty} {{\n{members}}}\n");
        (hosted.name, hosted.bytes) = (name, bytes);
    }
}
