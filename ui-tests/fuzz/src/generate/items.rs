//! The items of a program: types, constants and functions.

use super::Generator;
use super::grammar::Rule;
use super::node::Node;
use super::scope::{Scope, Variable};
use super::types::{Definition, OTHER_INTEGERS, Ty, Variant};
use std::sync::Arc;

impl Generator<'_> {
    pub(super) fn items(&mut self, root: Node) -> String {
        self.palette = ["u32", "u32", "u32", "i32", "bool"].map(Ty::parse).into();
        let narrow = root.at("narrow").pick(&OTHER_INTEGERS[..4]);
        let any = root.at("integer").pick(&OTHER_INTEGERS);
        self.palette.extend([narrow, any].map(Ty::parse));
        let mut source = String::from("use support::*;\n");
        if self.has_resources {
            source += "use support::resources::*;\n";
        }
        for i in 0..5 {
            let node = root.at("type").nth(i);
            let ty = if node.one_in(2) {
                self.define(node, i, &mut source)
            } else {
                self.compose(node)
            };
            self.palette.push(ty);
        }
        let (constant, function) = (root.at("constant"), root.at("function"));
        source += &self
            .constant(constant.sized(root.size / 16))
            .unwrap_or_default();
        for i in 0..root.at("functions").below(4) as u64 {
            source += &self
                .function(function.nth(i).sized(root.size / 5), i)
                .unwrap_or_default();
        }
        source + &self.case(root.at("case"))
    }

    /// A type made of those in the palette, and small enough to compile quickly.
    fn compose(&self, node: Node) -> Ty {
        let shapes = [
            "f32",
            "f64",
            "char",
            "usize",
            "Lanes",
            "Grid",
            "Half",
            "Tuple",
            "Tuple<T>",
            "Tuple<T,U>",
            "Tuple<T,U,V>",
            "Array<T,N>",
            "Array<T,N>",
            "Array<Array<I,N>,M>",
            "Array<X,N>",
            "Array<Tuple<X,Y>,N>",
            "Option<T>",
            "Option<T>",
            "Result<T,U>",
        ];
        let mut choose = |part: &Ty| {
            part.is_variable()
                .then(|| self.choose_type(node.at(&part.name), part))
        };
        let ty = Ty::parse(node.at("shape").pick(&shapes)).map(&mut choose);
        if self.scalars(&ty) <= 12 {
            ty
        } else {
            self.compose(node.nth(0))
        }
    }

    fn scalars(&self, ty: &Ty) -> usize {
        let sum = |types: &[Ty]| types.iter().map(|ty| self.scalars(ty)).sum::<usize>();
        match (&*ty.name, self.definition(ty)) {
            ("Array", _) => self.scalars(&ty.args[0]).max(1) * ty.args[1].length().unwrap_or(1),
            (_, Some(definition)) => definition
                .instantiate(&ty.args)
                .iter()
                .map(|v| 1 + sum(&v.fields))
                .sum(),
            _ => sum(&ty.args).max(1),
        }
    }

    /// Defines a struct or an enum, and returns an instance of it.
    fn define(&mut self, node: Node, index: u64, source: &mut String) -> Ty {
        let is_enum = node.at("enum").one_in(2);
        let name = format!("{}{index}", if is_enum { "Enum" } else { "Struct" });
        let parameters = node.at("parameters").pick(&[0, 0, 1, 2]);
        let mut definition = Definition {
            name,
            parameters,
            is_enum,
            variants: Vec::new(),
        };
        let mut small = self.palette.clone();
        small.retain(|ty| self.scalars(ty) <= 4);
        small.extend(["f32", "Array<u32,2>", "Option<i32>"].map(Ty::parse));

        for v in 0..if is_enum {
            1 + node.at("variants").below(4)
        } else {
            1
        } {
            let node = node.nth(v as u64);
            let count = node.below(if is_enum { 3 } else { 4 }) as u64;
            let mut fields: Vec<_> = (0..count).map(|i| node.nth(i).pick(&small)).collect();
            if v == 0 {
                fields.extend(definition.variables());
            }
            let path = if is_enum {
                format!("{}::V{v}", definition.name)
            } else {
                definition.name.clone()
            };
            definition.variants.push(Variant {
                path,
                named: node.at("named").one_in(2),
                fields,
            });
        }
        *source += &declaration(&definition);
        *source += &value_impl(&definition);
        let args: Vec<_> = (0..parameters as u64)
            .map(|i| node.at("args").nth(i).pick(&small))
            .collect();
        let ty = Ty::new(&definition.name, args);
        self.definitions.push(definition);
        ty
    }

    fn constant(&mut self, node: Node) -> Option<String> {
        self.scope.enter_constant();
        let ty = node.pick(&self.palette);
        let value = self.generate(node, &ty)?;
        let item = format!("const FIXED: {} = {value};\n", ty.rust());
        self.rules.push(Rule::new("3lc", ty, "FIXED"));
        Some(item)
    }

    /// A free function, generic over `Param` or not, or the method of a trait.
    fn function(&mut self, node: Node, index: u64) -> Option<String> {
        let is_generic = node.at("generic").one_in(3);
        let palette = self.palette.clone();
        if is_generic {
            self.palette.extend(
                ["Param", "Param", "Param", "Option<Param>", "Array<Param,2>"].map(Ty::parse),
            );
        }
        let item = self.function_item(node, &format!("helper{index}"), is_generic);
        self.palette = palette;
        item
    }

    fn function_item(&mut self, node: Node, name: &str, is_generic: bool) -> Option<String> {
        let (parameters, result) = self.signature(node, is_generic);
        let is_method = !is_generic && !result.borrows() && node.at("method").one_in(2);
        self.scope = Scope {
            returns: Some(result.clone()).filter(Ty::is_value),
            ..Scope::default()
        };
        let mut declared = Vec::new();
        for (i, ty) in (0..).zip(&parameters) {
            let name = if is_method && i == 0 {
                "self".to_owned()
            } else {
                format!("arg{i}")
            };
            self.scope
                .declare(Variable::new(node.nth(i), &name, ty, true));
            declared.push(match (&*name, &*ty.name) {
                ("self", "Ref") => "&self".to_owned(),
                ("self", "Mut") => "&mut self".to_owned(),
                ("self", _) => "mut self".to_owned(),
                _ => format!("mut {name}: {}", ty.rust().replace('&', "&'a ")),
            });
        }
        // A reference that is returned must not point at a local.
        let outer = self.scope.clone();
        let mut body = self.statements(node.at("body").sized(node.size * 2 / 3))?;
        if result.borrows() {
            (body, self.scope) = (format!("{{ {body} }}"), outer);
        }
        body += &self.generate(node.at("result").sized(node.size / 3), &result)?;

        let generics = if is_generic {
            "<'a, Param: Value>"
        } else {
            "<'a>"
        };
        let head = format!(
            "fn {name}{generics}({}) -> {}",
            declared.join(", "),
            result.rust().replace('&', "&'a ")
        );
        self.rules.push(call(name, &parameters, &result, is_method));
        if !is_method {
            return Some(format!("{head} {{\n{body} }}\n"));
        }
        let receiver = Variable::new(node, "self", &parameters[0], true).ty.rust();
        let bare = head.replace("(mut ", "(").replace(", mut ", ", ");
        Some(format!(
            "trait Has{name} {{ {bare}; }}\nimpl Has{name} for {receiver} {{ {head} {{\n{body} }} }}\n"
        ))
    }

    fn signature(&self, node: Node, is_generic: bool) -> (Vec<Ty>, Ty) {
        let choose = |node: Node, shapes: &[&str]| {
            let mut choose = |part: &Ty| {
                part.is_variable()
                    .then(|| self.choose_type(node.at(&part.name), part))
            };
            Ty::parse(node.pick(shapes)).map(&mut choose)
        };
        let shapes = [
            "T",
            "T",
            "Ref<T>",
            "Mut<T>",
            "Mut<T>",
            "Mut<Trace>",
            "Ref<Items<T>>",
            "Mut<Items<T>>",
            "Fn<T,U>",
        ];
        if !is_generic && node.at("lends").one_in(4) {
            let lent = choose(node.at("lent"), &["Ref<T>", "Mut<T>"]);
            return (
                vec![
                    lent.clone(),
                    lent.clone(),
                    choose(node.at("other"), &["Ref<T>"]),
                ],
                lent,
            );
        }
        let first: &[_] = if is_generic {
            &["Param", "Ref<Param>", "Mut<Param>"]
        } else {
            &shapes[..5]
        };
        let mut parameters = vec![choose(node.at("first"), first), Ty::parse("u32")];
        parameters.extend(
            (0..node.at("count").below(3) as u64).map(|i| choose(node.at("rest").nth(i), &shapes)),
        );
        if self.has_resources && node.at("resource").one_in(2) {
            let resources = [
                "Ref<Counter>",
                "Ref<Items<Counter>>",
                "Ref<Image>",
                "Ref<Sheet>",
            ];
            parameters.push(choose(node.at("which"), &resources));
        }
        let results: &[_] = if is_generic {
            &["Param", "T"]
        } else {
            &["T", "T", "u32", "Option<T>", "Result<T,u32>"]
        };
        (parameters, choose(node.at("returns"), results))
    }
}

