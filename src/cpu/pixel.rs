//! What happens at each pixel: the twin of the generated fragment entry point.

use glam::{Vec2, Vec3, Vec4, Vec4Swizzles};

use super::combiners::{Lanes, Registers, add_specular, each_lane, saturate};
use super::fog::{apply_fog, fog_factor, table_depth, table_w};
use super::merger::Pixel;
use super::output::{
    biased_depth, depth_offset, is_clipped, passes_alpha_test, pixel_depth, pixel_slope,
};
use super::raster::Quad;
use super::sampling::Sampling;
use super::store::Store;
use super::texture_transform::{
    StageCoordinates, bump_luminance, bump_offset, from_affine, project,
};
use super::trace::{Fate, PixelTrace, StageTrace};
use super::transform::unweighted;
use super::vertex::Varyings;
use crate::normalize::{
    self, Bump, DrawKey, KeyAction, KeyBounds, PixelFog, Sampler, Shape, Stage, TextureKey,
};
use crate::state::{RenderState, SamplerState, StageState, State};
use crate::types::{srgb_decode, srgb_encode};

struct StageTexture {
    key: TextureKey,
    sampling: Sampling,
    bump_matrix: Vec4,
    bump_luminance: Vec2,
    key_bounds: KeyBounds,
}

struct StageStep<'a> {
    stage: &'a Stage,
    constant: Vec4,
    texture: Option<StageTexture>,
}

/// The pixel step of one draw, with its numbers worked out.
pub(super) struct PixelStep<'a> {
    state: &'a State,
    key: &'a DrawKey,
    stages: Vec<StageStep<'a>>,
    factor: Vec4,
    fog_color: Vec4,
    fog_parameters: Vec3,
    depth_bias: Vec2,
    depth_range: Vec2,
}

impl<'a> PixelStep<'a> {
    pub fn new(state: &'a State, key: &'a DrawKey, store: &mut Store) -> Self {
        let stage_step = |(index, stage): (usize, _)| {
            let texture = key.fragment.textures[index].zip(state.textures[index].as_ref()).map(
                |(key, bound)| {
                    let sampler = Sampler::new(state, index, bound);
                    let sampling = Sampling {
                        kind: key.kind,
                        faces: store.texels(state, bound, sampler.srgb),
                        sampler,
                        border: state.sampler(index, SamplerState::BORDER_COLOR).to_vec4(),
                        bias: normalize::lod_bias(state, index),
                    };
                    StageTexture {
                        key,
                        sampling,
                        bump_matrix: normalize::bump_matrix(state, index),
                        bump_luminance: normalize::bump_luminance(state, index),
                        key_bounds: normalize::key_bounds(state, index),
                    }
                },
            );
            StageStep {
                stage,
                constant: state.stage(index, StageState::CONSTANT).to_vec4(),
                texture,
            }
        };
        Self {
            state,
            key,
            stages: key.fragment.cascade.live().iter().enumerate().map(stage_step).collect(),
            factor: state.get(RenderState::TEXTURE_FACTOR).to_vec4(),
            fog_color: state.get(RenderState::FOG_COLOR).to_vec4(),
            fog_parameters: normalize::fog_parameters(state, true),
            depth_bias: normalize::depth_bias(state, key.vertex.shape),
            depth_range: normalize::depth_range(state, key.vertex.pretransformed),
        }
    }

    #[inline]
    fn interpolate(&self, quad: &Quad, varying: impl Fn(&Varyings) -> Vec4) -> Lanes {
        let lanes = quad.interpolate(varying);
        if !self.key.vertex.pretransformed {
            return lanes;
        }
        let rhw = quad.interpolate(|vertex| Vec4::splat(vertex.rhw));
        each_lane(|lane| unweighted(lanes[lane], rhw[lane].x))
    }

    /// An edge brings the slope of its triangle along.
    fn slope(&self, quad: &Quad, depth: &Lanes) -> f32 {
        match self.key.vertex.shape {
            Shape::Edges => depth[0].w,
            _ if self.key.vertex.skips_depth_clip => pixel_slope(depth.map(pixel_depth)),
            _ => pixel_slope(quad.depths),
        }
    }

