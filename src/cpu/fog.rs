//! Fog. A factor of 1 is clear. `parameters` is the end, one over the length, and the density.

use glam::{Vec3, Vec4};

use super::combiners::saturate1;
use super::output::pixel_depth;
use super::transform::Camera;
use crate::types::FogMode;

pub(super) fn fog_depth(camera: Camera) -> f32 {
    camera.position.z.abs()
}

pub(super) fn fog_range(camera: Camera) -> f32 {
    camera.position.truncate().length()
}

/// The distances of table fog. `depth` is the varying that `depth_varying` makes.
pub(super) fn table_depth(depth: Vec4, bias: f32) -> f32 {
    pixel_depth(depth) + bias
}

pub(super) fn table_w(depth: Vec4) -> f32 {
    depth.z
}

pub(super) fn fog_from_specular(specular: Vec4) -> f32 {
    saturate1(specular.w)
}

fn fog_linear(distance: f32, parameters: Vec3) -> f32 {
    saturate1((parameters.x - distance) * parameters.y)
}

fn fog_exp(distance: f32, parameters: Vec3) -> f32 {
    saturate1((-parameters.z * distance).exp())
}

fn fog_exp2(distance: f32, parameters: Vec3) -> f32 {
    let thickness = parameters.z * distance;
    saturate1((-thickness * thickness).exp())
}

pub(super) fn fog_factor(mode: FogMode, distance: f32, parameters: Vec3) -> f32 {
    match mode {
        FogMode::None => 1.0,
        FogMode::Linear => fog_linear(distance, parameters),
        FogMode::Exp => fog_exp(distance, parameters),
        FogMode::Exp2 => fog_exp2(distance, parameters),
    }
}

pub(super) fn apply_fog(color: Vec4, fog_color: Vec4, factor: f32) -> Vec4 {
    fog_color.lerp(color, saturate1(factor)).with_w(color.w)
}
