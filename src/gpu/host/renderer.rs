//! The renderer's public calls.

use crate::base::error::{Checked, Result, call, ensure};
use crate::frame::Frame;
use crate::gpu::device::{Gpu, RendererOptions, RendererStats, SamplerKey, Target, TargetFormat};
use crate::gpu::pipelines::{Job, KeyList, PipelineCache, Request, ScreenPipelines, source_group};
use crate::gpu::plan::{Caches, Host, Loads, PreparedFrame, Scratch, TexturePass, plan};
use crate::gpu::resources::{Readback, Resources, upload};
use crate::normalize::{DrawKey, Shape};
use crate::picture::Image;
use crate::resource::{CubeFace, Texture, TextureDescriptor, TextureKind};
use crate::types::Format;

/// Draws [`Frame`]s with the host's wgpu device.
///
/// It needs no optional feature, and no more than WebGPU's default limits. One renderer draws the
/// frames of any number of contexts, which then share its pipelines. All that it holds is a cache,
/// save what was drawn to render targets: after a lost device, a new renderer draws the same
/// contexts again.
///
/// The host keeps the encoder and the submit. [`Renderer::draw`] records whole frames;
/// [`Renderer::prepare`] makes a frame a guest in the host's own pass.
pub struct Renderer {
    gpu: Gpu,
    pipelines: PipelineCache,
    screen: ScreenPipelines,
    resources: Resources,
    readback: Readback,
    scratch: Scratch,
    stats: RendererStats,
}

fn check_limits(limits: &wgpu::Limits) -> Checked {
    let needs = [
        ("max_storage_buffers_per_shader_stage", limits.max_storage_buffers_per_shader_stage, 4),
        ("max_storage_buffers_in_vertex_stage", limits.max_storage_buffers_in_vertex_stage, 4),
        ("max_inter_stage_shader_variables", limits.max_inter_stage_shader_variables, 15),
        ("max_vertex_attributes", limits.max_vertex_attributes, 16),
        ("max_vertex_buffers", limits.max_vertex_buffers, 8),
        (
            "max_vertex_buffer_array_stride",
            limits.max_vertex_buffer_array_stride,
            crate::base::limits::MAX_VERTEX_SIZE,
        ),
        ("max_sampled_textures_per_shader_stage", limits.max_sampled_textures_per_shader_stage, 8),
        ("max_samplers_per_shader_stage", limits.max_samplers_per_shader_stage, 8),
        (
            "max_buffer_size",
            limits.max_buffer_size.min(limits.max_storage_buffer_binding_size).min(1 << 20) as u32,
            1 << 20,
        ),
    ];
    needs.into_iter().try_for_each(|(name, has, needed)| {
        ensure(has >= needed, format_args!("the device's {name} is {has}, but must be {needed}; request wgpu::Limits::default()"))
    })
}

impl Renderer {
    /// The optional features that are worth requesting from an adapter. They only make it faster.
    pub fn useful_features(adapter: &wgpu::Adapter) -> wgpu::Features {
        adapter.features() & wgpu::Features::TEXTURE_COMPRESSION_BC
    }

    /// A renderer with the default options.
    ///
    /// # Errors
    /// If the device's limits are too low, as those of WebGL 2 are.
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Result<Self> {
        Self::with_options(device, queue, RendererOptions::default())
    }

    /// A renderer with options.
    ///
    /// # Errors
    /// As [`Renderer::new`].
    pub fn with_options(
        device: &wgpu::Device,
        queue: &wgpu::Queue,
        options: RendererOptions,
    ) -> Result<Self> {
        call("Renderer::new", || {
            let gpu = Gpu { device: device.clone(), queue: queue.clone(), limits: device.limits() };
            check_limits(&gpu.limits)?;
            Ok(Self {
                pipelines: PipelineCache::new(device, &options),
                screen: ScreenPipelines::new(),
                resources: Resources::new(&gpu, &options)?,
                readback: Readback::default(),
                scratch: Scratch::default(),
                stats: RendererStats::default(),
                gpu,
            })
        })
    }

    /// Records a whole frame, clears and render-to-texture included, in passes of its own.
    ///
    /// # Errors
    /// If the views do not match their format or the frame's size, an external texture has no view,
    /// or the frame passes a limit of the device. Nothing is recorded then.
    pub fn draw(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        frame: &Frame,
        target: &Target<'_>,
    ) -> Result<()> {
        call("Renderer::draw", || self.draw_over(encoder, frame, target, None))
    }

