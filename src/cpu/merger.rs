//! What a GPU does after the fragment shader: the stencil and depth tests, and blending.

use glam::{BVec4A, Vec4};

use super::output::compare;
use super::raster::Quad;
use super::surface::{DepthStencil, FARTHEST, Surface, quantize_depth};
use super::trace::{Fate, PixelTrace};
use crate::normalize::{BlendEquation, DrawKey, OutputKey};
use crate::state::{RenderState, State};
use crate::types::{Blend, BlendOp, StencilOp, from_unorm8, to_unorm8};

/// A pixel that goes on to the depth and stencil tests.
#[derive(Clone, Copy)]
pub(super) struct Pixel {
    pub color: Vec4,
    pub depth: f32,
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

    /// Says whether the pixel passed the tests.
    #[inline]
    pub fn write(
        &self,
        surface: &mut Surface,
        quad: &Quad,
        lane: usize,
        pixel: Pixel,
        trace: Option<&mut PixelTrace>,
    ) -> bool {
        let index = surface.index(quad.pixel(lane));
        let (old_color, mut absent) = (from_unorm8(surface.color[index]), DepthStencil::default());
        let stored = surface.depth_at(quad.pixel(lane)).unwrap_or(&mut absent);
        let (before, fate, after) =
            (*stored, self.test(stored, pixel.depth, quad.clockwise), *stored);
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
            trace.stencil = [before.stencil, after.stencil];
            trace.target = [old_color, from_unorm8(surface.color[index])];
        }
        fate.is_none()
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
