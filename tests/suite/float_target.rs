//! The generated WGSL's coordinates themselves, rendered to a float target.

use fixfn::d3d9::*;
use fixfn::glam::{Mat4, Vec3, Vec4, vec3};
use fixfn::wgpu::util::DeviceExt;
use fixfn::*;

use crate::support::*;

/// Writes where each stage samples to the column of its number.
fn probe(projected: bool) -> String {
    let place = |stage| {
        if projected {
            format!("project(in.coordinates{stage})")
        } else {
            format!("in.coordinates{stage}")
        }
    };
    format!(
        "@fragment fn probe(in: Pixel) -> @location(0) vec4f {{
            var places = array({});
            return vec4f(places[u32(in.position.x)], 1.0);
        }}",
        (0..8).map(place).collect::<Vec<_>>().join(", ")
    )
}

/// Draws a triangle over an 8x1 target.
fn render(
    gpu: &Headless,
    context: &Context,
    projected: bool,
    vertices: &[[f32; 16]; 3],
) -> [Vec4; 8] {
    let (device, format) = (gpu.device(), wgpu::TextureFormat::Rgba32Float);
    let shaders = ShaderSet::new(ShaderKey::new(context, TargetFormat::new(format)).unwrap());
    let source = wgpu::ShaderSource::Wgsl(format!("{}{}", shaders.wgsl(), probe(projected)).into());
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
    let layout = device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
        label: None,
        entries: &shaders.bind_group_layout(0),
    });
    let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: Some(&device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            bind_group_layouts: &[Some(&layout)],
            ..Default::default()
        })),
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            buffers: &shaders.vertex_buffers(),
        },
        primitive: Default::default(),
        depth_stencil: None,
        multisample: Default::default(),
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: Some("probe"),
            compilation_options: Default::default(),
            targets: &[Some(format.into())],
        }),
        multiview_mask: None,
        cache: None,
    });
    let buffer = |contents: &[u8], usage| {
        device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
            label: None,
            contents,
            usage,
        })
    };
    let constants: Vec<_> = shaders
        .constants(context)
        .unwrap()
        .iter()
        .map(|each| (each.binding, buffer(&each.bytes, each.usage)))
        .collect();
    let entries: Vec<_> = constants
        .iter()
        .map(|(binding, buffer)| wgpu::BindGroupEntry {
            binding: *binding,
            resource: buffer.as_entire_binding(),
        })
        .collect();

    let target = host_texture(gpu, [8, 1], format, 1);
    let mut encoder = device.create_command_encoder(&Default::default());
    let mut pass = begin_pass(&mut encoder, &target, None, None, None);
    pass.set_pipeline(&pipeline);
    pass.set_bind_group(
        0,
        &device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &layout,
            entries: &entries,
        }),
        &[],
    );
    pass.set_vertex_buffer(
        0,
        buffer(bytemuck::bytes_of(vertices), wgpu::BufferUsages::VERTEX).slice(..),
    );
    pass.draw(0..3, 0..1);
    drop(pass);
    gpu.queue().submit([encoder.finish()]);
    bytemuck::pod_read_unaligned(&read_bytes(gpu, &target))
}

#[test]
fn every_source_size_count_and_projection_agrees_with_the_reference() {
    let gpu = open_with(PipelineMode::Generated);
    let generated = [
        D3DTSS_TCI_CAMERASPACENORMAL,
        D3DTSS_TCI_CAMERASPACEPOSITION,
        D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR,
        D3DTSS_TCI_SPHEREMAP,
    ];
    // Sets 0 to 3 have 1 to 4 elements.
    let fvf = D3DFVF_XYZ
        | D3DFVF_NORMAL
        | D3DFVF_TEX4
        | D3DFVF_TEXCOORDSIZE1(0)
        | D3DFVF_TEXCOORDSIZE3(2)
        | D3DFVF_TEXCOORDSIZE4(3);
    let mut rng = fastrand::Rng::with_seed(7);
    for (flags, local_viewer) in (0..=4)
        .flat_map(|count| [count, count | D3DTTFF_PROJECTED])
        .flat_map(|flags| [(flags, 0), (flags, 1)])
    {
        let mut device = RawDevice::new(Dialect::D3d9, 8, 1).unwrap();
        let texture = device.create_volume_texture(1, 1, 1, 1, 0, D3DFMT_A8R8G8B8).unwrap();
        device.set_fvf(fvf).unwrap();
        device.set_render_state(D3DRS_LOCALVIEWER, local_viewer).unwrap();
        device.set_transform(D3DTS_WORLD, Mat4::from_scale(vec3(1.0, 1.0, 0.5))).unwrap();
        for (stage, index) in (0..).zip([0, 1, 2, 3].into_iter().chain(generated)) {
            device.set_texture(stage, Some(&texture)).unwrap();
            device
                .set_transform(D3DTS_TEXTURE0 + stage, [(); 16].map(|()| rng.f32() + 0.1))
                .unwrap();
            for (state, value) in [
                (D3DTSS_COLOROP, D3DTOP_MODULATE),
                (D3DTSS_TEXCOORDINDEX, index),
                (D3DTSS_TEXTURETRANSFORMFLAGS, flags),
            ] {
                device.set_texture_stage_state(stage, state, value).unwrap();
            }
        }
        let vertices = [[-1.0, 1.0], [3.0, 1.0], [-1.0, -3.0]].map(|[x, y]| {
            let mut vertex = [(); 16].map(|()| 0.3 + 0.7 * rng.f32());
            (vertex[0], vertex[1]) = (x, y);
            vertex
        });

        let actual = render(&gpu, device.context(), flags & D3DTTFF_PROJECTED != 0, &vertices);
        let [first, second, _] =
            vertices.map(|vertex| device.context().stage_coordinates(&vertex).unwrap());
        for stage in 0..8 {
            // Row 0 lies on the edge from the first vertex to the second, which is 16 pixels long.
            let mut expected = first[stage];
            expected.output = expected.output.lerp(second[stage].output, stage as f32 / 16.0);
            let (expected, actual): (Vec3, _) = (expected.sampled(), actual[stage]);
            assert!(
                actual.abs_diff_eq(expected.extend(1.0), 1e-4),
                "flags {flags:#x}, stage {stage}: {actual} is not {expected}"
            );
        }
    }
}
