//! A wgpu renderer with its own shader and reversed Z, and fixfn as its guest.

use fixfn::glam::camera::lh::proj::directx::perspective;
use fixfn::wgpu::{self, util::DeviceExt};
use fixfn::{
    Canvas, ClearFlags, Color, Context, ContextOptions, Format, Frame, Fvf, Image, KeyList,
    PipelineMode, PrimitiveType, RenderState, Renderer, RendererOptions, TargetFormat,
    TextureDescriptor, Transform, bytemuck::cast_slice,
};

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

const SIZE: u32 = 100;
const COLOR: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
const DEPTH: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;
const RED: Color = Color::rgb(220, 40, 40);
const GREEN: Color = Color::rgb(40, 200, 40);
const BLUE: Color = Color::rgb(40, 40, 220);
const POSTER: [Color; 2] = [Color::rgb(240, 200, 60), Color::rgb(130, 70, 160)];

/// The guest's lens, of 90 degrees with planes at 1 and 10, but with the near plane at depth 1.
const SHADER: &str = "
struct Varying { @builtin(position) position: vec4f, @location(0) color: vec4f }
@vertex fn vertex(@location(0) p: vec3f, @location(1) bgra: vec4f) -> Varying {
    return Varying(vec4f(p.xy, (10.0 - p.z) / 9.0, p.z), bgra.bgra);
}
@fragment fn fragment(in: Varying) -> @location(0) vec4f { return in.color; }";

#[repr(C)]
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
struct Vertex {
    position: [f32; 3],
    color: Color,
    uv: [f32; 2],
}

/// Two triangles at distance `z` that cover these pixels.
fn quad([left, top, right, bottom]: [f32; 4], z: f32, color: Color) -> [Vertex; 6] {
    [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(|uv: [f32; 2]| {
        let (x, y) = (left + uv[0] * (right - left), top + uv[1] * (bottom - top));
        let half = SIZE as f32 / 2.0;
        Vertex { position: [(x / half - 1.0) * z, (1.0 - y / half) * z, z], color, uv }
    })
}

struct Host {
    device: wgpu::Device,
    queue: wgpu::Queue,
}

impl Host {
    fn new() -> Outcome<Self> {
        let descriptor = wgpu::InstanceDescriptor::new_without_display_handle_from_env();
        let instance = wgpu::Instance::new(descriptor);
        let adapter = pollster::block_on(instance.request_adapter(&Default::default()))?;
        let required_features = Renderer::useful_features(&adapter);
        let descriptor = wgpu::DeviceDescriptor { required_features, ..Default::default() };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor))?;
        Ok(Self { device, queue })
    }

    fn view(&self, size: [u32; 2], format: wgpu::TextureFormat) -> wgpu::TextureView {
        use wgpu::TextureUsages as Usage;
        let sampled = Usage::TEXTURE_BINDING | Usage::COPY_SRC | Usage::COPY_DST;
        let texture = self.device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width: size[0], height: size[1], depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: Usage::RENDER_ATTACHMENT
                | if format == DEPTH { Usage::empty() } else { sampled },
            view_formats: &[],
            texture_binding_view_dimension: None,
        });
        texture.create_view(&Default::default())
    }

    fn pipeline(&self) -> wgpu::RenderPipeline {
        let source = wgpu::ShaderSource::Wgsl(SHADER.into());
        let module =
            self.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
        self.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: None,
            layout: None,
            vertex: wgpu::VertexState {
                module: &module,
                entry_point: None,
                compilation_options: Default::default(),
                buffers: &[Some(wgpu::VertexBufferLayout {
                    array_stride: size_of::<Vertex>() as u64,
                    step_mode: wgpu::VertexStepMode::Vertex,
                    attributes: &wgpu::vertex_attr_array![0 => Float32x3, 1 => Unorm8x4],
                })],
            },
            primitive: Default::default(),
            depth_stencil: Some(wgpu::DepthStencilState {
                format: DEPTH,
                depth_write_enabled: Some(true),
                depth_compare: Some(wgpu::CompareFunction::Greater),
                stencil: Default::default(),
                bias: Default::default(),
            }),
            multisample: Default::default(),
            fragment: Some(wgpu::FragmentState {
                module: &module,
                entry_point: None,
                compilation_options: Default::default(),
                targets: &[Some(COLOR.into())],
            }),
            multiview_mask: None,
            cache: None,
        })
    }

    /// The guest's frame: a poster at distance 4, whose two texels are in a texture of the host's.
    fn guest(&self, renderer: &mut Renderer, clear: Option<Color>) -> fixfn::Result<Frame> {
        let view = self.view([2, 1], COLOR);
        let (texels, texture) = (POSTER.map(Color::to_rgba), view.texture());
        let whole = texture.as_image_copy();
        self.queue.write_texture(whole, cast_slice(&texels), Default::default(), texture.size());

        let options = ContextOptions::default().target_alpha(false);
        let mut context = Context::with_options(SIZE, SIZE, options)?;
        let descriptor = TextureDescriptor::new(2, 1, Format::A8B8G8R8).external();
        let poster = context.create_texture(descriptor)?;
        renderer.attach(&poster, &view)?;
        if let Some(color) = clear {
            context.clear(ClearFlags::all(), color, 1.0, 0)?;
        }
        let lens = perspective(90f32.to_radians(), 1.0, 1.0, 10.0);
        context.set_transform(Transform::PROJECTION, lens)?;
        context.set_render_state(RenderState::LIGHTING, false);
        context.set_texture(0, Some(&poster))?;
        context.set_fvf(Fvf::XYZ | Fvf::DIFFUSE | Fvf::TEX1)?;
        let vertices = quad([20.0, 10.0, 80.0, 90.0], 4.0, Color::WHITE);
        context.draw_vertices(PrimitiveType::TriangleList, &vertices)?;
        Ok(context.finish_frame())
    }
}

