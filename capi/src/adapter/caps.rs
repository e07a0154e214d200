//! `D3DCAPS8` and `D3DCAPS9`. The comments name the SDK's bits, without their prefixes.

use fixfn::limits::*;

use crate::platform::Cursor;
use crate::sdk::*;

/// Defines a structure of the SDK's layout, with each field's value beside it.
macro_rules! caps {
    ($name:ident::new($($argument:ident: $kind:ty),*) { $($field:ident: $type:ty = $value:expr,)* }) => {
        #[repr(C)]
        #[derive(Clone, Copy)]
        pub struct $name { $(pub $field: $type,)* }

        impl $name {
            pub fn new($($argument: $kind),*) -> Self {
                Self { $($field: $value,)* }
            }
        }
    };
}

/// The bits of both versions, and those that only one has.
fn bits(version: Version, both: u32, only_8: u32, only_9: u32) -> u32 {
    both | if version == Version::D3d8 { only_8 } else { only_9 }
}

/// MINFPOINT, MINFLINEAR, MAGFPOINT, MAGFLINEAR.
const STRETCH_FILTERS: u32 = 0x0300_0300;
/// With MIPFPOINT and MIPFLINEAR.
const MIP_FILTERS: u32 = STRETCH_FILTERS | 0x3_0000;
/// WRAP, MIRROR, CLAMP, BORDER, INDEPENDENTUV, MIRRORONCE.
const ADDRESS_MODES: u32 = 0x3f;

