//! The numbers that a draw works with, derived from the state once and not at each vertex.

use glam::{Mat3A, Mat4, Vec2, Vec3, Vec4};

use super::Shape;
use crate::base::limits::{ACTIVE_LIGHTS, CLIP_PLANES, MAX_POINT_SIZE};
use crate::resource::{TextureSnapshot, color_key_bounds};
use crate::state::{RenderState, SamplerState, StageState, State};
use crate::types::Light;

fn or_zero(number: f32) -> f32 {
    if number.is_nan() { 0.0 } else { number }
}

/// A singular matrix counts as the identity.
#[inline]
fn inverse_or_identity(matrix: Mat4) -> Mat4 {
    matrix.try_inverse().filter(Mat4::is_finite).unwrap_or(Mat4::IDENTITY)
}

#[inline]
pub(crate) fn world_view(state: &State) -> Mat4 {
    state.view * state.worlds[0]
}

/// The whole 4x4 matrix is inverted, not just its upper 3x3.
#[inline]
pub(crate) fn normal_matrix(world_view: Mat4) -> Mat3A {
    // For an affine matrix the two agree, and the smaller inverse is quicker.
    if world_view.row(3) == Vec4::W
        && world_view.w_axis.is_finite()
        && let Some(inverse) = Mat3A::from_mat4(world_view).try_inverse().filter(Mat3A::is_finite)
    {
        return inverse.transpose();
    }
    Mat3A::from_mat4(inverse_or_identity(world_view).transpose())
}

/// World matrices times the view, and one more for every index that was never set.
pub(crate) fn blend_matrices(state: &State) -> impl Iterator<Item = Mat4> {
    state.worlds.iter().map(|world| state.view * *world).chain([state.view])
}

/// A light in camera space, laid out as `Light` in `lighting.wgsl`.
#[derive(Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct CameraLight {
    pub diffuse: Vec4,
    pub specular: Vec4,
    pub ambient: Vec4,
    pub position: Vec3,
    pub range: f32,
    pub direction: Vec3,
    pub falloff: f32,
    pub attenuation: Vec3,
    pub kind: u32,
    pub cos_theta: f32,
    pub cos_phi: f32,
    padding: [f32; 2],
}

/// Sorted by type, so that the order in which they were enabled is in no key.
pub(super) fn sorted_lights(state: &State) -> [Option<&Light>; ACTIVE_LIGHTS] {
    let mut active = state.active_lights();
    let mut lights = std::array::from_fn(|_| active.next());
    lights
        .sort_by_key(|light: &Option<&Light>| light.map_or(u32::MAX, |light| light.kind.number()));
    lights
}

/// One of the lights that shine, in the order of the key's types.
pub(crate) fn camera_light(state: &State, index: usize) -> Option<CameraLight> {
    sorted_lights(state)[index].map(|light| CameraLight {
        diffuse: light.diffuse.into(),
        specular: light.specular.into(),
        ambient: light.ambient.into(),
        position: (state.view * Vec3::from(light.position).extend(1.0)).truncate(),
        range: light.range,
        direction: (state.view * Vec3::from(light.direction).extend(0.0))
            .truncate()
            .normalize_or_zero(),
        falloff: light.falloff,
        attenuation: light.attenuation.into(),
        kind: light.kind.number(),
        cos_theta: (light.theta / 2.0).cos(),
        cos_phi: (light.phi / 2.0).cos(),
        padding: [0.0; 2],
    })
}

pub(super) fn clip_plane_indices(state: &State) -> impl Iterator<Item = usize> {
    let enabled = state.get(RenderState::CLIP_PLANE_ENABLE);
    (0..CLIP_PLANES).filter(move |index| enabled & 1 << index != 0)
}

/// The enabled planes in camera space, and then planes that keep everything.
pub(crate) fn camera_clip_planes(state: &State) -> [Vec4; 8] {
    let mut planes = [Vec4::ZERO; 8];
    for (plane, index) in planes.iter_mut().zip(clip_plane_indices(state)) {
        *plane = inverse_or_identity(state.view).transpose() * state.clip_planes[index];
    }
    planes
}

/// The scale in x and y, and the offset, from clip space to pixels.
pub(crate) fn viewport_mapping(state: &State) -> Vec4 {
    let viewport = &state.viewport;
    let half = Vec2::new(viewport.width as f32, viewport.height as f32) / 2.0;
    Vec4::new(half.x, -half.y, viewport.x as f32 + half.x, viewport.y as f32 + half.y)
}

/// The depths of the near and far planes, in order and within 0 to 1.
pub(crate) fn depth_range(state: &State, pretransformed: bool) -> Vec2 {
    if pretransformed {
        return Vec2::new(0.0, 1.0);
    }
    let [near, far] =
        [state.viewport.min_z, state.viewport.max_z].map(|depth| or_zero(depth).clamp(0.0, 1.0));
    Vec2::new(near, if far > near { far } else { (near + 0.001).min(1.0) })
}

