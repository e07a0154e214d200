//! Depth surfaces, copies, fills, queries and the gamma ramp.

use fixfn::*;

use crate::support::*;

const RED: u32 = 0xffff_0000;
const GREEN: u32 = 0xff00_ff00;
const BLUE: u32 = 0xff00_00ff;
const WHOLE: Rect = Rect::new(0, 0, 8, 8);

fn target(context: &mut Context, side: u32) -> Texture {
    context
        .create_texture(TextureDescriptor::new(side, side, Format::A8R8G8B8).render_target())
        .unwrap()
}

/// Checks pixels of a surface on both paths, once a frame is drawn.
#[track_caller]
fn assert_surface(frame: &Frame, surface: &Surface, pixels: &[(u32, u32, u32)]) {
    let (mut cpu, mut gpu) = (CpuRenderer::new(), shared(PipelineMode::Generated));
    cpu.render(frame).and(gpu.render(frame)).unwrap();
    for (path, picture) in
        [("cpu", cpu.read_surface(surface)), ("gpu", gpu.renderer_mut().read_surface(surface))]
    {
        let picture = picture.unwrap();
        pixels.iter().for_each(|&(x, y, color)| {
            assert_near(picture.pixel(x, y), color, 1, format_args!("{path} at {x},{y}"))
        });
    }
}

#[test]
fn a_depth_surface_stays_bound_until_a_reset_and_follows_a_resize() -> Result<()> {
    let mut context = flat_context(8, 8);
    let (side, main) = (target(&mut context, 4), context.main_depth_surface());
    assert_eq!(context.depth_surface(), main.as_ref());
    context.set_render_target(Some(&side))?;
    assert_eq!(context.depth_surface(), None);
    context.set_depth_surface(main.as_ref())?;
    context.set_render_target(None)?;
    context.resize(16, 4)?;
    assert_eq!(context.depth_surface().map(DepthSurface::width), Some(16));

    context.set_depth_surface(None)?;
    assert_refused(context.clear(ClearFlags::ZBUFFER, Color(0), 1.0, 0), "no depth");
    context.reset();
    context.clear(ClearFlags::ZBUFFER, Color(0), 1.0, 0)
}

#[test]
fn a_depth_surface_that_does_not_fit_acts_as_none_and_is_warned_of() -> Result<()> {
    for (side, samples) in [(4, 1), (8, 4)] {
        let mut context = flat_context(8, 8);
        let depth = context.create_depth_surface(side, side, samples, true)?;
        context.set_depth_surface(Some(&depth))?;
        context.clear(ClearFlags::all(), Color(BLUE), 0.0, 0)?;
        fill(&mut context, column(1), 0.5, RED);
        let frame = context.finish_frame();
        assert_pixels(&frame, &[(1, 1, RED), (2, 1, BLUE)]);
        assert!(frame.warnings().iter().any(|it| it.kind == WarningKind::DepthSurfaceDoesNotFit));
    }
    Ok(())
}

#[test]
fn a_depth_surface_without_stencil_passes_the_stencil_test() -> Result<()> {
    let mut context = flat_context(8, 8);
    context.set_render_state(RenderState::STENCIL_ENABLE, true);
    context.set_render_state(RenderState::STENCIL_FUNC, Compare::Never);
    for (x, has_stencil) in [(0, true), (1, false)] {
        let depth = context.create_depth_surface(8, 8, 1, has_stencil)?;
        context.set_depth_surface(Some(&depth))?;
        fill(&mut context, column(x), 0.5, RED);
    }
    assert_pixels(&context.finish_frame(), &[(0, 0, 0), (1, 0, RED)]);
    Ok(())
}

