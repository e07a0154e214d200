//! What may be made, and that the adapter's answers are true.

use super::*;
use crate::adapter::formats;

#[test]
fn what_the_checks_offer_can_be_made_and_nothing_else() {
    let four_cc =
        [b"DXT1", b"DXT5", b"YUY2", b"ATI2", b"NULL"].map(|name| u32::from_le_bytes(*name));
    for version in BOTH {
        let mut device = device(version);
        for format in (0..120).chain(four_cc) {
            for kind in [Kind::Surface, Kind::Texture, Kind::Cube, Kind::Volume] {
                for usage in [0, D3DUSAGE_RENDERTARGET, D3DUSAGE_DEPTHSTENCIL] {
                    let answer =
                        formats::check_format(version, D3DFMT_X8R8G8B8, usage, kind as u32, format);
                    let size = [8, 8, if kind == Kind::Volume { 2 } else { 1 }];
                    let description =
                        Description::new(kind, size, 1, usage, format, D3DPOOL_DEFAULT);
                    let expected = if answer.unwrap() == S_OK { S_OK } else { D3DERR_INVALIDCALL };
                    assert_eq!(
                        code(device.engine.create_texture(description)),
                        expected,
                        "{description:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn a_usage_needs_its_pool() {
    let mut device = device(Version::D3d9);
    for (usage, pools) in [
        (0, &[0, 1, 2, 3][..]),
        (D3DUSAGE_RENDERTARGET, &[D3DPOOL_DEFAULT]),
        (D3DUSAGE_DYNAMIC, &[D3DPOOL_DEFAULT, D3DPOOL_SYSTEMMEM]),
        (D3DUSAGE_AUTOGENMIPMAP, &[D3DPOOL_DEFAULT, D3DPOOL_MANAGED, D3DPOOL_SCRATCH]),
        (D3DUSAGE_DYNAMIC | D3DUSAGE_RENDERTARGET, &[]),
        (D3DUSAGE_WRITEONLY, &[]),
    ] {
        for pool in 0..6 {
            let description =
                Description::new(Kind::Texture, [4, 4, 1], 0, usage, D3DFMT_R5G6B5, pool);
            assert_eq!(
                device.engine.create_texture(description).is_ok(),
                pools.contains(&pool),
                "{description:?}"
            );
        }
    }
    let mut buffer = |usage, pool| {
        device.engine.create_buffer(12, usage, pool, Contents::Vertices { fvf: 0 }).is_ok()
    };
    assert!(
        buffer(D3DUSAGE_DYNAMIC, D3DPOOL_SYSTEMMEM) && buffer(D3DUSAGE_WRITEONLY, D3DPOOL_MANAGED)
    );
    assert!(!buffer(0, D3DPOOL_SCRATCH) && !buffer(D3DUSAGE_DYNAMIC, D3DPOOL_MANAGED));
}

#[test]
fn sizes_are_checked_before_anything_is_allocated() {
    let mut device = device(Version::D3d9);
    for (size, format, pool, expected) in [
        ([0, 4, 1], D3DFMT_A8, D3DPOOL_SCRATCH, D3DERR_INVALIDCALL),
        ([u32::MAX; 3], D3DFMT_A8, D3DPOOL_SCRATCH, D3DERR_INVALIDCALL),
        ([4096; 3], D3DFMT_A8, D3DPOOL_SCRATCH, E_OUTOFMEMORY),
        ([4096, 1, 1], D3DFMT_A8, D3DPOOL_MANAGED, D3DERR_INVALIDCALL),
        ([12, 10, 1], D3DFMT_DXT3, D3DPOOL_SCRATCH, D3DERR_INVALIDCALL),
        ([12, 8, 3], D3DFMT_DXT3, D3DPOOL_MANAGED, S_OK),
        ([3, 3, 1], D3DFMT_YUY2, D3DPOOL_SCRATCH, S_OK),
    ] {
        let description = Description::new(Kind::Volume, size, 0, 0, format, pool);
        assert_eq!(code(device.engine.create_texture(description)), expected, "{description:?}");
    }
}

#[test]
fn generated_levels_are_hidden_but_sampled() {
    let mut device = device(Version::D3d9);
    let texture = device.texture(0, D3DUSAGE_AUTOGENMIPMAP, D3DPOOL_MANAGED);
    assert_eq!((texture.description.levels, code(texture.surface(0, 1))), (1, D3DERR_INVALIDCALL));
    device.paint(&texture.clone().into(), None, 0, GREEN);
    device.engine.raw.set_sampler_state(0, D3DSAMP_MIPFILTER, D3DTEXF_POINT).unwrap();
    device.engine.raw.set_sampler_state(0, D3DSAMP_MAXMIPLEVEL, 3).unwrap();
    assert_eq!(device.sampled(&texture), [GREEN; 2]);
}

#[test]
fn only_managed_resources_keep_a_priority_and_a_level_of_detail() {
    let mut device = device(Version::D3d9);
    for (pool, expected) in [(D3DPOOL_MANAGED, [9, 2]), (D3DPOOL_DEFAULT, [0, 0])] {
        let texture = device.texture(3, 0, pool);
        assert_eq!(
            [texture.priority.replace(9), device.engine.set_lod(&texture, 7).unwrap()],
            [0, 0]
        );
        assert_eq!([texture.priority.get(), texture.lod()], expected);
    }
}

#[test]
fn texture_memory_is_counted_while_it_lives() {
    let mut device = device(Version::D3d9);
    let before = device.engine.available_memory();
    let description = Description::surface([1024, 2048], 0, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT);
    let texture = device.engine.create_texture(description).unwrap();
    assert_eq!(before - device.engine.available_memory(), 8 << 20);
    drop(texture);
    assert_eq!(device.engine.available_memory(), before);
}
