//! Random WGSL with control flow around collective built-ins: our verdict must be Tint's.

use fastrand::Rng;

use crate::support::{GLOBALS, ask_tint, pick, seeds, shrink, validate};

const VARIABLES: [&str; 4] = ["x", "y", "z", "pair.x"];

struct Generator {
    rng: Rng,
    text: String,
    compute: bool,
    /// How many helpers the current function may call.
    helpers: usize,
    in_helper: bool,
    /// The percentage of leaves that differ between invocations.
    variety: u32,
}

/// The jumps that are allowed at a point.
#[derive(Clone, Copy, Default)]
struct Jumps {
    breaks: bool,
    continues: bool,
    returns: bool,
}

impl Generator {
    fn program(seed: u64) -> String {
        let mut rng = Rng::with_seed(seed);
        let mut this = Self {
            compute: rng.u32(..3) > 0,
            variety: rng.u32(5..30),
            rng,
            text: GLOBALS.into(),
            helpers: 0,
            in_helper: true,
        };
        for index in 0..this.rng.usize(..3) {
            let parameters = "a: u32, b: u32, p: ptr<function, u32>, q: ptr<function, u32>";
            this.function(&format!("fn f{index}({parameters}) -> u32"));
            this.helpers += 1;
        }
        this.in_helper = false;
        this.function(if this.compute {
            "@compute @workgroup_size(8) fn main(@builtin(local_invocation_index) a: u32, \
             @builtin(subgroup_id) b: u32, @builtin(workgroup_id) group: vec3u)"
        } else {
            "@fragment fn main(@builtin(sample_mask) a: u32, @builtin(subgroup_size) b: u32)"
        });
        this.text
    }

    fn line(&mut self, line: &str) {
        self.text += line;
        self.text += "\n";
    }

    fn function(&mut self, header: &str) {
        match self.rng.u32(..20) {
            0 => self.line("@diagnostic(off, derivative_uniformity)"),
            1 => self.line("@diagnostic(off, subgroup_uniformity)"),
            _ => {}
        }
        self.line(&format!("{header} {{"));
        self.line("var x = 1u; var y = u; var z: u32; var pair = vec2(u);");
        let jumps = Jumps {
            returns: true,
            ..Jumps::default()
        };
        self.block(3, jumps);
        if !self.in_helper || self.rng.bool() {
            let (condition, collective) = (self.condition(1), self.collective());
            self.line(&format!("if {condition} {{ {collective} }}"));
        }
        let end = self.return_statement();
        self.line(&end);
        self.line("}");
    }

    fn return_statement(&mut self) -> String {
        if self.in_helper {
            format!("return {};", self.value(1))
        } else {
            "return;".into()
        }
    }

    fn block(&mut self, depth: u32, jumps: Jumps) {
        for _ in 0..self.rng.u32(..4) {
            self.statement(depth, jumps);
        }
    }

    fn braced(&mut self, header: &str, depth: u32, jumps: Jumps) {
        self.line(&format!("{header} {{"));
        self.block(depth - 1, jumps);
        self.line("}");
    }

    fn statement(&mut self, depth: u32, jumps: Jumps) {
        let line = match self.rng.u32(..if depth == 0 { 12 } else { 22 }) {
            0..4 => {
                let (place, operator) = (self.place(), pick(&mut self.rng, &["=", "=", "+="]));
                format!("{place} {operator} {};", self.value(2))
            }
            4 => format!("pair = vec2({});", self.value(1)),
            5 => self.collective(),
            6 | 7 if self.helpers > 0 => format!("_ = {};", self.call(1)),
            8 | 9 if jumps.breaks => "break;".into(),
            10 if jumps.continues => "continue;".into(),
            11 if jumps.returns && depth < 3 => self.return_statement(),
            12..17 => return self.branch(depth, jumps),
            17 => return self.switch(depth, jumps),
            18.. => return self.repeat(depth, jumps),
            _ => format!("{} = u;", self.place()),
        };
        self.line(&line);
    }

    fn branch(&mut self, depth: u32, jumps: Jumps) {
        let condition = self.condition(2);
        self.braced(&format!("if {condition}"), depth, jumps);
        if self.rng.u32(..5) == 0 {
            let condition = self.condition(1);
            self.braced(&format!("else if {condition}"), depth, jumps);
        }
        if self.rng.u32(..3) == 0 {
            self.braced("else", depth, jumps);
        }
    }

    fn switch(&mut self, depth: u32, jumps: Jumps) {
        let selector = self.value(1);
        self.line(&format!("switch {selector} {{"));
        let jumps = Jumps {
            breaks: true,
            ..jumps
        };
        for case in &["default:", "case 1u, 2u:", "case 0u:"][..self.rng.usize(1..=3)] {
            self.braced(case, depth, jumps);
        }
        self.line("}");
    }

