//! The camera that host and guest share.

use fixfn::glam::{Mat4, Vec3, camera::lh};

const FIELD_OF_VIEW: f32 = 0.7;
const NEAR: f32 = 0.5;
const FAR: f32 = 100.0;

pub struct Camera {
    pub eye: Vec3,
    aspect: f32,
}

impl Camera {
    /// It circles the scene as the seconds pass.
    pub fn new([width, height]: [u32; 2], time: f32) -> Self {
        let (sin, cos) = (0.25 * time).sin_cos();
        Self { eye: Vec3::new(8.0 * sin, 3.6, -8.0 * cos), aspect: width as f32 / height as f32 }
    }

    pub fn view(&self) -> Mat4 {
        lh::view::look_at_mat4(self.eye, Vec3::Y * 1.3, Vec3::Y)
    }

    /// Direct3D's projection: depth is 0 at the near plane.
    pub fn projection(&self) -> Mat4 {
        lh::proj::directx::perspective(FIELD_OF_VIEW, self.aspect, NEAR, FAR)
    }

    /// The host's projection, whose depth is 1 minus Direct3D's.
    pub fn reversed_projection(&self) -> Mat4 {
        lh::proj::directx::perspective(FIELD_OF_VIEW, self.aspect, FAR, NEAR)
    }
}
