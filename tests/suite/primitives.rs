//! Coverage, vertex elements and output that no reference picture covers.

use fixfn::glam::{Mat4, Vec2, vec3};
use fixfn::*;

use crate::support::*;

fn covered(picture: &Image) -> Vec<(u32, u32)> {
    let pixels = (0..picture.height()).flat_map(|y| (0..picture.width()).map(move |x| (x, y)));
    pixels.filter(|&(x, y)| picture.pixel(x, y) != Some(Color(0))).collect()
}

fn frame_of(kind: PrimitiveType, points: &[Vec2], last_pixel: bool) -> Frame {
    let mut context = Context::new(16, 16).unwrap();
    context.set_fvf(Fvf::XYZRHW).unwrap();
    context.set_render_state(RenderState::LAST_PIXEL, last_pixel);
    context
        .draw_vertices(
            kind,
            &points.iter().map(|point| [point.x, point.y, 0.5, 1.0]).collect::<Vec<_>>(),
        )
        .unwrap();
    context.finish_frame()
}

#[test]
fn the_fill_rule_gives_the_documented_counts() {
    for (corners, count) in
        [([(0.0, 0.0), (5.0, 0.0), (5.0, 5.0)], 15), ([(0.0, 5.0), (0.0, 0.0), (5.0, 5.0)], 10)]
    {
        for (path, picture) in
            on_every_path(&frame_of(PrimitiveType::TriangleList, &corners.map(Vec2::from), true))
        {
            assert_eq!(covered(&picture).len(), count, "{path}");
        }
    }
}

#[test]
fn lines_draw_the_diamonds_that_they_leave() {
    let mut rng = fastrand::Rng::with_seed(5);
    for _ in 0..40 {
        let [start, end] =
            [(); 2].map(|()| Vec2::from([(); 2].map(|()| rng.i32(-512..4608) as f32 / 256.0)));
        let distance = |point: Vec2, (x, y): (u32, u32)| {
            (point - Vec2::new(x as f32, y as f32)).abs().element_sum()
        };
        let nearest = |pixel| {
            (0..=8000)
                .map(|step| distance(start.lerp(end, step as f32 / 8000.0), pixel))
                .fold(f32::MAX, f32::min)
        };
        let pixels = (0..16).flat_map(|y| (0..16).map(move |x| (x, y)));
        // A line that grazes a diamond may go either way.
        let (sure, grazed): (Vec<_>, Vec<_>) = pixels
            .filter(|&pixel| nearest(pixel) < 0.51 && distance(end, pixel) >= 0.5)
            .partition(|&pixel| nearest(pixel) < 0.49);
        for (path, picture) in
            on_every_path(&frame_of(PrimitiveType::LineList, &[start, end], false))
        {
            let drawn: Vec<_> =
                covered(&picture).into_iter().filter(|pixel| !grazed.contains(pixel)).collect();
            assert_eq!(drawn, sure, "{path}: {start} to {end}");
        }
    }
}

#[test]
fn lastpixel_adds_the_end() {
    for (last_pixel, end) in [(false, 4), (true, 5)] {
        for (path, picture) in on_every_path(&frame_of(
            PrimitiveType::LineList,
            &[Vec2::new(1.0, 2.0), Vec2::new(5.0, 2.0)],
            last_pixel,
        )) {
            assert_eq!(covered(&picture), (1..=end).map(|x| (x, 2)).collect::<Vec<_>>(), "{path}");
        }
    }
}

const TWO_WINDINGS: &str = "SetFVF D3DFVF_XYZRHW
    DrawPrimitiveUP D3DPT_TRIANGLELIST 2 16 { 0 0 0 1  3 0 0 1  0 3 0 1    4 4 0 1  4 7 0 1  7 4 0 1 }\n";

#[test]
fn point_fill_and_wireframe_are_culled() {
    assert_calls(&format!(
        "SetRenderState D3DRS_FILLMODE D3DFILL_POINT
        {TWO_WINDINGS}ExpectPixel 3 0 0xffffffff 0
        ExpectPixel 1 0 0 0
        SetRenderState D3DRS_FILLMODE D3DFILL_WIREFRAME
        {TWO_WINDINGS}ExpectPixel 1 0 0xffffffff 0
        ExpectPixel 1 1 0 0
        ExpectPixel 4 4 0 0"
    ));
}

