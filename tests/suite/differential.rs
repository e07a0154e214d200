//! Random draws on both paths.
//!
//! A rasterizer has some freedom: in how it snaps vertices, rounds filtered texels and estimates the
//! level of detail. A state can magnify that without bound, as a point filter does at a texel's
//! edge. So a pixel that differs is explained if the CPU reference itself moves that far when its
//! inputs are nudged by those amounts. `FIXFN_CASES` and `FIXFN_FIRST_CASE` choose the seeds.

use fixfn::glam::Vec2;
use fixfn::*;

use crate::random_draws::{Nudge, RandomDraws, SIZE};
use crate::support::*;

const TOLERANCE: u8 = 4;
/// Pixels of 2,304 that may stay unexplained: the nudges are a sample, not every combination.
const ALLOWED: usize = 4;

fn case(seed: u64, nudge: Nudge) -> Frame {
    let mut draws = RandomDraws::new(seed, nudge);
    (0..=seed % 2).for_each(|_| draws.scramble_and_draw());
    draws.context.finish_frame()
}

fn nudges() -> impl Iterator<Item = Nudge> {
    let shifts = [(0.0, 0.0), (1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)]
        .map(|shift| Vec2::from(shift) / 128.0);
    let others = [(0.0, 0), (0.1, 0), (-0.1, 0), (0.0, 1), (0.0, -1)];
    shifts.into_iter().flat_map(move |pixels| {
        others.map(|(level_of_detail, byte)| Nudge { pixels, level_of_detail, byte })
    })
}

/// The pixels that lie further from the nudged references than those lie from each other.
fn unexplained_pixels(seed: u64, actual: &Image) -> usize {
    let references: Vec<_> =
        nudges().map(|nudge| CpuRenderer::new().render(&case(seed, nudge)).unwrap()).collect();
    let is_outside = |byte: usize| {
        let values = || references.iter().map(|reference| reference.rgba()[byte]);
        let (low, high) = (values().min().unwrap(), values().max().unwrap());
        let margin = (high - low).saturating_add(TOLERANCE);
        !(low.saturating_sub(margin)..=high.saturating_add(margin)).contains(&actual.rgba()[byte])
    };
    (0..(SIZE * SIZE) as usize).filter(|pixel| (4 * pixel..4 * pixel + 4).any(is_outside)).count()
}

fn assert_paths_agree(mut gpu: Headless, cases: u64) {
    let first = setting("FIXFN_FIRST_CASE", 0);
    let (mut drawn, mut equal, mut explained, mut failures) = (0, 0, 0, Vec::new());
    for seed in first..first + cases {
        let frame = case(seed, Nudge::default());
        let comparison = gpu.compare(&frame).unwrap();
        let pixels = comparison.expected().rgba();
        drawn += u64::from(pixels.chunks(4).any(|pixel| *pixel != pixels[..4]));
        let unexplained = if comparison.pixels_over(TOLERANCE) == 0 {
            None
        } else {
            Some(unexplained_pixels(seed, comparison.actual()))
        };
        match unexplained {
            None => equal += 1,
            Some(0) => explained += 1,
            Some(1..=ALLOWED) => {}
            Some(count) => {
                let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"))
                    .join(format!("differential-{seed}.scene"));
                Recorder::new(&frame).save(&path).unwrap();
                failures.push(format!("{}: {count} unexplained; {comparison}", path.display()));
            }
        }
    }
    println!(
        "{cases} cases, {drawn} not blank: {equal} within {TOLERANCE}, {explained} explained, {} failed",
        failures.len()
    );
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(drawn * 2 > cases, "most cases draw nothing");
}

#[test]
fn generated_pipelines_agree_with_the_reference() {
    assert_paths_agree(open_with(PipelineMode::Generated), setting("FIXFN_CASES", 100));
}

#[test]
fn general_pipelines_agree_with_the_reference() {
    assert_paths_agree(open_with(PipelineMode::General), setting("FIXFN_CASES", 100) / 10);
}

#[test]
fn threads_do_not_change_the_reference() {
    let showcase = Scene::load(in_repository("examples/showcase.scene")).unwrap().frame().unwrap();
    for frame in (0..20).map(|seed| case(seed, Nudge::default())).chain([showcase]) {
        let [alone, shared] = [1, 3].map(|count| CpuRenderer::new().threads(count).render(&frame));
        assert!(alone.unwrap() == shared.unwrap());
    }
}
