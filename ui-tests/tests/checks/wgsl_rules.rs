//! Each rule that naga lacks, on a line of WGSL: Tint agrees, and the error is in the right place.

use ferroshade_compiler::check::Problem;

use crate::support::{GLOBALS, ask_tint, validate};

const MORE_GLOBALS: &str = "\
@group(0) @binding(6) var<storage, read_write> counter: atomic<u32>;
override chosen: u32 = 1;
";

/// Spells out `COMPUTE`, `FRAGMENT` and `VERTEX`, each of which stands for an entry's header.
fn module(code: &str) -> String {
    let compute = "@compute @workgroup_size(8) fn main(@builtin(local_invocation_index) i: u32, \
                   @builtin(subgroup_id) sid: u32, @builtin(subgroup_size) size: u32)";
    let vertex = "@vertex fn main() -> @builtin(position) vec4f { v(); return vec4f(); } fn v()";
    let code = code
        .replace("COMPUTE", compute)
        .replace("FRAGMENT", "@fragment fn main(@location(0) x: f32)")
        .replace("VERTEX", vertex);
    format!("enable f16;\n{GLOBALS}{MORE_GLOBALS}{code}")
}

#[track_caller]
fn accepted(code: &str) {
    let wgsl = module(code);
    assert_eq!(ask_tint(&wgsl), Ok(()), "{code}");
    assert_eq!(validate(&wgsl).err(), None, "{code}");
}

/// `expected` has a line `CODE => WORDS` for each label: how its code starts, and some of its text.
#[track_caller]
fn refused(code: &str, expected: &[&str]) {
    let wgsl = module(code);
    assert!(ask_tint(&wgsl).is_err(), "Tint accepts {code}");
    let problems: Vec<Problem> = validate(&wgsl).expect_err(code);
    let labels: Vec<_> = problems
        .iter()
        .flat_map(|problem| &problem.labels)
        .collect();
    let found: Vec<_> = labels
        .iter()
        .map(|(at, text)| (&wgsl[at.clone()], text))
        .collect();
    let matches = found.len() == expected.len()
        && found.iter().zip(expected).all(|((code, text), expected)| {
            let (start, words) = expected.split_once(" => ").unwrap();
            code.starts_with(start) && text.contains(words)
        });
    assert!(matches, "{code}\nexpected {expected:#?}\nfound {found:#?}");
}

const BARRIER: &str = "workgroupBarrier => `workgroup_barrier` must be reached by every invocation";

#[test]
fn uniform_conditions_are_accepted() {
    for condition in [
        "arrayLength(&rw) > 1",
        "ro[u] > chosen",
        "size > 8",
        "textureDimensions(texels).x > 1",
        "textureSampleLevel(t, s, vec2f(), 0).x > 0",
        "workgroupUniformLoad(&w[u]) > 0",
    ] {
        accepted(&format!(
            "COMPUTE {{ if {condition} {{ workgroupBarrier(); }} }}"
        ));
    }
    accepted("COMPUTE { if sid > 0 { _ = subgroupShuffleUp(i, sid); } }");
    accepted("FRAGMENT { if x > 0 { discard; } _ = dpdx(x); }");
}

#[test]
fn the_reason_names_the_source() {
    for (condition, reason) in [
        ("i > 0", "depends on `i`"),
        ("sid > 0", "depends on `sid`"),
        ("ro[i] > 0", "depends on `i`"),
        ("rw[0] > 0", "`rw`, which other invocations can write"),
        ("w[0] > 0", "`workgroup_uniform_load` reads one value"),
        ("atomicLoad(&counter) > 0", "`counter`, which"),
        ("atomicAdd(&counter, 1) > 0", "the result of `atomic_add`"),
        ("subgroupAdd(1u) > 0", "the result of `subgroup_add`"),
        ("textureLoad(texels, vec2(0)).x > 0", "`texels`, which"),
    ] {
        refused(
            &format!("COMPUTE {{ if {condition} {{ workgroupBarrier(); }} }}"),
            &[BARRIER, &format!("{condition} => {reason}")],
        );
    }
}

