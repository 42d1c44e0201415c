//! Types, in the notation of the grammar, and their definitions.

use std::collections::BTreeMap;
use std::fmt;

/// A name and its arguments. A name of one capital letter is a variable: `N` and `M` stand for
/// array lengths, `I` and `J` for `u32` or `i32`, `X` and `Y` for one of [`OTHER_INTEGERS`], `K` for an
/// `Ord` type, `C` for one that a constant may have, and the others for any value.
#[derive(Clone, Debug, PartialEq)]
pub struct Ty {
    pub name: String,
    pub args: Vec<Ty>,
}

/// The integers that WGSL lacks.
pub const OTHER_INTEGERS: [&str; 8] = ["u8", "i8", "u16", "i16", "u64", "i64", "u128", "i128"];

/// What each variable stands for.
pub type Bindings = BTreeMap<String, Ty>;

/// A struct, which has one variant, or an enum. Its type parameters are `T` and `U`.
#[derive(Clone)]
pub struct Definition {
    pub name: String,
    pub parameters: usize,
    pub is_enum: bool,
    pub variants: Vec<Variant>,
}

#[derive(Clone)]
pub struct Variant {
    pub path: String,
    pub named: bool,
    pub fields: Vec<Ty>,
}

impl Ty {
    pub fn new(name: &str, args: impl Into<Vec<Ty>>) -> Ty {
        Ty {
            name: name.to_owned(),
            args: args.into(),
        }
    }

    /// Reads `Name` or `Name<A,B>`.
    pub fn parse(text: &str) -> Ty {
        let Some((name, rest)) = text.split_once('<') else {
            return Ty::new(text.trim(), []);
        };
        let mut depth = 0;
        let args = rest[..rest.len() - 1].split(|c| {
            depth += i32::from(c == '<') - i32::from(c == '>');
            c == ',' && depth == 0
        });
        Ty::new(name.trim(), args.map(Ty::parse).collect::<Vec<_>>())
    }

    pub fn is_variable(&self) -> bool {
        self.name.len() == 1 && self.length().is_none()
    }

    /// The number, if this is the second argument of `Array`.
    pub fn length(&self) -> Option<usize> {
        self.name.parse().ok()
    }

    /// Whether a value of this type may keep variables borrowed.
    pub fn borrows(&self) -> bool {
        ["Ref", "Mut", "Iter", "Back", "Fn", "FnRef", "Fn2"].contains(&&*self.name)
    }

    /// Whether this implements the support module's `Value`, and so is `Copy`.
    pub fn is_value(&self) -> bool {
        let others = [
            "Items",
            "Trace",
            "Statement",
            "Phase",
            "Counter",
            "Image",
            "Sheet",
        ];
        !self.borrows() && !others.contains(&&*self.name) && self.args.iter().all(Ty::is_value)
    }

    pub fn is_generic(&self) -> bool {
        self.name == "Param" || self.args.iter().any(Ty::is_generic)
    }

    fn is_ord(&self) -> bool {
        let names = [
            "u32", "i32", "usize", "bool", "char", "Tuple", "Array", "Option", "Result",
        ];
        self.length().is_some()
            || OTHER_INTEGERS.contains(&&*self.name)
            || names.contains(&&*self.name) && self.args.iter().all(Ty::is_ord)
    }

    /// Binds the variables in `self` so that it equals `ty`, if that can be done.
    pub fn unify(&self, ty: &Ty, bindings: &mut Bindings) -> bool {
        if !self.is_variable() {
            let mut pairs = self.args.iter().zip(&ty.args);
            return self.name == ty.name
                && self.args.len() == ty.args.len()
                && pairs.all(|(pattern, ty)| pattern.unify(ty, bindings));
        }
        let allowed = match &*self.name {
            "I" | "J" => ty.name == "u32" || ty.name == "i32",
            "X" | "Y" => OTHER_INTEGERS.contains(&&*ty.name),
            "K" => ty.is_ord(),
            "C" => ty.is_value() && !ty.is_generic(),
            _ => ty.is_value(),
        };
        allowed
            && bindings
                .entry(self.name.clone())
                .or_insert_with(|| ty.clone())
                == ty
    }

    /// Replaces each part for which `replace` gives a type.
    pub fn map(&self, replace: &mut impl FnMut(&Ty) -> Option<Ty>) -> Ty {
        replace(self).unwrap_or_else(|| {
            let args: Vec<_> = self.args.iter().map(|arg| arg.map(replace)).collect();
            Ty::new(&self.name, args)
        })
    }

    /// The type as Rust writes it.
    pub fn rust(&self) -> String {
        let args: Vec<_> = self.args.iter().map(Ty::rust).collect();
        match (&*self.name, &args[..]) {
            ("Tuple", [only]) => format!("({only},)"),
            ("Tuple", _) => format!("({})", args.join(", ")),
            ("Array", [item, length]) => format!("[{item}; {length}]"),
            ("Items", [item]) => format!("[{item}]"),
            ("Ref", [target]) => format!("&{target}"),
            ("Mut", [target]) => format!("&mut {target}"),
            ("Fn", [argument, result]) => format!("impl FnMut({argument}) -> {result}"),
            (name, []) => name.to_owned(),
            (name, _) => format!("{name}<{}>", args.join(", ")),
        }
    }
}

impl fmt::Display for Ty {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let args: Vec<_> = self.args.iter().map(Ty::to_string).collect();
        match &args[..] {
            [] => write!(out, "{}", self.name),
            _ => write!(out, "{}<{}>", self.name, args.join(",")),
        }
    }
}

impl Definition {
    /// `Option` and `Result`.
    pub fn standard() -> Vec<Definition> {
        let variant = |&(path, fields): &(&str, &[&str])| Variant {
            path: path.to_owned(),
            named: false,
            fields: fields.iter().map(|field| Ty::parse(field)).collect(),
        };
        let define = |name: &str, parameters, variants: [_; 2]| Definition {
            name: name.to_owned(),
            parameters,
            is_enum: true,
            variants: variants.iter().map(variant).collect(),
        };
        vec![
            define("Option", 1, [("None", &[][..]), ("Some", &["T"])]),
            define("Result", 2, [("Ok", &["T"]), ("Err", &["U"])]),
        ]
    }

    pub fn variables(&self) -> Vec<Ty> {
        ["T", "U"][..self.parameters]
            .iter()
            .map(|name| Ty::parse(name))
            .collect()
    }

    /// The variants, with `args` in place of the type parameters.
    pub fn instantiate(&self, args: &[Ty]) -> Vec<Variant> {
        let variables = self.variables();
        let mut replace = |ty: &Ty| Some(args[variables.iter().position(|v| v == ty)?].clone());
        let mut variants = self.variants.clone();
        for field in variants.iter_mut().flat_map(|variant| &mut variant.fields) {
            *field = field.map(&mut replace);
        }
        variants
    }
}

impl Variant {
    pub fn field_name(&self, index: usize) -> String {
        format!("{}{index}", if self.named { "f" } else { "" })
    }

    /// What follows the path in a definition, a pattern or a constructor, given one part a field.
    pub fn enclose(&self, parts: impl IntoIterator<Item = String>) -> String {
        let parts: Vec<_> = parts.into_iter().collect();
        if self.named {
            let fields = parts
                .iter()
                .enumerate()
                .map(|(i, part)| format!("f{i}: {part}"));
            format!(" {{ {} }}", fields.collect::<Vec<_>>().join(", "))
        } else if parts.is_empty() {
            String::new()
        } else {
            format!("({})", parts.join(", "))
        }
    }
}
