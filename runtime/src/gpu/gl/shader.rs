//! Rewrites the uses of textures that naga's GLSL refuses or gets wrong.
//!
//! GLSL joins a texture to one sampler, and can only compare with a depth texture. So a texture is
//! bound again for each further sampler, and as a texture of floats where a depth is read.

use super::Gl;
use crate::__private::{SampleKind, TextureKind};
use crate::gpu::bind::{Content, Hidden};
use crate::gpu::program::Program;
use crate::gpu::text::{self, Handle, Place};
use crate::reflect::Kind;
use crate::{Error, Gpu};

struct Editor<'a> {
    gl: &'a Gl,
    program: &'a Program,
    hidden: &'a mut Hidden,
    handles: Vec<Handle<'a>>,
    /// What every new name starts with.
    prefix: String,
    /// New declarations, and new statements for the start of the entry point.
    items: Vec<String>,
    statements: Vec<String>,
}

impl Gl {
    /// Fails if `program` has something that wgpu cannot give to OpenGL in any form.
    pub fn check(&self, gpu: &Gpu, program: &Program) -> Result<(), Error> {
        #[rustfmt::skip]
        let lacks = [
            (true, "_multisampled_2d", "multisampled textures in shaders", "resolve it, and bind the result"),
            (true, "@builtin(sample_mask)", "`sample_mask`", "use `alpha_to_coverage`"),
            (self.is_es, "@builtin(sample_index)", "`sample_index`", "a varying can still be interpolated at each `sample`"),
            (self.is_es, "@interpolate(linear", "`#[interpolate(linear)]`", "pass the value times `w`, and multiply it by the fragment's `position.w`"),
        ];
        let text = program.compiled.wgsl;
        let is_declared = |mark: &str| match mark.starts_with('@') {
            true => text.contains(mark),
            false => text::handles(text).any(|handle| handle.ty.contains(mark)),
        };
        let Some((.., what, remedy)) = lacks.into_iter().find(|lack| lack.0 && is_declared(lack.1))
        else {
            return Ok(());
        };
        let name = program.name();
        Err(gpu.unsupported(format!("has no {what}, which `{name}` uses; {remedy}")))
    }

    /// `text`, which is that of `program`, with the bindings that it needs claimed from `hidden`.
    pub fn adapt(&self, program: &Program, text: &str, hidden: &mut Hidden) -> String {
        let mut editor = Editor {
            gl: self,
            program,
            hidden,
            handles: text::handles(text).collect(),
            prefix: text::fresh(text, "hidden"),
            items: Vec::new(),
            statements: Vec::new(),
        };
        let mut out = text::edit_texture_calls(text, &mut |function, arguments| {
            editor.call(function, arguments)
        });
        let entry = out.find(&format!("fn {}(", program.compiled.name));
        if let Some(body) = entry.and_then(|start| Some(start + out[start..].find('{')? + 1)) {
            out.insert_str(body, &editor.statements.concat());
        }
        out.extend(editor.items);
        // naga refuses to name the first vertex; `primitives` sees to it that no other is taken.
        let mut changes = vec![
            ("(flat, first)", "(flat)"),
            (": texture_storage_3d<", ": texture_storage_2d_array<"),
        ];
        if !self.is_es {
            changes.push((": texture_1d<", ": texture_2d<"));
            changes.push((": texture_storage_1d<", ": texture_storage_2d<"));
        }
        changes
            .iter()
            .fold(out, |out, (old, new)| out.replace(old, new))
    }
}

impl<'a> Editor<'a> {
    fn find(&self, name: Option<&String>, kind: &str) -> Option<(Place, &'a str)> {
        let is_it = |handle: &&Handle| name.is_some_and(|name| name == handle.name);
        let handle = self.handles.iter().find(is_it)?;
        handle
            .ty
            .starts_with(kind)
            .then_some((handle.place, handle.ty))
    }

    fn declare(&mut self, item: String) {
        if !self.items.contains(&item) {
            self.items.push(item);
        }
    }

    /// The name and the place of a hidden binding.
    fn bind(&mut self, content: Content, keyword: &str, ty: &str) -> (String, Place) {
        let place = self.hidden.claim(content, self.program.stage());
        let name = format!("{}_{}", self.prefix, place.1);
        self.declare(format!(
            "{} {keyword} {name}: {ty};\n",
            text::bound_at(place)
        ));
        (name, place)
    }

