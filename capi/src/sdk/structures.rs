//! Structures that programs pass, with the SDK's layout. Any bytes make a valid one.
//!
//! Those of plain words that need no names travel as arrays: a `RECT` is `[i32; 4]`.

use bytemuck::{Pod, Zeroable};

/// A `GUID`, as its bytes lie in memory.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
pub struct Guid(u32, u16, u16, [u8; 8]);

impl Guid {
    /// From its digits in the order in which they are written.
    pub const fn new(digits: u128) -> Self {
        let tail = (digits as u64).to_be_bytes();
        Self((digits >> 96) as u32, (digits >> 80) as u16, (digits >> 64) as u16, tail)
    }
}

/// `D3DDISPLAYMODE`.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DisplayMode {
    pub size: [u32; 2],
    pub refresh_rate: u32,
    pub format: u32,
}

/// `D3DVERTEXELEMENT9`.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
pub struct Element {
    pub stream: u16,
    pub offset: u16,
    pub kind: u8,
    pub method: u8,
    pub usage: u8,
    pub usage_index: u8,
}

impl Element {
    /// `D3DDECL_END`.
    pub const END: Self =
        Self { stream: 0xff, offset: 0, kind: 17, method: 0, usage: 0, usage_index: 0 };
}

/// `D3DLIGHT9` and `D3DLIGHT8`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub struct Light {
    pub kind: u32,
    pub colors: [[f32; 4]; 3],
    pub position: [f32; 3],
    pub direction: [f32; 3],
    pub range: f32,
    pub falloff: f32,
    pub attenuation: [f32; 3],
    pub theta: f32,
    pub phi: f32,
}

impl From<Light> for fixfn::Light {
    fn from(light: Light) -> Self {
        let Light { position, direction, range, falloff, attenuation, theta, phi, .. } = light;
        let [diffuse, specular, ambient] = light.colors;
        Self {
            kind: fixfn::LightType::from_number(light.kind).unwrap_or(fixfn::LightType::None),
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
        }
    }
}

impl From<fixfn::Light> for Light {
    fn from(light: fixfn::Light) -> Self {
        let fixfn::Light { position, direction, range, falloff, attenuation, theta, phi, .. } =
            light;
        let (kind, colors) = (light.kind.number(), [light.diffuse, light.specular, light.ambient]);
        Self { kind, colors, position, direction, range, falloff, attenuation, theta, phi }
    }
}

/// `D3DVIEWPORT9` and `D3DVIEWPORT8`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub struct Viewport([u32; 4], [f32; 2]);

impl From<Viewport> for fixfn::Viewport {
    fn from(Viewport([x, y, width, height], [min_z, max_z]): Viewport) -> Self {
        Self { x, y, width, height, min_z, max_z }
    }
}

impl From<fixfn::Viewport> for Viewport {
    fn from(fixfn::Viewport { x, y, width, height, min_z, max_z }: fixfn::Viewport) -> Self {
        Self([x, y, width, height], [min_z, max_z])
    }
}

/// `D3DGAMMARAMP`.
pub type GammaRamp = [[u16; 256]; 3];
/// `RECT` and `D3DRECT`: left, top, right and bottom.
pub type Edges = [i32; 4];
/// `D3DBOX`: left, top, right, bottom, front and back.
pub type BoxEdges = [u32; 6];

pub fn rect([left, top, right, bottom]: Edges) -> fixfn::Rect {
    fixfn::Rect::new(left, top, right, bottom)
}
