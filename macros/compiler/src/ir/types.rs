//! WGSL's types and Rust's other scalars, and their layout in buffers.

use ferroshade_syntax::name::{Map, Name};

use super::{Handle, Scalar};

/// How many run-time indices a reference that is stored in a variable can hold.
pub const POINTER_INDICES: usize = 8;

const MIN_TABLE_BYTES: u64 = 256;

/// An interned [`Type`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct TypeId(u32);

/// The scalars follow the unit type, in the order of their table.
const LAST_SCALAR: u32 = Scalar::ALL.len() as u32;

impl TypeId {
    /// Every type that has no size. No value of it reaches the WGSL.
    pub const UNIT: TypeId = TypeId(0);
    pub const BOOL: TypeId = TypeId::of(Scalar::Bool);
    pub const U32: TypeId = TypeId::of(Scalar::U32);
    pub const I32: TypeId = TypeId::of(Scalar::I32);
    pub const F32: TypeId = TypeId::of(Scalar::F32);
    pub const F16: TypeId = TypeId::of(Scalar::F16);
    pub const U8: TypeId = TypeId::of(Scalar::U8);
    pub const U64: TypeId = TypeId::of(Scalar::U64);
    pub const I64: TypeId = TypeId::of(Scalar::I64);
    /// A reference: the number of the place that it points to, and that place's indices.
    pub const POINTER: TypeId = TypeId(LAST_SCALAR + 1);
    /// A reference to a slice: [`SLICE_DATA`], [`SLICE_START`] and [`SLICE_LEN`].
    pub const SLICE: TypeId = TypeId(LAST_SCALAR + 2);

    pub const fn of(scalar: Scalar) -> TypeId {
        TypeId(scalar.lowered() as u32 + 1)
    }

    pub fn as_scalar(self) -> Option<Scalar> {
        match self.0 {
            1..=LAST_SCALAR => Some(Scalar::ALL[self.0 as usize - 1]),
            _ => None,
        }
    }

    pub fn is_scalar(self) -> bool {
        matches!(self.0, 1..=LAST_SCALAR)
    }

    pub fn is_float(self) -> bool {
        matches!(self.as_scalar(), Some(scalar) if scalar.is_float())
    }
}

/// The member of a slice that points to its array.
pub const SLICE_DATA: u32 = 0;
/// The member that holds the position of its first element in that array.
pub const SLICE_START: u32 = 1;
/// The member that holds its length.
pub const SLICE_LEN: u32 = 2;

/// A field of a struct.
pub type Member = (Name, TypeId);

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Type {
    Unit,
    Scalar(Scalar),
    Vector(u32, TypeId),
    /// The number of columns and the type of one.
    Matrix(u32, TypeId),
    Atomic(TypeId),
    /// With no length, it fills the rest of a buffer.
    Array(TypeId, Option<u32>),
    /// `is_transient` marks tuples, enums, closures and the libraries' structs, whose variables are
    /// best taken apart.
    Struct {
        name: Name,
        members: Vec<Member>,
        is_transient: bool,
    },
    Handle(Handle),
}

/// What a type holds, at any depth.
#[derive(Clone, Copy, Default)]
pub struct Contents {
    pub pointer: bool,
    pub array: bool,
    pub runtime_array: bool,
    pub atomic: bool,
    pub handle: bool,
    pub boolean: bool,
    pub half: bool,
    /// An integer of less than a word.
    pub narrow: bool,
    /// A scalar of several words.
    pub wide: bool,
    /// The size and alignment in bytes, with a `bool` as a `u32` and one element in a run-time array.
    pub size: u64,
    pub align: u64,
}

#[derive(Clone)]
pub struct Types {
    all: Vec<(Type, Contents)>,
    ids: Map<Type, TypeId>,
}

impl Default for Types {
    fn default() -> Types {
        let mut types = Types {
            all: Vec::new(),
            ids: Map::default(),
        };
        types.add(Type::Unit);
        for &scalar in Scalar::ALL {
            types.add(Type::Scalar(scalar));
        }
        let words: [Name; POINTER_INDICES + 1] = ["place", "i", "j", "k", "l", "m", "n", "o", "p"];
        types.add(Type::Struct {
            name: "Reference",
            members: words.map(|name| (name, TypeId::U32)).into(),
            is_transient: true,
        });
        types.all[TypeId::POINTER.0 as usize].1.pointer = true;
        let members = vec![
            ("data", TypeId::POINTER),
            ("start", TypeId::U32),
            ("len", TypeId::U32),
        ];
        types.add(Type::Struct {
            name: "Slice",
            members,
            is_transient: true,
        });
        types
    }
}

impl Types {
    pub fn add(&mut self, ty: Type) -> TypeId {
        if let Some(&id) = self.ids.get(&ty) {
            return id;
        }
        let id = TypeId(self.all.len() as u32);
        self.all.push((ty.clone(), self.measure(&ty)));
        self.ids.insert(ty, id);
        id
    }

