//! The last steps of a pixel: depth bias and the alpha test.

use glam::{Vec2, Vec4};

use crate::types::Compare;

pub(super) fn pixel_depth(depth: Vec4) -> f32 {
    depth.y / depth.z
}

/// `bias` is the constant and the slope's scale. An edge brings the slope of its triangle along.
pub(super) fn depth_offset(depth: &[Vec4; 4], bias: Vec2) -> f32 {
    let z = depth.map(pixel_depth);
    let slope =
        if depth[0].w >= 0.0 { depth[0].w } else { (z[1] - z[0]).abs().max((z[2] - z[0]).abs()) };
    bias.x + bias.y * slope
}

pub(super) fn biased_depth(z: f32, offset: f32, range: Vec2) -> f32 {
    (z + offset).max(range.x).min(range.y)
}

/// The alpha test compares whole numbers.
pub(super) fn alpha_byte(color: Vec4) -> f32 {
    f32::from((color.w * 255.0 + 0.5) as u8)
}

#[inline]
pub(super) fn compare<T: PartialOrd>(mode: Compare, incoming: T, stored: T) -> bool {
    match mode {
        Compare::Never => false,
        Compare::Less => incoming < stored,
        Compare::Equal => incoming == stored,
        Compare::LessEqual => incoming <= stored,
        Compare::Greater => incoming > stored,
        Compare::NotEqual => incoming != stored,
        Compare::GreaterEqual => incoming >= stored,
        Compare::Always => true,
    }
}
