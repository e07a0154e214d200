//! Surfaces in a host's hands: its views, its encoders and its device.

use fixfn::wgpu::{TextureFormat, TextureUsages as Usages};
use fixfn::*;

use crate::support::*;

const RED: u32 = 0xffff_0000;
const GREEN: u32 = 0xff00_ff00;
const WHOLE: Rect = Rect::new(0, 0, 8, 8);

fn view(
    gpu: &Headless,
    format: TextureFormat,
    sample_count: u32,
    usage: Usages,
) -> wgpu::TextureView {
    let texture = gpu.device().create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width: 8, height: 8, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: usage | Usages::RENDER_ATTACHMENT,
        view_formats: &[],
        texture_binding_view_dimension: None,
    });
    texture.create_view(&Default::default())
}

fn record(gpu: &mut Headless, frame: &Frame, target: &Target) -> Result<wgpu::CommandBuffer> {
    let mut encoder = gpu.device().create_command_encoder(&Default::default());
    gpu.renderer_mut().draw(&mut encoder, frame, target).map(|()| encoder.finish())
}

/// A screen filter: depth from the main target hides part of a draw to a smaller texture, and the
/// main target is copied beside that.
fn filtered_frame() -> Result<(Frame, Surface)> {
    let mut context = flat_context(8, 8);
    let side = Surface::from(
        &context.create_texture(TextureDescriptor::new(4, 4, Format::A8R8G8B8).render_target())?,
    );
    context.set_depth_surface(context.main_depth_surface().as_ref())?;
    context.clear(ClearFlags::all(), Color(0xff80_4020), 1.0, 0)?;
    fill(&mut context, column(0), 0.25, RED);
    context.set_render_surface(&side)?;
    fill(&mut context, WHOLE, 0.5, GREEN);
    context.copy_rect(&Surface::MAIN, Some(Rect::new(0, 0, 2, 1)), &Surface::MAIN, [4, 0])?;
    context.copy_rect(&Surface::MAIN, Some(Rect::new(4, 0, 6, 1)), &side, [2, 0])?;
    Ok((context.finish_frame(), side))
}

#[test]
fn any_view_that_can_be_read_serves_copies_and_lends_its_depth() -> Result<()> {
    let mut gpu = shared(PipelineMode::Generated);
    for (color, samples, usage, depth) in [
        (TextureFormat::Bgra8Unorm, 1, Usages::COPY_SRC, Some(TextureFormat::Depth32Float)),
        (TextureFormat::Rgba8UnormSrgb, 1, Usages::TEXTURE_BINDING, None),
        (TextureFormat::Rgba8Unorm, 4, Usages::empty(), Some(TextureFormat::Depth24Plus)),
    ] {
        let ((frame, side), color_view) = (filtered_frame()?, view(&gpu, color, samples, usage));
        let depth_view = depth.map(|depth| view(&gpu, depth, samples, Usages::empty()));
        let format =
            TargetFormat::new(color).sample_count(samples).depth_stencil(depth).reversed_z(true);
        let target =
            depth_view.iter().fold(Target::new(&color_view, format), Target::depth_stencil);
        let commands = record(&mut gpu, &frame, &target)?;
        gpu.queue().submit([commands]);
        let picture = gpu.renderer_mut().read_surface(&side)?;
        for (x, expected) in (0..).zip([0, GREEN, RED, 0xff80_4020]) {
            assert_near(picture.pixel(x, 0), expected, 1, format_args!("{color:?} at {x}"));
        }
    }
    Ok(())
}

#[test]
fn a_view_that_cannot_serve_is_refused() -> Result<()> {
    let (mut gpu, (frame, _), color) =
        (shared(PipelineMode::Generated), filtered_frame()?, TextureFormat::Rgba8Unorm);
    for (usage, words) in [
        (Usages::empty(), "TEXTURE_BINDING or COPY_SRC"),
        (Usages::TRANSIENT_ATTACHMENT, "transient"),
    ] {
        let view = view(&gpu, color, 1, usage);
        assert_refused(
            record(&mut gpu, &frame, &Target::new(&view, TargetFormat::new(color))),
            words,
        );
    }
    assert_refused(gpu.renderer_mut().prepare(&frame, Canvas::FORMAT), "use Renderer::draw");
    Ok(())
}

#[test]
fn a_guest_writes_fills_and_copies_to_the_main_target() -> Result<()> {
    let (mut context, mut gpu) = (flat_context(8, 8), shared(PipelineMode::Generated));
    let sheet =
        context.create_texture_with(TextureDescriptor::new(2, 1, Format::A8R8G8B8), &[RED; 2])?;
    context.set_texture(0, Some(&sheet))?;
    fill(&mut context, column(0), 0.5, u32::MAX);
    context.write_texture(&sheet, TextureRegion::level(0).rect(1, 0, 1, 1), &[GREEN])?;
    fill(&mut context, column(1), 0.5, u32::MAX);
    context.copy_rect(&(&sheet).into(), None, &Surface::MAIN, [2, 0])?;
    context.color_fill(&Surface::MAIN, Some(column(4)), Color(0xff12_3456))?;
    context.write_surface(&Surface::MAIN, Some(Rect::new(5, 0, 6, 1)), &[0x8065_4321u32], 4)?;

    let color = host_texture(&gpu, [8, 8], TextureFormat::Rgba8Unorm, 1);
    let prepared = gpu
        .renderer_mut()
        .prepare(&context.finish_frame(), TargetFormat::new(TextureFormat::Rgba8Unorm))?;
    let mut encoder = gpu.device().create_command_encoder(&Default::default());
    prepared.render(&mut begin_pass(&mut encoder, &color, None, None, None));
    gpu.queue().submit([encoder.finish()]);
    let picture = gpu.renderer_mut().read_host_texture(color.texture())?;
    assert_eq!(
        [0, 1, 2, 3, 4, 5].map(|x| picture.pixel(x, 0).unwrap().0),
        [RED, GREEN, RED, GREEN, 0xff12_3456, 0x8065_4321]
    );
    Ok(())
}

