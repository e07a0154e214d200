//! All that a pipeline depends on.

use super::{TargetFormat, convert};
use crate::normalize::{DrawKey, OutputKey};
use crate::shader::{Shaders, VertexInterface};
use crate::types::{Attribute, Layout};

/// WebGPU's default limit. A layout with more streams is fetched by the shader.
const VERTEX_BUFFERS: usize = 8;

/// Where the attributes that a shader reads lie in the vertex buffers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Fetch {
    /// By shader location.
    slots: [u8; Attribute::COUNT],
    offsets: [u16; Attribute::COUNT],
    /// By slot; 0 for one that is not read.
    strides: [u16; VERTEX_BUFFERS],
}

/// A draw, as far as choosing its pipeline goes.
pub(super) struct Request<'a> {
    pub key: &'a DrawKey,
    pub layout: &'a Layout,
    /// One for each stream of the layout.
    pub strides: &'a [u32],
    pub format: &'a TargetFormat,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct PipelineKey {
    pub shaders: Shaders,
    fetch: Fetch,
    pub output: OutputKey,
    pub format: TargetFormat,
}

impl Request<'_> {
    pub fn generated(&self) -> PipelineKey {
        self.with(Shaders::generated(self.key, self.format.traits()))
    }

    pub fn general(&self) -> PipelineKey {
        self.with(Shaders::general(self.key, self.layout, self.format.traits()))
    }

    fn with(&self, mut shaders: Shaders) -> PipelineKey {
        let vertex: &mut VertexInterface = &mut shaders.vertex.interface;
        vertex.assembles |= self.layout.streams.len() > VERTEX_BUFFERS;
        let mut fetch = Fetch::default();
        if !vertex.assembles {
            let placements = vertex
                .attributes()
                .filter_map(|(attribute, _)| self.layout.placements[attribute.index()]);
            for (location, placement) in placements.enumerate() {
                let slot = usize::from(placement.slot);
                (fetch.slots[location], fetch.offsets[location]) =
                    (placement.slot, placement.offset);
                fetch.strides[slot] = self.strides[slot] as u16;
            }
        }
        PipelineKey { shaders, fetch, output: self.key.output, format: *self.format }
    }
}

/// The stride and attributes of each vertex buffer, by slot.
#[derive(Clone, Debug)]
pub(super) struct VertexLayouts(Vec<(u16, Vec<wgpu::VertexAttribute>)>);

impl VertexLayouts {
    pub fn new(key: &PipelineKey) -> Self {
        let fetch = &key.fetch;
        let slots =
            fetch.strides.iter().rposition(|&stride| stride != 0).map_or(0, |last| last + 1);
        let mut buffers: Vec<_> =
            fetch.strides[..slots].iter().map(|&stride| (stride, Vec::new())).collect();
        for (location, (_, kind)) in key.shaders.vertex.interface.attributes().enumerate() {
            if let Some((_, attributes)) = buffers.get_mut(usize::from(fetch.slots[location])) {
                let (format, offset) =
                    (convert::vertex_format(kind), fetch.offsets[location].into());
                attributes.push(wgpu::VertexAttribute {
                    format,
                    offset,
                    shader_location: location as u32,
                });
            }
        }
        Self(buffers)
    }

    pub fn borrow(&self) -> Vec<Option<wgpu::VertexBufferLayout<'_>>> {
        let layouts = self.0.iter().map(|(stride, attributes)| {
            let step_mode = wgpu::VertexStepMode::Vertex;
            (*stride != 0).then_some(wgpu::VertexBufferLayout {
                array_stride: (*stride).into(),
                step_mode,
                attributes,
            })
        });
        layouts.collect()
    }
}
