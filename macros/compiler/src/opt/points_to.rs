//! Works out where each pointer that is held in a variable may lead.
//!
//! The order of statements is ignored, and all elements of an array count as one.

use ferroshade_syntax::name::Map;

use crate::ir::{
    Expr, Function, LocalId, Module, Op, POINTER_INDICES, StmtKind, Type, TypeId, each_stmt,
};

/// One step from a place to a part of it.
#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    Field(u32),
    /// Any element of an array or vector.
    Index,
    View(TypeId),
}

/// A loop can view a view without end. Such a pointer is refused when it is stored.
const MAX_STEPS: usize = 32;

/// A place without its indices.
#[derive(Clone, PartialEq)]
pub struct Shape {
    pub root: Expr,
    pub steps: Vec<Step>,
}

impl Shape {
    /// The place with this shape, and the indices that `pointer` holds.
    pub fn place(&self, module: &Module, pointer: &Expr) -> Expr {
        let mut word = 0;
        self.steps.iter().fold(self.root.clone(), |base, step| {
            let (op, ty) = match *step {
                Step::Field(position) => {
                    let ty = module.types.part(base.ty, position);
                    return Expr::new(Op::Field(position), vec![base], ty);
                }
                Step::Index => (Op::Index, module.types.part(base.ty, 0)),
                Step::View(ty) => (Op::View, ty),
            };
            word = (word + 1).min(POINTER_INDICES as u32);
            Expr::new(op, vec![base, module.field(pointer.clone(), word)], ty)
        })
    }

    /// The fields on the way to it, which are the same however its arrays are viewed.
    fn fields(&self) -> Vec<u32> {
        let field = |step: &Step| match *step {
            Step::Field(position) => Some(position),
            Step::Index | Step::View(_) => None,
        };
        self.steps.iter().filter_map(field).collect()
    }
}

/// The fields on the way to a pointer within a value, and a place that it may point to.
type Pointer = (Vec<u32>, Shape);

pub struct PointsTo {
    held: Map<LocalId, Vec<Pointer>>,
}

impl PointsTo {
    pub fn new(module: &Module, function: &Function) -> PointsTo {
        let mut this = PointsTo {
            held: Map::default(),
        };
        let mut changed = true;
        while changed {
            changed = false;
            each_stmt(&function.body, &mut |stmt| {
                if let StmtKind::Assign([place, value]) = &stmt.kind
                    && module.types.contents(value.ty).pointer
                {
                    changed |= this.assign(module, place, value);
                }
            });
        }
        this
    }

    fn assign(&mut self, module: &Module, place: &Expr, value: &Expr) -> bool {
        let (pointers, mut changed) = (self.pointers(module, value), false);
        for target in self.shapes(module, place) {
            let Op::Local(local) = target.root.op else {
                continue;
            };
            let held = self.held.entry(local).or_default();
            for (within, shape) in &pointers {
                let pointer = ([target.fields().as_slice(), within].concat(), shape.clone());
                if !held.contains(&pointer) {
                    held.push(pointer);
                    changed = true;
                }
            }
        }
        changed
    }

    /// The places that `place` may be.
    pub fn shapes(&self, module: &Module, place: &Expr) -> Vec<Shape> {
        let step = match place.op {
            Op::Field(position) => Step::Field(position),
            Op::Index => Step::Index,
            Op::View => Step::View(place.ty),
            Op::Deref => {
                return self
                    .pointers(module, &place.args[0])
                    .into_iter()
                    .map(|pointer| pointer.1)
                    .collect();
            }
            _ => {
                return vec![Shape {
                    root: place.clone(),
                    steps: Vec::new(),
                }];
            }
        };
        let mut shapes = self.shapes(module, &place.args[0]);
        shapes.retain(|shape| shape.steps.len() < MAX_STEPS);
        for shape in &mut shapes {
            shape
                .steps
                .pop_if(|last| matches!((*last, step), (Step::View(_), Step::View(_))));
            shape.steps.push(step);
        }
        shapes
    }

    /// The pointers within `value`.
    fn pointers(&self, module: &Module, value: &Expr) -> Vec<Pointer> {
        let mut all: Vec<Pointer> = Vec::new();
        let mut add = |pointer: Pointer| {
            if !all.contains(&pointer) {
                all.push(pointer);
            }
        };
        match value.op {
            _ if !module.types.contents(value.ty).pointer => {}
            Op::Address(_) => self
                .shapes(module, &value.args[0])
                .into_iter()
                .for_each(|shape| add((Vec::new(), shape))),
            Op::Construct => {
                let is_array = matches!(module.types.get(value.ty), Type::Array(..));
                for (position, part) in value.args.iter().enumerate() {
                    for (mut within, shape) in self.pointers(module, part) {
                        if !is_array {
                            within.insert(0, position as u32);
                        }
                        add((within, shape));
                    }
                }
            }
            Op::Local(_) | Op::Field(_) | Op::Index | Op::View | Op::Deref => {
                for place in self.shapes(module, value) {
                    let held = match place.root.op {
                        Op::Local(local) => self.held.get(&local).cloned().unwrap_or_default(),
                        _ => self.pointers(module, &place.root),
                    };
                    let fields = place.fields();
                    for (within, shape) in held {
                        within
                            .strip_prefix(fields.as_slice())
                            .into_iter()
                            .for_each(|rest| add((rest.to_vec(), shape.clone())));
                    }
                }
            }
            _ => {}
        }
        all
    }
}

#[cfg(test)]
mod tests {
    use crate::ir::tests::check;

    #[test]
    fn fields_keep_their_places_apart() {
        check!("pointers", Avoids("chosen"), |a, b, _| {
            let (x, y) = ([a, 1], [b, 2]);
            let mut both = (&x[0], &y[0]);
            if a > b {
                both = (&x[1], &y[1]);
            }
            both.0 * 100 + both.1
        });
    }
}
