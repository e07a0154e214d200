//! Texture coordinates, held to the values of Windows drivers and to worked examples.

use fixfn::d3d9::*;
use fixfn::glam::{Mat4, Vec3, Vec4, vec3, vec4};
use fixfn::*;

use crate::support::*;

const INPUT: [f32; 4] = [0.8, 0.2, 0.4, 0.5];
const SET_SIZES: [fn(u32) -> u32; 4] =
    [D3DFVF_TEXCOORDSIZE1, D3DFVF_TEXCOORDSIZE2, D3DFVF_TEXCOORDSIZE3, D3DFVF_TEXCOORDSIZE4];

/// Stage 0 for a set of `size` elements, under a matrix that reverses the components.
fn stage_for(position: u32, size: usize, flags: u32, quirks: Quirks) -> StageCoordinates {
    let mut device =
        RawDevice::with_options(Dialect::D3d9, 1, 1, ContextOptions::default().quirks(quirks))
            .unwrap();
    device.set_fvf(position | D3DFVF_TEX1 | SET_SIZES[size - 1](0)).unwrap();
    device
        .set_transform(D3DTS_TEXTURE0, Mat4::from_cols(Vec4::W, Vec4::Z, Vec4::Y, Vec4::X))
        .unwrap();
    device.set_texture_stage_state(0, D3DTSS_TEXTURETRANSFORMFLAGS, flags).unwrap();
    assert_eq!(device.texture_stage_state(0, D3DTSS_TEXTURETRANSFORMFLAGS), Ok(flags));
    device.context().stage_coordinates(&[[0.0, 0.0, 0.0, 1.0], INPUT]).unwrap()[0]
}

