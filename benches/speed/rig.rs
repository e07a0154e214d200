//! A device and a target, and the timing of frames drawn to them.

use std::time::{Duration, Instant};

use fixfn::wgpu::{self, TextureFormat, TextureUsages, util::DeviceExt};
use fixfn::{
    Color, Context, Filter, Format, Frame, Headless, HeadlessOptions, Image, PipelineMode,
    RendererOptions, SamplerState, Target, TargetFormat, Texture, TextureDescriptor,
};

use crate::Outcome;

pub const SIZE: u32 = 512;
pub const TEXTURES: usize = 8;
pub const BACKGROUND: Color = Color::rgb(24, 32, 40);
const COLOR: TextureFormat = TextureFormat::Rgba8Unorm;
const DEPTH: TextureFormat = TextureFormat::Depth24PlusStencil8;
const ROUNDS: usize = 31;

pub struct Rig {
    pub gpu: Headless,
    color: wgpu::TextureView,
    depth: wgpu::TextureView,
}

/// One way to record a frame, with every call made anew.
pub type Rival<'a> = Box<dyn FnMut(&mut Rig, &mut wgpu::CommandEncoder) -> Outcome + 'a>;

/// The medians of a rival's frames.
pub struct Timing {
    /// From the first call through `encoder.finish()`.
    pub host: Duration,
    /// From the first call until the pixels were read back.
    pub whole: Duration,
    pub picture: Image,
}

pub fn median(times: impl Iterator<Item = Duration>) -> Duration {
    let mut times: Vec<_> = times.collect();
    times.sort();
    times[times.len() / 2]
}

fn descriptor(
    side: u32,
    format: TextureFormat,
    usage: TextureUsages,
) -> wgpu::TextureDescriptor<'static> {
    wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width: side, height: side, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage,
        view_formats: &[],
        texture_binding_view_dimension: None,
    }
}

fn texels(texture: usize) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(texture as u64);
    (0..8 * 8 * 4).map(|_| random.u8(..)).collect()
}

/// A context with the textures that [`Rig::texture_groups`] has, and its filters.
pub fn textured_context() -> fixfn::Result<(Context, Vec<Texture>)> {
    let mut context = Context::new(SIZE, SIZE)?;
    context.set_sampler_state(0, SamplerState::MAG_FILTER, Filter::Linear)?;
    context.set_sampler_state(0, SamplerState::MIN_FILTER, Filter::Linear)?;
    let descriptor = TextureDescriptor::new(8, 8, Format::A8B8G8R8);
    let textures =
        (0..TEXTURES).map(|index| context.create_texture_with(descriptor, &texels(index)));
    let textures = textures.collect::<Result<_, _>>()?;
    Ok((context, textures))
}

/// The rival that makes these calls and has fixfn record them.
pub fn through_fixfn<'a>(mut calls: impl FnMut() -> fixfn::Result<Frame> + 'a) -> Rival<'a> {
    Box::new(move |rig, encoder| {
        let format = TargetFormat::new(COLOR).depth_stencil(Some(DEPTH));
        let target = Target::new(&rig.color, format).depth_stencil(&rig.depth);
        Ok(rig.gpu.renderer_mut().draw(encoder, &calls()?, &target)?)
    })
}

impl Rig {
    pub fn new() -> Outcome<Self> {
        let renderer = RendererOptions::default().pipelines(PipelineMode::Generated);
        let gpu = Headless::with_options(HeadlessOptions::default().renderer(renderer))?;
        let view = |format, usage| {
            let descriptor = descriptor(SIZE, format, usage | TextureUsages::RENDER_ATTACHMENT);
            gpu.device().create_texture(&descriptor).create_view(&Default::default())
        };
        let (color, depth) =
            (view(COLOR, TextureUsages::COPY_SRC), view(DEPTH, TextureUsages::empty()));
        Ok(Self { gpu, color, depth })
    }

    /// Times the rivals frame by frame, in turns.
    pub fn race<const N: usize>(&mut self, mut rivals: [Rival; N]) -> Outcome<[Timing; N]> {
        let mut frames = [(); N].map(|()| Vec::new());
        for _ in 0..ROUNDS {
            for (rival, frames) in rivals.iter_mut().zip(&mut frames) {
                let start = Instant::now();
                let mut encoder = self.gpu.device().create_command_encoder(&Default::default());
                rival(self, &mut encoder)?;
                let commands = encoder.finish();
                let host = start.elapsed();
                self.gpu.queue().submit([commands]);
                let picture = self.gpu.renderer_mut().read_host_texture(self.color.texture())?;
                frames.push(Timing { host, whole: start.elapsed(), picture });
            }
        }
        Ok(frames.map(|mut frames| Timing {
            host: median(frames.iter().map(|frame| frame.host)),
            whole: median(frames.iter().map(|frame| frame.whole)),
            ..frames.swap_remove(0)
        }))
    }

