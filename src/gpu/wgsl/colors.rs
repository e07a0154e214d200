//! Writes a vertex's colours: its own, or lighting.

use super::VertexShader;
use super::constants::Constant as C;
use super::text::{emit, snake_case};
use super::writer::{Flag, Writer};
use crate::normalize::Lighting;
use crate::types::{Attribute, DeclType, LightType, MaterialSource};

/// In the order of [`Lighting::sources`].
const MATERIAL_COLORS: [C; 4] =
    [C::MaterialDiffuse, C::MaterialAmbient, C::MaterialSpecular, C::MaterialEmissive];

impl VertexShader {
    /// A vertex colour, clamped unless its type already is.
    fn color(&self, attribute: Attribute) -> Option<String> {
        let is_packed = self.interface.inputs[attribute.index()] == Some(DeclType::Color);
        let color = self.interface.vec4(attribute)?;
        Some(if is_packed { color } else { format!("saturate({color})") })
    }

    pub(super) fn write_colors(&self, w: &mut Writer) {
        let varyings = self.interface.link.set;
        let is_lit = self.flag(C::IsLit, |key| key.lighting.is_some());
        let is_lit = is_lit.only_if(!self.interface.pretransformed);
        if varyings.texture_factor {
            emit!(w, "out.factor = {};", w.read(C::TextureFactor));
        }
        if varyings.diffuse && is_lit != Flag::YES {
            let diffuse = self.color(Attribute::DIFFUSE);
            emit!(w, "out.diffuse = {};", diffuse.as_deref().unwrap_or("vec4f(1.0)"));
        }
        if let Some(specular) = self.color(Attribute::SPECULAR) {
            w.when(self.flag(C::PassesSpecular, |key| key.passes_specular), |w| {
                emit!(w, "out.specular = {specular};")
            });
        }
        w.when(is_lit, |w| self.write_lighting(w, self.key.and_then(|key| key.lighting)));
    }

    fn write_lighting(&self, w: &mut Writer, known: Option<Lighting>) {
        let has_specular = Flag::new(known.map(|lighting| lighting.specular), C::LightsSpecular);
        let add = |w: &mut Writer, light: &str, incidence: &str| {
            emit!(w, "sum = add_light(sum, {light}, {incidence}, camera.normal);");
            w.when(has_specular, |w| {
                let power = w.read(C::MaterialPower);
                emit!(
                    w,
                    "sum = add_highlight(sum, {light}, {incidence}, camera.normal, eye, {power});"
                );
            });
        };
        emit!(w, "var sum = LightSum({}, vec4f(0.0), vec4f(0.0));", w.read(C::Ambient));
        if let Some(lighting) = known {
            for (index, kind) in lighting.light_types().enumerate() {
                let light = w.read(C::Light.at(index));
                let position =
                    if kind == LightType::Directional { "" } else { ", camera.position.xyz" };
                emit!(w, "let incidence{index} = {}_light({light}{position});", snake_case(kind));
                add(w, &light, &format!("incidence{index}"));
            }
        } else {
            emit!(w, "for (var i = 0u; i < {}; i++) {{", w.read(C::LightCount));
            emit!(w, "let light = {}[i];", w.read(C::Lights));
            emit!(w, "let incidence = general_incidence(light, camera.position.xyz);");
            add(w, "light", "incidence");
            emit!(w, "}}");
        }

        let [diffuse, specular] = [Attribute::DIFFUSE, Attribute::SPECULAR]
            .map(|attribute| self.color(attribute).unwrap_or("vec4f(0.0)".into()));
        let material = |w: &mut Writer, which: usize| match known.map(|it| it.sources[which]) {
            Some(MaterialSource::Color1) => diffuse.clone(),
            Some(MaterialSource::Color2) => specular.clone(),
            Some(MaterialSource::Material) => w.read(MATERIAL_COLORS[which]),
            None => {
                let (sources, own) = (w.read(C::MaterialSources), w.read(MATERIAL_COLORS[which]));
                format!("general_material({sources}[{which}], {own}, {diffuse}, {specular})")
            }
        };
        if self.interface.link.set.diffuse {
            let [diffuse, ambient, emissive] = [0, 1, 3].map(|which| material(w, which));
            emit!(w, "out.diffuse = lit_diffuse(sum, {diffuse}, {ambient}, {emissive});");
        }
        w.when(has_specular, |w| emit!(w, "out.specular = lit_specular(sum, {});", material(w, 2)));
    }
}
