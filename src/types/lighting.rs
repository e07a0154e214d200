//! Lights and materials.

use crate::sdk::{d3d9::*, extended::FIXFN_LIGHT_NONE};

sdk_enum! {
    /// The shape of a light.
    #[doc(alias = "D3DLIGHTTYPE")]
    pub enum LightType {
        /// Stands for every number that the SDK does not name, and gives no light.
        None = FIXFN_LIGHT_NONE,
        Point = D3DLIGHT_POINT,
        Spot = D3DLIGHT_SPOT,
        Directional = D3DLIGHT_DIRECTIONAL,
    }
}

/// A light in world space. Colours are red, green, blue and alpha.
///
/// The default is the light that Direct3D makes when an index that was never set is enabled:
/// white, directional, along +z, and otherwise zero.
#[doc(alias = "D3DLIGHT9")]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Light {
    /// Its shape.
    pub kind: LightType,
    /// The colour that it gives to surfaces that face it.
    pub diffuse: [f32; 4],
    /// The colour of its highlights.
    pub specular: [f32; 4],
    /// The colour that it gives to everything in its reach.
    pub ambient: [f32; 4],
    /// Where a point or spot light is.
    pub position: [f32; 3],
    /// Where a directional or spot light shines; of any length.
    pub direction: [f32; 3],
    /// How far a point or spot light reaches.
    pub range: f32,
    /// The exponent of a spot's fade from its inner to its outer cone.
    pub falloff: f32,
    /// The constant, linear and quadratic terms of the divisor by distance.
    pub attenuation: [f32; 3],
    /// The full angle of a spot's inner cone, in radians.
    pub theta: f32,
    /// The full angle of a spot's outer cone, in radians.
    pub phi: f32,
}

impl Default for Light {
    fn default() -> Self {
        Self {
            kind: LightType::Directional,
            diffuse: [1.0, 1.0, 1.0, 0.0],
            specular: [0.0; 4],
            ambient: [0.0; 4],
            position: [0.0; 3],
            direction: [0.0, 0.0, 1.0],
            range: 0.0,
            falloff: 0.0,
            attenuation: [0.0; 3],
            theta: 0.0,
            phi: 0.0,
        }
    }
}

impl Light {
    /// A white light that shines everywhere along a direction.
    pub fn directional(direction: impl Into<[f32; 3]>) -> Self {
        Self { direction: direction.into(), ..Self::default() }
    }

    /// A white light at a place, which does not fade within its range.
    pub fn point(position: impl Into<[f32; 3]>, range: f32) -> Self {
        let (kind, position) = (LightType::Point, position.into());
        Self { kind, position, range, attenuation: [1.0, 0.0, 0.0], ..Self::default() }
    }
}

/// How a surface answers light. Colours are red, green, blue and alpha; the default is all zero.
#[doc(alias = "D3DMATERIAL9")]
#[derive(Clone, Copy, Debug, Default, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Material {
    /// Multiplies diffuse light. Its alpha is the lit vertex's alpha.
    pub diffuse: [f32; 4],
    /// Multiplies ambient light.
    pub ambient: [f32; 4],
    /// Multiplies highlights.
    pub specular: [f32; 4],
    /// Is added whatever the light.
    pub emissive: [f32; 4],
    /// The sharpness of highlights.
    pub power: f32,
}