#[test]
fn the_matrix_and_the_count_give_the_hardware_values() {
    const P: u32 = D3DTTFF_PROJECTED;
    #[rustfmt::skip]
    let table: [(&[u32], [[f32; 4]; 4]); 7] = [
        (&[0, 0xffff_feff, 1], [[0.8, 0.0, 0.0, 0.0], [0.8, 0.2, 0.0, 0.0], [0.8, 0.2, 0.4, 0.0], [0.8, 0.2, 0.4, 0.5]]),
        (&[P, 0xffff_ffff, 1 | P, 0xffff_ff03], [[0.8, 0.0, 0.0, 0.8], [0.8, 0.2, 0.0, 0.2], [0.8, 0.2, 0.4, 0.4], [0.8, 0.2, 0.4, 0.5]]),
        (&[2], [[0.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [1.0, 0.4, 0.0, 0.0], [0.5, 0.4, 0.0, 0.0]]),
        (&[2 | P], [[0.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 1.0], [1.0, 0.4, 0.0, 0.4], [0.5, 0.4, 0.0, 0.4]]),
        (&[3], [[0.0, 0.0, 1.0, 0.0], [0.0, 1.0, 0.2, 0.0], [1.0, 0.4, 0.2, 0.0], [0.5, 0.4, 0.2, 0.0]]),
        (&[3 | P], [[0.0, 0.0, 1.0, 1.0], [0.0, 1.0, 0.2, 0.2], [1.0, 0.4, 0.2, 0.2], [0.5, 0.4, 0.2, 0.2]]),
        (&[4, 4 | P], [[0.0, 0.0, 1.0, 0.8], [0.0, 1.0, 0.2, 0.8], [1.0, 0.4, 0.2, 0.8], [0.5, 0.4, 0.2, 0.8]]),
    ];
    for (all_flags, outputs) in table {
        for (&flags, size) in
            all_flags.iter().flat_map(|flags| (1..=4).map(move |size| (flags, size)))
        {
            let stage = stage_for(D3DFVF_XYZW, size, flags, Quirks::COUNT1_IS_DISABLE);
            assert_eq!(stage.output.to_array(), outputs[size - 1], "flags {flags:#x}, size {size}");
            assert_eq!(stage.projected, flags & P != 0);
        }
    }
}

#[test]
fn count1_applies_the_matrix_without_the_quirk() {
    assert_eq!(
        stage_for(D3DFVF_XYZW, 4, D3DTTFF_COUNT1, Quirks::empty()).output,
        vec4(0.5, 0.0, 0.0, 0.0)
    );
    assert_eq!(
        stage_for(D3DFVF_XYZW, 4, D3DTTFF_COUNT1 | D3DTTFF_PROJECTED, Quirks::empty()).sampled(),
        Vec3::X
    );
}

#[test]
fn the_divisor_divides_itself_and_zero_gives_zero() {
    let sampled = |size| {
        stage_for(D3DFVF_XYZW, size, D3DTTFF_COUNT2 | D3DTTFF_PROJECTED, Quirks::empty()).sampled()
    };
    assert_eq!(sampled(3), vec3(2.5, 1.0, 0.0));
    assert_eq!(sampled(1), Vec3::ZERO);
}

#[test]
fn pretransformed_vertices_skip_the_matrix_but_divide() {
    let stage = |size, flags| stage_for(D3DFVF_XYZRHW, size, flags, Quirks::empty());
    assert_eq!(stage(3, D3DTTFF_COUNT2).output, vec4(0.8, 0.2, 0.4, 1.0));
    assert_eq!(stage(4, D3DTTFF_COUNT3 | D3DTTFF_PROJECTED).sampled(), vec3(2.0, 0.5, 1.0));
    assert_eq!(stage(2, D3DTTFF_COUNT3 | D3DTTFF_PROJECTED).sampled(), vec3(0.8, 0.2, 0.0));
    assert_eq!(stage(2, D3DTTFF_COUNT1 | D3DTTFF_PROJECTED).sampled(), vec3(4.0, 1.0, 0.0));
}

#[test]
fn a_missing_set_is_zero_whatever_the_matrix() {
    let mut context = Context::new(1, 1).unwrap();
    context.set_fvf(Fvf::XYZ | Fvf::TEX1).unwrap();
    context.set_transform(Transform::texture(0), [1.0; 16]).unwrap();
    context
        .set_stage_state(0, StageState::TEXTURE_TRANSFORM_FLAGS, TextureTransformFlags::COUNT4)
        .unwrap();
    for index in [1, 8, 0xffff] {
        context
            .set_stage_state(0, StageState::TEX_COORD_INDEX, TexCoordIndex::from_set(index))
            .unwrap();
        assert_eq!(context.stage_coordinates(&[1.0f32; 5]).unwrap()[0].output, Vec4::ZERO);
    }
}

#[test]
fn generation_gives_the_hardware_values() {
    let vertices = [
        [2.0f32, -2.0, 0.1, 0.8, 0.0, 0.7],
        [-2.0, -2.0, 0.1, 0.8, 0.0, 0.7],
        [0.0, 2.0, 0.1, 0.8, 0.0, 0.7],
    ];
    // The screen's centre is (-0.4, -0.4) in model space, which these weights reach.
    let weights = [0.2, 0.4, 0.4];
    let expected = [
        (TexGen::Position, [0, 0, 26]),
        (TexGen::Normal, [204, 0, 178]),
        (TexGen::Reflection, [0, 0, 15]),
        (TexGen::SphereMap, [131, 105, 0]),
    ];
    let mut context = Context::new(1, 1).unwrap();
    context.set_fvf(Fvf::XYZ | Fvf::NORMAL).unwrap();
    for transform in [Transform::WORLD, Transform::VIEW] {
        context.set_transform(transform, Mat4::from_translation(vec3(0.2, 0.2, 0.0))).unwrap();
    }
    for (mode, [red, green, blue]) in expected {
        context
            .set_stage_state(0, StageState::TEX_COORD_INDEX, TexCoordIndex::generated(mode))
            .unwrap();
        let at_centre: Vec3 = vertices
            .iter()
            .zip(weights)
            .map(|(vertex, weight)| {
                context.stage_coordinates(vertex).unwrap()[0].sampled() * weight
            })
            .sum();
        assert_near(
            Some(Color::from_vec4(at_centre.extend(1.0))),
            Color::rgb(red, green, blue).0,
            1,
            mode,
        );
    }

    // (-2 Nz Nx, -2 Nz Ny, 1 - 2 Nz²)
    context.set_render_state(RenderState::LOCAL_VIEWER, false);
    context
        .set_stage_state(
            0,
            StageState::TEX_COORD_INDEX,
            TexCoordIndex::generated(TexGen::Reflection),
        )
        .unwrap();
    assert!(
        context.stage_coordinates(&vertices[0]).unwrap()[0]
            .sampled()
            .abs_diff_eq(vec3(-1.12, 0.0, 0.02), 1e-6)
    );
}

/// A ramp of ten texels, whose blue is 16 times the texel's number.
const RAMP: &str = "CreateTexture ramp 10 1 1 D3DFMT_X8R8G8B8
    WriteTexture ramp 0 0 { 0x00000000 0x00000010 0x00000020 0x00000030 0x00000040 0x00000050 0x00000060 0x00000070 0x00000080 0x00000090 }
    SetTexture 0 ramp
    SetRenderState D3DRS_WRAP0 D3DWRAP_U
    SetFVF D3DFVF_XYZRHW|D3DFVF_TEX1|D3DFVF_TEXCOORDSIZE1(0)";

#[test]
fn cylindrical_wrapping_takes_the_short_way_on_lines() {
    // 0.85 to 0.25 becomes 0.85 to 1.25, and 0.15 to 0.75 becomes 0.15 to -0.25.
    assert_calls(&format!(
        "{RAMP}
        DrawPrimitiveUP D3DPT_LINELIST 2 20 {{ 0 1 0 1 0.85  4 1 0 1 0.25   0 3 0 1 0.15  4 3 0 1 0.75 }}
        ExpectPixel 1 1 0xff000090 0
        ExpectPixel 2 1 0xff000000 0
        ExpectPixel 1 3 0xff000000 0
        ExpectPixel 2 3 0xff000090 0"
    ));
}

#[test]
fn cylindrical_wrapping_collapses_a_whole_turn_and_spares_points() {
    assert_calls(&format!(
        "{RAMP}
        DrawPrimitiveUP D3DPT_TRIANGLESTRIP 2 20 {{ 0 0 0 1 0.05  8 0 0 1 1.05  0 4 0 1 0.05  8 4 0 1 1.05 }}
        SetSamplerState 0 D3DSAMP_ADDRESSU D3DTADDRESS_CLAMP
        DrawPrimitiveUP D3DPT_POINTLIST 2 20 {{ 1 6 0 1 0.15  2 6 0 1 0.85 }}
        ExpectPixel 4 1 0xff000000 0
        ExpectPixel 5 3 0xff000000 0
        ExpectPixel 2 6 0xff000080 0"
    ));
}

#[test]
fn fvfs_have_the_sdk_strides_and_print_as_they_parse() {
    for (bits, stride) in [
        (0x112, 32),
        (0x1c4, 32),
        (0x1e2, 32),
        (0x000c_0252, 40),
        (0x1118, 40),
        (0x4002, 16),
        (0xe, 32),
        (0xaaaa_0802, 140),
    ] {
        let fvf = Fvf::from_bits(bits);
        assert_eq!(fvf.stride(), Ok(stride), "{fvf}");
    }
    let offsets: Vec<_> = Fvf::from_bits(0x12fa)
        .declaration()
        .unwrap()
        .elements()
        .iter()
        .map(|element| element.offset)
        .collect();
    assert_eq!(offsets, [0, 12, 20, 24, 36, 40, 44, 48, 56]);
    let mut rng = fastrand::Rng::with_seed(1);
    for fvf in (0..2000).map(|_| Fvf::from_bits(rng.u32(..) >> rng.u32(..20))) {
        assert_eq!(fvf.to_string().parse(), Ok(fvf));
    }
}
