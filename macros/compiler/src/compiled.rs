//! What the host needs to know of a translated entry point.

use std::ops::Range;

use ferroshade_syntax::ast::Span;

use crate::check::Facts;
use crate::ir::{Attribute, Entry, Io, Module, Op, Role, Scalar, Stage};
use crate::wgsl;

/// A translated and validated entry point.
#[derive(Default)]
pub struct Compiled {
    /// The shader as native wgpu takes it.
    pub wgsl: String,
    /// The directives that browsers need in front of [`Self::wgsl`].
    pub web_prefix: String,
    /// The name of the entry point in the WGSL.
    pub entry_name: String,
    /// The three workgroup sizes of a compute shader.
    pub workgroup_size: Option<[Extent; 3]>,
    /// The parts of its vertices that a vertex shader reads, each with its location.
    pub attributes: Vec<(Attribute, u32)>,
    /// What a vertex shader passes on or a fragment shader receives, built-in values aside.
    pub varyings: Vec<Varying>,
    /// The location, scalar and number of components of each colour that a fragment shader returns.
    pub targets: Vec<(u32, &'static str, u32)>,
    /// The WGSL extensions in use: `f16`, `subgroups`, `clip_distances` and so on.
    pub extensions: Vec<&'static str>,
    /// Present if a compute shader sees its place in the dispatch through linear indices alone.
    pub fold: Option<Fold>,
    /// Every `arrayLength(..)` in the WGSL, with the group and index of its binding.
    pub array_lengths: Vec<(Range<usize>, (u32, u32))>,
    /// How its tables can be moved into a buffer. It has no bytes if there are none to move.
    pub tables: wgsl::Hosted,
    /// What validation found.
    pub facts: Facts,
    /// The same for a device that has 64-bit integers, if the shader gains by them.
    pub native: Option<Box<Compiled>>,
    /// What a checked device runs.
    pub checks: Checks,
    /// See [`Entry::fingerprint`].
    pub fingerprint: u64,
    /// The name by which a running program knows it, if that can reload it.
    pub key: String,
}

/// The prints and panics of an entry point.
#[derive(Default)]
pub enum Checks {
    /// It has none, or they are not wanted.
    #[default]
    Needless,
    /// It is a vertex shader with prints or assertions.
    Unheard,
    /// They are in another text, with what each token of its log stands for: a kind, a location, and more.
    Text(Box<Compiled>, Vec<(Span, Vec<String>)>),
    /// Why they cannot be had.
    Failed(String),
}

/// One dimension of a workgroup.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    /// A size that is known at build time.
    Fixed(u32),
    /// The overridable constant with this id.
    Override(usize),
}

/// Where a guard can be put that ends the workgroups past the wanted count.
pub struct Fold {
    /// The byte offset of the start of the entry point's body.
    pub body_start: usize,
    /// A `u32` expression for the linear index of the workgroup.
    pub workgroup_index: String,
}

/// A value that is passed from the vertex stage to the fragment stage.
pub struct Varying {
    /// The name of the field or parameter.
    pub name: String,
    /// Its location.
    pub location: u32,
    /// Its type and interpolation, in a spelling that is equal exactly when two stages agree:
    /// `vec2f`, `u32 flat` or `f32 linear centroid`, with WGSL's defaults left out.
    pub signature: String,
}

/// Describes `entry`, whose text is `emitted`.
pub fn describe(module: &Module, entry: &Entry, emitted: wgsl::Emitted, facts: Facts) -> Compiled {
    let extent = |axis: usize| match entry.workgroup_size[axis].op {
        Op::Global(id) => Extent::Override(
            entry
                .overrides
                .iter()
                .position(|&known| known == id)
                .unwrap_or(0),
        ),
        _ => Extent::Fixed(entry.workgroup_size[axis].as_word().unwrap_or(1)),
    };
    let location = |io: &Io| {
        if let Role::Location(location) = io.role {
            Some(location)
        } else {
            None
        }
    };
    let varying = |io: &Io| {
        Some(Varying {
            name: io.name.into(),
            location: location(io)?,
            signature: signature(module, io),
        })
    };
    let (varyings, targets): (&[Io], &[Io]) = match entry.stage {
        Stage::Vertex => (&entry.outputs, &[]),
        _ => (&entry.inputs, &entry.outputs),
    };
    let target = |io: &Io| {
        let (scalar, count) = (
            module.types.scalar(io.ty).as_scalar()?,
            module.types.count(io.ty),
        );
        Some((location(io)?, scalar.name(), count.unwrap_or(1)))
    };
    let mut targets: Vec<_> = targets.iter().filter_map(target).collect();
    targets.dedup();
    let native = |native: Box<_>| describe(module, entry, *native, facts.clone()).into();
    Compiled {
        native: emitted.native.map(native),
        web_prefix: if emitted.extensions.contains(&"subgroups") {
            "enable subgroups;\n"
        } else {
            ""
        }
        .into(),
        workgroup_size: (entry.stage == Stage::Compute).then(|| [0, 1, 2].map(extent)),
        attributes: (entry.inputs.iter())
            .filter_map(|io| io.attribute.zip(location(io)))
            .collect(),
        varyings: varyings.iter().filter_map(varying).collect(),
        targets,
        fold: emitted.linear_workgroup.map(|workgroup_index| Fold {
            body_start: emitted.body_start,
            workgroup_index,
        }),
        array_lengths: emitted
            .array_lengths
            .into_iter()
            .map(|(range, id)| {
                let binding = module.global(id).binding.unwrap_or_default();
                (range, (binding.group, binding.index))
            })
            .collect(),
        tables: emitted.tables,
        checks: Checks::Needless,
        fingerprint: entry.fingerprint,
        key: String::new(),
        wgsl: emitted.text,
        entry_name: emitted.entry_name,
        extensions: emitted.extensions,
        facts,
    }
}

/// The type and interpolation of a varying, with WGSL's defaults left out.
fn signature(module: &Module, io: &Io) -> String {
    let scalar = module
        .types
        .scalar(io.ty)
        .as_scalar()
        .map_or("", Scalar::name);
    let ty = match module.types.count(io.ty) {
        _ if let Some(own) = io.carries => own.name().into(),
        Some(count) => format!(
            "vec{count}{}",
            if scalar == "f16" { "h" } else { &scalar[..1] }
        ),
        None => scalar.into(),
    };
    let (kind, sampling) = io.interpolate.unwrap_or(("perspective", None));
    let words = [Some(kind), sampling]
        .into_iter()
        .flatten()
        .filter(|word| !matches!(*word, "perspective" | "center" | "first"));
    words.fold(ty, |text, word| format!("{text} {word}"))
}
