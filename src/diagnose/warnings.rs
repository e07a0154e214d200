//! The classic mistakes.

use std::fmt;

use foldhash::HashMap;
use glam::Mat4;

use super::counted;
use crate::base::limits::STAGES;
use crate::frame::Frame;
use crate::normalize::{
    CoordinateSource, Coordinates, DrawKey, Lighting, Shape, lacks_its_texture,
};
use crate::resource::TextureKind;
use crate::sdk::{d3d9, name_of};
use crate::state::{DepthBinding, RENDER_STATES, RenderState, Spelling, StageState, State};
use crate::types::{
    Attribute, Layout, Light, LightType, Material, MaterialSource, TexGen, TextureOp,
};

/// A mistake that Direct3D accepts in silence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// The texture matrix translates in row 4, which a set of one or two elements never reaches.
    TranslationIgnored,
    /// A stage reads a set that the vertex lacks.
    MissingSet,
    /// A cube or a volume is addressed with fewer than three elements.
    TooFewElements,
    /// `PROJECTED` leaves too few elements to divide, or divides by a constant.
    ProjectedWithTooFew,
    /// Coordinates are generated from a normal that the vertex lacks.
    GenerationWithoutNormals,
    /// Generation is asked of pre-transformed vertices, which ignore it.
    GenerationWhenPretransformed,
    /// A stage reads an unbound texture, which disables it and all later ones.
    UnboundTexture,
    /// Lighting is on, and no light shines.
    NoLights,
    /// Lights shine on vertices that have no normals.
    LightingWithoutNormals,
    /// Lights shine on a material whose colours are all black, as the default one's are.
    BlackMaterial,
    /// A point or spot light has a range of 0.
    LightWithoutRange,
    /// A stage has a texture matrix that its flags do not apply.
    MatrixIgnored,
    /// A float state holds a small integer, and not the bits of a float.
    IntegerInFloatState,
    /// A call of a [`RawDevice`](crate::RawDevice) was wrong in a way that Direct3D let pass.
    /// [`Warning::call`] names it.
    LetPass,
    /// The depth surface is smaller than the target or has other samples, and so acts as none.
    DepthSurfaceDoesNotFit,
}

/// One mistake, however many draws make it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// Which mistake it is.
    pub kind: WarningKind,
    /// The stage, if it concerns one.
    pub stage: Option<u32>,
    /// The call that was let pass, if it concerns one.
    pub call: Option<&'static str>,
    /// The number in its frame of the first draw that makes it, from 0.
    /// For a call that drew nothing, it is the number of draws before it.
    pub first_draw: usize,
    /// How many draws make it, or how many calls were let pass.
    pub draw_count: usize,
    /// What happens, and what to do.
    pub message: String,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.call {
            Some(call) => f.write_str(call)?,
            None => write!(f, "draw {}", self.first_draw)?,
        }
        if self.draw_count > 1 {
            write!(f, " and {} more", self.draw_count - 1)?;
        }
        self.stage.iter().try_for_each(|stage| write!(f, ", stage {stage}"))?;
        write!(f, ": {}", self.message)
    }
}

impl Frame {
    /// The calls that were let pass, and then the classic mistakes that its draws make, each in
    /// the order in which they first appear.
    pub fn warnings(&self) -> Vec<Warning> {
        let calls = self.log.oddities.iter().map(|oddity| Warning {
            kind: WarningKind::LetPass,
            stage: None,
            call: Some(oddity.call),
            first_draw: oddity.first_draw,
            draw_count: oddity.count,
            message: format!("{}; {}", oddity.cause, oddity.outcome),
        });
        calls.chain(self.draw_warnings()).collect()
    }

