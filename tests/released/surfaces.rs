//! A program of the second release: a rear-view mirror, a lens flare's query, and a glyph.

use fixfn::d3d7::TlVertex;
use fixfn::{
    Canvas, ClearFlags, Color, Context, ContextOptions, CpuRenderer, CubeFace, Dialect, Filter,
    Format, Frame, Fvf, Headless, HeadlessOptions, KeyList, PrimitiveType, Query, RawDevice,
    Recorder, Rect, Scene, Surface, Texture, TextureDescriptor, WarningKind, d3d8, d3d9,
};

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

const RED: Color = Color(0xffff_0000);
const GREEN: Color = Color(0xff00_ff00);
const BLUE: Color = Color(0xff00_00ff);
const PROBES: [(u32, u32, Color); 5] =
    [(1, 1, RED), (5, 1, GREEN), (12, 1, RED), (12, 12, Color::WHITE), (1, 12, BLUE)];

/// The columns from the left edge to `right`, eight high.
fn band(context: &mut Context, right: f32, depth: f32, Color(color): Color) -> fixfn::Result<()> {
    let corner = |[x, y]: [f32; 2]| TlVertex {
        position: [x - 0.5, y - 0.5, depth],
        rhw: 1.0,
        color,
        specular: 0,
        coordinates: [0.0; 2],
    };
    let corners = [[0.0, 0.0], [right, 0.0], [0.0, 8.0], [right, 8.0]].map(corner);
    context.draw_vertices(PrimitiveType::TriangleStrip, &corners)
}

fn frame() -> fixfn::Result<(Frame, Texture, Query)> {
    let mut context = Context::with_options(16, 16, ContextOptions::default().samples(1))?;
    let plain = TextureDescriptor::new(8, 8, Format::A8R8G8B8);
    let mirror = context.create_texture(plain.render_target())?;
    let smooth = context.create_texture(plain.render_target().samples(4))?;
    let (sheet, staged) = (context.create_texture(plain)?, context.create_texture(plain)?);
    let depth = context.create_depth_surface(16, 16, 1, true)?;
    assert_eq!(
        (depth.width(), depth.height(), depth.samples(), depth.has_stencil()),
        (16, 16, 1, true)
    );
    context.set_fvf(Fvf::XYZRHW | Fvf::DIFFUSE | Fvf::SPECULAR | Fvf::TEX1)?;

    // What the main target left in the depth surface hides the left half of the mirror's band.
    context.set_depth_surface(Some(&depth))?;
    context.clear(ClearFlags::all(), BLUE, 1.0, 0)?;
    band(&mut context, 4.0, 0.25, BLUE)?;
    let glass = mirror.surface(CubeFace::default(), 0);
    context.set_render_surface(&glass)?;
    assert_eq!((context.render_surface(), context.depth_surface()), (glass.clone(), Some(&depth)));
    context.color_fill(&glass, None, RED)?;
    let query = context.begin_query()?;
    band(&mut context, 8.0, 0.5, GREEN)?;
    context.end_query(&query)?;
    context.set_render_surface(&Surface::MAIN)?;
    context.set_depth_surface(context.main_depth_surface().as_ref())?;
    context.copy_rect(&glass, None, &Surface::MAIN, [0, 0])?;

    context.color_fill(&Surface::from(&smooth), None, RED)?;
    let corner = Some(Rect::new(8, 0, 16, 8));
    context.stretch_rect(&Surface::from(&smooth), None, &Surface::MAIN, corner, Filter::Point)?;

    let cell = Some(Rect::new(2, 2, 4, 4));
    context.write_surface(&Surface::from(&staged), cell, &[Color::WHITE; 4], 8)?;
    context.update_texture(&staged, &sheet)?;
    let glyph = Some(Rect::new(10, 10, 16, 16));
    context.stretch_rect(&Surface::from(&sheet), cell, &Surface::MAIN, glyph, Filter::Point)?;

    context.set_gamma_ramp(Some(&[std::array::from_fn(|value| 257 * value as u16); 3]));
    assert_eq!(context.gamma_ramp().map(|ramp| ramp[0][255]), Some(u16::MAX));
    Ok((context.finish_frame(), mirror, query))
}

#[test]
fn the_mirror_is_drawn_counted_read_and_recorded() -> Outcome {
    let (frame, mirror, query) = frame()?;
    let mut gpu = pollster::block_on(Headless::with_options_async(HeadlessOptions::default()))?;
    let picture = pollster::block_on(gpu.render_async(&frame))?;
    assert!(gpu.renderer().wait_for_query(&query)? > 0);
    let glass = gpu.renderer_mut().read_surface(&Surface::from(&mirror))?;
    assert_eq!(glass.to_texels(Format::R5G6B5).unwrap()[..2], 0xf800u16.to_le_bytes());

    let mut cpu = CpuRenderer::new();
    let text = Recorder::new(&frame).surfaces(|surface| cpu.read_surface(surface))?.to_text()?;
    for picture in [picture, cpu.render(&Scene::parse(text)?.frame()?)?] {
        for (x, y, color) in PROBES {
            assert_eq!(picture.pixel(x, y), Some(color), "{x},{y}");
        }
    }

    let (frame, _, query) = self::frame()?;
    assert_eq!(query.samples(), None);
    cpu.render(&frame)?;
    assert_eq!(query.samples(), Some(4 * 8));
    Ok(())
}

#[test]
fn a_direct3d_8_program_makes_surfaces_and_is_let_pass() -> Outcome {
    let mut device = RawDevice::new(Dialect::D3d8, 8, 8)?;
    let target = device.create_render_target(4, 4, d3d9::D3DFMT_A8R8G8B8, 0)?;
    let depth = device.create_depth_surface(8, 8, d3d9::D3DFMT_D16, 0)?;
    device.set_depth_surface(Some(&depth))?;
    device.color_fill(&Surface::from(&target), None, GREEN.0)?;
    device.copy_rects(
        &Surface::from(&target),
        &Surface::MAIN,
        &[(Rect::new(0, 0, 2, 2), [6, 6])],
    )?;
    let declaration = device.create_vertex_shader(&[0x2000_0000, 0x4002_0000, u32::MAX])?;
    device.set_vertex_declaration(&declaration);
    // No stream is bound.
    device.draw_primitive(d3d8::D3DPT_TRIANGLELIST, 0, 1)?;
    device.clear_vertex_declaration();

    let frame = device.finish_frame();
    assert_eq!(CpuRenderer::new().render(&frame)?.pixel(7, 7), Some(GREEN));
    let warning = &frame.warnings()[0];
    assert_eq!((warning.kind, warning.call), (WarningKind::LetPass, Some("DrawPrimitive")));
    Ok(())
}

#[test]
fn the_saved_scene_and_keys_still_serve() -> Outcome {
    let scene = Scene::parse(include_bytes!("surfaces.scene"))?;
    let mut cpu = CpuRenderer::new();
    let report = scene.check(|frame| cpu.render(frame))?;
    assert_eq!(report.outcomes.iter().filter(|outcome| outcome.passed()).count(), 6);

    let keys = KeyList::from_bytes(include_bytes!("surfaces.keys"))?;
    let mut gpu = Headless::new()?;
    gpu.renderer_mut().precompile(&keys, Canvas::FORMAT, |_, _| {})?;
    let misses = gpu.renderer().stats().misses;
    gpu.render(&scene.frame()?)?;
    assert_eq!(gpu.renderer().stats().misses, misses);
    Ok(())
}