#[test]
fn depth_is_copied_whole() -> Result<()> {
    let mut context = flat_context(8, 8);
    let (saved, main) =
        (context.create_depth_surface(8, 8, 1, true)?, context.main_depth_surface().unwrap());
    fill(&mut context, column(0), 0.25, RED);
    context.copy_depth_surface(&main, &saved)?;
    fill(&mut context, column(1), 0.25, RED);
    context.copy_depth_surface(&saved, &main)?;
    fill(&mut context, WHOLE, 0.5, GREEN);
    let (frame, gpu) =
        (context.finish_frame(), shared(PipelineMode::Generated).device().adapter_info());
    match gpu.backend {
        wgpu::Backend::Gl => {
            assert_refused(shared(PipelineMode::Generated).render(&frame), "other than GL")
        }
        _ => assert_pixels(&frame, &[(0, 0, RED), (1, 0, GREEN)]),
    }
    Ok(())
}

#[test]
fn multisampled_depth_is_resolved() -> Result<()> {
    for samples in [1, 4] {
        let mut context = flat_context(8, 8);
        let [from, to] = [4, samples].map(|samples| {
            let color =
                TextureDescriptor::new(8, 8, Format::A8R8G8B8).render_target().samples(samples);
            (
                context.create_texture(color).unwrap(),
                context.create_depth_surface(8, 8, samples, true).unwrap(),
            )
        });
        context.set_render_target(Some(&from.0))?;
        context.set_depth_surface(Some(&from.1))?;
        context.clear_rects(
            &[Rect::new(0, 0, 3, 2)],
            ClearFlags::ZBUFFER,
            Color::BLACK,
            0.25,
            0,
        )?;
        context.copy_depth_surface(&from.1, &to.1)?;
        context.set_render_target(Some(&to.0))?;
        context.set_depth_surface(Some(&to.1))?;
        fill(&mut context, WHOLE, 0.5, GREEN);
        context.stretch_rect(&(&to.0).into(), None, &Surface::MAIN, None, Filter::Point)?;
        assert_refused(
            context.copy_depth_surface(&context.main_depth_surface().unwrap(), &from.1),
            "only the destination",
        );
        let (frame, gpu) =
            (context.finish_frame(), shared(PipelineMode::Generated).device().adapter_info());
        match gpu.backend {
            wgpu::Backend::Gl => {
                assert_refused(shared(PipelineMode::Generated).render(&frame), "other than GL")
            }
            _ => assert_pixels(&frame, &[(2, 1, 0), (3, 1, GREEN), (2, 2, GREEN), (2, 6, GREEN)]),
        }
    }
    Ok(())
}

#[test]
fn the_sample_mask_holds_back_draws_to_a_multisampled_target()
-> Result<(), Box<dyn std::error::Error>> {
    // One sample of four takes the draw; the clear reaches all.
    for (samples, expected) in [("MULTISAMPLED", 0xff40_00bf), ("", RED)] {
        let calls = format!(
            "SetRenderState D3DRS_MULTISAMPLEMASK 0xf2\nClear D3DCLEAR_TARGET 0xff0000ff 1 0\n{}",
            quad(0.5, RED)
        );
        let frame = Scene::parse(format!("Scene 1\nTarget 8 8 {samples}\n{calls}"))?.frame()?;
        assert_near(CpuRenderer::new().render(&frame)?.pixel(4, 4), expected, 1, "cpu");
        // wgpu's GL back end ignores the mask.
        if shared(PipelineMode::Generated).device().adapter_info().backend != wgpu::Backend::Gl {
            assert_pixels(&frame, &[(4, 4, expected)]);
        }
    }
    Ok(())
}

#[test]
fn copies_and_fills_are_explained_among_the_draws() -> Result<(), Box<dyn std::error::Error>> {
    let calls = format!(
        "CreateRenderTarget t 4 4 D3DFMT_A8R8G8B8\nColorFill t 0 0 4 4 0xff102030\n{}StretchRect t 0 0 4 4 MAIN 0 0 2 2 D3DTEXF_LINEAR",
        quad(0.5, RED)
    );
    let frame = Scene::parse(format!("Scene 1\nTarget 8 8\n{calls}"))?.frame()?;
    let kinds = |all: Vec<DrawExplanation>| all.iter().map(|it| it.is_draw).collect::<Vec<_>>();
    assert_eq!(kinds(frame.explain()), [false, true, false]);
    assert_eq!(kinds(frame.explain_pixel(5, 5)?), [true]);
    let copy = "a copy with the linear filter\n  from 0,0 to 4,4 of a 4x4 D3DFMT_A8R8G8B8 texture\n  into 0,0 to 2,2 of the main target";
    assert_eq!(frame.explain_pixel(1, 1)?[1].to_string(), copy);
    Ok(())
}

