//! Direct3D Mobile's calls with `D3DMFMT_D3DMVALUE_FIXED`.

use super::{Dialect, RawDevice};
use crate::base::error::{Result, call};
use crate::sdk::mobile::{FixedLight, FixedMaterial, from_fixed, to_fixed};
use crate::types::{Light, LightType, Material};

/// # Fixed point
///
/// Only Direct3D Mobile has the setters. Values are kept as floats, which hold 24 of their bits.
impl RawDevice {
    fn require_fixed(&self, call_name: &'static str) -> Result<()> {
        call(call_name, || self.dialect.require(&[Dialect::Mobile], "fixed-point values"))
    }

    /// Sets a matrix from rows of 16.16 numbers.
    pub fn set_transform_fixed(&mut self, transform: u32, rows: &[[i32; 4]; 4]) -> Result<()> {
        self.require_fixed("SetTransform")?;
        self.set_transform(transform, rows.map(|row| row.map(from_fixed)))
    }

    /// A matrix, as rows of 16.16 numbers.
    pub fn transform_fixed(&self, transform: u32) -> Result<[[i32; 4]; 4]> {
        Ok(self.transform(transform)?.map(|row| row.map(to_fixed)))
    }

    /// Sets the material.
    pub fn set_material_fixed(&mut self, material: &FixedMaterial) -> Result<()> {
        self.require_fixed("SetMaterial")?;
        let [diffuse, ambient, specular] = [material.diffuse, material.ambient, material.specular]
            .map(|color| color.map(from_fixed));
        self.set_material(&Material {
            diffuse,
            ambient,
            specular,
            emissive: [0.0; 4],
            power: material.power,
        })
    }

    /// The material.
    pub fn material_fixed(&self) -> FixedMaterial {
        let material = self.context.material();
        let [diffuse, ambient, specular] = [material.diffuse, material.ambient, material.specular]
            .map(|color| color.map(to_fixed));
        FixedMaterial { diffuse, ambient, specular, power: material.power }
    }

    /// Describes a light.
    pub fn set_light_fixed(&mut self, index: u32, light: &FixedLight) -> Result<()> {
        self.require_fixed("SetLight")?;
        let [diffuse, specular, ambient] =
            [light.diffuse, light.specular, light.ambient].map(|color| color.map(from_fixed));
        let [position, direction] =
            [light.position, light.direction].map(|vector| vector.map(from_fixed));
        let kind = LightType::from_number(light.kind).unwrap_or(LightType::None);
        let (range, attenuation) = (light.range, light.attenuation);
        self.set_light(
            index,
            &Light {
                kind,
                diffuse,
                specular,
                ambient,
                position,
                direction,
                range,
                attenuation,
                ..Light::default()
            },
        )
    }

    /// The light at an index, if it was ever set or enabled.
    pub fn light_fixed(&self, index: u32) -> Option<FixedLight> {
        let Light {
            kind, diffuse, specular, ambient, position, direction, range, attenuation, ..
        } = self.context.light(index)?;
        let [diffuse, specular, ambient] =
            [diffuse, specular, ambient].map(|color| color.map(to_fixed));
        let [position, direction] = [position, direction].map(|vector| vector.map(to_fixed));
        Some(FixedLight {
            kind: kind.number(),
            diffuse,
            specular,
            ambient,
            position,
            direction,
            range,
            attenuation,
        })
    }
}
