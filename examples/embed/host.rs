//! The host's renderer. fixfn appears in three calls: `new`, `prepare` and `render`.

use fixfn::glam::{Mat4, Vec4};
use fixfn::{Renderer, TargetFormat, wgpu};

use crate::camera::Camera;
use crate::guest::Guest;

const SAMPLES: u32 = 4;
const DEPTH: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;
/// The same as `SKY` in the shader.
const SKY: wgpu::Color = wgpu::Color { r: 0.05, g: 0.07, b: 0.13, a: 1.0 };
const BOX_VERTICES: std::ops::Range<u32> = 0..36;
const FLOOR: std::ops::Range<u32> = 0..1;
const PILLARS: std::ops::Range<u32> = 1..14;

#[derive(Clone, Copy, bytemuck::NoUninit)]
#[repr(C)]
struct Uniforms {
    view_projection: Mat4,
    eye_and_time: Vec4,
}

pub struct Host {
    device: wgpu::Device,
    queue: wgpu::Queue,
    pipeline: wgpu::RenderPipeline,
    uniforms: wgpu::Buffer,
    bind_group: wgpu::BindGroup,
    /// Multisampled colour and depth, at the size of the last picture.
    attachments: Option<[wgpu::TextureView; 2]>,
    renderer: Renderer,
    guest: Guest,
}

impl Host {
    /// `format` is not sRGB: both sides write and blend in gamma space, as Direct3D did.
    pub fn new(
        device: &wgpu::Device,
        queue: &wgpu::Queue,
        format: wgpu::TextureFormat,
    ) -> fixfn::Result<Self> {
        let pipeline = create_pipeline(device, format);
        let label = Some("host uniforms");
        let uniforms = device.create_buffer(&wgpu::BufferDescriptor {
            label,
            size: size_of::<Uniforms>() as u64,
            usage: wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        let bind_group = device.create_bind_group(&wgpu::BindGroupDescriptor {
            label,
            layout: &pipeline.get_bind_group_layout(0),
            entries: &[wgpu::BindGroupEntry { binding: 0, resource: uniforms.as_entire_binding() }],
        });
        Ok(Self {
            device: device.clone(),
            queue: queue.clone(),
            pipeline,
            uniforms,
            bind_group,
            attachments: None,
            renderer: Renderer::new(device, queue)?,
            guest: Guest::new()?,
        })
    }

    pub fn draw(&mut self, output: &wgpu::Texture, time: f32) -> fixfn::Result<()> {
        let size = [output.width(), output.height()];
        let camera = Camera::new(size, time);
        let uniforms = Uniforms {
            view_projection: camera.reversed_projection() * camera.view(),
            eye_and_time: camera.eye.extend(time),
        };
        self.queue.write_buffer(&self.uniforms, 0, bytemuck::bytes_of(&uniforms));

        // Before the pass: tell fixfn what the pass is like, and let it upload its frame.
        let format = TargetFormat::new(output.format())
            .depth_stencil(DEPTH)
            .sample_count(SAMPLES)
            .reversed_z(true);
        let guest = self.renderer.prepare(&self.guest.frame(size, &camera, time)?, format)?;

        let label = Some("host frame");
        let [color, depth] = self.attachments(output);
        let resolved =
            output.create_view(&wgpu::TextureViewDescriptor { label, ..Default::default() });
        let mut encoder =
            self.device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label });
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label,
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &color,
                depth_slice: None,
                resolve_target: Some(&resolved),
                ops: wgpu::Operations {
                    load: wgpu::LoadOp::Clear(SKY),
                    store: wgpu::StoreOp::Discard,
                },
            })],
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: &depth,
                depth_ops: Some(wgpu::Operations {
                    load: wgpu::LoadOp::Clear(0.0),
                    store: wgpu::StoreOp::Discard,
                }),
                stencil_ops: None,
            }),
            ..Default::default()
        });
        self.draw_boxes(&mut pass, PILLARS);
        guest.render(&mut pass);
        self.draw_boxes(&mut pass, FLOOR);
        drop(pass);
        self.queue.submit([encoder.finish()]);
        Ok(())
    }

    /// It sets its pipeline and bind group each time, because the guest leaves its own bound.
    fn draw_boxes(&self, pass: &mut wgpu::RenderPass<'_>, instances: std::ops::Range<u32>) {
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.bind_group, &[]);
        pass.draw(BOX_VERTICES, instances);
    }

    fn attachments(&mut self, output: &wgpu::Texture) -> [wgpu::TextureView; 2] {
        let label = Some("host attachment");
        let create = |format| {
            let texture = self.device.create_texture(&wgpu::TextureDescriptor {
                label,
                size: output.size(),
                mip_level_count: 1,
                sample_count: SAMPLES,
                dimension: wgpu::TextureDimension::D2,
                format,
                usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
                view_formats: &[],
                texture_binding_view_dimension: None,
            });
            texture.create_view(&wgpu::TextureViewDescriptor { label, ..Default::default() })
        };
        self.attachments.take_if(|[color, _]| color.texture().size() != output.size());
        self.attachments.get_or_insert_with(|| [output.format(), DEPTH].map(create)).clone()
    }
}

fn create_pipeline(device: &wgpu::Device, format: wgpu::TextureFormat) -> wgpu::RenderPipeline {
    let module = device.create_shader_module(wgpu::include_wgsl!("host.wgsl"));
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some("host pipeline"),
        layout: None,
        vertex: wgpu::VertexState {
            module: &module,
            entry_point: None,
            compilation_options: Default::default(),
            buffers: &[],
        },
        fragment: Some(wgpu::FragmentState {
            module: &module,
            entry_point: None,
            compilation_options: Default::default(),
            targets: &[Some(format.into())],
        }),
        primitive: Default::default(),
        depth_stencil: Some(wgpu::DepthStencilState {
            format: DEPTH,
            depth_write_enabled: Some(true),
            depth_compare: Some(wgpu::CompareFunction::Greater),
            stencil: Default::default(),
            bias: Default::default(),
        }),
        multisample: wgpu::MultisampleState { count: SAMPLES, ..Default::default() },
        multiview_mask: None,
        cache: None,
    })
}
