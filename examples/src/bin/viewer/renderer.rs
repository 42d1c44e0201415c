//! A model on the GPU, and the commands of a frame.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use ferroshade::prelude::{DrawIndexedArgs, Vec4f};
use ferroshade::texture::CompareFunction;
use ferroshade::wgpu::{Face, FrontFace, PrimitiveState, PrimitiveTopology};
use ferroshade::{
    Attachment, BindGroup, Blend, Draw, Error, Gpu, IndexBuffer, RenderPipeline, StorageBuffer,
    Target, UniformBuffer, VertexBuffer,
};
use glam::{Mat4, Vec3};

use crate::material;
use crate::model::Model;
use crate::shaders::{
    BACKGROUND, Camera, Candidate, CountedDraw, Instance, Maps, Scene, SceneBindings, Vertex, cull,
    place, shade,
};

type Pipeline = RenderPipeline<place::Shader, shade::Shader>;

/// What sets one pipeline apart from another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Style {
    topology: PrimitiveTopology,
    is_mirrored: bool,
    is_double_sided: bool,
    is_blended: bool,
}

/// The objects of one draw.
struct Batch {
    pipeline: Pipeline,
    material: usize,
    /// Its part of all instances.
    instances: StorageBuffer<[Instance]>,
    /// If it is blended it has one object, with this matrix and this centre.
    blended: Option<(usize, Vec3)>,
}

pub struct Renderer {
    gpu: Gpu,
    model: Model,
    camera: UniformBuffer<Camera>,
    matrices: StorageBuffer<[Mat4]>,
    scene: BindGroup<Scene<'static>>,
    materials: Vec<BindGroup<Maps<'static>>>,
    vertices: VertexBuffer<Vertex>,
    indices: IndexBuffer<u32>,
    culling: cull::Pipeline,
    candidates: StorageBuffer<[Candidate]>,
    instances: StorageBuffer<[Instance]>,
    batches: Vec<Batch>,
    /// One for each batch: with no instances, as culling leaves it, and as culling sees it.
    empty_draws: Vec<DrawIndexedArgs>,
    draws: StorageBuffer<[DrawIndexedArgs]>,
    counted_draws: StorageBuffer<[CountedDraw]>,
}

impl Style {
    fn pipeline(self, gpu: &Gpu) -> Result<Pipeline, Error> {
        let primitive = PrimitiveState {
            topology: self.topology,
            front_face: if self.is_mirrored {
                FrontFace::Cw
            } else {
                FrontFace::Ccw
            },
            cull_mode: (!self.is_double_sided).then_some(Face::Back),
            ..Default::default()
        };
        gpu.render_pipeline(place::ENTRY, shade::ENTRY)
            .primitive(primitive)
            .blend(if self.is_blended {
                Blend::Alpha
            } else {
                Blend::Replace
            })
            .depth(CompareFunction::GreaterEqual, !self.is_blended)
            .build()
    }
}

/// The objects that can be drawn together, each list with its style.
fn batch(model: &Model, pose: &[Mat4]) -> Vec<(Style, Vec<usize>)> {
    let (mut batches, mut positions) = (Vec::new(), HashMap::new());
    for (number, object) in model.objects.iter().enumerate() {
        let primitive = &model.primitives[object.primitive];
        let material = &model.materials[primitive.material];
        let style = Style {
            topology: primitive.topology,
            is_mirrored: pose[model.matrices_of(object).start].determinant() < 0.0,
            is_double_sided: material.is_double_sided,
            is_blended: material.is_blended,
        };
        let key = (object.primitive, style, style.is_blended.then_some(number));
        let position = *positions.entry(key).or_insert_with(|| {
            batches.push((style, Vec::new()));
            batches.len() - 1
        });
        batches[position].1.push(number);
    }
    batches
}

