//! How the value of a state is written with the SDK's names.

use crate::sdk::{d3d9, name_of};
use crate::types::*;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Spelling {
    Number,
    Bool,
    Float,
    Hex,
    /// Names with this Direct3D 9 prefix, one for the bits under each mask.
    Names(&'static str, &'static [u32]),
}

pub(super) trait Spelled {
    const SPELLING: Spelling;
}

macro_rules! spellings {
    ($($value:ty = $spelling:expr;)*) => {
        $(impl Spelled for $value {
            const SPELLING: Spelling = $spelling;
        })*
    };
}

const fn enumeration(prefix: &'static str) -> Spelling {
    Spelling::Names(prefix, &[u32::MAX])
}

spellings! {
    u32 = Spelling::Number;
    bool = Spelling::Bool;
    f32 = Spelling::Float;
    Color = Spelling::Hex;
    Compare = enumeration("D3DCMP_");
    Cull = enumeration("D3DCULL_");
    FillMode = enumeration("D3DFILL_");
    ShadeMode = enumeration("D3DSHADE_");
    Blend = enumeration("D3DBLEND_");
    BlendOp = enumeration("D3DBLENDOP_");
    StencilOp = enumeration("D3DSTENCILOP_");
    FogMode = enumeration("D3DFOG_");
    MaterialSource = enumeration("D3DMCS_");
    VertexBlend = enumeration("D3DVBF_");
    AddressMode = enumeration("D3DTADDRESS_");
    Filter = enumeration("D3DTEXF_");
    TextureOp = enumeration("D3DTOP_");
    TextureArg = Spelling::Names("D3DTA_", &[d3d9::D3DTA_SELECTMASK, d3d9::D3DTA_COMPLEMENT, d3d9::D3DTA_ALPHAREPLICATE]);
    TextureTransformFlags = Spelling::Names("D3DTTFF_", &[!d3d9::D3DTTFF_PROJECTED, d3d9::D3DTTFF_PROJECTED]);
    TexCoordIndex = Spelling::Names("D3DTSS_TCI_", &[0xffff_0000]);
    ColorWrite = Spelling::Names("D3DCOLORWRITEENABLE_", &[1, 2, 4, 8]);
    WrapFlags = Spelling::Names("D3DWRAPCOORD_", &[1, 2, 4, 8]);
}

macro_rules! display_by_spelling {
    ($($value:ty),*) => {
        $(/// Prints the SDK's names.
        impl std::fmt::Display for $value {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(&Self::SPELLING.spell(sealed::Raw::to_raw(*self)))
            }
        })*
    };
}

display_by_spelling!(TextureArg, TextureTransformFlags, TexCoordIndex);

impl Spelling {
    /// A value as a Direct3D 9 scene file has it.
    pub fn spell(self, value: u32) -> String {
        match (self, value) {
            (Self::Bool, 0) => "FALSE".into(),
            (Self::Bool, 1) => "TRUE".into(),
            (Self::Float, _) if f32::from_bits(value).is_finite() => {
                format!("{:?}", f32::from_bits(value))
            }
            (Self::Number | Self::Bool, ..0x1_0000) => value.to_string(),
            (Self::Names(prefix, masks), _) => {
                let (mut words, mut unnamed) = (Vec::new(), value);
                for (position, mask) in masks.iter().enumerate() {
                    if let Some(name) = name_of(d3d9::NAMES, prefix, value & mask)
                        .filter(|_| position == 0 || value & mask != 0)
                    {
                        words.push(name);
                        unnamed &= !mask;
                    }
                }
                if unnamed != 0 || words.is_empty() {
                    words.push(Self::Number.spell(unnamed));
                }
                words.join("|")
            }
            _ => format!("{value:#010x}"),
        }
    }
}
