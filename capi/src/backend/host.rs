//! A Rust program that runs Direct3D code inside its own renderer.

use std::sync::Arc;

use fixfn::wgpu;
use parking_lot::Mutex;

/// Gives Direct3D devices their wgpu device, and takes what they present in place of a window.
///
/// Both methods run inside the guest's calls, on its thread, and must not call its device.
pub trait Host: Send + Sync {
    /// The device to draw with, or `None` while it is lost.
    ///
    /// It is asked often. Once it gives another device than before, the guest finds its own device
    /// lost, and its `Reset` moves it to the new one.
    fn device(&self) -> Option<(wgpu::Device, wgpu::Queue)>;

    /// Takes a presented frame, whose drawing has been submitted.
    ///
    /// The picture is `Rgba8Unorm` in gamma space, without the gamma ramp. It can be sampled and
    /// copied from, and stays as it is until the guest presents again.
    fn present(&self, picture: &wgpu::TextureView);
}

static HOST: Mutex<Option<Arc<dyn Host>>> = Mutex::new(None);

/// Sets the host of the Direct3D objects that `Direct3DCreate9` and `Direct3DCreate8` make from now
/// on. With `None`, as at the start, they open their own wgpu device and present to windows.
pub fn set_host(host: Option<Arc<dyn Host>>) {
    let _earlier = std::mem::replace(&mut *HOST.lock(), host);
}

pub fn current_host() -> Option<Arc<dyn Host>> {
    HOST.lock().clone()
}
