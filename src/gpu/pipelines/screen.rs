//! Pipelines that cover the target: drawn clears, copies, mip levels and presenting.

use super::layouts::{texture_bindings, texture_entries};
use crate::base::limits::STAGES;
use crate::gpu::device::{ColorSpace, Gpu, Lru, RendererStats, TargetFormat, convert};
use crate::gpu::wgsl::screen_module;
use crate::normalize::{BlendEquation, DepthTest, OutputKey, StencilFace, StencilTest};
use crate::resource::TextureKind;
use crate::types::{Blend, ClearFlags, ColorWrite, Compare, Cull, StencilOp};

const MOST_PIPELINES: usize = 128;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Job {
    Clear(ClearFlags),
    /// A rectangle of the source, which the instance gives.
    Stretch {
        from: ColorSpace,
        keeps_alpha: bool,
    },
    /// The depth of a multisampled source, and no colour.
    ResolveDepth,
    /// All of the source.
    Present {
        has_ramp: bool,
    },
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
        masked_samples: 0,
    };
    let flags = match job {
        Job::Clear(flags) => flags,
        Job::ResolveDepth => ClearFlags::ZBUFFER,
        Job::Stretch { keeps_alpha: true, .. } => {
            return OutputKey { write_mask: !ColorWrite::ALPHA, ..copy };
        }
        _ => return copy,
    };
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
    use ColorSpace::{Gamma, Linear};
    let entry = match (job, format.color_space) {
        (Job::Clear(_), _) => "clear",
        (Job::ResolveDepth, _) => "resolve_depth",
        (Job::Present { has_ramp: true }, Gamma) => "ramp",
        (Job::Present { has_ramp: true }, Linear) => "ramp_to_linear",
        (Job::Present { .. } | Job::Stretch { from: Gamma, .. }, Linear) => "copy_to_linear",
        (Job::Stretch { from: Linear, .. }, Gamma) => "copy_from_linear",
        _ => "copy",
    };
    let rect = matches!(job, Job::Stretch { .. }).then_some(Some(wgpu::VertexBufferLayout {
        array_stride: size_of::<glam::Vec4>() as u64,
        step_mode: wgpu::VertexStepMode::Instance,
        attributes: &const { wgpu::vertex_attr_array![0 => Float32x4] },
    }));
    let vertex_entry = if rect.is_some() { "cover_with_rect" } else { "cover_screen" };
    let source = wgpu::ShaderSource::Wgsl(screen_module(&format!("{vertex_entry} {entry}")).into());
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: Some("fixfn screen shader"),
        source,
    });
    let source = match job {
        Job::Clear(_) => None,
        Job::ResolveDepth => Some(depth_source_layout(device)),
        _ => Some(source_layout(device, job == Job::Present { has_ramp: true })),
    };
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
            entry_point: Some(vertex_entry),
            compilation_options: Default::default(),
            buffers: rect.as_slice(),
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
fn source_layout(device: &wgpu::Device, has_ramp: bool) -> wgpu::BindGroupLayout {
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
        label: Some("fixfn copy layout"),
        entries: &texture_entries(&[Some(TextureKind::D2); STAGES])[..2 + usize::from(has_ramp)],
    })
}

pub(crate) fn source_group(
    gpu: &Gpu,
    view: &wgpu::TextureView,
    sampler: &wgpu::Sampler,
    ramp: Option<&wgpu::TextureView>,
) -> wgpu::BindGroup {
    let layout = &source_layout(&gpu.device, ramp.is_some());
    let entries =
        [texture_bindings(0, view, sampler), texture_bindings(1, ramp.unwrap_or(view), sampler)];
    let entries = &entries.as_flattened()[..2 + usize::from(ramp.is_some())];
    gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: Some("fixfn copy source"),
        layout,
        entries,
    })
}

fn depth_source_layout(device: &wgpu::Device) -> wgpu::BindGroupLayout {
    let ty = wgpu::BindingType::Texture {
        sample_type: wgpu::TextureSampleType::Depth,
        view_dimension: wgpu::TextureViewDimension::D2,
        multisampled: true,
    };
    let visibility = wgpu::ShaderStages::FRAGMENT;
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
        label: Some("fixfn depth copy layout"),
        entries: &[wgpu::BindGroupLayoutEntry { binding: 0, visibility, ty, count: None }],
    })
}

pub(crate) fn depth_source_group(gpu: &Gpu, texture: &wgpu::Texture) -> wgpu::BindGroup {
    let (label, aspect) = (Some("fixfn depth copy source"), wgpu::TextureAspect::DepthOnly);
    let view =
        texture.create_view(&wgpu::TextureViewDescriptor { label, aspect, ..Default::default() });
    let resource = wgpu::BindingResource::TextureView(&view);
    gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
        label,
        layout: &depth_source_layout(&gpu.device),
        entries: &[wgpu::BindGroupEntry { binding: 0, resource }],
    })
}
