//! Sliders that drive a compute shader and a draw, both on egui's device and in its frame.

use std::sync::{Arc, Mutex};

use eframe::egui::{self, CentralPanel, Panel, Slider};
use eframe::egui_wgpu::{self, CallbackResources, RenderState, ScreenDescriptor};
use ferroshade::{ComputePipeline, Error, Gpu, RenderPipeline, StorageBuffer, TargetFormats, wgpu};

use flower::{Shape, fs, outline, vs};

/// How many triangles the flower is made of.
const WEDGES: u32 = 512;

#[ferroshade::shader]
mod flower {
    use std::f32::consts::TAU;

    use ferroshade::prelude::*;

    #[derive(Clone, Copy)]
    pub struct Shape {
        pub size: f32,
        pub petals: u32,
        pub warmth: f32,
    }

    #[compute(workgroup_size(64))]
    pub fn outline(
        #[builtin(global_invocation_index)] i: usize,
        #[immediate] shape: &Shape,
        #[storage] rim: &mut [Vec2f],
    ) {
        let angle = TAU * i as f32 / rim.len() as f32;
        let radius = shape.size * (0.75 + 0.25 * (shape.petals as f32 * angle).cos());
        if let Some(point) = rim.get_mut(i) {
            *point = radius * vec2(angle.cos(), angle.sin());
        }
    }

    #[vertex]
    pub fn vs(#[builtin(vertex_index)] i: usize, #[storage] rim: &[Vec2f]) -> Vec4f {
        let point = match i % 3 {
            2 => Vec2f::ZERO,
            corner => rim[(i / 3 + corner) % rim.len()],
        };
        vec4(point.x, point.y, 0.0, 1.0)
    }

    /// egui's frames are not sRGB textures, so they take colours that are encoded already.
    #[fragment]
    pub fn fs(#[immediate] shape: &Shape) -> Vec4f {
        vec4(shape.warmth, 0.5, 1.0 - shape.warmth, 1.0)
    }
}

/// What is on the GPU.
struct Painter {
    gpu: Gpu,
    formats: TargetFormats,
    outline: ComputePipeline<outline::Shader>,
    fill: RenderPipeline<vs::Shader, fs::Shader>,
    rim: StorageBuffer<[ferroshade::prelude::Vec2f]>,
}

impl Painter {
    fn new(egui: &RenderState) -> Result<Self, Error> {
        let RenderState {
            instance,
            adapter,
            device,
            queue,
            ..
        } = egui.clone();
        let gpu = Gpu::from_wgpu(instance, adapter, device, queue);
        Ok(Self {
            formats: TargetFormats::new(&[egui.target_format]),
            outline: outline::pipeline(&gpu)?,
            fill: gpu.render_pipeline(vs::ENTRY, fs::ENTRY).build()?,
            rim: gpu.storage_zeroed(WEDGES as usize)?,
            gpu,
        })
    }

    fn compute(&mut self, encoder: &mut wgpu::CommandEncoder, shape: &Shape) -> Result<(), Error> {
        let bindings = outline::Bindings {
            shape,
            rim: &mut self.rim,
        };
        self.gpu.record(encoder, |commands| {
            commands.run(&self.outline, bindings, WEDGES)
        })
    }

    fn draw(&self, pass: &mut wgpu::RenderPass<'_>, shape: &Shape) -> Result<(), Error> {
        let (vertex, fragment) = (vs::Bindings { rim: &self.rim }, fs::Bindings { shape });
        self.fill
            .record(pass, &self.formats, vertex, fragment, 3 * WEDGES)
    }
}

/// The app, and what it hands to egui to be painted.
#[derive(Clone)]
struct App {
    shape: Shape,
    /// egui's callbacks cannot fail, so an error waits here to be shown.
    error: Arc<Mutex<Option<Error>>>,
}

impl App {
    fn note(&self, outcome: Option<Result<(), Error>>) {
        if let (Some(Err(error)), Ok(mut noted)) = (outcome, self.error.lock()) {
            *noted = Some(error);
        }
    }
}

impl egui_wgpu::CallbackTrait for App {
    fn prepare(
        &self,
        _: &wgpu::Device,
        _: &wgpu::Queue,
        _: &ScreenDescriptor,
        encoder: &mut wgpu::CommandEncoder,
        resources: &mut CallbackResources,
    ) -> Vec<wgpu::CommandBuffer> {
        self.note(
            resources
                .get_mut::<Painter>()
                .map(|painter| painter.compute(encoder, &self.shape)),
        );
        Vec::new()
    }

    fn paint(
        &self,
        _: egui::PaintCallbackInfo,
        pass: &mut wgpu::RenderPass<'static>,
        resources: &CallbackResources,
    ) {
        self.note(
            resources
                .get::<Painter>()
                .map(|painter| painter.draw(pass, &self.shape)),
        );
    }
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        Panel::top("sliders").show(ui, |ui| {
            ui.add(Slider::new(&mut self.shape.size, 0.1..=1.0).text("Size"));
            ui.add(Slider::new(&mut self.shape.warmth, 0.0..=1.0).text("Warmth"));
            ui.add(Slider::new(&mut self.shape.petals, 0..=12).text("Petals"));
            if let Ok(Some(error)) = self.error.lock().as_deref() {
                ui.colored_label(egui::Color32::RED, error.to_string());
            }
        });
        CentralPanel::default().show(ui, |ui| {
            let room = ui.max_rect();
            let square = egui::Rect::from_center_size(
                room.center(),
                egui::Vec2::splat(room.size().min_elem()),
            );
            ui.painter().add(egui_wgpu::Callback::new_paint_callback(
                square,
                self.clone(),
            ));
        });
    }
}

fn main() -> eframe::Result {
    let options = eframe::NativeOptions {
        viewport: egui::ViewportBuilder::default().with_inner_size([400.0, 470.0]),
        ..Default::default()
    };
    let open = |context: &eframe::CreationContext<'_>| {
        let egui = context
            .wgpu_render_state
            .as_ref()
            .ok_or("egui has no wgpu device")?;
        egui.renderer
            .write()
            .callback_resources
            .insert(Painter::new(egui)?);
        let shape = Shape {
            size: 0.4,
            petals: 8,
            warmth: 0.0,
        };
        Ok(Box::new(App {
            shape,
            error: Arc::default(),
        }) as _)
    };
    eframe::run_native("Ferroshade in egui", options, Box::new(open))
}
