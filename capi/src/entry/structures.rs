//! Structures whose layout differs between the versions, or that only entry points fill.

use crate::adapter::Adapter;
use crate::device::PresentParameters;
use crate::platform::Window;
use crate::resources::{Buffer, Description, Surface};
use crate::sdk::*;

/// Direct3D 8's `D3DPRESENT_PARAMETERS`, which has no quality.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct PresentParameters8 {
    size: [u32; 2],
    format: u32,
    count: u32,
    multisample: u32,
    swap_effect: u32,
    window: Window,
    rest: [u32; 6],
}

/// Either version's parameters, which a call reads and then fills in.
pub trait Parameters: Copy {
    fn edit<R>(&mut self, edit: impl FnOnce(&mut PresentParameters) -> R) -> R;
}

impl Parameters for PresentParameters {
    fn edit<R>(&mut self, edit: impl FnOnce(&mut PresentParameters) -> R) -> R {
        edit(self)
    }
}

impl Parameters for PresentParameters8 {
    fn edit<R>(&mut self, edit: impl FnOnce(&mut PresentParameters) -> R) -> R {
        let Self { size, format, count, multisample, swap_effect, window, rest } = *self;
        let [windowed, has_depth, depth_format, flags, refresh_rate, interval] = rest;
        let mut parameters = PresentParameters {
            size,
            format,
            count,
            multisample,
            quality: 0,
            swap_effect,
            window,
            windowed,
            has_depth,
            depth_format,
            flags,
            refresh_rate,
            interval,
        };
        let result = edit(&mut parameters);
        self.count = parameters.count;
        result
    }
}

/// `D3DADAPTER_IDENTIFIER9`, and with a `NAME` of 0 that of Direct3D 8.
///
/// Its 64-bit version is two words, so that no padding follows on any system. The SDK packs it to 4
/// bytes on 32-bit x86, where writing the padding would run past the program's structure.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct AdapterIdentifier<const NAME: usize> {
    driver: [u8; 512],
    description: [u8; 512],
    device_name: [u8; NAME],
    driver_version: [u32; 2],
    vendor: u32,
    device: u32,
    subsystem: u32,
    revision: u32,
    id: Guid,
    certification: u32,
}

const _: () = assert!(size_of::<AdapterIdentifier<32>>() == 1100);

fn c_string<const N: usize>(text: &str) -> [u8; N] {
    let text = &text.as_bytes()[..text.floor_char_boundary(N.saturating_sub(1))];
    std::array::from_fn(|index| text.get(index).copied().unwrap_or(0))
}

impl<const NAME: usize> From<&Adapter> for AdapterIdentifier<NAME> {
    fn from(adapter: &Adapter) -> Self {
        let identifier = adapter.identifier();
        let numbers = u128::from(identifier.vendor) << 32 | u128::from(identifier.device);
        Self {
            driver: c_string("fixfn"),
            description: c_string(&identifier.description),
            device_name: c_string(r"\\.\DISPLAY1"),
            // Programs refuse drivers older than those that they knew, so it is the highest.
            driver_version: [u32::MAX, i32::MAX as u32],
            vendor: identifier.vendor,
            device: identifier.device,
            subsystem: 0,
            revision: 0,
            id: Guid::new(0x6669_7866_6e00_4000 << 64 | numbers),
            certification: 0,
        }
    }
}

/// `D3DLOCKED_RECT` with one pitch, and `D3DLOCKED_BOX` with two.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Locked<const PITCHES: usize> {
    pitches: [i32; PITCHES],
    bits: *mut u8,
}

impl<const PITCHES: usize> Locked<PITCHES> {
    pub const NONE: Self = Self { pitches: [0; PITCHES], bits: std::ptr::null_mut() };

    pub fn new(surface: &Surface, bits: *mut u8) -> Self {
        let pitches = [surface.layout().row_pitch, surface.layout().slice_pitch];
        Self { pitches: std::array::from_fn(|axis| pitches[axis] as i32), bits }
    }
}

/// `D3DSURFACE_DESC`.
pub fn surface_description(surface: &Surface, version: Version) -> [u32; 8] {
    let Description { format, usage, pool, multisample, quality, .. } = *surface.description();
    let ([width, height, _], bytes) = (surface.layout().size, surface.layout().bytes() as u32);
    match version {
        Version::D3d8 => [format, D3DRTYPE_SURFACE, usage, pool, bytes, multisample, width, height],
        Version::D3d9 => {
            [format, D3DRTYPE_SURFACE, usage, pool, multisample, quality, width, height]
        }
    }
}

/// `D3DVOLUME_DESC`, which only in Direct3D 8 has the size in bytes.
pub fn volume_description(volume: &Surface, version: Version) -> Vec<u32> {
    let Description { format, usage, pool, .. } = *volume.description();
    let bytes = (version == Version::D3d8).then(|| volume.layout().bytes() as u32);
    [format, D3DRTYPE_VOLUME, usage, pool]
        .into_iter()
        .chain(bytes)
        .chain(volume.layout().size)
        .collect()
}

/// `D3DINDEXBUFFER_DESC`, or with the FVF `D3DVERTEXBUFFER_DESC`.
pub fn buffer_description(buffer: &Buffer) -> Vec<u32> {
    let common = [buffer.format, buffer.kind(), buffer.usage, buffer.pool, buffer.size];
    common.into_iter().chain(buffer.vertices().map(|_| buffer.fvf)).collect()
}
