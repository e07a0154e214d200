//! The renderer's public calls.

use std::sync::Arc;

use crate::base::error::{Checked, Result, call, ensure};
use crate::frame::Frame;
use crate::gpu::device::{
    Gpu, RendererOptions, RendererStats, SamplerKey, Target, TargetFormat, heap,
};
use crate::gpu::pipelines::{Job, KeyList, PipelineCache, Request, ScreenPipelines, source_group};
use crate::gpu::plan::{Caches, PreparedFrame, Scratch, plan};
use crate::gpu::resources::{
    DeviceTexture, Readback, Reading, Resources, Role, UseToken, check_sides,
};
use crate::normalize::{DrawKey, Shape};
use crate::resource::{Decoding, Texture, TextureKind};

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
            let gpu = Gpu::new(device, queue);
            check_limits(&gpu.limits)?;
            heap::keep_freed_memory(device);
            gpu.check_alive()?;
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
    /// Submit frames in the order in which they were recorded.
    ///
    /// # Errors
    /// If the views do not match their format or the frame's size, an external texture has no view,
    /// the frame copies from a colour view that can be neither sampled nor copied, it passes a limit
    /// of the device, or the device is lost. Nothing is recorded then.
    pub fn draw(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        frame: &Frame,
        target: &Target<'_>,
    ) -> Result<()> {
        call("Renderer::draw", || {
            target.check(frame.width(), frame.height())?;
            self.prepare_for(frame, &target.format, Some(target))?
                .record_passes(&self.gpu, encoder);
            Ok(())
        })
    }

    /// Sends a frame to the device, for [`PreparedFrame::render`] to record in a pass of this format.
    ///
    /// Its clears are drawn, so a frame that shares the host's depth should not clear it.
    ///
    /// # Errors
    /// If the frame [needs passes of its own](crate::ErrorKind::NeedsOwnPasses), and otherwise as
    /// [`Renderer::draw`].
    pub fn prepare(&mut self, frame: &Frame, format: TargetFormat) -> Result<PreparedFrame> {
        call("Renderer::prepare", || self.prepare_for(frame, &format, None))
    }

    fn prepare_for(
        &mut self,
        frame: &Frame,
        format: &TargetFormat,
        host: Option<&Target>,
    ) -> Checked<PreparedFrame> {
        format.check(self.gpu.device.features())?;
        self.gpu.check_alive()?;
        check_sides(&self.gpu, [frame.width(), frame.height(), 1], TextureKind::D2)?;
        (self.stats.general_states, self.stats.uploaded_bytes) = (0, 0);
        self.pipelines.begin_frame(&mut self.stats);
        self.resources.begin_frame();
        let Self { gpu, pipelines, screen, resources, scratch, stats, .. } = self;
        let prepared =
            plan(Caches { gpu, pipelines, screen, resources, stats }, scratch, frame, format, host);
        self.pipelines.end_frame();
        self.resources.bindings.end_frame();
        prepared
    }

    pub(super) fn gpu(&self) -> &Gpu {
        &self.gpu
    }

    /// Binds a picture, and perhaps a gamma ramp, for [`Renderer::present`].
    pub(super) fn source_group(
        &mut self,
        view: &wgpu::TextureView,
        is_linear: bool,
        ramp: Option<&wgpu::TextureView>,
    ) -> wgpu::BindGroup {
        let sampler = self.resources.bindings.sampler(
            &self.gpu,
            SamplerKey::clamping(is_linear),
            &mut self.stats,
        );
        source_group(&self.gpu, view, &sampler, ramp)
    }

    /// Stretches a source over the viewport of a pass.
    pub(super) fn present(
        &mut self,
        pass: &mut wgpu::RenderPass,
        format: &TargetFormat,
        source: &wgpu::BindGroup,
        has_ramp: bool,
    ) {
        pass.set_pipeline(&self.screen.get(
            &self.gpu,
            Job::Present { has_ramp },
            format,
            &mut self.stats,
        ));
        pass.set_bind_group(0, source, &[]);
        pass.draw(0..3, 0..1);
    }

    /// The copy that holds what was drawn to a texture, and the version of what was written to it.
    pub(super) fn drawn_copy(&mut self, texture: &Texture) -> Option<(Arc<DeviceTexture>, u64)> {
        self.resources.textures.drawn(texture).map(|(copy, version)| (copy.clone(), version))
    }

    pub(super) fn start_reading(
        &mut self,
        texture: &wgpu::Texture,
        level: u32,
    ) -> Checked<Reading> {
        self.readback.start(&self.gpu, texture, level)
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
        call("Renderer::attach", || {
            self.gpu.check_alive()?;
            self.resources.textures.attach(&self.gpu, texture, view)
        })
    }

    /// A view of a render target for the host to sample: `Rgba8Unorm`, 2D or cube, with all levels.
    /// It follows every draw, copy and write to the texture.
    ///
    /// # Errors
    /// If the texture is no render target or is multisampled, or the device is lost.
    pub fn target_view(&mut self, texture: &Texture) -> Result<wgpu::TextureView> {
        call("Renderer::target_view", || {
            texture.descriptor().check_is_target()?;
            texture.descriptor().check_can_be_sampled()?;
            self.gpu.check_alive()?;
            let (snapshot, token) = (&texture.snapshot(), UseToken::new(Role::Guest));
            let (copy, _) = self.resources.textures.get(
                &self.gpu,
                snapshot,
                &Decoding::plain(snapshot),
                &token,
                &mut self.stats,
            )?;
            Ok(copy.view.clone())
        })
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
    /// If the format cannot be drawn to, or the device is lost.
    pub fn precompile(
        &mut self,
        keys: &KeyList,
        format: TargetFormat,
        mut progress: impl FnMut(usize, usize),
    ) -> Result<()> {
        call("Renderer::precompile", || {
            format.check(self.gpu.device.features())?;
            self.gpu.check_alive()?;
            for (done, saved) in (1..).zip(&keys.keys) {
                let draw = saved.restore()?;
                let layout = &draw.declaration.0;
                let key = &DrawKey::new(&draw.state, layout, Shape::new(&draw.state, draw.kind));
                // A texture's pass has no depth buffer until a draw needs one.
                let needs_depth = key.output.depth.is_some() || key.output.stencil.is_some();
                let own =
                    draw.texture_samples.map(|samples| TargetFormat::OWN.sample_count(samples));
                let formats = [
                    own.or(Some(format)),
                    own.filter(|_| !needs_depth).map(|own| own.depth_stencil(None)),
                ];
                for format in formats.iter().flatten() {
                    self.pipelines.precompile(
                        &Request { key, layout, strides: &draw.strides, format },
                        saved,
                        &mut self.stats,
                    );
                }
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
