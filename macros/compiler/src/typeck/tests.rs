use std::process::Command;

use ferroshade_syntax::convert::Converter;

use super::tree::{Body, ExprId, Kind};
use super::*;
use crate::lower::evaluate_integer;
use crate::resolve::Origin;

/// The one unit `mod m { source }`.
pub fn sources(source: &str) -> Sources {
    let mut converter = Converter::default();
    let items = converter.unit(syn::parse_str(&format!("mod m {{ {source} }}")).unwrap());
    assert!(converter.errors.is_empty(), "{:?}", converter.errors);
    Sources::alone(items)
}

/// What `show` says of each body in `source` whose name starts with `probe`, or else the first error.
fn shown(source: &str, show: fn(&mut Program<'_>, &Body) -> String) -> Vec<String> {
    let sources = sources(source);
    let mut program = Program::new(&sources, evaluate_integer);
    let root = program.names.root(Origin::Unit(0));
    program.check_scope(root);
    if let Some(error) = program.errors.list.first() {
        return vec![error.labels[0].1.clone()];
    }
    let mut probes = program.names.items_within(root);
    probes.retain(|&def| program.names.def(def).item.name.starts_with("probe"));
    let show = |def| {
        let body = program.body(def).unwrap();
        show(&mut program, &body)
    };
    probes.into_iter().map(show).collect()
}

fn type_of_it(program: &mut Program<'_>, body: &Body) -> String {
    program.display(
        &body
            .locals
            .iter()
            .find(|local| local.name == "it")
            .unwrap()
            .ty,
    )
}

/// Compares the type of the variable `it` after `statements`.
#[track_caller]
fn check_type(statements: &str, expected: &str) {
    assert_eq!(
        shown(&format!("fn probe() {{ {statements} }}"), type_of_it),
        [expected]
    );
}

/// `expr` with its borrows, dereferences and callees written out.
fn spelt(program: &mut Program<'_>, body: &Body, expr: ExprId) -> String {
    let mut parts = Vec::from_iter(
        body.children(expr)
            .into_iter()
            .map(|part| spelt(program, body, part)),
    );
    match (&body.exprs[expr].kind, body.exprs[expr].ty.head) {
        (Kind::Local(local), _) => body.locals[*local].name.into(),
        (Kind::Field(_, field), _) => format!("({}).{field}", parts[0]),
        (Kind::Deref(_), _) => format!("*{}", parts[0]),
        (Kind::Borrow(true, _), _) => format!("&mut {}", parts[0]),
        (Kind::Borrow(false, _), _) => format!("&{}", parts[0]),
        (Kind::Unsize(_), _) => format!("unsize({})", parts[0]),
        (Kind::Call(..), _) => format!("{}({})", parts.remove(0), parts.join(", ")),
        (Kind::Empty, Head::Item(def)) => program.display_item(def),
        _ => parts.pop().unwrap_or_default(),
    }
}

/// Compares the last expression of the function `probe` in `source`.
#[track_caller]
fn check_tree(source: &str, expected: &str) {
    assert_eq!(
        shown(source, |program, body| spelt(program, body, body.root)),
        [expected]
    );
}

/// Compares what the first closure in `statements` holds.
#[track_caller]
fn check_captures(statements: &str, expected: &str) {
    let captures = |program: &mut Program<'_>, body: &Body| {
        let each = body.closures[0].captures.iter().map(|capture| {
            let mode = match (capture.is_taken, capture.is_changed) {
                (true, _) => "move ",
                (_, true) => "mut ",
                _ => "",
            };
            format!("{mode}{}", spelt(program, body, capture.source))
        });
        Vec::from_iter(each).join(", ")
    };
    let source = format!(
        "struct Own(u32);
        fn probe(mut pair: (Own, u32), far: &mut (&[u32], u32)) {{ {statements} }}"
    );
    assert_eq!(shown(&source, captures), [expected]);
}

#[test]
fn inference() {
    check_type("let it = 1;", "i32");
    check_type("let it = 1; let _ = [0.5][it];", "usize");
    check_type("let it = 1; let _ = it as u32;", "i32");
    check_type("let mut it = None; it = Some(1u32);", "Option<u32>");
    check_type(
        "let it = if true { return } else { (1, 0.5) };",
        "(i32, f64)",
    );
    check_type(
        "let it = (0..4u32).map(|x| [x; 1 + 2]).next();",
        "Option<[u32; 3]>",
    );
    check_type("let it: bool = 1;", "expected `bool`, found `_`");
}

