//! What Direct3D let pass, in each dialect where it applies. `tests/scenes/rules` has the pictures.

use fixfn::d3d9::*;
use fixfn::*;

use crate::support::*;

const DESKTOP: [Dialect; 3] = [Dialect::D3d9, Dialect::D3d8, Dialect::D3d7];
const ALL: [Dialect; 4] = [Dialect::D3d9, Dialect::D3d8, Dialect::D3d7, Dialect::Mobile];

fn device(dialect: Dialect) -> RawDevice {
    RawDevice::new(dialect, 8, 8).unwrap()
}

/// A device with white points at (0, 0) to (3, 3) in stream 0, and these indices.
fn with_points(dialect: Dialect, stride: u32, indices: &[u16]) -> RawDevice {
    let mut device = device(dialect);
    let points = [0.0f32, 1.0, 2.0, 3.0].map(|at| [at, at, 0.0, 1.0]);
    let vertices = device.context_mut().create_vertex_buffer_with(&points).unwrap();
    let indices = device.context_mut().create_index_buffer_with(indices).unwrap();
    let is_mobile = dialect == Dialect::Mobile;
    device.set_fvf(if is_mobile { mobile::D3DMFVF_XYZRHW_FLOAT } else { D3DFVF_XYZRHW }).unwrap();
    device.set_stream_source(0, Some(&vertices), 0, stride).unwrap();
    device.set_indices(Some(&indices)).unwrap();
    device
}

/// Checks which of the four points were drawn, and which calls were warned of.
#[track_caller]
fn assert_outcome(device: &mut RawDevice, drawn: &[u32], calls: &[&str]) {
    let frame = device.finish_frame();
    let color = |at| if drawn.contains(&at) { u32::MAX } else { 0 };
    assert_pixels(&frame, &[0, 1, 2, 3].map(|at| (at, at, color(at))));
    assert_eq!(frame.warnings().iter().filter_map(|it| it.call).collect::<Vec<_>>(), calls);
}

#[test]
fn only_what_lies_inside_the_buffers_is_drawn() {
    for dialect in ALL {
        let mut device = with_points(dialect, 16, &[0]);
        device.draw_primitive(D3DPT_POINTLIST, 2, u32::MAX).unwrap();
        device.draw_primitive(D3DPT_TRIANGLEFAN, u32::MAX, u32::MAX).unwrap();
        assert_outcome(&mut device, &[2, 3], &["DrawPrimitive"]);

        let mut device = with_points(dialect, 16, &[0, 1, 4, 0xffff, 3]);
        device.draw_indexed_primitive(D3DPT_POINTLIST, 0, 0, 4, 1, u32::MAX).unwrap();
        assert_outcome(&mut device, &[1, 3], &["DrawIndexedPrimitive"; 2]);

        let mut device = with_points(dialect, 16, &[0, 1]);
        device.draw_indexed_primitive(D3DPT_POINTLIST, 0, 0, 0, 0, 3).unwrap();
        device.draw_indexed_primitive(D3DPT_POINTLIST, 0, 0, 0, 1, 1).unwrap();
        assert_outcome(&mut device, &[1], &["DrawIndexedPrimitive"]);
    }
    let mut device = with_points(Dialect::D3d9, 16, &[0, 3]);
    device.draw_indexed_primitive(D3DPT_POINTLIST, -1, 0, 4, 0, 2).unwrap();
    assert_outcome(&mut device, &[2], &["DrawIndexedPrimitive"]);
}

#[test]
fn a_stride_of_zero_repeats_a_vertex_but_in_mobile() {
    for dialect in ALL {
        let mut device = with_points(dialect, 0, &[0]);
        if dialect == Dialect::Mobile {
            device.draw_primitive(D3DPT_POINTLIST, 2, 2).unwrap();
            assert_outcome(&mut device, &[2, 3], &[]);
        } else {
            device.draw_primitive(D3DPT_POINTLIST, 2, u32::MAX).unwrap();
            assert_outcome(&mut device, &[0], &["DrawPrimitive"; 2]);
        }
        assert_refused(device.draw_primitive_up(D3DPT_POINTLIST, 1, &[0; 16], 0), "stride");
    }
}

