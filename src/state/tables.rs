//! The render, stage and sampler states: their numbers, types and defaults.

use std::marker::PhantomData;
use std::sync::LazyLock;

use super::spelling::{Spelled, Spelling};
use crate::base::limits::MAX_POINT_SIZE;
use crate::sdk::{d3d9::*, extended::*};
use crate::types::{sealed::Raw, *};

pub(crate) struct StateInfo {
    pub number: u32,
    pub default: u32,
    pub spelling: Spelling,
}

macro_rules! state_table {
    (
        $(#[$meta:meta])*
        $table:ident, $list:ident {
            $($name:ident: $value:ident = $number:ident, $default:expr, $doc:literal;)*
        }
        stored_only { $($stored_number:ident: $stored_value:ident = $stored_default:expr),* $(,)? }
    ) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub struct $table<T>(u8, PhantomData<T>);

        impl<T> $table<T> {
            /// The state's Direct3D number.
            pub const fn number(self) -> u32 {
                self.0 as u32
            }

            pub(crate) const fn slot(self) -> u8 {
                self.0
            }
        }

        $(
            impl $table<$value> {
                #[doc = concat!($doc, "\n\n`", stringify!($number), "`; by default `", stringify!($default), "`.")]
                pub const $name: Self = Self($number as u8, PhantomData);
            }
        )*

        pub(crate) static $list: LazyLock<Vec<StateInfo>> = LazyLock::new(|| {
            vec![
                $(StateInfo { number: $number, default: $value::to_raw($default), spelling: $value::SPELLING },)*
                $(StateInfo {
                    number: $stored_number,
                    default: $stored_value::to_raw($stored_default),
                    spelling: $stored_value::SPELLING,
                },)*
            ]
        });
    };
}

