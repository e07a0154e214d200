//! Pointers, pitches, and when a change is seen.

use super::*;

#[test]
fn levels_and_faces_follow_one_another_in_memory() {
    let mut device = device(Version::D3d9);
    let description = Description::new(Kind::Cube, [7, 7, 1], 0, 0, D3DFMT_R5G6B5, D3DPOOL_MANAGED);
    let cube = device.engine.create_texture(description).unwrap();
    let pointers: Vec<_> =
        cube.surfaces().map(|level| device.engine.lock(&level, None, 0).unwrap()).collect();
    let offsets: Vec<_> =
        pointers.iter().map(|pointer| pointer.addr() - pointers[0].addr()).collect();
    // Rows of 14, 6 and 2 bytes are padded to 16, 8 and 4, and a face of 140 to 144.
    assert_eq!(offsets[..5], [0, 112, 136, 144, 256]);
    assert!(pointers[0].addr().is_multiple_of(16));
}

#[test]
fn a_pointer_stays_the_same_through_draws_discards_and_resets() {
    let mut device = device(Version::D3d9);
    let texture = device.texture(1, 0, D3DPOOL_MANAGED);
    let surface = Surface::from(texture.clone());
    let first = device.engine.lock(&surface, None, 0).unwrap();
    device.engine.unlock(&surface, true).unwrap();
    device.sampled(&texture);
    device.reset(&mut windowed()).unwrap();
    let inner = device.engine.lock(&surface, part([3, 2, 5, 5]), D3DLOCK_DISCARD).unwrap();
    assert_eq!(inner.addr() - first.addr(), 2 * 64 + 3 * 4);
}

#[test]
fn each_version_checks_its_own_rectangles() {
    let outside = part([-4, 0, 20, 4]);
    let cutting = part([2, 0, 4, 4]);
    for (version, kind, format, pool, region, is_allowed) in [
        (Version::D3d9, Kind::Surface, D3DFMT_L8, D3DPOOL_SYSTEMMEM, outside, true),
        (Version::D3d8, Kind::Surface, D3DFMT_L8, D3DPOOL_SYSTEMMEM, outside, false),
        (Version::D3d8, Kind::Texture, D3DFMT_L8, D3DPOOL_MANAGED, outside, true),
        (Version::D3d8, Kind::Cube, D3DFMT_L8, D3DPOOL_MANAGED, outside, false),
        (Version::D3d9, Kind::Volume, D3DFMT_L8, D3DPOOL_MANAGED, outside, false),
        (Version::D3d9, Kind::Texture, D3DFMT_DXT1, D3DPOOL_MANAGED, cutting, true),
        (Version::D3d9, Kind::Surface, D3DFMT_DXT1, D3DPOOL_DEFAULT, cutting, false),
        (Version::D3d9, Kind::Volume, D3DFMT_DXT1, D3DPOOL_SCRATCH, cutting, false),
        (Version::D3d9, Kind::Texture, D3DFMT_L8, D3DPOOL_DEFAULT, None, false),
    ] {
        let mut device = device(version);
        let description = Description::new(kind, [8, 8, 1], 1, 0, format, pool);
        let surface = device.engine.create_texture(description).unwrap().into();
        assert_eq!(
            device.engine.lock(&surface, region, 0).is_ok(),
            is_allowed,
            "{version:?} {description:?}"
        );
        assert_eq!(
            device.engine.unlock(&surface, false).is_ok(),
            is_allowed,
            "{version:?} {description:?}"
        );
        device.engine.send_texture(&surface.texture).unwrap();
    }
}

#[test]
fn a_second_lock_is_refused_and_only_textures_forgive_a_second_unlock() {
    let mut device = device(Version::D3d9);
    let level = device.texture(1, 0, D3DPOOL_MANAGED).into();
    for (surface, again) in
        [(level, S_OK), (device.surface(0, D3DFMT_L8, D3DPOOL_SCRATCH), D3DERR_INVALIDCALL)]
    {
        let engine = &mut device.engine;
        let locks = [code(engine.lock(&surface, None, 0)), code(engine.lock(&surface, None, 0))];
        let unlocks = [code(engine.unlock(&surface, false)), code(engine.unlock(&surface, false))];
        assert_eq!([locks, unlocks], [[S_OK, D3DERR_INVALIDCALL], [S_OK, again]]);
    }
}

#[test]
fn a_managed_texture_shows_only_what_is_dirty() {
    let mut device = device(Version::D3d9);
    let texture = device.texture(1, 0, D3DPOOL_MANAGED);
    let top = Surface::from(texture.clone());
    device.paint(&top, None, D3DLOCK_NO_DIRTY_UPDATE, RED);
    assert_eq!(device.sampled(&texture), [RED; 2], "a new texture is all dirty");
    device.paint(&top, None, D3DLOCK_NO_DIRTY_UPDATE, GREEN);
    assert_eq!(device.sampled(&texture), [RED; 2]);
    device.engine.add_dirty(&top, part([0, 0, 3, 3])).unwrap();
    assert_eq!(device.sampled(&texture), [GREEN, RED]);
    device.engine.evict_managed();
    assert_eq!(device.sampled(&texture), [GREEN; 2]);
    assert_eq!(code(device.engine.add_dirty(&top, part([0, 0, 17, 3]))), D3DERR_INVALIDCALL);
}

#[test]
fn dynamic_and_system_textures_show_every_write() {
    let mut device = device(Version::D3d9);
    for (usage, pool) in [(D3DUSAGE_DYNAMIC, D3DPOOL_DEFAULT), (0, D3DPOOL_SYSTEMMEM)] {
        let texture = device.texture(1, usage, pool);
        device.paint(&texture.clone().into(), None, 0, RED);
        assert_eq!(device.sampled(&texture), [RED; 2]);
        device.paint(&texture.clone().into(), part([8, 8, 16, 16]), D3DLOCK_NO_DIRTY_UPDATE, BLUE);
        assert_eq!(device.sampled(&texture), [RED, BLUE]);
    }
}

#[test]
fn a_lockable_back_buffer_is_read_and_written_in_mid_frame() {
    for mut device in on_both_back_ends(PresentParameters {
        flags: D3DPRESENTFLAG_LOCKABLE_BACKBUFFER,
        ..windowed()
    }) {
        let back = device.chain.back_buffer(0).unwrap();
        device.draw_quad(RED);
        assert_eq!(device.peek(&back, 9, 9), RED);
        device.draw_quad(GREEN);
        device.paint(&back, part([0, 0, 2, 2]), 0, BLUE);
        assert_eq!(device.corners(), [BLUE, GREEN]);
    }
    let mut device = device(Version::D3d9);
    assert_eq!(
        code(device.engine.lock(&device.chain.back_buffer(0).unwrap(), None, 0)),
        D3DERR_INVALIDCALL
    );
}
