//! Places: variables and their fields and elements.

use super::Generator;
use super::node::Node;
use super::scope::{Loan, Variable};
use super::types::{Bindings, Ty};

#[derive(Clone)]
pub struct Place {
    variable: Variable,
    steps: Vec<Step>,
    pub ty: Ty,
}

#[derive(Clone, Debug)]
enum Step {
    Field(String),
    Index { length: usize },
}

impl Place {
    /// Rust tells fields apart, but not the elements of an array.
    pub fn loan(&self, exclusive: bool) -> Loan {
        let fields = self.steps.iter().map_while(|step| match step {
            Step::Field(name) => Some(format!("{name}.")),
            Step::Index { .. } => None,
        });
        Loan {
            id: self.variable.id,
            path: fields.collect(),
            exclusive,
        }
    }
}

impl Generator<'_> {
    /// Chooses a place whose type fits `pattern`, and binds the variables of that.
    pub(super) fn choose_place(
        &self,
        node: Node,
        pattern: &Ty,
        exclusive: bool,
        bindings: &mut Bindings,
    ) -> Option<Place> {
        let mut places = Vec::new();
        for variable in self
            .scope
            .variables
            .iter()
            .filter(|v| v.mutable || !exclusive)
        {
            let whole = Place {
                variable: variable.clone(),
                steps: Vec::new(),
                ty: variable.ty.clone(),
            };
            self.collect_places(whole, &mut places);
        }
        let place = places
            .into_iter()
            .filter(|place| pattern.unify(&place.ty, &mut bindings.clone()))
            .filter(|place| self.scope.permits(&place.loan(exclusive)))
            .min_by_key(|place| {
                let weight = if place.steps.is_empty() { 3 } else { 1 };
                node.nth(place.variable.id)
                    .at(format!("{:?}", place.steps))
                    .rank(weight)
            })?;
        pattern.unify(&place.ty, bindings);
        Some(place)
    }

    fn collect_places(&self, place: Place, places: &mut Vec<Place>) {
        let Ty { name, args } = &place.ty;
        let field = |name: String, ty: &Ty| (Step::Field(name), ty.clone());
        let parts: Vec<_> = match (&**name, self.definition(&place.ty)) {
            ("Tuple", _) => args
                .iter()
                .enumerate()
                .map(|(i, ty)| field(i.to_string(), ty))
                .collect(),
            ("Array", _) => args[1]
                .length()
                .map(|length| (Step::Index { length }, args[0].clone()))
                .into_iter()
                .collect(),
            ("Lanes", _) => ["v.x", "v.y", "v.z"]
                .map(|lane| field(lane.to_owned(), &Ty::parse("u32")))
                .into(),
            ("Grid", _) => ["m.x_axis.y", "m.y_axis.x", "m.y_axis.y"]
                .map(|cell| field(cell.to_owned(), &Ty::parse("f32")))
                .into(),
            (_, Some(definition)) if !definition.is_enum => {
                let variant = &definition.instantiate(args)[0];
                variant
                    .fields
                    .iter()
                    .enumerate()
                    .map(|(i, ty)| field(variant.field_name(i), ty))
                    .collect()
            }
            _ => Vec::new(),
        };
        for (step, ty) in parts {
            let mut part = Place {
                ty,
                ..place.clone()
            };
            part.steps.push(step);
            self.collect_places(part, places);
        }
        places.push(place);
    }

    pub(super) fn spell_place(&mut self, node: Node, place: &Place) -> Option<String> {
        let mut text = place.variable.name.clone();
        if place.variable.is_reference && (place.steps.is_empty() || node.at("star").one_in(4)) {
            text = format!("(*{text})");
        }
        let loans = self.scope.loans.len();
        for (i, step) in (0..).zip(&place.steps) {
            match step {
                Step::Field(name) => text += &format!(".{name}"),
                &Step::Index { length } => {
                    let node = node.nth(i).sized(node.size / 2);
                    // A leaf may read a place too, so its indices must be less likely to.
                    let is_literal = node.below(6) < if node.size == 0 { 4 } else { 1 };
                    text += &if is_literal {
                        format!("[{}]", node.at("index").below(length))
                    } else {
                        format!("[{} % {length}]", self.generate(node, &Ty::parse("usize"))?)
                    };
                    // Once an index has been checked, Rust lets no later one change the variable.
                    self.scope.loans.push(place.variable.loan(false));
                }
            }
        }
        self.scope.loans.truncate(loans);
        Some(text)
    }
}
