//! One assignment to the state. Frames, state blocks and recordings are all lists of these.

use glam::{Mat4, Vec4};

use super::targets::DepthBinding;
use crate::resource::{IndexBuffer, Palette, Tally, TextureSnapshot, TextureSurface, VertexBuffer};
use crate::sdk::d3d9::D3DRS_TEXTUREFACTOR;
use crate::types::{Light, Material, Quirks, Rect, Slot, VertexDeclaration, Viewport};

/// A vertex buffer bound to a stream.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StreamSource {
    /// The buffer.
    pub buffer: VertexBuffer,
    /// The byte at which vertex 0 starts.
    pub offset: u32,
    /// The bytes from one vertex to the next.
    pub stride: u32,
}

/// Indices are in range: the context has checked them.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Change {
    Render { state: u8, value: u32 },
    Stage { stage: u8, state: u8, value: u32 },
    Sampler { stage: u8, state: u8, value: u32 },
    Texture(u8, Option<TextureSnapshot>),
    Palette(Option<Palette>),
    Transform(Slot, Mat4),
    Material(Material),
    Light(u32, Light),
    LightEnable(u32, bool),
    ClipPlane(u8, Vec4),
    Viewport(Viewport),
    Scissor(Rect),
    Declaration(Option<VertexDeclaration>),
    Stream(u8, Option<StreamSource>),
    Indices(Option<IndexBuffer>),
    Target(Option<TextureSurface>),
    Depth(DepthBinding),
    Tally(Option<Tally>),
    Quirks(Quirks),
}

/// What a change assigns to.
pub(crate) type ChangePlace = (std::mem::Discriminant<Change>, u32, u8);

bitflags::bitflags! {
    /// What a back end must work out again after a change.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) struct Dirty: u8 {
        /// The key, and so everything.
        const KEY = 1;
        /// Constants that a run of draws shares.
        const SHARED = 2;
        /// Constants that each draw has its own copy of.
        const OBJECT = 4;
        /// The world matrices that vertex blending reads.
        const WORLDS = 8;
    }
}

impl Change {
    /// Everything, unless the change is known to be only a number.
    #[inline(always)]
    pub fn dirties(&self) -> Dirty {
        match self {
            Self::Transform(Slot::World(_), _) => Dirty::OBJECT | Dirty::WORLDS,
            Self::Transform(Slot::View, _) => Dirty::all() - Dirty::KEY,
            Self::Transform(Slot::Texture(_), _) | Self::Material(_) => Dirty::OBJECT,
            Self::Render { state, .. } if u32::from(*state) == D3DRS_TEXTUREFACTOR => Dirty::OBJECT,
            Self::ClipPlane(..) => Dirty::SHARED,
            _ => Dirty::all() - Dirty::WORLDS,
        }
    }

    /// Draws carry their own vertices and indices, so back ends need not see these bindings.
    #[inline]
    pub fn is_buffer_binding(&self) -> bool {
        matches!(self, Self::Stream(..) | Self::Indices(_))
    }

    /// Equal for two changes that assign to the same thing.
    #[inline(always)]
    pub fn place(&self) -> ChangePlace {
        let (index, state) = match *self {
            Self::Render { state, .. } => (0, state),
            Self::Stage { stage, state, .. } | Self::Sampler { stage, state, .. } => {
                (stage.into(), state)
            }
            Self::Texture(index, _) | Self::ClipPlane(index, _) | Self::Stream(index, _) => {
                (index.into(), 0)
            }
            Self::Transform(slot, _) => (crate::types::Transform(slot).number(), 0),
            Self::Light(index, _) | Self::LightEnable(index, _) => (index, 0),
            _ => (0, 0),
        };
        (std::mem::discriminant(self), index, state)
    }
}
