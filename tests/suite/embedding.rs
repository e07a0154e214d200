//! Drawing into a host's targets and passes.

use fixfn::wgpu::TextureFormat::{self, *};
use fixfn::*;

use crate::support::*;

const WHOLE: Rect = Rect::new(0, 0, 8, 8);

fn submit(gpu: &mut Headless, record: impl FnOnce(&mut Headless, &mut wgpu::CommandEncoder)) {
    let mut encoder = gpu.device().create_command_encoder(&Default::default());
    record(gpu, &mut encoder);
    gpu.queue().submit([encoder.finish()]);
}

/// The top row of an 8x8 view of bytes, copied through a texture stage if it has another format.
fn top_row(gpu: &mut Headless, view: &wgpu::TextureView) -> [Option<Color>; 8] {
    let picture = match view.texture().format() {
        Rgba8Unorm | Rgba8UnormSrgb | Bgra8UnormSrgb => {
            gpu.renderer_mut().read_host_texture(view.texture()).unwrap()
        }
        _ => {
            let mut context = flat_context(8, 8);
            let texture = context
                .create_texture(TextureDescriptor::new(8, 8, Format::A8R8G8B8).external())
                .unwrap();
            gpu.renderer_mut().attach(&texture, view).unwrap();
            context.set_texture(0, Some(&texture)).unwrap();
            fill(&mut context, WHOLE, 0.5, u32::MAX);
            gpu.render(&context.finish_frame()).unwrap()
        }
    };
    std::array::from_fn(|x| picture.pixel(x as u32, 0))
}

/// Draws a frame whole, or as a guest, to new views of a format.
fn draw(
    gpu: &mut Headless,
    frame: &Frame,
    (color, depth, samples): (TextureFormat, Option<TextureFormat>, u32),
    as_guest: bool,
) -> [Option<Color>; 8] {
    let format = TargetFormat::new(color).depth_stencil(depth).sample_count(samples);
    let (resolved, multisampled) = (
        host_texture(gpu, [8, 8], color, 1),
        (samples > 1).then(|| host_texture(gpu, [8, 8], color, samples)),
    );
    let (view, resolve) =
        multisampled.as_ref().map_or((&resolved, None), |view| (view, Some(&resolved)));
    let depth = depth.map(|format| host_texture(gpu, [8, 8], format, samples));
    submit(gpu, |gpu, encoder| {
        if as_guest {
            return gpu.renderer_mut().prepare(frame, format).unwrap().render(&mut begin_pass(
                encoder,
                view,
                resolve,
                depth.as_ref(),
                None,
            ));
        }
        let target =
            depth.iter().fold(Target::new(view, format), |target, view| target.depth_stencil(view));
        gpu.renderer_mut()
            .draw(encoder, frame, &resolve.into_iter().fold(target, Target::resolve))
            .unwrap();
    });
    top_row(gpu, &resolved)
}

#[test]
fn any_usual_format_gives_the_same_opaque_picture() {
    let mut context = flat_context(8, 8);
    context.clear(ClearFlags::all(), Color(0xff204080), 0.75, 0).unwrap();
    fill(&mut context, Rect::new(1, 0, 3, 8), 0.25, 0xffc06030);
    fill(&mut context, Rect::new(2, 0, 4, 8), 0.5, 0xff30c060);
    context.set_render_state(RenderState::DEPTH_BIAS, -0.25);
    fill(&mut context, column(5), 0.9, 0xffffffff);
    context.clear_rects(&[column(7)], ClearFlags::TARGET, Color(0xff804020), 0.0, 0).unwrap();
    let (frame, mut gpu) = (context.finish_frame(), open_with(PipelineMode::Generated));
    let formats = [
        (Rgba8Unorm, None, 1),
        (Bgra8Unorm, Some(Depth16Unorm), 1),
        (Rgba8UnormSrgb, Some(Depth32Float), 1),
        (Bgra8UnormSrgb, Some(Depth24PlusStencil8), 4),
        (Rgb10a2Unorm, Some(Stencil8), 1),
        (Rgba16Float, Some(Depth24Plus), 4),
    ];
    for (format, as_guest) in
        formats.into_iter().flat_map(|format| [(format, false), (format, true)])
    {
        let overlap = if format.1.is_some_and(|depth| depth.has_depth_aspect()) {
            0xffc06030
        } else {
            0xff30c060
        };
        let expected = [
            0xff204080, 0xffc06030, overlap, 0xff30c060, 0xff204080, 0xffffffff, 0xff204080,
            0xff804020,
        ];
        for (actual, expected) in draw(&mut gpu, &frame, format, as_guest).into_iter().zip(expected)
        {
            assert_near(actual, expected, 1, format_args!("{format:?}"));
        }
    }
}

