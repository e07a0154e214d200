//! Warnings and explanations.

use fixfn::WarningKind::*;
use fixfn::*;

use crate::support::*;

/// A textured point that makes no mistake, drawn after some more calls.
fn frame_after(calls: &str) -> Frame {
    let text = format!(
        "Scene 1\nTarget 8 8
        SetRenderState D3DRS_LIGHTING FALSE
        CreateTexture flat 2 2 1 D3DFMT_L8
        WriteTexture flat 0 0 {{ 0x33 0x66 0x99 0xcc }}
        CreateCubeTexture cube 1 1 D3DFMT_L8
        SetTexture 0 flat
        SetFVF D3DFVF_XYZ|D3DFVF_TEX1
        {calls}
        DrawPrimitiveUP D3DPT_POINTLIST 1 32 {{ 0 0 0.5 0.5 0.25 0 0 0 }}"
    );
    parse(&text).frame().unwrap()
}

const FLAGS: &str = "SetTextureStageState 0 D3DTSS_TEXTURETRANSFORMFLAGS";
const INDEX: &str = "SetTextureStageState 0 D3DTSS_TEXCOORDINDEX";

const NORMALS: &str = "SetFVF D3DFVF_XYZ|D3DFVF_NORMAL|D3DFVF_TEX1";
const SCALED: &str = "SetTransform D3DTS_TEXTURE0 { 2 0 0 0  0 2 0 0  0 0 1 0  0 0 0 1 }";

fn lit(format: &str, red: u32, range: u32) -> String {
    let zeros = |count| "0 ".repeat(count);
    format!(
        "{format}\nSetRenderState D3DRS_LIGHTING TRUE\nSetMaterial {{ {red} {} }}
        SetLight 3 D3DLIGHT_POINT {{ {} {range} {} }}\nLightEnable 3 TRUE",
        zeros(16),
        zeros(18),
        zeros(6)
    )
}

#[test]
fn the_fill_mode_is_explained() {
    let mut context = flat_context(8, 8);
    context.set_render_state(RenderState::FILL_MODE, FillMode::Wireframe);
    fill(&mut context, column(2), 0.5, u32::MAX);
    assert!(context.finish_frame().explain()[0].to_string().contains("as a wireframe"));
}

#[test]
fn a_culled_triangle_says_so() {
    let mut context = flat_context(8, 8);
    context.set_render_state(RenderState::CULL_MODE, Cull::Clockwise);
    fill(&mut context, column(2), 0.5, u32::MAX);
    let frame = context.finish_frame();
    let lines = |x| frame.explain_pixel(x, 3).unwrap().into_iter().flat_map(|draw| draw.lines);
    assert!(lines(2).eq(["culled: D3DCULL_CW removes a triangle of this winding"]));
    assert_eq!(lines(3).count(), 0);
}

