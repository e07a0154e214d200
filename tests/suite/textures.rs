//! Formats, uploads and sampling that no reference picture covers.

use fixfn::*;

use crate::support::*;

const WHOLE: Rect = Rect::new(0, 0, 8, 8);

#[test]
fn every_format_samples_as_its_bits_say() {
    // Negative channels are clamped to 0 by the stage.
    let table = [
        ("R8G8B8", "0x102030", 0xff102030u32),
        ("R3G3B2", "0xa9", 0xffb64955),
        ("A8R3G3B2", "0x40a9", 0x40b64955),
        ("X8B8G8R8", "0x00102030", 0xff302010),
        ("A2R10G10B10", "0x7ff80000", 0x55ff8000),
        ("A16B16G16R16", "0x4040303020201010", 0x40102030),
        ("A4L4", "0x3c", 0x33cccccc),
        ("V8U8", "0xc040", 0xff8100ff),
        ("V16U16", "0x7fff2000", 0xff40ffff),
        ("L6V5U5", "0x55e5", 0xff55ff55),
        ("X8L8V8U8", "0x00c07f81", 0xff00ffc0),
        ("Q8W8V8U8", "0x40ff2010", 0x81204000),
        ("R16F", "0x3800", 0xff80ffff),
        ("G16R16F", "0x34003a00", 0xffbf40ff),
        ("A16B16G16R16F", "0x3800 0x7e00 0x7c00 0x3400", 0x408000ff),
        ("R32F", "0.25", 0xff40ffff),
        ("G32R32F", "1e30 0.75", 0xffffbfff),
        ("A32B32G32R32F", "0.2 0.4 -1 0.6", 0x99336600),
        ("DXT1", "0x0000 0xffff 0xffffffff", 0x00000000),
        ("DXT2", "0x8888888888888888 0x0000 0xffff 0xffffffff", 0x88aaaaaa),
        ("DXT4", "0x40 0x00 0x000000000000 0xf800 0x001f 0xaaaaaaaa", 0x40aa0055),
        ("P8", "0x01", 0x80112233),
        ("A8P8", "0x4001", 0x40112233),
    ];
    let mut calls = "SetPaletteEntries 3 { 0 0x80112233 }\nSetCurrentTexturePalette 3\n".to_owned();
    for (format, texel, expected) in table {
        calls += &format!(
            "CreateTexture t 1 1 1 D3DFMT_{format}\nWriteTexture t 0 0 {{ {texel} }}\nSetTexture 0 t\n"
        );
        calls += &format!("{}ExpectPixel 4 4 {expected:#010x} 1\n", quad(0.5, u32::MAX));
    }
    assert_calls(&calls);
}

#[test]
fn dxt_is_the_same_with_and_without_the_feature() {
    let mut with_feature = open(HeadlessOptions::default().optional_features(true));
    let mut rng = fastrand::Rng::with_seed(3);
    for format in [Format::Dxt1, Format::Dxt2, Format::Dxt3, Format::Dxt4, Format::Dxt5] {
        let mut context = flat_context(8, 8);
        let texture =
            context.create_texture(TextureDescriptor::new(8, 8, format).levels(0)).unwrap();
        let blocks: Vec<_> = (0..4 * format.block_bytes()).map(|_| rng.u8(..)).collect();
        context.write_texture(&texture, TextureRegion::level(0), &blocks).unwrap();
        context.set_texture(0, Some(&texture)).unwrap();
        fill(&mut context, WHOLE, 0.5, u32::MAX);
        let frame = context.finish_frame();
        assert_eq!(shared(PipelineMode::Generated).compare(&frame).unwrap().max_difference(), 0);
        let comparison = with_feature.compare(&frame).unwrap();
        assert!(comparison.max_difference() <= 2, "{format}: {comparison}");
    }
}

