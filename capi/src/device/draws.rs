//! Clears and draws, and what must reach the library before each.

use std::ops::Range;

use fixfn::limits::{MAX_PRIMITIVES, MAX_STAGES, MAX_VERTEX_SIZE};

use super::Device;
use super::bindings::{Binding, Stream};
use crate::refusal::{OrInvalid, Result, ensure};
use crate::resources::{Buffer, Declaration, Source};
use crate::sdk::*;

/// The program's own vertices or indices. Only a draw knows how long they are.
pub trait UserData<'a>: FnOnce(u64) -> Result<&'a [u8]> {}

impl<'a, T: FnOnce(u64) -> Result<&'a [u8]>> UserData<'a> for T {}

/// The numbers of the vertices that a draw reads.
type Span = Range<i64>;

#[inline]
fn vertex_count(kind: u32, primitives: u32) -> Result<u64> {
    // For each primitive, and once: points, lines, line strips, triangles, strips and fans.
    const VERTICES: [(u64, u64); 6] = [(1, 0), (2, 0), (1, 1), (3, 0), (1, 2), (1, 2)];
    let counts = VERTICES.get(kind.wrapping_sub(D3DPT_POINTLIST) as usize);
    let (each, once) = counts.or_invalid("the type of primitive is unknown")?;
    Ok(if primitives == 0 { 0 } else { u64::from(primitives) * each + once })
}

#[inline]
fn index_size(format: u32) -> Result<usize> {
    ensure(matches!(format, D3DFMT_INDEX16 | D3DFMT_INDEX32), "the format is not one of indices")?;
    Ok(if format == D3DFMT_INDEX16 { 2 } else { 4 })
}

/// Programs get the range that they declare wrong, so the indices themselves are asked.
#[inline]
fn span_of(indices: &[u8], size: usize) -> Span {
    let widen = |(low, high): (u32, u32), index: u32| (low.min(index), high.max(index));
    let (low, high) = match size {
        2 => (indices.as_chunks().0.iter().map(|&bytes| u16::from_le_bytes(bytes).into()))
            .fold((u32::MAX, 0), widen),
        _ => indices
            .as_chunks()
            .0
            .iter()
            .map(|&bytes| u32::from_le_bytes(bytes))
            .fold((u32::MAX, 0), widen),
    };
    low.min(high).into()..i64::from(high) + 1
}

fn clamped(bytes: Range<i64>) -> Range<usize> {
    let [start, end] = [bytes.start, bytes.end].map(|edge| edge.clamp(0, i32::MAX.into()) as usize);
    start..end
}

impl Device {
    /// `Clear`. With no list it clears the viewport, and with an empty one nothing.
    pub fn clear(
        &mut self,
        rects: Option<&[fixfn::Rect]>,
        flags: u32,
        color: u32,
        depth: f32,
        stencil: u32,
    ) -> Result {
        self.engine.step(0, |raw| raw.clear(rects, flags, color, depth, stencil))
    }

    #[inline]
    pub fn draw(&mut self, kind: u32, first: u32, primitives: u32) -> Result {
        self.check_format()?;
        if self.engine.is_stale {
            let count = vertex_count(kind, primitives)? as i64;
            self.send_bound(|| first.into()..i64::from(first) + count, 0..0)?;
        }
        self.engine.step(0, |raw| raw.draw_primitive(kind, first, primitives))
    }

    /// `hints` are the lowest index and the number of vertices. Direct3D 8's base vertex is 0.
    #[inline]
    pub fn draw_indexed(
        &mut self,
        kind: u32,
        base_vertex: i32,
        [lowest, vertices]: [u32; 2],
        first: u32,
        primitives: u32,
    ) -> Result {
        self.check_format()?;
        let Some(buffer) = &self.bindings.indices else { return Ok(()) };
        if self.engine.is_stale {
            let (buffer, count) = (buffer.clone(), vertex_count(kind, primitives)? as i64);
            let (size, first) = (index_size(buffer.format)?, i64::from(first));
            let read = clamped(first * size as i64..(first + count) * size as i64);
            let base = i64::from(base_vertex) + i64::from(self.bindings.base_vertex);
            let span = || {
                let mut memory = buffer.memory.borrow_mut();
                let all = memory.bytes().unwrap_or_default();
                let span = span_of(&all[read.start.min(all.len())..read.end.min(all.len())], size);
                base + span.start..base + span.end
            };
            self.send_bound(span, read.clone())?;
        }
        self.engine.step(0, |raw| {
            raw.draw_indexed_primitive(kind, base_vertex, lowest, vertices, first, primitives)
        })
    }