#[test]
fn multisampling_smooths_edges() {
    let mut context = flat_context(8, 8);
    let half_covered = rectangle(column(3), 0.5, u32::MAX).map(|mut vertex| {
        vertex.position[0] += 0.5;
        vertex
    });
    context.draw_vertices(PrimitiveType::TriangleStrip, &half_covered).unwrap();
    let row = draw(
        &mut open_with(PipelineMode::Generated),
        &context.finish_frame(),
        (Rgba8Unorm, None, 4),
        true,
    );
    [3, 4].into_iter().for_each(|x| assert_near(row[x], 0x80808080, 1, x));
}

#[test]
fn a_canvas_gives_an_srgb_surface_the_original_blend() {
    let mut context = flat_context(8, 8);
    context.clear(ClearFlags::TARGET, Color::BLACK, 1.0, 0).unwrap();
    context.set_render_state(RenderState::ALPHA_BLEND_ENABLE, true);
    context.set_render_state(RenderState::SRC_BLEND, Blend::SrcAlpha);
    fill(&mut context, WHOLE, 0.5, 0x80ffffff);
    let (frame, mut gpu) = (context.finish_frame(), open_with(PipelineMode::Generated));
    assert_near(
        draw(&mut gpu, &frame, (Rgba8UnormSrgb, None, 1), false)[0],
        0x40bcbcbc,
        1,
        "blended in linear light",
    );

    let (surface, mut canvas) = (host_texture(&gpu, [8, 8], Rgba8UnormSrgb, 1), Canvas::new());
    submit(&mut gpu, |gpu, encoder| {
        canvas.draw(gpu.renderer_mut(), encoder, &frame).unwrap();
        let pass = &mut begin_pass(encoder, &surface, None, None, None);
        canvas
            .present(
                gpu.renderer_mut(),
                pass,
                TargetFormat::new(Rgba8UnormSrgb),
                wgpu::FilterMode::Nearest,
            )
            .unwrap();
    });
    assert_near(top_row(&mut gpu, &surface)[0], 0x40808080, 1, "through a canvas");
}

/// A host's pipeline that covers the target in blue, at a depth.
fn host_pipeline(
    gpu: &Headless,
    depth: f32,
    compare: wgpu::CompareFunction,
) -> wgpu::RenderPipeline {
    let source = format!(
        "@vertex fn vertex(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {{ return vec4f(f32(i & 1) * 4 - 1, f32(i >> 1) * 4 - 1, {depth}, 1); }}
         @fragment fn fragment() -> @location(0) vec4f {{ return vec4f(0, 0, 1, 1); }}"
    );
    let module = &gpu.device().create_shader_module(wgpu::ShaderModuleDescriptor {
        label: None,
        source: wgpu::ShaderSource::Wgsl(source.into()),
    });
    gpu.device().create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: None,
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            buffers: &[],
        },
        primitive: Default::default(),
        depth_stencil: Some(wgpu::DepthStencilState {
            format: Depth32Float,
            depth_write_enabled: Some(true),
            depth_compare: Some(compare),
            stencil: Default::default(),
            bias: Default::default(),
        }),
        multisample: Default::default(),
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            targets: &[Some(Rgba8Unorm.into())],
        }),
        multiview_mask: None,
        cache: None,
    })
}

#[test]
fn host_and_guest_hide_each_other_in_either_order_and_either_z() {
    let mut context = flat_context(8, 8);
    fill(&mut context, column(0), 0.3, 0xffff0000);
    fill(&mut context, column(1), 0.5, 0xffff0000);
    context.set_render_state(RenderState::DEPTH_BIAS, -0.15);
    fill(&mut context, column(2), 0.5, 0xffff0000);
    // In this viewport, 0.5 becomes 0.3. It also leaves a small scissor for `render` to undo.
    context.reset();
    context.set_fvf(Fvf::XYZ).unwrap();
    context.set_viewport(Viewport { min_z: 0.2, max_z: 0.4, ..Viewport::new(3, 0, 1, 1) });
    context.draw_vertices(PrimitiveType::PointList, &[[-1.0f32, 1.0, 0.5]]).unwrap();
    let (frame, mut gpu) = (context.finish_frame(), open_with(PipelineMode::Generated));

    for (reversed, host_first) in [(false, false), (false, true), (true, false), (true, true)] {
        let (host_depth, compare, far) = if reversed {
            (0.6, wgpu::CompareFunction::Greater, 0.0)
        } else {
            (0.4, wgpu::CompareFunction::Less, 1.0)
        };
        let (color, depth) = (
            host_texture(&gpu, [8, 8], Rgba8Unorm, 1),
            host_texture(&gpu, [8, 8], Depth32Float, 1),
        );
        let host = host_pipeline(&gpu, host_depth, compare);
        let prepared = gpu
            .renderer_mut()
            .prepare(
                &frame,
                TargetFormat::new(Rgba8Unorm).depth_stencil(Depth32Float).reversed_z(reversed),
            )
            .unwrap();
        submit(&mut gpu, |_, encoder| {
            let mut pass = begin_pass(encoder, &color, None, Some(&depth), Some(far));
            for is_host in [host_first, !host_first] {
                if is_host {
                    pass.set_pipeline(&host);
                    pass.draw(0..3, 0..1);
                } else {
                    prepared.render(&mut pass);
                }
            }
        });
        let row = top_row(&mut gpu, &color).map(|pixel| pixel.unwrap().0);
        assert_eq!(
            row[..5],
            [0xffff0000, 0xff0000ff, 0xffff0000, 0, 0xff0000ff],
            "reversed: {reversed}, host first: {host_first}"
        );
    }
}

