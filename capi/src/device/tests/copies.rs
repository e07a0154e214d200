//! Copies and fills.

use super::*;

#[test]
fn update_texture_takes_the_dirty_regions_once() {
    let mut device = device(Version::D3d9);
    let source = device.texture(1, 0, D3DPOOL_SYSTEMMEM);
    let [first, second] = [(); 2].map(|()| device.texture(1, 0, D3DPOOL_DEFAULT));
    device.paint(&source.clone().into(), None, 0, RED);
    device.engine.update_texture(&source, &first).unwrap();
    device.paint(&source.clone().into(), part([12, 12, 16, 16]), 0, BLUE);
    device.engine.update_texture(&source, &second).unwrap();
    device.engine.update_texture(&source, &first).unwrap();
    assert_eq!([device.sampled(&first), device.sampled(&second)], [[RED; 2], [0, BLUE]]);
    assert_eq!(code(device.engine.update_texture(&first, &second)), D3DERR_INVALIDCALL);
}

#[test]
fn update_texture_starts_at_the_level_that_fits() {
    let mut device = device(Version::D3d9);
    let source = device.texture(0, 0, D3DPOOL_SYSTEMMEM);
    device.paint(&source.surface(0, 2).unwrap(), None, 0, GREEN);
    let small = Description::new(
        Kind::Texture,
        [4, 4, 1],
        1,
        D3DUSAGE_DYNAMIC,
        D3DFMT_X8R8G8B8,
        D3DPOOL_DEFAULT,
    );
    let small = device.engine.create_texture(small).unwrap();
    device.engine.update_texture(&source, &small).unwrap();
    assert_eq!((device.sampled(&small), device.peek(&small.into(), 3, 3)), ([GREEN; 2], GREEN));
}

#[test]
fn update_surface_checks_its_place_and_its_locks() {
    let mut device = device(Version::D3d9);
    let (source, back) =
        (device.surface(0, D3DFMT_A8R8G8B8, D3DPOOL_SYSTEMMEM), device.target.clone());
    device.paint(&source, part([4, 4, 6, 6]), 0, BLUE);
    device.draw_quad(RED);
    let mut update =
        |corner| code(device.engine.update_surface(&source, part([4, 4, 6, 6]), &back, corner));
    assert_eq!(
        [update([15, 14]), update([-1, 0]), update([14, 14])],
        [D3DERR_INVALIDCALL, D3DERR_INVALIDCALL, S_OK]
    );
    assert_eq!(device.corners(), [RED, BLUE]);
    device.engine.lock(&source, None, 0).unwrap();
    assert_eq!(
        code(device.engine.update_surface(&source, None, &back, [0, 0])),
        D3DERR_INVALIDCALL
    );
}

#[test]
fn a_target_is_read_to_system_memory_of_its_own_format() {
    for mut device in on_both_back_ends(PresentParameters { format: D3DFMT_R5G6B5, ..windowed() }) {
        let back = device.target.clone();
        let [same, other] = [D3DFMT_R5G6B5, D3DFMT_A8R8G8B8]
            .map(|format| device.surface(0, format, D3DPOOL_SYSTEMMEM));
        device.draw_quad(0xffff_00ff);
        device.engine.read_target(&back, &same).unwrap();
        assert_eq!(device.peek(&same, 2, 5), 0xf81f_f81f);
        assert_eq!(code(device.engine.read_target(&back, &other)), D3DERR_INVALIDCALL);
    }
}

#[test]
fn stretch_rect_goes_to_targets_or_between_plain_surfaces() {
    for mut device in on_both_back_ends(windowed()) {
        let (back, level) = (device.target.clone(), device.texture(1, 0, D3DPOOL_DEFAULT).into());
        let [plain, narrow] = [D3DFMT_A8R8G8B8, D3DFMT_R5G6B5]
            .map(|format| device.surface(0, format, D3DPOOL_DEFAULT));
        let system = device.surface(0, D3DFMT_A8R8G8B8, D3DPOOL_SYSTEMMEM);
        device.paint(&plain, part([0, 0, 2, 2]), 0, 0xff00_ffff);
        let mut stretch = |from, to| {
            device
                .engine
                .stretch_rect((from, part([0, 0, 2, 2])), (to, None), D3DTEXF_POINT, false)
                .is_ok()
        };
        assert!(!stretch(&back, &plain) && !stretch(&plain, &level) && !stretch(&level, &plain));
        assert!(!stretch(&system, &back) && !stretch(&back, &back));
        assert!(!stretch(&plain, &narrow) && stretch(&level, &back) && stretch(&plain, &back));
        let (from, to) = ((&plain, part([0, 0, 2, 2])), (&narrow, part([10, 10, 12, 12])));
        device.engine.stretch_rect(from, to, D3DTEXF_NONE, false).unwrap();
        assert_eq!(
            (device.corners(), device.peek(&narrow, 10, 10)),
            ([0xff00_ffff; 2], 0x07ff_07ff)
        );
    }
}

#[test]
fn color_fill_packs_the_colour_for_a_plain_surface() {
    let mut device = device(Version::D3d9);
    for (format, expected) in [
        (D3DFMT_A8R8G8B8, 0x80ff_0000),
        (D3DFMT_A4R4G4B4, 0x8f00_8f00),
        (D3DFMT_R32F, 1f32.to_bits()),
        (D3DFMT_DXT1, 0xf800_f800),
    ] {
        let surface = device.surface(0, format, D3DPOOL_DEFAULT);
        device.engine.color_fill(&surface, part([4, 4, 12, 12]), 0x80ff_0000).unwrap();
        assert_eq!(
            [device.peek(&surface, 8, 11), device.peek(&surface, 8, 12)],
            [expected, 0],
            "{format}"
        );
    }
    let level = device.texture(1, D3DUSAGE_DYNAMIC, D3DPOOL_DEFAULT).into();
    assert_eq!(code(device.engine.color_fill(&level, None, 0)), D3DERR_INVALIDCALL);
}

#[test]
fn copy_rects_goes_through_every_pool_and_within_a_surface() {
    let mut device = device(Version::D3d8);
    let [default, managed] =
        [D3DPOOL_DEFAULT, D3DPOOL_MANAGED].map(|pool| device.texture(1, 0, pool));
    let (back, image) =
        (device.target.clone(), device.surface(0, D3DFMT_A8R8G8B8, D3DPOOL_SYSTEMMEM));
    device.draw_quad(GREEN);
    let way = [back, default.into(), image, managed.clone().into()];
    for pair in way.windows(2) {
        device.engine.copy_rect(&pair[0], part([0, 0, 3, 3]), &pair[1], [0, 0]).unwrap();
    }
    assert_eq!(device.sampled(&managed), [GREEN, 0]);
    device.engine.copy_rect(&way[3], part([0, 0, 3, 3]), &way[3], [13, 13]).unwrap();
    assert_eq!(device.sampled(&managed), [GREEN; 2]);
}
