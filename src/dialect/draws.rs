//! Raw clears and draws.

use super::resources::BASE_VERTEX;
use super::{Dialect, RawDevice};
use crate::base::error::{Checked, ErrorKind, Result, call, check_end, check_limit};
use crate::base::limits::{MAX_FRAME_BYTES, STAGES};
use crate::context::{DrawCall, IndexInput, Output, Strides, UserVertices};
use crate::resource::VertexBuffer;
use crate::sdk::d3d9::D3DPV_DONOTCOPYDATA;
use crate::state::Change;
use crate::types::{
    ClearFlags, Color, DeclUsage, Indices, PrimitiveType, Rect, VertexDeclaration, known,
};

/// One field of every vertex, somewhere in the caller's memory.
#[doc(alias = "D3DDP_PTRSTRIDE")]
#[derive(Clone, Copy, Debug, Default)]
pub struct Strided<'a> {
    /// From the first vertex's field on.
    pub bytes: &'a [u8],
    /// The bytes from one vertex's field to the next; with 0, all share one.
    pub stride: u32,
}

/// Vertices whose fields lie apart. Those that the FVF lacks may stay empty.
#[doc(alias = "D3DDRAWPRIMITIVESTRIDEDDATA")]
#[derive(Clone, Copy, Debug, Default)]
pub struct StridedVertices<'a> {
    /// Positions, each followed by its blend weights.
    pub position: Strided<'a>,
    /// Normals.
    pub normal: Strided<'a>,
    /// Diffuse colours.
    pub diffuse: Strided<'a>,
    /// Specular colours.
    pub specular: Strided<'a>,
    /// Coordinate sets.
    pub coordinates: [Strided<'a>; STAGES],
}

impl StridedVertices<'_> {
    fn interleave(&self, declaration: &VertexDeclaration, count: u32) -> Checked<Vec<u8>> {
        let stride = declaration.stride(0) as usize;
        check_limit("the size of the frame", u64::from(count) * stride as u64, MAX_FRAME_BYTES)?;
        let mut fields = Vec::new();
        for element in declaration.elements().iter().filter(|_| count > 0) {
            let (what, field, skipped) = match (element.usage, element.usage_index) {
                (DeclUsage::Sample, _) => continue,
                (DeclUsage::Normal, _) => ("the normals", self.normal, 0),
                (DeclUsage::Color, 0) => ("the diffuse colours", self.diffuse, 0),
                (DeclUsage::Color, _) => ("the specular colours", self.specular, 0),
                (DeclUsage::TexCoord, set) => {
                    ("a coordinate set", self.coordinates[set as usize], 0)
                }
                _ => ("the positions", self.position, element.offset),
            };
            check_end(
                what,
                u64::from(count - 1) * u64::from(field.stride)
                    + u64::from(skipped + element.kind.size()),
                field.bytes.len(),
            )?;
            fields.push((element, &field.bytes[skipped as usize..], field.stride as usize));
        }
        let mut vertices = vec![0; count as usize * stride];
        for (index, vertex) in vertices.chunks_mut(stride.max(1)).enumerate() {
            for (element, bytes, stride) in &fields {
                let size = element.kind.size() as usize;
                vertex[element.offset as usize..][..size]
                    .copy_from_slice(&bytes[index * stride..][..size]);
            }
        }
        Ok(vertices)
    }
}

/// # Clears and draws
///
/// `count` is the number of primitives, but in Direct3D 7 the number of vertices or indices.
impl RawDevice {
    /// Clears the viewport, or with rectangles only inside those. Unknown flags are ignored.
    #[doc(alias = "Clear")]
    pub fn clear(
        &mut self,
        rects: Option<&[Rect]>,
        flags: u32,
        color: u32,
        depth: f32,
        stencil: u32,
    ) -> Result<()> {
        let flags = ClearFlags::from_bits_truncate(flags);
        match rects {
            Some(rects) => self.context.clear_rects(rects, flags, Color(color), depth, stencil),
            None => self.context.clear(flags, Color(color), depth, stencil),
        }
    }

