//! From raw state to what a draw really does: which stages, arguments and inputs are live, and
//! what out-of-range values mean. Both back ends read the result and decide none of this.
//!
//! Two states that draw the same picture by the same steps get equal keys. Numbers are in no key,
//! save the stencil masks and the scale of a slope bias, which
//! WebGPU keeps in the pipeline.
//!
//! May import `state`.

mod cascade;
mod coordinates;
mod fragment;
mod numbers;
mod output;
mod sampler;
mod vertex;

pub(crate) use cascade::*;
pub(crate) use coordinates::*;
pub(crate) use fragment::*;
pub(crate) use numbers::*;
pub(crate) use output::*;
pub(crate) use sampler::*;
pub(crate) use vertex::*;

use crate::state::{RenderState, State};
use crate::types::{FillMode, Layout, PrimitiveType};

/// What a draw's primitives look like on screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    Triangles,
    Lines,
    Points,
    /// Triangles, drawn as their edges.
    Edges,
    /// Triangles, drawn as their corners.
    Corners,
}

impl Shape {
    #[inline]
    pub fn new(state: &State, kind: PrimitiveType) -> Self {
        match (kind, state.get(RenderState::FILL_MODE)) {
            (PrimitiveType::PointList, _) => Self::Points,
            (PrimitiveType::LineList | PrimitiveType::LineStrip, _) => Self::Lines,
            (_, FillMode::Solid) => Self::Triangles,
            (_, FillMode::Wireframe) => Self::Edges,
            (_, FillMode::Point) => Self::Corners,
        }
    }

    pub fn has_facing(self) -> bool {
        matches!(self, Self::Triangles | Self::Edges | Self::Corners)
    }

    pub fn draws_points(self) -> bool {
        matches!(self, Self::Points | Self::Corners)
    }

    pub fn takes_depth_bias(self) -> bool {
        matches!(self, Self::Triangles | Self::Edges)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct DrawKey {
    pub vertex: VertexKey,
    pub fragment: FragmentKey,
    pub output: OutputKey,
    pub bias: BiasKey,
}

/// What decides where a GPU can add the depth bias.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct BiasKey {
    /// Added to vertices, the constant would visibly move where the near and far planes cut.
    pub is_large: bool,
    /// The bits of the slope's scale.
    pub slope_bits: u32,
}

impl BiasKey {
    /// As a share of the viewport's range. `ZBIAS` stays below a sixteenth of it.
    const LARGEST_SMALL: f32 = 1.0 / 256.0;

    fn new(state: &State, layout: &Layout, shape: Shape) -> Self {
        let slope = depth_bias(state, shape).y;
        Self {
            is_large: relative_bias(state, layout.pretransformed).abs() > Self::LARGEST_SMALL,
            slope_bits: if slope == 0.0 { 0 } else { slope.to_bits() },
        }
    }
}

impl DrawKey {
    pub fn new(state: &State, layout: &Layout, shape: Shape) -> Self {
        let output = OutputKey::new(state, shape);
        let fragment = FragmentKey::new(state, layout, shape, &output);
        let vertex = VertexKey::new(state, layout, shape, fragment.varyings());
        let bias = fragment.biases_depth.then(|| BiasKey::new(state, layout, shape));
        Self { vertex, fragment, output, bias: bias.unwrap_or_default() }
    }
}
