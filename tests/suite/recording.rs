//! Frames saved as scenes.

use fixfn::*;

use crate::random_draws::{Nudge, RandomDraws};
use crate::support::*;

fn replay(recorder: &Recorder) -> Image {
    let text = recorder.to_text().unwrap();
    CpuRenderer::new()
        .render(&parse(&text).frame().unwrap_or_else(|error| panic!("{error}")))
        .unwrap()
}

#[test]
fn conformance_scenes_and_random_draws_replay_exactly() {
    let scenes =
        conformance_scenes().into_iter().map(|path| Scene::load(path).unwrap().frame().unwrap());
    let random = (0..100).map(|seed| {
        let mut draws = RandomDraws::new(seed, Nudge::default());
        (0..3).for_each(|_| draws.scramble_and_draw());
        draws.context.finish_frame()
    });
    for frame in scenes.chain(random) {
        assert_eq!(replay(&Recorder::new(&frame)), CpuRenderer::new().render(&frame).unwrap());
    }
}

#[test]
fn a_later_frame_brings_its_state_resources_and_earlier_pictures() {
    let mut context = flat_context(8, 8);
    let target = context
        .create_texture(TextureDescriptor::new(2, 8, Format::A8R8G8B8).render_target())
        .unwrap();
    context.set_render_target(Some(&target)).unwrap();
    fill(&mut context, column(0), 0.5, 0x80ff8000);
    context.set_render_target(None).unwrap();
    fill(&mut context, column(7), 0.5, 0xff0000ff);
    context.set_texture(0, Some(&target)).unwrap();
    context.set_stage_state(0, StageState::COLOR_OP, TextureOp::Add).unwrap();
    let mut gpu = open_with(PipelineMode::Generated);
    let before = gpu.render(&context.finish_frame()).unwrap();

    fill(&mut context, Rect::new(0, 0, 4, 8), 0.5, 0xff000010);
    let frame = context.finish_frame();
    assert_refused(Recorder::new(&frame).to_text(), "call Recorder::render_targets first");
    let recorder = Recorder::new(&frame)
        .main_target(before)
        .render_targets(|texture, face| gpu.renderer_mut().read_target(texture, face))
        .unwrap();
    let picture = replay(&recorder);
    assert_eq!([0, 3, 7].map(|x| picture.pixel(x, 0).unwrap().0), [0x80ff8010, 0x10, 0xff0000ff]);
    assert_eq!(gpu.render(&frame), Ok(picture));
}

#[test]
fn a_recording_reads_as_direct3d() {
    let mut context = flat_context(8, 8);
    context
        .set_stage_state(
            1,
            StageState::TEXTURE_TRANSFORM_FLAGS,
            TextureTransformFlags::COUNT3.projected(),
        )
        .unwrap();
    context.set_render_state(RenderState::FOG_END, 2.5);
    context
        .draw_vertices(PrimitiveType::PointList, &rectangle(column(1), 0.25, 0x3f800000)[..1])
        .unwrap();
    let expected = "Scene 1
Target 8 8
SetRenderState D3DRS_FOGEND 2.5
SetTextureStageState 1 D3DTSS_TEXTURETRANSFORMFLAGS D3DTTFF_COUNT3|D3DTTFF_PROJECTED
SetFVF D3DFVF_XYZRHW|D3DFVF_DIFFUSE|D3DFVF_SPECULAR|D3DFVF_TEX1
DrawPrimitiveUP D3DPT_POINTLIST 1 32 {
  0.5 -0.5 0.25 1 0x3f800000 0x00000000 0 0
}
";
    assert_eq!(Recorder::new(&context.finish_frame()).to_text().unwrap(), expected);
}

#[test]
fn a_failed_save_leaves_no_file() {
    let (folder, frame) = (tempfile::tempdir().unwrap(), flat_context(1, 1).finish_frame());
    std::fs::create_dir(folder.path().join("taken")).unwrap();
    assert_refused(Recorder::new(&frame).save(folder.path().join("taken")), "taken");
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}
