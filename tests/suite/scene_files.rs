//! Scene files as people save and type them.

use fixfn::*;

use crate::support::*;

const TIDY: &str = "# Größe: “small”
Scene 1
Target 8 8
SetRenderState D3DRS_LIGHTING FALSE
SetRenderState D3DRS_POINTSIZE 3
CreateTexture Stone 1 1 1 D3DFMT_L8
WriteTexture Stone 0 0 { 0xc0 }
SetTexture 0 Stone
SetTexture 1 NULL
SetFVF D3DFVF_XYZ|D3DFVF_DIFFUSE|D3DFVF_TEX1|D3DFVF_TEXCOORDSIZE1(0)
DrawIndexedPrimitiveUP D3DPT_POINTLIST 1 D3DFMT_INDEX16 20 { 0 } {
  -0.5 0.5 0.5 0xff8040c0 1
}
";

fn picture(bytes: impl AsRef<[u8]>) -> Image {
    let frame = Scene::parse(bytes)
        .and_then(|scene| scene.frame())
        .unwrap_or_else(|error| panic!("{error}"));
    CpuRenderer::new().render(&frame).unwrap()
}

#[test]
fn every_encoding_gives_the_same_picture() {
    let expected = picture(TIDY);
    assert_eq!([1, 4].map(|x| expected.pixel(x, 2).unwrap().0), [0xff603091, 0]);
    let marked = format!("\u{feff}{TIDY}");
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let files: [Vec<u8>; 7] = [
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(TIDY, u16::to_le_bytes),
        utf16(TIDY, u16::to_be_bytes),
        marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        TIDY.chars().map(|c| u8::try_from(c).unwrap_or(0x93)).collect(),
    ];
    files.iter().for_each(|file| assert_eq!(picture(file), expected));
}

#[test]
fn every_way_of_typing_gives_the_same_picture() {
    let lighting = "SetRenderState D3DRS_LIGHTING FALSE";
    let edits = [
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("\n", "  // note\n\n"),
        (" ", "\t"),
        (" ", "\u{a0} "),
        ("|", " | "),
        ("{ 0 } {\n", "{0}{"),
        ("{ 0 } {\n", "\n{ 0 }\n{"),
        ("\n}\n", "}"),
        ("0.5 0.5 0.5", "0.5f, .5F,5e-1,"),
        ("-0.5", "−0.5"),
        ("POINTSIZE 3", "POINTSIZE 3.0f"),
        ("POINTSIZE 3", "POINTSIZE 0x40400000"),
        ("(0)", " ( 0 )"),
        ("Stone", "\"old stone (2)\""),
        (lighting, "SetRenderState(D3DRS_LIGHTING, FALSE);"),
        (
            lighting,
            "g_pd3dDevice->SetRenderState( 137,0 ); /* off */ SetRenderState (D3DRS_AMBIENT,\n D3DCOLOR_XRGB(1, 2, 3));",
        ),
        ("SetTexture 0 Stone", "SetTexture(0, Stone);"),
    ];
    let expected = picture(TIDY);
    for (from, to) in edits {
        assert!(TIDY.contains(from));
        assert_eq!(picture(TIDY.replace(from, to)), expected, "{to:?}");
    }
    assert_eq!(picture(TIDY.to_lowercase()), expected);
    assert_eq!(picture(TIDY.to_uppercase()), expected);
}

#[test]
fn an_error_shows_its_place_and_the_nearest_name() {
    let error = Scene::parse(TIDY.replace("LIGHTING", "LIGHTNING")).unwrap_err();
    let expected = "scene:4:16: expected the state, but Direct3D 9 has no name `D3DRS_LIGHTNING`; did you mean `D3DRS_LIGHTING`?
    SetRenderState D3DRS_LIGHTNING FALSE
                   ^";
    assert_eq!(error.to_string(), expected);
}

