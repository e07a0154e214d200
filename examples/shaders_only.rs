//! An engine that owns its pipelines takes only WGSL, layouts and constants from fixfn.
//!
//! The context describes the state and draws nothing. The picture goes to `shaders_only.png`.

use std::error::Error;

use fixfn::glam::{Vec3, camera::lh};
use fixfn::wgpu::{self, util::DeviceExt};
use fixfn::{
    Color, Context, CubeFace, Filter, FogMode, Format, Fvf, Headless, Image, Light, Material,
    RenderState, SamplerState, ShaderKey, ShaderSet, StageState, TargetFormat, TexCoordIndex,
    TexGen, TextureDescriptor, TextureTransformFlags, Transform,
};

const SIZE: u32 = 256;
const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;

/// A floor as a triangle list of positions and normals, in squares small enough to be lit.
fn floor() -> Vec<[Vec3; 2]> {
    let corners = [(0, 0), (0, 1), (1, 1), (0, 0), (1, 1), (1, 0)];
    let square = |x, z| corners.map(|(dx, dz)| Vec3::new((x + dx) as f32, 0.0, (z + dz) as f32));
    let squares = (-16..16).flat_map(|x| (0..32).flat_map(move |z| square(x, z)));
    squares.map(|position| [position / 2.0, Vec3::Y]).collect()
}

/// A lamp, fog, and a texture that is laid by position.
fn describe_state() -> fixfn::Result<Context> {
    let mut context = Context::new(SIZE, SIZE)?;
    context.set_fvf(Fvf::XYZ | Fvf::NORMAL)?;
    let view = lh::view::look_at_mat4(Vec3::new(0.3, 3.0, 0.0), Vec3::Z * 4.0, Vec3::Y);
    context.set_transform(Transform::VIEW, view)?;
    context.set_transform(
        Transform::PROJECTION,
        lh::proj::directx::perspective(1.0, 1.0, 0.5, 20.0),
    )?;

    let lamp = Light { attenuation: [0.6, 0.1, 0.0], ..Light::point([0.0, 1.5, 4.0], 20.0) };
    context.set_light(0, &lamp)?;
    context.enable_light(0, true)?;
    context.set_material(&Material { diffuse: [1.0; 4], ..Material::default() });
    context.set_render_state(RenderState::FOG_ENABLE, true);
    context.set_render_state(RenderState::FOG_TABLE_MODE, FogMode::Linear);
    context.set_render_state(RenderState::FOG_COLOR, Color::BLACK);
    context.set_render_state(RenderState::FOG_START, 4.0);
    context.set_render_state(RenderState::FOG_END, 10.0);

    let (amber, teal) = ([255u8, 190, 90, 255], [30, 130, 150, 255]);
    let texels: Vec<_> =
        (0..256).map(|at| if (at % 16 < 8) == (at < 128) { amber } else { teal }).collect();
    let tiles =
        context.create_texture_with(TextureDescriptor::new(16, 16, Format::A8B8G8R8), &texels)?;
    context.set_texture(0, Some(&tiles))?;
    context.set_sampler_state(0, SamplerState::MAG_FILTER, Filter::Linear)?;
    context.set_sampler_state(0, SamplerState::MIN_FILTER, Filter::Linear)?;
    context.set_stage_state(
        0,
        StageState::TEX_COORD_INDEX,
        TexCoordIndex::generated(TexGen::Position),
    )?;
    context.set_stage_state(
        0,
        StageState::TEXTURE_TRANSFORM_FLAGS,
        TextureTransformFlags::COUNT2,
    )?;
    let from_above = lh::view::look_to_mat4(Vec3::ZERO, Vec3::NEG_Y, Vec3::ONE);
    context.set_transform(Transform::texture(0), from_above * view.inverse())?;
    Ok(context)
}

/// An engine would keep this for as long as it meets the same [`ShaderKey`].
fn create_pipeline(device: &wgpu::Device, shaders: &ShaderSet) -> wgpu::RenderPipeline {
    let label = Some("engine pipeline");
    let module = device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label,
        source: wgpu::ShaderSource::Wgsl(shaders.wgsl().into()),
    });
    let groups = [0, 1].map(|group| {
        let entries = &shaders.bind_group_layout(group);
        device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label, entries })
    });
    let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
        label,
        bind_group_layouts: &groups.each_ref().map(Some),
        immediate_size: 0,
    });
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label,
        layout: Some(&layout),
        vertex: wgpu::VertexState {
            module: &module,
            entry_point: Some(ShaderSet::VERTEX_ENTRY),
            compilation_options: Default::default(),
            buffers: &shaders.vertex_buffers(),
        },
        fragment: Some(wgpu::FragmentState {
            module: &module,
            entry_point: Some(ShaderSet::FRAGMENT_ENTRY),
            compilation_options: Default::default(),
            targets: &[Some(shaders.color_target())],
        }),
        primitive: shaders.primitive_state(),
        depth_stencil: shaders.depth_stencil_state(),
        multisample: Default::default(),
        multiview_mask: None,
        cache: None,
    })
}

