//! The glTF viewer, on files that these tests write.

use std::fs;
use std::io::Cursor;
use std::path::Path;
use std::process::Command;

use base64::prelude::{BASE64_STANDARD, Engine};
use ferroshade_test_browser::picture::{assert_alike, gallery, open};
use image::{RgbImage, RgbaImage};
use serde_json::{Value, json};

use crate::run::{example, fails, on_each_driver, succeeds};

/// A document, and its one buffer.
#[derive(Clone)]
struct Gltf {
    json: Value,
    bytes: Vec<u8>,
}

impl Gltf {
    fn new() -> Self {
        let json = json!({ "asset": { "version": "2.0" }, "samplers": [{ "magFilter": 9728 }] });
        Self {
            json,
            bytes: Vec::new(),
        }
    }

    fn add(&mut self, list: &str, item: Value) -> usize {
        if self.json[list].is_null() {
            self.json[list] = json!([]);
        }
        let list = self.json[list].as_array_mut().unwrap();
        list.push(item);
        list.len() - 1
    }

    fn view(&mut self, bytes: &[u8]) -> usize {
        let view =
            json!({ "buffer": 0, "byteOffset": self.bytes.len(), "byteLength": bytes.len() });
        self.bytes.extend(bytes);
        self.bytes.resize(self.bytes.len().next_multiple_of(4), 0);
        self.add("bufferViews", view)
    }

    fn accessor(&mut self, bytes: &[u8], component: u32, count: usize, width: usize) -> usize {
        let kind = match width {
            1 => "SCALAR".to_owned(),
            16 => "MAT4".to_owned(),
            _ => format!("VEC{width}"),
        };
        let view = self.view(bytes);
        self.add(
            "accessors",
            json!({ "bufferView": view, "componentType": component, "count": count, "type": kind }),
        )
    }

    fn floats<const N: usize>(&mut self, elements: &[[f32; N]]) -> usize {
        let bytes: Vec<u8> = elements
            .as_flattened()
            .iter()
            .flat_map(|x| x.to_le_bytes())
            .collect();
        self.accessor(&bytes, 5126, elements.len(), N)
    }

    /// A reference to a new texture.
    fn texture(&mut self, png: &[u8]) -> Value {
        let view = self.view(png);
        let source = self.add(
            "images",
            json!({ "bufferView": view, "mimeType": "image/png" }),
        );
        json!({ "index": self.add("textures", json!({ "source": source, "sampler": 0 })) })
    }

    /// Adds a square of side 2 that faces +z, at `x` and `y`. Its mesh and its node have the same number.
    fn square(&mut self, [x, y]: [f32; 2], material: Value, normal: Option<[f32; 3]>) -> usize {
        let corners = [
            [-1.0, 1.0, 0.0],
            [-1.0, -1.0, 0.0],
            [1.0, 1.0, 0.0],
            [1.0, -1.0, 0.0],
        ];
        let uvs = [[0.0, 0.0], [0.0, 1.0], [1.0, 0.0], [1.0, 1.0]];
        let mut attributes =
            json!({ "POSITION": self.floats(&corners), "TEXCOORD_0": self.floats(&uvs) });
        if let Some(normal) = normal {
            attributes["NORMAL"] = self.floats(&[normal; 4]).into();
        }
        let (indices, material) = (
            self.accessor(&[0, 1, 2, 2, 1, 3], 5121, 6, 1),
            self.add("materials", material),
        );
        let primitive =
            json!({ "attributes": attributes, "indices": indices, "material": material });
        let mesh = self.add("meshes", json!({ "primitives": [primitive] }));
        self.add("nodes", json!({ "mesh": mesh, "translation": [x, y, 0.0] }))
    }

    fn primitive(&mut self, mesh: usize) -> &mut Value {
        &mut self.json["meshes"][mesh]["primitives"][0]
    }

    fn text(&self, uri: Option<&str>) -> String {
        let mut json = self.json.clone();
        json["buffers"] = json!([{ "byteLength": self.bytes.len(), "uri": uri }]);
        serde_json::to_string_pretty(&json).unwrap()
    }

