//! Normalised state as wgpu spells it.

use super::target::TargetFormat;
use crate::normalize::{BlendEquation, OutputKey, Sampler, Sampling, StencilFace};
use crate::resource::TextureKind;
use crate::types::{
    AddressMode, Blend, BlendOp, Compare, Cull, DeclType, Filter, IndexFormat, StencilOp,
};

fn compare(compare: Compare, reversed: bool) -> wgpu::CompareFunction {
    use wgpu::CompareFunction as To;
    match (compare, reversed) {
        (Compare::Never, _) => To::Never,
        (Compare::Equal, _) => To::Equal,
        (Compare::NotEqual, _) => To::NotEqual,
        (Compare::Always, _) => To::Always,
        (Compare::Less, false) | (Compare::Greater, true) => To::Less,
        (Compare::LessEqual, false) | (Compare::GreaterEqual, true) => To::LessEqual,
        (Compare::Greater, false) | (Compare::Less, true) => To::Greater,
        (Compare::GreaterEqual, false) | (Compare::LessEqual, true) => To::GreaterEqual,
    }
}

fn stencil_face(face: StencilFace) -> wgpu::StencilFaceState {
    use wgpu::StencilOperation as To;
    let [fail_op, depth_fail_op, pass_op] =
        [face.fail, face.depth_fail, face.pass].map(|op| match op {
            StencilOp::Keep => To::Keep,
            StencilOp::Zero => To::Zero,
            StencilOp::Replace => To::Replace,
            StencilOp::IncrSat => To::IncrementClamp,
            StencilOp::DecrSat => To::DecrementClamp,
            StencilOp::Invert => To::Invert,
            StencilOp::Incr => To::IncrementWrap,
            StencilOp::Decr => To::DecrementWrap,
        });
    wgpu::StencilFaceState {
        compare: compare(face.compare, false),
        fail_op,
        depth_fail_op,
        pass_op,
    }
}

fn blend_component(equation: BlendEquation) -> wgpu::BlendComponent {
    use wgpu::{BlendFactor as To, BlendOperation};
    let [src_factor, dst_factor] =
        [equation.source, equation.destination].map(|factor| match factor {
            Blend::Zero => To::Zero,
            Blend::One => To::One,
            Blend::SrcColor => To::Src,
            Blend::InvSrcColor => To::OneMinusSrc,
            Blend::SrcAlpha | Blend::BothSrcAlpha => To::SrcAlpha,
            Blend::InvSrcAlpha | Blend::BothInvSrcAlpha => To::OneMinusSrcAlpha,
            Blend::DestAlpha => To::DstAlpha,
            Blend::InvDestAlpha => To::OneMinusDstAlpha,
            Blend::DestColor => To::Dst,
            Blend::InvDestColor => To::OneMinusDst,
            Blend::SrcAlphaSat => To::SrcAlphaSaturated,
            Blend::BlendFactor => To::Constant,
            Blend::InvBlendFactor => To::OneMinusConstant,
        });
    let operation = match equation.op {
        BlendOp::Add => BlendOperation::Add,
        BlendOp::Subtract => BlendOperation::Subtract,
        BlendOp::RevSubtract => BlendOperation::ReverseSubtract,
        BlendOp::Min => BlendOperation::Min,
        BlendOp::Max => BlendOperation::Max,
    };
    wgpu::BlendComponent { src_factor, dst_factor, operation }
}

pub(crate) fn color_target(output: &OutputKey, format: &TargetFormat) -> wgpu::ColorTargetState {
    let [color, alpha] = output.blend.map(blend_component);
    wgpu::ColorTargetState {
        format: format.color,
        blend: (output.blend != [BlendEquation::REPLACE; 2])
            .then_some(wgpu::BlendState { color, alpha }),
        write_mask: wgpu::ColorWrites::from_bits_truncate(output.write_mask.bits().into()),
    }
}

pub(crate) fn depth_stencil(
    output: &OutputKey,
    format: &TargetFormat,
) -> Option<wgpu::DepthStencilState> {
    let stencil = output.stencil.filter(|_| format.has_stencil()).map(|test| wgpu::StencilState {
        front: stencil_face(test.clockwise),
        back: stencil_face(test.counter_clockwise),
        read_mask: test.read_mask.into(),
        write_mask: test.write_mask.into(),
    });
    let depth_test = output.depth.map_or(Compare::Always, |test| test.compare);
    Some(wgpu::DepthStencilState {
        format: format.depth_stencil?,
        depth_write_enabled: format
            .has_depth()
            .then_some(output.depth.is_some_and(|test| test.writes)),
        depth_compare: format.has_depth().then_some(compare(depth_test, format.reversed_z)),
        stencil: stencil.unwrap_or_default(),
        bias: wgpu::DepthBiasState::default(),
    })
}

