//! Makes a model of a file's scene.

use std::collections::HashMap;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use ferroshade::wgpu::PrimitiveTopology::{self, LineList, PointList, TriangleList};
use glam::{Mat4, Vec3, Vec4};
use gltf::animation::{Interpolation, Property};
use gltf::json::validation::Checked;
use gltf::mesh::{Mode, Semantic};
use gltf::scene::Transform;

use crate::animation::{Channel, rotation};
use crate::file::File;
use crate::material;
use crate::model::{Model, Node, Object};
use crate::shaders::Vertex;

/// What has been read so far, by its number in the file.
struct Loader<'a> {
    file: &'a File,
    model: Model,
    /// The number in the model of each node, material and image.
    nodes: Vec<usize>,
    materials: HashMap<Option<usize>, usize>,
    images: HashMap<usize, usize>,
    /// For each primitive of each mesh: its number, and how many joints it needs.
    meshes: HashMap<usize, Vec<(usize, usize)>>,
}

pub fn load(path: &Path) -> Result<Model> {
    let file = &File::open(path)?;
    let (model, nodes) = (Model::default(), Vec::new());
    let mut loader = Loader {
        file,
        model,
        nodes,
        materials: HashMap::new(),
        images: HashMap::new(),
        meshes: HashMap::new(),
    };
    let shown = loader.hierarchy()?;
    for skin in file.document.skins() {
        loader
            .skin(&skin)
            .with_context(|| format!("skin {}", skin.index()))?;
    }
    shown.iter().try_for_each(|node| loader.objects(node))?;
    if let Some(animation) = file.document.animations().next() {
        loader.animation(&animation).context("animation 0")?;
    }
    let mut model = loader.model;
    ensure!(!model.objects.is_empty(), "its scene has nothing to draw");
    let (centre, radius) = model.extent();
    ensure!(
        centre.is_finite() && radius.is_finite(),
        "its nodes take it to infinity"
    );
    model.focus = (centre, if radius > 0.0 { radius } else { 1.0 });
    Ok(model)
}