#[test]
fn frames_of_two_contexts_share_pipelines_and_one_submit() {
    let (mut gpu, format) = (open_with(PipelineMode::Generated), TargetFormat::new(Rgba8Unorm));
    let view = host_texture(&gpu, [8, 8], Rgba8Unorm, 1);
    let mut contexts = [(); 2].map(|()| {
        let mut context = flat_context(8, 8);
        (solid_texture(&mut context, 0), context)
    });
    for round in 0..3 {
        // Each frame rewrites its texture, and is dropped long before the submit.
        submit(&mut gpu, |gpu, encoder| {
            let mut pass = begin_pass(encoder, &view, None, None, None);
            for x in 0..8 {
                let (texture, context) = &mut contexts[x as usize % 2];
                context.write_texture(texture, TextureRegion::level(0), &[8 * round + x]).unwrap();
                context.set_texture(0, Some(texture)).unwrap();
                fill(context, column(x as i32), 0.5, u32::MAX);
                gpu.renderer_mut()
                    .prepare(&context.finish_frame(), format)
                    .unwrap()
                    .render(&mut pass);
                gpu.device().poll(wgpu::PollType::wait_indefinitely()).unwrap();
            }
        });
        assert_eq!(
            top_row(&mut gpu, &view),
            std::array::from_fn(|x| Some(Color(8 * round + x as u32)))
        );
    }
    assert_eq!(gpu.renderer().stats().generated_pipelines, 1);
}

#[test]
fn a_resize_keeps_state_and_resources() {
    let (mut context, mut gpu) = (flat_context(4, 4), open_with(PipelineMode::Generated));
    let texture = solid_texture(&mut context, 0xff123456);
    context.set_texture(0, Some(&texture)).unwrap();
    for (width, height) in [(4, 4), (70, 9), (1, 1)] {
        context.resize(width, height).unwrap();
        fill(&mut context, Rect::new(0, 0, 99, 99), 0.5, u32::MAX);
        let comparison = gpu.compare(&context.finish_frame()).unwrap();
        assert_eq!(
            (comparison.max_difference(), comparison.actual().pixel(width - 1, height - 1)),
            (0, Some(Color(0xff123456)))
        );
    }
}

#[test]
fn the_host_samples_our_target_and_the_reference_says_what_it_lacks() {
    let (mut context, mut gpu) = (flat_context(8, 8), open_with(PipelineMode::Generated));
    let target = context
        .create_texture(TextureDescriptor::new(8, 8, Format::A8R8G8B8).render_target())
        .unwrap();
    let view = gpu.renderer_mut().target_view(&target).unwrap();
    context.set_render_target(Some(&target)).unwrap();
    fill(&mut context, column(2), 0.5, 0x80402010);
    let frame = context.finish_frame();
    assert_refused(
        gpu.renderer_mut().prepare(&frame, TargetFormat::new(Rgba8Unorm)),
        "use Renderer::draw",
    );
    gpu.render(&frame).unwrap();

    let mut host = flat_context(8, 8);
    let external =
        host.create_texture(TextureDescriptor::new(8, 8, Format::A8R8G8B8).external()).unwrap();
    host.set_texture(0, Some(&external)).unwrap();
    fill(&mut host, WHOLE, 0.5, u32::MAX);
    let frame = host.finish_frame();
    assert_refused(gpu.render(&frame), "call Renderer::attach");
    gpu.renderer_mut().attach(&external, &view).unwrap();
    let picture = gpu.render(&frame).unwrap();
    assert_eq!(picture.pixel(2, 5), Some(Color(0x80402010)));
    assert!(matches!(
        CpuRenderer::new().render(&frame).unwrap_err().kind(),
        ErrorKind::NoTexels { .. }
    ));

    host.write_texture(&external, TextureRegion::level(0).rect(2, 0, 1, 8), &[0x80402010u32; 8])
        .unwrap();
    fill(&mut host, WHOLE, 0.5, u32::MAX);
    assert_eq!(CpuRenderer::new().render(&host.finish_frame()), Ok(picture));
}

