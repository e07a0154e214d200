//! The device's copies of textures, render targets and the host's own views.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};

use foldhash::{HashMap, HashSet};

use super::upload;
use super::users::{UseToken, Users};
use crate::base::error::{Checked, ErrorKind, ensure};
use crate::gpu::device::{Gpu, RendererStats, convert};
use crate::resource::{Id, Palette, Texture, TextureSnapshot, TextureWatch};

/// The frames for which a copy that is no longer the newest is kept for reuse.
const SPARE_FRAMES: u64 = 8;

/// A view, with a name for it in the keys of bind groups.
#[derive(Clone)]
pub(crate) struct View {
    pub id: Id,
    pub handle: wgpu::TextureView,
}

impl View {
    pub fn new(handle: wgpu::TextureView) -> Self {
        Self { id: Id::unique(), handle }
    }
}

/// One way in which a texture's texels were decoded.
#[derive(PartialEq)]
struct Variant {
    version: Id,
    palette: Option<Palette>,
    srgb: bool,
}

struct Copy {
    variant: Variant,
    view: View,
    users: Users,
    last_frame: u64,
    target: Option<Arc<TargetViews>>,
}

/// What drawing to a texture needs.
pub(crate) struct TargetViews {
    /// For each face, the levels that are drawn to: the first, or with automatic mip maps all.
    pub faces: Vec<Vec<wgpu::TextureView>>,
    /// With automatic mip maps, each level but the last as a source.
    pub mip_sources: Vec<wgpu::TextureView>,
    pub mip_groups: OnceLock<Vec<wgpu::BindGroup>>,
    pub depth_stencil: wgpu::TextureView,
    pub depth_is_initialized: AtomicBool,
}

struct Entry {
    watch: TextureWatch,
    copies: Vec<Copy>,
    attached: Option<View>,
}

#[derive(Default)]
pub(crate) struct TextureCache {
    entries: HashMap<Id, Entry>,
    /// The views that were dropped since the bind groups last heard.
    pub dropped: HashSet<Id>,
    frame: u64,
}

impl TextureCache {
    /// Frees what belongs to dropped textures, and spare copies that have gone unused.
    pub fn begin_frame(&mut self) {
        self.frame += 1;
        self.entries.retain(|_, entry| {
            let is_alive = entry.watch.is_alive();
            let newest = entry.copies.iter().map(|copy| copy.last_frame).max();
            entry.copies.retain(|copy| {
                let is_kept = is_alive
                    && (Some(copy.last_frame) == newest
                        || copy.last_frame + SPARE_FRAMES > self.frame);
                self.dropped.extend((!is_kept).then_some(copy.view.id));
                is_kept
            });
            self.dropped.extend(entry.attached.take_if(|_| !is_alive).map(|view| view.id));
            is_alive
        });
    }

    pub fn len(&self) -> usize {
        self.entries.values().map(|entry| entry.copies.len()).sum()
    }

