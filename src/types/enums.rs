//! The values of render and sampler states.

use super::state_value;
use crate::sdk::d3d9::*;

sdk_enum! {
    /// A depth, stencil or alpha test, with the incoming value on the left. Unknown numbers pass.
    #[doc(alias = "D3DCMPFUNC")]
    pub enum Compare else Always {
        Never = D3DCMP_NEVER,
        Less = D3DCMP_LESS,
        Equal = D3DCMP_EQUAL,
        LessEqual = D3DCMP_LESSEQUAL,
        Greater = D3DCMP_GREATER,
        NotEqual = D3DCMP_NOTEQUAL,
        GreaterEqual = D3DCMP_GREATEREQUAL,
        Always = D3DCMP_ALWAYS,
    }
}

sdk_enum! {
    /// The winding, as seen on screen, that is removed. Unknown numbers remove nothing.
    #[doc(alias = "D3DCULL")]
    pub enum Cull else None {
        None = D3DCULL_NONE,
        Clockwise = D3DCULL_CW,
        CounterClockwise = D3DCULL_CCW,
    }
}

sdk_enum! {
    /// Which part of a triangle is drawn. Unknown numbers are solid.
    #[doc(alias = "D3DFILLMODE")]
    pub enum FillMode else Solid {
        Point = D3DFILL_POINT,
        Wireframe = D3DFILL_WIREFRAME,
        Solid = D3DFILL_SOLID,
    }
}

sdk_enum! {
    /// How colours vary over a primitive. `D3DSHADE_PHONG` and unknown numbers are Gouraud.
    #[doc(alias = "D3DSHADEMODE")]
    pub enum ShadeMode else Gouraud {
        Flat = D3DSHADE_FLAT,
        Gouraud = D3DSHADE_GOURAUD,
    }
}

sdk_enum! {
    /// A blend factor. Unknown numbers are one.
    #[doc(alias = "D3DBLEND")]
    pub enum Blend else One {
        Zero = D3DBLEND_ZERO,
        One = D3DBLEND_ONE,
        SrcColor = D3DBLEND_SRCCOLOR,
        InvSrcColor = D3DBLEND_INVSRCCOLOR,
        SrcAlpha = D3DBLEND_SRCALPHA,
        InvSrcAlpha = D3DBLEND_INVSRCALPHA,
        DestAlpha = D3DBLEND_DESTALPHA,
        InvDestAlpha = D3DBLEND_INVDESTALPHA,
        DestColor = D3DBLEND_DESTCOLOR,
        InvDestColor = D3DBLEND_INVDESTCOLOR,
        SrcAlphaSat = D3DBLEND_SRCALPHASAT,
        BothSrcAlpha = D3DBLEND_BOTHSRCALPHA,
        BothInvSrcAlpha = D3DBLEND_BOTHINVSRCALPHA,
        BlendFactor = D3DBLEND_BLENDFACTOR,
        InvBlendFactor = D3DBLEND_INVBLENDFACTOR,
    }
}

sdk_enum! {
    /// How the two blend terms combine. Unknown numbers add.
    #[doc(alias = "D3DBLENDOP")]
    pub enum BlendOp else Add {
        Add = D3DBLENDOP_ADD,
        Subtract = D3DBLENDOP_SUBTRACT,
        RevSubtract = D3DBLENDOP_REVSUBTRACT,
        Min = D3DBLENDOP_MIN,
        Max = D3DBLENDOP_MAX,
    }
}

sdk_enum! {
    /// What happens to a stencil value. Unknown numbers keep it.
    #[doc(alias = "D3DSTENCILOP")]
    pub enum StencilOp else Keep {
        Keep = D3DSTENCILOP_KEEP,
        Zero = D3DSTENCILOP_ZERO,
        Replace = D3DSTENCILOP_REPLACE,
        IncrSat = D3DSTENCILOP_INCRSAT,
        DecrSat = D3DSTENCILOP_DECRSAT,
        Invert = D3DSTENCILOP_INVERT,
        Incr = D3DSTENCILOP_INCR,
        Decr = D3DSTENCILOP_DECR,
    }
}

sdk_enum! {
    /// How fog thickens with distance. Unknown numbers are none.
    #[doc(alias = "D3DFOGMODE")]
    pub enum FogMode else None {
        None = D3DFOG_NONE,
        Exp = D3DFOG_EXP,
        Exp2 = D3DFOG_EXP2,
        Linear = D3DFOG_LINEAR,
    }
}

