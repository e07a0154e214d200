//! What each format can be used for. The `Check*` calls and the `Create*` calls both ask here.

use fixfn::Format;

use crate::refusal::{Result, ensure};
use crate::sdk::*;

/// The texels that are stored together, and their bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Block {
    pub size: [u32; 2],
    pub bytes: u32,
}

/// The layout of a format that can be locked. Scratch resources may have any of these.
pub fn block(format: u32) -> Option<Block> {
    let (size, bytes) = match (Format::from_number(format), format) {
        (Some(format), _) => ([format.block_size(); 2], format.block_bytes()),
        (_, D3DFMT_UYVY | D3DFMT_YUY2 | D3DFMT_R8G8_B8G8 | D3DFMT_G8R8_G8B8) => ([2, 1], 4),
        (_, D3DFMT_CXV8U8) => ([1, 1], 2),
        (_, D3DFMT_W11V11U10 | D3DFMT_A2W10V10U10) => ([1, 1], 4),
        (_, D3DFMT_Q16W16V16U16) => ([1, 1], 8),
        _ => return None,
    };
    Some(Block { size, bytes })
}

/// The bytes of a pixel, for a depth format that can be had.
pub fn depth_bytes(format: u32) -> Option<u32> {
    match format {
        D3DFMT_D16 | D3DFMT_D15S1 => Some(2),
        D3DFMT_D24S8 | D3DFMT_D24X8 | D3DFMT_D24X4S4 => Some(4),
        _ => None,
    }
}

pub fn is_sampled(version: Version, format: u32) -> bool {
    version.dialect().format(format).is_some()
}

pub fn is_renderable(version: Version, format: u32) -> bool {
    version.dialect().format(format).is_some_and(Format::is_renderable)
}

/// The display format of a back buffer's format.
pub fn shown_as(format: u32) -> Option<u32> {
    match format {
        D3DFMT_A8R8G8B8 | D3DFMT_X8R8G8B8 => Some(D3DFMT_X8R8G8B8),
        D3DFMT_A1R5G5B5 | D3DFMT_X1R5G5B5 => Some(D3DFMT_X1R5G5B5),
        D3DFMT_R5G6B5 => Some(D3DFMT_R5G6B5),
        _ => None,
    }
}

pub fn is_display(format: u32) -> bool {
    shown_as(format) == Some(format)
}

/// Whether a resource can be made outside the scratch pool, and can do what the query bits ask.
pub fn supports(version: Version, kind: u32, usage: u32, format: u32) -> bool {
    let has = |bits| usage & bits != 0;
    let draws = D3DUSAGE_RENDERTARGET | D3DUSAGE_QUERY_SRGBWRITE;
    let is_bump = matches!(
        format,
        D3DFMT_V8U8 | D3DFMT_L6V5U5 | D3DFMT_X8L8V8U8 | D3DFMT_Q8W8V8U8 | D3DFMT_V16U16
    );
    if has(D3DUSAGE_DMAP | D3DUSAGE_QUERY_VERTEXTEXTURE) {
        false
    } else if has(D3DUSAGE_DEPTHSTENCIL) {
        kind == D3DRTYPE_SURFACE && !has(draws) && depth_bytes(format).is_some()
    } else if has(draws | D3DUSAGE_QUERY_POSTPIXELSHADER_BLENDING) {
        let can_be_target = has(D3DUSAGE_RENDERTARGET) || kind != D3DRTYPE_SURFACE;
        can_be_target && kind != D3DRTYPE_VOLUMETEXTURE && is_renderable(version, format)
    } else {
        is_sampled(version, format) && (is_bump || !has(D3DUSAGE_QUERY_LEGACYBUMPMAP))
    }
}

/// `CheckDeviceFormat`.
pub fn check_format(
    version: Version,
    display: u32,
    usage: u32,
    kind: u32,
    format: u32,
) -> Result<u32> {
    ensure(display != D3DFMT_UNKNOWN, "the adapter's format is D3DFMT_UNKNOWN")?;
    let has_texels = (D3DRTYPE_SURFACE..=D3DRTYPE_CUBETEXTURE).contains(&kind);
    ensure(has_texels, "only surfaces, volumes and textures have formats")?;
    let kind = if kind == D3DRTYPE_VOLUME { D3DRTYPE_VOLUMETEXTURE } else { kind };
    let makes_levels =
        matches!(kind, D3DRTYPE_TEXTURE | D3DRTYPE_CUBETEXTURE) && is_renderable(version, format);
    Ok(if !is_display(display) || !supports(version, kind, usage, format) {
        D3DERR_NOTAVAILABLE
    } else if usage & D3DUSAGE_AUTOGENMIPMAP != 0 && !makes_levels {
        D3DOK_NOAUTOGEN
    } else {
        S_OK
    })
}

/// `CheckDeviceMultiSampleType`. Every type has one quality level, and is drawn with four samples.
pub fn has_multisample(version: Version, format: u32, multisample: u32) -> Result<bool> {
    ensure(format != D3DFMT_UNKNOWN, "the format is D3DFMT_UNKNOWN")?;
    let exists = multisample <= D3DMULTISAMPLE_16_SAMPLES;
    ensure(exists, format_args!("{multisample} is no type of multisampling"))?;
    let is_target = is_renderable(version, format) || depth_bytes(format).is_some();
    Ok(match multisample {
        D3DMULTISAMPLE_NONE => true,
        D3DMULTISAMPLE_NONMASKABLE => is_target && version == Version::D3d9,
        samples => is_target && matches!(samples, 2 | 4),
    })
}

/// `CheckDepthStencilMatch`.
pub fn depth_matches(version: Version, target: u32, depth: u32) -> bool {
    is_renderable(version, target) && depth_bytes(depth).is_some()
}

/// `CheckDeviceFormatConversion`.
pub fn converts(version: Version, from: u32, to: u32) -> bool {
    let is_plain = block(from).is_some_and(|block| block.size == [1, 1]);
    is_plain && is_sampled(version, from) && (from == to || is_renderable(version, to))
}
