//! A shader past the limits that WGSL guarantees builds, and its reflection data says so.

use ferroshade::prelude::*;

use crate::support::{repeat, validate};

#[shader]
#[compute(workgroup_size(1))]
fn histogram(#[storage] values: &mut [u32]) {
    let mut bins = [0u32; 4096];
    bins[values[0] as usize] += 1;
    values[0] = bins[values[1] as usize];
}

#[test]
fn the_entry_point_names_its_largest_variable() {
    let [sentence] = histogram::ENTRY.exceeded_limits() else {
        panic!("{:?}", histogram::ENTRY.exceeded_limits());
    };
    for words in ["`histogram`", "16384 bytes", "8192", "`bins`"] {
        assert!(sentence.contains(words), "{sentence}");
    }
}

/// `wgsl(most)` is within the limits, and `wgsl(most + 1)` is past one.
#[track_caller]
fn limit_is(most: u32, words: &str, wgsl: impl Fn(u32) -> String) {
    let exceeded = |count| validate(&wgsl(count)).unwrap().exceeded_limits;
    assert_eq!(exceeded(most), [""; 0]);
    let past = exceeded(most + 1);
    assert!(past.len() == 1 && past[0].contains(words), "{past:?}");
}

#[test]
fn variables_of_a_function() {
    limit_is(2044, "variables of `f`", |count| {
        format!("fn f() {{ var a: array<bool, {count}>; {{ var b: vec4f; }} }}")
    });
}

#[test]
fn workgroup_memory() {
    limit_is(4096, "workgroup memory", |count| {
        format!("var<workgroup> a: array<u32, {count}>;")
    });
}

#[test]
fn types_inside_one_another() {
    limit_is(12, "16 types", |count| {
        let structs = repeat(count, |n| format!("struct S{} {{ a: S{n} }}", n + 1));
        format!("struct S0 {{ a: mat2x2f }} {structs} fn f(a: S{count}) {{}}")
    });
}

#[test]
fn fields() {
    limit_is(1023, "`S` has 1024 fields", |count| {
        let fields = repeat(count, |n| format!("a{n}: u32,"));
        format!("struct S {{ {fields} }} fn f(a: S) {{}}")
    });
}

#[test]
fn values_of_a_switch() {
    limit_is(1022, "1024 values", |count| {
        let values = repeat(count, |n| format!("{n}u,"));
        format!("fn f(a: u32) {{ if a > 1 {{ switch a {{ case {values} {{}} default {{}} }} }} }}")
    });
}
