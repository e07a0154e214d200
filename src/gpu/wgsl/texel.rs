//! Writes how each stage gets its texel.

use super::constants::Constant as C;
use super::text::emit;
use super::writer::{Flag, Writer};
use super::{FragmentShader, binding};
use crate::normalize::{Bump, Sampling, TextureKey};
use crate::resource::TextureKind;

impl FragmentShader {
    /// How a stage samples.
    pub fn sampling(&self, stage: usize) -> Sampling {
        let known = self.key.and_then(|key| key.textures[stage]);
        known.map_or(self.interface.sampling, |texture| texture.sampling)
    }

    fn texture_flag(&self, constant: C, stage: usize, known: fn(TextureKey) -> bool) -> Flag {
        Flag::new(self.key.map(|key| key.textures[stage].is_some_and(known)), constant.at(stage))
    }

    fn bump_flag(&self, constant: C, stage: usize, known: fn(Bump) -> bool) -> Flag {
        let known = self.key.map(|key| known(key.cascade.stages[stage].bump));
        Flag::new(known, constant.at(stage)).only_if(stage > 0 && self.interface.has_rarities)
    }

    pub(super) fn declare_textures(&self, w: &mut Writer) {
        for (stage, kind) in self.interface.textures.iter().enumerate() {
            let dimension = match kind {
                Some(TextureKind::D2) => "2d",
                Some(TextureKind::Cube) => "cube",
                Some(TextureKind::Volume) => "3d",
                None => continue,
            };
            let slot = binding::texture(stage);
            emit!(w, "@group(1) @binding({slot}) var texture{stage}: texture_{dimension}<f32>;");
            emit!(w, "@group(1) @binding({}) var sampler{stage}: sampler;", slot + 1);
            w.gap();
        }
    }

    pub(super) fn write_texel(&self, w: &mut Writer, stage: usize) {
        let Some(kind) = self.interface.textures[stage] else { return };
        let (place, texel) = (format!("place{stage}"), format!("texel{stage}"));
        let bump_texel = match stage.checked_sub(1) {
            Some(before) if self.interface.textures[before].is_some() => format!("texel{before}"),
            _ => "vec4f(0.0)".into(),
        };
        let has_rarities = self.interface.has_rarities;
        emit!(w, "var {texel}: vec4f;");
        w.when(self.texture_flag(C::Samples, stage, |_| true), |w| {
            let varying = format!("coordinates{stage}");
            let is_affine = self.flag(C::IsAffine, |key| key.affine).only_if(has_rarities);
            let unprojected = w.either(
                is_affine,
                &format!("from_affine({varying}, depth)"),
                &format!("{varying}.xyz"),
            );
            let is_projected = self.texture_flag(C::IsProjected, stage, |it| it.projected);
            let projected = format!("project({varying})");
            emit!(w, "var {place} = {};", w.either(is_projected, &projected, &unprojected));
            w.when(self.bump_flag(C::IsBumped, stage, |bump| bump != Bump::None), |w| {
                let matrix = w.read(C::BumpMatrix.at(stage));
                emit!(w, "{place} = bump_offset({place}, {bump_texel}, {matrix});");
            });

            emit!(w, "{texel} = {};", self.sample(w, stage, kind, &place));
            let decodes = self.texture_flag(C::DecodesSrgb, stage, |it| it.decodes_srgb);
            w.when(decodes.only_if(has_rarities), |w| emit!(w, "{texel} = srgb_decode({texel});"));
            w.when(self.bump_flag(C::IsDimmed, stage, |it| it == Bump::OffsetAndLuminance), |w| {
                let terms = w.read(C::BumpLuminance.at(stage));
                emit!(w, "{texel} = bump_luminance({texel}, {bump_texel}, {terms});");
            });
        });
    }

    fn sample(&self, w: &mut Writer, stage: usize, kind: TextureKind, place: &str) -> String {
        let bound = format!("texture{stage}, sampler{stage}");
        let (suffix, place, swizzle) = match kind {
            TextureKind::D2 => ("2d", place.to_owned(), ".xy"),
            TextureKind::Cube => ("cube", format!("cube_direction({place})"), ""),
            TextureKind::Volume => ("volume", place.to_owned(), ""),
        };
        match self.sampling(stage) {
            Sampling::Hardware => format!("textureSample({bound}, {place}{swizzle})"),
            Sampling::HardwareBiased => {
                let bias = w.read(C::LodBias.at(stage));
                format!("textureSampleBias({bound}, {place}{swizzle}, {bias})")
            }
            Sampling::OneTap => {
                let sampling = w.read(C::Sampling.at(stage));
                let filter = format!("{sampling}.levels.x, {sampling}.mag_is_linear != 0u");
                format!("tap_{suffix}({bound}, {sampling}, {place}, {filter})")
            }
            Sampling::Emulated => {
                let sampling = w.read(C::Sampling.at(stage));
                format!("sample_{suffix}({bound}, {sampling}, {place}, in.position.xy)")
            }
            Sampling::Keyed => {
                let (sampling, key) =
                    (w.read(C::Sampling.at(stage)), w.read(C::ColorKey.at(stage)));
                let arguments = format!("{bound}, {sampling}, {key}, {place}, in.position.xy");
                emit!(w, "let keyed{stage} = sample_keyed_{suffix}({arguments});");
                if self.interface.discards {
                    emit!(w, "is_discarded |= keyed{stage}.is_discarded;");
                }
                format!("keyed{stage}.texel")
            }
        }
    }
}