    fn embedded(&self) -> String {
        self.text(Some(&format!(
            "data:application/octet-stream;base64,{}",
            BASE64_STANDARD.encode(&self.bytes)
        )))
    }

    fn binary(&self) -> Vec<u8> {
        let mut text = self.text(None).into_bytes();
        text.resize(text.len().next_multiple_of(4), b' ');
        let word = |number: usize| (number as u32).to_le_bytes();
        let (all, bytes) = (28 + text.len() + self.bytes.len(), &self.bytes);
        [
            &b"glTF"[..],
            &word(2),
            &word(all),
            &word(text.len()),
            b"JSON",
            &text,
            &word(bytes.len()),
            b"BIN\0",
            bytes,
        ]
        .concat()
    }
}

fn png(width: u32, texels: &[[u8; 4]]) -> Vec<u8> {
    let image = RgbaImage::from_raw(width, texels.len() as u32 / width, texels.concat()).unwrap();
    let mut bytes = Cursor::new(Vec::new());
    image.write_to(&mut bytes, image::ImageFormat::Png).unwrap();
    bytes.into_inner()
}

fn unlit(colour: Value) -> Value {
    json!({ "pbrMetallicRoughness": colour, "extensions": { "KHR_materials_unlit": {} } })
}

fn run(command: &mut Command, folder: &Path) -> (RgbImage, String) {
    let path = folder.join("picture.png");
    let said = succeeds(command.arg("--output").arg(&path));
    (open(path), said)
}

/// A picture from the front, of a model whose sphere is at the origin.
struct Picture(RgbImage, f32);

impl Picture {
    fn take(folder: &Path, bytes: impl AsRef<[u8]>, radius: f32, arguments: &str) -> Self {
        let path = folder.join("my model.gltf");
        fs::write(&path, bytes).unwrap();
        let mut command = example(
            "viewer",
            &format!("--size 96x96 --yaw 0 --pitch 0 {arguments}"),
        );
        Self(run(command.arg(path), folder).0, radius)
    }

    /// The colour at a point of the plane z = 0.
    fn at(&self, x: f32, y: f32) -> [u8; 3] {
        let scale = 48.0 * 0.35f32.cos() / self.1;
        self.0[((48.0 + x * scale) as u32, (48.0 - y * scale) as u32)].0
    }
}

#[track_caller]
fn assert_close(found: [u8; 3], expected: [u8; 3], tolerance: u8) {
    assert!(
        found
            .iter()
            .zip(expected)
            .all(|(a, b)| a.abs_diff(b) <= tolerance),
        "{found:?} is not {expected:?}"
    );
}

const BACKGROUND: [u8; 3] = [63, 69, 80];
const TEXELS: [[u8; 4]; 4] = [
    [200, 30, 10, 255],
    [20, 180, 40, 255],
    [10, 60, 220, 255],
    [128, 128, 128, 0],
];

fn textured() -> Gltf {
    let mut gltf = Gltf::new();
    let texture = gltf.texture(&png(2, &TEXELS));
    gltf.square(
        [0.0; 2],
        unlit(json!({ "baseColorTexture": texture })),
        None,
    );
    gltf
}