#[test]
fn wireframe_takes_the_stencil_side_of_its_triangle() {
    assert_calls(&format!(
        "SetRenderState D3DRS_FILLMODE D3DFILL_WIREFRAME
        SetRenderState D3DRS_CULLMODE D3DCULL_NONE
        SetRenderState D3DRS_STENCILENABLE TRUE
        SetRenderState D3DRS_TWOSIDEDSTENCILMODE TRUE
        SetRenderState D3DRS_STENCILFUNC D3DCMP_NEVER
        {TWO_WINDINGS}ExpectPixel 1 0 0 0
        ExpectPixel 5 4 0xffffffff 0"
    ));
}

#[test]
fn no_index_restarts_a_strip() {
    let mut vertices = vec![d3d7::TlVertex::default(); 0x1_0003];
    vertices[0xffff..].copy_from_slice(&rectangle(Rect::new(0, 0, 4, 8), 0.5, 0xff00ff00));
    vertices[0xfffb..0xffff].copy_from_slice(&rectangle(Rect::new(4, 0, 8, 8), 0.5, 0xffff0000));
    let mut context = flat_context(8, 8);
    let buffer = context.create_vertex_buffer_with(&vertices).unwrap();
    context.set_stream_source(0, Some(&buffer), 0, 32).unwrap();
    let wide =
        context.create_index_buffer_with(&[0xffffu32, 0x1_0000, 0x1_0001, 0x1_0002]).unwrap();
    context.set_indices(Some(&wide)).unwrap();
    context.draw_indexed_primitive(PrimitiveType::TriangleStrip, 0, 0, 2).unwrap();
    let narrow = context.create_index_buffer_with(&[0xfffdu16, 0xffff, 0xfffe]).unwrap();
    context.set_indices(Some(&narrow)).unwrap();
    context.draw_indexed_primitive(PrimitiveType::TriangleList, -1, 0, 1).unwrap();
    assert_pixels(
        &context.finish_frame(),
        &[(0, 0, 0xff00ff00), (3, 7, 0xff00ff00), (7, 7, 0xffff0000), (4, 0, 0)],
    );
}

#[test]
fn every_element_type_decodes() {
    // Each is read as a colour, which is clamped, and in which missing components are (0, 0, 0, 1).
    let table = [
        ("D3DDECLTYPE_FLOAT1", "0.2", 0xff330000u32),
        ("D3DDECLTYPE_FLOAT3", "0.2 2 -1", 0xff33ff00),
        ("D3DDECLTYPE_UBYTE4", "0x00 0x01 0x00 0x01", 0xff00ff00),
        ("D3DDECLTYPE_UBYTE4N", "0x10 0x20 0x30 0x40", 0x40102030),
        ("D3DDECLTYPE_SHORT2", "0xffff 0x0001", 0xff00ff00),
        ("D3DDECLTYPE_SHORT4", "0x0001 0x8000 0x0001 0x0000", 0x00ff00ff),
        ("D3DDECLTYPE_SHORT4N", "0x4000 0xc000 0x7fff 0x2000", 0x408000ff),
        ("D3DDECLTYPE_USHORT2N", "0x4000 0xc000", 0xff40bf00),
        ("D3DDECLTYPE_USHORT4N", "0x1010 0x2020 0x3030 0x4040", 0x40102030),
        ("D3DDECLTYPE_UDEC3", "0xc0100001", 0xffff00ff),
        ("D3DDECLTYPE_DEC3N", "0x1fffc100", 0xff8000ff),
        ("D3DDECLTYPE_FLOAT16_4", "0x3800 0xb800 0x3c00 0x3400", 0x408000ff),
        ("FIXFN_DECLTYPE_FIXED2", "0x00008000 0xffff8000", 0xff800000),
    ];
    let mut text =
        "Scene 1\nDialect Extended\nTarget 2 2\nSetRenderState D3DRS_POINTSIZE 4\n".to_owned();
    for (kind, value, expected) in table {
        text += &format!(
            "SetVertexDeclaration {{ 0 0 D3DDECLTYPE_FLOAT4 D3DDECLUSAGE_POSITIONT 0  1 0 {kind} D3DDECLUSAGE_COLOR 0 }}\n"
        );
        let padded = format!("{value} 0x00000000 0x00000000 0x00000000 0x00000000");
        let size = value_bytes(value) + 16;
        text += &format!(
            "CreateVertexBuffer colors {{ {padded} {padded} {padded} }}\nSetStreamSource 1 colors 0 {size}\n"
        );
        text += &format!(
            "DrawPrimitiveUP D3DPT_TRIANGLELIST 1 16 {{ -1 -1 0 1  9 -1 0 1  -1 9 0 1 }}\nExpectPixel 0 0 {expected:#x} 1\n"
        );
    }
    assert_scene(&text);
}

