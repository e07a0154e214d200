//! Vertices and indices: where the device finds them, and merging a draw into the one before.

use std::ops::Range;

use super::Planner;
use super::prepared::Command;
use crate::base::error::{Checked, check_limit};
use crate::frame::{Draw, Geometry, IndexSpan, Source, Span, empty_for_reuse};
use crate::gpu::device::convert;
use crate::gpu::pipelines::Pipeline;
use crate::gpu::wgsl::VertexInterface;
use crate::types::{IndexFormat, PrimitiveType};

/// What a frame's draws need beyond the bytes that the frame holds.
#[derive(Default)]
pub(super) struct Staged {
    /// Triangle lists, for strips, fans and whatever is drawn from the frame's own bytes.
    pub indices: Vec<[u32; 3]>,
    /// For assembled draws, the attributes that the shader reads...
    pub words: Vec<u8>,
    /// ...and where each primitive's vertices start among them.
    pub primitives: Vec<[u32; 3]>,
    /// The last list of indices, for a run of draws of one mesh.
    last_list: Option<((Draw, u32), Range<u32>)>,
    /// The last primitives, likewise.
    last_assembly: Option<((Draw, Span), Range<u32>)>,
    largest: u64,
}

impl Staged {
    pub fn reset(&mut self, largest: u64, frame: u64) {
        empty_for_reuse(&mut self.indices, frame);
        empty_for_reuse(&mut self.words, frame);
        empty_for_reuse(&mut self.primitives, frame);
        (self.last_list, self.last_assembly, self.largest) = (None, None, largest);
    }

    /// Lists the triangles of a draw whose vertex 0 is number `base` in the bound buffers.
    #[inline]
    fn list(&mut self, geometry: Geometry, base: u32) -> Checked<Range<u32>> {
        // The frame's own vertices are never drawn twice.
        let may_repeat = geometry.spans()[0].source != Source::Inline;
        let mesh = || (Draw { first_span: 0, ..*geometry.draw }, base);
        if let Some((_, range)) =
            self.last_list.as_ref().filter(|last| may_repeat && last.0 == mesh())
        {
            return Ok(range.clone());
        }
        let start = 3 * self.indices.len() as u32;
        let end = start + 3 * geometry.draw.primitives;
        check_limit("the frame's indices on this device", 4 * u64::from(end), self.largest)?;
        self.indices.extend(geometry.primitives().map(|[a, b, c]| [base + a, base + b, base + c]));
        if may_repeat {
            self.last_list = Some((mesh(), start..end));
        }
        Ok(start..end)
    }

    /// Stages a draw for a shader that fetches whole primitives, and gives the vertices to draw.
    fn assemble(&mut self, geometry: Geometry, interface: &VertexInterface) -> Checked<Range<u32>> {
        let draw = geometry.draw;
        let mesh = (Draw { first_span: 0, ..*draw }, geometry.spans()[0]);
        if let Some((_, range)) = self
            .last_assembly
            .as_ref()
            .filter(|(last, _)| *last == mesh && geometry.spans().len() == 1)
        {
            return Ok(range.clone());
        }
        let placements = || {
            interface
                .attributes()
                .filter_map(|(attribute, _)| geometry.layout.placements[attribute.index()])
        };
        let vertex_size: u32 = placements().map(|placement| placement.kind.size()).sum();
        // A few primitives may pick their vertices from a long run.
        let is_sparse = draw.vertices > 3 * draw.primitives;
        let added_bytes =
            u64::from(draw.vertices.min(3 * draw.primitives)) * u64::from(vertex_size);
        let (first, end) = (
            self.primitives.len() as u64,
            self.primitives.len() as u64 + u64::from(draw.primitives),
        );
        let longer =
            (self.words.len() as u64 + added_bytes).max(end * size_of::<[u32; 3]>() as u64);
        check_limit(
            "the frame's lines, points, and flat or wrapped triangles on this device",
            longer,
            self.largest,
        )?;

        let mut copy_vertex = |vertex: u32| {
            let start = self.words.len() as u32 / 4;
            for placement in placements() {
                let bytes =
                    &geometry.vertex(placement.slot.into(), vertex)[placement.offset.into()..];
                self.words.extend_from_slice(&bytes[..placement.kind.size() as usize]);
            }
            start
        };
        if is_sparse {
            self.primitives
                .extend(geometry.primitives().map(|corners| corners.map(&mut copy_vertex)));
        } else {
            let start = copy_vertex(0);
            (1..draw.vertices).for_each(|vertex| _ = copy_vertex(vertex));
            self.primitives.extend(
                geometry
                    .primitives()
                    .map(|corners| corners.map(|vertex| start + vertex * vertex_size / 4)),
            );
        }
        let range = first as u32 * interface.corners()..end as u32 * interface.corners();
        Ok(self.last_assembly.insert((mesh, range)).1.clone())
    }

