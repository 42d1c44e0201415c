use ferroshade::prelude::shader;

#[shader]
pub mod lighting {
    use ferroshade::prelude::*;

    pub const SKY: Vec3f = vec3(0.52, 0.62, 0.78);
    pub const SUN: Vec3f = vec3(-0.62, 0.64, 0.454);

    pub struct Camera {
        pub view_projection: Mat4x4f,
        pub eye: Vec3f,
    }

    #[bind_group]
    pub struct Scene<'a> {
        #[uniform]
        pub camera: &'a Camera,
        #[uniform]
        pub sun_projection: &'a Mat4x4f,
        pub albedo: &'a Texture2d<f32>,
        pub sampler: &'a Sampler,
        pub shadow_map: &'a TextureDepth2d,
        pub shadow_sampler: &'a SamplerComparison,
    }

    pub struct Vertex {
        pub position: Vec3f,
        pub normal: Vec3f,
        pub uv: Vec2f,
    }

    pub struct Instance {
        pub model: Mat4x4f,
        #[format(unorm8x4)]
        pub tint: Vec4f,
        /// How many times the texture fits across a face.
        pub repeats: f32,
    }

    pub struct Varyings {
        #[builtin(position)]
        clip: Vec4f,
        world: Vec3f,
        normal: Vec3f,
        uv: Vec2f,
        tint: Vec3f,
    }

    /// The scene as the sun sees it. It has no fragment shader, since only the depth is kept.
    #[vertex]
    pub fn cast(
        #[uniform] sun_projection: &Mat4x4f,
        #[vertex_buffer] vertex: Vertex,
        #[instance_buffer] instance: Instance,
    ) -> Vec4f {
        sun_projection * instance.model * vertex.position.extend(1.0)
    }

    #[vertex]
    pub fn vs(
        #[group(0)] scene: &Scene,
        #[vertex_buffer] vertex: Vertex,
        #[instance_buffer] instance: Instance,
    ) -> Varyings {
        let world = instance.model.transform_point3(vertex.position);
        Varyings {
            clip: scene.camera.view_projection * world.extend(1.0),
            world,
            normal: instance.model.transform_vector3(vertex.normal),
            uv: vertex.uv * instance.repeats,
            tint: instance.tint.rgb(),
        }
    }

    impl Scene<'_> {
        /// How much of the sun reaches a point: the mean of nine comparisons, for a soft edge.
        fn sunshine(&self, point: Vec3f) -> f32 {
            let seen = self.sun_projection.project_point3(point);
            if seen.abs().max_element() > 0.99 {
                return 1.0;
            }
            let uv = seen.xy() * vec2(0.5, -0.5) + 0.5;
            let texel = self.shadow_map.dimensions().as_vec2().recip();
            let steps = (0..9).map(|i| vec2(i % 3 - 1, i / 3 - 1).as_vec2() * texel);
            let lit = |step| {
                self.shadow_map
                    .sample_compare_level(self.shadow_sampler, uv + step, seen.z)
            };
            steps.map(lit).sum::<f32>() / 9.0
        }
    }

    #[fragment]
    pub fn fs(#[group(0)] scene: &Scene, surface: Varyings) -> Vec4f {
        let albedo = scene.albedo.sample(scene.sampler, surface.uv).rgb() * surface.tint;
        let normal = surface.normal.normalize();
        let (to_eye, distance) = (scene.camera.eye - surface.world).normalize_and_length();
        let sun = vec3(1.0, 0.86, 0.68)
            * normal.dot(SUN).max(0.0)
            * scene.sunshine(surface.world + 0.02 * normal);
        let ambient = vec3(0.3, 0.26, 0.22).lerp(0.55 * SKY, 0.5 + 0.5 * normal.y);
        let highlight = 0.4 * normal.dot((to_eye + SUN).normalize()).max(0.0).powi(32);
        let colour = albedo * (ambient + 1.15 * sun) + highlight * sun;
        colour
            .lerp(SKY, smoothstep(14.0, 46.0, distance))
            .extend(1.0)
    }
}