#[test]
fn writes_take_a_rectangle_and_a_pitch() {
    let mut context = flat_context(8, 8);
    let texture = context.create_texture(TextureDescriptor::new(8, 8, Format::L8)).unwrap();
    context
        .write_texture(
            &texture,
            TextureRegion::level(0).rect(5, 2, 2, 2).row_pitch(3),
            &[1u8, 2, 99, 3, 4],
        )
        .unwrap();
    context.set_texture(0, Some(&texture)).unwrap();
    fill(&mut context, WHOLE, 0.5, u32::MAX);
    assert_pixels(
        &context.finish_frame(),
        &[(5, 2, 0xff010101), (6, 3, 0xff040404), (7, 2, 0xff000000), (5, 4, 0xff000000)],
    );

    let volume = context.create_texture(TextureDescriptor::volume(2, 1, 3, Format::L8)).unwrap();
    context
        .write_texture(
            &volume,
            TextureRegion::level(0).rect(1, 0, 1, 1).slices(1, 2).slice_pitch(2),
            &[7u8, 99, 8],
        )
        .unwrap();
    assert_eq!(volume.to_bytes(CubeFace::default(), 0).unwrap(), [0, 0, 0, 7, 0, 8]);

    let blocks = context.create_texture(TextureDescriptor::new(6, 6, Format::Dxt1)).unwrap();
    context.write_texture(&blocks, TextureRegion::level(0).rect(4, 4, 2, 2), &[9u8; 8]).unwrap();
    assert_eq!(blocks.to_bytes(CubeFace::default(), 0).unwrap(), [&[0; 24][..], &[9; 8]].concat());
}

const LAST_LEVEL: &str =
    "SetSamplerState 0 D3DSAMP_MIPFILTER D3DTEXF_POINT\nSetSamplerState 0 D3DSAMP_MAXMIPLEVEL 9\n";

#[test]
fn automatic_mip_levels_follow_writes() {
    let draw = quad(0.5, u32::MAX);
    assert_calls(&format!(
        "CreateTexture t 2 2 0 D3DFMT_L8 D3DUSAGE_AUTOGENMIPMAP
        SetTexture 0 t
        {LAST_LEVEL}WriteTexture t 0 0 {{ 0x00 0x40 0x80 0xc0 }}
        {draw}ExpectPixel 1 1 0xff606060 1
        WriteTexture t 0 0 {{ 0x00 0x00 0x00 0x40 }}
        {draw}ExpectPixel 1 1 0xff101010 1"
    ));
}

/// A quad that samples a cube in one direction.
fn towards(direction: &str) -> String {
    let corners = ["-1 -1", "9 -1", "-1 9", "9 9"]
        .map(|corner| format!("{corner} 0 1 {direction}"))
        .join("  ");
    format!(
        "SetFVF D3DFVF_XYZRHW|D3DFVF_TEX1|D3DFVF_TEXCOORDSIZE3(0)\nDrawPrimitiveUP D3DPT_TRIANGLESTRIP 2 28 {{ {corners} }}\n"
    )
}

#[test]
fn cube_faces_are_drawn_to_and_filtered_down() {
    let mut calls =
        "CreateCubeTexture cube 4 0 D3DFMT_X8R8G8B8 D3DUSAGE_RENDERTARGET|D3DUSAGE_AUTOGENMIPMAP\n"
            .to_owned();
    for face in 0..6 {
        calls += &format!(
            "SetRenderTarget cube {face}\nClear D3DCLEAR_TARGET {} 1 0 {{ 0 0 2 2 }}\n",
            40 * (face + 1)
        );
    }
    calls += "SetRenderTarget NULL\nSetTexture 0 cube\nSetSamplerState 0 D3DSAMP_MIPFILTER D3DTEXF_POINT\n";
    // Each points at the top left quarter of its face.
    let directions = ["2 1 1", "-2 1 -1", "-1 2 -1", "-1 -2 1", "-1 1 2", "1 1 -2"];
    for (level, share) in [(0, 40), (1, 40), (2, 10)] {
        calls += &format!("SetSamplerState 0 D3DSAMP_MAXMIPLEVEL {level}\n");
        for (face, direction) in (1..).zip(directions) {
            calls += &format!(
                "{}ExpectPixel 4 4 {:#x} 1\n",
                towards(direction),
                0xff00_0000u32 + share * face
            );
        }
    }
    assert_calls(&calls);
}

