//! Pipelines that cover the target: drawn clears, mip levels and copies.

use super::layouts::{texture_bindings, texture_entries};
use crate::gpu::device::{ColorSpace, Gpu, Lru, RendererStats, TargetFormat, convert};
use crate::gpu::wgsl::screen_module;
use crate::normalize::{BlendEquation, DepthTest, OutputKey, StencilFace, StencilTest};
use crate::resource::TextureKind;
use crate::types::{Blend, ClearFlags, ColorWrite, Compare, Cull, StencilOp};

const MOST_PIPELINES: usize = 128;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Job {
    Clear(ClearFlags),
    Copy,
    /// The face is the instance.
    CopyCubeFace,
}

pub(crate) struct ScreenPipelines(Lru<(Job, TargetFormat), wgpu::RenderPipeline>);

impl ScreenPipelines {
    pub fn new() -> Self {
        Self(Lru::new(MOST_PIPELINES))
    }

    pub fn get(
        &mut self,
        gpu: &Gpu,
        job: Job,
        format: &TargetFormat,
        stats: &mut RendererStats,
    ) -> wgpu::RenderPipeline {
        self.0.get_or_insert_with((job, *format), || {
            stats.objects_created += 1;
            create(&gpu.device, job, format)
        })
    }
}

fn output(job: Job) -> OutputKey {
    let copy = OutputKey {
        cull: Cull::None,
        depth: None,
        stencil: None,
        blend: [BlendEquation::REPLACE; 2],
        write_mask: ColorWrite::all(),
    };
    let Job::Clear(flags) = job else { return copy };
    let replace = StencilFace {
        compare: Compare::Always,
        fail: StencilOp::Keep,
        depth_fail: StencilOp::Keep,
        pass: StencilOp::Replace,
    };
    let stencil = StencilTest {
        clockwise: replace,
        counter_clockwise: replace,
        read_mask: u8::MAX,
        write_mask: u8::MAX,
    };
    OutputKey {
        depth: flags
            .contains(ClearFlags::ZBUFFER)
            .then_some(DepthTest { compare: Compare::Always, writes: true }),
        stencil: flags.contains(ClearFlags::STENCIL).then_some(stencil),
        blend: [BlendEquation { source: Blend::BlendFactor, ..BlendEquation::REPLACE }; 2],
        write_mask: if flags.contains(ClearFlags::TARGET) {
            ColorWrite::all()
        } else {
            ColorWrite::empty()
        },
        ..copy
    }
}

fn create(device: &wgpu::Device, job: Job, format: &TargetFormat) -> wgpu::RenderPipeline {
    let entry = match job {
        Job::Clear(_) => "clear",
        Job::Copy if format.color_space == ColorSpace::Linear => "copy_to_linear",
        Job::Copy => "copy",
        Job::CopyCubeFace => "copy_cube_face",
    };
    let source = wgpu::ShaderSource::Wgsl(screen_module(entry).into());
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: Some("fixfn screen shader"),
        source,
    });
    let source = (!matches!(job, Job::Clear(_))).then(|| source_layout(device, job));
    let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
        label: Some("fixfn screen layout"),
        bind_group_layouts: &[source.as_ref()],
        immediate_size: 0,
    });
    let output = output(job);
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some(&format!("fixfn {entry}")),
        layout: Some(&layout),
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            buffers: &[],
        },
        primitive: convert::primitive(&output),
        depth_stencil: convert::depth_stencil(&output, format),
        multisample: wgpu::MultisampleState { count: format.sample_count, ..Default::default() },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: Some(entry),
            compilation_options: Default::default(),
            targets: &[Some(convert::color_target(&output, format))],
        }),
        multiview_mask: None,
        cache: None,
    })
}

/// The layout of a job's source. wgpu treats equal layouts as one.
fn source_layout(device: &wgpu::Device, job: Job) -> wgpu::BindGroupLayout {
    let mut kinds = [None; crate::base::limits::STAGES];
    kinds[0] = Some(if job == Job::CopyCubeFace { TextureKind::Cube } else { TextureKind::D2 });
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
        label: Some("fixfn copy layout"),
        entries: &texture_entries(&kinds),
    })
}

pub(crate) fn source_group(
    gpu: &Gpu,
    job: Job,
    view: &wgpu::TextureView,
    sampler: &wgpu::Sampler,
) -> wgpu::BindGroup {
    let (layout, entries) = (&source_layout(&gpu.device, job), &texture_bindings(0, view, sampler));
    gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: Some("fixfn copy source"),
        layout,
        entries,
    })
}
