//! A write costs what it covers, and earlier draws keep what they saw.

use fixfn::*;

use crate::support::*;

/// Draws one texel of a square texture to one pixel.
fn show_texel(context: &mut Context, side: u32, [u, v]: [u32; 2], pixel: u32) {
    let (x, y) = (pixel as i32 % 16, pixel as i32 / 16);
    let mut quad = rectangle(Rect::new(x, y, x + 1, y + 1), 0.5, u32::MAX);
    quad.iter_mut()
        .for_each(|vertex| vertex.coordinates = [u, v].map(|at| (at as f32 + 0.5) / side as f32));
    context.draw_vertices(PrimitiveType::TriangleStrip, &quad).unwrap();
}

#[test]
fn each_draw_shows_the_texels_of_its_moment_on_any_renderer_at_any_time() -> Result<()> {
    const SIDE: u32 = 32;
    let (mut rng, mut context) = (fastrand::Rng::with_seed(1), flat_context(16, 16));
    let sheet = context.create_texture(TextureDescriptor::new(SIDE, SIDE, Format::A8R8G8B8))?;
    let (mut model, mut frames) = ([[0u32; SIDE as usize]; SIDE as usize], Vec::new());
    context.set_texture(0, Some(&sheet))?;
    for _ in 0..3 {
        let mut expected = Vec::new();
        for pixel in 0..64 {
            for _ in 0..rng.choice([0, 1, 1, 2, 40]).unwrap() {
                let ([x, y], color) = ([(); 2].map(|()| rng.u32(..SIDE)), rng.u32(..));
                let [width, height] = [x, y].map(|start| rng.u32(1..=(SIDE - start).min(8)));
                let texels = vec![color; (width * height) as usize];
                context.write_texture(
                    &sheet,
                    TextureRegion::level(0).rect(x, y, width, height),
                    &texels,
                )?;
                model[y as usize..][..height as usize]
                    .iter_mut()
                    .for_each(|row| row[x as usize..][..width as usize].fill(color));
            }
            let [u, v] = [(); 2].map(|()| rng.u32(..SIDE));
            show_texel(&mut context, SIDE, [u, v], pixel);
            expected.push((pixel % 16, pixel / 16, model[v as usize][u as usize]));
        }
        frames.push((context.finish_frame(), expected));
    }
    assert_eq!(sheet.to_bytes(CubeFace::default(), 0).unwrap(), bytemuck::bytes_of(&model));
    [0, 1, 1, 0, 2]
        .map(|index| &frames[index])
        .iter()
        .for_each(|(frame, pixels)| assert_pixels(frame, pixels));
    Ok(())
}

#[test]
fn glyphs_upload_only_themselves_frame_after_frame() -> Result<()> {
    for descriptor in [
        TextureDescriptor::new(256, 256, Format::A8R8G8B8),
        TextureDescriptor::new(256, 256, Format::X8R8G8B8).auto_mipmaps(),
    ] {
        let (mut context, mut gpu) = (flat_context(16, 16), open_with(PipelineMode::Generated));
        let sheet = context.create_texture(descriptor)?;
        context.set_texture(0, Some(&sheet))?;
        for frame in 0..12 {
            for cell in 0..16 {
                let region = TextureRegion::level(0).rect(16 * cell, 16 * frame, 16, 16);
                context.write_texture(&sheet, region, &[0xff00_0000 | frame << 8 | cell; 256])?;
                show_texel(&mut context, 256, [16 * cell, 16 * frame], cell);
            }
            assert_eq!(
                gpu.render(&context.finish_frame())?.pixel(9, 0),
                Some(Color(0xff00_0009 | frame << 8))
            );
            let stats = gpu.renderer().stats();
            assert!(frame == 0 || stats.uploaded_bytes < 32 << 10, "{stats:?}");
            assert_eq!(stats.textures, 1);
        }
    }
    Ok(())
}

#[test]
fn old_versions_leave_the_device_when_their_frame_is_done() -> Result<()> {
    let (mut context, mut gpu) = (flat_context(16, 16), open_with(PipelineMode::Generated));
    let film = solid_texture(&mut context, 0);
    context.set_texture(0, Some(&film))?;
    for pixel in 0..40 {
        context.write_texture(&film, TextureRegion::level(0), &[pixel])?;
        show_texel(&mut context, 1, [0, 0], pixel);
    }
    let counts = [(); 3]
        .map(|()| gpu.render(&context.finish_frame()).map(|_| gpu.renderer().stats().textures));
    assert_eq!(counts, [Ok(40), Ok(4), Ok(1)]);
    Ok(())
}

#[test]
fn a_large_buffer_costs_the_ranges_written_however_it_is_drawn() -> Result<()> {
    const QUADS: u32 = 8192;
    let (mut context, mut cpu, mut gpu) =
        (flat_context(16, 16), CpuRenderer::new(), open_with(PipelineMode::Generated));
    let quad = |x: u32, color| rectangle(column(x as i32), 0.5, color);
    let buffer = context.create_vertex_buffer_with(&vec![
        quad(15, u32::MAX).map(|it| {
            d3d7::TlVertex { position: [0.0; 3], ..it }
        });
        QUADS as usize
    ])?;
    context.set_stream_source(0, Some(&buffer), 0, 32)?;
    let mut held = Vec::new();
    for frame in 0..6 {
        // One quad is written before the whole buffer is drawn, and the others while that holds it.
        for x in 0..8 {
            let first = 4 * 1000 * x;
            context.write_vertex_buffer(
                &buffer,
                32 * first,
                &quad(x, 0xff00_0000 | frame << 8 | x),
            )?;
            if x == 0 {
                context.draw_primitive(PrimitiveType::TriangleList, 0, 4 * QUADS / 3)?;
                context.clear(ClearFlags::all(), Color(0), 1.0, 0)?;
            }
            context.draw_primitive(PrimitiveType::TriangleStrip, first, 2)?;
        }
        let finished = context.finish_frame();
        for picture in [cpu.render(&finished)?, gpu.render(&finished)?] {
            assert!(
                (0..8).all(|x| picture.pixel(x, 1) == Some(Color(0xff00_0000 | frame << 8 | x)))
            );
        }
        assert!(
            frame == 0 || gpu.renderer().stats().uploaded_bytes < 16 << 10,
            "{:?}",
            gpu.renderer()
        );
        // Later frames find the device's copy still in use.
        held.extend((frame >= 3).then(|| gpu.renderer_mut().prepare(&finished, Canvas::FORMAT)));
    }
    Ok(())
}

#[test]
fn a_frame_with_more_bind_groups_than_usual_makes_them_once() -> Result<()> {
    let (mut context, mut gpu) = (flat_context(16, 16), open_with(PipelineMode::Generated));
    let textures: Vec<_> = (0..96).map(|color| solid_texture(&mut context, color)).collect();
    context.set_stage_state(1, StageState::COLOR_OP, TextureOp::Add)?;
    let mut created = || {
        for pair in 0..96 * 96 {
            context.set_texture(0, Some(&textures[pair / 96]))?;
            context.set_texture(1, Some(&textures[pair % 96]))?;
            show_texel(&mut context, 1, [0, 0], 0);
        }
        gpu.renderer_mut().prepare(&context.finish_frame(), Canvas::FORMAT)?;
        Result::Ok(gpu.renderer().stats().objects_created)
    };
    assert_eq!(created()?, created()?);
    Ok(())
}
