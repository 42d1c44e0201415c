//! Reads the numbers of an accessor, whatever their type and spacing.

use anyhow::{Context, Result, ensure};
use gltf::accessor::sparse::IndexType;
use gltf::accessor::{Accessor, DataType};

use crate::file::File;

/// The most elements of an accessor that takes no room in the file.
const MAX_ZEROS: usize = 1 << 24;

impl File {
    /// The elements of `accessor`, which have `least` to `N` components. Those that they lack are 1.
    pub fn elements<const N: usize>(
        &self,
        accessor: &Accessor<'_>,
        least: usize,
    ) -> Result<Vec<[f64; N]>> {
        self.read(accessor, least)
            .with_context(|| format!("accessor {}", accessor.index()))
    }

    /// As [`Self::elements`], in single precision.
    pub fn floats<const N: usize>(
        &self,
        accessor: &Accessor<'_>,
        least: usize,
    ) -> Result<Vec<[f32; N]>> {
        let elements = self.elements(accessor, least)?.into_iter();
        Ok(elements
            .map(|element: [f64; N]| element.map(|number| number as f32))
            .collect())
    }

    fn read<const N: usize>(&self, accessor: &Accessor<'_>, least: usize) -> Result<Vec<[f64; N]>> {
        let (width, count) = (accessor.dimensions().multiplicity(), accessor.count());
        ensure!(
            (least..=N).contains(&width),
            "its elements have {width} components and not {N}"
        );
        let layout = Layout {
            kind: accessor.data_type(),
            is_normalised: accessor.normalized(),
            width,
        };
        let mut elements = match accessor.view() {
            Some(view) => layout.read(self, &view, accessor.offset(), count)?,
            None => {
                ensure!(
                    count <= MAX_ZEROS,
                    "it has {count} elements and no buffer view"
                );
                vec![std::array::from_fn(|k| f64::from(k >= width)); count]
            }
        };
        if let Some(sparse) = accessor.sparse() {
            let (indices, values) = (sparse.indices(), sparse.values());
            let kind = match indices.index_type() {
                IndexType::U8 => DataType::U8,
                IndexType::U16 => DataType::U16,
                IndexType::U32 => DataType::U32,
            };
            let index = Layout {
                kind,
                is_normalised: false,
                width: 1,
            };
            let indices = index.read(self, &indices.view(), indices.offset(), sparse.count())?;
            let values = layout.read(self, &values.view(), values.offset(), sparse.count())?;
            for ([index], value) in indices.into_iter().zip(values) {
                *elements
                    .get_mut(index as usize)
                    .with_context(|| format!("it replaces element {index} of {count}"))? = value;
            }
        }
        ensure!(
            elements
                .as_flattened()
                .iter()
                .all(|number| number.is_finite()),
            "it holds an infinity or a NaN"
        );
        Ok(elements)
    }
}

struct Layout {
    kind: DataType,
    is_normalised: bool,
    /// The components of an element.
    width: usize,
}

impl Layout {
    fn read<const N: usize>(
        &self,
        file: &File,
        view: &gltf::buffer::View<'_>,
        offset: usize,
        count: usize,
    ) -> Result<Vec<[f64; N]>> {
        let (bytes, size) = (file.view(view)?, self.kind.size());
        let stride = view.stride().unwrap_or(size * self.width);
        ensure!(
            stride >= size * self.width,
            "its elements overlap, {stride} bytes apart"
        );
        let element = |index: usize| {
            let bytes = bytes
                .get(offset..)?
                .get(index * stride..)?
                .get(..size * self.width)?;
            Some(std::array::from_fn(|k| {
                bytes
                    .chunks(size)
                    .nth(k)
                    .map_or(1.0, |bytes| self.number(bytes))
            }))
        };
        let elements: Option<_> = (0..count).map(element).collect();
        elements.with_context(|| {
            format!(
                "its {count} elements run past the end of buffer view {}",
                view.index()
            )
        })
    }

    fn number(&self, bytes: &[u8]) -> f64 {
        let bits = bytes
            .iter()
            .rfold(0, |bits, &byte| bits << 8 | u32::from(byte));
        let (value, most) = match self.kind {
            DataType::F32 => return f32::from_bits(bits).into(),
            DataType::I8 => (f64::from(bits as i8), 127.0),
            DataType::I16 => (f64::from(bits as i16), 32767.0),
            DataType::U8 => (bits.into(), 255.0),
            DataType::U16 => (bits.into(), 65535.0),
            DataType::U32 => (bits.into(), u32::MAX.into()),
        };
        if self.is_normalised {
            (value / most).max(-1.0)
        } else {
            value
        }
    }
}