impl Renderer {
    pub fn new(gpu: &Gpu, model: Model) -> Result<Self, Error> {
        let (pose, instances) = (model.pose(0.0), gpu.storage_zeroed(model.objects.len())?);
        let (mut batches, mut candidates, mut empty_draws) = (Vec::new(), Vec::new(), Vec::new());
        let mut pipelines = HashMap::new();
        for (draw, (style, objects)) in batch(&model, &pose).into_iter().enumerate() {
            let (first_instance, first) = (candidates.len(), &model.objects[objects[0]]);
            let primitive = &model.primitives[first.primitive];
            candidates.extend(objects.iter().map(|&number| {
                let object = &model.objects[number];
                let matrices = model.matrices_of(object);
                let instance = Instance {
                    matrix: matrices.start,
                    is_skinned: object.skin.is_some(),
                };
                Candidate {
                    bounds: primitive.bounds,
                    instance,
                    matrix_count: matrices.len(),
                    draw,
                    first_instance,
                }
            }));
            empty_draws.push(DrawIndexedArgs {
                index_count: primitive.indices.len() as u32,
                instance_count: 0,
                first_index: primitive.indices.start,
                base_vertex: 0,
                first_instance: 0,
            });
            let pipeline = match pipelines.entry(style) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => new.insert(style.pipeline(gpu)?),
            };
            batches.push(Batch {
                pipeline: pipeline.clone(),
                material: primitive.material,
                instances: instances.slice(first_instance..candidates.len())?,
                blended: style
                    .is_blended
                    .then(|| (model.matrices_of(first).start, primitive.bounds.truncate())),
            });
        }
        let (camera, matrices, draws) = (
            UniformBuffer::zeroed(gpu, 1)?,
            gpu.storage(&pose)?,
            gpu.storage(&empty_draws)?,
        );
        Ok(Self {
            gpu: gpu.clone(),
            scene: gpu.bind_group(SceneBindings {
                camera: &camera,
                matrices: &matrices,
            })?,
            materials: material::upload(gpu, &model)?,
            vertices: gpu.vertices(&model.vertices)?,
            indices: gpu.indices(&model.indices)?,
            culling: cull::pipeline(gpu)?,
            candidates: gpu.storage(&candidates)?,
            counted_draws: draws.cast()?,
            model,
            camera,
            matrices,
            instances,
            batches,
            empty_draws,
            draws,
        })
    }

    pub fn draw(
        &mut self,
        target: &Target,
        camera: &Camera,
        time: f32,
        culls: bool,
    ) -> Result<(), Error> {
        let pose = self.model.pose(time);
        // What is opaque comes first, and then what is blended, from far to near.
        let distance = |&(_, batch): &(u32, &Batch)| {
            let of = |(matrix, centre): (usize, Vec3)| {
                pose[matrix].transform_point3(centre).distance(camera.eye)
            };
            batch.blended.map_or(f32::INFINITY, of)
        };
        let mut order: Vec<_> = (0..).zip(&self.batches).collect();
        order.sort_by(|a, b| distance(b).total_cmp(&distance(a)));

        self.gpu.submit(|commands| {
            commands.write(&self.camera, camera)?;
            commands.write(&self.matrices, &pose)?;
            commands.write(&self.draws, &self.empty_draws)?;
            let (scene, candidates) = (&self.scene, &self.candidates);
            let bindings = cull::Bindings {
                scene,
                culls: &culls,
                candidates,
                draws: &self.counted_draws,
                instances: &mut self.instances,
            };
            commands.run(&self.culling, bindings, candidates.len())?;

            let background = target.cleared(Vec4f::from(BACKGROUND.extend(1.0)));
            let mut pass = commands.render(&[background.antialiased(4), Attachment::depth(0.0)])?;
            order.into_iter().try_for_each(|(number, batch)| {
                pass.draw(
                    &batch.pipeline,
                    place::Bindings {
                        scene,
                        vertex: &self.vertices,
                        instance: &batch.instances,
                    },
                    shade::Bindings {
                        maps: &self.materials[batch.material],
                    },
                    Draw::indexed_indirect(&self.indices, &self.draws).range(number..number + 1),
                )
            })
        })
    }

    /// How many objects the latest frame drew, and how many there are. It waits for that frame.
    pub fn count(&self) -> Result<(u32, usize), Error> {
        let draws = self.draws.read()?;
        Ok((
            draws.iter().map(|draw| draw.instance_count).sum(),
            self.candidates.len(),
        ))
    }
}