state_table! {
    /// A render state that holds a `T`.
    ///
    /// States that never change the picture, such as `D3DRS_DITHERENABLE`, are only stored, and
    /// are reached through [`RawDevice`](crate::RawDevice).
    #[doc(alias = "D3DRENDERSTATETYPE", alias = "D3DRS")]
    RenderState, RENDER_STATES {
        Z_ENABLE: bool = D3DRS_ZENABLE, true, "Tests and writes depth. It starts off without a depth buffer.";
        Z_WRITE_ENABLE: bool = D3DRS_ZWRITEENABLE, true, "Writes depth.";
        Z_FUNC: Compare = D3DRS_ZFUNC, Compare::LessEqual, "The depth test.";
        DEPTH_BIAS: f32 = D3DRS_DEPTHBIAS, 0.0, "Is added to a triangle's depth; positive is farther.";
        SLOPE_SCALE_DEPTH_BIAS: f32 = D3DRS_SLOPESCALEDEPTHBIAS, 0.0, "Scales the depth slope into more bias.";

        FILL_MODE: FillMode = D3DRS_FILLMODE, FillMode::Solid, "Draws faces, edges or corners.";
        SHADE_MODE: ShadeMode = D3DRS_SHADEMODE, ShadeMode::Gouraud, "Interpolates colours, or not.";
        CULL_MODE: Cull = D3DRS_CULLMODE, Cull::CounterClockwise, "The winding that is removed.";
        LAST_PIXEL: bool = D3DRS_LASTPIXEL, true, "Draws the pixel in which a line ends.";
        CLIP_PLANE_ENABLE: u32 = D3DRS_CLIPPLANEENABLE, 0, "Bit i enables clip plane i.";
        SCISSOR_TEST_ENABLE: bool = D3DRS_SCISSORTESTENABLE, false, "Crops to the scissor rectangle.";

        ALPHA_TEST_ENABLE: bool = D3DRS_ALPHATESTENABLE, false, "Discards pixels by their alpha.";
        ALPHA_REF: u32 = D3DRS_ALPHAREF, 0, "What alpha is compared with, 0 to 255.";
        ALPHA_FUNC: Compare = D3DRS_ALPHAFUNC, Compare::Always, "The alpha test.";

        ALPHA_BLEND_ENABLE: bool = D3DRS_ALPHABLENDENABLE, false, "Blends with the target.";
        SRC_BLEND: Blend = D3DRS_SRCBLEND, Blend::One, "The factor of the new colour.";
        DEST_BLEND: Blend = D3DRS_DESTBLEND, Blend::Zero, "The factor of the target's colour.";
        BLEND_OP: BlendOp = D3DRS_BLENDOP, BlendOp::Add, "How the two terms combine.";
        SEPARATE_ALPHA_BLEND_ENABLE: bool = D3DRS_SEPARATEALPHABLENDENABLE, false, "Blends alpha by its own states.";
        SRC_BLEND_ALPHA: Blend = D3DRS_SRCBLENDALPHA, Blend::One, "The factor of the new alpha.";
        DEST_BLEND_ALPHA: Blend = D3DRS_DESTBLENDALPHA, Blend::Zero, "The factor of the target's alpha.";
        BLEND_OP_ALPHA: BlendOp = D3DRS_BLENDOPALPHA, BlendOp::Add, "How the two alpha terms combine.";
        BLEND_FACTOR: Color = D3DRS_BLENDFACTOR, Color::WHITE, "The constant blend factor.";
        COLOR_WRITE_ENABLE: ColorWrite = D3DRS_COLORWRITEENABLE, ColorWrite::all(), "The channels written.";
        SRGB_WRITE_ENABLE: bool = D3DRS_SRGBWRITEENABLE, false, "Encodes colour as sRGB, before blending.";

        STENCIL_ENABLE: bool = D3DRS_STENCILENABLE, false, "Tests and writes stencil.";
        STENCIL_FAIL: StencilOp = D3DRS_STENCILFAIL, StencilOp::Keep, "When the stencil test fails.";
        STENCIL_Z_FAIL: StencilOp = D3DRS_STENCILZFAIL, StencilOp::Keep, "When only the depth test fails.";
        STENCIL_PASS: StencilOp = D3DRS_STENCILPASS, StencilOp::Keep, "When both tests pass.";
        STENCIL_FUNC: Compare = D3DRS_STENCILFUNC, Compare::Always, "The stencil test.";
        STENCIL_REF: u32 = D3DRS_STENCILREF, 0, "The left side of the stencil test.";
        STENCIL_MASK: u32 = D3DRS_STENCILMASK, u32::MAX, "The bits that are compared.";
        STENCIL_WRITE_MASK: u32 = D3DRS_STENCILWRITEMASK, u32::MAX, "The bits that are written.";
        TWO_SIDED_STENCIL_MODE: bool = D3DRS_TWOSIDEDSTENCILMODE, false, "Enables the four `CCW_` states.";
        CCW_STENCIL_FAIL: StencilOp = D3DRS_CCW_STENCILFAIL, StencilOp::Keep, "For counter-clockwise triangles.";
        CCW_STENCIL_Z_FAIL: StencilOp = D3DRS_CCW_STENCILZFAIL, StencilOp::Keep, "For counter-clockwise triangles.";
        CCW_STENCIL_PASS: StencilOp = D3DRS_CCW_STENCILPASS, StencilOp::Keep, "For counter-clockwise triangles.";
        CCW_STENCIL_FUNC: Compare = D3DRS_CCW_STENCILFUNC, Compare::Always, "For counter-clockwise triangles.";

        FOG_ENABLE: bool = D3DRS_FOGENABLE, false, "Mixes in the fog colour.";
        FOG_COLOR: Color = D3DRS_FOGCOLOR, Color(0), "The colour of total fog.";
        FOG_TABLE_MODE: FogMode = D3DRS_FOGTABLEMODE, FogMode::None, "Fog at each pixel; it wins over vertex fog.";
        FOG_VERTEX_MODE: FogMode = D3DRS_FOGVERTEXMODE, FogMode::None, "Fog at each vertex.";
        FOG_START: f32 = D3DRS_FOGSTART, 0.0, "Where linear fog begins.";
        FOG_END: f32 = D3DRS_FOGEND, 1.0, "Where linear fog is total.";
        FOG_DENSITY: f32 = D3DRS_FOGDENSITY, 1.0, "The density of exponential fog.";
        RANGE_FOG_ENABLE: bool = D3DRS_RANGEFOGENABLE, false, "Vertex fog goes by distance, not depth.";

        LIGHTING: bool = D3DRS_LIGHTING, true, "Lights vertices that are not pre-transformed.";
        SPECULAR_ENABLE: bool = D3DRS_SPECULARENABLE, false, "Computes highlights, and adds the specular colour.";
        AMBIENT: Color = D3DRS_AMBIENT, Color(0), "The ambient light.";
        COLOR_VERTEX: bool = D3DRS_COLORVERTEX, true, "Lets vertex colours stand in for the material.";
        LOCAL_VIEWER: bool = D3DRS_LOCALVIEWER, true, "Highlights and reflections use the true eye direction.";
        NORMALIZE_NORMALS: bool = D3DRS_NORMALIZENORMALS, false, "Gives camera-space normals unit length.";
        DIFFUSE_MATERIAL_SOURCE: MaterialSource = D3DRS_DIFFUSEMATERIALSOURCE, MaterialSource::Color1, "For diffuse.";
        SPECULAR_MATERIAL_SOURCE: MaterialSource = D3DRS_SPECULARMATERIALSOURCE, MaterialSource::Color2, "For specular.";
        AMBIENT_MATERIAL_SOURCE: MaterialSource = D3DRS_AMBIENTMATERIALSOURCE, MaterialSource::Material, "For ambient.";
        EMISSIVE_MATERIAL_SOURCE: MaterialSource = D3DRS_EMISSIVEMATERIALSOURCE, MaterialSource::Material, "For emissive.";

        VERTEX_BLEND: VertexBlend = D3DRS_VERTEXBLEND, VertexBlend::Disable, "Skinning or tweening.";
        INDEXED_VERTEX_BLEND_ENABLE: bool = D3DRS_INDEXEDVERTEXBLENDENABLE, false, "Vertices pick their matrices.";
        TWEEN_FACTOR: f32 = D3DRS_TWEENFACTOR, 0.0, "The share of the second position and normal.";

        POINT_SIZE: f32 = D3DRS_POINTSIZE, 1.0, "The side of a point whose vertex gives none.";
        POINT_SIZE_MIN: f32 = D3DRS_POINTSIZE_MIN, 1.0, "The smallest side in pixels.";
        POINT_SIZE_MAX: f32 = D3DRS_POINTSIZE_MAX, MAX_POINT_SIZE, "The largest side in pixels.";
        POINT_SPRITE_ENABLE: bool = D3DRS_POINTSPRITEENABLE, false, "Spreads each texture over a point.";
        POINT_SCALE_ENABLE: bool = D3DRS_POINTSCALEENABLE, false, "Shrinks points with distance.";
        POINT_SCALE_A: f32 = D3DRS_POINTSCALE_A, 1.0, "The constant term of point scaling.";
        POINT_SCALE_B: f32 = D3DRS_POINTSCALE_B, 0.0, "The linear term of point scaling.";
        POINT_SCALE_C: f32 = D3DRS_POINTSCALE_C, 0.0, "The quadratic term of point scaling.";

        TEXTURE_FACTOR: Color = D3DRS_TEXTUREFACTOR, Color::WHITE, "What [`TextureArg::TFACTOR`] reads.";
        WRAP0: WrapFlags = D3DRS_WRAP0, WrapFlags::empty(), "Cylindrical wrapping for stages with coordinate index 0.";
        WRAP1: WrapFlags = D3DRS_WRAP1, WrapFlags::empty(), "The same for index 1.";
        WRAP2: WrapFlags = D3DRS_WRAP2, WrapFlags::empty(), "The same for index 2.";
        WRAP3: WrapFlags = D3DRS_WRAP3, WrapFlags::empty(), "The same for index 3.";
        WRAP4: WrapFlags = D3DRS_WRAP4, WrapFlags::empty(), "The same for index 4.";
        WRAP5: WrapFlags = D3DRS_WRAP5, WrapFlags::empty(), "The same for index 5.";
        WRAP6: WrapFlags = D3DRS_WRAP6, WrapFlags::empty(), "The same for index 6.";
        WRAP7: WrapFlags = D3DRS_WRAP7, WrapFlags::empty(), "The same for index 7.";

        TEXTURE_PERSPECTIVE: bool = D3DRENDERSTATE_TEXTUREPERSPECTIVE, true, "Interpolates coordinates with perspective (7, Mobile).";
        COLOR_KEY_ENABLE: bool = D3DRENDERSTATE_COLORKEYENABLE, false, "Discards pixels whose texel matches its key (7).";
        COLOR_KEY_BLEND_ENABLE: bool = D3DRENDERSTATE_COLORKEYBLENDENABLE, false, "Turns texels that match their key to 0 (7).";
    }
    stored_only {
        D3DRS_DITHERENABLE: bool = false,
        D3DRS_CLIPPING: bool = true,
        D3DRS_MULTISAMPLEANTIALIAS: bool = true,
        D3DRS_MULTISAMPLEMASK: u32 = u32::MAX,
        D3DRS_ANTIALIASEDLINEENABLE: bool = false,
        D3DRS_POSITIONDEGREE: u32 = 3,
        D3DRS_NORMALDEGREE: u32 = 1,
        D3DRS_MINTESSELLATIONLEVEL: f32 = 1.0,
        D3DRS_MAXTESSELLATIONLEVEL: f32 = 1.0,
        D3DRS_ADAPTIVETESS_X: f32 = 0.0,
        D3DRS_ADAPTIVETESS_Y: f32 = 0.0,
        D3DRS_ADAPTIVETESS_Z: f32 = 1.0,
        D3DRS_ADAPTIVETESS_W: f32 = 0.0,
        D3DRS_COLORWRITEENABLE1: ColorWrite = ColorWrite::all(),
        D3DRS_COLORWRITEENABLE2: ColorWrite = ColorWrite::all(),
        D3DRS_COLORWRITEENABLE3: ColorWrite = ColorWrite::all(),
    }
}

