//! The last steps of a pixel: bias, tests, blending, and clears.

use glam::{BVec4A, Vec2, Vec4};

use super::combiners::saturate1;
use super::pixel::Pixel;
use super::raster::Quad;
use super::trace::{Fate, PixelTrace};
use crate::frame::Clear;
use crate::normalize::{BlendEquation, DrawKey, OutputKey};
use crate::state::{RenderState, State};
use crate::types::{Blend, BlendOp, ClearFlags, Compare, Rect, StencilOp, from_unorm8, to_unorm8};

/// Depth has 24 bits.
const FARTHEST: u32 = (1 << 24) - 1;

#[derive(Clone, Copy)]
pub(super) struct DepthStencil {
    depth: u32,
    stencil: u8,
}

impl Default for DepthStencil {
    fn default() -> Self {
        Self { depth: FARTHEST, stencil: 0 }
    }
}

/// The target being drawn to, or a band of its rows.
pub(super) struct Surface<'a> {
    pub top: i32,
    pub width: u32,
    pub color: &'a mut [[u8; 4]],
    pub depth_stencil: &'a mut [DepthStencil],
}

impl Surface<'_> {
    fn index(&self, (x, y): (i32, i32)) -> usize {
        (y - self.top) as usize * self.width as usize + x as usize
    }

    pub fn rect(&self) -> Rect {
        let rows = self.color.len() as u32 / self.width;
        Rect::new(0, self.top, self.width as i32, self.top + rows as i32)
    }

    pub fn bands(&mut self, rows: i32) -> impl Iterator<Item = Surface<'_>> {
        let (width, pixels) = (self.width, rows as usize * self.width as usize);
        let bands = self.color.chunks_mut(pixels).zip(self.depth_stencil.chunks_mut(pixels));
        let tops = (self.top..).step_by(rows as usize);
        bands.zip(tops).map(move |((color, depth_stencil), top)| Surface {
            top,
            width,
            color,
            depth_stencil,
        })
    }
}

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

fn quantize_depth(depth: f32) -> u32 {
    (f64::from(saturate1(depth)) * f64::from(FARTHEST) + 0.5) as u32
}

fn stencil_op(op: StencilOp, stored: u8, reference: u8) -> u8 {
    match op {
        StencilOp::Keep => stored,
        StencilOp::Zero => 0,
        StencilOp::Replace => reference,
        StencilOp::IncrSat => stored.saturating_add(1),
        StencilOp::DecrSat => stored.saturating_sub(1),
        StencilOp::Invert => !stored,
        StencilOp::Incr => stored.wrapping_add(1),
        StencilOp::Decr => stored.wrapping_sub(1),
    }
}

#[inline]
fn blend(equation: BlendEquation, source: Vec4, destination: Vec4, constant: Vec4) -> Vec4 {
    let factor = |factor| match factor {
        Blend::Zero => Vec4::ZERO,
        Blend::One => Vec4::ONE,
        Blend::SrcColor => source,
        Blend::InvSrcColor => 1.0 - source,
        Blend::SrcAlpha | Blend::BothSrcAlpha => Vec4::splat(source.w),
        Blend::InvSrcAlpha | Blend::BothInvSrcAlpha => Vec4::splat(1.0 - source.w),
        Blend::DestAlpha => Vec4::splat(destination.w),
        Blend::InvDestAlpha => Vec4::splat(1.0 - destination.w),
        Blend::DestColor => destination,
        Blend::InvDestColor => 1.0 - destination,
        Blend::SrcAlphaSat => Vec4::splat(source.w.min(1.0 - destination.w)),
        Blend::BlendFactor => constant,
        Blend::InvBlendFactor => 1.0 - constant,
    };
    let (new, old) = (source * factor(equation.source), destination * factor(equation.destination));
    match equation.op {
        BlendOp::Add => new + old,
        BlendOp::Subtract => new - old,
        BlendOp::RevSubtract => old - new,
        BlendOp::Min => new.min(old),
        BlendOp::Max => new.max(old),
    }
}

/// The tests and blending of one draw.
pub(super) struct OutputStep {
    key: OutputKey,
    stencil_reference: u8,
    blend_constant: Vec4,
    written_channels: BVec4A,
}

impl OutputStep {
    pub fn new(state: &State, key: &DrawKey) -> Self {
        Self {
            key: key.output,
            stencil_reference: state.get(RenderState::STENCIL_REF) as u8,
            blend_constant: state.get(RenderState::BLEND_FACTOR).to_vec4(),
            written_channels: BVec4A::from_array(std::array::from_fn(|channel| {
                key.output.write_mask.bits() & 1 << channel != 0
            })),
        }
    }

    #[inline]
    pub fn write(
        &self,
        surface: &mut Surface,
        quad: &Quad,
        lane: usize,
        pixel: Pixel,
        trace: Option<&mut PixelTrace>,
    ) {
        let index = surface.index(quad.pixel(lane));
        let (before, old_color) = (surface.depth_stencil[index], from_unorm8(surface.color[index]));
        let fate = self.test(&mut surface.depth_stencil[index], pixel.depth, quad.clockwise);
        if fate.is_none() {
            let [color, alpha] = self.key.blend;
            let blended = blend(color, pixel.color, old_color, self.blend_constant);
            let alpha = if alpha == color {
                blended
            } else {
                blend(alpha, pixel.color, old_color, self.blend_constant)
            };
            surface.color[index] =
                to_unorm8(Vec4::select(self.written_channels, blended.with_w(alpha.w), old_color));
        }
        if let Some(trace) = trace {
            trace.fate = fate;
            trace.depths = [pixel.depth, before.depth as f32 / FARTHEST as f32];
            trace.stencil = [before.stencil, surface.depth_stencil[index].stencil];
            trace.target = [old_color, from_unorm8(surface.color[index])];
        }
    }

    /// Runs the stencil and depth tests with their writes, and says which failed.
    #[inline]
    fn test(&self, stored: &mut DepthStencil, depth: f32, clockwise: bool) -> Option<Fate> {
        let depth = quantize_depth(depth);
        let passes_depth =
            self.key.depth.is_none_or(|test| compare(test.compare, depth, stored.depth));
        let mut fate = (!passes_depth).then_some(Fate::FailedDepth);
        if let Some(test) = self.key.stencil {
            let face = if clockwise { test.clockwise } else { test.counter_clockwise };
            let op = if compare(
                face.compare,
                self.stencil_reference & test.read_mask,
                stored.stencil & test.read_mask,
            ) {
                if passes_depth { face.pass } else { face.depth_fail }
            } else {
                fate = Some(Fate::FailedStencil);
                face.fail
            };
            let result = stencil_op(op, stored.stencil, self.stencil_reference);
            stored.stencil = result & test.write_mask | stored.stencil & !test.write_mask;
        }
        if fate.is_none() && self.key.depth.is_some_and(|test| test.writes) {
            stored.depth = depth;
        }
        fate
    }
}

pub(super) fn clear(surface: &mut Surface, clear: &Clear) {
    let depth = quantize_depth(clear.depth);
    for y in clear.rect.top..clear.rect.bottom {
        let row = surface.index((clear.rect.left, y))..surface.index((clear.rect.right, y));
        if clear.flags.contains(ClearFlags::TARGET) {
            surface.color[row.clone()].fill(clear.color.to_rgba());
        }
        for stored in &mut surface.depth_stencil[row] {
            if clear.flags.contains(ClearFlags::ZBUFFER) {
                stored.depth = depth;
            }
            if clear.flags.contains(ClearFlags::STENCIL) {
                stored.stencil = clear.stencil;
            }
        }
    }
}
