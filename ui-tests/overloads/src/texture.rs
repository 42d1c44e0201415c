//! Calls of the methods of textures.

use crate::batch::{Batch, Call};
use crate::builtin;
use crate::overload::{self, Overload};

/// Every storage format, under wgpu's name.
const FORMATS: &str = "R8Unorm R8Snorm R8Uint R8Sint R16Unorm R16Snorm R16Uint R16Sint R16Float \
    R32Uint R32Sint R32Float Rg8Unorm Rg8Snorm Rg8Uint Rg8Sint Rg16Unorm Rg16Snorm Rg16Uint Rg16Sint \
    Rg16Float Rg32Uint Rg32Sint Rg32Float Rgba8Unorm Rgba8Snorm Rgba8Uint Rgba8Sint Rgba16Unorm \
    Rgba16Snorm Rgba16Uint Rgba16Sint Rgba16Float Rgba32Uint Rgba32Sint Rgba32Float Bgra8Unorm \
    Rgb10a2Uint Rgb10a2Unorm Rg11b10Ufloat";

/// One batch for each type of texture and each of: stores, implicit levels, and all else.
pub fn batches(rows: &[Overload]) -> Vec<Batch> {
    let mut batches = Vec::new();
    for row in rows {
        let texture = Texture::new(row.texture().expect("the row has a texture"));
        let part = match row.name {
            "textureStore" => "_store",
            _ if row.fragment_only => "_fragment",
            _ => "",
        };
        let batch = Batch::find(&mut batches, &format!("{}{part}", texture.identifier()));
        let call = builtin::plain(row, &format!("t.{}", method_name(row)), batch.calls.len());
        batch.calls.push(Call {
            rule: row.name.to_owned(),
            rust_name: method_name(row),
            label: row.signature.clone(),
            ..call
        });
        batch.fragment = row.fragment_only;
        batch.texture = Some(texture);
    }
    batches
}

/// The table has stand-ins for these, so its rows are repeated with the real thing.
pub fn format_batches() -> Vec<Batch> {
    let store = overload::all()
        .find(|row| row.name == "textureStore")
        .expect("there is a store");
    let stores = FORMATS.split_whitespace().map(|format| {
        let channel = match &format[format.len() - 4..] {
            "Uint" => "u32",
            "Sint" => "i32",
            _ => "f32",
        };
        let texture = format!("texture_storage_2d<{}, write>", format.to_lowercase());
        store.clone().with_signature(&format!(
            "textureStore(t: {texture}, coords: vec2<u32>, value: vec4<{channel}>)"
        ))
    });
    let unfilterable = overload::all()
        .filter(|row| row.texture() == Some("texture_2d<f32>"))
        .map(|row| {
            let signature = row
                .signature
                .replace("texture_2d<f32>", "texture_2d<Unfilterable>");
            row.with_signature(&signature)
        });
    batches(&stores.chain(unfilterable).collect::<Vec<_>>())
}

/// The rule for names: no prefix, and a suffix for an optional argument.
fn method_name(row: &Overload) -> String {
    let has = |parameter| row.parameters.iter().any(|(name, _)| name == parameter);
    let suffix = match row.name {
        "textureDimensions" if has("level") => "_level",
        _ if has("offset") => "_offset",
        _ => "",
    };
    row.rust_name().replacen("texture_", "", 1) + suffix
}

/// A texture type, such as `texture_storage_2d<r32float, write>`.
#[derive(Clone)]
pub struct Texture {
    name: String,
    /// As Rust spells them.
    arguments: Vec<String>,
}

impl Texture {
    pub fn new(wgsl: &str) -> Self {
        let mut words = wgsl
            .split(['<', '>', ',', ' '])
            .filter(|word| !word.is_empty());
        let name = words.next().expect("a type has a name").to_owned();
        let argument = |word| match word {
            "read" => "ReadOnly",
            "write" => "WriteOnly",
            "read_write" => "ReadWrite",
            _ => FORMATS
                .split_whitespace()
                .find(|format| format.eq_ignore_ascii_case(word))
                .unwrap_or(word),
        };
        Self {
            name,
            arguments: words.map(argument).map(str::to_owned).collect(),
        }
    }

    pub fn rust(&self) -> String {
        self.path().replace("::", "")
    }

    /// The type as the start of an expression.
    pub fn path(&self) -> String {
        let name: String = self
            .name
            .split('_')
            .map(|word| word[..1].to_uppercase() + &word[1..])
            .collect();
        if self.arguments.is_empty() {
            name
        } else {
            format!("{name}::<{}>", self.arguments.join(", "))
        }
    }

    pub fn sampler(&self) -> &'static str {
        let filterable = self.arguments == ["f32"] || self.name == "texture_external";
        if filterable {
            "Sampler"
        } else {
            "SamplerNonFiltering"
        }
    }

    pub fn has_levels(&self) -> bool {
        !["1d", "storage", "multisampled", "external"]
            .iter()
            .any(|word| self.name.contains(word))
    }

    /// This type as a value of the test's own `Texture`.
    pub fn model(&self) -> String {
        let dimension = [
            ("1d", "D1"),
            ("3d", "D3"),
            ("2d_array", "D2Array"),
            ("cube_array", "CubeArray"),
            ("cube", "Cube"),
        ]
        .into_iter()
        .find_map(|(ending, dimension)| self.name.ends_with(ending).then_some(dimension));
        let arguments: Vec<_> = self.arguments.iter().map(String::as_str).collect();
        let (kind, format) = match arguments[..] {
            [format, access] => (
                format!("Storage(wgpu::StorageTextureAccess::{access})"),
                format,
            ),
            _ if self.name == "texture_external" => ("External".to_owned(), "Rgba16Float"),
            _ => {
                let kind = if self.name.contains("multisampled") {
                    "Multisampled"
                } else {
                    "Sampled"
                };
                let format = match arguments.first().copied() {
                    Some("f32") => "Rgba16Float",
                    Some("i32") => "Rgba16Sint",
                    Some("u32") => "Rgba16Uint",
                    Some(_) => "Rgba32Float",
                    None => "Depth16Unorm",
                };
                (kind.to_owned(), format)
            }
        };
        format!(
            "Texture {{
                kind: TextureKind::{kind}, dimension: wgpu::TextureViewDimension::{},
                format: wgpu::TextureFormat::{format}, has_levels: {}, filtering: {},
            }}",
            dimension.unwrap_or("D2"),
            self.has_levels(),
            self.sampler() == "Sampler",
        )
    }

    fn identifier(&self) -> String {
        self.arguments
            .iter()
            .fold(self.name.clone(), |name, argument| {
                format!("{name}_{}", argument.to_lowercase())
            })
    }
}
