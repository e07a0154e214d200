//! A Rust host gives the device, takes the frames, and replaces a device that it lost.

#![expect(unsafe_code, reason = "the guest calls as C does")]

#[macro_use]
mod support;

use std::sync::{Arc, Mutex};

use fixfn::d3d9::*;
use fixfn::{Color, Headless, wgpu};
use support::*;

struct Viewer {
    gpu: Mutex<Option<Headless>>,
    seen: Mutex<Vec<Color>>,
}

impl fixfn_d3d::Host for Viewer {
    fn device(&self) -> Option<(wgpu::Device, wgpu::Queue)> {
        self.gpu.lock().unwrap().as_ref().map(|gpu| (gpu.device().clone(), gpu.queue().clone()))
    }

    fn present(&self, picture: &wgpu::TextureView) {
        let mut gpu = self.gpu.lock().unwrap();
        let image = gpu.as_mut().unwrap().renderer_mut().read_host_texture(picture.texture());
        self.seen.lock().unwrap().extend(image.unwrap().pixel(15, 15));
    }
}

#[test]
fn a_host_gets_each_frame_also_after_a_loss() {
    let gpu = Mutex::new(Some(Headless::new().unwrap()));
    let viewer = Arc::new(Viewer { gpu, seen: Mutex::default() });
    fixfn_d3d::set_host(Some(viewer.clone()));
    let (device, mut parameters) = (Com::device(0), parameters());
    let show = |color: u32| {
        ok!(device, CLEAR, 0, NONE, D3DCLEAR_TARGET, color, 1f32, 0);
        call!(device, PRESENT, NONE, NONE, NONE, NONE)
    };
    assert_eq!(show(0x0010_2030), 0);

    viewer.gpu.lock().unwrap().take();
    assert_eq!(show(0x0040_5060), D3DERR_DEVICELOST);
    assert_eq!(call!(device, TEST_COOPERATIVE_LEVEL), D3DERR_DEVICELOST);
    assert_eq!(call!(device, RESET, &raw mut parameters), D3DERR_DEVICELOST);

    viewer.gpu.lock().unwrap().replace(Headless::new().unwrap());
    assert_eq!(call!(device, TEST_COOPERATIVE_LEVEL), 0x8876_0869);
    ok!(device, RESET, &raw mut parameters);
    assert_eq!(show(0x0070_8090), 0);
    assert_eq!(*viewer.seen.lock().unwrap(), [Color(0xff10_2030), Color(0xff70_8090)]);
    assert_eq!(device.release(), 0);
    fixfn_d3d::set_host(None);
}