#[test]
fn cube_filtering_stops_at_the_edge_of_a_face() {
    assert_calls(&format!(
        "CreateCubeTexture cube 1 1 D3DFMT_L8
        WriteTexture cube 4 0 {{ 0xc8 }}
        SetTexture 0 cube
        SetSamplerState 0 D3DSAMP_MAGFILTER D3DTEXF_LINEAR
        SetSamplerState 0 D3DSAMP_MINFILTER D3DTEXF_LINEAR
        {}ExpectPixel 4 4 0xffc8c8c8 0",
        towards("0.95 0.9 1")
    ));
}

#[test]
fn anisotropy_keeps_the_short_axis_sharp() {
    // Rows alternate, and u runs four times as fast as v. Level 2 is an even grey.
    let rows = ["0xffffffffffffffff", "0x0000000000000000"].repeat(4).join(" ");
    let draw = "DrawPrimitiveUP D3DPT_TRIANGLESTRIP 2 24 { -0.5 -0.5 0 1 0 0  7.5 -0.5 0 1 4 0  -0.5 7.5 0 1 0 1  7.5 7.5 0 1 4 1 }";
    assert_calls(&format!(
        "CreateTexture t 8 8 0 D3DFMT_L8 D3DUSAGE_AUTOGENMIPMAP
        WriteTexture t 0 0 {{ {rows} }}
        SetTexture 0 t
        SetSamplerState 0 D3DSAMP_MINFILTER D3DTEXF_ANISOTROPIC
        SetSamplerState 0 D3DSAMP_MIPFILTER D3DTEXF_POINT
        SetFVF D3DFVF_XYZRHW|D3DFVF_TEX1
        {draw}
        ExpectPixel 3 2 0xff808080 1
        SetSamplerState 0 D3DSAMP_MAXANISOTROPY 4
        {draw}
        ExpectPixel 3 2 0xffffffff 1
        ExpectPixel 3 3 0xff000000 1"
    ));
}

#[test]
fn maxmiplevel_does_not_turn_magnification_into_minification() {
    // Level 1 is black and white. Pixel 3 lies 0.375 of the way between their centres.
    assert_calls(&format!(
        "CreateTexture t 4 1 2 D3DFMT_L8
        WriteTexture t 0 1 {{ 0x00 0xff }}
        SetTexture 0 t
        SetSamplerState 0 D3DSAMP_MAGFILTER D3DTEXF_LINEAR
        {LAST_LEVEL}{}ExpectPixel 3 3 0xff606060 1",
        quad(0.5, u32::MAX)
    ));
}

#[test]
fn a_textures_lod_bounds_its_levels_with_any_filter() {
    let draw = quad(0.5, u32::MAX);
    let mut calls = "CreateTexture t 4 1 3 D3DFMT_L8
        WriteTexture t 0 0 { 0x10101010 }; WriteTexture t 0 1 { 0x2020 }; WriteTexture t 0 2 { 0x30 }
        SetTexture 0 t\n"
        .to_owned();
    for (change, level) in [
        ("SetLOD t 1", 1),
        ("SetSamplerState 0 D3DSAMP_ADDRESSU D3DTADDRESS_BORDER", 1),
        ("SetSamplerState 0 D3DSAMP_MAXMIPLEVEL 2", 1),
        ("SetSamplerState 0 D3DSAMP_MIPFILTER D3DTEXF_LINEAR", 2),
        ("SetSamplerState 0 D3DSAMP_MAXMIPLEVEL 0", 1),
        ("SetLOD t 99", 2),
        ("SetLOD t 0", 0),
    ] {
        calls +=
            &format!("{change}\n{draw}ExpectPixel 3 3 {} 0\n", 0xff101010u32 + level * 0x101010);
    }
    assert_calls(&calls);
}

