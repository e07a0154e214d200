//! Writing draws, with their vertices and indices.

use super::script::{Script, floats, hex_words, say};
use crate::frame::{Geometry, Source};
use crate::types::Indices;

/// Words of four bytes: as floats where the layout has a float, and else in hexadecimal.
/// `start` is where the bytes begin, counted from the start of any vertex.
fn vertex_words<'a>(
    geometry: Geometry<'a>,
    slot: usize,
    bytes: &'a [u8],
    start: usize,
) -> impl Iterator<Item = String> + 'a {
    let stride = geometry.spans()[slot].stride as usize;
    let is_float = move |offset: usize| {
        let mut placements = geometry
            .layout
            .placements
            .iter()
            .flatten()
            .filter(|at| usize::from(at.slot) == slot && at.kind.is_float());
        placements.any(|at| {
            (usize::from(at.offset)..usize::from(at.offset) + at.kind.size() as usize)
                .contains(&offset)
        })
    };
    bytes.chunks(4).enumerate().map(move |(index, word)| match word.try_into() {
        Ok(word) if is_float((start + 4 * index) % stride) => floats([f32::from_le_bytes(word)]),
        _ => hex_words(word, 4).collect(),
    })
}

fn index_words(indices: Indices<'_>, lowest: u32) -> impl Iterator<Item = String> {
    (0..indices.count() as u32).map(move |position| (indices.get(position) - lowest).to_string())
}

impl Script<'_> {
    /// A call that ends in the draw's own vertices of one stream.
    fn inline_vertices(&mut self, call: String, geometry: Geometry, slot: usize) {
        let span = geometry.spans()[slot];
        let len =
            (geometry.draw.vertices - 1) * span.stride + geometry.layout.streams[slot].vertex_size;
        let bytes = &geometry.log.vertices[span.offset as usize..][..len as usize];
        self.block(call, vertex_words(geometry, slot, bytes, 0), span.stride as usize / 4);
    }

    pub fn draw(&mut self, geometry: Geometry) {
        let (kind, primitives, first_span) =
            (geometry.draw.kind, geometry.draw.primitives, geometry.spans()[0]);
        let is_from_memory = geometry.spans().len() == 1
            && geometry.layout.streams[0].stream == 0
            && first_span.source == Source::Inline;
        match geometry.indices() {
            None if is_from_memory => self.inline_vertices(
                format!("DrawPrimitiveUP {kind} {primitives} {}", first_span.stride),
                geometry,
                0,
            ),
            Some((indices, lowest)) if is_from_memory => {
                let listed = index_words(indices, lowest).collect::<Vec<_>>().join(" ");
                let call = format!(
                    "DrawIndexedPrimitiveUP {kind} {primitives} {} {} {{ {listed} }}",
                    indices.format, first_span.stride
                );
                self.inline_vertices(call, geometry, 0);
            }
            None => {
                self.bind_streams(geometry);
                say!(self, "DrawPrimitive {kind} 0 {primitives}");
            }
            Some((indices, lowest)) => {
                self.bind_streams(geometry);
                let (lowest, start) = self.bind_indices(geometry, indices, lowest);
                say!(
                    self,
                    "DrawIndexedPrimitive {kind} {} {lowest} {} {start} {primitives}",
                    -i64::from(lowest),
                    geometry.draw.vertices
                );
            }
        }
    }

    /// Binds each stream at the draw's first vertex.
    fn bind_streams(&mut self, geometry: Geometry) {
        for (slot, span) in geometry.spans().iter().enumerate() {
            let (name, offset) = match span.source {
                Source::Inline => {
                    let name = self.fresh_name("vertices");
                    self.inline_vertices(format!("CreateVertexBuffer {name}"), geometry, slot);
                    (name, 0)
                }
                Source::Snapshot(index) => {
                    if self.buffers.insert(index) {
                        let start = (span.stride - span.offset % span.stride) as usize;
                        let words = vertex_words(
                            geometry,
                            slot,
                            &geometry.log.snapshots[index as usize].bytes,
                            start,
                        );
                        self.block(
                            format!("CreateVertexBuffer buffer{index}"),
                            words,
                            span.stride as usize / 4,
                        );
                    }
                    (format!("buffer{index}"), span.offset)
                }
            };
            say!(
                self,
                "SetStreamSource {} {name} {offset} {}",
                geometry.layout.streams[slot].stream,
                span.stride
            );
        }
    }

    /// Gives the lowest index and the start index in the buffer that it binds.
    fn bind_indices(&mut self, geometry: Geometry, indices: Indices, lowest: u32) -> (u32, u32) {
        let format = indices.format;
        match geometry.draw.indices.map(|span| (span.source, span.offset)) {
            Some((Source::Snapshot(index), offset)) if lowest <= i32::MAX as u32 => {
                if self.buffers.insert(index) {
                    let all =
                        Indices::from_bytes(format, &geometry.log.snapshots[index as usize].bytes);
                    self.block(
                        format!("CreateIndexBuffer buffer{index} {format}"),
                        index_words(all, 0),
                        24,
                    );
                }
                say!(self, "SetIndices buffer{index}");
                (lowest, offset / format.size())
            }
            _ => {
                let name = self.fresh_name("indices");
                self.block(
                    format!("CreateIndexBuffer {name} {format}"),
                    index_words(indices, lowest),
                    24,
                );
                say!(self, "SetIndices {name}");
                (0, 0)
            }
        }
    }
}
