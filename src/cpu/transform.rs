//! From model space to pixels. After that a position is (x·w, y·w, z, w), with x and y in pixels.

use glam::{Mat3A, Mat4, Vec2, Vec3, Vec4, Vec4Swizzles};

/// A vertex in camera space.
#[derive(Clone, Copy, Default)]
pub(super) struct Camera {
    pub position: Vec4,
    pub normal: Vec3,
}

/// The direction in which the eye sees a vertex.
pub(super) fn eye_direction(position: Vec4, local_viewer: bool) -> Vec3 {
    if local_viewer { position.xyz().normalize_or_zero() } else { Vec3::Z }
}

pub(super) fn tween(first: Vec3, second: Vec3, factor: f32) -> Vec3 {
    first.lerp(second, factor)
}

pub(super) fn rigid_position(position: Vec3, world_view: Mat4) -> Vec4 {
    world_view * position.extend(1.0)
}

pub(super) fn rigid_normal(normal: Vec3, normal_matrix: Mat3A) -> Vec3 {
    normal_matrix * normal
}

/// Those that the vertex names, scaled back to whole numbers, or else the first four.
pub(super) fn matrix_indices(stored: Vec4, scale: f32, is_indexed: bool) -> Vec4 {
    if is_indexed { stored * scale } else { Vec4::new(0.0, 1.0, 2.0, 3.0) }
}

/// Mixes `count + 1` matrices; the last takes the weight that the others leave.
pub(super) fn blend_vertex(
    position: Vec3,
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
        camera.position += weight * (matrix * position.extend(1.0));
        camera.normal += weight * (matrix * normal.extend(0.0)).xyz();
        remaining -= weight;
    }
    camera
}

pub(super) fn to_pixels(position: Vec4, projection: Mat4, viewport: Vec4) -> Vec4 {
    let clip = projection * position;
    (clip.xy() * viewport.xy() + clip.w * viewport.zw()).extend(clip.z).extend(clip.w)
}

/// How far inside each of four planes a camera-space position lies.
pub(super) fn clip_distances(position: Vec4, planes: &[Vec4]) -> Vec4 {
    Vec4::from_array(std::array::from_fn(|index| planes[index].dot(position)))
}

/// An XYZRHW position. Its w is 1, so that neither coverage nor depth can depend on rhw; the
/// varyings get their perspective from [`weighted`].
pub(super) fn from_pretransformed(position: Vec4) -> Vec4 {
    position.with_w(1.0)
}

/// Games leave junk in rhw. 0 and NaN count as 1, and any other size is held within 2^-31 to 2^31.
pub(super) fn usable_rhw(position: Vec4) -> f32 {
    const LARGEST: f32 = (1u32 << 31) as f32;
    if position.w.abs() > 0.0 { position.w.abs().clamp(1.0 / LARGEST, LARGEST) } else { 1.0 }
}

pub(super) fn clamp_depth(position: Vec4) -> Vec4 {
    position.with_z(super::combiners::saturate1(position.z))
}

/// Moves a position to where neither the near nor the far plane cuts it.
pub(super) fn skip_depth_clip(position: Vec4) -> Vec4 {
    position.with_z(0.5 * position.w)
}

/// What fog and depth bias need: the fog factor, the final depth times w, w, and no slope yet.
/// `rhw` is 1 unless the vertex is pre-transformed.
pub(super) fn depth_varying(fog: f32, position: Vec4, rhw: f32, depth_range: Vec2) -> Vec4 {
    let depth = position.z * (depth_range.y - depth_range.x) + position.w * depth_range.x;
    Vec4::new(fog, depth / rhw, position.w / rhw, 0.0)
}

/// A varying of a pre-transformed vertex, ready to be interpolated on the screen.
pub(super) fn weighted(varying: Vec4, rhw: f32) -> Vec4 {
    varying * rhw
}

/// The same at a pixel, where `rhw` has been interpolated too.
pub(super) fn unweighted(varying: Vec4, rhw: f32) -> Vec4 {
    varying / rhw
}
