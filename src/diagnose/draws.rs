//! Each draw's state, in words.

use std::fmt;

use super::{counted, short, tuple};
use crate::frame::{Frame, Geometry};
use crate::normalize::*;
use crate::resource::{TextureDescriptor, TextureKind, TextureSurface};
use crate::state::{DepthBinding, RenderState, StageState, State};
use crate::types::*;

/// What there is to say about one draw, copy or fill. It prints as indented lines, for people and not to parse.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DrawExplanation {
    /// The number of the draw in its frame, from 0. For a copy or a fill, the draws before it.
    pub draw: usize,
    /// False for a copy or a fill.
    pub is_draw: bool,
    /// What was drawn, in a few words.
    pub summary: String,
    /// One line for each fact or step.
    pub lines: Vec<String>,
}

impl fmt::Display for DrawExplanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_draw {
            write!(f, "draw {}: ", self.draw)?;
        }
        f.write_str(&self.summary)?;
        self.lines.iter().try_for_each(|line| write!(f, "\n  {line}"))
    }
}

impl Frame {
    /// Each draw's vertex layout, live stages and output state, in words, with the copies and fills
    /// between them.
    pub fn explain(&self) -> Vec<DrawExplanation> {
        let mut explanations = Vec::new();
        self.for_each_draw(|state, geometry| {
            let key = DrawKey::new(state, geometry.layout, Shape::new(state, geometry.draw.kind));
            let mut lines = layout_lines(geometry);
            lines.push(vertex_line(&key.vertex));
            lines.extend(
                (0..key.fragment.cascade.live().len())
                    .flat_map(|stage| stage_lines(state, &key, stage)),
            );
            if key.fragment.cascade.live().is_empty() {
                lines.push("no stage is live: the colour is the diffuse colour".into());
            }
            lines.extend(output_lines(state, &key));
            explanations.push(DrawExplanation {
                draw: explanations.len(),
                is_draw: true,
                summary: summary(state, geometry),
                lines,
            });
        });
        self.with_transfers(explanations, None)
    }
}

pub(super) fn summary(state: &State, geometry: Geometry) -> String {
    let draw = geometry.draw;
    let target = state
        .target
        .as_ref()
        .map_or(String::new(), |it| format!(", to {}", surface_words(Some(it))));
    format!(
        "{}, {}{}{target}",
        draw.kind,
        counted(draw.primitives, "primitive"),
        if draw.indices.is_some() { ", indexed" } else { "" }
    )
}

fn layout_lines(geometry: Geometry) -> Vec<String> {
    let layout = geometry.layout;
    let mut lines = vec![format!(
        "vertex: {}",
        layout.fvf.map_or("a declaration".into(), |fvf| fvf.to_string())
    )];
    for (used, span) in layout.streams.iter().zip(geometry.spans()) {
        let elements = layout.elements.iter().filter(|element| element.stream == used.stream);
        let fields: Vec<_> =
            elements.map(|element| format!("{element} at {}", element.offset)).collect();
        lines.push(format!(
            "  stream {}, stride {}: {}",
            used.stream,
            span.stride,
            fields.join(", ")
        ));
    }
    lines
}

fn vertex_line(key: &VertexKey) -> String {
    let position = match key.blending {
        _ if key.pretransformed => "pre-transformed".into(),
        Blending::None => "transformed".into(),
        Blending::Tween => "tweened".into(),
        Blending::Matrices { weights, indexed } => format!(
            "blended over {} {}matrices",
            weights + 1,
            if indexed { "indexed " } else { "" }
        ),
    };
    let lighting = key.lighting.map_or("unlit".into(), |lighting| {
        let [diffuse, ambient, ..] = lighting.sources;
        format!(
            "lit by {} (diffuse from {diffuse}, ambient from {ambient})",
            counted(lighting.light_types().count() as u64, "light")
        )
    });
    let fill = match key.shape {
        Shape::Edges => ", as a wireframe",
        Shape::Corners => ", as points",
        _ => "",
    };
    format!("{position}, {lighting}{}{fill}", if key.flat { ", flat shaded" } else { "" })
}