impl<'a> Loader<'a> {
    /// Adds every node, and gives those of the scene. A file with no scene shows them all.
    fn hierarchy(&mut self) -> Result<Vec<gltf::Node<'a>>> {
        let document = &self.file.document;
        let mut has_parent = vec![false; document.nodes().len()];
        for child in document
            .nodes()
            .flat_map(|node| node.children())
            .map(|child| child.index())
        {
            ensure!(
                !std::mem::replace(&mut has_parent[child], true),
                "node {child} has two parents"
            );
        }
        let mut is_listed = vec![document.scenes().len() == 0; has_parent.len()];
        let scene = document.default_scene().or(document.scenes().next());
        scene
            .iter()
            .flat_map(gltf::Scene::nodes)
            .for_each(|node| is_listed[node.index()] = true);
        let roots = document.nodes().filter(|node| !has_parent[node.index()]);
        let mut waiting: Vec<_> = roots.map(|node| (node, None, false)).collect();
        waiting.reverse();
        let mut shown = Vec::new();
        self.nodes = vec![usize::MAX; has_parent.len()];
        while let Some((node, parent, is_shown)) = waiting.pop() {
            let (number, is_shown) = (self.model.nodes.len(), is_shown || is_listed[node.index()]);
            self.nodes[node.index()] = number;
            self.model.nodes.push(match node.transform() {
                Transform::Matrix { matrix } => Node {
                    matrix: Some(Mat4::from_cols_array_2d(&matrix)),
                    ..Node::at(parent, Vec3::ZERO)
                },
                Transform::Decomposed {
                    translation,
                    rotation: parts,
                    scale,
                } => Node {
                    rotation: rotation(parts.into()),
                    scale: scale.into(),
                    ..Node::at(parent, translation.into())
                },
            });
            waiting.extend(node.children().map(|child| (child, Some(number), is_shown)));
            shown.extend(is_shown.then_some(node));
        }
        if let Some(node) = self.nodes.iter().position(|&number| number == usize::MAX) {
            bail!("the parents of node {node} go round in a circle");
        }
        Ok(shown)
    }

    fn skin(&mut self, skin: &gltf::Skin<'_>) -> Result<()> {
        let count = skin.joints().count();
        let inverses = match skin.inverse_bind_matrices() {
            Some(accessor) => self
                .file
                .floats(&accessor, 16)?
                .iter()
                .map(Mat4::from_cols_array)
                .collect(),
            None => vec![Mat4::IDENTITY; count],
        };
        ensure!(
            inverses.len() >= count,
            "it has {count} joints but {} matrices",
            inverses.len()
        );
        let joints = skin.joints().map(|joint| self.nodes[joint.index()]);
        self.model.skins.push(joints.zip(inverses).collect());
        Ok(())
    }

    fn objects(&mut self, node: &gltf::Node<'_>) -> Result<()> {
        let Some(mesh) = node.mesh() else {
            return Ok(());
        };
        let number = mesh.index();
        if !self.meshes.contains_key(&number) {
            let read = mesh.primitives().filter_map(|primitive| {
                let place = || format!("primitive {} of mesh {number}", primitive.index());
                self.primitive(&primitive).with_context(place).transpose()
            });
            let read = read.collect::<Result<_>>()?;
            self.meshes.insert(number, read);
        }
        for &(primitive, joints) in &self.meshes[&number] {
            let skin = node.skin().map(|skin| skin.index()).filter(|_| joints > 0);
            if let Some(skin) = skin.filter(|&skin| self.model.skins[skin].len() < joints) {
                bail!(
                    "mesh {number} uses joint {}, which skin {skin} does not have",
                    joints - 1
                );
            }
            self.model.objects.push(Object {
                primitive,
                node: self.nodes[node.index()],
                skin,
            });
        }
        Ok(())
    }

    /// Its number and how many joints it needs, unless it has nothing to draw.
    fn primitive(&mut self, primitive: &gltf::Primitive<'_>) -> Result<Option<(usize, usize)>> {
        let Some(positions) = primitive.get(&Semantic::Positions) else {
            return Ok(None);
        };
        let vertices = vertices(self.file, primitive, &positions)?;
        let indices: Vec<u32> = match primitive.indices() {
            Some(accessor) => self
                .file
                .elements(&accessor, 1)?
                .iter()
                .map(|&[index]| index as u32)
                .collect(),
            None => (0..vertices.len() as u32).collect(),
        };
        if let Some(index) = indices
            .iter()
            .find(|&&index| index as usize >= vertices.len())
        {
            bail!(
                "it has the index {index}, but only {} vertices",
                vertices.len()
            );
        }
        let (topology, indices) = listed(primitive.mode(), indices);
        if indices.is_empty() {
            return Ok(None);
        }
        if primitive.morph_targets().len() > 0 {
            println!("The morph targets of a mesh are left out.");
        }
        let written = primitive.material();
        let material = *self
            .materials
            .entry(written.index())
            .or_insert(self.model.materials.len());
        if material == self.model.materials.len() {
            let read = material::read(self.file, &written, &mut self.model, &mut self.images);
            self.model.materials.push(read.context("its material")?);
        }
        let weighted = vertices
            .iter()
            .filter(|vertex| vertex.weights != Vec4::ZERO);
        let joints = weighted
            .map(|vertex| vertex.joints.max_element() as usize + 1)
            .max()
            .unwrap_or(0);
        Ok(Some((
            self.model
                .add_primitive(vertices, &indices, topology, material),
            joints,
        )))
    }

    fn animation(&mut self, animation: &gltf::Animation<'_>) -> Result<()> {
        // The `gltf` crate does not check the targets, and would panic.
        let written = &self.file.document.as_json().animations[animation.index()].channels;
        for (channel, target) in animation
            .channels()
            .zip(written.iter().map(|channel| &channel.target))
        {
            let Checked::Valid(
                property @ (Property::Translation | Property::Rotation | Property::Scale),
            ) = target.path
            else {
                continue;
            };
            let node = *self
                .nodes
                .get(target.node.value())
                .with_context(|| format!("node {} does not exist", target.node))?;
            let sampler = channel.sampler();
            let times = self.file.floats::<1>(&sampler.input(), 1)?.into_flattened();
            let values = self.file.floats(
                &sampler.output(),
                if property == Property::Rotation { 4 } else { 3 },
            )?;
            let interpolation = sampler.interpolation();
            let needed = times.len()
                * if interpolation == Interpolation::CubicSpline {
                    3
                } else {
                    1
                };
            ensure!(
                !times.is_empty() && times.is_sorted(),
                "the times of accessor {} do not rise",
                sampler.input().index()
            );
            ensure!(
                values.len() == needed,
                "accessor {} has {} values and not {needed}",
                sampler.output().index(),
                values.len()
            );
            let values = values.into_iter().map(Vec4::from).collect();
            self.model.animation.push(Channel {
                node,
                property,
                interpolation,
                times,
                values,
            });
        }
        Ok(())
    }
}

