//! Shaders only: WGSL, layouts and constants for an engine that owns its pipelines.

use crate::base::error::{Checked, Result, call, check_range, ensure};
use crate::base::limits::MAX_VERTEX_SIZE;
use crate::context::Context;
use crate::frame::Frame;
use crate::gpu::device::{SamplerKey, TargetFormat, convert};
use crate::gpu::pipelines::{PipelineKey, Request, VertexLayouts, buffer_entry, texture_entries};
use crate::gpu::wgsl::{self, Code, ConstantSource, Driver, Shaders, binding};
use crate::normalize::{DrawKey, Sampler, Shape, Srgb, blend_matrices};
use crate::resource::Texture;
use crate::state::State;
use crate::types::PrimitiveType;

/// All that the pipeline for a triangle list depends on, and no number.
///
/// It is cheap to make and to compare. States with equal keys can share a [`ShaderSet`] and the
/// pipeline built from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ShaderKey(PipelineKey);

impl ShaderKey {
    /// The key of a context's present state. A stream's stride is the one that it is bound with,
    /// or if it is not bound, the size of its vertex.
    ///
    /// # Errors
    /// If there is no vertex format or a stride does not suit WebGPU. Also if the state needs whole
    /// primitives, as flat shading, cylindrical wrapping and wireframe or point fill do: only a
    /// [`Renderer`](crate::Renderer) draws those.
    pub fn new(context: &Context, format: TargetFormat) -> Result<Self> {
        call("ShaderKey::new", || Ok(Self(keys(&context.state, &format)?.1)))
    }
}

fn keys(state: &State, format: &TargetFormat) -> Checked<(DrawKey, PipelineKey)> {
    let layout = state.checked_layout()?;
    let mut strides = [0; crate::base::limits::STREAMS];
    for (stride, used) in strides.iter_mut().zip(&layout.streams) {
        *stride = state.streams[used.stream as usize]
            .as_ref()
            .map_or(used.vertex_size, |bound| bound.stride);
        check_range("the stride", *stride, used.vertex_size, MAX_VERTEX_SIZE)?;
        ensure(
            stride.is_multiple_of(4),
            format_args!("the stride of stream {} is not a multiple of 4", used.stream),
        )?;
    }
    let key = DrawKey::new(state, layout, Shape::new(state, PrimitiveType::TriangleList));
    let mut pipeline =
        Request { key: &key, layout, strides: &strides, format }.generated(Driver::default());
    pipeline.shaders.vertex.interface.has_object_attributes = false;
    ensure(
        !pipeline.shaders.vertex.interface.assembles,
        "flat shading, cylindrical wrapping, wireframe or point fill and more than 7 streams need a Renderer",
    )?;
    Ok((key, pipeline))
}

/// The bytes of one buffer in bind group 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ConstantBuffer {
    /// Its binding.
    pub binding: u32,
    /// `UNIFORM` or `STORAGE`.
    pub usage: wgpu::BufferUsages,
    /// Its contents.
    pub bytes: Vec<u8>,
}

/// What one stage binds in bind group 1.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct StageBinding {
    /// The stage.
    pub stage: u32,
    /// The binding of the view. That of the sampler is the next.
    pub binding: u32,
    /// The context's texture, for which the engine binds a view of its own.
    pub texture: Texture,
    /// Whether that view should have an sRGB format.
    pub srgb: bool,
    /// The sampler to bind.
    pub sampler: wgpu::SamplerDescriptor<'static>,
}

/// The generated WGSL for a [`ShaderKey`], and the layouts and states that go with it.
///
/// Draw a triangle list as instance 0, with a viewport that covers the target. The shader maps the
/// context's viewport; its depth range and cropping, the stencil reference and the blend constant
/// are the engine's to set.
///
/// ```
/// use fixfn::{Context, Fvf, ShaderKey, ShaderSet, TargetFormat, wgpu};
///
/// let mut context = Context::new(640, 480)?;
/// context.set_fvf(Fvf::XYZ | Fvf::NORMAL)?;
/// let format = TargetFormat::new(wgpu::TextureFormat::Rgba8Unorm);
/// let shaders = ShaderSet::new(ShaderKey::new(&context, format)?);
/// assert!(shaders.wgsl().contains(ShaderSet::VERTEX_ENTRY));
/// assert_eq!(shaders.constants(&context)?.len(), shaders.bind_group_layout(0).len());
/// # Ok::<(), fixfn::Error>(())
/// ```
pub struct ShaderSet {
    key: PipelineKey,
    wgsl: String,
    code: [Code; 2],
    vertex_layouts: VertexLayouts,
}

fn write(shaders: &Shaders) -> (String, [Code; 2]) {
    let code = [shaders.vertex.write(), shaders.fragment.write()];
    (wgsl::module(&code.each_ref()), code)
}

impl ShaderSet {
    /// The name of the vertex entry point.
    pub const VERTEX_ENTRY: &str = wgsl::VERTEX_ENTRY;
    /// The name of the fragment entry point.
    pub const FRAGMENT_ENTRY: &str = wgsl::FRAGMENT_ENTRY;

    /// Generates the shaders.
    pub fn new(key: ShaderKey) -> Self {
        let (wgsl, code) = write(&key.0.shaders);
        Self { vertex_layouts: VertexLayouts::new(&key.0, &code[0]), key: key.0, wgsl, code }
    }

