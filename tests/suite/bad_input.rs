//! Calls that are refused, and oddities that are not.

use fixfn::PrimitiveType::*;
use fixfn::*;

use crate::support::*;

const WHOLE: Rect = Rect::new(0, 0, 8, 8);

fn descriptor(width: u32, height: u32) -> TextureDescriptor {
    TextureDescriptor::new(width, height, Format::A8R8G8B8)
}

#[test]
fn a_refused_call_names_its_cause_and_changes_nothing() {
    let mut other = Context::new(1, 1).unwrap();
    let (foreign, foreign_buffer) =
        (solid_texture(&mut other, 0), other.create_vertex_buffer(4).unwrap());
    let foreign_block = other.create_state_block(StateBlockType::All);
    let session = |with_mistakes: bool| {
        let mut c = flat_context(8, 8);
        let (texture, quad) = (
            c.create_texture_with(descriptor(2, 2), &[0xff405060u32; 4]).unwrap(),
            rectangle(WHOLE, 0.5, u32::MAX),
        );
        let (vertices, indices) = (
            c.create_vertex_buffer_with(&quad).unwrap(),
            c.create_index_buffer_with(&[0u16, 1, 2, 4]).unwrap(),
        );
        c.set_texture(0, Some(&texture)).unwrap();
        c.set_stream_source(0, Some(&vertices), 0, 32).unwrap();
        c.set_indices(Some(&indices)).unwrap();
        c.draw_primitive(TriangleList, 0, 1).unwrap();
        if with_mistakes {
            let bytes = bytemuck::bytes_of(&quad);
            assert_refused(
                c.set_fvf(Fvf::from_bits(0x2003)),
                "SetFVF: FVF 0x2003 has the reserved bits 0x2001",
            );
            assert_refused(
                c.set_fvf(Fvf::XYZRHW | Fvf::NORMAL),
                "both D3DFVF_XYZRHW and D3DFVF_NORMAL",
            );
            assert_refused(c.set_fvf(Fvf::XYZW | Fvf::XYZRHW), "exactly one position type");
            assert_refused(c.set_fvf(Fvf::XYZ | Fvf::LASTBETA_UBYTE4), "no betas");
            assert_refused(
                c.set_fvf(Fvf::XYZ | Fvf::TEX8 | Fvf::TEX1),
                "9 coordinate sets, but the limit is 8",
            );
            assert_refused(
                c.set_stage_state(8, StageState::CONSTANT, Color(0)),
                "SetTextureStageState: stage is 8, but must be 0 to 7",
            );
            assert_refused(c.set_transform(Transform::texture(9), [0.0; 16]), "stage is 9");
            assert_refused(c.set_clip_plane(6, [0.0; 4]), "the plane is 6, but must be 0 to 5");
            assert_refused(c.set_stream_source(16, None, 0, 0), "the stream is 16");
            assert_refused(
                c.draw_primitive_up(TriangleList, 1, bytes, 31),
                "the stride of stream 0 is 31 bytes, but its vertex takes 32",
            );
            assert_refused(
                c.draw_primitive_up(TriangleList, 2, bytes, 32),
                "192 bytes of vertex data are needed, but there are 128",
            );
            assert_refused(c.draw_primitive_up(TriangleList, 1, bytes, u32::MAX), "vertex data");
            assert_refused(c.draw_primitive(TriangleStrip, u32::MAX, 1), "the vertex buffer");
            assert_refused(
                c.draw_primitive(TriangleList, 0, u32::MAX),
                "the number of primitives would be 4294967295, but the limit is",
            );
            assert_refused(
                c.draw_indexed_primitive(TriangleList, 0, 1, 1),
                "160 bytes of the vertex buffer",
            );
            assert_refused(
                c.draw_indexed_primitive(TriangleList, 0, 2, 1),
                "10 bytes of the index buffer are needed, but there are 8",
            );
            assert_refused(
                c.draw_indexed_primitive(TriangleList, -1, 0, 1),
                "the base vertex plus the lowest index is -1",
            );
            assert_refused(
                c.draw_indexed_vertices(TriangleList, &[0, 1, u32::MAX], &quad),
                "vertex data",
            );
            assert_refused(c.write_vertex_buffer(&vertices, u32::MAX, &quad), "the buffer");
            assert_refused(
                c.write_index_buffer(&indices, 0, &[0u32]),
                "the indices are D3DFMT_INDEX32, but the buffer is D3DFMT_INDEX16",
            );
            assert_refused(
                c.write_texture(&texture, TextureRegion::level(0), &[0u32; 5]),
                "the texel data has 20 bytes, but must have 16",
            );
            assert_refused(
                c.write_texture(&texture, TextureRegion::level(1), &[0u32]),
                "the level is 1, but must be 0 to 0",
            );
            assert_refused(
                c.write_texture(
                    &texture,
                    TextureRegion::level(0).face(CubeFace::NegativeX),
                    &[0u32; 4],
                ),
                "the face is 1",
            );
            assert_refused(
                c.write_texture(
                    &texture,
                    TextureRegion::level(0).rect(u32::MAX, 0, 2, 1),
                    &[0u32; 2],
                ),
                "right edge",
            );
            assert_refused(
                c.write_texture(&texture, TextureRegion::level(0).row_pitch(7), &[0u32; 4]),
                "the row pitch is 7",
            );
            assert_refused(
                c.create_texture(descriptor(0, 1)),
                "the width is 0, but must be 1 to 8192",
            );
            assert_refused(c.create_texture(descriptor(1, 8193)), "the height is 8193");
            assert_refused(
                c.create_texture(descriptor(4, 4).levels(4)),
                "the number of levels is 4, but must be 0 to 3",
            );
            assert_refused(
                c.create_texture(TextureDescriptor::volume(2048, 2048, 2048, Format::L8)),
                "the number of texels",
            );
            assert_refused(
                c.create_texture(TextureDescriptor::new(4, 4, Format::Dxt1).render_target()),
                "D3DFMT_DXT1 cannot be drawn to",
            );
            assert_refused(c.create_vertex_buffer(0), "empty");
            assert_refused(
                c.create_index_buffer(IndexFormat::U32, u32::MAX),
                "the size of the buffer",
            );
            assert_refused(
                c.set_texture(0, Some(&foreign)),
                "the texture belongs to another context",
            );
            assert_refused(c.write_vertex_buffer(&foreign_buffer, 0, &[0u8]), "another context");
            assert_refused(c.apply_state_block(&foreign_block), "another context");
            assert_refused(c.set_render_target(Some(&texture)), "not made as a render target");
            assert_refused(c.end_state_block(), "no state block");
            assert_refused(c.resize(9, 9), "call finish_frame first");
        }
        c.draw_indexed_primitive(TriangleList, 1, 0, 1).unwrap();
        Recorder::new(&c.finish_frame()).to_text().unwrap()
    };
    assert_eq!(session(true), session(false));
}

