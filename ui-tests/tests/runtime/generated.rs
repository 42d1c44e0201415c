//! The generated code compiles, without a warning, wherever a shader can stand.

#![forbid(unsafe_code)]
#![deny(
    warnings,
    clippy::pedantic,
    unused_lifetimes,
    unused_qualifications,
    unused_results
)]
#![allow(
    clippy::trivially_copy_pass_by_ref,
    reason = "a uniform is a reference"
)]

use ferroshade::prelude::*;
use ferroshade::{Error, reflect};

use crate::support::gpu;

#[test]
fn private_items_in_a_function_body() -> Result<(), Error> {
    #[shader]
    const SIZE: u32 = 2;

    #[shader]
    #[derive(Debug, PartialEq)]
    struct Cell {
        count: u32,
    }

    #[shader]
    #[bind_group]
    struct Steps<'a> {
        #[uniform]
        first: &'a Cell,
    }

    #[shader]
    #[compute(workgroup_size(SIZE))]
    fn grow<'a>(
        #[builtin(global_invocation_index)] i: usize,
        #[group(1)] steps: &'a Steps<'a>,
        #[storage] cells: &mut [Cell],
    ) {
        cells[i].count += steps.first.count;
    }

    let first = &gpu().uniform(&Cell { count: 10 })?;
    let steps = &gpu().bind_group(StepsBindings { first })?;
    let cells = &mut gpu().storage(&[Cell { count: 1 }, Cell { count: 2 }])?;
    grow::pipeline(gpu())?.run(grow::Bindings { steps, cells }, 1)?;
    assert_eq!(cells.read()?, [Cell { count: 11 }, Cell { count: 12 }]);
    Ok(())
}

/// Types that share their names with generated and standard ones.
#[shader]
mod clashing {
    pub struct Bindings(pub u32);
    pub struct Shader(pub Bindings);
    pub struct Result(pub u32);
    pub struct Vec(pub u32);

    #[compute(workgroup_size(1))]
    pub fn r#loop(
        #[uniform] r#type: &Shader,
        #[uniform] &Vec(extra): &Vec,
        #[storage] gpu: &mut Result,
    ) {
        gpu.0 = r#type.0.0 + extra;
    }
}

#[test]
fn names_that_clash() -> Result<(), Error> {
    use clashing::r#loop;

    let out = &mut gpu().storage(&clashing::Result(0))?;
    let bindings = r#loop::Bindings {
        r#type: &gpu().uniform(&clashing::Shader(clashing::Bindings(40)))?,
        arg1: &gpu().uniform(&clashing::Vec(2))?,
        gpu: out,
    };
    r#loop::pipeline(gpu())?.run(bindings, 1)?;
    assert_eq!(out.read()?.0, 42);
    assert_eq!(r#loop::ENTRY.name(), "loop");
    Ok(())
}

/// Nothing in here can be stored in a buffer, and none of it is used by the host.
#[shader]
mod not_data {
    struct Apply<F>(F);

    struct View<'a> {
        values: &'a [u32],
    }

    struct Holder {
        range: core::ops::RangeInclusive<u32>,
    }

    enum Either<'a> {
        Borrowed(View<'a>),
        Owned(Holder),
    }

    fn total(either: Either<'_>) -> u32 {
        match either {
            Either::Borrowed(view) => view.values[0],
            Either::Owned(holder) => holder.range.sum(),
        }
    }

    #[compute(workgroup_size(1))]
    pub fn add(#[storage] values: &[u32], #[storage] out: &mut u32) {
        let double = Apply(|x: u32| x * 2);
        *out = (double.0)(total(Either::Borrowed(View { values })));
        *out += total(Either::Owned(Holder { range: 1..=3 }));
    }
}

#[test]
fn structs_that_hold_closures_and_references() -> Result<(), Error> {
    let (values, out) = (&gpu().storage(&[18])?, &mut gpu().storage(&0)?);
    not_data::add::pipeline(gpu())?.run(not_data::add::Bindings { values, out }, 1)?;
    assert_eq!(out.read()?, 42);
    Ok(())
}

#[shader]
#[allow(
    private_interfaces,
    reason = "rustc's warning about this must not become an error"
)]
mod leaky {
    struct Secret(u32);

    #[compute(workgroup_size(1))]
    pub fn reveal(#[storage] secret: &mut Secret) {
        secret.0 += 1;
    }
}

#[test]
fn a_public_entry_point_with_a_private_type() {
    let binding = leaky::reveal::ENTRY.groups()[0].bindings()[0];
    assert_eq!(
        (binding.type_name(), binding.kind()),
        ("Secret", reflect::BindingKind::Storage)
    );
}