#[test]
fn the_reason_points_at_the_condition() {
    for body in [
        "if u > 0 { if i > 3 { if u > 1 { workgroupBarrier(); } } }",
        "if u > 0 {} else if i > 3 { workgroupBarrier(); }",
        "if i > 3 { return; } workgroupBarrier(); storageBarrier();",
        "for (var k = 0; i > 3; k++) { workgroupBarrier(); }",
        "while i > 3 { workgroupBarrier(); }",
        "loop { workgroupBarrier(); if i > 3 { break; } }",
        "loop { workgroupBarrier(); continuing { break if i > 3; } }",
    ] {
        refused(&format!("COMPUTE {{ {body} }}"), &[BARRIER, "i > 3 => `i`"]);
    }
    refused(
        "COMPUTE { let late = i > 3; if late { workgroupBarrier(); } }",
        &[BARRIER, "late => `i`"],
    );
    refused(
        "COMPUTE { var n = 0; if i > 3 { n = 1; } switch n { default: { workgroupBarrier(); } } }",
        &[BARRIER, "n => another condition", "i > 3 => `i`"],
    );
    refused(
        "FRAGMENT { _ = x > 0 && textureSample(t, s, vec2f()).x > 0; }",
        &["textureSample => `sample` must be reached", "x > 0 => `x`"],
    );
}

#[test]
fn reasons_are_followed_through_calls() {
    refused(
        "fn sync() { workgroupBarrier(); } fn outer() { sync(); } COMPUTE { if i > 3 { outer(); } }",
        &[BARRIER, "outer => through this call", "i > 3 => `i`"],
    );
    refused(
        "fn sync(n: u32) { if n > 3 { workgroupBarrier(); } } COMPUTE { sync(u); sync(i); }",
        &[BARRIER, "sync(i) => through this call", "n > 3 => `i`"],
    );
    refused(
        "fn read(p: ptr<function, u32>) { *p = rw[0]; }
         COMPUTE { var n = 0u; read(&n); if n > 3 { workgroupBarrier(); } }",
        &[BARRIER, "n > 3 => `rw`"],
    );
}

#[test]
fn independent_mistakes_are_all_found() {
    refused(
        "COMPUTE { if i > 3 { workgroupBarrier(); } if i > 4 { workgroupBarrier(); } loop {} }",
        &[
            BARRIER,
            "i > 3 => `i`",
            BARRIER,
            "i > 4 => `i`",
            "loop => never ends",
        ],
    );
}

#[test]
fn some_arguments_must_be_uniform() {
    refused(
        "COMPUTE { _ = subgroupShuffleUp(u, i + 1); }",
        &[
            "subgroupShuffleUp => the same `delta`",
            "i + 1 => this argument differs",
        ],
    );
    refused(
        "COMPUTE { _ = workgroupUniformLoad(&w[i]); }",
        &["workgroupUniformLoad => the same place", " => `i`"],
    );
}

#[test]
fn diagnostics_can_be_turned_off_where_the_builtin_is_called() {
    let off = "@diagnostic(off, derivative_uniformity)";
    accepted(&format!("{off} FRAGMENT {{ if x > 0 {{ _ = dpdx(x); }} }}"));
    accepted(&format!(
        "{off} fn d() {{ _ = dpdx(1f); }} FRAGMENT {{ if x > 0 {{ d(); }} }}"
    ));
    refused(
        &format!("fn d() {{ _ = dpdx(1f); }} {off} FRAGMENT {{ if x > 0 {{ d(); }} }}"),
        &[
            "dpdx => diagnostic_off(derivative_uniformity)",
            "d => call",
            "x > 0 => `x`",
        ],
    );
    refused(
        &format!("{off} FRAGMENT {{ if x > 0 {{ _ = quadSwapX(x); }} }}"),
        &["quadSwapX => `quad_swap_x` must be reached", "x > 0 => `x`"],
    );
    let whole = module("COMPUTE { if i > 0 { _ = subgroupAdd(i); } }")
        .replace("enable f16;", "diagnostic(off, subgroup_uniformity);");
    assert_eq!((validate(&whole).err(), ask_tint(&whole)), (None, Ok(())));
}

