//! What differs between Direct3D 7, 8, 9 and Mobile.

use fixfn::*;

use crate::support::*;

fn device(dialect: Dialect) -> RawDevice {
    RawDevice::new(dialect, 8, 8).unwrap()
}

#[track_caller]
fn assert_direct3d7(calls: &str) {
    assert_scene(&format!("Scene 1\nDialect D3D7\nTarget 8 8\n{calls}"));
}

fn quad7(depth: f32, color: u32) -> String {
    quad_with_count(4, depth, color)
}

#[test]
fn one_scene_is_the_same_in_every_dialect() {
    let frame = |name| {
        Scene::load(in_repository(&format!("tests/dialects/{name}.scene")))
            .and_then(|scene| scene.frame())
            .unwrap_or_else(|error| panic!("{error}"))
    };
    let baseline = on_every_path(&frame("d3d9"));
    let colors: std::collections::HashSet<_> = baseline[0].1.rgba().chunks(4).collect();
    assert!(colors.len() > 500);
    assert!(
        Comparison::new(baseline[0].1.clone(), baseline[1].1.clone()).unwrap().max_difference()
            <= 4
    );
    for name in ["d3d8", "d3d7", "mobile"] {
        for ((path, picture), (_, expected)) in
            on_every_path(&frame(name)).into_iter().zip(&baseline)
        {
            let comparison = Comparison::new(expected.clone(), picture).unwrap();
            assert_eq!(comparison.max_difference(), 0, "{name} on {path}: {comparison}");
        }
    }
}

#[test]
fn numbers_lead_to_the_same_states() {
    // TEXCOORDINDEX, TEXTURETRANSFORMFLAGS, ADDRESSV, MAXMIPLEVEL, LIGHTING, WORLD, TEXTURE1 and X8R8G8B8.
    let table = [
        (Dialect::D3d7, [11, 24, 14, 20, 137, 1, 17, 22]),
        (Dialect::D3d8, [11, 24, 14, 20, 137, 256, 17, 22]),
        (Dialect::Mobile, [7, 17, 9, 15, 37, 0, 4, 3]),
    ];
    for (dialect, [index, flags, address, level, lighting, world, texture, format]) in table {
        let mut device = device(dialect);
        for state in [index, flags, address, level] {
            device.set_texture_stage_state(1, state, 3).unwrap();
            assert_eq!(device.texture_stage_state(1, state), Ok(3));
        }
        device.set_render_state(lighting, 0).unwrap();
        device.set_transform(world, [2.0; 16]).unwrap();
        device.set_transform(texture, [3.0; 16]).unwrap();
        let context = device.context();
        assert_eq!(
            context.stage_state(1, StageState::TEX_COORD_INDEX),
            Ok(TexCoordIndex::from_set(3))
        );
        assert_eq!(
            context.stage_state(1, StageState::TEXTURE_TRANSFORM_FLAGS),
            Ok(TextureTransformFlags::COUNT3)
        );
        assert_eq!(context.sampler_state(1, SamplerState::ADDRESS_V), Ok(AddressMode::Clamp));
        assert_eq!(context.sampler_state(1, SamplerState::MAX_MIP_LEVEL), Ok(3));
        assert!(!context.render_state(RenderState::LIGHTING));
        assert_eq!(
            [Transform::WORLD, Transform::texture(1)].map(|which| context
                .transform(which)
                .unwrap()
                .x_axis
                .x),
            [2.0, 3.0]
        );
        assert_eq!(dialect.format(format), Some(Format::X8R8G8B8));
    }
    assert_eq!(
        [4, 6].map(|number| Dialect::D3d7.transform(number)),
        [1, 3].map(|index| Some(Transform::world(index)))
    );
    assert_eq!(
        [13, 16, 14].map(|number| Dialect::Mobile.format(number)),
        [Some(Format::A8), Some(Format::Dxt1), None]
    );
}

#[test]
fn each_dialect_has_its_own_defaults() {
    assert_eq!(device(Dialect::D3d8).render_state(155), Ok(0));
    assert_eq!(device(Dialect::D3d7).render_state(4), Ok(1));
    assert_eq!(
        [16, 17, 18].map(|state| device(Dialect::D3d7).texture_stage_state(0, state).unwrap()),
        [1, 1, 1]
    );
    let mobile = device(Dialect::Mobile);
    assert_eq!(
        [31, 48, 8, 7, 37, 30, 44, 46].map(|state| mobile.render_state(state).unwrap()),
        [0, 1, 4, 3, 1, u32::MAX, 2, 15]
    );
}

