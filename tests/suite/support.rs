//! Devices and scene snippets.

use std::path::PathBuf;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use fixfn::*;

pub fn open(options: HeadlessOptions) -> Headless {
    Headless::with_options(options).unwrap_or_else(|error| panic!("{error}"))
}

pub fn open_with(pipelines: PipelineMode) -> Headless {
    open(HeadlessOptions::default().renderer(RendererOptions::default().pipelines(pipelines)))
}

/// A device that all tests share, so that each pipeline is compiled once.
pub fn shared(pipelines: PipelineMode) -> MutexGuard<'static, Headless> {
    static GENERATED: LazyLock<Mutex<Headless>> =
        LazyLock::new(|| Mutex::new(open_with(PipelineMode::Generated)));
    static GENERAL: LazyLock<Mutex<Headless>> =
        LazyLock::new(|| Mutex::new(open_with(PipelineMode::General)));
    if pipelines == PipelineMode::General { &GENERAL } else { &GENERATED }
        .lock()
        .unwrap_or_else(PoisonError::into_inner)
}

/// The picture of a context's first frame on the CPU, and with each kind of pipeline.
pub fn on_every_path(frame: &Frame) -> [(&'static str, Image); 3] {
    let gpu = |pipelines| shared(pipelines).render(frame).unwrap();
    [
        ("cpu", CpuRenderer::new().render(frame).unwrap()),
        ("generated", gpu(PipelineMode::Generated)),
        ("general", gpu(PipelineMode::General)),
    ]
}

#[track_caller]
pub fn assert_near(
    actual: Option<Color>,
    expected: u32,
    tolerance: u8,
    what: impl std::fmt::Display,
) {
    let channels = actual.unwrap().to_rgba().into_iter().zip(Color(expected).to_rgba());
    assert!(
        channels.into_iter().all(|(a, b)| a.abs_diff(b) <= tolerance),
        "{what}: {actual:?} is not {expected:#010x}"
    );
}

/// Checks pixels `(x, y, colour)` on every path, within 1.
#[track_caller]
pub fn assert_pixels(frame: &Frame, pixels: &[(u32, u32, u32)]) {
    for (path, picture) in on_every_path(frame) {
        for &(x, y, expected) in pixels {
            assert_near(picture.pixel(x, y), expected, 1, format_args!("{path} at {x},{y}"));
        }
    }
}

#[track_caller]
pub fn parse(text: &str) -> Scene {
    Scene::parse(text).unwrap_or_else(|error| panic!("{error}"))
}

/// Checks a scene's expectations on every path.
#[track_caller]
pub fn assert_scene(text: &str) {
    let (scene, mut cpu) = (parse(text), CpuRenderer::new());
    let gpu = |pipelines| {
        let mut gpu = shared(pipelines);
        scene.check(|frame| gpu.render(frame))
    };
    for (path, report) in [
        ("cpu", scene.check(|frame| cpu.render(frame))),
        ("generated", gpu(PipelineMode::Generated)),
        ("general", gpu(PipelineMode::General)),
    ] {
        let outcomes = report.unwrap_or_else(|error| panic!("{error}")).outcomes;
        assert!(!outcomes.is_empty(), "the scene expects nothing");
        for outcome in outcomes {
            assert!(outcome.passed(), "{path}: {outcome}\n{text}");
        }
    }
}

/// The same, for calls on an unlit 8x8 target of Direct3D 9.
#[track_caller]
pub fn assert_calls(calls: &str) {
    assert_scene(&format!("Scene 1\nTarget 8 8\nSetRenderState D3DRS_LIGHTING FALSE\n{calls}"));
}

/// A pre-transformed quad over an 8x8 target, with a colour and one set from 0 to 1.
/// Numbers stand in for names, so that it suits every desktop dialect but for its `count`.
pub fn quad_with_count(count: u32, depth: f32, color: u32) -> String {
    let corner = |(u, v): (f32, f32)| {
        format!("{} {} {depth} 1 {color:#010x} {u} {v}", 8.0 * u - 0.5, 8.0 * v - 0.5)
    };
    let corners = [(0.0, 0.0), (1.0, 0.0), (0.0, 1.0), (1.0, 1.0)].map(corner).join("  ");
    format!("SetFVF 0x144\nDrawPrimitiveUP 5 {count} 28 {{ {corners} }}\n")
}

pub fn quad(depth: f32, color: u32) -> String {
    quad_with_count(2, depth, color)
}

/// An unlit context that takes the vertices of [`rectangle`].
pub fn flat_context(width: u32, height: u32) -> Context {
    let mut context = Context::new(width, height).unwrap();
    context.set_fvf(Fvf::XYZRHW | Fvf::DIFFUSE | Fvf::SPECULAR | Fvf::TEX1).unwrap();
    context
}

/// A strip that covers exactly these pixels.
pub fn rectangle(rect: Rect, depth: f32, color: u32) -> [d3d7::TlVertex; 4] {
    [
        (rect.left, rect.top, 0.0, 0.0),
        (rect.right, rect.top, 1.0, 0.0),
        (rect.left, rect.bottom, 0.0, 1.0),
        (rect.right, rect.bottom, 1.0, 1.0),
    ]
    .map(|(x, y, u, v)| d3d7::TlVertex {
        position: [x as f32 - 0.5, y as f32 - 0.5, depth],
        rhw: 1.0,
        color,
        specular: 0,
        coordinates: [u, v],
    })
}

pub fn fill(context: &mut Context, rect: Rect, depth: f32, color: u32) {
    context.draw_vertices(PrimitiveType::TriangleStrip, &rectangle(rect, depth, color)).unwrap();
}

pub fn in_repository(path: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The conformance scenes that the repository keeps.
pub fn conformance_scenes() -> Vec<PathBuf> {
    let entries = |folder: PathBuf| folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut scenes: Vec<_> = entries(in_repository("tests/scenes"))
        .flat_map(entries)
        .filter(|path| path.extension().unwrap() == "scene")
        .collect();
    scenes.sort();
    assert!(scenes.len() > 100);
    scenes
}

/// A number from the environment, for longer runs of a seeded test.
pub fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap())
}

