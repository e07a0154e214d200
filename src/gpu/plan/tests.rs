//! Nothing that is cached goes stale.
//!
//! In a test build the planner compares its key and constants with fresh ones at every draw. Here
//! random calls drive it, and the state that it sees is compared with the context's own.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Planner, Selected};
use crate::frame::Geometry;
use crate::gpu::wgsl::ConstantSource;
use crate::normalize::{DrawKey, Shape, blend_matrices};
use crate::random_draws::{Nudge, RandomDraws};
use crate::state::State;
use crate::*;

impl Planner<'_> {
    /// Panics unless all that the draw will use is what its state gives now.
    pub(super) fn check_fresh(&mut self, state: &State, geometry: Geometry, selected: &Selected) {
        let Selected { key, pipeline, .. } = selected;
        let shape = Shape::new(state, geometry.draw.kind);
        assert_eq!(*key, DrawKey::new(state, geometry.layout, shape), "stale key");
        let textures = self.stage_textures(state, key).unwrap();
        let textures = Some(self.texture_group(state, &textures, pipeline));
        assert_eq!(self.bound.textures, textures, "stale textures");
        assert_eq!(self.bound.scissor, Some(state.crop()), "stale scissor");
        let reference = state.get(RenderState::STENCIL_REF) as u8;
        assert_eq!(self.bound.stencil_reference, Some(reference), "stale stencil reference");

        let constants = &self.scratch.constants;
        let blends = constants.first_blend_matrix.filter(|_| key.vertex.blends_matrices());
        let source = ConstantSource {
            first_blend_matrix: blends.unwrap_or(0),
            ..ConstantSource::new(state, key, self.format.reversed_z)
        };
        let object = &constants.objects[constants.instance as usize * pipeline.object.size()..];
        let [vertex, fragment] =
            self.bound.uniforms.unwrap().map(|offset| &constants.uniforms[offset as usize..]);
        let blocks = pipeline.uniforms.iter().chain([&pipeline.object]);
        for (block, held) in blocks.zip([vertex, fragment, object]) {
            let mut fresh = Vec::new();
            block.append(&source, &mut fresh);
            assert!(held.starts_with(&fresh), "stale constants in {block:?}");
        }
        if key.vertex.blends_matrices() {
            let fresh: Vec<_> = blend_matrices(state).collect();
            let held: &[u8] = bytemuck::cast_slice(
                &constants.blend_matrices[source.first_blend_matrix as usize..],
            );
            assert!(held.starts_with(bytemuck::cast_slice(&fresh)), "stale blend matrices");
        }
    }
}

#[derive(Clone, Copy, Debug)]
enum Call {
    Change(usize),
    /// One raw state, so that no neighbour hides a missing dirty flag.
    Render(u8, u32),
    Stage(u8, u8, u32),
    Sampler(u8, u8, u32),
    Transform(u32),
    ClipPlane,
    Light(bool),
    Viewport,
    Quirks,
    Unbind(bool),
    ColorKey,
    Rewrite,
    SaveBlock,
    ApplyBlock,
    Reset,
    Clear,
    NewDraw,
    SameDraw(PrimitiveType),
}

fn calls() -> impl Strategy<Value = Vec<Call>> {
    use proptest::sample::select;
    let value =
        || prop_oneof![0..5u32, 0..30u32, any::<u32>(), (0.0..3.0f32).prop_map(f32::to_bits)];
    let states: Vec<_> =
        crate::state::RENDER_STATES.iter().map(|state| state.number as u8).collect();
    let call = prop_oneof![
        2 => (0..RandomDraws::GROUPS).prop_map(Call::Change),
        6 => (select(states), value()).prop_map(|(state, value)| Call::Render(state, value)),
        2 => (0..2u8, 1..33u8, value()).prop_map(|(stage, state, value)| Call::Stage(stage, state, value)),
        2 => (0..2u8, 1..12u8, value()).prop_map(|(stage, state, value)| Call::Sampler(stage, state, value)),
        3 => select(vec![2, 3, 16, 17, 256, 257, 456]).prop_map(Call::Transform),
        1 => any::<bool>().prop_map(Call::Light),
        3 => select(vec![Call::ClipPlane, Call::Viewport, Call::Quirks, Call::ColorKey, Call::Rewrite, Call::SaveBlock, Call::ApplyBlock, Call::Reset, Call::Clear]),
        1 => Just(Call::NewDraw),
        12 => select(vec![PrimitiveType::TriangleFan, PrimitiveType::TriangleList, PrimitiveType::TriangleList, PrimitiveType::PointList]).prop_map(Call::SameDraw),
    ];
    // Calls that come round again bring back states that the planner has seen.
    let round = proptest::collection::vec(call.clone(), 8).prop_map(|calls| calls.repeat(4));
    let flip = (0..2u32, 0..5usize, any::<bool>()).prop_flat_map(|(bit, which, draws)| {
        let flips = [
            Call::Render(RenderState::LIGHTING.slot(), bit),
            Call::Render(RenderState::STENCIL_REF.slot(), bit),
            Call::Render(RenderState::AMBIENT.slot(), bit),
            Call::Sampler(0, SamplerState::ADDRESS_U.slot(), 1 + bit),
            Call::Unbind(bit == 0),
        ];
        Just(if draws { Call::SameDraw(PrimitiveType::TriangleList) } else { flips[which] })
    });
    let flips = proptest::collection::vec(prop_oneof![9 => flip, 1 => call.clone()], 60);
    (flips, proptest::collection::vec(call, 50), round).prop_map(|(a, b, c)| [a, b, c].concat())
}