    fn call(&mut self, function: &str, mut arguments: Vec<String>) -> String {
        // Only `textureGather` has an argument before its texture.
        let found = (0..2).find_map(|at| Some((at, self.find(arguments.get(at), "texture_")?)));
        let Some((at, (place, ty))) = found else {
            return text::call(function, &arguments);
        };
        if ty.starts_with("texture_storage_3d") {
            return self.volume(function, arguments, place, ty);
        }
        // naga's GLSL for these does not compile.
        if function == "textureNumLayers" && ty.starts_with("texture_storage") {
            return self.bind(Content::Layers(place), "var<uniform>", "u32").0;
        }
        if function == "textureNumLevels" && self.gl.is_es {
            return self.bind(Content::Levels(place), "var<uniform>", "u32").0;
        }
        let (is_load, is_array) = (function == "textureLoad", ty.contains("_array"));
        let mut sampler = self.find(arguments.get(at + 1), "sampler").map(|s| s.0);
        let depth = ty.strip_prefix("texture_depth_");
        let depth = depth.filter(|_| is_load || sampler.is_some() && !function.contains("Compare"));

        // OpenGL ES reads zeros from a depth that has no sampler, since its own filter is linear.
        let may_be_depth =
            depth.is_some() || ty.starts_with("texture_2d") && self.is_unfilterable(place);
        let nearest = (self.gl.is_es && is_load && may_be_depth)
            .then(|| self.bind(Content::Nearest, "var", "sampler"));
        sampler = sampler.or(nearest.as_ref().map(|nearest| nearest.1));
        if depth.is_some() || sampler.is_some_and(|sampler| !self.hidden.pair(place, sampler)) {
            let (of, as_float) = (place, depth.is_some());
            let ty = depth.map_or(ty.to_owned(), |shape| format!("texture_{shape}<f32>"));
            let alias = Content::Alias {
                of,
                sampler,
                as_float,
            };
            arguments[at] = self.bind(alias, "var", &ty).0;
        }
        if let Some((nearest, _)) = nearest {
            let (texture, layer) = (&arguments[0], if is_array { "0, " } else { "" });
            let pairing =
                format!("_ = textureSampleLevel({texture}, {nearest}, vec2f(), {layer}0.0);");
            self.statements.push(pairing);
        }

        let is_row = ty.contains("_1d<") && !self.gl.is_es;
        let mut wrap = |at: usize, before: &str, after: &str| {
            arguments[at] = format!("{before}{}{after}", arguments[at]);
        };
        match function {
            "textureLoad" | "textureStore" if is_row => wrap(1, "vec2(", ", 0)"),
            _ if is_row && sampler.is_some() => wrap(2, "vec2f(", ", 0.5)"),
            "textureSampleLevel" if depth.is_some() => wrap(3 + usize::from(is_array), "f32(", ")"),
            "textureGather" if depth.is_some() => wrap(0, "0, ", ""),
            "textureSampleBaseClampToEdge" => return self.clamped(arguments),
            _ => {}
        }
        let is_scalar = depth.is_some() && function != "textureGather"
            || is_row && function == "textureDimensions";
        text::call(function, &arguments) + if is_scalar { ".x" } else { "" }
    }

    fn is_unfilterable(&self, place: Place) -> bool {
        let (number, index) = self.hidden.changes.declared(self.program.stage(), place);
        let groups = self.program.interface.groups.iter();
        let mut bindings = groups
            .filter(|g| g.number == number)
            .flat_map(|g| g.bindings);
        bindings.any(|binding| {
            let Kind::Texture(_, TextureKind::Sampled { sample, .. }) = binding.resource else {
                return false;
            };
            binding.index == index && matches!(sample, SampleKind::UnfilterableFloat)
        })
    }

    /// A use of a storage volume, which is bound as an array.
    fn volume(
        &mut self,
        function: &str,
        mut arguments: Vec<String>,
        place: Place,
        ty: &str,
    ) -> String {
        let texture = arguments.remove(0);
        if function == "textureDimensions" {
            let (layers, _) = self.bind(Content::Layers(place), "var<uniform>", "u32");
            return format!("vec3u(textureDimensions({texture}), {layers})");
        }
        let kinds = [("uint,", "vec4u"), ("sint,", "vec4i")];
        let texel = kinds.iter().find(|kind| ty.contains(kind.0));
        let texel = texel.map_or("vec4f", |kind| kind.1);
        let name = format!("{}_{function}_{texture}", self.prefix);
        let (at, value) = (
            format!("{}_at", self.prefix),
            format!("{}_texel", self.prefix),
        );
        let access = format!("{function}({texture}, {at}.xy, {at}.z");
        self.declare(match function {
            "textureLoad" => format!("fn {name}({at}: vec3i) -> {texel} {{ return {access}); }}\n"),
            _ => format!("fn {name}({at}: vec3i, {value}: {texel}) {{ {access}, {value}); }}\n"),
        });
        arguments[0] = format!("vec3i({})", arguments[0]);
        text::call(&name, &arguments)
    }

    /// `textureSampleBaseClampToEdge`, whose clamp naga leaves out. It calls no built-in whose name a
    /// shader is likely to have given to a function of its own.
    fn clamped(&mut self, arguments: Vec<String>) -> String {
        let name = format!("{}_clamp", self.prefix);
        self.declare(format!(
            "fn {name}(at: vec2f, size: vec2u) -> vec2f {{
                let edge = 0.5 / vec2f(size);
                var inside = at;
                for (var k = 0; k < 2; k++) {{
                    if at[k] < edge[k] {{ inside[k] = edge[k]; }}
                    if at[k] > 1.0 - edge[k] {{ inside[k] = 1.0 - edge[k]; }}
                }}
                return inside;
            }}\n"
        ));
        let (texture, sampler, at) = (&arguments[0], &arguments[1], &arguments[2]);
        let at = format!("{name}({at}, textureDimensions({texture}))");
        format!("textureSampleLevel({texture}, {sampler}, {at}, 0.0)")
    }
}
