//! The reference pictures.

use fixfn::*;

use crate::support::*;

/// Checks every `step`th scene.
fn assert_conforms(step: usize, mut render: impl FnMut(&Frame) -> Result<Image>) {
    let mut failures = Vec::new();
    for path in conformance_scenes().iter().step_by(step) {
        let report = Scene::load(path)
            .and_then(|scene| scene.check(&mut render))
            .unwrap_or_else(|error| panic!("{error}"));
        assert!(!report.outcomes.is_empty());
        failures.extend(
            report
                .outcomes
                .iter()
                .filter(|outcome| !outcome.passed())
                .map(|outcome| format!("{}: {outcome}", path.display())),
        );
    }
    assert!(
        failures.is_empty(),
        "`fixfn check` writes pictures of these:\n{}",
        failures.join("\n")
    );
}

#[test]
fn on_the_cpu() {
    let mut cpu = CpuRenderer::new();
    assert_conforms(1, |frame| cpu.render(frame));
}

#[test]
fn with_generated_pipelines_and_no_optional_feature() {
    let mut gpu = open_with(PipelineMode::Generated);
    assert!(wgpu::Features::CORE_FEATURES_AND_LIMITS.contains(gpu.device().features()));
    assert!(gpu.device().limits().check_limits(&wgpu::Limits::default()));
    assert_conforms(1, |frame| gpu.render(frame));
}

#[test]
fn with_general_pipelines() {
    let mut gpu = open_with(PipelineMode::General);
    assert_conforms(5, |frame| gpu.render(frame));
    assert_eq!(gpu.renderer().stats().generated_pipelines, 0);
}
