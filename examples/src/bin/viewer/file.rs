//! A glTF document, and the buffers and images that it holds or names.
//!
//! The `gltf` crate panics on much that its own checks let through, so this adds to them.

use std::borrow::Cow;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use gltf::json::Value;
use gltf::json::validation::{Error as Fault, Validate};
use gltf::{Document, Glb, json};
use image::RgbaImage;

const EXTENSIONS: [&str; 4] = [
    "KHR_materials_emissive_strength",
    "KHR_materials_unlit",
    "KHR_mesh_quantization",
    "KHR_texture_transform",
];

pub struct File {
    pub document: Document,
    /// As they are written, for what the `gltf` crate leaves out.
    pub materials: Value,
    buffers: Vec<Vec<u8>>,
    folder: PathBuf,
}

impl File {
    pub fn open(path: &Path) -> Result<Self> {
        let bytes = fs::read(path)?;
        let (text, mut blob) = match bytes.starts_with(b"glTF") {
            true => binary(&bytes)?,
            false => (Cow::Borrowed(&bytes[..]), None),
        };
        let (root, materials) = parse(&text)?;
        check(&root)?;
        let document = Document::from_json_without_validation(root);
        let folder = path.parent().unwrap_or(path).to_owned();
        let buffers = document.buffers().map(|buffer| {
            let bytes = match buffer.source() {
                gltf::buffer::Source::Bin => blob
                    .take()
                    .map(Cow::into_owned)
                    .context("it has no `uri`, and the file has no binary part"),
                gltf::buffer::Source::Uri(uri) => fetch(&folder, uri),
            };
            let bytes = bytes.with_context(|| format!("buffer {}", buffer.index()))?;
            let (number, had, promised) = (buffer.index(), bytes.len(), buffer.length());
            ensure!(
                had >= promised,
                "buffer {number} is cut short: it has {had} of its {promised} bytes"
            );
            Ok(bytes)
        });
        let buffers = buffers.collect::<Result<_>>()?;
        Ok(Self {
            document,
            materials,
            buffers,
            folder,
        })
    }

    pub fn view(&self, view: &gltf::buffer::View<'_>) -> Result<&[u8]> {
        let rest = self.buffers[view.buffer().index()].get(view.offset()..);
        let bytes = rest.and_then(|rest| rest.get(..view.length()));
        bytes.with_context(|| {
            format!(
                "buffer view {} runs past the end of its buffer",
                view.index()
            )
        })
    }

    pub fn image(&self, index: usize) -> Result<RgbaImage> {
        let image = &self.document.as_json().images[index];
        let view = image
            .buffer_view
            .and_then(|view| self.document.views().nth(view.value()));
        let bytes = match (view, &image.uri) {
            (Some(view), _) => Cow::Borrowed(self.view(&view)?),
            (None, Some(uri)) => Cow::Owned(fetch(&self.folder, uri)?),
            (None, None) => bail!("it has neither a `uri` nor a `bufferView`"),
        };
        let decoded = image::load_from_memory(&bytes).context("it is not a whole PNG or JPEG")?;
        Ok(decoded.into_rgba8())
    }
}

type Bytes<'a> = Cow<'a, [u8]>;

/// The text and the binary part of a `.glb`.
fn binary(bytes: &[u8]) -> Result<(Bytes<'_>, Option<Bytes<'_>>)> {
    let length = bytes
        .get(8..)
        .and_then(<[u8]>::first_chunk)
        .map(|length| u32::from_le_bytes(*length) as usize);
    let whole = length
        .filter(|&length| length >= 20)
        .and_then(|length| bytes.get(..length));
    let whole = whole.with_context(|| {
        format!(
            "it is cut short or damaged: its {} bytes are not what its header says",
            bytes.len()
        )
    })?;
    let glb = Glb::from_slice(whole).context("it is not a binary glTF 2.0")?;
    Ok((glb.json, glb.bin))
}

/// The document and its materials.
fn parse(bytes: &[u8]) -> Result<(json::Root, Value)> {
    let wide = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16(&Vec::from_iter(
            rest.as_chunks().0.iter().copied().map(unit),
        ))
        .ok()
    };
    let text = match bytes {
        [0xff, 0xfe, rest @ ..] => wide(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => wide(rest, u16::from_be_bytes),
        _ => String::from_utf8(bytes.to_vec()).ok(),
    };
    let text = text.filter(|text| !text.trim_end_matches('\0').contains('\0'));
    let text = text.context(
        "it is neither a binary glTF nor text in UTF-8; if it is a .gltf, save it as UTF-8",
    )?;
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\0');
    let value: Value =
        json::deserialize::from_str(text).context("it is not glTF, since it is not JSON")?;
    let version = value["asset"]["version"]
        .as_str()
        .context("it is not glTF, since it has no `asset.version`")?;
    ensure!(
        version.starts_with("2."),
        "it is glTF {version}; export it as glTF 2.0"
    );
    let mut mended = value;
    mend(&mut mended);
    let materials = mended["materials"].clone();
    let root = json::deserialize::from_value(mended).map_err(|error| {
        // A parser that works on the text can name the line, if it finds the same fault.
        let located = json::deserialize::from_str::<json::Root>(text).err();
        located
            .filter(|located| located.to_string().starts_with(&error.to_string()))
            .unwrap_or(error)
    });
    Ok((root.context("it is not valid glTF")?, materials))
}

