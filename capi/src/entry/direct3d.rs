//! `IDirect3D9` and `IDirect3D8`.

use std::rc::Rc;
use std::sync::Arc;

use super::structures::{AdapterIdentifier, Parameters, PresentParameters8};
use super::vtables;
use crate::adapter::{Adapter, Caps8, Caps9, formats};
use crate::backend::current_host;
use crate::com::{Identity, In, Object, Out, Status, This};
use crate::device::{Creation, Device, DeviceObject, PresentParameters};
use crate::platform::{self, Window};
use crate::refusal::{OrInvalid, Refusal, Result};
use crate::sdk::*;
use crate::tools::Settings;

struct Direct3d {
    adapter: Arc<Adapter>,
    identity: Identity,
}

impl Object for Direct3d {
    fn identity(&self) -> &Identity {
        &self.identity
    }
}

pub fn create(version: Version) -> This {
    let adapter = Arc::new(Adapter::new(version, Settings::from_environment(), current_host()));
    let object = Rc::new(Direct3d { adapter, identity: Identity::default() });
    This::NULL.hand_out_root(&object, &vtables::of(version).direct3d, true)
}

fn with_adapter<R>(this: This, body: impl FnOnce((This, &Arc<Adapter>)) -> Result<R>) -> Result<R> {
    body((this, &this.object::<Direct3d>()?.adapter))
}

fn available(is_available: bool) -> Result<Status> {
    Ok(Status(if is_available { S_OK } else { D3DERR_NOTAVAILABLE }))
}

/// Direct3D 8 lists the modes of all formats together.
fn all_modes(adapter: &Adapter) -> Vec<DisplayMode> {
    Adapter::MODE_FORMATS.into_iter().flat_map(|format| adapter.modes(format)).collect()
}

fn write_mode(modes: &[DisplayMode], number: u32, out: Out<DisplayMode>) -> Result {
    out.write(*modes.get(number as usize).or_invalid("there is no such mode")?)
}

fn create_device(
    (this, adapter): (This, &Arc<Adapter>),
    creation: Creation,
    parameters: Out<impl Parameters>,
    out: Out<This>,
) -> Result {
    out.clear_and_fill(|| {
        let device =
            super::device::edit(parameters, |given| Device::new(adapter.clone(), creation, given))?;
        let (object, interface) =
            (Rc::new(DeviceObject::from(device)), &vtables::of(adapter.version).device);
        Ok(this.hand_out_root(&object, interface, creation.flags & D3DCREATE_MULTITHREADED != 0))
    })
}

methods! {
    (this, adapter) = with_adapter;

    fn RegisterSoftwareDevice(_initialize: In<u8>) {
        Err(Refusal::new(D3DERR_NOTAVAILABLE, "software devices cannot be plugged in"))
    }

    fn GetAdapterCount() -> u32 {
        Ok(1)
    }

    fn GetAdapterIdentifier_9(ordinal: u32, _flags: u32, out: Out<AdapterIdentifier<32>>) {
        Adapter::check_ordinal(ordinal)?;
        out.write((&**adapter).into())
    }

    fn GetAdapterIdentifier_8(ordinal: u32, _flags: u32, out: Out<AdapterIdentifier<0>>) {
        Adapter::check_ordinal(ordinal)?;
        out.write((&**adapter).into())
    }

    fn GetAdapterModeCount_9(ordinal: u32, format: u32) -> u32 {
        Adapter::check_ordinal(ordinal).map(|()| adapter.modes(format).len() as u32)
    }

    fn GetAdapterModeCount_8(ordinal: u32) -> u32 {
        Adapter::check_ordinal(ordinal).map(|()| all_modes(adapter).len() as u32)
    }

    fn EnumAdapterModes_9(ordinal: u32, format: u32, number: u32, out: Out<DisplayMode>) {
        Adapter::check_ordinal(ordinal)?;
        write_mode(&adapter.modes(format), number, out)
    }

    fn EnumAdapterModes_8(ordinal: u32, number: u32, out: Out<DisplayMode>) {
        Adapter::check_ordinal(ordinal)?;
        write_mode(&all_modes(adapter), number, out)
    }

    fn GetAdapterDisplayMode(ordinal: u32, out: Out<DisplayMode>) {
        Adapter::check_ordinal(ordinal)?;
        out.write(adapter.display_mode())
    }

    fn CheckDeviceType(ordinal: u32, device_type: u32, display: u32, format: u32, windowed: u32) -> Status {
        Adapter::check(ordinal, device_type)?;
        available(adapter.can_show(display, format, windowed != 0))
    }

    fn CheckDeviceFormat(ordinal: u32, device_type: u32, display: u32, usage: u32, kind: u32, format: u32) -> Status {
        Adapter::check(ordinal, device_type)?;
        formats::check_format(adapter.version, display, usage, kind, format).map(Status)
    }

    fn CheckDeviceMultiSampleType_9(
        ordinal: u32, device_type: u32, format: u32, _windowed: u32, multisample: u32, qualities: Out<u32>,
    ) -> Status {
        Adapter::check(ordinal, device_type)?;
        let exists = formats::has_multisample(adapter.version, format, multisample)?;
        qualities.offer(1);
        available(exists)
    }

    fn CheckDeviceMultiSampleType_8(ordinal: u32, device_type: u32, format: u32, _windowed: u32, multisample: u32) -> Status {
        Adapter::check(ordinal, device_type)?;
        available(formats::has_multisample(adapter.version, format, multisample)?)
    }

    fn CheckDepthStencilMatch(ordinal: u32, device_type: u32, _display: u32, target: u32, depth: u32) -> Status {
        Adapter::check(ordinal, device_type)?;
        available(formats::depth_matches(adapter.version, target, depth))
    }

    fn CheckDeviceFormatConversion(ordinal: u32, device_type: u32, from: u32, to: u32) -> Status {
        Adapter::check(ordinal, device_type)?;
        available(formats::converts(adapter.version, from, to))
    }

    fn GetDeviceCaps_9(ordinal: u32, device_type: u32, out: Out<Caps9>) {
        Adapter::check(ordinal, device_type)?;
        out.write(Caps9::new(device_type))
    }

    fn GetDeviceCaps_8(ordinal: u32, device_type: u32, out: Out<Caps8>) {
        Adapter::check(ordinal, device_type)?;
        out.write(Caps8::new(Version::D3d8, device_type))
    }

    fn GetAdapterMonitor(ordinal: u32) -> usize {
        Adapter::check_ordinal(ordinal).map(|()| platform::monitor())
    }

    fn CreateDevice_9(
        ordinal: u32, device_type: u32, focus_window: Window, flags: u32,
        parameters: Out<PresentParameters>, out: Out<This>,
    ) {
        let creation = Creation { adapter: ordinal, device_type, focus_window, flags };
        create_device((this, adapter), creation, parameters, out)
    }

    fn CreateDevice_8(
        ordinal: u32, device_type: u32, focus_window: Window, flags: u32,
        parameters: Out<PresentParameters8>, out: Out<This>,
    ) {
        let creation = Creation { adapter: ordinal, device_type, focus_window, flags };
        create_device((this, adapter), creation, parameters, out)
    }
}
