//! A port of a Direct3D 9 program: a lit floor and a cube under a slide projector.

use fixfn::glam::camera::lh::{proj::directx::perspective, view::look_at_mat4};
use fixfn::glam::{Mat4, Vec3, vec3};
use fixfn::{
    AddressMode, Canvas, ClearFlags, Color, Comparison, Context, CpuRenderer, Dialect, ErrorKind,
    Format, Fvf, Headless, KeyList, Light, Material, PrimitiveType, RawDevice, Recorder,
    RenderState, SamplerState, Scene, StageState, TexCoordIndex, TexGen, TextureArg,
    TextureDescriptor, TextureOp, TextureRegion, TextureTransformFlags, Transform, WarningKind,
    d3d9,
};

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

const WIDTH: u32 = 192;
const HEIGHT: u32 = 144;
const CUBE_AT: Vec3 = vec3(1.5, 1.0, 1.5);
const SUN: Vec3 = vec3(0.0, -0.8, 0.6);
const GREY: Vec3 = Vec3::splat(0.5);
const BLUE: Vec3 = vec3(0.2, 0.3, 0.6);
const TILES: [u8; 4] = [255, 153, 153, 255];

#[repr(C)]
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
struct Vertex {
    position: [f32; 3],
    normal: [f32; 3],
    uv: [f32; 2],
}

/// A clockwise square that faces `normal`, with its texture repeated twice each way.
fn square(centre: Vec3, normal: Vec3, half: f32) -> [Vertex; 4] {
    let up = if normal.y == 0.0 { Vec3::Y } else { Vec3::Z };
    [(-1.0, 1.0), (1.0, 1.0), (1.0, -1.0), (-1.0, -1.0)].map(|(x, y): (f32, f32)| Vertex {
        position: (centre + (normal.cross(up) * x + up * y) * half).into(),
        normal: normal.into(),
        uv: [1.0 + x, 1.0 - y],
    })
}

/// The floor's 4 vertices and then the cube's 24, and indices that suit both.
fn mesh() -> (Vec<Vertex>, Vec<u16>) {
    let mut vertices = square(Vec3::ZERO, Vec3::Y, 5.0).to_vec();
    vertices.extend(Vec3::AXES.into_iter().flat_map(|n| [n, -n]).flat_map(|n| square(n, n, 1.0)));
    (vertices, (0..6).flat_map(|face| [0, 1, 2, 0, 2, 3].map(|i| 4 * face + i)).collect())
}

/// The slide is 4 by 4: red grows to the right, and green downwards.
fn slide() -> Vec<Color> {
    (0..16).map(|i| Color::rgb(i % 4 * 40, i / 4 * 40, 30)).collect()
}

/// The view, the projection, and the matrix from camera space to the slide's (u·w, v·w, w).
fn matrices() -> [Mat4; 3] {
    let view = look_at_mat4(vec3(-2.0, 7.0, -7.0), vec3(0.1, 0.0, 0.3), Vec3::Y);
    let projector = look_at_mat4(vec3(0.0, 6.0, 0.0), Vec3::ZERO, Vec3::Z);
    let lens = [[1.0, 0.0, 0.0, 0.0], [0.0, -1.0, 0.0, 0.0], [0.5, 0.5, 1.0, 0.0], [0.0; 4]];
    let texture = Mat4::from_cols_array_2d(&lens) * projector * view.inverse();
    [view, perspective(0.9, WIDTH as f32 / HEIGHT as f32, 1.0, 50.0), texture]
}

fn material(color: Vec3) -> Material {
    let color = color.extend(1.0).into();
    Material { diffuse: color, ambient: color, ..Default::default() }
}

fn sun() -> Light {
    Light { diffuse: [1.0; 4], ..Light::directional(SUN) }
}

