//! Works out where each pointer that is held in a variable may lead.
//!
//! The order of statements is ignored, and all elements of an array count as one.

use ferroshade_syntax::name::Map;

use crate::ir::{Expr, Function, LocalId, Module, Op, StmtKind, Type, TypeId, each_stmt};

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

/// Where within a value a pointer lies, and a place that it may point to.
type Pointer = (Vec<Step>, Shape);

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
                let pointer = ([target.steps.as_slice(), within].concat(), shape.clone());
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
                        within.insert(
                            0,
                            if is_array {
                                Step::Index
                            } else {
                                Step::Field(position as u32)
                            },
                        );
                        add((within, shape));
                    }
                }
            }
            Op::Local(_) | Op::Field(_) | Op::Index | Op::Deref => {
                for place in self.shapes(module, value) {
                    let held = match place.root.op {
                        Op::Local(local) => self.held.get(&local).cloned().unwrap_or_default(),
                        _ => self.pointers(module, &place.root),
                    };
                    for (within, shape) in held {
                        within
                            .strip_prefix(place.steps.as_slice())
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
