//! The calls of a scene, with their arguments converted.

use glam::Vec4;

use crate::context::StateBlockType;
use crate::dialect::Table;
use crate::resource::{ColorKey, Palette, TextureKind};
use crate::types::{Color, IndexFormat, Light, Material, Quirks, Rect, Viewport};

/// A named resource. Each call that makes one has its own number.
pub(super) type Slot = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ResourceKind {
    Texture,
    VertexBuffer,
    IndexBuffer(IndexFormat),
    StateBlock,
    VertexShader,
    DepthSurface,
    Query,
}

pub(super) struct NewTexture {
    pub kind: TextureKind,
    pub size: [u32; 3],
    pub levels: u32,
    pub usage: u32,
    pub format: u32,
}

/// A call, after the byte of the text at which it starts.
pub(super) type Placed = (usize, Call);

pub(super) enum Call {
    Quirks(Quirks),
    Reset,

    CreateTexture(Slot, NewTexture),
    WriteTexture {
        texture: Slot,
        face: u32,
        level: u32,
        data: Vec<u8>,
    },
    CreateVertexBuffer(Slot, Vec<u8>),
    WriteVertexBuffer(Slot, u32, Vec<u8>),
    CreateIndexBuffer(Slot, IndexFormat, Vec<u8>),
    WriteIndexBuffer(Slot, u32, Vec<u8>),

    SetState {
        table: Table,
        stage: u32,
        state: u32,
        value: u32,
    },
    SetTexture(u32, Option<Slot>),
    SetTransform(u32, [f32; 16]),
    MultiplyTransform(u32, [f32; 16]),
    SetMaterial(Material),
    SetLight(u32, Box<Light>),
    LightEnable(u32, bool),
    SetClipPlane(u32, Vec4),
    SetViewport(Viewport),
    SetScissorRect(Rect),
    Surface(Box<SurfaceCall>),
    SetFvf(u32),
    CreateVertexShader(Slot, Vec<u32>),
    SetVertexShader(Slot),
    SetVertexDeclaration(Vec<[u32; 6]>),
    SetStreamSource {
        stream: u32,
        buffer: Option<Slot>,
        offset: u32,
        stride: u32,
    },
    SetIndices(Option<Slot>, u32),
    SetPaletteEntries(u32, Palette),
    SetCurrentTexturePalette(Option<u32>),
    SetPalette(Slot, Option<u32>),
    SetColorKey(Slot, Option<ColorKey>),
    SetLod(Slot, u32),

    BeginStateBlock,
    EndStateBlock(Slot),
    CreateStateBlock(Slot, StateBlockType),
    CaptureStateBlock(Slot),
    ApplyStateBlock(Slot),

    Clear {
        flags: u32,
        color: u32,
        depth: f32,
        stencil: u32,
        rects: Option<Vec<Rect>>,
    },
    Draw([u32; 3]),
    DrawIndexed([u32; 6]),
    DrawUp {
        kind: u32,
        count: u32,
        stride: u32,
        vertices: Vec<u8>,
    },
    DrawIndexedUp {
        kind: u32,
        count: u32,
        format: u32,
        stride: u32,
        indices: Vec<u8>,
        vertices: Vec<u8>,
    },

    ExpectImage {
        file: String,
        tolerance: u8,
        allowed: u32,
    },
    ExpectPixel {
        x: u32,
        y: u32,
        color: Color,
        tolerance: u8,
    },
}

/// A texture's face and level, or with `None` the main target.
#[derive(Clone, Copy)]
pub(super) struct SurfaceName {
    pub texture: Option<Slot>,
    pub face: u32,
    pub level: u32,
}

/// A depth surface, or with `None` the main one.
pub(super) type DepthName = Option<Slot>;

pub(super) enum SurfaceCall {
    /// Width, height, format, samples.
    CreateTarget(Slot, [u32; 4]),
    CreateDepth(Slot, [u32; 4]),
    SetTarget(SurfaceName),
    SetDepth(Option<DepthName>),
    CopyDepth(DepthName, DepthName),
    Write(SurfaceName, Rect, Vec<u8>),
    Fill(SurfaceName, Rect, u32),
    Stretch([(SurfaceName, Rect); 2], u32),
    /// With no rectangles, the whole source.
    Copy(&'static str, [SurfaceName; 2], Vec<(Rect, [i32; 2])>),
    UpdateTexture(Slot, Slot),
    BeginQuery(Slot),
    EndQuery(Slot),
    SetGammaRamp(Option<Vec<u16>>),
}

impl Call {
    pub fn is_draw(&self) -> bool {
        matches!(
            self,
            Self::Draw(_) | Self::DrawIndexed(_) | Self::DrawUp { .. } | Self::DrawIndexedUp { .. }
        )
    }
}