    fn draw_warnings(&self) -> Vec<Warning> {
        let (mut warnings, mut positions, mut draw) =
            (Vec::<Warning>::new(), HashMap::default(), 0);
        self.for_each_draw(|state, geometry| {
            let key = DrawKey::new(state, geometry.layout, Shape::new(state, geometry.draw.kind));
            for found in mistakes(state, geometry.layout, &key) {
                let position = *positions.entry(found.clone()).or_insert_with(|| {
                    let (kind, stage, message) = found;
                    warnings.push(Warning {
                        kind,
                        stage,
                        call: None,
                        first_draw: draw,
                        draw_count: 0,
                        message,
                    });
                    warnings.len() - 1
                });
                warnings[position].draw_count += 1;
            }
            draw += 1;
        });
        warnings
    }
}

fn mistakes(
    state: &State,
    layout: &Layout,
    key: &DrawKey,
) -> Vec<(WarningKind, Option<u32>, String)> {
    let lighting =
        key.vertex.lighting.and_then(|lighting| lighting_mistake(state, layout, lighting));
    let mut found: Vec<_> =
        lighting.map(|(kind, message)| (kind, None, message.into())).into_iter().collect();
    let wants_depth = state.get(RenderState::Z_ENABLE) || state.get(RenderState::STENCIL_ENABLE);
    if wants_depth
        && matches!(state.depth, DepthBinding::Surface(_))
        && !state.target_info().has_depth
    {
        let message = "the depth surface is smaller than the target or has other samples, so every test passes";
        found.push((WarningKind::DepthSurfaceDoesNotFit, None, message.into()));
    }
    for float in RENDER_STATES.iter().filter(|info| info.spelling == Spelling::Float) {
        let bits = state.render[float.number as usize];
        if f32::from_bits(bits).is_subnormal() {
            let name = name_of(d3d9::NAMES, "D3DRS_", float.number).unwrap_or_default();
            let message = format!(
                "{name} holds the integer {bits}, which as a float is almost 0; pass the float's bits"
            );
            found.push((WarningKind::IntegerInFloatState, None, message));
        }
    }
    for stage in key.vertex.varyings.stages() {
        let kind = key.fragment.textures[stage].map(|texture| texture.kind).unwrap_or_default();
        let stage_mistakes =
            coordinate_mistakes(state, layout, stage, key.vertex.coordinates[stage], kind);
        found.extend(
            stage_mistakes.into_iter().map(|(kind, message)| (kind, Some(stage as u32), message)),
        );
    }

    let end = key.fragment.cascade.live().len();
    if end < STAGES && lacks_its_texture(state, end) {
        // An untextured draw under the default state is no mistake.
        let defaults = State::new(state.main_target, state.quirks);
        let next_is_enabled = state.stage(1, StageState::COLOR_OP) != TextureOp::Disable;
        if end > 0
            || next_is_enabled
            || layout.has(Attribute::set(0))
            || state.stages[0] != defaults.stages[0]
        {
            let message = "its colour operation reads a texture but none is bound, which disables this stage and all later ones";
            found.push((WarningKind::UnboundTexture, Some(end as u32), message.into()));
        }
    }
    found
}

fn lighting_mistake(
    state: &State,
    layout: &Layout,
    lighting: Lighting,
) -> Option<(WarningKind, &'static str)> {
    let Material { diffuse, ambient, specular, emissive, .. } = state.material;
    let is_black = lighting.sources == [MaterialSource::Material; 4]
        && [diffuse, ambient, specular, emissive].iter().all(|color| color[..3] == [0.0; 3]);
    let lacks_range = |light: &Light| light.kind != LightType::Directional && light.range == 0.0;
    Some(if lighting.light_types().next().is_none() {
        (
            WarningKind::NoLights,
            "lighting is on but no light is enabled, so only ambient and emissive colour show; enable a light, or set D3DRS_LIGHTING to FALSE",
        )
    } else if !layout.has(Attribute::NORMAL) {
        (
            WarningKind::LightingWithoutNormals,
            "the vertex has no normal, so only ambient and emissive colour show; add normals, or set D3DRS_LIGHTING to FALSE",
        )
    } else if is_black {
        (WarningKind::BlackMaterial, "the material is black, so no light shows; set a material")
    } else if state.active_lights().any(lacks_range) {
        (
            WarningKind::LightWithoutRange,
            "a point or spot light has a range of 0, so it reaches nothing",
        )
    } else {
        return None;
    })
}

