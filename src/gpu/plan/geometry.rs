//! Vertices and indices: where the device finds them, and merging a draw into the one before.

use std::ops::Range;

use super::prepared::Command;
use super::work::BufferRef;
use super::{Caches, Planner};
use crate::base::error::{Checked, check_limit};
use crate::frame::{Draw, Geometry, IndexSpan, Source, Span, empty_for_reuse};
use crate::gpu::device::convert;
use crate::gpu::pipelines::Pipeline;
use crate::gpu::resources::Resources;
use crate::types::{IndexFormat, PrimitiveType};

/// Triangle lists, for strips, fans and whatever is drawn from the frame's own bytes.
#[derive(Default)]
pub(super) struct IndexLists {
    pub indices: Vec<[u32; 3]>,
    largest: u64,
}

impl IndexLists {
    pub fn reset(&mut self, largest: u64, frame: u64) {
        empty_for_reuse(&mut self.indices, frame);
        self.largest = largest;
    }

    /// Lists the triangles of a draw whose vertex 0 is number `base` in the bound buffers.
    #[inline]
    fn list(&mut self, geometry: Geometry, base: u32) -> Checked<Range<u32>> {
        let Draw { primitives, vertices, times, .. } = *geometry.draw;
        let (first, count) = (self.indices.len(), primitives as usize * times as usize);
        let bytes = (first + count) as u64 * size_of::<[u32; 3]>() as u64;
        check_limit("the frame's indices on this device", bytes, self.largest)?;
        self.indices.extend(geometry.primitives().map(|[a, b, c]| [base + a, base + b, base + c]));
        // The rest of a run, by doubling.
        while self.indices.len() < first + count {
            let (known, end) = (self.indices.len() - first, self.indices.len());
            self.indices.extend_from_within(first..first + known.min(count - known));
            let step = (known / primitives as usize) as u32 * vertices;
            self.indices[end..].as_flattened_mut().iter_mut().for_each(|index| *index += step);
        }
        Ok(3 * first as u32..3 * self.indices.len() as u32)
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
            for geometry in geometry.run() {
                let range = self.scratch.assembly.add(geometry, interface)?;
                self.push_draw(None, range, instance);
            }
            return Ok(());
        }
        let (base_vertex, range) = match &self.bound.mesh {
            Some((span, base_vertex, range)) if *span == draw.first_span => {
                (*base_vertex, range.clone())
            }
            _ => {
                let (base_vertex, range) = self.bind_mesh(geometry)?;
                self.bound.mesh = Some((draw.first_span, base_vertex, range.clone()));
                (base_vertex, range)
            }
        };
        self.push_draw(base_vertex, range, instance);
        Ok(())
    }

    /// Gives the base vertex, if it is to be drawn with indices, and the range to draw.
    #[inline]
    fn bind_mesh(&mut self, geometry: Geometry) -> Checked<(Option<i32>, Range<u32>)> {
        let (draw, base) = (geometry.draw, self.bind_vertices(geometry)?);
        let count = 3 * draw.primitives;
        Ok(match (draw.kind, draw.indices) {
            (PrimitiveType::TriangleList, None) if geometry.spans()[0].source != Source::Inline => {
                (None, base..base + count)
            }
            (PrimitiveType::TriangleList, Some(indices))
                if indices.source != Source::Inline && is_portable(indices, draw.vertices) =>
            {
                self.bind_indices(geometry, indices.source, indices.format)?;
                let first = indices.offset / indices.format.size();
                (Some(base as i32 - indices.lowest as i32), first..first + count)
            }
            _ => {
                self.bind_indices(geometry, Source::Inline, IndexFormat::U32)?;
                (Some(0), self.scratch.lists.list(geometry, base)?)
            }
        })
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

    fn buffer(
        &mut self,
        geometry: Geometry,
        source: Source,
        usage: wgpu::BufferUsages,
        padding: u32,
    ) -> Checked<BufferRef> {
        let Caches { gpu, resources: Resources { buffers, .. }, stats, .. } = &mut self.caches;
        Ok(match source {
            Source::Inline => None,
            Source::Snapshot(index) => Some(buffers.get(
                gpu,
                &geometry.log.snapshots[index as usize],
                usage,
                padding,
                &self.token,
                stats,
            )?),
        })
    }
}