#[test]
fn a_copy_converts_and_a_format_without_alpha_stays_opaque() -> Result<()> {
    let mut context = flat_context(8, 8);
    let grey = context
        .create_texture_with(TextureDescriptor::new(2, 1, Format::A8L8), &[0x4020u16, 0x80e0])?;
    let plain = context.create_texture(TextureDescriptor::cube(4, Format::X8R8G8B8).levels(2))?;
    let face = plain.surface(CubeFace::NegativeY, 1);
    context.stretch_rect(
        &(&grey).into(),
        None,
        &Surface::MAIN,
        Some(Rect::new(0, 0, 4, 1)),
        Filter::Linear,
    )?;
    context.stretch_rect(
        &Surface::MAIN,
        Some(Rect::new(0, 0, 4, 1)),
        &face,
        None,
        Filter::Point,
    )?;
    let frame = context.finish_frame();
    // The centres lie at 1/4 and 3/4 between the texels, and halving takes the later of two.
    assert_pixels(
        &frame,
        &[(0, 0, 0x4020_2020), (1, 0, 0x5050_5050), (2, 0, 0x70b0_b0b0), (4, 0, 0)],
    );
    assert_surface(&frame, &face, &[(0, 1, 0xff50_5050), (1, 1, 0xffe0_e0e0)]);
    Ok(())
}

#[test]
fn a_fill_and_a_copy_of_written_texels_need_no_renderer() -> Result<()> {
    let mut context = flat_context(8, 8);
    let [first, second] = [(); 2]
        .map(|()| context.create_texture(TextureDescriptor::new(2, 2, Format::R5G6B5)).unwrap());
    context.color_fill(&(&first).into(), Some(Rect::new(1, 0, 2, 2)), Color(0xffff_8000))?;
    context.copy_rect(&(&first).into(), Some(Rect::new(1, 1, 2, 2)), &(&second).into(), [0, 1])?;
    let texels = [0, 0, 0xfc00u16, 0].map(u16::to_le_bytes).concat();
    assert_eq!(second.to_bytes(CubeFace::default(), 0), Some(texels));
    Ok(())
}

#[test]
fn a_write_keeps_what_was_drawn_around_it_and_is_read_at_once() -> Result<()> {
    let (mut context, mut cpu, mut gpu) =
        (flat_context(8, 8), CpuRenderer::new(), shared(PipelineMode::Generated));
    let side = target(&mut context, 8);
    context.set_render_target(Some(&side))?;
    fill(&mut context, WHOLE, 0.5, BLUE);
    context.write_texture(&side, TextureRegion::level(0).rect(1, 0, 2, 1), &[RED; 2])?;
    fill(&mut context, column(2), 0.5, GREEN);
    let frame = context.finish_frame();
    cpu.render(&frame).and(gpu.render(&frame))?;
    context.write_texture(&side, TextureRegion::level(0).rect(3, 0, 1, 1), &[RED])?;

    for picture in
        [cpu.read_surface(&(&side).into())?, gpu.renderer_mut().read_surface(&(&side).into())?]
    {
        assert_eq!([0, 1, 2, 3].map(|x| picture.pixel(x, 0).unwrap().0), [BLUE, RED, GREEN, RED]);
    }
    Ok(())
}

#[test]
fn each_draw_that_samples_its_target_sees_the_one_before() {
    let quad = quad(0.5, 0xff10_2030);
    assert_calls(&format!(
        "CreateRenderTarget page 8 8 D3DFMT_A8R8G8B8\nSetRenderTarget page\nSetTexture 0 page\n\
         SetTextureStageState 0 D3DTSS_COLOROP D3DTOP_ADD\n{quad}{quad}{quad}\
         StretchRect page 0 0 8 8 MAIN 0 0 8 8 D3DTEXF_NONE\nExpectPixel 3 3 0x00306090 0"
    ));
}

