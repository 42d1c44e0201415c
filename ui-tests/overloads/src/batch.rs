//! One entry point that makes many calls, and the description of it that the test reads.

use std::collections::BTreeSet;

use crate::join;
use crate::shape::Shape;
use crate::texture::Texture;

/// Items that rows may use.
const SHARED: &str = "#[derive(Clone, Copy)] pub struct S { a: u32, b: Vec3u }
    fn literal<T: ferroshade::num::Scalar>(value: f32) -> T { T::from_f32(value) }";

/// What one row does in each invocation.
#[derive(Clone, Default)]
pub struct Call {
    /// Picks the values of the inputs and the accuracy of the outputs.
    pub rule: String,
    /// The prelude's name for the built-in function, if the row is one.
    pub rust_name: String,
    /// Names the row in a failure.
    pub label: String,
    /// Variables that are read from the input buffer. `delta` and `mask` are the same for all invocations.
    pub inputs: Vec<(String, Shape)>,
    pub statements: String,
    /// Expressions that are written to the output buffer.
    pub outputs: Vec<(String, Shape)>,
}

#[derive(Clone, Default)]
pub struct Batch {
    pub name: String,
    pub calls: Vec<Call>,
    pub fragment: bool,
    /// Whether the entry point has the storage buffers `atomics_i32` and `atomics_u32`.
    pub atomics: bool,
    /// The texture `t`, which comes with the samplers `s` and `comparison`.
    pub texture: Option<Texture>,
    /// The name and type of each `#[workgroup]` parameter.
    pub workgroup: Vec<(String, String)>,
}

impl Batch {
    /// The batch of this name, which is appended if there is none yet.
    pub fn find<'a>(batches: &'a mut Vec<Batch>, name: &str) -> &'a mut Batch {
        let index = batches
            .iter()
            .position(|batch| batch.name == name)
            .unwrap_or_else(|| {
                batches.push(Batch {
                    name: name.to_owned(),
                    ..Batch::default()
                });
                batches.len() - 1
            });
        &mut batches[index]
    }

    pub fn source(&self) -> String {
        let name = &self.name;
        let (shader, model, cpu) = (self.shader(), self.model(), self.cpu());
        format!(
            "#[allow(unused, clippy::all)]
            pub mod {name} {{
                use ferroshade::prelude::*;
                use crate::model::*;
                #[shader] mod shader {{ use ferroshade::prelude::*; {shader} }}
                pub const BATCH: Batch = {model};
                fn cpu(run: &mut Run) {{ {cpu} }}
                #[test] fn agrees() {{ crate::check::batch(&BATCH); }}
            }}"
        )
    }

    fn shader(&self) -> String {
        let values = self
            .calls
            .iter()
            .flat_map(|call| call.inputs.iter().chain(&call.outputs));
        let columns: BTreeSet<_> = values.map(|(_, shape)| shape.column()).collect();
        let helpers: String = columns.into_iter().map(Shape::helpers).collect();

        let (mut body, mut from, mut to) = (String::new(), 0, 0);
        for call in &self.calls {
            body += "{";
            for (name, shape) in &call.inputs {
                let base = if name == "delta" || name == "mask" {
                    ""
                } else {
                    "from + "
                };
                body += &format!("let {name} = {};", shape.read(base, from));
                from += shape.columns;
            }
            body += &call.statements;
            for (value, shape) in &call.outputs {
                body += &shape.write(value, to);
                to += shape.columns;
            }
            body += "}";
        }

        let parameters = self.parameters();
        let body = format!("let from = case * {from}; let to = case * {to}; {body}");
        let entry = if self.fragment {
            format!(
                "#[fragment] pub fn main(#[builtin(position)] position: Vec4f, {parameters}) -> Vec4f {{
                    let case = position.y as usize * 8 + position.x as usize; {body} Vec4f::ZERO
                }}"
            )
        } else {
            format!(
                "#[compute(workgroup_size(64))]
                pub fn main(#[builtin(local_invocation_index)] case: usize, {parameters}) {{ {body} }}"
            )
        };
        format!("{SHARED} {helpers} {entry}")
    }

    fn parameters(&self) -> String {
        let mut list = "#[storage] input: &[Vec4u], #[storage] output: &mut [Vec4u],".to_owned();
        if self.atomics {
            list +=
                "#[storage] atomics_i32: &[Atomic<i32>], #[storage] atomics_u32: &[Atomic<u32>],";
        }
        if let Some(texture) = &self.texture {
            list += &format!(
                "t: &{}, s: &{}, comparison: &SamplerComparison,",
                texture.rust(),
                texture.sampler()
            );
        }
        list + &join(&self.workgroup, |(name, ty)| {
            format!("#[workgroup] {name}: {ty}")
        })
    }

    fn model(&self) -> String {
        let rows = join(
            &self.calls,
            |Call {
                 rule,
                 rust_name,
                 label,
                 inputs,
                 outputs,
                 ..
             }| {
                let inputs = join(inputs, |(name, shape)| {
                    format!("({name:?}, {})", shape.model())
                });
                let outputs = join(outputs, |(_, shape)| shape.model());
                format!(
                    "Row {{ rule: {rule:?}, rust_name: {rust_name:?}, label: {label:?}, inputs: &[{inputs}], outputs: &[{outputs}] }}"
                )
            },
        );
        let texture = self.texture.as_ref().map_or("None".to_owned(), |texture| {
            format!("Some({})", texture.model())
        });
        let Self {
            fragment, atomics, ..
        } = self;
        format!(
            "Batch {{
                rows: &[{rows}], fragment: {fragment}, atomics: {atomics}, texture: {texture}, cpu,
                wgsl: shader::main::WGSL, wgsl_web: shader::main::WGSL_WEB,
            }}"
        )
    }

    /// The body of a function that runs the entry point on the CPU.
    fn cpu(&self) -> String {
        let (mut before, mut after) = (String::new(), "");
        let mut bindings = "input: &run.input, output: &mut run.output,".to_owned();
        if self.atomics {
            bindings += "atomics_i32: &atomics(), atomics_u32: &atomics(),";
        }
        if let Some(texture) = &self.texture {
            before = format!(
                "let t = {}::from_texels(run.image.size(), &run.image.level(0)).unwrap();",
                texture.path()
            );
            if texture.has_levels() {
                before += "let t = (1..run.image.levels.len()).fold(t, |t, i| t.with_level(&run.image.level(i)).unwrap());";
            }
            bindings += &format!("t: &t, s: &{}::new(run.sampler),", texture.sampler());
            bindings += "comparison: &SamplerComparison::new(run.compare, run.sampler),";
            after = "run.image.set(t.to_texels());";
        }
        let size = if self.fragment { "[8, 8]" } else { "64" };
        format!(
            "{before}
            let options = ferroshade::cpu::Options::new().subgroup_size(run.subgroup_size);
            shader::main::cpu_with(shader::main::CpuBindings {{ {bindings} }}, {size}, options).unwrap();
            {after}"
        )
    }
}
