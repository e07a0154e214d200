//! The Direct3D side: a lit ring. It knows nothing of wgpu.

use std::f32::consts::TAU;

use fixfn::glam::{Mat4, Vec3};
use fixfn::{Color, Context, Frame, Fvf, Light, Material, PrimitiveType, RenderState, Transform};

use crate::camera::Camera;

pub const RADIUS: f32 = 1.7;

pub struct Guest {
    context: Context,
    triangles: u32,
}

pub fn placement(time: f32) -> Mat4 {
    Mat4::from_translation(Vec3::Y * 1.5) * Mat4::from_rotation_z(0.45 * time.sin())
}

/// Positions and normals, as a triangle list.
fn ring() -> Vec<[Vec3; 2]> {
    let (segments, sides) = (96, 32);
    let vertex = |segment: u32, side: u32| {
        let (sin, cos) = (TAU * segment as f32 / segments as f32).sin_cos();
        let outward = Vec3::new(sin, 0.0, -cos);
        let (down, out) = (TAU * side as f32 / sides as f32).sin_cos();
        let normal = outward * out - Vec3::Y * down;
        [outward * RADIUS + normal * 0.24, normal]
    };
    let corners = [(0, 0), (1, 0), (0, 1), (1, 0), (1, 1), (0, 1)];
    let quad = |segment: u32, side: u32| corners.map(|(du, dv)| vertex(segment + du, side + dv));
    (0..segments).flat_map(|segment| (0..sides).flat_map(move |side| quad(segment, side))).collect()
}

impl Guest {
    pub fn new() -> fixfn::Result<Self> {
        let mut context = Context::new(1, 1)?;
        let ring = ring();
        let vertices = context.create_vertex_buffer_with(&ring)?;
        let fvf = Fvf::XYZ | Fvf::NORMAL;
        context.set_fvf(fvf)?;
        context.set_stream_source(0, Some(&vertices), 0, fvf.stride()?)?;

        let sun = Light { direction: [0.5, -0.8, 0.4], specular: [1.0; 4], ..Light::default() };
        context.set_light(0, &sun)?;
        context.enable_light(0, true)?;
        context.set_render_state(RenderState::AMBIENT, Color::rgb(90, 70, 70));
        context.set_render_state(RenderState::SPECULAR_ENABLE, true);
        let gold = [0.95, 0.6, 0.15, 1.0];
        context.set_material(&Material {
            diffuse: gold,
            ambient: gold,
            specular: [0.7; 4],
            power: 30.0,
            ..Material::default()
        });
        Ok(Self { context, triangles: ring.len() as u32 / 3 })
    }

    /// The frame clears nothing: colour and depth are the host's.
    pub fn frame(
        &mut self,
        [width, height]: [u32; 2],
        camera: &Camera,
        time: f32,
    ) -> fixfn::Result<Frame> {
        let context = &mut self.context;
        context.resize(width, height)?;
        context.set_transform(Transform::WORLD, placement(time))?;
        context.set_transform(Transform::VIEW, camera.view())?;
        context.set_transform(Transform::PROJECTION, camera.projection())?;
        context.draw_primitive(PrimitiveType::TriangleList, 0, self.triangles)?;
        Ok(context.finish_frame())
    }
}