/// Bind group 0: matrices, lights and every other number of the state.
fn bind_constants(
    device: &wgpu::Device,
    layout: &wgpu::BindGroupLayout,
    constants: &[fixfn::ConstantBuffer],
) -> wgpu::BindGroup {
    let label = Some("engine constants");
    let upload = |constants: &fixfn::ConstantBuffer| {
        let (contents, usage) = (&constants.bytes, constants.usage);
        let descriptor = wgpu::util::BufferInitDescriptor { label, contents, usage };
        (constants.binding, device.create_buffer_init(&descriptor))
    };
    let buffers: Vec<_> = constants.iter().map(upload).collect();
    let entries: Vec<_> = buffers
        .iter()
        .map(|(binding, buffer)| wgpu::BindGroupEntry {
            binding: *binding,
            resource: buffer.as_entire_binding(),
        })
        .collect();
    device.create_bind_group(&wgpu::BindGroupDescriptor { label, layout, entries: &entries })
}

/// Bind group 1: the engine's own copy of the one stage's texture, and its sampler.
fn bind_stage(
    gpu: &Headless,
    layout: &wgpu::BindGroupLayout,
    stage: &fixfn::StageBinding,
) -> Result<wgpu::BindGroup, Box<dyn Error>> {
    let (device, label) = (gpu.device(), Some("engine texture"));
    let TextureDescriptor { width, height, .. } = *stage.texture.descriptor();
    let texture = device.create_texture_with_data(
        gpu.queue(),
        &texture_descriptor(label, [width, height], wgpu::TextureUsages::TEXTURE_BINDING),
        Default::default(),
        &stage.texture.to_bytes(CubeFace::default(), 0).ok_or("the texture has no level 0")?,
    );
    let view = texture.create_view(&wgpu::TextureViewDescriptor { label, ..Default::default() });
    let sampler = device.create_sampler(&stage.sampler);
    let entries = &[
        wgpu::BindGroupEntry {
            binding: stage.binding,
            resource: wgpu::BindingResource::TextureView(&view),
        },
        wgpu::BindGroupEntry {
            binding: stage.binding + 1,
            resource: wgpu::BindingResource::Sampler(&sampler),
        },
    ];
    Ok(device.create_bind_group(&wgpu::BindGroupDescriptor { label, layout, entries }))
}

fn texture_descriptor(
    label: wgpu::Label<'static>,
    [width, height]: [u32; 2],
    usage: wgpu::TextureUsages,
) -> wgpu::TextureDescriptor<'static> {
    wgpu::TextureDescriptor {
        label,
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: FORMAT,
        usage,
        view_formats: &[],
        texture_binding_view_dimension: None,
    }
}

/// `gpu` only lends its device and queue, and reads the picture back.
fn render(gpu: &mut Headless, context: &Context) -> Result<Image, Box<dyn Error>> {
    let device = gpu.device();
    let shaders = ShaderSet::new(ShaderKey::new(context, TargetFormat::new(FORMAT))?);
    let pipeline = create_pipeline(device, &shaders);
    let constants =
        bind_constants(device, &pipeline.get_bind_group_layout(0), &shaders.constants(context)?);
    let stage = shaders.stages(context)?.pop().ok_or("no stage reads a texture")?;
    let textures = bind_stage(gpu, &pipeline.get_bind_group_layout(1), &stage)?;
    let floor = floor();
    let vertices = device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
        label: Some("engine vertices"),
        contents: bytemuck::cast_slice(&floor),
        usage: wgpu::BufferUsages::VERTEX,
    });

    let label = Some("engine picture");
    let usage = wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC;
    let target = device.create_texture(&texture_descriptor(label, [SIZE; 2], usage));
    let mut encoder = device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label });
    let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        label,
        color_attachments: &[Some(wgpu::RenderPassColorAttachment {
            view: &target.create_view(&wgpu::TextureViewDescriptor { label, ..Default::default() }),
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations {
                load: wgpu::LoadOp::Clear(wgpu::Color::BLACK),
                store: wgpu::StoreOp::Store,
            },
        })],
        ..Default::default()
    });
    pass.set_pipeline(&pipeline);
    pass.set_bind_group(0, &constants, &[]);
    pass.set_bind_group(1, &textures, &[]);
    pass.set_vertex_buffer(0, vertices.slice(..));
    pass.draw(0..floor.len() as u32, 0..1);
    drop(pass);
    gpu.queue().submit([encoder.finish()]);
    Ok(gpu.renderer_mut().read_host_texture(&target)?)
}

fn main() -> Result<(), Box<dyn Error>> {
    render(&mut Headless::new()?, &describe_state()?)?.save_png("shaders_only.png")?;
    println!("shaders_only.png");
    Ok(())
}

#[test]
fn the_engine_draws_what_the_reference_does() -> Result<(), Box<dyn Error>> {
    let mut context = describe_state()?;
    let picture = render(&mut Headless::new()?, &context)?;
    let lit = picture.rgba().chunks(4).filter(|pixel| pixel[1] > 60).count();
    assert!(lit > 10_000, "only {lit} pixels are lit");

    context.clear(fixfn::ClearFlags::all(), Color::BLACK, 1.0, 0)?;
    context.draw_vertices(fixfn::PrimitiveType::TriangleList, &floor())?;
    let reference = fixfn::CpuRenderer::new().render(&context.finish_frame())?;
    let comparison = fixfn::Comparison::new(reference, picture)?;
    assert!(comparison.pixels_over(4) < 20, "{comparison}");
    Ok(())
}
