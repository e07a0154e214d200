//! All that a pipeline depends on.

use crate::gpu::device::{TargetFormat, convert};
use crate::gpu::wgsl::{Code, Driver, Shaders, VertexInterface};
use crate::normalize::{DrawKey, OutputKey};
use crate::types::{Attribute, Layout};

/// WebGPU's default limit, less one for the objects. With more streams, the shader fetches.
const VERTEX_BUFFERS: usize = 7;
/// The vertex buffer that holds the objects. The streams follow it.
pub(crate) const OBJECT_SLOT: u32 = 0;

/// Where the attributes that a shader reads lie in the vertex buffers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Fetch {
    /// By shader location.
    slots: [u8; Attribute::COUNT],
    offsets: [u16; Attribute::COUNT],
    /// By slot; 0 for one that is not read.
    strides: [u16; VERTEX_BUFFERS],
}

/// A draw, as far as choosing its pipeline goes.
pub(crate) struct Request<'a> {
    pub key: &'a DrawKey,
    pub layout: &'a Layout,
    /// One for each stream of the layout.
    pub strides: &'a [u32],
    pub format: &'a TargetFormat,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PipelineKey {
    pub shaders: Shaders,
    fetch: Fetch,
    pub output: OutputKey,
    pub format: TargetFormat,
    /// The bits of the scale of the slope bias that the rasterizer adds.
    slope_bits: u32,
}

impl PipelineKey {
    pub fn depth_stencil(&self) -> Option<wgpu::DepthStencilState> {
        let mut state = convert::depth_stencil(&self.output, &self.format)?;
        if self.slope_bits != 0 {
            let scale = f32::from_bits(self.slope_bits);
            state.bias.slope_scale = if self.format.reversed_z { -scale } else { scale };
        }
        Some(state)
    }
}

impl Request<'_> {
    pub fn generated(&self, driver: Driver) -> PipelineKey {
        self.with(Shaders::generated(self.key, self.format.traits(), driver))
    }

    pub fn general(&self, driver: Driver) -> PipelineKey {
        self.with(Shaders::general(self.key, self.layout, self.format.traits(), driver))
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
        let rasterizer_biases = self.format.has_depth() && !shaders.fragment.interface.writes_depth;
        let slope_bits = if rasterizer_biases { self.key.bias.slope_bits } else { 0 };
        PipelineKey { shaders, fetch, output: self.key.output, format: *self.format, slope_bits }
    }
}

/// The stride, step and attributes of each vertex buffer, by slot.
#[derive(Clone, Debug)]
pub(crate) struct VertexLayouts(Vec<(u64, wgpu::VertexStepMode, Vec<wgpu::VertexAttribute>)>);

impl VertexLayouts {
    /// `code` is that of the key's vertex shader.
    pub fn new(key: &PipelineKey, code: &Code) -> Self {
        let (fetch, interface) = (&key.fetch, &key.shaders.vertex.interface);
        let attribute = |location: usize, offset: usize, kind| wgpu::VertexAttribute {
            format: convert::vertex_format(kind),
            offset: offset as u64,
            shader_location: location as u32,
        };
        let slots =
            fetch.strides.iter().rposition(|&stride| stride != 0).map_or(0, |last| last + 1);
        let stream = |&stride: &u16| (stride.into(), wgpu::VertexStepMode::Vertex, Vec::new());
        let mut buffers: Vec<_> = fetch.strides[..slots].iter().map(stream).collect();
        for (location, (_, kind)) in interface.attributes().enumerate() {
            if let Some((.., attributes)) = buffers.get_mut(usize::from(fetch.slots[location])) {
                attributes.push(attribute(location, fetch.offsets[location].into(), kind));
            }
        }
        if interface.has_object_attributes {
            let columns = code.object_attributes.iter();
            let columns = columns.map(|it| attribute(it.location, it.offset, it.kind)).collect();
            let objects = (code.object.size() as u64, wgpu::VertexStepMode::Instance, columns);
            buffers.insert(OBJECT_SLOT as usize, objects);
        }
        Self(buffers)
    }

    pub fn borrow(&self) -> Vec<Option<wgpu::VertexBufferLayout<'_>>> {
        let layouts = self.0.iter().map(|&(array_stride, step_mode, ref attributes)| {
            let layout = wgpu::VertexBufferLayout { array_stride, step_mode, attributes };
            (!attributes.is_empty()).then_some(layout)
        });
        layouts.collect()
    }
}
