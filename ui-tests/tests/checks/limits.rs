//! Past each limit the error names it, and comes before the memory, the time or the stack run out.
//!
//! Each case runs in a process of its own, which the shell caps.

use crate::support::{CPU_SECONDS, is_capped, repeat, with_entry, with_stack};

/// Half of what rustc has.
const RUSTC_STACK_MIB: usize = 4;

/// Starts the calling test again under the caps; there, checks that the program is refused.
#[track_caller]
fn refused(items: &str, body: &str, words: &str) {
    if is_capped(CPU_SECONDS, &[]) {
        let source = with_entry(items, body);
        let expansion = with_stack(RUSTC_STACK_MIB, || {
            let module = format!("mod limit {{ {source} }}").parse().unwrap();
            ferroshade_compiler::shader(Default::default(), module).to_string()
        });
        let errors: Vec<_> = expansion
            .split("compile_error")
            .skip(1)
            .map(|rest| rest.split('}').next().unwrap())
            .collect();
        assert!(
            errors.len() == 1 && errors[0].contains(words),
            "{errors:#?}"
        );
    }
}

fn nest(depth: usize, open: &str, inner: &str, close: &str) -> String {
    format!("{}{inner}{}", open.repeat(depth), close.repeat(depth))
}

#[test]
fn nested_loops() {
    let loops = nest(100, "for k in 0..a { ", "sum ^= k;", "}");
    refused("", &format!("let mut sum = 0; {loops} sum"), "limit");
}

#[test]
fn nested_branches() {
    let branches = nest(200, "if sum < a { sum += b; ", "", "sum ^= 1; }");
    refused("", &format!("let mut sum = 0; {branches} sum"), "limit");
}

#[test]
fn nested_structs() {
    let structs = repeat(300, |n| format!("struct S{}(S{n});", n + 1));
    let items = format!("struct S0(u32); {structs} fn make() -> Option<S300> {{ None }}");
    refused(&items, "make().is_some() as u32", "256 types");
}

#[test]
fn struct_that_holds_ever_larger_forms_of_itself() {
    let items = "struct Tree<T> { leaf: T, left: Option<Tree<(T,)>>, right: Option<Tree<[T; 1]>> }";
    let body = "Tree { leaf: a, left: None, right: None }.leaf";
    refused(items, body, "limit");
}

#[test]
fn nested_parentheses() {
    refused("", &nest(300, "(", "a", ")"), "limit");
}

#[test]
fn nested_prefix_operators() {
    refused("", &nest(100_000, "!", "a", ""), "limit");
}

#[test]
fn nested_closures() {
    refused(
        "",
        &format!("let f = {}; a", nest(100_000, "|| ", "a", "")),
        "limit",
    );
}

#[test]
fn nested_types() {
    let ty = nest(50_000, "Option<", "u32", ">");
    refused(
        "",
        &format!("let x: {ty} = None; x.is_some() as u32"),
        "limit",
    );
}

#[test]
fn endless_sum() {
    refused("", &nest(100_000, "a + ", "b", ""), "limit");
}

#[test]
fn deep_calls() {
    let helpers = repeat(3000, |n| {
        format!("fn f{n}(x: u32) -> u32 {{ f{}(x) + 1 }}", n + 1)
    });
    refused(
        &format!("{helpers} fn f3000(x: u32) -> u32 {{ x }}"),
        "f0(a)",
        "limit",
    );
}

#[test]
fn exponentially_many_instances() {
    let helpers = repeat(40, |n| {
        let next = n + 1;
        format!("fn f{n}<T>(x: u32) -> u32 {{ f{next}::<[T; 1]>(x) ^ f{next}::<(T,)>(x + 1) }}")
    });
    let items = format!("{helpers} fn f40<T>(x: u32) -> u32 {{ x }}");
    refused(&items, "f0::<u32>(a)", "limit");
}

#[test]
fn exponentially_large_type() {
    let lets = repeat(60, |_| "let x = (x, x);".into());
    refused(
        "",
        &format!("let x = a; {lets} x{}", ".0".repeat(60)),
        "limit",
    );
}

#[test]
fn exponentially_large_struct() {
    let structs = repeat(60, |n| {
        format!("#[derive(Default)] struct S{n}(S{0}, S{0});", n + 1)
    });
    let items = format!("{structs} type S60 = u32;");
    refused(
        &items,
        &format!("S0::default(){}", ".0 ".repeat(60)),
        "limit",
    );
}

#[test]
fn exponentially_much_inlining() {
    let closures = repeat(40, |_| "let f = |x: u32| f(x) ^ f(x + b);".into());
    refused(
        "",
        &format!("let f = |x: u32| x * a; {closures} f(a)"),
        "limit",
    );
}