fn coordinate_mistakes(
    state: &State,
    layout: &Layout,
    stage: usize,
    coordinates: Coordinates,
    kind: TextureKind,
) -> Vec<(WarningKind, String)> {
    let Coordinates { source, size, count, divisor, .. } = coordinates;
    let (index, matrix) =
        (state.stage(stage, StageState::TEX_COORD_INDEX), state.texture_matrices[stage]);
    let mut found = Vec::new();
    if source == CoordinateSource::Sprite {
        return found;
    }
    if index.mode != TexGen::PassThrough && layout.pretransformed {
        let message = format!(
            "pre-transformed vertices ignore {}, so set {} is read instead",
            index.mode, index.index
        );
        found.push((WarningKind::GenerationWhenPretransformed, message));
    } else if !matches!(index.mode, TexGen::PassThrough | TexGen::Position)
        && !layout.has(Attribute::NORMAL)
    {
        found.push((
            WarningKind::GenerationWithoutNormals,
            format!("{} needs normals, but the vertex has none, so the normal is 0", index.mode),
        ));
    }
    if source == CoordinateSource::Absent {
        let message = format!(
            "it reads set {}, which the vertex lacks, so every coordinate is 0; set D3DTSS_TEXCOORDINDEX",
            index.index
        );
        found.push((WarningKind::MissingSet, message));
        return found;
    }

    if count == 0 && matrix != Mat4::IDENTITY {
        let message = match layout.pretransformed {
            true => "pre-transformed vertices ignore the texture matrix",
            false => {
                "the texture matrix is set, but D3DTSS_TEXTURETRANSFORMFLAGS does not apply it; that needs a count"
            }
        };
        found.push((WarningKind::MatrixIgnored, message.into()));
    }
    let kept = usize::from(count).min(2);
    if count > 0 && size < 3 && matrix.w_axis.to_array()[..kept].iter().any(|&offset| offset != 0.0)
    {
        let (set, row) = (counted(size, "element"), size + 1);
        let message = format!(
            "the texture matrix translates in row 4, but a set of {set} is padded so that row {row} translates; move _41 and _42 to _{row}1 and _{row}2"
        );
        found.push((WarningKind::TranslationIgnored, message));
    }
    let components = if count > 0 { count } else { size };
    if kind != TextureKind::D2 && components < 3 {
        let (texture, elements) =
            (format!("{kind:?}").to_lowercase(), counted(components, "element"));
        found.push((WarningKind::TooFewElements, format!("a {texture} is addressed with {elements}, so z is 0; it needs three, from the set or from D3DTTFF_COUNT3")));
    }

    let is_projected = state.stage(stage, StageState::TEXTURE_TRANSFORM_FLAGS).is_projected();
    let is_one_row =
        state.textures[stage].as_ref().is_some_and(|bound| bound.descriptor().height == 1);
    let needed = match kind {
        TextureKind::D2 if is_one_row => 1,
        TextureKind::D2 | TextureKind::Cube => 2,
        TextureKind::Volume => 3,
    };
    let divides_by_padding = |divisor: u8| {
        count > 0
            && matrix.row(divisor.into()).to_array()[..size.into()]
                .iter()
                .all(|&weight| weight == 0.0)
    };
    let message = match divisor {
        Some(divisor) if divisor < needed => Some(format!(
            "PROJECTED divides element {} by itself, which makes it 1; it needs {} elements",
            divisor + 1,
            needed + 1
        )),
        Some(divisor) if size <= divisor && divides_by_padding(divisor) => Some(format!(
            "PROJECTED divides by a constant, because the set has only {} and the matrix takes nothing from them",
            counted(size, "element")
        )),
        None if is_projected => Some(format!(
            "PROJECTED divides by 1, because the pre-transformed set has only {}",
            counted(size, "element")
        )),
        _ => None,
    };
    found.extend(message.map(|message| (WarningKind::ProjectedWithTooFew, message)));
    found
}