    fn measure(&self, ty: &Type) -> Contents {
        match *ty {
            Type::Unit => Contents {
                align: 1,
                ..Contents::default()
            },
            Type::Handle(_) => Contents {
                handle: true,
                align: 1,
                ..Contents::default()
            },
            Type::Scalar(scalar) => {
                let size = u64::from(scalar.width() / 8);
                Contents {
                    boolean: scalar == Scalar::Bool,
                    half: scalar == Scalar::F16,
                    narrow: scalar.is_narrow(),
                    wide: scalar.is_wide(),
                    size,
                    align: size,
                    ..Contents::default()
                }
            }
            Type::Atomic(inner) => Contents {
                atomic: true,
                ..self.contents(inner)
            },
            Type::Vector(count, inner) => {
                let inner = self.contents(inner);
                Contents {
                    size: inner.size * count as u64,
                    // A component whose type is in error has no size.
                    align: inner.size.max(1) * count.next_power_of_two() as u64,
                    ..inner
                }
            }
            Type::Matrix(count, column) => Contents {
                size: self.stride(column) * count as u64,
                ..self.contents(column)
            },
            Type::Array(element, length) => {
                let size = self
                    .stride(element)
                    .saturating_mul(length.unwrap_or(1) as u64)
                    .min(1 << 48);
                Contents {
                    array: true,
                    runtime_array: length.is_none(),
                    size,
                    ..self.contents(element)
                }
            }
            Type::Struct { ref members, .. } => {
                let mut all = Contents {
                    align: 1,
                    ..Contents::default()
                };
                for member in members.iter().map(|member| self.contents(member.1)) {
                    all = Contents {
                        pointer: all.pointer | member.pointer,
                        array: all.array | member.array,
                        runtime_array: all.runtime_array | member.runtime_array,
                        atomic: all.atomic | member.atomic,
                        handle: all.handle | member.handle,
                        boolean: all.boolean | member.boolean,
                        half: all.half | member.half,
                        narrow: all.narrow | member.narrow,
                        wide: all.wide | member.wide,
                        size: all.size.next_multiple_of(member.align) + member.size,
                        align: all.align.max(member.align),
                    };
                }
                Contents {
                    size: all.size.next_multiple_of(all.align),
                    ..all
                }
            }
        }
    }

    /// Every type that has been added.
    pub fn all(&self) -> impl Iterator<Item = TypeId> {
        (0..self.all.len() as u32).map(TypeId)
    }

    pub fn get(&self, id: TypeId) -> &Type {
        &self.all[id.0 as usize].0
    }

    pub fn contents(&self, id: TypeId) -> Contents {
        self.all[id.0 as usize].1
    }

    /// The distance between elements of this type in an array.
    pub fn stride(&self, id: TypeId) -> u64 {
        let contents = self.contents(id);
        contents.size.next_multiple_of(contents.align)
    }

    /// The byte offset of a member, column or component.
    pub fn offset(&self, id: TypeId, position: u32) -> u64 {
        let Type::Struct { members, .. } = self.get(id) else {
            return self.stride(self.part(id, 0)) * position as u64;
        };
        let before = members[..position as usize]
            .iter()
            .map(|member| self.contents(member.1));
        let end = before.fold(0u64, |end, member| {
            end.next_multiple_of(member.align) + member.size
        });
        end.next_multiple_of(self.contents(members[position as usize].1).align)
    }

    /// The number of members, elements, columns or components.
    pub fn count(&self, id: TypeId) -> Option<u32> {
        match self.get(id) {
            Type::Vector(count, _) | Type::Matrix(count, _) => Some(*count),
            Type::Array(_, length) => *length,
            Type::Struct { members, .. } => Some(members.len() as u32),
            _ => None,
        }
    }

    /// The type of a member, element, column or component.
    pub fn part(&self, id: TypeId, position: u32) -> TypeId {
        match self.get(id) {
            Type::Vector(_, part) | Type::Matrix(_, part) | Type::Array(part, _) => *part,
            Type::Struct { members, .. } => members[position as usize].1,
            _ => TypeId::UNIT,
        }
    }

    /// The scalar that a scalar, vector or matrix is made of.
    pub fn scalar(&self, id: TypeId) -> TypeId {
        match self.get(id) {
            Type::Vector(_, part) | Type::Matrix(_, part) => self.scalar(*part),
            _ => id,
        }
    }

    /// A scalar or vector of the same shape as `id`, made of `scalar`.
    pub fn with_scalar(&mut self, id: TypeId, scalar: TypeId) -> TypeId {
        match *self.get(id) {
            Type::Vector(count, _) => self.add(Type::Vector(count, scalar)),
            _ => scalar,
        }
    }

    /// Whether a constant of this type is large enough to matter to a driver.
    pub fn is_table(&self, id: TypeId) -> bool {
        let contents = self.contents(id);
        contents.array && !contents.pointer && contents.size >= MIN_TABLE_BYTES
    }

    /// Whether it holds a scalar that WGSL lacks.
    pub fn is_emulated(&self, id: TypeId) -> bool {
        let contents = &self.all[id.0 as usize].1;
        contents.narrow || contents.wide
    }

    /// The vector of the words of a wide scalar, the lowest first.
    pub fn words(&mut self, scalar: Scalar) -> TypeId {
        self.add(Type::Vector(scalar.width() / u32::BITS, TypeId::U32))
    }

    pub fn is_vector(&self, id: TypeId) -> bool {
        matches!(self.get(id), Type::Vector(..))
    }
}
