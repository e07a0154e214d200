//! Choosing an adapter, and opening a wgpu device on it.

use fixfn::{Renderer, wgpu};
use wgpu::Backends;

use crate::platform::Handles;

pub struct Opened {
    pub instance: wgpu::Instance,
    pub adapter: wgpu::Adapter,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
}

type Attempt<T> = Result<T, Box<dyn std::error::Error>>;

/// The first adapter that opens, with hardware before software, and then Vulkan and Metal before
/// Direct3D 12 and GL. Wine lists adapters that cannot be opened, so being listed is not enough.
pub fn open(window: Option<Handles>) -> Attempt<Opened> {
    let usual = vec![Backends::VULKAN | Backends::METAL, Backends::DX12, Backends::GL];
    let (mut software, mut first_error) = (Vec::new(), None);
    for backends in Backends::from_env().map_or(usual, |chosen| vec![chosen]) {
        let opened = match find(backends, window) {
            Ok(found) if found.1.get_info().device_type == wgpu::DeviceType::Cpu => {
                software.push(found);
                continue;
            }
            found => found.and_then(start),
        };
        match opened {
            Ok(opened) => return Ok(opened),
            Err(error) => first_error = first_error.or(Some(error)),
        }
    }
    match software
        .into_iter()
        .find_map(|found| start(found).map_err(|error| first_error = Some(error)).ok())
    {
        Some(opened) => Ok(opened),
        // A window that nothing can present to still gets a device, as on Windows.
        None if window.is_some() => open(None),
        None => Err(first_error.unwrap_or_else(|| "there is none".into())),
    }
}

fn find(backends: Backends, window: Option<Handles>) -> Attempt<(wgpu::Instance, wgpu::Adapter)> {
    let descriptor = window.map_or_else(
        wgpu::InstanceDescriptor::new_without_display_handle_from_env,
        Handles::instance,
    );
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor { backends, ..descriptor });
    let surface = window.map(|window| window.surface(&instance)).transpose()?;
    let adapter = pollster::block_on(instance.request_adapter(&wgpu::RequestAdapterOptions {
        power_preference:
            wgpu::PowerPreference::from_env().unwrap_or(wgpu::PowerPreference::HighPerformance),
        compatible_surface: surface.as_ref(),
        ..Default::default()
    }))?;
    Ok((instance, adapter))
}

fn start((instance, adapter): (wgpu::Instance, wgpu::Adapter)) -> Attempt<Opened> {
    let (device, queue) = pollster::block_on(adapter.request_device(&wgpu::DeviceDescriptor {
        label: Some("fixfn Direct3D device"),
        required_features: Renderer::useful_features(&adapter),
        required_limits: wgpu::Limits::default().or_worse_values_from(&adapter.limits()),
        ..Default::default()
    }))?;
    Ok(Opened { instance, adapter, device, queue })
}