/// A view of a host's texture that can be drawn to, and with one sample also read and sampled.
pub fn host_texture(
    gpu: &Headless,
    [width, height]: [u32; 2],
    format: wgpu::TextureFormat,
    sample_count: u32,
) -> wgpu::TextureView {
    use wgpu::TextureUsages as Usages;
    let is_plain = sample_count == 1 && format.has_color_aspect();
    let texture = gpu.device().create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: Usages::RENDER_ATTACHMENT
            | if is_plain { Usages::COPY_SRC | Usages::TEXTURE_BINDING } else { Usages::empty() },
        view_formats: &[],
        texture_binding_view_dimension: None,
    });
    texture.create_view(&Default::default())
}

/// A host's pass that keeps the colour, and may clear a depth buffer to a value.
pub fn begin_pass<'e>(
    encoder: &'e mut wgpu::CommandEncoder,
    color: &wgpu::TextureView,
    resolve_target: Option<&wgpu::TextureView>,
    depth: Option<&wgpu::TextureView>,
    clear_depth: Option<f32>,
) -> wgpu::RenderPass<'e> {
    fn operations<V>(load: wgpu::LoadOp<V>) -> wgpu::Operations<V> {
        wgpu::Operations { load, store: wgpu::StoreOp::Store }
    }
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(wgpu::RenderPassColorAttachment {
            view: color,
            depth_slice: None,
            resolve_target,
            ops: operations(wgpu::LoadOp::Load),
        })],
        depth_stencil_attachment: depth.map(|view| wgpu::RenderPassDepthStencilAttachment {
            view,
            depth_ops: view
                .texture()
                .format()
                .has_depth_aspect()
                .then(|| operations(clear_depth.map_or(wgpu::LoadOp::Load, wgpu::LoadOp::Clear))),
            stencil_ops: view
                .texture()
                .format()
                .has_stencil_aspect()
                .then(|| operations(wgpu::LoadOp::Load)),
        }),
        ..Default::default()
    })
}

/// The texels of a host's small texture, tightly packed.
pub fn read_bytes(gpu: &Headless, view: &wgpu::TextureView) -> Vec<u8> {
    const PITCH: u32 = 256;
    let (texture, usage) =
        (view.texture(), wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ);
    let size = (PITCH * texture.height()).into();
    let buffer = gpu.device().create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size,
        usage,
        mapped_at_creation: false,
    });
    let mut encoder = gpu.device().create_command_encoder(&Default::default());
    let layout =
        wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(PITCH), rows_per_image: None };
    encoder.copy_texture_to_buffer(
        texture.as_image_copy(),
        wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
        texture.size(),
    );
    gpu.queue().submit([encoder.finish()]);
    buffer.map_async(wgpu::MapMode::Read, .., Result::unwrap);
    gpu.device().poll(wgpu::PollType::wait_indefinitely()).unwrap();
    let row_bytes = (texture.width() * texture.format().block_copy_size(None).unwrap()) as usize;
    buffer
        .get_mapped_range(..)
        .unwrap()
        .chunks(PITCH as usize)
        .flat_map(|row| row[..row_bytes].to_vec())
        .collect()
}

/// Checks that a call was refused with a message that has these words.
#[track_caller]
pub fn assert_refused<T, E: std::fmt::Display>(result: Result<T, E>, words: &str) {
    match result {
        Ok(_) => panic!("it was not refused with {words:?}"),
        Err(error) => assert!(error.to_string().contains(words), "\"{error}\" lacks {words:?}"),
    }
}

/// A texture of one texel.
pub fn solid_texture(context: &mut Context, color: u32) -> Texture {
    context.create_texture_with(TextureDescriptor::new(1, 1, Format::A8R8G8B8), &[color]).unwrap()
}

/// The pixels of one column, eight high.
pub fn column(x: i32) -> Rect {
    Rect::new(x, 0, x + 1, 8)
}