    pub fn buffer(&self, contents: &[u8], usage: wgpu::BufferUsages) -> wgpu::Buffer {
        let usage = usage | wgpu::BufferUsages::COPY_DST;
        let descriptor = wgpu::util::BufferInitDescriptor { label: None, contents, usage };
        self.gpu.device().create_buffer_init(&descriptor)
    }

    /// A pipeline that blends and ignores depth, or is opaque and tests it. Its first buffer steps
    /// by vertex, and a second by instance.
    pub fn pipeline(
        &self,
        wgsl: &str,
        buffers: &[&[wgpu::VertexAttribute]],
        blend: Option<wgpu::BlendState>,
    ) -> wgpu::RenderPipeline {
        let source = wgpu::ShaderSource::Wgsl(wgsl.into());
        let device = self.gpu.device();
        let module =
            &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
        let steps = [wgpu::VertexStepMode::Vertex, wgpu::VertexStepMode::Instance];
        let layouts = buffers.iter().zip(steps).map(|(&attributes, step_mode)| {
            let array_stride = attributes.iter().map(|attribute| attribute.format.size()).sum();
            Some(wgpu::VertexBufferLayout { array_stride, step_mode, attributes })
        });
        device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: None,
            layout: None,
            vertex: wgpu::VertexState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                buffers: &layouts.collect::<Vec<_>>(),
            },
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                targets: &[Some(wgpu::ColorTargetState { blend, ..COLOR.into() })],
            }),
            primitive: wgpu::PrimitiveState {
                front_face: wgpu::FrontFace::Cw,
                cull_mode: Some(wgpu::Face::Back),
                ..Default::default()
            },
            depth_stencil: Some(wgpu::DepthStencilState {
                format: DEPTH,
                depth_write_enabled: Some(blend.is_none()),
                depth_compare: Some(match blend {
                    Some(_) => wgpu::CompareFunction::Always,
                    None => wgpu::CompareFunction::LessEqual,
                }),
                stencil: Default::default(),
                bias: Default::default(),
            }),
            multisample: Default::default(),
            multiview_mask: None,
            cache: None,
        })
    }

    /// Group 0 of a pipeline, for each texture.
    pub fn texture_groups(&self, pipeline: &wgpu::RenderPipeline) -> Vec<wgpu::BindGroup> {
        let device = self.gpu.device();
        let sampler = device.create_sampler(&wgpu::SamplerDescriptor {
            address_mode_u: wgpu::AddressMode::Repeat,
            address_mode_v: wgpu::AddressMode::Repeat,
            mag_filter: wgpu::FilterMode::Linear,
            min_filter: wgpu::FilterMode::Linear,
            ..Default::default()
        });
        let group = |index| {
            let descriptor = descriptor(8, COLOR, TextureUsages::TEXTURE_BINDING);
            let view = device
                .create_texture_with_data(
                    self.gpu.queue(),
                    &descriptor,
                    Default::default(),
                    &texels(index),
                )
                .create_view(&Default::default());
            let resources = [
                wgpu::BindingResource::TextureView(&view),
                wgpu::BindingResource::Sampler(&sampler),
            ];
            self.group(pipeline, 0, resources)
        };
        (0..TEXTURES).map(group).collect()
    }

    pub fn group<const N: usize>(
        &self,
        pipeline: &wgpu::RenderPipeline,
        index: u32,
        resources: [wgpu::BindingResource; N],
    ) -> wgpu::BindGroup {
        let entry = |(binding, resource)| wgpu::BindGroupEntry { binding, resource };
        let entries: &Vec<_> = &(0..).zip(resources).map(entry).collect();
        let layout = &pipeline.get_bind_group_layout(index);
        self.gpu.device().create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout,
            entries,
        })
    }

    /// A pass that clears everything.
    pub fn begin_pass<'e>(&self, encoder: &'e mut wgpu::CommandEncoder) -> wgpu::RenderPass<'e> {
        fn clear<V>(value: V) -> wgpu::Operations<V> {
            wgpu::Operations { load: wgpu::LoadOp::Clear(value), store: wgpu::StoreOp::Store }
        }
        let [r, g, b, a] = BACKGROUND.to_rgba().map(|channel| f64::from(channel) / 255.0);
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &self.color,
                depth_slice: None,
                resolve_target: None,
                ops: clear(wgpu::Color { r, g, b, a }),
            })],
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: &self.depth,
                depth_ops: Some(clear(1.0)),
                stencil_ops: Some(clear(0)),
            }),
            ..Default::default()
        })
    }
}
