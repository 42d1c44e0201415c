//! Random Rust with control flow around barriers, through the whole compiler.
//!
//! The generator keeps two classes of values and two of control flow, uniform and varying. While
//! it keeps to its rules the program is uniform by construction, so lowering must leave it so.
//! When it is allowed to slip, our verdict must be the one that Tint gives on the same WGSL.

use fastrand::Rng;
use ferroshade_compiler::{translate, translate_unchecked};
use ferroshade_ui_tests::tint;

use crate::support::{pick, seeds, shrink, tint_unless_it_crashes};

/// The variables that every function has: `x` and `y` stay uniform, `v` and `w` need not.
const LOCALS: &str = "let (mut x, mut y, mut v, mut w) = (n, 2u32, id, 0u32);";

#[derive(Clone, Copy, PartialEq)]
enum Class {
    Uniform,
    Varying,
}
use Class::{Uniform, Varying};

/// What is allowed at a point of the program.
#[derive(Clone)]
struct Context {
    flow: Class,
    depth: u32,
    /// Statements that leave a construct. Code in varying flow may only leave constructs that
    /// began in varying flow, or else the invocations would not meet again.
    jumps: Vec<String>,
    /// Whether `?` is allowed, on the same terms.
    tries: bool,
    /// Loop variables and closure parameters.
    names: Vec<(String, Class)>,
}

struct Generator {
    rng: Rng,
    text: String,
    /// How often, in a hundred, a varying value is used where a uniform one is due.
    slips: u32,
    helpers: Vec<Class>,
    names: u32,
}

impl Generator {
    fn program(seed: u64, slips: u32) -> String {
        let mut this = Self {
            rng: Rng::with_seed(seed),
            text: "use ferroshade::prelude::*;\n".into(),
            slips,
            helpers: Vec::new(),
            names: 0,
        };
        for _ in 0..this.rng.u32(..3) {
            this.helper();
        }
        this.line(
            "#[compute(workgroup_size(8))] fn main(#[builtin(local_invocation_index)] id: u32, \
             #[uniform] n: &u32, #[storage] input: &[u32], #[storage] out: &mut [u32]) {",
        );
        this.line(&format!("let n = *n; {LOCALS}"));
        let context = Context::new(Uniform, "return;", false);
        this.block(&context);
        this.block(&context);
        this.line("if x > y { workgroup_barrier(); }");
        this.line("out[id as usize] = v ^ w;");
        this.line("}");
        this.text
    }

    /// A uniform helper may hold barriers and update a uniform variable; a varying one only reads it.
    fn helper(&mut self) {
        let class = self.class();
        let shared = if class == Uniform { "&mut" } else { "&" };
        self.line(&format!(
            "fn helper{}(n: u32, id: u32, p: {shared} u32, q: &mut u32, input: &[u32], \
             out: &mut [u32]) -> Option<u32> {{",
            self.helpers.len()
        ));
        self.line(&format!("{LOCALS} y = *p; w = *q;"));
        self.block(&Context::new(class, "return Some(x);", true));
        self.line(if class == Uniform {
            "*p = y;"
        } else {
            "v += y;"
        });
        self.line("*q = v ^ w;");
        self.line("(x > 1).then_some(x) }");
        self.helpers.push(class);
    }

    fn line(&mut self, line: &str) {
        self.text += line;
        self.text += "\n";
    }

    fn class(&mut self) -> Class {
        pick(&mut self.rng, &[Uniform, Uniform, Varying])
    }