/// Everything is drawn as a triangle list.
pub(crate) fn primitive(output: &OutputKey) -> wgpu::PrimitiveState {
    let cull_mode = match output.cull {
        Cull::None => None,
        Cull::Clockwise => Some(wgpu::Face::Front),
        Cull::CounterClockwise => Some(wgpu::Face::Back),
    };
    wgpu::PrimitiveState { front_face: wgpu::FrontFace::Cw, cull_mode, ..Default::default() }
}

/// What is not a float is fetched as words, and decoded by the shader.
pub(crate) fn vertex_format(kind: DeclType) -> wgpu::VertexFormat {
    use wgpu::VertexFormat::*;
    let formats = if kind.is_float() {
        [Float32, Float32x2, Float32x3, Float32x4]
    } else {
        [Uint32, Uint32x2, Uint32x3, Uint32x4]
    };
    formats[kind.size() as usize / 4 - 1]
}

pub(crate) fn index_format(format: IndexFormat) -> wgpu::IndexFormat {
    match format {
        IndexFormat::U16 => wgpu::IndexFormat::Uint16,
        IndexFormat::U32 => wgpu::IndexFormat::Uint32,
    }
}

pub(crate) fn view_dimension(kind: TextureKind) -> wgpu::TextureViewDimension {
    match kind {
        TextureKind::D2 => wgpu::TextureViewDimension::D2,
        TextureKind::Cube => wgpu::TextureViewDimension::Cube,
        TextureKind::Volume => wgpu::TextureViewDimension::D3,
    }
}

pub(crate) fn color(rgba: glam::Vec4) -> wgpu::Color {
    let [r, g, b, a] = rgba.to_array().map(f64::from);
    wgpu::Color { r, g, b, a }
}

/// What is left for a WebGPU sampler to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SamplerKey {
    address: [wgpu::AddressMode; 3],
    is_linear: bool,
    mip: Filter,
    first_level: u8,
    anisotropy: u8,
}

impl SamplerKey {
    /// For a shader that addresses, and picks levels, by itself.
    pub const fn plain(is_linear: bool) -> Self {
        let address = [wgpu::AddressMode::Repeat; 3];
        Self { address, is_linear, mip: Filter::Point, first_level: 0, anisotropy: 1 }
    }

    pub const fn clamping(is_linear: bool) -> Self {
        Self { address: [wgpu::AddressMode::ClampToEdge; 3], ..Self::plain(is_linear) }
    }

    pub fn new(sampler: &Sampler, sampling: Sampling) -> Self {
        let Sampler { mag_is_linear, min_is_linear, mip, first_level, anisotropy, .. } = *sampler;
        if !sampling.is_hardware() {
            return Self::plain(sampling != Sampling::Keyed && (mag_is_linear || min_is_linear));
        }
        let address = sampler.address.map(|mode| match mode {
            AddressMode::Wrap => wgpu::AddressMode::Repeat,
            AddressMode::Mirror => wgpu::AddressMode::MirrorRepeat,
            _ => wgpu::AddressMode::ClampToEdge,
        });
        Self { address, is_linear: mag_is_linear, mip, first_level, anisotropy }
    }

    pub fn descriptor(&self) -> wgpu::SamplerDescriptor<'static> {
        let filter =
            if self.is_linear { wgpu::FilterMode::Linear } else { wgpu::FilterMode::Nearest };
        let blends_levels = self.mip == Filter::Linear || self.anisotropy > 1;
        wgpu::SamplerDescriptor {
            label: Some("fixfn sampler"),
            address_mode_u: self.address[0],
            address_mode_v: self.address[1],
            address_mode_w: self.address[2],
            mag_filter: filter,
            min_filter: filter,
            mipmap_filter: if blends_levels {
                wgpu::MipmapFilterMode::Linear
            } else {
                wgpu::MipmapFilterMode::Nearest
            },
            anisotropy_clamp: self.anisotropy.into(),
            lod_min_clamp: self.first_level.into(),
            lod_max_clamp: if self.mip == Filter::None { self.first_level.into() } else { 32.0 },
            ..Default::default()
        }
    }
}
