//! Swap chains, resets, lost devices and the tools.

use fixfn::{CpuRenderer, KeyList, Scene};

use super::*;

fn present(device: &mut Device, source: Option<Region>, place: Option<Region>) -> u32 {
    code(device.present(&device.chain.clone(), source, place, Window::default()))
}

fn front(device: &mut Device, chain: &SwapChain) -> [u32; 2] {
    let copy = device.surface(0, D3DFMT_A8R8G8B8, D3DPOOL_SYSTEMMEM);
    device.read_front(chain, &copy).unwrap();
    [0, SIDE as i32 - 1].map(|at| device.peek(&copy, at, at))
}

#[test]
fn parameters_are_checked_and_filled_in() {
    let fine = windowed();
    for parameters in [
        PresentParameters { swap_effect: 0, ..fine },
        PresentParameters { swap_effect: D3DSWAPEFFECT_COPY_VSYNC, ..fine },
        PresentParameters { swap_effect: D3DSWAPEFFECT_COPY, count: 2, ..fine },
        PresentParameters { swap_effect: D3DSWAPEFFECT_COPY, multisample: 4, ..fine },
        PresentParameters { count: 4, ..fine },
        PresentParameters { interval: 3, ..fine },
        PresentParameters { size: [0, 9], ..fine },
        PresentParameters { size: [9, u32::MAX], ..fine },
        PresentParameters { format: D3DFMT_L8, ..fine },
        PresentParameters { depth_format: D3DFMT_A8R8G8B8, ..fine },
        PresentParameters { multisample: 3, ..fine },
    ] {
        assert_eq!(
            code(open(Version::D3d9, on_cpu(), parameters)),
            D3DERR_INVALIDCALL,
            "{parameters:?}"
        );
    }
    for (version, told) in [(Version::D3d8, D3DFMT_UNKNOWN), (Version::D3d9, D3DFMT_X8R8G8B8)] {
        let mut parameters = PresentParameters { format: D3DFMT_UNKNOWN, ..fine };
        device(version).reset(&mut parameters).unwrap();
        assert_eq!([parameters.count, parameters.format], [1, told]);
    }
}

#[test]
fn present_copies_its_rectangle_and_leaves_the_rest() {
    for mut device in
        on_both_back_ends(PresentParameters { swap_effect: D3DSWAPEFFECT_COPY, ..windowed() })
    {
        let (chain, back) = (device.chain.clone(), device.target.clone());
        device.draw_quad(RED);
        assert_eq!(present(&mut device, None, None), S_OK);
        device.draw_quad(GREEN);
        device.engine.color_fill(&back, part([0, 0, 4, 4]), BLUE).unwrap();
        assert_eq!(front(&mut device, &chain), [RED; 2]);
        // Half of the place lies outside, so only the blue half of the source shows.
        assert_eq!(present(&mut device, part([0, 0, 8, 8]), part([12, 12, 20, 20])), S_OK);
        assert_eq!(front(&mut device, &chain), [RED, BLUE]);
        assert_eq!(
            present(&mut device, part([9, 9, 2, 2]), part([i32::MIN, 0, i32::MAX, 1])),
            S_OK
        );
    }
}

#[test]
fn back_buffers_pass_their_pictures_along() {
    let mut device =
        open(Version::D3d9, on_cpu(), PresentParameters { count: 2, ..windowed() }).unwrap();
    let (chain, viewport) = (device.chain.clone(), fixfn::Viewport::new(0, 0, 4, 4));
    device.engine.color_fill(&chain.back_buffer(1).unwrap(), None, BLUE).unwrap();
    device.draw_quad(RED);
    device.set_viewport(viewport).unwrap();
    present(&mut device, None, None);
    assert!(device.target == chain.back_buffer(0).unwrap());
    device.draw_quad(GREEN);
    assert_eq!([front(&mut device, &chain), device.corners()], [[RED; 2], [GREEN, BLUE]]);
}

#[test]
fn each_swap_chain_has_its_own_front() {
    for mut device in on_both_back_ends(windowed()) {
        let first = device.chain.clone();
        let second = device
            .create_swap_chain(&mut PresentParameters { size: [32, 20], ..windowed() })
            .unwrap();
        for (chain, color) in [(&first, RED), (&second, BLUE)] {
            device.engine.color_fill(&chain.back_buffer(0).unwrap(), None, color).unwrap();
            device.present(chain, None, None, Window::default()).unwrap();
        }
        assert_eq!(
            [front(&mut device, &first), front(&mut device, &second)],
            [[RED; 2], [BLUE; 2]]
        );
    }
}

