//! What frames cost, counted and not timed: merging, reuse, promotion, bounds and key lists.

use fixfn::glam::{Mat4, vec3};
use fixfn::*;

use crate::random_draws::{Nudge, RandomDraws};
use crate::support::*;

/// Checks a frame against the reference, and gives the renderer's figures after it.
fn stats_after(gpu: &mut Headless, frame: &Frame) -> RendererStats {
    let comparison = gpu.compare(frame).unwrap();
    assert!(comparison.max_difference() <= 2, "{comparison}");
    gpu.renderer().stats()
}

/// Eight states that differ in their key.
fn churn(context: &mut Context) -> Frame {
    context.set_render_state(RenderState::TEXTURE_FACTOR, Color(0x40506070));
    context.set_stage_state(0, StageState::COLOR_ARG1, TextureArg::TFACTOR).unwrap();
    for (x, &op) in (0..8).zip(&TextureOp::ALL[3..]) {
        context.set_stage_state(0, StageState::COLOR_OP, op).unwrap();
        fill(context, column(x), 0.5, 0xff908070);
    }
    context.finish_frame()
}

#[test]
fn neighbouring_strips_fans_and_lists_become_one_draw() {
    let (mut context, mut gpu) = (flat_context(8, 8), open_with(PipelineMode::Generated));
    context.set_render_state(RenderState::ALPHA_BLEND_ENABLE, true);
    context.set_render_state(RenderState::SRC_BLEND, Blend::BothSrcAlpha);
    for step in 0..90 {
        let quad = rectangle(column(step % 8), 0.5, 0x80000000 | (step as u32 * 0x020103));
        context.set_render_state(RenderState::ALPHA_BLEND_ENABLE, true);
        match step % 3 {
            0 => context.draw_vertices(PrimitiveType::TriangleStrip, &quad),
            1 => context.draw_indexed_vertices(PrimitiveType::TriangleFan, &[0u16, 1, 3, 2], &quad),
            _ => context.draw_vertices(PrimitiveType::TriangleList, &quad),
        }
        .unwrap();
    }
    let stats = stats_after(&mut gpu, &context.finish_frame());
    assert_eq!(
        (stats.draw_calls, stats.hits, stats.misses, stats.generated_pipelines),
        (1, 0, 1, 1)
    );
}

#[test]
fn draws_that_differ_in_constants_become_instances_and_a_warm_frame_creates_nothing() {
    let (mut context, mut gpu) =
        (Context::new(32, 32).unwrap(), open_with(PipelineMode::Generated));
    let mesh = context
        .create_vertex_buffer_with(&[
            [0.0f32, 0.0, 0.5],
            [0.0, 0.25, 0.5],
            [0.25, 0.0, 0.5],
            [0.25, 0.25, 0.5],
        ])
        .unwrap();
    context.set_fvf(Fvf::XYZ).unwrap();
    context.set_stream_source(0, Some(&mesh), 0, 12).unwrap();
    let [_, warm, warmer] = [(); 3].map(|()| {
        for step in (0..8).map(|step| step as f32 / 8.0) {
            context
                .set_transform(
                    Transform::WORLD,
                    Mat4::from_translation(vec3(2.0 * step - 1.0, -step, 0.0)),
                )
                .unwrap();
            context
                .set_material(&Material { emissive: [step, 1.0, 0.0, 0.0], ..Material::default() });
            context.draw_primitive(PrimitiveType::TriangleStrip, 0, 2).unwrap();
        }
        stats_after(&mut gpu, &context.finish_frame())
    });
    assert_eq!((warmer.draw_calls, warmer.objects_created), (1, warm.objects_created));
    assert!(warmer.uploaded_bytes < 8 * 128 + 512, "{warmer:?}");
}

#[test]
fn a_dynamic_buffer_costs_the_bytes_written() {
    let (mut context, mut gpu) = (flat_context(8, 8), open_with(PipelineMode::Generated));
    let buffer = context.create_vertex_buffer(1 << 20).unwrap();
    context.set_stream_source(0, Some(&buffer), 0, 32).unwrap();
    for step in 0..3000 {
        // Half way, it starts over.
        let first = step % 1500 * 4;
        context
            .write_vertex_buffer(
                &buffer,
                first * 32,
                &rectangle(column(step as i32 % 8), 0.5, step),
            )
            .unwrap();
        context.draw_primitive(PrimitiveType::TriangleStrip, first, 2).unwrap();
    }
    let stats = stats_after(&mut gpu, &context.finish_frame());
    assert_eq!((stats.draw_calls, stats.buffers), (1, 0));
    assert!(stats.uploaded_bytes < 3000 * (128 + 24) + 512, "{stats:?}");
}

