//! Nothing that is cached goes stale.
//!
//! In a test build the planner compares its key and constants with fresh ones at every draw. Here
//! random calls drive it, and the state that it sees is compared with the context's own.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::random_draws::{Nudge, RandomDraws};
use crate::state::State;
use crate::*;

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
    proptest::collection::vec(call, 60)
}

/// Makes the calls, and gives the context's state at each draw.
fn play(draws: &mut RandomDraws, calls: &[Call]) -> Vec<State> {
    use crate::state::Change;
    let mut block = draws.context.create_state_block(StateBlockType::All);
    let mut states = vec![draws.context.state.clone()];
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
        [Pipelines::Generated, Pipelines::General]
            .map(|mode| open(mode).unwrap_or_else(|error| panic!("{error}"))),
    );
    let config = ProptestConfig {
        cases: 48,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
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
            gpu.renderer().prepare(&frame, &Canvas::format()).unwrap();
        }
    });
}