fn texture_words(texture: &TextureDescriptor) -> String {
    let TextureDescriptor { width, height, depth, format, .. } = *texture;
    match texture.kind {
        TextureKind::D2 => format!("{width}x{height} {format} texture"),
        TextureKind::Cube => format!("{width}x{height} {format} cube"),
        TextureKind::Volume => format!("{width}x{height}x{depth} {format} volume"),
    }
}

pub(super) fn surface_words(surface: Option<&TextureSurface>) -> String {
    let Some(TextureSurface { snapshot, face, level }) = surface else {
        return "the main target".into();
    };
    let texture = snapshot.descriptor();
    let face = if texture.kind == TextureKind::Cube {
        format!("face {face:?} of ")
    } else {
        String::new()
    };
    let level = if *level > 0 { format!("level {level} of ") } else { String::new() };
    format!(
        "{level}{face}a {}{}",
        if texture.samples > 1 { "multisampled " } else { "" },
        texture_words(texture)
    )
}

pub(super) fn source_words(source: CoordinateSource) -> String {
    match source {
        CoordinateSource::Absent => "a set that the vertex lacks".into(),
        CoordinateSource::Set(set) => format!("set {set}"),
        CoordinateSource::Sprite => "the corners of the point sprite".into(),
        CoordinateSource::Generated(TexGen::Normal) => "the camera-space normal".into(),
        CoordinateSource::Generated(TexGen::Reflection) => {
            "the camera-space reflection vector".into()
        }
        CoordinateSource::Generated(TexGen::SphereMap) => "the sphere map".into(),
        CoordinateSource::Generated(_) => "the camera-space position".into(),
    }
}

fn coordinate_words(coordinates: Coordinates) -> String {
    let Coordinates { source, size, count, divisor, wrap } = coordinates;
    let mut steps = vec![match source {
        CoordinateSource::Absent => format!("{}, so 0", source_words(source)),
        _ => format!("{} ({})", source_words(source), counted(size, "element")),
    }];
    if count > 0 {
        let padded =
            ["(u, 1, 0, 0)", "(u, v, 1, 0)", "(u, v, w, 1)", "(u, v, w, q)"][usize::from(size) - 1];
        steps.push(format!(
            "{padded} times the texture matrix, of which {} kept",
            counted(count, "output")
        ));
    }
    if !wrap.is_empty() {
        steps.push(format!(
            "wrapped cylindrically in {}",
            wrap.iter_names().map(|(name, _)| name).collect::<Vec<_>>().join(", ")
        ));
    }
    steps
        .extend(divisor.map(|divisor| format!("divided at each pixel by element {}", divisor + 1)));
    steps.join("; ")
}

pub(super) fn combiner_words(Combiner { op, args }: Combiner) -> String {
    let words = args.map(|arg| {
        let source = match arg.source {
            ArgSource::Factor => "tfactor".into(),
            ArgSource::Premodulated => "current*texture".into(),
            ArgSource::Unbound => "unbound texture (alpha 1)".into(),
            ArgSource::Zero => "unbound texture (alpha 0)".into(),
            other => format!("{other:?}").to_lowercase(),
        };
        format!(
            "{}{source}{}",
            if arg.complement { "1 - " } else { "" },
            if arg.alpha_replicate { ".alpha" } else { "" }
        )
    });
    if op == TextureOp::SelectArg1 {
        words[1].clone()
    } else {
        format!("{op}({})", words[Combiner::arg_range(op)].join(", "))
    }
}

