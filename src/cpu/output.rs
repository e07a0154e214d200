//! The last steps of a pixel: depth bias and the alpha test.

use glam::{Vec2, Vec4};

use crate::types::Compare;

pub(super) fn pixel_depth(depth: Vec4) -> f32 {
    depth.y / depth.z
}

/// The larger change of depth over one pixel of a quad, along x or y.
pub(super) fn pixel_slope(z: [f32; 4]) -> f32 {
    (z[1] - z[0]).abs().max((z[2] - z[0]).abs())
}

/// `bias` is the constant and the slope's scale.
pub(super) fn depth_offset(slope: f32, bias: Vec2) -> f32 {
    bias.x + bias.y * slope
}

pub(super) fn biased_depth(z: f32, offset: f32, range: Vec2) -> f32 {
    (z + offset).max(range.x).min(range.y)
}

pub(super) fn is_clipped(distances: Vec4) -> bool {
    distances.cmplt(Vec4::ZERO).any()
}

/// It compares whole numbers.
pub(super) fn passes_alpha_test(mode: Compare, color: Vec4, reference: f32) -> bool {
    compare(mode, f32::from((color.w * 255.0 + 0.5) as u8), reference)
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
