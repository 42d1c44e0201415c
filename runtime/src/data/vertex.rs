//! Vertex attributes, and the conversions that packed formats need.

use std::ops::Range;

use super::layout::{Layout, Scalar, Shape};
use crate::__private::Encoding;
use crate::Error;
use crate::prelude::f16;

/// One scalar or vector of a vertex.
#[derive(Clone, Debug)]
pub(crate) struct Attribute {
    /// Which of the vertex's scalars and vectors it is: several, for an array with a `#[format]`.
    pub parts: Range<u32>,
    /// Its offset in the buffer's element.
    pub offset: usize,
    pub format: Format,
    /// Its offset in WGSL's layout.
    source: usize,
    scalar: Scalar,
    components: usize,
    /// The `#[format]` that it was given.
    wanted: Option<&'static str>,
}

/// A vertex format.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Format {
    /// WebGPU's name, with `_` for `-`.
    pub name: String,
    encoding: Encoding,
    /// The bits that each component takes.
    places: Vec<Range<u32>>,
}

/// The attributes of `vertex` as they lie in a storage buffer.
pub(crate) fn standard(vertex: &Layout) -> Vec<Attribute> {
    let mut attributes = Vec::new();
    flatten(vertex, 0, None, &mut attributes);
    attributes
}

/// The attributes of `vertex` as they lie in a vertex buffer.
pub(super) fn packed(vertex: &Layout) -> Result<Vec<Attribute>, Error> {
    let mut attributes = standard(vertex);
    let mut end: usize = 0;
    for attribute in &mut attributes {
        if let Some(name) = attribute.wanted {
            let format = Format::parse(name).filter(|format| format.can_hold(&attribute.format));
            attribute.format = format.ok_or_else(|| {
                Error::invalid(format!(
                    "`#[format({name})]` cannot hold a field that is `{}`: it needs the same kind \
                     of number",
                    attribute.format.name
                ))
            })?;
        }
        attribute.offset = end.next_multiple_of(attribute.format.size().min(4));
        end = attribute.range().end;
    }
    Ok(attributes)
}

fn flatten(layout: &Layout, offset: usize, wanted: Option<&'static str>, out: &mut Vec<Attribute>) {
    let wanted = layout.format.or(wanted);
    let mut add = |scalar, components, parts: usize| {
        let first = out.last().map_or(0, |last| last.parts.end);
        out.push(Attribute {
            parts: first..first + parts as u32,
            offset,
            format: Format::natural(scalar, components),
            source: offset,
            scalar,
            components,
            wanted,
        });
    };
    match layout.shape {
        Shape::Vector(scalar, components) => add(scalar, components, 1),
        Shape::Array(
            &Layout {
                shape: Shape::Vector(scalar, 1),
                ..
            },
            len @ 2..=4,
        ) if wanted.is_some() => {
            add(scalar, len, len);
        }
        Shape::Matrix(element, len) | Shape::Array(element, len) => {
            for start in (0..len).map(|index| offset + index * element.stride()) {
                flatten(element, start, wanted, out);
            }
        }
        Shape::Record(_) | Shape::Slice(_) => {
            for (start, inner) in layout.fields() {
                flatten(inner, offset + start, wanted, out);
            }
        }
    }
}

impl Format {
    fn natural(scalar: Scalar, components: usize) -> Self {
        let (kind, encoding) = match scalar {
            Scalar::F16 | Scalar::F32 => ("float", Encoding::Float),
            Scalar::I8 | Scalar::I16 | Scalar::I32 => ("sint", Encoding::Sint),
            Scalar::U8 | Scalar::U16 | Scalar::U32 => ("uint", Encoding::Uint),
        };
        let bits = scalar.size() as u32 * 8;
        // There is no format of three components of fewer than 32 bits.
        let components = components as u32 + u32::from(bits < 32 && components == 3);
        let name = match components {
            1 => format!("{kind}{bits}"),
            _ => format!("{kind}{bits}x{components}"),
        };
        let places = (0..components).map(|k| k * bits..(k + 1) * bits).collect();
        Self {
            name,
            encoding,
            places,
        }
    }

    fn parse(name: &str) -> Option<Self> {
        let (kind, sizes) = name.split_at(name.find(|c: char| c.is_ascii_digit())?);
        let encoding = match kind {
            "unorm" => Encoding::Unorm,
            "snorm" => Encoding::Snorm,
            "uint" => Encoding::Uint,
            "sint" => Encoding::Sint,
            _ => Encoding::Float,
        };
        let places = match sizes {
            "10_10_10_2" => vec![0..10, 10..20, 20..30, 30..32],
            "8x4_bgra" => vec![16..24, 8..16, 0..8, 24..32],
            _ => {
                let (bits, components) = sizes.split_once('x').unwrap_or((sizes, "1"));
                let (bits, components): (u32, u32) = (bits.parse().ok()?, components.parse().ok()?);
                (0..components).map(|k| k * bits..(k + 1) * bits).collect()
            }
        };
        Some(Self {
            name: name.to_owned(),
            encoding,
            places,
        })
    }

    fn can_hold(&self, field: &Self) -> bool {
        let seen_as = match self.encoding {
            Encoding::Unorm | Encoding::Snorm => Encoding::Float,
            other => other,
        };
        seen_as == field.encoding
    }

    fn size(&self) -> usize {
        self.places.iter().map(|place| place.len()).sum::<usize>() / 8
    }