#[test]
fn a_multisampled_main_target_is_resolved() -> Result<()> {
    let mut context = Context::with_options(8, 8, ContextOptions::default().samples(4))?;
    context.set_fvf(Fvf::XYZRHW | Fvf::DIFFUSE | Fvf::SPECULAR | Fvf::TEX1)?;
    let mut quad = rectangle(Rect::new(0, 0, 4, 8), 0.5, RED);
    quad.iter_mut().for_each(|vertex| vertex.position[0] += 0.5);
    context.draw_vertices(PrimitiveType::TriangleStrip, &quad)?;
    context.write_surface(&Surface::MAIN, Some(Rect::new(6, 0, 7, 1)), &[GREEN], 4)?;
    context.copy_rect(&Surface::MAIN, Some(Rect::new(4, 0, 5, 1)), &Surface::MAIN, [7, 0])?;
    assert_pixels(
        &context.finish_frame(),
        &[(2, 0, RED), (4, 0, 0x8080_0000), (6, 0, GREEN), (7, 0, 0x8080_0000)],
    );
    Ok(())
}

#[test]
fn a_refused_copy_names_its_cause_and_changes_nothing() -> Result<()> {
    let mut context = flat_context(8, 8);
    let mut create = |descriptor| context.create_texture(descriptor).unwrap();
    let [dxt, grey, volume, samples] = [
        TextureDescriptor::new(8, 8, Format::Dxt1),
        TextureDescriptor::new(8, 8, Format::L8),
        TextureDescriptor::volume(8, 8, 2, Format::L8),
        TextureDescriptor::new(8, 8, Format::A8R8G8B8).samples(4),
    ]
    .map(&mut create);
    let (main, part, foreign) =
        (&Surface::MAIN, Some(Rect::new(1, 1, 5, 5)), target(&mut flat_context(1, 1), 1));
    let [blocks, bytes] = [&dxt, &grey].map(Surface::from);

    assert_refused(context.stretch_rect(main, part, main, None, Filter::Point), "overlap");
    assert_refused(
        context.stretch_rect(main, None, &bytes, None, Filter::Point),
        "converted to D3DFMT_L8",
    );
    assert_refused(
        context.copy_rect(main, part, &(&samples).into(), [i32::MAX - 1, 0]),
        "inside the 8x8",
    );
    assert_refused(context.copy_rect(&blocks, None, &bytes, [0, 0]), "only StretchRect converts");
    assert_refused(
        context.copy_rect(&blocks, Some(Rect::new(0, 0, 2, 4)), &blocks, [4, 4]),
        "4x4 block",
    );
    assert_refused(context.color_fill(main, Some(Rect::new(3, 3, 3, 4)), Color(0)), "is empty");
    assert_refused(context.color_fill(&blocks, None, Color(0)), "cannot be filled");
    assert_refused(context.color_fill(&(&volume).into(), None, Color(0)), "volume");
    assert_refused(context.color_fill(&(&foreign).into(), None, Color(0)), "another context");
    assert_refused(
        context.color_fill(&grey.surface(CubeFace::default(), 1), None, Color(0)),
        "level",
    );
    assert_refused(context.write_surface(main, part, &[0u32; 15], 16), "64 bytes");
    assert_refused(context.update_texture(&volume, &grey), "different kinds");
    assert_refused(context.set_texture(0, Some(&samples)), "multisampled");
    assert_refused(context.create_depth_surface(8, 8, 3, true), "1 or 4");
    assert!(context.finish_frame().explain().is_empty());
    Ok(())
}