#[test]
fn the_point_filter_reads_row_0_at_v_0_where_it_meets_the_linear_one() {
    // u = 1/y falls ever more slowly along the strip, so minification gives way to magnification.
    for end in 3..9 {
        let mut context = Context::new(64, 8).unwrap();
        let rows = [[0xffu8; 8], [0; 8]];
        let texture = TextureDescriptor::new(8, 2, Format::L8);
        let texture = context.create_texture_with(texture, &rows).unwrap();
        context.set_texture(0, Some(&texture)).unwrap();
        context.set_sampler_state(0, SamplerState::MAG_FILTER, Filter::Linear).unwrap();
        let flags = TextureTransformFlags::DISABLE.projected();
        context.set_stage_state(0, StageState::TEXTURE_TRANSFORM_FLAGS, flags).unwrap();
        context.set_fvf(Fvf::XYZRHW | Fvf::TEX1 | Fvf::texcoord_size3(0)).unwrap();
        let corner = |x: f32, y: f32| {
            [64.0 * x - 0.5, 8.0 * y - 0.5, 0.0, 1.0, 9.0, 0.0, 0.2 + x * end as f32]
        };
        let strip = [corner(0.0, 0.0), corner(1.0, 0.0), corner(0.0, 1.0), corner(1.0, 1.0)];
        context.draw_vertices(PrimitiveType::TriangleStrip, &strip).unwrap();
        for (path, picture) in on_every_path(&context.finish_frame()) {
            // White by the point filter, and grey by the linear one; never the black of row 1.
            let reds: Vec<_> = picture.rgba().iter().step_by(4).take(64).collect();
            assert!(*reds[0] == 255 && reds[63].abs_diff(128) <= 1, "{path}: {reds:?}");
            assert!(reds.iter().all(|&&red| red > 120), "{path}: {reds:?}");
        }
    }
}

#[test]
fn earlier_draws_keep_textures_that_are_rewritten_or_dropped() {
    let mut context = flat_context(8, 8);
    let texture =
        context.create_texture_with(TextureDescriptor::new(1, 1, Format::P8), &[0u8]).unwrap();
    context.set_texture(0, Some(&texture)).unwrap();
    for x in 0..4 {
        let palette = Palette::new(std::array::from_fn(|index| {
            Color::rgb((index as u8).wrapping_mul(16), x * 16, 0)
        }));
        context.set_current_palette(Some(&palette));
        context.write_texture(&texture, TextureRegion::level(0), &[x / 2]).unwrap();
        fill(&mut context, column(x.into()), 0.5, u32::MAX);
    }
    let frame = context.finish_frame();
    drop((context, texture));
    assert_pixels(
        &frame,
        &[(0, 0, 0xff000000), (1, 0, 0xff001000), (2, 0, 0xff102000), (3, 0, 0xff103000)],
    );
}

#[test]
fn a_target_is_read_back_and_keeps_its_picture_between_frames() {
    let mut context = flat_context(8, 8);
    let target =
        context.create_texture(TextureDescriptor::cube(8, Format::R5G6B5).render_target()).unwrap();
    context.set_render_target_face(&target, CubeFace::NegativeY).unwrap();
    let (mut cpu, mut gpu) = (CpuRenderer::new(), open_with(PipelineMode::Generated));
    for (x, color) in [(1, 0x00ff0000), (2, 0x0000ff00)] {
        fill(&mut context, column(x), 0.5, color);
        let frame = context.finish_frame();
        assert_eq!(cpu.render(&frame), gpu.render(&frame));
    }
    let picture = gpu.renderer_mut().read_target(&target, CubeFace::NegativeY).unwrap();
    assert_eq!(
        [0, 1, 2].map(|x| picture.pixel(x, 0).unwrap().0),
        [0xff000000, 0xffff0000, 0xff00ff00]
    );
    assert_eq!(cpu.read_target(&target, CubeFace::NegativeY), Ok(picture));
}

#[test]
fn a_direction_on_the_edge_of_a_texel_takes_the_later_one_on_every_face() {
    let mut calls = "CreateCubeTexture cube 2 1 D3DFMT_L8\nSetTexture 0 cube\nSetSamplerState 0 D3DSAMP_MINFILTER D3DTEXF_LINEAR\n".to_owned();
    for (face, direction) in
        ["1 0 0", "-1 0 0", "0 1 0", "0 -1 0", "0 0 1", "0 0 -1"].iter().enumerate()
    {
        calls += &format!(
            "WriteTexture cube {face} 0 {{ 0x00 0x00 0x00 0xff }}\n{}ExpectPixel 4 4 0xffffffff 1\n",
            towards(direction)
        );
    }
    assert_calls(&calls);
}