    /// The key that it was made from.
    pub fn key(&self) -> ShaderKey {
        ShaderKey(self.key)
    }

    /// One module with both entry points. Its other names may change from release to release.
    pub fn wgsl(&self) -> &str {
        &self.wgsl
    }

    /// The vertex buffers: one slot for each stream that the declaration uses, in their order.
    pub fn vertex_buffers(&self) -> Vec<Option<wgpu::VertexBufferLayout<'_>>> {
        self.vertex_layouts.borrow()
    }

    /// The entries of bind group 0, for constants, or of group 1, for textures. Others have none.
    pub fn bind_group_layout(&self, group: u32) -> Vec<wgpu::BindGroupLayoutEntry> {
        match group {
            0 => self.buffer_bindings().map(|binding| buffer_entry(binding, false)).collect(),
            1 => texture_entries(&self.key.shaders.fragment.interface.textures),
            _ => Vec::new(),
        }
    }

    fn buffer_bindings(&self) -> impl Iterator<Item = u32> {
        let [vertex, fragment] = &self.code;
        let buffers = [
            (binding::VERTEX_UNIFORMS, vertex.uniforms.size() > 0),
            (binding::FRAGMENT_UNIFORMS, fragment.uniforms.size() > 0),
            (binding::OBJECTS, vertex.object.size() > 0),
            (binding::BLEND_MATRICES, vertex.reads_blend_matrices),
        ];
        buffers.into_iter().filter(|(_, is_read)| *is_read).map(|(binding, _)| binding)
    }

    /// The winding and culling.
    pub fn primitive_state(&self) -> wgpu::PrimitiveState {
        convert::primitive(&self.key.output)
    }

    /// The depth and stencil tests, if the target format has such an attachment.
    pub fn depth_stencil_state(&self) -> Option<wgpu::DepthStencilState> {
        self.key.depth_stencil()
    }

    /// The colour format, blending and write mask.
    pub fn color_target(&self) -> wgpu::ColorTargetState {
        convert::color_target(&self.key.output, &self.key.format)
    }

    fn check_state(&self, state: &State) -> Checked<DrawKey> {
        let (key, pipeline) = keys(state, &self.key.format)?;
        ensure(pipeline == self.key, "the context's state has another key than these shaders")?;
        Ok(key)
    }

    /// The contents of bind group 0 for a context's present numbers.
    ///
    /// # Errors
    /// If its state no longer has this key.
    pub fn constants(&self, context: &Context) -> Result<Vec<ConstantBuffer>> {
        let state = &context.state;
        let key = &call("ShaderSet::constants", || self.check_state(state))?;
        let source = ConstantSource::new(state, key, self.key.format.reversed_z);
        let buffer = |binding| {
            let mut bytes = Vec::new();
            match binding {
                binding::VERTEX_UNIFORMS => self.code[0].uniforms.append(&source, &mut bytes),
                binding::FRAGMENT_UNIFORMS => self.code[1].uniforms.append(&source, &mut bytes),
                binding::OBJECTS => self.code[0].object.append(&source, &mut bytes),
                _ => blend_matrices(state)
                    .for_each(|matrix| bytes.extend(bytemuck::bytes_of(&matrix))),
            }
            // Some devices bind only multiples of 16 bytes.
            bytes.resize(bytes.len().next_multiple_of(16), 0);
            let usage = if binding < binding::OBJECTS {
                wgpu::BufferUsages::UNIFORM
            } else {
                wgpu::BufferUsages::STORAGE
            };
            ConstantBuffer { binding, usage, bytes }
        };
        Ok(self.buffer_bindings().map(buffer).collect())
    }

    /// What bind group 1 holds for a context's present textures and samplers.
    ///
    /// # Errors
    /// If its state no longer has this key.
    pub fn stages(&self, context: &Context) -> Result<Vec<StageBinding>> {
        let (state, fragment) = (&context.state, &self.key.shaders.fragment);
        call("ShaderSet::stages", || self.check_state(state))?;
        let stage_binding = |stage: usize| {
            let bound = state.textures[stage].as_ref()?;
            let sampler = Sampler::new(state, stage, bound);
            Some(StageBinding {
                stage: stage as u32,
                binding: binding::texture(stage),
                texture: bound.texture.clone(),
                srgb: sampler.srgb == Srgb::BeforeFiltering,
                sampler: SamplerKey::new(&sampler, fragment.sampling(stage)).descriptor(),
            })
        };
        Ok(fragment.interface.link.set.stages().filter_map(stage_binding).collect())
    }
}

impl std::fmt::Debug for ShaderSet {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("ShaderSet").finish_non_exhaustive()
    }
}

impl Frame {
    /// The generated WGSL that its draws need, to read: each module once, in the order of first use.
    pub fn wgsl(&self) -> Vec<String> {
        let (mut seen, mut modules) = (foldhash::HashSet::default(), Vec::new());
        self.for_each_draw(|state, geometry| {
            let key = DrawKey::new(state, geometry.layout, Shape::new(state, geometry.draw.kind));
            let shaders = Shaders::generated(&key, TargetFormat::OWN.traits(), Driver::default());
            if seen.insert(shaders) {
                modules.push(write(&shaders).0);
            }
        });
        modules
    }
}
