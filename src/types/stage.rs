//! The values of texture stage states.

use super::state_value;
use crate::sdk::d3d9::*;

sdk_enum! {
    /// What a stage does with its arguments. Unknown numbers disable.
    #[doc(alias = "D3DTEXTUREOP")]
    pub enum TextureOp else Disable {
        Disable = D3DTOP_DISABLE,
        SelectArg1 = D3DTOP_SELECTARG1,
        SelectArg2 = D3DTOP_SELECTARG2,
        Modulate = D3DTOP_MODULATE,
        Modulate2x = D3DTOP_MODULATE2X,
        Modulate4x = D3DTOP_MODULATE4X,
        Add = D3DTOP_ADD,
        AddSigned = D3DTOP_ADDSIGNED,
        AddSigned2x = D3DTOP_ADDSIGNED2X,
        Subtract = D3DTOP_SUBTRACT,
        AddSmooth = D3DTOP_ADDSMOOTH,
        BlendDiffuseAlpha = D3DTOP_BLENDDIFFUSEALPHA,
        BlendTextureAlpha = D3DTOP_BLENDTEXTUREALPHA,
        BlendFactorAlpha = D3DTOP_BLENDFACTORALPHA,
        BlendTextureAlphaPm = D3DTOP_BLENDTEXTUREALPHAPM,
        BlendCurrentAlpha = D3DTOP_BLENDCURRENTALPHA,
        Premodulate = D3DTOP_PREMODULATE,
        ModulateAlphaAddColor = D3DTOP_MODULATEALPHA_ADDCOLOR,
        ModulateColorAddAlpha = D3DTOP_MODULATECOLOR_ADDALPHA,
        ModulateInvAlphaAddColor = D3DTOP_MODULATEINVALPHA_ADDCOLOR,
        ModulateInvColorAddAlpha = D3DTOP_MODULATEINVCOLOR_ADDALPHA,
        BumpEnvMap = D3DTOP_BUMPENVMAP,
        BumpEnvMapLuminance = D3DTOP_BUMPENVMAPLUMINANCE,
        DotProduct3 = D3DTOP_DOTPRODUCT3,
        MultiplyAdd = D3DTOP_MULTIPLYADD,
        Lerp = D3DTOP_LERP,
    }
}

/// An input of a stage's operation, or its destination. Unknown sources read `CURRENT`.
///
/// ```
/// # use fixfn::TextureArg;
/// let transparency = TextureArg::TEXTURE.alpha_replicate().complement();
/// assert_eq!(transparency.number(), 0x32);
/// ```
#[doc(alias = "D3DTA")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TextureArg(u32);

impl TextureArg {
    /// The interpolated diffuse colour.
    pub const DIFFUSE: Self = Self(D3DTA_DIFFUSE);
    /// The result of the stages before; at stage 0, the diffuse colour.
    pub const CURRENT: Self = Self(D3DTA_CURRENT);
    /// The stage's texel.
    pub const TEXTURE: Self = Self(D3DTA_TEXTURE);
    /// `D3DRS_TEXTUREFACTOR`.
    pub const TFACTOR: Self = Self(D3DTA_TFACTOR);
    /// The interpolated specular colour.
    pub const SPECULAR: Self = Self(D3DTA_SPECULAR);
    /// The spare register, which starts at 0.
    pub const TEMP: Self = Self(D3DTA_TEMP);
    /// The stage's `D3DTSS_CONSTANT`.
    pub const CONSTANT: Self = Self(D3DTA_CONSTANT);

    /// Reads one minus the value.
    #[doc(alias = "D3DTA_COMPLEMENT")]
    #[must_use]
    pub const fn complement(self) -> Self {
        Self(self.0 | D3DTA_COMPLEMENT)
    }

    /// Reads alpha in every channel.
    #[doc(alias = "D3DTA_ALPHAREPLICATE")]
    #[must_use]
    pub const fn alpha_replicate(self) -> Self {
        Self(self.0 | D3DTA_ALPHAREPLICATE)
    }