    fn entry<'a>(entries: &'a mut HashMap<Id, Entry>, texture: &Texture) -> &'a mut Entry {
        entries.entry(texture.id()).or_insert_with(|| Entry {
            watch: texture.watch(),
            copies: Vec::new(),
            attached: None,
        })
    }

    pub fn attach(&mut self, gpu: &Gpu, texture: &Texture, view: &wgpu::TextureView) -> Checked {
        ensure(texture.descriptor().external, "the texture was not made as an external one")?;
        let attached = &mut Self::entry(&mut self.entries, texture).attached;
        if attached.as_ref().is_none_or(|old| old.handle != *view) {
            super::host_view::check(gpu, texture.descriptor(), view)?;
            self.dropped.extend(attached.replace(View::new(view.clone())).map(|old| old.id));
        }
        Ok(())
    }

    /// The view that samples a texture as a draw saw it. `token` keeps it from being rewritten.
    pub fn view(
        &mut self,
        gpu: &Gpu,
        snapshot: &TextureSnapshot,
        palette: Option<Palette>,
        srgb: bool,
        token: &UseToken,
        stats: &mut RendererStats,
    ) -> Checked<&View> {
        if snapshot.descriptor().external {
            let attached = Self::entry(&mut self.entries, &snapshot.texture).attached.as_ref();
            return attached.ok_or_else(|| {
                ErrorKind::invalid("an external texture has no view; call Renderer::attach first")
            });
        }
        let copy = self.copy(
            gpu,
            snapshot,
            Variant { version: snapshot.contents.version, palette, srgb },
            stats,
        )?;
        copy.users.add(token);
        Ok(&copy.view)
    }

    /// The view that samples a render target, and the views that draw to it.
    pub fn target(
        &mut self,
        gpu: &Gpu,
        snapshot: &TextureSnapshot,
        stats: &mut RendererStats,
    ) -> Checked<(wgpu::TextureView, Arc<TargetViews>)> {
        let copy = self.copy(
            gpu,
            snapshot,
            Variant { version: snapshot.contents.version, palette: None, srgb: false },
            stats,
        )?;
        let views = copy.target.get_or_insert_with(|| {
            Arc::new(TargetViews::new(gpu, snapshot, copy.view.handle.texture()))
        });
        Ok((copy.view.handle.clone(), views.clone()))
    }

    fn copy(
        &mut self,
        gpu: &Gpu,
        snapshot: &TextureSnapshot,
        variant: Variant,
        stats: &mut RendererStats,
    ) -> Checked<&mut Copy> {
        let (copies, frame) =
            (&mut Self::entry(&mut self.entries, &snapshot.texture).copies, self.frame);
        if let Some(index) = copies.iter().position(|copy| copy.variant == variant) {
            copies[index].last_frame = frame;
            return Ok(&mut copies[index]);
        }
        let descriptor = snapshot.descriptor();
        if descriptor.render_target {
            // A write starts a target afresh.
            self.dropped.extend(copies.drain(..).map(|copy| copy.view.id));
        }
        let is_spare = |copy: &Copy| {
            let is_outdated =
                copy.variant.version != variant.version || copy.last_frame + 1 < frame;
            is_outdated && copy.variant.srgb == variant.srgb && copy.users.are_gone()
        };
        let view = match copies.iter().position(is_spare) {
            Some(index) => copies.swap_remove(index).view,
            None => {
                let format = upload::device_format(&gpu.device, descriptor, variant.srgb);
                let texture = upload::create(&gpu.device, descriptor, format)?;
                stats.objects_created += 1;
                View::new(upload::sampled_view(&texture, descriptor.kind))
            }
        };
        stats.uploaded_bytes += upload::fill(
            gpu,
            view.handle.texture(),
            snapshot,
            variant.palette.as_ref(),
            variant.srgb,
        );
        Ok(copies.push_mut(Copy {
            variant,
            view,
            users: Users::default(),
            last_frame: frame,
            target: None,
        }))
    }
}

impl TargetViews {
    fn new(gpu: &Gpu, snapshot: &TextureSnapshot, texture: &wgpu::Texture) -> Self {
        let descriptor = snapshot.descriptor();
        let levels = if descriptor.auto_mipmaps { descriptor.levels } else { 1 };
        let one_level = |level, dimension| wgpu::TextureViewDescriptor {
            label: Some("fixfn render target level"),
            dimension: Some(dimension),
            base_mip_level: level,
            mip_level_count: Some(1),
            ..Default::default()
        };
        let attachment = |face: u32, level| {
            let whole = one_level(level, wgpu::TextureViewDimension::D2);
            let usage = Some(wgpu::TextureUsages::RENDER_ATTACHMENT);
            texture.create_view(&wgpu::TextureViewDescriptor {
                base_array_layer: face,
                array_layer_count: Some(1),
                usage,
                ..whole
            })
        };
        let dimension = convert::view_dimension(descriptor.kind);
        Self {
            faces: descriptor
                .faces()
                .iter()
                .map(|&face| (0..levels).map(|level| attachment(face as u32, level)).collect())
                .collect(),
            mip_sources: (0..levels - 1)
                .map(|level| texture.create_view(&one_level(level, dimension)))
                .collect(),
            mip_groups: OnceLock::new(),
            depth_stencil: upload::depth_buffer(&gpu.device, descriptor.width, descriptor.height),
            depth_is_initialized: AtomicBool::new(false),
        }
    }
}