#[test]
fn stages_are_checked_through_helpers() {
    const CALL: &str = "v => the vertex shader reaches it";
    refused(
        "VERTEX { _ = rw[0] + rw[1]; }",
        &["rw => writable storage buffer", CALL],
    );
    refused(
        "VERTEX { _ = textureDimensions(texels); }",
        &["texels => writable storage", CALL],
    );
    refused(
        "VERTEX { _ = subgroupAdd(u); }",
        &["subgroupAdd => compute and fragment", CALL],
    );
    refused(
        "VERTEX { discard; }",
        &["discard => only in fragment", CALL],
    );
    refused("FRAGMENT { _ = w[0]; }", &["w => workgroup memory"]);
    refused(
        "FRAGMENT { textureBarrier(); }",
        &["textureBarrier => `texture_barrier` works only"],
    );
    refused(
        "COMPUTE { if i > 0 { _ = fwidthFine(1f); } }",
        &["fwidthFine => `fwidth_fine` works"],
    );
    refused(
        "COMPUTE { _ = textureSampleBias(t, s, vec2f(), 1); }",
        &["textureSampleBias => `sample_bias` works only in fragment shaders"],
    );
}

#[test]
fn constant_arguments_are_in_range() {
    for (expression, expected) in [
        (
            "clamp(vec2(i), vec2(1u, 3u), vec2(2u))",
            "clamp => 3, is above its upper bound, 2",
        ),
        ("clamp(1f, 3f, 2f)", "clamp => lower bound"),
        ("smoothstep(0.1, 0.1, f32(i))", "smoothstep => are 0.1,"),
        ("ldexp(f32(i), 129i)", "129 => at most 128 for `f32`"),
        ("ldexp(f16(i), 17i)", "17 => at most 16 for `f16`"),
        ("extractBits(i, 30u, 3u)", "extractBits => at most 32"),
        (
            "insertBits(i, i, 4294967295u, 3u)",
            "insertBits => at most 32",
        ),
        ("subgroupShuffle(i, 128u)", "128u => from 0 to 127"),
        ("subgroupShuffleDown(i, 128u)", "128u => `delta`"),
        ("quadBroadcast(i, 4u)", "4u => from 0 to 3"),
        ("subgroupBroadcast(i, u)", "u => must be a constant"),
        (
            "subgroupBroadcast(i, chosen)",
            "chosen => must be a constant",
        ),
        (
            "textureSampleLevel(t, s, vec2f(), 0, vec2(-9, 0))",
            "vec2(-9 => has -9",
        ),
        (
            "textureSampleLevel(t, s, vec2f(), 0, vec2(i32(u), 0))",
            " => must be a constant",
        ),
        ("textureGather(u, t, s, vec2f())", "u => must be a constant"),
        ("textureGather(4, t, s, vec2f())", "4 => from 0 to 3"),
        ("pack2x16float(vec2(1e10f))", "vec2 => the largest `f16`"),
        (
            "quantizeToF16(-70000f)",
            " => `quantize_to_f16` is given -70000",
        ),
        ("bitcast<f32>(0x7f800000u)", "bitcast => infinite or NaN"),
        (
            "unpack2x16float(0x7c00u)",
            "unpack2x16float => infinite or NaN",
        ),
        ("i / 0u", " => divides by zero"),
        ("vec2(i) % vec2(1u, 0u)", " => divides by zero"),
        ("i << 32u", " => shifts by 32"),
        ("w[4]", " => out of bounds"),
        ("sqrt(-1f)", "sqrt => not"),
    ] {
        refused(&format!("COMPUTE {{ _ = {expression}; }}"), &[expected]);
    }
    accepted("COMPUTE { let low = 3u; _ = clamp(i, low, 2u); }");
    accepted("COMPUTE { let bits = 0x7f800000u; _ = bitcast<f32>(bits); }");
    accepted("COMPUTE { _ = ldexp(f32(i), 128i) + smoothstep(2f, 1f, f32(i)); }");
    accepted("const ID = 3u; COMPUTE { _ = quadBroadcast(i, ID) + extractBits(i, 33u, i); }");
    accepted("COMPUTE { _ = textureSampleLevel(t, s, vec2f(), 0, vec2(-8, 7)); }");
}

#[test]
fn every_loop_has_an_exit() {
    for body in [
        "loop {}",
        "loop { continue; break; }",
        "return; loop {}",
        "loop { loop {} break; }",
    ] {
        refused(&format!("COMPUTE {{ {body} }}"), &["loop => never ends"]);
    }
    refused(
        "COMPUTE { loop { switch i { default: { break; } } } }",
        &["loop => never ends"],
    );
    accepted("COMPUTE { while true {} }");
    refused("fn f() -> u32 { discard; }", &["fn f => without a value"]);
}

