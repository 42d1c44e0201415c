use super::*;

/// Expands a macro with `rules` for `input`, and compares the tokens. `⟦..⟧` is a fragment.
#[track_caller]
fn check(rules: &str, input: &str, expected: Result<&str, Failure>) {
    check_in(2024, rules, input.parse().unwrap(), expected);
}

#[track_caller]
fn check_in(edition: u32, rules: &str, input: TokenStream, expected: Result<&str, Failure>) {
    let definition = Macro::new(1, edition, "crate", rules.parse().unwrap());
    let output = definition.expand(&input, &mut Contexts::default());
    let shown = output.map(|output| show(for_rustc(output)));
    assert_eq!(shown, expected.map(|text| text.replace(' ', "")));
}

fn show(tokens: TokenStream) -> String {
    let show_one = |token: TokenTree| match fragment::invisible(&token) {
        Some(group) => format!("⟦{}⟧", show(group.stream())),
        None => token.to_string().replace(' ', ""),
    };
    tokens.into_iter().map(show_one).collect()
}

/// What a macro passes on when it has taken `input` as a `kind`.
fn passed_on(kind: &str, input: &str) -> TokenStream {
    let definition = Macro::new(
        1,
        2024,
        "crate",
        format!("($x:{kind}) => {{ $x }}").parse().unwrap(),
    );
    let output = definition.expand(&input.parse().unwrap(), &mut Contexts::default());
    output.unwrap()
}

#[test]
fn an_operator_or_a_lifetime_is_one_token() {
    let rules = "(> $($r:tt)*) => { one }; (>> $($r:tt)*) => { two }";
    check(rules, ">> x", Ok("two"));
    check(rules, "> > x", Ok("one"));
    check(
        "($($t:tt)*) => { $([$t])* }",
        "<-'a..=>>=",
        Ok("[<-]['a][..=][>>=]"),
    );
    check("($($t:ident)+=*) => { $($t)* }", "a += b", Ok("a b"));
}

#[test]
fn a_fragment_may_end_inside_an_operator() {
    check("(<$t:ty> $n:tt) => { $n }", "<A<B>> 1", Ok("1"));
}

#[test]
fn a_repetition_leaves_what_follows_it() {
    check("($(a)* a b) => { yes }", "a a a b", Ok("yes"));
    check("($($x:ident),* $(,)?) => { $($x)* }", "a, b,", Ok("a b"));
    check("($(x)+) => { some }; () => { none }", "", Ok("none"));
    check("($($($x:tt)*);*) => {}", "a; b", Err(Failure::Invalid));
}

#[test]
fn repetitions_nest_and_go_in_step() {
    let rules = "($($a:ident [$($b:tt)*])*) => { $($($a $b)*;)* }";
    check(rules, "x [1 2] y [] z [3]", Ok("x 1 x 2; ; z 3;"));
    let rules = "([$($a:tt)*] [$($b:tt)*]) => { $($a $b)* }";
    check(rules, "[1 2] [3]", Err(Failure::Invalid));
}

#[test]
fn a_fragment_that_has_begun_is_not_given_up() {
    check(
        "($e:expr) => { e }; ($($t:tt)*) => { t }",
        "1 +",
        Err(Failure::Invalid),
    );
    check("($e:expr) => { e }; ($($t:tt)*) => { t }", "let", Ok("t"));
}

#[test]
fn a_statement_ends_before_its_semicolon() {
    let rules = "($($s:stmt),*) => { $($s)* }";
    check(
        rules,
        "let a: B<C, D> = 1, f(), g()",
        Ok("let a: B<C, D> = 1; f(); g()"),
    );
}

#[test]
fn a_fragment_is_opaque_to_the_next_macro() {
    let rules = "(a) => { a }; ($x:ident) => { i }; ($x:literal) => { l }; ($x:tt) => { t }";
    check_in(2024, rules, passed_on("ident", "a"), Ok("a"));
    check_in(2024, rules, passed_on("expr", "a"), Ok("t"));
    check_in(2024, rules, passed_on("expr", "-1"), Ok("l"));
    check_in(2024, rules, passed_on("pat", "1 | 2"), Ok("t"));
}

#[test]
fn a_fragment_stays_whole_for_the_parser() {
    check("($e:expr) => { $e * 2 }", "1 + 1", Ok("⟦1 + 1⟧ * 2"));
    check("($p:pat) => { n @ $p }", "1 | 2", Ok("n @ (1 | 2)"));
    check("($p:pat) => { $p }", "rest @ ..", Ok("rest @ .."));
    check("($p:path) => { $p(1) }", "A<B>", Ok("⟦A::<B>⟧(1)"));
}

#[test]
fn the_edition_decides_what_expr_and_pat_take() {
    let (rules, tokens) = ("($e:expr) => { e }; (_) => { u }", |text: &str| {
        text.parse().unwrap()
    });
    check_in(2024, rules, tokens("_"), Ok("e"));
    check_in(2021, rules, tokens("_"), Ok("u"));
    let rules = "($p:pat) => { one }; ($p:pat_param | $q:pat) => { two }";
    check_in(2021, rules, tokens("1 | 2"), Ok("one"));
    check_in(2018, rules, tokens("1 | 2"), Ok("two"));
}

#[test]
fn a_rule_that_depends_on_an_unknown_kind_is_refused() {
    let outer = |text: &str| TokenTree::from(Group::new(Delimiter::None, text.parse().unwrap()));
    let rules = "($x:ident) => { i }; ($x:expr) => { e }";
    check_in(2024, rules, outer("a").into(), Err(Failure::UnknownKind));
    check_in(2024, rules, outer("a.b").into(), Ok("e"));
}

#[test]
fn each_expansion_marks_its_own_names() {
    let definition = Macro::new(
        7,
        2024,
        "crate",
        "($x:tt) => { r#a $x let }".parse().unwrap(),
    );
    let mut contexts = Contexts::default();
    let mut expand = || definition.expand(&"a".parse().unwrap(), &mut contexts);
    let texts = [(); 2].map(|()| expand().unwrap().to_string());
    let [(first, 0), (second, 0)] = contexts.made_by(7)[..] else {
        panic!("two contexts are made");
    };
    assert_ne!(first, second);
    assert_eq!(
        texts,
        [first, second].map(|it| format!("r#a__hygiene{it} a let"))
    );
}