    /// The pixels of a quad that are covered and not discarded.
    pub fn shade(&self, quad: &Quad, mut trace: Option<&mut PixelTrace>) -> [Option<Pixel>; 4] {
        let key = &self.key.fragment;
        let depth = self.interpolate(quad, |vertex| vertex.depth);
        let color = |varying: Lanes| each_lane(|lane| saturate(varying[lane]));
        let diffuse = color(self.interpolate(quad, |vertex| vertex.diffuse));
        let mut registers = Registers {
            diffuse,
            specular: color(self.interpolate(quad, |vertex| vertex.specular)),
            factor: self.factor,
            current: diffuse,
            ..Registers::default()
        };
        let mut fates = [None; 4];
        if let Some(trace) = &mut trace {
            (trace.diffuse, trace.specular) = (diffuse[trace.lane], registers.specular[trace.lane]);
        }

        for (index, step) in self.stages.iter().enumerate() {
            let mut places = [Vec3::ZERO; 4];
            match &step.texture {
                Some(texture) => {
                    places = self.places(quad, index, texture, &depth, &registers.texel);
                    texture.sample(step.stage.bump, &places, &mut registers.texel, &mut fates);
                }
                None => registers.texel = [Vec4::ZERO; 4],
            }
            registers.constant = step.constant;
            let result = registers.run(step.stage);
            if let Some(PixelTrace { lane, stages, .. }) = &mut trace {
                let sample = step.texture.is_some().then(|| {
                    (
                        self.traced_coordinates(quad, index, *lane),
                        places[*lane],
                        registers.texel[*lane],
                    )
                });
                stages.push(StageTrace { sample, result: result[*lane] });
            }
        }

        for group in 0..usize::from(key.clip_planes).div_ceil(4) {
            for (fate, distances) in
                fates.iter_mut().zip(self.interpolate(quad, |vertex| vertex.clip_distances[group]))
            {
                if is_clipped(distances) {
                    *fate = Some(Fate::Clipped);
                }
            }
        }
        let bias = if self.depth_bias == Vec2::ZERO {
            0.0
        } else {
            depth_offset(self.slope(quad, &depth), self.depth_bias)
        };
        std::array::from_fn(|lane| {
            let trace = trace.as_deref_mut().filter(|trace| trace.lane == lane);
            let color = quad.covered[lane]
                .then(|| self.finish(&registers, lane, depth[lane], bias, fates[lane], trace))??;
            let depth = if key.biases_depth {
                biased_depth(quad.depths[lane], bias, self.depth_range)
            } else {
                quad.depths[lane]
            };
            Some(Pixel { color, depth })
        })
    }

    /// Where a stage samples.  `bump` is the texel of the stage before.
    #[inline]
    fn places(
        &self,
        quad: &Quad,
        stage: usize,
        texture: &StageTexture,
        depth: &Lanes,
        bump: &Lanes,
    ) -> [Vec3; 4] {
        let coordinates = self.interpolate(quad, |vertex| vertex.coordinates[stage]);
        std::array::from_fn(|lane| {
            let place = match (texture.key.projected, self.key.fragment.affine) {
                (true, _) => project(coordinates[lane]),
                (false, true) => from_affine(coordinates[lane], depth[lane]),
                (false, false) => coordinates[lane].xyz(),
            };
            match self.stages[stage].stage.bump {
                Bump::None => place,
                _ => bump_offset(place, bump[lane], texture.bump_matrix),
            }
        })
    }

    fn traced_coordinates(&self, quad: &Quad, stage: usize, lane: usize) -> StageCoordinates {
        let w = if self.key.fragment.affine {
            self.interpolate(quad, |vertex| vertex.depth)[lane].z
        } else {
            1.0
        };
        let source = self.interpolate(quad, |vertex| vertex.sources[stage])[lane] / w;
        let mut steps = StageCoordinates::new(
            source,
            self.key.vertex.coordinates[stage],
            self.state.texture_matrices[stage],
        );
        // What was really interpolated, which cylindrical wrapping may have moved.
        steps.output = self.interpolate(quad, |vertex| vertex.coordinates[stage])[lane] / w;
        steps
    }

    /// Everything after the cascade.
    #[inline]
    fn finish(
        &self,
        registers: &Registers,
        lane: usize,
        depth: Vec4,
        bias: f32,
        fate: Option<Fate>,
        trace: Option<&mut PixelTrace>,
    ) -> Option<Vec4> {
        let key = &self.key.fragment;
        let lit = if key.adds_specular {
            add_specular(registers.current[lane], registers.specular[lane])
        } else {
            registers.current[lane]
        };
        let fog = match key.fog {
            PixelFog::None => None,
            PixelFog::FromVertices => Some(depth.x),
            PixelFog::ByDepth(mode) => {
                Some(fog_factor(mode, table_depth(depth, bias), self.fog_parameters))
            }
            PixelFog::ByW(mode) => Some(fog_factor(mode, table_w(depth), self.fog_parameters)),
        };
        let color = fog.map_or(lit, |factor| apply_fog(lit, self.fog_color, factor));
        let passes =
            passes_alpha_test(key.alpha_test, color, normalize::alpha_reference(self.state));
        let fate = fate.or((!passes).then_some(Fate::FailedAlpha));
        if let Some(trace) = trace {
            (trace.with_specular, trace.fog, trace.color, trace.fate) = (lit, fog, color, fate);
        }
        fate.is_none().then(|| if key.encodes_srgb { srgb_encode(color) } else { color })
    }
}

impl StageTexture {
    /// Replaces the texels of the stage before with its own.
    #[inline]
    fn sample(
        &self,
        bump: Bump,
        places: &[Vec3; 4],
        texels: &mut Lanes,
        fates: &mut [Option<Fate>; 4],
    ) {
        let (dx, dy) = (places[1] - places[0], places[2] - places[0]);
        for lane in 0..4 {
            let (mut texel, is_discarded) = match self.key.color_key {
                KeyAction::None => (self.sampling.sample(places[lane], dx, dy), false),
                _ => self.sampling.sample_keyed(&self.key_bounds, places[lane], dx, dy),
            };
            if is_discarded {
                fates[lane] = Some(Fate::Keyed);
            }
            if self.key.decodes_srgb {
                texel = srgb_decode(texel);
            }
            if bump == Bump::OffsetAndLuminance {
                texel = bump_luminance(texel, texels[lane], self.bump_luminance);
            }
            texels[lane] = texel;
        }
    }
}