    /// The Direct3D 9 number.
    pub const fn number(self) -> u32 {
        self.0
    }

    /// The argument without its modifiers.
    pub(crate) const fn source(self) -> Self {
        Self(self.0 & D3DTA_SELECTMASK)
    }
}

state_value!(TextureArg, |raw| Self(raw), |value| value.0);

sdk_enum! {
    /// Where a stage's coordinates come from. Unknown modes pass a set through.
    #[doc(alias = "D3DTSS_TCI")]
    pub enum TexGen {
        PassThrough = D3DTSS_TCI_PASSTHRU,
        Normal = D3DTSS_TCI_CAMERASPACENORMAL,
        Position = D3DTSS_TCI_CAMERASPACEPOSITION,
        Reflection = D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR,
        SphereMap = D3DTSS_TCI_SPHEREMAP,
    }
}

/// The value of `D3DTSS_TEXCOORDINDEX`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TexCoordIndex {
    /// Whether and how coordinates are generated.
    pub mode: TexGen,
    /// The vertex's set to read. Under generation too, it selects the `D3DRS_WRAPn` that applies.
    pub index: u16,
}

impl TexCoordIndex {
    /// Reads a set of the vertex.
    pub const fn from_set(index: u16) -> Self {
        Self { mode: TexGen::PassThrough, index }
    }

    /// Generates coordinates, under `D3DRS_WRAP0`.
    pub const fn generated(mode: TexGen) -> Self {
        Self { mode, index: 0 }
    }
}

state_value!(
    TexCoordIndex,
    |raw| Self {
        mode: TexGen::from_number(raw & !0xffff).unwrap_or(TexGen::PassThrough),
        index: raw as u16
    },
    |value| value.mode.number() | u32::from(value.index)
);

/// How many components the texture matrix gives, and whether the last divides the others.
///
/// ```
/// # use fixfn::TextureTransformFlags;
/// let flags = TextureTransformFlags::COUNT3.projected();
/// assert_eq!(flags.number(), 259);
/// assert_eq!(flags.to_string(), "D3DTTFF_COUNT3|D3DTTFF_PROJECTED");
/// ```
#[doc(alias = "D3DTEXTURETRANSFORMFLAGS", alias = "D3DTTFF")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TextureTransformFlags(u32);

impl TextureTransformFlags {
    /// No matrix: the coordinates pass as they are.
    pub const DISABLE: Self = Self(D3DTTFF_DISABLE);
    /// One component. See also [`Quirks::COUNT1_IS_DISABLE`](crate::Quirks::COUNT1_IS_DISABLE).
    pub const COUNT1: Self = Self(D3DTTFF_COUNT1);
    /// Two components.
    pub const COUNT2: Self = Self(D3DTTFF_COUNT2);
    /// Three components.
    pub const COUNT3: Self = Self(D3DTTFF_COUNT3);
    /// Four components.
    pub const COUNT4: Self = Self(D3DTTFF_COUNT4);

    /// Divides by the last component, at each pixel.
    #[doc(alias = "D3DTTFF_PROJECTED")]
    #[must_use]
    pub const fn projected(self) -> Self {
        Self(self.0 | D3DTTFF_PROJECTED)
    }

    /// The Direct3D 9 number.
    pub const fn number(self) -> u32 {
        self.0
    }

    /// Whether the last component divides the others.
    pub const fn is_projected(self) -> bool {
        self.0 & D3DTTFF_PROJECTED != 0
    }

    /// Every bit but `PROJECTED`. Above 4, it acts as [`TextureTransformFlags::DISABLE`].
    pub const fn count(self) -> u32 {
        self.0 & !D3DTTFF_PROJECTED
    }
}

state_value!(TextureTransformFlags, |raw| Self(raw), |value| value.0);