#[test]
fn a_dropped_encoder_loses_neither_fresh_depth_nor_a_write() -> Result<()> {
    let (mut context, mut canvas, mut gpu) =
        (flat_context(8, 8), Canvas::new(), shared(PipelineMode::Generated));
    let sheet =
        context.create_texture_with(TextureDescriptor::new(8, 8, Format::A8R8G8B8), &[RED; 64])?;
    let side =
        context.create_texture(TextureDescriptor::new(8, 8, Format::A8R8G8B8).render_target())?;
    context.set_texture(0, Some(&sheet))?;
    let mut draw = |context: &mut Context, gpu: &mut Headless| {
        for target in [Some(&side), None] {
            context.set_render_target(target)?;
            fill(context, WHOLE, 0.5, u32::MAX);
        }
        let mut encoder = gpu.device().create_command_encoder(&Default::default());
        canvas.draw(gpu.renderer_mut(), &mut encoder, &context.finish_frame()).map(|()| encoder)
    };
    fill(&mut context, WHOLE, 0.5, u32::MAX);
    context.write_texture(&sheet, TextureRegion::level(0).rect(0, 0, 1, 1), &[GREEN])?;
    let (dropped, kept) = (draw(&mut context, &mut gpu)?, draw(&mut context, &mut gpu)?);
    drop(dropped);
    gpu.queue().submit([kept.finish()]);

    for picture in
        [canvas.read(gpu.renderer_mut())?, gpu.renderer_mut().read_surface(&(&side).into())?]
    {
        assert_eq!([0, 1].map(|x| picture.pixel(x, 0).unwrap().0), [GREEN, RED]);
    }
    Ok(())
}

#[test]
fn every_call_on_a_lost_device_says_so() -> Result<()> {
    let (mut gpu, mut canvas, mut context) =
        (open(HeadlessOptions::default()), Canvas::new(), flat_context(8, 8));
    let descriptor = TextureDescriptor::new(8, 8, Format::A8R8G8B8);
    let (side, external) = (
        context.create_texture(descriptor.render_target())?,
        context.create_texture(descriptor.external())?,
    );
    let (host, format) = (
        host_texture(&gpu, [8, 8], TextureFormat::Rgba8Unorm, 1),
        TargetFormat::new(TextureFormat::Rgba8Unorm),
    );
    let mut encoder = gpu.device().create_command_encoder(&Default::default());
    canvas.draw(gpu.renderer_mut(), &mut encoder, &context.finish_frame())?;
    gpu.renderer_mut().target_view(&side)?;

    let (query, vertices) =
        (context.begin_query()?, context.create_vertex_buffer_with(&rectangle(WHOLE, 0.5, RED))?);
    context.set_stream_source(0, Some(&vertices), 0, 32)?;
    context.draw_primitive(PrimitiveType::TriangleStrip, 0, 2)?;
    context.end_query(&query)?;
    let (frame, device, queue) =
        (context.finish_frame(), gpu.device().clone(), gpu.queue().clone());
    device.destroy();

    let mut results = vec![gpu.render(&frame).map(drop), gpu.compare(&frame).map(drop)];
    let renderer = gpu.renderer_mut();
    results.extend([
        Renderer::new(&device, &queue).map(drop),
        renderer.draw(&mut encoder, &frame, &Target::new(&host, format)),
        renderer.prepare(&frame, format).map(drop),
        renderer.precompile(&KeyList::default(), format, |_, _| {}),
        renderer.attach(&external, &host),
        renderer.target_view(&side).map(drop),
        renderer.read_surface(&(&side).into()).map(drop),
        renderer.read_host_texture(host.texture()).map(drop),
        canvas.draw(renderer, &mut encoder, &frame),
        canvas.present(
            renderer,
            &mut begin_pass(&mut encoder, &host, None, None, None),
            format,
            wgpu::FilterMode::Linear,
        ),
        canvas.read(renderer).map(drop),
        pollster::block_on(canvas.read_async(renderer)).map(drop),
    ]);
    context = flat_context(8, 8);
    results.push(renderer.wait_for_query(&context.begin_query()?).map(drop));
    for (index, result) in results.into_iter().enumerate() {
        assert!(
            matches!(result.as_ref().map_err(Error::kind), Err(ErrorKind::DeviceLost { .. })),
            "call {index}: {result:?}"
        );
    }
    Ok(())
}

#[test]
fn the_calls_that_do_not_block_give_the_same_pictures() -> Result<()> {
    pollster::block_on(async {
        let (mut gpu, (frame, side)) =
            (Headless::with_options_async(HeadlessOptions::default()).await?, filtered_frame()?);
        let comparison = gpu.compare_async(&frame).await?;
        assert_eq!(comparison.pixels_over(0), 0, "{comparison}");
        assert_eq!(
            gpu.renderer_mut().read_surface_async(&side).await?.pixel(2, 0),
            Some(Color(RED))
        );
        Ok(())
    })
}