fn stage_lines(state: &State, key: &DrawKey, index: usize) -> Vec<String> {
    let stage = &key.fragment.cascade.stages[index];
    let mut lines = vec![match state.stage(index, StageState::COLOR_OP) {
        op @ (TextureOp::BumpEnvMap | TextureOp::BumpEnvMapLuminance) => {
            format!("stage {index}: {op}, which moves where the next stage samples")
        }
        _ => {
            let destination = if stage.writes_temp { "temp" } else { "current" };
            format!(
                "stage {index}: {destination} = colour {}, alpha {}",
                combiner_words(stage.color),
                combiner_words(stage.alpha)
            )
        }
    }];
    if let Some(bound) = state.textures[index].as_ref().filter(|_| stage.samples) {
        let (sampler, texture) = (Sampler::new(state, index, bound), bound.descriptor());
        let filter = |is_linear| if is_linear { "linear" } else { "point" };
        let axes = if texture.kind == TextureKind::Volume { 3 } else { 2 };
        let addressing: Vec<_> =
            sampler.address[..axes].iter().map(|mode| format!("{mode:?}").to_lowercase()).collect();
        lines.push(format!("  coordinates: {}", coordinate_words(key.vertex.coordinates[index])));
        lines.push(format!(
            "  samples a {}: mag {}, min {}, mip {}; {}",
            texture_words(texture),
            filter(sampler.mag_is_linear),
            filter(sampler.min_is_linear),
            format!("{:?}", sampler.mip).to_lowercase(),
            addressing.join(", "),
        ));
    }
    lines
}

pub(super) fn blend_words(key: &OutputKey) -> String {
    let words = |BlendEquation { source, destination, op }| {
        format!("{op}(new * {source}, old * {destination})")
    };
    match key.blend {
        [BlendEquation::REPLACE, BlendEquation::REPLACE] => "no blending".into(),
        [color, alpha] if color == alpha => format!("blending {}", words(color)),
        [color, alpha] => {
            format!("blending {} for colour and {} for alpha", words(color), words(alpha))
        }
    }
}

fn output_lines(state: &State, key: &DrawKey) -> Vec<String> {
    let (fragment, output) = (&key.fragment, &key.output);
    let fog = match (fragment.fog, key.vertex.fog) {
        (PixelFog::None, _) => None,
        (PixelFog::ByDepth(mode), _) => Some(format!("{mode} at each pixel, by depth")),
        (PixelFog::ByW(mode), _) => Some(format!("{mode} at each pixel, by w")),
        (_, VertexFog::ByDepth(mode)) => Some(format!("{mode} at each vertex, by depth")),
        (_, VertexFog::ByRange(mode)) => Some(format!("{mode} at each vertex, by range")),
        (_, VertexFog::SpecularAlpha) => Some("from the specular alpha".into()),
        (_, VertexFog::None) => Some("enabled, but there is no mode and no specular alpha".into()),
    };
    let lines = [
        fragment.adds_specular.then(|| "the specular colour is added".into()),
        fog.map(|fog| {
            format!(
                "fog: {fog}, towards {}",
                tuple(&state.get(RenderState::FOG_COLOR).to_vec4().to_array()[..3])
            )
        }),
        (fragment.clip_planes > 0).then(|| counted(fragment.clip_planes, "clip plane")),
        (fragment.alpha_test != Compare::Always).then(|| {
            format!("alpha test: {} {}", fragment.alpha_test, short(alpha_reference(state)))
        }),
        output.stencil.map(|test| {
            format!(
                "stencil test: {} against {}",
                test.clockwise.compare,
                state.get(RenderState::STENCIL_REF) as u8
            )
        }),
        Some(format!(
            "{}; {}; {}",
            output.cull,
            output.depth.map_or("no depth test".into(), |test| format!(
                "depth {}{}",
                test.compare,
                if test.writes { "" } else { ", not written" }
            )),
            blend_words(output),
        )),
        match &state.depth {
            DepthBinding::Private => None,
            DepthBinding::None => Some("no depth surface is bound".into()),
            DepthBinding::Surface(depth) if depth.is_main() => {
                Some("depth surface: the main one".into())
            }
            DepthBinding::Surface(depth) => {
                Some(format!("depth surface: {}x{}", depth.width(), depth.height()))
            }
        },
        state.tally.is_some().then(|| "an occlusion query counts what passes".into()),
        state.crop().is_empty().then(|| "the viewport and scissor leave no pixel".into()),
    ];
    lines.into_iter().flatten().collect()
}
