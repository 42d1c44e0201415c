//! Wide and deep graphs of separately marked items, under rustc's default recursion limit.

use crate::package::{self, Package};
use ferroshade_ui_tests::{assert_agrees, tint};

/// Builds `items`, and checks that their function `subject` computes what `expected` does.
fn check(name: &str, items: &str, expected: impl Fn(u32) -> u32) {
    let package = Package::new(name, &package::without_gpu());
    let main = r#"
        use ferroshade::shader;

        #[shader]
        #[compute(workgroup_size(1))]
        fn entry(
            #[builtin(global_invocation_index)] i: usize,
            #[storage] inputs: &[u32],
            #[storage] outputs: &mut [u32],
        ) {
            outputs[i] = subject(inputs[2 * i]);
        }

        fn main() { print!("{}", entry::WGSL) }
    "#;
    package.write("src/main.rs", &format!("{main}{items}"));
    let wgsl = package.cargo("run");
    assert_agrees(&wgsl, |a: u32, _| expected(a), 0.0);
    tint::assert_accepts(&wgsl);
}

#[test]
fn two_hundred_direct_dependencies() {
    let (mut items, mut calls) = (String::new(), String::new());
    for n in 0..200 {
        items += &format!("#[shader] fn term{n}(x: u32) -> u32 {{ x.wrapping_mul(3) ^ {n} }}\n");
        calls += &format!("x = term{n}(x);\n");
    }
    items += &format!("#[shader] fn subject(mut x: u32) -> u32 {{ {calls} x }}");
    check("wide", &items, |x| {
        (0..200).fold(x, |x, n| x.wrapping_mul(3) ^ n)
    });
}

#[test]
fn a_chain_three_hundred_deep() {
    let mut items = String::from("#[shader] fn link0(x: u32) -> u32 { x }\n");
    for n in 1..=300 {
        let body = format!("link{}(x).wrapping_mul(3) ^ {n}", n - 1);
        items += &format!("#[shader] fn link{n}(x: u32) -> u32 {{ {body} }}\n");
    }
    items += "use link300 as subject;";
    check("deep", &items, |x| {
        (1..=300).fold(x, |x, n| x.wrapping_mul(3) ^ n)
    });
}