    fn fresh(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    fn block(&mut self, context: &Context) {
        for _ in 0..self.rng.u32(1..4) {
            self.statement(context);
        }
    }

    fn braced(&mut self, header: &str, context: &Context, footer: &str) {
        self.line(&format!("{header} {{"));
        self.block(context);
        self.line(footer);
    }

    fn statement(&mut self, context: &Context) {
        let flow = context.flow;
        let line = match self.rng.u32(..if context.depth == 0 { 11 } else { 25 }) {
            0 | 1 if flow == Uniform => "workgroup_barrier();".into(),
            2 | 3 if flow == Uniform => {
                let variable = pick(&mut self.rng, &["x", "y"]);
                format!("{variable} = {};", self.value(context, Uniform))
            }
            4..7 if !context.jumps.is_empty() => {
                let jump = pick(&mut self.rng, &context.jumps);
                if self.rng.u32(..4) == 0 {
                    let bound = self.value(context, flow);
                    format!("for j in 0..{bound} {{ if input[j as usize] == n {{ {jump} }} }}")
                } else if context.depth > 0 && self.rng.u32(..3) == 0 {
                    let condition = self.condition(context, flow);
                    self.line(&format!("if {condition} {{"));
                    self.block(&context.within(flow));
                    format!("{jump} }}")
                } else if self.rng.bool() {
                    format!("if {} {{ {jump} }}", self.condition(context, flow))
                } else {
                    let option = self.option(context, flow);
                    format!("let Some(_) = {option} else {{ {jump} }};")
                }
            }
            7 if context.tries => format!("w ^= {}?;", self.option(context, flow)),
            8 | 9 if !self.helpers.is_empty() => self.call(context),
            11..25 => {
                let class = if flow == Uniform { self.class() } else { flow };
                return self.compound(context, class);
            }
            _ => {
                let place = pick(&mut self.rng, &["v", "w", "out[0]"]);
                format!("{place} ^= {};", self.value(context, Varying))
            }
        };
        self.line(&line);
    }

    fn call(&mut self, context: &Context) -> String {
        let index = self.rng.usize(..self.helpers.len());
        let (n, id) = (self.value(context, Uniform), self.value(context, Varying));
        match (self.helpers[index], context.flow) {
            (Uniform, Uniform) => {
                format!("x = helper{index}({n}, {id}, &mut y, &mut w, input, out).unwrap_or(n);")
            }
            (Uniform, Varying) => "v += 1;".into(),
            (Varying, _) => {
                format!("v = helper{index}({n}, {id}, &y, &mut w, input, out).unwrap_or(0);")
            }
        }
    }

    /// A construct whose conditions are of `class`, and so is the flow inside it.
    fn compound(&mut self, outer: &Context, class: Class) {
        let mut inner = outer.within(class);
        let target = if class == Uniform { "x" } else { "v" };
        let condition = self.condition(outer, class);
        let (label, name) = (self.fresh("'l"), self.fresh("k"));
        match self.rng.u32(..18) {
            0 | 1 => self.braced(&format!("if {condition}"), &inner, "}"),
            2 => {
                let option = self.option(outer, class);
                let with_payload = inner.clone().with(&name, class);
                self.braced(
                    &format!("if let Some({name}) = {option}"),
                    &with_payload,
                    "}",
                );
                self.braced("else", &inner, "}");
            }
            3 => {
                let value = self.value(outer, class);
                self.line(&format!("match {value} {{"));
                let guarded = format!("2..=5 if {condition}");
                for pattern in [pick(&mut self.rng, &["0 | 1", &guarded]), "_"] {
                    self.braced(&format!("{pattern} =>"), &inner, "}");
                }
                self.line("}");
            }
            4 => {
                inner.jumps.push(format!("break {label} y;"));
                self.braced(&format!("{target} = {label}:"), &inner, "n };");
            }
            5 => self.braced(
                &format!("{label}: while {condition}"),
                &inner.looping(&label),
                "}",
            ),
            6 => self.braced(
                &format!("{label}: loop"),
                &inner.looping(&label),
                &format!("if {condition} {{ break; }} }}"),
            ),
            7..11 => {
                let (items, item) = self.iterator(outer, class);
                let inner = inner.looping(&label).with(&name, item);
                self.braced(&format!("{label}: for {name} in {items}"), &inner, "}");
            }
            14..17 => {
                inner.jumps.push(format!("break {label};"));
                self.braced(&format!("{label}:"), &inner, "}");
            }
            17 => {
                let inner = inner.in_closure("", false);
                self.braced("(||", &inner, "})();");
            }
            11 | 12 => {
                // The iterator's own closures copy what they use, so that the body may assign to it.
                let (items, item) = self.iterator(outer, class);
                let (consumer, value, end) = pick(
                    &mut self.rng,
                    &[
                        ("for_each(|K|", "()", "; n"),
                        ("fold(0, |sum, K|", "sum + y", ""),
                        ("any(|K|", "x > 3", " as u32"),
                        ("position(|K|", "x > 3", ".is_some() as u32"),
                    ],
                );
                let inner = inner.in_closure(value, false).with(&name, item);
                let header = format!("{target} = {{ {items}.{}", consumer.replace('K', &name));
                self.braced(&header, &inner, &format!("{value} }}){end} }};"));
            }
            _ => {
                let inner = inner.in_closure("None", true).with(&name, class);
                let header = format!("{target} = {{ let mut f = |{name}: u32| -> Option<u32>");
                self.braced(&header, &inner, "Some(y) }; f(n).or(f(3)).unwrap_or(1) };");
            }
        }
    }

    /// An iterator over `u32` whose length is of `class`, and the class of its items.
    fn iterator(&mut self, context: &Context, class: Class) -> (String, Class) {
        let bound = self.value(context, class);
        let varying = self.value(context, Varying);
        let (mut text, mut item) = match self.rng.u32(..8) {
            0..3 => (format!("(0..{bound})"), class),
            3 => (format!("(1..={bound})"), class),
            4 => (format!("(0..{bound}).rev()"), class),
            5 => (format!("input[..{bound} as usize].iter().copied()"), class),
            6 => ("input.chunks(4).map(|c| c[0])".into(), class),
            _ => (format!("[{varying}, 1, 2].into_iter()"), Varying),
        };
        for _ in 0..self.rng.u32(..3) {
            let limit = self.plain_value(context, class);
            let decides = item == class;
            match self.rng.u32(..10) {
                0 => text += ".step_by(2)",
                1 => text += &format!(".take({limit} as usize)"),
                2 => text += &format!(".skip({limit} as usize)"),
                3 => text += &format!(".chain(0..{limit})"),
                4 if decides => text += &format!(".filter(move |&k| k != {limit})"),
                5 if decides => text += &format!(".take_while(move |&k| k < {limit})"),
                6 => (text, item) = (text + ".enumerate().map(|(i, _)| i as u32)", class),
                7 => (text, item) = (text + &format!(".zip(0..{limit}).map(|(_, k)| k)"), class),
                _ => (text, item) = (text + ".map(move |k| k ^ id)", Varying),
            }
        }
        (text, item)
    }

    fn option(&mut self, context: &Context, class: Class) -> String {
        let value = self.value(context, class);
        match self.rng.u32(..3) {
            0 => format!("{value}.checked_sub(2)"),
            1 => format!("input.get({value} as usize).copied()"),
            _ => format!("{}.then(|| {value})", self.condition(context, class)),
        }
    }

    fn condition(&mut self, context: &Context, class: Class) -> String {
        let (a, b) = (self.value(context, class), self.value(context, Uniform));
        match self.rng.u32(..8) {
            0 => format!("({a} > 3 && {b} != 1)"),
            1 => format!("({b} > 3 || {a} != 1)"),
            2 => format!("matches!({a}, 1 | 4..=6)"),
            3 => format!("input.contains(&{a})"),
            _ => format!("({a} > {b})"),
        }
    }

    fn value(&mut self, context: &Context, class: Class) -> String {
        let a = self.plain_value(context, class);
        match self.rng.u32(..12) {
            0 => format!("({a} ^ {})", self.plain_value(context, class)),
            1 => format!("input[{a} as usize]"),
            2 => format!("{a}.min(out.len() as u32)"),
            3 => format!("({a}, v).0"),
            4 => format!("(if {a} > 2 {{ n }} else {{ 1 }})"),
            5 => format!("{a}.pow(n)"),
            6 if class == Varying => "out[1]".into(),
            _ => a,
        }
    }

    fn plain_value(&mut self, context: &Context, class: Class) -> String {
        let mut names = vec!["x", "y", "n", "4u32"];
        let varying = class == Varying || self.rng.u32(..100) < self.slips;
        if varying {
            names = vec!["v", "w", "id"];
        }
        let usable = context.names.iter().filter(|n| varying || n.1 == Uniform);
        names.extend(usable.map(|(name, _)| name.as_str()));
        pick(&mut self.rng, &names).into()
    }
}

impl Context {
    fn new(flow: Class, exit: &str, tries: bool) -> Self {
        Self {
            flow,
            depth: 3,
            jumps: vec![exit.into()],
            tries,
            names: Vec::new(),
        }
    }