/// The program with the SDK's numbers, call for call.
fn raw() -> fixfn::Result<RawDevice> {
    use fixfn::d3d9::*;
    let mut device = RawDevice::new(Dialect::D3d9, WIDTH, HEIGHT)?;
    let (vertices, indices) = mesh();
    let tiles = device.create_texture(2, 2, 1, 0, D3DFMT_L8)?;
    let picture = device.create_texture(4, 4, 1, 0, D3DFMT_A8R8G8B8)?;
    device.write_texture(&tiles, TextureRegion::level(0), &TILES)?;
    device.write_texture(&picture, TextureRegion::level(0).row_pitch(16), &slide())?;
    let vertex_buffer = device.create_vertex_buffer(28 * 32)?;
    device.write_vertex_buffer(&vertex_buffer, 0, &vertices)?;
    let index_buffer = device.create_index_buffer(36 * 2, D3DFMT_INDEX16)?;
    device.write_index_buffer(&index_buffer, 0, &indices)?;

    let [view, projection, texture] = matrices().map(|matrix| matrix.to_cols_array_2d());
    device.clear(None, D3DCLEAR_TARGET | D3DCLEAR_ZBUFFER, 0xff101830, 1.0, 0)?;
    device.set_transform(D3DTS_VIEW, view)?;
    device.set_transform(D3DTS_PROJECTION, projection)?;
    device.set_transform(D3DTS_TEXTURE1, texture)?;
    device.set_light(0, &sun())?;
    device.light_enable(0, true)?;
    device.set_render_state(D3DRS_LIGHTING, TRUE)?;
    device.set_render_state(D3DRS_AMBIENT, D3DCOLOR_XRGB(51, 51, 51))?;
    device.set_texture(0, Some(&tiles))?;
    device.set_texture(1, Some(&picture))?;
    device.set_texture_stage_state(1, D3DTSS_COLOROP, D3DTOP_ADD)?;
    device.set_texture_stage_state(1, D3DTSS_COLORARG2, D3DTA_CURRENT)?;
    device.set_texture_stage_state(1, D3DTSS_TEXCOORDINDEX, D3DTSS_TCI_CAMERASPACEPOSITION)?;
    let flags = D3DTTFF_COUNT3 | D3DTTFF_PROJECTED;
    device.set_texture_stage_state(1, D3DTSS_TEXTURETRANSFORMFLAGS, flags)?;
    device.set_sampler_state(1, D3DSAMP_ADDRESSU, D3DTADDRESS_BORDER)?;
    device.set_sampler_state(1, D3DSAMP_ADDRESSV, D3DTADDRESS_BORDER)?;
    device.set_fvf(D3DFVF_XYZ | D3DFVF_NORMAL | D3DFVF_TEX1)?;
    device.set_stream_source(0, Some(&vertex_buffer), 0, 32)?;
    device.set_indices(Some(&index_buffer))?;

    device.set_material(&material(GREY))?;
    device.draw_indexed_primitive(D3DPT_TRIANGLELIST, 0, 0, 4, 0, 2)?;
    device.set_material(&material(BLUE))?;
    device.set_texture_stage_state(0, D3DTSS_COLOROP, D3DTOP_SELECTARG2)?;
    device.set_transform(D3DTS_WORLD, Mat4::from_translation(CUBE_AT).to_cols_array())?;
    device.draw_indexed_primitive(D3DPT_TRIANGLELIST, 4, 0, 24, 0, 12)?;
    Ok(device)
}

/// The same program with typed calls.
fn typed() -> fixfn::Result<Context> {
    let mut context = Context::new(WIDTH, HEIGHT)?;
    let (vertices, indices) = mesh();
    let tiles = context.create_texture_with(TextureDescriptor::new(2, 2, Format::L8), &TILES)?;
    let descriptor = TextureDescriptor::new(4, 4, Format::A8R8G8B8);
    let picture = context.create_texture_with(descriptor, &slide())?;
    let vertex_buffer = context.create_vertex_buffer_with(&vertices)?;
    let index_buffer = context.create_index_buffer_with(&indices)?;

    let [view, projection, texture] = matrices();
    context.clear(ClearFlags::TARGET | ClearFlags::ZBUFFER, Color(0xff101830), 1.0, 0)?;
    context.set_transform(Transform::VIEW, view)?;
    context.set_transform(Transform::PROJECTION, projection)?;
    context.set_transform(Transform::texture(1), texture)?;
    context.set_light(0, &sun())?;
    context.enable_light(0, true)?;
    context.set_render_state(RenderState::AMBIENT, Color::rgb(51, 51, 51));
    context.set_texture(0, Some(&tiles))?;
    context.set_texture(1, Some(&picture))?;
    context.set_stage_state(1, StageState::COLOR_OP, TextureOp::Add)?;
    context.set_stage_state(1, StageState::COLOR_ARG2, TextureArg::CURRENT)?;
    let by_position = TexCoordIndex::generated(TexGen::Position);
    context.set_stage_state(1, StageState::TEX_COORD_INDEX, by_position)?;
    let flags = TextureTransformFlags::COUNT3.projected();
    context.set_stage_state(1, StageState::TEXTURE_TRANSFORM_FLAGS, flags)?;
    context.set_sampler_state(1, SamplerState::ADDRESS_U, AddressMode::Border)?;
    context.set_sampler_state(1, SamplerState::ADDRESS_V, AddressMode::Border)?;
    let fvf = Fvf::XYZ | Fvf::NORMAL | Fvf::TEX1;
    context.set_fvf(fvf)?;
    context.set_stream_source(0, Some(&vertex_buffer), 0, fvf.stride()?)?;
    context.set_indices(Some(&index_buffer))?;

    context.set_material(&material(GREY));
    context.draw_indexed_primitive(PrimitiveType::TriangleList, 0, 0, 2)?;
    context.set_material(&material(BLUE));
    context.set_stage_state(0, StageState::COLOR_OP, TextureOp::SelectArg2)?;
    context.set_transform(Transform::WORLD, Mat4::from_translation(CUBE_AT))?;
    context.draw_indexed_primitive(PrimitiveType::TriangleList, 4, 0, 12)?;
    Ok(context)
}

