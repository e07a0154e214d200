//! The arguments of each call.

use super::{Parser, Syntax};
use crate::context::StateBlockType;
use crate::dialect::{Dialect, Table};
use crate::resource::{ColorKey, TextureKind};
use crate::scene::call::ResourceKind::{
    self, IndexBuffer, StateBlock, Texture, VertexBuffer, VertexShader,
};
use crate::scene::call::{Call, NewTexture};
use crate::scene::cursor::{Parsed, fault};
use crate::sdk::d3d9::D3DUSAGE_RENDERTARGET;
use crate::types::{Color, IndexFormat, Rect, Viewport};

const ANY_INDEX_BUFFER: ResourceKind = IndexBuffer(IndexFormat::U16);
const KIND: &str = "the primitive type";
const COUNT: &str = "the count";

pub(super) const CALLS: &[Syntax] = &[
    ("SetRenderState", |p| p.set_state(Table::Render)),
    ("SetTextureStageState", |p| p.set_state(Table::Stage)),
    ("SetSamplerState", |p| p.set_state(Table::Sampler)),
    ("SetTransform", |p| p.transform(Call::SetTransform)),
    ("MultiplyTransform", |p| p.transform(Call::MultiplyTransform)),
    ("SetTexture", |p| {
        Ok(Call::SetTexture(p.reader.integer("the stage")?, p.or_null(|p| p.slot(Texture))?))
    }),
    ("DrawPrimitive", |p| p.reader.integers([KIND, "the start vertex", COUNT]).map(Call::Draw)),
    ("DrawIndexedPrimitive", |p| p.draw_indexed()),
    ("DrawPrimitiveUP", |p| {
        let [kind, count, stride] = p.reader.integers([KIND, COUNT, "the stride"])?;
        Ok(Call::DrawUp { kind, count, stride, vertices: p.reader.data("the vertices")? })
    }),
    ("DrawIndexedPrimitiveUP", |p| {
        let [kind, count] = p.reader.integers([KIND, COUNT])?;
        let ((format, width), stride) = (p.reader.index_format()?, p.reader.integer("the stride")?);
        Ok(Call::DrawIndexedUp {
            kind,
            count,
            format,
            stride,
            indices: p.reader.indices(width)?,
            vertices: p.reader.data("the vertices")?,
        })
    }),
    ("Clear", |p| p.clear()),
    ("Reset", |_| Ok(Call::Reset)),
    // Resources
    ("CreateTexture", |p| p.create_texture(TextureKind::D2, &["the width", "the height"], None)),
    ("CreateCubeTexture", |p| p.create_texture(TextureKind::Cube, &["the edge"], None)),
    ("CreateVolumeTexture", |p| {
        p.create_texture(TextureKind::Volume, &["the width", "the height", "the depth"], None)
    }),
    ("CreateRenderTarget", |p| {
        p.create_texture(TextureKind::D2, &["the width", "the height"], Some(D3DUSAGE_RENDERTARGET))
    }),
    ("WriteTexture", |p| {
        let (texture, [face, level]) =
            (p.slot(Texture)?, p.reader.integers(["the face", "the level"])?);
        Ok(Call::WriteTexture { texture, face, level, data: p.reader.data("the texels")? })
    }),
    ("SetLOD", |p| Ok(Call::SetLod(p.slot(Texture)?, p.reader.integer("the level")?))),
    ("CreateVertexBuffer", |p| {
        let name = p.new_name()?;
        Ok(Call::CreateVertexBuffer(p.define(name, VertexBuffer), p.reader.data("the vertices")?))
    }),
    ("WriteVertexBuffer", |p| {
        Ok(Call::WriteVertexBuffer(
            p.slot(VertexBuffer)?,
            p.reader.integer("the byte offset")?,
            p.reader.data("the vertices")?,
        ))
    }),
    ("CreateIndexBuffer", |p| {
        let (name, (_, format)) = (p.new_name()?, p.reader.index_format()?);
        Ok(Call::CreateIndexBuffer(
            p.define(name, IndexBuffer(format)),
            format,
            p.reader.indices(format)?,
        ))
    }),
    ("WriteIndexBuffer", |p| {
        let (slot, kind) = p.resource(ANY_INDEX_BUFFER)?;
        let format = if kind == ANY_INDEX_BUFFER { IndexFormat::U16 } else { IndexFormat::U32 };
        Ok(Call::WriteIndexBuffer(
            slot,
            p.reader.integer("the first index")?,
            p.reader.indices(format)?,
        ))
    }),
    // Other state
    ("SetMaterial", |p| p.set_material()),
    ("SetLight", |p| p.set_light()),
    ("LightEnable", |p| {
        p.reader
            .integers(["the light", "TRUE or FALSE"])
            .map(|[index, on]| Call::LightEnable(index, on != 0))
    }),
    ("SetClipPlane", |p| p.set_clip_plane()),
    ("SetViewport", |p| {
        let [x, y, width, height] = p.reader.integers(["x", "y", "the width", "the height"])?;
        Ok(Call::SetViewport(Viewport {
            x,
            y,
            width,
            height,
            min_z: p.reader.float("the least z")?,
            max_z: p.reader.float("the greatest z")?,
        }))
    }),
    ("SetScissorRect", |p| p.rect().map(Call::SetScissorRect)),
    ("SetFVF", |p| p.reader.integer("an FVF").map(Call::SetFvf)),
    ("CreateVertexShader", |p| {
        let (name, tokens) = (p.new_name()?, p.reader.integer_groups::<1>("the declaration")?);
        Ok(Call::CreateVertexShader(p.define(name, VertexShader), tokens.concat()))
    }),
    ("SetVertexShader", |p| p.set_vertex_shader()),
    ("SetVertexDeclaration", |p| {
        let with_method = |[stream, offset, kind, usage, index]: [u32; 5]| {
            [stream, offset, kind, 0, usage, index]
        };
        let elements = p.reader.integer_groups("the declaration")?;
        Ok(Call::SetVertexDeclaration(elements.into_iter().map(with_method).collect()))
    }),
    ("SetStreamSource", |p| p.set_stream_source()),
    ("SetIndices", |p| {
        Ok(Call::SetIndices(
            p.or_null(|p| p.slot(ANY_INDEX_BUFFER))?,
            p.reader.optional_integer("the base vertex")?.unwrap_or(0),
        ))
    }),
    // Palettes and colour keys
    ("SetPaletteEntries", |p| p.set_palette_entries()),
    ("SetCurrentTexturePalette", |p| {
        p.or_null(|p| p.reader.integer("the palette's number")).map(Call::SetCurrentTexturePalette)
    }),
    ("SetPalette", |p| {
        Ok(Call::SetPalette(
            p.slot(Texture)?,
            p.or_null(|p| p.reader.integer("the palette's number"))?,
        ))
    }),
    ("SetColorKey", |p| {
        let key = |p: &mut Parser| {
            let low = p.reader.integer("the key")?;
            Ok(ColorKey {
                low,
                high: p.reader.optional_integer("the key's high end")?.unwrap_or(low),
            })
        };
        Ok(Call::SetColorKey(p.slot(Texture)?, p.or_null(key)?))
    }),
    // State blocks
    ("BeginStateBlock", |_| Ok(Call::BeginStateBlock)),
    ("EndStateBlock", |p| p.new_name().map(|name| Call::EndStateBlock(p.define(name, StateBlock)))),
    ("CreateStateBlock", |p| {
        let (name, at) = (p.new_name()?, p.reader.cursor.at);
        match StateBlockType::from_number(p.reader.integer("the type of block")?) {
            Some(kind) => Ok(Call::CreateStateBlock(p.define(name, StateBlock), kind)),
            None => {
                fault(at, "the type must be D3DSBT_ALL, D3DSBT_PIXELSTATE or D3DSBT_VERTEXSTATE")
            }
        }
    }),
    ("CaptureStateBlock", |p| p.slot(StateBlock).map(Call::CaptureStateBlock)),
    ("ApplyStateBlock", |p| p.slot(StateBlock).map(Call::ApplyStateBlock)),
    // Expectations
    ("ExpectImage", |p| {
        let file = p.name("the name of a PNG file")?.1.to_owned();
        Ok(Call::ExpectImage {
            file,
            tolerance: p.tolerance()?,
            allowed: p.reader.integer("the pixels allowed to differ")?,
        })
    }),
    ("ExpectPixel", |p| {
        let (at, [x, y, color]) =
            (p.reader.cursor.at, p.reader.integers(["x", "y", "the colour"])?);
        if x >= p.header.width || y >= p.header.height {
            return fault(
                at,
                format!(
                    "the pixel {x},{y} lies outside the {}x{} target",
                    p.header.width, p.header.height
                ),
            );
        }
        Ok(Call::ExpectPixel { x, y, color: Color(color), tolerance: p.tolerance()? })
    }),
];