    #[inline]
    fn primitives(
        &self,
        call_name: &'static str,
        kind: u32,
        count: u32,
    ) -> Result<(PrimitiveType, u32)> {
        let kind = call(call_name, || known("primitive type", kind, PrimitiveType::from_number))?;
        Ok((kind, if self.dialect == Dialect::D3d7 { kind.primitive_count(count) } else { count }))
    }

    fn strides(&self) -> Strides {
        if self.dialect == Dialect::Mobile { Strides::ZeroIsPacked } else { Strides::MayOverlap }
    }

    /// Draws from the bound streams.
    #[doc(alias = "DrawPrimitive", alias = "DrawPrimitiveVB")]
    pub fn draw_primitive(&mut self, kind: u32, start_vertex: u32, count: u32) -> Result<()> {
        let (kind, primitives) = self.primitives("DrawPrimitive", kind, count)?;
        let (base_vertex, indices) = (start_vertex.into(), IndexInput::None);
        let draw = DrawCall { kind, primitives, base_vertex, indices, user: None };
        self.context.draw_leniently("DrawPrimitive", draw, self.strides())
    }

    /// Draws from the bound streams and index buffer.
    ///
    /// Direct3D 8 gave its base vertex to [`RawDevice::set_indices_with_base`], and passes 0 here. The lowest
    /// index and the number of vertices were only hints, which games got wrong. They are ignored,
    /// except that no vertices and a count past the end of the indices draw nothing.
    #[doc(alias = "DrawIndexedPrimitive", alias = "DrawIndexedPrimitiveVB")]
    pub fn draw_indexed_primitive(
        &mut self,
        kind: u32,
        base_vertex: i32,
        _min_index: u32,
        vertices: u32,
        start_index: u32,
        count: u32,
    ) -> Result<()> {
        let (kind, primitives) = self.primitives("DrawIndexedPrimitive", kind, count)?;
        let base_vertex = match (self.dialect, base_vertex) {
            (Dialect::D3d8, 0) => self.stored(BASE_VERTEX, 0) as i32,
            (Dialect::D3d8, _) => {
                return Err(self
                    .dialect
                    .lacks("base vertex in a draw; give it to SetIndices")
                    .in_call("DrawIndexedPrimitive"));
            }
            _ => base_vertex,
        };
        let is_past = |held: u32| kind.vertex_count(primitives) > held.into();
        if vertices == 0 && self.context.indices_from(start_index).is_ok_and(is_past) {
            let cause = || ErrorKind::invalid("it has no vertices, and runs past the index buffer");
            self.context.let_pass("DrawIndexedPrimitive", 2, cause, "nothing is drawn");
            return Ok(());
        }
        let (base_vertex, indices) = (base_vertex.into(), IndexInput::Bound { start: start_index });
        let draw = DrawCall { kind, primitives, base_vertex, indices, user: None };
        self.context.draw_leniently("DrawIndexedPrimitive", draw, self.strides())
    }

    /// Draws from the caller's memory. After [`RawDevice::set_fvf`], it is Direct3D 7's `DrawPrimitive`.
    #[doc(alias = "DrawPrimitiveUP")]
    pub fn draw_primitive_up(
        &mut self,
        kind: u32,
        count: u32,
        vertices: &[u8],
        stride: u32,
    ) -> Result<()> {
        let (kind, primitives) = self.primitives("DrawPrimitiveUP", kind, count)?;
        let user = Some(UserVertices { bytes: vertices, stride });
        let draw = DrawCall { kind, primitives, base_vertex: 0, indices: IndexInput::None, user };
        self.context.draw_leniently("DrawPrimitiveUP", draw, self.strides())
    }