#[test]
fn exponentially_many_patterns() {
    let (value, pattern) = (
        repeat(40, |n| format!("(a >> {}, b),", n % 32)),
        repeat(40, |n| format!("(0, x{n}) | (x{n}, 0),")),
    );
    refused(
        "",
        &format!("match ({value}) {{ ({pattern}) if x0 > x39 => 1, _ => 0 }}"),
        "limit",
    );
}

#[test]
fn endless_constant() {
    let items = "const N: u32 = { let mut n = 1u32; while n != 0 { n |= 1; } n };";
    refused(items, "a + N", "steps");
}

#[test]
fn huge_constant() {
    let items = "const fn table() -> [[u32; 60000]; 8000] { let mut t = [[1; 60000]; 8000]; t[1][2] = 3; t }
                 const TABLE: [[u32; 60000]; 8000] = table();";
    refused(items, "TABLE[a as usize][b as usize]", "limit");
}

#[test]
fn endless_macro() {
    refused(
        "macro_rules! again { ($x:expr) => { again!($x) }; }",
        "again!(a)",
        "limit",
    );
}

#[test]
fn exponentially_growing_macro() {
    let items = "macro_rules! grow { ($($x:tt)*) => { grow!($($x)* $($x)*) }; }";
    refused(items, "grow!(a)", "limit");
}

#[test]
fn deepest_brackets_fit_the_stack() {
    refused(
        "",
        &format!("Box::new(a); {}", nest(124, "match a { _ => ", "b", "}")),
        "`Box`",
    );
}

#[test]
fn sum_just_past_the_limit() {
    refused("", &nest(2100, "a + ", "b", ""), "limit");
}

#[test]
fn else_ifs_just_past_the_limit() {
    refused(
        "",
        &nest(2100, "if a == b { a } else ", "{ b }", ""),
        "limit",
    );
}

#[test]
fn deep_inlining() {
    let helpers = repeat(300, |n| {
        format!("fn f{n}(x: &u32) -> &u32 {{ f{}(x) }}", n + 1)
    });
    let items = format!("{helpers} fn f300(x: &u32) -> &u32 {{ x }}");
    refused(&items, "*f0(&a)", "more than 256 deep");
}

#[test]
fn deep_calls_in_a_constant() {
    let items = "const fn down(n: u32) -> u32 { if n == 0 { 0 } else { down(n - 1) + 1 } }
                 const N: u32 = down(1000);";
    refused(items, "a + N", "128");
}

#[test]
fn reference_through_many_indices() {
    let (ty, place) = (
        nest(9, "[", "u32", "; 2]"),
        format!("x{}", "[a as usize]".repeat(9)),
    );
    let body =
        format!("let x: {ty} = Default::default(); *(if a < b {{ &{place} }} else {{ &b }})");
    refused("", &body, "8 indices");
}

#[test]
fn references_to_many_combinations_of_places() {
    let references = repeat(11, |n| {
        format!("let r{n} = if a > {n} {{ &[a; 40] }} else {{ &[b; 40] }};")
    });
    let items = format!(
        "fn sum({}) -> u32 {{ 0 {} }}",
        repeat(11, |n| format!("r{n}: &[u32; 40],")),
        repeat(11, |n| format!("^ r{n}[3]"))
    );
    let body = format!("{references} sum({})", repeat(11, |n| format!("r{n},")));
    refused(&items, &body, "1024 combinations");
}

#[test]
fn large_copy_that_is_converted() {
    let items = "#[compute(workgroup_size(1))]
                 fn copy(#[storage] from: &[bool; 9000], #[storage] to: &mut [bool; 9000]) { *to = *from; }";
    refused(items, "a", "32 KiB");
}

#[test]
fn many_fields() {
    let items = format!(
        "struct Wide {{ {} }}
        #[compute(workgroup_size(1))] fn set(#[storage] wide: &mut Wide) {{ wide.f0 = 1; }}",
        repeat(16_384, |n| format!("f{n}: u32,"))
    );
    refused(&items, "a", "16383");
}

#[test]
fn many_parameters() {
    let items = format!(
        "fn wide({}) -> u32 {{ p0 }}",
        repeat(256, |n| format!("p{n}: u32,"))
    );
    refused(&items, &format!("wide({})", "a,".repeat(256)), "255");
}

#[test]
fn much_output() {
    let name = "long".repeat(5000);
    let body = format!(
        "let mut {name} = a; macro_rules! step {{ () => {{ {name} ^= {name} >> b; }} }} {} {name}",
        "step!();".repeat(300)
    );
    refused("", &body, "8 MiB");
}