#[test]
fn new_states_draw_at_once_and_are_promoted_a_few_at_a_time() {
    let (mut context, mut gpu) = (flat_context(8, 8), open_with(PipelineMode::Adaptive));
    let mut stats = stats_after(&mut gpu, &churn(&mut context));
    assert_eq!(
        (stats.general_states, stats.general_pipelines, stats.generated_pipelines),
        (8, 1, 0)
    );
    for _ in 0..100_000 {
        let next = stats_after(&mut gpu, &churn(&mut context));
        assert!(next.generated_pipelines <= stats.generated_pipelines + 4);
        stats = next;
        if stats.general_states == 0 {
            break;
        }
    }
    assert_eq!((stats.general_states, stats.generated_pipelines), (0, 8));
}

#[test]
fn caches_keep_to_their_bounds() {
    let options = RendererOptions::default()
        .pipelines(PipelineMode::Generated)
        .max_pipelines(3)
        .max_bind_groups(4)
        .max_samplers(2);
    let (mut context, mut gpu) =
        (flat_context(8, 8), open(HeadlessOptions::default().renderer(options)));
    assert!(stats_after(&mut gpu, &churn(&mut context)).generated_pipelines <= 3);
    context.set_stage_state(0, StageState::COLOR_ARG1, TextureArg::TEXTURE).unwrap();
    for x in 0..8 {
        let texture = solid_texture(&mut context, 0x10203040 * x);
        context.set_texture(0, Some(&texture)).unwrap();
        context
            .set_sampler_state(0, SamplerState::ADDRESS_U, AddressMode::ALL[x as usize % 3])
            .unwrap();
        fill(&mut context, column(x as i32), 0.5, 0xff101010);
    }
    let stats = stats_after(&mut gpu, &context.finish_frame());
    assert!(stats.bind_groups <= 4 && stats.samplers <= 2, "{stats:?}");
}

#[test]
fn a_key_list_precompiles_every_state_that_was_drawn() {
    let frames = [11, 12, 13, 14].map(|seed| {
        let mut draws = RandomDraws::new(seed, Nudge::default());
        (0..20).for_each(|_| draws.scramble_and_draw());
        draws.context.finish_frame()
    });
    let prepare_all = |gpu: &mut Headless| {
        frames
            .iter()
            .for_each(|frame| drop(gpu.renderer_mut().prepare(frame, Canvas::FORMAT).unwrap()))
    };
    let mut first = open_with(PipelineMode::Generated);
    prepare_all(&mut first);
    let keys = KeyList::from_bytes(&first.renderer().key_list().to_bytes()).unwrap();
    assert_eq!(
        (keys.len(), &keys),
        (first.renderer().stats().generated_pipelines, &first.renderer().key_list())
    );

    let (mut second, mut progress) = (open_with(PipelineMode::Adaptive), Vec::new());
    second
        .renderer_mut()
        .precompile(&keys, Canvas::FORMAT, |done, total| progress.push((done, total)))
        .unwrap();
    assert!(progress.into_iter().eq((1..=keys.len()).map(|done| (done, keys.len()))));
    prepare_all(&mut second);
    let stats = second.renderer().stats();
    assert_eq!((stats.misses, stats.general_pipelines), (0, 0));
}

#[test]
fn a_damaged_or_foreign_key_list_is_refused() {
    let mut gpu = open_with(PipelineMode::Generated);
    gpu.renderer_mut().prepare(&churn(&mut flat_context(8, 8)), Canvas::FORMAT).unwrap();
    let text = String::from_utf8(gpu.renderer().key_list().to_bytes()).unwrap();
    assert_eq!(KeyList::from_bytes(text.replace('\n', "\r\n").as_bytes()).unwrap().len(), 8);
    assert_refused(KeyList::from_bytes(b"\x89PNG"), "not a key list");
    assert_refused(KeyList::from_bytes(text.replacen('1', "2", 1).as_bytes()), "has version 2");
    assert_refused(
        KeyList::from_bytes(text.replacen("stride 32", "stride 36", 1).as_bytes()),
        "its checksum is wrong",
    );
    assert_refused(
        KeyList::from_bytes(text.replacen("stride", "strife", 1).as_bytes()),
        "line 7 cannot be read",
    );
    for cut in 0..text.len() - 1 {
        assert!(KeyList::from_bytes(&text.as_bytes()[..cut]).is_err());
    }
}

#[test]
fn a_few_new_states_get_their_own_pipelines_unless_a_general_one_is_there() {
    let (mut context, mut gpu) = (flat_context(8, 8), open_with(PipelineMode::Adaptive));
    let mut draw_one = |context: &mut Context, op| {
        context.set_stage_state(0, StageState::COLOR_OP, op).unwrap();
        context.set_stage_state(0, StageState::COLOR_ARG1, TextureArg::SPECULAR).unwrap();
        fill(context, column(0), 0.5, 0xff908070);
        let one = stats_after(&mut gpu, &context.finish_frame());
        stats_after(&mut gpu, &churn(context));
        (one.general_states, one.general_pipelines, one.generated_pipelines)
    };
    assert_eq!(draw_one(&mut context, TextureOp::Add), (0, 0, 1));
    assert_eq!(draw_one(&mut context, TextureOp::Subtract), (1, 1, 1));
}