pub(super) fn rect(edges: [u32; 4]) -> Rect {
    let [left, top, right, bottom] = edges.map(u32::cast_signed);
    Rect::new(left, top, right, bottom)
}

impl Parser<'_> {
    pub(super) fn rect(&mut self) -> Parsed<Rect> {
        self.reader
            .integers(["the left edge", "the top edge", "the right edge", "the bottom edge"])
            .map(rect)
    }

    fn tolerance(&mut self) -> Parsed<u8> {
        self.reader.cursor.peek();
        let at = self.reader.cursor.at;
        u8::try_from(self.reader.integer("the tolerance")?)
            .or_else(|_| fault(at, "the tolerance must be 0 to 255"))
    }

    fn set_state(&mut self, table: Table) -> Parsed<Call> {
        let stage = if table == Table::Render { 0 } else { self.reader.integer("the stage")? };
        let state = self.reader.integer("the state")?;
        let value = match self.reader.dialect.is_float_state(table, state) {
            true => self.reader.float("the value")?.to_bits(),
            false => self.reader.integer("the value")?,
        };
        Ok(Call::SetState { table, stage, state, value })
    }

    /// With a usage of its own, it takes no levels.
    fn create_texture(
        &mut self,
        kind: TextureKind,
        sides: &[&str],
        own_usage: Option<u32>,
    ) -> Parsed<Call> {
        let (name, mut size) = (self.new_name()?, [1; 3]);
        for (side, what) in size.iter_mut().zip(sides) {
            *side = self.reader.integer(what)?;
        }
        let levels =
            if own_usage.is_some() { 1 } else { self.reader.integer("the number of levels")? };
        let format = self.reader.integer("the format")?;
        let usage =
            self.reader.optional_integer("the usage")?.unwrap_or(0) | own_usage.unwrap_or(0);
        // Every pool serves every call here.
        self.reader.optional_integer("the pool")?;
        Ok(Call::CreateTexture(
            self.define(name, Texture),
            NewTexture { kind, size, levels, usage, format },
        ))
    }

    /// It takes the name of a declaration, or else an FVF.
    fn set_vertex_shader(&mut self) -> Parsed<Call> {
        let start = self.reader.cursor.at;
        self.slot(VertexShader).map(Call::SetVertexShader).or_else(|_| {
            self.reader.cursor.at = start;
            self.reader.integer("an FVF or the name of a declaration").map(Call::SetFvf)
        })
    }

    /// Before Direct3D 9 there was no offset.
    fn set_stream_source(&mut self) -> Parsed<Call> {
        let (stream, buffer) =
            (self.reader.integer("the stream")?, self.or_null(|p| p.slot(VertexBuffer))?);
        let first = self.reader.integer("the byte offset")?;
        let second = match self.reader.dialect {
            Dialect::D3d9 | Dialect::Extended => Some(self.reader.integer("the stride")?),
            _ => self.reader.optional_integer("the stride")?,
        };
        let (offset, stride) = second.map_or((0, first), |stride| (first, stride));
        Ok(Call::SetStreamSource { stream, buffer, offset, stride })
    }

    /// Direct3D 8's has no base vertex.
    fn draw_indexed(&mut self) -> Parsed<Call> {
        let kind = self.reader.integer(KIND)?;
        let base = if self.reader.dialect == Dialect::D3d8 {
            0
        } else {
            self.reader.integer("the base vertex")?
        };
        let [lowest, vertices, start, count] = self.reader.integers([
            "the lowest index",
            "the number of vertices",
            "the start index",
            COUNT,
        ])?;
        Ok(Call::DrawIndexed([kind, base, lowest, vertices, start, count]))
    }

    fn clear(&mut self) -> Parsed<Call> {
        let [flags, color] = self.reader.integers(["the flags", "the colour"])?;
        let (depth, stencil) =
            (self.reader.float("the depth")?, self.reader.integer("the stencil value")?);
        let rects = match self.reader.cursor.peek() {
            Some('{') => Some(
                self.reader
                    .integer_groups("the list of rectangles")?
                    .into_iter()
                    .map(rect)
                    .collect(),
            ),
            _ => None,
        };
        Ok(Call::Clear { flags, color, depth, stencil, rects })
    }
}
