//! The text of types and of module-level declarations.

use super::declare::declarations;
use super::names::Names;
use super::stmt::Within;
use super::{Emitted, Writer};
use crate::ir::{
    Behaviour, Binding, Builtin, Entry, Function, FunctionId, GlobalId, Io, Role, Space, Type,
    TypeId,
};

impl Writer<'_> {
    pub(super) fn module_text(
        &mut self,
        functions: &[(FunctionId, Function)],
        globals: &[GlobalId],
        stored: &[TypeId],
        entry: Option<&Entry>,
        builtins: &[Builtin],
    ) {
        for &id in globals {
            let name = self.names.claim(self.module.global(id).name);
            self.out
                .rust_names
                .push((name.clone(), self.module.global(id).name));
            self.global_names.insert(id, name);
        }
        for (&id, &ty) in globals.iter().zip(stored) {
            self.global(id, ty);
        }
        for (id, function) in functions {
            self.function(*id, function, entry.filter(|entry| entry.function == *id));
        }
        self.helpers();
        self.host_tables();
        if builtins
            .iter()
            .any(|builtin| builtin.facts() == Behaviour::Subgroup)
        {
            self.enable("subgroups");
        }
        let rest = std::mem::take(&mut self.out.text);
        let sources = std::mem::take(&mut self.out.sources);
        self.struct_declarations(entry);
        let mut header = Emitted {
            text: std::mem::replace(&mut self.out.text, rest),
            ..Emitted::default()
        };
        self.out.sources = sources;
        header.text.insert_str(0, &self.directives(functions));
        self.out.prepend(header);
        self.out.text.truncate(self.out.text.trim_end().len());
        self.put(if self.out.text.is_empty() { "" } else { "\n" });
    }

    fn directives(&self, functions: &[(FunctionId, Function)]) -> String {
        // naga refuses `enable subgroups`, and takes the rule for subgroups only on the module.
        let enabled = self
            .out
            .extensions
            .iter()
            .filter(|&&name| name != "subgroups");
        let mut text: String = enabled.map(|name| format!("enable {name};\n")).collect();
        if functions
            .iter()
            .any(|(_, function)| function.rules_off.contains(&"subgroup_uniformity"))
            && self.out.extensions.contains(&"subgroups")
        {
            text += "diagnostic(off, subgroup_uniformity);\n";
        }
        if text.is_empty() { text } else { text + "\n" }
    }

    pub(super) fn ty(&mut self, ty: TypeId) {
        let text = self.type_text(ty);
        self.put(&text);
    }

    pub(super) fn type_text(&mut self, ty: TypeId) -> String {
        let types = &self.module.types;
        if types.scalar(ty) == TypeId::F16 {
            self.enable("f16");
        }
        let suffix = |scalar| match scalar {
            TypeId::BOOL => "<bool>",
            TypeId::U32 => "u",
            TypeId::I32 => "i",
            TypeId::F16 => "h",
            _ => "f",
        };
        match *types.get(ty) {
            Type::Scalar(scalar) => scalar.name().into(),
            Type::Handle(handle) => handle.to_string(),
            Type::Vector(count, scalar) => format!("vec{count}{}", suffix(scalar)),
            Type::Matrix(columns, column) => format!(
                "mat{columns}x{}{}",
                types.count(column).unwrap_or(0),
                suffix(types.scalar(ty))
            ),
            Type::Atomic(scalar) if self.lacks_atomics => self.type_text(scalar),
            Type::Array(element, Some(length)) if types.contents(element).handle => {
                self.enable("wgpu_binding_array");
                format!("binding_array<{}, {length}>", self.type_text(element))
            }
            Type::Atomic(scalar) => format!("atomic<{}>", self.type_text(scalar)),
            Type::Array(element, Some(length)) => {
                format!("array<{}, {length}>", self.type_text(element))
            }
            Type::Array(element, None) => format!("array<{}>", self.type_text(element)),
            Type::Struct { .. } | Type::Unit => {
                let position = self.declare_struct(ty);
                self.structs[position].1.clone()
            }
        }
    }

    pub(super) fn member_names(&mut self, ty: TypeId) -> &[String] {
        let position = self.declare_struct(ty);
        &self.structs[position].2
    }

    fn declare_struct(&mut self, ty: TypeId) -> usize {
        if let Some(position) = self.structs.iter().position(|known| known.0 == ty) {
            return position;
        }
        let (name, members) = match self.module.types.get(ty) {
            Type::Struct { name, members, .. } => (*name, members.as_slice()),
            _ => ("Unit", &[][..]),
        };
        members
            .iter()
            .for_each(|member| drop(self.type_text(member.1)));
        let mut scope = Names::new(&[]);
        let members = members.iter().map(|member| scope.claim(member.0)).collect();
        self.structs.push((ty, self.names.claim(name), members));
        self.structs.len() - 1
    }

    fn struct_declarations(&mut self, entry: Option<&Entry>) {
        let outputs = entry.filter(|entry| entry.outputs.len() > 1);
        for (ty, name, members) in self.structs.clone() {
            self.put(&format!("struct {name} {{\n"));
            for (position, member) in members.iter().enumerate() {
                self.put("    ");
                if let Some(entry) = outputs
                    .filter(|entry| self.module.functions[entry.function as usize].output == ty)
                {
                    self.attributes(&entry.outputs[position]);
                }
                self.put(&format!("{member}: "));
                self.ty(self.module.types.part(ty, position as u32));
                self.put(",\n");
            }
            self.put("}\n\n");
        }
    }

    fn global(&mut self, id: GlobalId, ty: TypeId) {
        let (global, start) = (self.module.global(id), self.out.text.len());
        if let Some(Binding { group, index }) = global.binding {
            self.put(&format!("@group({group}) @binding({index}) "));
        }
        let (keyword, value) = match &global.space {
            Space::Constant(value) if self.tables.private.contains(&id) => {
                ("var<private>", Some(value))
            }
            Space::Constant(value) => ("const", Some(value)),
            Space::Override { id, default } => {
                self.put(&format!("@id({id}) "));
                ("override", default.as_ref())
            }
            Space::Uniform => ("var<uniform>", None),
            Space::Immediate => ("var<immediate>", None),
            Space::Storage { writable: false } => ("var<storage, read>", None),
            Space::Storage { writable: true } => ("var<storage, read_write>", None),
            Space::Workgroup => ("var<workgroup>", None),
            Space::Private => ("var<private>", None),
            Space::Handle => ("var", None),
        };
        self.put(&format!("{keyword} {}", self.global_names[&id]));
        if ty.is_scalar() || value.is_none() {
            self.put(": ");
            self.ty(ty);
        }
        if let Some(value) = value {
            self.put(" = ");
            self.expr(value);
        }
        self.put(";");
        self.source(start, global.span);
        if self.tables.indexed.contains(&id) {
            self.out.tables.cuts.push(start..self.out.text.len());
        }
        self.put("\n");
    }

    fn attributes(&mut self, io: &Io) {
        match io.role {
            Role::Builtin(value) => {
                self.put(&format!("@builtin({}) ", value.name()));
                if let Some(extension) = value.facts().extension {
                    self.enable(extension);
                }
            }
            Role::Location(location) => self.put(&format!("@location({location}) ")),
        }
        if let Some(source) = io.blend_src {
            self.enable("dual_source_blending");
            self.put(&format!("@blend_src({source}) "));
        }
        match io.interpolate {
            Some((kind, Some(sampling))) => self.put(&format!("@interpolate({kind}, {sampling}) ")),
            Some((kind, None)) => self.put(&format!("@interpolate({kind}) ")),
            None => {}
        }
        self.put(if io.is_invariant { "@invariant " } else { "" });
    }

    fn stage(&mut self, entry: &Entry) {
        self.put(&format!("@{}", entry.stage.name()));
        let axes = entry
            .workgroup_size
            .iter()
            .rposition(|size| size.bits() != Some(1))
            .unwrap_or(0)
            + 1;
        for (axis, size) in entry.workgroup_size.iter().take(axes).enumerate() {
            self.put(if axis == 0 { " @workgroup_size(" } else { ", " });
            match size.bits() {
                Some(size) => self.put(&size.to_string()),
                None => self.expr(size),
            }
        }
        self.put(if entry.workgroup_size.is_empty() {
            "\n"
        } else {
            ")\n"
        });
    }

    fn function(&mut self, id: FunctionId, function: &Function, entry: Option<&Entry>) {
        self.put(if self.out.text.is_empty() { "" } else { "\n" });
        let start = self.out.text.len();
        self.locals = vec![String::new(); function.locals.len()];
        self.references = function
            .locals
            .iter()
            .map(|local| local.is_reference)
            .collect();
        if function.rules_off.contains(&"derivative_uniformity") {
            self.put("@diagnostic(off, derivative_uniformity)\n");
        }
        entry.into_iter().for_each(|entry| self.stage(entry));
        self.put(&format!("fn {}(", self.function_names[&id]));
        self.parameters(function, entry);
        if function.output != TypeId::UNIT {
            self.put(" -> ");
            if let Some([only]) = entry.map(|entry| entry.outputs.as_slice()) {
                self.attributes(only);
            }
            self.ty(function.output);
        }
        self.put(" {");
        if let Some(entry) = entry {
            (self.out.body_start, self.out.entry_name) =
                (self.out.text.len(), self.function_names[&id].clone());
            self.out.linear_workgroup = entry.linear_workgroup.as_ref().map(|index| {
                self.expr(index);
                self.out.text.split_off(self.out.body_start)
            });
        }
        self.block_contents(
            Within {
                function,
                declarations: &declarations(function),
            },
            &function.body,
        );
        self.source(start, function.span);
        self.put("\n");
        self.locals[..function.params]
            .iter()
            .for_each(|name| self.names.release(name));
    }

    fn parameters(&mut self, function: &Function, entry: Option<&Entry>) {
        let one_a_line = entry.is_some() && function.params > 1;
        for (position, param) in function.locals[..function.params].iter().enumerate() {
            self.put(if one_a_line {
                "\n    "
            } else if position > 0 {
                ", "
            } else {
                ""
            });
            let (start, name) = (self.out.text.len(), self.names.claim(param.name));
            let io = entry.map(|entry| &entry.inputs[position]);
            if let Some(io) = io {
                self.attributes(io);
                self.out.rust_names.push((name.clone(), io.name));
            }
            self.put(&format!(
                "{name}: {}",
                if param.is_reference {
                    "ptr<function, "
                } else {
                    ""
                }
            ));
            self.ty(param.ty);
            self.put(if param.is_reference { ">" } else { "" });
            io.into_iter().for_each(|io| self.source(start, io.span));
            self.put(if one_a_line { "," } else { "" });
            self.locals[position] = name;
        }
        self.put(if one_a_line { "\n)" } else { ")" });
    }

    fn helpers(&mut self) {
        for (ty, name) in std::mem::take(&mut self.hiders) {
            let ty = self.type_text(ty);
            self.put(&format!(
                "\nfn {name}(value: {ty}) -> {ty} {{\n    return value;\n}}\n"
            ));
        }
        if let Some(name) = self.from_bits.take() {
            self.put(&format!(
                "\nfn {name}(bits: u32) -> f32 {{\n    return bitcast<f32>(bits);\n}}\n"
            ));
        }
    }
}
