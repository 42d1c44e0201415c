//! Reads the file that the compiler's `expand/reload.rs` writes.
//!
//! Pipelines and the log refer to a shader for as long as they like, so what is read is never freed.

use std::str::FromStr;

use crate::entry::declared::{Checks, Compiled, Extent, Tables};

/// The entry points in `file`, unless it is damaged.
pub(super) fn shaders(file: &'static [u8]) -> Option<Vec<&'static Compiled>> {
    let (mut fields, mut all) = (Fields(file), Vec::new());
    while !fields.0.is_empty() {
        all.push(fields.compiled()?);
    }
    Some(all)
}

struct Fields(&'static [u8]);

impl Fields {
    fn bytes(&mut self) -> Option<&'static [u8]> {
        let (length, rest) = self
            .0
            .split_at(self.0.iter().position(|&byte| byte == b':')?);
        let (field, rest) =
            rest[1..].split_at_checked(str::from_utf8(length).ok()?.parse().ok()?)?;
        self.0 = rest;
        Some(field)
    }

    fn text(&mut self) -> Option<&'static str> {
        str::from_utf8(self.bytes()?).ok()
    }

    fn value<T: FromStr>(&mut self) -> Option<T> {
        self.text()?.parse().ok()
    }

    fn list<T>(&mut self, each: impl Fn(&mut Self) -> Option<T>) -> Option<&'static [T]> {
        let items: Option<Vec<T>> = (0..self.value::<usize>()?).map(|_| each(self)).collect();
        Some(items?.leak())
    }

    fn extent(&mut self) -> Option<Extent> {
        Some(match self.value()? {
            true => Extent::Fixed(self.value()?),
            false => Extent::Override(self.value()?),
        })
    }

    fn tables(&mut self) -> Option<Tables> {
        Some(Tables {
            name: self.text()?,
            declaration: self.text()?,
            cuts: self.list(|it| Some((it.value()?, it.value()?)))?,
            uses: self.list(Self::value)?,
            bytes: self.bytes()?,
        })
    }

    fn compiled(&mut self) -> Option<&'static Compiled> {
        let (key, fingerprint, wgsl) = (self.text()?, self.value()?, self.text()?);
        Some(Box::leak(Box::new(Compiled {
            key,
            fingerprint,
            wgsl,
            wgsl_web: wgsl,
            exceeded_limits: &[],
            name: self.text()?,
            workgroup_bytes: self.value()?,
            workgroup_size: self.list(Self::extent)?.try_into().ok(),
            extensions: self.list(Self::text)?,
            attributes: self
                .list(|it| Some((it.value()?, it.value()?, it.value()?, it.value()?)))?,
            targets: self.list(|it| Some((it.value()?, it.text()?, it.value()?)))?,
            varyings: self.list(|it| Some((it.text()?, it.value()?, it.text()?)))?,
            fold: self
                .list(|it| Some((it.value()?, it.text()?)))?
                .first()
                .copied(),
            array_lengths: self
                .list(|it| Some((it.value()?, it.value()?, it.value()?, it.value()?)))?,
            tables: self.list(Self::tables)?.first().copied(),
            native: self.list(Self::compiled)?.first().copied(),
            checks: match self.text()? {
                "unheard" => Checks::Unheard,
                "failed" => Checks::Failed(self.text()?),
                "text" => Checks::Text(self.compiled()?, self.list(|it| it.list(Self::text))?),
                _ => Checks::Needless,
            },
        })))
    }
}
