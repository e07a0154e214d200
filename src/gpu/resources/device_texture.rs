//! A texture on the device, and its views.

use std::sync::{Arc, OnceLock};

use wgpu::TextureUsages as Usages;

use crate::base::error::{Checked, check_limit};
use crate::gpu::device::{Gpu, convert};
use crate::resource::{CubeFace, Id, TextureDescriptor, TextureKind};
use crate::types::Format;

pub(crate) struct DeviceTexture {
    /// Its name in the keys of bind groups.
    pub id: Id,
    /// It says `render_target` if the device can draw to it.
    pub descriptor: TextureDescriptor,
    /// All of it, as a stage samples it.
    pub view: wgpu::TextureView,
    surfaces: Vec<OnceLock<wgpu::TextureView>>,
}

pub(crate) fn check_sides(gpu: &Gpu, sides: [u32; 3], kind: TextureKind) -> Checked {
    let limit = match kind {
        TextureKind::Volume => gpu.limits.max_texture_dimension_3d,
        _ => gpu.limits.max_texture_dimension_2d,
    };
    let longest = sides.into_iter().fold(0, u32::max);
    check_limit("a side of a texture on this device", longest.into(), limit.into())
}

impl DeviceTexture {
    /// One whose texels are all zero.
    pub fn new(
        gpu: &Gpu,
        descriptor: TextureDescriptor,
        format: wgpu::TextureFormat,
    ) -> Checked<Arc<Self>> {
        check_sides(gpu, descriptor.level_size(0), descriptor.kind)?;
        let (sampled, is_depth) =
            (Usages::TEXTURE_BINDING | Usages::COPY_DST, format.has_depth_aspect());
        let usage = match descriptor {
            // wgpu's GL back end can do nothing else with samples, or with depth.
            _ if is_depth && gpu.is_gl => Usages::RENDER_ATTACHMENT,
            TextureDescriptor { samples: 2.., .. } if is_depth => {
                Usages::RENDER_ATTACHMENT | Usages::TEXTURE_BINDING
            }
            TextureDescriptor { samples: 2.., .. } => Usages::RENDER_ATTACHMENT,
            _ if is_depth => Usages::RENDER_ATTACHMENT | Usages::COPY_SRC | Usages::COPY_DST,
            TextureDescriptor { render_target: false, .. } => sampled,
            _ => sampled | Usages::RENDER_ATTACHMENT | Usages::COPY_SRC,
        };
        let (is_volume, dimension) = (
            descriptor.kind == TextureKind::Volume,
            Some(convert::view_dimension(descriptor.kind)),
        );
        let texture = gpu.device.create_texture(&wgpu::TextureDescriptor {
            label: Some(if descriptor.render_target { "fixfn target" } else { "fixfn texture" }),
            size: wgpu::Extent3d {
                width: descriptor.width,
                height: descriptor.height,
                depth_or_array_layers: descriptor.depth * descriptor.faces().len() as u32,
            },
            mip_level_count: descriptor.levels,
            sample_count: descriptor.samples,
            dimension: if is_volume {
                wgpu::TextureDimension::D3
            } else {
                wgpu::TextureDimension::D2
            },
            format,
            usage,
            view_formats: &[],
            texture_binding_view_dimension: dimension
                .filter(|_| usage.contains(Usages::TEXTURE_BINDING)),
        });
        let view = wgpu::TextureViewDescriptor {
            label: Some("fixfn texture view"),
            dimension,
            ..Default::default()
        };
        Ok(Self::around(descriptor, texture.create_view(&view)))
    }

    /// A plain surface that can be drawn to.
    pub fn target(
        gpu: &Gpu,
        size: [u32; 2],
        samples: u32,
        format: wgpu::TextureFormat,
    ) -> Checked<Arc<Self>> {
        Self::new(gpu, plain_target(size, samples), format)
    }

    pub fn around(descriptor: TextureDescriptor, view: wgpu::TextureView) -> Arc<Self> {
        let surfaces = vec![OnceLock::new(); descriptor.surface_count()];
        Arc::new(Self { id: Id::unique(), descriptor, view, surfaces })
    }

    pub fn texture(&self) -> &wgpu::Texture {
        self.view.texture()
    }

    /// A 2D view of one level of one face. That of a cube can only be drawn to.
    pub fn surface(&self, face: CubeFace, level: u32) -> &wgpu::TextureView {
        if self.surfaces.len() == 1 {
            return &self.view;
        }
        self.surfaces[self.descriptor.surface_index(face, level)].get_or_init(|| {
            self.texture().create_view(&wgpu::TextureViewDescriptor {
                label: Some("fixfn surface"),
                dimension: Some(wgpu::TextureViewDimension::D2),
                usage: (self.descriptor.kind == TextureKind::Cube)
                    .then_some(Usages::RENDER_ATTACHMENT),
                base_mip_level: level,
                mip_level_count: Some(1),
                base_array_layer: face.number(),
                array_layer_count: Some(1),
                ..Default::default()
            })
        })
    }

    /// Gives a new target opaque black, or a new depth buffer depth 1. It has its own submit, because
    /// the host may drop the encoder of the frame that first uses it.
    pub fn clear_now(&self, gpu: &Gpu) {
        fn clear<V>(value: V) -> wgpu::Operations<V> {
            wgpu::Operations { load: wgpu::LoadOp::Clear(value), store: wgpu::StoreOp::Store }
        }
        let (view, is_depth) = (&self.view, self.texture().format().has_depth_aspect());
        let color = wgpu::RenderPassColorAttachment {
            view,
            depth_slice: None,
            resolve_target: None,
            ops: clear(wgpu::Color::BLACK),
        };
        let depth = wgpu::RenderPassDepthStencilAttachment {
            view,
            depth_ops: Some(clear(1.0)),
            stencil_ops: Some(clear(0)),
        };
        gpu.submit("fixfn first clear", |encoder| {
            encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
                color_attachments: (!is_depth).then_some(Some(color)).as_slice(),
                depth_stencil_attachment: is_depth.then_some(depth),
                ..Default::default()
            });
        });
    }
}

pub(crate) fn plain_target([width, height]: [u32; 2], samples: u32) -> TextureDescriptor {
    TextureDescriptor::new(width, height, Format::A8B8G8R8).samples(samples)
}

impl std::fmt::Debug for DeviceTexture {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.descriptor.fmt(f)
    }
}