    /// Forgets the last assembly, whose bytes depend on the pipeline and the vertex format.
    pub fn forget_assembly(&mut self) {
        self.last_assembly = None;
    }
}

/// Whether every device can draw straight from an index buffer: some restart at the highest index,
/// and some have only 24 bits.
fn is_portable(indices: IndexSpan, vertices: u32) -> bool {
    let limit = if indices.format == IndexFormat::U16 { 0xffff } else { 1 << 24 };
    u64::from(indices.lowest) + u64::from(vertices) <= limit
}

impl Planner<'_> {
    #[inline]
    pub(super) fn place_geometry(
        &mut self,
        geometry: Geometry,
        pipeline: &Pipeline,
        instance: u32,
    ) -> Checked {
        let (draw, interface) = (geometry.draw, &pipeline.shaders.vertex.interface);
        if interface.assembles {
            let range = self.scratch.geometry.assemble(geometry, interface)?;
            self.push_draw(None, range, instance);
            return Ok(());
        }
        let base = self.bind_vertices(geometry)?;
        let count = 3 * draw.primitives;
        match (draw.kind, draw.indices) {
            (PrimitiveType::TriangleList, None) if geometry.spans()[0].source != Source::Inline => {
                self.push_draw(None, base..base + count, instance);
            }
            (PrimitiveType::TriangleList, Some(indices))
                if indices.source != Source::Inline && is_portable(indices, draw.vertices) =>
            {
                self.bind_indices(geometry, indices.source, indices.format)?;
                let first = indices.offset / indices.format.size();
                self.push_draw(
                    Some(base as i32 - indices.lowest as i32),
                    first..first + count,
                    instance,
                );
            }
            _ => {
                self.bind_indices(geometry, Source::Inline, IndexFormat::U32)?;
                let range = self.scratch.geometry.list(geometry, base)?;
                self.push_draw(Some(0), range, instance);
            }
        }
        Ok(())
    }

    /// Gives the number of the draw's vertex 0. One stream is bound from its start, so that its
    /// other draws need no new binding.
    #[inline]
    fn bind_vertices(&mut self, geometry: Geometry) -> Checked<u32> {
        let spans = geometry.spans();
        let base = if let [only] = spans { only.offset / only.stride } else { 0 };
        for (slot, span) in spans.iter().enumerate() {
            let offset = span.offset - base * span.stride;
            let binding = Span { offset, ..*span };
            if self.bound.vertex_buffers[slot].replace(binding) != Some(binding) {
                // On Metal, wgpu reads zeros for a last vertex whose buffer ends before a whole stride.
                let buffer =
                    self.buffer(geometry, span.source, wgpu::BufferUsages::VERTEX, span.stride)?;
                self.commands.push(Command::VertexBuffer { slot: slot as u32, buffer, offset });
            }
        }
        Ok(base)
    }

    #[inline]
    fn bind_indices(&mut self, geometry: Geometry, source: Source, format: IndexFormat) -> Checked {
        if self.bound.index_buffer.replace((source, format)) != Some((source, format)) {
            let buffer = self.buffer(geometry, source, wgpu::BufferUsages::INDEX, 0)?;
            self.commands.push(Command::IndexBuffer(buffer, convert::index_format(format)));
        }
        Ok(())
    }

    /// With no command between them, a draw extends the one before by its range or by an instance.
    #[inline]
    fn push_draw(&mut self, base_vertex: Option<i32>, range: Range<u32>, instance: u32) {
        if let Some(Command::Draw { base_vertex: last_base, range: last, instances }) =
            self.commands[self.pass_start..].last_mut()
            && *last_base == base_vertex
        {
            if last.end == range.start && *instances == (instance..instance + 1) {
                last.end = range.end;
                return;
            }
            if *last == range && instances.end == instance {
                instances.end += 1;
                return;
            }
        }
        self.commands.push(Command::Draw { base_vertex, range, instances: instance..instance + 1 });
    }
}