    /// `initial` is what the main target is to hold before the frame.
    pub(super) fn draw_over(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        frame: &Frame,
        target: &Target,
        initial: Option<Loads>,
    ) -> Checked {
        target.check(frame.width(), frame.height())?;
        let host = Host::Passes([
            Some(target.color.texture()),
            target.resolve.map(wgpu::TextureView::texture),
        ]);
        let prepared = self.prepare_for(frame, &target.format, host)?;
        let mut initial = initial;
        for pass in &prepared.passes {
            let (target, fresh) = pass
                .texture
                .as_ref()
                .map_or_else(|| (*target, initial.take().unwrap_or_default()), TexturePass::target);
            prepared.record(
                &mut pass.loads.or(fresh).begin_pass(encoder, &target),
                pass.size,
                pass.commands.clone(),
            );
            if let Some(texture) = &pass.texture {
                self.filter_mip_levels(encoder, texture);
            }
        }
        if let Some(loads) = initial {
            loads.begin_pass(encoder, target);
        }
        Ok(())
    }

    /// Sends a frame to the device, for [`PreparedFrame::render`] to record in a pass of this format.
    ///
    /// Its clears are drawn, so a frame that shares the host's depth should not clear it.
    ///
    /// # Errors
    /// If the frame draws to a texture, which needs [`Renderer::draw`]; and otherwise as that call.
    pub fn prepare(&mut self, frame: &Frame, format: TargetFormat) -> Result<PreparedFrame> {
        call("Renderer::prepare", || self.prepare_for(frame, &format, Host::Guest))
    }

    fn prepare_for(
        &mut self,
        frame: &Frame,
        format: &TargetFormat,
        host: Host,
    ) -> Checked<PreparedFrame> {
        format.check(self.gpu.device.features())?;
        upload::check_sides(&self.gpu.device, [frame.width(), frame.height(), 1], TextureKind::D2)?;
        (self.stats.general_states, self.stats.uploaded_bytes) = (0, 0);
        self.pipelines.begin_frame(&mut self.stats);
        self.resources.begin_frame();
        let Self { gpu, pipelines, screen, resources, scratch, stats, .. } = self;
        let prepared = plan(
            Caches { gpu, pipelines, screen, resources, stats },
            scratch,
            frame,
            format,
            host,
        )?;
        self.pipelines.end_frame();
        Ok(prepared)
    }

    fn filter_mip_levels(&mut self, encoder: &mut wgpu::CommandEncoder, pass: &TexturePass) {
        let (views, face) = (&pass.views, pass.face as u32);
        if views.mip_sources.is_empty() {
            return;
        }
        let format = TargetFormat::OWN.depth_stencil(None);
        let job = if views.faces.len() > 1 { Job::CopyCubeFace } else { Job::Copy };
        let groups = views.mip_groups.get_or_init(|| {
            views.mip_sources.iter().map(|source| self.source_group(job, source, true)).collect()
        });
        for (group, level) in groups.iter().zip(&views.faces[face as usize][1..]) {
            let mut pass = Loads::default().begin_pass(encoder, &Target::new(level, format));
            self.stretch(&mut pass, &format, job, group, face);
        }
    }

    pub(super) fn gpu(&self) -> &Gpu {
        &self.gpu
    }

    /// Binds a view as the source of a job.
    pub(super) fn source_group(
        &mut self,
        job: Job,
        view: &wgpu::TextureView,
        is_linear: bool,
    ) -> wgpu::BindGroup {
        let sampler = self.resources.bindings.sampler(
            &self.gpu,
            SamplerKey::clamping(is_linear),
            &mut self.stats,
        );
        source_group(&self.gpu, job, view, &sampler)
    }

    /// Stretches a source, or a face of one, over the viewport of a pass.
    pub(super) fn stretch(
        &mut self,
        pass: &mut wgpu::RenderPass,
        format: &TargetFormat,
        job: Job,
        source: &wgpu::BindGroup,
        face: u32,
    ) {
        pass.set_pipeline(&self.screen.get(&self.gpu, job, format, &mut self.stats));
        pass.set_bind_group(0, source, &[]);
        pass.draw(0..3, face..face + 1);
    }

    /// Gives an [external](crate::TextureDescriptor::external) texture the host's view to sample,
    /// in every frame drawn or prepared from now on.
    ///
    /// The view has the texture's kind, size and levels. Stages get its values as it gives them,
    /// whatever the texture's format, so
    /// a view that is not sRGB gives the bytes that Direct3D would have read.
    ///
    /// # Errors
    /// If the texture is not external, or the view has another size or cannot be filtered as that
    /// kind.
    pub fn attach(&mut self, texture: &Texture, view: &wgpu::TextureView) -> Result<()> {
        call("Renderer::attach", || self.resources.textures.attach(&self.gpu, texture, view))
    }