#[test]
fn what_a_dialect_lacks_is_named_in_a_warning_or_an_error() {
    use Dialect::*;
    let let_pass = [
        (D3d9, "SetRenderState 47 1", "render state 47"),
        (D3d9, "SetTextureStageState 0 13 1", "texture stage state 13"),
        (D3d9, "SetSamplerState 0 14 1", "sampler state 14"),
        (D3d8, "SetRenderState 174 1", "render state 174 (D3DRS_SCISSORTESTENABLE)"),
        (D3d8, "SetRenderState 19 14", "D3DBLEND_BLENDFACTOR"),
        (D3d8, "SetTextureStageState 0 32 0", "texture stage state 32"),
        (D3d8, "SetTextureStageState 0 2 0x16", "D3DTA_CONSTANT"),
        (D3d8, "SetTextureStageState 0 11 0x40001", "D3DTSS_TCI_SPHEREMAP"),
        (D3d8, "SetFVF 0x4002", "D3DFVF_XYZW"),
        (D3d8, "SetFVF 0x8008", "D3DFVF_LASTBETA_D3DCOLOR"),
        (D3d7, "SetTextureStageState 0 1 25", "D3DTOP_MULTIPLYADD"),
        (D3d7, "SetTextureStageState 0 2 5", "D3DTA_TEMP"),
        (D3d7, "SetTextureStageState 0 28 1", "texture stage state 28"),
        (D3d7, "SetTextureStageState 0 12 5", "D3DTADDRESS_MIRRORONCE"),
        (D3d7, "SetRenderState 151 255", "D3DVBF_TWEENING"),
        (D3d7, "SetFVF 0x1008", "D3DFVF_LASTBETA_UBYTE4"),
        (D3d7, "SetTransform 256 { 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 }", "transform 256"),
    ];
    for (dialect, call, lacking) in let_pass {
        let scene = parse(&format!("Scene 1\nDialect {dialect:?}\nTarget 8 8\n{call}"));
        let [(4, warning)] = &scene.warnings().unwrap()[..] else { panic!("{call}") };
        assert_eq!(warning.call, call.split(' ').next());
        assert!(warning.message.contains(&format!("{dialect} has no {lacking}")), "{warning}");
    }
    let table = [
        (D3d8, "SetSamplerState 0 1 1", "sampler state 1"),
        (D3d8, "SetScissorRect 0 0 1 1", "scissor"),
        (D3d8, "CreateTexture t 1 1 1 114", "D3DFMT_R32F"),
        (D3d7, "SetRenderState 154 1", "render state 154"),
        (D3d7, "SetRenderState 171 1", "render state 171"),
        (D3d7, "SetRenderState 1 1", "D3DRENDERSTATE_TEXTUREHANDLE"),
        (D3d7, "CreateVolumeTexture t 1 1 1 1 21", "volume textures"),
        (Mobile, "SetTextureStageState 4 1 1", "stage 4"),
        (Mobile, "SetTexture 4 NULL", "stage 4"),
        (Mobile, "SetTextureStageState 0 1 22", "D3DTOP_BUMPENVMAP"),
        (Mobile, "SetTextureStageState 0 17 260", "D3DTTFF_COUNT4"),
        (Mobile, "SetRenderState 32 8", "D3DWRAPCOORD_3"),
        (Mobile, "SetRenderState 5 12", "D3DBLEND_BOTHSRCALPHA"),
        (Mobile, "SetRenderState 50 0", "render state 50"),
        (Mobile, "SetFVF 0x30100", "1-element coordinate sets"),
        (Mobile, "SetFVF 0x20100", "4-element coordinate sets"),
        (Mobile, "SetFVF 0x500", "vertex with 5 sets"),
        (Mobile, "CreateCubeTexture t 1 1 2", "cube textures"),
        (Mobile, "SetClipPlane 0 { 0 0 0 0 }", "clip planes"),
        (Mobile, "SetLight 0 2 { 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 }", "D3DLIGHT_SPOT"),
    ];
    for (dialect, call, lacking) in table {
        assert_refused(
            parse(&format!("Scene 1\nDialect {dialect:?}\nTarget 8 8\n{call}")).frame(),
            &format!("{dialect} has no {lacking}"),
        );
    }
    assert_refused(
        device(Mobile).set_material(&Material { emissive: [1.0; 4], ..Material::default() }),
        "Direct3D Mobile has no emissive",
    );
    for reserved in [0x4, 0x18, 0x800, 0x0200_0100] {
        assert_refused(device(Mobile).set_fvf(reserved), "that Direct3D Mobile reserves");
    }
}

