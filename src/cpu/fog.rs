//! Fog. A factor of 1 is clear. `parameters` is the end, one over the length, and the density.

use glam::{Vec3, Vec4};

use super::combiners::saturate1;
use crate::types::FogMode;

pub(super) fn fog_factor(mode: FogMode, distance: f32, parameters: Vec3) -> f32 {
    let thickness = parameters.z * distance;
    saturate1(match mode {
        FogMode::None => 1.0,
        FogMode::Linear => (parameters.x - distance) * parameters.y,
        FogMode::Exp => (-thickness).exp(),
        FogMode::Exp2 => (-thickness * thickness).exp(),
    })
}

pub(super) fn apply_fog(color: Vec4, fog_color: Vec4, factor: f32) -> Vec4 {
    fog_color.lerp(color, saturate1(factor)).with_w(color.w)
}