    /// Draws indices and vertices from the caller's memory. The two hints are ignored.
    #[doc(alias = "DrawIndexedPrimitiveUP")]
    #[expect(clippy::too_many_arguments, reason = "the SDK's arguments")]
    pub fn draw_indexed_primitive_up(
        &mut self,
        kind: u32,
        _min_index: u32,
        _vertices: u32,
        count: u32,
        indices: &[u8],
        index_format: u32,
        vertices: &[u8],
        stride: u32,
    ) -> Result<()> {
        let (kind, primitives) = self.primitives("DrawIndexedPrimitiveUP", kind, count)?;
        let format = call("DrawIndexedPrimitiveUP", || {
            known("index format", index_format, |number| self.dialect.index_format(number))
        })?;
        let indices = IndexInput::User(Indices::from_bytes(format, indices));
        let user = Some(UserVertices { bytes: vertices, stride });
        let draw = DrawCall { kind, primitives, base_vertex: 0, indices, user };
        self.context.draw_leniently("DrawIndexedPrimitiveUP", draw, self.strides())
    }

    /// As [`Context::process_vertices`](crate::Context::process_vertices), with this dialect's FVF.
    /// `D3DPV_DONOTCOPYDATA` leaves the fields that processing does not change as they are.
    #[doc(alias = "ProcessVertices")]
    pub fn process_vertices(
        &mut self,
        first: u32,
        destination_first: u32,
        count: u32,
        destination: &VertexBuffer,
        fvf: u32,
        flags: u32,
    ) -> Result<()> {
        call("ProcessVertices", || {
            let (format, copies) =
                (&self.declaration("ProcessVertices", fvf)?, flags & D3DPV_DONOTCOPYDATA == 0);
            let output = Output { buffer: destination, first: destination_first, format, copies };
            self.context.process(first, count, output, self.strides())
        })
    }

    /// Draws `vertex_count` vertices whose fields lie apart, in Direct3D 7. The FVF stays set.
    #[doc(alias = "DrawPrimitiveStrided")]
    pub fn draw_primitive_strided(
        &mut self,
        kind: u32,
        fvf: u32,
        vertices: &StridedVertices<'_>,
        vertex_count: u32,
    ) -> Result<()> {
        self.with_interleaved(
            "DrawPrimitiveStrided",
            fvf,
            vertices,
            vertex_count,
            |device, bytes, stride| device.draw_primitive_up(kind, vertex_count, bytes, stride),
        )
    }

    /// As [`RawDevice::draw_primitive_strided`], through indices.
    #[doc(alias = "DrawIndexedPrimitiveStrided")]
    pub fn draw_indexed_primitive_strided(
        &mut self,
        kind: u32,
        fvf: u32,
        vertices: &StridedVertices<'_>,
        vertex_count: u32,
        indices: &[u16],
    ) -> Result<()> {
        self.with_interleaved(
            "DrawIndexedPrimitiveStrided",
            fvf,
            vertices,
            vertex_count,
            |device, bytes, stride| {
                let count = u32::try_from(indices.len()).unwrap_or(u32::MAX);
                device.draw_indexed_primitive_up(
                    kind,
                    0,
                    vertex_count,
                    count,
                    bytemuck::cast_slice(indices),
                    crate::sdk::d3d7::D3DFMT_INDEX16,
                    bytes,
                    stride,
                )
            },
        )
    }

    fn with_interleaved(
        &mut self,
        call_name: &'static str,
        fvf: u32,
        vertices: &StridedVertices,
        count: u32,
        draw: impl FnOnce(&mut Self, &[u8], u32) -> Result<()>,
    ) -> Result<()> {
        let (bytes, declaration) = call(call_name, || {
            self.dialect.require(&[Dialect::D3d7], "strided draws")?;
            let declaration = self.declaration(call_name, fvf)?;
            Ok((vertices.interleave(&declaration, count)?, declaration))
        })?;
        let (stride, before) =
            (declaration.stride(0), self.context.state.current(&Change::Declaration(None)));
        self.context.apply(Change::Declaration(Some(declaration)));
        draw(self, &bytes, stride).map_err(|error| {
            self.context.apply(before);
            error.renamed(call_name)
        })
    }
}