#[test]
fn queries_overlap_span_frames_and_ignore_clears_and_copies() -> Result<()> {
    let mut gpu = shared(PipelineMode::Generated);
    let is_exact = gpu.device().adapter_info().backend == wgpu::Backend::Vulkan;
    for on_gpu in [false, true] {
        let (mut context, mut cpu) = (flat_context(8, 8), CpuRenderer::new());
        fill(&mut context, Rect::new(0, 0, 8, 2), 0.25, BLUE);
        let (both, first) = (context.begin_query()?, context.begin_query()?);
        fill(&mut context, column(0), 0.5, RED);
        context.clear_rects(&[column(5)], ClearFlags::TARGET, Color(0), 1.0, 0)?;
        context.copy_rect(&Surface::MAIN, Some(column(5)), &Surface::MAIN, [6, 0])?;
        fill(&mut context, column(1), 0.5, RED);
        context.end_query(&first)?;
        let earlier = context.finish_frame();
        let hidden = context.begin_query()?;
        fill(&mut context, column(0), 0.75, RED);
        context.end_query(&hidden)?;
        fill(&mut context, column(2), 0.5, RED);
        context.end_query(&both)?;
        assert_refused(context.end_query(&both), "has ended");

        for frame in [earlier, context.finish_frame()] {
            assert_eq!(both.samples(), None);
            if on_gpu { gpu.render(&frame) } else { cpu.render(&frame) }?;
        }
        // Each column has six pixels below the nearer band.
        for (query, expected) in [(first, 12), (hidden, 0), (both, 18)] {
            let count = gpu.renderer().wait_for_query(&query)?;
            assert_eq!(count == 0, expected == 0);
            assert!(count == expected || on_gpu && !is_exact, "{count} is not {expected}");
        }
    }
    Ok(())
}

#[test]
fn a_frame_may_have_more_queries_than_one_set_holds() -> Result<()> {
    let mut context = flat_context(8, 8);
    let mut count = |index: i32| {
        let query = context.begin_query()?;
        fill(&mut context, Rect::new(0, 0, index % 2, 1), 0.5, RED);
        context.end_query(&query).map(|()| query)
    };
    let queries = (0..4200).map(&mut count).collect::<Result<Vec<_>>>()?;
    let (frame, mut gpu) = (context.finish_frame(), shared(PipelineMode::Generated));
    assert_refused(gpu.renderer().wait_for_query(&queries[0]), "not been drawn");
    assert_refused(gpu.renderer_mut().prepare(&frame, Canvas::FORMAT), "use Renderer::draw");
    gpu.render(&frame)?;
    assert!((0..).zip(queries).all(|(index, query)| query.samples() == Some(index % 2)));
    Ok(())
}

#[test]
fn the_gamma_ramp_acts_when_a_canvas_presents() -> Result<()> {
    let (mut context, mut canvas, mut gpu) =
        (flat_context(8, 8), Canvas::new(), shared(PipelineMode::Generated));
    let format = wgpu::TextureFormat::Rgba8Unorm;
    let screen = host_texture(&gpu, [8, 8], format, 1);
    let ramp = [|at| 257 * (255 - at), |at| 257 * at, |at| 257 * (at / 2)]
        .map(|curve: fn(u16) -> u16| std::array::from_fn(|at| curve(at as u16)));
    context.clear(ClearFlags::TARGET, Color(0xff20_4080), 1.0, 0)?;
    for (ramp, expected) in [(Some(&ramp), 0xffdf_4040), (None, 0xff20_4080)] {
        context.set_gamma_ramp(ramp);
        let mut encoder = gpu.device().create_command_encoder(&Default::default());
        canvas.draw(gpu.renderer_mut(), &mut encoder, &context.finish_frame())?;
        let mut pass = begin_pass(&mut encoder, &screen, None, None, None);
        canvas.present(
            gpu.renderer_mut(),
            &mut pass,
            TargetFormat::new(format),
            wgpu::FilterMode::Nearest,
        )?;
        drop(pass);
        gpu.queue().submit([encoder.finish()]);
        assert_near(
            gpu.renderer_mut().read_host_texture(screen.texture())?.pixel(1, 1),
            expected,
            0,
            "the screen",
        );
        assert_near(canvas.read(gpu.renderer_mut())?.pixel(1, 1), 0xff20_4080, 0, "the canvas");
    }
    Ok(())
}