/// Rewrites what glTF allows and the `gltf` crate does not.
fn mend(root: &mut Value) {
    fn each(list: Option<&mut Value>) -> impl Iterator<Item = &mut Value> {
        list.and_then(Value::as_array_mut).into_iter().flatten()
    }
    fn drop_points(value: &mut Value) {
        match value {
            Value::Array(list) => list.iter_mut().for_each(drop_points),
            Value::Object(fields) => fields.values_mut().for_each(drop_points),
            _ => {
                let is_whole =
                    |x: &f64| value.is_f64() && x.fract() == 0.0 && (0.0..4e9).contains(x);
                if let Some(whole) = value.as_f64().filter(is_whole) {
                    *value = (whole as u64).into();
                }
            }
        }
    }
    drop_points(root);
    for scene in each(root.get_mut("scenes")).filter_map(Value::as_object_mut) {
        scene.entry("nodes").or_insert(Value::Array(Vec::new()));
    }
    // A channel with no node animates something that only an extension knows.
    for channels in
        each(root.get_mut("animations")).filter_map(|a| a.get_mut("channels")?.as_array_mut())
    {
        channels.retain(|channel| !channel["target"]["node"].is_null());
    }
}

fn check(root: &json::Root) -> Result<()> {
    for name in root
        .extensions_used
        .iter()
        .chain(&root.extensions_required)
        .filter(|name| !EXTENSIONS.contains(&name.as_str()))
    {
        ensure!(
            !root.extensions_required.contains(name),
            "it needs the extension {name}, which the viewer lacks; export it without that"
        );
        println!("The extension {name} is left out.");
    }
    for (number, mesh) in root.meshes.iter().enumerate() {
        for index in mesh
            .primitives
            .iter()
            .flat_map(|primitive| primitive.attributes.values())
        {
            ensure!(
                index.value() < root.accessors.len(),
                "mesh {number} names accessor {index}, which does not exist"
            );
        }
    }
    let mut first = None;
    root.validate(root, json::Path::new, &mut |path, fault| {
        let path = path().to_string();
        // Attributes may be unknown, missing or without bounds, and an accessor may be all zeros.
        let is_harmless = path.contains(".attributes")
            || path.starts_with("cameras")
            || fault == Fault::Unsupported
            || fault == Fault::Missing && path.starts_with("accessors");
        if !is_harmless {
            first.get_or_insert((path, fault));
        }
    });
    match first {
        None => Ok(()),
        Some((path, Fault::IndexOutOfBounds)) => {
            bail!("`{path}` names something that does not exist")
        }
        Some((path, Fault::Missing)) => bail!("`{path}` is missing"),
        Some((path, _)) => bail!("`{path}` has a value that glTF does not allow"),
    }
}

/// The bytes that `uri` holds, or those of the file that it names.
fn fetch(folder: &Path, uri: &str) -> Result<Vec<u8>> {
    let decoded = percent_encoding::percent_decode_str(uri);
    if uri.starts_with("data:") {
        let bytes: Vec<u8> = decoded.collect();
        let comma = bytes
            .iter()
            .position(|&byte| byte == b',')
            .context("its `data:` has no comma")?;
        let (kind, data) = (&bytes[..comma], &bytes[comma + 1..]);
        if !kind.ends_with(b";base64") {
            return Ok(data.to_vec());
        }
        let config =
            GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent);
        return GeneralPurpose::new(&base64::alphabet::STANDARD, config)
            .decode(data)
            .context("its base64 is damaged");
    }
    ensure!(
        !uri.contains("://"),
        "it is at {uri}, and the viewer reads only files; put it beside the model and name it by its path"
    );
    // Some exporters escape nothing, and some write Windows' separators.
    let paths =
        [&decoded.decode_utf8_lossy(), uri].map(|name| folder.join(name.replace('\\', "/")));
    let path = paths.iter().find(|path| path.is_file());
    let path = path.with_context(|| format!("there is no file {}", paths[0].display()))?;
    fs::read(path).with_context(|| format!("cannot read {}", path.display()))
}
