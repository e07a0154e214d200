//! A camera that orbits a point.

use fixfn::glam::{Mat4, Quat, Vec2, Vec3, camera::lh};

#[derive(Clone, Copy)]
pub struct Camera {
    pub target: Vec3,
    pub distance: f32,
    pub yaw: f32,
    pub pitch: f32,
    /// The lowest and highest pitch, which keep it above the floor.
    pub pitch_limits: [f32; 2],
    pub field_of_view: f32,
}

impl Camera {
    pub const fn new(target: Vec3, distance: f32, yaw: f32, pitch: f32) -> Self {
        Self { target, distance, yaw, pitch, pitch_limits: [-0.05, 1.3], field_of_view: 0.7 }
    }

    /// Turns it by a movement of the mouse, in pixels.
    pub fn orbit(&mut self, movement: Vec2) {
        let [lowest, highest] = self.pitch_limits;
        self.yaw += 0.006 * movement.x;
        self.pitch = (self.pitch + 0.006 * movement.y).clamp(lowest, highest);
    }

    pub fn eye(&self) -> Vec3 {
        let forward = Quat::from_rotation_y(self.yaw) * Quat::from_rotation_x(self.pitch) * Vec3::Z;
        self.target - forward * self.distance
    }

    pub fn view(&self) -> Mat4 {
        lh::view::look_at_mat4(self.eye(), self.target, Vec3::Y)
    }

    pub fn projection(&self, aspect: f32) -> Mat4 {
        lh::proj::directx::perspective(self.field_of_view, aspect, 0.25, 400.0)
    }
}
