//! Checks that each of our attributes stands where it means something.

use ferroshade_syntax::ast::{Attr, Item, ItemKind, Tag};
use ferroshade_syntax::marks::Mark;

use crate::error::Errors;
use crate::ir::Stage;

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Entry,
    Function,
    EntryParam,
    Struct,
    Field,
    GroupField,
    Elsewhere,
}

/// The places where `mark` may stand, and those in words.
fn places(mark: Mark) -> (&'static [Place], &'static str) {
    use Place::*;
    match mark {
        Mark::Shader | Mark::CpuOnly => (&[Entry, Function, Struct, Elsewhere], "on an item"),
        Mark::Compute | Mark::Vertex | Mark::Fragment => {
            (&[Entry], "on a function that stands directly in a module")
        }
        Mark::DiagnosticOff { .. } => (&[Entry, Function], "on a function"),
        Mark::BindGroup => (&[Struct], "on a struct with named fields"),
        Mark::DynamicOffset => (&[GroupField], "on a buffer in a `#[bind_group]` struct"),
        Mark::Format { .. } => (&[Field], "on a field of a vertex"),
        Mark::Uniform | Mark::Storage | Mark::Binding { .. } => (
            &[EntryParam, GroupField],
            "on a parameter of a `#[compute]`, `#[vertex]` or `#[fragment]` function, or on a field of a `#[bind_group]` struct",
        ),
        Mark::Builtin { .. }
        | Mark::Location { .. }
        | Mark::Interpolate { .. }
        | Mark::Invariant
        | Mark::BlendSrc { .. } => (
            &[Entry, EntryParam, Field],
            "on a parameter of a `#[compute]`, `#[vertex]` or `#[fragment]` function, or on a field of a struct that one takes or returns",
        ),
        _ => (
            &[EntryParam],
            "on a parameter of an entry point: a function with `#[compute]`, `#[vertex]` or `#[fragment]`",
        ),
    }
}

/// Marks of one class exclude each other.
fn class(mark: Mark) -> Mark {
    match mark {
        Mark::Compute | Mark::Vertex | Mark::Fragment => Mark::Compute,
        Mark::Storage
        | Mark::Workgroup
        | Mark::Immediate
        | Mark::Overridable
        | Mark::VertexBuffer
        | Mark::InstanceBuffer => Mark::Uniform,
        Mark::Group { .. } | Mark::Builtin { .. } => Mark::Uniform,
        Mark::Location { .. } | Mark::Binding { .. } => Mark::Location { location: 0 },
        Mark::Interpolate { .. } => Mark::Interpolate {
            kind: "",
            sampling: None,
        },
        _ => mark,
    }
}

fn check(attrs: &[Attr], place: Place, errors: &mut Errors) {
    for (position, attr) in attrs.iter().enumerate() {
        let (allowed, description) = places(attr.mark);
        if !allowed.contains(&place) {
            errors.refuse(
                attr.span,
                format!("this attribute means nothing here; it belongs {description}"),
            );
        } else if attrs[..position]
            .iter()
            .any(|earlier| class(earlier.mark) == class(attr.mark))
        {
            errors.refuse(
                attr.span,
                "this attribute contradicts an earlier one; remove one of them",
            );
        }
    }
}

/// Checks `items`, which stand directly in a module if `is_top` is set.
pub fn check_placement(items: &[Item], is_top: bool, errors: &mut Errors) {
    for item in items {
        match item.kind.get() {
            ItemKind::Fn { function } => {
                let is_entry = function.attrs.iter().any(|attr| Stage::of(attr).is_some());
                check(
                    &function.attrs,
                    if is_entry && is_top {
                        Place::Entry
                    } else {
                        Place::Function
                    },
                    errors,
                );
                // One missing stage is one mistake, however many parameters show it.
                let marked = function
                    .params
                    .iter()
                    .filter(|param| !param.attrs.is_empty())
                    .take(if is_entry { usize::MAX } else { 1 });
                marked.for_each(|param| {
                    check(
                        &param.attrs,
                        if is_entry {
                            Place::EntryParam
                        } else {
                            Place::Elsewhere
                        },
                        errors,
                    )
                });
            }
            ItemKind::Adt { adt } => {
                check(
                    &adt.attrs,
                    if item.tag == Tag::Struct {
                        Place::Struct
                    } else {
                        Place::Elsewhere
                    },
                    errors,
                );
                let place = match adt.attrs.iter().any(|attr| attr.mark == Mark::BindGroup) {
                    true => Place::GroupField,
                    false if item.tag == Tag::Enum => Place::Elsewhere,
                    false => Place::Field,
                };
                adt.variants
                    .iter()
                    .flat_map(|variant| &variant.fields)
                    .for_each(|field| check(&field.attrs, place, errors));
            }
            ItemKind::Mod { items } => check_placement(items, is_top, errors),
            ItemKind::Impl { items, .. } | ItemKind::Trait { items, .. } => {
                check_placement(items, false, errors)
            }
            _ => {}
        }
    }
}
