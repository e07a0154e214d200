//! One pixel's history, step by step.

use glam::Vec4;

use super::draws::{blend_words, combiner_words, source_words, summary};
use super::{DrawExplanation, short, tuple};
use crate::base::error::{Result, call, check_range};
use crate::cpu::{CpuRenderer, Fate, PixelTrace, Probe, StageTrace};
use crate::frame::Frame;
use crate::normalize::{Bump, DrawKey, alpha_reference};
use crate::state::{RenderState, State};
use crate::types::{Color, Compare};

impl Frame {
    /// Every primitive over a pixel of the main target, culled ones too, and each step from its
    /// coordinates to the colour written, as the CPU reference works them out on new targets.
    ///
    /// # Errors
    /// If the pixel lies outside the target, or as [`CpuRenderer::render`].
    pub fn explain_pixel(&self, x: u32, y: u32) -> Result<Vec<DrawExplanation>> {
        call("Frame::explain_pixel", || {
            check_range("x", x, 0, self.width() - 1)?;
            check_range("y", y, 0, self.height() - 1)?;
            let mut summaries = Vec::new();
            self.for_each_draw(|state, geometry| summaries.push(summary(state, geometry)));
            let mut explanations = Vec::new();
            let mut report = |draw: usize, state: &State, key: &DrawKey, trace: PixelTrace| {
                explanations.push(DrawExplanation {
                    draw,
                    is_draw: true,
                    summary: summaries[draw].clone(),
                    lines: lines(state, key, &trace),
                });
            };
            CpuRenderer::new()
                .draw(self, Some(Probe { x: x as i32, y: y as i32, report: &mut report }))?;
            Ok(self.with_transfers(explanations, Some((x as i32, y as i32))))
        })
    }
}

fn vector(value: Vec4) -> String {
    tuple(&value.to_array())
}

fn color(value: Vec4) -> String {
    format!("{} = {:#010x}", vector(value), Color::from_vec4(value).0)
}

fn lines(state: &State, key: &DrawKey, trace: &PixelTrace) -> Vec<String> {
    if trace.fate == Some(Fate::Culled) {
        return vec![format!("culled: {} removes a triangle of this winding", key.output.cull)];
    }
    let (fragment, varyings) = (&key.fragment, key.vertex.varyings);
    let mut lines = Vec::new();
    lines.extend(varyings.diffuse.then(|| format!("diffuse: {}", color(trace.diffuse))));
    lines.extend(varyings.specular.then(|| format!("specular: {}", color(trace.specular))));
    for (index, stage) in trace.stages.iter().enumerate() {
        lines.push(format!("stage {index}:"));
        lines.extend(stage_lines(key, index, stage).into_iter().map(|line| format!("  {line}")));
    }
    lines.extend(
        fragment.adds_specular.then(|| format!("with specular: {}", color(trace.with_specular))),
    );
    lines.extend(
        trace
            .fog
            .map(|factor| format!("fog: factor {}, giving {}", short(factor), color(trace.color))),
    );

    let verdict = |fate| if trace.fate == Some(fate) { "fails" } else { "passes" };
    match trace.fate {
        Some(Fate::Clipped) => {
            return [lines, vec!["discarded: outside a clip plane".into()]].concat();
        }
        Some(Fate::Keyed) => {
            return [lines, vec!["discarded: a texel matches its colour key".into()]].concat();
        }
        _ => {}
    }
    if fragment.alpha_test != Compare::Always {
        let alpha = Color::from_vec4(trace.color).to_rgba()[3];
        lines.push(format!(
            "alpha test: {alpha} {} {} {}",
            fragment.alpha_test,
            alpha_reference(state),
            verdict(Fate::FailedAlpha)
        ));
    }
    if key.output.stencil.is_some() && trace.fate != Some(Fate::FailedAlpha) {
        let (reference, [before, after]) =
            (state.get(RenderState::STENCIL_REF) as u8, trace.stencil);
        lines.push(format!(
            "stencil test: {reference} against {before} {}, and leaves {after}",
            verdict(Fate::FailedStencil)
        ));
    }
    if let Some(test) =
        key.output.depth.filter(|_| matches!(trace.fate, None | Some(Fate::FailedDepth)))
    {
        let [depth, stored] = trace.depths;
        lines.push(format!(
            "depth test: {depth:.6} {} {stored:.6} {}",
            test.compare,
            verdict(Fate::FailedDepth)
        ));
    }
    if trace.fate.is_none() {
        lines.push(format!("{}, over {}", blend_words(&key.output), color(trace.target[0])));
        lines.push(format!("written: {}", color(trace.target[1])));
    } else {
        lines.push("not written".into());
    }
    lines
}

fn stage_lines(key: &DrawKey, index: usize, trace: &StageTrace) -> Vec<String> {
    let stage = &key.fragment.cascade.stages[index];
    let mut lines = Vec::new();
    if let Some((coordinates, place, texel)) = trace.sample {
        let source = tuple(&coordinates.source.to_array()[..(coordinates.size as usize).max(1)]);
        lines.push(format!(
            "source: {source} from {}",
            source_words(key.vertex.coordinates[index].source)
        ));
        match coordinates.padded {
            Some(padded) => lines.extend([
                format!("padded: {}", vector(padded)),
                format!("matrix output: {}", vector(coordinates.output)),
            ]),
            None => lines.push(format!("no matrix: {}", vector(coordinates.output))),
        }
        lines.push(match coordinates.projected {
            true => format!(
                "divided by {}: {}",
                short(coordinates.output.w),
                tuple(&coordinates.sampled().to_array())
            ),
            false => "no divide".into(),
        });
        lines.extend(
            (stage.bump != Bump::None).then(|| format!("bumped to: {}", tuple(&place.to_array()))),
        );
        lines.push(format!("texel: {}", color(texel)));
    }
    let destination = if stage.writes_temp { "temp" } else { "current" };
    lines.push(format!(
        "colour {}, alpha {}",
        combiner_words(stage.color),
        combiner_words(stage.alpha)
    ));
    lines.push(format!("{destination}: {}", color(trace.result)));
    lines
}
