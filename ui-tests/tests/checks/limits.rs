//! Past each limit the error names it, and comes before the memory, the time or the stack run out.
//!
//! Each case runs in a process of its own, which the shell caps.

use std::process::Command;

use crate::support::{repeat, with_entry, with_stack};

const MEMORY_KIB: u32 = 2 << 20;
const CPU_SECONDS: u32 = 30;
/// Half of what rustc has.
const RUSTC_STACK_MIB: usize = 4;
const CAPPED: &str = "FERROSHADE_TEST_IS_CAPPED";

/// Starts the calling test again under the caps; there, checks that the program is refused.
#[track_caller]
fn refused(items: &str, body: &str, words: &str) {
    if std::env::var_os(CAPPED).is_some() {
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
        return;
    }
    let output = Command::new("sh")
        .arg("-c")
        .arg(format!(
            "ulimit -t {CPU_SECONDS}; ulimit -d {MEMORY_KIB}; exec \"$@\""
        ))
        .arg("sh")
        .arg(std::env::current_exe().unwrap())
        .args(["--exact", std::thread::current().name().unwrap()])
        .env(CAPPED, "1")
        .output()
        .unwrap();
    let log = [output.stdout, output.stderr].concat();
    let log = String::from_utf8_lossy(&log);
    assert!(log.contains("1 passed"), "{}\n{log}", output.status);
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
        &format!("let c = 1f64; {}", nest(124, "match a { _ => ", "b", "}")),
        "`f64`",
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
fn long_table() {
    let items = format!(
        "const TABLE: [u32; 2048] = [{}];",
        repeat(2048, |n| format!("{n},"))
    );
    refused(&items, "TABLE[a as usize]", "limit of 2047");
}