/// A pass that starts black, and at the far plane.
fn begin<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    color: &wgpu::TextureView,
    depth: Option<&wgpu::TextureView>,
) -> wgpu::RenderPass<'a> {
    let store = wgpu::StoreOp::Store;
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(wgpu::RenderPassColorAttachment {
            view: color,
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations { load: wgpu::LoadOp::Clear(wgpu::Color::BLACK), store },
        })],
        depth_stencil_attachment: depth.map(|view| wgpu::RenderPassDepthStencilAttachment {
            view,
            depth_ops: Some(wgpu::Operations { load: wgpu::LoadOp::Clear(0.0), store }),
            stencil_ops: None,
        }),
        ..Default::default()
    })
}

#[track_caller]
fn expect(picture: &Image, pixels: &[(u32, u32, Color)]) {
    for &(x, y, expected) in pixels {
        let drawn = picture.pixel(x, y).expect("inside the picture");
        let mut channels = drawn.to_rgba().into_iter().zip(expected.to_rgba());
        assert!(channels.all(|(a, b)| a.abs_diff(b) <= 2), "{x},{y}: {drawn:?}, {expected:?}");
    }
}

#[test]
fn a_guest_shares_the_hosts_pass_and_depth() -> Outcome {
    let host = Host::new()?;
    let mut renderer = Renderer::new(&host.device, &host.queue)?;
    let frame = host.guest(&mut renderer, None)?;
    let format = TargetFormat::new(COLOR).depth_stencil(DEPTH).reversed_z(true);
    let prepared = renderer.prepare(&frame, format)?;

    // Four bars cross the poster. Before it and after it, one is just nearer and one just farther.
    let bars = [(15.0, 3.9, RED), (35.0, 4.1, BLUE), (55.0, 3.9, GREEN), (75.0, 4.1, BLUE)]
        .map(|(top, z, color)| quad([5.0, top, 95.0, top + 10.0], z, color));
    let buffer = host.device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
        label: None,
        contents: cast_slice(&bars),
        usage: wgpu::BufferUsages::VERTEX,
    });
    let pipeline = host.pipeline();
    let draw_bars = |pass: &mut wgpu::RenderPass, vertices| {
        pass.set_pipeline(&pipeline);
        pass.set_vertex_buffer(0, buffer.slice(..));
        pass.draw(vertices, 0..1);
    };

    let (color, depth) = (host.view([SIZE; 2], COLOR), host.view([SIZE; 2], DEPTH));
    let mut encoder = host.device.create_command_encoder(&Default::default());
    let mut pass = begin(&mut encoder, &color, Some(&depth));
    draw_bars(&mut pass, 0..12);
    prepared.render(&mut pass);
    draw_bars(&mut pass, 12..24);
    drop(pass);
    host.queue.submit([encoder.finish()]);

    let picture = renderer.read_host_texture(color.texture())?;
    expect(&picture, &[(35, 20, RED), (35, 40, POSTER[0]), (65, 60, GREEN), (65, 80, POSTER[1])]);
    expect(&picture, &[(12, 40, BLUE), (12, 80, BLUE), (12, 50, Color::BLACK)]);
    Ok(())
}

#[test]
fn a_canvas_shows_a_whole_frame_on_a_larger_srgb_surface() -> Outcome {
    let host = Host::new()?;
    let mut renderer = Renderer::new(&host.device, &host.queue)?;
    let frame = host.guest(&mut renderer, Some(BLUE))?;
    let surface = host.view([2 * SIZE; 2], wgpu::TextureFormat::Rgba8UnormSrgb);
    let format = TargetFormat::new(surface.texture().format());

    let mut canvas = Canvas::new();
    let mut encoder = host.device.create_command_encoder(&Default::default());
    canvas.draw(&mut renderer, &mut encoder, &frame)?;
    let mut pass = begin(&mut encoder, &surface, None);
    canvas.present(&mut renderer, &mut pass, format, wgpu::FilterMode::Nearest)?;
    drop(pass);
    host.queue.submit([encoder.finish()]);

    let pixels = [(10, 50, BLUE), (35, 50, POSTER[0]), (65, 50, POSTER[1])];
    expect(&canvas.read(&mut renderer)?, &pixels);
    expect(
        &renderer.read_host_texture(surface.texture())?,
        &pixels.map(|(x, y, c)| (2 * x, 2 * y, c)),
    );
    Ok(())
}

#[test]
fn saved_keys_spare_the_next_run_its_misses() -> Outcome {
    let host = Host::new()?;
    let format = TargetFormat::new(COLOR).depth_stencil(DEPTH).sample_count(4);
    let mut first = Renderer::new(&host.device, &host.queue)?;
    let frame = host.guest(&mut first, None)?;
    first.prepare(&frame, format)?;
    let saved = first.key_list().to_bytes();

    let options = RendererOptions::default().pipelines(PipelineMode::Generated);
    let mut next = Renderer::with_options(&host.device, &host.queue, options)?;
    let (keys, mut finished) = (KeyList::from_bytes(&saved)?, false);
    next.precompile(&keys, format, |done, total| finished = done == total)?;
    assert!(finished && !keys.is_empty());
    let misses = next.stats().misses;
    let frame = host.guest(&mut next, None)?;
    next.prepare(&frame, format)?;
    assert_eq!(next.stats().misses, misses);
    Ok(())
}
