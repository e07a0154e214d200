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

/// Everything that an argument can read.
#[derive(Clone, Copy, Default)]
pub(super) struct Registers {
    pub diffuse: Vec4,
    pub specular: Vec4,
    pub factor: Vec4,
    pub current: Vec4,
    pub temp: Vec4,
    pub constant: Vec4,
    pub texel: Vec4,
}

impl Registers {
    #[inline]
    fn arg(&self, arg: Arg) -> Vec4 {
        let source = match arg.source {
            ArgSource::Diffuse => self.diffuse,
            ArgSource::Current => self.current,
            ArgSource::Texture => self.texel,
            ArgSource::Factor => self.factor,
            ArgSource::Specular => self.specular,
            ArgSource::Temp => self.temp,
            ArgSource::Constant => self.constant,
            ArgSource::Premodulated => self.current * self.texel,
            ArgSource::Unbound => Vec4::W,
            ArgSource::Zero => Vec4::ZERO,
        };
        let value = if arg.alpha_replicate { source.wwww() } else { source };
        if arg.complement { 1.0 - value } else { value }
    }

    #[inline]
    fn combine(&self, Combiner { op, args }: Combiner) -> Vec4 {
        use TextureOp::*;
        let (a0, a1, a2) = (self.arg(args[0]), self.arg(args[1]), self.arg(args[2]));
        match op {
            // Normalising has turned the other five into the first.
            SelectArg1 | Disable | SelectArg2 | Premodulate | BumpEnvMap | BumpEnvMapLuminance => {
                a1
            }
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

    /// Runs a stage, and gives what it wrote.
    #[inline]
    pub fn run(&mut self, stage: &Stage) -> Vec4 {
        let result = saturate(self.combine(stage.color).with_w(self.combine(stage.alpha).w));
        *(if stage.writes_temp { &mut self.temp } else { &mut self.current }) = result;
        result
    }
}

pub(super) fn add_specular(color: Vec4, specular: Vec4) -> Vec4 {
    saturate(color + specular).with_w(color.w)
}
