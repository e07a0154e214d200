//! A 3D world: small lit and fogged meshes from buffers, each with its own world matrix. Mesh,
//! material and texture change every 20.

use fixfn::glam::{EulerRot, Mat4, Quat, Vec3, Vec4, camera::lh, vec3};
use fixfn::wgpu::{self, BufferUsages};
use fixfn::{
    ClearFlags, Color, FogMode, Fvf, Light, LightType, Material, PrimitiveType, RenderState,
    Transform, bytemuck,
};

use crate::Outcome;
use crate::rig::{BACKGROUND, Rig, Rival, TEXTURES, textured_context, through_fixfn};

const RUN: usize = 20;

/// A dome of `side` by `side` vertices: position, normal and one set.
struct Mesh {
    vertices: Vec<[f32; 8]>,
    indices: Vec<u16>,
}

impl Mesh {
    fn new(side: u16) -> Self {
        let vertex = |at: u16| {
            let [u, v] = [at % side, at / side].map(|step| f32::from(step) / f32::from(side - 1));
            let (x, y) = (2.0 * u - 1.0, 1.0 - 2.0 * v);
            let normal = vec3(x, y, -2.0).normalize();
            [x, y, (x * x + y * y - 1.0) / 4.0, normal.x, normal.y, normal.z, u, v]
        };
        let cells = (0..side * (side - 1)).filter(|at| at % side < side - 1);
        Self {
            vertices: (0..side * side).map(vertex).collect(),
            indices: cells
                .flat_map(|at| [0, 1, side, 1, side + 1, side].map(|step| at + step))
                .collect(),
        }
    }
}

/// `Object` in `meshes.wgsl`.
#[derive(Clone, Copy, bytemuck::NoUninit)]
#[repr(C)]
struct Object {
    world_view: Mat4,
    normal_matrix: [Vec4; 3],
    color: Vec4,
}

pub struct Meshes {
    meshes: [Mesh; 4],
    worlds: Vec<Mat4>,
    view: Mat4,
    projection: Mat4,
}

fn color(run: usize) -> [f32; 4] {
    [0.5 + (run % 5) as f32 / 10.0, 0.8, 0.9 - (run % 3) as f32 / 5.0, 1.0]
}

impl Meshes {
    pub fn new(count: usize) -> Self {
        let mut random = fastrand::Rng::with_seed(2);
        let world = |_| {
            let [x, y, z, turn, tilt] = [(); 5].map(|()| random.f32() - 0.5);
            let rotation = Quat::from_euler(EulerRot::YZX, tilt, 6.0 * turn, 0.0);
            Mat4::from_scale_rotation_translation(
                Vec3::splat(0.05),
                rotation,
                vec3(5.0 * x, 5.0 * y, z),
            )
        };
        Self {
            meshes: [3, 4, 5, 6].map(Mesh::new),
            worlds: (0..count).map(world).collect(),
            view: Mat4::from_translation(4.5 * Vec3::Z),
            projection: lh::proj::directx::perspective(1.1, 1.0, 0.5, 10.0),
        }
    }