fn vertices(
    file: &File,
    primitive: &gltf::Primitive<'_>,
    positions: &gltf::Accessor<'_>,
) -> Result<Vec<Vertex>> {
    let at = |position: [f32; 3]| Vertex {
        position: position.into(),
        colour: Vec4::ONE,
        ..Vertex::default()
    };
    let mut vertices: Vec<Vertex> = file.floats(positions, 3)?.into_iter().map(at).collect();
    let mut fill = |semantic: Semantic, least, set: fn(&mut Vertex, Vec4)| {
        let Some(accessor) = primitive.get(&semantic) else {
            return Ok(());
        };
        let (values, name) = (file.floats(&accessor, least)?, semantic.to_string());
        ensure!(
            values.len() == vertices.len(),
            "it has {} positions but {} of {name}",
            vertices.len(),
            values.len()
        );
        vertices
            .iter_mut()
            .zip(values)
            .for_each(|(vertex, value)| set(vertex, value.into()));
        Ok(())
    };
    fill(Semantic::Normals, 3, |vertex, value| {
        vertex.normal = value.truncate()
    })?;
    // Tangents count only together with normals.
    if primitive.get(&Semantic::Normals).is_some() {
        fill(Semantic::Tangents, 4, |vertex, value| {
            vertex.tangent = value
        })?;
    }
    fill(Semantic::TexCoords(0), 2, |vertex, value| {
        vertex.uvs[0] = value.truncate().truncate()
    })?;
    fill(Semantic::TexCoords(1), 2, |vertex, value| {
        vertex.uvs[1] = value.truncate().truncate()
    })?;
    fill(Semantic::Colors(0), 3, |vertex, value| {
        vertex.colour = value
    })?;
    fill(Semantic::Weights(0), 4, |vertex, value| {
        let weights = value.max(Vec4::ZERO);
        vertex.weights = if weights == Vec4::ZERO {
            Vec4::X
        } else {
            weights / weights.element_sum()
        };
    })?;
    // A joint with no weight may be any number.
    fill(Semantic::Joints(0), 4, |vertex, value| {
        vertex.joints =
            Vec4::select(vertex.weights.cmpgt(Vec4::ZERO), value, Vec4::ZERO).as_uvec4();
    })?;
    if primitive.get(&Semantic::Joints(1)).is_some() {
        println!("The joints of a mesh past the first four of each vertex are left out.");
    }
    Ok(vertices)
}

/// Strips, fans and loops as lists.
fn listed(mode: Mode, mut indices: Vec<u32>) -> (PrimitiveTopology, Vec<u32>) {
    if mode == Mode::LineLoop {
        indices.extend(indices.first().copied());
    }
    let triples = indices.array_windows();
    match mode {
        Mode::Points => (PointList, indices),
        Mode::Lines => (LineList, indices.as_chunks::<2>().0.concat()),
        Mode::LineStrip | Mode::LineLoop => {
            (LineList, indices.windows(2).flatten().copied().collect())
        }
        Mode::Triangles => (TriangleList, indices.as_chunks::<3>().0.concat()),
        Mode::TriangleStrip => (
            TriangleList,
            triples
                .enumerate()
                .flat_map(|(n, &[a, b, c])| if n % 2 == 0 { [a, b, c] } else { [a, c, b] })
                .collect(),
        ),
        Mode::TriangleFan => (
            TriangleList,
            triples.flat_map(|&[_, b, c]| [b, c, indices[0]]).collect(),
        ),
    }
}