impl RenderState<WrapFlags> {
    /// The wrap state of a coordinate index, if it has one.
    pub(crate) fn wrap(index: u16) -> Option<Self> {
        let number = match u32::from(index) {
            index @ 0..8 => D3DRS_WRAP0 + index,
            index @ 8..16 => D3DRS_WRAP8 + index - 8,
            _ => return None,
        };
        Some(Self(number as u8, PhantomData))
    }
}

state_table! {
    /// A texture stage state that holds a `T`.
    #[doc(alias = "D3DTEXTURESTAGESTATETYPE", alias = "D3DTSS")]
    StageState, STAGE_STATES {
        COLOR_OP: TextureOp = D3DTSS_COLOROP, TextureOp::Disable, "The colour operation; stage 0 starts as `Modulate`.";
        COLOR_ARG0: TextureArg = D3DTSS_COLORARG0, TextureArg::CURRENT, "The third input of `MultiplyAdd` and `Lerp`.";
        COLOR_ARG1: TextureArg = D3DTSS_COLORARG1, TextureArg::TEXTURE, "The first colour input.";
        COLOR_ARG2: TextureArg = D3DTSS_COLORARG2, TextureArg::CURRENT, "The second colour input.";
        ALPHA_OP: TextureOp = D3DTSS_ALPHAOP, TextureOp::Disable, "The alpha operation; stage 0 starts as `SelectArg1`.";
        ALPHA_ARG0: TextureArg = D3DTSS_ALPHAARG0, TextureArg::CURRENT, "The third input of `MultiplyAdd` and `Lerp`.";
        ALPHA_ARG1: TextureArg = D3DTSS_ALPHAARG1, TextureArg::TEXTURE, "The first alpha input.";
        ALPHA_ARG2: TextureArg = D3DTSS_ALPHAARG2, TextureArg::CURRENT, "The second alpha input.";
        RESULT_ARG: TextureArg = D3DTSS_RESULTARG, TextureArg::CURRENT, "Where the result goes: `CURRENT` or `TEMP`.";
        CONSTANT: Color = D3DTSS_CONSTANT, Color(0), "What [`TextureArg::CONSTANT`] reads.";
        TEX_COORD_INDEX: TexCoordIndex = D3DTSS_TEXCOORDINDEX, TexCoordIndex::from_set(0),
            "Where coordinates come from; stage n starts with set n.";
        TEXTURE_TRANSFORM_FLAGS: TextureTransformFlags = D3DTSS_TEXTURETRANSFORMFLAGS, TextureTransformFlags::DISABLE,
            "The texture matrix's outputs, and the divide.";
        BUMP_ENV_MAT00: f32 = D3DTSS_BUMPENVMAT00, 0.0, "How far du moves the next stage's u.";
        BUMP_ENV_MAT01: f32 = D3DTSS_BUMPENVMAT01, 0.0, "How far du moves the next stage's v.";
        BUMP_ENV_MAT10: f32 = D3DTSS_BUMPENVMAT10, 0.0, "How far dv moves the next stage's u.";
        BUMP_ENV_MAT11: f32 = D3DTSS_BUMPENVMAT11, 0.0, "How far dv moves the next stage's v.";
        BUMP_ENV_L_SCALE: f32 = D3DTSS_BUMPENVLSCALE, 0.0, "Scales the bump map's luminance.";
        BUMP_ENV_L_OFFSET: f32 = D3DTSS_BUMPENVLOFFSET, 0.0, "Is added to the bump map's luminance.";
    }
    stored_only {}
}