/// The constant bias and the slope's scale.
pub(crate) fn depth_bias(state: &State, shape: Shape) -> Vec2 {
    let read = |bias| {
        if shape.takes_depth_bias() { or_zero(state.get(bias)).clamp(-1e30, 1e30) } else { 0.0 }
    };
    Vec2::new(read(RenderState::DEPTH_BIAS), read(RenderState::SLOPE_SCALE_DEPTH_BIAS))
}

/// The constant bias of a triangle, as a share of the range of depths that it can have.
pub(crate) fn relative_bias(state: &State, pretransformed: bool) -> f32 {
    let range = depth_range(state, pretransformed);
    depth_bias(state, Shape::Triangles).x / (range.y - range.x).max(1e-6)
}

/// The end, one over the length, and the density.
///
/// Where start equals end, vertex fog is total at every distance and table fog is a step.
pub(crate) fn fog_parameters(state: &State, per_pixel: bool) -> Vec3 {
    let (start, end) = (state.get(RenderState::FOG_START), state.get(RenderState::FOG_END));
    let scale = match (start == end, per_pixel) {
        (true, true) => 1e30,
        (true, false) => 0.0,
        (false, _) => 1.0 / (end - start),
    };
    Vec3::new(end, scale, state.get(RenderState::FOG_DENSITY))
}

/// The size of a point whose vertex gives none, the smallest size and the largest.
pub(crate) fn point_sizes(state: &State) -> Vec3 {
    let bound = |size| or_zero(state.get(size)).clamp(0.0, MAX_POINT_SIZE);
    Vec3::new(
        state.get(RenderState::POINT_SIZE),
        bound(RenderState::POINT_SIZE_MIN),
        bound(RenderState::POINT_SIZE_MAX),
    )
}

/// The three terms of point scaling, and the viewport's height.
pub(crate) fn point_scale(state: &State) -> Vec4 {
    let terms =
        [RenderState::POINT_SCALE_A, RenderState::POINT_SCALE_B, RenderState::POINT_SCALE_C];
    Vec3::from(terms.map(|term| state.get(term))).extend(state.viewport.height as f32)
}

/// The bump matrix that moves a stage's coordinates, which is the stage before's: 00, 01, 10, 11.
pub(crate) fn bump_matrix(state: &State, stage: usize) -> Vec4 {
    use StageState as S;
    let elements = [S::BUMP_ENV_MAT00, S::BUMP_ENV_MAT01, S::BUMP_ENV_MAT10, S::BUMP_ENV_MAT11];
    elements.map(|element| state.stage(stage.saturating_sub(1), element)).into()
}

/// The scale and offset of the luminance that dims a stage's texel, likewise.
pub(crate) fn bump_luminance(state: &State, stage: usize) -> Vec2 {
    [StageState::BUMP_ENV_L_SCALE, StageState::BUMP_ENV_L_OFFSET]
        .map(|term| state.stage(stage.saturating_sub(1), term))
        .into()
}

/// Within what WebGPU allows.
pub(crate) fn lod_bias(state: &State, stage: usize) -> f32 {
    or_zero(state.sampler(stage, SamplerState::MIP_MAP_LOD_BIAS)).clamp(-16.0, 15.99)
}

/// A stage's colour key, laid out as `ColorKey` in `color_key.wgsl`.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct KeyBounds {
    /// The lowest and the highest texel that it matches.
    pub low: Vec4,
    pub high: Vec4,
    /// 1 for [`KeyAction::Zero`].
    pub zeroes: f32,
    padding: [f32; 3],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum KeyAction {
    None,
    Discard,
    Zero,
}

impl KeyAction {
    pub fn new(state: &State, bound: &TextureSnapshot) -> Self {
        match bound.contents.color_key {
            Some(_) if state.get(RenderState::COLOR_KEY_ENABLE) => Self::Discard,
            Some(_) if state.get(RenderState::COLOR_KEY_BLEND_ENABLE) => Self::Zero,
            _ => Self::None,
        }
    }
}

/// Where no key is in force, it matches nothing.
pub(crate) fn key_bounds(state: &State, stage: usize) -> KeyBounds {
    let mut bounds = KeyBounds { low: Vec4::ONE, ..bytemuck::Zeroable::zeroed() };
    if let Some(bound) = &state.textures[stage]
        && let Some(key) = bound.contents.color_key
        && let action @ (KeyAction::Discard | KeyAction::Zero) = KeyAction::new(state, bound)
    {
        let palette = bound.palette(state.palette.as_ref());
        [bounds.low, bounds.high] =
            color_key_bounds(bound.descriptor().format, key, palette.as_ref());
        bounds.zeroes = (action == KeyAction::Zero).into();
    }
    bounds
}

pub(crate) fn alpha_reference(state: &State) -> f32 {
    f32::from(state.get(RenderState::ALPHA_REF) as u8)
}
