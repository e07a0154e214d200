//! From model space to pixels. After that a position is (x·w, y·w, z, w), with x and y in pixels.

use glam::{Mat4, Vec2, Vec3, Vec4, Vec4Swizzles};

/// A vertex in camera space.
#[derive(Clone, Copy, Default)]
pub(super) struct Camera {
    pub position: Vec4,
    pub normal: Vec3,
}

/// The direction in which the eye sees a vertex.
pub(super) fn eye_direction(position: Vec3, local_viewer: bool) -> Vec3 {
    if local_viewer { position.normalize_or_zero() } else { Vec3::Z }
}

/// Mixes `count + 1` matrices; the last takes the weight that the others leave.
pub(super) fn blend_vertex(
    position: Vec4,
    normal: Vec3,
    weights: Vec3,
    indices: Vec4,
    count: usize,
    matrices: &[Mat4],
) -> Camera {
    let (mut camera, mut remaining) = (Camera::default(), 1.0);
    for i in 0..=count {
        let weight = if i == count { remaining } else { weights[i] };
        let matrix =
            matrices[((indices[i].clamp(0.0, 255.0) + 0.5) as usize).min(matrices.len() - 1)];
        camera.position += weight * (matrix * position);
        camera.normal += weight * (matrix * normal.extend(0.0)).xyz();
        remaining -= weight;
    }
    camera
}

pub(super) fn to_pixels(clip: Vec4, viewport: Vec4) -> Vec4 {
    (clip.xy() * viewport.xy() + clip.w * viewport.zw()).extend(clip.z).extend(clip.w)
}

/// An XYZRHW position. A reciprocal of 0 counts as 1.
pub(super) fn from_pretransformed(position: Vec4) -> Vec4 {
    let w = if position.w == 0.0 { 1.0 } else { 1.0 / position.w.abs() };
    (position.xyz() * w).extend(w)
}

/// Moves a position to where neither the near nor the far plane cuts it.
pub(super) fn skip_depth_clip(position: Vec4) -> Vec4 {
    position.with_z(0.5 * position.w)
}

/// What fog and depth bias need: the fog factor, the final depth times w, w, and no slope yet.
pub(super) fn depth_varying(fog: f32, position: Vec4, depth_range: Vec2) -> Vec4 {
    let depth = position.z * (depth_range.y - depth_range.x) + position.w * depth_range.x;
    Vec4::new(fog, depth, position.w, -1.0)
}