#[test]
fn direct3d7_has_three_filter_enumerations_and_inherited_states() {
    use Filter::*;
    use d3d7::*;
    let mut device = device(Dialect::D3d7);
    let filters = |device: &RawDevice| {
        [SamplerState::MAG_FILTER, SamplerState::MIN_FILTER, SamplerState::MIP_FILTER]
            .map(|state| device.context().sampler_state(0, state).unwrap())
    };
    for (value, expected) in [
        (1, [Point, Point, None]),
        (2, [Linear, Linear, Point]),
        (3, [Linear, Anisotropic, Linear]),
        (5, [Anisotropic, Linear, Linear]),
    ] {
        for state in [D3DTSS_MAGFILTER, D3DTSS_MINFILTER, D3DTSS_MIPFILTER] {
            device.set_texture_stage_state(0, state, value).unwrap();
            assert_eq!(device.texture_stage_state(0, state), Ok(value));
        }
        assert_eq!(filters(&device), expected);
    }
    for (value, (filter, mip)) in (1..).zip([
        (Point, None),
        (Linear, None),
        (Point, Point),
        (Linear, Point),
        (Point, Linear),
        (Linear, Linear),
    ]) {
        device.set_render_state(D3DRENDERSTATE_TEXTUREMIN, value).unwrap();
        device.set_render_state(D3DRENDERSTATE_TEXTUREMAG, value).unwrap();
        assert_eq!(
            (filters(&device), device.render_state(D3DRENDERSTATE_TEXTUREMIN)),
            ([filter, filter, mip], Ok(value))
        );
    }

    device.set_texture_stage_state(2, D3DTSS_ADDRESS, 2).unwrap();
    device.set_render_state(D3DRENDERSTATE_TEXTUREADDRESSV, 4).unwrap();
    assert_eq!(
        [(2, 13), (2, 14), (0, 13), (0, 14)]
            .map(|(stage, state)| device.texture_stage_state(stage, state).unwrap()),
        [2, 2, 1, 4]
    );
    for (state, value, wrap) in
        [(D3DRENDERSTATE_WRAPV, 1, 2), (D3DRENDERSTATE_WRAPU, 7, 3), (D3DRENDERSTATE_WRAPV, 0, 1)]
    {
        device.set_render_state(state, value).unwrap();
        assert_eq!(
            (device.render_state(D3DRENDERSTATE_WRAP0), device.render_state(state)),
            (Ok(wrap), Ok(value.min(1)))
        );
    }
}

#[test]
fn texturemapblend_sets_stage_zero_and_decides_again_at_each_bind() {
    let draw = quad7(0.5, 0x80804020);
    let mut calls = "CreateTexture clear 1 1 1 D3DFMT_A8R8G8B8\nWriteTexture clear 0 0 { 0x404080c0 }
        CreateTexture opaque 1 1 1 D3DFMT_X8R8G8B8\nWriteTexture opaque 0 0 { 0x404080c0 }\nSetTexture 0 clear\n".to_owned();
    let table = [
        ("DECAL", 0x404080c0u32),
        ("COPY", 0x404080c0),
        ("DECALALPHA", 0x80705048),
        ("MODULATEALPHA", 0x20202018),
        ("ADD", 0x80c0c0e0),
        ("MODULATE", 0x40202018),
    ];
    for (mode, expected) in table {
        calls += &format!(
            "SetRenderState D3DRENDERSTATE_TEXTUREMAPBLEND D3DTBLEND_{mode}\n{draw}ExpectPixel 0 0 {expected:#x} 1\n"
        );
    }
    calls += &format!("SetTexture 0 opaque\n{draw}ExpectPixel 0 0 0x80202018 1\n");
    calls += &format!(
        "SetTextureStageState 0 D3DTSS_ALPHAOP D3DTOP_MODULATE\nSetTexture 0 clear\n{draw}ExpectPixel 0 0 0x20202018 1\n"
    );
    assert_direct3d7(&calls);
}

