//! The interface of an entry point.

use ferroshade_syntax::ast::Span;
use ferroshade_syntax::name::Name;

use super::{BuiltinValue, Expr, FunctionId, GlobalId, Scalar, Stage, TypeId};

/// A lowered entry point and its interface.
pub struct Entry {
    pub function: FunctionId,
    pub stage: Stage,
    /// Three literals or overrides, in a compute shader.
    pub workgroup_size: Vec<Expr>,
    /// One for each parameter of the function.
    pub inputs: Vec<Io>,
    /// One for each member of its result, or for the result itself if there is only one.
    pub outputs: Vec<Io>,
    pub overrides: Vec<GlobalId>,
    /// Every binding, used or not, in the order written.
    pub bindings: Vec<GlobalId>,
    pub immediate: Option<GlobalId>,
    /// The linear index of the workgroup, if the shader sees no other position in the dispatch.
    pub linear_workgroup: Option<Expr>,
    /// Changes with anything that compiled host code relies on. It is 0 unless shaders can be reloaded.
    pub fingerprint: u64,
}

/// How an input or output is matched with its other end.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Builtin(BuiltinValue),
    Location(u32),
}

/// One input or output.
#[derive(Clone)]
pub struct Io {
    /// The parameter or field that it is, or serves.
    pub name: Name,
    pub ty: TypeId,
    /// The scalar that it carries, if WGSL lacks that.
    pub carries: Option<Scalar>,
    pub role: Role,
    pub attribute: Option<Attribute>,
    pub interpolate: Option<(Name, Option<Name>)>,
    pub is_invariant: bool,
    pub blend_src: Option<u32>,
    pub span: Span,
}

/// The part of a vertex that an input is. A vertex is taken apart into scalars and vectors, in order.
#[derive(Clone, Copy)]
pub struct Attribute {
    /// The position of its vertex or instance buffer among those of the shader.
    pub buffer: usize,
    /// The first of those parts, and their number: more than one for an array that is read as a vector.
    pub first: u32,
    pub count: u32,
}
