//! Keys, and snapshots that keep the generated WGSL readable.

use fixfn::*;

use crate::support::*;

#[test]
fn generated_text_matches_its_snapshots() {
    let scenes = [
        ("projected", "tests/dialects/d3d9.scene"),
        ("wrapped", "tests/scenes/wrap/wrap-uv.scene"),
        ("points", "tests/snapshots/points.scene"),
    ];
    for (name, scene) in scenes {
        let modules = Scene::load(in_repository(scene)).unwrap().frame().unwrap().wgsl();
        // What follows the marker is copied from `shaders/`.
        let generated =
            modules[0].split("// Fixed-function rules.").next().unwrap().trim_end().to_owned()
                + "\n";
        let path = in_repository(&format!("tests/snapshots/{name}.wgsl"));
        if std::env::var_os("FIXFN_UPDATE_SNAPSHOTS").is_some() {
            std::fs::write(&path, &generated).unwrap();
        }
        let snapshot = std::fs::read_to_string(&path).unwrap().replace('\r', "");
        assert!(
            generated == snapshot,
            "{name} changed; if that is meant, run with FIXFN_UPDATE_SNAPSHOTS=1 and read the diff"
        );
    }
}

fn key_after(change: impl FnOnce(&mut RawDevice) -> Result<()>) -> Result<ShaderKey> {
    let mut device = RawDevice::new(Dialect::D3d9, 8, 8)?;
    let texture = device.create_texture(4, 4, 1, 0, d3d9::D3DFMT_A8R8G8B8)?;
    device.set_texture(0, Some(&texture))?;
    device.set_fvf(0x212)?;
    change(&mut device)?;
    ShaderKey::new(device.context(), Canvas::FORMAT)
}

#[test]
fn numbers_and_dead_state_are_in_no_key() {
    use d3d9::*;
    let plain = key_after(|_| Ok(()));
    let same = [
        key_after(|device| device.set_transform(D3DTS_TEXTURE0, [2.0; 16])),
        key_after(|device| device.set_render_state(D3DRS_TEXTUREFACTOR, 7)),
        key_after(|device| device.set_render_state(D3DRS_FOGTABLEMODE, D3DFOG_EXP)),
        key_after(|device| device.set_render_state(D3DRS_SRCBLEND, D3DBLEND_ZERO)),
        key_after(|device| device.set_render_state(D3DRS_WRAP1, 3)),
        key_after(|device| device.set_render_state(D3DRS_WRAP0, D3DWRAPCOORD_2)),
        key_after(|device| device.set_render_state(D3DRS_LOCALVIEWER, 0)),
        key_after(|device| device.set_texture_stage_state(2, D3DTSS_COLOROP, D3DTOP_ADD)),
        key_after(|device| device.set_texture_stage_state(0, D3DTSS_COLORARG2, D3DTA_DIFFUSE)),
        key_after(|device| device.set_texture_stage_state(0, D3DTSS_COLORARG0, D3DTA_TFACTOR)),
        key_after(|device| device.set_texture_stage_state(0, D3DTSS_TEXTURETRANSFORMFLAGS, 10)),
        key_after(|device| device.set_sampler_state(0, D3DSAMP_ADDRESSU, D3DTADDRESS_CLAMP)),
    ];
    for (index, key) in same.into_iter().enumerate() {
        assert_eq!(key, plain, "change {index}");
    }
    assert_ne!(
        key_after(|device| device.set_texture_stage_state(0, D3DTSS_TEXCOORDINDEX, 1)),
        plain
    );
    assert_refused(
        key_after(|device| device.set_render_state(D3DRS_WRAP0, D3DWRAP_U)),
        "need a Renderer",
    );
}
