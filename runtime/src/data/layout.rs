//! WGSL's rules for size and alignment.

/// Where the parts of a type lie in a buffer.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// The size in bytes; for a type that ends in a slice, the bytes before that slice.
    pub(crate) size: usize,
    pub(crate) align: usize,
    pub(crate) shape: Shape,
    /// The distance between the elements of the slice that ends the type, if one does.
    pub(crate) tail_stride: Option<usize>,
    /// Whether it holds an atomic, which makes a storage binding writable.
    pub(crate) atomic: bool,
    /// Whether it holds a `usize` or `isize`, whose value may not fit.
    pub(crate) narrows: bool,
    /// The size of the largest enum in it.
    pub(crate) enum_size: usize,
    /// The `#[format]` of the field that has this layout.
    pub(crate) format: Option<&'static str>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Shape {
    /// A scalar is a vector of one component.
    Vector(Scalar, usize),
    /// Its column, and how many it has.
    Matrix(&'static Layout, usize),
    Array(&'static Layout, usize),
    Record(&'static [Layout]),
    Slice(&'static Layout),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Scalar {
    F16,
    F32,
    I8,
    I16,
    I32,
    U8,
    U16,
    U32,
}

impl Scalar {
    pub(crate) const fn size(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::F16 | Self::I16 | Self::U16 => 2,
            Self::F32 | Self::I32 | Self::U32 => 4,
        }
    }
}

impl Layout {
    pub(crate) const fn scalar(scalar: Scalar) -> Self {
        Self {
            size: scalar.size(),
            align: scalar.size(),
            shape: Shape::Vector(scalar, 1),
            ..Self::record(&[])
        }
    }

    /// The layout of a vector of `self`, which is a scalar.
    pub(crate) const fn vector(self, components: usize) -> Self {
        let Shape::Vector(scalar, _) = self.shape else {
            return self;
        };
        Self {
            size: self.size * components,
            align: self.size * components.next_power_of_two(),
            shape: Shape::Vector(scalar, components),
            ..self
        }
    }

    pub(crate) const fn array(element: &'static Self, len: usize) -> Self {
        if len == 0 {
            return Self::record(&[]);
        }
        Self {
            size: element.stride() * len,
            shape: Shape::Array(element, len),
            ..*element
        }
    }

    pub(crate) const fn matrix(column: &'static Self, columns: usize) -> Self {
        Self {
            shape: Shape::Matrix(column, columns),
            ..Self::array(column, columns)
        }
    }

    /// The layout of a slice of `self`.
    #[must_use]
    pub const fn slice(&'static self) -> Self {
        Self {
            size: 0,
            shape: Shape::Slice(self),
            tail_stride: Some(self.stride()),
            ..*self
        }
    }

    /// The layout of a struct with these fields.
    #[must_use]
    pub const fn record(fields: &'static [Self]) -> Self {
        let mut record = Self::unpadded(fields);
        if record.tail_stride.is_none() {
            record.size = record.stride();
        }
        record
    }

    /// The layout of an enum with this tag and these fields of its variants.
    #[must_use]
    pub const fn tagged(fields: &'static [Self]) -> Self {
        let record = Self::record(fields);
        Self {
            enum_size: record.size,
            ..record
        }
    }

    /// A struct that ends with its last field.
    const fn unpadded(fields: &'static [Self]) -> Self {
        let mut record = Self {
            size: 0,
            align: 1,
            shape: Shape::Record(fields),
            tail_stride: None,
            atomic: false,
            narrows: false,
            enum_size: 0,
            format: None,
        };
        let mut index = 0;
        while let Some(field) = fields.split_at(index).1.first() {
            record.size = record.size.next_multiple_of(field.align) + field.size;
            if field.align > record.align {
                record.align = field.align;
            }
            record.tail_stride = field.tail_stride;
            record.atomic |= field.atomic;
            record.narrows |= field.narrows;
            if field.enum_size > record.enum_size {
                record.enum_size = field.enum_size;
            }
            index += 1;
        }
        record
    }

    /// This layout, for a field that a vertex buffer stores in `format`.
    #[must_use]
    pub const fn packed(self, format: &'static str) -> Self {
        Self {
            format: Some(format),
            ..self
        }
    }

    /// The distance between neighbours in an array.
    pub(crate) const fn stride(&self) -> usize {
        self.size.next_multiple_of(self.align)
    }

    /// The length of a fixed array.
    pub(crate) fn array_len(&self) -> Option<usize> {
        match self.shape {
            Shape::Array(_, len) => Some(len),
            _ => None,
        }
    }

    /// The size of the smallest buffer that can be bound: a slice needs one element.
    pub(crate) const fn min_size(&self) -> usize {
        match self.tail_stride {
            Some(stride) => (self.size + stride).next_multiple_of(self.align),
            None => self.size,
        }
    }

    /// The fields of a struct, each with its offset.
    pub(crate) fn fields(&self) -> impl Iterator<Item = (usize, &'static Self)> + use<> {
        let fields = match self.shape {
            Shape::Record(fields) => fields,
            _ => &[],
        };
        fields.iter().scan(0, |end: &mut usize, field| {
            let offset = end.next_multiple_of(field.align);
            *end = offset + field.size;
            Some((offset, field))
        })
    }

    /// The end of the `first` fields of an enum, its tag among them: where the next variant begins.
    pub(super) const fn variant_offset(&self, first: usize) -> usize {
        match self.shape {
            Shape::Record(fields) => Self::unpadded(fields.split_at(first).0).size,
            _ => 0,
        }
    }
}
