//! Checking a view of the host's before a stage samples it.

use std::task::{Context, Poll, Waker};

use crate::base::error::{Checked, ensure};
use crate::base::limits::STAGES;
use crate::gpu::device::{Gpu, levels_of_size};
use crate::gpu::pipelines::texture_entries;
use crate::resource::{TextureDescriptor, TextureKind};

pub(crate) fn check(gpu: &Gpu, wanted: &TextureDescriptor, view: &wgpu::TextureView) -> Checked {
    let (texture, kind) = (view.texture(), wanted.kind);
    ensure(
        texture.usage().contains(wgpu::TextureUsages::TEXTURE_BINDING),
        "the view's texture lacks the usage TEXTURE_BINDING",
    )?;
    ensure(texture.sample_count() == 1, "the view's texture is multisampled")?;
    check_filterable(gpu, texture)?;
    ensure(binds(&gpu.device, kind, view), format_args!("the view cannot be sampled as {kind:?}"))?;
    // Nor does a view tell its first level, so any will do that has enough levels after it.
    let fits = |level: u32| {
        let depth = texture.size().mip_level_size(level, texture.dimension()).depth_or_array_layers;
        (kind != TextureKind::Volume || depth == wanted.depth)
            && level + wanted.levels <= texture.mip_level_count()
    };
    ensure(
        levels_of_size(texture, [wanted.width, wanted.height]).any(fits),
        format_args!(
            "the view's texture is {}x{} with levels {}, but the external texture is {}x{} with levels {}",
            texture.width(),
            texture.height(),
            texture.mip_level_count(),
            wanted.width,
            wanted.height,
            wanted.levels
        ),
    )
}

pub(crate) fn check_filterable(gpu: &Gpu, texture: &wgpu::Texture) -> Checked {
    let sample_type = texture.format().sample_type(None, Some(gpu.device.features()));
    let is_filterable = sample_type == Some(wgpu::TextureSampleType::Float { filterable: true });
    ensure(is_filterable, format_args!("{:?} cannot be filtered", texture.format()))
}

/// A view does not tell its own dimension, so it is tried inside an error scope. A browser answers
/// later, and is taken at its word.
pub(crate) fn binds(device: &wgpu::Device, kind: TextureKind, view: &wgpu::TextureView) -> bool {
    let label = Some("fixfn trial of a host's view");
    let entries = &texture_entries(&[Some(kind); STAGES])[..1];
    let layout =
        &device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label, entries });
    let entries =
        &[wgpu::BindGroupEntry { binding: 0, resource: wgpu::BindingResource::TextureView(view) }];
    let scope = device.push_error_scope(wgpu::ErrorFilter::Validation);
    drop(device.create_bind_group(&wgpu::BindGroupDescriptor { label, layout, entries }));
    !matches!(
        std::pin::pin!(scope.pop()).poll(&mut Context::from_waker(Waker::noop())),
        Poll::Ready(Some(_))
    )
}