#[test]
fn every_form_of_a_file_shows_its_texture() {
    let folder = tempfile::tempdir().unwrap();
    let (gltf, folder) = (textured(), folder.path());
    fs::create_dir(folder.join("sub folder")).unwrap();
    fs::write(folder.join("the data é.bin"), &gltf.bytes).unwrap();
    fs::write(folder.join("sub folder/100% paint.png"), png(2, &TEXELS)).unwrap();
    let mut outside = gltf.clone();
    outside.json["images"][0] = json!({ "uri": "sub folder\\100% paint.png" });
    // A strip with no indices, and an image of its own `data:`.
    let mut bare = gltf.clone();
    bare.json["images"][0] = json!({ "uri": format!("data:image/png;base64,{}", BASE64_STANDARD.encode(png(2, &TEXELS))) });
    (bare.primitive(0)["indices"], bare.primitive(0)["mode"]) = (Value::Null, json!(5));
    // Its coordinates are mirrored twice, and an integer has a point.
    let uvs = bare.floats(&[[1.0, 0.0], [1.0, 1.0], [0.0, 0.0], [0.0, 1.0]]);
    bare.primitive(0)["attributes"]["TEXCOORD_1"] = json!(uvs as f32);
    let mirror = json!({ "texCoord": 1, "scale": [-1, 1], "offset": [1, 0] });
    let texture = &mut bare.json["materials"][0]["pbrMetallicRoughness"]["baseColorTexture"];
    texture["extensions"] = json!({ "KHR_texture_transform": mirror });
    let wide = "\u{feff}"
        .encode_utf16()
        .chain(bare.embedded().encode_utf16())
        .flat_map(u16::to_le_bytes)
        .collect();
    let marked = format!(
        "\u{feff}{}",
        outside
            .text(Some("the%20data%20%C3%A9.bin"))
            .replace('\n', "\r\n")
    );
    for bytes in [
        gltf.embedded().into_bytes(),
        gltf.binary(),
        marked.into_bytes(),
        wide,
    ] {
        let picture = Picture::take(folder, bytes, 2f32.sqrt(), "");
        for ([x, y], [r, g, b, _]) in [[-0.5, 0.5], [0.5, 0.5], [-0.5, -0.5], [0.5, -0.5]]
            .into_iter()
            .zip(TEXELS)
        {
            assert_close(picture.at(x, y), [r, g, b], 1);
        }
        assert_close(picture.at(1.2, 0.0), BACKGROUND, 1);
    }
}

#[test]
fn normals_and_tangents_are_made_where_they_are_missing() {
    let mut gltf = Gltf::new();
    let matte = json!({ "pbrMetallicRoughness": { "baseColorFactor": [0.5, 0.3, 0.2, 1.0], "metallicFactor": 0.0 } });
    let mut mapped = matte.clone();
    // This leans to the right and down: 0.6, -0.48 and 0.64.
    mapped["normalTexture"] = gltf.texture(&png(1, &[[204, 66, 209, 255]]));
    let (front, leaning) = (Some([0.0, 0.0, 1.0]), Some([0.6, -0.48, 0.64]));
    gltf.square([-2.0, 2.0], matte.clone(), front);
    gltf.square([0.0, 2.0], matte.clone(), None);
    let away = gltf.square([2.0, 2.0], matte.clone(), None);
    gltf.json["nodes"][away]["rotation"] = json!([0, 1, 0, 0]);
    gltf.square([-2.0, 0.0], matte.clone(), leaning);
    let tangents = gltf.floats(&[[1.0, 0.0, 0.0, 1.0]; 4]);
    let given = gltf.square([0.0, 0.0], mapped.clone(), front);
    gltf.primitive(given)["attributes"]["TANGENT"] = tangents.into();
    gltf.square([2.0, 0.0], mapped.clone(), None);
    // In a mirror it leans to the left.
    gltf.square([-2.0, -2.0], matte, Some([-0.6, -0.48, 0.64]));
    let mirrored = [0.0, 2.0].map(|x| gltf.square([x, -2.0], mapped.clone(), front));
    gltf.primitive(mirrored[0])["attributes"]["TANGENT"] = tangents.into();
    mirrored
        .iter()
        .for_each(|&node| gltf.json["nodes"][node]["scale"] = json!([-1, 1, 1]));

    let folder = tempfile::tempdir().unwrap();
    let picture = Picture::take(folder.path(), gltf.binary(), 18f32.sqrt(), "");
    let rows = [2.0, 0.0, -2.0].map(|y| [-2.0, 0.0, 2.0].map(|x| picture.at(x, y)));
    // Lambert's law for the sun and the sky, less the 4% that is reflected, and a little highlight.
    assert_close(rows[0][0], [167, 134, 115], 4);
    assert_close(rows[0][1], rows[0][0], 2);
    assert_close(rows[0][2], BACKGROUND, 1);
    for [by_vertex, given, derived] in [rows[1], rows[2]] {
        assert_close(given, by_vertex, 4);
        assert_close(derived, by_vertex, 4);
    }
    assert!(
        rows[0][0][0] > rows[1][0][0] + 15 && rows[1][0][0] > rows[2][0][0] + 15,
        "{rows:?}"
    );
}