caps!(Caps8::new(version: Version, device_type: u32) {
    device_type: u32 = device_type,
    adapter_ordinal: u32 = 0,
    caps: u32 = 0,
    // FULLSCREENGAMMA, DYNAMICTEXTURES; CANRENDERWINDOWED; CANAUTOGENMIPMAP.
    caps2: u32 = bits(version, 0x2002_0000, 0x8_0000, 0x4000_0000),
    // ALPHA_FULLSCREEN_FLIP_OR_DISCARD; none; COPY_TO_VIDMEM, COPY_TO_SYSTEMMEM.
    caps3: u32 = bits(version, 0x20, 0, 0x300),
    // ONE to FOUR, and IMMEDIATE.
    presentation_intervals: u32 = 0xf | D3DPRESENT_INTERVAL_IMMEDIATE,
    // COLOR, LOWRES.
    cursor: u32 = if Cursor::IS_AVAILABLE { 0x3 } else { 0 },
    // Vertices and textures in any memory, DRAWPRIMTLVERTEX, CANRENDERAFTERFLIP, DRAWPRIMITIVES2 and
    // 2EX, HWTRANSFORMANDLIGHT, CANBLTSYSTONONLOCAL, HWRASTERIZATION, PUREDEVICE.
    device: u32 = 0x1b_bff0,
    // MASKZ, the three CULL bits, COLORWRITEENABLE, CLIPTLVERTS, TSSARGTEMP, BLENDOP; none;
    // PERSTAGECONSTANT, FOGANDSPECULARALPHA, SEPARATEALPHABLEND, FOGVERTEXCLAMPED.
    primitive_misc: u32 = bits(version, 0xef2, 0, 0x13_8000),
    // ZTEST, FOGVERTEX, FOGTABLE, MIPMAPLODBIAS, FOGRANGE, ANISOTROPY, WFOG, ZFOG, COLORPERSPECTIVE;
    // ZBIAS; SCISSORTEST, SLOPESCALEDEPTHBIAS, DEPTHBIAS.
    raster: u32 = bits(version, 0x73_2190, 0x4000, 0x700_0000),
    z_comparisons: u32 = 0xff,
    // ZERO to BOTHINVSRCALPHA; none; BLENDFACTOR. The two BOTH factors are for the source alone.
    source_blends: u32 = bits(version, 0x1fff, 0, 0x2000),
    destination_blends: u32 = bits(version, 0x7ff, 0, 0x2000),
    alpha_comparisons: u32 = 0xff,
    // COLORGOURAUDRGB, SPECULARGOURAUDRGB, ALPHAGOURAUDBLEND, FOGGOURAUD.
    shade: u32 = 0x8_4208,
    // PERSPECTIVE, ALPHA, ALPHAPALETTE, PROJECTED, CUBEMAP, VOLUMEMAP, and the three MIP bits.
    texture: u32 = 0x1_ec85,
    // With MINFANISOTROPIC and MAGFANISOTROPIC.
    texture_filters: u32 = MIP_FILTERS | 0x400_0400,
    cube_filters: u32 = MIP_FILTERS,
    volume_filters: u32 = MIP_FILTERS,
    texture_addresses: u32 = ADDRESS_MODES,
    volume_addresses: u32 = ADDRESS_MODES,
    // TEXTURE, ZTEST, BLEND, ALPHACMP, FOG.
    line: u32 = 0x1f,
    max_texture_size: [u32; 2] = [MAX_TEXTURE_SIZE; 2],
    max_volume_extent: u32 = MAX_VOLUME_SIZE,
    max_texture_repeat: u32 = 8192,
    max_texture_aspect_ratio: u32 = MAX_TEXTURE_SIZE,
    max_anisotropy: u32 = 16,
    max_vertex_w: f32 = 1e10,
    guard_band: [f32; 4] = [-32768.0, -32768.0, 32768.0, 32768.0],
    extents_adjust: f32 = 0.0,
    // The eight operations; none; TWOSIDED.
    stencil: u32 = bits(version, 0xff, 0, 0x100),
    // The number of coordinate sets, and PSIZE.
    fvf: u32 = MAX_STAGES | 0x10_0000,
    // DISABLE to LERP.
    texture_operations: u32 = 0x3ff_ffff,
    max_texture_blend_stages: u32 = MAX_STAGES,
    max_simultaneous_textures: u32 = MAX_STAGES,
    // TEXGEN, MATERIALSOURCE7, both kinds of light, LOCALVIEWER, TWEENING; none; TEXGEN_SPHEREMAP.
    vertex_processing: u32 = bits(version, 0x7b, 0, 0x100),
    max_active_lights: u32 = 8,
    max_user_clip_planes: u32 = 6,
    max_vertex_blend_matrices: u32 = 4,
    max_vertex_blend_matrix_index: u32 = 255,
    max_point_size: f32 = MAX_POINT_SIZE,
    max_primitive_count: u32 = MAX_PRIMITIVES,
    max_vertex_index: u32 = 0xff_ffff,
    max_streams: u32 = 16,
    max_stream_stride: u32 = MAX_VERTEX_SIZE,
    // Version 0.0, as `D3DVS_VERSION` and `D3DPS_VERSION` write it.
    vertex_shader_version: u32 = 0xfffe_0000,
    max_vertex_shader_constants: u32 = 0,
    pixel_shader_version: u32 = 0xffff_0000,
    max_pixel_shader_value: f32 = 0.0,
});

caps!(Caps9::new(device_type: u32) {
    first: Caps8 = Caps8::new(Version::D3d9, device_type),
    // STREAMOFFSET, CAN_STRETCHRECT_FROM_TEXTURES, VERTEXELEMENTSCANSHARESTREAMOFFSET.
    device2: u32 = 0x51,
    max_patch_level: f32 = 0.0,
    reserved: u32 = 0,
    master_adapter: u32 = 0,
    ordinal_in_group: u32 = 0,
    adapters_in_group: u32 = 1,
    // All ten.
    declaration_types: u32 = 0x3ff,
    simultaneous_targets: u32 = 1,
    stretch_filters: u32 = STRETCH_FILTERS,
    shaders: [u32; 14] = [0; 14],
});

const _: () = assert!(size_of::<Caps8>() == 212 && size_of::<Caps9>() == 304);