/// Pixels and their colours, computed from points of the world that lie well away from edges.
fn probes() -> [(u32, u32, Color); 5] {
    let [view, projection, _] = matrices();
    [
        (vec3(-2.0, 0.0, 0.8), Vec3::Y, GREY),
        (vec3(0.8, 0.0, -2.0), Vec3::Y, GREY),
        (vec3(-3.8, 0.0, 1.2), Vec3::Y, GREY * 0.6), // A dark tile outside the beam.
        (vec3(1.4, 2.0, 1.4), Vec3::Y, BLUE),        // The floor below gets another texel.
        (vec3(1.9, 0.9, 0.5), Vec3::NEG_Z, BLUE),
    ]
    .map(|(point, normal, surface)| {
        // The beam is as wide as it is far from the projector, which hangs at a height of 6.
        let [column, row] = [point.x, -point.z].map(|a| 4.0 * (0.5 + a / (6.0 - point.y)));
        let inside = [column, row].iter().all(|a| (0.0..4.0).contains(a));
        let texel = if inside { slide()[row as usize * 4 + column as usize] } else { Color::BLACK };
        let color = surface * (0.2 + normal.dot(-SUN)) + texel.to_vec4().truncate();
        let place = (projection * view).project_point3(point);
        let x = ((1.0 + place.x) * WIDTH as f32 / 2.0).round() as u32;
        let y = ((1.0 - place.y) * HEIGHT as f32 / 2.0).round() as u32;
        (x, y, Color::from_vec4(color.extend(1.0)))
    })
}

#[test]
fn raw_and_typed_calls_draw_the_computed_picture_on_both_paths() -> Outcome {
    let (raw, typed) = (raw()?.finish_frame(), typed()?.finish_frame());
    let both = Headless::new()?.compare(&raw)?;
    assert!(both.pixels_over(4) < (WIDTH * HEIGHT / 100) as usize, "{both}");
    for (x, y, expected) in probes() {
        for picture in [both.expected(), both.actual()] {
            let drawn = picture.pixel(x, y).ok_or("outside the picture")?;
            let mut channels = drawn.to_rgba().into_iter().zip(expected.to_rgba());
            assert!(channels.all(|(a, b)| a.abs_diff(b) <= 2), "{x},{y}: {drawn:?}, {expected:?}");
        }
    }
    let same = Comparison::new(both.expected().clone(), CpuRenderer::new().render(&typed)?)?;
    assert_eq!(same.max_difference(), 0, "{same}");
    Ok(())
}

#[test]
fn a_porter_can_find_a_mistake_and_record_it() -> Outcome {
    let mut device = raw()?;
    let frame = device.finish_frame();
    assert!(frame.warnings().iter().all(|warning| warning.kind != WarningKind::UnboundTexture));
    assert_eq!(frame.explain().len(), frame.draw_count());
    let (x, y, _) = probes()[3];
    assert!(frame.explain_pixel(x, y)?.iter().any(|explanation| explanation.draw == 1));

    // This point of the cube is (1, 2, 1) in the world, 4 below the projector.
    let vertex = Vertex { position: [-0.5, 1.0, -0.5], normal: [0.0, 1.0, 0.0], uv: [0.0; 2] };
    let stage = device.context().stage_coordinates(&vertex)?[1];
    assert!(stage.projected && stage.sampled().abs_diff_eq(vec3(0.75, 0.25, 1.0), 1e-4));

    // Forgetting the slide is a warning, and naming a ninth stage is an error.
    device.set_texture(1, None)?;
    device.draw_indexed_primitive(d3d9::D3DPT_TRIANGLELIST, 4, 0, 24, 0, 12)?;
    let warnings = device.finish_frame().warnings();
    assert!(warnings.iter().any(|w| w.kind == WarningKind::UnboundTexture && w.stage == Some(1)));
    let error = device.context_mut().set_texture(8, None).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::OutOfRange { value: 8, .. }), "{error}");
    assert_eq!(error.hresult(), d3d9::D3DERR_INVALIDCALL);

    let replayed = Scene::parse(Recorder::new(&frame).to_text()?)?.frame()?;
    assert!(CpuRenderer::new().render(&replayed)? == CpuRenderer::new().render(&frame)?);
    Ok(())
}

#[test]
fn the_saved_scene_and_keys_still_serve() -> Outcome {
    let scene = Scene::parse(include_bytes!("projector.scene"))?;
    let mut cpu = CpuRenderer::new();
    let report = scene.check(|frame| cpu.render(frame))?;
    assert_eq!(report.outcomes.len(), probes().len());
    for outcome in &report.outcomes {
        assert!(outcome.passed(), "{outcome}");
    }

    let keys = KeyList::from_bytes(include_bytes!("projector.keys"))?;
    let mut gpu = Headless::new()?;
    gpu.renderer_mut().precompile(&keys, Canvas::FORMAT, |_, _| {})?;
    let misses = gpu.renderer().stats().misses;
    gpu.render(&scene.frame()?)?;
    assert_eq!(gpu.renderer().stats().misses, misses);
    Ok(())
}