#[test]
fn messages() {
    check_type(r#"let it = 1; assert!(true, "{}", it + 1u32);"#, "u32");
    check_type(r#"let it = 1; println!("{:it$}", 2);"#, "usize");
    check_type(r#"let it = 1; assert!(true, "{}", it.to_string());"#, "i32");
    check_type(
        r#"let it = 1; assert!(true, "{}", crate::host(it)); it + 1u32;"#,
        "u32",
    );
    let source = r#"fn probe() { let it = 1; assert!(true, "{}", crate::host(it)); }"#;
    assert!(shown(source, type_of_it)[0].contains("add a type annotation"));
}

#[test]
fn trait_selection() {
    let impls = "trait T<X> { type Out; fn f(self, x: X) -> Self::Out { loop {} } }
        impl T<bool> for u32 { type Out = f32; } impl<X> T<[X; 1]> for u32 { type Out = X; }";
    check_type(&format!("{impls} let it = 1u32.f(true);"), "f32");
    check_type(&format!("{impls} let it = 1u32.f([true]);"), "bool");
    check_type(&format!("{impls} let it = 1; T::f(it, true);"), "u32");
}

#[test]
fn coercions() {
    check_tree("fn probe(x: &mut u32) -> &u32 { x }", "&*x");
    check_tree("fn probe(x: &[u32; 2]) -> &[u32] { x }", "unsize(&*x)");
    check_tree("fn probe<'a>(x: &&&'a u32) -> &'a u32 { x }", "&***x");
    check_tree(
        "struct L<T: ?Sized>(T); fn probe(x: &L<[u32; 2]>) -> &L<[u32]> { x }",
        "unsize(&*x)",
    );
}

#[test]
fn methods() {
    let both = "struct S<X>(X); trait T { fn f(&self) {} } impl<X> T for S<X> {}";
    let with = |more: &str| format!("{both} {more} fn probe(mut s: S<&mut u32>) {{ s.f() }}");
    check_tree(&with("impl<X> S<X> { fn f(&self) {} }"), "S::f(&s)");
    check_tree(&with("impl<X> S<X> { fn f(&mut self) {} }"), "T::f(&s)");
    check_tree(&with("impl<X: Copy> S<X> { fn f(&self) {} }"), "T::f(&s)");
    check_tree(
        &with("fn g() { impl<X> S<X> { fn f(self) {} } }"),
        "S::f(s)",
    );
    check_tree(
        "fn probe(x: [u32; 2]) -> usize { x.len() }",
        "len(unsize(&x))",
    );
}

#[test]
fn a_method_that_the_library_lacks_still_comes_first() {
    for (ty, method) in [
        ("char", "is_alphabetic"),
        ("&[u32]", "to_vec"),
        ("&[u32]", "to_owned"),
        ("u32", "to_string"),
    ] {
        let source = format!(
            "trait T {{ fn {method}(&mut self) {{}} }} impl T for {ty} {{}} fn probe(mut x: {ty}) {{ x.{method}(); }}"
        );
        let said = shown(&source, |_, _| "it is called".into()).remove(0);
        assert!(
            said.starts_with(&format!("a shader cannot call `{method}`")),
            "{said}"
        );
    }
}

#[test]
fn captures() {
    check_captures("|| pair.1;", "pair");
    check_captures("|| pair.1 += pair.0.0;", "mut (pair).1, ((pair).0).0");
    check_captures("|| drop(pair.0);", "move (pair).0");
    check_captures("|| (&pair.0, &pair).1.1;", "pair");
    check_captures("|| far.1 += 1;", "far");
    check_captures("|| far.0[0];", "(*far).0");
    check_captures("move || far.0[0] + pair.1;", "move far, move (pair).1");
    check_captures("move || || pair.1;", "move (pair).1");
    check_captures("|| { let (own, _) = pair; };", "move (pair).0, pair");
}

/// Statements that declare variables, define macros and call them. Each variable has a type of its own.
struct Nest {
    random: fastrand::Rng,
    count: u32,
    /// The macros and the variables of macros that are in scope.
    macros: Vec<u32>,
    arguments: Vec<u32>,
}

impl Nest {
    fn name(&mut self) -> String {
        match self.random.choice(&self.arguments) {
            Some(number) if self.random.bool() => format!("$a{number}"),
            _ => ["x", "x", "r#y"][self.random.usize(..3)].into(),
        }
    }

    fn statements(&mut self, depth: u32) -> String {
        let mut text = String::new();
        for _ in 0..self.random.u32(1..5) {
            self.count += 1;
            let number = self.count;
            text += &match (
                self.random.u32(..3),
                self.random.choice(&self.macros).copied(),
            ) {
                (0, _) if depth < 3 => {
                    let known = self.macros.len();
                    self.arguments.push(number);
                    let (body, name) = (self.statements(depth + 1), self.name());
                    self.arguments.pop();
                    self.macros.truncate(known);
                    self.macros.push(number);
                    format!(
                        "macro_rules! m{number} {{ ($a{number}:ident, $r{number}:ident) => {{ {body} let $r{number} = {name}; }} }} "
                    )
                }
                (1, Some(called)) => format!("m{called}!({}, {}); ", self.name(), self.name()),
                _ => format!("let {} = ({}, [0; {number}]); ", self.name(), self.name()),
            };
        }
        text
    }
}

/// The type of the result spells out which declaration each name on the way to it meant.
#[test]
fn generated_macros_have_the_hygiene_of_rustc() {
    let bodies = Vec::from_iter((0..200).map(|seed| {
        let mut nest = Nest {
            random: fastrand::Rng::with_seed(seed),
            count: 0,
            macros: Vec::new(),
            arguments: Vec::new(),
        };
        let statements = [(); 3].map(|()| nest.statements(0)).concat();
        format!("let (x, r#y) = (true, ()); {statements} let it = (x, y);")
    }));
    let probes = bodies
        .iter()
        .enumerate()
        .map(|(at, body)| format!("fn probe{at}() {{ {body} }}"));
    let types = shown(&probes.collect::<String>(), type_of_it);
    assert_eq!(types.len(), bodies.len(), "{types:?}");
    let claims = bodies.iter().zip(types).enumerate();
    let claims = claims.map(|(at, (body, ty))| format!("fn probe{at}() -> {ty} {{ {body} it }}\n"));
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("claims.rs"), claims.collect::<String>()).unwrap();
    let output = Command::new("rustc")
        .args([
            "claims.rs",
            "--crate-type=lib",
            "--emit=metadata",
            "--edition=2024",
            "--cap-lints=allow",
        ])
        .current_dir(folder.path())
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
}