#[test]
fn pointer_arguments_do_not_alias() {
    let copy = "fn copy(p: ptr<function, u32>, q: ptr<function, u32>) { *p = *q; }";
    accepted(&format!(
        "{copy} COMPUTE {{ var a = i; var b = i; copy(&a, &b); }}"
    ));
    refused(
        &format!("{copy} COMPUTE {{ var a = i; copy(&a, &a); }}"),
        &["copy => two names"],
    );
    refused(
        "fn write() { own = 1; } fn f(p: ptr<private, u32>) { _ = *p; write(); } COMPUTE { f(&own); }",
        &["f => two names"],
    );
    let part = module(&format!(
        "{copy} COMPUTE {{ var a = array(i); var b = i; copy(&a[0], &b); }}"
    ));
    assert!(
        validate(&part).unwrap_err()[0].labels[0]
            .1
            .contains("part of a variable")
    );
}

#[test]
fn sizes_are_those_that_tint_takes() {
    const LONG: &str = " => array of 65536 elements";
    let buffer = "@group(1) @binding(0) var<storage> big: array<u32, 65536>;";
    accepted("COMPUTE { var a: array<u32, 65535>; a[i] = 1; }");
    accepted(&format!("{buffer} COMPUTE {{ _ = big[i]; }}"));
    refused(
        &format!("{buffer} COMPUTE {{ let copy = big; _ = copy[i]; }}"),
        &[LONG],
    );
    refused("COMPUTE { var a: array<u32, 65536>; a[i] = 1; }", &[LONG]);
    refused(
        "var<workgroup> a: array<u32, 65536>; COMPUTE { a[i] = 1; }",
        &[LONG],
    );
    refused(
        "@compute @workgroup_size(16384, 16384, 16) fn main() {}",
        &[" => no GPU"],
    );
    let function = |count| {
        let parameters: String = (0..count).map(|n| format!("a{n}: u32, ")).collect();
        format!("fn f({parameters}) {{}}")
    };
    accepted(&function(255));
    refused(&function(256), &["fn f => 256 parameters"]);
}

#[test]
fn nesting_is_refused_exactly_where_tint_refuses_it() {
    for (open, inner, close) in [
        ("{", "own = 1;", "}"),
        ("if i > 0 {", "own = 1;", "}"),
        ("if i > 0 {} else {", "own = 1;", "}"),
        ("if i > 0 { own = 2; } else ", "{ own = 1; }", ""),
        ("for (var k = 0; k < 1; k++) {", "own = 1;", "}"),
        ("loop {", "own = 1;", "break; }"),
        ("switch i { default: {", "own = 1;", "} }"),
        ("if i > 0 {", "own = abs(abs(abs(1u)));", "}"),
    ] {
        let nested = |n| format!("COMPUTE {{ {}{inner}{} }}", open.repeat(n), close.repeat(n));
        let depths: Vec<usize> = (0..200).collect();
        let first_bad = depths.partition_point(|&n| ask_tint(&module(&nested(n))).is_ok());
        accepted(&nested(first_bad - 1));
        refused(&nested(first_bad), &[" => nested too deeply"]);
    }
    let calls = |n| {
        format!(
            "COMPUTE {{ own = {}i{}; }}",
            "abs(".repeat(n),
            ")".repeat(n)
        )
    };
    accepted(&calls(126));
    refused(&calls(127), &[" => nested too deeply"]);
}

#[test]
fn facts_count_workgroup_memory() {
    let facts = validate(
        "var<workgroup> a: array<u32, 5>; var<workgroup> b: u32; var<immediate> c: u32;
         @compute @workgroup_size(1) fn main() { a[0] = subgroupAdd(b + c); }",
    )
    .unwrap();
    assert_eq!(facts.workgroup_bytes, 32 + 16);
}

#[test]
fn a_bool_in_workgroup_memory_takes_four_bytes() {
    let facts = validate(
        "struct Marks { all: vec3<bool>, one: bool, count: u32 }
         var<workgroup> a: array<bool, 9000>; var<workgroup> b: Marks;
         @compute @workgroup_size(1) fn main() { a[0] = b.one; }",
    )
    .unwrap();
    assert_eq!(facts.workgroup_bytes, 36_000 + 32);
}
