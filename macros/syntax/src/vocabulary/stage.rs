//! Stages, and the built-in values that go into and out of them.

use Stage::{Compute, Fragment, Vertex};
use ValueType::{Bool, Distances, F32, U32, Vec3u, Vec4f};

use crate::ast::Attr;
use crate::marks::Mark;
use crate::name::Name;

table! {
    /// What an entry point is run as.
    pub enum Stage: () {
        () => [Compute "compute", Vertex "vertex", Fragment "fragment"],
    }
}

impl Stage {
    /// The stage that `attr` makes a function an entry point of.
    pub fn of(attr: &Attr) -> Option<Stage> {
        match attr.mark {
            Mark::Compute => Some(Compute),
            Mark::Vertex => Some(Vertex),
            Mark::Fragment => Some(Fragment),
            _ => None,
        }
    }
}

table! {
    /// The type of a built-in value, by its name in Rust.
    pub enum ValueType: () {
        () => [Bool "bool", U32 "u32", F32 "f32", Vec3u "Vec3u", Vec4f "Vec4f", Distances "[f32; N]"],
    }
}

/// The type of a built-in value, and where it exists.
#[derive(Clone, Copy)]
pub struct ValueFacts {
    pub ty: ValueType,
    pub input_of: &'static [Stage],
    pub output_of: &'static [Stage],
    /// The extension of WGSL's that it needs.
    pub extension: Option<Name>,
}

const fn input(ty: ValueType, input_of: &'static [Stage]) -> ValueFacts {
    ValueFacts {
        ty,
        input_of,
        output_of: &[],
        extension: None,
    }
}

impl ValueFacts {
    const fn output(self, output_of: &'static [Stage]) -> ValueFacts {
        ValueFacts { output_of, ..self }
    }

    const fn needs(mut self, extension: Name) -> ValueFacts {
        self.extension = Some(extension);
        self
    }
}

table! {
    /// What `#[builtin(..)]` can name.
    pub enum BuiltinValue: ValueFacts {
        input(Distances, &[]).output(&[Vertex]).needs("clip_distances") => [ClipDistances "clip_distances"],
        input(F32, &[]).output(&[Fragment]) => [FragDepth "frag_depth"],
        input(Bool, &[Fragment]) => [FrontFacing "front_facing"],
        input(Vec3u, &[Compute]) => [GlobalInvocationId "global_invocation_id"],
        input(U32, &[Compute]) => [GlobalInvocationIndex "global_invocation_index"],
        input(U32, &[Vertex]) => [InstanceIndex "instance_index"],
        input(Vec3u, &[Compute]) => [LocalInvocationId "local_invocation_id"],
        input(U32, &[Compute]) => [LocalInvocationIndex "local_invocation_index"],
        input(U32, &[Compute]).needs("subgroups") => [NumSubgroups "num_subgroups"],
        input(Vec3u, &[Compute]) => [NumWorkgroups "num_workgroups"],
        input(Vec4f, &[Fragment]).output(&[Vertex]) => [Position "position"],
        input(U32, &[Fragment]).needs("primitive_index") => [PrimitiveIndex "primitive_index"],
        input(U32, &[Fragment]) => [SampleIndex "sample_index"],
        input(U32, &[Fragment]).output(&[Fragment]) => [SampleMask "sample_mask"],
        input(U32, &[Compute]).needs("subgroups") => [SubgroupId "subgroup_id"],
        input(U32, &[Compute, Fragment]).needs("subgroups") => [
            SubgroupInvocationId "subgroup_invocation_id", SubgroupSize "subgroup_size",
        ],
        input(U32, &[Vertex]) => [VertexIndex "vertex_index"],
        input(Vec3u, &[Compute]) => [WorkgroupId "workgroup_id"],
        input(U32, &[Compute]) => [WorkgroupIndex "workgroup_index"],
    }
}
