//! The texture operations and their arguments.

use glam::{Vec4, Vec4Swizzles};

use crate::normalize::{Arg, ArgSource, Combiner, Stage};
use crate::types::TextureOp;

/// Clamps to 0 to 1. NaN becomes 0.
#[inline]
pub(super) fn saturate(value: Vec4) -> Vec4 {
    Vec4::select(value.cmpgt(Vec4::ZERO), value, Vec4::ZERO).min(Vec4::ONE)
}

#[inline]
pub(super) fn saturate1(value: f32) -> f32 {
    if value > 0.0 { value.min(1.0) } else { 0.0 }
}

/// One value for each pixel of a quad.
pub(super) type Lanes = [Vec4; 4];

#[inline(always)]
pub(super) fn each_lane<T>(mut value: impl FnMut(usize) -> T) -> [T; 4] {
    [value(0), value(1), value(2), value(3)]
}

/// Everything that an argument can read.
#[derive(Default)]
pub(super) struct Registers {
    pub diffuse: Lanes,
    pub specular: Lanes,
    pub current: Lanes,
    pub temp: Lanes,
    pub texel: Lanes,
    pub factor: Vec4,
    pub constant: Vec4,
}

impl Registers {
    #[inline(always)]
    fn arg(&self, arg: Arg) -> Lanes {
        let source = match arg.source {
            ArgSource::Diffuse => self.diffuse,
            ArgSource::Current => self.current,
            ArgSource::Texture => self.texel,
            ArgSource::Factor => [self.factor; 4],
            ArgSource::Specular => self.specular,
            ArgSource::Temp => self.temp,
            ArgSource::Constant => [self.constant; 4],
            ArgSource::Premodulated => {
                each_lane(|lane| premodulated(self.current[lane], self.texel[lane]))
            }
            ArgSource::Unbound => [Vec4::W; 4],
            ArgSource::Zero => [Vec4::ZERO; 4],
        };
        let value = if arg.alpha_replicate {
            each_lane(|lane| alpha_replicate(source[lane]))
        } else {
            source
        };
        if arg.complement { each_lane(|lane| complement(value[lane])) } else { value }
    }

    fn combine(&self, Combiner { op, args }: Combiner) -> Lanes {
        if op == TextureOp::SelectArg1 {
            return self.arg(args[1]);
        }
        let (a0, a1, a2) = (self.arg(args[0]), self.arg(args[1]), self.arg(args[2]));
        each_lane(|lane| operate(op, a0[lane], a1[lane], a2[lane]))
    }

    /// Runs a stage, and gives what it wrote.
    #[inline]
    pub fn run(&mut self, stage: &Stage) -> Lanes {
        let (color, alpha) = (self.combine(stage.color), self.combine(stage.alpha));
        let result = each_lane(|lane| stage_result(color[lane], alpha[lane]));
        *(if stage.writes_temp { &mut self.temp } else { &mut self.current }) = result;
        result
    }
}

fn complement(arg: Vec4) -> Vec4 {
    1.0 - arg
}

fn alpha_replicate(arg: Vec4) -> Vec4 {
    arg.wwww()
}

fn premodulated(current: Vec4, texel: Vec4) -> Vec4 {
    current * texel
}

fn stage_result(color: Vec4, alpha: Vec4) -> Vec4 {
    saturate(color.with_w(alpha.w))
}

/// The twin of every `op_` function.
#[inline(always)]
fn operate(op: TextureOp, a0: Vec4, a1: Vec4, a2: Vec4) -> Vec4 {
    use TextureOp::*;
    match op {
        // Normalising has turned the other five into the first.
        SelectArg1 | Disable | SelectArg2 | Premodulate | BumpEnvMap | BumpEnvMapLuminance => a1,
        Modulate => a1 * a2,
        Modulate2x => 2.0 * a1 * a2,
        Modulate4x => 4.0 * a1 * a2,
        Add => a1 + a2,
        AddSigned => a1 + a2 - 0.5,
        AddSigned2x => 2.0 * (a1 + a2 - 0.5),
        Subtract => a1 - a2,
        AddSmooth => a1 + a2 - a1 * a2,
        BlendDiffuseAlpha | BlendTextureAlpha | BlendFactorAlpha | BlendCurrentAlpha => {
            a2.lerp(a1, a0.w)
        }
        BlendTextureAlphaPm => a1 + a2 * (1.0 - a0.w),
        ModulateAlphaAddColor => a1 + a1.w * a2,
        ModulateColorAddAlpha => a1 * a2 + a1.w,
        ModulateInvAlphaAddColor => a1 + (1.0 - a1.w) * a2,
        ModulateInvColorAddAlpha => (1.0 - a1) * a2 + a1.w,
        DotProduct3 => Vec4::splat(4.0 * (a1.xyz() - 0.5).dot(a2.xyz() - 0.5)),
        MultiplyAdd => a0 + a1 * a2,
        Lerp => a1 * a0 + a2 * (1.0 - a0),
    }
}

pub(super) fn add_specular(color: Vec4, specular: Vec4) -> Vec4 {
    saturate(color + specular).with_w(color.w)
}