#[test]
fn each_classic_mistake_gets_its_warning_and_its_cure_none() {
    let row = |third, fourth| {
        format!(
            "{FLAGS} D3DTTFF_COUNT2\nSetTransform D3DTS_TEXTURE0 {{ 1 0 0 0  0 1 0 0  {third} 0 1 0  {fourth} 0 0 1 }}"
        )
    };
    let three = "SetFVF D3DFVF_XYZ|D3DFVF_TEX1|D3DFVF_TEXCOORDSIZE3(0)";
    let table = [
        (TranslationIgnored, row(0.0, 0.5), row(0.5, 0.0)),
        (MissingSet, format!("{INDEX} 1"), format!("{INDEX} 1\nSetFVF D3DFVF_XYZ|D3DFVF_TEX2")),
        (TooFewElements, "SetTexture 0 cube".into(), format!("SetTexture 0 cube\n{three}")),
        (ProjectedWithTooFew, format!("{FLAGS} 258"), format!("{FLAGS} 259\n{three}")),
        (
            ProjectedWithTooFew,
            format!("{FLAGS} 259"),
            format!("{FLAGS} 259\n{INDEX} D3DTSS_TCI_CAMERASPACEPOSITION"),
        ),
        (
            GenerationWithoutNormals,
            format!("{INDEX} D3DTSS_TCI_SPHEREMAP"),
            format!("{INDEX} D3DTSS_TCI_SPHEREMAP\nSetFVF 0x12"),
        ),
        (
            GenerationWhenPretransformed,
            format!("{INDEX} 0x20000\nSetFVF 0x104"),
            "SetFVF 0x104".into(),
        ),
        (
            UnboundTexture,
            "SetTextureStageState 1 D3DTSS_COLOROP D3DTOP_ADD".into(),
            "SetTexture 0 NULL\nSetFVF D3DFVF_XYZ".into(),
        ),
        (NoLights, "SetRenderState D3DRS_LIGHTING TRUE".into(), lit(NORMALS, 1, 9)),
        (LightingWithoutNormals, lit("", 1, 9), lit(NORMALS, 1, 9)),
        (BlackMaterial, lit(NORMALS, 0, 9), lit(NORMALS, 1, 9)),
        (LightWithoutRange, lit(NORMALS, 1, 0), lit(NORMALS, 1, 9)),
        (MatrixIgnored, SCALED.into(), format!("{SCALED}\n{FLAGS} D3DTTFF_COUNT2")),
        (
            IntegerInFloatState,
            "SetRenderState D3DRS_FOGEND 0x32".into(),
            "SetRenderState D3DRS_FOGEND 50".into(),
        ),
    ];
    for (kind, mistake, cure) in table {
        assert_eq!(
            frame_after(&mistake).warnings().iter().map(|warning| warning.kind).collect::<Vec<_>>(),
            [kind]
        );
        assert_eq!(frame_after(&cure).warnings(), []);
    }
}

#[test]
fn a_pixel_is_followed_from_its_coordinates_to_the_target() {
    let frame = frame_after(&format!(
        "{FLAGS} D3DTTFF_COUNT3|D3DTTFF_PROJECTED
        SetTransform D3DTS_TEXTURE0 {{ 1 0 2 0  0 1 0 0  1 0 1 0  0 0 0 1 }}
        SetRenderState D3DRS_FOGENABLE TRUE
        SetRenderState D3DRS_FOGVERTEXMODE D3DFOG_LINEAR
        SetRenderState D3DRS_ALPHATESTENABLE TRUE
        SetRenderState D3DRS_ALPHAFUNC D3DCMP_GREATER"
    ));
    let expected = "draw 0: D3DPT_POINTLIST, 1 primitive
  diffuse: (1, 1, 1, 1) = 0xffffffff
  stage 0:
    source: (0.5, 0.25) from set 0
    padded: (0.5, 0.25, 1, 0)
    matrix output: (1.5, 0.25, 2, 2)
    divided by 2: (0.75, 0.125, 1)
    texel: (0.4, 0.4, 0.4, 1) = 0xff666666
    colour D3DTOP_MODULATE(texture, diffuse), alpha texture
    current: (0.4, 0.4, 0.4, 1) = 0xff666666
  fog: factor 0.5, giving (0.2, 0.2, 0.2, 1) = 0xff333333
  alpha test: 255 D3DCMP_GREATER 0 passes
  depth test: 0.500000 D3DCMP_LESSEQUAL 1.000000 passes
  no blending, over (0, 0, 0, 0) = 0x00000000
  written: (0.2, 0.2, 0.2, 1) = 0xff333333";
    assert_eq!(
        frame.explain_pixel(4, 4).unwrap().iter().map(ToString::to_string).collect::<Vec<_>>(),
        [expected]
    );
    assert_eq!(frame.explain_pixel(0, 0), Ok(Vec::new()));
    assert_refused(frame.explain_pixel(8, 0), "x is 8, but must be 0 to 7");
}

#[test]
fn a_hidden_pixel_says_which_test_failed() {
    let lines =
        frame_after("Clear D3DCLEAR_ZBUFFER 0 0.25 0").explain_pixel(4, 4).unwrap().remove(0).lines;
    assert!(
        lines.ends_with(&[
            "depth test: 0.500000 D3DCMP_LESSEQUAL 0.250000 fails".into(),
            "not written".into()
        ]),
        "{lines:?}"
    );
}
