//! Culling, depth, stencil and blending.

use super::Shape;
use crate::sdk::d3d9::D3DRS_MULTISAMPLEMASK;
use crate::state::{RenderState, State};
use crate::types::{Blend, BlendOp, ColorWrite, Compare, Cull, StencilOp};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct DepthTest {
    pub compare: Compare,
    pub writes: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct StencilFace {
    pub compare: Compare,
    pub fail: StencilOp,
    pub depth_fail: StencilOp,
    pub pass: StencilOp,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct StencilTest {
    pub clockwise: StencilFace,
    pub counter_clockwise: StencilFace,
    pub read_mask: u8,
    pub write_mask: u8,
}

/// Neither factor is one of the `Both` ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct BlendEquation {
    pub source: Blend,
    pub destination: Blend,
    pub op: BlendOp,
}

impl BlendEquation {
    pub const REPLACE: Self =
        Self { source: Blend::One, destination: Blend::Zero, op: BlendOp::Add };

    fn new(
        source: Blend,
        destination: Blend,
        op: BlendOp,
        target_has_alpha: bool,
        is_alpha: bool,
    ) -> Self {
        let (source, destination) = match source {
            _ if matches!(op, BlendOp::Min | BlendOp::Max) => (Blend::One, Blend::One),
            Blend::BothSrcAlpha => (Blend::SrcAlpha, Blend::InvSrcAlpha),
            Blend::BothInvSrcAlpha => (Blend::InvSrcAlpha, Blend::SrcAlpha),
            _ => (source, destination),
        };
        let plain = |factor| match factor {
            Blend::BothSrcAlpha => Blend::SrcAlpha,
            Blend::BothInvSrcAlpha => Blend::InvSrcAlpha,
            Blend::SrcAlphaSat if is_alpha => Blend::One,
            Blend::DestAlpha if !target_has_alpha => Blend::One,
            Blend::InvDestAlpha | Blend::SrcAlphaSat if !target_has_alpha => Blend::Zero,
            _ => factor,
        };
        Self { source: plain(source), destination: plain(destination), op }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct OutputKey {
    pub cull: Cull,
    pub depth: Option<DepthTest>,
    pub stencil: Option<StencilTest>,
    /// For colour and for alpha.
    pub blend: [BlendEquation; 2],
    /// A target without alpha keeps 1 there.
    pub write_mask: ColorWrite,
    /// A bit for each sample that may not be touched. A target of one sample has none.
    pub masked_samples: u8,
}

pub(super) fn tests_depth(state: &State) -> bool {
    state.target_info().has_depth && state.get(RenderState::Z_ENABLE)
}

impl OutputKey {
    pub fn new(state: &State, shape: Shape) -> Self {
        let target = state.target_info();
        let depth = DepthTest {
            compare: state.get(RenderState::Z_FUNC),
            writes: state.get(RenderState::Z_WRITE_ENABLE),
        };
        let mut write_mask = state.get(RenderState::COLOR_WRITE_ENABLE);
        if !target.has_alpha {
            write_mask -= ColorWrite::ALPHA;
        }
        Self {
            cull: if shape.has_facing() { state.get(RenderState::CULL_MODE) } else { Cull::None },
            depth: tests_depth(state).then_some(depth),
            stencil: (state.get(RenderState::STENCIL_ENABLE) && state.has_stencil())
                .then(|| stencil_test(state, shape)),
            blend: blend_equations(state, target.has_alpha),
            write_mask,
            masked_samples: match target.samples {
                1 => 0,
                _ => !state.render[D3DRS_MULTISAMPLEMASK as usize] as u8 & 0xf,
            },
        }
    }
}

fn stencil_test(state: &State, shape: Shape) -> StencilTest {
    use RenderState as R;
    let face = |compare, ops: [RenderState<StencilOp>; 3]| {
        let [fail, depth_fail, pass] = ops.map(|op| state.get(op));
        StencilFace { compare: state.get(compare), fail, depth_fail, pass }
    };
    let clockwise = face(R::STENCIL_FUNC, [R::STENCIL_FAIL, R::STENCIL_Z_FAIL, R::STENCIL_PASS]);
    StencilTest {
        clockwise,
        counter_clockwise: match shape.has_facing() && state.get(R::TWO_SIDED_STENCIL_MODE) {
            true => face(
                R::CCW_STENCIL_FUNC,
                [R::CCW_STENCIL_FAIL, R::CCW_STENCIL_Z_FAIL, R::CCW_STENCIL_PASS],
            ),
            false => clockwise,
        },
        read_mask: state.get(R::STENCIL_MASK) as u8,
        write_mask: state.get(R::STENCIL_WRITE_MASK) as u8,
    }
}

fn blend_equations(state: &State, target_has_alpha: bool) -> [BlendEquation; 2] {
    use RenderState as R;
    if !state.get(R::ALPHA_BLEND_ENABLE) {
        return [BlendEquation::REPLACE; 2];
    }
    let equation = |(source, destination, op), is_alpha| {
        BlendEquation::new(
            state.get(source),
            state.get(destination),
            state.get(op),
            target_has_alpha,
            is_alpha,
        )
    };
    let color = (R::SRC_BLEND, R::DEST_BLEND, R::BLEND_OP);
    let alpha = (R::SRC_BLEND_ALPHA, R::DEST_BLEND_ALPHA, R::BLEND_OP_ALPHA);
    [
        equation(color, false),
        equation(if state.get(R::SEPARATE_ALPHA_BLEND_ENABLE) { alpha } else { color }, true),
    ]
}
