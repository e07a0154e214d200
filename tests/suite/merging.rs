//! Draws that are merged, and meshes that stay on the device, still count and draw one by one.

use fixfn::*;

use crate::support::*;

const BLACK: u32 = 0xff00_0000;

#[test]
fn a_run_of_sprites_is_one_call_and_every_one_of_them() -> Result<()> {
    for shade in [ShadeMode::Gouraud, ShadeMode::Flat] {
        let mut context = flat_context(16, 16);
        context.set_render_state(RenderState::SHADE_MODE, shade);
        (0..13).for_each(|x| fill(&mut context, column(x), 0.5, BLACK + 16 * x as u32));
        // Too few vertices are refused here as anywhere.
        let short = context.draw_primitive_up(PrimitiveType::TriangleStrip, 2, &[0; 127], 32);
        assert_refused(short, "vertex data");
        let frame = context.finish_frame();
        assert_eq!(frame.draw_count(), 13);
        assert_pixels(&frame, &(0..13).map(|x| (x, 3, BLACK + 16 * x)).collect::<Vec<_>>());
        let mut gpu = shared(PipelineMode::Generated);
        gpu.render(&frame)?;
        assert_eq!(gpu.renderer().stats().draw_calls, 1);
    }
    Ok(())
}

#[test]
fn anything_between_two_sprites_ends_their_run() -> Result<()> {
    let mut context = flat_context(16, 16);
    let texture = solid_texture(&mut context, BLACK + 80);
    let sprite = |context: &mut Context, x| fill(context, column(x), 0.5, u32::MAX);
    sprite(&mut context, 0);
    context.set_texture(0, Some(&texture))?;
    sprite(&mut context, 1);
    context.write_texture(&texture, TextureRegion::level(0), &[BLACK + 160])?;
    sprite(&mut context, 2);
    context.color_fill(&Surface::MAIN, Some(column(3)), Color(7))?;
    sprite(&mut context, 3);
    let query = context.begin_query()?;
    sprite(&mut context, 4);
    context.end_query(&query)?;
    sprite(&mut context, 5);
    let expected = [u32::MAX, BLACK + 80, BLACK + 160, BLACK + 160];
    let pixels: Vec<_> = (0..).zip(expected).map(|(x, color)| (x, 0, color)).collect();
    let frame = context.finish_frame();
    assert_pixels(&frame, &pixels);
    // Not every driver gives the true count.
    CpuRenderer::new().render(&frame)?;
    assert_eq!(query.samples(), Some(8));
    Ok(())
}

/// A column whose last triangles are its only ones with an area, of 32 bytes a vertex.
fn large_mesh(context: &mut Context, x: i32, color: u32, vertices: usize) -> Result<VertexBuffer> {
    let quad = rectangle(column(x), 0.5, color);
    context.create_vertex_buffer_with(&[vec![quad[0]; vertices - 4], quad.to_vec()].concat())
}

fn draw_wrapped(context: &mut Context, mesh: &VertexBuffer) -> Result<()> {
    context.set_render_state(RenderState::CULL_MODE, Cull::None);
    context.set_render_state(RenderState::WRAP0, WrapFlags::U);
    context.set_stream_source(0, Some(mesh), 0, 32)?;
    context.draw_primitive(PrimitiveType::TriangleStrip, 0, mesh.size() / 32 - 2)
}

#[test]
fn a_static_wrapped_mesh_is_sent_once_and_again_when_it_changes() -> Result<()> {
    let (mut context, mut gpu) = (flat_context(16, 16), open_with(PipelineMode::Generated));
    let white = solid_texture(&mut context, u32::MAX);
    context.set_texture(0, Some(&white))?;
    let meshes =
        [large_mesh(&mut context, 0, BLACK, 2000)?, large_mesh(&mut context, 1, BLACK, 2000)?];
    let mut sent = Vec::new();
    for frame in 0..6 {
        if frame == 3 {
            context.write_vertex_buffer(
                &meshes[1],
                32 * 1996,
                &rectangle(column(1), 0.5, BLACK + 9),
            )?;
        }
        meshes.iter().cycle().take(50).try_for_each(|mesh| draw_wrapped(&mut context, mesh))?;
        let picture = gpu.render(&context.finish_frame())?;
        assert_eq!(picture.pixel(1, 1), Some(Color(BLACK + if frame < 3 { 0 } else { 9 })));
        sent.push(gpu.renderer().stats().uploaded_bytes);
    }
    assert!(sent[0] < 200_000 && [1, 2, 5].iter().all(|&frame| sent[frame] < 4000), "{sent:?}");
    Ok(())
}

#[test]
fn meshes_of_earlier_frames_make_room_for_this_one() -> Result<()> {
    let adapter =
        pollster::block_on(wgpu::Instance::default().request_adapter(&Default::default()));
    let required_limits =
        wgpu::Limits { max_storage_buffer_binding_size: 1 << 20, ..Default::default() };
    let wanted = wgpu::DeviceDescriptor { required_limits, ..Default::default() };
    let (device, queue) = pollster::block_on(adapter.unwrap().request_device(&wanted)).unwrap();
    let (mut context, mut renderer) = (flat_context(16, 16), Renderer::new(&device, &queue)?);
    let white = solid_texture(&mut context, u32::MAX);
    context.set_texture(0, Some(&white))?;
    let mut prepare = |count| {
        for x in 0..count {
            let mesh = large_mesh(&mut context, x, BLACK, 20_000)?;
            draw_wrapped(&mut context, &mesh)?;
        }
        renderer.prepare(&context.finish_frame(), Canvas::FORMAT).map(drop)
    };
    (0..3).try_for_each(|_| prepare(1))?;
    assert_refused(prepare(2), "wrapped triangles on this device");
    prepare(1)
}
