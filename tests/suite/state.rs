//! Defaults, state blocks and the reset.

use fixfn::d3d9::*;
use fixfn::*;

use crate::support::*;

#[test]
fn defaults_are_direct3d_9s_and_a_reset_restores_them() {
    let one = 1.0f32.to_bits();
    let render = [
        (7, 1),
        (14, 1),
        (23, 4),
        (8, 3),
        (9, 2),
        (22, 3),
        (16, 1),
        (136, 1),
        (161, 1),
        (162, u32::MAX),
        (25, 8),
        (19, 2),
        (20, 1),
        (171, 1),
        (168, 15),
        (193, u32::MAX),
        (207, 2),
        (208, 1),
        (53, 1),
        (56, 8),
        (58, u32::MAX),
        (189, 8),
        (37, one),
        (38, one),
        (137, 1),
        (141, 1),
        (142, 1),
        (145, 1),
        (146, 2),
        (147, 0),
        (154, one),
        (155, one),
        (158, one),
        (60, u32::MAX),
        (29, 0),
        (128, 0),
        (205, 0),
    ];
    let stages = [
        (0, 1, 4),
        (0, 4, 2),
        (1, 1, 1),
        (1, 4, 1),
        (3, 2, 2),
        (3, 3, 1),
        (3, 26, 1),
        (3, 28, 1),
        (5, 11, 5),
        (5, 24, 0),
        (5, 32, 0),
    ];
    let mut device = RawDevice::new(Dialect::D3d9, 64, 32).unwrap();
    for _ in 0..2 {
        for (state, default) in render {
            assert_eq!(device.render_state(state), Ok(default), "render state {state}");
            device.set_render_state(state, 77).unwrap();
        }
        for (stage, state, default) in stages {
            assert_eq!(
                device.texture_stage_state(stage, state),
                Ok(default),
                "stage state {state}"
            );
            device.set_texture_stage_state(stage, state, 77).unwrap();
        }
        assert_eq!(
            [1, 4, 5, 6, 7, 10].map(|state| device.sampler_state(7, state).unwrap()),
            [1, 0, 1, 1, 0, 1]
        );
        assert_eq!(device.context().viewport(), Viewport::new(0, 0, 64, 32));
        device.context_mut().set_viewport(Viewport::new(1, 2, 3, 4));
        device.reset();
    }
    let without_depth =
        Context::with_options(1, 1, ContextOptions::default().depth_stencil(false)).unwrap();
    assert!(!without_depth.render_state(RenderState::Z_ENABLE));
}

#[test]
fn typed_getters_say_what_a_raw_value_acts_as() {
    let mut device = RawDevice::new(Dialect::D3d9, 1, 1).unwrap();
    for (state, value) in [
        (D3DRS_SHADEMODE, D3DSHADE_PHONG),
        (D3DRS_ZENABLE, D3DZB_USEW),
        (D3DRS_COLORWRITEENABLE, 0xf1),
    ] {
        device.set_render_state(state, value).unwrap();
        assert_eq!(device.render_state(state), Ok(value));
    }
    assert_eq!(device.context().render_state(RenderState::SHADE_MODE), ShadeMode::Gouraud);
    assert!(device.context().render_state(RenderState::Z_ENABLE));
    assert_eq!(device.context().render_state(RenderState::COLOR_WRITE_ENABLE), ColorWrite::RED);
}

#[test]
fn each_type_of_block_restores_its_own_states() {
    for (kind, restored) in [
        (StateBlockType::All, [true; 3]),
        (StateBlockType::Vertex, [true, false, false]),
        (StateBlockType::Pixel, [false, true, false]),
    ] {
        let mut context = Context::new(1, 1).unwrap();
        let block = context.create_state_block(kind);
        context.set_render_state(RenderState::LIGHTING, false);
        context.set_sampler_state(2, SamplerState::MAG_FILTER, Filter::Linear).unwrap();
        context.set_transform(Transform::world(9), [2.0; 16]).unwrap();
        context.apply_state_block(&block).unwrap();
        let is_default = [
            context.render_state(RenderState::LIGHTING),
            context.sampler_state(2, SamplerState::MAG_FILTER) == Ok(Filter::Point),
            context.transform(Transform::world(9)) == Ok(glam::Mat4::IDENTITY),
        ];
        assert_eq!(is_default, restored, "{kind}");
    }
}

