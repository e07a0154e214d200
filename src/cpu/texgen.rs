//! Generated coordinates. Positions and normals are in camera space.

use glam::{Vec2, Vec3};

/// A normal of any length enters as it is.
pub(super) fn reflection_vector(eye: Vec3, normal: Vec3) -> Vec3 {
    eye - 2.0 * eye.dot(normal) * normal
}

/// Direct3D subtracts 1 from z where OpenGL adds it, and does not flip v.
pub(super) fn sphere_map(reflection: Vec3) -> Vec3 {
    let m = 2.0 * (reflection - Vec3::Z).length();
    (if m == 0.0 { Vec2::ZERO } else { reflection.truncate() / m } + 0.5).extend(0.0)
}