#[test]
fn alpha_cuts_out_and_blends_from_far_to_near() {
    let mut gltf = textured();
    gltf.json["materials"][0]["alphaMode"] = json!("MASK");
    for (z, colour) in [(0.02, [1.0, 0.0, 0.0, 0.5]), (0.01, [0.0, 1.0, 0.0, 0.5])] {
        let mut material = unlit(json!({ "baseColorFactor": colour }));
        material["alphaMode"] = json!("BLEND");
        let node = gltf.square([0.0; 2], material, None);
        gltf.json["nodes"][node] =
            json!({ "mesh": node, "translation": [0.5, -0.75, z], "scale": [0.25, 0.25, 1.0] });
    }
    let folder = tempfile::tempdir().unwrap();
    let picture = Picture::take(folder.path(), gltf.binary(), 2f32.sqrt(), "");
    assert_close(picture.at(0.5, -0.25), BACKGROUND, 1);
    // Half red, a quarter green and a quarter background, in linear light.
    assert_close(picture.at(0.5, -0.75), [190, 141, 39], 2);
}

/// The right half of a square follows a joint that rises by 1 in 2 seconds. At rest it is far away.
fn skinned() -> Gltf {
    let mut gltf = Gltf::new();
    let node = gltf.square([50.0, 0.0], unlit(json!({})), None);
    let positions = gltf.floats(&[
        [99.0, 0.25, 0.0],
        [99.0, -0.25, 0.0],
        [101.0, 0.25, 0.0],
        [101.0, -0.25, 0.0],
    ]);
    let joints = gltf.accessor(
        &[[0, 9, 0, 0], [0, 9, 0, 0], [0, 1, 0, 0], [0, 1, 0, 0]].concat(),
        5121,
        4,
        4,
    );
    let weights = gltf.accessor(
        &[
            [255, 0, 0, 0],
            [255, 0, 0, 0],
            [0, 255, 0, 0],
            [0, 255, 0, 0],
        ]
        .concat(),
        5121,
        4,
        4,
    );
    gltf.json["accessors"][weights]["normalized"] = json!(true);
    gltf.primitive(node)["attributes"] =
        json!({ "POSITION": positions, "JOINTS_0": joints, "WEIGHTS_0": weights });
    let bones = [json!({ "children": [2] }), json!({})].map(|bone| gltf.add("nodes", bone));
    let inverses = gltf
        .floats(&[glam::Mat4::from_translation(glam::vec3(-100.0, 0.0, 0.0)).to_cols_array(); 2]);
    gltf.json["nodes"][node]["skin"] = gltf
        .add(
            "skins",
            json!({ "joints": bones, "inverseBindMatrices": inverses }),
        )
        .into();
    let sampler = json!({ "input": gltf.floats(&[[0.0], [2.0]]), "output": gltf.floats(&[[0.0; 3], [0.0, 1.0, 0.0]]) });
    let channel = json!({ "sampler": 0, "target": { "node": bones[1], "path": "translation" } });
    gltf.add(
        "animations",
        json!({ "samplers": [sampler], "channels": [channel] }),
    );
    gltf
}

#[test]
fn a_skin_follows_its_animated_joints() {
    let folder = tempfile::tempdir().unwrap();
    for (time, rise) in [(0.0, 0.0), (1.2, 0.6)] {
        let picture = Picture::take(
            folder.path(),
            skinned().embedded(),
            1f32.hypot(0.25),
            &format!("--time {time}"),
        );
        for x in [-0.8, 0.0, 0.8] {
            let middle = rise * (x + 1.0) / 2.0;
            for (y, expected) in [
                (-0.31, BACKGROUND),
                (-0.19, [255; 3]),
                (0.19, [255; 3]),
                (0.31, BACKGROUND),
            ] {
                assert_close(picture.at(x, middle + y), expected, 1);
            }
        }
    }
}

