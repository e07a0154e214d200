//! Generated coordinates. Positions and normals are in camera space.

use glam::{Vec2, Vec3, Vec4};

use super::transform::Camera;

/// A normal of any length enters as it is.
fn reflection_vector(eye: Vec3, normal: Vec3) -> Vec3 {
    eye - 2.0 * eye.dot(normal) * normal
}

/// Direct3D subtracts 1 from z where OpenGL adds it, and does not flip v.
fn sphere_map(reflection: Vec3) -> Vec3 {
    let m = 2.0 * (reflection - Vec3::Z).length();
    (if m == 0.0 { Vec2::ZERO } else { reflection.truncate() / m } + 0.5).extend(0.0)
}

pub(super) fn texgen_normal(camera: Camera) -> Vec4 {
    camera.normal.extend(0.0)
}

pub(super) fn texgen_position(camera: Camera) -> Vec4 {
    camera.position
}

pub(super) fn texgen_reflection(camera: Camera, eye: Vec3) -> Vec4 {
    reflection_vector(eye, camera.normal).extend(0.0)
}

pub(super) fn texgen_sphere_map(camera: Camera, eye: Vec3) -> Vec4 {
    sphere_map(reflection_vector(eye, camera.normal)).extend(0.0)
}