#[test]
fn a_recorded_block_holds_only_what_was_set_and_captures_only_that() {
    let draw = quad(0.5, u32::MAX);
    assert_calls(&format!(
        "CreateTexture t 1 1 1 D3DFMT_L8
        BeginStateBlock
        SetTexture 0 t
        SetTextureStageState 0 D3DTSS_COLORARG2 D3DTA_TFACTOR
        EndStateBlock tinted
        {draw}ExpectPixel 0 0 0xffffffff 0
        WriteTexture t 0 0 {{ 0x80 }}
        SetRenderState D3DRS_TEXTUREFACTOR 0xffff8000
        ApplyStateBlock tinted
        {draw}ExpectPixel 0 0 0xff804000 1
        SetTextureStageState 0 D3DTSS_COLORARG2 D3DTA_TFACTOR|D3DTA_COMPLEMENT
        CaptureStateBlock tinted
        Reset
        SetRenderState D3DRS_TEXTUREFACTOR 0xff00ffff
        ApplyStateBlock tinted
        {draw}ExpectPixel 0 0 0xff800000 1"
    ));
}

#[test]
fn a_ninth_light_waits_for_a_place() {
    let mut context = Context::new(1, 1).unwrap();
    context.set_fvf(Fvf::XYZ).unwrap();
    context.set_material(&Material { ambient: [1.0; 4], ..Material::default() });
    for index in 0..9 {
        let ambient = if index == 8 { [0.0, 1.0, 0.0, 0.0] } else { [0.1, 0.0, 0.0, 0.0] };
        context.set_light(u32::MAX - index, &Light { ambient, ..Light::default() }).unwrap();
        context.enable_light(u32::MAX - index, true).unwrap();
    }
    for expected in [0x00cc0000, 0x00b3ff00] {
        context.draw_vertices(PrimitiveType::PointList, &[[-1.0f32, 1.0, 0.0]]).unwrap();
        assert_pixels(&context.finish_frame(), &[(0, 0, expected)]);
        context.enable_light(u32::MAX, false).unwrap();
    }
}

#[test]
fn a_long_run_of_changes_is_not_lost() {
    let mut context = flat_context(8, 8);
    fill(&mut context, column(0), 0.5, 0xff111111);
    context.set_stage_state(0, StageState::COLOR_ARG1, TextureArg::TFACTOR).unwrap();
    (0..5000).for_each(|step| context.set_render_state(RenderState::TEXTURE_FACTOR, Color(step)));
    fill(&mut context, column(1), 0.5, u32::MAX);
    assert_pixels(&context.finish_frame(), &[(0, 0, 0xff111111), (1, 0, 0xff000000 + 4999)]);
}

#[test]
fn handles_and_renderers_cross_threads() {
    fn is_shareable<T: Send + Sync>() {}
    is_shareable::<(
        Context,
        RawDevice,
        Frame,
        Texture,
        VertexBuffer,
        IndexBuffer,
        StateBlock,
        Scene,
        KeyList,
        Error,
        SceneError,
    )>();
    is_shareable::<(Renderer, PreparedFrame, Canvas, CpuRenderer, Headless, ShaderSet)>();
    let mut context = flat_context(8, 8);
    fill(&mut context, column(0), 0.5, 0xff123456);
    let frame = context.finish_frame();
    let picture =
        std::thread::spawn(move || CpuRenderer::new().render(&frame).unwrap()).join().unwrap();
    assert_eq!(picture.pixel(0, 0), Some(Color(0xff123456)));
}
