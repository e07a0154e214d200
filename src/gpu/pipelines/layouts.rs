//! The entries of bind groups and of their layouts.

use crate::base::limits::STAGES;
use crate::gpu::device::convert;
use crate::gpu::wgsl::binding;
use crate::resource::TextureKind;

pub(super) type TextureKinds = [Option<TextureKind>; STAGES];

pub(crate) fn buffer_entry(binding: u32, has_dynamic_offset: bool) -> wgpu::BindGroupLayoutEntry {
    use wgpu::{BufferBindingType as Type, ShaderStages as Stages};
    let (visibility, ty) = match binding {
        binding::VERTEX_UNIFORMS => (Stages::VERTEX, Type::Uniform),
        binding::FRAGMENT_UNIFORMS => (Stages::FRAGMENT, Type::Uniform),
        _ => (Stages::VERTEX, Type::Storage { read_only: true }),
    };
    let ty = wgpu::BindingType::Buffer {
        ty,
        has_dynamic_offset: has_dynamic_offset && ty == Type::Uniform,
        min_binding_size: None,
    };
    wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None }
}

pub(crate) fn texture_entries(kinds: &TextureKinds) -> Vec<wgpu::BindGroupLayoutEntry> {
    let entry = |binding, ty| wgpu::BindGroupLayoutEntry {
        binding,
        visibility: wgpu::ShaderStages::FRAGMENT,
        ty,
        count: None,
    };
    let pair = |(stage, kind): (usize, &Option<TextureKind>)| {
        let texture = wgpu::BindingType::Texture {
            sample_type: wgpu::TextureSampleType::Float { filterable: true },
            view_dimension: convert::view_dimension((*kind)?),
            multisampled: false,
        };
        let sampler = wgpu::BindingType::Sampler(wgpu::SamplerBindingType::Filtering);
        Some([entry(binding::texture(stage), texture), entry(binding::texture(stage) + 1, sampler)])
    };
    kinds.iter().enumerate().filter_map(pair).flatten().collect()
}

pub(crate) fn texture_bindings<'a>(
    stage: usize,
    view: &'a wgpu::TextureView,
    sampler: &'a wgpu::Sampler,
) -> [wgpu::BindGroupEntry<'a>; 2] {
    [
        wgpu::BindGroupEntry {
            binding: binding::texture(stage),
            resource: wgpu::BindingResource::TextureView(view),
        },
        wgpu::BindGroupEntry {
            binding: binding::texture(stage) + 1,
            resource: wgpu::BindingResource::Sampler(sampler),
        },
    ]
}
