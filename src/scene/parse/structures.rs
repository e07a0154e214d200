//! Calls that take one of the SDK's structures as a block.

use super::Parser;
use crate::dialect::Dialect;
use crate::resource::Palette;
use crate::scene::call::Call;
use crate::scene::cursor::{Parsed, fault};
use crate::sdk::mobile::{D3DMFMT_D3DMVALUE_FIXED, D3DMFMT_D3DMVALUE_FLOAT, from_fixed};
use crate::types::{Color, Light, LightType, Material};

impl Parser<'_> {
    /// A block of floats. In Mobile a format may follow, and make the first `values` of them 16.16.
    fn floats(&mut self, what: &str, length: usize, values: usize) -> Parsed<Vec<f32>> {
        let data = self.reader.structure(what, length)?;
        let at = self.reader.cursor.at;
        let format = if self.reader.dialect == Dialect::Mobile {
            self.reader.optional_integer("the format of the values")?
        } else {
            None
        };
        let fixed = match format {
            None | Some(D3DMFMT_D3DMVALUE_FLOAT) => 0,
            Some(D3DMFMT_D3DMVALUE_FIXED) => values,
            Some(_) => {
                return fault(
                    at,
                    "the format must be D3DMFMT_D3DMVALUE_FLOAT or D3DMFMT_D3DMVALUE_FIXED",
                );
            }
        };
        Ok((0..)
            .zip(data)
            .map(
                |(index, datum)| {
                    if index < fixed { from_fixed(datum.to_fixed()) } else { datum.to_float() }
                },
            )
            .collect())
    }

    pub(super) fn transform(&mut self, call: fn(u32, [f32; 16]) -> Call) -> Parsed<Call> {
        let transform = self.reader.integer("the transform")?;
        Ok(call(transform, take(&mut &self.floats("the matrix", 16, 16)?[..])))
    }

    pub(super) fn set_clip_plane(&mut self) -> Parsed<Call> {
        let index = self.reader.integer("the plane's number")?;
        Ok(Call::SetClipPlane(index, take::<4>(&mut &self.floats("the plane", 4, 4)?[..]).into()))
    }

    /// Mobile's has no emissive colour.
    pub(super) fn set_material(&mut self) -> Parsed<Call> {
        let is_mobile = self.reader.dialect == Dialect::Mobile;
        let numbers = self.floats("the material", if is_mobile { 13 } else { 17 }, 12)?;
        let rest = &mut &numbers[..];
        let (diffuse, ambient, specular) = (take(rest), take(rest), take(rest));
        let emissive = if is_mobile { [0.0; 4] } else { take(rest) };
        Ok(Call::SetMaterial(Material { diffuse, ambient, specular, emissive, power: rest[0] }))
    }

    /// Mobile's has no falloff and no angles.
    pub(super) fn set_light(&mut self) -> Parsed<Call> {
        let is_mobile = self.reader.dialect == Dialect::Mobile;
        let [index, kind] = self.reader.integers(["the light's number", "the light's type"])?;
        let numbers = self.floats("the light", if is_mobile { 22 } else { 25 }, 18)?;
        let rest = &mut &numbers[..];
        let (diffuse, specular, ambient, position, direction, [range]) =
            (take(rest), take(rest), take(rest), take(rest), take(rest), take(rest));
        let [falloff] = if is_mobile { [0.0] } else { take(rest) };
        let (attenuation, [theta, phi]) = (take(rest), take(rest));
        let kind = LightType::from_number(kind).unwrap_or(LightType::None);
        let light = Light {
            kind,
            diffuse,
            specular,
            ambient,
            position,
            direction,
            range,
            falloff,
            attenuation,
            theta,
            phi,
        };
        Ok(Call::SetLight(index, Box::new(light)))
    }

    /// Entries that are left out are opaque black.
    pub(super) fn set_palette_entries(&mut self) -> Parsed<Call> {
        let (number, at) = (self.reader.integer("the palette's number")?, self.reader.cursor.at);
        let entries = self.reader.integer_groups::<1>("the palette")?;
        if entries.len() > 256 {
            return fault(
                at,
                format!("the palette has {} colours, but the limit is 256", entries.len()),
            );
        }
        let colors = std::array::from_fn(|index| {
            entries.get(index).map_or(Color::BLACK, |&[color]| Color(color))
        });
        Ok(Call::SetPaletteEntries(number, Palette::new(colors)))
    }
}

/// The next `N` numbers, and zeros for those that there are not.
fn take<const N: usize>(numbers: &mut &[f32]) -> [f32; N] {
    std::array::from_fn(|_| numbers.split_off_first().copied().unwrap_or(0.0))
}
