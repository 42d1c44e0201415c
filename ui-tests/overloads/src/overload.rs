//! The rows of `overloads.tsv`.

/// One overload, with its types in WGSL's spelling.
#[derive(Clone)]
pub struct Overload {
    pub name: &'static str,
    pub category: &'static str,
    pub signature: String,
    pub parameters: Vec<(String, String)>,
    pub result: Option<String>,
    pub fragment_only: bool,
    const_args: &'static str,
}

pub fn all() -> impl Iterator<Item = Overload> {
    include_str!("../overloads.tsv")
        .lines()
        .skip(1)
        .map(|line| {
            let fields: Vec<_> = line.split('\t').collect();
            let [name, category, signature, stages, _needs, const_args] = fields[..] else {
                panic!("a row has six fields: {line}");
            };
            let row = Overload {
                name,
                category,
                signature: String::new(),
                parameters: Vec::new(),
                result: None,
                fragment_only: stages == "fragment",
                const_args,
            };
            row.with_signature(signature)
        })
}

impl Overload {
    pub fn with_signature(self, signature: &str) -> Self {
        let (_, rest) = signature
            .split_once('(')
            .expect("a signature has parameters");
        let (list, result) = rest.split_once(')').expect("the parameters end");
        let mut parameters: Vec<(String, String)> = Vec::new();
        for piece in list.split(", ").filter(|piece| !piece.is_empty()) {
            match (piece.split_once(": "), parameters.last_mut()) {
                (Some((name, ty)), _) => parameters.push((name.to_owned(), ty.to_owned())),
                // The comma was one between type arguments.
                (None, last) => last.expect("a parameter has a name").1 += &format!(", {piece}"),
            }
        }
        let result = result.strip_prefix(" -> ").map(str::to_owned);
        Self {
            signature: signature.to_owned(),
            parameters,
            result,
            ..self
        }
    }

    /// The rule for names: an underscore before each capital, and all in lower case.
    pub fn rust_name(&self) -> String {
        let letter = |c: char| {
            if c.is_uppercase() {
                format!("_{}", c.to_lowercase())
            } else {
                c.into()
            }
        };
        self.name.chars().map(letter).collect()
    }

    /// The type of the texture that this is a method of.
    pub fn texture(&self) -> Option<&str> {
        self.parameters
            .iter()
            .map(|(_, ty)| ty.as_str())
            .find(|ty| ty.starts_with("texture_"))
    }

    pub fn must_be_constant(&self, parameter: &str) -> bool {
        self.const_args
            .split("; ")
            .any(|rule| rule.starts_with(&format!("{parameter}: ")))
    }
}
