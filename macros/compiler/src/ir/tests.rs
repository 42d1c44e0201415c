//! What the tests of the passes share, and the tests of the verifier.

use std::sync::mpsc;

use ferroshade_syntax::ast::{BinaryOp, Span};

use super::verify::verify;
use super::{
    Expr, Form, Function, Module, Mutability, Op, Space, Stmt, StmtKind, TypeId, print,
    replace_stmts,
};
use crate::opt::evaluate::Machine;
use crate::standalone::translate_heard;

/// What a pass is to do to the text of the IR, in one of its runs.
#[derive(Clone, Copy, Debug)]
pub enum Change {
    Adds(&'static str),
    Removes(&'static str),
    /// No run leaves this.
    Avoids(&'static str),
}

/// `check!("pass", change, |a, b, data| { .. })` compiles the body with rustc and as a shader, in
/// which `data` is a buffer of 8 words. The pass has to make the change. And the interpreter has to
/// give rustc's value after every pass that leaves what it can run.
macro_rules! check {
    ($pass:literal, $change:ident($text:literal), |$a:tt, $b:tt, $data:tt| $body:block) => {{
        fn case($a: u32, $b: u32, $data: &[u32; 8]) -> u32 $body
        let source = stringify!(fn case($a: u32, $b: u32, $data: &[u32; 8]) -> u32 $body);
        $crate::ir::tests::run($pass, $crate::ir::tests::Change::$change($text), source, case);
    }};
}
pub(crate) use check;

const DATA: [u32; 8] = [3, 14, 1, 59, 26, 5, 35, 8];
const INPUTS: [u32; 6] = [0, 1, 2, 5, 7, 30];
const ENTRY: &str = "#[compute(workgroup_size(1))]
    fn entry(#[storage] data: &[u32; 8], #[storage] io: &mut [u32; 2]) {
        io[0] = case(io[0], io[1], data);
    }";

pub fn run(pass: &str, change: Change, source: &str, case: fn(u32, u32, &[u32; 8]) -> u32) {
    let (sender, heard) = mpsc::channel();
    let listener = move |pass, module: &Module, function: &Function| {
        if function.name == "case" {
            let (text, mut wrong) = (print(module, function), None);
            for (a, b) in INPUTS.into_iter().flat_map(|a| INPUTS.map(|b| (a, b))) {
                let Some(value) = interpret(module, function, [a, b]) else {
                    break;
                };
                wrong = wrong.or((value != case(a, b, &DATA)).then_some((a, b, value)));
            }
            sender.send((pass, text, wrong)).unwrap();
        }
    };
    if let Err(errors) = translate_heard(&format!("{source} {ENTRY}"), Box::new(listener)) {
        panic!("{}", errors.join("\n"));
    }
    let (mut before, mut log, mut counts) = (String::new(), String::new(), Vec::new());
    let (Change::Adds(part) | Change::Removes(part) | Change::Avoids(part)) = change;
    for (name, after, wrong) in heard.try_iter() {
        assert_eq!(
            wrong, None,
            "`{name}` leaves a wrong value, from\n{before}to\n{after}"
        );
        if name == pass {
            counts.push([&before, &after].map(|text| text.matches(part).count()));
            log += &format!("{before}to\n{after}\n");
        }
        before = after;
    }
    let holds = match change {
        Change::Adds(_) => counts.iter().any(|[before, after]| after > before),
        Change::Removes(_) => counts.iter().any(|[before, after]| after < before),
        Change::Avoids(_) => !counts.is_empty() && counts.iter().all(|[_, after]| *after == 0),
    };
    assert!(holds, "`{pass}` is not as `{change:?}` says:\n{log}");
}

/// The result of `function` with [`DATA`] for its buffer, if it is in the form that can be run.
fn interpret(module: &Module, function: &Function, args: [u32; 2]) -> Option<u32> {
    verify(module, function, Form::Plain).ok()?;
    let mut function = function.clone();
    let mut fill = |expr: &mut Expr| {
        if matches!(expr.op, Op::Global(id) if matches!(module.global(id).space, Space::Storage { .. }))
        {
            *expr = Expr::new(Op::Construct, DATA.map(Expr::word).into(), expr.ty);
        }
    };
    replace_stmts(&mut function.body, &mut |mut stmt, out| {
        stmt.exprs_mut()
            .iter_mut()
            .for_each(|expr| expr.rewrite(&mut fill));
        out.push(stmt);
    });
    let outcome = Machine::new(module, Span::NONE).evaluate(&function, args.map(Expr::word).into());
    Some(outcome.unwrap().0.as_word().unwrap())
}

/// The fault of a function that has the one statement which `build` makes of a `u32` and a `bool`.
fn fault(form: Form, build: impl FnOnce(Expr, Expr) -> StmtKind) -> String {
    let mut function = Function::default();
    let kind = build(
        function.temporary("n", TypeId::U32),
        function.temporary("is", TypeId::BOOL),
    );
    function.body.push(Stmt {
        kind,
        span: Span::NONE,
    });
    verify(&Module::default(), &function, form)
        .err()
        .unwrap_or_default()
}

#[test]
fn the_verifier_names_the_broken_rule() {
    use StmtKind::{Assign, Break, Evaluate, If, Leave, Return};
    let sum = |a, b| Expr::new(Op::Binary(BinaryOp::Add), vec![a, b], TypeId::U32);
    let load = || Expr::leaf(Op::Effect(super::Builtin::AtomicLoad), TypeId::U32);
    let through = |n: Expr| Expr::new(Op::Deref, vec![n.address(Mutability::Shared)], TypeId::U32);
    let plain = Form::Plain;
    for (found, wanted) in [
        (
            fault(plain, |n, _| Assign([n.clone(), sum(n, Expr::word(1))])),
            "",
        ),
        (
            fault(plain, |n, is| Assign([n, is])),
            "`is%1` has a `bool` where a `u32` belongs",
        ),
        (
            fault(plain, |n, _| Assign([Expr::word(1), n])),
            "`1u32` is written, but is no place",
        ),
        (
            fault(plain, |n, is| Assign([n.clone(), sum(n, is)])),
            "`n%0 + is%1` has operands that do not fit",
        ),
        (
            fault(plain, |n, _| {
                Assign([n, Expr::literal(1 << 32, TypeId::U32)])
            }),
            "`4294967296u32` does not fit its type",
        ),
        (
            fault(plain, |n, _| {
                Assign([n, Expr::leaf(Op::Local(7), TypeId::U32)])
            }),
            "`%7` is not declared",
        ),
        (fault(plain, |n, _| Assign([n, load()])), ""),
        (
            fault(plain, |n, _| Assign([n.clone(), sum(n, load())])),
            "`atomicLoad!()` has an effect within an expression",
        ),
        (
            fault(Form::Lowered, |n, _| Assign([n.clone(), through(n)])),
            "",
        ),
        (
            fault(plain, |n, _| Assign([n.clone(), through(n)])),
            "`&n%0` should be gone by now",
        ),
        (fault(plain, |n, _| Evaluate(n)), "`n%0` has no effect"),
        (
            fault(plain, |n, _| If(n, Default::default())),
            "`n%0` has a `u32` where a `bool` belongs",
        ),
        (
            fault(plain, |n, _| Return(n)),
            "`n%0` has a `u32` where a `()` belongs",
        ),
        (fault(plain, |_, _| Break(1)), "a jump is outside its block"),
        (
            fault(plain, |_, _| Leave),
            "a statement of WGSL's comes too early",
        ),
        (
            fault(Form::Structured, |_, _| Leave),
            "there is nothing to leave",
        ),
    ] {
        assert_eq!(found, wanted);
    }
}

#[test]
fn the_ir_is_printed_after_the_pass_that_is_asked_for() {
    let source = "pub fn halve(n: u32) -> u32 { if n > 9 { return n / 2; } n }";
    let (text, outcome) = crate::print_after(source, "lower");
    let wanted = "// after lower
fn halve(n%0: u32) -> u32 {
    if n%0 > 9u32 {
        return n%0 / 2u32
    }
    return n%0
}

";
    assert_eq!((text.as_str(), outcome), (wanted, Ok(())));
    let errors = crate::print_after(source, "polish").1.unwrap_err();
    assert!(errors[0].starts_with("no pass `polish` ran; these did: lower, pointers"));
}