sdk_enum! {
    /// Where lighting takes a material colour from. Unknown numbers are the material.
    #[doc(alias = "D3DMATERIALCOLORSOURCE")]
    pub enum MaterialSource else Material {
        Material = D3DMCS_MATERIAL,
        /// The vertex's diffuse colour.
        Color1 = D3DMCS_COLOR1,
        /// The vertex's specular colour.
        Color2 = D3DMCS_COLOR2,
    }
}

sdk_enum! {
    /// How a vertex mixes world matrices, or two positions. Unknown numbers disable it.
    #[doc(alias = "D3DVERTEXBLENDFLAGS")]
    pub enum VertexBlend else Disable {
        Disable = D3DVBF_DISABLE,
        Weights1 = D3DVBF_1WEIGHTS,
        Weights2 = D3DVBF_2WEIGHTS,
        Weights3 = D3DVBF_3WEIGHTS,
        Tweening = D3DVBF_TWEENING,
        Weights0 = D3DVBF_0WEIGHTS,
    }
}

sdk_enum! {
    /// What a coordinate outside 0 to 1 reads. Unknown numbers wrap.
    #[doc(alias = "D3DTEXTUREADDRESS")]
    pub enum AddressMode else Wrap {
        Wrap = D3DTADDRESS_WRAP,
        Mirror = D3DTADDRESS_MIRROR,
        Clamp = D3DTADDRESS_CLAMP,
        Border = D3DTADDRESS_BORDER,
        MirrorOnce = D3DTADDRESS_MIRRORONCE,
    }
}

sdk_enum! {
    /// A texture filter. Higher numbers are linear.
    #[doc(alias = "D3DTEXTUREFILTERTYPE")]
    pub enum Filter else Linear {
        /// No mip mapping; as a minification or magnification filter, point.
        None = D3DTEXF_NONE,
        Point = D3DTEXF_POINT,
        Linear = D3DTEXF_LINEAR,
        Anisotropic = D3DTEXF_ANISOTROPIC,
    }
}

bitflags::bitflags! {
    /// The channels that draws may write.
    #[doc(alias = "D3DCOLORWRITEENABLE")]
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct ColorWrite: u8 {
        /// Red.
        const RED = D3DCOLORWRITEENABLE_RED as u8;
        /// Green.
        const GREEN = D3DCOLORWRITEENABLE_GREEN as u8;
        /// Blue.
        const BLUE = D3DCOLORWRITEENABLE_BLUE as u8;
        /// Alpha.
        const ALPHA = D3DCOLORWRITEENABLE_ALPHA as u8;
    }

    /// The components that take the short way round the unit circle when interpolated.
    #[doc(alias = "D3DWRAPCOORD")]
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct WrapFlags: u8 {
        /// The first component.
        const U = D3DWRAPCOORD_0 as u8;
        /// The second component.
        const V = D3DWRAPCOORD_1 as u8;
        /// The third component.
        const W = D3DWRAPCOORD_2 as u8;
        /// The fourth component.
        const Q = D3DWRAPCOORD_3 as u8;
    }

    /// The buffers that a clear fills.
    #[doc(alias = "D3DCLEAR")]
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct ClearFlags: u32 {
        /// Colour.
        const TARGET = D3DCLEAR_TARGET;
        /// Depth.
        const ZBUFFER = D3DCLEAR_ZBUFFER;
        /// Stencil.
        const STENCIL = D3DCLEAR_STENCIL;
    }

    /// Rules on which drivers or dialects differ. Without a flag, Direct3D 9's documented one holds.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Quirks: u32 {
        /// `D3DTTFF_COUNT1` applies no matrix and passes every element, as on current drivers.
        const COUNT1_IS_DISABLE = 1;
        /// An axis with cylindrical wrapping repeats, whatever its address mode, as on Mobile.
        const WRAP_FORCES_REPEAT = 2;
        /// Lit with `D3DRS_SPECULARENABLE` off, the specular colour is 0, as on Mobile.
        const LIGHTING_CLEARS_SPECULAR = 4;
        /// Table fog goes by w whatever the projection is, for games that never set one.
        const TABLE_FOG_BY_W = 8;
        /// The z of a pre-transformed vertex is held within 0 to 1, and so is never clipped.
        const CLAMP_PRETRANSFORMED_Z = 16;
    }
}

state_value!(ColorWrite, |raw| Self::from_bits_truncate(raw as u8), |value| value.bits().into());
state_value!(WrapFlags, |raw| Self::from_bits_truncate(raw as u8), |value| value.bits().into());