    /// A view of a render target for the host to sample: `Rgba8Unorm`, 2D or cube, with all levels.
    /// It follows every draw to the texture, until that is next written with texels.
    ///
    /// # Errors
    /// If the texture is no render target.
    pub fn target_view(&mut self, texture: &Texture) -> Result<wgpu::TextureView> {
        call("Renderer::target_view", || self.checked_target_view(texture))
    }

    fn checked_target_view(&mut self, texture: &Texture) -> Checked<wgpu::TextureView> {
        texture.descriptor().check_is_target()?;
        Ok(self.resources.textures.target(&self.gpu, &texture.snapshot(), &mut self.stats)?.0)
    }

    /// Waits for everything that has been submitted, and reads level 0 of a render target.
    ///
    /// # Errors
    /// If the texture is no render target or has no such face, or the device is lost.
    #[doc(alias = "GetRenderTargetData")]
    pub fn read_target(&mut self, texture: &Texture, face: CubeFace) -> Result<Image> {
        call("GetRenderTargetData", || {
            texture.descriptor().check_face(face)?;
            let view = self.checked_target_view(texture)?;
            let flat = match texture.descriptor().kind {
                TextureKind::Cube => self.flatten_face(&view, face)?,
                _ => view,
            };
            self.readback.read(&self.gpu, flat.texture())
        })
    }

    /// Draws a face to a 2D texture, because wgpu's GL back end cannot copy from a cube.
    fn flatten_face(
        &mut self,
        cube: &wgpu::TextureView,
        face: CubeFace,
    ) -> Checked<wgpu::TextureView> {
        let (format, side) = (TargetFormat::OWN.depth_stencil(None), cube.texture().width());
        let descriptor = TextureDescriptor::new(side, side, Format::A8B8G8R8).render_target();
        let flat = upload::create(&self.gpu.device, &descriptor, format.color)?;
        let flat = upload::sampled_view(&flat, TextureKind::D2);
        let source = self.source_group(Job::CopyCubeFace, cube, false);
        let label = Some("fixfn cube face");
        let mut encoder =
            self.gpu.device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label });
        let mut pass = Loads::default().begin_pass(&mut encoder, &Target::new(&flat, format));
        self.stretch(&mut pass, &format, Job::CopyCubeFace, &source, face.number());
        drop(pass);
        self.gpu.queue.submit([encoder.finish()]);
        Ok(flat)
    }

    /// Waits for everything that has been submitted, and reads level 0 of one of the host's own
    /// textures, for a screenshot or a test. The bytes are as stored, whether or not it is sRGB.
    ///
    /// # Errors
    /// If it is not a 2D texture of four 8-bit `Unorm` channels, with one sample and the usage
    /// `COPY_SRC`; or if the device is lost.
    pub fn read_host_texture(&mut self, texture: &wgpu::Texture) -> Result<Image> {
        call("Renderer::read_host_texture", || self.readback.read_hosts(&self.gpu, texture))
    }

    /// The states that it has drawn or precompiled, and still remembers.
    pub fn key_list(&self) -> KeyList {
        self.pipelines.key_list()
    }

    /// Compiles the pipelines of a list now, for a main target of this format. `progress` hears
    /// how many keys are done, and of how many. Those states then cause no
    /// [miss](RendererStats::misses), unless they are drawn to another format.
    ///
    /// # Errors
    /// If the format cannot be drawn to.
    pub fn precompile(
        &mut self,
        keys: &KeyList,
        format: TargetFormat,
        mut progress: impl FnMut(usize, usize),
    ) -> Result<()> {
        call("Renderer::precompile", || {
            format.check(self.gpu.device.features())?;
            for (done, saved) in (1..).zip(&keys.keys) {
                let draw = saved.restore()?;
                let layout = &draw.declaration.0;
                let key = &DrawKey::new(&draw.state, layout, Shape::new(&draw.state, draw.kind));
                let format = if draw.draws_to_texture { &TargetFormat::OWN } else { &format };
                self.pipelines.precompile(
                    &Request { key, layout, strides: &draw.strides, format },
                    saved,
                    &mut self.stats,
                );
                progress(done, keys.len());
            }
            Ok(())
        })
    }

    /// The caches' hits, misses and sizes, and the cost of the last frame.
    pub fn stats(&self) -> RendererStats {
        let mut stats = self.stats;
        self.pipelines.report(&mut stats);
        self.resources.report(&mut stats);
        stats
    }
}

impl std::fmt::Debug for Renderer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Renderer").field(&self.stats()).finish()
    }
}
