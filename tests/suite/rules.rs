//! Pre-transformed vertices, colour keys, line strips and depth bias, beyond `tests/scenes/rules`.

use fixfn::*;

use crate::support::*;

/// A triangle over the whole target, with a depth that is steep in x and y.
fn slanted(rhw: [&str; 3], color: u32) -> String {
    let [a, b, c] = rhw;
    format!(
        "SetFVF 0x44\nDrawPrimitiveUP 4 1 20 {{ -1.3 -0.7 0.973 {a} {color:#x}  19.1 -1.1 0.161 {b} {color:#x}  -0.9 21.3 0.713 {c} {color:#x} }}\n"
    )
}

fn everywhere(color: u32) -> String {
    (0..64).map(|at| format!("ExpectPixel {} {} {color:#x} 0\n", at % 8, at / 8)).collect()
}

#[test]
fn depth_is_the_same_to_the_bit_whatever_rhw_is() {
    let rhws = [
        ["0.0113", "77", "1.37"],
        ["0x7fc00000", "0x7f800000", "0x00000001"],
        ["-3", "0", "1e-30"],
    ];
    for (rhw, slope) in rhws.into_iter().zip([0, 0, 1]) {
        assert_calls(&format!(
            "SetRenderState D3DRS_SLOPESCALEDEPTHBIAS {slope}\n{}SetRenderState D3DRS_ZFUNC D3DCMP_EQUAL\n{}{}",
            slanted(["1"; 3], 0xffff0000),
            slanted(rhw, 0xff00ff00),
            everywhere(0xff00ff00)
        ));
    }
}

#[test]
fn pretransformed_lines_keep_their_perspective() {
    // Half way, the end with 1/w = 3 has three quarters of the weight.
    assert_calls(
        "SetFVF 0x44
        DrawPrimitiveUP D3DPT_LINELIST 1 20 { 0 2 0.5 1 0xff000000  6 2 0.5 3 0xff0000c8 }
        ExpectPixel 3 2 0xff000096 1",
    );
}

#[test]
fn every_dialect_fogs_pretransformed_vertices_without_specular_colour() {
    for (dialect, enable, color, fvf) in
        [("9", 28, 34, 4), ("8", 28, 34, 4), ("7", 28, 34, 4), ("Mobile", 13, 15, 3)]
    {
        assert_scene(&format!(
            "Scene 1\nDialect {dialect}\nTarget 8 8\nSetRenderState {enable} 1\nSetRenderState {color} 0x204060
            SetFVF {fvf}\nDrawPrimitiveUP 1 1 16 {{ 2 2 0 1 }}\nExpectPixel 2 2 0xff204060 0"
        ));
    }
}

#[test]
fn only_the_end_of_a_strip_takes_its_last_pixel() {
    // The vertices lie far apart in their buffer, so each is copied on its own.
    let gap = "0 0 0 0 0x00000000 ".repeat(6);
    assert_calls(&format!(
        "SetRenderState D3DRS_ALPHABLENDENABLE 1\nSetRenderState D3DRS_DESTBLEND D3DBLEND_ONE\nSetFVF 0x44
        DrawIndexedPrimitiveUP D3DPT_LINESTRIP 2 D3DFMT_INDEX16 20 {{ 0 7 8 }} {{
            1 1 0 1 0x40404040 {gap} 5 1 0 1 0x40404040  5 5 0 1 0x40404040 }}
        ExpectPixel 5 1 0x40404040 0\nExpectPixel 5 5 0x40404040 0"
    ));
}

#[test]
fn keyed_texels_leave_no_rim_in_any_kind_of_texture() {
    // The sample lies a quarter of the way from an unkeyed texel to a keyed one.
    let row = "0xff204060 0xffff00ff ";
    let textures = [
        ("CreateTexture t 2 2 1 21", row.repeat(2), "0.375 0.5 0"),
        ("CreateVolumeTexture t 2 2 2 1 21", row.repeat(4), "0.375 0.5 0.4"),
        ("CreateCubeTexture t 2 1 21", row.repeat(2), "1 0.1 0.25"),
    ];
    for (create, texels, place) in textures {
        let draw = format!("DrawPrimitiveUP 1 1 28 {{ 2 2 0 1 {place} }}");
        assert_scene(&format!(
            "Scene 1\nDialect Extended\nTarget 8 8\n{create}\nWriteTexture t 0 0 {{ {texels} }}
            SetColorKey t 0xffff00ff\nSetTexture 0 t\nSetFVF 0x10104
            SetSamplerState 0 D3DSAMP_MAGFILTER D3DTEXF_LINEAR
            SetRenderState D3DRENDERSTATE_COLORKEYBLENDENABLE 1\n{draw}\nExpectPixel 2 2 0xbf183048 1
            SetRenderState D3DRENDERSTATE_COLORKEYENABLE 1\n{draw}\nExpectPixel 2 2 0xff204060 1"
        ));
    }
}

