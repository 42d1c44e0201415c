//! How one buffer spaces its elements.

use super::Layout;
use super::vertex::{self, Attribute};
use crate::Error;

/// The bytes of a buffer: a head, then elements at a fixed distance. A single value is one element.
#[derive(Clone, Debug)]
pub(crate) struct Packing {
    pub head: usize,
    pub stride: usize,
    /// Where a vertex buffer puts each attribute. Empty where elements keep WGSL's layout.
    pub attributes: Vec<Attribute>,
    /// Whether some values cannot be stored, so that a write must be encoded before it is begun.
    pub narrows: bool,
}

impl Packing {
    /// WGSL's layout.
    pub fn standard(layout: &Layout) -> Self {
        let (head, stride) = match layout.tail_stride {
            Some(stride) => (layout.size, stride),
            None => (0, layout.size),
        };
        Self {
            head,
            stride,
            attributes: Vec::new(),
            narrows: layout.narrows,
        }
    }

    /// The attributes of `vertex` one after the other, each in its `#[format]`.
    pub fn vertices(vertex: &Layout) -> Result<Self, Error> {
        let attributes = vertex::packed(vertex)?;
        let end = attributes.last().map_or(0, |last| last.range().end);
        Ok(Self {
            head: 0,
            stride: end.next_multiple_of(4),
            narrows: vertex.narrows || attributes.iter().any(Attribute::narrows),
            attributes,
        })
    }

    /// The offset of element `index`, or the size of that many elements.
    pub fn offset(&self, index: usize) -> u64 {
        let elements = (self.stride as u64).saturating_mul(index as u64);
        elements.saturating_add(self.head as u64)
    }

    /// Whether two packings of one type give the same bytes.
    pub fn matches(&self, other: &Self) -> bool {
        let is_standard = |packing: &Self| packing.attributes.iter().all(Attribute::is_standard);
        let same_kind = self.attributes.len() == other.attributes.len();
        self.stride == other.stride && (same_kind || is_standard(self) && is_standard(other))
    }

    /// Where the byte at `offset` of WGSL's layout is stored, or `usize::MAX` if it is converted.
    pub(super) fn place(&self, offset: usize) -> usize {
        if self.attributes.is_empty() {
            return offset;
        }
        let mut places = self.attributes.iter();
        places
            .find_map(|attribute| attribute.place(offset))
            .unwrap_or(usize::MAX)
    }
}