#[test]
fn its_own_model_is_the_gallerys_with_and_without_culling() {
    let folder = tempfile::tempdir().unwrap();
    let (all, said) = run(
        &mut example("viewer", "--size 640x360 --no-culling"),
        folder.path(),
    );
    assert!(
        said.contains("draws 50 of 50 objects") && said.contains("GPU time: cull "),
        "{said}"
    );
    for (driver, mut command) in on_each_driver("viewer", "--size 640x360")
        .into_iter()
        .enumerate()
    {
        let (culled, said) = run(&mut command, folder.path());
        let drawn: u32 = said.split("draws ").nth(1).unwrap()[..2].parse().unwrap();
        assert!((10..35).contains(&drawn), "{said}");
        assert!(driver > 0 || culled == all, "culling changed the picture");
        assert_alike(&culled, &gallery("viewer"), 80, 12.0);
    }
}

#[test]
fn a_broken_file_gets_a_message() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("broken.gltf");
    let refused = |bytes: &[u8], message: &str| {
        fs::write(&path, bytes).unwrap();
        fails(example("viewer", "").arg(&path), message);
    };
    fails(example("viewer", "").arg(&path), "cannot show");
    let (gltf, binary) = (textured(), textured().binary());
    refused(b"", "it is not JSON");
    refused(&png(1, &TEXELS), "neither a binary glTF nor text");
    refused(b"{}", "no `asset.version`");
    refused(&binary[..binary.len() - 9], "cut short");
    refused(b"glTF\x02\0\0\0\x01\0\0\0", "cut short");
    refused(gltf.text(Some("gone.bin")).as_bytes(), "gone.bin");
    refused(
        gltf.text(Some("data:;base64,AAAA")).as_bytes(),
        "buffer 0 is cut short: it has 3 of",
    );
    refused(
        gltf.text(Some("data:;base64,A?")).as_bytes(),
        "its base64 is damaged",
    );
    let changes = [
        (
            &gltf,
            "/asset/version",
            json!("1.0"),
            "export it as glTF 2.0",
        ),
        (
            &gltf,
            "/meshes/0/primitives/0/attributes/POSITION",
            json!(9),
            "names accessor 9",
        ),
        (
            &gltf,
            "/meshes/0/primitives/0/attributes/POSITION",
            json!(1),
            "2 components and not 3",
        ),
        (
            &gltf,
            "/meshes/0/primitives/0/material",
            json!(9),
            "`meshes[0].primitives[0].material` names something",
        ),
        (
            &gltf,
            "/accessors/0/count",
            json!(1u64 << 60),
            "run past the end of buffer view 1",
        ),
        (
            &gltf,
            "/accessors/1/count",
            json!(3),
            "4 positions but 3 of TEXCOORD_0",
        ),
        (
            &gltf,
            "/accessors/2/bufferView",
            json!(0),
            "it has the index 137, but only 4 vertices",
        ),
        (
            &gltf,
            "/accessors/0/componentType",
            json!(1),
            "does not allow",
        ),
        (
            &gltf,
            "/bufferViews/1/byteOffset",
            json!(u64::MAX),
            "past the end of its buffer",
        ),
        (
            &gltf,
            "/bufferViews/0/byteLength",
            json!(30),
            "not a whole PNG or JPEG",
        ),
        (
            &gltf,
            "/images/0",
            json!({}),
            "neither a `uri` nor a `bufferView`",
        ),
        (
            &gltf,
            "/nodes/0",
            json!({ "mesh": 0, "children": [0] }),
            "go round in a circle",
        ),
        (&gltf, "/nodes/0", json!({}), "nothing to draw"),
        (
            &skinned(),
            "/skins/0/joints",
            json!([1]),
            "uses joint 1, which skin 0 does not have",
        ),
        (
            &skinned(),
            "/animations/0/channels/0/target/node",
            json!(9),
            "node 9 does not exist",
        ),
    ];
    for (gltf, pointer, value, message) in changes {
        let mut changed = gltf.clone();
        *changed.json.pointer_mut(pointer).unwrap() = value;
        refused(&changed.binary(), message);
    }
    let mut packed = gltf;
    packed.json["extensionsRequired"] = json!(["KHR_draco_mesh_compression"]);
    refused(
        &packed.binary(),
        "needs the extension KHR_draco_mesh_compression",
    );
}