#[test]
fn overlapping_vertices_end_in_zeros_but_user_memory_must_be_as_long_as_it_claims() {
    for dialect in ALL {
        let mut device = with_points(dialect, 16, &[0]);
        let pairs = bytemuck::bytes_of(&[1.0f32, 1.0, 0.0, 3.0, 3.0, 0.0]);
        assert_refused(device.draw_primitive_up(D3DPT_POINTLIST, 3, pairs, 12), "36 bytes");
        device.draw_primitive_up(D3DPT_POINTLIST, 2, pairs, 12).unwrap();
        assert_outcome(&mut device, &[1, 3], &["DrawPrimitiveUP"]);
    }
}

#[test]
fn without_a_position_nothing_is_drawn() {
    for dialect in DESKTOP {
        let mut device = with_points(dialect, 16, &[0]);
        device.set_fvf(D3DFVF_DIFFUSE).unwrap();
        assert_eq!(device.fvf(), D3DFVF_DIFFUSE);
        device.draw_primitive(D3DPT_POINTLIST, 0, 4).unwrap();
        device.set_fvf(D3DFVF_XYZRHW).unwrap();
        device.set_stream_source(0, None, 0, 0).unwrap();
        device.draw_primitive(D3DPT_POINTLIST, 0, 4).unwrap();
        assert_outcome(&mut device, &[], &["SetFVF", "DrawPrimitive", "DrawPrimitive"]);
        device.clear_vertex_declaration();
        assert_refused(device.draw_primitive(D3DPT_POINTLIST, 0, 4), "no vertex format");
    }
}

#[test]
fn undefined_states_read_back_and_change_nothing() {
    for dialect in [Dialect::D3d9, Dialect::D3d8] {
        let mut device = device(dialect);
        let before = device.context().create_state_block(StateBlockType::All);
        // Other dialects keep perspective texturing, colour keys and the base vertex in these.
        for state in [4, 41, 255, 256] {
            device.set_render_state(state, 6).unwrap();
            assert_eq!(device.render_state(state), Ok(if state < 256 { 6 } else { 0 }));
        }
        for stage in [8, u32::MAX] {
            device.set_texture_stage_state(stage, D3DTSS_COLOROP, D3DTOP_ADD).unwrap();
            device.set_texture(stage, None).unwrap();
        }
        let after = device.context().create_state_block(StateBlockType::All);
        assert_eq!(format!("{before:?}"), format!("{after:?}"));
        device.reset();
        assert_eq!(device.render_state(41), Ok(0));
    }
}

#[test]
fn further_samplers_and_planes_read_back() {
    let mut device = device(Dialect::D3d9);
    let texture = solid_texture(device.context_mut(), 0);
    for sampler in [8, 15, 256, 260] {
        assert_eq!(device.sampler_state(sampler, D3DSAMP_ADDRESSU), Ok(D3DTADDRESS_WRAP));
        device.set_sampler_state(sampler, D3DSAMP_ADDRESSU, 3).unwrap();
        device.set_texture(sampler, Some(&texture)).unwrap();
        assert_eq!(device.sampler_state(sampler, D3DSAMP_ADDRESSU), Ok(3));
        assert_eq!(device.texture(sampler), Ok(Some(&texture)));
    }
    for mut device in DESKTOP.map(self::device) {
        device.set_clip_plane(6, [1.0; 4]).unwrap();
        assert_eq!([5, 99].map(|index| device.clip_plane(index).unwrap().x), [1.0; 2]);
    }
}

#[test]
fn warnings_are_bounded_and_counted() {
    let mut device = device(Dialect::D3d9);
    (0..10_000).for_each(|state| device.set_render_state(300 + state, 1).unwrap());
    let warnings = device.finish_frame().warnings();
    assert_eq!((warnings.len(), warnings.iter().map(|it| it.draw_count).sum()), (8, 10_000));
    assert_eq!(
        warnings[0].to_string(),
        "SetRenderState: Direct3D 9 has no render state 300; it has no effect on the picture"
    );
    assert_eq!(device.finish_frame().warnings(), []);
}

#[test]
fn multiply_transform_acts_at_once_while_recording() {
    for (dialect, view) in ALL.into_iter().zip([2, 2, 2, 1]) {
        let mut device = device(dialect);
        device.begin_state_block().unwrap();
        device.multiply_transform(view, [2.0; 16]).unwrap();
        let block = device.end_state_block().unwrap();
        assert_eq!(device.transform(view), Ok([[2.0; 4]; 4]));
        device.set_transform(view, [3.0; 16]).unwrap();
        device.apply_state_block(&block).unwrap();
        assert_eq!(device.transform(view), Ok([[3.0; 4]; 4]));
    }
}