#[test]
fn reset_restores_the_defaults_and_may_change_everything() {
    for mut device in on_both_back_ends(windowed()) {
        let texture = device.texture(1, 0, D3DPOOL_MANAGED);
        device.paint(&texture.clone().into(), None, 0, GREEN);
        device.sampled(&texture);
        let mut other =
            PresentParameters { size: [40, 24], multisample: 4, has_depth: FALSE, ..windowed() };
        device.reset(&mut other).unwrap();
        assert!(device.bindings.texture(0).is_none() && device.depth.is_none());
        assert_eq!(device.engine.raw.viewport(), fixfn::Viewport::new(0, 0, 40, 24));
        assert_eq!(device.engine.raw.render_state(D3DRS_ZENABLE).unwrap(), FALSE);
        device.reset(&mut windowed()).unwrap();
        assert_eq!(device.engine.raw.render_state(D3DRS_ZENABLE).unwrap(), TRUE);
        assert_eq!(device.sampled(&texture), [GREEN; 2]);
    }
}

#[test]
fn full_screen_shows_as_the_display_mode_while_it_lasts() {
    let parameters = PresentParameters { size: [640, 480], windowed: FALSE, ..windowed() };
    let mut device = open(Version::D3d9, on_cpu(), parameters).unwrap();
    let adapter = device.adapter.clone();
    assert_eq!(adapter.display_mode().size, [640, 480]);
    assert_eq!(code(device.create_swap_chain(&mut windowed())), D3DERR_INVALIDCALL);
    drop(device);
    assert_eq!(adapter.display_mode(), adapter.desktop());
}

#[test]
fn reset_recovers_from_a_lost_wgpu_device() {
    let mut device = open(Version::D3d9, Settings::default(), windowed()).unwrap();
    let texture = device.texture(1, 0, D3DPOOL_MANAGED);
    device.paint(&texture.clone().into(), None, 0, GREEN);
    device.sampled(&texture);
    device.engine.backend.lose_device();
    device.draw_quad(RED);
    assert_eq!(present(&mut device, None, None), D3DERR_DEVICELOST);
    assert_eq!(code(device.check_cooperation()), D3DERR_DEVICENOTRESET);
    device.reset(&mut windowed()).unwrap();
    assert_eq!((device.sampled(&texture), present(&mut device, None, None)), ([GREEN; 2], S_OK));
}

#[test]
fn the_chosen_frame_is_recorded_as_a_scene() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("second.scene");
    let settings = Settings { recording: Some((path.clone(), 2)), ..Default::default() };
    let mut device = open(Version::D3d9, settings, windowed()).unwrap();
    device.draw_quad(RED);
    present(&mut device, None, None);
    for color in [GREEN, BLUE] {
        device.set_viewport(fixfn::Viewport::new(0, 0, 4, 4)).unwrap();
        device.draw_quad(color);
        present(&mut device, None, None);
    }
    let frame = Scene::parse(std::fs::read_to_string(path).unwrap()).unwrap().frame().unwrap();
    let picture = CpuRenderer::new().render(&frame).unwrap();
    assert_eq!([picture.pixel(0, 0), picture.pixel(9, 9)], [Some(Color(GREEN)), Some(Color(RED))]);
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[test]
fn the_key_list_grows_from_run_to_run_and_another_file_is_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("game.keys");
    let run = |fog| {
        let settings = Settings { key_list: Some(path.clone()), ..Default::default() };
        let mut device = open(Version::D3d9, settings, windowed()).unwrap();
        device.engine.raw.set_render_state(D3DRS_FOGENABLE, fog).unwrap();
        device.draw_quad(RED);
        present(&mut device, None, None);
        drop(device);
        std::fs::read(&path).unwrap()
    };
    assert_eq!(
        [FALSE, TRUE, TRUE].map(|fog| KeyList::from_bytes(&run(fog)).unwrap().len()),
        [1, 2, 2]
    );
    std::fs::write(&path, "a saved game").unwrap();
    assert_eq!(run(FALSE), b"a saved game");
}