/// Makes the calls, and gives the context's state at each draw.
fn play(draws: &mut RandomDraws, calls: &[Call]) -> Vec<State> {
    use crate::state::Change;
    let mut block = draws.context.create_state_block(StateBlockType::All);
    let mut states = vec![draws.context.state.clone()];
    let first_texture = draws.context.texture(0).unwrap().cloned();
    for &call in calls {
        let number = draws.rng.f32();
        let (bound, context) = (draws.context.texture(0).unwrap().cloned(), &mut draws.context);
        match (call, bound) {
            (Call::Change(group), _) => draws.change(group),
            (Call::Render(state, value), _) => context.set(Change::Render { state, value }),
            (Call::Stage(stage, state, value), _) => {
                context.set(Change::Stage { stage, state, value })
            }
            (Call::Sampler(stage, state, value), _) => {
                context.set(Change::Sampler { stage, state, value })
            }
            (Call::Transform(which), _) => {
                context.set_transform(Transform::from_number(which).unwrap(), [number; 16]).unwrap()
            }
            (Call::ClipPlane, _) => context.set_clip_plane(0, [number; 4]).unwrap(),
            (Call::Light(enable), _) => context.enable_light(0, enable).unwrap(),
            (Call::Viewport, _) => {
                context.set_viewport(Viewport::new(0, 0, (number * 40.0) as u32, 40))
            }
            (Call::Unbind(unbinds), _) => {
                context.set_texture(0, first_texture.as_ref().filter(|_| !unbinds)).unwrap()
            }
            (Call::Quirks, _) => context.set_quirks(!context.quirks()),
            (Call::ColorKey, Some(texture)) => {
                context.set_color_key(&texture, Some(ColorKey::exactly(number.to_bits()))).unwrap()
            }
            (Call::Rewrite, Some(texture)) => {
                context
                    .write_texture(
                        &texture,
                        TextureRegion::level(0),
                        &texture.to_bytes(CubeFace::default(), 0).unwrap(),
                    )
                    .unwrap();
            }
            (Call::ColorKey | Call::Rewrite, None) => {}
            (Call::SaveBlock, _) => context.capture_state_block(&mut block).unwrap(),
            (Call::ApplyBlock, _) => context.apply_state_block(&block).unwrap(),
            (Call::Reset, _) => context.reset(),
            (Call::Clear, _) => context.clear(ClearFlags::ZBUFFER, Color(0), number, 0).unwrap(),
            (Call::SameDraw(kind), _) if context.vertex_declaration().is_some() => {
                context.draw_primitive(kind, 0, 1).unwrap()
            }
            (Call::NewDraw | Call::SameDraw(_), _) => draws.draw(),
        }
        if matches!(call, Call::NewDraw | Call::SameDraw(_)) {
            states.push(draws.context.state.clone());
        }
    }
    states
}

#[test]
fn cached_keys_and_constants_equal_fresh_ones() {
    let open = |pipelines| {
        Headless::with_options(
            HeadlessOptions::default().renderer(RendererOptions::default().pipelines(pipelines)),
        )
    };
    let devices = std::cell::RefCell::new(
        [PipelineMode::Generated, PipelineMode::General]
            .map(|mode| open(mode).unwrap_or_else(|error| panic!("{error}"))),
    );
    let config = ProptestConfig {
        cases: 32,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        // Each try compiles pipelines, which a software driver keeps large.
        max_shrink_iters: 64,
        ..ProptestConfig::default()
    };
    proptest!(config, |(seed: u64, calls in calls())| {
        let mut draws = RandomDraws::new(seed, Nudge::default());
        draws.scramble_and_draw();
        let mut states = play(&mut draws, &calls).into_iter();
        let frame = draws.context.finish_frame();
        frame.for_each_draw(|replayed, _| {
            let at_call = states.next().unwrap();
            let unbound = |state: &State| State { streams: Default::default(), indices: None, worlds: Vec::new(), ..state.clone() };
            assert_eq!(unbound(replayed), unbound(&at_call));
            assert!((0..=255).map(types::Slot::World).all(|slot| replayed.transform(slot) == at_call.transform(slot)));
        });
        prop_assert!(states.next().is_none());
        for gpu in devices.borrow_mut().iter_mut() {
            gpu.renderer_mut().prepare(&frame, Canvas::FORMAT).unwrap();
        }
    });
}