#[test]
fn a_declaration_gives_the_fvf_that_fits_it() {
    let mut device = device(Dialect::D3d9);
    let mut fvf_of = |elements: &[VertexElement]| {
        let raw = |it: &VertexElement| {
            [it.stream, it.offset, it.kind.number(), 0, it.usage.number(), it.usage_index]
        };
        let declaration = device
            .create_vertex_declaration(&elements.iter().map(raw).collect::<Vec<_>>())
            .unwrap();
        device.set_vertex_declaration(&declaration);
        device.fvf()
    };
    for fvf in [0x2, 0x4, 0x4002, 0x1c4, 0x1118, 0x8008, 0x000c_0252] {
        assert_eq!(fvf_of(Fvf::from_bits(fvf).declaration().unwrap().elements()), fvf);
    }
    let element = |offset, usage| VertexElement::new(0, offset, DeclType::Float3, usage, 0);
    assert_eq!(fvf_of(&[]), 0);
    assert_eq!(fvf_of(&[element(0, DeclUsage::Normal)]), 0);
    assert_eq!(fvf_of(&[element(0, DeclUsage::Position), element(16, DeclUsage::Normal)]), 0);
}

#[test]
fn processed_vertices_follow_the_hardware() {
    for dialect in DESKTOP {
        let mut device = device(dialect);
        let source =
            device.context_mut().create_vertex_buffer_with(&[0.5f32, 0.5, 4.0, 7.0, 9.0]).unwrap();
        let output = device.create_vertex_buffer(28).unwrap();
        device.set_fvf(D3DFVF_XYZ | D3DFVF_TEX1).unwrap();
        device.set_stream_source(0, Some(&source), 0, 20).unwrap();
        device.set_viewport(Viewport { min_z: -2.0, max_z: 4.0, ..Viewport::new(0, 0, 8, 8) });
        device
            .set_material(&Material { specular: [0.0, 0.0, 0.0, 0.2], ..Material::default() })
            .unwrap();
        let mut process = |states: &[(u32, u32)], flags| {
            states
                .iter()
                .for_each(|&(state, value)| device.set_render_state(state, value).unwrap());
            let fvf = D3DFVF_XYZ | D3DFVF_SPECULAR | D3DFVF_TEX1;
            device.process_vertices(0, 0, 1, &output, fvf, flags).unwrap();
            let words: [f32; 6] = bytemuck::pod_read_unaligned(&output.to_bytes()[..24]);
            ([words[0], words[1], words[2], words[4]], words[3].to_bits() >> 24)
        };
        assert_eq!(
            process(&[(D3DRS_SPECULARENABLE, 1)], D3DPV_DONOTCOPYDATA),
            ([6.0, 2.0, 22.0, 0.0], 0x33)
        );
        let fog = [
            (D3DRS_FOGENABLE, 1),
            (D3DRS_FOGVERTEXMODE, D3DFOG_LINEAR),
            (D3DRS_FOGTABLEMODE, D3DFOG_EXP),
            (D3DRS_FOGSTART, 2.0f32.to_bits()),
            (D3DRS_FOGEND, 10.0f32.to_bits()),
        ];
        assert_eq!(process(&fog, 0), ([6.0, 2.0, 22.0, 7.0], 0xbf));
    }
}

#[test]
fn wrapbias_is_wrap0_in_every_desktop_dialect() {
    use {d3d7::D3DRENDERSTATE_WRAPBIAS as SEVEN, d3d8::D3DRENDERSTATE_WRAPBIAS as EIGHT};
    assert_eq!([SEVEN, EIGHT, D3DRENDERSTATE_WRAPBIAS], [D3DRS_WRAP0; 3]);
}

#[test]
fn a_scene_error_gives_the_kind_of_its_cause() {
    let error =
        |calls| Scene::parse(format!("Scene 1\n{calls}")).and_then(|it| it.frame()).unwrap_err();
    let short = error("Target 8 8\nSetFVF 2\nDrawPrimitiveUP 1 2 12 { 0 0 0 }");
    assert!(matches!(short.kind(), Some(ErrorKind::PastEnd { needed: 24, .. })));
    assert!(matches!(error("Target 0 8").kind(), Some(ErrorKind::OutOfRange { value: 0, .. })));
    assert_eq!(error("Target 8 8\nSetRenderState D3DRS_LIGHTNING 0").kind(), None);
}