#[test]
fn a_small_bias_leaves_depth_to_the_rasterizer_and_clips_nothing() {
    let bias = |value: f32| format!("SetRenderState D3DRS_DEPTHBIAS {value}\n");
    let calls = [
        quad(0.5, 0xff000001),
        bias(-0.0002),
        quad(0.5003, 0xff000002),
        "ExpectPixel 4 4 0xff000001 0\n".into(),
        quad(0.5001, 0xff000003),
        "ExpectPixel 4 4 0xff000003 0\n".into(),
        quad(0.0, 0xff000004),
        "ExpectPixel 4 4 0xff000004 0\nSetRenderState D3DRS_ZFUNC D3DCMP_ALWAYS\n".into(),
        quad(1.0001, 0xff000005),
        "ExpectPixel 4 4 0xff000004 0\n".into(),
        bias(0.0002),
        quad(1.0, 0xff000006),
        "ExpectPixel 4 4 0xff000006 0\n".into(),
    ]
    .concat();
    assert_calls(&calls);
    let frame = parse(&format!("Scene 1\nTarget 8 8\n{calls}")).frame().unwrap();
    assert!(frame.wgsl().iter().all(|module| !module.contains("frag_depth")));
}

#[test]
fn a_biased_decal_wins_at_every_sample() {
    for bias in ["DEPTHBIAS -0.0001", "DEPTHBIAS -0.005", "SLOPESCALEDEPTHBIAS -0.1"] {
        assert_scene(&format!(
            "Scene 1\nTarget 8 8 MULTISAMPLED\nSetRenderState D3DRS_ZFUNC D3DCMP_LESS\n{}SetRenderState D3DRS_{bias}\n{}{}",
            slanted(["1"; 3], 0xffff0000),
            slanted(["1"; 3], 0xff00ff00),
            everywhere(0xff00ff00)
        ));
    }
}

#[test]
fn linear_anisotropy_is_left_to_the_sampler() {
    let mut context = flat_context(8, 8);
    let descriptor = TextureDescriptor::new(8, 8, Format::L8).auto_mipmaps();
    let rows: Vec<u8> = (0..64).map(|texel| if texel / 16 % 2 == 0 { 255 } else { 0 }).collect();
    let texture = context.create_texture_with(descriptor, &rows).unwrap();
    context.set_texture(0, Some(&texture)).unwrap();
    for filter in [SamplerState::MAG_FILTER, SamplerState::MIN_FILTER, SamplerState::MIP_FILTER] {
        context.set_sampler_state(0, filter, Filter::Anisotropic).unwrap();
    }
    context.set_sampler_state(0, SamplerState::MAX_ANISOTROPY, 8).unwrap();
    let shaders = ShaderSet::new(ShaderKey::new(&context, Canvas::FORMAT).unwrap());
    assert_eq!(shaders.stages(&context).unwrap()[0].sampler.anisotropy_clamp, 8);

    // u runs four times as fast as v. Without anisotropy that reads level 2, an even grey.
    let mut quad = rectangle(Rect::new(0, 0, 8, 8), 0.5, u32::MAX);
    quad.iter_mut().for_each(|vertex| vertex.coordinates[0] *= 4.0);
    context.draw_vertices(PrimitiveType::TriangleStrip, &quad).unwrap();
    for (path, picture) in on_every_path(&context.finish_frame()) {
        let [light, dark] = [4, 2].map(|y| picture.pixel(3, y).unwrap().to_rgba()[0]);
        assert!(light > 160 && dark < 96, "{path}: {light} and {dark}");
    }
}