#[test]
fn views_and_formats_that_do_not_fit_are_refused() {
    let (mut context, mut gpu) = (flat_context(8, 8), open_with(PipelineMode::Generated));
    let external =
        context.create_texture(TextureDescriptor::new(8, 8, Format::A8R8G8B8).external()).unwrap();
    context.set_texture(0, Some(&external)).unwrap();
    fill(&mut context, WHOLE, 0.5, u32::MAX);
    let (frame, format) = (context.finish_frame(), TargetFormat::new(Rgba8Unorm));
    for (wrong, words) in [
        (TargetFormat::new(Rgba8Uint), "Rgba8Uint is not a colour format that can be blended"),
        (TargetFormat::new(Bc1RgbaUnorm), "cannot be drawn to"),
        (format.depth_stencil(Rgba8Unorm), "not a depth or stencil format"),
        (format.sample_count(3), "the sample count is 3"),
    ] {
        assert_refused(gpu.renderer_mut().prepare(&frame, wrong), words);
    }

    let [view, small, float, multisampled] =
        [(8, Rgba8Unorm, 1), (4, Rgba8Unorm, 1), (8, Rgba32Float, 1), (8, Rgba8Unorm, 4)]
            .map(|(side, format, samples)| host_texture(&gpu, [side; 2], format, samples));
    assert_refused(gpu.renderer_mut().attach(&external, &float), "Rgba32Float cannot be filtered");
    let as_array = wgpu::TextureViewDescriptor {
        dimension: Some(wgpu::TextureViewDimension::D2Array),
        ..Default::default()
    };
    assert_refused(
        gpu.renderer_mut().attach(&external, &view.texture().create_view(&as_array)),
        "cannot be sampled as D2",
    );
    gpu.renderer_mut().attach(&external, &view).unwrap();
    submit(&mut gpu, |gpu, encoder| {
        for (target, words) in [
            (Target::new(&small, format), "the colour view is 4x4, but the frame is 8x8"),
            (Target::new(&float, format), "is Rgba32Float, but the target format says Rgba8Unorm"),
            (Target::new(&multisampled, format), "has 4 samples"),
            (Target::new(&view, format.depth_stencil(Depth32Float)), "depth or stencil view"),
            (Target::new(&view, format), "samples the texture that is being drawn to"),
        ] {
            assert_refused(gpu.renderer_mut().draw(encoder, &frame, &target), words);
        }
    });
}

#[test]
fn a_texture_that_cannot_be_read_back_is_refused() {
    let mut gpu = shared(PipelineMode::Generated);
    for (format, samples, words) in
        [(Rgba16Float, 1, "neither Rgba8Unorm nor"), (Rgba8Unorm, 4, "is multisampled")]
    {
        let view = host_texture(&gpu, [8, 8], format, samples);
        assert_refused(gpu.renderer_mut().read_host_texture(view.texture()), words);
    }
}

#[test]
fn an_external_texture_must_suit_its_view() {
    let (mut context, mut gpu) = (flat_context(8, 8), shared(PipelineMode::Generated));
    let mut external = |side, format, levels| {
        context.create_texture(TextureDescriptor::new(side, side, format).levels(levels).external())
    };
    assert_refused(external(8, Format::X8R8G8B8, 1), "its format must have alpha");
    let view = host_texture(&gpu, [8, 8], Rgba8Unorm, 1);
    for (side, levels) in [(2, 1), (8, 2)] {
        let texture = external(side, Format::A8R8G8B8, levels).unwrap();
        assert_refused(gpu.renderer_mut().attach(&texture, &view), "is 8x8 with levels 1, but");
    }
}

#[test]
fn a_comparison_starts_both_paths_alike() {
    let (mut context, mut gpu) = (flat_context(8, 8), shared(PipelineMode::Generated));
    let mut draw = |x| {
        fill(&mut context, column(x), 0.5, u32::MAX);
        context.finish_frame()
    };
    assert_eq!(gpu.compare(&draw(0)).unwrap().max_difference(), 0);
    gpu.render(&draw(1)).unwrap();
    assert_eq!(gpu.compare(&draw(2)).unwrap().max_difference(), 0);
    let comparison = gpu.compare(&draw(3)).unwrap();
    assert_eq!(comparison.max_difference(), 0);
    let drawn = [0, 1, 2, 3].map(|x| comparison.actual().pixel(x, 0) == Some(Color::WHITE));
    assert_eq!(drawn, [false, false, true, true]);
}