    pub fn through_fixfn(&self) -> Outcome<Rival<'_>> {
        let (mut context, textures) = textured_context()?;
        let mut buffers = Vec::new();
        for Mesh { vertices, indices } in &self.meshes {
            buffers.push((
                context.create_vertex_buffer_with(vertices)?,
                context.create_index_buffer_with(indices.as_slice())?,
                indices.len() as u32 / 3,
            ));
        }
        let lamp = Light {
            kind: LightType::Point,
            diffuse: [0.6; 4],
            position: [0.0, 0.0, -4.5],
            range: 20.0,
            attenuation: [0.6, 0.1, 0.04],
            ..Light::default()
        };
        for (index, light) in (0..).zip([Light { diffuse: [0.5; 4], ..Light::default() }, lamp]) {
            context.set_light(index, &light)?;
            context.enable_light(index, true)?;
        }
        context.set_render_state(RenderState::AMBIENT, Color::rgb(51, 51, 51));
        context.set_render_state(RenderState::NORMALIZE_NORMALS, true);
        context.set_render_state(RenderState::FOG_ENABLE, true);
        context.set_render_state(RenderState::FOG_VERTEX_MODE, FogMode::Linear);
        context.set_render_state(RenderState::FOG_START, 3.0);
        context.set_render_state(RenderState::FOG_END, 9.0);
        context.set_transform(Transform::VIEW, self.view)?;
        context.set_transform(Transform::PROJECTION, self.projection)?;
        Ok(through_fixfn(move || {
            context.clear(ClearFlags::all(), BACKGROUND, 1.0, 0)?;
            for (run, worlds) in self.worlds.chunks(RUN).enumerate() {
                let (vertices, indices, triangles) = &buffers[run % buffers.len()];
                context.set_fvf(Fvf::XYZ | Fvf::NORMAL | Fvf::TEX1)?;
                context.set_stream_source(0, Some(vertices), 0, 32)?;
                context.set_indices(Some(indices))?;
                let (diffuse, ambient) = (color(run), color(run));
                context.set_material(&Material { diffuse, ambient, ..Material::default() });
                context.set_texture(0, Some(&textures[run % TEXTURES]))?;
                for world in worlds {
                    context.set_transform(Transform::WORLD, *world)?;
                    context.draw_indexed_primitive(
                        PrimitiveType::TriangleList,
                        0,
                        0,
                        *triangles,
                    )?;
                }
            }
            Ok(context.finish_frame())
        }))
    }

    /// Constants are attributes of the instance. Each run is one instanced draw
    /// call, or else each mesh is a call.
    pub fn handwritten(&self, rig: &Rig, is_instanced: bool) -> Rival<'_> {
        let pipeline = rig.pipeline(
            include_str!("meshes.wgsl"),
            &[
                &wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32x3, 2 => Float32x2],
                &wgpu::vertex_attr_array![
                    3 => Float32x4, 4 => Float32x4, 5 => Float32x4, 6 => Float32x4,
                    7 => Float32x4, 8 => Float32x4, 9 => Float32x4, 10 => Float32x4,
                ],
            ],
            None,
        );
        let textures = rig.texture_groups(&pipeline);
        let buffers = self.meshes.each_ref().map(|Mesh { vertices, indices }| {
            (
                rig.buffer(bytemuck::cast_slice(vertices), BufferUsages::VERTEX),
                rig.buffer(bytemuck::cast_slice(indices), BufferUsages::INDEX),
                indices.len() as u32,
            )
        });
        let projection = rig.buffer(bytemuck::bytes_of(&self.projection), BufferUsages::UNIFORM);
        let per_instance =
            rig.buffer(&vec![0; self.worlds.len() * size_of::<Object>()], BufferUsages::VERTEX);
        let constants = rig.group(&pipeline, 1, [projection.as_entire_binding()]);
        let mut objects = Vec::new();
        Box::new(move |rig, encoder| {
            let mut pass = rig.begin_pass(encoder);
            pass.set_pipeline(&pipeline);
            pass.set_bind_group(1, &constants, &[]);
            pass.set_vertex_buffer(1, per_instance.slice(..));
            objects.clear();
            for (run, worlds) in self.worlds.chunks(RUN).enumerate() {
                let (vertices, indices, count) = &buffers[run % buffers.len()];
                pass.set_vertex_buffer(0, vertices.slice(..));
                pass.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint16);
                pass.set_bind_group(0, &textures[run % TEXTURES], &[]);
                let first = objects.len() as u32;
                objects.extend(worlds.iter().map(|world| {
                    let world_view = self.view * *world;
                    let inverse = world_view.inverse();
                    let normal_matrix = [inverse.row(0), inverse.row(1), inverse.row(2)];
                    Object { world_view, normal_matrix, color: color(run).into() }
                }));
                let instances = first..objects.len() as u32;
                if is_instanced {
                    pass.draw_indexed(0..*count, 0, instances);
                } else {
                    instances.for_each(|at| pass.draw_indexed(0..*count, 0, at..at + 1));
                }
            }
            rig.gpu.queue().write_buffer(&per_instance, 0, bytemuck::cast_slice(&objects));
            Ok(())
        })
    }
}