#[test]
fn a_colour_key_discards_and_writes_no_depth() {
    assert_direct3d7(&format!(
        "CreateTexture t 4 1 1 D3DFMT_A1R5G5B5
        WriteTexture t 0 0 {{ 0xfc1f 0x7c1f 0xfc1e 0x83e0 }}
        SetColorKey t 0xfc1f
        SetTexture 0 t
        {near}ExpectPixel 0 0 0xffff00ff 0
        Clear D3DCLEAR_TARGET|D3DCLEAR_ZBUFFER 0 1 0
        SetRenderState D3DRENDERSTATE_COLORKEYENABLE TRUE
        {near}SetTexture 0 NULL
        {}ExpectPixel 0 0 0xff123456 0
        ExpectPixel 2 0 0x00ff00ff 0
        ExpectPixel 4 0 0xffff00f7 0
        SetRenderState D3DRENDERSTATE_COLORKEYENABLE FALSE
        SetRenderState D3DRENDERSTATE_COLORKEYBLENDENABLE TRUE
        SetTexture 0 t
        {near}ExpectPixel 0 0 0 0",
        quad7(0.9, 0xff123456),
        near = quad7(0.1, u32::MAX),
    ));
}

#[test]
fn a_palettised_key_names_an_index_and_not_a_colour() {
    assert_direct3d7(&format!(
        "CreateTexture t 2 1 1 D3DFMT_P8
        WriteTexture t 0 0 {{ 0x00 0x01 }}
        SetPaletteEntries 0 {{ 0xff204060 0xff204060 }}
        SetPalette t 0
        SetColorKey t 0
        SetTexture 0 t
        SetRenderState D3DRENDERSTATE_COLORKEYENABLE TRUE
        {}ExpectPixel 1 0 0 0
        ExpectPixel 6 0 0xff204060 1",
        quad7(0.5, u32::MAX)
    ));
}

#[test]
fn zbias_brings_nearer() {
    for dialect in [Dialect::D3d7, Dialect::D3d8] {
        let mut device = device(dialect);
        device.set_render_state(47, 16).unwrap();
        assert_eq!(
            (device.render_state(47), device.context().render_state(RenderState::DEPTH_BIAS)),
            (Ok(16), -16.0 / 65535.0)
        );
    }
    let (first, second) = (quad7(0.5, 0xffff0000), quad7(0.5001, 0xff00ff00));
    assert_direct3d7(&format!(
        "{first}SetRenderState D3DRENDERSTATE_ZBIAS 6\n{second}ExpectPixel 4 4 0xffff0000 0
        SetRenderState D3DRENDERSTATE_ZBIAS 7\n{second}ExpectPixel 4 4 0xff00ff00 0"
    ));
}

#[test]
fn direct3d7_vertices_have_their_fvfs_and_skip_the_reserved_word() {
    use d3d7::*;
    let sizes = [
        (D3DFVF_VERTEX, size_of::<Vertex>()),
        (D3DFVF_LVERTEX, size_of::<LVertex>()),
        (D3DFVF_TLVERTEX, size_of::<TlVertex>()),
    ];
    assert!(
        sizes
            .iter()
            .all(|&(fvf, size)| Dialect::D3d7.declaration(fvf).unwrap().stride(0) as usize == size)
    );
    let mut device = device(Dialect::D3d7);
    device.set_render_state(D3DRENDERSTATE_LIGHTING, 0).unwrap();
    device.set_fvf(D3DFVF_LVERTEX).unwrap();
    assert_eq!(device.fvf(), 0x1e2);
    let point = LVertex { reserved: 8.0f32.to_bits(), color: 0xff112233, ..LVertex::default() };
    device.draw_primitive_up(D3DPT_POINTLIST, 1, bytemuck::bytes_of(&point), 32).unwrap();
    assert_pixels(&device.finish_frame(), &[(4, 4, 0xff112233), (5, 4, 0)]);
}

