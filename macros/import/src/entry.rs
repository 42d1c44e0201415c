//! Entry points: what WGSL declares at module scope becomes their parameters and first variables.

use naga::common::wgsl::{ToWgsl, TryToWgsl};
use naga::{
    AddressSpace, Binding, BuiltIn, EntryPoint, Expression, Handle, Interpolation, Override,
    Sampling, ShaderStage, StorageAccess, TypeInner,
};

use crate::body::Body;
use crate::items::Unit;
use crate::names;
use crate::usage::{self, Usage};
use crate::walk::{Expr, Root};

#[rustfmt::skip]
const BUILT_INS: &[&str] = &[
    "clip_distances", "frag_depth", "front_facing", "global_invocation_id", "instance_index",
    "local_invocation_id", "local_invocation_index", "num_subgroups", "num_workgroups", "position",
    "primitive_index", "sample_index", "sample_mask", "subgroup_id", "subgroup_invocation_id",
    "subgroup_size", "vertex_index", "workgroup_id",
];

/// The parameters of a function, with their comments, and the statements that come before its own.
#[derive(Default)]
pub struct Head {
    pub attributes: Vec<String>,
    pub parameters: Vec<String>,
    pub prologue: Vec<String>,
}

impl Unit<'_> {
    pub fn entry_point(&self, position: usize) -> Vec<String> {
        let entry = &self.module.entry_points[position];
        let number = self.module.functions.len() + position;
        let info = self.info.get_entry_point(position);
        let mut body = Body::new(self, &entry.function, info, number);
        let mut head = Head::default();
        self.add_stage(entry, &mut head);
        self.add_inputs(entry, &mut body, &mut head);
        self.add_overrides(entry, &self.usages.all[number], &mut head);
        self.add_globals(number, entry.stage, &mut head);
        body.function(&entry.name, head)
    }

    /// The attributes of an input or output.
    pub fn io_attributes(&self, binding: &Binding) -> Vec<String> {
        let mut attributes = Vec::new();
        match *binding {
            Binding::BuiltIn(value) => {
                let name = value.to_wgsl_for_diagnostics();
                if !BUILT_INS.contains(&&*name) {
                    self.unsupported(&format!("`@builtin({name})`"));
                }
                attributes.push(format!("#[builtin({name})]"));
                if value == (BuiltIn::Position { invariant: true }) {
                    attributes.push("#[invariant]".into());
                }
            }
            Binding::Location {
                location,
                interpolation,
                sampling,
                blend_src,
                per_primitive,
            } => {
                if per_primitive || interpolation == Some(Interpolation::PerVertex) {
                    self.unsupported("a value for each primitive or vertex");
                }
                attributes.push(format!("#[location({location})]"));
                attributes.extend(blend_src.map(|source| format!("#[blend_src({source})]")));
                let kind = interpolation.map_or("perspective", ToWgsl::to_wgsl);
                match sampling.filter(|&it| it != Sampling::Center) {
                    Some(it) => {
                        attributes.push(format!("#[interpolate({kind}, {})]", it.to_wgsl()))
                    }
                    None if kind == "perspective" => {}
                    None => attributes.push(format!("#[interpolate({kind})]")),
                }
            }
        }
        attributes
    }

    fn add_stage(&self, entry: &EntryPoint, head: &mut Head) {
        if entry.early_depth_test.is_some() {
            self.unsupported("`@early_depth_test`");
        }
        let (stage, usual) = match entry.stage {
            ShaderStage::Vertex => ("vertex".into(), "#[builtin(position)]"),
            ShaderStage::Fragment => ("fragment".into(), "#[location(0)]"),
            ShaderStage::Compute => {
                let mut sizes = Vec::from_iter((0..3).map(|axis| self.extent(entry, axis)));
                while sizes.len() > 1 && sizes.pop_if(|last| last == "1").is_some() {}
                (format!("compute(workgroup_size({}))", sizes.join(", ")), "")
            }
            _ => (self.unsupported("mesh and ray tracing shaders"), ""),
        };
        head.attributes.push(format!("#[{stage}]"));
        let result = entry.function.result.as_ref();
        if let Some(binding) = result.and_then(|result| result.binding.as_ref()) {
            let attributes = self.io_attributes(binding);
            if attributes != [usual] {
                head.attributes.extend(attributes);
            }
        }
    }

    fn extent(&self, entry: &EntryPoint, axis: usize) -> String {
        let Some(size) = entry.workgroup_size_overrides.and_then(|sizes| sizes[axis]) else {
            return entry.workgroup_size[axis].to_string();
        };
        match self.module.global_expressions[size] {
            Expression::Override(it) if self.dependencies(it).is_empty() => self.override_name(it),
            _ => self.refuse("a workgroup size cannot be computed from an `override` in Rust; give it an `override` of its own"),
        }
    }

    fn add_inputs(&self, entry: &EntryPoint, body: &mut Body, head: &mut Head) {
        let is_attribute = |binding: &Option<Binding>| {
            entry.stage == ShaderStage::Vertex && matches!(binding, Some(Binding::Location { .. }))
        };
        let mut add = |name: &str, ty, binding: &Option<Binding>, is_buffer: bool| {
            let mut words = Vec::from_iter(is_buffer.then(|| "#[vertex_buffer]".to_owned()));
            words.extend(binding.iter().flat_map(|it| self.io_attributes(it)));
            words.push(format!("{name}: {},", self.ty(ty)));
            head.parameters.push(words.join(" "));
        };
        for (position, argument) in (0..).zip(&entry.function.arguments) {
            let members = match self.inner(argument.ty) {
                TypeInner::Struct { members, .. } => &members[..],
                _ => &[],
            };
            let attributes = members
                .iter()
                .filter(|it| is_attribute(&it.binding))
                .count();
            let is_buffer = attributes > 0 || is_attribute(&argument.binding);
            // A buffer is a field of the bindings, whether the shader reads it or not.
            let name = body.argument(position, is_buffer);
            if attributes == 0 || attributes == members.len() {
                add(&name, argument.ty, &argument.binding, is_buffer);
                continue;
            }
            // A vertex buffer holds no built-in value, so the struct is put together here.
            let mut fields = Vec::new();
            for member in members {
                let field = member.name.as_deref().unwrap_or_default();
                let part = body.fresh(field);
                add(
                    &part,
                    member.ty,
                    &member.binding,
                    is_attribute(&member.binding),
                );
                fields.push(Body::field_value(field, &part));
            }
            let (ty, fields) = (self.ty(argument.ty), fields.join(", "));
            head.prologue
                .push(format!("let {name} = {ty} {{ {fields} }};"));
        }
    }

    pub fn override_name(&self, it: Handle<Override>) -> String {
        let name = self.module.overrides[it].name.as_deref();
        self.declare("let", name.unwrap_or_default())
    }

    /// The overrides that the default of `it` is computed from.
    fn dependencies(&self, it: Handle<Override>) -> Vec<Handle<Override>> {
        let mut found = Vec::new();
        if let Some(value) = self.module.overrides[it].init {
            usage::add_overrides(&self.module.global_expressions, value, &mut found);
        }
        found
    }

    fn add_overrides(&self, entry: &EntryPoint, usage: &Usage, head: &mut Head) {
        let (module, mut sizes) = (self.module, Vec::new());
        let add = |value: Option<Expr>, found: &mut Vec<_>| {
            if let Some(value) = value {
                usage::add_overrides(&module.global_expressions, value, found);
            }
        };
        for size in entry.workgroup_size_overrides.unwrap_or_default() {
            add(size, &mut sizes);
        }
        let mut used = usage.overrides.clone();
        for &global in &usage.globals {
            add(module.global_variables[global].init, &mut used);
        }
        // naga lists an override after those that it depends on.
        for (handle, it) in module.overrides.iter().rev() {
            add(it.init.filter(|_| used.contains(&handle)), &mut used);
        }
        for (handle, it) in module.overrides.iter() {
            if !used.contains(&handle) && !sizes.contains(&handle) {
                continue;
            }
            let (name, mut ty) = (self.override_name(handle), self.ty(it.ty));
            let is_derived = !self.dependencies(handle).is_empty();
            let value = it.init.map(|value| Body::global(self, value, !is_derived));
            if is_derived {
                let value = value.unwrap_or_default();
                head.prologue.push(format!("let {name}: {ty} = {value};"));
                continue;
            }
            let mut default = value.map(|value| format!("(default = {value})"));
            if sizes.contains(&handle) && ty == "i32" {
                let cast = format!("let {name} = {name} as i32;");
                head.prologue.extend(used.contains(&handle).then_some(cast));
                ty = "u32".into();
                if let Some(value) = it.init
                    && let Expression::Constant(_) = module.global_expressions[value]
                {
                    default = default.map(|default| default.replace(')', " as u32)"));
                }
            }
            let default = default.unwrap_or_default();
            self.add_comments(&it.name, &mut head.parameters);
            (head.parameters).push(format!("#[overridable{default}] {name}: {ty},"));
        }
    }

    fn add_comments(&self, name: &Option<String>, lines: &mut Vec<String>) {
        if let Some(comments) = self.comments.get(name.as_deref().unwrap_or_default()) {
            lines.extend_from_slice(comments);
        }
    }

    fn add_globals(&self, number: usize, stage: ShaderStage, head: &mut Head) {
        let (usage, variables) = (&self.usages.all[number], &self.module.global_variables);
        let bindings = usage.globals.iter().filter_map(|&it| variables[it].binding);
        let is_in_order = (0..)
            .zip(bindings)
            .all(|(k, it)| (it.group, it.binding) == (0, k));
        for &handle in &usage.globals {
            let (global, root) = (&variables[handle], Root::Global(handle));
            self.go_to(variables.get_span(handle));
            let name = self.declare("let", global.name.as_deref().unwrap_or_default());
            let is_written = usage.writes.contains(&root);
            // Atomics make a buffer writable behind `&`.
            let when_writable = is_written || !self.has_atomics(global.ty);
            let (mark, is_mutable) = match global.space {
                _ if !global.memory_decorations.is_empty() => {
                    self.unsupported("`@coherent` and `@volatile`");
                    continue;
                }
                AddressSpace::Private => {
                    let value = match global.init {
                        Some(value) => Body::global(self, value, false),
                        None => Body::zero_of(self, global.ty),
                    };
                    let (mutable, ty) = (if is_written { "mut " } else { "" }, self.ty(global.ty));
                    self.add_comments(&global.name, &mut head.prologue);
                    (head.prologue).push(format!("let {mutable}{name}: {ty} = {value};"));
                    continue;
                }
                AddressSpace::Uniform => ("#[uniform] ", false),
                AddressSpace::Immediate => ("#[immediate] ", false),
                AddressSpace::WorkGroup => ("#[workgroup] ", when_writable),
                AddressSpace::Storage { .. } if stage == ShaderStage::Vertex => {
                    if is_written {
                        self.refuse("a vertex shader cannot write to a buffer; write to this one in a compute or fragment shader");
                    }
                    ("#[storage] ", false)
                }
                AddressSpace::Storage { access } => (
                    "#[storage] ",
                    access.contains(StorageAccess::STORE) && when_writable,
                ),
                _ => ("", false),
            };
            let binding = global
                .binding
                .filter(|_| !is_in_order)
                .map(|it| format!("#[binding(group = {}, index = {})] ", it.group, it.binding));
            let ty = self.reference(global.ty, is_mutable, self.usages.is_nearest(number, root));
            self.add_comments(&global.name, &mut head.parameters);
            (head.parameters).push(format!(
                "{}{mark}{name}: {ty},",
                binding.unwrap_or_default()
            ));
        }
    }

    /// The name of a module-scope variable, which is that of its parameter in every function.
    pub fn global_name(&self, global: Handle<naga::GlobalVariable>) -> String {
        let name = self.module.global_variables[global].name.as_deref();
        names::ident(name.unwrap_or_default())
    }
}