    fn within(&self, flow: Class) -> Self {
        let mut inner = self.clone();
        inner.depth -= 1;
        if flow != self.flow {
            (inner.flow, inner.jumps, inner.tries) = (flow, Vec::new(), false);
        }
        inner
    }

    fn looping(mut self, label: &str) -> Self {
        let jumps = ["break", "continue"].map(|jump| format!("{jump} {label};"));
        self.jumps.extend(jumps);
        self
    }

    fn in_closure(mut self, value: &str, tries: bool) -> Self {
        (self.jumps, self.tries) = (vec![format!("return {value};")], tries);
        self
    }

    fn with(mut self, name: &str, class: Class) -> Self {
        self.names.push((name.into(), class));
        self
    }
}

/// Why the compiler refuses `source`, if it does.
fn refusal(source: &str) -> Option<String> {
    translate(source).err().map(|errors| errors.join("\n"))
}

fn is_about_uniformity(refusal: &str) -> bool {
    refusal.contains("must be reached by every invocation")
}

/// A loop's condition may fold to a constant, and then the loop is rightly refused.
fn is_endless(refusal: &str) -> bool {
    refusal.contains("never ends") && !is_about_uniformity(refusal)
}

#[test]
fn programs_that_are_uniform_by_construction_are_accepted() {
    for seed in seeds(100) {
        let source = Generator::program(seed, 0);
        match translate(&source) {
            Ok(shaders) => tint::assert_accepts(&shaders[0].wgsl_web),
            Err(errors) if is_endless(&errors.join("\n")) => {}
            Err(errors) => {
                let gist = |text: &str| text.replace(|c: char| !c.is_alphabetic(), "");
                let same = |s: &str| translate(s).is_err_and(|e| gist(&e[0]) == gist(&errors[0]));
                let small = shrink(&source, same);
                let wgsl = translate_unchecked(&small).map(|mut shaders| shaders.remove(0).wgsl);
                let (errors, wgsl) = (refusal(&small).unwrap(), wgsl.unwrap_or_default());
                panic!("seed {seed}:\n{small}\n{errors}\n{wgsl}");
            }
        }
    }
}

#[test]
fn invocations_meet_again_after_a_labelled_block_that_ends_a_round() {
    let source = "
        use ferroshade::prelude::*;

        #[compute(workgroup_size(8))]
        fn main(#[builtin(local_invocation_index)] id: usize, #[storage] out: &mut [u32]) {
            for _ in 0..4 {
                workgroup_barrier();
                'search: {
                    for k in 0..id {
                        if out[k] == 1 { break 'search; }
                    }
                    out[..id].fill(1);
                }
            }
        }";
    tint::assert_accepts(&translate(source).unwrap()[0].wgsl_web);
}

#[test]
fn verdicts_on_random_rust_are_those_of_tint() {
    let (mut accepted, mut refused) = (0, 0);
    for seed in seeds(100) {
        let source = Generator::program(seed, 12);
        let wgsl = match translate_unchecked(&source) {
            Ok(mut shaders) => shaders.remove(0).wgsl_web,
            Err(errors) => panic!("seed {seed}:\n{source}\n{}", errors.join("\n")),
        };
        match (refusal(&source), tint_unless_it_crashes(&wgsl)) {
            (None, Ok(())) => accepted += 1,
            (Some(ours), Err(_)) if is_about_uniformity(&ours) => refused += 1,
            (Some(ours), Err(_)) if is_endless(&ours) => {}
            (ours, tint) => {
                panic!("seed {seed}:\n{source}\n{wgsl}\nours: {ours:?}\nTint: {tint:?}")
            }
        }
    }
    println!("{accepted} accepted, {refused} refused as not uniform");
    assert!(accepted * 4 > refused && refused * 4 > accepted);
}