/// The rule that calls a function.
fn call(name: &str, parameters: &[Ty], result: &Ty, is_method: bool) -> Arc<Rule> {
    let general = |ty: &Ty| ty.map(&mut |part| (part.name == "Param").then(|| Ty::parse("T")));
    let holes: Vec<_> = parameters
        .iter()
        .map(|ty| format!("«{}»", general(ty)))
        .collect();
    let template = match &holes[..] {
        [receiver, rest @ ..] if is_method => format!("{receiver}.{name}({})", rest.join(", ")),
        _ => format!("{name}({})", holes.join(", ")),
    };
    Rule::new("40", general(result), &template)
}

fn generics(definition: &Definition, bound: &str) -> String {
    let variables = definition.variables().into_iter();
    format!(
        "<{}>",
        variables
            .map(|ty| format!("{ty}{bound}, "))
            .collect::<String>()
    )
}

fn declaration(definition: &Definition) -> String {
    let fields = |variant: &Variant| variant.enclose(variant.fields.iter().map(Ty::rust));
    let head = format!("{}{}", definition.name, generics(definition, ""));
    let item = match &definition.variants[..] {
        [only] if !definition.is_enum => format!(
            "struct {head}{}{}",
            fields(only),
            if only.named { "" } else { ";" }
        ),
        variants => {
            let variants = variants
                .iter()
                .enumerate()
                .map(|(i, v)| format!("V{i}{}, ", fields(v)));
            format!("enum {head} {{ {}}}", variants.collect::<String>())
        }
    };
    format!("#[derive(Clone, Copy, PartialEq, PartialOrd)] pub {item}\n")
}

fn value_impl(definition: &Definition) -> String {
    let (mut made, mut digested) = (String::new(), String::new());
    let count = definition.variants.len();
    for (v, variant) in definition.variants.iter().enumerate() {
        let each = |part: &dyn Fn(usize) -> String| {
            (0..variant.fields.len()).map(part).collect::<Vec<_>>()
        };
        let arm = if v + 1 == count {
            "_".to_owned()
        } else {
            v.to_string()
        };
        let parts = variant.enclose(each(&|i| format!("Value::from_word(stir(word, 0, {i}))")));
        made += &format!("{arm} => {}{parts}, ", variant.path);
        let names = variant.enclose(each(&|i| format!("x{i}")));
        let notes = each(&|i| format!(".and(x{i}.digest())")).concat();
        digested += &format!("{}{names} => Trace({v}){notes}.0, ", variant.path);
    }
    format!(
        "impl{} Value for {}{} {{ fn from_word(word: u32) -> Self {{ match word % {count} {{ {made}}} }} \
         fn digest(self) -> u32 {{ match self {{ {digested}}} }} }}\n",
        generics(definition, ": Value"),
        definition.name,
        generics(definition, ""),
    )
}