#[test]
fn a_target_may_be_bound_but_not_sampled() {
    let mut context = flat_context(8, 8);
    let target = context.create_texture(descriptor(8, 8).render_target()).unwrap();
    context.set_render_target(Some(&target)).unwrap();
    context.set_texture(1, Some(&target)).unwrap();
    fill(&mut context, WHOLE, 0.5, 0xff102030);
    context.set_texture(0, Some(&target)).unwrap();
    assert_refused(
        context.draw_vertices(TriangleStrip, &rectangle(WHOLE, 0.5, 0)),
        "stage 0 samples the texture that is being drawn to",
    );
    context.set_render_target(None).unwrap();
    fill(&mut context, WHOLE, 0.5, u32::MAX);
    assert_pixels(&context.finish_frame(), &[(4, 4, 0xff102030)]);
}

#[test]
fn memory_limits_refuse_before_allocating_and_recover() {
    let mut context = flat_context(8, 8);
    let mut largest: Vec<_> =
        (0..8).map(|_| context.create_texture(descriptor(8192, 8192)).unwrap()).collect();
    let error = context.create_texture(descriptor(1, 1)).unwrap_err();
    assert!(matches!(
        error.kind(),
        ErrorKind::LimitExceeded { limit: limits::MAX_RESOURCE_BYTES, .. }
    ));
    assert_eq!(error.hresult(), d3d9::D3DERR_OUTOFVIDEOMEMORY);
    largest.pop();
    context.create_texture(descriptor(1, 1)).unwrap();

    // Untouched zeros take no memory.
    let vertices = vec![0u8; 300 << 20];
    assert_refused(
        context.draw_primitive_up(PointList, (300 << 20) / 64, &vertices, 64),
        "the size of the frame",
    );
    assert_eq!(context.finish_frame().draw_count(), 0);
}

#[test]
fn what_old_games_do_is_accepted() {
    let draw = quad(0.5, 0xff102030);
    assert_calls(&format!(
        "# Out-of-range values, and junk in unused bits.
        SetRenderState D3DRS_CULLMODE 0
        SetRenderState D3DRS_ZFUNC 99
        SetRenderState D3DRS_FILLMODE -1
        SetRenderState D3DRS_COLORWRITEENABLE 0xffffffff
        SetRenderState D3DRS_ALPHATESTENABLE 0x100
        SetRenderState D3DRS_ALPHAFUNC D3DCMP_EQUAL
        SetRenderState D3DRS_ALPHAREF 0x1234ff
        SetTextureStageState 0 D3DTSS_COLOROP 77
        DrawPrimitive D3DPT_TRIANGLELIST 1000 0
        SetViewport 4 0 4000000000 4000000000 nan -3
        SetScissorRect -100 -100 100 4
        SetRenderState D3DRS_SCISSORTESTENABLE TRUE
        {draw}ExpectPixel 4 3 0xff102030 0
        ExpectPixel 3 3 0 0
        ExpectPixel 4 4 0 0"
    ));
}