fn value_bytes(words: &str) -> usize {
    words.split(' ').map(|word| word.strip_prefix("0x").map_or(4, |digits| digits.len() / 2)).sum()
}

#[test]
fn more_streams_than_webgpu_has_are_drawn() {
    let mut context = Context::new(2, 2).unwrap();
    let mut elements = vec![
        VertexElement::new(15, 0, DeclType::Float4, DeclUsage::PositionT, 0),
        VertexElement::new(14, 0, DeclType::Color, DeclUsage::Color, 0),
    ];
    elements.extend(
        (0..8).map(|set| VertexElement::new(set, 0, DeclType::Float1, DeclUsage::TexCoord, set)),
    );
    context.set_vertex_declaration(&VertexDeclaration::new(&elements).unwrap());
    let positions = context
        .create_vertex_buffer_with(&[
            [-1.0f32, -1.0, 0.0, 1.0],
            [9.0, -1.0, 0.0, 1.0],
            [-1.0, 9.0, 0.0, 1.0],
        ])
        .unwrap();
    let colors = context.create_vertex_buffer_with(&[0x80112233u32; 3]).unwrap();
    (0..15).for_each(|stream| context.set_stream_source(stream, Some(&colors), 0, 4).unwrap());
    context.set_stream_source(15, Some(&positions), 0, 16).unwrap();
    context.draw_primitive(PrimitiveType::TriangleList, 0, 1).unwrap();
    assert_pixels(&context.finish_frame(), &[(1, 1, 0x80112233)]);
}

#[test]
fn slope_bias_scales_the_steeper_gradient() {
    // Depth rises by 0.05 a pixel, from 0.3 at x = 0, and crosses the cleared 0.52 after x = 4.
    let draw = |kind| {
        format!(
            "Clear D3DCLEAR_TARGET|D3DCLEAR_ZBUFFER 0 0.52 0\nDrawPrimitiveUP {kind} 1 16 {{ 0 1 0.3 1  8 1 0.7 1  0 30 0.3 1 }}\n"
        )
    };
    let ends_after =
        |x: u32| format!("ExpectPixel {x} 1 0xffffffff 0\nExpectPixel {} 1 0 0\n", x + 1);
    let (triangle, line) = (draw("D3DPT_TRIANGLELIST"), draw("D3DPT_LINELIST"));
    assert_calls(&format!(
        "SetFVF D3DFVF_XYZRHW\n{triangle}{}SetRenderState D3DRS_SLOPESCALEDEPTHBIAS 2\n{triangle}{}{line}{}SetRenderState D3DRS_FILLMODE D3DFILL_WIREFRAME\n{triangle}{}",
        ends_after(4),
        ends_after(2),
        ends_after(4),
        ends_after(2),
    ));
}

#[test]
fn depth_bias_does_not_clip() {
    assert_calls(&format!(
        "SetRenderState D3DRS_DEPTHBIAS -0.01\n{}ExpectPixel 4 4 0xff102030 0",
        quad(0.0, 0xff102030)
    ));
}