    fn repeat(&mut self, depth: u32, outer: Jumps) {
        let jumps = Jumps {
            breaks: true,
            continues: true,
            ..outer
        };
        let condition = self.condition(1);
        match self.rng.u32(..5) {
            0 => self.braced(&format!("while {condition}"), depth, jumps),
            1 => {
                let (place, step) = (self.place(), self.value(1));
                let header = format!("for (; {condition}; {place} += {step})");
                self.braced(&header, depth, jumps);
            }
            2 => {
                let header = format!("for (var z = 0u; z < {}; z++)", self.value(1));
                self.braced(&header, depth, jumps);
            }
            kind => {
                self.line("loop {");
                self.block(depth - 1, jumps);
                if kind == 3 {
                    self.line(&format!("if {condition} {{ break; }}"));
                    self.block(depth - 1, jumps);
                } else {
                    self.line("continuing {");
                    self.block(depth - 1, Jumps::default());
                    self.line(&format!("break if {condition};"));
                    self.line("}");
                }
                self.line("}");
            }
        }
    }

    fn place(&mut self) -> String {
        match self.rng.u32(..10) {
            0..4 if self.in_helper => pick(&mut self.rng, &["*p", "*q"]).into(),
            4 => format!("pair[{} & u]", self.leaf()),
            _ => pick(&mut self.rng, &VARIABLES).into(),
        }
    }

    fn collective(&mut self) -> String {
        let value = self.value(0);
        match (self.rng.u32(..8), self.compute) {
            (0, _) => format!("_ = subgroupAdd({value});"),
            (1, _) => format!("_ = subgroupShuffleXor(u, {value});"),
            (2, true) => format!("_ = workgroupUniformLoad(&w[{value}]);"),
            (_, true) => "workgroupBarrier();".into(),
            (2..5, false) => "_ = textureSample(t, s, vec2f());".into(),
            (_, false) => format!("_ = dpdx(f32({value}));"),
        }
    }

    fn condition(&mut self, depth: u32) -> String {
        if depth > 0 && self.rng.u32(..5) == 0 {
            let (left, right) = (self.condition(depth - 1), self.condition(depth));
            return format!("({left} {} {right})", pick(&mut self.rng, &["&&", "||"]));
        }
        format!("({} != 2u)", self.value(depth.min(1)))
    }

    fn call(&mut self, depth: u32) -> String {
        let mut pointers = vec!["&x", "&y", "&z"];
        if self.in_helper {
            pointers.extend(["p", "q"]);
        }
        self.rng.shuffle(&mut pointers);
        // Now and then, the same pointer twice.
        let (p, q) = (pointers[0], pointers[usize::from(self.rng.u32(..40) > 0)]);
        let (a, b) = (self.value(depth - 1), self.value(depth - 1));
        format!("f{}({a}, {b}, {p}, {q})", self.rng.usize(..self.helpers))
    }

    fn value(&mut self, depth: u32) -> String {
        if depth == 0 {
            return self.leaf();
        }
        let operand = self.value(depth - 1);
        match self.rng.u32(..40) {
            0..5 => format!("({operand} + {})", self.value(depth - 1)),
            5..11 if self.helpers > 0 => self.call(depth),
            11 | 12 => format!("ro[{operand}]"),
            13 | 14 => format!("select({operand}, 1u, {})", self.condition(depth - 1)),
            15 => format!("subgroupMax({operand})"),
            16 if self.compute => "workgroupUniformLoad(&w[1])".into(),
            17 => format!("textureDimensions(t, {operand}).x"),
            _ => operand,
        }
    }

    fn leaf(&mut self) -> String {
        let choices: &[&str] = if self.rng.u32(..100) < self.variety {
            match self.in_helper {
                true => &["a", "b", "a", "b", "a", "b", "rw[0]", "own"],
                false => &["a", "a", "b", "rw[0]", "textureLoad(texels, vec2(0)).x"],
            }
        } else {
            match self.rng.u32(..10) {
                0..4 if self.in_helper => &["*p", "*q", "a", "b"],
                4 if self.compute && !self.in_helper => &["group.x"],
                5 | 6 => &["u", "3u", "arrayLength(&rw)"],
                _ => &VARIABLES,
            }
        };
        pick(&mut self.rng, choices).into()
    }
}

/// Whether the two differ on a program that is at least well formed.
fn disagree(wgsl: &str) -> bool {
    let ours = validate(wgsl);
    let malformed = |text: &str| text.contains("invalid WGSL") && !text.contains("two names");
    match (ours, ask_tint(wgsl)) {
        (Err(problems), Ok(())) => !malformed(&problems[0].labels[0].1),
        (Ok(_), Err(_)) => true,
        _ => false,
    }
}

#[test]
fn verdicts_on_random_wgsl_are_those_of_tint() {
    let (mut accepted, mut refused) = (0, 0);
    for seed in seeds(1500) {
        let wgsl = Generator::program(seed);
        match (validate(&wgsl), ask_tint(&wgsl)) {
            (Ok(_), Ok(())) => accepted += 1,
            (Err(problems), Err(errors)) => {
                let explained = problems[0].labels.len() > 1;
                assert!(
                    explained || !errors.contains("uniform"),
                    "seed {seed} gives no reason:\n{wgsl}\n{problems:?}"
                );
                refused += u32::from(explained);
            }
            _ => {
                let small = shrink(&wgsl, disagree);
                let (ours, tint) = (validate(&small), ask_tint(&small));
                panic!("seed {seed}:\n{small}\nours: {ours:?}\nTint: {tint:?}");
            }
        }
    }
    println!("{accepted} accepted, {refused} refused as not uniform");
    assert!(accepted * 4 > refused && refused * 4 > accepted);
}