    /// The bits that stand for `value` in a component `width` bits wide, if any do.
    fn quantize(&self, value: f64, width: u32) -> Option<u64> {
        let mask = (1u64 << width) - 1;
        let half = (mask / 2) as f64;
        let within = |low: f64, high: f64| (low..=high).contains(&value).then_some(value as i64);
        let bits = match self.encoding {
            Encoding::Unorm => (value.clamp(0.0, 1.0) * mask as f64).round() as i64,
            Encoding::Snorm => (value.clamp(-1.0, 1.0) * half).round() as i64,
            Encoding::Uint => within(0.0, mask as f64)?,
            Encoding::Sint => within(-half - 1.0, half)?,
            _ if width == 16 => f16::from_f64(value).to_bits().into(),
            _ => (value as f32).to_bits().into(),
        };
        Some(bits as u64 & mask)
    }

    /// The value of a component, from `bits` in whose lowest `width` it lies.
    fn value(&self, bits: u64, width: u32) -> f64 {
        let mask = (1u64 << width) - 1;
        let signed = ((bits << (64 - width)) as i64 >> (64 - width)) as f64;
        match self.encoding {
            Encoding::Unorm => (bits & mask) as f64 / mask as f64,
            Encoding::Snorm => (signed / (mask / 2) as f64).max(-1.0),
            Encoding::Uint => (bits & mask) as f64,
            Encoding::Sint => signed,
            _ if width == 16 => f16::from_bits(bits as u16).into(),
            _ => f32::from_bits(bits as u32).into(),
        }
    }
}

impl Attribute {
    /// Its bytes in the buffer's element.
    pub fn range(&self) -> Range<usize> {
        self.offset..self.offset + self.format.size()
    }

    /// The name of the format in which it is read, together with those that follow it, as `parts` parts.
    pub fn format_of(&self, parts: u32) -> String {
        match parts as usize == self.parts.len() {
            true => self.format.name.clone(),
            false => Format::natural(self.scalar, parts as usize).name,
        }
    }

    fn source_range(&self) -> Range<usize> {
        self.source..self.source + self.components * self.scalar.size()
    }

    /// Whether it lies where and as it does in WGSL's layout.
    pub(super) fn is_standard(&self) -> bool {
        self.place(self.source) == Some(self.source)
    }

    pub(super) fn narrows(&self) -> bool {
        self.wanted.is_some() && matches!(self.format.encoding, Encoding::Uint | Encoding::Sint)
    }

    /// Where the byte at `offset` of WGSL's layout goes, if this attribute copies it unchanged.
    pub(super) fn place(&self, offset: usize) -> Option<usize> {
        let copied = self.wanted.is_none() && self.source_range().contains(&offset);
        copied.then(|| offset - self.source + self.offset)
    }

    /// Copies the attribute from WGSL's layout into `packed`, and says whether it fits.
    pub(super) fn pack(&self, standard: &[u8], packed: &mut [u8]) -> bool {
        let source = &standard[self.source_range()];
        if self.wanted.is_none() {
            packed[self.offset..][..source.len()].copy_from_slice(source);
            return true;
        }
        let mut bits = 0u128;
        let components = source.chunks_exact(self.scalar.size());
        for (bytes, place) in components.zip(&self.format.places) {
            let value = match self.scalar {
                Scalar::F16 => f16::from_bits(bytemuck::pod_read_unaligned(bytes)).into(),
                Scalar::F32 => bytemuck::pod_read_unaligned::<f32>(bytes).into(),
                Scalar::I8 => bytes[0].cast_signed().into(),
                Scalar::I16 => bytemuck::pod_read_unaligned::<i16>(bytes).into(),
                Scalar::U8 => bytes[0].into(),
                Scalar::I32 => bytemuck::pod_read_unaligned::<i32>(bytes).into(),
                Scalar::U16 => bytemuck::pod_read_unaligned::<u16>(bytes).into(),
                Scalar::U32 => bytemuck::pod_read_unaligned::<u32>(bytes).into(),
            };
            let Some(component) = self.format.quantize(value, place.len() as u32) else {
                return false;
            };
            bits |= u128::from(component) << place.start;
        }
        let target = &mut packed[self.range()];
        target.copy_from_slice(&bits.to_le_bytes()[..target.len()]);
        true
    }

    /// The reverse of [`Self::pack`].
    pub(super) fn unpack(&self, packed: &[u8], standard: &mut [u8]) {
        let (source, target) = (&packed[self.range()], &mut standard[self.source_range()]);
        if self.wanted.is_none() {
            return target.copy_from_slice(&source[..target.len()]);
        }
        let mut bits = [0; 16];
        bits[..source.len()].copy_from_slice(source);
        let components = target.chunks_exact_mut(self.scalar.size());
        for (index, bytes) in components.enumerate() {
            // The GPU fills what a format lacks from 0, 0, 0, 1.
            let value = self
                .format
                .places
                .get(index)
                .map_or(f64::from(index == 3), |place| {
                    let component = (u128::from_le_bytes(bits) >> place.start) as u64;
                    self.format.value(component, place.len() as u32)
                });
            match self.scalar {
                Scalar::F16 => bytes.copy_from_slice(&f16::from_f64(value).to_ne_bytes()),
                Scalar::F32 => bytes.copy_from_slice(&(value as f32).to_ne_bytes()),
                Scalar::I8 => bytes[0] = (value as i8).cast_unsigned(),
                Scalar::I16 => bytes.copy_from_slice(&(value as i16).to_ne_bytes()),
                Scalar::U8 => bytes[0] = value as u8,
                Scalar::I32 => bytes.copy_from_slice(&(value as i32).to_ne_bytes()),
                Scalar::U16 => bytes.copy_from_slice(&(value as u16).to_ne_bytes()),
                Scalar::U32 => bytes.copy_from_slice(&(value as u32).to_ne_bytes()),
            }
        }
    }
}