#[test]
fn unaligned_vertices_and_odd_strides_draw() {
    let quad = rectangle(WHOLE, 0.5, 0xff102030);
    let bytes: Vec<u8> = [0]
        .into_iter()
        .chain(quad.iter().flat_map(|vertex| [bytemuck::bytes_of(vertex), &[0xff; 3]].concat()))
        .collect();
    let mut context = flat_context(8, 8);
    context.draw_primitive_up(TriangleStrip, 1, &bytes[1..], 35).unwrap();
    let buffer = context.create_vertex_buffer_with(&bytes[..bytes.len() - 3]).unwrap();
    context.set_stream_source(0, Some(&buffer), 1, 35).unwrap();
    context.set_render_state(RenderState::CULL_MODE, Cull::None);
    context.draw_primitive(TriangleList, 1, 1).unwrap();
    assert_pixels(&context.finish_frame(), &[(0, 0, 0xff102030), (7, 7, 0xff102030)]);
}

#[test]
fn a_singular_matrix_still_lights() {
    assert_scene(
        "Scene 1\nTarget 8 8
        SetTransform D3DTS_WORLD { 1 0 0 0  0 1 0 0  0 0 0 0  0 0 0.5 1 }
        SetMaterial { 1 1 1 1  0 0 0 0  0 0 0 0  0 0 0 0  0 }
        LightEnable 0 TRUE
        SetFVF D3DFVF_XYZ|D3DFVF_NORMAL
        DrawPrimitiveUP D3DPT_TRIANGLELIST 1 24 { -1 -1 0 0 0 -0.5  -1 4 0 0 0 -0.5  4 -1 0 0 0 -0.5 }
        ExpectPixel 4 4 0xff808080 1",
    );
}

#[test]
fn vertices_that_are_not_finite_spare_their_neighbours() {
    for bad in [f32::NAN, f32::INFINITY] {
        let mut context = flat_context(8, 8);
        let texture =
            context.create_texture_with(descriptor(2, 1), &[0xff111111u32, 0xff222222]).unwrap();
        context.set_texture(0, Some(&texture)).unwrap();
        let mut lost = rectangle(column(0), 0.5, u32::MAX);
        (lost[1].position[0], lost[2].position[1]) = (bad, bad);
        context.draw_vertices(TriangleStrip, &lost).unwrap();
        context
            .draw_vertices(
                TriangleStrip,
                &rectangle(column(1), 0.5, u32::MAX)
                    .map(|vertex| d3d7::TlVertex { coordinates: [bad; 2], ..vertex }),
            )
            .unwrap();
        fill(&mut context, Rect::new(4, 0, 8, 8), 0.0, u32::MAX);
        let frame = context.finish_frame();
        assert_pixels(&frame, &[(7, 0, 0xff222222)]);
        let reference = CpuRenderer::new().render(&frame).unwrap();
        assert_eq!([0, 1].map(|x| reference.pixel(x, 4).unwrap().0), [0, 0xff111111]);
    }
}

#[test]
fn huge_triangles_and_points_cover_the_target() {
    assert_calls(
        "SetFVF D3DFVF_XYZRHW|D3DFVF_DIFFUSE
        DrawPrimitiveUP D3DPT_TRIANGLELIST 1 20 { -1e6 -1e6 0.5 1 0xff102030  3e6 -1e6 0.5 1 0xff102030  -1e6 3e6 0.5 1 0xff102030 }
        ExpectPixel 4 4 0xff102030 0
        SetRenderState D3DRS_POINTSIZE 1e30
        DrawPrimitiveUP D3DPT_POINTLIST 1 20 { -4000 4 0 1 0xff405060 }
        ExpectPixel 7 7 0xff405060 0
        DrawPrimitiveUP D3DPT_LINELIST 1 20 { -1e6 2 0 1 0xffffffff  1e6 2 0 1 0xffffffff }
        ExpectPixel 3 2 0xffffffff 0",
    );
}

#[test]
fn a_new_renderer_draws_the_same_context_after_a_lost_device() {
    let mut context = flat_context(8, 8);
    let (texture, buffer) = (
        solid_texture(&mut context, 0xff336699),
        context.create_vertex_buffer_with(&rectangle(WHOLE, 0.5, u32::MAX)).unwrap(),
    );
    context.set_texture(0, Some(&texture)).unwrap();
    context.set_stream_source(0, Some(&buffer), 0, 32).unwrap();
    let mut next_frame = || {
        context.draw_primitive(TriangleStrip, 0, 2).unwrap();
        context.finish_frame()
    };
    let mut lost = open_with(PipelineMode::Generated);
    let before = lost.render(&next_frame()).unwrap();
    lost.device().destroy();
    assert_eq!(lost.render(&next_frame()).unwrap_err().hresult(), d3d9::D3DERR_DEVICELOST);
    assert_eq!(open_with(PipelineMode::Generated).render(&next_frame()), Ok(before));
}

#[test]
fn the_size_of_a_ninth_set_makes_an_fvf_that_is_refused() {
    assert_refused((Fvf::XYZ | Fvf::texcoord_size3(8)).stride(), "reserved");
    assert_refused(Dialect::Mobile.declaration(mobile::D3DMFVF_TEXCOORDSIZE3(4)), "reserves");
    assert_refused(Dialect::Mobile.declaration(mobile::D3DMFVF_TEXCOORDFIXED(4)), "reserves");
}
