//! The function under test, whose result depends on all of its variables.

use super::Generator;
use super::node::Node;
use super::scope::{Scope, Variable};
use super::types::Ty;

/// The parameters that a program with resources has after the others.
const RESOURCES: &str = ", lane: usize,
(near, far, tally): (&mut [Cell; 4], &mut [Cell; 4], &[Counter; 2]),
(settings, table, counters): (&Settings, &[u32], &[Counter; 3]),
(tall, short, sheet): (&Image, &Image, &Sheet)";

/// Those that any expression may use, with their types and what sums up their changes.
const FREE_RESOURCES: [(&str, &str, &str); 7] = [
    ("lane", "usize", ""),
    ("settings", "Ref<Tuple<u32,Array<u32,3>,Option<i32>>>", ""),
    ("table", "Ref<Items<u32>>", ""),
    (
        "counters",
        "Ref<Array<Counter,3>>",
        "digest_all(counters.iter().map(atomic_load))",
    ),
    ("tall", "Ref<Image>", ""),
    ("short", "Ref<Image>", ""),
    ("sheet", "Ref<Sheet>", "sheet.get(0) ^ !sheet.get(1)"),
];

/// A variable of `case`. One that the body never names would only make the shader slower to compile,
/// so its lines are left out.
struct Subject {
    name: String,
    ty: Ty,
    /// The statement that declares it, unless it is a parameter.
    declaration: String,
    /// A word that depends on all of it, if it can change.
    digest: String,
}

impl Subject {
    fn value(name: &str, ty: Ty, declaration: String) -> Subject {
        Subject {
            name: name.to_owned(),
            ty,
            declaration,
            digest: format!("{name}.digest()"),
        }
    }
}

impl Generator<'_> {
    pub(super) fn case(&mut self, node: Node) -> String {
        let [stored, shared, cell] =
            ["stored", "shared", "cell"].map(|key| node.at(key).pick(&self.palette));
        let mut source = format!(
            "pub type Stored = {};\npub type Shared = {};\n",
            stored.rust(),
            shared.rust()
        );
        let mut subjects = self.subjects(node, stored, shared);
        let body = self.body(node, &subjects, &cell);
        let words: Vec<_> = body.split(|c: char| !c.is_alphanumeric()).collect();
        subjects.retain(|subject| words.contains(&subject.name.as_str()));

        let (mut resources, mut start) = ("", String::from("let mut trace = Trace(0);\n"));
        if self.has_resources {
            let (tile, barrier) = node
                .at("tile")
                .pick(&[("near", "workgroup"), ("far", "storage")]);
            source += &format!("pub type Cell = {};\n", cell.rust());
            source += &format!("fn meet() {{ {barrier}_barrier(); }}\n");
            start += &format!("let tile = {tile};\n");
            resources = RESOURCES;
        }
        start.extend(subjects.iter().map(|subject| subject.declaration.as_str()));
        let digests = subjects.iter().filter(|subject| !subject.digest.is_empty());
        let end: String = digests
            .map(|subject| format!("trace.note({});\n", subject.digest))
            .collect();
        format!(
            "{source}pub fn case(a: u32, b: u32, stored: &mut Stored, shared: &mut Shared{resources}) -> u32 {{\n\
            {start}{{\n{body}}}\n{end}trace.0\n}}\n"
        )
    }

    fn subjects(&self, node: Node, stored: Ty, shared: Ty) -> Vec<Subject> {
        let mut subjects = vec![
            Subject::value("stored", Ty::new("Mut", [stored]), String::new()),
            Subject::value("shared", Ty::new("Mut", [shared]), String::new()),
        ];
        let array = Ty::new("Array", [node.pick(&self.palette[..6]), Ty::parse("4")]);
        for (i, ty) in self.palette[2..].iter().cloned().chain([array]).enumerate() {
            let value = format!("<{}>::from_word(stir(a, b, {i}))", ty.rust());
            subjects.push(Subject::value(
                &format!("v{i}"),
                ty,
                format!("let mut v{i} = {value};\n"),
            ));
        }
        let resources = FREE_RESOURCES.into_iter().filter(|_| self.has_resources);
        subjects.extend(resources.map(|(name, ty, digest)| Subject {
            name: name.to_owned(),
            ty: Ty::parse(ty),
            declaration: String::new(),
            digest: digest.to_owned(),
        }));
        subjects
    }

    /// Three runs of statements. Nothing jumps out of one, so a barrier may stand after each.
    fn body(&mut self, node: Node, subjects: &[Subject], cell: &Ty) -> String {
        self.scope = Scope::default();
        let fixed = [("a", "u32"), ("b", "u32"), ("trace", "Trace")]
            .map(|(name, ty)| (name, Ty::parse(ty)));
        let others = subjects
            .iter()
            .map(|subject| (subject.name.as_str(), subject.ty.clone()));
        for (name, ty) in fixed.into_iter().chain(others) {
            let is_mutable = !["a", "b", "lane"].contains(&name);
            self.scope
                .declare(Variable::new(node.at(name), name, &ty, is_mutable));
        }
        let (mut body, phase) = (String::new(), Ty::new("Phase", [cell.clone()]));
        for part in (0..3).map(|i| node.nth(i).sized(node.size / 3)) {
            if self.has_resources && part.at("waits").one_in(2) {
                let half = part.sized(part.size / 2);
                body.extend(self.statements(half));
                body.extend(self.generate(half.at("phase"), &phase));
            } else {
                body.extend(self.statements(part));
            }
        }
        body
    }
}
