//! The texture stage cascade.

use crate::support::*;

fn texture(stage: u32, format: &str, texel: &str) -> String {
    format!(
        "CreateTexture t{stage} 1 1 1 D3DFMT_{format}\nWriteTexture t{stage} 0 0 {{ {texel} }}\nSetTexture {stage} t{stage}\n"
    )
}

/// Stage states, given as `STATE value` pairs.
fn stage(stage: u32, states: &str) -> String {
    states
        .split(',')
        .map(|state| format!("SetTextureStageState {stage} D3DTSS_{}\n", state.trim()))
        .collect()
}

#[test]
fn operations_give_the_hardware_values() {
    let table = [
        (8, 0x00b200),
        (11, 0x33ff33),
        (12, 0x227722),
        (16, 0x227722),
        (13, 0x14ad14),
        (14, 0x07e407),
        (15, 0x14ff14),
        (20, 0x14ff14),
        (18, 0x1fff1f),
        (19, 0x99cc99),
        (21, 0xcc99cc),
        (24, 0x999999),
        (25, 0xff3300),
        (26, 0x003333),
    ];
    let mut calls =
        texture(0, "A8R8G8B8", "0x9900ff00") + "SetRenderState D3DRS_TEXTUREFACTOR 0xdd333333\n";
    calls += &stage(0, "COLORARG0 D3DTA_DIFFUSE, COLORARG1 D3DTA_TEXTURE, COLORARG2 D3DTA_TFACTOR");
    for (op, rgb) in table {
        calls += &format!(
            "{}{}ExpectPixel 4 4 0x99{rgb:06x} 3\n",
            stage(0, &format!("COLOROP {op}")),
            quad(0.5, 0x55ff0000)
        );
    }
    assert_calls(&calls);
}

#[test]
fn an_unbound_texture_has_three_meanings() {
    let draw = quad(0.5, 0x80402010);
    assert_calls(&format!(
        "SetRenderState D3DRS_TEXTUREFACTOR 0x20ffffff
        # Read for colour, it ends the cascade.
        {}{}{draw}ExpectPixel 4 4 0x80402010 0
        # Read only for alpha, it is 1.
        {}{}{draw}ExpectPixel 4 4 0xff402010 0
        # As a blend's implied alpha it is 0, which leaves argument 2.
        {}{draw}ExpectPixel 4 4 0xffffffff 0",
        stage(0, "COLORARG1 D3DTA_TEXTURE|D3DTA_COMPLEMENT"),
        stage(1, "COLOROP D3DTOP_SELECTARG1, COLORARG1 D3DTA_TFACTOR"),
        stage(0, "COLOROP D3DTOP_SELECTARG2"),
        stage(1, "COLOROP D3DTOP_DISABLE"),
        stage(
            0,
            "COLOROP D3DTOP_BLENDTEXTUREALPHA, COLORARG1 D3DTA_DIFFUSE, COLORARG2 D3DTA_TFACTOR"
        ),
    ));
}

#[test]
fn stage_zero_stores_the_diffuse_alpha_in_temp() {
    let first = stage(
        0,
        "COLOROP D3DTOP_SELECTARG1, COLORARG1 D3DTA_TFACTOR, ALPHAOP D3DTOP_DISABLE, RESULTARG D3DTA_TEMP",
    );
    let second = stage(
        1,
        "COLOROP D3DTOP_SELECTARG1, COLORARG1 D3DTA_TEMP, ALPHAOP D3DTOP_SELECTARG1, ALPHAARG1 D3DTA_TEMP",
    );
    assert_calls(&format!("{first}{second}{}ExpectPixel 4 4 0x80ffffff 0", quad(0.5, 0x80402010)));
}

#[test]
fn premodulate_tracks_alpha_apart_from_colour() {
    let first =
        stage(0, "COLOROP D3DTOP_SELECTARG2, ALPHAOP D3DTOP_PREMODULATE, ALPHAARG1 D3DTA_DIFFUSE");
    let second = stage(1, "COLOROP D3DTOP_SELECTARG2, ALPHAOP D3DTOP_SELECTARG2")
        + &texture(1, "A8R8G8B8", "0x80808080");
    assert_calls(&format!("{first}{second}{}ExpectPixel 4 4 0x40402010 1", quad(0.5, 0x80402010)));
}

#[test]
fn bump_luminance_comes_from_the_bump_texel() {
    // 0.5 * 0.8 + 0.1 halves all four channels.
    let bump = texture(0, "X8L8V8U8", "0x00800000")
        + &stage(0, "COLOROP D3DTOP_BUMPENVMAPLUMINANCE, BUMPENVLSCALE 0.8, BUMPENVLOFFSET 0.1");
    let environment = texture(1, "A8R8G8B8", "0x8040c000")
        + &stage(1, "COLOROP D3DTOP_SELECTARG1, ALPHAOP D3DTOP_SELECTARG1");
    assert_calls(&format!("{bump}{environment}{}ExpectPixel 4 4 0x40206000 1", quad(0.5, 0)));
}