#[test]
fn direct3d7_sets_of_three_address_a_cube_and_project() {
    let draw = |set| {
        format!(
            "DrawPrimitiveUP D3DPT_TRIANGLELIST 3 28 {{ -1 -1 0 1 {set}  20 -1 0 1 {set}  -1 20 0 1 {set} }}\n"
        )
    };
    assert_direct3d7(&format!(
        "SetFVF D3DFVF_XYZRHW|D3DFVF_TEX1|D3DFVF_TEXCOORDSIZE3(0)
        CreateCubeTexture cube 1 1 D3DFMT_L8
        WriteTexture cube D3DCUBEMAP_FACE_NEGATIVE_Z 0 {{ 0x50 }}
        SetTexture 0 cube
        {}ExpectPixel 4 4 0xff505050 0
        CreateTexture slide 2 2 1 D3DFMT_L8
        WriteTexture slide 0 0 {{ 0x10 0x20 0x30 0x40 }}
        SetTexture 0 slide
        SetTextureStageState 0 D3DTSS_TEXTURETRANSFORMFLAGS D3DTTFF_COUNT3|D3DTTFF_PROJECTED
        {}ExpectPixel 4 4 0xff202020 0",
        draw("1 2 -3"),
        draw("3 1 4")
    ));
}

#[test]
fn strided_draws_gather_their_fields() {
    use d3d7::*;
    let positions = [
        [-1.0f32, -1.0, 0.0, 1.0, 99.0],
        [20.0, -1.0, 0.0, 1.0, 99.0],
        [-1.0, 20.0, 0.0, 1.0, 99.0],
    ];
    let vertices = StridedVertices {
        position: Strided { bytes: bytemuck::bytes_of(&positions), stride: 20 },
        diffuse: Strided { bytes: &[0x33, 0x22, 0x11, 0xff], stride: 0 },
        ..StridedVertices::default()
    };
    let (mut device, fvf) = (device(Dialect::D3d7), D3DFVF_XYZRHW | D3DFVF_DIFFUSE);
    assert_refused(
        device.draw_primitive_strided(D3DPT_TRIANGLELIST, fvf | D3DFVF_TEX1, &vertices, 3),
        "a coordinate set",
    );
    assert_refused(
        device.draw_indexed_primitive_strided(D3DPT_TRIANGLELIST, fvf, &vertices, 3, &[0, 1, 3]),
        "DrawIndexedPrimitiveStrided",
    );
    assert_eq!(device.fvf(), 0);
    device.draw_primitive_strided(D3DPT_TRIANGLELIST, fvf, &vertices, 3).unwrap();
    assert_pixels(&device.finish_frame(), &[(7, 7, 0xff112233)]);
    device
        .draw_indexed_primitive_strided(D3DPT_TRIANGLEFAN, fvf, &vertices, 3, &[1, 2, 0])
        .unwrap();
    assert_pixels(&device.finish_frame(), &[(7, 7, 0xff112233)]);
}

#[test]
fn direct3d8_takes_the_base_vertex_with_the_indices_and_lets_points_vanish() {
    assert_scene(
        "Scene 1\nDialect Direct3D 8\nTarget 8 8
        CreateVertexBuffer v { 1 1 0 1  5 5 0 1 }
        CreateIndexBuffer i D3DFMT_INDEX16 { 0 }
        SetVertexShader D3DFVF_XYZRHW
        SetStreamSource 0 v 16
        SetIndices i 1
        DrawIndexedPrimitive D3DPT_POINTLIST 0 1 0 1
        SetRenderState D3DRS_POINTSIZE 0
        DrawPrimitive D3DPT_POINTLIST 0 1
        ExpectPixel 5 5 0xffffffff 0
        ExpectPixel 1 1 0 0",
    );
}

const MOBILE_RAMP: &str = "Scene 1\nDialect Mobile\nTarget 8 8
    CreateTexture ramp 4 1 1 D3DMFMT_R3G3B2
    WriteTexture ramp 0 0 { 0x00 0x01 0x02 0x03 }
    SetTexture 0 ramp
    SetFVF D3DMFVF_XYZRHW_FIXED|D3DMFVF_TEX1";