#[test]
fn srgb_writes_encode_draws_and_clears() {
    assert_calls(&format!(
        "SetRenderState D3DRS_SRGBWRITEENABLE TRUE
        Clear D3DCLEAR_TARGET 0x7f7f7f7f 1 0
        ExpectPixel 4 4 0x7fbbbbbb 0
        {}ExpectPixel 4 4 0x40bb8900 1",
        quad(0.5, 0x407f4000)
    ));
}

#[test]
fn clears_fill_each_rectangle_inside_the_viewport() {
    assert_calls(
        "SetViewport 1 0 7 8 0 1
        SetRenderState D3DRS_COLORWRITEENABLE 0
        Clear D3DCLEAR_TARGET 0xffffffff 1 0 { }
        Clear D3DCLEAR_TARGET 0x80102030 1 0 { -5 -5 2 2   6 6 99 99   5 5 3 3 }
        ExpectPixel 0 0 0 0
        ExpectPixel 1 1 0x80102030 0
        ExpectPixel 7 7 0x80102030 0
        ExpectPixel 4 4 0 0",
    );
}

#[test]
fn a_target_without_alpha_reads_one_and_one_without_depth_tests_none() {
    assert_scene(&format!(
        "Scene 1\nTarget 8 8 NO_ALPHA NO_DEPTH
        Clear D3DCLEAR_TARGET 0x00404040 1 0
        SetRenderState D3DRS_ZENABLE TRUE
        SetRenderState D3DRS_ZFUNC D3DCMP_NEVER
        SetRenderState D3DRS_ALPHABLENDENABLE TRUE
        SetRenderState D3DRS_SRCBLEND D3DBLEND_DESTALPHA
        SetRenderState D3DRS_DESTBLEND D3DBLEND_INVDESTALPHA
        {}ExpectPixel 4 4 0xff102030 0",
        quad(7.0, 0x00102030)
    ));
}

#[test]
fn processed_vertices_hold_what_the_pipeline_computes() {
    let mut context = Context::new(100, 50).unwrap();
    context.set_fvf(Fvf::XYZ | Fvf::NORMAL | Fvf::TEX1).unwrap();
    context
        .set_transform(Transform::PROJECTION, Mat4::from_diagonal([1.0, 1.0, 1.0, 2.0].into()))
        .unwrap();
    context.set_transform(Transform::texture(0), Mat4::from_scale(vec3(2.0, 3.0, 1.0))).unwrap();
    context
        .set_stage_state(0, StageState::TEXTURE_TRANSFORM_FLAGS, TextureTransformFlags::COUNT2)
        .unwrap();
    context.set_material(&Material { diffuse: [1.0, 0.5, 0.0, 1.0], ..Material::default() });
    context.enable_light(0, true).unwrap();
    context.set_render_state(RenderState::FOG_ENABLE, true);
    context.set_render_state(RenderState::FOG_VERTEX_MODE, FogMode::Linear);
    let vertex = d3d7::Vertex {
        position: [1.0, 1.0, 0.75],
        normal: [0.0, 0.6, -0.8],
        coordinates: [0.25, 0.5],
    };
    let source = context.create_vertex_buffer_with(&[d3d7::Vertex::default(), vertex]).unwrap();
    context.set_stream_source(0, Some(&source), 0, 32).unwrap();

    let (destination, fvf) =
        (context.create_vertex_buffer(96).unwrap(), Fvf::from_bits(d3d7::D3DFVF_TLVERTEX));
    context.process_vertices(1, 1, &destination, 2, fvf).unwrap();
    let expected = d3d7::TlVertex {
        position: [75.0, 12.5, 0.375],
        rhw: 0.5,
        color: 0xffcc6600,
        specular: 0x40000000,
        coordinates: [0.5, 1.5],
    };
    assert_eq!(
        bytemuck::pod_read_unaligned::<d3d7::TlVertex>(&destination.to_bytes()[64..]),
        expected
    );
    assert_refused(
        context.process_vertices(1, 2, &destination, 0, fvf),
        "96 bytes of the vertex buffer are needed, but there are 64",
    );
    assert_refused(context.process_vertices(0, 2, &destination, 2, fvf), "the destination");
}