    /// `DrawPrimitiveUP`, which leaves stream 0 unbound.
    #[inline]
    pub fn draw_user<'a>(
        &mut self,
        kind: u32,
        primitives: u32,
        vertices: impl UserData<'a>,
        stride: u32,
    ) -> Result {
        let count = self.begin_user_draw(kind, primitives, stride)?;
        if count > 0 {
            let vertices = vertices(self.user_length(count, stride))?;
            self.send_for_user_draw(0..count as i64)?;
            self.engine.step(vertices.len(), |raw| {
                raw.draw_primitive_up(kind, primitives, vertices, stride)
            })?;
        }
        self.bindings.streams[0].stride = 0;
        Ok(())
    }

    /// `DrawIndexedPrimitiveUP`, which also leaves the indices unbound.
    #[inline]
    pub fn draw_indexed_user<'a>(
        &mut self,
        kind: u32,
        primitives: u32,
        (indices, format): (impl UserData<'a>, u32),
        (vertices, stride): (impl UserData<'a>, u32),
    ) -> Result {
        if self.bindings.indices.is_some() {
            self.unbind(Binding::Indices(None, 0))?;
        }
        let count = self.begin_user_draw(kind, primitives, stride)?;
        if count > 0 {
            let size = index_size(format)?;
            let indices = indices(count * size as u64)?;
            let span = span_of(indices, size);
            let vertices = vertices(self.user_length(span.end as u64, stride))?;
            let (lowest, used) = (span.start as u32, (span.end - span.start) as u32);
            self.send_for_user_draw(span)?;
            self.engine.step(indices.len() + used as usize * stride as usize, |raw| {
                raw.draw_indexed_primitive_up(
                    kind, lowest, used, primitives, indices, format, vertices, stride,
                )
            })?;
        }
        self.bindings.streams[0].stride = 0;
        Ok(())
    }

    /// Gives the number of vertices or indices.
    #[inline]
    fn begin_user_draw(&mut self, kind: u32, primitives: u32, stride: u32) -> Result<u64> {
        let first = &mut self.bindings.streams[0];
        first.offset = 0;
        if first.buffer.is_some() {
            let stream = Stream { buffer: None, ..*first };
            self.unbind(Binding::Stream(0, stream))?;
        }
        self.check_format()?;
        ensure(primitives <= MAX_PRIMITIVES, "there are more primitives than MaxPrimitiveCount")?;
        ensure(stride <= 1 << 24, "the stride is absurd")?;
        vertex_count(kind, primitives)
    }

    /// A last vertex ends with its last element, unless vertices overlap.
    #[inline]
    fn user_length(&self, count: u64, stride: u32) -> u64 {
        let format = self.engine.raw.vertex_declaration();
        let size = format.map_or(stride, |format| format.stride(0).min(stride));
        (count - 1) * u64::from(stride) + u64::from(size)
    }

    /// Acts on the device even while a state block is recorded.
    #[cold]
    fn unbind(&mut self, binding: Binding) -> Result {
        match binding {
            _ if self.blocks.recording.is_none() => return self.bind(binding),
            Binding::Stream(slot, stream) => self.bindings.streams[slot] = stream,
            _ => (self.bindings.indices, self.bindings.base_vertex) = (None, 0),
        }
        Ok(())
    }

    /// `ProcessVertices`. Direct3D 9 may give the output's format in place of the buffer's FVF.
    pub fn process_vertices(
        &mut self,
        [first, destination_first, count]: [u32; 3],
        destination: &Buffer,
        format: Option<&Declaration>,
        flags: u32,
    ) -> Result {
        self.check_format()?;
        let stored = destination.vertices().or_invalid("the destination is an index buffer")?;
        let fvf = match format.map(|format| &format.source) {
            Some(&Source::Fvf(fvf)) => fvf,
            _ => destination.fvf,
        };
        self.send_bound(|| first.into()..i64::from(first) + i64::from(count), 0..0)?;
        self.engine.send_buffer(destination, || 0..destination.size as usize)?;
        self.engine.step(0, |raw| {
            raw.process_vertices(first, destination_first, count, stored, fvf, flags)
        })?;
        destination.note_processed()
    }

    #[inline]
    fn check_format(&self) -> Result {
        ensure(self.bindings.declaration.is_some(), "there is no FVF or vertex declaration")
    }

    #[inline]
    fn send_for_user_draw(&mut self, span: Span) -> Result {
        if self.engine.is_stale { self.send_bound(|| span.clone(), 0..0) } else { Ok(()) }
    }

    /// Sends what a draw reads of the bound resources that were changed.
    fn send_bound(&mut self, span: impl Fn() -> Span, index_bytes: Range<usize>) -> Result {
        let (engine, bound) = (&mut self.engine, &self.bindings);
        for texture in bound.textures[..MAX_STAGES as usize].iter().flatten() {
            if texture.is_unsent.get() {
                engine.send_texture(texture)?;
            }
        }
        let mut is_stale = false;
        for (number, stream) in (0..).zip(&bound.streams[..bound.used_streams]) {
            let Some(buffer) = stream.buffer.as_ref().filter(|buffer| buffer.is_dirty()) else {
                continue;
            };
            let size = engine
                .raw
                .vertex_declaration()
                .map_or(MAX_VERTEX_SIZE, |format| format.stride(number));
            engine.send_buffer(buffer, || {
                let at = |vertex: i64| {
                    vertex.saturating_mul(stream.stride.into()).saturating_add(stream.offset.into())
                };
                let span = span();
                clamped(at(span.start)..at(span.end - 1).saturating_add(size.into()))
            })?;
            is_stale |= buffer.is_dirty();
        }
        if let Some(buffer) = &bound.indices {
            engine.send_buffer(buffer, || index_bytes)?;
            is_stale |= buffer.is_dirty();
        }
        engine.is_stale = is_stale;
        Ok(())
    }
}