#[test]
fn mistakes_are_named() {
    let table = [
        ("-0.5 0.5", "-0,5 0.5", (12, 3), "`-0,5` is ambiguous: for a decimal comma write `-0.5`"),
        ("POINTSIZE 3", "POINTSIZE 3,5", (5, 32), "decimal comma"),
        (
            "SetRenderState D3DRS_POINTSIZE 3",
            "SetRenderState(D3DRS_POINTSIZE, 3,5);",
            (5, 35),
            "decimal comma",
        ),
        ("SetTexture 0", "SetTextur 0", (8, 1), "did you mean `SetTexture`?"),
        ("SetTexture 0 Stone", "SetTexture 0 stone", (8, 14), "did you mean `Stone`?"),
        (
            "SetTexture 0 Stone",
            "SetIndices Stone",
            (8, 12),
            "`Stone` is a texture, not an index buffer",
        ),
        ("SetTexture 1 NULL", "EndStateBlock b", (9, 1), "EndStateBlock: no state block"),
        ("Scene 1", "Scene 2", (2, 1), "version 2"),
        ("Scene 1", "Scene 1\nDialect D3D7", (5, 16), "did you mean `D3DRENDERSTATE_LIGHTING`?"),
        ("Target 8 8", "Target 8 99999", (3, 1), "the height is 99999"),
        ("Target 8 8", "Target 8", (3, 9), "expected the height, but found the end of the line"),
        ("Target 8 8\n", "", (3, 1), "`Target` must come before"),
        ("FALSE", "FALSE 1", (4, 37), "the end of the line"),
        ("FALSE", "0.5", (4, 31), "must be an integer"),
        ("FALSE", "4294967296", (4, 31), "does not fit in 32 bits"),
        ("0xc0", "0xc00", (7, 26), "two hexadecimal digits"),
        ("0xc0", "0xc0c0", (7, 1), "the texel data has 2 bytes, but must have 1"),
        ("{ 0 }", "{ 65536 }", (11, 62), "does not fit in 16 bits"),
        ("\n}\n", "\n", (11, 66), "never closed"),
        ("SIZE1(0)", "SIZE1(8)", (10, 67), "a number from 0 to 7"),
    ];
    for (from, to, (line, column), words) in table {
        let error =
            Scene::parse(TIDY.replacen(from, to, 1)).and_then(|scene| scene.frame()).unwrap_err();
        assert_eq!((error.line(), error.column()), (Some(line), Some(column)), "{error}");
        assert!(error.message().contains(words), "{error}");
    }
    assert_refused(Scene::parse(""), "the file is empty");
    assert_refused(Scene::load("no such.scene"), "no such.scene");
    assert!(!Scene::parse("Scene 1\n\x1b[2J").unwrap_err().to_string().contains('\x1b'));
}

#[test]
fn a_missing_reference_is_an_error_and_a_wrong_pixel_a_failure() {
    let mut cpu = CpuRenderer::new();
    assert_refused(
        parse("Scene 1\nTarget 1 1\nExpectImage gone.png 0 0").check(|frame| cpu.render(frame)),
        "gone.png",
    );
    let report =
        parse("Scene 1\nTarget 1 1\nExpectPixel 0 0 3 2\nClear 1 3 1 0\nExpectPixel 0 0 3 0")
            .check(|frame| cpu.render(frame))
            .unwrap();
    assert_eq!(
        report.outcomes.iter().map(ExpectationOutcome::passed).collect::<Vec<_>>(),
        [false, true]
    );
}

#[test]
fn a_player_repeats_only_the_frame() {
    let scene = parse(&format!("Scene 1\nTarget 8 8\n{0}Frame\n{0}{0}", quad(0.5, 0)));
    let mut player = scene.player().unwrap();
    assert_eq!(
        [player.setup(), player.frame(), player.frame()].map(|frame| frame.unwrap().draw_count()),
        [1, 2, 2]
    );
    assert_eq!(scene.player().unwrap().frame().unwrap().draw_count(), 3);
}