/// From x = 0 to 8, with 1/w from 1 to `far`, in 16.16.
fn mobile_band(far: &str, u: [f32; 2]) -> String {
    let corner = |x, y, rhw, u| format!("{x} {y} 0x00000000 {rhw} {u} 0");
    let column = |x, rhw, u| ["0x00080000", "0xffff0000"].map(|y| corner(x, y, rhw, u)).join("  ");
    format!(
        "DrawPrimitiveUP D3DMPT_TRIANGLESTRIP 2 24 {{ {}  {} }}\n",
        column("0x00000000", "0x00010000", u[0]),
        column("0x00080000", far, u[1])
    )
}

#[test]
fn mobile_is_affine_unless_asked() {
    // At x = 5, u is 0.625 on screen, and 0.625 / 4 / (0.375 + 0.625 / 4) = 0.29 with perspective.
    let band = mobile_band("0x00004000", [0.0, 1.0]);
    assert_scene(&format!(
        "{MOBILE_RAMP}\n{band}ExpectPixel 5 3 0xff0000aa 0\nSetRenderState D3DMRS_TEXTUREPERSPECTIVE TRUE\n{band}ExpectPixel 5 3 0xff000055 0"
    ));
}

#[test]
fn mobile_repeats_a_wrapped_axis() {
    // 0.9 to 0.2 becomes 0.9 to 1.2, which is 1.125 at x = 6; clamping would read the last texel.
    let band = mobile_band("0x00010000", [0.9, 0.2]);
    let states = "SetTextureStageState 0 D3DMTSS_ADDRESSU D3DMTADDRESS_CLAMP\nSetRenderState D3DMRS_WRAP0 D3DMWRAPCOORD_0";
    assert_scene(&format!("{MOBILE_RAMP}\n{states}\n{band}ExpectPixel 6 7 0xff000000 0"));
}

#[test]
fn mobile_lighting_clears_specular() {
    let scene = |dialect, prefix, fvf, expected| {
        assert_scene(&format!(
            "Scene 1\nDialect {dialect}\nTarget 2 2\nSetFVF {fvf}\nSetTextureStageState 0 1 2\nSetTextureStageState 0 2 {prefix}TA_SPECULAR
            DrawPrimitiveUP 1 1 16 {{ 0 0 0 0xff102030 }}\nExpectPixel 1 1 {expected} 0"
        ));
    };
    scene("Mobile", "D3DM", 0x80, "0xff000000");
    scene("D3D9", "D3D", 0x82, "0xff102030");
}

#[test]
fn mobile_takes_fixed_point_and_count1() {
    use mobile::*;
    assert_eq!(
        [0, 0x0104_02d1].map(|fvf| Dialect::Mobile.declaration(fvf).unwrap().stride(0)),
        [12, 52]
    );
    let mut device = device(Dialect::Mobile);
    let rows = [[0x2_0000, 0x1_0000, 0, 0], [0; 4], [-0x8000, 0, 0, 0], [0; 4]];
    device.set_transform_fixed(D3DMTS_TEXTURE0, &rows).unwrap();
    assert_eq!(device.transform_fixed(D3DMTS_TEXTURE0), Ok(rows));
    device.set_fvf(D3DMFVF_TEX1 | D3DMFVF_TEXCOORDFIXED(0)).unwrap();
    device.set_texture_stage_state(0, D3DMTSS_TEXTURETRANSFORMFLAGS, D3DMTTFF_COUNT1).unwrap();
    assert_eq!(
        device.context().stage_coordinates(&[0, 0, 0, 0x1_8000, 0x1_0000]).unwrap()[0].sampled(),
        glam::vec3(2.5, 0.0, 0.0)
    );

    let material = FixedMaterial { diffuse: [0x8000; 4], power: 3.0, ..FixedMaterial::default() };
    let light = FixedLight {
        kind: D3DMLIGHT_POINT,
        position: [-0x1_4000, 0, 0],
        range: 9.0,
        ..FixedLight::default()
    };
    device.set_material_fixed(&material).unwrap();
    device.set_light_fixed(4, &light).unwrap();
    assert_eq!(
        (device.context().material().diffuse, device.context().light(4).unwrap().position[0]),
        ([0.5; 4], -1.25)
    );
    assert_eq!((device.material_fixed(), device.light_fixed(4)), (material, Some(light)));
}