state_table! {
    /// A sampler state that holds a `T`.
    #[doc(alias = "D3DSAMPLERSTATETYPE", alias = "D3DSAMP")]
    SamplerState, SAMPLER_STATES {
        ADDRESS_U: AddressMode = D3DSAMP_ADDRESSU, AddressMode::Wrap, "Addressing along x.";
        ADDRESS_V: AddressMode = D3DSAMP_ADDRESSV, AddressMode::Wrap, "Addressing along y.";
        ADDRESS_W: AddressMode = D3DSAMP_ADDRESSW, AddressMode::Wrap, "Addressing along z.";
        BORDER_COLOR: Color = D3DSAMP_BORDERCOLOR, Color(0), "What [`AddressMode::Border`] reads.";
        MAG_FILTER: Filter = D3DSAMP_MAGFILTER, Filter::Point, "The filter where texels are larger than pixels.";
        MIN_FILTER: Filter = D3DSAMP_MINFILTER, Filter::Point, "The filter where texels are smaller than pixels.";
        MIP_FILTER: Filter = D3DSAMP_MIPFILTER, Filter::None, "The filter between levels.";
        MIP_MAP_LOD_BIAS: f32 = D3DSAMP_MIPMAPLODBIAS, 0.0, "Is added to the level of detail.";
        MAX_MIP_LEVEL: u32 = D3DSAMP_MAXMIPLEVEL, 0, "The index of the largest level that mip mapping may read.";
        MAX_ANISOTROPY: u32 = D3DSAMP_MAXANISOTROPY, 1, "The most taps of the anisotropic filter, up to 16.";
        SRGB_TEXTURE: bool = D3DSAMP_SRGBTEXTURE, false, "Decodes texels from sRGB.";
    }
    stored_only {}
}
